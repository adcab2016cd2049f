//! The bound that costs next to nothing: the best jobs that the working limits have time for, less the cheapest machines
//! that the required jobs need.
//!
//! It takes every machine to be the most able, lets them share their time, and lets them do parts of jobs. Each of its two
//! counts has a dual, by which [`Demand::check`] works the bound out again.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::exact::whole;
use model::{Machine, Span};

/// All that counting knows of a problem.
pub struct Demand {
    pub jobs: Vec<Job>,
    pub pools: Vec<Pool>,
}

pub struct Job {
    /// The most that it can add, if it is placed.
    pub worth: i64,
    pub required: bool,
    /// It runs for all of this time, wherever it is placed. Empty if there is no such time.
    pub period: (i64, i64),
    /// The one that it counts for under daily limits.
    pub day: i64,
}

pub struct Pool {
    pub count: usize,
    pub cost: i64,
    pub buffer: i64,
    pub limits: Limits,
}

#[derive(Clone, Copy)]
pub struct Limits {
    pub work: i64,
    pub spread: i64,
    pub stretch: i64,
    pub daily_work: i64,
    pub daily_spread: i64,
}

/// A price on working time: so much worth for so long.
#[derive(Clone, Copy)]
pub struct Rate(i128, i128);

/// The shifts of some length that jobs with these periods need. They come in order of start.
type Shifts = fn(&[(i64, i64)], i64) -> usize;

impl Rate {
    pub const FREE: Self = Self(0, 1);
}

impl Limits {
    pub const NONE: Self = Self {
        work: i64::MAX,
        spread: i64::MAX,
        stretch: i64::MAX,
        daily_work: i64::MAX,
        daily_spread: i64::MAX,
    };

    /// In a `unit` of time. A limit that is missing, or longer than `never`, is that.
    pub fn of(machine: &Machine, unit: i64, never: i64) -> Self {
        let own = |limit: Option<Span>| limit.map_or(never, |limit| (limit.0 / unit).min(never));
        Self {
            work: own(machine.max_work),
            spread: own(machine.max_spread),
            stretch: own(machine.max_stretch),
            daily_work: own(machine.max_daily_work),
            daily_spread: own(machine.max_daily_spread),
        }
    }
}

impl Job {
    fn length(&self) -> i128 {
        (self.period.1 - self.period.0).into()
    }
}

impl Demand {
    /// `i64::MIN` if there are too few machines. With it comes the rate of the last job that there is no time for.
    pub fn bound(&self) -> (i64, Rate) {
        let wanted = || self.jobs.iter().filter(|job| job.required || job.worth > 0);
        let mut over = wanted().map(Job::length).sum::<i128>() - self.working_time();
        let (mut bound, mut rate) = (wanted().map(|job| job.worth).sum::<i64>(), Rate::FREE);
        let may_go = wanted().filter(|job| over > 0 && !job.required && job.length() > 0);
        let mut rates = Vec::from_iter(may_go.map(|job| Rate(job.worth.into(), job.length())));
        rates.sort_unstable_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1)));
        for Rate(worth, length) in rates {
            if over > 0 {
                bound -= (worth * over.min(length) / length) as i64;
                (over, rate) = (over - length, Rate(worth, length));
            }
        }
        (self.less_machines(bound, self.machines_needed()), rate)
    }

    /// Holds for any `rate`: a plan earns at most its jobs net of that charge, plus the charge for all the time there is.
    pub fn check(&self, Rate(worth, length): Rate) -> i64 {
        let net = |job: &Job| {
            let net = i128::from(job.worth) * length - worth * job.length();
            if job.required { net } else { net.max(0) }
        };
        let total = self.jobs.iter().map(net).sum::<i128>() + worth * self.working_time();
        self.less_machines(whole(total, length), self.checked_machines_needed())
    }

    /// A number of machines that the required jobs cannot do with fewer than.
    pub fn machines_needed(&self) -> usize {
        self.machines_by(|jobs, length| shifts_needed(jobs.iter().copied(), length))
    }

    pub fn checked_machines_needed(&self) -> usize {
        self.machines_by(peaks)
    }

    /// Of every machine, ascending.
    pub fn machine_costs(&self) -> Vec<i64> {
        let each = |pool: &Pool| std::iter::repeat_n(pool.cost, pool.count);
        let mut costs = Vec::from_iter(self.pools.iter().flat_map(each));
        costs.sort_unstable();
        costs
    }

    pub fn least_buffer(&self) -> i64 {
        self.pools.iter().map(|pool| pool.buffer).min().unwrap_or(0)
    }

    fn less_machines(&self, worth: i64, needed: usize) -> i64 {
        let less = |cheapest: &[i64]| worth.saturating_sub(cheapest.iter().sum());
        self.machine_costs().get(..needed).map_or(i64::MIN, less)
    }

    fn working_time(&self) -> i128 {
        let each = |pool: &Pool| i128::from(pool.limits.work.min(pool.limits.spread));
        self.pools
            .iter()
            .map(|pool| each(pool) * pool.count as i128)
            .sum()
    }

    fn machines_by(&self, shifts: Shifts) -> usize {
        let (buffer, limits) = (
            self.least_buffer(),
            self.pools.iter().map(|pool| pool.limits),
        );
        let loosest = |limit: fn(Limits) -> i64| limits.clone().map(limit).fold(1, i64::max);
        let needed = |jobs: &[&Job], work: i64, spread: i64| {
            let total: i128 = jobs.iter().map(|job| job.length()).sum();
            let mut periods =
                Vec::from_iter(jobs.iter().map(|job| (job.period.0, job.period.1 + buffer)));
            periods.sort_unstable();
            let by_work = (total as u128).div_ceil(work as u128) as usize;
            shifts(&periods, spread.saturating_add(buffer)).max(by_work)
        };
        let mut jobs = Vec::from_iter(
            self.jobs
                .iter()
                .filter(|job| job.required && job.length() > 0),
        );
        jobs.sort_by_key(|job| job.day);
        let daily = (
            loosest(|own| own.daily_work),
            loosest(|own| own.daily_spread),
        );
        let days = jobs
            .chunk_by(|a, b| a.day == b.day)
            .filter(|_| daily != (i64::MAX, i64::MAX));
        let in_all = needed(&jobs, loosest(|own| own.work), loosest(|own| own.spread));
        days.map(|day| needed(day, daily.0, daily.1))
            .fold(in_all, usize::max)
    }
}

/// Opens a shift whenever more jobs run than shifts are open, and keeps it for `length`, or at `i64::MAX` for good. No set of shifts
/// covers the same demand with fewer. Each job is a start and an end, in order of start.
pub fn shifts_needed(jobs: impl Iterator<Item = (i64, i64)>, length: i64) -> usize {
    let mut jobs = jobs.peekable();
    // Both hold ends.
    let mut running = BinaryHeap::new();
    let mut shifts = VecDeque::<i64>::new();
    let mut opened = 0;
    loop {
        let next_start = jobs.peek().map(|&(start, _)| start);
        let next_end = shifts.front().copied().filter(|&end| end < i64::MAX);
        let Some(now) = next_start.into_iter().chain(next_end).min() else {
            return opened;
        };
        while let Some((_, end)) = jobs.next_if(|&(start, _)| start <= now) {
            running.push(Reverse(end));
        }
        while running.peek().is_some_and(|&Reverse(end)| end <= now) {
            running.pop();
        }
        shifts.drain(..shifts.partition_point(|&end| end <= now));
        opened += running.len().saturating_sub(shifts.len());
        let end = if length < i64::MAX {
            now + length
        } else {
            length
        };
        shifts.resize(shifts.len().max(running.len()), end);
    }
}

/// The most jobs that run at moments too far apart for one shift of `length` to be there at two of them.
fn peaks(jobs: &[(i64, i64)], length: i64) -> usize {
    let (mut starts, mut ends): (Vec<i64>, Vec<i64>) = jobs.iter().copied().unzip();
    starts.sort_unstable();
    ends.sort_unstable();
    // Sets of such moments: how many jobs they have, and from when another moment can be added. Both ascend. A moment
    // is best taken early, so it is a start or the first that is far enough from the one before.
    let mut chains = VecDeque::<(usize, i64)>::new();
    let (mut settled, mut most, mut next_start) = (0, 0, 0);
    let last = ends.last().copied().unwrap_or(i64::MIN);
    loop {
        let upcoming = starts
            .get(next_start)
            .copied()
            .into_iter()
            .chain(chains.front().map(|chain| chain.1));
        let Some(now) = upcoming.min().filter(|&now| now < last) else {
            return most;
        };
        while let Some((count, _)) = chains.pop_front_if(|chain| chain.1 <= now) {
            settled = count;
        }
        next_start = starts.partition_point(|&start| start <= now);
        let count = settled + next_start - ends.partition_point(|&end| end <= now);
        if count > most {
            most = count;
            chains.push_back((count, now.saturating_add(length)));
        }
    }
}
