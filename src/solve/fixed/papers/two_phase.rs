//! The two-phase heuristic for a spread limit: Eliiyi and Azizoglu (2011), section 4.
//!
//! The first phase keeps the sets of first jobs with the best upper bounds. The second completes each by a series of
//! flows, one up to the end of each machine's window.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::bounds::{Slices, path_bound};
use super::first_jobs::FirstJobs;
use super::greedy;
use super::improve::improve;
use super::partial::Partial;
use crate::solve::fixed::board::Board;
use crate::solve::fixed::flow::{Flow, Interval};
use crate::solve::fixed::lanes::Lanes;
use crate::solve::fixed::pricing::Pricer;
use crate::solve::trace::{Recorder, Step};
use crate::solve::{Request, Setting, TraceKind};

struct Enumeration<'a, 'r> {
    board: &'a Board<'a>,
    recorder: &'r mut Recorder<'a>,
    firsts: &'r FirstJobs,
    partial: Partial<'a>,
    chosen: Vec<usize>,
    slices: Slices,
    pricer: Pricer,
    /// The best sets so far, the worst on top.
    kept: BinaryHeap<Reverse<(i64, Vec<usize>)>>,
    most: usize,
}

pub fn run(board: &Board, request: &Request) {
    let problem = board.problem;
    if problem.groups.is_empty() {
        return;
    }
    greedy::improve_all(board, greedy::spread_plans(problem));
    let root = Partial::new(problem);
    let firsts = FirstJobs::new(board, &root, request.settings.is_on(Setting::FirstJobs));
    let mut recorder = Recorder::new(board.sink, TraceKind::Iterations, request.watch);
    let most = request.settings.count(Setting::FirstSets) * root.lane_count();
    let (partial, slices, pricer) = (root.clone(), Slices::new(problem), Pricer::default());
    let mut phase = Enumeration {
        board,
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
        if bound <= board.score() || !recorder.breathe() {
            break;
        }
        let mut lanes = by_phased_flows(root.clone(), &set);
        improve(board, &mut lanes);
        recorder.step(
            Step {
                number,
                plan: board.overall(lanes.score()),
                bound: board.overall(bound),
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
            .max(self.board.score())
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
fn by_phased_flows<'a>(mut partial: Partial<'a>, firsts: &[usize]) -> Lanes<'a> {
    let (problem, group) = (partial.problem, partial.group(0));
    firsts
        .iter()
        .enumerate()
        .for_each(|(lane, &job)| partial.put(job, lane));
    for closing in 0..firsts.len() {
        let (active, end) = (closing..firsts.len(), partial.deadline(closing));
        let is_due = |&job: &usize| {
            problem.jobs[job].start < end
                && active.clone().any(|lane| partial.can_follow(job, lane))
        };
        let jobs: Vec<(usize, u32)> = partial
            .open_jobs()
            .filter(is_due)
            .filter_map(|job| Some((job, partial.pick(job, 0)?)))
            .collect();
        let interval = |&(_, pick): &(usize, u32)| {
            Interval::of(
                &group.candidates[pick as usize],
                group,
                group.candidates[pick as usize].worth.into(),
            )
        };
        let flow = Flow::solved_from(
            jobs.iter().map(interval).collect(),
            &active
                .clone()
                .map(|lane| partial.ready(lane))
                .collect::<Vec<_>>(),
        );
        for (job, _) in flow.picks().map(|at| jobs[at as usize]) {
            if let Some(lane) = active.clone().find(|&lane| partial.can_follow(job, lane)) {
                partial.put(job, lane);
            }
        }
    }
    let mut left: Vec<usize> = (0..problem.jobs.len()).collect();
    left.sort_by_key(|&job| Reverse(problem.worth_range(job).1));
    left.into_iter().for_each(|job| partial.lanes.place(job));
    partial.lanes
}
