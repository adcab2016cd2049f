//! The dual-cost heuristics H1 and H2 of Kroon, Salomon and Van Wassenhove (1995), section 3.
//!
//! With a price on each job in place of "at most once", each class of machines is a min-cost flow, and the flows plus
//! the prices bound the optimum. Prices are whole numbers of 1/65,536, so the bound is exact.

use typed_index_collections::TiVec;

use super::bounds::flow_bound;
use super::partial::Partial;
use crate::solve::fixed::certificate::{Certificate, ExactPrices};
use crate::solve::fixed::flow::{Flow, Interval};
use crate::solve::fixed::lanes::Lanes;
use crate::solve::fixed::part::Part;
use crate::solve::fixed::pricing::{Ask, Pricer};
use crate::solve::fixed::problem::{Gains, JobIndex, Pick, PoolIndex, Position, Problem};
use crate::solve::trace::{Recorder, Step};
use crate::solve::{Method, Request, Setting, TraceKind};

const SCALE: i128 = 1 << 16;

struct Relaxed<'a> {
    problem: &'a Problem,
    prices: TiVec<JobIndex, i128>,
    flows: TiVec<PoolIndex, Flow>,
}

impl Relaxed<'_> {
    fn flow(&self, pool: PoolIndex, without: Option<JobIndex>) -> Flow {
        let pool = &self.problem.pools[pool];
        let weight = |job: JobIndex, worth: i64| {
            if without == Some(job) {
                0
            } else {
                i128::from(worth) * SCALE - self.prices[job]
            }
        };
        let intervals: Vec<Interval> = pool
            .candidates
            .iter()
            .map(|c| Interval::of(c, pool, weight(c.job, c.worth)))
            .collect();
        Flow::solved(&intervals, pool.count())
    }

    /// The pools whose flows take `job`.
    fn takers(&self, job: JobIndex) -> impl Iterator<Item = PoolIndex> {
        let taken = self.problem.options[job]
            .iter()
            .filter(|id| self.flows[id.pool].chosen[id.pick.position()]);
        taken.map(|id| id.pool)
    }

    fn bound(&self) -> i128 {
        self.prices.iter().sum::<i128>() + self.flows.iter().map(|flow| flow.weight).sum::<i128>()
    }

    fn certificate(&self) -> Certificate {
        let candidates = self.flows.iter().map(Flow::prices).collect();
        Certificate::Exact(ExactPrices {
            scale: SCALE,
            rows: self.prices.raw.clone().into(),
            candidates,
        })
    }

    /// Prices the first contested job halfway between what it is worth to its two keenest takers.
    fn descend(&mut self) -> bool {
        let Some(job) = self
            .problem
            .job_indices()
            .find(|&job| self.takers(job).count() > 1)
        else {
            return false;
        };
        let takers: Vec<PoolIndex> = self.takers(job).collect();
        let mut losses: Vec<i128> = takers
            .iter()
            .map(|&pool| self.flows[pool].weight - self.flow(pool, Some(job)).weight)
            .collect();
        losses.sort_unstable_by(|a, b| b.cmp(a));
        self.prices[job] += (losses[0] + losses[1]) / 2;
        for pool in takers {
            self.flows[pool] = self.flow(pool, None);
        }
        true
    }

    /// Machine after machine, the class whose best path through the free jobs gains most takes that path.
    fn plan(&self) -> Lanes<'_> {
        let (mut lanes, mut pricer, mut gains) =
            (Lanes::empty(self.problem), Pricer::default(), Gains::new());
        let mut idle: TiVec<PoolIndex, _> = self
            .problem
            .pools
            .keys()
            .map(|pool| lanes.of_pool(pool))
            .collect();
        loop {
            let mut best: Option<(f64, PoolIndex, Vec<Pick>)> = None;
            for (at, pool) in self
                .problem
                .pools
                .iter_enumerated()
                .filter(|(at, _)| !idle[*at].is_empty())
            {
                lanes.free_worths(idle[at].start, &mut gains);
                // A job priced at its full worth gains nothing, yet placing it is free; the nudge takes it along.
                for (gain, candidate) in gains
                    .iter_mut()
                    .zip(&pool.candidates)
                    .filter(|(gain, _)| **gain > 0.0)
                {
                    *gain = (*gain - self.prices[candidate.job] as f64 / SCALE as f64).max(0.0)
                        + 1e-9 * *gain;
                }
                let gain = pricer.price(pool, &gains, &Ask::EXACT).gain;
                if best.as_ref().is_none_or(|best| gain > best.0) {
                    best = Some((gain, at, pricer.picks.clone()));
                }
            }
            let Some((lane, picks)) =
                best.and_then(|(_, pool, picks)| Some((idle[pool].next()?, picks)))
            else {
                return lanes;
            };
            lanes.insert_all(lane, &picks);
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
        .map(|job| job.end - problem.jobs[JobIndex::first()].start)
        .max()
        .unwrap_or(1);
    match work / horizon as f64 / problem.machine_count() as f64 {
        ..0.9 => 1.0,
        0.9..1.1 => 1.5,
        _ => 2.0,
    }
}

pub fn run(part: &Part, request: &Request) {
    let (problem, settings, jobs) = (part.problem, &request.settings, part.problem.jobs.len());
    let mut recorder = Recorder::new(part.sink, TraceKind::Iterations, request.watch);
    let mut relaxed = Relaxed {
        problem,
        prices: problem.per_job(0),
        flows: TiVec::new(),
    };
    let mut step = Some(settings.get(Setting::StepSize))
        .filter(|&step| step > 0.0)
        .unwrap_or_else(|| first_step(problem));
    let (mut lowest, mut failures) = (i128::MAX, 0);
    part.offer_lanes(&relaxed.plan());
    part.note_bound("Flow without classes", flow_bound(&Partial::new(problem)));
    for iteration in 0..settings.count(Setting::IterationsPerJob) * jobs {
        relaxed.flows = problem
            .pools
            .keys()
            .map(|pool| relaxed.flow(pool, None))
            .collect();
        failures = if relaxed.bound() < lowest {
            0
        } else {
            failures + 1
        };
        let is_due = |setting| failures > 0 && failures % settings.count(setting) == 0;
        if request.method == Method::LagrangeDescent && is_due(Setting::DescendAfter) {
            for _ in 0..settings.count(Setting::DescentSteps) {
                if part.sink.is_over() || !relaxed.descend() {
                    break;
                }
            }
        }
        step /= if is_due(Setting::HalveAfter) {
            2.0
        } else {
            1.0
        };
        if relaxed.bound() < lowest {
            lowest = relaxed.bound();
            part.prove((lowest / SCALE) as i64, Some(relaxed.certificate()));
        }
        part.note_root_bound(request.method.label());
        let slack: Vec<f64> = problem
            .job_indices()
            .map(|job| 1.0 - relaxed.takers(job).count() as f64)
            .collect();
        let norm: f64 = slack.iter().map(|slack| slack * slack).sum();
        if iteration % settings.count(Setting::PlanEvery) == 0 || norm == 0.0 {
            part.offer_lanes(&relaxed.plan());
        }
        let (plan, bound) = (
            part.overall(part.score()),
            part.overall((relaxed.bound() / SCALE) as i64),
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
        let gap = (lowest - i128::from(part.score()) * SCALE) as f64;
        if !recorder.breathe()
            || part.is_done()
            || norm == 0.0
            || gap < settings.get(Setting::StopGap) * lowest as f64
        {
            break;
        }
        for (price, slack) in relaxed.prices.iter_mut().zip(slack) {
            *price = (*price - (step * gap / norm * slack) as i128).max(0);
        }
    }
}
