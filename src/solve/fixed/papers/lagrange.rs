//! The dual-cost heuristics H1 and H2 of Kroon, Salomon and Van Wassenhove (1995), section 3.
//!
//! With a price on each job in place of "at most once", each class of machines is a min-cost flow, and the flows plus
//! the prices bound the optimum. Prices are whole numbers of 1/65,536, so the bound is exact.

use super::bounds::flow_bound;
use super::partial::Partial;
use crate::solve::fixed::board::Board;
use crate::solve::fixed::certificate::{Certificate, ExactPrices};
use crate::solve::fixed::flow::{Flow, Interval};
use crate::solve::fixed::lanes::Lanes;
use crate::solve::fixed::pricing::{Ask, Pricer};
use crate::solve::fixed::problem::Problem;
use crate::solve::trace::{Recorder, Step};
use crate::solve::{Method, Request, Setting, TraceKind};

const SCALE: i128 = 1 << 16;

struct Relaxed<'a> {
    problem: &'a Problem,
    prices: Vec<i128>,
    flows: Vec<Flow>,
}

impl Relaxed<'_> {
    fn flow(&self, group: usize, without: Option<usize>) -> Flow {
        let group = &self.problem.groups[group];
        let weight = |job: usize, worth: i64| {
            if without == Some(job) {
                0
            } else {
                i128::from(worth) * SCALE - self.prices[job]
            }
        };
        let intervals: Vec<Interval> = group
            .candidates
            .iter()
            .map(|c| Interval::of(c, group, weight(c.job as usize, c.worth)))
            .collect();
        Flow::solved(&intervals, group.count())
    }

    /// The groups whose flows take `job`.
    fn takers(&self, job: usize) -> impl Iterator<Item = usize> {
        self.problem.places[job]
            .iter()
            .filter(|place| self.flows[place.group as usize].chosen[place.pick as usize])
            .map(|place| place.group as usize)
    }

    fn bound(&self) -> i128 {
        self.prices.iter().sum::<i128>() + self.flows.iter().map(|flow| flow.weight).sum::<i128>()
    }

    fn certificate(&self) -> Certificate {
        let candidates = self.flows.iter().map(Flow::prices).collect();
        Certificate::Exact(ExactPrices {
            scale: SCALE,
            rows: self.prices.clone(),
            candidates,
        })
    }

    /// Prices the first contested job halfway between what it is worth to its two keenest takers.
    fn descend(&mut self) -> bool {
        let Some(job) = (0..self.prices.len()).find(|&job| self.takers(job).count() > 1) else {
            return false;
        };
        let takers: Vec<usize> = self.takers(job).collect();
        let mut losses: Vec<i128> = takers
            .iter()
            .map(|&group| self.flows[group].weight - self.flow(group, Some(job)).weight)
            .collect();
        losses.sort_unstable_by(|a, b| b.cmp(a));
        self.prices[job] += (losses[0] + losses[1]) / 2;
        takers
            .into_iter()
            .for_each(|group| self.flows[group] = self.flow(group, None));
        true
    }

    /// Machine after machine, the class whose best path through the free jobs gains most takes that path.
    fn plan(&self) -> Lanes<'_> {
        let (mut lanes, mut pricer, mut gains) =
            (Lanes::empty(self.problem), Pricer::default(), Vec::new());
        let mut idle: Vec<_> = (0..self.problem.groups.len())
            .map(|group| lanes.of_group(group))
            .collect();
        loop {
            let mut best: Option<(f64, usize, Vec<u32>)> = None;
            for (at, group) in self
                .problem
                .groups
                .iter()
                .enumerate()
                .filter(|(at, _)| !idle[*at].is_empty())
            {
                lanes.free_worths(idle[at].start, &mut gains);
                // A job priced at its whole worth gains nothing, yet placing it is free; the nudge takes it along.
                for (gain, candidate) in gains
                    .iter_mut()
                    .zip(&group.candidates)
                    .filter(|(gain, _)| **gain > 0.0)
                {
                    *gain = (*gain - self.prices[candidate.job as usize] as f64 / SCALE as f64)
                        .max(0.0)
                        + 1e-9 * *gain;
                }
                let gain = pricer.price(group, &gains, &Ask::EXACT).gain;
                if best.as_ref().is_none_or(|best| gain > best.0) {
                    best = Some((gain, at, pricer.picks.clone()));
                }
            }
            let Some((lane, picks)) =
                best.and_then(|(_, group, picks)| Some((idle[group].next()?, picks)))
            else {
                return lanes;
            };
            picks
                .into_iter()
                .for_each(|pick| _ = lanes.try_insert(lane, pick));
        }
    }
}

/// Table 1 gives the first step by the load: 1 at 80%, 1.5 at 100%, 2 at 120%.
fn first_step(problem: &Problem) -> f64 {
    let work: f64 = problem
        .jobs
        .iter()
        .map(|job| (job.end - job.start) as f64)
        .sum();
    let horizon = problem
        .jobs
        .iter()
        .map(|job| job.end - problem.jobs[0].start)
        .max()
        .unwrap_or(1);
    match work / horizon as f64 / problem.machine_count() as f64 {
        ..0.9 => 1.0,
        0.9..1.1 => 1.5,
        _ => 2.0,
    }
}

pub fn run(board: &Board, request: &Request) {
    let (problem, settings, jobs) = (board.problem, &request.settings, board.problem.jobs.len());
    let mut recorder = Recorder::new(board.sink, TraceKind::Iterations, request.watch);
    let mut relaxed = Relaxed {
        problem,
        prices: vec![0; jobs],
        flows: Vec::new(),
    };
    let mut step = Some(settings.get(Setting::StepSize))
        .filter(|&step| step > 0.0)
        .unwrap_or_else(|| first_step(problem));
    let (mut lowest, mut failures) = (i128::MAX, 0);
    board.offer_lanes(&relaxed.plan());
    board.note_bound("Flow without classes", flow_bound(&Partial::new(problem)));
    for iteration in 0..settings.count(Setting::IterationsPerJob) * jobs {
        relaxed.flows = (0..problem.groups.len())
            .map(|group| relaxed.flow(group, None))
            .collect();
        failures = if relaxed.bound() < lowest {
            0
        } else {
            failures + 1
        };
        let is_due = |setting| failures > 0 && failures % settings.count(setting) == 0;
        if request.method == Method::LagrangeDescent && is_due(Setting::DescendAfter) {
            (0..settings.count(Setting::DescentSteps))
                .all(|_| !board.sink.is_over() && relaxed.descend());
        }
        step /= if is_due(Setting::HalveAfter) {
            2.0
        } else {
            1.0
        };
        if relaxed.bound() < lowest {
            lowest = relaxed.bound();
            board.prove((lowest / SCALE) as i64, Some(relaxed.certificate()));
        }
        board.note_root_bound(request.method.label());
        let slack: Vec<f64> = (0..jobs)
            .map(|job| 1.0 - relaxed.takers(job).count() as f64)
            .collect();
        let norm: f64 = slack.iter().map(|slack| slack * slack).sum();
        if iteration % settings.count(Setting::PlanEvery) == 0 || norm == 0.0 {
            board.offer_lanes(&relaxed.plan());
        }
        let (plan, bound) = (
            board.overall(board.score()),
            board.overall((relaxed.bound() / SCALE) as i64),
        );
        recorder.step(
            Step {
                number: iteration as u64 + 1,
                plan,
                bound,
                ..Step::default()
            },
            1,
        );
        let gap = (lowest - i128::from(board.score()) * SCALE) as f64;
        if !recorder.breathe()
            || board.is_done()
            || norm == 0.0
            || gap < settings.get(Setting::StopGap) * lowest as f64
        {
            break;
        }
        relaxed
            .prices
            .iter_mut()
            .zip(slack)
            .for_each(|(price, slack)| {
                *price = (*price - (step * gap / norm * slack) as i128).max(0)
            });
    }
}
