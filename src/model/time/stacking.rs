//! Colouring an interval graph.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Period, Time};

/// Arranges periods in as few rows as possible, each in order and without overlap.
pub fn stack<T>(mut items: Vec<(T, Period)>) -> Vec<Vec<(T, Period)>> {
    items.sort_by_key(|item| item.1);
    let mut rows: Vec<Vec<(T, Period)>> = Vec::new();
    let (mut busy, mut free) = (
        BinaryHeap::<Reverse<(Time, usize)>>::new(),
        BinaryHeap::new(),
    );
    for item in items {
        while let Some(Reverse((_, row))) = busy
            .peek()
            .copied()
            .filter(|Reverse((end, _))| *end <= item.1.start)
        {
            busy.pop();
            free.push(Reverse(row));
        }
        let row = free.pop().map_or(rows.len(), |Reverse(row)| row);
        rows.resize_with(rows.len().max(row + 1), Vec::new);
        busy.push(Reverse((item.1.end, row)));
        rows[row].push(item);
    }
    rows
}
