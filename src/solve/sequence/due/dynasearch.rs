//! Iterated dynasearch, after Congram, Potts and Van de Velde, with insertions as well as swaps.
//!
//! A move within a stretch of the order leaves every job outside it where it was. So a dynamic program can pick the
//! best set of moves on stretches that do not overlap, all at once. A few random swaps then kick the order out of its
//! local optimum.

use crate::sequence::instance::Item;
use crate::sequence::record::Record;

#[derive(Clone, Copy)]
enum Move {
    Swap,
    /// The stretch's first job goes last.
    Postpone,
    Advance,
}

pub struct Dynasearch<'a> {
    record: &'a Record<'a>,
    random: fastrand::Rng,
    order: Vec<usize>,
    kicks: u64,
}

impl<'a> Dynasearch<'a> {
    pub fn new(record: &'a Record<'a>, seed: u64) -> Self {
        Self {
            record,
            random: fastrand::Rng::with_seed(seed),
            order: Vec::new(),
            kicks: 0,
        }
    }

    pub fn run(&mut self, kicks: usize) {
        let count = self.record.instance.len();
        for _ in (0..kicks).take_while(|_| !self.record.is_done()) {
            if self.kicks.is_multiple_of(8) {
                self.order = self.record.best();
            }
            let reach = if self.kicks.is_multiple_of(2) {
                count.min(100)
            } else {
                count.min(12)
            };
            for _ in (0..6).filter(|_| self.kicks > 0) {
                let at = self.random.usize(..count);
                self.order
                    .swap(at, (at + self.random.usize(..reach)).min(count - 1));
            }
            self.kicks += 1;
            let mut order = std::mem::take(&mut self.order);
            self.descend(&mut order);
            self.order = order;
        }
    }

    /// Improves `order` to a local optimum, and offers it.
    pub fn descend(&self, order: &mut [usize]) {
        let widest = (20_000_000 / order.len()).max(4);
        for reach in [12, 120, widest]
            .into_iter()
            .filter(|&reach| reach <= widest || reach == 12)
        {
            while !self.record.sink.is_over() && self.improve(order, reach) {
                if order.len() > 300 {
                    self.record.offer(order);
                }
            }
            if reach >= order.len() {
                break;
            }
        }
        self.record.offer(order);
    }

    /// Makes the best set of moves on stretches of up to `reach` jobs, and says whether there was any.
    fn improve(&self, order: &mut [usize], reach: usize) -> bool {
        let jobs: Vec<Item> = order.iter().map(|&job| self.record.items()[job]).collect();
        let ends: Vec<i64> = jobs
            .iter()
            .scan(0, |now, job| {
                *now += job.length;
                Some(*now)
            })
            .collect();
        let shift =
            |at: usize, by: i64| jobs[at].penalty(ends[at] + by) - jobs[at].penalty(ends[at]);
        // Costs are convex, so the slopes at the present ends bound what a shift can save, and spare most swaps their
        // sum.
        let slope = |at: usize, by: i64| {
            if ends[at] + by > jobs[at].due {
                jobs[at].weight
            } else {
                -jobs[at].early_weight
            }
        };
        let (mut later, mut earlier) = (vec![0; order.len() + 1], vec![0; order.len() + 1]);
        for at in 0..order.len() {
            (later[at + 1], earlier[at + 1]) =
                (later[at] + slope(at, 1), earlier[at] + slope(at, 0));
        }
        // For each length of prefix: the best change in cost, and the move that ends it.
        let mut best: Vec<(i64, Option<(usize, Move)>)> = vec![(0, None); order.len() + 1];
        let mut postponed = vec![0; order.len()];
        for last in 1..order.len() {
            let (mut top, mut advanced) = ((best[last].0, None), 0);
            for first in (last.saturating_sub(reach - 1)..last).rev() {
                let (base, start) = (best[first].0, ends[first] - jobs[first].length);
                let (to_back, to_front) = (
                    shift(first, ends[last] - ends[first]),
                    shift(last, start + jobs[last].length - ends[last]),
                );
                advanced += shift(first, jobs[last].length);
                postponed[first] += shift(last, -jobs[first].length);
                for (change, kind) in [
                    (to_front + advanced, Move::Advance),
                    (to_back + postponed[first], Move::Postpone),
                ] {
                    if base + change < top.0 {
                        top = (base + change, Some((first, kind)));
                    }
                }
                let by = jobs[last].length - jobs[first].length;
                let slopes = if by > 0 { &later } else { &earlier };
                if last - first <= 120
                    && base + to_back + to_front + by * (slopes[last] - slopes[first + 1]) < top.0
                {
                    let change = base
                        + to_back
                        + to_front
                        + (first + 1..last).map(|at| shift(at, by)).sum::<i64>();
                    if change < top.0 {
                        top = (change, Some((first, Move::Swap)));
                    }
                }
            }
            best[last + 1] = top;
        }
        let mut length = order.len();
        while length > 0 {
            let (first, kind) = best[length].1.unwrap_or((length - 1, Move::Swap));
            match kind {
                Move::Swap => order.swap(first, length - 1),
                Move::Postpone => order[first..length].rotate_left(1),
                Move::Advance => order[first..length].rotate_right(1),
            }
            length = first;
        }
        best[order.len()].0 < 0
    }
}
