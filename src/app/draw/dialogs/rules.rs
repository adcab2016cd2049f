//! The one list of the rules whose columns and forms wait until they are wanted.

use egui::{Align, Button, Label, Layout, Ui, vec2};
use egui_material_icons::{MaterialIcon, icons};

use super::{Answer, buttons};
use crate::command::action::Action;
use crate::command::message::Message;
use crate::draw::theme::{Palette, ROW, space};
use crate::draw::widgets::{self, hint};
use crate::state::session::Session;
use crate::state::view_model::ViewModel;
use model::{Clock, FixedScenario, Noun, Rule, Words};

const BUTTON: f32 = 84.0;

struct Offer {
    /// `None` for a standing rule, of which there can be many.
    rule: Option<Rule>,
    icon: MaterialIcon,
    name: &'static str,
    purpose: String,
}

fn offers(words: &Words) -> [Offer; 12] {
    let (jobs, machine, machines) = (&words.job.many, &words.machine.one, &words.machine.many);
    [
        (None, icons::ICON_GAVEL, "Standing rule", format!("Bars {jobs} from {machines}, or changes their value there, by comparing any of their columns.")),
        (Some(Rule::Windows), icons::ICON_MORE_TIME, "Start windows", format!("Lets {jobs} start at any time from an earliest to a latest, so that more of them fit.")),
        (Some(Rule::Turnarounds), icons::ICON_CLEANING_SERVICES, "Set-up and cleaning", format!("Keeps the {machine} free for a while before and after each of its {jobs}.")),
        (Some(Rule::Resources), icons::ICON_GROUP, "Surgeons and equipment", format!("Names the people and things that {jobs} need, so that none is in two places at once.")),
        (Some(Rule::DailyLimits), icons::ICON_TODAY, "Daily limits", format!("Limits each {machine}'s work in one day, or the time from its first start to its last end.")),
        (Some(Rule::Travel), icons::ICON_ROUTE, "Travel or changeovers", format!("Takes a time, and perhaps a cost, between {jobs} in different places or of different kinds.")),
        (Some(Rule::Breaks), icons::ICON_COFFEE, "Breaks", format!("Gives each {machine} a break after so much work.")),
        (Some(Rule::Tows), icons::ICON_SWAP_VERT, "Tows", format!("Lets long {jobs} wait elsewhere between their start and their end, to free the {machine}.")),
        (Some(Rule::Blocks), icons::ICON_WIDTH, "Neighbours by class", format!("Keeps some classes off {machines} side by side: type Blocks, Blocks for and Blocks against.")),
        (Some(Rule::Pace), icons::ICON_SPEED, "Pace", format!("Makes {jobs} take more or less time on some {machines}.")),
        (Some(Rule::Options), icons::ICON_LIST_ALT, "Options", format!("Lists the only ways to place some {jobs}, each with its {machine}, times and value.")),
        (Some(Rule::Groups), icons::ICON_WORKSPACES, "Groups", format!("Names the {jobs} that belong together, for the second goal that keeps each group to one {machine}.")),
    ]
    .map(|(rule, icon, name, purpose)| Offer { rule, icon, name, purpose })
}

pub fn show(ui: &mut Ui, session: &Session, out: &mut Vec<Message>) -> Answer {
    let mut added = None;
    ui.set_width(740.0);
    ui.heading("Add a rule");
    let machines = &session.scenario().words().machine.many;
    hint(
        ui,
        format!(
            "Buffers, opening hours, limits and classes need no adding: they are in the table of {machines}."
        ),
    );
    if let Some(rules) = session
        .fixed()
        .and_then(|scenario| in_force(scenario, &session.gantt.view))
    {
        ui.add(Label::new(format!("In force now: {rules}.")).wrap());
    }
    // Even pointed at, the scroll bar stays clear of the buttons.
    ui.spacing_mut().scroll.floating_allocated_width = space::L;
    let room = ui.ctx().content_rect().height() - 210.0;
    widgets::scroll_area(room).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = space::XS;
        for offer in offers(session.scenario().words()) {
            ui.add(egui::Separator::default().spacing(1.0));
            match ui.horizontal_top(|ui| offer.show(ui, session)).inner {
                Some(message @ (Message::ShowRule(_, false) | Message::SwitchOff(_))) => {
                    out.push(message)
                }
                Some(message) => added = Some(message),
                None => {}
            }
        }
    });
    let closed = buttons(ui, vec![("Close".to_owned(), Answer::Cancel)]);
    added.map_or(closed, Answer::Send)
}

/// All that binds a plan, if anything does.
fn in_force(scenario: &FixedScenario, view: &ViewModel) -> Option<String> {
    let has_own_values = || scenario.jobs.values().any(|job| !job.fits.is_empty());
    let binds = |rule: &&Rule| match rule {
        Rule::Groups | Rule::Places | Rule::MachineCosts => false,
        Rule::Fits => view.uses(Rule::Fits) && has_own_values(),
        rule => view.uses(**rule),
    };
    let names = view
        .rules
        .iter()
        .filter(binds)
        .map(|rule| rule.name(&scenario.words));
    let standing = (!scenario.rules.is_empty())
        .then(|| Noun::new("standing rule", "standing rules").count(scenario.rules.len()));
    let names = Vec::from_iter(names.chain(standing));
    (!names.is_empty()).then(|| names.join("; "))
}

impl Offer {
    /// The message that adds it, and what the scenario lacks for that, if anything.
    fn adding(&self, session: &Session) -> (Message, Option<String>) {
        let words = session.scenario().words();
        let form = |action: Action, needs: String| {
            (
                Message::Act(action),
                (!action.is_possible(Some(session))).then_some(needs),
            )
        };
        match self.rule {
            None => form(
                Action::AddStandingRule,
                format!("{} and {}", words.job.many, words.machine.many),
            ),
            Some(Rule::Tows) => form(Action::Tows, words.job.many.clone()),
            Some(Rule::Travel) => form(Action::Travel, words.job.many.clone()),
            Some(Rule::Breaks) => form(Action::Breaks, words.machine.many.clone()),
            Some(rule) => {
                let lacks_days =
                    rule == Rule::DailyLimits && session.scenario().clock() == Clock::Numbers;
                (
                    Message::ShowRule(rule, true),
                    lacks_days.then(|| "dates or clock times".to_owned()),
                )
            }
        }
    }

    fn show(&self, ui: &mut Ui, session: &Session) -> Option<Message> {
        let (palette, view) = (Palette::of(ui), &session.gantt.view);
        let (adding, lack) = self.adding(session);
        ui.label(widgets::icon(self.icon).color(palette.accent));
        ui.vertical(|ui| {
            ui.set_width(ui.available_width() - BUTTON - space::L);
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.label(widgets::strong(self.name));
            hint(ui, &self.purpose);
            if let Some(lack) = &lack {
                hint(ui, format!("It needs {lack}."));
            }
        });
        let button = |ui: &mut Ui| {
            let (verb, message) = match self.rule {
                Some(rule @ (Rule::Travel | Rule::Breaks)) if view.uses(rule) => {
                    ("Remove", Message::SwitchOff(rule))
                }
                Some(rule) if view.uses(rule) => {
                    widgets::badge(ui, icons::ICON_CHECK, "In use", palette.good);
                    return None;
                }
                Some(rule) if view.shows(rule) => ("Remove", Message::ShowRule(rule, false)),
                _ => ("Add", adding),
            };
            let button = ui.add_enabled(
                lack.is_none(),
                Button::new(verb).min_size(vec2(BUTTON, ROW)),
            );
            button
                .accessible_name(format!("{verb} {}", self.name.to_lowercase()))
                .clicked()
                .then_some(message)
        };
        ui.with_layout(Layout::right_to_left(Align::Min), button)
            .inner
    }
}
