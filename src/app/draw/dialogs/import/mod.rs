//! The preview of a table: how it was read, all of which can be changed, and what is wrong with it, before anything is
//! applied.

mod columns;
mod controls;
mod findings;
mod machines;
mod sketch;
mod travel;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use egui::{Align, Label, RichText, Ui, vec2};

use super::{Answer, buttons, cancel, naming, pressed};
use crate::background::task::BackgroundTask;
use crate::command::message::Message;
use crate::draw::grid::Grid;
use crate::draw::widgets;
use crate::edit::{Edit, with_usual_goal};
use crate::state::session::Session;
use crate::storage::preferences::Preferences;
use files::{Diagnostic, Import, ImportOptions, Machines, Source};
use model::{JobId, Machine, Period, Scenario, Words, capitalised, stack};

pub struct Importing {
    /// Keeps its scroll positions apart from those of the preview before it.
    id: u64,
    source: Arc<Source>,
    /// The scenario that the table has machines or travel for, if it is not a table of jobs.
    receiver: Option<Arc<Scenario>>,
    is_of_travel: bool,
    options: ImportOptions,
    /// The latest reading, and the options that it, or the one under way, was made with.
    preview: Option<Preview>,
    read_with: Option<ImportOptions>,
    task: Option<BackgroundTask<(), Preview>>,
    is_remembered: bool,
    shows_machines: bool,
    /// The number of machines, where the table names none; and the words, once the user has chosen them.
    machines: Option<usize>,
    words: Option<Words>,
    /// For the jobs and for the machines.
    grids: [Grid; 2],
}

#[derive(Default)]
struct Preview {
    import: Import,
    /// When the jobs are and how long, to follow their count.
    times: String,
    /// The jobs, in as few rows as they fit.
    stacked: Vec<Vec<(JobId, Period)>>,
    classes: Vec<String>,
    /// Of a travel table, the first.
    journeys: Vec<[String; 4]>,
}

impl Preview {
    fn of(
        source: &Source,
        options: &ImportOptions,
        receiver: Option<&Scenario>,
        is_of_travel: bool,
    ) -> Result<Self, Diagnostic> {
        let decoded = source.path.as_ref().zip(options.encoding.as_deref());
        let decoded = decoded
            .map(|(path, encoding)| Source::open(path, Some(encoding)))
            .transpose()?;
        let source = decoded.as_ref().unwrap_or(source);
        let import = match receiver {
            Some(open) if is_of_travel => {
                return Ok(Self::of_travel(files::import_travel(source, options, open)));
            }
            Some(open) => files::import_machines(source, options, open),
            None => files::import(source, options),
        };
        let mut preview = Self {
            times: files::describe_times(&import.scenario),
            ..Self::default()
        };
        if let Some(scenario) = import.scenario.fixed() {
            preview.stacked = stack(
                scenario
                    .jobs
                    .iter()
                    .map(|(id, job)| (id, job.period()))
                    .collect(),
            );
            preview.classes = scenario.job_classes();
        }
        Ok(Self { import, ..preview })
    }
}

impl Importing {
    /// With a `receiver`, the table is one of machines for that scenario.
    pub fn new(
        source: Arc<Source>,
        options: ImportOptions,
        receiver: Option<Arc<Scenario>>,
    ) -> Self {
        Self {
            id: fastrand::u64(..),
            source,
            shows_machines: receiver.is_some(),
            receiver,
            is_of_travel: false,
            options,
            preview: None,
            read_with: None,
            task: None,
            is_remembered: false,
            machines: None,
            words: None,
            grids: Default::default(),
        }
    }

    pub fn is_reading(&self) -> bool {
        self.task.is_some() || self.read_with.as_ref() != Some(&self.options)
    }

    pub fn take_machines_from(&mut self, path: PathBuf) {
        self.options.machines = Some(Machines::Table(path));
        self.options.machines_sheet = None;
        self.options.machines_columns.clear();
    }

    /// The headings by which its options are remembered.
    fn headings<'a>(&self, import: &'a Import) -> &'a [String] {
        let layout = if self.receiver.is_some() {
            &import.machine_layout
        } else {
            &import.layout
        };
        layout.as_ref().map_or(&[], |layout| &layout.headings)
    }

    fn keep_reading(&mut self, ctx: &egui::Context, preferences: &Preferences) {
        if let Some(result) = BackgroundTask::poll(&mut self.task, drop) {
            let mut preview = Preview::default();
            match result {
                Ok(read) => preview = read,
                Err(cause) => preview.import.problems.push(Diagnostic::new("", cause)),
            }
            let is_untouched = self.preview.is_none() && self.options == ImportOptions::default();
            let remembered = preferences
                .mapping(self.headings(&preview.import))
                .filter(|_| is_untouched);
            if let Some(options) = remembered.filter(|options| **options != self.options) {
                self.options = options.clone();
                self.is_remembered = true;
            }
            self.preview = Some(preview);
        }
        if self.read_with.as_ref() != Some(&self.options) {
            let options = self.read_with.insert(self.options.clone()).clone();
            let (source, receiver) = (Arc::clone(&self.source), self.receiver.clone());
            let is_of_travel = self.is_of_travel;
            let read = move || {
                Preview::of(&source, &options, receiver.as_deref(), is_of_travel)
                    .map_err(|problem| problem.cause)
            };
            self.task = Some(BackgroundTask::start(ctx, move |_| read()));
        }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: Option<&Session>,
        preferences: &Preferences,
        out: &mut Vec<Message>,
    ) -> Answer {
        self.keep_reading(ui.ctx(), preferences);
        let size = (ui.ctx().content_rect().size() - vec2(80.0, 70.0)).min(vec2(1180.0, 800.0));
        ui.set_width(if self.is_of_travel {
            travel::WIDTH
        } else {
            size.x
        });
        let bottom = ui.cursor().top() + size.y - 52.0;
        let Some(preview) = self.preview.take() else {
            ui.heading(format!("Import {}", self.source.title));
            widgets::hint(ui, "Reading…");
            return buttons(ui, vec![cancel()]);
        };
        if self.is_of_travel {
            let answer = self.show_travel(ui, &preview);
            self.preview = Some(preview);
            return answer;
        }
        let import = &preview.import;
        let was_typing = ui.ctx().text_edit_focused();
        ui.push_id(self.id, |ui| {
            ui.horizontal(|ui| self.title(ui, &preview));
            if self.shows_machines {
                self.machine_controls(ui, &preview, out);
            } else {
                self.job_controls(ui, import);
                if import.scenario.job_count() > 0 {
                    let count = self.words(import).job.count(import.scenario.job_count());
                    ui.add(Label::new(widgets::strong(count + &preview.times)).truncate());
                    sketch::show(ui, &preview);
                }
            }
            if let Some(travel) = import.travel.as_ref().filter(|_| !self.shows_machines) {
                widgets::hint(ui, format!("Travel: {travel}."));
            }
            self.findings(ui, import, session.map(|session| &**session.scenario()));
            let height = (bottom - ui.cursor().top()).max(110.0);
            ui.allocate_ui(vec2(size.x, height), |ui| {
                ui.set_height(height);
                let (layout, asked) = match self.shows_machines {
                    true => (&import.machine_layout, &mut self.options.machines_columns),
                    false => (&import.layout, &mut self.options.columns),
                };
                let grid = &mut self.grids[usize::from(self.shows_machines)];
                match layout {
                    Some(layout) => columns::show(ui, grid, layout, &import.problems, asked),
                    None if self.shows_machines && self.receiver.is_none() => {
                        self.machines_without_table(ui, &preview)
                    }
                    None => {}
                }
            });
        });
        // An Enter that ends the typing in a box does not also press Import.
        if was_typing {
            ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Enter));
        }
        let answer = if self.receiver.is_some() {
            self.conclude_machines(ui, import)
        } else {
            self.conclude(ui, &preview, session, out)
        };
        if matches!(answer, Answer::Send(_)) {
            let machines = self
                .options
                .machines
                .clone()
                .filter(|machines| matches!(machines, Machines::Table(_)));
            let lasting = ImportOptions {
                sheet: None,
                header_row: None,
                conditions: Vec::new(),
                machines,
                ..self.options.clone()
            };
            out.push(Message::RememberImport(
                self.headings(import).to_vec(),
                Box::new(lasting),
            ));
        }
        self.preview = Some(preview);
        answer
    }

    /// Until the user chooses, machines that are made up for flights are gates, and so on.
    fn words(&self, import: &Import) -> Words {
        let read = import.scenario.words();
        let is_open = import.lacks_machines && read.machine == Words::default().machine;
        let usual = || {
            let mut kinds = naming::usual_words().map(|(words, _)| words);
            kinds.find(|words| is_open && words.job == read.job)
        };
        self.words
            .clone()
            .or_else(usual)
            .unwrap_or_else(|| read.clone())
    }

    /// Until the user says otherwise, as many as the busiest moment needs.
    fn machine_count(&self, preview: &Preview) -> usize {
        match preview.import.lacks_machines {
            true => self
                .machines
                .unwrap_or(preview.stacked.len().clamp(1, 10_000)),
            false => preview.import.scenario.machine_count(),
        }
    }

    fn title(&mut self, ui: &mut Ui, preview: &Preview) {
        let (import, words) = (&preview.import, self.words(&preview.import));
        ui.with_layout(egui::Layout::right_to_left(Align::Center), |ui| {
            if self.receiver.is_none() && !import.scenario.is_sequencing() {
                let made_up = if import.lacks_machines {
                    ", made up"
                } else {
                    ""
                };
                let machines = format!(
                    "{} ({}{made_up})",
                    capitalised(&words.machine.many),
                    self.machine_count(preview)
                );
                ui.selectable_value(&mut self.shows_machines, true, machines);
                ui.selectable_value(
                    &mut self.shows_machines,
                    false,
                    format!(
                        "{} ({})",
                        capitalised(&words.job.many),
                        import.scenario.job_count()
                    ),
                );
            }
            let what = if self.receiver.is_some() {
                format!("{} from ", words.machine.many)
            } else {
                String::new()
            };
            ui.with_layout(egui::Layout::left_to_right(Align::Center), |ui| {
                ui.add(
                    Label::new(
                        RichText::new(format!("Import {what}{}", self.source.title)).heading(),
                    )
                    .truncate(),
                );
            });
        });
    }

    fn conclude_machines(&self, ui: &mut Ui, import: &Import) -> Answer {
        let count = import
            .machine_layout
            .as_ref()
            .map_or(0, |layout| layout.row_count);
        let is_usable = !self.is_reading() && import.problems.is_empty() && count > 0;
        let label = format!("Import {}", import.scenario.words().machine.count(count));
        match pressed(
            ui,
            [(label.as_str(), is_usable), ("Cancel", true)].into_iter(),
        ) {
            Some(0) => Answer::Send(Message::Edit(Edit::Replace(Box::new(
                import.scenario.clone(),
            )))),
            Some(_) => Answer::Cancel,
            None => Answer::Stay,
        }
    }

    fn conclude(
        &self,
        ui: &mut Ui,
        preview: &Preview,
        session: Option<&Session>,
        out: &mut Vec<Message>,
    ) -> Answer {
        let (import, words) = (&preview.import, self.words(&preview.import));
        let is_usable = !self.is_reading() && (import.problems.is_empty() || import.can_skip());
        let without = match import
            .problems
            .iter()
            .filter_map(|problem| problem.row)
            .collect::<BTreeSet<_>>()
            .len()
        {
            0 => String::new(),
            1 => ", without 1 bad row".to_owned(),
            count => format!(", without {count} bad rows"),
        };
        let as_new = format!(
            "Import {}{without}",
            words.job.count(import.scenario.job_count())
        );
        let as_update = session.map(|session| {
            if session.scenario().job_count() == 0 {
                "Add to the open scenario"
            } else {
                "Update the open scenario"
            }
        });
        let labels = [(as_new.as_str(), is_usable)]
            .into_iter()
            .chain(as_update.map(|label| (label, is_usable)))
            .chain([("Cancel", true)]);
        match (pressed(ui, labels), session.zip(import.layout.as_ref())) {
            (Some(1), Some((session, layout))) => {
                Answer::Send(
                    match files::update_by_name(session.scenario(), &import.scenario, layout) {
                        Ok(update) if session.scenario().job_count() == 0 => {
                            Message::Edit(Edit::Replace(Box::new(update.scenario(true))))
                        }
                        // A file is a full list, and pasted cells are mostly a few rows.
                        Ok(update) => {
                            Message::ReviewUpdate(Arc::new(update), self.source.path.is_none())
                        }
                        // The preview stays, since its columns may be the cause.
                        Err(cause) => {
                            out.push(Message::Tell(format!("Nothing was updated: {cause}.")));
                            return Answer::Stay;
                        }
                    },
                )
            }
            (Some(0), _) => {
                let mut scenario = import.scenario.clone();
                *scenario.words_mut() = words;
                if let Some(fixed) = scenario.fixed_mut().filter(|_| import.lacks_machines) {
                    let name = capitalised(&fixed.words.machine.one);
                    let numbers = 1..=self.machine_count(preview);
                    fixed.machines = numbers
                        .map(|number| Machine::named(&format!("{name} {number}")))
                        .collect();
                    fixed.has_made_up_machines = true;
                }
                Answer::Send(Message::Begin {
                    scenario: with_usual_goal(scenario),
                    is_safe: false,
                    file: None,
                })
            }
            (Some(_), _) => Answer::Cancel,
            (None, _) => Answer::Stay,
        }
    }
}
