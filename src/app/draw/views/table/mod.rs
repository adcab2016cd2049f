//! The editor for jobs, machines, resources or tasks.

mod rows;

use std::collections::BTreeSet;
use std::sync::Arc;

use egui::{Align, Layout, Modifiers, Panel, Ui};
use egui_material_icons::icons;

use self::rows::{Rows, columns, text};
use super::editable::{About, Content, Editable};
use super::ranges;
use crate::command::action::Action;
use crate::command::message::Message;
use crate::draw::context::Cx;
use crate::draw::grid::{At, Event, Grid};
use crate::draw::widgets;
use crate::edit::{Column, Edit};
use crate::state::gantt::Gantt;
use crate::state::tab::Tab;
use crate::state::view_model::ViewModel;
use files::Key;
use model::{
    Clock, DayFilter, Field, Id, MachineField, OfKind, Rule, Value, capitalised, natural_key,
};

/// A column, and whether the rows ascend by it.
type Sort = Option<(usize, bool)>;

const MOST_NOTE_COLUMNS: usize = 40;

/// The rules that have a form for the selected jobs, each with its button.
const FORMS: [(Rule, Action, &str); 4] = [
    (Rule::Windows, Action::Leeway, "Leeway"),
    (Rule::Turnarounds, Action::Turnarounds, "Cleaning"),
    (Rule::Tows, Action::Tows, "Tows"),
    (Rule::Options, Action::Options, "Options"),
];

pub struct TableView<F: Editable> {
    pub grid: Grid,
    filter: String,
    /// The column to sort by, and whether ascending.
    sort: Sort,
    /// The rows on the screen. They are sorted and filtered when that is asked for or rows come or go, and stay put under
    /// edits.
    pub order: Vec<F::Id>,
    /// The number of rows, the days, the filter and the sort that `order` was made for.
    ordered_for: Option<(usize, DayFilter, String, Sort)>,
    /// `None` is the column that shows the plan.
    columns: Vec<(Option<Column<F>>, About)>,
    columns_for: Option<Arc<ViewModel>>,
    /// Whether a column of notes has been asked for, which then gets the cursor.
    expects_notes: bool,
    /// Whether an empty row follows the last, which joins the scenario once it is typed into.
    has_spare_row: bool,
    /// It comes a frame later, when what was just typed is in the scenario.
    wants_spare_row: bool,
    /// The selection as this view last saw it.
    seen: BTreeSet<F::Id>,
    pub must_find: bool,
    pub must_follow: bool,
    /// A rule whose first column is to get the cursor.
    pub added_rule: Option<Rule>,
}

impl<F: Editable> Default for TableView<F> {
    fn default() -> Self {
        let (grid, filter, columns_for, seen) = Default::default();
        Self {
            grid,
            filter,
            sort: None,
            order: Vec::new(),
            ordered_for: None,
            columns: Vec::new(),
            columns_for,
            expects_notes: false,
            has_spare_row: false,
            wants_spare_row: false,
            seen,
            must_find: false,
            must_follow: false,
            added_rule: None,
        }
    }
}

impl<F: Editable> TableView<F> {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx) {
        let (gantt, selected) = (&cx.session.gantt, F::selected(&cx.session.selection));
        let Some(scenario) = F::Owner::of(&gantt.scenario) else {
            return;
        };
        let noun = F::noun(gantt.scenario.words());
        if F::rows(scenario).is_empty() {
            let (advice, import) = match cx.session.tab {
                Tab::Resources => (
                    "Add surgeons, teams and equipment here, or just type their names under Needs.",
                    None,
                ),
                tab => (
                    "Type them in one by one, paste cells copied from a spreadsheet, or import a file.",
                    Some(if tab == Tab::Jobs {
                        Action::Import
                    } else {
                        Action::ImportMachines
                    }),
                ),
            };
            return widgets::empty(
                ui,
                icons::ICON_TABLE,
                &format!("No {} yet", noun.many),
                advice,
                |ui| {
                    cx.primary(ui, Action::AddRow, &format!("Add {}", noun.one));
                    if cx.session.tab == Tab::Machines {
                        cx.button(ui, Action::AddMachines, "Add several");
                    }
                    if let Some(import) = import {
                        cx.control(ui, import, |ui| {
                            widgets::button(ui, icons::ICON_TABLE, "Import a spreadsheet")
                        });
                    }
                },
            );
        }
        self.arrange(gantt, scenario, selected);
        self.has_spare_row &= self.grid.cursor.0 == self.order.len();
        if std::mem::take(&mut self.wants_spare_row) {
            self.has_spare_row = true;
            self.grid.go_to((self.order.len(), 0));
            self.seen.clear();
            cx.send(Message::Select(F::selection(BTreeSet::new())));
        }
        self.toolbar(ui, F::rows(scenario).len(), cx);
        let rows = Rows {
            gantt,
            scenario,
            order: &self.order,
            columns: &self.columns,
            selected,
            sort: self.sort,
            has_spare_row: self.has_spare_row,
        };
        let name = capitalised(&noun.many);
        let events = cx.grid(ui, &mut self.grid, &name, &rows, |at, text| {
            Ok(rows.edit(&[at], text))
        });
        for event in &events {
            if let Event::Ticked(cells, is_on) = event {
                cx.edit(rows.edit(cells, if *is_on { "yes" } else { "" }));
                break;
            }
        }
        let mut pasted = None;
        for event in &events {
            if let Event::Command(command) = event {
                pasted = ranges::obey(command, &self.grid, &rows, cx);
                // Another in the same frame would not see this one's edit.
                break;
            }
        }
        if let Some(corners) = pasted {
            self.select_pasted(corners, F::rows(scenario).len(), cx);
        }
        for event in events {
            match event {
                Event::Menu(action) => cx.act(action),
                Event::RemoveColumn(column) => cx.edit(Edit::Notes {
                    table: cx.session.tab.table(),
                    heading: self.columns[column].1.label.clone(),
                    is_wanted: false,
                }),
                Event::Row(row, modifiers) if row < self.order.len() => {
                    self.select(row, modifiers, cx)
                }
                Event::Heading(column) => {
                    self.sort = if self.sort == Some((column, false)) {
                        None
                    } else {
                        Some((column, self.sort != Some((column, true))))
                    }
                }
                Event::PastTheEnd if self.filter.is_empty() => self.wants_spare_row = true,
                _ => {}
            }
        }
    }

    /// Rows that a paste adds to the `known` ones stay where they were pasted, whatever the sort and the filter.
    fn select_pasted(&mut self, [first, last]: [At; 2], known: usize, cx: &mut Cx) {
        let added = (last.0 + 1).saturating_sub(self.order.len());
        self.order.extend((known..known + added).map(F::Id::at));
        if let Some((count, ..)) = &mut self.ordered_for {
            *count += added;
        }
        self.grid.select(first, last);
        self.select(last.0, Modifiers::SHIFT, cx);
    }

    /// Returns the headings that a new column cannot have, or why there can be none.
    pub fn expect_notes(&mut self) -> Result<Vec<String>, String> {
        let notes = self
            .columns
            .iter()
            .filter(|(column, _)| matches!(column, Some(Column::Note(_))));
        if notes.count() >= MOST_NOTE_COLUMNS {
            return Err(format!(
                "A table shows at most {MOST_NOTE_COLUMNS} columns of notes."
            ));
        }
        self.expects_notes = true;
        let fields = F::ALL
            .iter()
            .flat_map(|&field| [field.key().to_owned(), Key::of(field).label()]);
        let shown = self.columns.iter().map(|(_, about)| about.label.clone());
        Ok(fields.chain(shown).collect())
    }

    /// The sort stays with its column when others come or go.
    fn change_columns(&mut self, columns: Vec<(Option<Column<F>>, About)>) {
        let old = std::mem::replace(&mut self.columns, columns);
        self.sort = self.sort.and_then(|(at, is_ascending)| {
            let sorted = &old.get(at)?.0;
            Some((
                self.columns
                    .iter()
                    .position(|(column, _)| column == sorted)?,
                is_ascending,
            ))
        });
        let is_new = |(column, _): &(Option<Column<F>>, About)| {
            matches!(column, Some(Column::Note(_))) && old.iter().all(|(other, _)| other != column)
        };
        if std::mem::take(&mut self.expects_notes)
            && let Some(column) = self.columns.iter().position(is_new)
        {
            self.grid.go_to((self.grid.cursor.0, column));
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, total: usize, cx: &mut Cx) {
        let (scenario, selected) = (
            cx.session.scenario(),
            F::selected(&cx.session.selection).len(),
        );
        let noun = F::noun(scenario.words());
        widgets::bar(ui, Panel::top("table toolbar"), |ui| {
            ui.horizontal(|ui| {
                cx.button(ui, Action::AddRow, &format!("Add {}", noun.one));
                if cx.session.tab == Tab::Machines {
                    cx.button(ui, Action::AddMachines, "Add several");
                }
                cx.button(ui, Action::Duplicate, "Duplicate");
                cx.button(ui, Action::Delete, "Delete");
                cx.button(ui, Action::AddNotes, "Add notes");
                if cx.session.tab == Tab::Machines {
                    cx.button(ui, Action::ImportMachines, "Import");
                }
                if !scenario.is_sequencing() {
                    cx.button(ui, Action::AddRule, "Add a rule");
                }
                for (rule, action, label) in FORMS {
                    if cx.session.tab == Tab::Jobs && cx.session.gantt.view.shows(rule) {
                        cx.button(ui, action, label);
                    }
                }
                let filter = widgets::search_box(ui, &mut self.filter, "Filter", 140.0);
                if std::mem::take(&mut self.must_find) {
                    filter.request_focus();
                }
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    let count = if self.order.len() == total {
                        noun.count(total)
                    } else {
                        format!("{} of {}", self.order.len(), noun.count(total))
                    };
                    widgets::aside(
                        ui,
                        if selected > 1 {
                            format!("An edit changes all {selected} selected")
                        } else {
                            count
                        },
                    );
                });
            });
        });
        super::plan::ignored_columns(ui, scenario);
        super::doubts::below_table(ui, cx);
        let of_machines = cx
            .session
            .gantt
            .fixed()
            .filter(|_| cx.session.tab == Tab::Machines);
        if let Some(strays) =
            of_machines.and_then(|gantt| gantt.scenario.describe_strays(gantt.strays))
        {
            let text = capitalised(&strays) + ".";
            widgets::bar(ui, Panel::bottom("stray classes"), |ui| {
                widgets::warning(ui, &text, |_| ());
            });
        }
    }

    fn arrange(&mut self, gantt: &Gantt, scenario: &F::Owner, selected: &BTreeSet<F::Id>) {
        let (rows, clock) = (F::rows(scenario), gantt.scenario.clock());
        if !self
            .columns_for
            .as_ref()
            .is_some_and(|view| Arc::ptr_eq(view, &gantt.view))
        {
            self.change_columns(columns(scenario, &gantt.view));
            self.columns_for = Some(Arc::clone(&gantt.view));
        }
        if let Some(rule) = self.added_rule.take() {
            // The neighbours have a column even while their rule does not show.
            let is_its_own = |field: F| {
                field.optional_rule() == Some(rule)
                    || rule == Rule::Blocks && field.key() == MachineField::Blocks.key()
            };
            let is_of_rule = |(column, _): &(Option<Column<F>>, About)| matches!(column, Some(Column::Field(field)) if is_its_own(*field));
            if let Some(column) = self.columns.iter().position(is_of_rule) {
                self.grid.go_to((self.grid.cursor.0, column));
            }
        }
        let must_follow = std::mem::take(&mut self.must_follow);
        if must_follow {
            self.filter.clear();
        }
        let wanted = Some((
            rows.len(),
            gantt.view.days,
            self.filter.to_lowercase(),
            self.sort.filter(|sort| sort.0 < self.columns.len()),
        ));
        if let Some((_, _, filter, sort)) = wanted.as_ref().filter(|_| self.ordered_for != wanted) {
            let passes = |&row: &F::Id| {
                filter.is_empty()
                    || self.columns.iter().any(|(column, _)| {
                        text(gantt, scenario, row, column.as_ref())
                            .to_lowercase()
                            .contains(filter)
                    })
            };
            self.order = rows
                .ids()
                .filter(|&row| F::is_in_view(gantt, row))
                .filter(passes)
                .collect();
            if let &Some((column, is_ascending)) = sort {
                let (column, about) = &self.columns[column];
                let size = |text: &str| {
                    text.parse::<Value>()
                        .map(|value| value.0)
                        .ok()
                        .filter(|_| clock == Clock::Numbers || about.content != Content::Number)
                        .or_else(|| clock.parse_span(text).ok().map(|span| span.0))
                };
                self.order.sort_by_cached_key(|&row| {
                    let text = text(gantt, scenario, row, column.as_ref());
                    (size(&text), natural_key(&text))
                });
                if !is_ascending {
                    self.order.reverse();
                }
            }
            // The row that was just begun stays under the cursor, wherever it belongs.
            let begun = self
                .ordered_for
                .as_ref()
                .filter(|(known, ..)| self.has_spare_row && known + 1 == rows.len());
            if let Some(row) = begun.map(|(known, ..)| F::Id::at(*known)) {
                self.order.retain(|&other| other != row);
                self.order.push(row);
            } else {
                self.grid.forget_typing();
                self.grid.forget_range();
            }
            self.has_spare_row = false;
        }
        self.ordered_for = wanted;
        // A selection made elsewhere, or a new row, brings the cursor to it.
        if self.seen != *selected {
            self.seen.clone_from(selected);
            if selected.len() != self.order.len() {
                self.grid.forget_range();
            }
            if let Some(row) = self
                .order
                .iter()
                .position(|row| selected.contains(row))
                .filter(|_| must_follow || selected.len() == 1)
            {
                self.grid
                    .go_to((row, if must_follow { 0 } else { self.grid.cursor.1 }));
            }
        }
    }

    fn select(&mut self, row: usize, modifiers: Modifiers, cx: &mut Cx) {
        let (id, anchor) = (
            self.order[row],
            self.grid.cursor.0.min(self.order.len() - 1),
        );
        self.seen = if modifiers.shift {
            self.order[anchor.min(row)..=anchor.max(row)]
                .iter()
                .copied()
                .collect()
        } else if modifiers.command {
            &self.seen ^ &[id].into()
        } else {
            [id].into()
        };
        cx.send(Message::Select(F::selection(self.seen.clone())));
    }
}
