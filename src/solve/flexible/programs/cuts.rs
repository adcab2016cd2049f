//! Rows that keep the linear program from running a short job twice, in halves, beside other halves.
//!
//! Take one job and a stretch of time. If the job runs at any moment of the stretch, it meets every job that covers all
//! of it. So those, and the job, are within the capacity together, though the job's own starts need not overlap.

use super::{Candidate, Holder, Usage, usages};
use crate::flexible::instance::{Instance, JobIndex};

/// A value or an excess below this is taken for none.
const NOTICEABLE: f64 = 0.02;
/// For each job and holder, only so many of its starts are looked at.
const MOST_STARTS: usize = 24;

#[derive(Clone, Copy)]
pub struct Cut {
    pub(super) holder: Holder,
    job: JobIndex,
    /// The first and the last moment of the stretch.
    from: i64,
    to: i64,
}

impl Cut {
    pub(super) fn counts(&self, usage: &Usage) -> bool {
        let end = usage.first + usage.length;
        if usage.job == self.job {
            usage.first <= self.to && self.from < end
        } else {
            usage.first <= self.from && self.to < end
        }
    }
}

/// For each job and holder, the cut that `values` break most.
pub fn broken(instance: &Instance, candidates: &[Candidate], values: &[f64]) -> Vec<Cut> {
    let mut cuts = Vec::new();
    for (holder, mut usages) in usages(instance, candidates) {
        if holder.profile(instance).is_some() {
            continue;
        }
        usages.retain(|usage| values[usage.column] > NOTICEABLE / 10.0);
        let mut by_job = usages.clone();
        by_job.sort_by(|a, b| {
            a.job
                .cmp(&b.job)
                .then(values[b.column].total_cmp(&values[a.column]))
        });
        for own in by_job.chunk_by(|a, b| a.job == b.job) {
            let own = &own[..own.len().min(MOST_STARTS)];
            let (mut most, mut best) = (holder.count(instance) as f64 + NOTICEABLE, None);
            for (early, late) in own
                .iter()
                .flat_map(|early| own.iter().map(move |late| (early, late)))
            {
                let cut = Cut {
                    holder,
                    job: early.job,
                    from: early.first + early.length - 1,
                    to: late.first,
                };
                if cut.from >= cut.to {
                    continue;
                }
                let begun = usages.iter().take_while(|usage| usage.first <= cut.to);
                let load: f64 = begun
                    .filter(|usage| cut.counts(usage))
                    .map(|usage| values[usage.column])
                    .sum();
                if load > most {
                    (most, best) = (load, Some(cut));
                }
            }
            cuts.extend(best);
        }
    }
    cuts
}
