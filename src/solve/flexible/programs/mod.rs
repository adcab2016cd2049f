//! The two programs, and what they share: a variable for each *way* to place a job, and the rows of jobs and limits.

mod breaks;
mod chains;
pub mod cuts;
mod lane_aims;
mod lanes;
pub mod links;
mod matrix;
pub mod sessions;
pub mod starts;

use std::collections::BTreeMap;

pub use self::lanes::{placements, rearranged};
pub use self::matrix::{Model, Prices};
use super::instance::{
    Aim, Instance, Job, JobIndex, Joint, LimitIndex, PoolIndex, ResourceIndex, Score, Slot,
};
use crate::lp::INFINITY;
use model::MachineId;

/// Some starts of a job in one of its slots: all of them, or just one.
#[derive(Clone, Copy)]
pub struct Way {
    pub job: JobIndex,
    pub slot: usize,
    pub first: i64,
    pub last: i64,
    /// Only where the machines of a pool have to be told apart.
    pub machine: Option<MachineId>,
}

/// What holds only so many jobs at once.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holder {
    Pool(PoolIndex),
    Machine(PoolIndex, MachineId),
    Resource(ResourceIndex),
}

/// How many jobs a holder has room for.
#[derive(Clone, Copy)]
struct Capacity {
    most: f64,
    /// For machines that cost something, the column with the number in use.
    in_use: Option<usize>,
}

/// A way's claim on a holder: it begins between `first` and `last`, and lasts for `length`.
#[derive(Clone, Copy)]
pub struct Claim {
    pub column: usize,
    job: JobIndex,
    first: i64,
    last: i64,
    length: i64,
}

/// A program in the making. The first columns are the ways, in order of job.
struct Builder<'a> {
    instance: &'a Instance,
    ways: &'a [Way],
    model: Model,
    in_use: BTreeMap<Holder, usize>,
    /// What the columns after the ways and the machines gain by each aim.
    lane_gains: Vec<(Aim, usize, f64)>,
    /// For each holder, the columns that stand for a machine which is taken again before it has rested.
    handovers: BTreeMap<Holder, Vec<Claim>>,
}

impl Way {
    fn holder(&self, instance: &Instance) -> Holder {
        let pool = self.parts(instance).1.pool;
        self.machine
            .map_or(Holder::Pool(pool), |machine| Holder::Machine(pool, machine))
    }

    pub fn parts<'a>(&self, instance: &'a Instance) -> (&'a Job, &'a Slot) {
        let job = &instance.jobs[self.job];
        (job, &job.slots[self.slot])
    }
}

impl<'a> Builder<'a> {
    /// With a plan, the earlier aims may not fall below `floors`.
    fn new(instance: &'a Instance, ways: &'a [Way], floors: Option<Score>) -> Self {
        let mut builder = Self {
            instance,
            ways,
            model: Model::default(),
            in_use: BTreeMap::new(),
            lane_gains: Vec::new(),
            handovers: BTreeMap::new(),
        };
        for _ in ways {
            builder.model.integer(1.0);
        }
        for way in ways {
            let holder = way.holder(instance);
            if holder.cost(instance) > 0 {
                builder
                    .in_use
                    .entry(holder)
                    .or_insert_with(|| builder.model.integer(holder.count(instance) as f64));
            }
        }
        builder.add_lane_aims();
        builder.add_links();
        builder.model.maximise(builder.gains(instance.shop.aim()));
        for (&aim, floors) in instance
            .shop
            .earlier_aims()
            .iter()
            .filter_map(|aim| Some(aim).zip(floors))
        {
            builder
                .model
                .row((floors[aim] as f64, INFINITY), builder.gains(aim));
        }
        builder.add_job_rows();
        builder.add_tow_rows();
        builder.add_limit_rows();
        builder
    }

    fn gains(&self, aim: Aim) -> Vec<(usize, f64)> {
        let gain = |(column, way): (usize, &Way)| {
            let (job, slot) = way.parts(self.instance);
            (column, job.gain(aim, slot, (way.first, way.last)) as f64)
        };
        let costs = self
            .in_use
            .iter()
            .filter(|_| aim == Aim::Worth)
            .map(|(holder, &column)| (column, -holder.cost(self.instance) as f64));
        let of_lanes = self
            .lane_gains
            .iter()
            .filter(|own| own.0 == aim)
            .map(|&(_, column, gain)| (column, gain));
        self.ways
            .iter()
            .enumerate()
            .map(gain)
            .chain(costs)
            .chain(of_lanes)
            .filter(|&(_, gain)| gain != 0.0)
            .collect()
    }

    fn add_job_rows(&mut self) {
        let mut first = 0;
        for (index, job) in self.instance.jobs.iter_enumerated() {
            let end = first + self.ways[first..].partition_point(|way| way.job == index);
            self.model.choice(job.required, first..end);
            first = end;
        }
    }

    /// A job is towed away from each joint as often as it is towed to it. Where two legs on one machine could not be
    /// made one, they are not both there.
    fn add_tow_rows(&mut self) {
        let (mut balances, mut meetings) =
            (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        for (column, way) in self.ways.iter().enumerate() {
            let (head, slot) = (self.instance.head(way.job), way.parts(self.instance).1);
            for (joint, sign) in [(slot.from, -1.0), (slot.to, 1.0)]
                .into_iter()
                .filter(|(joint, _)| Joint::CUTS.contains(joint))
            {
                balances
                    .entry((head, joint))
                    .or_default()
                    .push((column, sign));
                if !self.instance.shop.pools[slot.pool].can_join {
                    meetings
                        .entry((head, joint, slot.pool))
                        .or_default()
                        .push((column, 1.0));
                }
            }
        }
        for entries in balances.into_values() {
            self.model.row((0.0, 0.0), entries);
        }
        for entries in meetings.into_values() {
            self.model.row((-INFINITY, 1.0), entries);
        }
    }

    fn under_limits(&self) -> BTreeMap<LimitIndex, Vec<usize>> {
        let mut columns: BTreeMap<LimitIndex, Vec<usize>> = BTreeMap::new();
        for (column, way) in self.ways.iter().enumerate() {
            for &limit in &way.parts(self.instance).1.limits {
                columns.entry(limit).or_default().push(column);
            }
        }
        columns
    }

    fn add_limit_rows(&mut self) {
        for (limit, columns) in self.under_limits() {
            let length = |&column: &usize| {
                (
                    column,
                    self.ways[column].parts(self.instance).1.length as f64,
                )
            };
            self.model.row(
                (-INFINITY, self.instance.shop.limits[limit].most as f64),
                columns.iter().map(length),
            );
        }
    }

    fn capacity(&self, holder: Holder) -> Capacity {
        let in_use = self.in_use.get(&holder).copied();
        Capacity {
            most: holder.count(self.instance) as f64,
            in_use,
        }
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

    fn pool(self) -> Option<PoolIndex> {
        match self {
            Self::Pool(pool) | Self::Machine(pool, _) => Some(pool),
            Self::Resource(_) => None,
        }
    }

    fn cost(self, instance: &Instance) -> i64 {
        self.pool().map_or(0, |pool| instance.cost(pool))
    }
}

/// The claims on each holder, in order of job.
fn all_claims(instance: &Instance, ways: &[Way]) -> BTreeMap<Holder, Vec<Claim>> {
    let mut all = BTreeMap::<Holder, Vec<Claim>>::new();
    for (column, way) in ways.iter().enumerate() {
        let (job, slot) = way.parts(instance);
        let (first, end) = job.occupies(&instance.shop.pools[slot.pool], slot, way.first);
        let claim = Claim {
            column,
            job: way.job,
            first,
            last: way.last - job.before,
            length: end - first,
        };
        all.entry(way.holder(instance)).or_default().push(claim);
        for &need in &slot.needs {
            let claim = Claim {
                first: way.first,
                last: way.last,
                length: slot.length,
                ..claim
            };
            all.entry(Holder::Resource(need)).or_default().push(claim);
        }
    }
    all
}

/// The claims on each holder that can run out or costs something, in order of first start.
pub fn claims(instance: &Instance, ways: &[Way]) -> BTreeMap<Holder, Vec<Claim>> {
    let mut all = all_claims(instance, ways);
    all.retain(|&holder, claims| {
        let jobs = claims.chunk_by(|a, b| a.job == b.job).count();
        claims.sort_by_key(|claim| claim.first);
        jobs > holder.count(instance) || holder.cost(instance) > 0
    });
    all
}

/// The moments at which a claim begins, and after which one ends before another begins. A capacity that holds at these
/// holds always.
pub struct Peaks(Vec<i64>);

impl Peaks {
    /// Each of `claims` has a single start, and they are in that order.
    pub fn of(claims: &[Claim]) -> Self {
        let (mut peaks, mut ends) = (
            Vec::new(),
            Vec::from_iter(claims.iter().map(|claim| claim.first + claim.length)),
        );
        ends.sort_unstable();
        for (at, claim) in claims.iter().enumerate() {
            let next_end = ends[ends.partition_point(|&end| end <= claim.first)];
            if claims.get(at + 1).is_none_or(|next| next_end <= next.first) {
                peaks.push(claim.first);
            }
        }
        Self(peaks)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn covered_by(&self, claim: &Claim) -> std::ops::Range<usize> {
        self.0.partition_point(|&peak| peak < claim.first)
            ..self
                .0
                .partition_point(|&peak| peak < claim.first + claim.length)
    }
}

impl Capacity {
    /// As the right side of a row, and what it adds to the left, if each unit gives `each`.
    fn sides(self, each: f64) -> (f64, Option<(usize, f64)>) {
        match self.in_use {
            Some(column) => (0.0, Some((column, -each))),
            None => (self.most * each, None),
        }
    }
}
