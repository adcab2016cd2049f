//! One comparison of a standing rule: a column, an operator, and another column or some values.

use egui::Ui;

use crate::draw::theme::space;
use crate::draw::widgets;
use model::{
    Comparison, FixedScenario, Operator, Side, Words, class_key, join_list, split_typed_list,
};

const COLUMN: f32 = 250.0;
const OPERATOR: f32 = 140.0;
const WIDTH: f32 = 2.0 * COLUMN + OPERATOR + 2.0 * space::S;
/// A column with more values than this has its first ones to tick.
const MOST_TICKS: usize = 120;

pub struct ComparisonRow {
    left: Side,
    operator: Operator,
    /// `None` for the `values`.
    right: Option<Side>,
    values: String,
    /// Those in the left column, once they have been looked up.
    items: Option<Vec<String>>,
}

fn items_in(text: &str) -> Vec<String> {
    split_typed_list(text, |_| false)
}

/// As [`items_in`] reads them.
fn typed(items: &[String]) -> String {
    Vec::from_iter(items.iter().map(|item| item.replace('|', "\\|"))).join(", ")
}

impl ComparisonRow {
    pub fn about(left: Side) -> Self {
        Self {
            left,
            operator: Operator::Equal,
            right: None,
            values: String::new(),
            items: None,
        }
    }

    /// A constant on the left changes sides.
    pub fn of(comparison: &Comparison) -> Self {
        let Comparison {
            mut left,
            mut operator,
            mut right,
        } = comparison.clone();
        if let Side::Constant(_) = left {
            std::mem::swap(&mut left, &mut right);
            operator = match operator {
                Operator::Equal | Operator::Unequal => operator,
                Operator::Less => Operator::More,
                Operator::AtMost => Operator::AtLeast,
                Operator::More => Operator::Less,
                Operator::AtLeast => Operator::AtMost,
            };
        }
        let mut row = Self {
            operator,
            ..Self::about(left)
        };
        match right {
            Side::Constant(text) if row.takes_list() => row.values = typed(&items_in(&text)),
            Side::Constant(text) => row.values = text,
            column => row.right = Some(column),
        }
        row
    }

    pub fn columns(&self) -> impl Iterator<Item = &Side> {
        std::iter::once(&self.left).chain(&self.right)
    }

    fn takes_list(&self) -> bool {
        matches!(self.operator, Operator::Equal | Operator::Unequal)
    }

    /// `None` while it lacks its values.
    pub fn comparison(&self) -> Option<Comparison> {
        let constant = || {
            let text = if self.takes_list() {
                join_list(items_in(&self.values).into_iter())
            } else {
                self.values.trim().to_owned()
            };
            (!text.is_empty()).then_some(Side::Constant(text))
        };
        Some(Comparison {
            left: self.left.clone(),
            operator: self.operator,
            right: self.right.clone().or_else(constant)?,
        })
    }

    /// Says whether it is to go.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        scenario: &FixedScenario,
        columns: &[Side],
        number: usize,
        can_remove: bool,
    ) -> bool {
        let rows = |ui: &mut Ui| {
            let is_removed = ui.horizontal(|ui| {
                self.lists(ui, &scenario.words, columns, number);
                can_remove && widgets::cross(ui, &format!("Remove comparison {number}"))
            });
            if self.right.is_none() {
                self.values(ui, scenario, number);
            }
            ui.add_space(space::XS);
            is_removed.inner
        };
        ui.vertical(rows).inner
    }

    fn lists(&mut self, ui: &mut Ui, words: &Words, columns: &[Side], number: usize) {
        let labelled = |side: &Side| (side.clone(), side.in_words(words));
        let (name, sides) = (format!("Column {number}"), columns.iter().map(labelled));
        if widgets::select(ui, &name, COLUMN, &mut self.left, sides) {
            self.items = None;
        }
        let operators = Operator::ALL.map(|operator| (operator, operator.in_words().to_owned()));
        let name = format!("Operator {number}");
        widgets::select(ui, &name, OPERATOR, &mut self.operator, operators);
        // The columns of the other table come first, since they are the likelier.
        let mut others = Vec::from_iter(columns);
        others.sort_by_key(|&side| {
            std::mem::discriminant(side) == std::mem::discriminant(&self.left)
        });
        let constant = if self.takes_list() {
            "these values"
        } else {
            "this value"
        };
        let sides = widgets::or_none(constant, others.into_iter().map(labelled));
        let name = format!("Other side {number}");
        widgets::select(ui, &name, COLUMN, &mut self.right, sides);
    }

    fn values(&mut self, ui: &mut Ui, scenario: &FixedScenario, number: usize) {
        let takes_list = self.takes_list();
        let items = self
            .items
            .get_or_insert_with(|| scenario.items_of(&self.left));
        let placeholder = match items.first() {
            _ if takes_list => "Tick them below, or type them with commas between".to_owned(),
            Some(example) => format!("Such as {example}"),
            None => String::new(),
        };
        ui.set_max_width(WIDTH);
        let name = format!("Values {number}");
        widgets::text_box(ui, &name, &mut self.values, &placeholder, WIDTH);
        if !takes_list || items.is_empty() {
            return;
        }
        let mut chosen = items_in(&self.values);
        let ticks = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing = egui::vec2(space::M, 0.0);
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            for item in items.iter().take(MOST_TICKS) {
                let is_it = |other: &String| class_key(other) == class_key(item);
                let mut is_on = chosen.iter().any(is_it);
                let short = String::from_iter(item.chars().take(60));
                if ui
                    .checkbox(&mut is_on, short)
                    .accessible_name(format!("Pick {item}"))
                    .changed()
                {
                    chosen.retain(|other| !is_it(other));
                    chosen.extend(is_on.then(|| item.clone()));
                    self.values = typed(&chosen);
                }
            }
            if items.len() > MOST_TICKS {
                ui.weak(format!(
                    "and {} more, to be typed",
                    items.len() - MOST_TICKS
                ));
            }
        };
        widgets::scroll_area(84.0)
            .auto_shrink([false, true])
            .show(ui, |ui| ui.horizontal_wrapped(ticks));
    }
}
