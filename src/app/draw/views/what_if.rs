//! How the score answers to more machines or resources, longer days or limits, or a shorter buffer. The stress
//! test shares its tab.

use egui::{Panel, Ui};
use egui_material_icons::icons;
use egui_plot::{LineStyle, Points, VLine};

use super::stress::StressView;
use super::{compare, plots, variants};
use crate::background::studies::{Series, SweepPlan};
use crate::command::message::Message;
use crate::draw::context::Cx;
use crate::draw::theme::Palette;
use crate::draw::widgets::{self, hint};
use model::{Clock, FixedScenario, Goal, Span, Time, Value, capitalised, ticks};
use solve::{Factor, Status};

const MOST_POINTS: i64 = 25;

#[derive(Default)]
pub struct WhatIfView {
    pub is_of_delays: bool,
    stress: StressView,
    /// The factor, and the least and the most to try.
    chosen: Option<(Factor, [i64; 2])>,
}

fn label(factor: &Factor, scenario: &FixedScenario) -> String {
    let machines = &scenario.words.machine.many;
    match factor {
        Factor::Count(kind) if kind.len() == scenario.machines.len() => {
            format!("Number of {machines}")
        }
        Factor::Count(kind) => match &scenario.machines[kind[0]] {
            first if first.class.is_empty() => format!("Number of {machines} like {}", first.name),
            first => format!("Number of {machines}: {}", first.class),
        },
        Factor::Units(resource) => format!("Count of {}", scenario.resources[*resource].name),
        Factor::LongerDays => "Longer days".to_owned(),
        Factor::DailyWorkingLimit => "Daily working limit".to_owned(),
        Factor::DailySpreadLimit => "Daily spread limit".to_owned(),
        Factor::WorkingLimit => "Working limit".to_owned(),
        Factor::SpreadLimit => "Spread limit".to_owned(),
        Factor::Buffer => "Buffer".to_owned(),
    }
}

fn setting_text(factor: &Factor, clock: Clock, setting: i64) -> String {
    if factor.is_count() {
        setting.to_string()
    } else {
        clock.span(Span(setting))
    }
}

/// A range around where the factor stands.
fn usual_range(factor: &Factor, scenario: &FixedScenario) -> [i64; 2] {
    let typical = scenario
        .jobs
        .values()
        .map(|job| job.length().0 / scenario.jobs.len() as i64)
        .sum::<i64>();
    let round = |length: i64| {
        Time(length)
            .floor(ticks::round_step(scenario.clock, Span(length / 8)))
            .0
    };
    match (
        factor,
        factor.setting(scenario).unwrap_or(
            scenario
                .horizon()
                .map_or(0, |horizon| horizon.length().0 / 3 * 2),
        ),
    ) {
        (Factor::Count(_), count) => [(count - 3).max(0), count + 8],
        (Factor::Units(_), count) => [(count - 1).max(1), count + 2],
        (Factor::LongerDays, _) => [0, Span::HOUR.times(2).0],
        (Factor::Buffer, buffer) => [0, (2 * buffer).max(round(typical / 2))],
        (_, limit) => [round(limit / 2), round(limit + limit / 2)],
    }
}

fn settings(factor: &Factor, clock: Clock, [from, to]: [i64; 2]) -> Vec<i64> {
    let least = i64::from(matches!(factor, Factor::Units(_)));
    let (from, to) = (from.min(to).max(least), from.max(to).max(least));
    let step = if factor.is_count() {
        (to - from) / MOST_POINTS + 1
    } else if *factor == Factor::LongerDays {
        ticks::round_step(clock, Span((to - from) / 4)).0
    } else {
        ticks::round_step(clock, Span((to - from) / 12)).0
    };
    (from..=to).step_by(step as usize).collect()
}

impl WhatIfView {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx) {
        let session = cx.session;
        if session.scenario().is_sequencing() {
            widgets::page(ui, |ui| variants::show(ui, cx));
            return;
        }
        widgets::bar(ui, Panel::top("questions"), |ui| {
            ui.horizontal(|ui| {
                for (is_of_delays, name) in
                    [(false, "Capacity and variants"), (true, "Stress test")]
                {
                    ui.selectable_value(&mut self.is_of_delays, is_of_delays, name);
                }
            })
        });
        if self.is_of_delays {
            return self.stress.show(ui, cx);
        }
        widgets::bar(ui, Panel::bottom("variants"), |ui| variants::show(ui, cx));
        widgets::bar(ui, Panel::top("factors"), |ui| {
            ui.horizontal_top(|ui| self.controls(ui, cx))
        });
        match &session.studies.sweep {
            Some((plan, series)) => widgets::page(ui, |ui| curve(ui, plan, series)),
            None => {
                let (title, advice) = (
                    format!(
                        "Would one more {} pay?",
                        session.scenario().words().machine.one
                    ),
                    "Choose what to vary, and Slotwise solves the scenario at each setting.",
                );
                widgets::empty(ui, icons::ICON_SHOW_CHART, &title, advice, |_| ());
            }
        }
    }

    fn controls(&mut self, ui: &mut Ui, cx: &mut Cx) {
        let Some(scenario) = cx.session.fixed() else {
            return;
        };
        let factors = cx.session.gantt.view.factors();
        self.chosen.take_if(|(own, _)| !factors.contains(own));
        let first = || (factors[0].clone(), usual_range(&factors[0], scenario));
        let (factor, range) = self.chosen.get_or_insert_with(first);
        let options = factors
            .iter()
            .map(|factor| (factor.clone(), label(factor, scenario)));
        if widgets::select(ui, "What to vary", 260.0, factor, options) {
            *range = usual_range(factor, scenario);
        }
        for (name, end) in ["from", "to"].into_iter().zip(range.iter_mut()) {
            ui.horizontal(|ui| ui.weak(name));
            ui.allocate_ui(egui::vec2(90.0, 0.0), |ui| {
                let (name, value) = (
                    capitalised(name),
                    setting_text(factor, scenario.clock, *end),
                );
                widgets::field(ui, widgets::Field::new(&name, &value), |text| {
                    let count = || {
                        text.parse()
                            .ok()
                            .filter(|count| (0..=10_000).contains(count))
                            .ok_or("it takes a whole number up to 10,000".to_owned())
                    };
                    *end = if factor.is_count() {
                        count()?
                    } else {
                        scenario.clock.parse_span(text)?.0
                    };
                    Ok(())
                });
            });
        }
        let series = cx.session.studies.sweep.as_ref().map(|(_, series)| series);
        if ui
            .add_enabled_ui(!series.is_some_and(Series::is_running), |ui| {
                widgets::primary(ui, icons::ICON_SHOW_CHART, "Draw the curve")
            })
            .inner
            .clicked()
        {
            cx.send(Message::Sweep(SweepPlan {
                factor: factor.clone(),
                settings: settings(factor, scenario.clock, *range),
            }));
        }
        ui.horizontal(|ui| {
            if let Some(series) = series {
                compare::series_state(ui, series, cx.session);
            }
        });
    }
}

/// What the curve says, in a sentence.
fn finding(plan: &SweepPlan, scenario: &FixedScenario, points: &[(i64, Value)]) -> String {
    let (goal, text) = (Goal::from(scenario.goal), |setting| {
        setting_text(&plan.factor, scenario.clock, setting)
    });
    let Some(best) = goal.best(points.iter().map(|point| point.1)) else {
        return "No setting has given a plan.".to_owned();
    };
    let score = format!("{} {best}", goal.score_name().to_lowercase());
    let reaching = || {
        points
            .iter()
            .filter(|point| point.1 == best)
            .map(|point| point.0)
    };
    match (
        &plan.factor,
        reaching().next().unwrap_or(0),
        reaching().next_back().unwrap_or(0),
    ) {
        _ if reaching().count() == plan.settings.len() => {
            format!("It makes no difference in this range: {score} throughout.")
        }
        (Factor::Buffer, _, longest) => format!(
            "The best, {score}, holds up to a buffer of {}.",
            text(longest)
        ),
        (_, least, _) if Some(&least) == plan.settings.last() => {
            format!("More still pays at {}, with {score}.", text(least))
        }
        (Factor::Count(_), least, _) => {
            format!(
                "One more {} stops paying at {least}, with {score}.",
                scenario.words.machine.one
            )
        }
        (Factor::Units(resource), least, _) => format!(
            "One more {} stops paying at {least}, with {score}.",
            scenario.resources[*resource].name
        ),
        (Factor::LongerDays, least, _) => format!(
            "Longer days stop paying at {} more, with {score}.",
            text(least)
        ),
        (_, least, _) => format!(
            "A longer limit stops paying at {}, with {score}.",
            text(least)
        ),
    }
}

fn curve(ui: &mut Ui, plan: &SweepPlan, series: &Series) {
    let Some(scenario) = series.scenario.fixed() else {
        return;
    };
    let palette = Palette::of(ui);
    let results = || plan.settings.iter().copied().zip(&series.outcomes);
    let points: Vec<(i64, Value)> = results()
        .filter_map(|(setting, outcome)| Some((setting, outcome.objective?)))
        .collect();
    ui.heading(if series.is_running() {
        "Solving…".to_owned()
    } else {
        finding(plan, scenario, &points)
    });
    let impossible: Vec<String> = results()
        .filter(|(_, outcome)| outcome.status() == Status::Infeasible)
        .map(|(setting, _)| setting_text(&plan.factor, scenario.clock, setting))
        .collect();
    let remark = if impossible.is_empty() {
        String::new()
    } else {
        format!(" No plan exists at {}.", impossible.join(", "))
    };
    hint(
        ui,
        format!(
            "Filled points are proved best; hollow ones are the best found in the time.{remark}"
        ),
    );
    if plan.factor == Factor::LongerDays {
        hint(
            ui,
            format!(
                "The last opening of each day ends later on every {}. All other hours and limits stay.",
                scenario.words.machine.one
            ),
        );
    }
    let unit = match (&plan.factor, scenario.clock) {
        (factor, _) if factor.is_count() => 1,
        (_, Clock::Numbers) => Span::UNIT.0,
        _ => Span::MINUTE.0,
    };
    let place = |setting: i64, score: Value| [setting as f64 / unit as f64, score.to_f64()];
    let axis = label(&plan.factor, scenario)
        + if unit == Span::MINUTE.0 {
            ", in minutes"
        } else {
            ""
        };
    let plot = plots::still(ui, "curve")
        .x_axis_label(axis)
        .y_axis_label(Goal::from(scenario.goal).score_name())
        .set_margin_fraction(egui::vec2(0.04, 0.12));
    let ends = [plan.settings.first(), plan.settings.last()]
        .map(|setting| place(setting.copied().unwrap_or(0), Value::ZERO)[0]);
    plot.include_x(ends[0]).include_x(ends[1]).show(ui, |plot| {
        let now = plan
            .factor
            .setting(scenario)
            .map(|setting| place(setting, Value::ZERO)[0]);
        if let Some(now) = now {
            plot.vline(
                VLine::new("Now", now)
                    .color(palette.faint)
                    .style(LineStyle::dashed_loose()),
            );
        }
        plots::line(
            plot,
            "",
            points
                .iter()
                .map(|&(setting, score)| place(setting, score))
                .collect(),
            palette.accent,
            false,
        );
        for (setting, outcome, score) in
            results().filter_map(|(setting, outcome)| Some((setting, outcome, outcome.objective?)))
        {
            let [x, y] = place(setting, score);
            plot.points(
                Points::new("", vec![[x, y]])
                    .radius(5.0)
                    .color(palette.accent)
                    .filled(outcome.status() == Status::Optimal),
            );
            let caption = if Some(x) == now {
                format!("{score} (now)\n")
            } else {
                format!("{score}\n")
            };
            plot.text(
                egui_plot::Text::new("", [x, y].into(), egui::RichText::new(caption).small())
                    .anchor(egui::Align2::CENTER_BOTTOM)
                    .color(palette.text),
            );
        }
    });
}
