//! Typed positions, and the lists that they index.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

/// A position in a [`List`].
pub trait Id: Copy + Ord + std::hash::Hash + std::fmt::Debug + 'static {
    fn at(index: usize) -> Self;
    fn index(self) -> usize;
}

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl Id for $name {
            #[inline]
            fn at(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id!(
    /// A job's position in its scenario.
    JobId
);
id!(
    /// A machine's position in its scenario.
    MachineId
);

id!(
    /// A resource's position in its scenario.
    ResourceId
);

id!(
    /// A standing rule's position in its scenario.
    RuleId
);

id!(
    /// A session's position in its scenario.
    SessionId
);

id!(
    /// A hold's position in its scenario.
    HoldId
);

id!(
    /// A capacity's position in its scenario.
    CapacityId
);

/// A list whose clones share their rows until one is changed, which makes snapshots and undo cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct List<I, T> {
    rows: Vec<Arc<T>>,
    id: std::marker::PhantomData<I>,
}

impl<I: Id, T: Clone> List<I, T> {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I, T> {
        (0..self.rows.len()).map(I::at)
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut T>
    where
        T: Clone,
    {
        self.rows.iter_mut().map(Arc::make_mut)
    }

    pub fn values(&self) -> impl Iterator<Item = &T> + Clone {
        self.rows.iter().map(Arc::as_ref)
    }

    pub fn iter(&self) -> impl Iterator<Item = (I, &T)> + Clone {
        self.ids().zip(self.values())
    }

    pub fn push(&mut self, row: T) -> I {
        self.rows.push(Arc::new(row));
        I::at(self.rows.len() - 1)
    }

    /// Keeps the rows that `keep` accepts, and returns the new position of each old row.
    pub fn retain(&mut self, keep: impl Fn(I) -> bool) -> Vec<Option<I>> {
        let old = std::mem::take(&mut self.rows);
        let renumber = |(index, row)| {
            keep(I::at(index)).then(|| {
                self.rows.push(row);
                I::at(self.rows.len() - 1)
            })
        };
        old.into_iter().enumerate().map(renumber).collect()
    }
}

impl<I, T> Default for List<I, T> {
    fn default() -> Self {
        std::iter::empty().collect()
    }
}

impl<I, T> FromIterator<T> for List<I, T> {
    fn from_iter<R: IntoIterator<Item = T>>(rows: R) -> Self {
        Self {
            rows: rows.into_iter().map(Arc::new).collect(),
            id: std::marker::PhantomData,
        }
    }
}

impl<I: Id, T> Index<I> for List<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.rows[id.index()]
    }
}

impl<I: Id, T: Clone> IndexMut<I> for List<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        Arc::make_mut(&mut self.rows[id.index()])
    }
}
