//! Shares the threads among the open parts and their tasks.
//!
//! A task works in steps, and the one that has had the fewest turns goes next. Where the length of a step depends on
//! counts and not on the clock, one thread always reaches the same plan.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use super::formulation::Formulation;
use super::part::Part;
use crate::Request;
use crate::run::sink::lock;
use crate::run::threads::start_helper;

#[derive(Clone, Copy)]
pub struct Turn {
    pub number: u64,
    /// How much of the time that is left a step may take, so that the other tasks get theirs.
    pub share: f64,
}

/// Takes a step, and returns the number of its next turn if there could be more to do.
type Steps<'a> = Box<dyn FnMut(Turn) -> Option<u64> + Send + 'a>;

pub enum Task<'a> {
    Steps(Steps<'a>),
    /// A pause does not hold it between its steps, but at its next node, from where the analyst can step on.
    Tree(Steps<'a>),
    /// Attempts that share nothing, so several threads can make them at once. The number is that of the first turn.
    Restarts(u64, Arc<dyn Fn(Turn) + Send + Sync + 'a>),
}

/// By turn, by position among the tasks of its part, and by part.
type Queue<'a> = BTreeMap<(u64, usize, usize), Task<'a>>;

/// One for each thread beside the one that proves, and at least one.
pub fn seeds_of_helpers(request: &Request) -> impl Iterator<Item = u64> {
    let helpers = usize::from(request.threads > 1)..request.threads.max(1);
    helpers.map(|helper| request.seed.wrapping_add(helper as u64))
}

/// Returns when every part is done, or out of tasks. `tasks_of` gets a part's position, and whether it is the largest that
/// is open.
pub fn work<'a, P: Formulation>(
    parts: &[Part<P>],
    threads: usize,
    tasks_of: impl Fn(usize, bool) -> Vec<Task<'a>>,
) {
    let open = Vec::from_iter((0..parts.len()).filter(|&at| !parts[at].is_done()));
    let size = |&&at: &&usize| parts[at].problem.listed_jobs().count();
    let Some(&largest) = open.iter().max_by_key(size) else {
        return;
    };
    let (sink, mut queue) = (parts[largest].sink, Queue::new());
    for at in open {
        for (rank, task) in tasks_of(at, at == largest).into_iter().enumerate() {
            let first = if let Task::Restarts(first, _) = task {
                first
            } else {
                0
            };
            queue.insert((first, rank, at), task);
        }
    }
    let queue = Mutex::new(queue);
    let serve = || sink.guard(|| while take_turn(parts, threads, &queue) {});
    std::thread::scope(|scope| {
        for _ in 1..threads {
            // Without a further thread the search is only slower.
            start_helper(scope, serve);
        }
        serve();
    });
}

/// Says false once there is no task left for this thread.
fn take_turn<'a, P: Formulation>(
    parts: &[Part<P>],
    threads: usize,
    shared: &Mutex<Queue<'a>>,
) -> bool {
    let (sink, mut queue) = (parts[0].sink, lock(shared));
    let is_held = sink.is_paused() && !sink.is_over();
    let next = queue
        .extract_if(.., |_, task| !is_held || matches!(task, Task::Tree(_)))
        .next();
    let Some(((number, rank, at), mut task)) = next else {
        let has_more = !queue.is_empty();
        drop(queue);
        if has_more {
            sink.hold(false);
        }
        return has_more;
    };
    let share = (threads as f64 / (queue.len() * 2 / 3 + 1) as f64).min(1.0);
    let turn = Turn { number, share };
    match &mut task {
        _ if parts[at].is_done() => {}
        Task::Restarts(first, attempt) => {
            queue.insert(
                (number + 1, rank, at),
                Task::Restarts(*first, Arc::clone(attempt)),
            );
            drop(queue);
            attempt(turn);
        }
        Task::Steps(step) | Task::Tree(step) => {
            drop(queue);
            if let Some(next) = step(turn).filter(|_| !parts[at].is_done()) {
                lock(shared).insert((next, rank, at), task);
            }
        }
    }
    true
}
