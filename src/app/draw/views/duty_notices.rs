//! The likely slips in travel, breaks and limits, as the plan and the tables point them out.

use egui::{Panel, Ui};

use crate::command::action::Action;
use crate::command::message::Message;
use crate::draw::context::Cx;
use crate::draw::widgets;
use crate::state::selection::Selection;
use crate::state::tab::Tab;
use model::{Clock, FixedScenario, capitalised, first_few};

/// All, for the plan.
pub fn show(ui: &mut Ui, cx: &mut Cx) {
    lack_of_places(ui, cx);
    stray_places(ui, cx);
    breaks_without_length(ui, cx);
    limits_too_short(ui, cx);
}

/// The one that concerns the open table, if it applies.
pub fn below_table(ui: &mut Ui, cx: &mut Cx) {
    let view = &cx.session.gantt.view;
    let notice = match cx.session.tab {
        Tab::Jobs | Tab::Travel if !view.stray_places().is_empty() => stray_places,
        Tab::Travel if view.lack_of_places().is_some() => lack_of_places,
        Tab::Machines if !view.machines_without_break_length().is_empty() => breaks_without_length,
        Tab::Machines if !view.machines_too_limited().is_empty() => limits_too_short,
        _ => return,
    };
    widgets::bar(ui, Panel::bottom("slips in travel and breaks"), |ui| {
        notice(ui, cx)
    });
}

fn lack_of_places(ui: &mut Ui, cx: &mut Cx) {
    let Some(lack) = cx.session.gantt.view.lack_of_places() else {
        return;
    };
    let text = capitalised(lack) + ".";
    widgets::warning(ui, &text, |ui| {
        cx.control(ui, Action::Travel, |ui| ui.button("Choose the places"));
    });
}

fn stray_places(ui: &mut Ui, cx: &mut Cx) {
    let (scenario, strays) = (cx.session.scenario(), cx.session.gantt.view.stray_places());
    let Some(first) = strays.first() else { return };
    let names = first_few(strays.iter().map(|stray| stray.name.as_str()), 3);
    let users = match (strays.len(), &first.jobs[..]) {
        (1, [job]) => format!(", a place of {}", scenario.job_name(*job)),
        (1, jobs) => format!(", a place of {}", scenario.words().job.count(jobs.len())),
        _ => String::new(),
    };
    let advice = if cx.session.tab == Tab::Travel {
        " If a name is misspelt, type the right one over it."
    } else {
        ""
    };
    let text = format!("The travel table has no journey to or from {names}{users}.{advice}");
    widgets::warning(ui, &text, |ui| {
        if cx.session.tab != Tab::Travel {
            if ui.button("Show the travel").clicked() {
                cx.act(Action::Show(Tab::Travel));
            }
        } else if ui
            .button(format!("Show the {}", scenario.words().job.many))
            .clicked()
        {
            cx.send(Message::Reveal(first.jobs[0]));
            cx.send(Message::Select(Selection::of_jobs(
                strays.iter().flat_map(|stray| stray.jobs.iter().copied()),
            )));
            cx.act(Action::Show(Tab::Jobs));
        }
    });
}

fn breaks_without_length(ui: &mut Ui, cx: &mut Cx) {
    let machines = cx.session.gantt.view.machines_without_break_length();
    let Some(scenario) = cx.session.fixed().filter(|_| !machines.is_empty()) else {
        return;
    };
    let text = format!(
        "A break has no length for {}, so none is ever planned.",
        scenario.machine_names(&machines, 3)
    );
    widgets::warning(ui, &text, |ui| {
        if ui.button("Set breaks").clicked() {
            cx.send(Message::Select(Selection::of_machines(machines)));
            cx.act(Action::Breaks);
        }
    });
}

/// What is wrong with a limit that no job keeps.
pub fn too_short(scenario: &FixedScenario) -> String {
    let advice = match scenario.clock {
        Clock::Numbers => "",
        _ => ". A bare number is minutes, so write 8h for hours",
    };
    format!("shorter than every {}{advice}", scenario.words.job.one)
}

fn limits_too_short(ui: &mut Ui, cx: &mut Cx) {
    let machines = cx.session.gantt.view.machines_too_limited();
    let Some(scenario) = cx.session.fixed().filter(|_| !machines.is_empty()) else {
        return;
    };
    let names = scenario.machine_names(machines, 3);
    let text = format!("A limit of {names} is {}.", too_short(scenario));
    widgets::warning(ui, &text, |ui| {
        let label = format!("Show the {}", scenario.words.machine.many);
        if cx.session.tab != Tab::Machines && ui.button(label).clicked() {
            cx.act(Action::Show(Tab::Machines));
        }
    });
}
