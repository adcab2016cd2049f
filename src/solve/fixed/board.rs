//! What the workers on one part share, and how the parts add up to the whole.

use std::sync::atomic::{AtomicBool, AtomicI64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use crate::model::{JobId, Schedule, Value};
use crate::solve::fixed::certificate::{Certificate, Prices};
use crate::solve::fixed::lanes::Lanes;
use crate::solve::fixed::problem::{Lane, Problem, Solution};
use crate::solve::fixed::scoring::Scoring;
use crate::solve::outcome::Waypoint;
use crate::solve::sink::{Sink, lock};

/// The best plan, bound and prices of one part.
pub struct Board<'a> {
    pub problem: &'a Problem,
    pub sink: &'a Sink,
    /// `None` for a problem that is solved on the side.
    ledger: Option<&'a Ledger<'a>>,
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

impl<'a> Board<'a> {
    pub fn new(problem: &'a Problem, sink: &'a Sink, ledger: Option<&'a Ledger<'a>>) -> Self {
        let (floor, ceiling) = problem.score_range();
        Self {
            problem,
            sink,
            ledger,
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

    /// Whether more work on this part is pointless.
    pub fn is_done(&self) -> bool {
        self.bound() <= self.score()
            || self.sink.is_over()
            || self
                .ledger
                .is_some_and(|ledger| ledger.is_infeasible.load(Relaxed))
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
        let before = self.score.swap(solution.score, Relaxed);
        if let Some(ledger) = self.ledger {
            ledger.record_plan(
                self.problem,
                &solution,
                standing.best.is_some().then_some(before),
            );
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
        match self.ledger {
            Some(ledger) if self.is_infeasible() => ledger.is_infeasible.store(true, Relaxed),
            Some(ledger) => ledger.record_bound(before - bound),
            None => {}
        }
    }

    /// Checks a proof before it is reported. One for a problem on the side is checked only if it is put to use.
    fn certify(&self, standing: &mut Standing, score: i64) {
        if self.ledger.is_some() {
            self.check(standing.certificate.take(), score, score);
        }
    }

    fn check(&self, certificate: Option<Certificate>, bound: i64, score: i64) {
        let Some(certificate) = certificate else {
            return;
        };
        match certificate.bound(self.problem, bound, score, self.sink) {
            Some(shown) if shown <= bound => self.sink.pass(Waypoint::Certified),
            Some(_) => self.disprove("its certificate does not show its bound"),
            None => self.sink.leave_unchecked(),
        }
    }

    fn disprove(&self, cause: &str) {
        self.sink.disprove(cause.to_owned());
    }

    /// What a bound on this part means for the whole scenario.
    pub fn overall(&self, bound: i64) -> Option<Value> {
        let ledger = self.ledger?;
        let others = lock(&ledger.totals).bound - self.bound();
        ledger.scoring.bound(others + bound.max(self.floor - 1))
    }

    /// What a score of this part comes to in the scenario's own unit.
    pub fn in_real_terms(&self, score: i64) -> Option<Value> {
        self.ledger?.scoring.real_steps(score)
    }

    /// Reports the present bound, under `name`, as one reached without branching.
    pub fn note_root_bound(&self, name: &'static str) {
        self.note_bound(name, self.bound());
    }

    /// Reports a bound for comparison with others. Parts not yet heard from count at the most that they could score.
    pub fn note_bound(&self, name: &'static str, bound: i64) {
        let Some(ledger) = self.ledger else { return };
        if bound < self.score() && self.best().is_some() {
            self.disprove(&format!("the bound \"{name}\" lies under a plan"));
        }
        let mut totals = lock(&ledger.totals);
        let gains = totals.gains.entry(name).or_default();
        let gain = self.ceiling - bound.clamp(self.floor, self.ceiling);
        gains.total += gain
            - gains
                .by_part
                .insert(self.problem.jobs.first().map(|job| job.id), gain)
                .unwrap_or(0);
        if let Some(bound) = ledger.scoring.bound(ledger.ceiling - gains.total) {
            self.sink.root_bound(name, bound);
        }
    }
}

/// Adds the parts up and reports to the sink.
pub struct Ledger<'a> {
    sink: &'a Sink,
    scoring: &'a Scoring<'a>,
    ceiling: i64,
    reporting: Reporting,
    is_infeasible: AtomicBool,
    totals: Mutex<Totals>,
}

pub struct Reporting {
    /// Whether the method claims a bound.
    pub has_bound: bool,
    /// Whether to end the run the moment that it is proved, rather than let the workers wind up and show their trace.
    pub may_finish: bool,
}

/// How far one kind of root bound lies under the ceiling.
#[derive(Default)]
struct Gains {
    total: i64,
    by_part: FxHashMap<Option<JobId>, i64>,
}

struct Totals {
    gains: FxHashMap<&'static str, Gains>,
    score: i64,
    bound: i64,
    without_plan: usize,
}

impl<'a> Ledger<'a> {
    pub fn new(
        sink: &'a Sink,
        scoring: &'a Scoring,
        parts: &[Problem],
        reporting: Reporting,
    ) -> Self {
        let ceiling = parts.iter().map(|part| part.score_range().1).sum();
        let totals = Totals {
            gains: FxHashMap::default(),
            score: 0,
            bound: ceiling,
            without_plan: parts.len(),
        };
        let ledger = Self {
            sink,
            scoring,
            ceiling,
            reporting,
            is_infeasible: false.into(),
            totals: totals.into(),
        };
        sink.amend(parts.is_empty().then(|| scoring.objective(0)), |_| ());
        ledger.record_bound(0);
        ledger
    }

    fn record_plan(&self, problem: &Problem, solution: &Solution, replaced: Option<i64>) {
        let mut totals = lock(&self.totals);
        totals.score += solution.score - replaced.unwrap_or(0);
        totals.without_plan -= usize::from(replaced.is_none());
        self.sink.amend(
            (totals.without_plan == 0).then(|| self.scoring.objective(totals.score)),
            |schedule| {
                if let Schedule::Assignment(assignment) = schedule {
                    problem
                        .jobs
                        .iter()
                        .filter(|_| replaced.is_some())
                        .for_each(|job| assignment.set(job.id, None));
                    problem
                        .placements(&solution.lanes)
                        .for_each(|(job, machine)| assignment.set(job, Some(machine)));
                }
            },
        );
        self.finish_if_proved(&totals);
    }

    fn record_bound(&self, drop: i64) {
        let mut totals = lock(&self.totals);
        totals.bound -= drop;
        if let Some(bound) = self
            .scoring
            .bound(totals.bound)
            .filter(|_| self.reporting.has_bound)
        {
            self.sink.bound(bound);
        }
        self.finish_if_proved(&totals);
    }

    fn finish_if_proved(&self, totals: &Totals) {
        if totals.without_plan == 0 && totals.score >= totals.bound && self.reporting.may_finish {
            self.sink.finish();
        }
    }
}
