//! The matrix of which jobs may go on which machines, by class or one by one.

use std::rc::Rc;

use egui::{Panel, Ui};
use egui_material_icons::icons;

use crate::command::message::Message;
use crate::draw::context::Cx;
use crate::draw::grid::{At, Cells, Event, Grid, Heading, Look, Verdict};
use crate::draw::widgets;
use crate::edit::{Edit, Remarked};
use crate::state::gantt::FixedGantt;
use files::{BarLook, JobColumn};
use model::{Id, JobField, JobId, MachineId, Obstacle, Rule, capitalised};

#[derive(Default)]
pub struct EligibilityView {
    grid: Grid,
    /// `None` until the planner chooses.
    is_by_job: Option<bool>,
    filter: String,
}

/// Rows of jobs or classes, against a column for each machine.
pub struct Matrix<'a> {
    pub gantt: FixedGantt<'a>,
    /// `None` for rows of classes.
    pub jobs: Option<Rc<Vec<JobId>>>,
}

impl Matrix<'_> {
    fn is_allowed(&self, (row, column): At) -> bool {
        let (scenario, machine) = (self.gantt.scenario, MachineId::at(column - 1));
        self.jobs.as_ref().map_or_else(
            || scenario.machines[machine].takes_class(&self.gantt.classes[row]),
            |jobs| scenario.is_eligible(jobs[row], machine),
        )
    }

    /// What keeps the job of a cell off its machine, and cannot be changed here.
    fn barrier(&self, (row, column): At) -> Option<Obstacle> {
        let job = &self.gantt.scenario.jobs[self.jobs.as_ref()?[row]];
        let machine = MachineId::at(column.checked_sub(1)?);
        let lacks_option = !job.options.is_empty() && job.options_on(machine).is_empty();
        job.effects
            .barred_by(machine)
            .map(Obstacle::Rule)
            .or(lacks_option.then_some(Obstacle::NoOption))
    }

    pub fn verdict(&self, at: At) -> Option<Verdict> {
        Some(match self.barrier(at)? {
            Obstacle::Rule(rule) => Verdict {
                icon: icons::ICON_BLOCK,
                text: (rule.index() + 1).to_string(),
                is_value: false,
                spoken: format!("barred by rule {}", rule.index() + 1),
            },
            _ => Verdict {
                icon: icons::ICON_REMOVE,
                text: String::new(),
                is_value: false,
                spoken: "no option".to_owned(),
            },
        })
    }

    /// With no `value`, it allows them all unless they all are allowed. Cells with a barrier are passed over.
    fn edit(&self, cells: Vec<At>, value: Option<bool>) -> Remarked {
        let (barred, cells): (Vec<At>, Vec<At>) = cells
            .into_iter()
            .partition(|&at| self.barrier(at).is_some());
        let allowed = value
            .unwrap_or_else(|| cells.is_empty() || !cells.iter().all(|&at| self.is_allowed(at)));
        let remark = match barred[..] {
            [at] if allowed => self.explanation(at),
            [at, ..] if allowed => self
                .explanation(at)
                .map(|first| format!("{} boxes cannot be ticked here. {first}", barred.len())),
            _ => None,
        };
        let pairs = cells
            .into_iter()
            .map(|(row, column)| (row, MachineId::at(column - 1)));
        let edit = match &self.jobs {
            Some(jobs) => Edit::Allow {
                pairs: pairs.map(|(row, machine)| (jobs[row], machine)).collect(),
                allowed,
            },
            None => Edit::Accept {
                pairs: pairs
                    .map(|(row, machine)| (self.gantt.classes[row].clone(), machine))
                    .collect(),
                accepted: allowed,
            },
        };
        Remarked { edit, remark }
    }
}

impl Cells for Matrix<'_> {
    fn rows(&self) -> usize {
        self.jobs
            .as_deref()
            .map_or(self.gantt.classes.len(), Vec::len)
    }

    fn widths(&self) -> Vec<f32> {
        let width = |name: &String| (name.chars().count() as f32 * 7.5 + 14.0).clamp(42.0, 130.0);
        std::iter::once(180.0)
            .chain(
                self.gantt
                    .scenario
                    .machines
                    .values()
                    .map(|machine| width(&machine.name)),
            )
            .collect()
    }

    fn heading(&self, column: usize) -> Heading {
        let scenario = self.gantt.scenario;
        match column.checked_sub(1) {
            Some(at) => Heading::plain(&scenario.machines[MachineId::at(at)].name),
            None if self.jobs.is_some() => Heading::plain(&capitalised(&scenario.words.job.one)),
            None => Heading::plain("Class"),
        }
    }

    fn explanation(&self, at: At) -> Option<String> {
        let (barrier, scenario) = (self.barrier(at)?, self.gantt.scenario);
        let job = scenario.job_name(self.jobs.as_ref()?[at.0]);
        let machine = &scenario.machines[MachineId::at(at.1 - 1)].name;
        Some(match barrier {
            Obstacle::Rule(rule) => format!(
                "{job} is barred from {machine} by {}. The tab Rules can change that.",
                scenario.rule_in_words(rule)
            ),
            _ => {
                format!(
                    "{job} has no option on {machine}. Select it on the chart or in its table to edit its options."
                )
            }
        })
    }

    fn cell(&self, at: At) -> Look {
        let (gantt, jobs) = (self.gantt, self.jobs.as_ref());
        let job = jobs.map(|jobs| &gantt.scenario.jobs[jobs[at.0]]);
        let class = job.map_or(Some(at.0), |job| {
            gantt.classes.binary_search(&job.class).ok()
        });
        match at.1 {
            0 => Look {
                text: job.map_or_else(|| gantt.classes[at.0].clone(), |job| job.name.clone()),
                swatch: class
                    .filter(|_| gantt.view.marking.colour == JobColumn::Field(JobField::Class))
                    .map(BarLook),
                ..Look::default()
            },
            _ => Look {
                tick: Some(Some(self.is_allowed(at))),
                verdict: self.verdict(at),
                ..Look::default()
            },
        }
    }
}

impl EligibilityView {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx) {
        let Some(gantt) = cx.session.gantt.fixed() else {
            return;
        };
        let has_barriers = !gantt.scenario.rules.is_empty() || gantt.view.uses(Rule::Options);
        let is_by_job = self.is_by_job.unwrap_or(has_barriers) || gantt.classes.is_empty();
        let by_job = format!("By {}", gantt.scenario.words.job.one);
        let advice = match (has_barriers, is_by_job) {
            (true, false) => {
                format!("These are the classes alone. “{by_job}” shows what the other rules leave.")
            }
            (true, true) if gantt.scenario.rules.is_empty() => {
                "Click a box, or drag across many. A dash marks where there is no option."
                    .to_owned()
            }
            (true, true) => {
                "Click a box, or drag across many. A number is that of the rule that bars the pair."
                    .to_owned()
            }
            (false, _) => {
                "Click a box, or drag across many. Click a name to switch its whole row or column."
                    .to_owned()
            }
        };
        let toolbar = |ui: &mut Ui| {
            for (choice, label) in [(false, "By class"), (true, &by_job)] {
                if !gantt.classes.is_empty()
                    && ui.selectable_label(is_by_job == choice, label).clicked()
                {
                    self.is_by_job = Some(choice);
                    ui.ctx().request_repaint();
                }
            }
            if is_by_job {
                widgets::search_box(ui, &mut self.filter, "Filter", 160.0);
            }
            widgets::hint(ui, advice);
        };
        widgets::bar(ui, Panel::top("eligibility toolbar"), |ui| {
            ui.horizontal(toolbar)
        });
        let jobs = is_by_job.then(|| cx.session.filtered_jobs(&self.filter));
        let matrix = Matrix { gantt, jobs };
        let (rows, columns) = (0..matrix.rows(), 1..=gantt.scenario.machines.len());
        for event in self
            .grid
            .show(ui, "Eligibility", &matrix, &mut |_, _| Ok(()))
        {
            let (cells, value) = match event {
                Event::Ticked(cells, value) => (cells, Some(value)),
                Event::RowHeading(row) => {
                    (columns.clone().map(|column| (row, column)).collect(), None)
                }
                Event::Heading(column) if column > 0 => {
                    (rows.clone().map(|row| (row, column)).collect(), None)
                }
                _ => continue,
            };
            cx.send(Message::EditAndTell(matrix.edit(cells, value)));
        }
    }
}
