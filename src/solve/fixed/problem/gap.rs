//! The time that a machine needs between two stays. No other part of the solvers knows how it is made up.

use model::Machine;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Gap {
    buffer: i64,
}

impl Gap {
    pub fn of(machine: &Machine) -> Self {
        Self {
            buffer: machine.buffer.0,
        }
    }

    /// A gap that allows whatever any of `gaps` does, for a relaxation.
    pub fn loosest(gaps: impl Iterator<Item = Self>) -> Self {
        Self {
            buffer: gaps.map(|gap| gap.buffer).min().unwrap_or(0),
        }
    }

    pub fn is_zero(self) -> bool {
        self.buffer == 0
    }

    /// When the machine can start another stay, after one that ends at `end`.
    #[inline]
    pub fn ready_after(self, end: i64) -> i64 {
        end + self.buffer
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
