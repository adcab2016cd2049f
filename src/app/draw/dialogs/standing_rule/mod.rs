//! Building a standing rule from lists, with its sentence and its reach shown as it grows.

mod comparison;

use egui::{Frame, Label, Ui};
use egui_material_icons::icons;

use self::comparison::ComparisonRow;
use super::{Answer, confirm, refusal};
use crate::command::message::Message;
use crate::draw::theme::{self, Palette, RADIUS, size, space};
use crate::draw::views::pairs_in_words;
use crate::draw::widgets::{self, form_row, hint};
use crate::edit::Edit;
use crate::state::caches::Cache;
use crate::state::session::Session;
use model::{
    Consequence, FixedScenario, Id, JobField, JobId, MachineField, RuleId, Side, StandingRule,
    Value,
};

const CAPTION: f32 = 44.0;
/// The height of all but the comparisons.
const REST: f32 = 410.0;

#[derive(Clone, Copy, PartialEq)]
enum Then {
    Never,
    Share,
    Amount,
}

pub struct RuleForm {
    /// The rule that it replaces.
    id: Option<RuleId>,
    columns: Vec<Side>,
    when: Vec<ComparisonRow>,
    then: Then,
    share: String,
    amount: String,
    reach: Cache<StandingRule, Result<Reach, String>>,
}

struct Reach {
    pairs: usize,
    /// The jobs that it leaves with no machine.
    stranded: Vec<JobId>,
}

impl RuleForm {
    /// The scenario must have a job.
    pub fn new(scenario: &FixedScenario) -> Self {
        let mut form = Self::blank(scenario);
        form.add_comparison();
        form
    }

    pub fn of(scenario: &FixedScenario, id: RuleId, is_copy: bool) -> Self {
        let (mut form, rule) = (Self::blank(scenario), &scenario.rules[id]);
        form.id = (!is_copy).then_some(id);
        form.when = rule.when.iter().map(ComparisonRow::of).collect();
        for side in form.when.iter().flat_map(ComparisonRow::columns) {
            if !form.columns.contains(side) {
                form.columns.push(side.clone());
            }
        }
        match rule.then {
            Consequence::Never => {}
            Consequence::Share(share) => (form.then, form.share) = (Then::Share, share.to_string()),
            Consequence::Amount(_) => {
                (form.then, form.amount) = (Then::Amount, rule.then.to_string())
            }
        }
        form
    }

    fn blank(scenario: &FixedScenario) -> Self {
        let of_jobs = scenario
            .filled_headings::<JobField>()
            .into_iter()
            .map(Side::Job);
        let of_machines = scenario
            .filled_headings::<MachineField>()
            .into_iter()
            .map(Side::Machine);
        Self {
            id: None,
            columns: of_jobs.chain(of_machines).collect(),
            when: Vec::new(),
            then: Then::Never,
            share: "50".to_owned(),
            amount: "+1".to_owned(),
            reach: Cache::default(),
        }
    }

    /// The first is about the job, and a further one most often about the machine.
    fn add_comparison(&mut self) {
        let of_machine = self
            .columns
            .iter()
            .find(|side| matches!(side, Side::Machine(_)));
        let column = of_machine
            .filter(|_| !self.when.is_empty())
            .or(self.columns.first());
        self.when.extend(column.cloned().map(ComparisonRow::about));
    }

    /// `None` while a comparison lacks its values.
    fn rule(&self) -> Option<Result<StandingRule, String>> {
        let when = self
            .when
            .iter()
            .map(ComparisonRow::comparison)
            .collect::<Option<Vec<_>>>()?;
        let number = |what: &str, text: &str| match text.trim() {
            "" => Err(format!("the {what} needs a number")),
            text => text
                .replace('−', "-")
                .parse::<Value>()
                .map_err(|cause| format!("the {what}: {cause}")),
        };
        let then = match self.then {
            Then::Never => Ok(Consequence::Never),
            Then::Share if self.share.trim().starts_with(['+', '-', '−']) => {
                Err("the share is what is left, so it has no sign: 80 is a fifth less".to_owned())
            }
            Then::Share => {
                number("share", self.share.trim().trim_end_matches('%')).map(Consequence::Share)
            }
            Then::Amount => number("amount", &self.amount).map(Consequence::Amount),
        };
        Some(then.map(|then| StandingRule { when, then }))
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session, scenario: &FixedScenario) -> Answer {
        ui.set_width(760.0);
        ui.heading(self.id.map_or("New standing rule".to_owned(), |id| {
            format!("Rule {}", id.index() + 1)
        }));
        hint(
            ui,
            "Two cells match if they share an item. A comparison with an empty cell never holds.",
        );
        ui.add_space(space::XS);
        let room = (ui.ctx().content_rect().height() - REST).max(120.0);
        widgets::scroll_area(room).show(ui, |ui| self.comparisons(ui, scenario));
        form_row(ui, "", CAPTION, |ui| {
            if widgets::button(ui, icons::ICON_ADD, "Add a comparison").clicked() {
                self.add_comparison();
            }
        });
        ui.separator();
        form_row(ui, "Then", CAPTION, |ui| {
            _ = ui.horizontal(|ui| self.consequence(ui))
        });
        ui.add_space(space::XS);
        let frame = Frame::new()
            .fill(Palette::of(ui).canvas)
            .corner_radius(RADIUS)
            .inner_margin(space::M);
        let answer = frame.show(ui, |ui| {
            ui.set_min_size(egui::vec2(ui.available_width(), 40.0));
            self.outcome(ui, scenario, session)
        });
        let verb = if self.id.is_some() {
            "Apply"
        } else {
            "Add the rule"
        };
        confirm(ui, verb, answer.inner)
    }

    fn comparisons(&mut self, ui: &mut Ui, scenario: &FixedScenario) {
        let (can_remove, mut removed) = (self.when.len() > 1, None);
        for (at, row) in self.when.iter_mut().enumerate() {
            form_row(ui, if at == 0 { "When" } else { "and" }, CAPTION, |ui| {
                if ui
                    .push_id(at, |ui| {
                        row.show(ui, scenario, &self.columns, at + 1, can_remove)
                    })
                    .inner
                {
                    removed = Some(at);
                }
            });
        }
        if let Some(at) = removed {
            self.when.remove(at);
        }
    }

    fn consequence(&mut self, ui: &mut Ui) {
        ui.radio_value(&mut self.then, Then::Never, "Never");
        for (then, label, name, text, unit) in [
            (
                Then::Share,
                "Keep a share of the value",
                "Share",
                &mut self.share,
                "%",
            ),
            (
                Then::Amount,
                "Add an amount",
                "Amount",
                &mut self.amount,
                "",
            ),
        ] {
            ui.add_space(space::M);
            ui.radio_value(&mut self.then, then, label);
            let edit = widgets::text_box(ui, name, text, "", 56.0);
            if edit.changed() {
                self.then = then;
                ui.ctx().request_repaint();
            }
            ui.weak(unit);
        }
    }

    /// The sentence, and what the rule does or what is wrong with it.
    fn outcome(&mut self, ui: &mut Ui, scenario: &FixedScenario, session: &Session) -> Answer {
        let rule = match self.rule() {
            Some(Ok(rule)) => rule,
            Some(Err(cause)) => return refusal(ui, &cause),
            None => {
                hint(
                    ui,
                    "Tick or type some values, or choose a column to compare with.",
                );
                return Answer::Stay;
            }
        };
        let sentence = rule.sentence(&scenario.words);
        let mut sentence = egui::text::LayoutJob::simple(
            sentence,
            theme::strong_font(size::BODY),
            Palette::of(ui).text,
            ui.available_width(),
        );
        sentence.wrap.max_rows = 3;
        ui.add(Label::new(sentence).wrap());
        let edit = Edit::SetRule(self.id, rule.clone());
        let try_out = || {
            let pairs = scenario.pairs_touched(&rule)?;
            let changed = session.try_edit(&edit)?;
            let has_machine = |own: &FixedScenario, job| {
                own.machines
                    .ids()
                    .any(|machine| own.is_eligible(job, machine))
            };
            let is_stranded = |&job: &JobId| {
                changed.fixed().is_some_and(|own| !has_machine(own, job))
                    && has_machine(scenario, job)
            };
            Ok(Reach {
                pairs,
                stranded: scenario.jobs.ids().filter(is_stranded).collect(),
            })
        };
        let tried = self.reach.get(&rule, try_out);
        let reach = match &*tried {
            Ok(reach) => reach,
            Err(cause) => return refusal(ui, cause),
        };
        let (mut text, words) = (pairs_in_words(scenario, reach.pairs), &scenario.words);
        if let Some(&first) = reach.stranded.first() {
            let jobs = words.job.count(reach.stranded.len());
            text += &format!(
                " It leaves {jobs} with no {}, such as {}.",
                words.machine.one,
                scenario.job_name(first)
            );
        }
        let palette = Palette::of(ui);
        let is_doubtful = reach.pairs == 0 || !reach.stranded.is_empty();
        widgets::coloured(
            ui,
            text,
            if is_doubtful {
                palette.warning
            } else {
                palette.faint
            },
        );
        Answer::Send(Message::Edit(edit))
    }
}
