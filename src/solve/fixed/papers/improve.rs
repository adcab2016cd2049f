//! Exchange-and-insert, then replacement: Eliiyi and Azizoglu (2011), section 3.2. Each makes its best move until none
//! gains.

use typed_index_collections::TiVec;

use crate::fixed::lanes::Lanes;
use crate::fixed::part::Part;
use crate::fixed::pricing::{Ask, Pricer};
use crate::fixed::problem::{Gains, Pick, Pool, PoolIndex};

/// The work after which improving gives up, in steps of pricing: about half a second's. Finding a move takes the square
/// of the jobs, so only problems far larger than the papers' get there.
const PATIENCE: u64 = 200_000_000;
/// What it takes to look at a placement, without and with side rules.
const LOOK: [u64; 2] = [10, 100];

/// A lane, and one of its candidates.
type Entry = (usize, Pick);

#[derive(Default)]
struct Move {
    gain: i64,
    out: Vec<Entry>,
    into: Vec<Entry>,
}

pub struct Improver<'a> {
    part: &'a Part<'a>,
    /// Its effort counts all the work so far.
    pricer: Pricer,
}

impl<'a> Improver<'a> {
    pub fn new(part: &'a Part<'a>) -> Self {
        Self {
            part,
            pricer: Pricer::default(),
        }
    }

    /// Improves `lanes`, and offers them after each move.
    pub fn improve(&mut self, lanes: &mut Lanes) {
        self.part.offer_lanes(lanes);
        for best_move in [Self::best_exchange, Self::best_replacement] {
            for _ in 0..self.part.problem.jobs.len() {
                let found = best_move(self, lanes);
                if found.gain <= 0 {
                    break;
                }
                take_out(lanes, &found.out);
                put_in(lanes, &found.into);
                self.part.offer_lanes(lanes);
            }
        }
    }

    /// Counts a look at so many placements, and says whether to take it.
    fn may_look(&mut self, placements: usize) -> bool {
        self.pricer.effort +=
            placements as u64 * LOOK[usize::from(self.part.problem.side.is_some())];
        self.pricer.effort < PATIENCE && !self.part.sink.is_over()
    }

    /// For each of `placed`, the jobs left out that would fit its lane without it, the most valuable first.
    fn successors(&mut self, lanes: &mut Lanes, placed: &[Entry]) -> Vec<Vec<Pick>> {
        let pools = self.part.problem.pools.iter();
        let waiting: TiVec<PoolIndex, Vec<Pick>> =
            pools.map(|pool| waiting_in(pool, lanes)).collect();
        let of = |&(lane, pick): &Entry| {
            let waiting = &waiting[lanes.all()[lane].pool];
            if waiting.is_empty() || !self.may_look(waiting.len()) {
                return Vec::new();
            }
            lanes.remove(lane, pick);
            let fitting = waiting
                .iter()
                .copied()
                .filter(|&other| lanes.fits(lane, other))
                .collect();
            lanes.try_insert(lane, pick);
            fitting
        };
        placed.iter().map(of).collect()
    }

    /// Swaps two jobs between machines, if a job that was left out then fits one of the two.
    fn best_exchange(&mut self, lanes: &mut Lanes) -> Move {
        let placed = movable(lanes);
        let successors = self.successors(lanes, &placed);
        let worth = |lanes: &Lanes, (lane, pick): Entry| lanes.candidate(lane, pick).worth;
        let moved_to = |lanes: &Lanes, to: usize, (lane, pick): Entry| {
            Some((to, lanes.pick(to, lanes.candidate(lane, pick).job)?))
        };
        let mut best = Move::default();
        for (at, (&a, for_a)) in placed.iter().zip(&successors).enumerate() {
            if !self.may_look(placed.len() - at) {
                break;
            }
            for (&b, for_b) in placed.iter().zip(&successors).skip(at + 1) {
                if a.0 == b.0 || for_a.is_empty() && for_b.is_empty() {
                    continue;
                }
                let (Some(new_a), Some(new_b)) = (moved_to(lanes, b.0, a), moved_to(lanes, a.0, b))
                else {
                    continue;
                };
                let shift =
                    worth(lanes, new_a) + worth(lanes, new_b) - worth(lanes, a) - worth(lanes, b);
                let extras = [(a.0, for_a), (b.0, for_b)];
                let is_promising = |&(lane, picks): &(usize, &Vec<Pick>)| {
                    picks
                        .first()
                        .is_some_and(|&pick| shift + worth(lanes, (lane, pick)) > best.gain)
                };
                if !extras.iter().any(is_promising) || !self.may_look(8) {
                    continue;
                }
                let travel = lanes.travel_cost();
                take_out(lanes, &[a, b]);
                let entered = put_in(lanes, &[new_a, new_b]);
                let shift = shift + travel - lanes.travel_cost();
                for (lane, picks) in extras.into_iter().filter(|_| entered == 2) {
                    let gain = picks
                        .iter()
                        .find(|&&pick| lanes.fits(lane, pick))
                        .map(|&pick| (shift + lanes.gain(lane, pick), pick));
                    if let Some((gain, pick)) = gain.filter(|&(gain, _)| gain > best.gain) {
                        best = Move {
                            gain,
                            out: vec![a, b],
                            into: vec![new_a, new_b, (lane, pick)],
                        };
                    }
                }
                take_out(lanes, &[new_a, new_b][..entered]);
                put_in(lanes, &[a, b]);
            }
        }
        best
    }

    /// Takes one job off its machine, and puts the best set of those left out in its place.
    fn best_replacement(&mut self, lanes: &mut Lanes) -> Move {
        let (mut best, mut gains) = (Move::default(), Gains::new());
        for (lane, pick) in movable(lanes) {
            let pool = lanes.pool(lane);
            if self.part.problem.jobs[pool.candidates[pick].job].required {
                continue;
            } else if !self.may_look(pool.candidates.len()) {
                break;
            }
            let travel = lanes.travel_cost();
            lanes.remove(lane, pick);
            lanes.free_worths(lane, &mut gains);
            let kept = &lanes.all()[lane].picks;
            self.pricer.price(
                pool,
                &gains,
                &Ask {
                    forced: kept,
                    ..Ask::EXACT
                },
            );
            let mut into = Vec::from_iter(
                self.pricer
                    .picks
                    .iter()
                    .filter(|pick| !kept.contains(pick))
                    .map(|&pick| (lane, pick)),
            );
            // The side rules may not allow them all.
            into.retain(|&(lane, pick)| lanes.try_insert(lane, pick));
            let worth: i64 = into
                .iter()
                .map(|&(_, pick)| pool.candidates[pick].worth)
                .sum();
            let gain = worth - pool.candidates[pick].worth + travel - lanes.travel_cost();
            take_out(lanes, &into);
            lanes.try_insert(lane, pick);
            if gain > best.gain {
                best = Move {
                    gain,
                    out: vec![(lane, pick)],
                    into,
                };
            }
        }
        best
    }
}

fn take_out(lanes: &mut Lanes, entries: &[Entry]) {
    for &(lane, pick) in entries {
        lanes.remove(lane, pick);
    }
}

/// Stops at the first that does not fit, and returns how many did.
fn put_in(lanes: &mut Lanes, entries: &[Entry]) -> usize {
    entries
        .iter()
        .take_while(|&&(lane, pick)| lanes.try_insert(lane, pick))
        .count()
}

/// The placed jobs whose lanes stay legal without them.
fn movable(lanes: &Lanes) -> Vec<Entry> {
    let all = lanes.all().iter().enumerate();
    all.flat_map(|(at, lane)| lane.picks.iter().map(move |&pick| (at, pick)))
        .filter(|&(lane, pick)| lanes.can_spare(lane, pick))
        .collect()
}

/// The candidates of `pool` whose jobs are left out, the most valuable first.
fn waiting_in(pool: &Pool, lanes: &Lanes) -> Vec<Pick> {
    let mut waiting: Vec<Pick> = pool
        .picks()
        .filter(|&pick| !lanes.is_placed(pool.candidates[pick].job))
        .collect();
    waiting.sort_by_key(|&pick| -pool.candidates[pick].worth);
    waiting
}
