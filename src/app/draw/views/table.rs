//! The editor for jobs, machines or tasks.

use std::collections::BTreeSet;
use std::sync::Arc;

use egui::{Align, Layout, Modifiers, Panel, Ui};
use egui_material_icons::icons;

use super::editable::{About, Content, Editable};
use crate::app::command::action::Action;
use crate::app::command::message::Message;
use crate::app::draw::context::Cx;
use crate::app::draw::grid::{At, Cells, Event, Grid, Heading, Look};
use crate::app::draw::theme::{self, Palette};
use crate::app::draw::widgets;
use crate::app::edit::{Cell, Column, Edit};
use crate::app::state::gantt::Gantt;
use crate::app::state::tab::Tab;
use crate::model::{Clock, OfKind, Scenario, Value, capitalised, natural_key};

/// A column, and whether the rows ascend by it.
type Sort = Option<(usize, bool)>;

const MOST_NOTE_COLUMNS: usize = 40;

pub struct TableView<F: Editable> {
    pub grid: Grid,
    filter: String,
    /// The column to sort by, and whether ascending.
    sort: Sort,
    /// The rows on the screen. They are sorted and filtered when that is asked for or rows come or go, and stay put under
    /// edits.
    pub order: Vec<F::Id>,
    /// The number of rows, the filter and the sort that `order` was made for.
    ordered_for: Option<(usize, String, Sort)>,
    /// `None` is the column that shows the plan.
    columns: Vec<(Option<Column<F>>, About)>,
    columns_for: Arc<Scenario>,
    /// The row from which Shift extends the selection, and the selection as this view last saw it.
    anchor: usize,
    seen: BTreeSet<F::Id>,
    pub must_find: bool,
    pub must_follow: bool,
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
            anchor: 0,
            seen,
            must_find: false,
            must_follow: false,
        }
    }
}

struct Rows<'a, F: Editable> {
    gantt: &'a Gantt,
    scenario: &'a F::Owner,
    order: &'a [F::Id],
    columns: &'a [(Option<Column<F>>, About)],
    selected: &'a BTreeSet<F::Id>,
    sort: Sort,
}

fn text<F: Editable>(
    gantt: &Gantt,
    scenario: &F::Owner,
    row: F::Id,
    column: Option<&Column<F>>,
) -> String {
    let of_row = &F::rows(scenario)[row];
    match column {
        Some(Column::Field(field)) => field.get(of_row, scenario),
        Some(Column::Note(heading)) => F::notes(of_row).get(heading).cloned().unwrap_or_default(),
        None => F::outcome(gantt, row),
    }
}

/// The fields, then what the plan does with each row, then the notes.
fn columns<F: Editable>(scenario: &F::Owner, has_plan: bool) -> Vec<(Option<Column<F>>, About)> {
    let mut columns = Vec::new();
    for &field in F::ALL.iter().filter(|field| field.is_visible(scenario)) {
        columns.push((Some(Column::Field(field)), field.about(scenario)));
    }
    if has_plan {
        columns.push((
            None,
            About {
                label: "In the plan".to_owned(),
                width: 110.0,
                ..About::default()
            },
        ));
    }
    let headings = F::rows(scenario)
        .values()
        .flat_map(|row| F::notes(row).keys());
    let mut headings: BTreeSet<&str> = headings.map(String::as_str).collect();
    if headings.is_empty() {
        headings.insert("Notes");
    }
    for heading in headings.into_iter().take(MOST_NOTE_COLUMNS) {
        let help = "Text that no rule reads".to_owned();
        let about = About {
            label: heading.to_owned(),
            width: 150.0,
            help,
            ..About::default()
        };
        columns.push((Some(Column::Note(heading.to_owned())), about));
    }
    columns
}

impl<F: Editable> Cells for Rows<'_, F> {
    fn rows(&self) -> usize {
        self.order.len()
    }

    fn widths(&self) -> Vec<f32> {
        self.columns.iter().map(|(_, about)| about.width).collect()
    }

    fn heading(&self, column: usize) -> Heading {
        let (about, sorted) = (
            &self.columns[column].1,
            self.sort.filter(|sort| sort.0 == column).map(|sort| sort.1),
        );
        Heading {
            text: about.label.clone(),
            tooltip: about.help.clone(),
            sorted,
            is_number: about.content == Content::Number,
        }
    }

    fn choices(&self, (_, column): At) -> &[String] {
        match &self.columns[column].0 {
            Some(Column::Field(field)) => field.choices(self.gantt),
            _ => &[],
        }
    }

    fn cell(&self, (row, column): At) -> Look {
        let (column, about) = &self.columns[column];
        let text = text(self.gantt, self.scenario, self.order[row], column.as_ref());
        let with_classes = self
            .gantt
            .fixed()
            .filter(|_| about.content == Content::Class);
        let class = with_classes.and_then(|gantt| gantt.classes.binary_search(&text).ok());
        Look {
            tick: (about.content == Content::Flag).then_some(Some(!text.is_empty())),
            swatch: class.map(theme::class_colour),
            doubt: if let Some(Column::Field(field)) = column {
                field.doubt(self.gantt, self.order[row])
            } else {
                None
            },
            placeholder: about.placeholder.to_owned(),
            is_editable: column.is_some(),
            is_faint: column.is_none(),
            is_number: about.content == Content::Number,
            text,
            ..Look::default()
        }
    }

    fn is_selected(&self, row: usize) -> bool {
        self.selected.contains(&self.order[row])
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
            let advice =
                "Type them in one by one, paste cells copied from a spreadsheet, or import a file.";
            let import = if cx.session.tab == Tab::Jobs {
                Action::Import
            } else {
                Action::ImportMachines
            };
            return widgets::empty(
                ui,
                icons::ICON_TABLE,
                &format!("No {} yet", noun.many),
                advice,
                |ui| {
                    cx.button(ui, Action::AddRow, |ui| {
                        widgets::primary(ui, icons::ICON_ADD, &format!("Add {}", noun.one))
                    });
                    cx.button(ui, import, |ui| {
                        widgets::button(ui, icons::ICON_TABLE, "Import a spreadsheet")
                    });
                },
            );
        }
        self.toolbar(ui, F::rows(scenario).len(), cx);
        self.arrange(gantt, scenario, selected);
        let rows = Rows {
            gantt,
            scenario,
            order: &self.order,
            columns: &self.columns,
            selected,
            sort: self.sort,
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
        for event in events {
            match event {
                Event::Row(row, modifiers) => self.select(row, modifiers, cx),
                Event::Heading(column) => {
                    self.sort = if self.sort == Some((column, false)) {
                        None
                    } else {
                        Some((column, self.sort != Some((column, true))))
                    }
                }
                Event::PastTheEnd if self.filter.is_empty() => cx.send(Message::AddSpareRow),
                _ => {}
            }
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, total: usize, cx: &mut Cx) {
        let (scenario, selected) = (
            cx.session.scenario(),
            F::selected(&cx.session.selection).len(),
        );
        let noun = F::noun(scenario.words());
        Panel::top("table toolbar")
            .frame(Palette::of(ui).panel_frame())
            .show(ui, |ui| {
                ui.horizontal(|ui| {
                    cx.button(ui, Action::AddRow, |ui| {
                        widgets::button(ui, icons::ICON_ADD, &format!("Add {}", noun.one))
                    });
                    cx.button(ui, Action::Duplicate, |ui| {
                        widgets::button(ui, icons::ICON_CONTENT_COPY, "Duplicate")
                    });
                    cx.button(ui, Action::Delete, |ui| {
                        widgets::button(ui, icons::ICON_DELETE, "Delete")
                    });
                    if cx.session.tab == Tab::Machines {
                        cx.button(ui, Action::ImportMachines, |ui| {
                            widgets::button(ui, icons::ICON_TABLE, "Import")
                        });
                    }
                    let filter = widgets::search_box(ui, &mut self.filter, "Filter", 180.0);
                    if std::mem::take(&mut self.must_find) {
                        filter.request_focus();
                    }
                    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                        let count = if self.filter.is_empty() {
                            noun.count(total)
                        } else {
                            format!("{} of {}", self.order.len(), noun.count(total))
                        };
                        ui.add(
                            egui::Label::new(
                                egui::RichText::new(if selected > 1 {
                                    format!("An edit changes all {selected} selected  ·  {count}")
                                } else {
                                    count
                                })
                                .weak(),
                            )
                            .truncate(),
                        );
                    });
                });
            });
        super::plan::ignored_columns(ui, scenario);
        let of_machines = cx
            .session
            .gantt
            .fixed()
            .filter(|_| cx.session.tab == Tab::Machines);
        if let Some(strays) =
            of_machines.and_then(|gantt| gantt.scenario.describe_strays(gantt.strays))
        {
            let text = capitalised(&strays) + ".";
            Panel::bottom("stray classes")
                .frame(Palette::of(ui).panel_frame())
                .show(ui, |ui| {
                    widgets::notice(
                        ui,
                        icons::ICON_WARNING,
                        &text,
                        Palette::of(ui).warning,
                        |_| (),
                    );
                });
        }
    }

    fn arrange(&mut self, gantt: &Gantt, scenario: &F::Owner, selected: &BTreeSet<F::Id>) {
        let (rows, clock) = (F::rows(scenario), gantt.scenario.clock());
        if !Arc::ptr_eq(&self.columns_for, &gantt.scenario) {
            self.columns = columns(scenario, !gantt.scenario.plans.is_empty());
            self.columns_for = Arc::clone(&gantt.scenario);
        }
        let must_follow = std::mem::take(&mut self.must_follow);
        if must_follow {
            self.filter.clear();
        }
        let wanted = Some((
            rows.len(),
            self.filter.to_lowercase(),
            self.sort.filter(|sort| sort.0 < self.columns.len()),
        ));
        if let Some((_, filter, sort)) = wanted.as_ref().filter(|_| self.ordered_for != wanted) {
            let passes = |&row: &F::Id| {
                filter.is_empty()
                    || self.columns.iter().any(|(column, _)| {
                        text(gantt, scenario, row, column.as_ref())
                            .to_lowercase()
                            .contains(filter)
                    })
            };
            self.order = rows.ids().filter(passes).collect();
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
            self.grid.forget_typing();
        }
        self.ordered_for = wanted;
        // A selection made elsewhere, or a new row, brings the cursor to it.
        if self.seen != *selected {
            self.seen.clone_from(selected);
            if let Some(row) = self
                .order
                .iter()
                .position(|row| selected.contains(row))
                .filter(|_| must_follow || selected.len() == 1)
            {
                self.anchor = row;
                self.grid
                    .go_to((row, if must_follow { 0 } else { self.grid.cursor.1 }));
            }
        }
    }

    fn select(&mut self, row: usize, modifiers: Modifiers, cx: &mut Cx) {
        let id = self.order[row];
        self.seen = if modifiers.shift {
            self.order[self.anchor.min(row)..=self.anchor.max(row).min(self.order.len() - 1)]
                .iter()
                .copied()
                .collect()
        } else if modifiers.command {
            self.seen
                .symmetric_difference(&[id].into())
                .copied()
                .collect()
        } else {
            self.anchor = row;
            [id].into()
        };
        cx.send(Message::Select(F::selection(self.seen.clone())));
    }
}

impl<F: Editable> Rows<'_, F> {
    /// Text typed into one of several selected rows goes into them all, unless it is a name.
    fn edit(&self, cells: &[At], text: &str) -> Edit {
        let rows_of = |&(row, column): &At| {
            let is_shared = column > 0 && cells.len() == 1 && self.is_selected(row);
            let rows = if is_shared {
                self.order
                    .iter()
                    .copied()
                    .filter(|row| self.selected.contains(row))
                    .collect()
            } else {
                vec![self.order[row]]
            };
            rows.into_iter().filter_map(move |row| {
                Some(Cell {
                    row,
                    column: self.columns[column].0.clone()?,
                    text: text.to_owned(),
                })
            })
        };
        F::edit(cells.iter().flat_map(rows_of).collect())
    }
}
