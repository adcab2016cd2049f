//! The reductions and heuristic H of Abdul-Razaq (1987), section 4.2.

use super::{finish, hopeful};
use crate::sequence::instance::Item;
use crate::sequence::record::Record;

/// The jobs that some best order begins with, and those still in question. All others are late.
pub fn reduce(items: &[Item]) -> (Vec<usize>, Vec<usize>) {
    let (mut first, mut open) = (Vec::new(), hopeful(items));
    // The printed third reduction lacks the test on releases, and loses the optimum without it.
    let gives_way = |a: usize, b: usize| {
        let (worse, better) = (&items[a], &items[b]);
        better.release <= worse.release
            && better.length <= worse.length
            && better.weight >= worse.weight
            && better.due - better.length >= worse.due - worse.length
            && finish(items, 0, [a, b])
                .or(finish(items, 0, [b, a]))
                .is_none()
    };
    for at in (0..open.len()).rev() {
        if open
            .iter()
            .any(|&other| other != open[at] && gives_way(open[at], other))
        {
            open.remove(at);
        }
    }
    open.sort_by_key(|&job| std::cmp::Reverse(items[job].release));
    while let Some(job) = open.pop() {
        if open
            .last()
            .is_some_and(|&next| items[job].release + items[job].length > items[next].release)
        {
            open.push(job);
            break;
        }
        first.push(job);
    }
    (first, open)
}

/// The released job with the earliest due date goes next, unless that would make a more urgent one late.
pub fn heuristic_h(record: &Record, jobs: &[usize]) -> Vec<usize> {
    let items = record.items();
    let (mut order, mut waiting) = (Vec::new(), jobs.to_vec());
    while let Some(first_release) = waiting
        .iter()
        .map(|&job| items[job].release)
        .min()
        .filter(|_| !record.sink.is_over())
    {
        let now = finish(items, 0, order.iter().copied())
            .unwrap_or(0)
            .max(first_release);
        let released = waiting
            .iter()
            .copied()
            .filter(|&job| items[job].release <= now);
        let Some(next) = released.min_by_key(|&job| (items[job].due, items[job].length)) else {
            break;
        };
        let urgent = waiting
            .iter()
            .copied()
            .filter(|&job| job != next)
            .min_by_key(|&job| (items[job].due, -items[job].length));
        let fits = |jobs: &[usize]| finish(items, now, jobs.iter().copied()).is_some();
        let added = match urgent.filter(|&urgent| fits(&[next]) && !fits(&[next, urgent])) {
            None => vec![next],
            Some(urgent) if fits(&[urgent]) && !fits(&[urgent, next]) => vec![urgent, next],
            Some(urgent) => vec![urgent],
        };
        waiting.retain(|job| !added.contains(job));
        order.extend(added);
        if finish(items, 0, order.iter().copied()).is_none() {
            order = without_lightest(items, &order);
        }
    }
    order
}

/// Discards the one or two jobs of least weight whose loss puts the others on time; among equals, so that they end
/// soonest.
fn without_lightest(items: &[Item], order: &[usize]) -> Vec<usize> {
    let rest = |a: usize, b: usize| {
        order
            .iter()
            .enumerate()
            .filter(move |&(at, _)| at != a && at != b)
            .map(|(_, &job)| job)
    };
    let mut best = (i64::MAX, 0, order.len() - 1, order.len() - 1);
    let singles = (0..order.len()).map(|at| (at, at));
    for (a, b) in singles.chain((0..order.len()).flat_map(|a| (0..a).map(move |b| (a, b)))) {
        let weight = items[order[a]].weight + if a == b { 0 } else { items[order[b]].weight };
        if let Some(end) = (weight < best.0 || a == b)
            .then(|| finish(items, 0, rest(a, b)))
            .flatten()
        {
            best = best.min((weight, end, a, b));
        }
    }
    rest(best.2, best.3).collect()
}
