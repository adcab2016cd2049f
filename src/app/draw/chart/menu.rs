//! The menu for a right click on a row or a job.

use egui::Ui;

use super::layout::Spot;
use crate::app::command::action::Action;
use crate::app::draw::context::Cx;
use crate::app::edit::Edit;
use crate::app::state::moves;
use crate::app::state::selection::Selection;
use crate::model::Time;

/// `moment` is the spot's time, on the grid.
pub fn show(ui: &mut Ui, spot: &Spot, moment: Time, cx: &mut Cx) {
    let Some(gantt) = cx.session.gantt.fixed() else {
        return;
    };
    let (scenario, clock) = (gantt.scenario, gantt.scenario.clock);
    let mut items: Vec<(String, Edit)> = Vec::new();
    if let Some(job) = spot
        .job
        .filter(|&job| gantt.stays.machine_of(job).is_some())
    {
        let verb = if scenario.jobs[job].pin.is_some() {
            "Unpin"
        } else {
            "Pin"
        };
        items.push((
            format!("{verb} {}", scenario.job_name(job)),
            moves::pin_selection(gantt, &Selection::of_jobs([job])),
        ));
        if scenario.jobs[job].has_window() {
            let verb = if scenario.jobs[job].pinned_start.is_some() {
                "Unpin"
            } else {
                "Pin"
            };
            items.push((
                format!(
                    "{verb} its start, {}",
                    clock.short_time(gantt.period_of(job).start)
                ),
                moves::pin_starts(gantt, &Selection::of_jobs([job])),
            ));
        }
        items.push((
            format!("Take {} off the plan", scenario.job_name(job)),
            Edit::Place(vec![(job, None)]),
        ));
    }
    if let Some(machine) = spot.machine() {
        items.push((
            format!("Pin or unpin all on {}", scenario.machines[machine].name),
            moves::pin_selection(gantt, &Selection::of_machines([machine])),
        ));
        let closures = scenario.machines[machine]
            .closed
            .iter()
            .filter(|closed| closed.start <= spot.time && spot.time < closed.end);
        items.extend(closures.map(|&closed| {
            (
                format!("Open again, {}", clock.period(closed)),
                Edit::Reopen(machine, closed),
            )
        }));
    }
    if !spot.is_on_label {
        items.push((
            format!(
                "Pin everything that starts before {}",
                clock.short_time(moment)
            ),
            moves::pin_before(gantt, moment),
        ));
    }
    for (label, edit) in items {
        if ui.button(label).clicked() {
            cx.edit(edit);
        }
    }
    if cx.can(Action::WhyNot) && ui.button(Action::WhyNot.label(&scenario.words)).clicked() {
        cx.act(Action::WhyNot);
    }
}
