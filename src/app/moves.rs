//! What moving jobs by hand comes to, whether by mouse or by key.

use super::edit::Edit;
use super::session::Selection;
use super::shown::Shown;
use crate::model::{Id, JobId, MachineId, Obstacle, Period, Scenario, Schedule, Span, Time, check};

/// What keeps `job` off `machine`. Its own pin does not, since that moves with it.
pub fn obstacle(shown: &Shown, job: JobId, machine: MachineId) -> Option<Obstacle> {
    match shown.occupancy.obstacle(&shown.scenario, job, machine) {
        Some(Obstacle::Pinned(_)) => shown.occupancy.lack_of_room(&shown.scenario, job, machine),
        other => other,
    }
}

/// Puts `job` on `machine`, and those in its way where it was, or out of the plan. `None` if that breaks a rule or a
/// pin.
pub fn swap(shown: &Shown, job: JobId, machine: MachineId) -> Option<(Vec<JobId>, Edit)> {
    let scenario = &shown.scenario;
    let (buffer, period) = (
        scenario.machines[machine].buffer,
        scenario.jobs[job].period(),
    );
    let others: Vec<JobId> = shown
        .occupancy
        .during(
            machine,
            Period {
                start: period.start - buffer,
                end: period.end + buffer,
            },
        )
        .collect();
    let moves: Vec<_> = others
        .iter()
        .map(|&other| (other, shown.machine_of(job)))
        .chain([(job, Some(machine))])
        .collect();
    let mut assignment = shown.schedule.assignment().clone();
    moves
        .iter()
        .for_each(|&(job, machine)| assignment.set(job, machine));
    let mut unpinned = Scenario::clone(scenario);
    unpinned.jobs[job].pin = None;
    let is_new = |violation| !shown.report.violations.contains(violation);
    let is_sound = !others.is_empty()
        && !check(&unpinned, &Schedule::Assignment(assignment))
            .violations
            .iter()
            .any(is_new);
    is_sound.then_some((others, Edit::Place(moves)))
}

/// The nearest machine above or below that has room.
pub fn next_free(shown: &Shown, job: JobId, is_down: bool) -> Option<MachineId> {
    let (here, count) = (
        shown.machine_of(job).map(MachineId::index),
        shown.scenario.machines.len(),
    );
    let machines: Vec<usize> = if is_down {
        (here.map_or(0, |at| at + 1)..count).collect()
    } else {
        (0..here.unwrap_or(count)).rev().collect()
    };
    machines
        .into_iter()
        .map(MachineId::at)
        .find(|&machine| obstacle(shown, job, machine).is_none())
}

/// Pins those of `jobs` that are placed or, if they all are pinned already, unpins them.
fn toggle_pins(shown: &Shown, jobs: Vec<JobId>) -> Edit {
    let is_pinned = |job: &JobId| shown.scenario.jobs[*job].pin.is_some();
    let is_unpinning = jobs
        .iter()
        .filter(|job| shown.machine_of(**job).is_some())
        .all(is_pinned);
    Edit::Pin(
        jobs.into_iter()
            .map(|job| (job, shown.machine_of(job).filter(|_| !is_unpinning)))
            .collect(),
    )
}

/// For the selected jobs, and all those on the selected machines.
pub fn pin_selection(shown: &Shown, selection: &Selection) -> Edit {
    toggle_pins(
        shown,
        selection
            .jobs
            .iter()
            .chain(
                selection
                    .machines
                    .iter()
                    .flat_map(|&machine| shown.occupancy.lane(machine)),
            )
            .copied()
            .collect(),
    )
}

pub fn pin_before(shown: &Shown, moment: Time) -> Edit {
    let earlier = shown
        .schedule
        .assignment()
        .placed()
        .filter(|&(job, _)| shown.scenario.jobs[job].start < moment);
    Edit::Pin(earlier.map(|(job, machine)| (job, Some(machine))).collect())
}

/// The order with `job` moved to run at about `moment`.
pub fn reordered_to(shown: &Shown, job: JobId, moment: Time) -> Vec<JobId> {
    let mut order: Vec<JobId> = shown
        .schedule
        .order()
        .iter()
        .copied()
        .filter(|&other| other != job)
        .collect();
    let firsts = shown
        .runs
        .iter()
        .take(shown.report.placed)
        .filter(|run| run.job != job);
    let last_before = firsts
        .take_while(|run| run.period.start + Span(run.period.length().0 / 2) < moment)
        .last();
    order.insert(
        last_before
            .and_then(|run| order.iter().position(|&other| other == run.job))
            .map_or(0, |at| at + 1),
        job,
    );
    order
}

/// The order with `job` one place earlier or later.
pub fn reordered_by(shown: &Shown, job: JobId, is_later: bool) -> Vec<JobId> {
    let mut order = shown.schedule.order().to_vec();
    let at = order
        .iter()
        .position(|&other| other == job)
        .unwrap_or(order.len());
    order.retain(|&other| other != job);
    order.insert(
        if is_later {
            at + 1
        } else {
            at.saturating_sub(1)
        }
        .min(order.len()),
        job,
    );
    order
}
