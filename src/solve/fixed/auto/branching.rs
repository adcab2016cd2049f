//! What to branch on: machines in use first, then whether a job is done, then where and with which others.

use std::collections::BTreeMap;

use super::node::{Decision, Restrictions};
use super::tree::{Relaxed, Share, WHOLE};
use crate::solve::fixed::problem::{Place, Problem};

/// Two decisions that split the node and each rule out its fractional solution, the likelier first.
pub fn choose(
    problem: &Problem,
    has_whole_lanes: bool,
    node: &Restrictions,
    relaxed: &Relaxed,
) -> Option<(Decision, Decision)> {
    let doubt = |amount: f64| (amount - amount.round()).abs();
    let ordered = |amount: f64, up, down| {
        if amount.fract() >= 0.5 {
            (up, down)
        } else {
            (down, up)
        }
    };
    let (mut jobs, mut places, mut seated) = (BTreeMap::new(), BTreeMap::new(), BTreeMap::new());
    for share in &relaxed.shares {
        let seat = node.seat_of(&share.lane);
        for &pick in &share.lane.picks {
            *jobs
                .entry(problem.groups[share.lane.group].candidates[pick as usize].job as usize)
                .or_insert(0.0) += share.amount;
            *places.entry((share.lane.group as u32, pick)).or_insert(0.0) += share.amount;
            if let Some(seat) = seat {
                *seated.entry((seat, pick)).or_insert(0.0) += share.amount;
            }
        }
    }
    fn most<K>(
        amounts: impl IntoIterator<Item = (K, f64)>,
        weight: impl Fn(&K, f64) -> f64,
    ) -> Option<(K, f64)> {
        let fractional = amounts
            .into_iter()
            .filter(|(_, amount)| (amount - amount.round()).abs() > WHOLE);
        fractional.max_by(|a, b| weight(&a.0, a.1).total_cmp(&weight(&b.0, b.1)))
    }
    let length = |job: usize| (problem.jobs[job].end - problem.jobs[job].start) as f64;
    let costly = problem
        .groups
        .iter()
        .enumerate()
        .filter(|(_, group)| group.rules.cost > 0);
    let counts = costly.map(|(group, _)| {
        (
            group,
            machines_in_use(problem, has_whole_lanes, group, relaxed)
                .max(node.pools[group].least as f64),
        )
    });
    if let Some((group, amount)) = most(counts, |&group, amount| {
        doubt(amount) * problem.groups[group].rules.cost as f64
    }) {
        let count = amount as usize;
        return Some(ordered(
            amount,
            Decision::AtLeast {
                group,
                count: count + 1,
            },
            Decision::AtMost { group, count },
        ));
    }

    let optional = jobs.into_iter().filter(|&(job, _)| !node.required[job]);
    if let Some((job, amount)) = most(optional, |&job, amount| doubt(amount) * length(job)) {
        return Some(ordered(amount, Decision::Require(job), Decision::Skip(job)));
    }
    let job_at =
        |group: usize, pick: u32| problem.groups[group].candidates[pick as usize].job as usize;
    if let Some(((seat, pick), amount)) = most(
        seated
            .into_iter()
            .filter(|((seat, pick), _)| !node.seats[*seat].forced.contains(pick)),
        |&(seat, pick), amount| doubt(amount) * length(job_at(node.seats[seat].group, pick)),
    ) {
        return Some(ordered(
            amount,
            Decision::Join { seat, pick },
            Decision::Apart { seat, pick },
        ));
    }
    let has_choice = |&((group, pick), _): &((u32, u32), f64)| {
        let elsewhere = problem.places[job_at(group as usize, pick)]
            .iter()
            .any(|other| {
                other.group != group
                    && node.pools[other.group as usize].allowed[other.pick as usize]
            });
        elsewhere
            && node.pools[group as usize].allowed[pick as usize]
            && node.pools[group as usize].seats == 0
    };
    if let Some(((group, pick), amount)) = most(
        places.into_iter().filter(has_choice),
        |&(group, pick), amount| doubt(amount) * length(job_at(group as usize, pick)),
    ) {
        return Some(ordered(
            amount,
            Decision::Assign(Place { group, pick }),
            Decision::Ban(Place { group, pick }),
        ));
    }
    let pooled = relaxed
        .shares
        .iter()
        .filter(|share| node.seat_of(&share.lane).is_none())
        .map(|share| (&share.lane, share.amount));
    let (lane, _) = most(pooled, |_, amount| amount)?;
    let pick = *lane
        .picks
        .iter()
        .max_by_key(|&&pick| problem.groups[lane.group].candidates[pick as usize].length())?;
    let place = Place {
        group: lane.group as u32,
        pick,
    };
    has_whole_lanes.then_some((Decision::Seat(place), Decision::Ban(place)))
}

/// Splits a node on the most valuable job that is not fully decided, without asking its relaxation. With `None`, the
/// node holds at most the plan of [`Restrictions::decided_lanes`].
pub fn any_undecided(
    problem: &Problem,
    has_whole_lanes: bool,
    node: &Restrictions,
) -> Option<(Decision, Decision)> {
    let mut jobs: Vec<usize> = (0..problem.jobs.len()).collect();
    jobs.sort_by_cached_key(|&job| std::cmp::Reverse(problem.worth_range(job).1));
    jobs.into_iter().find_map(|job| {
        let places = &problem.places[job];
        let mut pooled = places
            .iter()
            .copied()
            .filter(|at| node.pools[at.group as usize].allowed[at.pick as usize]);
        let open_seat = node.seats.iter().enumerate().find_map(|(at, seat)| {
            let pick = problem.pick(seat.group, job)?;
            (seat.allows(pick) && !seat.forced.contains(&pick)).then_some((at, pick))
        });
        match (open_seat, pooled.next()) {
            (None, None) => None,
            _ if !node.required[job] => Some((Decision::Require(job), Decision::Skip(job))),
            (Some((seat, pick)), _) => Some((
                Decision::Join { seat, pick },
                Decision::Apart { seat, pick },
            )),
            (None, Some(place)) if has_whole_lanes => {
                Some((Decision::Seat(place), Decision::Ban(place)))
            }
            (None, Some(place)) => pooled
                .next()
                .map(|_| (Decision::Assign(place), Decision::Ban(place))),
        }
    })
}

/// How many of a group's machines the shares need.
fn machines_in_use(
    problem: &Problem,
    has_whole_lanes: bool,
    group: usize,
    relaxed: &Relaxed,
) -> f64 {
    let shares = relaxed
        .shares
        .iter()
        .filter(|share| share.lane.group == group);
    if has_whole_lanes {
        return shares.map(|share| share.amount).sum();
    }
    let group = &problem.groups[group];
    let changes = |share: &Share| {
        let candidate = &group.candidates[share.lane.picks[0] as usize];
        [
            (candidate.start, share.amount),
            (candidate.end + group.rules.buffer, -share.amount),
        ]
    };
    let mut changes: Vec<(i64, f64)> = shares.flat_map(changes).collect();
    changes.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    changes
        .iter()
        .scan(0.0, |busy, (_, change)| {
            *busy += change;
            Some(*busy)
        })
        .fold(0.0, f64::max)
}
