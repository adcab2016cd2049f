//! Every method in one table, and any two plans one above the other.

use std::sync::Arc;

use egui::{Align2, Panel, RichText, ScrollArea, Ui, vec2};
use egui_material_icons::icons;

use super::{compare_plots, eligibility};
use crate::app::background::studies::Series;
use crate::app::command::message::Message;
use crate::app::draw::chart::{Chart, Picture, Viewport};
use crate::app::draw::context::Cx;
use crate::app::draw::theme::{self, Palette, size, space};
use crate::app::draw::widgets::{self, paint_text};
use crate::app::state::gantt::Gantt;
use crate::app::state::selection::Selection;
use crate::app::state::session::Session;
use crate::model::{JobId, Scenario, Schedule, Value, capitalised, percent};
use crate::solve::{Difference, Outcome, Status};

#[derive(Clone, Copy, Default, PartialEq)]
enum Page {
    #[default]
    Plans,
    Progress,
    Bounds,
}

#[derive(Default)]
pub struct CompareView {
    page: Page,
    /// The names of the upper and the lower plan, once the user has chosen.
    chosen: [Option<String>; 2],
    pair: Option<Pair>,
    charts: [Chart; 2],
    viewport: Viewport,
}

/// A line of the table: a method's result, or a plan kept with the scenario.
struct Entry<'a> {
    name: String,
    schedule: Option<&'a Schedule>,
    score: Option<Value>,
    outcome: Option<&'a Outcome>,
}

/// Two plans, ready to draw.
struct Pair {
    made_from: [(String, Schedule); 2],
    gantt: [Gantt; 2],
    only: [Vec<JobId>; 2],
    sentence: String,
}

impl CompareView {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx) {
        let (session, palette) = (cx.session, Palette::of(ui));
        if !session.is_solvable() && eligibility::lacks_rows(ui, session.scenario(), cx) {
            return;
        }
        let Some(series) = &session.studies.comparison else {
            let advice = "Runs every method that can take this scenario, for at most \
                10 seconds each, and sets their plans beside the best one and your own.";
            return widgets::empty(
                ui,
                icons::ICON_COMPARE_ARROWS,
                "How do the methods compare?",
                advice,
                |ui| {
                    if widgets::primary(ui, icons::ICON_PLAY_ARROW, "Run all methods").clicked() {
                        cx.send(Message::Compare);
                    }
                },
            );
        };
        let entries = entries(session, series);
        let best = series
            .scenario
            .goal()
            .best(entries.iter().filter_map(|entry| entry.score));
        let sides = self.sides(&entries, &series.scenario);
        let most_height = ui.available_height() * 0.27;
        Panel::top("comparison")
            .frame(palette.panel_frame())
            .show(ui, |ui| {
                ui.horizontal(|ui| {
                    ui.add_enabled_ui(!series.is_running(), |ui| {
                        if widgets::button(ui, icons::ICON_PLAY_ARROW, "Run all methods").clicked()
                        {
                            cx.send(Message::Compare);
                        }
                    });
                    for (page, label) in [
                        (Page::Plans, "Two plans"),
                        (Page::Progress, "Progress"),
                        (Page::Bounds, "Root bounds"),
                    ] {
                        ui.selectable_value(&mut self.page, page, label);
                    }
                    series_state(ui, series, session);
                });
                ScrollArea::both()
                    .max_height(most_height)
                    .min_scrolled_height(most_height)
                    .auto_shrink([false, true])
                    .show(ui, |ui| self.table(ui, &entries, sides, best, session));
            });
        match (self.page, sides) {
            (Page::Plans, Some(sides)) => {
                self.plans(ui, &series.scenario, sides.map(|side| &entries[side]))
            }
            (Page::Plans, None) => widgets::empty(
                ui,
                icons::ICON_HOURGLASS_TOP,
                "No plan yet",
                "The plans appear here as the methods find them.",
                |_| (),
            ),
            (Page::Progress, _) => compare_plots::progress(ui, series),
            (Page::Bounds, _) => compare_plots::bounds(ui, series, best),
        }
    }

    /// The user's choice or else the best plan, above the best of those that differ in score.
    fn sides(&self, entries: &[Entry], scenario: &Scenario) -> Option<[usize; 2]> {
        let with_score = |score: Option<Value>| {
            entries
                .iter()
                .position(|entry| entry.score == score && entry.schedule.is_some())
        };
        let best = scenario
            .goal()
            .best(entries.iter().filter_map(|entry| entry.score));
        let second = with_score(
            scenario.goal().best(
                entries
                    .iter()
                    .filter_map(|entry| entry.score)
                    .filter(|&score| Some(score) != best),
            ),
        );
        let usual = [
            with_score(best)?,
            second.or(entries.iter().rposition(|entry| entry.schedule.is_some()))?,
        ];
        Some([0, 1].map(|side| {
            entries
                .iter()
                .position(|entry| {
                    Some(&entry.name) == self.chosen[side].as_ref() && entry.schedule.is_some()
                })
                .unwrap_or(usual[side])
        }))
    }

    fn table(
        &mut self,
        ui: &mut Ui,
        entries: &[Entry],
        sides: Option<[usize; 2]>,
        best: Option<Value>,
        session: &Session,
    ) {
        let (palette, goal) = (Palette::of(ui), session.scenario().goal());
        ui.spacing_mut().interact_size.y = 16.0;
        egui::Grid::new("methods")
            .spacing([space::L + space::XS, 2.0])
            .min_col_width(30.0)
            .show(ui, |ui| {
                for heading in [
                    "Upper",
                    "Lower",
                    "Method",
                    goal.score_name(),
                    "From best",
                    "Bound",
                    "Time",
                    "Nodes",
                    "",
                ] {
                    ui.label(widgets::strong(heading).color(palette.faint));
                }
                ui.end_row();
                for (at, entry) in entries.iter().enumerate() {
                    for (side, name) in ["above", "below"].into_iter().enumerate() {
                        let radio = egui::RadioButton::new(
                            sides.is_some_and(|sides| sides[side] == at),
                            "",
                        );
                        if ui
                            .add_enabled(entry.schedule.is_some(), radio)
                            .accessible_name(format!("Show {} {name}", entry.name))
                            .clicked()
                        {
                            self.chosen[side] = Some(entry.name.clone());
                        }
                    }
                    ui.label(&entry.name).on_hover_text(
                        entry
                            .outcome
                            .map_or("A plan that is kept with the scenario", |outcome| {
                                outcome.method.summary()
                            }),
                    );
                    let cells = [
                        entry.score.map(|score| score.to_string()),
                        best.zip(entry.score).map(|(best, score)| {
                            if best == score {
                                "best".to_owned()
                            } else {
                                percent(best.gap_to(score))
                            }
                        }),
                        entry
                            .outcome
                            .and_then(|outcome| outcome.bound)
                            .map(|bound| bound.to_string()),
                        entry
                            .outcome
                            .map(|outcome| widgets::seconds(outcome.seconds)),
                        entry
                            .outcome
                            .filter(|outcome| outcome.nodes > 0)
                            .map(|outcome| widgets::grouped(outcome.nodes)),
                    ];
                    for cell in cells {
                        ui.label(cell.map_or(RichText::new("–").weak(), RichText::new));
                    }
                    match entry.outcome.map(|outcome| (outcome.status(), outcome)) {
                        Some((Status::Optimal, _)) => {
                            _ = ui.colored_label(palette.good, "Proved best")
                        }
                        Some((
                            _,
                            Outcome {
                                remark: Some(remark),
                                ..
                            },
                        )) => _ = ui.weak("Gave up").on_hover_text(remark),
                        Some((Status::Infeasible, _)) => {
                            _ = ui.colored_label(palette.bad, "No plan exists")
                        }
                        Some((_, outcome)) if !outcome.is_settled => _ = ui.weak("Not finished"),
                        None if entry.score.is_none() => {
                            _ = ui.colored_label(palette.bad, "Breaks a rule")
                        }
                        _ => {}
                    }
                    ui.end_row();
                }
            });
        let refused: Vec<_> = session
            .methods
            .iter()
            .filter_map(|(method, verdict)| Some((method.label(), verdict.as_ref().err()?)))
            .collect();
        ui.horizontal_wrapped(|ui| {
            if !refused.is_empty() {
                ui.weak("Not for this scenario:");
            }
            for (name, cause) in refused {
                ui.label(RichText::new(name).weak().underline())
                    .on_hover_text(capitalised(&cause.to_string()));
            }
        });
    }

    fn plans(&mut self, ui: &mut Ui, scenario: &Arc<Scenario>, entries: [&Entry; 2]) {
        let [Some(upper), Some(lower)] = entries.map(|entry| entry.schedule) else {
            return;
        };
        let is_current =
            |pair: &Pair| {
                Arc::ptr_eq(&pair.gantt[0].scenario, scenario)
                    && pair.made_from.iter().zip(entries).all(|(from, entry)| {
                        from.0 == entry.name && Some(&from.1) == entry.schedule
                    })
            };
        let pair = self.pair.take().filter(is_current).unwrap_or_else(|| {
            let difference = Difference::between(scenario, upper, lower);
            let sentence = difference.sentence(
                scenario,
                entries.map(|entry| entry.name.as_str()),
                [upper, lower],
            );
            let gantt = [upper.clone(), difference.aligned]
                .map(|schedule| Gantt::new(Arc::clone(scenario), Arc::new(schedule)));
            Pair {
                made_from: [
                    (entries[0].name.clone(), upper.clone()),
                    (entries[1].name.clone(), lower.clone()),
                ],
                gantt,
                only: difference.only,
                sentence,
            }
        });
        let (pair, palette) = (self.pair.insert(pair), Palette::of(ui));
        palette.panel_frame().fill(palette.canvas).show(ui, |ui| {
            ui.add(egui::Label::new(RichText::new(&pair.sentence).heading()).truncate())
        });
        let halves = ui
            .available_rect_before_wrap()
            .split_top_bottom_at_fraction(0.5);
        for (side, half) in [halves.0, halves.1].into_iter().enumerate() {
            let (only, name) = (&pair.only[side], &entries[side].name);
            let is_only = |job| only.binary_search(&job).is_ok();
            let emphasis = pair
                .only
                .iter()
                .any(|only| !only.is_empty())
                .then_some(&is_only as &dyn Fn(JobId) -> bool);
            let picture = Picture {
                name,
                gantt: &pair.gantt[side],
                selection: &Selection::default(),
                before: None,
                emphasis,
                is_grouped: false,
                is_squeezed: true,
                has_footer: false,
            };
            let (caption, chart) = half.split_top_bottom_at_y(half.top() + 20.0);
            ui.painter().rect_filled(caption, 0, palette.panel);
            let only_here = if emphasis.is_some() {
                format!(
                    "  ·  in full colour: the {} that only this plan places",
                    scenario.words().job.count(only.len())
                )
            } else {
                String::new()
            };
            let text = format!(
                "{name}  ·  {}{only_here}",
                pair.gantt[side].report.headline(scenario).join("  ·  ")
            );
            paint_text(
                ui.painter(),
                caption.shrink2(vec2(space::M, 0.0)),
                Align2::LEFT_CENTER,
                &text,
                theme::font(size::BODY - 1.0),
                palette.text,
            );
            ui.scope_builder(egui::UiBuilder::new().max_rect(chart).id_salt(side), |ui| {
                self.charts[side].show(ui, &picture, &mut self.viewport, None)
            });
        }
    }
}

/// Says that a series is still running, or that the scenario has changed since.
pub fn series_state(ui: &mut Ui, series: &Series, session: &Session) {
    let palette = Palette::of(ui);
    if series.is_running() {
        let done = series.outcomes.len().saturating_sub(1);
        ui.add(
            egui::ProgressBar::new(done as f32 / series.total as f32)
                .desired_width(120.0)
                .desired_height(6.0)
                .fill(palette.accent),
        );
        ui.weak(format!("Solving {} of {}", done + 1, series.total));
    } else if series.fingerprint != session.fingerprint {
        widgets::badge(
            ui,
            icons::ICON_HISTORY,
            "The scenario has changed since this was run",
            palette.warning,
        );
    }
}

/// The plans kept with the scenario come last, unless they no longer belong to it or a method gave the same.
fn entries<'a>(session: &'a Session, series: &'a Series) -> Vec<Entry<'a>> {
    let entry = |outcome: &'a Outcome| Entry {
        name: outcome.method.label().to_owned(),
        schedule: outcome.schedule.as_deref(),
        score: outcome.objective,
        outcome: Some(outcome),
    };
    let mut entries: Vec<Entry> = series.outcomes.iter().map(entry).collect();
    for (plan, report) in session
        .scenario()
        .plans
        .iter()
        .zip(&session.plan_reports)
        .filter(|_| series.fingerprint == session.fingerprint)
    {
        if entries.iter().all(|entry| entry.name != plan.name) {
            entries.push(Entry {
                name: plan.name.clone(),
                schedule: Some(&plan.schedule),
                score: report.is_legal().then_some(report.objective),
                outcome: None,
            });
        }
    }
    entries
}
