//! One independent part of a scenario, as its workers share it: the best plan, the best bound and the best prices.
//!
//! Every plan and every bound of a method passes through here. One that gives the lie to another is a fault, and a
//! proof that rests on a [`Certificate`] is checked before it counts.

mod totals;

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

pub use self::totals::{Reporting, Totals};
use super::certificate::{Certificate, Prices};
use super::lanes::Lanes;
use super::problem::{Lane, Problem, Solution};
use crate::outcome::Waypoint;
use crate::sink::{Sink, lock};
use crate::story::{Doing, Technique};
use model::Value;

pub struct Part<'a> {
    pub problem: &'a Problem,
    pub sink: &'a Sink,
    /// `None` for a problem that is solved on the side.
    totals: Option<&'a Totals<'a>>,
    /// No plan scores less than this.
    floor: i64,
    ceiling: i64,
    score: AtomicI64,
    bound: AtomicI64,
    standing: Mutex<Standing>,
    prices: Mutex<Option<Arc<Prices>>>,
}

/// What changes together with the score and the bound.
struct Standing {
    best: Option<Arc<Solution>>,
    /// What the bound rests on, unless that is a search or has been checked.
    certificate: Option<Certificate>,
}

impl<'a> Part<'a> {
    /// A problem whose results are not reported.
    pub fn on_the_side(problem: &'a Problem, sink: &'a Sink) -> Self {
        let (floor, ceiling) = problem.score_range();
        Self {
            problem,
            sink,
            totals: None,
            floor,
            ceiling,
            score: (floor - 1).into(),
            bound: ceiling.into(),
            standing: Standing {
                best: None,
                certificate: Some(Certificate::Counting),
            }
            .into(),
            prices: None.into(),
        }
    }

    /// The parts that `totals` were made for.
    pub fn all(problems: &'a [Problem], totals: &'a Totals<'a>) -> Vec<Self> {
        problems
            .iter()
            .map(|problem| Self {
                totals: Some(totals),
                ..Self::on_the_side(problem, totals.sink)
            })
            .collect()
    }

    /// Tells the story what this thread is at. Work on the side counts for whatever asked for it.
    pub fn doing(&self, technique: Technique) -> Option<Doing<'a>> {
        let jobs = self.problem.jobs.iter().map(|job| job.id);
        self.totals.map(|_| self.sink.doing_for(jobs, technique))
    }

    /// Tells the story that only `open` candidates can be in a better plan.
    pub fn leave_open(&self, open: usize) {
        if self.totals.is_some() {
            self.sink.leave_open(open, self.problem.size());
        }
    }

    /// Whether its results go unreported.
    pub fn is_side(&self) -> bool {
        self.totals.is_none()
    }

    /// The score to beat: that of the best plan or, with none yet, less than any plan's.
    pub fn score(&self) -> i64 {
        self.score.load(Relaxed)
    }

    pub fn bound(&self) -> i64 {
        self.bound.load(Relaxed)
    }

    pub fn best(&self) -> Option<Arc<Solution>> {
        lock(&self.standing).best.clone()
    }

    pub fn prices(&self) -> Option<Arc<Prices>> {
        lock(&self.prices).clone()
    }

    pub fn is_infeasible(&self) -> bool {
        self.bound() < self.floor
    }

    /// Until its stage has to end. HiGHS needs it, since it does not always ask whether to go on.
    pub fn time_left(&self) -> std::time::Duration {
        let of_stage = self
            .totals
            .and_then(Totals::ends_at)
            .map(|end| end.saturating_duration_since(std::time::Instant::now()));
        of_stage.into_iter().fold(self.sink.time_left(), Ord::min)
    }

    /// Whether more work on this part is pointless.
    pub fn is_done(&self) -> bool {
        self.bound() <= self.score()
            || self.sink.is_over()
            || self.totals.is_some_and(Totals::is_over)
    }

    /// Keeps `lanes` if they are a solution and the best so far, and says whether they were.
    pub fn offer(&self, lanes: impl IntoIterator<Item = Lane>) -> bool {
        let Some(solution) = self.problem.solution(lanes) else {
            return false;
        };
        let mut standing = lock(&self.standing);
        if solution.score <= self.score() {
            return false;
        } else if solution.score > self.bound() {
            self.disprove("a plan beats a bound that came before it");
        } else if solution.score == self.bound() {
            self.certify(&mut standing, solution.score);
        }
        self.score.store(solution.score, Relaxed);
        if let Some(totals) = self.totals {
            totals.record_plan(self.problem, &solution, standing.best.as_deref());
        }
        standing.best = Some(Arc::new(solution));
        true
    }

    pub fn offer_lanes(&self, lanes: &Lanes) -> bool {
        lanes.score() > self.score() && self.offer(lanes.all().iter().cloned())
    }

    /// Records what a search has shown: that no plan better than the best so far scores more than `bound`.
    pub fn tighten(&self, bound: i64) {
        self.lower(&mut lock(&self.standing), bound, None);
    }

    /// Records that no plan at all scores more than `bound`. A `certificate` is checked before it completes a proof.
    pub fn prove(&self, bound: i64, certificate: Option<Certificate>) {
        let mut standing = lock(&self.standing);
        if standing.best.is_some() && bound < self.score() {
            self.disprove("a bound lies under a plan that came before it");
        }
        self.lower(&mut standing, bound, certificate);
    }

    /// Keeps `prices` if they prove more than any before them.
    pub fn offer_prices(&self, prices: Prices) {
        let (bound, prices) = (prices.bound.floor() as i64, Arc::new(prices));
        {
            let mut best = lock(&self.prices);
            if best.as_ref().is_none_or(|old| prices.bound < old.bound) {
                *best = Some(Arc::clone(&prices));
            }
        }
        if prices.narrowed_by.is_some() {
            self.lower(
                &mut lock(&self.standing),
                bound,
                Some(Certificate::Prices(prices)),
            );
        } else {
            self.prove(bound, Some(Certificate::Prices(prices)));
        }
    }

    /// The bound, once any certificate for it has been checked.
    pub fn checked_bound(&self) -> i64 {
        let mut standing = lock(&self.standing);
        self.check(standing.certificate.take(), self.bound(), self.score());
        self.bound()
    }

    fn lower(&self, standing: &mut Standing, bound: i64, certificate: Option<Certificate>) {
        let (before, bound) = (self.bound(), bound.max(self.score()));
        if bound >= before {
            return;
        }
        standing.certificate = certificate;
        if bound == self.score() {
            self.certify(standing, bound);
        }
        self.bound.store(bound, Relaxed);
        match self.totals {
            Some(totals) if self.is_infeasible() => totals.record_infeasible(),
            Some(totals) => totals.record_bound(before - bound),
            None => {}
        }
    }

    /// Checks a proof before it is reported. One for a problem on the side is checked only if it is put to use.
    fn certify(&self, standing: &mut Standing, score: i64) {
        if self.totals.is_some() {
            self.check(standing.certificate.take(), score, score);
        }
    }

    fn check(&self, certificate: Option<Certificate>, bound: i64, score: i64) {
        let Some(certificate) = certificate else {
            return;
        };
        match certificate.bound(self.problem, bound, score, self.sink) {
            Some(checked) if checked <= bound => self.sink.pass(Waypoint::Certified),
            Some(_) => self.disprove("its certificate does not show its bound"),
            None => self.sink.leave_unchecked(),
        }
    }

    fn disprove(&self, cause: &str) {
        self.sink.disprove(cause.to_owned());
    }

    /// What a bound on this part means for the scenario's goal.
    pub fn overall(&self, bound: i64) -> Option<Value> {
        let totals = self.totals?;
        let others = totals.bound() - self.bound();
        totals.scoring.bound(others + bound.max(self.floor - 1))
    }

    /// What a score of this part comes to in the scenario's own unit.
    pub fn in_goal_units(&self, score: i64) -> Option<Value> {
        self.totals?.scoring.in_goal_units(score)
    }

    /// Reports the present bound, under `name`, as one reached without branching.
    pub fn note_root_bound(&self, name: &'static str) {
        self.note_bound(name, self.bound());
    }

    /// Reports a bound for comparison with others.
    pub fn note_bound(&self, name: &'static str, bound: i64) {
        let Some(totals) = self.totals else { return };
        if bound < self.score() && self.best().is_some() {
            self.disprove(&format!("the bound \"{name}\" lies under a plan"));
        }
        totals.record_root_bound(
            name,
            self.problem,
            self.ceiling - bound.clamp(self.floor, self.ceiling),
        );
    }
}
