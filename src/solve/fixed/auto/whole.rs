//! Hands a problem without limits, or a piece of one, to HiGHS as an integer program.
//!
//! There is a 0-or-1 variable for each free candidate, and a row for each largest set of them that overlap in a group.

use crate::solve::fixed::board::Board;
use crate::solve::fixed::compile::for_each_peak;
use crate::solve::fixed::problem::{Lane, Place, Problem, Solution};
use crate::solve::lp::{Columns, Ending, Event, INFINITY, LARGEST_TOTAL, Program};

/// Whether every score is small enough for HiGHS's tolerances. A narrow range of large scores is not.
pub fn is_trusted(problem: &Problem) -> bool {
    let size = |job: usize| {
        let (least, most) = problem.worth_range(job);
        least.abs().max(most.abs())
    };
    let worths: i64 = (0..problem.jobs.len()).map(size).sum();
    let costs: i64 = problem
        .groups
        .iter()
        .map(|group| group.rules.cost * group.count() as i64)
        .sum();
    !problem.has_limits() && worths + costs < LARGEST_TOTAL
}

pub struct Whole<'a> {
    board: &'a Board<'a>,
    pub program: Program,
    free: Vec<Place>,
    fixed: Vec<Place>,
    fixed_worth: i64,
}

impl<'a> Whole<'a> {
    /// The candidates in `fixed` are placed, those in `free` are open, and all others are out. Both ascend by group.
    pub fn new(
        board: &'a Board<'a>,
        mut free: Vec<Place>,
        fixed: Vec<Place>,
        start: Option<&Solution>,
    ) -> Self {
        let problem = board.problem;
        let rows_of = |place: Place| problem.groups[place.group as usize].rows_of(place.pick);
        let mut limits: Vec<(f64, f64)> = (0..problem.rows)
            .map(|row| {
                (
                    if problem.is_required(row) {
                        1.0
                    } else {
                        -INFINITY
                    },
                    1.0,
                )
            })
            .collect();
        fixed
            .iter()
            .flat_map(|&place| rows_of(place))
            .for_each(|row| limits[row] = (-INFINITY, 0.0));
        free.retain(|&place| rows_of(place).all(|row| limits[row].1 > 0.0));
        let mut entries: Vec<Vec<(usize, f64)>> = free
            .iter()
            .map(|&place| rows_of(place).map(|row| (row, 1.0)).collect())
            .collect();
        // For each group that costs something: the rows of its machine count, and the least that it can be.
        let mut counts = Vec::new();
        for (at, group) in problem.groups.iter().enumerate() {
            let of_group = |places: &[Place]| {
                places.partition_point(|place| (place.group as usize) < at)
                    ..places.partition_point(|place| place.group as usize <= at)
            };
            let members = of_group(&free)
                .map(|column| (Some(column), free[column]))
                .chain(fixed[of_group(&fixed)].iter().map(|&place| (None, place)));
            let intervals = members.map(|(column, place)| {
                (
                    column,
                    problem.candidate(place).start,
                    problem.candidate(place).end + group.rules.buffer,
                )
            });
            let mut rows = Vec::new();
            for_each_peak(intervals.collect(), |live| {
                let taken = live.iter().filter(|(column, _)| column.is_none()).count();
                if group.rules.cost > 0 || live.len() > group.count() {
                    live.iter()
                        .filter_map(|(column, _)| *column)
                        .for_each(|column| entries[column].push((limits.len(), 1.0)));
                    rows.push((limits.len(), -1.0));
                    limits.push((
                        -INFINITY,
                        if group.rules.cost > 0 {
                            0.0
                        } else {
                            group.count() as f64
                        } - taken as f64,
                    ));
                }
            });
            counts.extend((group.rules.cost > 0).then_some((at, rows)));
        }
        let mut columns = Columns::default();
        free.iter().zip(entries).for_each(|(&place, entries)| {
            _ = columns.push(problem.candidate(place).worth as f64, 1.0, entries)
        });
        for (at, rows) in &counts {
            columns.push(
                -problem.groups[*at].rules.cost as f64,
                problem.groups[*at].count() as f64,
                rows.iter().copied(),
            );
        }
        let mut program = Program::new(&limits);
        program.add(&columns);
        program.make_integer(columns.len());
        if let Some(start) = start {
            let placed: rustc_hash::FxHashSet<Place> = start.places().collect();
            let in_use = counts
                .iter()
                .map(|(at, _)| start.lanes.iter().filter(|lane| lane.group == *at).count() as f64);
            program.start_from(
                &free
                    .iter()
                    .map(|place| f64::from(placed.contains(place)))
                    .chain(in_use)
                    .collect::<Vec<_>>(),
            );
        }
        let fixed_worth = fixed
            .iter()
            .map(|&place| problem.candidate(place).worth)
            .sum();
        Self {
            board,
            program,
            free,
            fixed,
            fixed_worth,
        }
    }

    /// Offers each plan found to the board, and tells `watch` the bound and the nodes. Returns the last plan, too.
    pub fn solve(
        mut self,
        most_nodes: u64,
        mut watch: impl FnMut(i64, u64),
    ) -> (Ending, Option<Vec<Lane>>) {
        let (board, mut last) = (self.board, None);
        self.program
            .set_option("mip_max_nodes", most_nodes.min(1 << 30) as i32);
        self.program.set_option("mip_abs_gap", 0.9);
        let lanes = |values: &[f64]| {
            let mut picks = vec![Vec::new(); board.problem.groups.len()];
            let chosen = self
                .free
                .iter()
                .zip(values)
                .filter(|(_, value)| **value > 0.5)
                .map(|(place, _)| place);
            chosen
                .chain(&self.fixed)
                .for_each(|place| picks[place.group as usize].push(place.pick));
            let spread = |(group, picks): (usize, Vec<u32>)| {
                board.problem.groups[group]
                    .spread_out(picks.into_iter())
                    .map(move |picks| Lane { group, picks })
            };
            picks
                .into_iter()
                .enumerate()
                .flat_map(spread)
                .collect::<Vec<_>>()
        };
        let ending = self.program.solve(board.sink.time_left(), &mut |event| {
            match event {
                Event::Found(values) => _ = board.offer(last.insert(lanes(values)).clone()),
                Event::Searching { bound, nodes } => watch(
                    ((bound + 0.05).floor() as i64).saturating_add(self.fixed_worth),
                    nodes,
                ),
                Event::Working => {}
            }
            !board.is_done()
        });
        if ending == Ending::Optimal {
            board.offer(last.insert(lanes(&self.program.values)).clone());
            watch(
                (self.program.objective().round() as i64).saturating_add(self.fixed_worth),
                0,
            );
        }
        (ending, last)
    }
}
