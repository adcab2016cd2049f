//! The Lagrangean bound of Abdul-Razaq (1987), section 7.4.
//!
//! For each job, its end on the first machine, its transport, and the time from its start on the second machine to the
//! finish add up to at most the makespan. So does any weighted average of those sums, and under given weights each
//! machine's part is least by Smith's rule. The weights are tuned by multiplying them, which keeps them positive.

use crate::sequence::instance::{Item, integer_bound};

#[derive(Clone, Default)]
pub struct Weights {
    weights: Vec<f64>,
    /// The open jobs on the first machine, and all jobs from the back of the second, by Smith's rule.
    first: Vec<usize>,
    second: Vec<usize>,
}

/// Buffers, and the jobs' numbers in floating point.
pub struct Tuner {
    lengths: Vec<[f64; 3]>,
    inverses: [Vec<f64>; 2],
    sums: Vec<f64>,
    drift: Vec<f64>,
    ratios: Vec<f64>,
    trial: Vec<f64>,
    scale: f64,
}

impl Weights {
    pub fn even(count: usize) -> Self {
        Self {
            weights: vec![1.0; count],
            first: (0..count).collect(),
            second: (0..count).collect(),
        }
    }

    /// Becomes `parent`'s weights, with `job` fixed on the first machine.
    pub fn inherit(&mut self, parent: &Self, job: usize) {
        self.weights.clone_from(&parent.weights);
        self.second.clone_from(&parent.second);
        self.first.clear();
        self.first
            .extend(parent.first.iter().filter(|&&other| other != job));
    }
}

impl Tuner {
    pub fn new(items: &[Item]) -> Self {
        let lengths: Vec<[f64; 3]> = items
            .iter()
            .map(|item| [item.first as f64, item.second as f64, item.transport as f64])
            .collect();
        let mean = lengths
            .iter()
            .map(|[first, second, _]| first + second)
            .sum::<f64>()
            / items.len() as f64;
        let zeros = vec![0.0; items.len()];
        let inverses = [0, 1].map(|machine| {
            lengths
                .iter()
                .map(|lengths| 1.0 / lengths[machine])
                .collect()
        });
        Self {
            lengths,
            inverses,
            sums: zeros.clone(),
            drift: zeros.clone(),
            ratios: zeros.clone(),
            trial: zeros,
            scale: 0.06 / mean,
        }
    }

    pub fn root_bound(&mut self, weights: &mut Weights, target: i64) -> i64 {
        let count = self.lengths.len();
        self.bound(
            weights,
            &vec![None; count],
            0,
            target,
            (1_000_000 / count).clamp(10, 3000),
        )
    }

    /// Adds to `jobs` the open ones that could go last among them without the bound at `weights` reaching `target`.
    pub fn could_go_last(
        &mut self,
        weights: &mut Weights,
        ends: &[Option<i64>],
        target: i64,
        jobs: &mut Vec<usize>,
    ) {
        self.trial.clone_from(&weights.weights);
        let (bound, total) = self.evaluate(weights, ends, 0);
        let (mut passed_weight, mut passed_length) = (0.0, 0.0);
        for &job in weights.first.iter().rev() {
            let (weight, length) = (self.trial[job], self.lengths[job][0]);
            let moved = bound + (weight * passed_length - length * passed_weight) / total;
            jobs.extend((integer_bound(moved, moved) < target).then_some(job));
            passed_weight += weight;
            passed_length += length;
        }
    }

    /// The bound at the trial weights, and their total. It leaves each job's sum in `sums`.
    #[inline]
    fn evaluate(&mut self, weights: &mut Weights, ends: &[Option<i64>], now: i64) -> (f64, f64) {
        for (sum, (end, lengths)) in self.sums.iter_mut().zip(ends.iter().zip(&self.lengths)) {
            *sum = end.unwrap_or(0) as f64 + lengths[2];
        }
        for (machine, order, mut end) in [
            (0, &mut weights.first, now as f64),
            (1, &mut weights.second, 0.0),
        ] {
            for (ratio, (weight, inverse)) in self
                .ratios
                .iter_mut()
                .zip(self.trial.iter().zip(&self.inverses[machine]))
            {
                *ratio = weight * inverse;
            }
            sort_nearly_sorted(order, &self.ratios);
            for &job in order.iter() {
                end += self.lengths[job][machine];
                self.sums[job] += end;
            }
        }
        let (sum, total) = self
            .trial
            .iter()
            .zip(&self.sums)
            .fold((0.0, 0.0), |all, (weight, sum)| {
                (all.0 + weight * sum, all.1 + weight)
            });
        (sum / total, total)
    }

    /// `ends` has the first-machine ends of the fixed jobs, and the others start at `now`. Stops on reaching `target`.
    pub fn bound(
        &mut self,
        weights: &mut Weights,
        ends: &[Option<i64>],
        now: i64,
        target: i64,
        iterations: usize,
    ) -> i64 {
        let (mut best, mut stride) = (0.0, self.scale);
        let decay = if iterations > 100 {
            1.0 - 4.0 / iterations as f64
        } else {
            0.9
        };
        self.trial.clone_from(&weights.weights);
        self.drift.fill(0.0);
        for _ in 0..iterations {
            let (bound, total) = self.evaluate(weights, ends, now);
            if bound > best {
                best = bound;
                weights.weights.clone_from(&self.trial);
                if integer_bound(best, best) >= target {
                    break;
                }
            }
            let norm = self.trial.len() as f64 / total;
            for ((weight, drift), sum) in self.trial.iter_mut().zip(&mut self.drift).zip(&self.sums)
            {
                *drift = 0.5 * *drift + (sum - bound);
                *weight = (*weight * norm * (1.0 + (stride * *drift).clamp(-0.5, 1.0))).max(1e-3);
            }
            stride *= decay;
        }
        integer_bound(best, best)
    }
}

/// The highest ratio first. Orders change little between iterations, which suits insertion while they are short.
fn sort_nearly_sorted(order: &mut [usize], ratios: &[f64]) {
    if order.len() > 64 {
        return order.sort_by(|&a, &b| ratios[b].total_cmp(&ratios[a]));
    }
    for from in 1..order.len() {
        let (job, mut at) = (order[from], from);
        while at > 0 && ratios[order[at - 1]] < ratios[job] {
            order[at] = order[at - 1];
            at -= 1;
        }
        order[at] = job;
    }
}
