//! What the reading has to say: a question, problems, the choices that it made, and notes.

use egui::{Label, RichText, ScrollArea, Ui};
use egui_material_icons::{MaterialIcon, icons};

use super::Importing;
use crate::app::theme::Palette;
use crate::app::widgets::{self, capitalised};
use crate::files::{Import, Question};

impl Importing {
    pub(super) fn findings(&mut self, ui: &mut Ui, import: &Import) {
        let palette = Palette::of(ui);
        if let Some(question) = &import.question {
            egui::Frame::new()
                .fill(palette.tint(palette.warning, 0.12))
                .corner_radius(5)
                .inner_margin(8)
                .show(ui, |ui| {
                    ui.set_width(ui.available_width());
                    line(
                        ui,
                        icons::ICON_HELP,
                        palette.warning,
                        &format!("{}. Which is it?", capitalised(&question.text)),
                        |_| (),
                    );
                    ui.horizontal_wrapped(|ui| self.answers(ui, question, false));
                });
        }
        let label = import
            .layout
            .as_ref()
            .or(import.machine_layout.as_ref())
            .map_or("", |layout| &layout.label);
        let machine_label = import
            .machine_layout
            .as_ref()
            .map_or("", |layout| &layout.label);
        let worded = |message: &str| {
            let own = message
                .strip_prefix(label)
                .map(|rest| rest.trim_start_matches([',', ':', ' ']).to_owned());
            let of_machines = message
                .strip_prefix(machine_label)
                .map(|rest| format!("{}{rest}", import.scenario.words.machine.many));
            without_flags(
                &own.or(of_machines.filter(|_| !machine_label.is_empty()))
                    .unwrap_or_else(|| message.to_owned()),
            )
        };
        ScrollArea::vertical().id_salt("findings").max_height(104.0).auto_shrink([false, true]).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.spacing_mut().interact_size.y = 18.0;
            for problem in import.problems.iter().skip(import.question.is_some().into()).take(200) {
                line(ui, icons::ICON_ERROR, palette.bad, &worded(&problem.to_string()), |_| ());
            }
            for offer in import.offers.iter().filter(|_| !self.shows_machines).collect::<Vec<_>>() {
                line(ui, icons::ICON_INFO, palette.warning, &without_flags(&offer.text), |ui| {
                    self.answers(ui, offer, true)
                });
            }
            let remembered = self
                .is_remembered
                .then(|| "everything is set as the last time that you imported these headings".to_owned());
            let layout = if self.shows_machines { &import.machine_layout } else { &import.layout };
            let cut = layout.as_ref().filter(|layout| layout.rows.len() < layout.row_count).map(|layout| {
                format!(
                    "the table below shows {} of the {} rows: the first, and any with a problem",
                    layout.rows.len(),
                    layout.row_count
                )
            });
            for note in remembered.iter().chain(&import.notes).chain(&cut) {
                line(ui, icons::ICON_INFO, palette.faint, &worded(note), |_| ());
            }
        });
    }

    fn answers(&mut self, ui: &mut Ui, question: &Question, is_offer: bool) {
        for answer in &question.answers {
            let label = answer.label().replace('"', "");
            let button = if is_offer {
                egui::Button::new(format!("Use {label}")).small()
            } else {
                egui::Button::new(capitalised(&label))
            };
            if ui.add(button).clicked() {
                answer.apply(&mut self.options);
            }
        }
    }
}

fn line(
    ui: &mut Ui,
    symbol: MaterialIcon,
    colour: egui::Color32,
    text: &str,
    after: impl FnOnce(&mut Ui),
) {
    ui.horizontal_wrapped(|ui| {
        ui.label(widgets::icon(symbol).color(colour));
        let is_calm = colour == Palette::of(ui).warning;
        ui.add(
            Label::new(if is_calm {
                RichText::new(text)
            } else {
                RichText::new(text).color(colour)
            })
            .wrap(),
        );
        after(ui);
    });
}

/// A message as the command line words it, without its advice on flags.
fn without_flags(message: &str) -> String {
    let kept: Vec<&str> = message
        .split("; ")
        .take_while(|part| !part.contains("--"))
        .collect();
    let advice = if message.contains("column ") && message.contains("=HEADING") {
        " Choose it above its column."
    } else {
        ""
    };
    format!(
        "{}.{advice}",
        capitalised(&if kept.is_empty() {
            message.to_owned()
        } else {
            kept.join("; ")
        })
    )
}
