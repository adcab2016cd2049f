//! From a scenario to a [`Problem`]. The rules are read here afresh, apart from the checker.

use rustc_hash::FxHashMap;

use super::problem::{Candidate, Group, Problem, Rules, Work};
use super::scoring::Scoring;
use crate::model::{Fit, Id, Job, JobId, Machine, MachineId, Scenario, Span};
use crate::solve::Request;
use crate::solve::sink::Sink;

/// What a candidate costs in memory, with all that the solvers keep for it.
const BYTES_PER_CANDIDATE: usize = 120;

/// The problem and its scoring; or `None`, once `sink` has been told why there is nothing to solve.
pub fn compile<'a>(
    scenario: &'a Scenario,
    request: &'a Request,
    sink: &Sink,
) -> Option<(Problem, Scoring<'a>)> {
    let built = Scoring::new(scenario, request.calm.as_ref())
        .and_then(|mut scoring| Ok((build(scenario, &mut scoring, request.memory)?, scoring)));
    let (problem, scoring) = built.map_err(|remark| sink.remark(remark)).ok()?;
    if let Some((job, _)) = problem
        .jobs
        .iter()
        .zip(&problem.places)
        .find(|(job, places)| job.required && places.is_empty())
    {
        sink.clash(vec![job.id]);
        return None;
    }
    Some((problem, scoring))
}

/// An error means that the problem would not fit in `memory` bytes.
fn build(scenario: &Scenario, scoring: &mut Scoring, memory: usize) -> Result<Problem, String> {
    let work = |(id, job): (JobId, &Job)| Work {
        id,
        start: job.start.0,
        end: job.end.0,
        required: scenario.must_place(id),
    };
    let mut jobs: Vec<Work> = scenario.jobs.iter().map(work).collect();
    jobs.sort_by_key(|job| (job.start, job.end));

    let alike = alike_machines(scenario, scoring);
    let mut room = memory / BYTES_PER_CANDIDATE;
    let mut lists: Vec<Vec<Candidate>> = Vec::new();
    for machines in &alike {
        let may_take = |(_, job): &(u32, &Work)| takes(scenario, machines[0], job.id);
        let candidate = |(at, job): (u32, &Work)| Candidate {
            job: at,
            start: job.start,
            end: job.end,
            worth: scoring.worth(job.id, machines[0]),
            before: 0,
            blocks: 0..0,
        };
        // A job that only loses value is never worth placing unless it must be.
        let list: Vec<Candidate> = (0..)
            .zip(&jobs)
            .filter(may_take)
            .map(candidate)
            .filter(|c| c.worth >= 0 || jobs[c.job as usize].required)
            .collect();
        let too_large = || {
            format!(
                "There are too many pairs of a job and a different machine for the memory budget of {} MB.",
                memory >> 20
            )
        };
        room = room.checked_sub(list.len()).ok_or_else(too_large)?;
        lists.push(list);
    }
    set_aside_sure_worth(&jobs, &mut lists, scoring);
    let (block_rows, rows) = block_rows(scenario, &jobs, &alike, &lists);
    let group = |((machines, mut list), mut blocks): ((Vec<MachineId>, Vec<Candidate>), Vec<_>)| {
        blocks.sort_unstable();
        for (at, candidate) in (0..).zip(&mut list).filter(|_| !blocks.is_empty()) {
            let first_of = |at: u32| blocks.partition_point(|&(other, _)| other < at) as u32;
            candidate.blocks = first_of(at)..first_of(at + 1);
        }
        let rules = rules(&scenario.machines[machines[0]], scoring.cost(machines[0]));
        Group::new(
            machines,
            rules,
            list,
            blocks.into_iter().map(|(_, row)| row).collect(),
        )
    };
    let groups = alike
        .into_iter()
        .zip(lists)
        .zip(block_rows)
        .map(group)
        .collect();
    Ok(Problem::new(jobs, groups, rows))
}

/// Every plan earns a required job's least worth, so that is no part of the problem. What is left is never negative,
/// and no larger than the choice that there is to make.
fn set_aside_sure_worth(jobs: &[Work], lists: &mut [Vec<Candidate>], scoring: &mut Scoring) {
    let mut least: Vec<Option<i64>> = vec![None; jobs.len()];
    for candidate in lists
        .iter()
        .flatten()
        .filter(|candidate| jobs[candidate.job as usize].required)
    {
        let least = &mut least[candidate.job as usize];
        *least = Some(least.map_or(candidate.worth, |least| least.min(candidate.worth)));
    }
    let sure: Vec<i64> = least
        .into_iter()
        .map(|least| least.map_or(0, |least| scoring.set_aside(least)))
        .collect();
    for candidate in lists.iter_mut().flatten() {
        candidate.worth -= sure[candidate.job as usize];
    }
}

fn rules(machine: &Machine, cost: i64) -> Rules {
    let limit = |limit: Option<Span>| limit.map(|span| span.0);
    Rules {
        buffer: machine.buffer.0,
        max_work: limit(machine.max_work),
        max_spread: limit(machine.max_spread),
        cost,
    }
}

fn takes(scenario: &Scenario, at: MachineId, job: JobId) -> bool {
    let (job, machine) = (&scenario.jobs[job], &scenario.machines[at]);
    job.fits.on(at) != Fit::Barred
        && job.pin.is_none_or(|pin| pin == at)
        && machine.takes_class(&job.class)
        && machine
            .max_work
            .into_iter()
            .chain(machine.max_spread)
            .all(|limit| job.length() <= limit)
        && machine.is_open(job.period(), scenario.clock)
}

/// Machines that no rule tells apart, in order of their first member.
pub fn alike_machines(scenario: &Scenario, scoring: &Scoring) -> Vec<Vec<MachineId>> {
    let mut is_unique = vec![false; scenario.machines.len()];
    let mut fits: Vec<Vec<(JobId, Fit)>> = vec![Vec::new(); scenario.machines.len()];
    for (id, job) in scenario.jobs.iter() {
        job.pin
            .into_iter()
            .chain(scoring.earlier_machine(id))
            .for_each(|machine| is_unique[machine.index()] = true);
        job.fits
            .special()
            .for_each(|(machine, fit)| fits[machine.index()].push((id, fit)));
    }
    for (id, machine) in scenario.machines.iter() {
        machine
            .blocks
            .iter()
            .for_each(|other| (is_unique[id.index()], is_unique[other.index()]) = (true, true));
    }
    let mut groups: Vec<Vec<MachineId>> = Vec::new();
    let mut positions = FxHashMap::default();
    for ((id, machine), fits) in scenario.machines.iter().zip(&fits) {
        let key = (
            is_unique[id.index()].then_some(id),
            rules(machine, scoring.cost(id)),
            &machine.accepts,
            &machine.open,
            &machine.closed,
            fits,
        );
        let at = *positions.entry(key).or_insert(groups.len());
        groups.resize_with(groups.len().max(at + 1), Vec::new);
        groups[at].push(id);
    }
    groups
}

/// For each group, pairs of a candidate's position and a block row that it uses; and the number of rows in all.
fn block_rows(
    scenario: &Scenario,
    jobs: &[Work],
    alike: &[Vec<MachineId>],
    lists: &[Vec<Candidate>],
) -> (Vec<Vec<(u32, u32)>>, usize) {
    let group_of: FxHashMap<MachineId, usize> = alike
        .iter()
        .enumerate()
        .map(|(at, machines)| (machines[0], at))
        .collect();
    let (mut uses, mut rows) = (vec![Vec::new(); alike.len()], jobs.len());
    for (id, machine) in scenario.machines.iter() {
        for other in &machine.blocks {
            let members = |group: usize| {
                (0u32..)
                    .zip(&lists[group])
                    .map(move |(at, candidate)| ((group, at), candidate))
            };
            let blocking = members(group_of[&id]).filter(|(_, c)| {
                machine.blocks_with(&scenario.jobs[jobs[c.job as usize].id].class)
            });
            let intervals = blocking
                .chain(members(group_of[other]))
                .map(|(key, candidate)| (key, candidate.start, candidate.end));
            for_each_peak(intervals.collect(), |live| {
                if live.iter().any(|((group, _), _)| *group != live[0].0.0) {
                    live.iter()
                        .for_each(|&((group, at), _)| uses[group].push((at, rows as u32)));
                    rows += 1;
                }
            });
        }
    }
    (uses, rows)
}

/// Visits each largest set of `(key, start, end)` that share a moment, as keys with their ends.
pub fn for_each_peak<K: Copy>(
    mut intervals: Vec<(K, i64, i64)>,
    mut visit: impl FnMut(&[(K, i64)]),
) {
    intervals.sort_by_key(|interval| interval.1);
    let (mut live, mut first_end): (Vec<(K, i64)>, i64) = (Vec::new(), i64::MAX);
    for (key, start, end) in intervals {
        if first_end <= start {
            visit(&live);
            live.retain(|&(_, end)| end > start);
            first_end = live.iter().map(|&(_, end)| end).min().unwrap_or(i64::MAX);
        }
        live.push((key, end));
        first_end = first_end.min(end);
    }
    if !live.is_empty() {
        visit(&live);
    }
}
