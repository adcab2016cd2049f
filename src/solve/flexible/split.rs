//! Cuts the jobs into parts that nothing links: no overlap in time on a pool or a resource, no limit, no list, no cost,
//! no journey, no stretch of work, and no second goal.

use std::sync::Arc;

use super::instance::{
    Aim, GroupIndex, Instance, Job, LimitIndex, ListIndex, PoolIndex, ResourceIndex, Shop,
};
use crate::engine::links::{ALWAYS, Links};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Link {
    Pool(PoolIndex),
    Resource(ResourceIndex),
    Limit(LimitIndex),
    List(ListIndex),
    Group(PoolIndex, GroupIndex),
}

pub fn split(shop: &Arc<Shop>, jobs: Vec<Job>) -> Vec<Instance> {
    if shop.aims.contains(&Aim::Even) && !jobs.is_empty() {
        return vec![Instance::new(shop, jobs)];
    }
    // Stays that are further apart than this do not mind which follows which.
    let longest_journey = shop.journeys.as_ref().map_or(Some(0), |journeys| {
        journeys.take_only_time().then_some(journeys.longest)
    });
    let (mut links, mut uses) = (Links::new(jobs.len()), Vec::new());
    for (at, job) in jobs.iter().enumerate() {
        links.join(at, at - usize::from(job.leg));
        let mut link = |link, period| uses.push((link, period, at));
        for slot in &job.slots {
            let pool = &shop.pools[slot.pool];
            let margin = shop.margin.map_or(0, |margin| margin.length);
            let rest = margin.max(pool.breaks.map_or(0, |breaks| breaks.min_break));
            let reach = longest_journey.filter(|_| pool.cost == 0).map(|journey| {
                let [first, last] =
                    [slot.first, slot.last].map(|start| job.occupies(pool, slot, start));
                (first.0, last.1.saturating_add(rest + journey))
            });
            link(Link::Pool(slot.pool), reach.unwrap_or(ALWAYS));
            for claim in &slot.claims {
                link(Link::Resource(claim.resource), claim.link(slot));
            }
            for &limit in &slot.limits {
                link(Link::Limit(limit), ALWAYS);
            }
            if let Some(list) = slot.list {
                link(Link::List(list), ALWAYS);
            }
            if let Some(group) = slot.group {
                link(Link::Group(slot.pool, group), ALWAYS);
            }
        }
    }
    links.join_sharing(uses);
    let parts = links.parts(jobs.into_iter().enumerate()).into_iter();
    parts.map(|jobs| Instance::new(shop, jobs)).collect()
}
