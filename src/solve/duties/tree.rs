//! Branch and price, a round of column generation at a time, with dives for plans.

use super::Part;
use super::ascent::Ascent;
use super::branching::{decided_duties, on_any_undecided, on_fraction};
use super::master::{INTEGRAL, Master, Relaxed, Share};
use super::problem::Duty;
use super::restrictions::{Decision, Restrictions};
use crate::engine::fringe::{Fringe, OpenNode};
use crate::run::route::Waypoint;
use crate::run::trace::Recorder;
use crate::{Choice, Fate, Technique, TraceKind};

/// A root that takes so many solves gets a dive at once. Otherwise the search is likely to be over sooner without.
const SLOW_ROOT: u64 = 20;
const FIRST_DIVE: u64 = 150;
/// The most rounds of pricing after each step of a dive.
const ROUNDS_IN_DIVE: usize = 30;

pub struct Tree<'a> {
    part: &'a Part<'a>,
    /// It comes before the root.
    ascent: Option<Ascent<'a>>,
    ascended: u64,
    master: Master<'a>,
    root: Restrictions,
    fringe: Fringe<Decision>,
    recorder: Recorder<'a>,
    visit: Option<Visit>,
    /// The solves at which the next dive is due.
    next_dive: u64,
}

/// The node that is being solved.
struct Visit {
    open: OpenNode<Decision>,
    node: Restrictions,
    relaxed: Relaxed,
}

impl<'a> Tree<'a> {
    /// The first prices are guessed from `duties`.
    pub fn new(part: &'a Part<'a>, duties: &[Duty], memory: usize, watch: bool) -> Self {
        let _doing = part.doing(Technique::ColumnGeneration);
        let mut recorder = Recorder::new(part.sink, TraceKind::Tree, watch);
        let fringe = Fringe::new(
            part.bound(),
            recorder.open(None, Choice::Root, None),
            memory,
        );
        let (master, ascent) = (
            Master::new(part.problem),
            Some(Ascent::new(part.problem, duties)),
        );
        Self {
            part,
            ascent,
            ascended: 0,
            master,
            root: Restrictions::none(part.problem),
            fringe,
            recorder,
            visit: None,
            next_dive: FIRST_DIVE,
        }
    }

    pub fn effort(&self) -> u64 {
        self.ascended + self.master.effort()
    }

    pub fn step(&mut self) {
        let part = self.part;
        if let Some(ascent) = self.ascent.take() {
            let _doing = part.doing(Technique::Volume);
            return self.ascend(ascent);
        }
        let _doing = part.doing(Technique::ColumnGeneration);
        let Some(mut visit) = self.visit.take().or_else(|| self.next_visit()) else {
            return part.tighten(i64::MIN);
        };
        let known = visit.open.bound.min(part.bound());
        let goes_on = self
            .master
            .improve(part, &visit.node, &mut visit.relaxed, known);
        let bound = known.min(visit.relaxed.whole_bound());
        if goes_on || part.is_done() && !part.is_closed() {
            self.visit = Some(visit);
            return;
        }
        if std::mem::take(&mut visit.relaxed.is_root) {
            part.note_bound_to_beat("Column generation", bound);
            self.next_dive = if self.master.solves < SLOW_ROOT {
                FIRST_DIVE
            } else {
                0
            };
        }
        let fate = self.settle(&visit, bound);
        self.recorder
            .decide(visit.open.mark, fate, part.overall(bound));
        self.recorder.breathe();
        part.tighten(self.fringe.bound());
    }

    fn ascend(&mut self, mut ascent: Ascent<'a>) {
        let goes_on = ascent.step(self.part, &self.root, &mut self.master.dual);
        self.ascended = ascent.effort;
        self.part
            .note_bound_to_beat("Volume algorithm", ascent.bound.floor() as i64);
        if goes_on {
            self.ascent = Some(ascent);
            return;
        }
        let (bound, (centre, duties)) = (ascent.bound, ascent.finish());
        self.master.add(duties);
        self.visit = self.next_visit();
        if let Some(Visit { relaxed, .. }) = &mut self.visit {
            (relaxed.bound, relaxed.centre, relaxed.is_root) = (bound, centre, true);
        }
    }

    fn next_visit(&mut self) -> Option<Visit> {
        let open = loop {
            let open = self.fringe.pop()?;
            if open.bound > self.part.score() {
                break open;
            }
            self.recorder.decide(open.mark, Fate::Bound, None);
        };
        let mut node = self.root.clone();
        for &decision in open.decisions() {
            node.apply(decision);
        }
        let relaxed = self.master.begin(&node);
        Some(Visit {
            open,
            node,
            relaxed,
        })
    }

    /// Takes plans from a node that has been solved, and splits it if it is still open.
    fn settle(&mut self, Visit { open, node, .. }: &Visit, bound: i64) -> Fate {
        let (part, problem, score) = (self.part, self.part.problem, self.part.score());
        let is_alive = || bound > part.score();
        let mut split = None;
        if is_alive() {
            let shares = self.master.shares();
            offer_rounded(part, node, &shares);
            split = on_fraction(problem, node, &shares);
            if is_alive() && split.is_some() && self.master.solves >= self.next_dive {
                self.dive(node.clone(), shares, bound);
            }
        }
        if is_alive() && split.is_none() {
            part.sink.pass(Waypoint::BlindBranch);
            split = on_any_undecided(problem, node);
            if split.is_none() {
                part.offer(decided_duties(problem, node));
            }
        }
        let split = split.filter(|_| is_alive());
        for (at, &decision) in split.iter().flatten().enumerate() {
            let mark = self.recorder.open(
                Some(open.mark),
                decision.choice(problem),
                part.overall(bound),
            );
            self.fringe.push(open.child(decision, bound, at == 0, mark));
        }
        match split {
            _ if part.score() > score => Fate::NewBest,
            Some(_) => Fate::Branched,
            None => Fate::Bound,
        }
    }

    /// Takes the surest duties out of the problem, and prices what is left, until that is solved. Dives get a third of the
    /// solves.
    fn dive(&mut self, mut node: Restrictions, mut shares: Vec<Share>, mut bound: i64) {
        let (part, began) = (self.part, self.master.solves);
        let _doing = part.doing(Technique::Dives);
        while bound > part.score()
            && !part.is_done()
            && shares.iter().any(|share| share.amount < 1.0 - INTEGRAL)
        {
            shares.sort_by(|a, b| b.amount.total_cmp(&a.amount));
            let mut split = 0;
            for share in shares {
                if share.amount < 0.7 && split > 0 {
                    break;
                } else if node.admits(&share.duty) {
                    split += usize::from(share.amount < 1.0 - INTEGRAL);
                    node.take(share.duty, share.score);
                }
            }
            let mut relaxed = self.master.begin(&node);
            for _ in 0..ROUNDS_IN_DIVE {
                if !self.master.improve(part, &node, &mut relaxed, bound) {
                    break;
                }
            }
            part.sink.hold(false);
            (shares, bound) = (self.master.shares(), bound.min(relaxed.whole_bound()));
            offer_rounded(part, &node, &shares);
        }
        self.next_dive = self.master.solves + 2 * (self.master.solves - began);
    }
}

/// Duties that are more than half taken share no job.
fn offer_rounded(part: &Part, node: &Restrictions, shares: &[Share]) {
    let likely = || shares.iter().filter(|share| share.amount > 0.5 + INTEGRAL);
    if likely().map(|share| share.score).sum::<i64>() + node.taken_score > part.score() {
        part.offer(
            likely()
                .map(|share| &share.duty)
                .chain(&node.taken)
                .cloned()
                .collect(),
        );
    }
}
