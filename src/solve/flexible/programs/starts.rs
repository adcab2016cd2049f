//! The exact program, with a variable for each start, and a row of each capacity at each of its [`Peaks`].

use super::cuts::Cut;
use super::{Builder, Capacity, Claim, Model, Peaks, Way, claims};
use crate::flexible::instance::{Instance, Score};
use crate::lp::INFINITY;

/// How the rows of a capacity are written, unless the claims are very short or very long.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// HiGHS's search finds more cuts in this, which windows need.
    Plain,
    /// Each row less the one before, so that a variable appears in just two. It suits the interior-point method, and
    /// a search among fixed starts.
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
                machine: None,
            }));
        }
    }
    ways
}

/// Each of `ways` on each machine of its pool.
pub fn on_machines(instance: &Instance, ways: &[Way]) -> impl Iterator<Item = Way> {
    ways.iter().flat_map(|&way| {
        let machines = &instance.shop.pools[way.parts(instance).1.pool].machines;
        machines.iter().map(move |&machine| Way {
            machine: Some(machine),
            ..way
        })
    })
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
        match builder.handovers.get(&holder).zip(instance.shop.margin) {
            Some((handovers, margin)) => {
                let rested = Vec::from_iter(claims.iter().map(|&claim| Claim {
                    length: claim.length + margin.length,
                    ..claim
                }));
                add_capacity_rows(&mut builder.model, capacity, (&rested, handovers), form);
            }
            None => add_capacity_rows(&mut builder.model, capacity, (&claims, &[]), form),
        }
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

/// `rebates` give capacity back, and make no peak of their own.
fn add_capacity_rows(
    model: &mut Model,
    capacity: Capacity,
    (claims, rebates): (&[Claim], &[Claim]),
    form: Form,
) {
    let signed = || {
        claims
            .iter()
            .map(|claim| (claim, 1.0))
            .chain(rebates.iter().map(|claim| (claim, -1.0)))
    };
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
        for (claim, sign) in signed() {
            for peak in covered(claim) {
                rows[peak].push((claim.column, sign));
            }
        }
        for row in rows.into_iter().take(peaks.count()) {
            model.row((-INFINITY, most), row.into_iter().chain(in_use));
        }
        return;
    }
    for (claim, sign) in signed() {
        rows[covered(claim).start].push((claim.column, sign));
        rows[covered(claim).end].push((claim.column, -sign));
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
