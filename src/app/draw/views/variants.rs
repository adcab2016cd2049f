//! Versions of the scenario, side by side in a table.

use std::sync::Arc;

use egui::{RichText, ScrollArea, Ui};
use egui_material_icons::icons;

use super::compare;
use crate::command::action::Action;
use crate::command::message::Message;
use crate::draw::context::Cx;
use crate::draw::theme::{Palette, space};
use crate::draw::widgets::{self, hint};
use crate::edit::Edit;
use model::{Scenario, capitalised, verdict};

pub fn show(ui: &mut Ui, cx: &mut Cx) {
    let (session, scenario, palette) = (cx.session, cx.session.scenario(), Palette::of(ui));
    let series = session.studies.variants.as_ref().filter(|series| {
        Arc::ptr_eq(&series.scenario, scenario) || series.scenario.variants == scenario.variants
    });
    ui.horizontal(|ui| {
        ui.heading("Variants");
        if widgets::button(ui, icons::ICON_CONTENT_COPY, "Duplicate as a variant").clicked() {
            cx.edit(Edit::AddVariant);
            cx.send(Message::Tell(
                "You are now in the copy. Change it, then come back and solve all variants."
                    .to_owned(),
            ));
        }
        if scenario.variants.is_empty() {
            return hint(
                ui,
                "Keep several versions of the scenario in one file, and compare them.",
            );
        }
        if ui
            .add_enabled_ui(!session.is_busy(), |ui| {
                widgets::button(ui, icons::ICON_PLAY_ARROW, "Solve all variants")
            })
            .inner
            .clicked()
        {
            cx.send(Message::SolveVariants);
        }
        if let Some(series) = series {
            compare::series_state(ui, series, session);
        }
    });
    if scenario.variants.is_empty() {
        return;
    }
    let all: Vec<&Scenario> = std::iter::once(&**scenario)
        .chain(&scenario.variants)
        .collect();
    let mut order: Vec<usize> = (0..all.len()).collect();
    order.sort_by_key(|&at| model::natural_key(&all[at].title));
    let base = series.and_then(|series| series.outcomes.get(order[0])?.objective);
    let table = |ui: &mut Ui| {
        let (jobs, machines) = (
            capitalised(&scenario.words().job.many),
            capitalised(&scenario.words().machine.many),
        );
        for heading in [
            "Variant",
            &jobs,
            &machines,
            "Placed",
            scenario.goal().score_name(),
            "Against the first",
            "",
            "",
        ] {
            ui.label(widgets::strong(heading).color(palette.faint));
        }
        ui.end_row();
        for at in order {
            let (variant, outcome) = (all[at], series.and_then(|series| series.outcomes.get(at)));
            if ui
                .radio(at == 0, &variant.title)
                .on_hover_text("Work on this one")
                .clicked()
                && at > 0
            {
                cx.edit(Edit::SwitchToVariant(at - 1));
            }
            let (schedule, score) = (
                outcome.and_then(|outcome| outcome.schedule.as_ref()),
                outcome.and_then(|outcome| outcome.objective),
            );
            let cells = [
                Some(variant.job_count().to_string()),
                variant
                    .fixed()
                    .map(|fixed| fixed.machines.len().to_string()),
                schedule
                    .and_then(|schedule| schedule.stays())
                    .map(|stays| stays.placed_jobs().count().to_string()),
                score.map(|score| score.to_string()),
                score.zip(base).map(|(score, base)| {
                    format!("{}{}", if score > base { "+" } else { "" }, score - base)
                }),
                outcome.map(|outcome| {
                    score.map_or(
                        if outcome.clash.is_some() {
                            "No plan exists"
                        } else {
                            "No plan yet"
                        }
                        .to_owned(),
                        |score| verdict(score, outcome.bound),
                    )
                }),
            ];
            for cell in cells {
                ui.label(cell.map_or(RichText::new("–").weak(), RichText::new));
            }
            match at {
                0 => cx.icon(ui, Action::Properties, false),
                _ if widgets::cross(ui, &format!("Delete {}", variant.title)) => {
                    cx.edit(Edit::DeleteVariant(at - 1))
                }
                _ => {}
            }
            ui.end_row();
        }
    };
    ScrollArea::both()
        .max_height(170.0)
        .min_scrolled_height(170.0)
        .auto_shrink([false, true])
        .show(ui, |ui| {
            egui::Grid::new("variants")
                .spacing([space::L, 2.0])
                .show(ui, table)
        });
}
