//! Good prices without a linear program, by the volume algorithm of Barahona and Anbil.
//!
//! It is a subgradient method that steps from the best prices so far, along a running average of how much each row is
//! over- or under-used. One iteration works out one bound, so the cost grows in step with the problem.

pub struct Volume {
    /// The best prices so far, and their bound.
    pub centre: Vec<f64>,
    pub best: f64,
    /// The average use of each row, less what it allows.
    excess: Vec<f64>,
    /// The prices and the excess of the iteration at hand.
    trial: [Vec<f64>; 2],
    stride: f64,
    /// The most weight that one iteration gets in the average.
    freshness: f64,
    failures: u32,
    pub iterations: u32,
    /// The best bound at the last review.
    reviewed: f64,
    is_settled: bool,
}

impl Volume {
    pub fn new(prices: Vec<f64>) -> Self {
        Self {
            excess: vec![0.0; prices.len()],
            trial: [prices.clone(), prices.clone()],
            centre: prices,
            best: f64::INFINITY,
            stride: 0.1,
            freshness: 0.1,
            failures: 0,
            iterations: 0,
            reviewed: f64::INFINITY,
            is_settled: false,
        }
    }

    /// Whether more iterations are unlikely to help.
    pub fn is_settled(&self) -> bool {
        self.is_settled
    }

    /// One step towards `score`, that of the best plan. `bound` brings prices into their range, writes each row's excess,
    /// and returns their bound. Only a row that `is_free` can have a negative price.
    pub fn iterate(
        &mut self,
        score: f64,
        is_free: impl Fn(usize) -> bool,
        bound: impl FnOnce(&mut [f64], &mut [f64]) -> f64,
    ) {
        let [prices, excess] = &mut self.trial;
        // A row that has no price and is under-used has nowhere to go.
        let can_move =
            |&row: &usize| self.centre[row] > 0.0 || self.excess[row] >= 0.0 || is_free(row);
        let norm: f64 = (0..prices.len())
            .filter(can_move)
            .map(|row| self.excess[row].powi(2))
            .sum();
        let gap = (self.best - score).clamp(1.0, self.best.abs().max(10.0) * 0.1);
        let step = if self.iterations == 0 {
            0.0
        } else {
            self.stride * gap / norm.max(1e-6)
        };
        for ((price, centre), excess) in prices.iter_mut().zip(&self.centre).zip(&self.excess) {
            *price = centre + step * excess;
        }
        let bound = bound(prices, excess);
        let (mut agreement, mut fresh_norm) = (0.0, 0.0);
        for row in (0..prices.len()).filter(can_move) {
            agreement += excess[row] * self.excess[row];
            fresh_norm += excess[row].powi(2);
        }
        let shortest = (norm - agreement) / (norm - 2.0 * agreement + fresh_norm).max(1e-12);
        let weight = if self.iterations == 0 {
            1.0
        } else {
            shortest.clamp(self.freshness / 10.0, self.freshness)
        };
        for (average, fresh) in self.excess.iter_mut().zip(&*excess) {
            *average += weight * (fresh - *average);
        }
        if bound < self.best {
            self.best = bound;
            self.failures = 0;
            self.centre.copy_from_slice(prices);
            if agreement >= 0.0 {
                self.stride = (self.stride * 1.1).min(2.0);
            }
        } else {
            self.failures += 1;
            if self.failures.is_multiple_of(20) {
                self.stride *= 0.66;
            }
        }
        self.iterations += 1;
        if self.iterations.is_multiple_of(200) {
            self.review(score);
        }
    }

    fn review(&mut self, score: f64) {
        let (progress, gap) = (self.reviewed - self.best, self.best - score);
        if progress < 0.01 * self.best.abs() {
            self.freshness = (self.freshness / 2.0).max(0.01);
        }
        let is_slow = self.iterations >= 600 && progress < (gap * 1e-3).min(self.best.abs() * 1e-5);
        self.is_settled = is_slow || self.stride < 1e-7;
        self.reviewed = self.best;
    }
}
