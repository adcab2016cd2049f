//! Cuts the jobs into parts that nothing links.

/// The period of a link that holds however far apart two jobs are.
pub const ALWAYS: (i64, i64) = (i64::MIN, i64::MAX);

/// Disjoint sets of positions.
pub struct Links(Vec<usize>);

impl Links {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    fn root(&mut self, mut at: usize) -> usize {
        while self.0[at] != at {
            self.0[at] = self.0[self.0[at]];
            at = self.0[at];
        }
        at
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b)] = a.min(b);
    }

    /// Each use is a period and a position, and they come in order of start.
    pub fn join_overlapping(&mut self, uses: impl Iterator<Item = ((i64, i64), usize)>) {
        let (mut previous, mut until) = (0, i64::MIN);
        for ((start, end), at) in uses {
            if start < until {
                self.join(previous, at);
            }
            (previous, until) = (at, until.max(end));
        }
    }

    /// Joins the positions that use one thing at one time.
    pub fn join_sharing<T: Ord>(&mut self, mut uses: Vec<(T, (i64, i64), usize)>) {
        uses.sort_unstable();
        for own in uses.chunk_by(|a, b| a.0 == b.0) {
            self.join_overlapping(own.iter().map(|&(_, period, at)| (period, at)));
        }
    }

    /// Each item goes to the part of its position. The parts are in order of their first item.
    pub fn parts<T>(mut self, items: impl Iterator<Item = (usize, T)>) -> Vec<Vec<T>> {
        let (mut parts, mut part_of) = (Vec::new(), vec![None; self.0.len()]);
        for (at, item) in items {
            let part = *part_of[self.root(at)].get_or_insert(parts.len());
            parts.resize_with(parts.len().max(part + 1), Vec::new);
            parts[part].push(item);
        }
        parts
    }
}
