//! Exchange-and-insert, then replacement: Eliiyi and Azizoglu (2011), section 3.2. Each makes its best move until none
//! gains.

use crate::solve::fixed::board::Board;
use crate::solve::fixed::lanes::Lanes;
use crate::solve::fixed::pricing::{Ask, Pricer};
use crate::solve::fixed::problem::Group;

/// What leaves and what enters, as lanes with picks.
#[derive(Default)]
struct Move {
    gain: i64,
    out: Vec<(usize, u32)>,
    into: Vec<(usize, u32)>,
}

/// Improves `lanes`, and offers them after each move.
pub fn improve(board: &Board, lanes: &mut Lanes) {
    board.offer_lanes(lanes);
    for best_move in [best_exchange, best_replacement] {
        for _ in 0..board.problem.jobs.len() {
            let found = best_move(board, lanes);
            if found.gain <= 0 {
                break;
            }
            found
                .out
                .iter()
                .for_each(|&(lane, pick)| lanes.remove(lane, pick));
            found
                .into
                .iter()
                .for_each(|&(lane, pick)| _ = lanes.try_insert(lane, pick));
            board.offer_lanes(lanes);
        }
    }
}

fn placed(lanes: &Lanes) -> Vec<(usize, u32)> {
    lanes
        .all()
        .iter()
        .enumerate()
        .flat_map(|(at, lane)| lane.picks.iter().map(move |&pick| (at, pick)))
        .collect()
}

/// Swaps two jobs between machines, if a job that was left out then fits one of the two.
fn best_exchange(board: &Board, lanes: &mut Lanes) -> Move {
    let (problem, placed) = (board.problem, placed(lanes));
    let groups: Vec<usize> = lanes.all().iter().map(|lane| lane.group).collect();
    let candidate =
        |(lane, pick): (usize, u32)| &problem.groups[groups[lane]].candidates[pick as usize];
    let moved_to = |lane: usize, from| {
        Some((
            lane,
            problem.pick(groups[lane], candidate(from).job as usize)?,
        ))
    };
    let waiting_in = |group: &Group| {
        let mut waiting: Vec<u32> = (0..)
            .zip(&group.candidates)
            .filter(|(_, c)| lanes.holder(c.job as usize).is_none())
            .map(|(pick, _)| pick)
            .collect();
        waiting.sort_by_key(|&pick| -group.candidates[pick as usize].worth);
        waiting
    };
    let waiting: Vec<Vec<u32>> = problem.groups.iter().map(waiting_in).collect();
    let mut best = Move::default();
    for (at, &a) in placed
        .iter()
        .enumerate()
        .take_while(|_| !board.sink.is_over())
    {
        for &b in placed[at + 1..].iter().filter(|b| b.0 != a.0) {
            let Some((new_a, new_b)) = moved_to(b.0, a).zip(moved_to(a.0, b)) else {
                continue;
            };
            let shift = candidate(new_a).worth + candidate(new_b).worth
                - candidate(a).worth
                - candidate(b).worth;
            [a, b]
                .into_iter()
                .for_each(|(lane, pick)| lanes.remove(lane, pick));
            let entered: Vec<_> = [new_a, new_b]
                .into_iter()
                .take_while(|&(lane, pick)| lanes.try_insert(lane, pick))
                .collect();
            for lane in [a.0, b.0].into_iter().filter(|_| entered.len() == 2) {
                let mut better = waiting[groups[lane]]
                    .iter()
                    .map(|&pick| (lane, pick))
                    .take_while(|&extra| shift + candidate(extra).worth > best.gain);
                if let Some(extra) = better.find(|&(lane, pick)| lanes.fits(lane, pick)) {
                    best = Move {
                        gain: shift + candidate(extra).worth,
                        out: vec![a, b],
                        into: vec![new_a, new_b, extra],
                    };
                }
            }
            entered
                .into_iter()
                .for_each(|(lane, pick)| lanes.remove(lane, pick));
            [a, b]
                .into_iter()
                .for_each(|(lane, pick)| _ = lanes.try_insert(lane, pick));
        }
    }
    best
}

/// Takes one job off its machine, and puts the best set of those left out in its place.
fn best_replacement(board: &Board, lanes: &mut Lanes) -> Move {
    let (mut best, mut pricer, mut gains) = (Move::default(), Pricer::default(), Vec::new());
    for (lane, pick) in placed(lanes)
        .into_iter()
        .take_while(|_| !board.sink.is_over())
    {
        let group = &board.problem.groups[lanes.all()[lane].group];
        if board.problem.jobs[group.candidates[pick as usize].job as usize].required {
            continue;
        }
        lanes.remove(lane, pick);
        lanes.free_worths(lane, &mut gains);
        let kept = &lanes.all()[lane].picks;
        pricer.price(
            group,
            &gains,
            &Ask {
                forced: kept,
                ..Ask::EXACT
            },
        );
        let into: Vec<u32> = pricer
            .picks
            .iter()
            .copied()
            .filter(|pick| !kept.contains(pick))
            .collect();
        let gain = group.score(&into) - group.score(&[pick]);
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
