//! The grid of what each job is worth on each machine.

use egui::{Panel, Ui};
use egui_material_icons::icons;

use super::eligibility::Matrix;
use super::ranges::{self, Writable};
use crate::draw::context::Cx;
use crate::draw::grid::{At, Cells, Grid, Heading, Look, Verdict};
use crate::draw::theme::Palette;
use crate::draw::widgets;
use crate::edit::Edit;
use files::typed::Numbers;
use model::{DayFilter, Fit, Id, Job, JobId, MachineId, Rule, Value};

#[derive(Default)]
pub struct ValuesView {
    pub grid: Grid,
    filter: String,
    /// Those that the grid last showed.
    days: DayFilter,
}

struct Values<'a> {
    matrix: Matrix<'a>,
    palette: &'a Palette,
}

impl Values<'_> {
    fn pair(&self, (row, column): At) -> Option<(JobId, MachineId)> {
        Some((
            self.matrix.jobs.as_ref()?[row],
            MachineId::at(column.checked_sub(1)?),
        ))
    }
}

/// Why a job is worth other than what was entered.
enum Outcome {
    /// The standing rules turn the first value into the second.
    Ruled(Value, Value),
    /// Each of its options there has a value of its own, and this is the highest.
    Listed(Value),
}

fn outcome(job: &Job, machine: MachineId) -> Option<Outcome> {
    let entered = match job.fits.on(machine) {
        Fit::Usual => job.value,
        Fit::Worth(value) => value,
        Fit::Barred => return None,
    };
    let listed = job.options_on(machine).iter().map(|option| option.value);
    match listed.clone().min().flatten().and(listed.max().flatten()) {
        Some(highest) => Some(Outcome::Listed(highest)),
        None => Some(job.value_on(machine))
            .filter(|&value| value != entered)
            .map(|value| Outcome::Ruled(entered, value)),
    }
}

impl Writable for Values<'_> {
    fn write(&self, texts: Vec<(At, String)>) -> Result<Edit, (At, String)> {
        let numbers = Numbers::among(texts.iter().map(|(_, text)| text.as_str()));
        let mut fits = Vec::new();
        for (at, text) in &texts {
            let fit = match text.as_str() {
                "" => Fit::Usual,
                "-" | "–" => Fit::Barred,
                number => {
                    let value = numbers.plain(number).and_then(|plain| plain.parse());
                    Fit::Worth(value.map_err(|cause| (*at, cause))?)
                }
            };
            fits.extend(self.pair(*at).map(|(job, machine)| (job, machine, fit)));
        }
        Ok(Edit::Fits(fits))
    }
}

impl Cells for Values<'_> {
    fn has_ranges(&self) -> bool {
        true
    }

    fn rows(&self) -> usize {
        self.matrix.rows()
    }

    fn widths(&self) -> Vec<f32> {
        let gantt = self.matrix.gantt;
        let has_icons = !gantt.scenario.rules.is_empty() || gantt.view.uses(Rule::Options);
        self.matrix
            .widths()
            .into_iter()
            .map(|width| width.max(if has_icons { 76.0 } else { 62.0 }))
            .collect()
    }

    fn heading(&self, column: usize) -> Heading {
        Heading {
            is_number: column > 0,
            ..self.matrix.heading(column)
        }
    }

    fn explanation(&self, at: At) -> Option<String> {
        let ((job, machine), scenario) = (self.pair(at)?, self.matrix.gantt.scenario);
        if !scenario.is_eligible(job, machine) {
            return self.matrix.explanation(at);
        }
        Some(match outcome(&scenario.jobs[job], machine)? {
            Outcome::Ruled(entered, value) => format!(
                "The standing rules turn {entered} into {value}. Typing here replaces the {entered}."
            ),
            Outcome::Listed(value) => format!(
                "Its best option here is worth {value}. Select it on the chart or in its table to edit its options."
            ),
        })
    }

    fn cell(&self, at: At) -> Look {
        let Some((job, machine)) = self.pair(at) else {
            return self.matrix.cell(at);
        };
        let (scenario, usual) = (self.matrix.gantt.scenario, Look::number());
        let entered = match scenario.jobs[job].fits.on(machine) {
            _ if !scenario.machines[machine].takes_class(&scenario.jobs[job].class) => Look {
                fill: Some(self.palette.panel),
                placeholder: "–".to_owned(),
                is_editable: false,
                ..usual
            },
            Fit::Barred => Look {
                text: "–".to_owned(),
                fill: Some(self.palette.panel),
                ..usual
            },
            Fit::Worth(value) => Look {
                text: value.to_string(),
                fill: Some(self.palette.tint(self.palette.accent, 0.1)),
                ..usual
            },
            Fit::Usual => Look {
                placeholder: scenario.jobs[job].value.to_string(),
                ..usual
            },
        };
        if let Some(verdict) = self.matrix.verdict(at) {
            return Look {
                verdict: Some(verdict),
                fill: Some(self.palette.panel),
                is_editable: false,
                ..entered
            };
        }
        let verdict = |icon, value: Value, cause| {
            Some(Verdict {
                icon,
                text: value.to_string(),
                is_value: true,
                spoken: format!("{value} {cause}"),
            })
        };
        match outcome(&scenario.jobs[job], machine).filter(|_| entered.is_editable) {
            Some(Outcome::Ruled(_, value)) => Look {
                verdict: verdict(icons::ICON_GAVEL, value, "under the rules"),
                ..entered
            },
            Some(Outcome::Listed(value)) => Look {
                verdict: verdict(icons::ICON_LIST_ALT, value, "by its option"),
                is_editable: false,
                ..entered
            },
            None => entered,
        }
    }
}

impl ValuesView {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx) {
        let Some(gantt) = cx.session.gantt.fixed() else {
            return;
        };
        widgets::bar(ui, Panel::top("values toolbar"), |ui| {
            ui.horizontal(|ui| {
                let is_refiltered =
                    widgets::search_box(ui, &mut self.filter, "Filter", 160.0).changed();
                if is_refiltered || self.days != gantt.view.days {
                    self.days = gantt.view.days;
                    self.grid.forget_range();
                }
                let words = &gantt.scenario.words;
                let (job, machine) = (&words.job.one, &words.machine.one);
                let advice = format!(
                    "Type what each {job} is worth on one {machine}, or a dash to bar it there."
                );
                widgets::hint(ui, advice + " Faint numbers are its usual value.");
            });
        });
        let jobs = Some(cx.session.filtered_jobs(&self.filter));
        let values = Values {
            matrix: Matrix { gantt, jobs },
            palette: Palette::of(ui),
        };
        ranges::show(ui, &mut self.grid, "Values", &values, cx);
    }
}
