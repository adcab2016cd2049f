//! Lowers one part's bound, by one step after another: the two linear programs, and then ever longer searches.

use std::time::Duration;

use super::exhaustive;
use super::instance::Instance;
use super::part::Part;
use super::programs::{Model, Prices, Way, sessions, starts};
use super::timetable::Timetable;
use crate::solve::lp::{Ending, Event};

/// What a start costs in memory, in HiGHS's search.
const BYTES_PER_START: usize = 8000;
const FIRST_SEARCH: Duration = Duration::from_secs(1);

/// For tests: a way to a proof that gets no help from any other, nor from annealing.
#[cfg(test)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alone {
    Programs,
    Exhaustive,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Sessions,
    Starts,
}

/// A linear program that has been solved.
struct Relaxation {
    kind: Kind,
    ways: Vec<Way>,
    prices: Prices,
    /// Whether HiGHS's search can add nothing: it has finished, or cannot be trusted.
    is_spent: bool,
}

pub struct Prover<'a> {
    part: &'a Part<'a>,
    can_list_starts: bool,
    relaxations: Vec<Relaxation>,
    searches: u32,
}

/// Whether a variable for each start fits into `memory`.
pub fn can_list_starts(instance: &Instance, memory: usize) -> bool {
    instance.start_count() <= (memory / BYTES_PER_START) as i64
}

impl Kind {
    fn model(self, part: &Part, ways: &[Way]) -> Model {
        match self {
            Self::Sessions => sessions::model(part.instance, ways, part.score()),
            Self::Starts => starts::model(part.instance, ways, part.score()),
        }
    }
}

impl<'a> Prover<'a> {
    pub fn new(part: &'a Part<'a>, memory: usize) -> Self {
        Self {
            part,
            can_list_starts: can_list_starts(part.instance, memory),
            relaxations: Vec::new(),
            searches: 0,
        }
    }

    /// Takes the next step, in at most a `share` of the time that is left. Says whether there is another.
    pub fn step(&mut self, share: f64) -> bool {
        let time = Duration::try_from_secs_f64(self.part.time_left().as_secs_f64() * share)
            .unwrap_or(Duration::MAX);
        match self.relaxations.len() {
            0 => self.relax(Kind::Sessions, time),
            1 if self.can_list_starts => self.relax(Kind::Starts, time),
            _ => return self.search(time),
        }
        true
    }

    fn relax(&mut self, kind: Kind, time: Duration) {
        let part = self.part;
        let (name, ways) = match kind {
            Kind::Sessions => ("Sessions", sessions::ways(part.instance)),
            Kind::Starts => ("Starts", starts::ways(part.instance)),
        };
        let began = std::time::Instant::now();
        let model = kind.model(part, &ways);
        let mut program = model.linear_program();
        if super::anneal::tune("IPM", 0.0) > 0.0 {
            program.set_option("solver", "ipm");
            program.set_option("run_crossover", "off");
        }
        let ending = program.solve(time.mul_f64(0.9), &mut |_| !part.is_done());
        let prices = model.prices(&program.duals);
        if super::anneal::tune("LOG", 0.0) > 0.0 {
            eprintln!(
                "{name} {} ways {:?} {:?} {}",
                ways.len(),
                ending,
                began.elapsed(),
                prices.bound
            );
        }
        if !prices.bound.is_nan() {
            part.tighten(prices.bound.floor() as i64);
        }
        if ending == Ending::Optimal {
            part.note_root_bound(name, prices.bound.floor() as i64);
            if kind == Kind::Starts {
                self.offer(&ways, &program.values);
            }
        }
        self.relaxations.push(Relaxation {
            kind,
            ways,
            prices,
            is_spent: !model.is_tame(),
        });
    }

    /// The sessions are searched only where they bound nearly as well as the starts, and then every other time.
    fn search(&mut self, time: Duration) -> bool {
        let tightest = self
            .relaxations
            .iter()
            .map(|own| own.prices.bound)
            .fold(f64::INFINITY, f64::min);
        let is_of_use = |own: &Relaxation| {
            !own.is_spent
                && (own.kind == Kind::Starts
                    || own.prices.bound <= tightest + 0.002 * tightest.abs())
        };
        let useful = Vec::from_iter(
            (0..self.relaxations.len()).filter(|&at| is_of_use(&self.relaxations[at])),
        );
        let growth = 1 << self.searches.min(20);
        self.searches += 1;
        if useful.is_empty() {
            if self.can_list_starts {
                exhaustive::search(self.part, 100_000 * u64::from(growth));
            }
            return self.can_list_starts;
        }
        let at = useful[(self.searches as usize - 1) % useful.len()];
        self.relaxations[at].is_spent =
            self.branch(&self.relaxations[at], time.min(FIRST_SEARCH * growth));
        true
    }

    /// Has HiGHS look for a better plan among the ways that the prices leave. Says whether it finished.
    fn branch(
        &self,
        Relaxation {
            kind, ways, prices, ..
        }: &Relaxation,
        time: Duration,
    ) -> bool {
        let part = self.part;
        let to_beat = part.score().map(|score| score[part.instance.shop.aim()]);
        let could_beat = |loss: f64| {
            to_beat.is_none_or(|score| {
                (prices.bound - loss).partial_cmp(&(score as f64 + 1.0))
                    != Some(std::cmp::Ordering::Less)
            })
        };
        let ways = Vec::from_iter(
            ways.iter()
                .zip(&prices.losses)
                .filter(|(_, loss)| could_beat(**loss))
                .map(|(way, _)| *way),
        );
        if ways.is_empty() {
            // Only the empty plan is left, and that was offered at the start if it is one.
            part.close(to_beat);
            return true;
        }
        let mut model = kind.model(part, &ways);
        if let Some(score) = to_beat {
            model.demand_more_than(score);
        }
        let mut program = model.integer_program();
        program.set_option("mip_abs_gap", 0.9);
        let tighten = |bound: f64| {
            if bound.is_finite() {
                part.tighten(((bound + 0.05).floor() as i64).max(to_beat.unwrap_or(i64::MIN)));
            }
        };
        let mut counted = 0;
        let began = std::time::Instant::now();
        let ending = program.solve(time, &mut |event| {
            match event {
                Event::Found(values) if *kind == Kind::Starts => self.offer(&ways, values),
                Event::Searching { bound, nodes } => {
                    tighten(bound);
                    part.sink.count_nodes(nodes.saturating_sub(counted));
                    counted = counted.max(nodes);
                }
                Event::Found(_) | Event::Working => {}
            }
            !part.is_done()
        });
        if super::anneal::tune("LOG", 0.0) > 0.0 {
            eprintln!(
                "mip starts={} {} ways {:?} {:?} nodes {counted} beat {to_beat:?} bound {}",
                *kind == Kind::Starts,
                ways.len(),
                ending,
                began.elapsed(),
                part.bound()
            );
        }
        match ending {
            Ending::Infeasible => part.close(to_beat),
            Ending::Optimal => {
                if *kind == Kind::Starts {
                    self.offer(&ways, &program.values);
                }
                tighten(program.objective().round());
            }
            Ending::Unfinished => {}
        }
        ending != Ending::Unfinished
    }

    fn offer(&self, ways: &[Way], values: &[f64]) {
        let instance = self.part.instance;
        let timetable = Timetable::holding(instance, &starts::placements(instance, ways, values));
        if timetable.is_complete() {
            self.part.offer(timetable.solution(false));
        }
    }
}
