//! The worker that raises the plan.

use super::cover::Cover;
use super::crew::Worker;
use super::negotiate::Negotiation;
use super::neighbours::Neighbours;
use crate::solve::fixed::board::Board;

/// The pricing effort of one step: for each candidate, and at most.
const STEP_EACH: u64 = 100;
const STEP: u64 = 500_000;

/// The rounds of negotiation after which neighbourhood search takes turns with it.
const ROUNDS_ALONE: u32 = 9;

pub struct Improver<'a> {
    board: &'a Board<'a>,
    search: Search<'a>,
}

enum Search<'a> {
    /// With the number of neighbourhoods to try before the next step of negotiation.
    Negotiation(Box<(Negotiation<'a>, Neighbours<'a>)>, f64),
    Cover(Box<Cover<'a>>),
}

impl<'a> Improver<'a> {
    pub fn new(board: &'a Board<'a>, seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let search = match Cover::applies(board.problem) {
            true => Search::Cover(Box::new(Cover::new(board, random))),
            false => Search::Negotiation(
                Box::new((
                    Negotiation::new(board, random.clone()),
                    Neighbours::new(board, random.fork()),
                )),
                0.0,
            ),
        };
        Self { board, search }
    }
}

impl Worker for Improver<'_> {
    fn board(&self) -> &Board<'_> {
        self.board
    }

    fn step(&mut self) {
        let effort = STEP.min(STEP_EACH * (self.board.problem.size() as u64 + 1));
        match &mut self.search {
            // A neighbourhood that pays earns more of them.
            Search::Negotiation(searches, turns) if *turns >= 1.0 => {
                *turns += if searches.1.run() { 10.0 } else { -1.0 }
            }
            Search::Negotiation(searches, turns) => {
                searches.0.run(effort);
                *turns += if searches.0.rounds() > ROUNDS_ALONE {
                    0.1 * effort as f64 / STEP as f64
                } else {
                    0.0
                };
            }
            Search::Cover(search) => search.run(effort),
        }
    }
}
