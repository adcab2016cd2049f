//! The grid of what each job is worth on each machine.

use egui::{Panel, Ui};

use super::eligibility::{Matrix, lacks_rows};
use super::ranges::{self, Writable};
use crate::app::draw::context::Cx;
use crate::app::draw::grid::{At, Cells, Event, Grid, Heading, Look};
use crate::app::draw::theme::Palette;
use crate::app::draw::widgets;
use crate::app::edit::Edit;
use crate::files::typed::Numbers;
use crate::model::{DayFilter, Fit, Id, JobId, Location, MachineId};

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

impl Writable for Values<'_> {
    fn can_grow(&self) -> bool {
        false
    }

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

    fn place_of(&self, _: Location) -> Option<At> {
        None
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
        self.matrix
            .widths()
            .into_iter()
            .map(|width| width.max(62.0))
            .collect()
    }

    fn heading(&self, column: usize) -> Heading {
        Heading {
            is_number: column > 0,
            ..self.matrix.heading(column)
        }
    }

    fn cell(&self, at: At) -> Look {
        let Some((job, machine)) = self.pair(at) else {
            return self.matrix.cell(at);
        };
        let (scenario, usual) = (
            self.matrix.gantt.scenario,
            Look {
                is_number: true,
                is_editable: true,
                ..Look::default()
            },
        );
        match scenario.jobs[job].fits.on(machine) {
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
        }
    }
}

impl ValuesView {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx) {
        let Some(gantt) = cx.session.gantt.fixed() else {
            return;
        };
        if lacks_rows(ui, cx.session.scenario(), cx) {
            return;
        }
        Panel::top("values toolbar")
            .frame(Palette::of(ui).panel_frame())
            .show(ui, |ui| {
                ui.horizontal(|ui| {
                    let is_refiltered =
                        widgets::search_box(ui, &mut self.filter, "Filter", 160.0).changed();
                    if is_refiltered || self.days != gantt.lens.days {
                        self.days = gantt.lens.days;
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
        let values = Values {
            matrix: Matrix::of_jobs(gantt, &self.filter),
            palette: Palette::of(ui),
        };
        let events = cx.grid(ui, &mut self.grid, "Values", &values, |at, text| {
            values
                .write(vec![(at, text.to_owned())])
                .map_err(|(_, cause)| cause)
        });
        for event in events {
            match event {
                Event::Menu(action) => cx.act(action),
                Event::Command(command) => {
                    if let Some([first, last]) = ranges::obey(&command, &self.grid, &values, cx) {
                        self.grid.select(first, last);
                    }
                }
                _ => {}
            }
        }
    }
}
