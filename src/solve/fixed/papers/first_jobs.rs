//! The first phase under a spread limit: choosing each machine's first job, which fixes its window. Eliiyi (2004),
//! section 4.2.

use super::bounds::best_after;
use super::partial::Partial;
use crate::solve::fixed::board::Board;
use crate::solve::fixed::pricing::Pricer;

pub struct FirstJobs {
    /// How many machines get a first job. Some best plan uses that many, since a lane can always be split.
    pub count: usize,
    /// The jobs that may be first, in order of start.
    pub jobs: Vec<usize>,
    /// For each job, the most that a machine which begins with it can gain; and the most with it or any later one.
    pub best: Vec<i64>,
    best_from: Vec<i64>,
    /// For each job, those that every best plan in which it is first must hold too.
    implied: Vec<Vec<usize>>,
}

impl FirstJobs {
    pub fn new(board: &Board, partial: &Partial, with_rules: bool) -> Self {
        let (problem, mut pricer) = (partial.problem, Pricer::default());
        let jobs: Vec<usize> = (0..problem.jobs.len())
            .filter(|&job| partial.pick(job, 0).is_some())
            .collect();
        let (mut best, mut implied) = (
            vec![0; problem.jobs.len()],
            vec![Vec::new(); problem.jobs.len()],
        );
        for &job in jobs.iter().take_while(|_| !board.sink.is_over()) {
            best[job] = partial
                .pick(job, 0)
                .map_or(0, |pick| best_after(problem, pick, &mut pricer));
            implied[job] = if with_rules {
                implied_by(partial, &jobs, job)
            } else {
                Vec::new()
            };
        }
        let mut best_from = vec![0; best.len() + 1];
        (0..best.len())
            .rev()
            .for_each(|job| best_from[job] = best[job].max(best_from[job + 1]));
        Self {
            count: partial.lane_count().min(jobs.len()),
            jobs,
            best,
            best_from,
            implied,
        }
    }

    /// The jobs that can be first on the next machine. Taking them in ascending order makes each set once.
    pub fn after(&self, chosen: &[usize]) -> &[usize] {
        let from = chosen
            .last()
            .map_or(0, |&last| self.jobs.partition_point(|&job| job <= last));
        &self.jobs[from..self.jobs.len() + chosen.len() + 1 - self.count]
    }

    /// A bound on every set that begins with `chosen`: each machine by itself.
    pub fn bound(&self, chosen: &[usize]) -> i64 {
        let later = self.best_from[chosen.last().map_or(0, |&last| last + 1)];
        chosen.iter().map(|&job| self.best[job]).sum::<i64>()
            + (self.count - chosen.len()) as i64 * later
    }

    pub fn is_implied(&self, chosen: &[usize], job: usize) -> bool {
        chosen
            .iter()
            .any(|&first| self.implied[first].contains(&job))
    }

    /// Algorithm 4.2.1: whether the jobs that the complete set `chosen` implies cannot all be placed beside it.
    pub fn rules_out(&self, partial: &Partial, chosen: &[usize]) -> bool {
        let mut needed: Vec<usize> = chosen
            .iter()
            .flat_map(|&first| &self.implied[first])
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
            !(0..chosen.len()).any(|lane| partial.can_follow(job, lane))
                || running
                    > (0..chosen.len())
                        .filter(|&lane| partial.ready(lane) <= now && now < partial.deadline(lane))
                        .count()
        })
    }
}

/// Theorems 4.2.1 and 4.2.2: the jobs that start before `first` is over, and are worth more than all that they could
/// displace from its machine. Unlike the printed rule, this also counts what a long job overlaps after `first`.
fn implied_by(partial: &Partial, jobs: &[usize], first: usize) -> Vec<usize> {
    let (all, rules) = (&partial.problem.jobs, partial.group(0).rules);
    let (spread, worth) = (rules.max_spread.unwrap_or(i64::MAX), |job| {
        partial.worth(job, 0).unwrap_or(0)
    });
    let may_follow = |&&job: &&usize| {
        all[job].start >= all[first].end + rules.buffer && all[job].end - all[first].start <= spread
    };
    let lane: Vec<usize> = jobs
        .iter()
        .filter(may_follow)
        .copied()
        .chain([first])
        .collect();
    let outweighs = |&rival: &usize| {
        let overlaps = |job: usize| {
            all[job].start < all[rival].end + rules.buffer
                && all[rival].start < all[job].end + rules.buffer
        };
        let mut displaced = lane
            .iter()
            .rev()
            .filter(|&&job| overlaps(job) || all[job].end - all[rival].start > spread);
        displaced
            .try_fold(worth(rival), |left, &job| {
                Some(left - worth(job)).filter(|&left| left > 0)
            })
            .is_some()
    };
    jobs.iter()
        .copied()
        .take_while(|&rival| all[rival].start < all[first].end)
        .filter(|&rival| rival != first)
        .filter(outweighs)
        .collect()
}
