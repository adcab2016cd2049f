//! Switching travel and breaks on and off, and saying when an edit has upset them.

use rustc_hash::FxHashSet;

use super::App;
use crate::edit::{Edit, TravelEdit};
use crate::state::gantt::Gantt;
use crate::state::tab::Tab;
use model::{Noun, Rule};

impl App {
    fn journey_count(&self) -> usize {
        self.fixed().map_or(0, |scenario| scenario.travel.len())
    }

    pub(super) fn mirror_travel(&mut self) {
        let before = self.journey_count();
        if self.edit(&Edit::Travel(TravelEdit::Mirror)).is_none() {
            return;
        }
        self.tell(match self.journey_count() - before {
            0 => "Every journey has its way back already.".to_owned(),
            added => format!(
                "Added the way back for {}.",
                Noun::new("journey", "journeys").count(added)
            ),
        });
    }

    /// After travel is switched on or imported: to the table or, while no job has a place, to where those are typed.
    pub(super) fn show_travel(&mut self) {
        let Some(session) = &mut self.session else {
            return;
        };
        if !session.gantt.view.uses(Rule::Travel) {
            session.show_rule(Rule::Travel, true);
        }
        if session.gantt.view.places().is_empty() {
            session.tab = Tab::Jobs;
            self.views.go_to_rule(Rule::Places, Tab::Jobs);
        } else {
            session.tab = Tab::Travel;
        }
    }

    pub(super) fn switch_off(&mut self, rule: Rule) {
        let Some(scenario) = self.fixed() else {
            return;
        };
        let (edit, remark) = if rule == Rule::Travel {
            let remark = format!(
                "Travel is off, and the {} keep their places. Undo brings the table back.",
                scenario.words.job.many
            );
            (Edit::Travel(TravelEdit::Clear), remark)
        } else {
            let remark = "Breaks are off. Undo brings them back.".to_owned();
            (
                Edit::Breaks(scenario.machines.ids().collect(), None),
                remark,
            )
        };
        if let Some(session) = self.edit(&edit) {
            session.show_rule(rule, false);
            self.tell(remark);
        }
    }
}

/// What the plan has wrong with travel and breaks, in words, which outlast the deletion of other jobs.
pub(super) fn lapses(gantt: &Gantt) -> FxHashSet<String> {
    in_words(gantt).collect()
}

/// A remark on the first lapse that is not among the `old` ones.
pub(super) fn new_lapse(gantt: &Gantt, old: &FxHashSet<String>) -> Option<String> {
    let lapse = in_words(gantt).find(|lapse| !old.contains(lapse))?;
    Some(format!("The plan now breaks a rule: {lapse}."))
}

fn in_words(gantt: &Gantt) -> impl Iterator<Item = String> {
    let lapses = gantt
        .report
        .violations
        .iter()
        .filter(|violation| violation.is_of_duty());
    lapses.map(|violation| violation.describe(&gantt.scenario))
}
