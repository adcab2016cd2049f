//! The week as a grid, for sessions, opening hours and the counts of resources, and the period that is being planned.

use egui::{Panel, Ui};
use egui_material_icons::icons;

use super::doubts;
use super::ranges::{self, Writable};
use crate::command::message::Message;
use crate::draw::context::Cx;
use crate::draw::grid::{At, Cells, Grid, Heading, Look};
use crate::draw::widgets;
use crate::edit::{Edit, WeekCell, WeekDay, WeekRow};
use model::{Clock, Day, FixedScenario, Weekdays, capitalised};

#[derive(Clone, Copy, Default, PartialEq)]
enum Subject {
    #[default]
    Sessions,
    MachineHours,
    ResourceHours,
    Counts,
}

#[derive(Default)]
pub struct WeekView {
    pub grid: Grid,
    subject: Subject,
    /// The Monday of the one week that is shown, if it is not every week. It is unset until the view is first seen.
    week: Option<Option<Day>>,
}

struct Week<'a> {
    scenario: &'a FixedScenario,
    corner: String,
    rows: Vec<(WeekRow, &'a str)>,
    days: Vec<WeekDay>,
}

impl Week<'_> {
    fn at(&self, (row, column): At) -> Option<WeekCell> {
        Some(WeekCell {
            row: self.rows.get(row)?.0,
            day: *self.days.get(column.checked_sub(1)?)?,
        })
    }
}

impl Writable for Week<'_> {
    fn write(&self, texts: Vec<(At, String)>) -> Result<Edit, (At, String)> {
        Ok(Edit::Week(
            texts
                .into_iter()
                .filter_map(|(at, text)| Some((self.at(at)?, text)))
                .collect(),
        ))
    }
}

impl Cells for Week<'_> {
    fn has_ranges(&self) -> bool {
        true
    }

    fn rows(&self) -> usize {
        self.rows.len()
    }

    fn widths(&self) -> Vec<f32> {
        let width = |column| {
            let letters = (0..self.rows.len().min(40))
                .map(|row| self.cell((row, column)).text.chars().count());
            (letters.max().unwrap_or(0) as f32 * 6.6 + 24.0).clamp(110.0, 420.0)
        };
        (0..=self.days.len()).map(width).collect()
    }

    fn heading(&self, column: usize) -> Heading {
        Heading::plain(&match column.checked_sub(1).map(|at| self.days[at]) {
            None => self.corner.clone(),
            Some(WeekDay::Weekly(weekday)) => Weekdays::of([weekday]).to_string(),
            Some(WeekDay::Dated(day)) => day.date().strftime("%a %-d %b").to_string(),
            Some(WeekDay::Any) => "The day".to_owned(),
        })
    }

    fn cell(&self, at: At) -> Look {
        let Some((text, placeholder)) = self.at(at).map(|cell| cell.text(self.scenario)) else {
            return Look {
                text: self.rows[at.0].1.to_owned(),
                ..Look::default()
            };
        };
        Look {
            text,
            placeholder,
            is_editable: true,
            ..Look::default()
        }
    }
}

impl WeekView {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx) {
        let Some(scenario) = cx.session.fixed() else {
            return;
        };
        if scenario.clock.has_dates() {
            widgets::bar(ui, Panel::top("period"), |ui| {
                ui.horizontal_top(|ui| period(ui, scenario, cx))
            });
        }
        widgets::bar(ui, Panel::top("week toolbar"), |ui| {
            ui.horizontal(|ui| self.toolbar(ui, scenario, cx))
        });
        doubts::below_table(ui, cx);
        let week = self.cells(scenario);
        ranges::show(ui, &mut self.grid, "Week", &week, cx);
    }

    fn takes_dates(&self, clock: Clock) -> bool {
        clock.has_dates() && matches!(self.subject, Subject::Sessions | Subject::Counts)
    }

    fn cells<'a>(&self, scenario: &'a FixedScenario) -> Week<'a> {
        let machines = |row: fn(_) -> WeekRow| {
            (
                capitalised(&scenario.words.machine.one),
                Vec::from_iter(
                    scenario
                        .machines
                        .iter()
                        .map(|(id, own)| (row(id), own.name.as_str())),
                ),
            )
        };
        let resources = |row: fn(_) -> WeekRow| {
            (
                "Resource".to_owned(),
                Vec::from_iter(
                    scenario
                        .resources
                        .iter()
                        .map(|(id, own)| (row(id), own.name.as_str())),
                ),
            )
        };
        let (corner, rows) = match self.subject {
            Subject::Sessions => machines(WeekRow::Sessions),
            Subject::MachineHours => machines(WeekRow::MachineHours),
            Subject::ResourceHours => resources(WeekRow::ResourceHours),
            Subject::Counts => resources(WeekRow::Count),
        };
        let days = match self
            .week
            .flatten()
            .filter(|_| self.takes_dates(scenario.clock))
        {
            Some(monday) => (0..7)
                .map(|later| WeekDay::Dated(monday.plus(later)))
                .collect(),
            None if scenario.clock.has_days() => (0..7).map(WeekDay::Weekly).collect(),
            None => vec![WeekDay::Any],
        };
        Week {
            scenario,
            corner,
            rows,
            days,
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, scenario: &FixedScenario, cx: &mut Cx) {
        let (clock, has_resources) = (scenario.clock, !scenario.resources.is_empty());
        let subjects = [
            (Subject::Sessions, "Sessions".to_owned(), true),
            (
                Subject::MachineHours,
                format!("Hours of {}", scenario.words.machine.many),
                true,
            ),
            (
                Subject::ResourceHours,
                "Hours of resources".to_owned(),
                has_resources,
            ),
            (
                Subject::Counts,
                "Counts of resources".to_owned(),
                has_resources && clock.has_days(),
            ),
        ];
        if widgets::select(
            ui,
            "What to edit",
            180.0,
            &mut self.subject,
            subjects
                .into_iter()
                .filter(|own| own.2)
                .map(|own| (own.0, own.1)),
        ) {
            self.grid.forget_range();
        }
        if self.takes_dates(clock) {
            let days = scenario.period.map_or_else(
                || scenario.days(),
                |own| {
                    Vec::from_iter(
                        (0..=own.last.since(own.first)).map(|later| own.first.plus(later)),
                    )
                },
            );
            let mut weeks = Vec::from_iter(days.into_iter().map(|day| clock.week_of(day)));
            weeks.dedup();
            let is_all_dated = !scenario.sessions.is_empty()
                && !scenario
                    .sessions
                    .values()
                    .flat_map(|own| &own.periods)
                    .any(|own| own.repeats());
            self.week.take_if(|own| {
                own.is_some_and(|monday| weeks.iter().all(|week| week.first != monday))
            });
            let week = self
                .week
                .get_or_insert(weeks.first().filter(|_| is_all_dated).map(|own| own.first));
            let weeks = weeks
                .into_iter()
                .map(|week| (week.first, format!("Only {}", clock.days_in_short(week))));
            widgets::select(
                ui,
                "Which week",
                180.0,
                week,
                widgets::or_none("Every week", weeks),
            );
        }
        if self.subject == Subject::Sessions
            && !scenario.sessions.is_empty()
            && widgets::button(ui, icons::ICON_EDIT, "Overrun and costs").clicked()
        {
            let chosen = self
                .cells(scenario)
                .at(self.grid.cursor)
                .map(|cell| cell.sessions(scenario));
            cx.send(Message::OpenSessions(
                chosen.into_iter().flatten().map(|own| own.1).collect(),
            ));
        }
        widgets::hint(
            ui,
            match self.subject {
                Subject::Sessions => "Such as 08:30-12:30 Mr Ash; 13:30-17:30 ENT",
                Subject::MachineHours | Subject::ResourceHours => {
                    "Such as 08:00-12:00, 13:00-17:00"
                }
                Subject::Counts => "How many there are on that day. 0 is an absence.",
            },
        );
    }
}

fn period(ui: &mut Ui, scenario: &FixedScenario, cx: &mut Cx) {
    let (clock, jobs) = (scenario.clock, &scenario.words.job.many);
    let text = scenario
        .period
        .map(|days| clock.days_text(days))
        .unwrap_or_default();
    ui.horizontal(|ui| ui.label("Planning period"));
    ui.allocate_ui(egui::vec2(190.0, 0.0), |ui| {
        let field = widgets::Field {
            placeholder: "none",
            ..widgets::Field::new("Planning period", &text)
        };
        widgets::field(ui, field, |text| {
            let days = (!text.is_empty())
                .then(|| clock.parse_days(text, &scenario.days()))
                .transpose();
            cx.commit(days.map(|days| Message::Edit(Edit::Period(days))))
        });
    });
    let next = ui.add_enabled_ui(scenario.period.is_some(), |ui| {
        widgets::button(ui, icons::ICON_ARROW_RIGHT_ALT, "Next period")
    });
    if next
        .inner
        .on_hover_text(format!(
            "Keeps the planned {jobs} on record, and carries the others forward"
        ))
        .clicked()
    {
        cx.edit(Edit::NextPeriod);
    }
    ui.horizontal(|ui| {
        widgets::hint(
            ui,
            format!("Those {jobs} that have only a length may start on any of these days."),
        )
    });
}
