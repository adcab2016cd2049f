//! The default method for fixed times.
//!
//! It cuts the scenario into independent parts and gives each a greedy plan at once. Then two workers share each part
//! through its [`Board`]: a [`prover::Prover`] lowers the bound, and an [`improver::Improver`] raises the plan.

mod branching;
mod calm;
mod clash;
mod cover;
mod crew;
mod dual;
mod improver;
mod master;
mod negotiate;
mod neighbours;
mod network;
mod node;
mod prover;
mod start;
mod tree;
mod volume;
mod whole;

pub use clash::narrow as narrow_clash;
pub use prover::Route;
pub use start::solve_by_flow;

use super::board::{Board, Ledger, Reporting};
use super::compile::compile;
use crate::model::Scenario;
use crate::solve::Request;
use crate::solve::sink::Sink;

pub fn run(scenario: &Scenario, request: &Request, sink: &Sink) {
    let Some((problem, scoring)) = compile(scenario, request, sink) else {
        return;
    };
    let parts = problem.split();
    drop(problem);
    let ledger = Ledger::new(
        sink,
        &scoring,
        &parts,
        Reporting {
            has_bound: true,
            may_finish: !request.watch,
        },
    );
    let boards: Vec<Board> = parts
        .iter()
        .map(|part| Board::new(part, sink, Some(&ledger)))
        .collect();
    let earlier = request
        .calm
        .as_ref()
        .map(|calm| &calm.from)
        .or(request.start.as_ref().map(|start| start.assignment()));
    for board in boards.iter().take_while(|_| !sink.is_over()) {
        start::first_plan(board, earlier);
    }
    calm::tighten(&boards, scenario, &scoring, request, sink);
    crew::work(&boards, request);
    if let Some(board) = boards.iter().find(|board| board.is_infeasible()) {
        clash::narrow(board.problem, request, sink);
    }
}
