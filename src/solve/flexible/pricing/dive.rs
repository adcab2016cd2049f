//! Rounds the kernel's solution, a few ways at a time, and backs off from a step that loses.

use std::time::{Duration, Instant};

use super::kernel::{Kernel, Member, TRACE};
use super::table::Table;
use crate::flexible::part::Part;

/// How many ways the first step takes, and the most that any does unless very many are split.
const FIRST_STRIDE: usize = 8;
const LONGEST_STRIDE: usize = 32;

/// Gains that differ by less are taken for the same.
const SLIGHT: f64 = 0.01;

/// A dive backs off from any loss at first, and from less and less as its time runs out.
#[derive(Clone, Copy)]
pub struct Budget {
    began: Instant,
    patience: Duration,
    until: Option<Instant>,
}

impl Budget {
    /// `for_root` is what the kernel took to solve.
    pub fn new(for_root: Duration, until: Option<Instant>) -> Self {
        let began = Instant::now();
        let left = until.map_or(Duration::MAX, |until| {
            until.saturating_duration_since(began)
        });
        Self {
            began,
            patience: (for_root * 4).max(Duration::from_millis(1)).min(left / 12),
            until,
        }
    }

    /// What a step may lose, as a multiple of its part of the lead over the best plan.
    fn lenience(self) -> f64 {
        (self.began.elapsed().div_duration_f64(self.patience) - 1.0)
            .max(0.0)
            .powi(2)
    }
}

/// The kernel must be solved, with a gain of `gain`. It ends with a whole solution, unless that could not be a better plan.
pub fn dive(part: &Part, table: &Table, kernel: &mut Kernel, mut gain: f64, budget: Budget) {
    let mut stride = FIRST_STRIDE;
    loop {
        let is_split = |member: &&Member| (TRACE..1.0 - TRACE).contains(&kernel.amount(member));
        let split = Vec::from_iter(kernel.ways.iter().filter(is_split).copied());
        let lead = part.score().map_or(gain.abs() + 1.0, |score| {
            gain - score[part.instance.shop.aim()] as f64
        });
        if split.is_empty() || lead < 1.0 - SLIGHT {
            return;
        }
        let allowance = budget.lenience() * lead / split.len() as f64;
        let longest = LONGEST_STRIDE.max(split.len() / 4);
        let mut step = surest(table, kernel, split, stride);
        let next = loop {
            kernel.decide(&step, Some(true));
            let taken = kernel.solve(part, budget.until);
            if taken >= Some((gain + SLIGHT).floor() - SLIGHT - allowance * step.len() as f64) {
                stride = (stride + 1).max(step.len() * 2).min(longest);
                break taken;
            } else if step.len() > 1 {
                kernel.decide(&step.split_off(step.len() / 2), None);
                stride = step.len();
                continue;
            }
            kernel.decide(&step, Some(false));
            let spared = kernel.solve(part, budget.until);
            if spared >= taken {
                break spared;
            }
            kernel.decide(&step, Some(true));
            break kernel.solve(part, budget.until);
        };
        let Some(next) = next else { return };
        gain = next;
    }
}

/// Up to `count` of the ways that are most nearly taken, no two of one job or on one pool at one time.
fn surest(table: &Table, kernel: &Kernel, mut split: Vec<Member>, count: usize) -> Vec<Member> {
    split.sort_by(|a, b| kernel.amount(b).total_cmp(&kernel.amount(a)));
    let mut step = vec![split[0]];
    for member in split
        .iter()
        .take_while(|member| kernel.amount(member) >= 0.5 - TRACE)
    {
        let clashes = |other: &Member| {
            let (a, b) = (&table.ways[member.way], &table.ways[other.way]);
            a.job == b.job || a.first_row < b.end_row && b.first_row < a.end_row
        };
        if step.len() < count && !step.iter().any(clashes) {
            step.push(*member);
        }
    }
    step
}
