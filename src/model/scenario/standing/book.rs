//! What is needed to judge a stay by its time: the rules that speak of it, the holds, and whose each session is.

use std::fmt;
use std::sync::Arc;

use smallvec::SmallVec;

use super::bound::{Bound, Operand, Test};
use crate::{Anchor, CapacityId, ResourceId, RuleId, SessionId};

/// Empty for a scenario in which a job and a machine say all. It follows from the rest, so any two count as equal.
#[derive(Clone, Default)]
pub struct Rulebook(pub(crate) Option<Arc<Book>>);

#[derive(Default)]
pub(crate) struct Book {
    pub rules: Vec<(RuleId, Bound)>,
    pub holds: Vec<BoundHold>,
    /// By machine.
    pub sessions: Vec<Vec<SessionId>>,
    /// By resource.
    pub capacities: Vec<Vec<CapacityId>>,
    /// The holders of each session, and the class and needs of each job, with a number for each name.
    pub holders: Vec<SmallVec<[usize; 2]>>,
    pub names: Vec<SmallVec<[usize; 2]>>,
    /// Machines of one number have the same cells in the columns that these rules and holds read.
    pub machine_kinds: Vec<usize>,
    /// Whether the window of a job that is not booked reaches outside the period.
    pub passes_period: bool,
}

pub(crate) struct BoundHold {
    pub tests: Vec<Test>,
    pub resource: Arc<Operand>,
    /// What each cell of that names.
    pub resources: Vec<SmallVec<[ResourceId; 2]>>,
    pub at: Anchor,
    /// It and the length are in millionths of a day, if it goes by days.
    pub offset: i64,
    pub length: Arc<Operand>,
    /// `None` for one unit.
    pub amount: Option<Arc<Operand>>,
}

impl BoundHold {
    pub fn operands(&self) -> impl Iterator<Item = &Arc<Operand>> {
        let compared = self.tests.iter().flat_map(|test| &test.sides);
        compared
            .chain([&self.resource, &self.length])
            .chain(&self.amount)
    }
}

impl PartialEq for Rulebook {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Rulebook {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Rulebook")
    }
}
