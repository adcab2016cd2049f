//! Simulated annealing on the first machine's order.
//!
//! Many moves leave the makespan as it is, so it anneals a smoother measure: by how much, in all, the jobs push the
//! finish past that of the best order.

use super::arrive;
use crate::sequence::record::Record;

pub struct Annealing<'a> {
    record: &'a Record<'a>,
    random: fastrand::Rng,
    arrivals: Vec<(i64, i64)>,
    /// The length of the next run, in jobs looked at.
    effort: usize,
}

impl<'a> Annealing<'a> {
    pub fn new(record: &'a Record<'a>, seed: u64) -> Self {
        Self {
            record,
            random: fastrand::Rng::with_seed(seed),
            arrivals: Vec::new(),
            effort: (40 * record.instance.len().min(30).pow(3)),
        }
    }

    /// Runs for about a quarter of the time that `nodes` nodes of the search take, and at least once.
    pub fn run_for(&mut self, nodes: u64) {
        let mut budget = nodes as usize * self.record.instance.len() * 2;
        while {
            budget = budget.saturating_sub(self.effort);
            self.run();
            budget > 0 && !self.record.is_done()
        } {}
    }

    /// One run from hot to cold. Each is longer than the last, up to a limit.
    fn run(&mut self) {
        let (record, count) = (self.record, self.record.instance.len());
        let mean = record
            .items()
            .iter()
            .map(|item| (item.first + item.second) as f64)
            .sum::<f64>()
            / (2 * count) as f64;
        let (mut order, moves) = (record.best(), self.effort / count);
        let (mut heat, cooling) = (
            mean * 0.3 * (30.0 / count as f64).min(1.0).powi(2),
            0.05f64.powf(1.0 / moves as f64),
        );
        self.effort = (self.effort * 5 / 4).min(30_000_000);
        let (mut target, mut present) = (0, 0);
        for _ in (0..moves).take_while(|_| !record.is_done()) {
            if target != record.cost() - 1 {
                target = record.cost() - 1;
                present = self.overrun(&order, target);
            }
            let (a, b, kind) = (
                self.random.usize(..count),
                self.random.usize(..count),
                self.random.u8(..4),
            );
            let stretch = a.min(b)..=a.max(b);
            let change = |order: &mut [usize], kind: u8| match kind {
                0 => order[stretch.clone()].rotate_left(1),
                1 => order[stretch.clone()].rotate_right(1),
                _ => order.swap(a, b),
            };
            change(&mut order, kind);
            let overrun = self.overrun(&order, target);
            if overrun == 0 {
                record.offer(&order);
            }
            if overrun <= present || ((overrun - present) as f64) < -heat * self.random.f64().ln() {
                present = overrun
            } else {
                change(&mut order, kind ^ 1)
            }
            heat *= cooling;
        }
    }

    fn overrun(&mut self, order: &[usize], target: i64) -> i64 {
        arrive(self.record.items(), order, &mut self.arrivals);
        let (mut left, mut overrun) = (0, 0i64);
        for &(arrival, stay) in self.arrivals.iter().rev() {
            left += stay;
            overrun = overrun.saturating_add((arrival + left - target).max(0));
        }
        overrun
    }
}
