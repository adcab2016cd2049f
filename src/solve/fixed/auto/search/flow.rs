//! One pool without limits or blocks, solved outright by a min-cost flow.

use typed_index_collections::{TiVec, ti_vec};

use crate::fixed::certificate::{Certificate, ExactPrices};
use crate::fixed::flow::{Flow, Interval};
use crate::fixed::lanes::Lanes;
use crate::fixed::part::Part;
use crate::fixed::problem::{Candidate, Lane, PoolIndex, Position, Row};

pub fn solve_by_flow(part: &Part) {
    let problem = part.problem;
    let pool = &problem.pools[PoolIndex::first()];
    // A required job outweighs any difference in score, so the flow places them all if that can be done.
    let (floor, ceiling) = problem.score_range();
    let bonus_of = |row| {
        if problem.is_required(row) {
            i128::from(ceiling - floor) + 1
        } else {
            0
        }
    };
    let bonus: TiVec<Row, i128> = problem.rows().map(bonus_of).collect();
    let interval = |candidate: &Candidate| {
        Interval::of(
            candidate,
            pool,
            i128::from(candidate.worth) + bonus[candidate.job.row()],
        )
    };
    let mut flow = Flow::new(&Vec::from_iter(pool.candidates.iter().map(interval)));

    let (cost, mut in_use) = (i128::from(pool.terms.cost), 0);
    while in_use < pool.count() && !part.sink.is_over() && flow.add_machine(cost) {
        in_use += 1;
    }
    let lanes: Vec<Lane> = pool
        .spread_out(flow.picks())
        .map(|picks| Lane {
            pool: PoolIndex::first(),
            picks,
        })
        .collect();
    let mut lanes = Lanes::holding(problem, &lanes);
    lanes.fill();
    part.offer_lanes(&lanes);

    if !part.sink.is_over() {
        let bound = flow.weight - cost * in_use as i128 - bonus.iter().sum::<i128>();
        let rows = bonus.into_iter().map(|bonus| -bonus).collect();
        let prices = ExactPrices {
            scale: 1,
            rows,
            candidates: ti_vec![flow.prices()],
        };
        part.prove(
            bound.max(i64::MIN.into()) as i64,
            Certificate::Exact(prices),
        );
    }
}
