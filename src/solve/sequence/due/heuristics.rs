//! Orders that take no search.

use super::emmons::Precedence;
use crate::sequence::instance::Item;
use crate::sequence::record::Record;
use model::SequenceGoal;

/// The starting heuristics of Abdul-Razaq (1987), sections 5.6 and 6.7.
pub fn offer_thesis_orders(record: &Record, precedence: &Precedence) {
    record.offer(&cheapest_last(record, precedence));
    record.offer(&if record.instance.goal == SequenceGoal::Tardiness {
        wilkerson_irwin(record)
    } else {
        cheapest_next(record)
    });
}

/// By due date, by weight for length, and by apparent urgency, which blends the two.
pub fn offer_quick_orders(record: &Record) {
    let (instance, items) = (record.instance, record.items());
    record.offer(&instance.sorted_by(|item| item.due));
    record.offer(&instance.sorted_by(|item| -item.weight as f64 / item.length as f64));
    let mean_length = instance.total_length() as f64 / items.len() as f64;
    for foresight in [0.5, 2.0, items.len() as f64 / 30.0]
        .into_iter()
        .filter(|_| items.len() <= 3000)
    {
        record.offer(&forwards(items, |item, now| {
            let nearness = 1.0
                / (1.0 + (item.due - now - item.length).max(0) as f64 / (foresight * mean_length))
                    .powi(2);
            (item.early_weight as f64 - (item.weight + item.early_weight) as f64 * nearness)
                / item.length as f64
        }));
    }
}

/// Again and again, the job with the least `rank` at the time.
fn forwards(items: &[Item], rank: impl Fn(&Item, i64) -> f64) -> Vec<usize> {
    let (mut order, mut now): (Vec<usize>, _) = ((0..items.len()).collect(), 0);
    for at in 0..order.len() {
        let ranks = (at..order.len()).map(|other| (rank(&items[order[other]], now), other));
        let next = ranks
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(at, |(_, other)| other);
        order.swap(at, next);
        now += items[order[at]].length;
    }
    order
}

fn cheapest_next(record: &Record) -> Vec<usize> {
    forwards(record.items(), |item, now| {
        item.penalty(now + item.length) as f64
    })
}

/// From the back: of the jobs with no successor left, the one that costs least there.
fn cheapest_last(record: &Record, precedence: &Precedence) -> Vec<usize> {
    let (items, mut end) = (record.items(), record.instance.total_length());
    let mut successors: Vec<Option<usize>> = precedence
        .after
        .iter()
        .map(|after| Some(after.len()))
        .collect();
    let mut order = Vec::new();
    while let Some(job) = (0..items.len())
        .filter(|&job| successors[job] == Some(0))
        .min_by_key(|&job| items[job].penalty(end))
    {
        successors[job] = None;
        end -= items[job].length;
        for &earlier in precedence.before[job].iter() {
            successors[earlier] = successors[earlier].map(|count| count - 1);
        }
        order.push(job);
    }
    order.reverse();
    order
}

/// Takes the jobs by due date, and sends one back to wait whenever the newcomer does better in front of it.
fn wilkerson_irwin(record: &Record) -> Vec<usize> {
    let items = record.items();
    let pair = |a: usize, b: usize, now: i64| {
        items[a].penalty(now + items[a].length)
            + items[b].penalty(now + items[a].length + items[b].length)
    };
    let mut waiting = record.instance.sorted_by(|item| -item.due);
    let (mut order, mut now): (Vec<usize>, _) = (Vec::new(), 0);
    // The printed steps can send the same jobs back and forth without end.
    let mut returns = items.len() * items.len();
    while let Some(mut job) = waiting.pop() {
        if let Some(second) = waiting
            .last_mut()
            .filter(|second| pair(**second, job, now) < pair(job, **second, now))
        {
            std::mem::swap(second, &mut job);
            while let Some(last) = order.pop_if(|last| {
                returns > 0
                    && pair(job, *last, now - items[*last].length)
                        < pair(*last, job, now - items[*last].length)
            }) {
                now -= items[last].length;
                returns -= 1;
                waiting.insert(
                    waiting.partition_point(|&other| items[other].due >= items[last].due),
                    last,
                );
            }
        }
        now += items[job].length;
        order.push(job);
    }
    order
}
