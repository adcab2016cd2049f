//! Tuning the job penalties of a relaxation, by a conjugate subgradient method.

use crate::sequence::instance::integer_bound;
use crate::sequence::record::Record;

/// What the stride is multiplied by after a better bound, and after a worse one.
const GROW: f64 = 1.2;
const SHRINK: f64 = 0.9;
/// The share of the gap that counts as progress.
const ENOUGH: f64 = 0.01;
/// The paths are pruned again once the gap has fallen to this share.
const AGAIN: f64 = 0.7;

/// Paths through time that may take a job more than once, or never. Each taking of a job earns its penalty back.
pub trait Paths {
    /// The shortest path's length with its jobs, or infinity if none is left.
    fn shortest(&mut self, penalties: &[f64], path: &mut Vec<usize>) -> f64;
    /// Removes what lies on no path of at most `limit`.
    fn prune(&mut self, penalties: &[f64], limit: f64);
}

pub struct Ascent<'a> {
    record: &'a Record<'a>,
    pub penalties: Vec<f64>,
    pub bound: f64,
    /// The shortest path at those penalties.
    pub path: Vec<usize>,
    stride: f64,
    pub iterations: u64,
}

impl<'a> Ascent<'a> {
    /// Starts each penalty at what the best order would save without that job.
    pub fn new(record: &'a Record<'a>) -> Self {
        let (items, order) = (record.items(), record.best());
        let mut penalties = vec![0.0; items.len()];
        let (mut end, mut slope) = (record.instance.total_length(), 0.0);
        for &job in order.iter().rev() {
            let item = &items[job];
            penalties[job] = item.penalty(end) as f64 + slope * item.length as f64;
            slope += if end > item.due {
                item.weight as f64
            } else {
                -item.early_weight as f64
            };
            end -= item.length;
        }
        Self {
            record,
            penalties,
            bound: f64::NEG_INFINITY,
            path: Vec::new(),
            stride: 1.0,
            iterations: 0,
        }
    }

    fn size(&self) -> f64 {
        self.penalties
            .iter()
            .map(|penalty| penalty.abs())
            .sum::<f64>()
            + self.record.cost() as f64
    }

    /// The length that a path must not exceed if it is to beat the best order.
    pub fn limit(&self) -> f64 {
        (self.record.cost() - 1) as f64 - self.penalties.iter().sum::<f64>()
            + 1e-11 * self.size()
            + 1e-7
    }

    /// Steps until `patience` iterations in a row have closed less than a hundredth of the gap, pruning on the way.
    pub fn tune(&mut self, paths: &mut impl Paths, patience: usize) {
        let (record, count) = (self.record, self.penalties.len());
        let (mut trial, mut direction, mut path) =
            (self.penalties.clone(), vec![0.0; count], Vec::new());
        let (mut idle, mut failures, mut reviewed, mut pruned_gap) =
            (0, 0, f64::NEG_INFINITY, f64::INFINITY);
        self.bound = f64::NEG_INFINITY;
        self.stride = (self.stride * 4.0).clamp(0.05, 1.0);
        while idle < patience && !record.is_done() {
            let bound = paths.shortest(&trial, &mut path) + trial.iter().sum::<f64>();
            let mut lack = vec![1.0; count];
            for &job in path.iter() {
                lack[job] -= 1.0;
            }
            let norm = lack.iter().map(|lack| lack * lack).sum::<f64>();
            if norm == 0.0 {
                record.offer(&path);
            }
            self.iterations += 1;
            idle += 1;
            failures += 1;
            if bound > self.bound {
                self.stride = if self.bound.is_finite() {
                    (self.stride * GROW).min(2.0)
                } else {
                    self.stride
                };
                self.bound = bound;
                failures = 0;
                self.penalties.clone_from(&trial);
                self.path.clone_from(&path);
                record.raise(integer_bound(bound, self.size()));
            } else if failures % 2 == 0 {
                self.stride *= SHRINK;
            }
            let gap = record.cost() as f64 - self.bound;
            if norm == 0.0 || record.is_done() {
                return;
            } else if self.bound - reviewed > ENOUGH * gap {
                reviewed = self.bound;
                idle = 0;
            }
            if gap < AGAIN * pruned_gap && self.iterations.is_multiple_of(4) {
                paths.prune(&self.penalties, self.limit());
                pruned_gap = gap;
            }
            let carried = (norm / direction.iter().map(|d| d * d).sum::<f64>().max(1e-9)).sqrt();
            for (direction, lack) in direction.iter_mut().zip(&lack) {
                *direction = lack + carried * *direction;
            }
            let step = self.stride * (record.cost() as f64 - bound)
                / direction.iter().map(|d| d * d).sum::<f64>().max(norm);
            for (penalty, direction) in trial.iter_mut().zip(&direction) {
                *penalty += step * direction;
            }
        }
        paths.prune(&self.penalties, self.limit());
    }
}
