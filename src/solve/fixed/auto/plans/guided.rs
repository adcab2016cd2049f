//! Attempts at a cheaper cover: [`Beliefs`] draft the lanes, and a short [`Cover`] mends them.

use super::beliefs::Beliefs;
use super::cover::Cover;
use crate::fixed::part::Part;

/// The sweeps of the first attempt. They double with every other one, so many times.
const FIRST_SWEEPS: u32 = 400;
const DOUBLINGS: u32 = 3;
const SWEEPS_TO_MEND: u32 = 150;

pub struct Guided<'a> {
    part: &'a Part<'a>,
    random: fastrand::Rng,
    attempts: u32,
    attempt: Option<Attempt<'a>>,
}

enum Attempt<'a> {
    Drafting(Box<Beliefs<'a>>),
    Mending(Box<Cover<'a>>),
}

impl<'a> Guided<'a> {
    pub fn new(part: &'a Part<'a>, random: fastrand::Rng) -> Option<Self> {
        Beliefs::applies(part.problem).then_some(Self {
            part,
            random,
            attempts: 0,
            attempt: None,
        })
    }

    pub fn run(&mut self, effort: u64) {
        let part = self.part;
        self.attempt = match self.attempt.take().unwrap_or_else(|| self.begin()) {
            Attempt::Drafting(mut beliefs) => Some(if beliefs.run(effort) {
                Attempt::Mending(
                    Cover::from_lanes(part, beliefs.lanes(), self.random.fork()).into(),
                )
            } else {
                Attempt::Drafting(beliefs)
            }),
            Attempt::Mending(mut cover) => {
                cover.run(effort);
                (cover.sweeps < SWEEPS_TO_MEND).then_some(Attempt::Mending(cover))
            }
        };
    }

    /// The attempts aim by turns at the bound, which is often reached, and at just beating the best plan.
    fn begin(&mut self) -> Attempt<'a> {
        let aim = if self.attempts.is_multiple_of(2) {
            self.part.bound()
        } else {
            self.part.score() + 1
        };
        let sweeps = FIRST_SWEEPS << (self.attempts / 2).min(DOUBLINGS);
        self.attempts += 1;
        Attempt::Drafting(Beliefs::new(self.part.problem, -aim, sweeps, &mut self.random).into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Request;
    use crate::fixed::problem::{Scoring, compile};
    use crate::run::sink::Sink;
    use generate::Family;

    #[test]
    fn it_finds_the_fewest_staff_on_tight_days() {
        for seed in 0..3 {
            let scenario = Family::Staff
                .generate(500, &[("skills".to_owned(), 25)], seed)
                .unwrap();
            let sink = Sink::detached(&scenario);
            let mut scoring = Scoring::main_goal(scenario.as_fixed(), None).unwrap();
            let problem = compile(&mut scoring, Request::MEMORY, &sink).unwrap();
            let part = Part::on_the_side(&problem, &sink);
            part.count();
            let mut guided = Guided::new(&part, fastrand::Rng::with_seed(0)).unwrap();
            while !part.is_done() && guided.attempts < 4 {
                guided.run(500_000);
            }
            assert_eq!(part.score(), part.bound(), "seed {seed}");
        }
    }
}
