//! First plans: each job in order of start, after the last of some duty.

use std::cmp::Reverse;

use super::problem::{Duty, Problem};
use crate::engine::index::{JobIndex, PoolIndex};
use model::{MachineId, Stays};

/// What a stage starts from. All duties are legal, but required jobs may be missing.
pub struct Starts<'a> {
    /// There is at least one.
    pub drafts: Vec<Vec<Duty>>,
    /// The jobs of an earlier plan that still fit their machines.
    pub earlier: Vec<Duty>,
    /// That plan, if this stage is to keep close to it.
    pub kept: Option<&'a Stays>,
}

impl<'a> Starts<'a> {
    /// For the scenario's own goal.
    pub fn first(problem: &Problem, earlier: Option<&Stays>) -> Self {
        let mut drafts =
            Vec::from_iter(earlier.map(|earlier| duties(problem, Some(earlier), true)));
        drafts.push(duties(problem, None, true));
        Self {
            drafts,
            earlier: earlier
                .map(|earlier| duties(problem, Some(earlier), false))
                .unwrap_or_default(),
            kept: None,
        }
    }

    /// For the fewest changes from `earlier`. The first draft is the plan that was `reached`.
    pub fn later(problem: &Problem, reached: &Stays, earlier: &'a Stays) -> Self {
        Self {
            drafts: [reached, earlier]
                .map(|plan| duties(problem, Some(plan), true))
                .into(),
            earlier: duties(problem, Some(earlier), false),
            kept: Some(earlier),
        }
    }
}

/// A job goes to the machine that it has in `earlier` if it can. Otherwise, if it `may_move`, it goes where it gains most
/// and waits least.
fn duties(problem: &Problem, earlier: Option<&Stays>, may_move: bool) -> Vec<Duty> {
    let mut lanes: Vec<(MachineId, Duty, i64)> = Vec::new();
    for (pool, own) in problem.pools.iter_enumerated() {
        lanes.extend(own.machines.iter().map(|&machine| {
            (
                machine,
                Duty {
                    pool,
                    jobs: Vec::new(),
                },
                0,
            )
        }));
    }
    for job in problem.job_indices() {
        let own = &problem.jobs[job];
        let home = earlier.and_then(|earlier| earlier.machine_of(own.id));
        if earlier.is_some() && home.is_none() && !own.required {
            continue;
        }
        let (mut best, mut last_idle): (_, Option<PoolIndex>) = (None, None);
        for (at, (machine, duty, score)) in lanes.iter_mut().enumerate() {
            let (is_home, last) = (home == Some(*machine), duty.jobs.last().copied());
            let is_spare = last.is_none() && last_idle.replace(duty.pool) == Some(duty.pool);
            if !is_home && (is_spare || !may_move) {
                continue;
            }
            if let Some(gain) = score_with(problem, duty, job).map(|new| new - *score) {
                let end = last.map(|last| problem.pools[duty.pool].network.ends[last]);
                // With every job required, a machine that costs nothing may yet be missed.
                let is_under_way = own.required && last.is_some();
                best = best.max(Some((is_home, is_under_way, gain, end, Reverse(at))));
            }
        }
        if let Some((_, _, gain, _, Reverse(at))) =
            best.filter(|&(is_home, _, gain, ..)| is_home || own.required || gain >= 0)
        {
            lanes[at].1.jobs.push(job);
            lanes[at].2 += gain;
        }
    }
    lanes
        .into_iter()
        .map(|(_, duty, _)| duty)
        .filter(|duty| !duty.jobs.is_empty())
        .collect()
}

fn score_with(problem: &Problem, duty: &mut Duty, job: JobIndex) -> Option<i64> {
    if let Some(&last) = duty.jobs.last() {
        problem.link(&problem.pools[duty.pool], last, job)?;
    }
    duty.jobs.push(job);
    let score = problem.score(duty);
    duty.jobs.pop();
    score
}
