//! From the ways that a program has chosen to machines.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Way;
use crate::model::{Id, MachineId};
use crate::solve::flexible::instance::{Instance, Placement, Slot};

/// The ways whose `values` are over a half, in order of start, each on a machine of its pool that is free. That is the one
/// which it had `earlier` if it can be, and otherwise the one that another is the last to come home to.
pub fn placements(
    instance: &Instance,
    ways: &[Way],
    values: &[f64],
    earlier: &[Placement],
) -> Vec<Placement> {
    let chosen = Vec::from_iter(
        ways.iter()
            .zip(values)
            .filter(|(_, value)| **value > 0.5)
            .map(|(way, _)| *way),
    );
    let jobs = chosen.chunk_by(|a, b| instance.head(a.job) == instance.head(b.job));
    let mut chosen =
        Vec::from_iter(jobs.flat_map(|legs| joined(instance, legs).unwrap_or_default()));
    chosen.sort_by_key(|way| way.first - instance.jobs[way.job].before);

    let homes: FxHashMap<_, _> = earlier
        .iter()
        .map(|placement| {
            (
                (placement.job, instance.slot(placement).pool),
                placement.machine,
            )
        })
        .collect();
    let home = |way: &Way| homes.get(&(way.job, way.parts(instance).1.pool)).copied();
    let mut expected = vec![VecDeque::new(); instance.shop.machine_count];
    for way in &chosen {
        if let Some(home) = home(way) {
            expected[home.index()].push_back(way.first);
        }
    }
    let (mut free_from, mut placements) = (vec![i64::MIN; instance.shop.machine_count], Vec::new());
    for way in chosen {
        let (job, slot) = way.parts(instance);
        let pool = &instance.shop.pools[slot.pool];
        let (start, end) = job.occupies(pool, slot, way.first);
        let home = home(&way).inspect(|home| _ = expected[home.index()].pop_front());
        let is_free = |machine: &MachineId| free_from[machine.index()] <= start;
        let next_comer = |machine: &MachineId| {
            expected[machine.index()]
                .front()
                .copied()
                .unwrap_or(i64::MAX)
        };
        let other = || {
            pool.machines
                .iter()
                .rev()
                .copied()
                .filter(is_free)
                .max_by_key(next_comer)
        };
        if let Some(machine) = home.filter(is_free).or_else(other) {
            free_from[machine.index()] = end;
            placements.push(Placement {
                job: way.job,
                slot: way.slot,
                machine,
                start: way.first,
            });
        }
    }
    placements
}

/// The legs of one job, with those that follow each other in a pool made one. `None` if no slot is left for that, as
/// when the job would only lose value.
fn joined(instance: &Instance, legs: &[Way]) -> Option<Vec<Way>> {
    let slot = |way: &Way| way.parts(instance).1;
    let join = |run: &[Way]| {
        let (first, last) = (&run[0], &run[run.len() - 1]);
        if run.len() == 1 {
            return Some(*first);
        }
        let period = (first.first, last.first + slot(last).length);
        let has_joints = |own: &Slot| (own.from, own.to) == (slot(first).from, slot(last).to);
        let (job, slot) = instance.slot_with(first.job, slot(first).pool, period, has_joints)?;
        Some(Way {
            job,
            slot,
            ..*first
        })
    };
    legs.chunk_by(|a, b| slot(a).pool == slot(b).pool)
        .map(join)
        .collect()
}
