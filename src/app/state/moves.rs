//! What moving jobs by hand comes to, whether by mouse or by key.

use super::gantt::{FixedGantt, SequenceGantt};
use super::selection::Selection;
use crate::app::edit::Edit;
use crate::model::{Id, JobId, MachineId, Obstacle, Span, Station, Stay, Time, check_stays};

/// A key looks no further through a window than this.
const MOST_STEPS: i64 = 3000;

/// What rules `stay` out. The job's own pins do not, since they move with it.
pub fn obstacle(gantt: FixedGantt, stay: Stay) -> Option<Obstacle> {
    let FixedGantt {
        scenario,
        occupancy,
        ..
    } = gantt;
    if !scenario.starts(stay.job).contains(stay.period.start) {
        return Some(Obstacle::Window);
    }
    match occupancy.obstacle_if_retimed(scenario, stay) {
        Some(Obstacle::Pinned(_)) => occupancy
            .absence(scenario, stay)
            .or_else(|| occupancy.lack_of_room(scenario, stay)),
        other => other,
    }
}

/// `job` on `machine`, with the start that it has in the plan or, if it is left out, the best one there.
pub fn stay_on(gantt: FixedGantt, job: JobId, machine: MachineId) -> Stay {
    if gantt.stays.of(job).is_empty() {
        gantt.occupancy.attempt(gantt.scenario, job, machine).0
    } else {
        gantt.stays.stay_on(gantt.scenario, job, machine)
    }
}

/// Gives a job `stay`, and puts those in its way on the machine that it leaves, or out of the plan. `None` if that
/// breaks a rule or a pin.
pub fn swap(gantt: FixedGantt, stay: Stay) -> Option<(Vec<JobId>, Edit)> {
    let scenario = gantt.scenario;
    let vacated = gantt.stays.machine_of(stay.job);
    let others = Vec::from_iter(gantt.occupancy.too_close(scenario, stay));
    let displaced = |other: &Stay| (other.job, vacated.map(|machine| Stay { machine, ..*other }));
    let mut moves = Vec::from_iter(others.iter().map(displaced));
    moves.push((stay.job, Some(stay)));
    let mut stays = gantt.stays.clone();
    for &(job, stay) in &moves {
        stays.remove(job);
        if let Some(stay) = stay {
            stays.add(stay);
        }
    }
    let mut unpinned = scenario.clone();
    unpinned.jobs[stay.job].pin = None;
    unpinned.jobs[stay.job].pinned_start = None;
    let is_new = |violation| !gantt.report.violations.contains(violation);
    let is_sound =
        !others.is_empty() && !check_stays(&unpinned, &stays).violations.iter().any(is_new);
    is_sound.then(|| {
        (
            others.iter().map(|other| other.job).collect(),
            Edit::Place(moves),
        )
    })
}

/// A stay on the nearest machine above or below that has room.
pub fn next_free(gantt: FixedGantt, job: JobId, is_down: bool) -> Option<Stay> {
    let here = gantt.stays.machine_of(job).map(MachineId::index);
    let count = gantt.scenario.machines.len();
    let stay = |at| stay_on(gantt, job, MachineId::at(at));
    let has_room = |&stay: &Stay| obstacle(gantt, stay).is_none();
    if is_down {
        (here.map_or(0, |at| at + 1)..count)
            .map(stay)
            .find(has_room)
    } else {
        (0..here.unwrap_or(count)).map(stay).rfind(has_room)
    }
}

/// Moves placed jobs within their windows: one to the next start that has room, or several by a step each. Any other
/// selection is given new times, `by` later.
pub fn nudge(gantt: FixedGantt, selection: &Selection, by: Span) -> Result<Edit, String> {
    let scenario = gantt.scenario;
    let in_window = |&job: &JobId| {
        gantt
            .stays
            .of(job)
            .first()
            .copied()
            .filter(|_| scenario.jobs[job].has_window())
    };
    let Some(stays) = selection
        .jobs
        .iter()
        .map(in_window)
        .collect::<Option<Vec<Stay>>>()
    else {
        return Ok(Edit::Shift(selection.jobs.iter().copied().collect(), by));
    };
    let (step, way) = if by > Span::ZERO {
        (scenario.step(), "later")
    } else {
        (scenario.step().times(-1), "earlier")
    };
    let mut moves = Vec::new();
    for stay in &stays {
        let starts = scenario.starts(stay.job);
        let refusal = |obstacle: Obstacle| {
            format!(
                "{} cannot start {way}: {}.",
                scenario.job_name(stay.job),
                obstacle.describe(scenario, stay.job)
            )
        };
        let next = starts.nearest(stay.period.start + step);
        if (next - stay.period.start).0.signum() != step.0.signum() {
            return Err(refusal(Obstacle::Window));
        }
        let at = |start| scenario.stay_at(stay.job, stay.machine, start);
        let further = (1..MOST_STEPS)
            .map(|steps| next + step.times(steps))
            .take_while(|&start| starts.contains(start));
        let moved = match obstacle(gantt, at(next)).filter(|_| stays.len() == 1) {
            None => at(next),
            Some(first) => further
                .map(at)
                .find(|&stay| obstacle(gantt, stay).is_none())
                .ok_or_else(|| refusal(first))?,
        };
        moves.push((stay.job, Some(moved)));
    }
    Ok(Edit::Place(moves))
}

/// Pins the selected jobs where and when they are or, if their starts all are pinned already, frees those.
pub fn pin_starts(gantt: FixedGantt, selection: &Selection) -> Edit {
    let stays = Vec::from_iter(
        selection
            .jobs
            .iter()
            .flat_map(|&job| gantt.stays.of(job))
            .copied(),
    );
    let mut jobs = stays.iter().map(|stay| &gantt.scenario.jobs[stay.job]);
    if jobs.any(|job| job.has_window() && job.pinned_start.is_none()) {
        Edit::PinStays(stays)
    } else {
        Edit::UnpinStarts(selection.jobs.iter().copied().collect())
    }
}

/// Pins the selected jobs and all those on the selected machines or, if they all are pinned already, unpins them.
pub fn pin_selection(gantt: FixedGantt, selection: &Selection) -> Edit {
    let mut jobs: Vec<JobId> = selection.jobs.iter().copied().collect();
    for &machine in &selection.machines {
        jobs.extend(gantt.occupancy.lane(machine).iter().map(|stay| stay.job));
    }
    let mut placed = jobs
        .iter()
        .filter(|&&job| gantt.stays.machine_of(job).is_some());
    let is_unpinning = placed.all(|&job| gantt.scenario.jobs[job].pin.is_some());
    let pin = |job| {
        if is_unpinning {
            None
        } else {
            gantt.stays.machine_of(job)
        }
    };
    Edit::Pin(jobs.into_iter().map(|job| (job, pin(job))).collect())
}

pub fn pin_before(gantt: FixedGantt, moment: Time) -> Edit {
    let earlier = gantt.stays.iter().filter(|stay| stay.period.start < moment);
    Edit::PinStays(earlier.collect())
}

/// The order with `job` moved to run at about `moment`.
pub fn reordered_to(gantt: SequenceGantt, job: JobId, moment: Time) -> Vec<JobId> {
    let mut order: Vec<JobId> = gantt
        .order
        .iter()
        .copied()
        .filter(|&other| other != job)
        .collect();
    let firsts = gantt
        .runs
        .iter()
        .filter(|run| run.station != Station::Second && run.job != job);
    let last_before = firsts
        .take_while(|run| run.period.start + Span(run.period.length().0 / 2) < moment)
        .last();
    let after = last_before.and_then(|run| order.iter().position(|&other| other == run.job));
    order.insert(after.map_or(0, |at| at + 1), job);
    order
}

/// The order with `job` one place earlier or later.
pub fn reordered_by(gantt: SequenceGantt, job: JobId, is_later: bool) -> Vec<JobId> {
    let mut order = gantt.order.to_vec();
    let at = order
        .iter()
        .position(|&other| other == job)
        .unwrap_or(order.len());
    order.retain(|&other| other != job);
    let wanted = if is_later {
        at + 1
    } else {
        at.saturating_sub(1)
    };
    order.insert(wanted.min(order.len()), job);
    order
}
