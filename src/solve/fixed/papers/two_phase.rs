//! The two-phase heuristic for a spread limit: Eliiyi and Azizoglu (2011), section 4.
//!
//! The first phase keeps the sets of first jobs with the best upper bounds. The second completes each by a series of
//! flows, one up to the end of each machine's window.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::bounds::{Slices, path_bound};
use super::first_jobs::FirstJobs;
use super::greedy;
use super::improve::Improver;
use super::partial::Partial;
use crate::fixed::flow::{Flow, Interval};
use crate::fixed::lanes::Lanes;
use crate::fixed::part::Part;
use crate::fixed::pricing::Pricer;
use crate::fixed::problem::JobIndex;
use crate::run::trace::{Recorder, Step};
use crate::{Request, Setting, Technique, TraceKind};

struct Enumeration<'a, 'r> {
    part: &'a Part<'a>,
    recorder: &'r mut Recorder<'a>,
    firsts: &'r FirstJobs,
    partial: Partial<'a>,
    chosen: Vec<JobIndex>,
    slices: Slices,
    pricer: Pricer,
    /// The best sets so far, the worst on top.
    kept: BinaryHeap<Reverse<(i64, Vec<JobIndex>)>>,
    most: usize,
}

pub fn run(part: &Part, request: &Request) {
    let problem = part.problem;
    if problem.pools.is_empty() {
        return;
    }
    let _doing = part.doing(Technique::TwoPhase);
    greedy::improve_all(part, greedy::offered(part, greedy::spread_plans));
    let root = Partial::new(problem);
    let firsts = FirstJobs::new(part, &root, request.settings.is_on(Setting::FirstJobs));
    let mut recorder = Recorder::new(part.sink, TraceKind::Iterations, request.watch);
    let most = request.settings.count(Setting::FirstSets) * root.lane_count();
    let (partial, slices, pricer) = (root.clone(), Slices::new(problem), Pricer::default());
    let mut phase = Enumeration {
        part,
        recorder: &mut recorder,
        firsts: &firsts,
        partial,
        chosen: Vec::new(),
        slices,
        pricer,
        kept: BinaryHeap::new(),
        most,
    };
    phase.extend();
    for (number, Reverse((bound, set))) in (1..).zip(phase.kept.into_sorted_vec()) {
        if bound <= part.score() || !recorder.breathe() {
            break;
        }
        let mut lanes = by_phased_flows(root.clone(), &set);
        Improver::new(part).improve(&mut lanes);
        recorder.step(
            Step {
                number,
                plan: part.overall(lanes.score()),
                bound: part.overall(bound),
                ..Step::default()
            },
            1,
        );
    }
}

impl Enumeration<'_, '_> {
    /// The bound that a set has to exceed to be kept.
    fn threshold(&self) -> i64 {
        self.kept
            .peek()
            .filter(|_| self.kept.len() >= self.most)
            .map_or(i64::MIN, |worst| worst.0.0)
            .max(self.part.score())
    }

    fn extend(&mut self) {
        self.recorder.count(1);
        if !self.recorder.proceed() || self.firsts.bound(&self.chosen) <= self.threshold() {
            return;
        } else if self.chosen.len() == self.firsts.count {
            return self.weigh();
        }
        for &job in self.firsts.after(&self.chosen) {
            self.partial.put(job, self.chosen.len());
            self.chosen.push(job);
            self.extend();
            self.chosen.pop();
            self.partial.take_back(job, self.chosen.len());
        }
    }

    fn weigh(&mut self) {
        if self.firsts.rules_out(&self.partial, &self.chosen) {
            return;
        }
        let preemptive = self.slices.preemptive(&self.partial);
        let bound = if preemptive > self.threshold() {
            preemptive.min(path_bound(&self.partial, &mut self.pricer).0)
        } else {
            preemptive
        };
        if bound > self.threshold() {
            self.kept.push(Reverse((bound, self.chosen.clone())));
            if self.kept.len() > self.most {
                self.kept.pop();
            }
        }
    }
}

/// Section 4.2. A job that overruns the window that is closing is dropped, and tried again by the insertion at the end.
fn by_phased_flows<'a>(mut partial: Partial<'a>, firsts: &[JobIndex]) -> Lanes<'a> {
    let (problem, pool) = (partial.problem, partial.pool(0));
    for (lane, &job) in firsts.iter().enumerate() {
        partial.put(job, lane);
    }
    for closing in 0..firsts.len() {
        let (active, end) = (closing..firsts.len(), partial.deadline(closing));
        let is_due = |&job: &JobIndex| {
            problem.jobs[job].start < end
                && active.clone().any(|lane| partial.can_follow(job, lane))
        };
        let (mut jobs, mut intervals) = (Vec::new(), Vec::new());
        for job in partial.open_jobs().filter(is_due) {
            if let Some(candidate) = partial.pick(job, 0).map(|pick| &pool.candidates[pick]) {
                jobs.push(job);
                intervals.push(Interval::of(candidate, pool, candidate.worth.into()));
            }
        }
        let ready: Vec<i64> = active.clone().map(|lane| partial.ready(lane)).collect();
        for job in Flow::solved_from(intervals, &ready)
            .positions()
            .map(|at| jobs[at])
        {
            if let Some(lane) = active.clone().find(|&lane| partial.can_follow(job, lane)) {
                partial.put(job, lane);
            }
        }
    }
    let mut left: Vec<JobIndex> = problem.job_indices().collect();
    left.sort_by_key(|&job| Reverse(problem.worth_range(job).1));
    for job in left {
        partial.lanes.place(job);
    }
    partial.lanes
}
