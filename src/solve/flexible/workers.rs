//! Shares the time among the open parts, and within each between annealing and proving.
//!
//! The task that has had the fewest turns goes next. Each run of annealing is longer than the last, so that an easy part
//! is done at once and a hard one ends with a slow cooling.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Mutex;

use super::anneal::Annealer;
use super::instance::Aim;
use super::part::Part;
use super::pricing;
use super::prover::Prover;
use crate::run::STACK;
use crate::sink::lock;
use crate::{Request, Technique};

/// The rounds for each job in the first run of annealing, and the factor from one run to the next.
const FIRST_ROUNDS: usize = 5;
const GROWTH: usize = 4;
const GROWTH_BESIDE_DIVES: usize = 2;

/// The turn from which a part that is still open is polished, and the rounds for each job.
const FIRST_POLISH: u32 = 3;
const POLISH_ROUNDS: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    Anneal,
    Prove,
    /// Rounds a linear program, where the starts are fixed.
    Dive,
    /// Anneals for punctuality, ahead of its own stage.
    Polish,
}

struct Workers<'a> {
    parts: &'a [Part<'a>],
    request: &'a Request,
    provers: Vec<Mutex<Prover<'a>>>,
    /// The turns that a task has had, the task, and its part.
    queue: Mutex<BinaryHeap<Reverse<(u32, Task, usize)>>>,
}

/// Returns when every part is closed, one has no plan, or the time is up.
pub fn work<'a>(parts: &'a [Part<'a>], request: &'a Request) {
    let mut queue = BinaryHeap::new();
    for (at, part) in parts
        .iter()
        .enumerate()
        .filter(|(_, part)| !part.is_closed())
    {
        queue.push(Reverse((0, Task::Anneal, at)));
        queue.extend(
            part.instance
                .can_be_priced()
                .then_some(Reverse((0, Task::Dive, at))),
        );
        let shop = &part.instance.shop;
        queue.extend((shop.ranking != shop.aims).then_some(Reverse((
            FIRST_POLISH,
            Task::Polish,
            at,
        ))));
        queue.extend(
            part.can_be_proved()
                .then_some(Reverse((0, Task::Prove, at))),
        );
    }
    #[cfg(test)]
    if let Some(alone) = request.alone {
        return work_alone(parts, alone, request);
    }
    let threads = if queue.is_empty() { 1 } else { request.threads };
    let provers = parts
        .iter()
        .map(|part| Mutex::new(Prover::new(part, request.memory)))
        .collect();
    let workers = Workers {
        parts,
        request,
        provers,
        queue: Mutex::new(queue),
    };
    std::thread::scope(|scope| {
        for _ in 1..threads {
            // Without another thread, this one does all the work.
            let builder = std::thread::Builder::new().stack_size(STACK);
            builder
                .spawn_scoped(scope, || parts[0].sink.guard(|| workers.serve()))
                .ok();
        }
        workers.serve();
    });
}

#[cfg(test)]
fn work_alone(parts: &[Part], alone: super::Alone, request: &Request) {
    for part in parts {
        let mut prover = Prover::new(part, request.memory);
        while !part.is_done() {
            match alone {
                super::Alone::Programs => _ = prover.step(1.0),
                super::Alone::Prices => {
                    pricing::price(part, 0, None);
                    pricing::price(part, 1, None);
                    break;
                }
                super::Alone::Exhaustive => super::exhaustive::search(part, u64::MAX),
            }
        }
    }
}

impl Workers<'_> {
    fn serve(&self) {
        while let Some((turns, task, at, share)) = self.next() {
            let part = &self.parts[at];
            let _doing = match task {
                Task::Anneal | Task::Polish => part.doing(Technique::Annealing),
                Task::Dive | Task::Prove => None,
            };
            match task {
                Task::Anneal => self.anneal(at, turns, share),
                Task::Dive => pricing::price(part, self.seed(turns + 1), part.after_share(share)),
                Task::Polish => polish(part, self.seed(turns), share / 10.0),
                Task::Prove if lock(&self.provers[at]).step(share) => {
                    lock(&self.queue).push(Reverse((turns + 1, task, at)))
                }
                Task::Prove => {}
            }
            if part.is_infeasible() {
                return lock(&self.queue).clear();
            }
        }
    }

    /// The next task, with its share of the time that is left. Several threads may anneal one part, but only one proves it.
    fn next(&self) -> Option<(u32, Task, usize, f64)> {
        let mut queue = lock(&self.queue);
        loop {
            let Reverse((turns, task, at)) = queue.pop()?;
            if self.parts[at].is_done() {
                continue;
            }
            let share = (self.request.threads as f64 / (queue.len() * 2 / 3 + 1) as f64).min(1.0);
            if task != Task::Prove {
                queue.push(Reverse((turns + 1, task, at)));
            }
            return Some((turns, task, at, share));
        }
    }

    fn anneal(&self, at: usize, turns: u32, share: f64) {
        let (part, best) = (&self.parts[at], self.parts[at].best());
        let other = Some(&part.earlier).filter(|earlier| {
            part.instance.shop.aim() == Aim::Kept && turns % 2 == 1 && !earlier.is_empty()
        });
        let start = other.or(best.as_ref().map(|best| &best.placements));
        let (first, growth) = if part.instance.can_be_priced() {
            (1, GROWTH_BESIDE_DIVES)
        } else {
            (FIRST_ROUNDS, GROWTH)
        };
        let rounds = growth
            .saturating_pow(turns)
            .saturating_mul(first * part.instance.jobs.len());
        let (aims, until) = (&part.instance.shop.aims, part.after_share(share));
        Annealer::new(
            part,
            aims,
            start.map_or(&[], Vec::as_slice),
            self.seed(turns),
        )
        .run(rounds, until);
    }

    fn seed(&self, turns: u32) -> u64 {
        self.request
            .seed
            .wrapping_mul(1000)
            .wrapping_add(turns.into())
    }
}

fn polish(part: &Part, seed: u64, share: f64) {
    if let Some(best) = part.best() {
        let rounds = POLISH_ROUNDS * part.instance.jobs.len();
        Annealer::new(part, &part.instance.shop.ranking, &best.placements, seed)
            .run(rounds, part.after_share(share));
    }
}
