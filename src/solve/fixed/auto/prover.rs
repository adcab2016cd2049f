//! The worker that lowers the bound. It chooses its route by the shape of the problem.

use super::crew::Worker;
use super::improver::Improver;
use super::master::Master;
use super::network::Network;
use super::node::Restrictions;
use super::start;
use super::tree::{self, Relaxation, Tree};
use super::volume::Volume;
use super::whole::{self, Whole};
use crate::solve::fixed::board::Board;
use crate::solve::fixed::problem::{Place, Problem};
use crate::solve::lp::Ending;
use crate::solve::outcome::Waypoint;
use crate::solve::trace::{Recorder, Step};
use crate::solve::{Request, TraceKind};

/// Up to these sizes a linear program comes first; beyond them the volume algorithm is quicker to good prices.
const ROWS_AT_ONCE: usize = 700;
const CANDIDATES_AT_ONCE: usize = 1500;
/// Beyond these, even after prices have ruled candidates out, a linear program is too slow to be of use.
const MOST_ROWS: usize = 3000;
const MOST_CANDIDATES: usize = 6000;
/// The nodes of the flow model after which HiGHS takes over. Its cuts close blocked neighbours at once, and little
/// else.
const OWN_NODES: u64 = 300;
const OWN_NODES_WITH_BLOCKS: u64 = 5;
/// The nodes that HiGHS gets at its first attempt.
const HIGHS_NODES: u64 = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Route {
    /// Alike machines without limits.
    Flow,
    /// Prices only, for what is too large for a linear program. It goes on by another route if the problem shrinks.
    Volume,
    /// Branch and price, for any rules.
    Columns,
    /// Branch and bound on the flow model, for machines without limits.
    Network,
    /// HiGHS's own search, for the same.
    Highs,
}

enum Stage<'a> {
    Before(Route),
    Volume(Box<Volume>),
    Tree(Box<Tree<'a>>),
    /// Nothing more can be proved until the plan is better than this, so this thread improves it too.
    Waiting(i64),
}

pub struct Prover<'a> {
    board: &'a Board<'a>,
    request: &'a Request,
    is_watched: bool,
    stage: Stage<'a>,
    helper: Option<Improver<'a>>,
    highs_nodes: u64,
    is_fresh: bool,
}

impl<'a> Prover<'a> {
    pub fn new(board: &'a Board<'a>, request: &'a Request, is_watched: bool) -> Self {
        let stage = Stage::Before(Self::route(board.problem, request));
        Self {
            board,
            request,
            is_watched,
            stage,
            helper: None,
            highs_nodes: HIGHS_NODES,
            is_fresh: true,
        }
    }

    /// Whether an improver should run beside it.
    pub fn wants_help(problem: &Problem, request: &Request) -> bool {
        Self::forced(request).is_none_or(|route| route == Route::Volume)
            && Self::route(problem, request) != Route::Flow
    }

    fn forced(_request: &Request) -> Option<Route> {
        #[cfg(test)]
        return _request.route;
        #[cfg(not(test))]
        None
    }

    fn route(problem: &Problem, request: &Request) -> Route {
        match Self::forced(request) {
            Some(route @ (Route::Volume | Route::Columns)) => route,
            Some(Route::Network) if !problem.has_limits() => Route::Network,
            Some(Route::Highs) if whole::is_trusted(problem) => Route::Highs,
            _ if start::is_flow(problem) => Route::Flow,
            _ if problem.has_limits() && problem.rows <= ROWS_AT_ONCE => Route::Columns,
            _ if !problem.has_limits() && problem.size() <= CANDIDATES_AT_ONCE => Route::Network,
            _ => Route::Volume,
        }
    }

    /// What can be part of a plan that scores more than `score`.
    fn narrowed(&self, score: i64) -> (Restrictions, Vec<Place>) {
        let mut root = Restrictions::none(self.board.problem);
        tree::narrow(self.board, score, &mut root);
        let allowed = |(group, pool): (u32, &super::node::Pool)| {
            (0..)
                .zip(pool.allowed.clone())
                .filter(|(_, allowed)| *allowed)
                .map(move |(pick, _)| Place { group, pick })
        };
        let places = (0..).zip(&root.pools).flat_map(allowed).collect();
        (root, places)
    }

    fn begin(&mut self, route: Route) -> Stage<'a> {
        let (board, problem) = (self.board, self.board.problem);
        let tree = |root, relaxation: Box<dyn Relaxation + 'a>| {
            Stage::Tree(Box::new(Tree::new(
                board,
                root,
                relaxation,
                self.request.memory,
                self.is_watched,
            )))
        };
        board.sink.pass(Waypoint::Route(route));
        match route {
            Route::Flow => {
                start::solve_by_flow(board);
                board.note_root_bound("Min-cost flow");
                Stage::Waiting(i64::MAX)
            }
            Route::Volume => Stage::Volume(Box::new(Volume::new(board))),
            Route::Columns => tree(Restrictions::none(problem), Box::new(Master::new(board))),
            Route::Network => {
                let (root, _) = self.narrowed(board.score());
                let network = Network::new(problem, &root);
                tree(root, Box::new(network))
            }
            Route::Highs => self.ask_highs(),
        }
    }

    /// Each call allows more nodes, and starts from what the plan since has ruled out.
    fn ask_highs(&mut self) -> Stage<'a> {
        let board = self.board;
        // HiGHS gets this plan and all that could beat it, so its bounds are for the whole problem.
        let best = board.best();
        let (_, mut free) = self.narrowed(
            best.as_ref()
                .map_or(board.problem.score_range().0 - 1, |best| best.score),
        );
        free.extend(best.iter().flat_map(|best| best.places()));
        free.sort_by_key(|place| (place.group, place.pick));
        free.dedup();
        let mut recorder = Recorder::new(board.sink, TraceKind::Highs, self.is_watched);
        let (mut recorded, mut reports) = (None, 0);
        let whole = Whole::new(board, free, Vec::new(), best.as_deref());
        let mut record = |nodes: u64| {
            let state = (nodes, board.score(), board.bound());
            if recorded != Some(state) {
                let step = Step {
                    number: reports,
                    plan: board.overall(state.1),
                    bound: board.overall(state.2),
                    ..Step::default()
                };
                recorder.step(
                    step,
                    nodes.saturating_sub(recorded.map_or(0, |(before, ..)| before)),
                );
                (recorded, reports) = (Some(state), reports + 1);
            }
            recorder.breathe();
        };
        let mut latest = 0;
        let (ending, _) = whole.solve(self.highs_nodes, |bound, nodes| {
            board.prove(bound, None);
            latest = latest.max(nodes);
            record(latest);
        });
        record(latest);
        if ending == Ending::Infeasible && best.is_none() {
            board.prove(i64::MIN, None);
        }
        self.highs_nodes *= 4;
        // If HiGHS ended by itself and yet the part is open, its answer did not hold up, and the exact search takes
        // over.
        Stage::Before(
            if ending == Ending::Unfinished && self.highs_nodes < 1 << 40 {
                Route::Highs
            } else {
                Route::Columns
            },
        )
    }

    /// The exact route for what the prices leave open, if that is small enough.
    fn after_prices(&self) -> Stage<'a> {
        let problem = self.board.problem;
        let size = self.narrowed(self.board.score()).1.len();
        match problem.has_limits() {
            true if problem.rows <= MOST_ROWS => Stage::Before(Route::Columns),
            false if size <= MOST_CANDIDATES => Stage::Before(Route::Network),
            _ => Stage::Waiting(self.board.score()),
        }
    }
}

impl Worker for Prover<'_> {
    fn board(&self) -> &Board<'_> {
        self.board
    }

    fn step(&mut self) {
        let board = self.board;
        let is_flow = matches!(self.stage, Stage::Before(Route::Flow));
        if std::mem::take(&mut self.is_fresh) && !is_flow && Self::forced(self.request).is_none() {
            return start::densest_first(board);
        }
        match &mut self.stage {
            &mut Stage::Before(route) => self.stage = self.begin(route),
            Stage::Volume(volume) => {
                volume.run(board, 1_000_000);
                board.note_root_bound("Volume algorithm");
                if volume.is_settled() {
                    self.stage = self.after_prices();
                }
            }
            Stage::Tree(tree) => {
                let may_hand_over = whole::is_trusted(board.problem)
                    && self.highs_nodes == HIGHS_NODES
                    && Self::forced(self.request).is_none();
                let own_nodes = if board.problem.rows > board.problem.jobs.len() {
                    OWN_NODES_WITH_BLOCKS
                } else {
                    OWN_NODES
                };
                if !tree.step() {
                    self.stage = Stage::Waiting(i64::MAX);
                } else if may_hand_over && tree.nodes >= own_nodes {
                    self.stage = Stage::Before(Route::Highs);
                }
            }
            &mut Stage::Waiting(score) if board.score() > score => self.stage = self.after_prices(),
            Stage::Waiting(_) => {
                board.sink.hold(false);
                self.helper
                    .get_or_insert_with(|| Improver::new(board, !self.request.seed))
                    .step();
            }
        }
    }
}
