//! The exact program, with a variable for each start, and a row of each capacity at each of its [`Peaks`].

use super::cuts::Cut;
use super::{Builder, Capacity, Claim, Model, Peaks, Way, claims};
use crate::model::Id;
use crate::solve::flexible::instance::{Instance, Placement, Score, Slot};
use crate::solve::lp::INFINITY;

/// How the rows of a capacity are written, unless the claims are very short or very long.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// HiGHS's search finds more cuts in this.
    Plain,
    /// Each row less the one before, so that a variable appears in just two. It suits the interior-point method.
    Differences,
}

pub fn ways(instance: &Instance) -> Vec<Way> {
    let mut ways = Vec::new();
    for (job, own) in instance.jobs.iter_enumerated() {
        for (at, slot) in own.slots.iter().enumerate() {
            ways.extend(instance.starts(slot).map(|start| Way {
                job,
                slot: at,
                first: start,
                last: start,
            }));
        }
    }
    ways
}

pub fn model(
    instance: &Instance,
    ways: &[Way],
    floors: Option<Score>,
    cuts: &[Cut],
    form: Form,
) -> Model {
    let mut builder = Builder::new(instance, ways, floors);
    for (holder, claims) in claims(instance, ways) {
        let capacity = builder.capacity(holder);
        add_capacity_rows(&mut builder.model, capacity, &claims, form);
        for cut in cuts.iter().filter(|cut| cut.holder == holder) {
            let (most, in_use) = capacity.sides(1.0);
            let counted = claims
                .iter()
                .filter(|claim| cut.counts(claim))
                .map(|claim| (claim.column, 1.0));
            builder.model.row((-INFINITY, most), counted.chain(in_use));
        }
    }
    add_spread_rows(&mut builder);
    builder.model
}

fn add_capacity_rows(model: &mut Model, capacity: Capacity, claims: &[Claim], form: Form) {
    let peaks = Peaks::of(claims);
    let covered = |claim| peaks.covered_by(claim);
    let (mut rows, (most, in_use)) = (vec![Vec::new(); peaks.count() + 1], capacity.sides(1.0));
    let most_peaks = if form == Form::Plain { 60 } else { 3 };
    if claims
        .iter()
        .map(|claim| covered(claim).len())
        .sum::<usize>()
        <= most_peaks * claims.len()
    {
        for claim in claims {
            for peak in covered(claim) {
                rows[peak].push((claim.column, 1.0));
            }
        }
        for row in rows.into_iter().take(peaks.count()) {
            model.row((-INFINITY, most), row.into_iter().chain(in_use));
        }
        return;
    }
    for claim in claims {
        rows[covered(claim).start].push((claim.column, 1.0));
        rows[covered(claim).end].push((claim.column, -1.0));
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

/// For each start under a limit on spread, a variable says whether work has begun by then. A stay needs it to have
/// begun by its own start, and not longer before its end than the limit.
fn add_spread_rows(builder: &mut Builder) {
    for (limit, columns) in builder.under_limits() {
        let limit = builder.instance.shop.limits[limit];
        if !limit.is_on_spread {
            continue;
        }
        let mut moments = Vec::from_iter(columns.iter().map(|&column| builder.ways[column].first));
        moments.sort_unstable();
        moments.dedup();
        let begun = Vec::from_iter(moments.iter().map(|_| builder.model.continuous(1.0)));
        for &[earlier, later] in begun.array_windows() {
            builder
                .model
                .row((-INFINITY, 0.0), [(earlier, 1.0), (later, -1.0)]);
        }
        for column in columns {
            let way = builder.ways[column];
            let own = moments.partition_point(|&moment| moment < way.first);
            builder
                .model
                .row((-INFINITY, 0.0), [(column, 1.0), (begun[own], -1.0)]);
            let soonest = way.first + way.parts(builder.instance).1.length - limit.most;
            if let Some(too_soon) = moments
                .partition_point(|&moment| moment < soonest)
                .checked_sub(1)
            {
                builder
                    .model
                    .row((-INFINITY, 1.0), [(column, 1.0), (begun[too_soon], 1.0)]);
            }
        }
    }
}

/// The chosen ways, each on the first machine of its pool that is free.
pub fn placements(instance: &Instance, ways: &[Way], values: &[f64]) -> Vec<Placement> {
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
    let (mut free_from, mut placements) = (vec![i64::MIN; instance.shop.machine_count], Vec::new());
    for way in chosen {
        let (job, slot) = way.parts(instance);
        let pool = &instance.shop.pools[slot.pool];
        let (start, end) = job.occupies(pool, slot, way.first);
        if let Some(&machine) = pool
            .machines
            .iter()
            .find(|machine| free_from[machine.index()] <= start)
        {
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
