//! What an import would change in the open scenario, before it does.

use egui::{Label, RichText, ScrollArea, Ui};
use egui_material_icons::icons;

use super::{Answer, pressed};
use crate::command::message::Message;
use crate::draw::theme::{Palette, space};
use crate::draw::widgets;
use crate::edit::Edit;
use crate::state::agenda::Scope;
use files::Update;
use model::Noun;

const LINE: f32 = 20.0;

pub fn review(
    ui: &mut Ui,
    jobs: &Noun,
    update: &Update,
    keeps_missing: &mut bool,
    out: &mut Vec<Message>,
) -> Answer {
    ui.set_width(620.0);
    ui.heading("Update the open scenario");
    let (added, changed) = (update.added.len(), update.changed.len());
    let removed = if *keeps_missing {
        0
    } else {
        update.missing.len()
    };
    let same = update.unchanged + update.missing.len() - removed;
    ui.label(format!(
        "{} added, {changed} changed, {removed} removed, {same} as before.",
        jobs.count(added)
    ));
    if !update.missing.is_empty() {
        ui.horizontal(|ui| {
            ui.label(format!(
                "The table lacks {}:",
                jobs.count(update.missing.len())
            ));
            ui.radio_value(keeps_missing, true, "Keep");
            ui.radio_value(keeps_missing, false, "Remove");
        });
    }
    for remark in &update.remarks {
        widgets::hint(ui, remark);
    }
    let palette = Palette::of(ui);
    palette
        .canvas_frame()
        .inner_margin(space::S)
        .stroke(ui.visuals().window_stroke)
        .show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.spacing_mut().interact_size.y = LINE;
            let list = ScrollArea::vertical()
                .max_height(260.0)
                .min_scrolled_height(260.0)
                .auto_shrink(false);
            list.show_rows(ui, LINE, removed + changed + added, |ui, rows| {
                for row in rows {
                    let (icon, colour, name, what) = if row < removed {
                        (
                            icons::ICON_REMOVE,
                            palette.bad,
                            &update.missing[row],
                            "removed",
                        )
                    } else if let Some((name, changes)) = update.changed.get(row - removed) {
                        (icons::ICON_EDIT, palette.warning, name, changes.as_str())
                    } else {
                        (
                            icons::ICON_ADD,
                            palette.good,
                            &update.added[row - removed - changed],
                            "added",
                        )
                    };
                    ui.horizontal(|ui| {
                        ui.label(widgets::icon(icon).color(colour));
                        ui.add(Label::new(widgets::strong(name)).truncate());
                        ui.add(Label::new(RichText::new(what).weak()).truncate());
                    });
                }
            });
        });
    match pressed(ui, [("Update", true), ("Cancel", true)].into_iter()) {
        Some(0) => {
            let edit = Message::Edit(Edit::Replace(Box::new(update.scenario(*keeps_missing))));
            let Some(day) = update.first_day else {
                return Answer::Send(edit);
            };
            out.push(edit);
            Answer::Send(Message::LookAt(Scope::Day, day))
        }
        Some(_) => Answer::Cancel,
        None => Answer::Stay,
    }
}
