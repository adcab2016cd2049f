//! Shares the threads between the search and annealing.
//!
//! Work comes in steps whose length depends on counts, never on the clock. So one thread always reaches the same plan.

use super::anneal::{Annealer, MOVES_PER_STEP};
use super::greedy::Starts;
use super::standing::Standing;
use super::tree::Tree;
use super::{counting, flow};
use crate::solve::Request;

/// What a move of annealing takes, in the units of the search's effort.
const EFFORT_PER_MOVE: u64 = 10;

/// Returns when `standing` is done.
pub fn work(standing: &Standing, starts: &Starts, request: &Request) {
    for start in &starts.drafts {
        standing.offer(start.clone());
    }
    standing.note_root_bound("Counting", counting::bound(standing.problem));
    if standing.is_done() {
        return;
    }
    let sink = standing.sink;
    let annealer =
        |thread: usize| Annealer::new(standing, starts, request.seed.wrapping_add(thread as u64));
    let mut tree = Tree::new(
        standing,
        &starts.drafts.concat(),
        request.memory,
        request.watch && starts.kept.is_none(),
    );
    #[cfg(test)]
    if request.route.is_some() {
        while !standing.is_done() {
            tree.step();
        }
    }
    let improve = |thread: usize| {
        if thread == 1 {
            flow::solve(standing, request.memory);
        }
        let mut annealer = annealer(thread);
        while !standing.is_done() {
            sink.hold(false);
            annealer.step();
        }
    };
    std::thread::scope(|scope| {
        let spawn = |&thread: &usize| {
            std::thread::Builder::new()
                .spawn_scoped(scope, move || sink.guard(|| improve(thread)))
                .is_ok()
        };
        let is_alone = (1..request.threads).filter(spawn).count() == 0;
        sink.guard(|| {
            let (mut annealer, mut annealed) = (is_alone.then(|| annealer(0)), 0);
            if is_alone {
                flow::solve(standing, request.memory);
            }
            while !standing.is_done() {
                match annealer.as_mut().filter(|_| annealed < tree.effort()) {
                    Some(annealer) => {
                        annealer.step();
                        annealed += MOVES_PER_STEP as u64 * EFFORT_PER_MOVE;
                    }
                    None => tree.step(),
                }
            }
        });
    });
}
