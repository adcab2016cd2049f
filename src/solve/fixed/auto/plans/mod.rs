//! The heuristics: first plans, and the task that improves on them.

mod beliefs;
mod cover;
mod first;
mod guided;
mod negotiate;
mod neighbours;

pub use first::{densest_first, first_fit, repair};

use self::cover::Cover;
use self::guided::Guided;
use self::negotiate::Negotiation;
use self::neighbours::Neighbours;
use crate::Technique;
use crate::fixed::part::Part;
use crate::fixed::pricing::Ask;
use crate::fixed::problem::{Pick, Pool};
use model::Rule;

/// Under these rules a lane stays legal when a job leaves it, which all the searches count on.
const KNOWN_RULES: [Rule; 7] = [
    Rule::Buffer,
    Rule::MachineCosts,
    Rule::Required,
    Rule::Pins,
    Rule::Blocks,
    Rule::WorkingLimit,
    Rule::SpreadLimit,
];

/// The pricing effort of one step: for each candidate, and at most.
const STEP_EACH: u64 = 100;
const STEP: u64 = 500_000;
/// The rounds of negotiation after which neighbourhood search takes turns with it.
const ROUNDS_ALONE: u32 = 9;
/// The steps of covering after which guided attempts take three turns in four.
const STEPS_ALONE: u64 = 20;

pub struct Improver<'a> {
    part: &'a Part<'a>,
    search: Search<'a>,
}

enum Search<'a> {
    Negotiation {
        negotiation: Box<Negotiation<'a>>,
        neighbours: Neighbours<'a>,
        /// How many neighbourhoods to try before the next step of negotiation.
        turns: f64,
    },
    Cover {
        cover: Box<Cover<'a>>,
        guided: Option<Box<Guided<'a>>>,
        steps: u64,
    },
}

impl<'a> Improver<'a> {
    /// `None` if the part has a rule that it does not know.
    pub fn new(part: &'a Part<'a>, seed: u64) -> Option<Self> {
        if !part.problem.needs_only(&KNOWN_RULES) {
            return None;
        }
        let mut random = fastrand::Rng::with_seed(seed);
        let search = if Cover::applies(part.problem) {
            Search::Cover {
                cover: Box::new(Cover::new(part, random.clone())),
                guided: Guided::new(part, random.fork()).map(Box::new),
                steps: 0,
            }
        } else {
            let negotiation = Box::new(Negotiation::new(part, random.clone()));
            Search::Negotiation {
                negotiation,
                neighbours: Neighbours::new(part, random.fork()),
                turns: 0.0,
            }
        };
        Some(Self { part, search })
    }

    /// Does some milliseconds of work.
    pub fn step(&mut self) {
        let effort = STEP.min(STEP_EACH * (self.part.problem.size() as u64 + 1));
        let part = self.part;
        match &mut self.search {
            Search::Negotiation {
                neighbours, turns, ..
            } if *turns >= 1.0 => {
                let _doing = part.doing(Technique::Neighbourhoods);
                // A neighbourhood that pays earns more of them.
                *turns += if neighbours.run() { 10.0 } else { -1.0 };
            }
            Search::Negotiation {
                negotiation, turns, ..
            } => {
                let _doing = part.doing(Technique::Negotiation);
                negotiation.run(effort);
                if negotiation.rounds() > ROUNDS_ALONE {
                    *turns += 0.1 * effort as f64 / STEP as f64;
                }
            }
            Search::Cover {
                cover,
                guided,
                steps,
            } => {
                *steps += 1;
                if let Some(guided) = guided
                    .as_mut()
                    .filter(|_| *steps > STEPS_ALONE && *steps % 4 > 0)
                {
                    let _doing = part.doing(Technique::Beliefs);
                    guided.run(effort);
                } else {
                    let _doing = part.doing(Technique::Covering);
                    cover.run(effort);
                }
            }
        }
    }
}

/// Under a spread limit, a search of the windows near the one that `picks` have, or now and then of any.
fn near(pool: &Pool, picks: &[Pick], random: &mut fastrand::Rng) -> Ask<'static> {
    let (Some(spread), Some(&first), Some(&last)) =
        (pool.terms.max_spread, picks.first(), picks.last())
    else {
        return Ask::ROUGH;
    };
    if random.u32(..50) == 0 {
        return Ask::ROUGH;
    }
    let (latest, earliest) = (
        pool.candidates[first].start,
        pool.candidates[last].end - spread,
    );
    let reach = spread / 30;
    let centre = random.i64(earliest - reach..=latest + reach);
    Ask {
        window: centre - reach..=centre + reach,
        ..Ask::ROUGH
    }
}
