//! Adds up the parts of one stage, and reports the sums to the sink.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use rustc_hash::FxHashMap;

use crate::fixed::problem::{Problem, Scoring, Solution};
use crate::sink::{Sink, lock};
use crate::{LaterGoal, Technique};
use model::{JobId, Schedule, Stays};

pub struct Totals<'a> {
    pub(super) sink: &'a Sink,
    pub(super) scoring: &'a Scoring<'a>,
    ceiling: i64,
    reporting: Reporting,
    is_infeasible: AtomicBool,
    sums: Mutex<Sums>,
}

#[derive(Clone, Copy, Default)]
pub struct Reporting {
    /// Whether the method claims a bound.
    pub has_bound: bool,
    /// Whether to end the run the moment that it is proved, rather than let the workers wind up and show their trace.
    pub may_finish: bool,
    /// When this stage has to make way for the next, proved or not.
    pub ends_at: Option<Instant>,
}

#[derive(Default)]
struct Sums {
    score: i64,
    bound: i64,
    /// The jobs that stay where they were, if moves cost something.
    kept: i64,
    parts_without_plan: usize,
    /// The plans so far, until every part has one.
    draft: Stays,
    root_bounds: FxHashMap<&'static str, RootBound>,
}

/// How far one kind of root bound lies under the ceiling.
#[derive(Default)]
struct RootBound {
    total: i64,
    by_first_job: FxHashMap<Option<JobId>, i64>,
}

impl<'a> Totals<'a> {
    pub fn new(
        sink: &'a Sink,
        scoring: &'a Scoring,
        parts: &[Problem],
        reporting: Reporting,
    ) -> Self {
        let ceiling = parts.iter().map(|part| part.score_range().1).sum();
        let sums = Sums {
            bound: ceiling,
            parts_without_plan: parts.len(),
            ..Sums::default()
        };
        let totals = Self {
            sink,
            scoring,
            ceiling,
            reporting,
            is_infeasible: false.into(),
            sums: sums.into(),
        };
        sink.begin(scoring.purpose(), parts.len());
        let _counting = sink.doing(Technique::Counting);
        if parts.is_empty() {
            sink.offer(Schedule::Stays(Stays::default()), scoring.objective(0, 0));
        }
        totals.record_bound(0);
        totals
    }

    pub(super) fn ends_at(&self) -> Option<Instant> {
        self.reporting.ends_at
    }

    /// Whether work on any part is pointless.
    pub(super) fn is_over(&self) -> bool {
        self.is_infeasible.load(Relaxed)
            || self
                .reporting
                .ends_at
                .is_some_and(|end| Instant::now() >= end)
    }

    pub(super) fn bound(&self) -> i64 {
        lock(&self.sums).bound
    }

    pub(super) fn record_infeasible(&self) {
        self.is_infeasible.store(true, Relaxed);
    }

    pub(super) fn record_plan(
        &self,
        problem: &Problem,
        solution: &Solution,
        replaced: Option<&Solution>,
    ) {
        let mut sums = lock(&self.sums);
        sums.score += solution.score - replaced.map_or(0, |replaced| replaced.score);
        sums.kept += self.kept(problem, solution)
            - replaced.map_or(0, |replaced| self.kept(problem, replaced));
        let objective = self.scoring.objective(sums.score, sums.kept);
        let write = |stays: &mut Stays| {
            if replaced.is_some() {
                for job in &problem.jobs {
                    stays.remove(job.id);
                }
            }
            for (job, machine) in problem.placements(&solution.lanes) {
                stays.add(self.scoring.scenario.stay(job, machine));
            }
        };
        if sums.parts_without_plan == 0 {
            self.sink.amend(objective, |schedule| {
                if let Schedule::Stays(stays) = schedule {
                    write(stays);
                }
            });
        } else {
            write(&mut sums.draft);
            sums.parts_without_plan -= usize::from(replaced.is_none());
            if sums.parts_without_plan == 0 {
                self.sink
                    .offer(Schedule::Stays(std::mem::take(&mut sums.draft)), objective);
            }
        }
        self.report_progress(&sums);
    }

    fn kept(&self, problem: &Problem, solution: &Solution) -> i64 {
        if self.scoring.move_cost() == 0 {
            return 0;
        }
        problem
            .placements(&solution.lanes)
            .filter(|&(job, machine)| self.scoring.is_kept(job, machine))
            .count() as i64
    }

    /// Records that a part's bound has fallen by `drop`.
    pub(super) fn record_bound(&self, drop: i64) {
        let mut sums = lock(&self.sums);
        sums.bound -= drop;
        if let Some(bound) = self
            .scoring
            .bound(sums.bound)
            .filter(|_| self.reporting.has_bound)
        {
            self.sink.bound(bound);
        }
        self.report_progress(&sums);
    }

    /// Records that the bound called `name` lies `drop` under the most that `problem` could score. Parts not yet heard
    /// from count at their most.
    pub(super) fn record_root_bound(&self, name: &'static str, problem: &Problem, drop: i64) {
        if self.scoring.is_later_stage() {
            return;
        }
        let mut sums = lock(&self.sums);
        let root = sums.root_bounds.entry(name).or_default();
        let earlier_drop = root
            .by_first_job
            .insert(problem.jobs.first().map(|job| job.id), drop);
        root.total += drop - earlier_drop.unwrap_or(0);
        if let Some(bound) = self.scoring.bound(self.ceiling - root.total) {
            self.sink.root_bound(name, bound);
        }
    }

    fn report_progress(&self, sums: &Sums) {
        if sums.parts_without_plan > 0 {
            return;
        }
        if let Some(least) = self.scoring.least_changes(sums.score, sums.bound) {
            self.sink.later_bound(LaterGoal::FewestChanges, least);
        }
        if sums.score >= sums.bound && self.reporting.may_finish {
            self.sink.finish();
        }
    }
}
