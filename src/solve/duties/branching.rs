//! How a node is split: on the machines in use, on whether a job is placed, on its pool, or on which job follows it.
//!
//! Once all of these are whole in the linear program, so are its duties.

use std::collections::BTreeMap;

use super::master::{INTEGRAL, Share};
use super::problem::{Duty, Problem};
use super::restrictions::{Decision, Restrictions};

/// Two decisions of which just one holds in any plan, the likelier first.
pub type Split = [Decision; 2];

fn distance_from_whole(amount: f64) -> f64 {
    (amount - amount.round()).abs()
}

/// The splits on the first kind of thing that is fractional in `shares`, the most fractional first.
pub fn on_fractions(node: &Restrictions, shares: &[Share]) -> Vec<Split> {
    let counts = totals(shares, |duty| [None, Some(duty.pool)]);
    let counts = counts.into_iter().map(|(pool, amount)| {
        (
            amount,
            [
                Decision::AtLeast(pool, amount.ceil() as usize),
                Decision::AtMost(pool, amount as usize),
            ],
        )
    });
    let placed = || {
        totals(shares, |duty| duty.jobs.clone())
            .into_iter()
            .filter(|&(job, _)| !node.required[job])
    };
    let pools = || {
        totals(shares, |duty| {
            Vec::from_iter(duty.jobs.iter().map(|&job| (job, duty.pool)))
        })
        .into_iter()
    };
    let pairs = || {
        totals(shares, |duty| {
            Vec::from_iter(duty.jobs.array_windows().copied())
        })
        .into_iter()
    };
    let mut splits = ranked(counts);
    if splits.is_empty() {
        splits = ranked(
            placed().map(|(job, amount)| (amount, [Decision::Require(job), Decision::Skip(job)])),
        );
    }
    if splits.is_empty() {
        let open = pools().filter(|&((job, _), _)| node.pools_of(job).nth(1).is_some());
        splits = ranked(open.map(|((job, pool), amount)| {
            (
                amount,
                [Decision::Assign(job, pool), Decision::Avoid(job, pool)],
            )
        }));
    }
    if splits.is_empty() {
        let open = pairs().filter(|&([first, _], _)| node.next[first].is_none());
        splits = ranked(
            open.map(|([a, b], amount)| (amount, [Decision::Follow(a, b), Decision::Part(a, b)])),
        );
    }
    // An artificial variable can leave a count below its least, and a split there would change nothing.
    splits.retain(|split| {
        split.iter().all(|decision| match *decision {
            Decision::AtLeast(pool, count) => {
                count > pool.map_or(node.fleet, |pool| node.counts[pool]).least
            }
            Decision::AtMost(pool, count) => {
                count < pool.map_or(node.fleet, |pool| node.counts[pool]).most
            }
            _ => true,
        })
    });
    splits
}

fn totals<K: Ord, Keys: IntoIterator<Item = K>>(
    shares: &[Share],
    keys: impl Fn(&Duty) -> Keys,
) -> BTreeMap<K, f64> {
    let mut totals = BTreeMap::new();
    for share in shares {
        for key in keys(&share.duty) {
            *totals.entry(key).or_default() += share.amount;
        }
    }
    totals
}

/// Each split has the decision that raises its amount first.
fn ranked(splits: impl Iterator<Item = (f64, Split)>) -> Vec<Split> {
    let mut splits =
        Vec::from_iter(splits.filter(|&(amount, _)| distance_from_whole(amount) > 10.0 * INTEGRAL));
    splits.sort_by(|a, b| distance_from_whole(b.0).total_cmp(&distance_from_whole(a.0)));
    splits
        .into_iter()
        .map(|(amount, [up, down])| {
            if amount.fract() > 0.4 {
                [up, down]
            } else {
                [down, up]
            }
        })
        .collect()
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
