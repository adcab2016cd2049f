//! One independent part of a scenario, as its workers share it: the incumbent, and the best bound.
//!
//! Every plan and every bound for fixed times passes through here. One that gives the lie to another is a fault, and a
//! proof that needs no search is checked before it counts.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::counting::Rate;
use super::formulation::Formulation;
use super::totals::Totals;
use crate::run::deadline::Deadline;
use crate::run::route::Waypoint;
use crate::run::sink::{Sink, lock};
use crate::run::story::{Doing, Technique};
use model::Value;

pub struct Part<'a, P: Formulation> {
    pub problem: &'a P,
    pub sink: &'a Sink,
    pub shared_prices: Mutex<P::Prices>,
    role: Role<'a, P>,
    /// No plan scores less than this.
    floor: i64,
    score: AtomicI64,
    bound: AtomicI64,
    incumbent: Mutex<Incumbent<P>>,
}

pub(super) enum Role<'a, P: Formulation> {
    /// It stands at this position among the parts of its stage.
    Reported(&'a Totals<'a, P>, usize),
    Side,
    /// It is solved only to learn whether it has a plan.
    Trial(Deadline<'a>),
}

/// What changes together with the score and the bound.
struct Incumbent<P: Formulation> {
    best: Option<Arc<P::Solution>>,
    grounds: Grounds<P>,
}

/// What a bound rests on.
enum Grounds<P: Formulation> {
    /// A search, or something that has been checked.
    Settled,
    Counting(Rate),
    Prices(P::Certificate),
}

impl<'a, P: Formulation> Part<'a, P> {
    pub(super) fn new(problem: &'a P, sink: &'a Sink, role: Role<'a, P>) -> Self {
        let (floor, ceiling) = problem.score_range();
        let grounds = Grounds::Counting(Rate::FREE);
        Self {
            problem,
            sink,
            shared_prices: Mutex::default(),
            role,
            floor,
            score: (floor - 1).into(),
            bound: ceiling.into(),
            incumbent: Mutex::new(Incumbent {
                best: None,
                grounds,
            }),
        }
    }

    /// A problem whose results are not reported.
    pub fn on_the_side(problem: &'a P, sink: &'a Sink) -> Self {
        Self::new(problem, sink, Role::Side)
    }

    fn reported(&self) -> Option<(&'a Totals<'a, P>, usize)> {
        match self.role {
            Role::Reported(totals, at) => Some((totals, at)),
            Role::Side | Role::Trial(_) => None,
        }
    }

    /// Whether its results go unreported.
    pub fn is_side(&self) -> bool {
        self.reported().is_none()
    }

    /// Tells the story what this thread is at. Work on the side counts for whatever asked for it.
    pub fn doing(&self, technique: Technique) -> Option<Doing<'a>> {
        let (totals, at) = self.reported()?;
        Some(Doing::new(self.sink, totals.scope(at), technique))
    }

    /// Tells the story that only `open` candidates `of` all can be in a better plan.
    pub fn leave_open(&self, open: usize, of: usize) {
        if !self.is_side() {
            self.sink.leave_open(open, of);
        }
    }

    /// The score to beat: that of the best plan or, with none yet, less than any plan's.
    pub fn score(&self) -> i64 {
        self.score.load(Relaxed)
    }

    pub fn bound(&self) -> i64 {
        self.bound.load(Relaxed)
    }

    pub fn best(&self) -> Option<Arc<P::Solution>> {
        lock(&self.incumbent).best.clone()
    }

    pub fn has_plan(&self) -> bool {
        self.score() >= self.floor
    }

    pub fn is_infeasible(&self) -> bool {
        self.bound() < self.floor
    }

    /// Whether its best plan is proved, or that it has none.
    pub fn is_closed(&self) -> bool {
        self.bound() <= self.score()
    }

    pub fn deadline(&self) -> Deadline<'a> {
        match self.role {
            Role::Reported(totals, _) => totals.deadline(),
            Role::Side => Deadline::of(self.sink),
            Role::Trial(deadline) => deadline,
        }
    }

    /// Whether more work on this part is pointless.
    pub fn is_done(&self) -> bool {
        let is_answered = match self.role {
            Role::Reported(totals, _) => totals.is_infeasible(),
            Role::Side => false,
            Role::Trial(_) => self.has_plan(),
        };
        is_answered || self.is_closed() || self.deadline().has_passed()
    }

    /// Keeps `solution` if it is the best so far, and says whether it was.
    pub fn keep(&self, solution: P::Solution) -> bool {
        let (mut incumbent, score) = (lock(&self.incumbent), self.problem.score_of(&solution));
        let is_beaten = |best| self.problem.is_better(&solution, best);
        if !incumbent.best.as_deref().is_none_or(is_beaten) {
            return false;
        } else if score > self.bound() {
            self.disprove("a plan beats a bound that came before it");
        } else if score == self.bound() && !self.is_side() {
            self.check(&mut incumbent, score, score);
        }
        self.score.store(score, Relaxed);
        if let Some((totals, at)) = self.reported() {
            totals.record_plan(at, &solution, incumbent.best.as_deref());
        }
        incumbent.best = Some(Arc::new(solution));
        true
    }

    /// Records what a search has shown: that no plan better than the best so far scores more than `bound`.
    pub fn tighten(&self, bound: i64) {
        self.lower(bound, Grounds::Settled);
    }

    /// The same without a search. `certificate` is checked before it completes a proof.
    pub fn tighten_by(&self, bound: i64, certificate: P::Certificate) {
        self.lower(bound, Grounds::Prices(certificate));
    }

    /// Records that no plan at all scores more than `bound`.
    pub fn prove(&self, bound: i64, certificate: P::Certificate) {
        self.expect_no_plan_above(bound, "a bound");
        self.tighten_by(bound, certificate);
    }

    /// The same for a bound that has no certificate.
    pub fn prove_by_search(&self, bound: i64) {
        self.expect_no_plan_above(bound, "a search's bound");
        self.tighten(bound);
    }

    /// Records the bound that costs next to nothing, and returns it.
    pub fn count(&self) -> i64 {
        let (bound, rate) = self.problem.demand().bound();
        self.expect_no_plan_above(bound, "the bound from counting");
        self.lower(bound, Grounds::Counting(rate));
        bound
    }

    /// The bound, once what it rests on has been checked. That of a problem on the side is checked only here.
    pub fn checked_bound(&self) -> i64 {
        let mut incumbent = lock(&self.incumbent);
        self.check(&mut incumbent, self.bound(), self.score());
        self.bound()
    }

    fn lower(&self, bound: i64, grounds: Grounds<P>) {
        let mut incumbent = lock(&self.incumbent);
        let (before, bound) = (self.bound(), bound.max(self.score()));
        if bound >= before {
            return;
        }
        incumbent.grounds = grounds;
        if bound == self.score() && !self.is_side() {
            self.check(&mut incumbent, bound, bound);
        }
        self.bound.store(bound, Relaxed);
        match self.reported() {
            Some((totals, _)) if self.is_infeasible() => totals.record_infeasible(),
            Some((totals, _)) => totals.record_bound(before - bound),
            None => {}
        }
    }

    fn check(&self, incumbent: &mut Incumbent<P>, bound: i64, score: i64) {
        let (problem, sink) = (self.problem, self.sink);
        let (checked, waypoint) = match std::mem::replace(&mut incumbent.grounds, Grounds::Settled)
        {
            Grounds::Settled => return,
            Grounds::Counting(rate) => (Some(problem.demand().check(rate)), Waypoint::Counted),
            Grounds::Prices(own) => (problem.check(&own, bound, score, sink), Waypoint::Certified),
        };
        match checked {
            Some(checked) if checked <= bound => sink.pass(waypoint),
            Some(_) => self.disprove("its certificate does not show its bound"),
            None => sink.leave_unchecked(),
        }
    }

    fn expect_no_plan_above(&self, bound: i64, name: &str) {
        if self.has_plan() && bound < self.score() {
            self.disprove(&format!("{name} lies under a plan that came before it"));
        }
    }

    fn disprove(&self, cause: &str) {
        self.sink.disprove(cause.to_owned());
    }

    /// What a bound on this part means for the scenario's goal.
    pub fn overall(&self, bound: i64) -> Option<Value> {
        let (totals, _) = self.reported()?;
        let others = totals.bound() - self.bound();
        totals.units.bound(others + bound.max(self.floor - 1))
    }

    /// What a difference in score comes to under the scenario's goal.
    pub fn in_goal_units(&self, score: i64) -> Option<Value> {
        let units = self.reported()?.0.units;
        Some(units.bound(score)? - units.bound(0)?)
    }

    /// Reports the present bound, under `name`, as one reached without branching.
    pub fn note_root_bound(&self, name: &'static str) {
        self.note_bound(name, self.bound());
    }

    /// Reports a bound on all plans, for comparison with others.
    pub fn note_bound(&self, name: &'static str, bound: i64) {
        self.expect_no_plan_above(bound, &format!("the bound \"{name}\""));
        self.note_bound_to_beat(name, bound);
    }

    /// The same for one on the plans that are better than the best so far.
    pub fn note_bound_to_beat(&self, name: &'static str, bound: i64) {
        if let Some((totals, at)) = self.reported() {
            totals.record_root_bound(name, at, bound.max(self.score()).max(self.floor));
        }
    }
}
