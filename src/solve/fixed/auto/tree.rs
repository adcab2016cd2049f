//! Branch and bound over a linear relaxation: branch and price with [`super::master`], or plain with
//! [`super::network`].
//!
//! The node with the best bound goes first and, among equals, the deepest. Scores are whole, so the search dives as
//! long as the bound holds. When the open nodes outgrow their budget it goes depth first, which adds no more.

use std::collections::BinaryHeap;
use std::rc::Rc;

use super::branching;
use super::dual::Dual;
use super::node::{Decision, Restrictions};
use crate::solve::fixed::board::Board;
use crate::solve::fixed::certificate::Prices;
use crate::solve::fixed::lanes::Lanes;
use crate::solve::fixed::problem::{Lane, Place, Problem};
use crate::solve::lp::{INFINITY, Program};
use crate::solve::outcome::Waypoint;
use crate::solve::trace::{Mark, Recorder};
use crate::solve::{Choice, Fate, TraceKind};

const BYTES_PER_NODE: usize = 256;
pub const WHOLE: f64 = 1e-6;

pub trait Relaxation {
    fn name(&self) -> &'static str;
    /// It may stop early once its bound is under `target`, or once it has reached `ceiling`, a bound already known.
    fn solve(&mut self, board: &Board, node: &Restrictions, ceiling: i64, target: i64) -> Relaxed;
    /// Whether a share is a machine's whole lane, rather than one job.
    fn has_whole_lanes(&self) -> bool;
    /// The linear programs solved so far.
    fn effort(&self) -> u64;
}

pub struct Relaxed {
    /// Proved by `prices`.
    pub bound: f64,
    pub prices: Vec<f64>,
    pub shares: Vec<Share>,
    /// What the shares score; minus infinity if the program was not solved.
    pub value: f64,
}

impl Relaxed {
    /// For the relaxation of a `root`.
    pub fn certificate(&self, root: &Restrictions) -> Prices {
        Prices {
            rows: self.prices.clone(),
            bound: self.bound,
            narrowed_by: root.narrowed_by.clone(),
        }
    }
}

pub struct Share {
    pub lane: Lane,
    pub amount: f64,
}

/// Converts between scores and the sizes that suit a simplex method.
#[derive(Clone, Copy)]
pub struct Units {
    per_score: f64,
    /// A loss that no plan could make up for.
    pub ruin: f64,
}

impl Units {
    pub fn of(problem: &Problem) -> Self {
        let worths = problem.groups.iter().flat_map(|group| {
            group
                .candidates
                .iter()
                .map(|c| c.worth.abs())
                .chain([group.rules.cost])
        });
        // The largest is best kept near 1e5, but one step has to stay well above the tolerance of 1e-7 if it can.
        let largest = worths.max().unwrap_or(1) as f64;
        let per_score = (1e5 / largest)
            .max(1e-3)
            .min(1e9 / largest)
            .min(1.0)
            .log2()
            .floor()
            .exp2();
        let (floor, ceiling) = problem.score_range();
        Self {
            per_score,
            ruin: (ceiling - floor + 2) as f64 * per_score,
        }
    }

    pub fn of_score(self, score: i64) -> f64 {
        score as f64 * self.per_score
    }

    pub fn to_score(self, amount: f64) -> f64 {
        amount / self.per_score
    }
}

/// Brings the rows of the jobs and the groups, whose present `limits` are given, in line with `node`.
pub fn limit_rows(
    problem: &Problem,
    node: &Restrictions,
    limits: &mut [(f64, f64)],
    program: &mut Program,
) {
    let rows = (0..problem.rows).map(|row| {
        (
            if node.is_required(row) {
                1.0
            } else {
                -INFINITY
            },
            1.0,
        )
    });
    let groups = node.pools.iter().map(|pool| {
        (
            if pool.least > 0 {
                pool.least.min(pool.most) as f64
            } else {
                -INFINITY
            },
            pool.most as f64,
        )
    });
    let changed = rows
        .chain(groups)
        .enumerate()
        .filter(|&(row, new)| std::mem::replace(&mut limits[row], new) != new);
    program.limit_rows(
        &changed
            .map(|(row, (lower, upper))| (row, lower, upper))
            .collect::<Vec<_>>(),
    );
}

struct Path {
    decision: Decision,
    parent: Option<Rc<Path>>,
}

struct Open {
    bound: i64,
    depth: u32,
    is_preferred: bool,
    path: Option<Rc<Path>>,
    mark: Mark,
}

impl Open {
    fn rank(&self) -> (i64, u32, bool) {
        (self.bound, self.depth, self.is_preferred)
    }
}

impl Ord for Open {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.rank().cmp(&other.rank())
    }
}

impl PartialOrd for Open {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Open {
    fn eq(&self, other: &Self) -> bool {
        self.rank() == other.rank()
    }
}

impl Eq for Open {}

pub struct Tree<'a> {
    board: &'a Board<'a>,
    relaxation: Box<dyn Relaxation + 'a>,
    root: Restrictions,
    /// The score that `root` was last narrowed against.
    narrowed_at: i64,
    queue: BinaryHeap<Open>,
    stack: Vec<Open>,
    most_open: usize,

    recorder: Recorder<'a>,
    pub nodes: u64,
    next_dive: u64,
    random: fastrand::Rng,
}

/// Forbids what cannot be part of a plan that scores more than `score`, going by the board's prices.
pub fn narrow(board: &Board, score: i64, node: &mut Restrictions) {
    let Some(prices) = board.prices() else { return };
    let mut rows = prices.rows.clone();
    let mut dual = Dual::default();
    let slack = dual.bound(
        board.problem,
        &Restrictions::none(board.problem),
        &mut rows,
        false,
        |_| (),
    ) - (score + 1) as f64;
    dual.losses(board.problem, &rows, |place, loss| {
        node.pools[place.group as usize].allowed[place.pick as usize] &= loss <= slack
    });
    node.narrowed_by = Some(prices);
}

impl<'a> Tree<'a> {
    pub fn new(
        board: &'a Board<'a>,
        root: Restrictions,
        relaxation: Box<dyn Relaxation + 'a>,
        memory: usize,
        watch: bool,
    ) -> Self {
        let mut recorder = Recorder::new(board.sink, TraceKind::Tree, watch);
        let first = Open {
            bound: board.bound(),
            depth: 0,
            is_preferred: true,
            path: None,
            mark: recorder.open(None, Choice::Root, None),
        };
        Self {
            board,
            relaxation,
            root,
            narrowed_at: i64::MIN,
            queue: BinaryHeap::from([first]),
            stack: Vec::new(),
            most_open: memory / 8 / BYTES_PER_NODE,

            recorder,
            nodes: 0,
            next_dive: 0,
            random: fastrand::Rng::with_seed(1),
        }
    }

    /// Searches one node. It returns false once there are none left.
    pub fn step(&mut self) -> bool {
        let board = self.board;
        let Some(open) = self.stack.pop().or_else(|| self.queue.pop()) else {
            return false;
        };
        let (fate, bound) = if open.bound > board.score() {
            self.search(&open)
        } else {
            (Fate::Bound, open.bound)
        };
        self.recorder.decide(open.mark, fate, board.overall(bound));
        self.recorder.breathe();
        let waiting = self
            .queue
            .peek()
            .into_iter()
            .chain(&self.stack)
            .map(|open| open.bound);
        board.tighten(waiting.max().unwrap_or(i64::MIN));
        true
    }

    fn search(&mut self, open: &Open) -> (Fate, i64) {
        let (board, problem, before) = (self.board, self.board.problem, self.board.score());
        if self.nodes > 0 && self.narrowed_at < before {
            narrow(board, before, &mut self.root);
            self.narrowed_at = before;
        }
        let mut decisions: Vec<&Decision> =
            std::iter::successors(open.path.as_deref(), |path| path.parent.as_deref())
                .map(|path| &path.decision)
                .collect();
        let mut node = self.root.clone();
        while let Some(decision) = decisions.pop() {
            node.apply(problem, decision);
        }
        let relaxed = self.relaxation.solve(board, &node, open.bound, before + 1);
        let bound = open.bound.min(relaxed.bound.floor() as i64);
        if self.nodes == 0 && !relaxed.prices.is_empty() {
            board.offer_prices(relaxed.certificate(&node));
            board.note_root_bound(self.relaxation.name());
        }
        self.nodes += 1;
        let mut is_better = bound > board.score() && self.round(&relaxed);
        let mut split =
            branching::choose(problem, self.relaxation.has_whole_lanes(), &node, &relaxed);
        if bound > board.score() && split.is_some() && self.relaxation.effort() >= self.next_dive {
            let began = self.relaxation.effort();
            is_better |= self.dive(node.clone(), &relaxed, bound);
            self.next_dive = self.relaxation.effort() + (self.relaxation.effort() - began) * 2;
        }
        // Rounding, or a program that failed, can leave a gap with nothing fractional to branch on.
        if split.is_none() && bound > board.score() {
            board.sink.pass(Waypoint::BlindBranch);
            split = branching::any_undecided(problem, self.relaxation.has_whole_lanes(), &node);
            if split.is_none() {
                is_better |=
                    board.offer_lanes(&Lanes::holding(problem, &node.decided_lanes(problem)));
            }
        }
        let split = split.filter(|_| bound > board.score());
        let fate = if split.is_some() {
            Fate::Branched
        } else {
            Fate::Bound
        };
        for (decision, is_preferred) in split
            .into_iter()
            .flat_map(|(first, other)| [(other, false), (first, true)])
        {
            let mark = self.recorder.open(
                Some(open.mark),
                node.choice(problem, &decision),
                board.overall(bound),
            );
            let path = Some(Rc::new(Path {
                decision,
                parent: open.path.clone(),
            }));
            let child = Open {
                bound,
                depth: open.depth + 1,
                is_preferred,
                path,
                mark,
            };
            if self.queue.len() < self.most_open {
                self.queue.push(child);
            } else {
                board.sink.pass(Waypoint::DepthFirst);
                self.stack.push(child);
            }
        }
        (if is_better { Fate::NewBest } else { fate }, bound)
    }

    /// Offers the plan that the largest shares make.
    fn round(&self, relaxed: &Relaxed) -> bool {
        let problem = self.board.problem;
        let mut shares: Vec<&Share> = relaxed.shares.iter().collect();
        shares.sort_by(|a, b| b.amount.total_cmp(&a.amount));
        let mut lanes = if self.relaxation.has_whole_lanes() {
            Lanes::holding(problem, shares.iter().map(|share| &share.lane))
        } else {
            let mut picks = vec![Vec::new(); problem.groups.len()];
            shares
                .iter()
                .filter(|share| share.amount > 0.5 + WHOLE)
                .for_each(|share| picks[share.lane.group].push(share.lane.picks[0]));
            let lanes = picks.into_iter().enumerate().flat_map(|(group, picks)| {
                problem.groups[group]
                    .spread_out(picks.into_iter())
                    .map(move |picks| Lane { group, picks })
            });
            Lanes::holding(problem, &lanes.collect::<Vec<_>>())
        };
        lanes.fill();
        self.board.offer_lanes(&lanes)
    }

    /// Fixes the largest share again and again, in search of a plan.
    fn dive(&mut self, mut node: Restrictions, relaxed: &Relaxed, mut bound: i64) -> bool {
        let (board, problem) = (self.board, self.board.problem);
        let (mut latest, mut is_better, mut retries) = (None, false, 6);
        // A lane that was fixed can stay fractional, where it clashes with another.
        let mut fixed: Vec<Lane> = Vec::new();
        while bound > board.score() && !board.is_done() {
            let shares = &latest.as_ref().unwrap_or(relaxed).shares;
            let mut open: Vec<(f64, &Share)> = shares
                .iter()
                .filter(|share| share.amount < 1.0 - WHOLE && !fixed.contains(&share.lane))
                .map(|share| (share.amount + 0.1 * self.random.f64(), share))
                .collect();
            open.sort_by(|a, b| b.0.total_cmp(&a.0));
            let mut next: Option<(Restrictions, Relaxed, &Lane)> = None;
            for (_, share) in open.into_iter().take(3) {
                let mut trial = node.clone();
                let place = Place {
                    group: share.lane.group as u32,
                    pick: share.lane.picks[0],
                };
                trial.apply(
                    problem,
                    &if self.relaxation.has_whole_lanes() {
                        Decision::Fix(share.lane.clone())
                    } else {
                        Decision::Assign(place)
                    },
                );
                let result = self
                    .relaxation
                    .solve(board, &trial, bound, board.score() + 1);
                let holds = result.value + WHOLE >= bound as f64;
                if next.as_ref().is_none_or(|(_, best, _)| {
                    result.value.min(result.bound) > best.value.min(best.bound)
                }) {
                    next = Some((trial, result, &share.lane));
                }
                if holds || retries == 0 {
                    break;
                }
                retries -= 1;
            }
            let Some((trial, result, lane)) = next else {
                break;
            };
            fixed.push(lane.clone());
            bound = bound.min(result.bound.floor() as i64);
            is_better |= self.round(&result);
            (node, latest) = (trial, Some(result));
        }
        is_better
    }
}
