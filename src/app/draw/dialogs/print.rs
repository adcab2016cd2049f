//! The preview of the printed chart, with the choice of days, paper, lanes, labels and lists.

use std::sync::Arc;

use egui::{Align, ColorImage, Layout, Rect, Sense, TextureHandle, Ui, vec2};
use egui_material_icons::icons;

use super::{Answer, buttons, cancel};
use crate::background::task::BackgroundTask;
use crate::command::action::Action;
use crate::command::message::Message;
use crate::draw::theme::{Palette, ROW, space};
use crate::draw::views::marking_rows;
use crate::draw::widgets::{self, form_row};
use crate::state::agenda::{Agenda, Scope};
use crate::state::session::Session;
use files::{ExportFormat, ExportOptions, Lanes, Pages, Paper};
use model::{DayFilter, Days, Scenario, capitalised};

const CONTROLS: f32 = 240.0;
const CAPTION: f32 = 48.0;

pub struct Printing {
    format: ExportFormat,
    options: ExportOptions,
    scenario: Arc<Scenario>,
    page: usize,
    /// The options and the page that were last sent to be drawn.
    asked: Option<(ExportOptions, usize)>,
    task: Option<BackgroundTask<(), (Arc<Pages>, ColorImage)>>,
    preview: Option<Result<(Arc<Pages>, TextureHandle), String>>,
}

impl Printing {
    pub fn new(format: ExportFormat, options: ExportOptions, scenario: &Arc<Scenario>) -> Self {
        Self {
            format,
            options,
            scenario: Arc::clone(scenario),
            page: 0,
            asked: None,
            task: None,
            preview: None,
        }
    }

    pub fn is_drawing(&self) -> bool {
        self.task.is_some()
            || self
                .asked
                .as_ref()
                .is_none_or(|(options, page)| *options != self.options || *page != self.page)
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session) -> Answer {
        let window = ui.ctx().content_rect().size();
        let width = (window.x - CONTROLS - 130.0)
            .min((window.y - 220.0) * 1.42)
            .clamp(320.0, 900.0);
        ui.set_width(CONTROLS + space::L + width);
        let ending = self.format.extension().to_uppercase();
        ui.heading(if self.format == ExportFormat::Pdf {
            "Print the chart".to_owned()
        } else {
            format!("Export the chart as {ending}")
        });
        ui.add_space(space::S);
        let before = self.options.clone();
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(CONTROLS);
                self.controls(ui, session);
            });
            ui.add_space(space::M);
            ui.vertical(|ui| self.sheet(ui, width));
        });
        if self.options != before {
            self.page = 0;
        }
        self.keep_drawn(ui, width);

        let export = Message::Export(self.format, Box::new(self.options.clone()));
        // A picture has no limit of pages.
        let is_possible = self.format != ExportFormat::Pdf || !matches!(self.preview, Some(Err(_)));
        buttons(
            ui,
            vec![
                (
                    format!("Save as {ending}…"),
                    if is_possible {
                        Answer::Send(export)
                    } else {
                        Answer::Stay
                    },
                ),
                cancel(),
            ],
        )
    }

    fn controls(&mut self, ui: &mut Ui, session: &Session) {
        if session.agenda.has_choice() {
            self.days(ui, &session.agenda);
            ui.add_space(space::S);
        }
        form_row(ui, "Paper", CAPTION, |ui| {
            let papers = Paper::ALL.map(|paper| (paper, capitalised(paper.key())));
            if let Some(paper) = widgets::choice(
                ui,
                "Paper size",
                ui.available_width(),
                &self.options.paper,
                papers,
            ) {
                self.options.paper = paper;
            }
        });
        let words = self.scenario.words();
        if Action::ResourceLanes.is_possible(Some(session)) {
            form_row(ui, "Lanes", CAPTION, |ui| {
                let options = Lanes::ALL.map(|lanes| (lanes, capitalised(&lanes.noun(words).many)));
                if let Some(lanes) = widgets::choice(
                    ui,
                    "Lanes for",
                    ui.available_width(),
                    &self.options.lanes,
                    options,
                ) {
                    self.options.lanes = lanes;
                }
            });
        }
        marking_rows(
            ui,
            &mut self.options.marking,
            session.gantt.view.columns(),
            CAPTION,
        );
        ui.add_space(space::XS);
        ui.checkbox(
            &mut self.options.has_lists,
            format!("Add a list for each {}", self.options.lanes.noun(words).one),
        );
        if let (ExportFormat::Pdf, Some(Ok((pages, _)))) = (self.format, &self.preview) {
            for remark in &pages.remarks {
                widgets::hint(ui, capitalised(remark) + ".");
            }
        }
    }

    fn days(&mut self, ui: &mut Ui, agenda: &Agenda) {
        let (clock, known) = (agenda.clock, &agenda.days);
        form_row(ui, "Days", CAPTION, |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (scope, label) in [
                (Scope::Day, "This day"),
                (Scope::Week, "Week"),
                (Scope::All, "All"),
            ] {
                let days = DayFilter::new(clock, agenda.days_of(scope));
                if scope != Scope::Week || clock.has_dates() {
                    ui.selectable_value(&mut self.options.days, days, label);
                }
            }
        });
        let is_chosen = |day: &&_| {
            self.options
                .days
                .days()
                .is_none_or(|days| days.contains(**day))
        };
        let (Some(&first), Some(&last)) =
            (known.iter().find(is_chosen), known.iter().rfind(is_chosen))
        else {
            return;
        };
        for (caption, day) in [("From", first), ("To", last)] {
            form_row(ui, caption, CAPTION, |ui| {
                let options = known
                    .iter()
                    .map(|&day| (day, clock.days_in_short(Days::only(day))));
                let Some(day) = widgets::choice(
                    ui,
                    &format!("{caption} day"),
                    ui.available_width(),
                    &day,
                    options,
                ) else {
                    return;
                };
                let days = if caption == "From" {
                    Days {
                        first: day,
                        last: last.max(day),
                    }
                } else {
                    Days {
                        first: first.min(day),
                        last: day,
                    }
                };
                self.options.days = DayFilter::new(clock, Some(days));
            });
        }
    }

    /// The page, and under it the way to the others.
    fn sheet(&mut self, ui: &mut Ui, width: f32) {
        let palette = Palette::of(ui);
        let (desk, _) = ui.allocate_exact_size(vec2(width, width / 1.42), Sense::hover());
        let mut count = 0;
        match &self.preview {
            Some(Ok((pages, texture))) => {
                let size = texture.size_vec2();
                let page = Rect::from_center_size(
                    desk.center(),
                    size * (desk.width() / size.x).min(desk.height() / size.y),
                );
                egui::Image::new(texture).paint_at(ui, page);
                ui.painter().rect_stroke(
                    page,
                    0,
                    egui::Stroke::new(1.0, palette.line),
                    egui::StrokeKind::Outside,
                );
                count = pages.pages.len();
            }
            Some(Err(cause)) => {
                _ = ui.place(
                    desk.shrink(space::L),
                    egui::Label::new(
                        egui::RichText::new(capitalised(cause) + ".").color(palette.bad),
                    )
                    .wrap(),
                )
            }
            None => _ = ui.place(desk, egui::Label::new("Drawing the page…")),
        }
        ui.allocate_ui_with_layout(
            vec2(width, ROW),
            Layout::left_to_right(Align::Center),
            |ui| {
                ui.set_min_height(ROW);
                if count == 0 {
                    return;
                }
                ui.add_space(width / 2.0 - 80.0);
                let arrow = |ui: &mut Ui, is_possible, icon, name| {
                    ui.add_enabled_ui(is_possible, |ui| {
                        widgets::icon_button(ui, icon, name, false)
                    })
                    .inner
                    .clicked()
                };
                self.page -= usize::from(arrow(
                    ui,
                    self.page > 0,
                    icons::ICON_CHEVRON_LEFT,
                    "Previous page",
                ));
                ui.label(format!("Page {} of {count}", self.page + 1));
                self.page += usize::from(arrow(
                    ui,
                    self.page + 1 < count,
                    icons::ICON_CHEVRON_RIGHT,
                    "Next page",
                ));
            },
        );
    }

    /// Takes in a page that has been drawn, and asks for the one that is wanted now.
    fn keep_drawn(&mut self, ui: &Ui, width: f32) {
        if let Some(result) = BackgroundTask::poll(&mut self.task, drop) {
            self.preview = Some(result.map(|(pages, image)| {
                (
                    pages,
                    ui.ctx().load_texture("page", image, Default::default()),
                )
            }));
            ui.ctx().request_repaint();
        }
        if self.task.is_some() || !self.is_drawing() {
            return;
        }
        let (scenario, options, page) =
            (Arc::clone(&self.scenario), self.options.clone(), self.page);
        let has_same_pages = self
            .asked
            .replace((options.clone(), page))
            .is_some_and(|(before, _)| before == options);
        let known = self
            .preview
            .iter()
            .flatten()
            .next()
            .filter(|_| has_same_pages)
            .map(|(pages, _)| Arc::clone(pages));
        let pixels = (width * ui.ctx().pixels_per_point()) as u32;
        self.task = Some(BackgroundTask::start(ui.ctx(), move |_| {
            let pages =
                known.map_or_else(|| files::pages(&scenario, &options).map(Arc::new), Ok)?;
            let (size, bytes) = files::preview_page(
                pages.pages.get(page).ok_or("there is nothing to print")?,
                pixels,
            )?;
            Ok((pages, ColorImage::from_rgba_premultiplied(size, &bytes)))
        }));
    }
}
