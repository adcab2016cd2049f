//! Shares the threads among the parts and their workers.
//!
//! Work comes in steps whose length depends on counts, never on the clock. So one thread, which takes the steps in a
//! fixed order, always reaches the same plan.

use super::improver::Improver;
use super::prover::Prover;
use crate::solve::Request;
use crate::solve::fixed::board::Board;

pub trait Worker {
    fn board(&self) -> &Board<'_>;
    /// Does some milliseconds of work.
    fn step(&mut self);
}

/// Returns when every part is done.
pub fn work(boards: &[Board], request: &Request) {
    let open: Vec<&Board> = boards.iter().filter(|board| !board.is_done()).collect();
    let Some(sink) = open.first().map(|board| board.sink) else {
        return;
    };
    // The largest part is the one whose search is worth watching.
    let watched = open
        .iter()
        .max_by_key(|board| board.problem.size())
        .filter(|_| request.watch);
    let workers = |thread: usize| {
        let mut workers: Vec<Box<dyn Worker>> = Vec::new();
        for &board in &open {
            if thread == 0 {
                workers.push(Box::new(Prover::new(
                    board,
                    request,
                    watched.is_some_and(|watched| std::ptr::eq(*watched, board)),
                )));
            }
            if (thread > 0 || request.threads <= 1) && Prover::wants_help(board.problem, request) {
                workers.push(Box::new(Improver::new(
                    board,
                    request.seed.wrapping_add(thread as u64),
                )));
            }
        }
        workers
    };
    let take_turns = |thread: usize| {
        let mut workers = workers(thread);
        while !workers.is_empty() {
            workers.retain_mut(|worker| {
                // A pause holds the search that is watched at its next node, and all else here.
                if thread > 0 {
                    sink.hold(false);
                }
                if !worker.board().is_done() {
                    worker.step();
                }
                !worker.board().is_done()
            });
        }
    };
    std::thread::scope(|scope| {
        for thread in 1..request.threads {
            // Without a further thread the search is only slower.
            std::thread::Builder::new()
                .spawn_scoped(scope, move || sink.guard(|| take_turns(thread)))
                .ok();
        }
        sink.guard(|| take_turns(0));
    });
}
