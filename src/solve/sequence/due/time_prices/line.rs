//! A price as a function of time, and the bound that it proves.

use crate::sequence::instance::{Item, integer_bound};

/// A broken line through evenly spaced knots, from the start to the end of all the work.
pub struct Line {
    /// For a unit of time, at each knot.
    pub rates: Vec<f64>,
    pub width: f64,
    total: f64,
    /// The price for all the time before each knot.
    paid: Vec<f64>,
}

pub fn penalty(item: &Item, end: f64) -> f64 {
    let lateness = end - item.due as f64;
    (item.weight as f64 * lateness).max(-item.early_weight as f64 * lateness)
}

impl Line {
    pub fn new(rates: Vec<f64>, total: f64) -> Self {
        let (width, mut paid) = (total / (rates.len() - 1) as f64, vec![0.0]);
        for [before, after] in rates.array_windows() {
            paid.push(paid[paid.len() - 1] + (before + after) / 2.0 * width);
        }
        Self {
            rates,
            width,
            total,
            paid,
        }
    }

    /// The rate at `moment`, and the price for all the time before it.
    fn at(&self, moment: f64) -> (f64, f64) {
        let knot = ((moment / self.width) as usize).min(self.rates.len() - 2);
        let past = moment - knot as f64 * self.width;
        let rate = self.rates[knot] + (self.rates[knot + 1] - self.rates[knot]) * past / self.width;
        (
            rate,
            self.paid[knot] + (self.rates[knot] + rate) / 2.0 * past,
        )
    }

    pub fn paid_by(&self, moment: f64) -> f64 {
        self.at(moment).1
    }

    /// No order of `items` costs less.
    pub fn bound(&self, items: &[Item]) -> i64 {
        let least = |item: &Item| {
            let mut least = f64::INFINITY;
            self.for_each_turn(item, |_, cost| least = least.min(cost));
            least
        };
        let dearest = self
            .rates
            .iter()
            .fold(0.0, |dearest, rate| rate.abs().max(dearest));
        let size = |item: &Item| {
            penalty(item, 0.0) + (dearest + (item.weight + item.early_weight) as f64) * self.total
        };
        integer_bound(
            items.iter().map(least).sum::<f64>() - self.paid_by(self.total),
            items.iter().map(size).sum(),
        )
    }

    /// Visits, in order, each end at which what `item` pays in penalty and price could be least, with that cost. Between
    /// the ends at which it starts or ends at a knot, or is just on time, the cost is a parabola.
    pub fn for_each_turn(&self, item: &Item, mut visit: impl FnMut(f64, f64)) {
        let (length, due) = (item.length as f64, item.due as f64);
        let mut stop_at = |end: f64| {
            let (last, first) = (self.at(end), self.at(end - length));
            visit(end, penalty(item, end) + last.1 - first.1);
        };
        let slope = |end: f64| self.at(end).0 - self.at(end - length).0;
        let (mut end, mut before) = (length, slope(length));
        // The next knots for its end and for its start.
        let (mut ending, mut starting) = ((length / self.width).floor() + 1.0, 1.0);
        stop_at(end);
        while end < self.total {
            let bends = [ending * self.width, starting * self.width + length];
            let next = bends[0]
                .min(bends[1])
                .min(if due > end { due } else { self.total })
                .clamp(end, self.total);
            ending += f64::from(bends[0] <= next);
            starting += f64::from(bends[1] <= next);
            let (own, after) = (
                if end >= due {
                    item.weight
                } else {
                    -item.early_weight
                } as f64,
                slope(next),
            );
            if own + before < 0.0 && own + after > 0.0 {
                stop_at(end + (next - end) * (own + before) / (before - after));
            }
            stop_at(next);
            (end, before) = (next, after);
        }
    }
}
