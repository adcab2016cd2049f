//! The open nodes of a search.
//!
//! The node with the best bound goes first and, among equals, the deepest. Scores are whole numbers, so the search dives
//! as long as the bound holds. When the open nodes outgrow their budget it goes depth first, which adds no more.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::Arc;

use crate::run::trace::Mark;

const BYTES_PER_NODE: usize = 256;

pub struct Fringe<D> {
    queue: BinaryHeap<OpenNode<D>>,
    stack: Vec<OpenNode<D>>,
    most_in_queue: usize,
}

/// `D` is a decision.
pub struct OpenNode<D> {
    pub bound: i64,
    pub mark: Mark,
    depth: u32,
    is_preferred: bool,
    path: Option<Arc<Path<D>>>,
}

/// A decision, and those above it.
struct Path<D> {
    decision: D,
    parent: Option<Arc<Path<D>>>,
}

impl<D> Fringe<D> {
    /// It keeps to an eighth of `memory`.
    pub fn new(root_bound: i64, mark: Mark, memory: usize) -> Self {
        let root = OpenNode {
            bound: root_bound,
            mark,
            depth: 0,
            is_preferred: true,
            path: None,
        };
        Self {
            queue: BinaryHeap::from([root]),
            stack: Vec::new(),
            most_in_queue: memory / 8 / BYTES_PER_NODE,
        }
    }

    /// Whether the next node pushed is searched depth first.
    pub fn is_full(&self) -> bool {
        self.queue.len() >= self.most_in_queue
    }

    pub fn push(&mut self, node: OpenNode<D>) {
        if self.is_full() {
            self.stack.push(node)
        } else {
            self.queue.push(node)
        }
    }

    pub fn pop(&mut self) -> Option<OpenNode<D>> {
        self.stack.pop().or_else(|| self.queue.pop())
    }

    /// The best bound of any open node.
    pub fn bound(&self) -> i64 {
        self.queue
            .peek()
            .into_iter()
            .chain(&self.stack)
            .map(|node| node.bound)
            .max()
            .unwrap_or(i64::MIN)
    }
}

impl<D> OpenNode<D> {
    pub fn child(&self, decision: D, bound: i64, is_preferred: bool, mark: Mark) -> Self {
        let path = Some(Arc::new(Path {
            decision,
            parent: self.path.clone(),
        }));
        Self {
            bound,
            mark,
            depth: self.depth + 1,
            is_preferred,
            path,
        }
    }

    /// `None` at the root.
    pub fn last_decision(&self) -> Option<&D> {
        self.path.as_ref().map(|path| &path.decision)
    }

    /// From the root down.
    pub fn decisions(&self) -> impl Iterator<Item = &D> {
        let upwards = std::iter::successors(self.path.as_deref(), |path| path.parent.as_deref());
        Vec::from_iter(upwards)
            .into_iter()
            .rev()
            .map(|path| &path.decision)
    }

    fn rank(&self) -> (i64, u32, bool) {
        (self.bound, self.depth, self.is_preferred)
    }
}

impl<D> Ord for OpenNode<D> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.rank().cmp(&other.rank())
    }
}

impl<D> PartialOrd for OpenNode<D> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<D> PartialEq for OpenNode<D> {
    fn eq(&self, other: &Self) -> bool {
        self.rank() == other.rank()
    }
}

impl<D> Eq for OpenNode<D> {}
