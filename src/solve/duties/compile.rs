//! From a scenario to the independent [`Problem`]s of one stage.
//!
//! A machine links all the jobs that it can take if it costs something, has a limit on the whole, or may find a journey
//! dear or impossible. Otherwise it links those of one day under a daily limit, and those too near for any journey and a
//! break between them.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;
use std::mem::replace;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use typed_index_collections::{TiSlice, TiVec};

use super::network::{Network, Terms};
use super::problem::{Job, Limits, NEVER, Pool, Problem};
use crate::engine::formulation::Formulation;
use crate::engine::index::{JobIndex, Position};
use crate::engine::journeys::Journeys;
use crate::engine::links::{ALWAYS, Links};
use crate::engine::scoring::Scoring;
use crate::run::alike::alike_machines;
use crate::run::sink::Sink;
use model::{FixedScenario, JobId, MachineId, Pace, Span, Time, common_factor};

const BYTES_PER_PAIR: usize = 64;

/// Times count from the first start, in the largest unit that divides them all.
#[derive(Clone, Copy)]
pub struct Timescale {
    origin: Time,
    unit: i64,
}

/// A pool before the jobs are cut into parts.
struct Draft {
    machines: Vec<MachineId>,
    cost: i64,
    limits: Limits,
    terms: Terms,
    pace: Pace,
    lengths: TiVec<JobIndex, i64>,
    worths: TiVec<JobIndex, Option<i64>>,
}

impl Timescale {
    /// `None` if the times span too many units.
    pub fn of(scenario: &FixedScenario) -> Option<Self> {
        let origin = scenario
            .jobs
            .values()
            .map(|job| job.start)
            .min()
            .unwrap_or_default();
        let paces: BTreeSet<Pace> = scenario
            .machines
            .values()
            .map(|machine| machine.pace)
            .collect();
        let (mut spans, mut last) = (Vec::new(), Span::ZERO);
        for job in scenario.jobs.values() {
            spans.extend([job.start - origin, job.before, job.after]);
            for length in paces.iter().map(|pace| pace.of(job.length())) {
                spans.push(length);
                last = last.max(job.start - origin + length);
            }
        }
        spans.extend(scenario.machines.values().map(|machine| machine.buffer));
        spans.extend(
            scenario
                .travel
                .iter()
                .map(|(.., journey)| journey.time)
                .filter(|&time| time > Span::ZERO),
        );
        let unit = common_factor(spans.iter().map(|span| span.0));
        spans
            .into_iter()
            .chain([last])
            .all(|span| span.0 / unit < NEVER)
            .then_some(Self { origin, unit })
    }
}

/// `None`, once `sink` has been told why there is nothing to solve. A job that can go nowhere is in no part.
pub fn compile(scoring: &Scoring, memory: usize, sink: &Sink) -> Option<Vec<Problem>> {
    let too_large = || {
        let budget = memory >> 20;
        sink.remark(format!("There are too many pairs of jobs that can follow each other for the memory budget of {budget} MB."));
        None
    };
    let (scenario, scale) = (scoring.scenario, Timescale::of(scoring.scenario)?);
    let journeys = Arc::new(Journeys::new(scenario, scale.unit, |cost| {
        scoring.in_steps(cost)
    }));
    let jobs = jobs_of(scenario, scale, &journeys);
    let alike = alike_machines(scenario, scoring.earlier_plan());
    let Some(mut room) = memory.checked_sub(alike.len() * jobs.len() * BYTES_PER_PAIR) else {
        return too_large();
    };
    let draft = |machines| Draft::new(machines, &jobs, scoring, scale.unit);
    let drafts = Vec::from_iter(alike.into_iter().map(draft));
    let fits = |&job: &JobIndex| drafts.iter().any(|draft| draft.worths[job].is_some());
    if let Some(job) = jobs.keys().find(|job| jobs[*job].required && !fits(job)) {
        sink.clash(vec![jobs[job].id]);
        return None;
    }
    let placeable = jobs.keys().filter(fits).map(|job| (job.position(), job));
    let parts = links(&jobs, &drafts, &journeys).parts(placeable);
    let problems = parts
        .iter()
        .map(|own| problem(own, &jobs, &drafts, &journeys, &mut room));
    problems.collect::<Option<_>>().or_else(too_large)
}

impl Draft {
    fn new(
        machines: Vec<MachineId>,
        jobs: &TiSlice<JobIndex, Job>,
        scoring: &Scoring,
        unit: i64,
    ) -> Self {
        let (scenario, at) = (scoring.scenario, machines[0]);
        let machine = &scenario.machines[at];
        let min_break = machine
            .max_stretch
            .map_or(0, |_| machine.min_break.0 as u64);
        let length = |job: &Job| machine.pace.of(scenario.jobs[job.id].length()).0 / unit;
        let worth = |job: &Job| takes(scenario, at, job.id).then(|| scoring.worth(job.id, at));
        Self {
            machines,
            cost: scoring.cost(at),
            limits: Limits::of(machine, unit, NEVER),
            terms: Terms {
                buffer: machine.buffer.0 / unit,
                min_break: (min_break.div_ceil(unit as u64) as i64).min(NEVER),
            },
            pace: machine.pace,
            lengths: jobs.iter().map(length).collect(),
            worths: jobs.iter().map(worth).collect(),
        }
    }
}

fn links(jobs: &TiSlice<JobIndex, Job>, drafts: &[Draft], journeys: &Journeys) -> Links {
    let (mut links, is_travel_free) = (Links::new(jobs.len()), journeys.take_only_time());
    for Draft {
        cost,
        limits,
        terms,
        lengths,
        worths,
        ..
    } in drafts
    {
        let ties_all = !is_travel_free || *cost > 0 || limits.work.min(limits.spread) < NEVER;
        let mut uses = Vec::new();
        for (at, job) in jobs
            .iter_enumerated()
            .filter(|&(at, _)| worths[at].is_some())
        {
            let rested =
                lengths[at] + job.after + terms.buffer + journeys.longest + terms.min_break;
            let reach = (job.start - job.before, job.start + rested);
            uses.push((None, if ties_all { ALWAYS } else { reach }, at.position()));
            if limits.daily_work.min(limits.daily_spread) < NEVER {
                uses.push((Some(job.day), ALWAYS, at.position()));
            }
        }
        links.join_sharing(uses);
    }
    links
}

/// The part with the jobs that are its `own`. It takes its size off `room`, and is `None` if that runs out.
fn problem(
    own: &[JobIndex],
    all: &TiSlice<JobIndex, Job>,
    drafts: &[Draft],
    journeys: &Arc<Journeys>,
    room: &mut usize,
) -> Option<Problem> {
    let first = all[own[0]];
    let from_first = |&job: &JobIndex| Job {
        start: all[job].start - first.start,
        ..all[job]
    };
    let jobs: TiVec<JobIndex, Job> = own.iter().map(from_first).collect();
    let is_one_day = jobs.iter().all(|job| job.day == first.day);
    let (mut pools, mut networks) = (TiVec::new(), FxHashMap::default());
    for draft in drafts {
        let worths: TiVec<JobIndex, _> = own.iter().map(|&job| draft.worths[job]).collect();
        if worths.iter().all(Option::is_none) {
            continue;
        }
        let (kind, mut limits) = ((draft.terms, draft.pace), draft.limits);
        if let Entry::Vacant(entry) = networks.entry(kind) {
            let ends = jobs
                .iter()
                .zip(own)
                .map(|(job, &at)| job.start + draft.lengths[at]);
            entry.insert(Arc::new(Network::new(
                &jobs,
                ends.collect(),
                draft.terms,
                journeys,
                room,
            )?));
        }
        if is_one_day {
            limits.work = limits.work.min(replace(&mut limits.daily_work, NEVER));
            limits.spread = limits.spread.min(replace(&mut limits.daily_spread, NEVER));
        }
        pools.push(Pool {
            machines: draft.machines.clone(),
            cost: draft.cost,
            limits,
            worths,
            network: Arc::clone(&networks[&kind]),
        });
    }
    let mut problem = Problem {
        jobs,
        pools,
        journeys: Arc::clone(journeys),
        fewest: 0,
        fewest_before: 0,
    };
    problem.fewest = problem.demand().machines_needed();
    Some(problem)
}

fn jobs_of(
    scenario: &FixedScenario,
    scale: Timescale,
    journeys: &Journeys,
) -> TiVec<JobIndex, Job> {
    let has_days = scenario
        .machines
        .values()
        .any(model::Machine::has_daily_limit);
    let job = |(id, job): (JobId, &model::Job)| Job {
        id,
        start: (job.start - scale.origin).0 / scale.unit,
        day: if has_days {
            scenario
                .clock
                .day_of(job.start)
                .since(scenario.clock.day_of(scale.origin))
        } else {
            0
        },
        before: job.before.0 / scale.unit,
        after: job.after.0 / scale.unit,
        origin: journeys.origin(id),
        destination: journeys.destination(id),
        required: scenario.must_place(id),
    };
    let mut jobs: TiVec<JobIndex, Job> = scenario.jobs.iter().map(job).collect();
    jobs.sort_by_key(|job| job.start);
    jobs
}

fn takes(scenario: &FixedScenario, at: MachineId, job: JobId) -> bool {
    let (machine, period) = (&scenario.machines[at], scenario.stay(job, at).period);
    scenario.is_eligible(job, at)
        && scenario.jobs[job].pin.is_none_or(|pin| pin == at)
        && machine
            .longest_job()
            .is_none_or(|limit| period.length() <= limit)
        && machine.hours().is_open(period, scenario.clock)
}
