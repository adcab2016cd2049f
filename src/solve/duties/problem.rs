//! One stage of a scenario in whole numbers, and what a duty scores.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use super::network::{Network, Terms};
use crate::fixed::{JobIndex, PoolIndex, Scoring, alike_machines};
use crate::journeys::{Journeys, Place};
use model::{FixedScenario, JobId, MachineId, Pace, Span, Time, common_factor};

/// Every time is below this, and a limit of this length is none.
pub const NEVER: i64 = 1 << 30;
const BYTES_PER_PAIR: usize = 64;

/// Times count from the first start, in the largest unit that divides them all.
#[derive(Clone, Copy)]
pub struct Timescale {
    origin: Time,
    unit: i64,
}

#[derive(Clone)]
pub struct Problem {
    /// In order of start.
    pub jobs: TiVec<JobIndex, Job>,
    pub pools: TiVec<PoolIndex, Pool>,
    pub journeys: Arc<Journeys>,
    /// No plan uses fewer machines.
    pub fewest: usize,
}

#[derive(Clone, Copy)]
pub struct Job {
    pub id: JobId,
    pub start: i64,
    /// Zero throughout, unless there are daily limits.
    pub day: i64,
    pub before: i64,
    pub after: i64,
    pub origin: Place,
    pub destination: Place,
    pub required: bool,
}

#[derive(Clone)]
pub struct Pool {
    pub machines: Vec<MachineId>,
    pub cost: i64,
    pub limits: Limits,
    /// `None` for a job that it cannot take.
    pub worths: TiVec<JobIndex, Option<i64>>,
    pub network: Arc<Network>,
}

#[derive(Clone, Copy)]
pub struct Limits {
    pub work: i64,
    pub spread: i64,
    pub stretch: i64,
    pub daily_work: i64,
    pub daily_spread: i64,
}

/// The jobs of one machine, in order. There is at least one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Duty {
    pub pool: PoolIndex,
    pub jobs: Vec<JobIndex>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rating {
    pub score: i64,
    /// By how long it passes its limits, all added up.
    pub excess: i64,
}

impl Timescale {
    /// `None` if the times span too many units.
    pub fn of(scenario: &FixedScenario) -> Option<Self> {
        let origin = scenario
            .jobs
            .values()
            .map(|job| job.start)
            .min()
            .unwrap_or_default();
        let paces: BTreeSet<Pace> = scenario
            .machines
            .values()
            .map(|machine| machine.pace)
            .collect();
        let (mut spans, mut last) = (Vec::new(), Span::ZERO);
        for job in scenario.jobs.values() {
            spans.extend([job.start - origin, job.before, job.after]);
            for length in paces.iter().map(|pace| pace.of(job.length())) {
                spans.push(length);
                last = last.max(job.start - origin + length);
            }
        }
        spans.extend(scenario.machines.values().map(|machine| machine.buffer));
        spans.extend(
            scenario
                .travel
                .iter()
                .map(|(.., journey)| journey.time)
                .filter(|&time| time > Span::ZERO),
        );
        let unit = common_factor(spans.iter().map(|span| span.0));
        spans
            .into_iter()
            .chain([last])
            .all(|span| span.0 / unit < NEVER)
            .then_some(Self { origin, unit })
    }

    fn limit(self, limit: Option<Span>) -> i64 {
        limit.map_or(NEVER, |limit| (limit.0 / self.unit).min(NEVER))
    }

    fn limits(self, machine: &model::Machine, is_one_day: bool) -> Limits {
        let [work, spread, stretch, daily_work, daily_spread] = [
            machine.max_work,
            machine.max_spread,
            machine.max_stretch,
            machine.max_daily_work,
            machine.max_daily_spread,
        ]
        .map(|limit| self.limit(limit));
        if is_one_day {
            Limits {
                work: work.min(daily_work),
                spread: spread.min(daily_spread),
                stretch,
                daily_work: NEVER,
                daily_spread: NEVER,
            }
        } else {
            Limits {
                work,
                spread,
                stretch,
                daily_work,
                daily_spread,
            }
        }
    }
}

impl Problem {
    /// `None` if it would not fit into `memory` bytes.
    pub fn new(scoring: &Scoring, memory: usize) -> Option<Self> {
        let scenario = scoring.scenario;
        let scale = Timescale::of(scenario)?;
        let journeys = Journeys::new(scenario, scale.unit, |cost| scoring.in_steps(cost));
        let jobs = jobs_of(scenario, scale, &journeys);
        let is_one_day = jobs.iter().all(|job| job.day == 0);
        let alike = alike_machines(scenario, scoring.earlier_plan());
        let mut room = memory.checked_sub(alike.len() * jobs.len() * BYTES_PER_PAIR)?;
        let (mut pools, mut networks) = (TiVec::new(), FxHashMap::<_, Arc<Network>>::default());
        for machines in alike {
            let (at, machine) = (machines[0], &scenario.machines[machines[0]]);
            let min_break = machine.max_stretch.map_or(0, |_| {
                (machine.min_break.0 as u64).div_ceil(scale.unit as u64) as i64
            });
            let terms = Terms {
                buffer: machine.buffer.0 / scale.unit,
                min_break: min_break.min(NEVER),
            };
            let network = match networks.get(&(terms, machine.pace)) {
                Some(network) => Arc::clone(network),
                None => {
                    let ends = jobs.iter().map(|job| {
                        job.start + machine.pace.of(scenario.jobs[job.id].length()).0 / scale.unit
                    });
                    Arc::new(Network::new(
                        &jobs,
                        ends.collect(),
                        terms,
                        &journeys,
                        &mut room,
                    )?)
                }
            };
            networks.insert((terms, machine.pace), Arc::clone(&network));
            let worth = |job: &Job| takes(scenario, at, job.id).then(|| scoring.worth(job.id, at));
            pools.push(Pool {
                cost: scoring.cost(at),
                limits: scale.limits(machine, is_one_day),
                worths: jobs.iter().map(worth).collect(),
                network,
                machines,
            });
        }
        let mut problem = Self {
            jobs,
            pools,
            journeys: Arc::new(journeys),
            fewest: 0,
        };
        problem.fewest = super::counting::machines_needed(&problem);
        Some(problem)
    }

    pub fn job_indices(&self) -> impl DoubleEndedIterator<Item = JobIndex> + Clone + use<> {
        (0..self.jobs.len()).map(JobIndex::from)
    }

    pub fn machine_count(&self) -> usize {
        self.pools.iter().map(|pool| pool.machines.len()).sum()
    }

    /// On each pool that can take it.
    pub fn worths(&self, job: JobIndex) -> impl Iterator<Item = i64> {
        self.pools.iter().filter_map(move |pool| pool.worths[job])
    }

    /// What the jobs can be worth at the most, whatever that costs.
    pub fn ceiling(&self) -> i64 {
        let best = |job| {
            self.worths(job)
                .chain((!self.jobs[job].required).then_some(0))
                .max()
                .unwrap_or(0)
        };
        self.job_indices().map(best).sum()
    }

    /// The largest worth or cost, whatever its sign, or else 1.
    pub fn largest_amount(&self) -> i64 {
        let amounts = self
            .pools
            .iter()
            .flat_map(|pool| pool.worths.iter().flatten().chain([&pool.cost]));
        amounts
            .map(|amount| amount.abs())
            .fold(self.journeys.dearest.max(1), i64::max)
    }

    /// No plan scores less.
    pub fn floor(&self) -> i64 {
        let worst = |job| self.worths(job).fold(0, i64::min) - self.journeys.dearest;
        let costs = self
            .pools
            .iter()
            .map(|pool| pool.cost * pool.machines.len() as i64);
        self.job_indices().map(worst).sum::<i64>() - costs.sum::<i64>()
    }

    /// The cost of `second` following `first` on `pool`, and whether there is a break between them. `None` if it cannot.
    #[inline]
    pub fn link(&self, pool: &Pool, first: JobIndex, second: JobIndex) -> Option<(i64, bool)> {
        let (from, to) = (&self.jobs[first], &self.jobs[second]);
        if to.start < pool.network.ends[first] {
            return None;
        }
        let journey = self.journeys.between(from.destination, to.origin)?;
        let gap = to.start - pool.network.ends[first] - journey.time;
        let terms = pool.network.terms;
        (gap >= from.after + terms.buffer + to.before)
            .then_some((journey.cost, gap >= terms.min_break))
    }

    /// `None` if the pool cannot take one of `jobs`, or one cannot follow the one before.
    #[inline]
    pub fn rate(&self, pool: &Pool, jobs: &[JobIndex]) -> Option<Rating> {
        let Some(&first) = jobs.first() else {
            return Some(Rating::default());
        };
        let (limits, ends) = (pool.limits, &pool.network.ends);
        let over = |used: i64, limit: i64| (used - limit).max(0);
        let (mut score, mut excess, mut last) = (pool.worths[first]? - pool.cost, 0, first);
        let mut work = ends[first] - self.jobs[first].start;
        // The work that there was when the stretch began and when the day did, and the day's first start.
        let (mut rested_at, mut woke_at, mut dawn) = (0, 0, self.jobs[first].start);
        for &job in &jobs[1..] {
            let (cost, is_break) = self.link(pool, last, job)?;
            score += pool.worths[job]? - cost;
            if is_break {
                excess += over(work - rested_at, limits.stretch);
                rested_at = work;
            }
            if self.jobs[job].day != self.jobs[last].day {
                excess += over(work - woke_at, limits.daily_work)
                    + over(ends[last] - dawn, limits.daily_spread);
                (woke_at, dawn) = (work, self.jobs[job].start);
            }
            work += ends[job] - self.jobs[job].start;
            last = job;
        }
        excess += over(work - rested_at, limits.stretch)
            + over(work - woke_at, limits.daily_work)
            + over(ends[last] - dawn, limits.daily_spread);
        excess +=
            over(work, limits.work) + over(ends[last] - self.jobs[first].start, limits.spread);
        Some(Rating { score, excess })
    }

    /// `None` if it is not legal.
    pub fn score(&self, duty: &Duty) -> Option<i64> {
        self.rate(&self.pools[duty.pool], &duty.jobs)
            .filter(|rating| rating.excess == 0)
            .map(|rating| rating.score)
    }
}

fn jobs_of(
    scenario: &FixedScenario,
    scale: Timescale,
    journeys: &Journeys,
) -> TiVec<JobIndex, Job> {
    let has_days = scenario
        .machines
        .values()
        .any(model::Machine::has_daily_limit);
    let job = |(id, job): (JobId, &model::Job)| Job {
        id,
        start: (job.start - scale.origin).0 / scale.unit,
        day: if has_days {
            scenario
                .clock
                .day_of(job.start)
                .since(scenario.clock.day_of(scale.origin))
        } else {
            0
        },
        before: job.before.0 / scale.unit,
        after: job.after.0 / scale.unit,
        origin: journeys.origin(id),
        destination: journeys.destination(id),
        required: scenario.must_place(id),
    };
    let mut jobs: TiVec<JobIndex, Job> = scenario.jobs.iter().map(job).collect();
    jobs.sort_by_key(|job| job.start);
    jobs
}

fn takes(scenario: &FixedScenario, at: MachineId, job: JobId) -> bool {
    let (machine, period) = (&scenario.machines[at], scenario.stay(job, at).period);
    scenario.is_eligible(job, at)
        && scenario.jobs[job].pin.is_none_or(|pin| pin == at)
        && machine
            .longest_job()
            .is_none_or(|limit| period.length() <= limit)
        && machine.hours().is_open(period, scenario.clock)
}
