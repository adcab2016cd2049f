//! The ways to place one job: each a machine, a start, an end and a value.

use egui::{TextEdit, Ui};
use egui_material_icons::icons;

use super::{Answer, confirm, refusal};
use crate::command::message::Message;
use crate::draw::theme::{ROW, space};
use crate::draw::widgets::{self, hint};
use crate::edit::{Edit, OptionRow};
use crate::state::session::Session;
use model::{FixedScenario, Id, JobId, JobOption, MachineId, capitalised};

/// Of the number, the machine, the start, the end and the value.
const WIDTHS: [f32; 5] = [28.0, 130.0, 140.0, 140.0, 90.0];
const ROWS_IN_VIEW: usize = 10;
/// Above that of anything in a row, so that all have the same.
const LINE: f32 = ROW + 2.0;

pub struct OptionsForm {
    job: JobId,
    rows: Vec<OptionRow>,
    must_show_last: bool,
}

fn cell(ui: &mut Ui, width: f32, text: egui::RichText) {
    widgets::caption(ui, width, egui::Label::new(text.weak()));
}

impl OptionsForm {
    pub fn new(session: &Session) -> Option<Self> {
        let (scenario, job) = (session.fixed()?, session.selection.job()?);
        let options = scenario.jobs[job].options.iter();
        let rows = options
            .map(|&option| OptionRow::new(scenario, option))
            .collect();
        Some(Self {
            job,
            rows,
            must_show_last: false,
        })
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session, scenario: &FixedScenario) -> Answer {
        let machine = &scenario.words.machine.one;
        ui.set_width(620.0);
        widgets::title(ui, format!("Options of {}", scenario.job_name(self.job)));
        hint(
            ui,
            format!(
                "It is placed in one of these ways, or not at all. With none, any {machine} can have it at its own time."
            ),
        );
        if !self.rows.is_empty() {
            ui.horizontal(|ui| {
                let machine = capitalised(machine);
                let headings = ["", &machine].into_iter().chain(OptionRow::COLUMNS);
                for (heading, width) in headings.zip(WIDTHS) {
                    cell(ui, width, widgets::strong(heading));
                }
            });
            self.list(ui, scenario);
        }
        ui.add_space(space::XS);
        if widgets::button(ui, icons::ICON_ADD, "Add an option").clicked() {
            self.add_row(scenario);
            ui.ctx().request_repaint();
        }
        let edit = Edit::Options(self.job, self.rows.clone());
        let apply = match session.try_edit(&edit) {
            Ok(_) => Answer::Send(Message::Edit(edit)),
            Err(mistake) => refusal(ui, &mistake.cause),
        };
        confirm(ui, "Apply", apply)
    }

    /// It has the job's own times, on the first machine that has no option yet.
    fn add_row(&mut self, scenario: &FixedScenario) {
        let is_new = |&machine: &MachineId| self.rows.iter().all(|row| row.machine != machine);
        let machine = scenario
            .machines
            .ids()
            .find(is_new)
            .unwrap_or(MachineId::at(0));
        let option = JobOption {
            machine,
            period: scenario.jobs[self.job].period(),
            value: None,
        };
        self.rows.push(OptionRow::new(scenario, option));
        self.must_show_last = true;
    }

    fn list(&mut self, ui: &mut Ui, scenario: &FixedScenario) {
        let (count, pitch) = (self.rows.len(), LINE + ui.spacing().item_spacing.y);
        let height = pitch * count.min(ROWS_IN_VIEW) as f32;
        let mut area = widgets::scroll_area(height).auto_shrink(false);
        if std::mem::take(&mut self.must_show_last) {
            area = area.vertical_scroll_offset(pitch * count as f32 - height);
        }
        let mut removed = None;
        area.show_rows(ui, LINE, count, |ui, rows| {
            for at in rows {
                if ui
                    .push_id(at, |ui| {
                        ui.horizontal(|ui| self.row(ui, scenario, at)).inner
                    })
                    .inner
                {
                    removed = Some(at);
                }
            }
        });
        if let Some(at) = removed {
            self.rows.remove(at);
        }
    }

    /// Says whether the row is to go.
    fn row(&mut self, ui: &mut Ui, scenario: &FixedScenario, at: usize) -> bool {
        ui.set_min_height(LINE);
        let (row, number) = (&mut self.rows[at], at + 1);
        cell(ui, WIDTHS[0], number.to_string().into());
        let machines = scenario
            .machines
            .iter()
            .map(|(id, machine)| (id, machine.name.clone()));
        let name = format!(
            "{} of option {number}",
            capitalised(&scenario.words.machine.one)
        );
        widgets::select(ui, &name, WIDTHS[1], &mut row.machine, machines);
        let placeholders = [
            String::new(),
            String::new(),
            scenario.jobs[self.job].value_on(row.machine).to_string(),
        ];
        for (column, (text, placeholder)) in row.texts.iter_mut().zip(placeholders).enumerate() {
            let name = format!("{} of option {number}", OptionRow::COLUMNS[column]);
            let edit = TextEdit::singleline(text)
                .id_salt(column)
                .hint_text(placeholder)
                .margin(4);
            ui.add_sized([WIDTHS[column + 2], ROW], edit)
                .accessible_name(name);
        }
        widgets::cross(ui, &format!("Remove option {number}"))
    }
}
