//! The inspector for a lane: a machine, or a resource.

use egui::{Label, Ui};
use rustc_hash::FxHashSet;

use super::{duties, fields, title};
use crate::command::action::Action;
use crate::draw::context::Cx;
use crate::state::gantt::FixedGantt;
use model::{MachineField, MachineId, Period, ResourceField, ResourceId, Span, Stay};

pub fn machine(ui: &mut Ui, gantt: FixedGantt, machine: MachineId, cx: &mut Cx) {
    title(ui, &gantt.scenario.machines[machine].name);
    work(ui, gantt, gantt.occupancy.lane(machine));
    duties::totals(ui, gantt, machine);
    cx.button(ui, Action::Pin, "Pin or unpin its lane");
    ui.separator();
    fields(ui, gantt.scenario, machine, |_: &MachineField| true, cx);
    duties::list(ui, gantt, machine);
}

pub fn resource(ui: &mut Ui, gantt: FixedGantt, resource: ResourceId, cx: &mut Cx) {
    title(ui, &gantt.scenario.resources[resource].name);
    work(ui, gantt, gantt.occupancy.holders(resource));
    ui.separator();
    fields(ui, gantt.scenario, resource, |_: &ResourceField| true, cx);
}

/// What `stays` come to on the days in view.
fn work(ui: &mut Ui, gantt: FixedGantt, stays: &[Stay]) {
    let (clock, stays) = (gantt.scenario.clock, gantt.view.starting_in_view(stays));
    let periods = || stays.iter().map(|stay| stay.period);
    let work = periods().fold(Span::ZERO, |work, period| work + period.length());
    let spread = periods()
        .reduce(Period::join)
        .map_or(Span::ZERO, Period::length);
    let jobs = FxHashSet::from_iter(stays.iter().map(|stay| stay.job));
    let jobs = gantt.scenario.words.job.count(jobs.len());
    let text = format!(
        "{jobs}: {} of work, spread over {}.",
        clock.span(work),
        clock.span(spread)
    );
    ui.add(Label::new(text).wrap());
}
