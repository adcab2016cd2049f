//! What the search on the flow model does beyond choosing a fraction: it rules candidates out at each node, probes the
//! splits, and keeps each node's basis for its children.

use std::sync::Arc;

use super::branching::{Branching, Split};
use super::node::{Decision, Restrictions};
use super::pseudocosts::{Branch, Pseudocosts};
use crate::fixed::auto::bounds::{Dual, Relaxation, Relaxed};
use crate::fixed::problem::{CandidateId, Problem};
use crate::numeric::linear::Basis;

/// What leads from a node to a child.
pub struct Edge {
    pub branch: Branch,
    parent: Arc<Parent>,
}

struct Parent {
    bound: f64,
    /// With the program that it is of.
    basis: Option<(Basis, Arc<()>)>,
    /// What its prices show to be in no better plan under it.
    ruled_out: Vec<CandidateId>,
}

pub struct Splitter {
    pseudocosts: Pseudocosts,
    dual: Dual,
    /// Stands for the relaxation's program as it is now, and counts the bases that are kept for it.
    program: Arc<()>,
    /// For those bases.
    memory: usize,
}

impl Edge {
    pub fn apply(&self, problem: &Problem, node: &mut Restrictions) {
        node.ban(&self.parent.ruled_out);
        node.apply(problem, &self.branch.decision);
    }
}

impl Splitter {
    /// It keeps to an eighth of `memory`.
    pub fn new(memory: usize) -> Self {
        Self {
            pseudocosts: Pseudocosts::default(),
            dual: Dual::default(),
            program: Arc::default(),
            memory: memory / 8,
        }
    }

    /// For when the relaxation has built its program afresh.
    pub fn forget_bases(&mut self) {
        self.program = Arc::default();
    }

    /// Before the node that `edge` leads to is solved.
    pub fn prepare(&self, edge: &Edge, relaxation: &mut dyn Relaxation) {
        if let Some((basis, _)) = edge
            .parent
            .basis
            .as_ref()
            .filter(|(_, of)| Arc::ptr_eq(of, &self.program))
        {
            relaxation.return_to(basis);
        }
    }

    /// After that.
    pub fn learn(&mut self, edge: &Edge, bound: f64) {
        self.pseudocosts
            .learn(edge.branch.side, edge.parent.bound - bound);
    }

    /// The ways to the children of a node, the likelier first. They are those of `plain` unless the node has a `basis` to
    /// probe from. Only plans that score `target` matter.
    pub fn split(
        &mut self,
        branching: &Branching,
        plain: Split,
        (relaxed, basis): (&Relaxed, Option<Basis>),
        target: i64,
        relaxation: &mut dyn Relaxation,
    ) -> [Edge; 2] {
        let (problem, bound) = (branching.problem, relaxed.bound);
        let (mut branches, mut ruled_out) = (None, Vec::new());
        if let Some(basis) = &basis {
            let mut node = branching.node.clone();
            ruled_out =
                self.dual
                    .too_costly(problem, &node, &relaxed.prices, bound - target as f64);
            node.ban(&ruled_out);
            let probe = |decision: &Decision| {
                let mut trial = node.clone();
                trial.apply(problem, decision);
                relaxation.return_to(basis);
                relaxation.probe(&trial, target)
            };
            branches = self
                .pseudocosts
                .choose(&branching.doubts(), bound, target as f64, probe);
        }
        let has_room = |basis: &Basis| {
            Arc::strong_count(&self.program) * (basis.bytes() + size_of_val(&ruled_out[..]))
                < self.memory
        };
        let basis = basis
            .filter(has_room)
            .map(|basis| (basis, Arc::clone(&self.program)));
        ruled_out = if basis.is_some() {
            ruled_out
        } else {
            Vec::new()
        };
        let parent = Arc::new(Parent {
            bound,
            basis,
            ruled_out,
        });
        let plain = || {
            <[Decision; 2]>::from(plain).map(|decision| Branch {
                decision,
                side: None,
                bound,
            })
        };
        branches.unwrap_or_else(plain).map(|branch| Edge {
            branch,
            parent: Arc::clone(&parent),
        })
    }
}
