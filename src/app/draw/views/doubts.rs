//! The likely slips of a scenario, as the plan and the tables point them out.

use egui::{Panel, Ui};

use crate::command::action::Action;
use crate::command::message::Message;
use crate::draw::context::Cx;
use crate::draw::widgets;
use crate::state::agenda::Scope;
use crate::state::selection::Selection;
use crate::state::tab::Tab;
use model::{Doubt, Doubted, JobId, capitalised};

/// The others wait until these are settled or put away.
const MOST_SHOWN: usize = 2;

/// Those that concern the open tab.
fn doubts<'a>(cx: &Cx<'a>) -> Vec<&'a Doubt> {
    let session = cx.session;
    let concerns_tab = |doubt: &Doubt| match doubt.about {
        _ if session.tab == Tab::Plan => true,
        Doubted::Jobs(_) => session.tab == Tab::Jobs,
        Doubted::Machines(_) | Doubted::Breaks(_) => session.tab == Tab::Machines,
        Doubted::Rules => false,
        Doubted::Sessions(_) => session.tab == Tab::Week,
        Doubted::Places => session.tab == Tab::Travel,
        Doubted::Travel(_) => matches!(session.tab, Tab::Jobs | Tab::Travel),
    };
    let all = session.gantt.view.doubts().iter();
    Vec::from_iter(all.filter(|doubt| concerns_tab(doubt) && !session.put_away.contains(doubt)))
}

pub fn show(ui: &mut Ui, cx: &mut Cx) {
    let doubts = doubts(cx);
    for (at, &doubt) in doubts.iter().enumerate().take(MOST_SHOWN) {
        let more = match doubts.len().saturating_sub(MOST_SHOWN) {
            count @ 1.. if at + 1 == MOST_SHOWN => format!(" ({count} more after this)"),
            _ => String::new(),
        };
        widgets::warning(ui, &format!("{}.{more}", capitalised(&doubt.text)), |ui| {
            if widgets::cross(ui, "Put this warning away") {
                cx.send(Message::PutAway(doubt.clone()));
            }
            remedy(ui, &doubt.about, cx);
        });
    }
}

pub fn below_table(ui: &mut Ui, cx: &mut Cx) {
    if !doubts(cx).is_empty() {
        widgets::bar(ui, Panel::bottom("doubts"), |ui| show(ui, cx));
    }
}

fn remedy(ui: &mut Ui, about: &Doubted, cx: &mut Cx) {
    let words = cx.session.scenario().words();
    let mut shows = |things: &str| ui.button(format!("Show the {things}")).clicked();
    match about {
        Doubted::Travel(_) if cx.session.tab != Tab::Travel => {
            if shows("travel") {
                cx.act(Action::Show(Tab::Travel));
            }
        }
        Doubted::Jobs(jobs) | Doubted::Travel(jobs) => {
            if shows(&words.job.many) {
                show_jobs(jobs, cx);
            }
        }
        Doubted::Machines(machines) => {
            if shows(&words.machine.many) {
                cx.send(Message::Select(Selection::of_machines(
                    machines.iter().copied(),
                )));
                cx.act(Action::Show(Tab::Machines));
            }
        }
        Doubted::Sessions(_) => {
            if cx.session.tab != Tab::Week && shows("sessions") {
                cx.act(Action::Show(Tab::Week));
            }
        }
        Doubted::Rules => {
            if shows("rules") {
                cx.act(Action::Show(Tab::Rules));
            }
        }
        Doubted::Breaks(machines) => {
            if ui.button("Set breaks").clicked() {
                cx.send(Message::Select(Selection::of_machines(
                    machines.iter().copied(),
                )));
                cx.act(Action::Breaks);
            }
        }
        Doubted::Places => cx.control(ui, Action::Travel, |ui| ui.button("Choose the places")),
    }
}

/// Selects `jobs` in their table, on whichever days they are.
pub fn show_jobs(jobs: &[JobId], cx: &mut Cx) {
    if jobs.iter().any(|&job| !cx.session.gantt.counts(job)) {
        cx.send(Message::LookAt(Scope::All, cx.session.agenda.day));
    }
    cx.send(Message::Select(Selection::of_jobs(jobs.iter().copied())));
    cx.act(Action::Show(Tab::Jobs));
}
