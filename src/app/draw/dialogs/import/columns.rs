//! The table itself, with the field that each column gives above it. The columns that give one come first.

use egui::{Label, Rect, RichText, Ui, UiBuilder, vec2};
use rustc_hash::FxHashMap;

use crate::draw::grid::{At, Cells, Grid, Heading, Look};
use crate::draw::theme::{Palette, ROW, space};
use crate::draw::widgets;
use files::{Diagnostic, Key, Layout, set_column};
use model::capitalised;

const ROW_NUMBERS: f32 = 62.0;

struct Rows<'a> {
    layout: &'a Layout,
    /// The table's columns in the order in which they are shown, after the row numbers.
    order: Vec<usize>,
    problems: FxHashMap<usize, Vec<&'a Diagnostic>>,
}

impl Rows<'_> {
    fn label(&self, column: usize) -> String {
        let keys: Vec<Key> = self.layout.mapping.keys_of(column).collect();
        let labels: Vec<String> = keys.iter().map(|key| key.label()).collect();
        match keys.first().and_then(|&key| self.layout.mapping.unit(key)) {
            _ if keys.is_empty() => "Note".to_owned(),
            Some(unit) => format!(
                "{} ({})",
                capitalised(&labels.join(", ")),
                unit.short_label()
            ),
            None => capitalised(&labels.join(", ")),
        }
    }
}

impl Cells for Rows<'_> {
    fn rows(&self) -> usize {
        self.layout.rows.len()
    }

    fn widths(&self) -> Vec<f32> {
        let width = |&column: &usize| {
            let cells = self
                .layout
                .rows
                .iter()
                .take(20)
                .map(|row| row.text(column).len());
            let letters = cells
                .chain([
                    self.layout.headings[column].len(),
                    self.label(column).len() + 3,
                ])
                .max();
            (letters.unwrap_or(0) as f32 * 7.0 + 26.0).clamp(88.0, 220.0)
        };
        std::iter::once(ROW_NUMBERS)
            .chain(self.order.iter().map(width))
            .collect()
    }

    fn heading(&self, column: usize) -> Heading {
        let Some(&column) = column.checked_sub(1).map(|at| &self.order[at]) else {
            return Heading::plain("Row");
        };
        let text = self.layout.headings[column].clone();
        Heading {
            tooltip: format!("{text} holds {}.", self.layout.holds[column].label()),
            text,
            ..Heading::default()
        }
    }

    fn cell(&self, (row, column): At) -> Look {
        let row = &self.layout.rows[row];
        let mut problems = self.problems.get(&row.number).into_iter().flatten();
        let Some(&column) = column.checked_sub(1).map(|at| &self.order[at]) else {
            let problem = problems.next().map(|problem| problem.cause.clone());
            return Look {
                text: row.number.to_string(),
                is_faint: true,
                problem,
                ..Look::default()
            };
        };
        let is_here = |headings: &String| {
            *headings == self.layout.headings[column]
                || headings
                    .split('+')
                    .any(|heading| heading == self.layout.headings[column])
        };
        Look {
            text: row.text(column).to_owned(),
            is_faint: self.layout.mapping.is_free(column),
            problem: problems
                .find(|problem| problem.column.as_ref().is_some_and(is_here))
                .map(|problem| problem.cause.clone()),
            ..Look::default()
        }
    }
}

/// A choice of field goes into the columns that are `asked` for.
pub fn show(
    ui: &mut Ui,
    grid: &mut Grid,
    layout: &Layout,
    problems: &[Diagnostic],
    asked: &mut Vec<(String, String)>,
) {
    let keys = layout.subject.keys();
    let rank = |&column: &usize| {
        layout
            .mapping
            .keys_of(column)
            .filter_map(|key| keys.iter().position(|other| *other == key))
            .min()
    };
    let mut order: Vec<usize> = (0..layout.headings.len()).collect();
    order.sort_by_cached_key(|column| rank(column).unwrap_or(usize::MAX));
    let mut rows = Rows {
        layout,
        order,
        problems: FxHashMap::default(),
    };
    for problem in problems
        .iter()
        .filter(|problem| problem.source == layout.label)
        .take(10_000)
    {
        if let Some(row) = problem.row {
            rows.problems.entry(row).or_default().push(problem);
        }
    }
    let (_, strip) = ui.allocate_space(vec2(ui.available_width(), ROW));
    widgets::well(ui).show(ui, |ui| {
        ui.set_height(ui.available_height());
        // Each sheet has a scroll position of its own.
        ui.push_id(&layout.label, |ui| {
            grid.show(ui, "Preview", &rows, &mut |_, _| Ok(()))
        });
    });
    for &(at, across) in &grid.columns_in_view {
        let rect = Rect::from_x_y_ranges(across, strip.y_range()).shrink2(vec2(1.0, 0.0));
        let column = at.checked_sub(1).map(|at| rows.order[at]);
        let mut cell = ui.new_child(UiBuilder::new().id_salt(("field", column)).max_rect(rect));
        let Some(column) = column else {
            cell.add_space(space::XS);
            cell.add(Label::new(RichText::new("  Read as").small().weak()).truncate());
            continue;
        };
        cell.shrink_clip_rect(
            strip
                .expand2(vec2(0.0, 2.0))
                .with_min_x(strip.left() + ROW_NUMBERS),
        );
        let current = layout.mapping.keys_of(column).next();
        if current.is_some() {
            let palette = Palette::of(ui);
            cell.visuals_mut().widgets.inactive.weak_bg_fill = palette.tint(palette.accent, 0.18);
        }
        let option = |key: Option<Key>| match key {
            _ if key == current => (key, rows.label(column)),
            Some(field) => (key, capitalised(&field.label())),
            None => (key, "Note".to_owned()),
        };
        let name = format!("Read {} as", layout.headings[column]);
        let options = [None]
            .into_iter()
            .chain(keys.iter().copied().map(Some))
            .map(option);
        if let Some(key) = widgets::choice(&mut cell, &name, rect.width(), &current, options)
            .filter(|key| *key != current)
        {
            assign(layout, column, key, asked);
        }
    }
}

fn assign(layout: &Layout, column: usize, key: Option<Key>, asked: &mut Vec<(String, String)>) {
    let headings = |columns: &[usize]| {
        columns
            .iter()
            .map(|&column| layout.headings[column].as_str())
            .collect::<Vec<_>>()
            .join("+")
    };
    for old in layout.mapping.keys_of(column) {
        let rest: Vec<usize> = layout
            .mapping
            .of(old)
            .iter()
            .copied()
            .filter(|&other| other != column)
            .collect();
        set_column(asked, old.name(), &headings(&rest));
    }
    let Some(key) = key else { return };
    let mut columns = layout.columns_kept_beside(key, column);
    columns.push(column);
    set_column(asked, key.name(), &headings(&columns));
    // An end and a length are two ways to say one thing.
    asked.retain(|(other, _)| {
        !matches!(
            (key, Key::named(other)),
            (Key::End, Some(Key::Duration)) | (Key::Duration, Some(Key::End))
        )
    });
}
