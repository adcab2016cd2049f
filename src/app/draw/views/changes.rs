//! The list of what one plan changes in another.

use egui::{Align, AtomExt, Button, Layout, RichText, ScrollArea, Ui, vec2};

use crate::draw::theme::ROW;
use crate::draw::widgets;
use model::{Change, Changes, FixedScenario, JobId, Stays};

enum Line {
    Heading(Change, usize),
    Job(JobId),
}

/// Fills the space that is left, and returns the job that was clicked.
pub fn list(
    ui: &mut Ui,
    scenario: &FixedScenario,
    changes: &Changes,
    [before, after]: [&Stays; 2],
    selected: Option<JobId>,
) -> Option<JobId> {
    let mut lines = Vec::new();
    for alike in changes.0.chunk_by(|a, b| a.0 == b.0) {
        lines.push(Line::Heading(alike[0].0, alike.len()));
        lines.extend(alike.iter().map(|&(_, job)| Line::Job(job)));
    }
    let mut clicked = None;
    ui.spacing_mut().item_spacing.y = 0.0;
    ScrollArea::vertical()
        .id_salt("changes")
        .auto_shrink(false)
        .show_rows(ui, ROW, lines.len(), |ui, rows| {
            for line in &lines[rows] {
                ui.allocate_ui_with_layout(
                    vec2(ui.available_width(), ROW),
                    Layout::left_to_right(Align::Center),
                    |ui| {
                        ui.set_min_height(ROW);
                        match *line {
                            Line::Heading(change, count) => {
                                _ = ui.label(
                                    widgets::strong(format!("{} ({count})", change.name())).weak(),
                                )
                            }
                            Line::Job(job) => {
                                let text =
                                    Changes::describe(scenario, before.of(job), after.of(job));
                                let change = RichText::new(&text);
                                let button = Button::selectable(
                                    selected == Some(job),
                                    (
                                        widgets::strong(format!("{}:", scenario.job_name(job)))
                                            .atom_max_width(ui.available_width() * 0.6),
                                        change.atom_shrink(true),
                                    ),
                                );
                                let whole = format!("{}: {text}", scenario.job_name(job));
                                if ui.add(button.truncate()).on_hover_text(whole).clicked() {
                                    clicked = Some(job);
                                }
                            }
                        }
                    },
                );
            }
        });
    clicked
}
