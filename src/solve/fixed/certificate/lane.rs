//! The most that one machine can gain, in whole numbers. It shares nothing with the solvers' pricing.

use crate::fixed::problem::{Buffer, Terms};
use crate::run::sink::Sink;

#[derive(Clone, Copy)]
pub struct Item {
    pub start: i64,
    pub end: i64,
    pub gain: i128,
}

/// The work and the gain of a part of a lane.
#[derive(Clone, Copy)]
struct Label {
    work: i64,
    gain: i128,
}

/// Items in order of start, each with the position of the first that can follow it.
struct Chain {
    items: Vec<Item>,
    next: Vec<usize>,
}

impl Item {
    fn length(self) -> i64 {
        self.end - self.start
    }
}

/// The gain of the best lane, or `at_least` if that is more. `None` if the run ended first.
pub fn best(mut items: Vec<Item>, terms: Terms, at_least: i128, sink: &Sink) -> Option<i128> {
    items.sort_by_key(|item| item.start);
    let Some(spread) = terms.max_spread else {
        return Chain::new(items, terms.buffer).best(terms.max_work, at_least, sink);
    };
    let (mut best, mut last_reach) = (at_least, None);
    for (first, opener) in items.iter().enumerate() {
        let deadline = opener.start.saturating_add(spread);
        let near = items[first..]
            .iter()
            .take_while(|item| item.start < deadline);
        let inside: Vec<Item> = near.filter(|item| item.end <= deadline).copied().collect();
        // A window that reaches no further than the one before it holds nothing new.
        let reach = inside.iter().map(|item| item.end).max();
        if reach > last_reach {
            best = Chain::new(inside, terms.buffer).best(terms.max_work, best, sink)?;
            last_reach = reach;
        }
    }
    Some(best)
}

/// Without limits, the gain of the best lane that holds each item.
pub fn best_through_each(items: &[Item], buffer: Buffer) -> Vec<i128> {
    let mirrored = |item: &Item| Item {
        start: -item.end,
        end: -item.start,
        gain: item.gain,
    };
    let after = best_after_each(items, buffer);
    let before = best_after_each(&items.iter().map(mirrored).collect::<Vec<_>>(), buffer);
    (0..items.len())
        .map(|at| before[at] + items[at].gain + after[at])
        .collect()
}

fn best_after_each(items: &[Item], buffer: Buffer) -> Vec<i128> {
    let mut sorted = items.to_vec();
    sorted.sort_by_key(|item| item.start);
    let chain = Chain::new(sorted, buffer);
    let onward = chain.onward(0);
    items
        .iter()
        .map(|item| onward[first_after(&chain.items, item, buffer)].gain)
        .collect()
}

fn first_after(sorted: &[Item], item: &Item, buffer: Buffer) -> usize {
    sorted.partition_point(|other| !buffer.allows(item.end, other.start))
}

impl Chain {
    fn new(items: Vec<Item>, buffer: Buffer) -> Self {
        let next = items
            .iter()
            .map(|item| first_after(&items, item, buffer))
            .collect();
        Self { items, next }
    }

    /// From each position on, the lane that gains most when work is charged at `rate`, with its gain net of that.
    fn onward(&self, rate: i128) -> Vec<Label> {
        let mut onward = vec![Label { work: 0, gain: 0 }; self.items.len() + 1];
        for (at, item) in self.items.iter().enumerate().rev() {
            let rest = onward[self.next[at]];
            let gain =
                (rest.gain + item.gain).saturating_sub(rate.saturating_mul(item.length().into()));
            onward[at] = if gain > onward[at + 1].gain {
                Label {
                    work: rest.work + item.length(),
                    gain,
                }
            } else {
                onward[at + 1]
            };
        }
        onward
    }

    /// A lane within the limit gains at most its gain net of any charge on work, plus that charge on all of the limit.
    /// This finds a rate that makes the most of that, and then extends only the labels which it does not rule out.
    fn best(&self, max_work: Option<i64>, at_least: i128, sink: &Sink) -> Option<i128> {
        let free = self.onward(0);
        let Some(limit) = max_work.filter(|&limit| free[0].work > limit && free[0].gain > at_least)
        else {
            return Some(free[0].gain.max(at_least));
        };
        let (mut long, mut short) = (free[0], Label { work: 0, gain: 0 });
        let (rate, charged) = loop {
            let rate = (long.gain - short.gain).max(0) / i128::from(long.work - short.work);
            let charged = self.onward(rate);
            let lane = Label {
                work: charged[0].work,
                gain: charged[0].gain + rate * i128::from(charged[0].work),
            };
            if charged[0].gain + rate * i128::from(limit) <= at_least {
                return Some(at_least);
            } else if lane.work >= long.work || lane.work <= short.work {
                break (rate, charged);
            } else if lane.work > limit {
                long = lane;
            } else {
                short = lane;
            }
        };
        let reach = |label: Label, at: usize| {
            label.gain
                + free[at]
                    .gain
                    .min(charged[at].gain + rate * i128::from(limit - label.work))
        };
        let mut best = at_least;
        let mut waiting = vec![Vec::new(); self.items.len() + 1];
        let mut front = vec![Label { work: 0, gain: 0 }];
        for (at, item) in self.items.iter().enumerate() {
            if sink.is_over() {
                return None;
            }
            front.append(&mut std::mem::take(&mut waiting[at]));
            front.retain(|&label| reach(label, at) > best);
            front.sort_by_key(|label| (label.work, -label.gain));
            front.dedup_by(|more_work, less_work| more_work.gain <= less_work.gain);
            for label in front
                .iter()
                .take_while(|label| label.work + item.length() <= limit)
            {
                let longer = Label {
                    work: label.work + item.length(),
                    gain: label.gain + item.gain,
                };
                best = best.max(longer.gain);
                if reach(longer, self.next[at]) > best {
                    waiting[self.next[at]].push(longer);
                }
            }
        }
        Some(best)
    }
}
