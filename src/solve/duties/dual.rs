//! The bound that follows from prices on the jobs, and the duties that gain most at them.

use typed_index_collections::TiVec;

use super::Part;
use super::certificate::Certificate;
use super::pricing::{Pricer, Question};
use super::problem::{Duty, Problem};
use super::restrictions::{Count, Restrictions};
use crate::engine::index::{JobIndex, PoolIndex};

/// The labels that a job keeps at first, and at the most for all jobs together.
const NARROWEST: usize = 4;
const MOST_LABELS: usize = 1 << 20;

#[derive(Clone, Default)]
pub struct Prices {
    pub jobs: TiVec<JobIndex, f64>,
    /// What a duty has to gain to be wanted. The bound holds whatever these are, but is no tighter than they allow.
    pub pools: TiVec<PoolIndex, f64>,
}

pub struct Dual<'a> {
    problem: &'a Problem,
    pricer: Pricer,
    ceiling: i64,
    /// The labels that a job keeps.
    width: usize,
}

pub struct Verdict {
    /// On the plans that reach the target.
    pub bound: f64,
    /// Whether no duty was missed for want of labels.
    pub is_exact: bool,
    /// The wanted ones of each pool, the best first.
    pub duties: Vec<Duty>,
    /// For each pool, what no duty but those gains more than.
    pub ceilings: Vec<f64>,
}

impl Verdict {
    /// It must be for the root, at `prices`.
    pub fn report(&self, part: &Part, prices: &Prices) {
        let bound = self.bound.floor() as i64;
        if bound < part.bound() {
            let (prices, ceilings) = (&prices.jobs.raw, &self.ceilings);
            part.tighten_by(
                bound,
                Certificate::near(part.problem, prices, ceilings, self.bound),
            );
        }
    }
}

impl Prices {
    pub fn move_towards(&mut self, other: &Self, share: f64) {
        for (own, other) in self
            .jobs
            .iter_mut()
            .zip(&other.jobs)
            .chain(self.pools.iter_mut().zip(&other.pools))
        {
            *own += share * (other - *own);
        }
    }
}

impl<'a> Dual<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            pricer: Pricer::default(),
            ceiling: problem.ceiling(),
            width: NARROWEST,
        }
    }

    pub fn effort(&self) -> u64 {
        self.pricer.effort
    }

    /// Has each job keep more labels next time, and says whether it can.
    pub fn widen(&mut self) -> bool {
        let can_widen = 4 * self.width * self.problem.jobs.len() <= MOST_LABELS;
        self.width *= if can_widen { 4 } else { 1 };
        can_widen
    }

    /// Brings `prices` into their range. Only plans that score `target` count. The labels for next time are chosen so as
    /// to take about `effort`.
    pub fn price(
        &mut self,
        node: &Restrictions,
        prices: &mut Prices,
        target: i64,
        effort: u64,
    ) -> Verdict {
        let (problem, width, began) = (self.problem, self.width, self.effort());
        let (mut bound, mut size) = (node.taken_score as f64, node.taken_score.abs() as f64);
        for (job, price) in prices.jobs.iter_mut_enumerated() {
            if !node.required[job] {
                *price = if node.pools_of(job).next().is_some() {
                    price.max(0.0)
                } else {
                    0.0
                };
            }
            bound += *price;
            size += price.abs();
        }
        let (mut duties, mut ceilings) = (Vec::new(), Vec::new());
        let (mut is_exact, mut offers, mut used) = (true, Vec::new(), 0);
        for (at, pool) in problem.pools.iter_enumerated() {
            // A better plan cannot afford more machines than this.
            let affordable = self
                .ceiling
                .saturating_sub(target)
                .max(0)
                .checked_div(pool.cost)
                .map_or(usize::MAX, |most| most as usize);
            let Count { least, most } = node.counts[at];
            let Some(spare) = most.min(affordable).checked_sub(least) else {
                return Verdict {
                    bound: f64::NEG_INFINITY,
                    is_exact: true,
                    duties,
                    ceilings,
                };
            };
            let gain = |job: JobIndex| match pool.worths[job] {
                Some(worth) if node.allowed[at][job] && most > 0 => worth as f64 - prices.jobs[job],
                _ => f64::NEG_INFINITY,
            };
            let gains: TiVec<JobIndex, f64> = problem.job_indices().map(gain).collect();
            let above = pool.cost as f64 + prices.pools[at];
            self.pricer.price(&Question {
                problem,
                pool,
                node,
                gains: &gains,
                above,
                width,
            });
            // No two duties of a plan end with the same job.
            let ceiling = self.pricer.ceiling;
            ceilings.push(ceiling);
            let best = self
                .pricer
                .gains()
                .take_while(|&gain| gain > ceiling)
                .chain(std::iter::repeat(ceiling));
            for (rank, gain) in best
                .map(|gain| gain - pool.cost as f64)
                .take(least + spare)
                .enumerate()
            {
                if rank < least {
                    bound += gain
                } else {
                    offers.push(gain)
                }
            }
            used += least;
            is_exact &= ceiling <= above;
            let sizes = gains
                .iter()
                .filter(|gain| gain.is_finite())
                .map(|gain| gain.abs() + problem.journeys.dearest as f64);
            size += most as f64 * (sizes.sum::<f64>() + above.abs() + pool.cost as f64);
            duties.extend(self.pricer.duties().map(|jobs| Duty { pool: at, jobs }));
        }
        match self.effort() - began {
            spent if spent > 2 * effort => self.width = (width / 2).max(NARROWEST),
            spent
                if spent < effort && !is_exact && 2 * width * problem.jobs.len() <= MOST_LABELS =>
            {
                self.width *= 2
            }
            _ => {}
        }
        offers.sort_unstable_by(|a, b| b.total_cmp(a));
        let more = node
            .fleet
            .best_count(used + offers.partition_point(|&gain| gain > 0.0))
            .and_then(|count| count.checked_sub(used));
        let of_more = more
            .and_then(|more| offers.get(..more))
            .map_or(f64::NEG_INFINITY, |gains| gains.iter().sum());
        let rounding = size * (problem.jobs.len() + 8) as f64 * f64::EPSILON + 1e-9;
        Verdict {
            bound: bound + of_more + rounding,
            is_exact,
            duties,
            ceilings,
        }
    }
}
