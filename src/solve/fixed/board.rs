//! What the workers on one part share, and how the parts add up to the whole.

use std::sync::atomic::{AtomicBool, AtomicI64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use crate::model::{JobId, Schedule, Value};
use crate::solve::fixed::lanes::Lanes;
use crate::solve::fixed::problem::{Lane, Problem, Solution};
use crate::solve::fixed::scoring::Scoring;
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
    best: Mutex<Option<Arc<Solution>>>,
    prices: Mutex<Option<Arc<Prices>>>,
}

/// A price for each row, and the bound that they prove.
pub struct Prices {
    pub rows: Vec<f64>,
    pub bound: f64,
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
            best: None.into(),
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
        lock(&self.best).clone()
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
            || self.ledger.is_some_and(|ledger| ledger.is_infeasible.load(Relaxed))
    }

    /// Keeps `lanes` if they are a solution and the best so far, and says whether they were.
    pub fn offer(&self, lanes: impl IntoIterator<Item = Lane>) -> bool {
        let Some(solution) = self.problem.solution(lanes) else { return false };
        let mut best = lock(&self.best);
        if solution.score <= self.score() {
            return false;
        }
        let before = self.score.swap(solution.score, Relaxed);
        if let Some(ledger) = self.ledger {
            ledger.record_plan(self.problem, &solution, best.is_some().then_some(before));
        }
        *best = Some(Arc::new(solution));
        true
    }

    pub fn offer_lanes(&self, lanes: &Lanes) -> bool {
        lanes.score() > self.score() && self.offer(lanes.all().iter().cloned())
    }

    /// Records that no plan better than the best so far scores more than `bound`.
    pub fn tighten(&self, bound: i64) {
        let _in_step_with_plans = lock(&self.best);
        let (before, bound) = (self.bound(), bound.max(self.score()));
        if bound < before {
            self.bound.store(bound, Relaxed);
            match self.ledger {
                Some(ledger) if self.is_infeasible() => ledger.is_infeasible.store(true, Relaxed),
                Some(ledger) => ledger.record_bound(before - bound),
                None => {}
            }
        }
    }

    /// Keeps `rows` if they prove more than any prices before them.
    pub fn offer_prices(&self, rows: &[f64], bound: f64) {
        let mut prices = lock(&self.prices);
        if prices.as_ref().is_none_or(|old| bound < old.bound) {
            *prices = Some(Arc::new(Prices { rows: rows.to_vec(), bound }));
        }
        self.tighten(bound.floor() as i64);
    }

    /// What a bound on this part means for the whole scenario.
    pub fn overall(&self, bound: i64) -> Option<Value> {
        let ledger = self.ledger?;
        let others = lock(&ledger.totals).bound - self.bound();
        ledger.scoring.bound(others + bound.max(self.floor - 1))
    }

    /// What a score of this part comes to in the scenario's own unit.
    pub fn in_real_terms(&self, score: i64) -> Option<Value> {
        self.ledger?.scoring.bound(score)
    }

    /// Reports the present bound, under `name`, as one reached without branching.
    pub fn note_root_bound(&self, name: &'static str) {
        self.note_bound(name, self.bound());
    }

    /// Reports a bound for comparison with others. Parts not yet heard from count at the most that they could score.
    pub fn note_bound(&self, name: &'static str, bound: i64) {
        let Some(ledger) = self.ledger else { return };
        let mut totals = lock(&ledger.totals);
        let gains = totals.gains.entry(name).or_default();
        let gain = self.ceiling - bound.clamp(self.floor, self.ceiling);
        gains.total += gain - gains.by_part.insert(self.problem.jobs.first().map(|job| job.id), gain).unwrap_or(0);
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
    pub fn new(sink: &'a Sink, scoring: &'a Scoring, parts: &[Problem], reporting: Reporting) -> Self {
        let ceiling = parts.iter().map(|part| part.score_range().1).sum();
        let totals = Totals { gains: FxHashMap::default(), score: 0, bound: ceiling, without_plan: parts.len() };
        let ledger = Self { sink, scoring, ceiling, reporting, is_infeasible: false.into(), totals: totals.into() };
        sink.amend(parts.is_empty().then_some(Value::ZERO), |_| ());
        ledger.record_bound(0);
        ledger
    }

    fn record_plan(&self, problem: &Problem, solution: &Solution, replaced: Option<i64>) {
        let mut totals = lock(&self.totals);
        totals.score += solution.score - replaced.unwrap_or(0);
        totals.without_plan -= usize::from(replaced.is_none());
        self.sink.amend((totals.without_plan == 0).then(|| self.scoring.objective(totals.score)), |schedule| {
            if let Schedule::Assignment(assignment) = schedule {
                problem.jobs.iter().filter(|_| replaced.is_some()).for_each(|job| assignment.set(job.id, None));
                problem.placements(&solution.lanes).for_each(|(job, machine)| assignment.set(job, Some(machine)));
            }
        });
        self.finish_if_proved(&totals);
    }

    fn record_bound(&self, drop: i64) {
        let mut totals = lock(&self.totals);
        totals.bound -= drop;
        if let Some(bound) = self.scoring.bound(totals.bound).filter(|_| self.reporting.has_bound) {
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
