//! A lower bound on the machines that some jobs need under a limit on spread.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

/// Opens a shift whenever more jobs run than shifts are open, and keeps it for `length`, or for good. No set of shifts
/// covers the same demand with fewer. Each job is a start and an end, in order of start.
pub fn shifts_needed(jobs: impl Iterator<Item = (i64, i64)>, length: Option<i64>) -> usize {
    let mut jobs = jobs.peekable();
    // Both hold ends.
    let mut running = BinaryHeap::new();
    let mut shifts = VecDeque::<i64>::new();
    let mut opened = 0;
    loop {
        let next_start = jobs.peek().map(|&(start, _)| start);
        let next_end = shifts.front().copied().filter(|&end| end < i64::MAX);
        let Some(now) = next_start.into_iter().chain(next_end).min() else {
            return opened;
        };
        while let Some((_, end)) = jobs.next_if(|&(start, _)| start <= now) {
            running.push(Reverse(end));
        }
        while running.peek().is_some_and(|&Reverse(end)| end <= now) {
            running.pop();
        }
        shifts.drain(..shifts.partition_point(|&end| end <= now));
        opened += running.len().saturating_sub(shifts.len());
        shifts.resize(
            shifts.len().max(running.len()),
            length.map_or(i64::MAX, |length| now + length),
        );
    }
}
