//! Cuts the jobs into parts that nothing links: no overlap in time on a pool or a resource, no limit, no cost,
//! no journey, no stretch of work, and no second goal.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::instance::{Aim, GroupIndex, Instance, Job, LimitIndex, PoolIndex, ResourceIndex, Shop};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Link {
    Pool(PoolIndex),
    Resource(ResourceIndex),
    Limit(LimitIndex),
    Group(PoolIndex, GroupIndex),
}

pub fn split(shop: &Arc<Shop>, jobs: Vec<Job>) -> Vec<Instance> {
    const ALWAYS: (i64, i64) = (i64::MIN, i64::MAX);
    if shop.aims.contains(&Aim::Even) && !jobs.is_empty() {
        return vec![Instance {
            shop: Arc::clone(shop),
            jobs: jobs.into(),
            has_costs: true,
        }];
    }
    // Stays that are further apart than this do not mind which follows which.
    let longest_journey = shop.journeys.as_ref().map_or(Some(0), |journeys| {
        journeys.take_only_time().then_some(journeys.longest)
    });
    let mut uses = Vec::new();
    for (at, job) in jobs.iter().enumerate() {
        for slot in &job.slots {
            let pool = &shop.pools[slot.pool];
            let reach = (
                job.occupies(pool, slot, slot.first).0,
                job.occupies(pool, slot, slot.last).1.saturating_add(
                    shop.margin
                        .map_or(0, |margin| margin.length)
                        .max(pool.breaks.map_or(0, |breaks| breaks.min_break))
                        + longest_journey.unwrap_or(0),
                ),
            );
            uses.push((
                Link::Pool(slot.pool),
                if pool.cost > 0 || longest_journey.is_none() {
                    ALWAYS
                } else {
                    reach
                },
                at,
            ));
            uses.extend(slot.needs.iter().map(|&need| {
                (
                    Link::Resource(need),
                    (slot.first, slot.last + slot.length),
                    at,
                )
            }));
            uses.extend(
                slot.group
                    .map(|group| (Link::Group(slot.pool, group), ALWAYS, at)),
            );
            uses.extend(
                slot.limits
                    .iter()
                    .map(|&limit| (Link::Limit(limit), ALWAYS, at)),
            );
        }
    }
    uses.sort_unstable();

    let mut parents = Vec::from_iter(
        jobs.iter()
            .enumerate()
            .map(|(at, job)| at - usize::from(job.leg)),
    );
    for alike in uses.chunk_by(|a, b| a.0 == b.0) {
        let (mut previous, mut until) = (0, i64::MIN);
        for &(_, (start, end), job) in alike {
            if start < until {
                let (a, b) = (root(&mut parents, previous), root(&mut parents, job));
                parents[a.max(b)] = a.min(b);
            }
            previous = job;
            until = until.max(end);
        }
    }

    let (mut parts, mut positions) = (Vec::new(), FxHashMap::default());
    for (at, job) in jobs.into_iter().enumerate() {
        let position = *positions
            .entry(root(&mut parents, at))
            .or_insert(parts.len());
        if position == parts.len() {
            parts.push(Instance {
                shop: Arc::clone(shop),
                jobs: Default::default(),
                has_costs: true,
            });
        }
        parts[position].jobs.push(job);
    }
    parts
}

fn root(parents: &mut [usize], mut job: usize) -> usize {
    while parents[job] != job {
        parents[job] = parents[parents[job]];
        job = parents[job];
    }
    job
}
