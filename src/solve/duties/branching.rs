//! How a node is split: on the machines in use, on whether a job is placed, on its pool, or on which job follows it.
//!
//! Once all of these are whole in the linear program, so are its duties.

use std::collections::btree_map::{BTreeMap, IntoIter};

use super::master::{INTEGRAL, Share};
use super::problem::{Duty, Problem};
use super::restrictions::{Decision, Restrictions};

/// Far below the least cost of a journey, which is 1.
const WEIGHT_WHEN_FREE: f64 = 0.01;

/// Two decisions of which just one holds in any plan, the likelier first.
pub type Split = [Decision; 2];

fn distance_from_whole(amount: f64) -> f64 {
    (amount - amount.round()).abs()
}

/// On the most fractional thing of the first kind that has one. Pairs count by the cost of their journey, since the
/// program can mostly exchange the free ones without lowering its bound.
pub fn on_fraction(problem: &Problem, node: &Restrictions, shares: &[Share]) -> Option<Split> {
    let on_count = || {
        // An artificial variable can leave a count below its least, and a split there would change nothing.
        let is_open = |&(pool, amount): &(_, f64)| {
            (node.count(pool).least as f64..node.count(pool).most as f64).contains(&amount)
        };
        let split = |(pool, amount): (_, f64)| {
            (
                amount,
                [
                    Decision::AtLeast(pool, amount as usize + 1),
                    Decision::AtMost(pool, amount as usize),
                ],
            )
        };
        most_fractional(
            totals(shares, |duty| [None, Some(duty.pool)])
                .filter(is_open)
                .map(split),
        )
    };
    let on_job = || {
        let open = totals(shares, |duty| duty.jobs.clone()).filter(|&(job, _)| !node.required[job]);
        most_fractional(
            open.map(|(job, amount)| (amount, [Decision::Require(job), Decision::Skip(job)])),
        )
    };
    let on_pool = || {
        let all = totals(shares, |duty| {
            Vec::from_iter(duty.jobs.iter().map(|&job| (job, duty.pool)))
        });
        let open = all.filter(|&((job, _), _)| node.pools_of(job).nth(1).is_some());
        most_fractional(open.map(|((job, pool), amount)| {
            (
                amount,
                [Decision::Assign(job, pool), Decision::Avoid(job, pool)],
            )
        }))
    };
    let on_pair = || {
        let all = totals(shares, |duty| {
            Vec::from_iter(duty.jobs.array_windows().copied())
        });
        let open = all.filter(|&([first, _], _)| node.next[first].is_none());
        weightiest(open.map(|([a, b], amount)| {
            let (from, to) = (problem.jobs[a].destination, problem.jobs[b].origin);
            let cost = problem.journeys.between(from, to).map_or(0, |way| way.cost);
            let split = [Decision::Follow(a, b), Decision::Part(a, b)];
            (amount, cost as f64 + WEIGHT_WHEN_FREE, split)
        }))
    };
    on_count().or_else(on_job).or_else(on_pool).or_else(on_pair)
}

fn totals<K: Ord, Keys: IntoIterator<Item = K>>(
    shares: &[Share],
    keys: impl Fn(&Duty) -> Keys,
) -> IntoIter<K, f64> {
    let mut totals = BTreeMap::new();
    for share in shares {
        for key in keys(&share.duty) {
            *totals.entry(key).or_default() += share.amount;
        }
    }
    totals.into_iter()
}

fn most_fractional(splits: impl Iterator<Item = (f64, Split)>) -> Option<Split> {
    weightiest(splits.map(|(amount, split)| (amount, 1.0, split)))
}

/// Each split comes with its amount and its weight, and has the decision that raises the amount first.
fn weightiest(splits: impl Iterator<Item = (f64, f64, Split)>) -> Option<Split> {
    let merit = |&(amount, weight, _): &(f64, f64, Split)| distance_from_whole(amount) * weight;
    let fractional = splits.filter(|&(amount, ..)| distance_from_whole(amount) > 10.0 * INTEGRAL);
    let (amount, _, [up, down]) = fractional.max_by(|a, b| merit(a).total_cmp(&merit(b)))?;
    Some(if amount.fract() > 0.4 {
        [up, down]
    } else {
        [down, up]
    })
}

/// For a node with a gap and nothing fractional, as rounding can leave it. `None` if all is decided.
pub fn on_any_undecided(problem: &Problem, node: &Restrictions) -> Option<Split> {
    for job in problem.job_indices() {
        match Vec::from_iter(node.pools_of(job).take(2))[..] {
            [] if node.required[job] => return None,
            [pool] if !node.required[job] => {
                return Some([Decision::Assign(job, pool), Decision::Avoid(job, pool)]);
            }
            [pool, _] => return Some([Decision::Assign(job, pool), Decision::Avoid(job, pool)]),
            _ => {}
        }
    }
    for job in problem
        .job_indices()
        .filter(|&job| node.next[job].is_none())
    {
        let Some(pool) = node.pools_of(job).next() else {
            continue;
        };
        let mut followers = problem.pools[pool].network.followers(job);
        if let Some(next) =
            followers.find(|&next| node.allowed[pool][next] && node.may_follow(job, next))
        {
            return Some([Decision::Follow(job, next), Decision::Part(job, next)]);
        }
    }
    None
}

/// The only plan that a node can hold once all is decided. It need not be legal.
pub fn decided_duties(problem: &Problem, node: &Restrictions) -> Vec<Duty> {
    let firsts = problem.job_indices().filter(|&job| !node.is_follower[job]);
    let duty = |first| {
        let jobs = std::iter::successors(Some(first), |&job| node.next[job]).collect();
        Some(Duty {
            pool: node.pools_of(first).next()?,
            jobs,
        })
    };
    firsts.filter_map(duty).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::index::JobIndex;

    #[test]
    fn a_dear_fraction_goes_before_a_free_one_and_a_whole_amount_is_never_split() {
        let split = |job: usize| {
            let job = JobIndex::from(job);
            [Decision::Require(job), Decision::Skip(job)]
        };
        let (whole, dear) = ((1.0, 1e9, split(0)), (0.75, 1.0, split(1)));
        let free = (0.5, WEIGHT_WHEN_FREE, split(2));
        assert_eq!(weightiest([whole, dear, free].into_iter()), Some(split(1)));
        assert_eq!(weightiest([whole, free].into_iter()), Some(split(2)));
    }
}
