//! The first phase under a spread limit: choosing each machine's first job, which fixes its window. Eliiyi (2004),
//! section 4.2.

use typed_index_collections::TiVec;

use super::bounds::best_after;
use super::partial::Partial;
use crate::fixed::part::Part;
use crate::fixed::pricing::Pricer;
use crate::fixed::problem::{JobIndex, Position, Terms};

pub struct FirstJobs {
    /// How many machines get a first job. Some best plan uses that many, since a lane can always be split.
    pub count: usize,
    /// The jobs that may be first, in order of start.
    pub jobs: Vec<JobIndex>,
    /// For each job, the most that a machine which begins with it can gain; and the most with it or any later one.
    best: TiVec<JobIndex, i64>,
    best_from: TiVec<JobIndex, i64>,
    /// For each job, those that every best plan in which it is first must hold too.
    implied: TiVec<JobIndex, Vec<JobIndex>>,
}

impl FirstJobs {
    pub fn new(part: &Part, partial: &Partial, with_rules: bool) -> Self {
        let (problem, mut pricer) = (partial.problem, Pricer::default());
        let jobs: Vec<JobIndex> = problem
            .job_indices()
            .filter(|&job| partial.pick(job, 0).is_some())
            .collect();
        let (mut best, mut implied) = (problem.per_job(0), problem.per_job(Vec::new()));
        for &job in jobs.iter().take_while(|_| !part.sink.is_over()) {
            best[job] = partial
                .pick(job, 0)
                .map_or(0, |pick| best_after(problem, pick, &mut pricer));
            implied[job] = if with_rules {
                implied_by(partial, &jobs, job)
            } else {
                Vec::new()
            };
        }
        let mut best_from = best.clone();
        best_from.push(0);
        for job in problem.job_indices().rev() {
            best_from[job] = best[job].max(best_from[job.next()]);
        }
        Self {
            count: partial.lane_count().min(jobs.len()),
            jobs,
            best,
            best_from,
            implied,
        }
    }

    /// The jobs that can be first on the next machine. Taking them in ascending order makes each set once.
    pub fn after(&self, chosen: &[JobIndex]) -> &[JobIndex] {
        let from = chosen
            .last()
            .map_or(0, |&last| self.jobs.partition_point(|&job| job <= last));
        &self.jobs[from..self.jobs.len() + chosen.len() + 1 - self.count]
    }

    /// A bound on every set that begins with `chosen`: each machine by itself.
    pub fn bound(&self, chosen: &[JobIndex]) -> i64 {
        let later = self.best_from[chosen.last().map_or(JobIndex::first(), |last| last.next())];
        chosen.iter().map(|&job| self.best[job]).sum::<i64>()
            + (self.count - chosen.len()) as i64 * later
    }

    pub fn is_implied(&self, chosen: &[JobIndex], job: JobIndex) -> bool {
        chosen
            .iter()
            .any(|&first| self.implied[first].contains(&job))
    }

    /// Algorithm 4.2.1: whether the jobs that the complete set `chosen` implies cannot all be placed beside it.
    pub fn rules_out(&self, partial: &Partial, chosen: &[JobIndex]) -> bool {
        let implied = chosen.iter().flat_map(|&first| &self.implied[first]);
        let mut needed: Vec<JobIndex> = implied
            .copied()
            .filter(|job| !chosen.contains(job))
            .collect();
        needed.sort_unstable();
        needed.dedup();
        let jobs = &partial.problem.jobs;
        needed.iter().any(|&job| {
            let now = jobs[job].start;
            let running = needed
                .iter()
                .filter(|&&other| jobs[other].start <= now && now < jobs[other].end)
                .count();
            let open = (0..chosen.len())
                .filter(|&lane| partial.ready(lane) <= now && now < partial.deadline(lane));
            !(0..chosen.len()).any(|lane| partial.can_follow(job, lane)) || running > open.count()
        })
    }
}

/// Theorems 4.2.1 and 4.2.2: the jobs that start before `first` is over, and are worth more than all that they could
/// displace from its machine. Unlike the printed rule, this also counts what a long job overlaps after `first`.
fn implied_by(partial: &Partial, jobs: &[JobIndex], first: JobIndex) -> Vec<JobIndex> {
    let (
        all,
        Terms {
            buffer, max_spread, ..
        },
    ) = (&partial.problem.jobs, partial.pool(0).terms);
    let spread = max_spread.unwrap_or(i64::MAX);
    let worth = |job| partial.worth(job, 0).unwrap_or(0);
    let may_follow = |&job: &JobIndex| {
        buffer.allows(all[first].end, all[job].start) && all[job].end - all[first].start <= spread
    };
    let lane: Vec<JobIndex> = jobs
        .iter()
        .copied()
        .filter(may_follow)
        .chain([first])
        .collect();
    let outweighs = |rival: JobIndex| {
        let mut left = worth(rival);
        for &job in lane.iter().rev() {
            let clashes = buffer.clash(
                (all[job].start, all[job].end),
                (all[rival].start, all[rival].end),
            );
            if clashes || all[job].end - all[rival].start > spread {
                left -= worth(job);
                if left <= 0 {
                    return false;
                }
            }
        }
        true
    };
    let rivals = jobs
        .iter()
        .copied()
        .take_while(|&rival| all[rival].start < all[first].end);
    rivals
        .filter(|&rival| rival != first && outweighs(rival))
        .collect()
}
