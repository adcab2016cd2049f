//! Lower bounds on the weight of late jobs: those of Abdul-Razaq (1987), sections 4.3 and 4.4, and a preemptive one.
//!
//! The thesis's bounds relax the releases until Moore's or Kise's algorithm gives the least number of late jobs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::Bound;
use crate::sequence::instance::{Item, integer_bound};

/// At least `late` of the first `count` jobs, among those released from `from` on, are late.
struct Demand {
    from: i64,
    count: usize,
    late: usize,
}

/// `jobs` must be in order of due date.
pub fn bound(kind: Bound, jobs: &[Item]) -> i64 {
    let mut releases: Vec<i64> = jobs.iter().map(|job| job.release).collect();
    releases.sort_unstable();
    releases.dedup();
    releases.truncate(if kind == Bound::Moore {
        1
    } else {
        releases.len()
    });
    let members = |from: i64| (0..jobs.len()).filter(move |&job| jobs[job].release >= from);
    let weights = |jobs_in: &mut dyn Iterator<Item = usize>| {
        jobs_in.map(|job| jobs[job].weight).collect::<Vec<_>>()
    };
    match kind {
        Bound::Kise => lightest(weights(&mut (0..jobs.len())), kise(jobs)).0,
        Bound::LpDual => {
            let mut demands: Vec<Demand> = releases
                .into_iter()
                .flat_map(|from| moore(jobs, from))
                .collect();
            demands.sort_by_key(|demand| Reverse(demand.late));
            // Each demand in turn takes what it can of the weight that those before it have left unclaimed.
            let mut unclaimed = weights(&mut (0..jobs.len()));
            let claim = |demand: Demand| {
                let (gain, level) = lightest(
                    members(demand.from)
                        .take(demand.count)
                        .map(|job| unclaimed[job])
                        .collect(),
                    demand.late,
                );
                for job in members(demand.from).take(demand.count) {
                    unclaimed[job] = (unclaimed[job] - level).max(0);
                }
                gain
            };
            demands.into_iter().map(claim).sum()
        }
        _ => releases
            .into_iter()
            .map(|from| lightest(weights(&mut members(from)), moore(jobs, from).len()).0)
            .max()
            .unwrap_or(0),
    }
}

/// The sum and the largest of the `count` least of `weights`.
fn lightest(mut weights: Vec<i64>, count: usize) -> (i64, i64) {
    weights.sort_unstable();
    (
        weights[..count].iter().sum(),
        weights[..count].last().copied().unwrap_or(0),
    )
}

/// Moore's algorithm on the jobs released from `from` on, as if all were released then: one demand for each late job.
fn moore(jobs: &[Item], from: i64) -> Vec<Demand> {
    let (mut now, mut lengths, mut demands) = (from, BinaryHeap::new(), Vec::new());
    for (at, job) in jobs.iter().filter(|job| job.release >= from).enumerate() {
        lengths.push(job.length);
        now += job.length;
        if now > job.due {
            now -= lengths.pop().unwrap_or(0);
            demands.push(Demand {
                from,
                count: at + 1,
                late: demands.len() + 1,
            });
        }
    }
    demands
}

/// The least number of late jobs once each release is lowered to the least among the jobs due no earlier.
fn kise(jobs: &[Item]) -> usize {
    let mut relaxed = jobs.to_vec();
    for at in (1..jobs.len()).rev() {
        relaxed[at - 1].release = relaxed[at - 1].release.min(relaxed[at].release);
    }
    // The earliest end for each number of jobs on time.
    let mut ends = vec![0];
    for job in relaxed {
        ends.push(i64::MAX);
        for count in (1..ends.len()).rev() {
            let end = ends[count - 1].max(job.release).saturating_add(job.length);
            ends[count] = if end <= job.due {
                ends[count].min(end)
            } else {
                ends[count]
            };
        }
    }
    ends.iter().filter(|&&end| end == i64::MAX).count()
}

/// The least late weight if a job may be interrupted, and counts for the share of it that is done in time.
///
/// The work that can be done on time is a polymatroid, so taking jobs by weight for their length is optimal. With very
/// many jobs, neighbours in that order are all given the best ratio among them, which keeps the bound valid and the
/// cost near linear.
pub fn preemptive(items: &[Item]) -> i64 {
    let density = |job: usize| items[job].weight as f64 / items[job].length as f64;
    let mut jobs = super::hopeful(items);
    jobs.sort_by(|&a, &b| density(b).total_cmp(&density(a)));
    let mut by_release: Vec<(usize, &Item)> =
        jobs.iter().map(|&job| &items[job]).enumerate().collect();
    by_release.sort_by_key(|(_, item)| item.release);
    let batch = (jobs.len() * jobs.len() / 1_000_000).max(1);
    let (mut saved, mut done) = (0.0, 0);
    for first in (0..jobs.len()).step_by(batch) {
        let work = most_work(
            by_release
                .iter()
                .filter(|(rank, _)| *rank < first + batch)
                .map(|(_, item)| *item),
        );
        saved += density(jobs[first]) * (work - done) as f64;
        done = work;
    }
    let total =
        |jobs: &mut dyn Iterator<Item = usize>| jobs.map(|job| items[job].weight).sum::<i64>();
    let hopeful = total(&mut jobs.iter().copied());
    total(&mut (0..items.len())) - hopeful + integer_bound(hopeful as f64 - saved, hopeful as f64)
}

/// Always works on the job that is due first, and gives a job up at its due date. `jobs` come in order of release.
fn most_work<'a>(jobs: impl Iterator<Item = &'a Item>) -> i64 {
    let (mut waiting, mut now, mut work) = (BinaryHeap::<Reverse<(i64, i64)>>::new(), 0, 0);
    for job in jobs.map(Some).chain([None]) {
        let until = job.map_or(i64::MAX, |job| job.release);
        while let Some(Reverse((due, left))) = (now < until).then(|| waiting.pop()).flatten() {
            let run = left.min(due.min(until) - now).max(0);
            now += run;
            work += run;
            waiting.extend((run < left && now < due).then_some(Reverse((due, left - run))));
        }
        now = until;
        waiting.extend(job.map(|job| Reverse((job.due, job.length))));
    }
    work
}
