//! What moving jobs by hand comes to, whether by mouse or by key.

use super::gantt::{FixedGantt, SequenceGantt};
use super::selection::Selection;
use crate::app::edit::Edit;
use crate::model::{Id, JobId, MachineId, Obstacle, Span, Station, Time, check_stays};

/// What keeps `job` off `machine`. Its own pin does not, since that moves with it.
pub fn obstacle(gantt: FixedGantt, job: JobId, machine: MachineId) -> Option<Obstacle> {
    let stay = gantt.scenario.stay(job, machine);
    match gantt.occupancy.obstacle(gantt.scenario, stay) {
        Some(Obstacle::Pinned(_)) => gantt.occupancy.lack_of_room(gantt.scenario, stay),
        other => other,
    }
}

/// Puts `job` on `machine`, and those in its way where it was, or out of the plan. `None` if that breaks a rule or a
/// pin.
pub fn swap(gantt: FixedGantt, job: JobId, machine: MachineId) -> Option<(Vec<JobId>, Edit)> {
    let scenario = gantt.scenario;
    let needed = scenario.machines[machine].kept_clear(gantt.period_of(job));
    let others: Vec<JobId> = gantt
        .occupancy
        .during(machine, needed)
        .map(|stay| stay.job)
        .collect();
    let vacated = gantt.stays.machine_of(job);
    let mut moves: Vec<_> = others.iter().map(|&other| (other, vacated)).collect();
    moves.push((job, Some(machine)));
    let mut stays = gantt.stays.clone();
    for &(job, machine) in &moves {
        stays.put(scenario, job, machine);
    }
    let mut unpinned = scenario.clone();
    unpinned.jobs[job].pin = None;
    let is_new = |violation| !gantt.report.violations.contains(violation);
    let is_sound =
        !others.is_empty() && !check_stays(&unpinned, &stays).violations.iter().any(is_new);
    is_sound.then_some((others, Edit::Place(moves)))
}

/// The nearest machine above or below that has room.
pub fn next_free(gantt: FixedGantt, job: JobId, is_down: bool) -> Option<MachineId> {
    let here = gantt.stays.machine_of(job).map(MachineId::index);
    let count = gantt.scenario.machines.len();
    let has_room = |&machine: &MachineId| obstacle(gantt, job, machine).is_none();
    if is_down {
        (here.map_or(0, |at| at + 1)..count)
            .map(MachineId::at)
            .find(has_room)
    } else {
        (0..here.unwrap_or(count))
            .map(MachineId::at)
            .rfind(has_room)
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
    Edit::Pin(earlier.map(|stay| (stay.job, Some(stay.machine))).collect())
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
