//! Rounds the core's solution, a few ways at a time, and backs off from a step that loses.

use std::time::Instant;

use super::core::{Core, TRACE};
use super::table::Table;
use crate::solve::flexible::part::Part;

/// The core must be solved, with a gain of `gain`. Says whether its solution is whole in the end.
pub fn dive(
    part: &Part,
    table: &Table,
    core: &mut Core,
    mut gain: f64,
    until: Option<Instant>,
) -> bool {
    let (mut stride, mut solves) = (super::tune("STRIDE", 8.0) as usize, 0);
    let allowance = super::tune("ALLOW", 0.0);
    loop {
        let is_split =
            |&&(_, column): &&(usize, usize)| (TRACE..1.0 - TRACE).contains(&core.amount(column));
        let mut split = Vec::from_iter(core.ways.iter().filter(is_split).copied());
        if split.is_empty() {
            super::log(part, format!("dived {solves} {gain}"));
            return true;
        } else if part
            .score()
            .is_some_and(|score| gain + 0.01 < (score[part.instance.shop.aim()] + 1) as f64)
        {
            super::log(part, format!("dive lost {solves} {gain} {}", split.len()));
            return false;
        }
        split.sort_by(|a, b| core.amount(b.1).total_cmp(&core.amount(a.1)));
        let mut step: Vec<(usize, usize)> = Vec::new();
        for &(way, column) in &split {
            let clashes = |&(other, _): &(usize, usize)| {
                let (a, b) = (&table.ways[way], &table.ways[other]);
                a.job == b.job || a.first_row < b.end_row && b.first_row < a.end_row
            };
            if step.len() < stride
                && (step.is_empty() || core.amount(column) >= 0.5 - TRACE)
                && !step.iter().any(clashes)
            {
                step.push((way, column));
            }
        }
        let mut step = Vec::from_iter(step.into_iter().map(|(_, column)| column));
        let least = (gain + 0.01).floor() - 0.01 - allowance;
        gain = loop {
            core.decide(&step, Some(true));
            let taken = core.solve(part, until);
            solves += 1;
            if part.is_done() || until.is_some_and(|until| Instant::now() > until) {
                return false;
            } else if let Some(gain) = taken.filter(|&gain| gain >= least) {
                stride = (stride + 1)
                    .max(step.len() * 2)
                    .min(super::tune("MOST", 32.0) as usize);
                break gain;
            } else if step.len() > 1 {
                core.decide(&step.split_off(step.len() / 2), None);
                stride = step.len();
                continue;
            }
            core.decide(&step, Some(false));
            let mut spared = core.solve(part, until);
            solves += 1;
            if spared < taken {
                core.decide(&step, Some(true));
                spared = core.solve(part, until);
            }
            match spared {
                Some(gain) => break gain,
                None => return false,
            }
        };
        if super::tune("LOG", 0.0) > 1.0 {
            super::log(
                part,
                format!("step {} of {} to {gain}", step.len(), split.len()),
            );
        }
    }
}
