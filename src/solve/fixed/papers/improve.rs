//! Exchange-and-insert, then replacement: Eliiyi and Azizoglu (2011), section 3.2. Each makes its best move until none
//! gains.

use typed_index_collections::TiVec;

use crate::solve::fixed::lanes::Lanes;
use crate::solve::fixed::part::Part;
use crate::solve::fixed::pricing::{Ask, Pricer};
use crate::solve::fixed::problem::{Gains, Pick, Pool, PoolIndex};

/// A lane, and one of its candidates.
type Entry = (usize, Pick);

#[derive(Default)]
struct Move {
    gain: i64,
    out: Vec<Entry>,
    into: Vec<Entry>,
}

/// Improves `lanes`, and offers them after each move.
pub fn improve(part: &Part, lanes: &mut Lanes) {
    part.offer_lanes(lanes);
    for best_move in [best_exchange, best_replacement] {
        for _ in 0..part.problem.jobs.len() {
            let found = best_move(part, lanes);
            if found.gain <= 0 {
                break;
            }
            take_out(lanes, &found.out);
            put_in(lanes, &found.into);
            part.offer_lanes(lanes);
        }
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

fn placed(lanes: &Lanes) -> Vec<Entry> {
    lanes
        .all()
        .iter()
        .enumerate()
        .flat_map(|(at, lane)| lane.picks.iter().map(move |&pick| (at, pick)))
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

/// Swaps two jobs between machines, if a job that was left out then fits one of the two.
fn best_exchange(part: &Part, lanes: &mut Lanes) -> Move {
    let placed = placed(lanes);
    let waiting: TiVec<PoolIndex, Vec<Pick>> = part
        .problem
        .pools
        .iter()
        .map(|pool| waiting_in(pool, lanes))
        .collect();
    let worth = |lanes: &Lanes, (lane, pick): Entry| lanes.candidate(lane, pick).worth;
    let moved_to = |lanes: &Lanes, to: usize, (lane, pick): Entry| {
        Some((to, lanes.pick(to, lanes.candidate(lane, pick).job)?))
    };
    let mut best = Move::default();
    for (at, &a) in placed
        .iter()
        .enumerate()
        .take_while(|_| !part.sink.is_over())
    {
        for &b in placed[at + 1..].iter().filter(|b| b.0 != a.0) {
            let (Some(new_a), Some(new_b)) = (moved_to(lanes, b.0, a), moved_to(lanes, a.0, b))
            else {
                continue;
            };
            let shift =
                worth(lanes, new_a) + worth(lanes, new_b) - worth(lanes, a) - worth(lanes, b);
            take_out(lanes, &[a, b]);
            let entered = put_in(lanes, &[new_a, new_b]);
            for lane in [a.0, b.0].into_iter().filter(|_| entered == 2) {
                let extras = waiting[lanes.all()[lane].pool]
                    .iter()
                    .map(|&pick| (lane, pick));
                let mut better =
                    extras.take_while(|&extra| shift + worth(lanes, extra) > best.gain);
                if let Some(extra) = better.find(|&(lane, pick)| lanes.fits(lane, pick)) {
                    best = Move {
                        gain: shift + worth(lanes, extra),
                        out: vec![a, b],
                        into: vec![new_a, new_b, extra],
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
fn best_replacement(part: &Part, lanes: &mut Lanes) -> Move {
    let (mut best, mut pricer, mut gains) = (Move::default(), Pricer::default(), Gains::new());
    for (lane, pick) in placed(lanes)
        .into_iter()
        .take_while(|_| !part.sink.is_over())
    {
        let pool = lanes.pool(lane);
        if part.problem.jobs[pool.candidates[pick].job].required {
            continue;
        }
        lanes.remove(lane, pick);
        lanes.free_worths(lane, &mut gains);
        let kept = &lanes.all()[lane].picks;
        pricer.price(
            pool,
            &gains,
            &Ask {
                forced: kept,
                ..Ask::EXACT
            },
        );
        let into: Vec<Pick> = pricer
            .picks
            .iter()
            .copied()
            .filter(|pick| !kept.contains(pick))
            .collect();
        let gain = pool.score(&into) - pool.score(&[pick]);
        if gain > best.gain {
            best = Move {
                gain,
                out: vec![(lane, pick)],
                into: into.into_iter().map(|pick| (lane, pick)).collect(),
            };
        }
        lanes.try_insert(lane, pick);
    }
    best
}
