//! The one-machine and two-machine bounds of Abdul-Razaq (1987), section 7.3, and the dominance test of section 7.5.

use super::heuristics::johnson;
use crate::sequence::instance::Item;

/// When the second machine would finish, if each open job reached it as though it were next on the first.
pub fn second_machine(items: &[Item], arrivals: &[(i64, i64)], open: &[usize], now: i64) -> i64 {
    let mut all = arrivals.to_vec();
    all.extend(open.iter().map(|&job| {
        (
            now + items[job].first + items[job].transport,
            items[job].second,
        )
    }));
    all.sort_unstable();
    super::second_finish(&all)
}

/// When the open jobs would be over if the second machine could take any number at once.
pub fn first_machine(items: &[Item], open: &[usize], mut now: i64) -> i64 {
    let mut jobs = open.to_vec();
    jobs.sort_by_key(|&job| -items[job].transport - items[job].second);
    jobs.into_iter()
        .map(|job| {
            now += items[job].first;
            now + items[job].transport + items[job].second
        })
        .max()
        .unwrap_or(0)
}

/// The longest transport at which no job of `jobs` gains by overtaking another.
fn harmless_transport(items: &[Item], jobs: impl Iterator<Item = usize> + Clone) -> i64 {
    let least = |length: fn(&Item) -> i64| {
        jobs.clone()
            .map(|job| length(&items[job]) + items[job].transport)
            .min()
            .unwrap_or(0)
    };
    least(|item| item.first).max(least(|item| item.second))
}

/// With transports cut to a harmless length, Johnson's rule is optimal (Theorem 7.1).
pub fn two_machines(items: &[Item], mut jobs: Vec<usize>, mut now: i64) -> i64 {
    let most = harmless_transport(items, jobs.iter().copied());
    johnson(items, &mut jobs, most);
    jobs.into_iter().fold(0, |free, job| {
        now += items[job].first;
        free.max(now + items[job].transport.min(most)) + items[job].second
    })
}

/// The jobs on which [`two_machines`] is likely to be strongest: the last block of [`second_machine`], and those before
/// it that add more than they cost in cut transport.
pub fn telling_jobs(items: &[Item]) -> Vec<usize> {
    let mut jobs: Vec<usize> = (0..items.len()).collect();
    jobs.sort_by_key(|&job| items[job].first + items[job].transport);
    let (mut free, mut block) = (0, 0);
    for (at, item) in jobs.iter().map(|&job| &items[job]).enumerate() {
        block = if item.first + item.transport > free {
            at
        } else {
            block
        };
        free = free.max(item.first + item.transport) + item.second;
    }
    let longest = jobs[block..]
        .iter()
        .map(|&job| items[job].transport)
        .max()
        .unwrap_or(0);
    let cut =
        |from: usize| (longest - harmless_transport(items, jobs[from..].iter().copied())).max(0);
    while block > 0
        && cut(block - 1) - cut(block)
            <= items[jobs[block - 1]]
                .first
                .min(items[jobs[block - 1]].second)
    {
        block -= 1;
    }
    jobs.split_off(block)
}

/// Theorem 7.4: whether the sorted arrivals `a` leave the second machine no more work than `b` at every moment from
/// `from` on.
pub fn leaves_no_more(a: &[(i64, i64)], b: &[(i64, i64)], from: i64) -> bool {
    let total: i64 = a.iter().map(|arrival| arrival.1).sum();
    let (mut a_left, mut b_left, mut b_finish, mut passed) = (total, total, 0, 0);
    a.iter().all(|&(arrival, stay)| {
        let moment = arrival.max(from);
        while let Some(&(other, other_stay)) = b.get(passed).filter(|other| other.0 < moment) {
            b_finish = b_finish.max(other + b_left);
            b_left -= other_stay;
            passed += 1;
        }
        a_left -= stay;
        arrival + a_left + stay <= b_finish.max(moment + b_left)
    })
}
