//! The ways to a proof, the rules that each knows, and which is tried when.

use super::search::mip;
use crate::Technique;
use crate::fixed::problem::Problem;
use crate::run::route::Route;
use model::Rule;

/// Up to these sizes a linear program comes first; beyond them the volume algorithm is quicker to good prices.
const ROWS_AT_ONCE: usize = 700;
const CANDIDATES_AT_ONCE: usize = 1500;
/// Beyond these, even after prices have ruled candidates out, a linear program is too slow to be of use.
const MOST_ROWS: usize = 3000;
const MOST_CANDIDATES: usize = 6000;

impl Route {
    /// Of those that [`Problem::rules`] can hold.
    fn known_rules(self) -> &'static [Rule] {
        use Rule::{Blocks, Buffer, MachineCosts, Pins, Required, SpreadLimit, WorkingLimit};
        match self {
            Self::Flow => &[Buffer, MachineCosts, Required, Pins],
            Self::Network | Self::Highs => &[Buffer, MachineCosts, Required, Pins, Blocks],
            Self::Volume | Self::Columns => &[
                Buffer,
                MachineCosts,
                Required,
                Pins,
                Blocks,
                WorkingLimit,
                SpreadLimit,
            ],
        }
    }

    pub(super) fn technique(self) -> Technique {
        match self {
            Self::Flow => Technique::MinCostFlow,
            Self::Volume => Technique::Volume,
            Self::Columns => Technique::ColumnGeneration,
            Self::Network => Technique::FlowModel,
            Self::Highs => Technique::Highs,
        }
    }

    /// Whether its answer for `problem` would be right.
    pub(super) fn takes(self, problem: &Problem) -> bool {
        problem.needs_only(self.known_rules())
            && match self {
                Self::Flow => problem.pools.len() == 1,
                Self::Highs => mip::has_small_scores(problem),
                Self::Volume | Self::Columns | Self::Network => true,
            }
    }

    pub(super) fn first_for(problem: &Problem) -> Option<Self> {
        if Self::Flow.takes(problem) {
            return Some(Self::Flow);
        }
        let by_program = Self::by_program(
            problem,
            problem.size() <= CANDIDATES_AT_ONCE,
            problem.row_count <= ROWS_AT_ONCE,
        );
        by_program.or(Self::Volume.takes(problem).then_some(Self::Volume))
    }

    /// The exact route once prices leave only `candidates` open, if that is few enough.
    pub(super) fn after_prices(problem: &Problem, candidates: usize) -> Option<Self> {
        Self::by_program(
            problem,
            candidates <= MOST_CANDIDATES,
            problem.row_count <= MOST_ROWS,
        )
    }

    /// The flow model is as tight as column generation and much quicker, so it is the one wherever it applies.
    fn by_program(problem: &Problem, has_few_candidates: bool, has_few_rows: bool) -> Option<Self> {
        if Self::Network.takes(problem) {
            has_few_candidates.then_some(Self::Network)
        } else {
            (has_few_rows && Self::Columns.takes(problem)).then_some(Self::Columns)
        }
    }
}
