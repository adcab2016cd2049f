//! The one place where messages change the application.

use super::App;
use super::action::{Action, Tab};
use super::dialogs::Dialog;
use super::document::Document;
use super::edit::{Edit, Table};
use super::message::Message;
use super::moves;
use super::planner::Purpose;
use super::session::{Selection, Session};
use super::storage::Wanted;
use super::widgets::capitalised;
use crate::model::{Id, JobId, MachineId, Obstacle, Plan, Schedule, Span, Zone};
use crate::solve::Method;

const TOAST_SECONDS: f64 = 5.0;

impl App {
    pub(super) fn tell(&mut self, text: String) {
        self.toast = Some((text, self.ctx.input(|input| input.time) + TOAST_SECONDS));
    }

    pub(super) fn fail(&mut self, title: &str, cause: &dyn std::fmt::Display) {
        self.ask(Dialog::Failure {
            title: title.to_owned(),
            cause: cause.to_string(),
        });
    }

    /// Shows `dialog` once those before it have been answered.
    pub(super) fn ask(&mut self, dialog: Dialog) {
        self.dialogs.push_back(dialog);
        self.ctx.request_repaint();
    }

    pub(super) fn apply(&mut self, message: Message) {
        if message.is_command() && !self.commit_drafts() {
            if !matches!(message, Message::Act(_)) {
                self.tell(
                    "Nothing was done, since a cell has a mistake. Mend it, and try again."
                        .to_owned(),
                );
            }
            return;
        }
        let drops_work = matches!(
            message,
            Message::Begin { .. }
                | Message::Recover {
                    is_wanted: true,
                    ..
                }
                | Message::Act(Action::Close | Action::Quit)
        );
        match message {
            Message::Confirmed(message) => self.carry_out(*message, true),
            message if drops_work && self.has_unsaved_work() => self.ask(Dialog::Unsaved(message)),
            message => self.carry_out(message, false),
        }
    }

    pub(super) fn carry_out(&mut self, message: Message, is_confirmed: bool) {
        match message {
            // A preview asks for this too, before there is a scenario.
            Message::Act(Action::ImportMachines) if !self.dialogs.is_empty() => {
                self.pick(Wanted::Machines)
            }
            Message::Act(action) if action.is_possible(self.session.as_ref()) => {
                self.act(action, is_confirmed)
            }
            Message::Open(path, options) => self.open(path, *options),
            Message::OpenMachines(path) => self.open_machines(path),
            Message::Paste(text) => self.paste(&text),
            Message::Begin {
                mut scenario,
                is_safe,
                file,
            } => {
                if scenario.identity.is_empty() {
                    scenario.identity = format!("{:016x}", fastrand::u64(..));
                }
                self.storage.serial += 1;
                let mut document = Document::new(*scenario, is_safe);
                file.iter()
                    .for_each(|(path, _)| self.preferences.note_recent(path));
                document.file = file;
                (self.session, self.views) =
                    (Some(Session::new(&self.ctx, document)), Default::default());
            }
            Message::SaveTo(path) => self.save_to(path, is_confirmed),
            Message::SaveThen(message) => self.save_then(Some(*message)),
            Message::ExportTo(path) => self.export_to(path),
            Message::Recover { at, is_wanted } => self.recover(at, is_wanted),
            Message::Tell(text) => self.tell(text),
            Message::Chosen {
                wanted,
                path,
                serial,
            } => self.use_chosen(wanted, path, serial),
            Message::AcceptThen(action) => {
                self.session.iter_mut().for_each(Session::accept);
                self.apply(Message::Act(action));
            }
            Message::ReviewUpdate(update, keeps_missing) => self.ask(Dialog::Update {
                update,
                keeps_missing,
            }),
            Message::Typing(draft) => self.drafts.push(*draft),
            Message::Edit(edit) => _ = self.edit(&edit),
            Message::EditAndReplan(edit) => {
                let before = self
                    .session
                    .as_ref()
                    .map(|session| session.scenario().clone());
                if let Some(session) = self
                    .edit(&edit)
                    .filter(|session| !session.planner.is_running())
                {
                    session.solve(Purpose::Replan {
                        follows_edit: before.is_some_and(|before| {
                            !std::sync::Arc::ptr_eq(&before, session.scenario())
                        }),
                    });
                }
            }
            Message::AddSpareRow => {
                self.add_rows(Action::AddRow);
                self.session
                    .iter_mut()
                    .for_each(|session| session.with_spare_row = Some(session.scenario().clone()));
            }
            Message::Drop(job, machine) => self.drop_job(job, machine),
            Message::ApplyForcing => {
                let schedule = self.session.as_ref().and_then(|session| {
                    session
                        .studies
                        .forcing
                        .as_ref()?
                        .answer
                        .as_ref()?
                        .schedule
                        .clone()
                });
                schedule.into_iter().for_each(|schedule| {
                    _ = self.edit(&Edit::KeepPlan(Box::new(Plan::unproved(
                        Plan::BY_HAND,
                        Schedule::clone(&schedule),
                    ))))
                });
            }
            message => self
                .session
                .iter_mut()
                .for_each(|session| steer(session, &mut self.views, message.clone())),
        }
    }

    /// Returns the session if the edit was made.
    fn edit(&mut self, edit: &Edit) -> Option<&mut Session> {
        match self.session.as_mut()?.edit(edit) {
            Ok(()) => self.session.as_mut(),
            Err(cause) => {
                self.tell(format!("Nothing was changed: {cause}."));
                None
            }
        }
    }

    fn drop_job(&mut self, job: JobId, machine: Option<MachineId>) {
        let Some(shown) = self
            .session
            .as_ref()
            .map(|session| &session.shown)
            .filter(|shown| shown.machine_of(job) != machine)
        else {
            return;
        };
        let scenario = &shown.scenario;
        match machine.and_then(|machine| Some((machine, moves::obstacle(shown, job, machine)?))) {
            None => _ = self.edit(&Edit::Place(vec![(job, machine)])),
            Some((
                machine,
                obstacle @ (Obstacle::Class
                | Obstacle::Barred
                | Obstacle::Hours
                | Obstacle::TooLong),
            )) => {
                self.tell(format!(
                    "{} cannot go on {}: {}.",
                    scenario.job_name(job),
                    scenario.machines[machine].name,
                    obstacle.describe(scenario, job)
                ));
            }
            Some((machine, obstacle)) => self.ask(Dialog::Occupied {
                job,
                machine,
                obstacle,
                swap: moves::swap(shown, job, machine),
            }),
        }
    }

    fn act(&mut self, action: Action, is_confirmed: bool) {
        if matches!(
            action,
            Action::Show(_)
                | Action::Solve
                | Action::Replan
                | Action::Save
                | Action::SaveAs
                | Action::Export(_)
        ) {
            self.session.iter_mut().for_each(Session::drop_spare_row);
        }
        let has_unkept_plan = self
            .session
            .as_ref()
            .is_some_and(|session| session.planner.visible_schedule().is_some());
        let preferences = &mut self.preferences;
        match action {
            Action::New => self.ask(Dialog::New(Default::default())),
            Action::Open => self.pick(Wanted::Open),
            Action::Import => self.pick(Wanted::Import),
            Action::ImportMachines => self.pick(Wanted::Machines),
            Action::OpenByPath => self.ask(Dialog::path(Wanted::Open, String::new())),
            Action::Save => self.save_then(None),
            Action::SaveAs => self.pick(Wanted::Save),
            Action::Export(_) if has_unkept_plan && !is_confirmed => {
                self.ask(Dialog::Unaccepted(action))
            }
            Action::Export(format) => self.pick(Wanted::Export(format)),
            Action::Close => {
                self.session = None;
                self.storage.serial += 1;
            }
            Action::Quit => {
                self.may_close = true;
                self.recovery.forget();
                self.ctx.send_viewport_cmd(egui::ViewportCommand::Close);
            }
            Action::GroupLanes => preferences.groups_lanes ^= true,
            Action::CompactLanes => preferences.squeezes_lanes ^= true,
            Action::Inspector => preferences.hides_inspector ^= true,
            Action::Theme => self.ctx.set_theme(egui::Theme::from_dark_mode(
                *preferences
                    .is_dark
                    .insert(self.ctx.theme() == egui::Theme::Light),
            )),
            Action::Palette => self.ask(Dialog::Palette(Default::default())),
            Action::Shortcuts => self.ask(Dialog::Shortcuts),
            Action::Properties => {
                let scenario = self.session.as_ref().map(Session::scenario);
                self.dialogs.extend(scenario.map(|scenario| {
                    let zone = scenario
                        .clock
                        .has_dates()
                        .then(|| scenario.clock.zone().map_or("", Zone::name).to_owned());
                    Dialog::Names(scenario.title.clone(), scenario.words.clone(), zone)
                }));
            }
            Action::AddRow | Action::Duplicate => self.add_rows(action),
            _ => self.act_on_session(action),
        }
    }

    fn add_rows(&mut self, action: Action) {
        let Some(session) = &self.session else { return };
        let (table, selection) = (
            if session.tab == Tab::Machines {
                Table::Machines
            } else {
                Table::Jobs
            },
            &session.selection,
        );
        let (jobs, machines) = (
            session.scenario().job_count(),
            session.scenario().machines.len(),
        );
        let edit = match (action, table) {
            (Action::AddRow, _) => Edit::Add(table),
            (_, Table::Jobs) => Edit::DuplicateJobs(selection.jobs.iter().copied().collect()),
            (_, Table::Machines) => {
                Edit::DuplicateMachines(selection.machines.iter().copied().collect())
            }
        };
        if let Some(session) = self.edit(&edit) {
            let (jobs, machines) = (
                jobs..session.scenario().job_count(),
                machines..session.scenario().machines.len(),
            );
            session.selection = Selection {
                jobs: jobs.map(JobId::at).collect(),
                machines: machines.map(MachineId::at).collect(),
            };
            session.tab = if action == Action::AddRow && table == Table::Jobs {
                Tab::Jobs
            } else {
                session.tab
            };
            self.views.follow_new_rows();
        }
    }

    fn act_on_session(&mut self, action: Action) {
        let Some(session) = &mut self.session else {
            return;
        };
        match action {
            Action::Undo
                if session
                    .planner
                    .proposal
                    .as_ref()
                    .is_some_and(|proposal| !proposal.follows_edit) =>
            {
                session.travel(|_| ())
            }
            Action::Undo => session.travel(Document::undo),
            Action::Redo => session.travel(Document::redo),
            Action::Solve => {
                session.tab = if session.tab == Tab::Search {
                    Tab::Search
                } else {
                    Tab::Plan
                };
                session.solve(Purpose::Solve);
            }
            Action::Stop => {
                session
                    .planner
                    .control()
                    .into_iter()
                    .for_each(|control| control.stop());
                session.studies.stop();
            }
            Action::Replan => {
                session.tab = Tab::Plan;
                session.solve(Purpose::Replan {
                    follows_edit: false,
                });
            }
            Action::LiveReplan => session.planner.choices.is_live ^= true,
            Action::Accept => session.accept(),
            Action::Reject
                if session
                    .planner
                    .proposal
                    .as_ref()
                    .is_some_and(|proposal| proposal.follows_edit) =>
            {
                session.travel(Document::undo)
            }
            Action::Reject => session.travel(|_| ()),
            Action::WhyNot => session.ask_cost(),
            Action::Show(tab) => session.tab = tab,
            Action::SelectAll if session.tab == Tab::Machines => {
                session.selection = Selection::of_machines(self.views.visible_machines())
            }
            Action::SelectAll => {
                session.selection = Selection::of_jobs(self.views.visible_jobs(session))
            }
            Action::Find | Action::ZoomIn | Action::ZoomOut | Action::Fit => {
                self.views.act(action, session)
            }
            _ => match edit_for(action, session, self.views.time_step()) {
                Ok(edit) => _ = self.edit(&edit),
                Err(cause) => self.tell(capitalised(&cause)),
            },
        }
    }
}

/// The edit that an action on the selection comes to. `step` is the chart's grid.
fn edit_for(action: Action, session: &Session, step: Span) -> Result<Edit, String> {
    let (shown, selection, scenario) = (&session.shown, &session.selection, session.scenario());
    let jobs: Vec<JobId> = selection.jobs.iter().copied().collect();
    let job = || {
        jobs.first()
            .copied()
            .ok_or_else(|| format!("select one {} first.", scenario.words.job.one))
    };
    Ok(match action {
        Action::Delete if session.tab == Tab::Machines => {
            Edit::DeleteMachines(selection.machines.iter().copied().collect())
        }
        Action::Unplace => Edit::Place(jobs.into_iter().map(|job| (job, None)).collect()),
        Action::Delete => Edit::DeleteJobs(jobs),
        Action::Pin => moves::pin_selection(shown, selection),
        Action::PinEarlier => moves::pin_before(shown, scenario.jobs[job()?].start),
        Action::UnpinAll => Edit::Pin(
            scenario
                .jobs
                .iter()
                .filter(|(_, job)| job.pin.is_some())
                .map(|(id, _)| (id, None))
                .collect(),
        ),
        Action::MoveUp | Action::MoveDown => {
            let none = || {
                format!(
                    "no {} {} has room for it.",
                    scenario.words.machine.one,
                    if action == Action::MoveUp {
                        "above"
                    } else {
                        "below"
                    }
                )
            };
            Edit::Place(vec![(
                job()?,
                Some(moves::next_free(shown, job()?, action == Action::MoveDown).ok_or_else(none)?),
            )])
        }
        _ if scenario.goal.is_sequencing() => {
            Edit::Reorder(moves::reordered_by(shown, job()?, action == Action::Later))
        }
        _ => Edit::Shift(
            jobs,
            step.times(if action == Action::Later { 1 } else { -1 }),
        ),
    })
}

/// The messages that change what is looked at or worked out, and not the scenario.
fn steer(session: &mut Session, views: &mut super::views::Views, message: Message) {
    let (ctx, scenario) = (session.ctx().clone(), session.scenario().clone());
    let request = |method| session.planner.choices.request(method, &scenario);
    match message {
        Message::Select(selection) => session.selection = selection,
        Message::Reveal(job) => {
            (session.selection, session.tab) = (Selection::of_jobs([job]), Tab::Plan);
            views.reveal(job);
        }
        Message::Choose(choices) => session.planner.choices = choices,
        Message::Pause(is_paused) => session
            .planner
            .control()
            .into_iter()
            .for_each(|control| control.set_paused(is_paused)),
        Message::Step => match session.planner.control() {
            Some(control) => control.step(),
            None => session.solve(Purpose::SolvePaused),
        },
        Message::Compare => {
            let requests = session
                .methods
                .iter()
                .filter(|(_, verdict)| verdict.is_ok())
                .map(|&(method, _)| request(method))
                .collect();
            session.studies.compare(&ctx, &scenario, requests);
        }
        Message::Sweep(plan) => session
            .studies
            .sweep(&ctx, &scenario, plan, request(Method::Auto)),
        Message::SolveVariants => {
            session
                .studies
                .solve_variants(&ctx, &scenario, request(Method::Auto))
        }
        _ => {}
    }
}
