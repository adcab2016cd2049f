//! The time that a machine needs between two stays.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Buffer(pub i64);

impl Buffer {
    /// One that allows whatever any of `buffers` does, for a relaxation.
    pub fn loosest(buffers: impl Iterator<Item = Self>) -> Self {
        buffers.min().unwrap_or_default()
    }

    /// When the machine can start another stay, after one that ends at `end`.
    #[inline]
    pub fn ready_after(self, end: i64) -> i64 {
        end + self.0
    }

    /// Whether a stay that starts at `start` can follow one that ends at `end`.
    #[inline]
    pub fn allows(self, end: i64, start: i64) -> bool {
        self.ready_after(end) <= start
    }

    /// Whether two stays, each a start and an end, cannot share the machine in either order.
    #[inline]
    pub fn clash(self, a: (i64, i64), b: (i64, i64)) -> bool {
        !self.allows(a.1, b.0) && !self.allows(b.1, a.0)
    }
}
