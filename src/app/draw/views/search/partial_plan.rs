//! What the decisions on the way to a node of the search come to.

use std::collections::BTreeMap;

use egui::{Align2, Rect, Sense, Ui, pos2, vec2};

use crate::draw::theme::{self, Palette, size};
use crate::draw::widgets::{hint, paint_text};
use model::{FixedScenario, JobId, MachineId, Period, Scenario, Time, stack};
use solve::{Choice, TraceNode};

const PITCH: f32 = 14.0;
const LABEL: f32 = 56.0;

pub fn show(ui: &mut Ui, path: &[TraceNode], scenario: &Scenario) {
    let jobs = |keep: fn(&Choice) -> bool| {
        path.iter()
            .map(|node| node.choice)
            .filter(keep)
            .filter_map(Choice::job)
            .collect::<Vec<JobId>>()
    };
    let mut last = jobs(|choice| matches!(choice, Choice::Last(_)));
    last.reverse();
    let placed = jobs(|choice| {
        matches!(
            choice,
            Choice::Place(..) | Choice::PlaceAlike(..) | Choice::Together(..) | Choice::Require(_)
        )
    });
    if let Some(scenario) = scenario.fixed().filter(|_| !placed.is_empty()) {
        sketch(ui, path, scenario, &placed);
    }
    let lists = [
        ("First", jobs(|choice| matches!(choice, Choice::Next(_)))),
        ("Last", last),
        ("Placed", placed),
        ("Left out", jobs(|choice| matches!(choice, Choice::Skip(_)))),
    ];
    if lists.iter().all(|(_, jobs)| jobs.is_empty()) {
        hint(ui, "Nothing is placed yet.");
    }
    for (name, jobs) in lists.iter().filter(|(_, jobs)| !jobs.is_empty()) {
        hint(ui, format!("{name}: {}", scenario.job_names(jobs)));
    }
}

/// The machine that `path` has chosen for `job`, if it has.
fn machine_of(path: &[TraceNode], job: JobId) -> Option<MachineId> {
    path.iter().find_map(|node| match node.choice {
        Choice::Place(other, machine) if other == job => Some(machine),
        _ => None,
    })
}

/// A small chart of the `placed` jobs.
fn sketch(ui: &mut Ui, path: &[TraceNode], scenario: &FixedScenario, placed: &[JobId]) {
    let Some(horizon) = scenario.horizon() else {
        return;
    };
    let mut by_machine: BTreeMap<Option<MachineId>, Vec<(JobId, Period)>> = BTreeMap::new();
    for &job in placed {
        by_machine
            .entry(machine_of(path, job))
            .or_default()
            .push((job, scenario.jobs[job].period()));
    }
    let mut rows = Vec::new();
    for (machine, jobs) in by_machine {
        rows.extend(stack(jobs).into_iter().map(|row| (machine, row)));
    }
    let (rect, _) = ui.allocate_exact_size(
        vec2(ui.available_width(), rows.len() as f32 * PITCH),
        Sense::hover(),
    );
    let x = |time: Time| {
        rect.left()
            + LABEL
            + (rect.width() - LABEL) * (time - horizon.start).0 as f32 / horizon.length().0 as f32
    };
    let (palette, painter) = (Palette::of(ui), ui.painter());
    for (at, (machine, row)) in rows.into_iter().enumerate() {
        let top = rect.top() + at as f32 * PITCH;
        let name = machine.map_or("any", |machine| &scenario.machines[machine].name);
        let label = Rect::from_min_size(pos2(rect.left(), top), vec2(LABEL - 2.0, 12.0));
        paint_text(
            painter,
            label,
            Align2::LEFT_CENTER,
            name,
            theme::font(size::SMALL),
            palette.faint,
        );
        let track = Rect::from_x_y_ranges(x(horizon.start)..=rect.right(), top..=top + 12.0);
        painter.rect_filled(track, 2, palette.canvas);
        for (_, period) in row {
            let bar = Rect::from_x_y_ranges(
                x(period.start)..=x(period.end) - 0.5,
                top + 1.0..=top + 11.0,
            );
            painter.rect_filled(bar, 2, palette.accent);
        }
    }
}
