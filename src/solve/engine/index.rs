//! Positions in a problem. Each indexes only its own kind of list.

macro_rules! index {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl From<usize> for $name {
            #[inline]
            fn from(position: usize) -> Self {
                Self(position as u32)
            }
        }

        impl From<$name> for usize {
            #[inline]
            fn from(index: $name) -> Self {
                index.0 as usize
            }
        }

        impl Position for $name {}
    };
}

pub(crate) use index;

pub trait Position: Copy + From<usize> + Into<usize> + 'static {
    #[inline]
    fn first() -> Self {
        Self::from(0)
    }

    #[inline]
    fn position(self) -> usize {
        self.into()
    }

    #[inline]
    fn next(self) -> Self {
        Self::from(self.position() + 1)
    }

    /// From this one to just before `end`.
    #[inline]
    fn up_to(self, end: Self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (self.position()..end.position()).map(Self::from)
    }
}

index!(
    /// A job of a problem, in order of start.
    JobIndex
);
index!(
    /// A pool of alike machines.
    PoolIndex
);
