//! A bound that needs no table over time, so it serves lengths of any size.
//!
//! For any rate between minus its earliness weight and its tardiness weight, a job costs at least that rate times its
//! lateness. Smith's rule minimises the sum of those, and subgradient steps tune the rates.

use crate::sequence::instance::{Item, integer_bound};
use crate::sequence::record::Record;

pub fn root_bound(record: &Record) -> i64 {
    let mut jobs = record.best();
    let iterations = (3_000_000 / jobs.len())
        .min(20 * jobs.len())
        .clamp(10, 1000);
    tuned_bound(
        record.items(),
        &mut jobs,
        0,
        &mut vec![0.0; record.instance.len()],
        record.cost(),
        iterations,
    )
}

/// A bound on the cost of `jobs` from `start` on. It leaves the best rates in `rates`, and stops once it reaches
/// `target`.
pub fn tuned_bound(
    items: &[Item],
    jobs: &mut [usize],
    start: i64,
    rates: &mut [f64],
    target: i64,
    iterations: usize,
) -> i64 {
    let (mut trial, mut drift) = (rates.to_vec(), vec![0.0; rates.len()]);
    let (mut best, mut stride) = ((f64::NEG_INFINITY, 0), 1.0);
    for _ in 0..iterations {
        jobs.sort_by(|&a, &b| {
            (trial[b] / items[b].length as f64).total_cmp(&(trial[a] / items[a].length as f64))
        });
        let (mut now, mut bound, mut size, mut norm) = (start, 0.0, 0.0, 0.0);
        for &job in jobs.iter() {
            now += items[job].length;
            let (item, lateness) = (&items[job], (now - items[job].due) as f64);
            bound += trial[job] * lateness;
            size += (trial[job] * now as f64).abs() + (trial[job] * lateness).abs();
            drift[job] = 0.7 * drift[job] + lateness;
            let is_stuck = if drift[job] > 0.0 {
                trial[job] >= item.weight as f64
            } else {
                trial[job] <= -item.early_weight as f64
            };
            norm += if is_stuck {
                0.0
            } else {
                drift[job] * drift[job] * item.length as f64
            };
        }
        if bound > best.0 {
            best = (bound, integer_bound(bound, size));
            rates.copy_from_slice(&trial);
        } else {
            stride *= 0.95;
        }
        if best.1 >= target || norm == 0.0 {
            break;
        }
        for &job in jobs.iter() {
            let step =
                stride * (target as f64 - bound) / norm * drift[job] * items[job].length as f64;
            trial[job] = (trial[job] + step)
                .clamp(-items[job].early_weight as f64, items[job].weight as f64);
        }
    }
    best.1
}
