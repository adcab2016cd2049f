//! Shares the threads among the parts and their workers.
//!
//! Work comes in steps whose length depends on counts, never on the clock. So one thread, which takes the steps in a
//! fixed order, always reaches the same plan.

use super::plans::Improver;
use super::prover::Prover;
use crate::Request;
use crate::fixed::part::Part;

pub trait Worker {
    fn part(&self) -> &Part<'_>;

    /// Does some milliseconds of work, and says whether there could be more.
    fn step(&mut self) -> bool;
}

/// Returns when every part is done.
pub fn work(parts: &[Part], request: &Request) {
    let open: Vec<&Part> = parts.iter().filter(|part| !part.is_done()).collect();
    let Some(sink) = open.first().map(|part| part.sink) else {
        return;
    };
    let take_turns = |thread: usize| {
        let mut workers = workers_of(thread, &open, request);
        while !workers.is_empty() {
            workers.retain_mut(|worker| {
                // A pause holds the search that is watched at its next node, and all else here.
                if thread > 0 {
                    sink.hold(false);
                }
                !worker.part().is_done() && worker.step() && !worker.part().is_done()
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

/// The first thread proves, and the others improve. A thread by itself does both.
fn workers_of<'a>(
    thread: usize,
    parts: &[&'a Part<'a>],
    request: &'a Request,
) -> Vec<Box<dyn Worker + 'a>> {
    // The largest part is the one whose search is worth watching.
    let watched = (0..parts.len())
        .max_by_key(|&at| parts[at].problem.size())
        .filter(|_| request.watch);
    let mut workers: Vec<Box<dyn Worker>> = Vec::new();
    for (at, &part) in parts.iter().enumerate() {
        if thread == 0 {
            workers.push(Box::new(Prover::new(part, request, watched == Some(at))));
        }
        if (thread > 0 || request.threads <= 1)
            && Prover::wants_help(part.problem, request)
            && let Some(improver) = Improver::new(part, request.seed.wrapping_add(thread as u64))
        {
            workers.push(Box::new(improver));
        }
    }
    workers
}
