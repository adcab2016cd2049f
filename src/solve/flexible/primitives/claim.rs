//! A *claim*: a stay takes a unit of a resource, of which there are only so many.
//!
//! Each need of a job is one. So is a stay on a machine that blocks another, or on that other: the two are a resource with a
//! count of 1. In the programs a pool of machines is held in just the same way, so its rows are made here too.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use typed_index_collections::TiVec;

use super::charge::Capacity;
use crate::engine::index::{JobIndex, PoolIndex, Position, index};
use crate::flexible::instance::{Instance, Slot};
use crate::flexible::programs::starts::Form;
use crate::flexible::programs::{Candidate, Model};
use crate::flexible::timetable::{Room, Timetable};
use crate::numeric::highs::INFINITY;
use model::{FixedScenario, Id, JobId, MachineId, ResourceId};

index!(
    /// A resource, or a machine with one that it blocks.
    ResourceIndex
);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Claim {
    pub resource: ResourceIndex,
}

/// All that can be claimed in a scenario.
pub struct Resources {
    pub counts: TiVec<ResourceIndex, usize>,
    /// For each machine, its pairs with one that it blocks or is blocked by, each with the one that blocks.
    pairs: Vec<Vec<(ResourceIndex, MachineId)>>,
}

/// What holds only so many jobs at once.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holder {
    Pool(PoolIndex),
    Machine(PoolIndex, MachineId),
    Resource(ResourceIndex),
}

/// A candidate's usage on a holder: it begins between `first` and `last`, and lasts for `length`.
#[derive(Clone, Copy)]
pub struct Usage {
    pub column: usize,
    pub job: JobIndex,
    pub first: i64,
    pub last: i64,
    pub length: i64,
}

impl Claim {
    /// From when to when it lasts, for a stay that begins at `start`. The timetable counts on that being the stay's own time.
    pub fn period(self, slot: &Slot, start: i64) -> (i64, i64) {
        (start, start + slot.length)
    }

    /// Jobs are linked if their claims on one resource can meet.
    pub fn link(self, slot: &Slot) -> (i64, i64) {
        (
            self.period(slot, slot.first).0,
            self.period(slot, slot.last).1,
        )
    }
}

impl Slot {
    /// Its claims beyond the usual few. In the programs, each takes about as much memory as a slot with those few.
    pub fn crowding(&self) -> usize {
        self.claims.len().saturating_sub(4)
    }
}

impl Resources {
    pub fn new(scenario: &FixedScenario) -> Self {
        let mut counts = TiVec::from_iter(scenario.resources.values().map(|own| own.count));
        let mut pairs = vec![Vec::new(); scenario.machines.len()];
        for (id, machine) in scenario.machines.iter() {
            for other in &machine.blocks {
                let pair = counts.push_and_get_key(1);
                pairs[id.index()].push((pair, id));
                pairs[other.index()].push((pair, id));
            }
        }
        Self { counts, pairs }
    }

    /// Those of a stay of `job` on the machine `at`.
    pub fn claims(
        &self,
        scenario: &FixedScenario,
        job: JobId,
        needs: &[ResourceId],
        at: MachineId,
    ) -> SmallVec<[Claim; 4]> {
        let class = &scenario.jobs[job].class;
        let pairs = self.pairs[at.index()]
            .iter()
            .filter(|&&(_, blocker)| match blocker == at {
                true => scenario.machines[blocker].blocks_with(class),
                false => scenario.machines[blocker].keeps_off(class),
            });
        let needs = needs.iter().map(|need| ResourceIndex::from(need.index()));
        let resources = needs.chain(pairs.map(|&(pair, _)| pair));
        resources.map(|resource| Claim { resource }).collect()
    }
}

/// A timetable's lanes for each resource, which follow those of the machines, and the lanes in all. One that cannot run out
/// has none.
pub fn units(instance: &Instance) -> (TiVec<ResourceIndex, Range<usize>>, usize) {
    let mut users: FxHashMap<ResourceIndex, (JobIndex, usize)> = FxHashMap::default();
    for (index, job) in instance.jobs.iter_enumerated() {
        for claim in job.slots.iter().flat_map(|slot| &slot.claims) {
            let (last, count) = users.entry(claim.resource).or_insert((index, 1));
            *count += usize::from(std::mem::replace(last, index) != index);
        }
    }
    let (mut units, mut lanes) = (TiVec::new(), instance.shop.machine_count);
    for (resource, &count) in instance.shop.counts.iter_enumerated() {
        let can_run_out = users.get(&resource).is_some_and(|&(_, jobs)| jobs > count);
        let end = lanes + if can_run_out { count } else { 0 };
        units.push(std::mem::replace(&mut lanes, end)..end);
    }
    (units, lanes)
}

impl Timetable<'_> {
    #[inline]
    fn claimed_units(&self, slot: &Slot) -> impl Iterator<Item = Range<usize>> {
        let claims = slot.claims.iter();
        claims.map(|claim| self.units[claim.resource].clone())
    }

    /// From the first to the last start at which each resource of a single unit has room.
    #[inline]
    pub fn room_on_resources(
        &self,
        job: JobIndex,
        slot: &Slot,
        allowed: (i64, i64),
    ) -> Option<Room> {
        let mut room = Room::within(allowed);
        for units in self.claimed_units(slot).filter(|units| units.len() == 1) {
            let mut hull = None;
            self.each_place((job, slot.length), units.start, 0, room, |_, left| {
                hull = Some((
                    hull.map_or(left.earliest, |(earliest, _)| earliest),
                    left.latest,
                ));
            });
            room = Room::within(hull?);
        }
        Some(room)
    }

    /// Adds to `places` the one that leaves the most play for each claim, and returns the room that is then left.
    #[inline]
    pub fn place_claims(
        &self,
        job: JobIndex,
        slot: &Slot,
        mut room: Room,
        places: &mut SmallVec<[(usize, usize); 3]>,
    ) -> Option<Room> {
        let width = |room: Room| room.latest - room.earliest;
        for units in self.claimed_units(slot).filter(|units| !units.is_empty()) {
            let mut best: Option<((usize, usize), Room)> = None;
            for lane in units {
                self.each_place((job, slot.length), lane, 0, room, |position, left| {
                    if best.is_none_or(|(_, other)| width(left) > width(other)) {
                        best = Some(((lane, position), left));
                    }
                });
                if best.is_some_and(|(_, left)| width(left) == width(room)) {
                    break;
                }
            }
            places.push(best?.0);
            room = best?.1;
        }
        Some(room)
    }
}

impl Holder {
    pub fn count(self, instance: &Instance) -> usize {
        match self {
            Self::Pool(pool) => instance.shop.pools[pool].machines.len(),
            Self::Machine(..) => 1,
            Self::Resource(resource) => instance.shop.counts[resource],
        }
    }

    pub fn pool(self) -> Option<PoolIndex> {
        match self {
            Self::Pool(pool) | Self::Machine(pool, _) => Some(pool),
            Self::Resource(_) => None,
        }
    }
}

/// The usages on each holder, in order of job.
pub fn all_usages(instance: &Instance, candidates: &[Candidate]) -> BTreeMap<Holder, Vec<Usage>> {
    let mut all = BTreeMap::<Holder, Vec<Usage>>::new();
    for (column, candidate) in candidates.iter().enumerate() {
        let (job, slot) = candidate.parts(instance);
        let (first, end) = job.occupies(&instance.shop.pools[slot.pool], slot, candidate.first);
        let usage = Usage {
            column,
            job: candidate.job,
            first,
            last: candidate.last - job.before,
            length: end - first,
        };
        all.entry(candidate.holder(instance))
            .or_default()
            .push(usage);
        for claim in &slot.claims {
            let (first, end) = claim.period(slot, candidate.first);
            let usage = Usage {
                first,
                last: first + candidate.last - candidate.first,
                length: end - first,
                ..usage
            };
            all.entry(Holder::Resource(claim.resource))
                .or_default()
                .push(usage);
        }
    }
    all
}

/// The usages on each holder that can run out or costs something, in order of first start.
pub fn usages(instance: &Instance, candidates: &[Candidate]) -> BTreeMap<Holder, Vec<Usage>> {
    let mut all = all_usages(instance, candidates);
    all.retain(|&holder, usages| {
        let jobs = usages.chunk_by(|a, b| a.job == b.job).count();
        usages.sort_by_key(|usage| usage.first);
        jobs > holder.count(instance) || holder.cost(instance) > 0
    });
    all
}

/// The moments at which a usage begins, and after which one ends before another begins. A capacity that holds at these
/// holds always.
pub struct Peaks(pub Vec<i64>);

impl Peaks {
    /// Each of `usages` has a single start, and they are in that order.
    pub fn of(usages: &[Usage]) -> Self {
        let (mut peaks, mut ends) = (
            Vec::new(),
            Vec::from_iter(usages.iter().map(|usage| usage.first + usage.length)),
        );
        ends.sort_unstable();
        for (at, usage) in usages.iter().enumerate() {
            let next_end = ends[ends.partition_point(|&end| end <= usage.first)];
            if usages.get(at + 1).is_none_or(|next| next_end <= next.first) {
                peaks.push(usage.first);
            }
        }
        Self(peaks)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn covered_by(&self, usage: &Usage) -> std::ops::Range<usize> {
        self.0.partition_point(|&peak| peak < usage.first)
            ..self
                .0
                .partition_point(|&peak| peak < usage.first + usage.length)
    }
}

/// `rebates` give capacity back, and make no peak of their own.
pub fn add_capacity_rows(
    model: &mut Model,
    capacity: Capacity,
    (usages, rebates): (&[Usage], &[Usage]),
    form: Form,
) {
    let signed = || {
        usages
            .iter()
            .map(|usage| (usage, 1.0))
            .chain(rebates.iter().map(|usage| (usage, -1.0)))
    };
    let peaks = Peaks::of(usages);
    let covered = |usage| peaks.covered_by(usage);
    let (mut rows, (most, in_use)) = (vec![Vec::new(); peaks.count() + 1], capacity.sides(1.0));
    let most_peaks = if form == Form::Plain { 60 } else { 3 };
    if usages
        .iter()
        .map(|usage| covered(usage).len())
        .sum::<usize>()
        <= most_peaks * usages.len()
    {
        for (usage, sign) in signed() {
            for peak in covered(usage) {
                rows[peak].push((usage.column, sign));
            }
        }
        for row in rows.into_iter().take(peaks.count()) {
            model.row((-INFINITY, most), row.into_iter().chain(in_use));
        }
        return;
    }
    for (usage, sign) in signed() {
        rows[covered(usage).start].push((usage.column, sign));
        rows[covered(usage).end].push((usage.column, -sign));
    }
    rows[0].extend(in_use);
    for peak in 0..peaks.count() {
        let idle = model.continuous(capacity.most);
        rows[peak].push((idle, 1.0));
        rows[peak + 1].push((idle, -1.0));
        let side = if peak == 0 { most } else { 0.0 };
        model.row((side, side), std::mem::take(&mut rows[peak]));
    }
}
