//! Shares the threads between the search and annealing.
//!
//! Work comes in steps whose length depends on counts, never on the clock. So one thread always reaches the same plan.

use super::anneal::{Annealer, MOVES_PER_STEP};
use super::greedy::Starts;
use super::standing::Standing;
use super::tree::Tree;
use super::{counting, flow};
use crate::{Request, Technique};

/// What a move of annealing takes, in the units of the search's effort.
const EFFORT_PER_MOVE: u64 = 10;

/// Returns when `standing` is done.
pub fn work(standing: &Standing, starts: &Starts, request: &Request) {
    for start in &starts.drafts {
        let _doing = standing.doing(Technique::Greedy);
        standing.offer(start.clone());
    }
    let counting = standing.doing(Technique::Counting);
    standing.note_root_bound("Counting", counting::bound(standing.problem));
    drop(counting);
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
    let solve_flow = || {
        let _doing = standing.doing(Technique::MinCostFlow);
        flow::solve(standing, request.memory);
    };
    let improve = |thread: usize| {
        if thread == 1 {
            solve_flow();
        }
        let (mut annealer, _doing) = (annealer(thread), standing.doing(Technique::Annealing));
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
                solve_flow();
            }
            while !standing.is_done() {
                match annealer.as_mut().filter(|_| annealed < tree.effort()) {
                    Some(annealer) => {
                        let _doing = standing.doing(Technique::Annealing);
                        annealer.step();
                        annealed += MOVES_PER_STEP as u64 * EFFORT_PER_MOVE;
                    }
                    None => tree.step(),
                }
            }
        });
    });
}
