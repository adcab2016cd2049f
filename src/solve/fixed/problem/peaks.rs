//! The maximal cliques of an interval graph.

/// Visits each largest set of `(key, start, end)` that share a moment, as keys with their ends.
pub fn for_each_peak<K: Copy>(
    mut intervals: Vec<(K, i64, i64)>,
    mut visit: impl FnMut(&[(K, i64)]),
) {
    intervals.sort_by_key(|interval| interval.1);
    let mut live: Vec<(K, i64)> = Vec::new();
    let mut first_end = i64::MAX;
    for (key, start, end) in intervals {
        if first_end <= start {
            visit(&live);
            live.retain(|&(_, end)| end > start);
            first_end = live.iter().map(|&(_, end)| end).min().unwrap_or(i64::MAX);
        }
        live.push((key, end));
        first_end = first_end.min(end);
    }
    if !live.is_empty() {
        visit(&live);
    }
}
