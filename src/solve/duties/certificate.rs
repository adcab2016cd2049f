//! Checks the proofs that need no search, in whole numbers and apart from the network and the pricing that made them.
//!
//! A plan scores its duties net of the prices, plus the prices of its jobs. No two of its duties end with the same job, so
//! a pool gains at most the best duty for each of so many last jobs as it has machines. That holds for any prices, as long
//! as only required jobs have negative ones. The duties are found by labels, on every pair of jobs that can follow each other.

use typed_index_collections::TiVec;

use super::problem::{Limits, Pool, Problem};
use crate::engine::exact::{Scale, whole};
use crate::engine::formulation::Formulation;
use crate::engine::index::{JobIndex, PoolIndex};
use crate::run::sink::Sink;

/// What a duty can still gain is worked out for so many deadlines.
const DEADLINES: i64 = 32;

/// In units of one score over `scale`.
pub struct Certificate {
    pub scale: i128,
    pub prices: TiVec<JobIndex, i128>,
    /// For each pool, a gain that few duties are thought to exceed. Every duty is taken to gain at least that, so a wrong
    /// one can only loosen the bound.
    pub ceilings: TiVec<PoolIndex, i128>,
}

/// A job that a pool can take, with its gain net of its price.
struct Trip {
    job: JobIndex,
    start: i64,
    end: i64,
    gain: i128,
}

/// The beginning of a duty.
#[derive(Clone, Copy)]
struct Label {
    gain: i128,
    /// When the duty and its day must end, and the work that is left in all, in the day and in the stretch.
    room: [i64; 5],
}

/// The search for the duties of one pool that gain more than `ceiling`.
struct Duties<'a> {
    problem: &'a Problem,
    pool: &'a Pool,
    trips: Vec<Trip>,
    scale: i128,
    ceiling: i128,
    horizon: i64,
    /// Between the deadlines.
    spacing: i64,
}

impl Certificate {
    /// The `ceilings` get a share of the room under the next whole number above `bound`, which shortens the check.
    pub fn near(problem: &Problem, prices: &[f64], ceilings: &[f64], bound: f64) -> Self {
        let (machines, (floor, most)) = (problem.machine_count() as f64, problem.score_range());
        let sizes = prices.iter().chain(ceilings).map(|price| price.abs());
        let scale =
            Scale::for_sums((sizes.sum::<f64>() + (most - floor + 1) as f64) * (machines + 2.0));
        let room = scale.of((bound.floor() + 1.0 - bound) / (2.0 * machines));
        Self {
            scale: scale.one,
            prices: prices.iter().map(|&price| scale.of(price)).collect(),
            ceilings: ceilings.iter().map(|&gain| scale.of(gain) + room).collect(),
        }
    }

    /// A bound on every plan that scores more than `score`, or `None` if the run ended first.
    pub fn bound(&self, problem: &Problem, score: i64, sink: &Sink) -> Option<i64> {
        let price = |job: JobIndex| match problem.jobs[job].required {
            true => self.prices[job],
            false => self.prices[job].max(0),
        };
        let (mut gains, spare) = (Vec::new(), (problem.ceiling() - score - 1).max(0));
        for (pool, &ceiling) in problem.pools.iter().zip(&self.ceilings) {
            let trips = problem.jobs.iter_enumerated().filter_map(|(job, own)| {
                let gain = i128::from(pool.worths[job]?) * self.scale - price(job);
                let (start, end) = (own.start, pool.network.ends[job]);
                Some(Trip {
                    job,
                    start,
                    end,
                    gain,
                })
            });
            let best =
                Duties::new(problem, pool, trips.collect(), self.scale, ceiling).best(sink)?;
            // A better plan cannot afford more machines than this.
            let affordable = spare
                .checked_div(pool.cost)
                .map_or(usize::MAX, |most| most as usize);
            let best = best.into_iter().chain(std::iter::repeat(ceiling));
            let cost = i128::from(pool.cost) * self.scale;
            gains.extend(
                best.take(pool.machines.len().min(affordable))
                    .map(|gain| gain - cost),
            );
        }
        gains.sort_unstable_by(|a, b| b.cmp(a));
        let fewest = problem
            .demand()
            .checked_machines_needed()
            .max(problem.fewest_before);
        let in_use = gains.get(..gains.partition_point(|&gain| gain > 0).max(fewest));
        let prices: i128 = problem.job_indices().map(price).sum();
        Some(in_use.map_or(i64::MIN, |gains| {
            whole(prices + gains.iter().sum::<i128>(), self.scale)
        }))
    }
}

impl Label {
    /// `None` if a limit has no room for `trip`. Room that could never be used is dropped, so that more labels are alike.
    fn with(self, trip: &Trip, limits: Limits) -> Option<Self> {
        let ([by, day_by, work, day_work, stretch], length) = (self.room, trip.end - trip.start);
        let by = by.min(trip.start + limits.spread);
        let day_by = day_by.min(trip.start + limits.daily_spread).min(by);
        let work = (work.min(limits.work) - length).min(by - trip.end);
        let day_work = (day_work.min(limits.daily_work) - length).min(work);
        let stretch = (stretch.min(limits.stretch) - length).min(work);
        let (gain, room) = (self.gain + trip.gain, [by, day_by, work, day_work, stretch]);
        (day_work.min(stretch) >= 0 && day_by >= trip.end).then_some(Self { gain, room })
    }
}

impl<'a> Duties<'a> {
    fn new(
        problem: &'a Problem,
        pool: &'a Pool,
        trips: Vec<Trip>,
        scale: i128,
        ceiling: i128,
    ) -> Self {
        let horizon = trips.iter().map(|trip| trip.end).fold(0, i64::max);
        let deadlines = if pool.limits.spread < horizon {
            DEADLINES
        } else {
            1
        };
        let spacing = horizon / deadlines + 1;
        Self {
            problem,
            pool,
            trips,
            scale,
            ceiling,
            horizon,
            spacing,
        }
    }

    /// What the journey between two trips costs, and whether there is a break.
    fn link(&self, first: &Trip, second: &Trip) -> Option<(i128, bool)> {
        let (cost, is_break) = self.problem.link(self.pool, first.job, second.job)?;
        Some((i128::from(cost) * self.scale, is_break))
    }

    fn deadline(&self, time: i64) -> usize {
        (time.min(self.horizon) / self.spacing) as usize
    }

    /// For each trip and deadline, the most that a duty gains after it without its other limits, if work is charged at `rate`.
    fn onward(&self, rate: i128, sink: &Sink) -> Option<Vec<Vec<i128>>> {
        let mut onward = vec![Vec::new(); self.trips.len()];
        for (at, trip) in self.trips.iter().enumerate().rev() {
            let latest = trip.start + self.pool.limits.spread;
            let mut own = vec![0; self.deadline(latest) + 1];
            let later = self.trips.iter().zip(&onward).skip(at + 1);
            for (next, after) in later.take_while(|(next, _)| next.start < latest) {
                let Some((cost, _)) = self.link(trip, next) else {
                    continue;
                };
                let gain = next.gain - cost - rate * i128::from(next.end - next.start);
                for (best, after) in own.iter_mut().zip(after).skip(self.deadline(next.end)) {
                    *best = (gain + after).max(*best);
                }
            }
            onward[at] = (!sink.is_over()).then_some(own)?;
        }
        Some(onward)
    }

    /// For each last job, the best gain if that is above the ceiling, descending.
    fn best(&self, sink: &Sink) -> Option<Vec<i128>> {
        let (limits, days) = (self.pool.limits, |trip: &Trip| {
            self.problem.jobs[trip.job].day
        });
        // A duty within its limit gains at most its gain net of any charge on work, plus that charge on all that is left.
        let mut outlooks = vec![(0, self.onward(0, sink)?)];
        if limits.work < limits.spread.min(self.horizon) && self.ceiling > 0 {
            let rate = self.ceiling / i128::from(limits.work.max(1));
            outlooks.push((rate, self.onward(rate, sink)?));
        }
        let (mut best, mut reached) = (Vec::new(), Vec::<(&Trip, Vec<Label>)>::new());
        for (at, trip) in self.trips.iter().enumerate() {
            let is_promising = |label: &Label| {
                outlooks.iter().all(|(rate, onward)| {
                    let after = onward[at][self.deadline(label.room[0])];
                    label.gain + after + rate * i128::from(label.room[2]) > self.ceiling
                })
            };
            let (gain, room) = (0, [self.horizon; 5]);
            let mut labels =
                Vec::from_iter(Label { gain, room }.with(trip, limits).filter(is_promising));
            for (previous, before) in &reached {
                let Some((cost, is_break)) = self.link(previous, trip) else {
                    continue;
                };
                let is_new_day = days(previous) != days(trip);
                let renewed = [false, is_new_day, false, is_new_day, is_break];
                for &Label { gain, room } in before {
                    let room =
                        std::array::from_fn(|at| if renewed[at] { self.horizon } else { room[at] });
                    let gain = gain - cost;
                    labels.extend(Label { gain, room }.with(trip, limits).filter(is_promising));
                }
            }
            labels.sort_unstable_by_key(|label| std::cmp::Reverse((label.gain, label.room)));
            let mut kept = Vec::<Label>::new();
            for label in labels {
                let covers = |other: &Label| (0..5).all(|at| other.room[at] >= label.room[at]);
                if sink.is_over() {
                    return None;
                } else if !kept.iter().any(covers) {
                    kept.push(label);
                }
            }
            if let Some(first) = kept.first() {
                best.extend(Some(first.gain).filter(|&gain| gain > self.ceiling));
                reached.push((trip, kept));
            }
        }
        best.sort_unstable_by(|a, b| b.cmp(a));
        Some(best)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Request;
    use crate::duties::{compile::compile, takes};
    use crate::engine::scoring::Scoring;
    use crate::tests::{duties::small_duties, enumerate::optimum};

    #[test]
    fn no_prices_make_a_bound_that_cuts_off_the_optimum() {
        let mut tight = 0;
        for (seed, mut random) in generate::random::seeds(600) {
            let scenario = small_duties(seed, &mut random);
            let (sink, fixed) = (Sink::detached(&scenario), scenario.as_fixed());
            let scoring = Scoring::main_goal(fixed, None).unwrap();
            let problems = compile(&scoring, Request::MEMORY, &sink).filter(|_| takes(fixed));
            let Some((problems, best)) = problems.zip(optimum(&scenario)) else {
                continue;
            };
            let bounds = problems.iter().map(|problem| {
                let size = (problem.largest_amount() * random.i64(0..2)) as f64;
                let mut any =
                    |count| Vec::from_iter((0..count).map(|_| (random.f64() - 0.3) * size));
                let (prices, ceilings) = (any(problem.jobs.len()), any(problem.pools.len()));
                let certificate = Certificate::near(problem, &prices, &ceilings, 0.99);
                certificate
                    .bound(problem, problem.score_range().0 - 1, &sink)
                    .unwrap()
            });
            let bound = scoring.bound(bounds.sum()).unwrap();
            assert!(!scenario.goal().prefers(best, bound), "seed {seed}");
            tight += usize::from(best == bound);
        }
        assert!(tight > 30, "{tight}");
    }
}
