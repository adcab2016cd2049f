//! The strips above the chart that ask for a decision or point out a likely slip.

use egui::Ui;
use egui_material_icons::icons;

use crate::command::action::Action;
use crate::command::message::Message;
use crate::draw::context::Cx;
use crate::draw::theme::Palette;
use crate::draw::views::duty_notices;
use crate::draw::views::editable::tasks;
use crate::draw::widgets;
use crate::edit::Edit;
use crate::state::agenda::Scope;
use crate::state::caches::Replanned;
use crate::state::gantt::FixedGantt;
use crate::state::selection::Selection;
use crate::state::tab::Tab;
use model::{FixedScenario, Goal, MachineField, Scenario, TaskField, capitalised};

pub fn show(ui: &mut Ui, cx: &mut Cx) {
    let (session, palette) = (cx.session, Palette::of(ui));
    let (planner, scenario) = (&session.planner, session.scenario());
    let proposed = session.replanned().filter(|_| planner.proposal.is_some());
    if let Some(Replanned { changes, .. }) = proposed {
        let is_fewest = planner
            .run
            .as_ref()
            .is_some_and(|run| run.outcome.has_fewest_changes())
            && !changes.0.is_empty();
        let fewest = if is_fewest {
            ", the fewest changes for this score"
        } else {
            ""
        };
        let outlines = if changes.0.is_empty() {
            ""
        } else {
            " Dashed outlines show the old places."
        };
        let text = format!(
            "This plan {}{fewest}.{outlines}",
            changes.phrase(&scenario.words().job)
        );
        widgets::notice(ui, icons::ICON_AUTORENEW, &text, palette.accent, |ui| {
            cx.button(ui, Action::Reject, "Reject");
            cx.primary(ui, Action::Accept, "Accept");
        });
    }
    if let Some(run) = session.current_run().filter(|_| !planner.is_running()) {
        let outcome = &run.outcome;
        let why_none = outcome
            .schedule
            .is_none()
            .then(|| outcome.why_no_plan(&run.scenario));
        if let Some(why) = &why_none {
            let may_lack_machines = scenario.goal() == Goal::Machines
                && run.clash().is_some_and(|clash| clash.len() > 1);
            let why = match may_lack_machines {
                true => format!(
                    "{why} Add more {}: a plan uses only those that it needs.",
                    scenario.words().machine.many
                ),
                false => why.clone(),
            };
            widgets::notice(ui, icons::ICON_ERROR, &why, palette.bad, |ui| {
                if may_lack_machines {
                    cx.control(ui, Action::AddMachines, |ui| ui.button("Add several"));
                }
                if let Some(clash) = run
                    .clash()
                    .filter(|_| ui.button("Show in the table").clicked())
                {
                    if clash.iter().any(|&job| !session.gantt.counts(job)) {
                        cx.send(Message::LookAt(Scope::All, session.agenda.day));
                    }
                    cx.send(Message::Select(Selection::of_jobs(clash)));
                    cx.act(Action::Show(Tab::Jobs));
                }
            });
        }
        if let Some(remark) = outcome
            .remark
            .as_ref()
            .filter(|_| outcome.remark != why_none)
        {
            widgets::notice(ui, icons::ICON_INFO, remark, palette.warning, |_| ());
        }
    }
    ignored_columns(ui, scenario);
    if let Some(gantt) = session.gantt.fixed() {
        idle_by_mistake(ui, gantt, cx);
        duty_notices::show(ui, cx);
        made_up_machines(ui, gantt.scenario, cx);
    }
}

fn made_up_machines(ui: &mut Ui, scenario: &FixedScenario, cx: &mut Cx) {
    if !scenario.has_made_up_machines {
        return;
    }
    let noun = &scenario.words.machine;
    let text = format!(
        "The table named no {}, so this plan has {} made up.",
        noun.many,
        noun.count(scenario.machines.len())
    );
    widgets::warning(ui, &text, |ui| {
        if ui.button("Keep these").clicked() {
            cx.edit(Edit::KeepMachines);
        }
        cx.button(ui, Action::ImportMachines, &format!("Import {}", noun.many));
    });
}

/// Points out the machines that accept only classes which no job has.
fn idle_by_mistake(ui: &mut Ui, gantt: FixedGantt, cx: &mut Cx) {
    let FixedGantt {
        scenario, strays, ..
    } = gantt;
    let mut idle = Vec::new();
    for own in strays.chunk_by(|a, b| (a.machine, a.field) == (b.machine, b.field)) {
        if own[0].field == MachineField::Accepts
            && own.len() == scenario.machines[own[0].machine].accepts.len()
        {
            idle.extend_from_slice(own);
        }
    }
    if let Some(text) = scenario.describe_strays(&idle) {
        let text = capitalised(&text) + ".";
        widgets::warning(ui, &text, |ui| {
            if ui
                .button(format!("Show the {}", scenario.words.machine.many))
                .clicked()
            {
                cx.act(Action::Show(Tab::Machines));
            }
        });
    }
}

/// Points out the columns that are filled in, but that the goal does not read.
pub fn ignored_columns(ui: &mut Ui, scenario: &Scenario) {
    let Some(sequencing) = scenario.sequencing() else {
        return;
    };
    let names: Vec<&str> = TaskField::ignored(sequencing)
        .into_iter()
        .map(|field| tasks::wording(field).0)
        .collect();
    if !names.is_empty() {
        let text = format!(
            "The goal “{}” ignores what is filled in under {}.",
            scenario.goal().label(scenario.words()),
            names.join(" and ")
        );
        widgets::notice(ui, icons::ICON_INFO, &text, Palette::of(ui).warning, |_| ());
    }
}
