//! The positions that only this formulation has.

use crate::engine::index::{JobIndex, PoolIndex, Position, index};

index!(
    /// Something that at most one placement may use. The first rows are the jobs themselves.
    Row
);
index!(
    /// A candidate of a pool, in order of end.
    Pick
);

impl JobIndex {
    #[inline]
    pub fn row(self) -> Row {
        Row::from(self.position())
    }
}

/// A candidate of any pool.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CandidateId {
    pub pool: PoolIndex,
    pub pick: Pick,
}
