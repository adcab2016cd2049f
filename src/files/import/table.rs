//! A sheet once its header is known: fields by name, notes, and problems by row.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::headings::{self, Kind};
use super::numbers::NumberStyle;
use super::{ImportOptions, Layout};
use crate::files::Problem;
use crate::files::sheet::{Row, Sheet};
use crate::model::{Clock, Field, Goal, Id, MachineNames, Scenario};

const TOTALS: &str = "total totals sum grandtotal subtotal summe gesamt totaal somme 合计 总计";
const NUMERIC: &str =
    "duration value cost max_work max_spread buffer release due weight early_weight first transport second";

pub struct Table<'a> {
    pub sheet: &'a Sheet,
    pub headings: Vec<String>,
    pub columns: Vec<(&'static str, Vec<usize>)>,
    /// The rows between the header and any totals.
    pub rows: &'a [Row],
    pub header_row: usize,
    /// A remark on what was passed over.
    pub note: Option<String>,
}

impl<'a> Table<'a> {
    /// A table with headings that are only guessed at.
    pub fn new(sheet: &'a Sheet, kind: Kind) -> Result<Self, Problem> {
        let mut table = Self::below(sheet, headings::header(kind, sheet, &ImportOptions::default()))?;
        headings::guess(kind, &table.headings, &mut table.columns);
        Ok(table)
    }

    /// The table of jobs, for which the user may have named the header and the columns.
    pub fn of_jobs(
        sheet: &'a Sheet,
        goal: Goal,
        options: &ImportOptions,
        layout: &mut Layout,
    ) -> Result<Self, Problem> {
        let kind = Kind::Jobs(goal);
        let asked = options
            .header_row
            .filter(|&number| number > 0)
            .map(|number| sheet.rows.iter().position(|row| row.number == number).ok_or(number))
            .transpose();
        let asked = asked
            .map_err(|number| Problem::new(&sheet.label, format!("row {number} is empty, so it is not the header")))?;
        let mut table = match options.header_row {
            Some(0) => Self::without_header(sheet),
            _ => Self::below(sheet, asked.or_else(|| headings::header(kind, sheet, options)))?,
        };
        (layout.header_row, layout.headings) = (table.header_row, table.headings.clone());
        for (field, heading) in options.columns.iter().rev() {
            let unknown =
                || table.problem(format!("there is no field \"{field}\"; choose from {}", kind.keys().join(", ")));
            let key = kind.keys().into_iter().find(|key| key == field).ok_or_else(unknown)?;
            let missing = || table.problem(format!("there is no column \"{heading}\"; {}", table.listing()));
            table.columns.push((key, headings::named(heading, &table.headings).ok_or_else(missing)?));
        }
        headings::guess(kind, &table.headings, &mut table.columns);
        // Of an end and a duration only one is read: the one asked for, or else the end.
        let is_asked = |key: &str| options.columns.iter().any(|(field, _)| field == key) && table.has(key);
        let spare = if is_asked("duration") && !is_asked("end") {
            "end"
        } else if table.has("end") {
            "duration"
        } else {
            ""
        };
        table.columns.retain(|(key, columns)| *key != spare && !columns.is_empty());
        layout.columns = table.columns.clone();
        Ok(table)
    }

    /// The columns are known as A, B and so on.
    fn without_header(sheet: &'a Sheet) -> Self {
        let letter = |at: usize| char::from(b'A' + (at % 26) as u8).to_string().repeat(at / 26 + 1);
        let headings = (0..sheet.rows.iter().map(Row::width).max().unwrap_or(0)).map(letter).collect();
        Self { sheet, headings, columns: Vec::new(), rows: &sheet.rows, header_row: 0, note: None }
    }

    fn below(sheet: &'a Sheet, header: Option<usize>) -> Result<Self, Problem> {
        let header = header.ok_or_else(|| Problem::new(&sheet.label, "it is empty"))?;
        let mut rows = &sheet.rows[header + 1..];
        let mut note = None;
        if let Some((last, before)) = rows.split_last() {
            let filled = |row: &Row| row.cells().filter(|cell| !cell.is_empty()).count();
            let label = last.cells().find(|cell| !cell.is_empty()).map(headings::plain).unwrap_or_default();
            // A job may be called Total, but then its row is as full as the others.
            let is_full =
                before.iter().take(50).map(filled).min().is_none_or(|least| filled(last) >= least && least > 1);
            let is_times = || last.cells().filter(|cell| cell.contains(':')).count() >= 2;
            if TOTALS.split(' ').any(|word| word == label) && !(is_full && (before.is_empty() || is_times())) {
                note = Some(format!("{}: row {} holds totals, and was passed over", sheet.label, last.number));
                rows = before;
            }
        }
        let mut headings: Vec<String> = Vec::new();
        let mut seen = rustc_hash::FxHashSet::default();
        for (column, cell) in sheet.rows[header].cells().enumerate() {
            let heading = cell.split_whitespace().collect::<Vec<_>>().join(" ");
            let is_new = !heading.is_empty() && seen.insert(heading.clone());
            headings.push(if is_new {
                heading
            } else {
                format!("{heading} (column {})", column + 1).trim().to_owned()
            });
        }
        Ok(Self { sheet, headings, columns: Vec::new(), rows, header_row: sheet.rows[header].number, note })
    }

    pub fn columns_of(&self, key: &str) -> &[usize] {
        self.columns.iter().find(|(other, _)| *other == key).map_or(&[], |(_, columns)| columns)
    }

    pub fn has(&self, key: &str) -> bool {
        !self.columns_of(key).is_empty()
    }

    pub fn need(&self, key: &str, what: &str) -> Result<(), Problem> {
        let advice = || format!("no column gives {what}; name one with --column {key}=HEADING ({})", self.listing());
        if self.has(key) { Ok(()) } else { Err(self.problem(advice())) }
    }

    pub fn listing(&self) -> String {
        format!(
            "the headings in row {} are {}",
            self.header_row,
            self.headings.iter().take(40).cloned().collect::<Vec<_>>().join(", ")
        )
    }

    pub fn heading(&self, key: &str) -> String {
        self.columns_of(key).iter().map(|&column| self.headings[column].as_str()).collect::<Vec<_>>().join("+")
    }

    pub fn text<'r>(&self, row: &'r Row, key: &str) -> Cow<'r, str> {
        match self.columns_of(key) {
            [] => "".into(),
            [column] => row.cell(*column).into(),
            columns => {
                columns.iter().map(|&column| row.cell(column)).collect::<Vec<_>>().join(" ").trim().to_owned().into()
            }
        }
    }

    /// A problem with the table as a whole.
    pub fn problem(&self, cause: impl std::fmt::Display) -> Problem {
        Problem::new(&self.sheet.label, cause)
    }

    pub fn problem_at(&self, row: &Row, heading: String, cause: String) -> Problem {
        Problem {
            row: Some(row.number),
            column: Some(heading).filter(|heading| !heading.is_empty()),
            ..self.problem(cause)
        }
    }

    /// Objects to cells beyond the last heading, which mean that the row has slipped.
    pub fn overflow(&self, row: &Row) -> Option<Problem> {
        let cause =
            || format!("it has {} cells under {} headings; is a separator unquoted?", row.width(), self.headings.len());
        (row.width() > self.headings.len()).then(|| self.problem_at(row, String::new(), cause()))
    }

    /// How the numbers are written, going by the numeric fields and those in `also`.
    pub fn number_style(&self, options: &ImportOptions, also: &[&str]) -> NumberStyle {
        let keys = NUMERIC.split(' ').chain(also.iter().copied());
        let columns: Vec<usize> = keys.flat_map(|key| self.columns_of(key)).copied().collect();
        NumberStyle::of(
            self.rows.iter().flat_map(|row| columns.iter().map(|&column| row.cell(column))),
            self.sheet.origin,
            options.decimal,
        )
    }

    /// Prepares to read `fields` from row after row.
    pub fn reader<F: Field>(&self, fields: &[F], style: NumberStyle, clock: Clock) -> RowReader<'_, F> {
        let is_note = |column: &usize| self.columns.iter().all(|(_, columns)| !columns.contains(column));
        let field = |&field: &F| {
            let unit = headings::unit(&self.heading(field.key()))
                .filter(|_| clock != Clock::Numbers && !matches!(field.key(), "value" | "cost"));
            (field, NUMERIC.split(' ').any(|key| key == field.key()), unit)
        };
        let fields = fields.iter().filter(|field| self.has(field.key())).map(field).collect();
        RowReader { table: self, fields, notes: (0..self.headings.len()).filter(is_note).collect(), style, clock }
    }

    /// Reports the faults of `scenario` that lie in this table, whose `rows` it holds, and returns the rows at fault.
    pub fn faults<F: Field>(&self, scenario: &Scenario, rows: &[&Row], problems: &mut Vec<Problem>) -> Vec<bool> {
        let mut faulty = vec![false; rows.len()];
        for fault in scenario.faults() {
            if let Some((id, field)) = F::at(fault.place) {
                let key = if field.key() == "end" && !self.has("end") { "duration" } else { field.key() };
                let problem = self.problem_at(rows[id.index()], self.heading(key), fault.cause.clone());
                problems.push(if fault.is_of_column { Problem { row: None, ..problem } } else { problem });
                faulty[id.index()] = true;
            }
        }
        faulty
    }
}

pub struct RowReader<'t, F> {
    table: &'t Table<'t>,
    /// Each field, whether it is a number, and the unit that its heading names.
    fields: Vec<(F, bool, Option<&'static str>)>,
    notes: Vec<usize>,
    style: NumberStyle,
    clock: Clock,
}

impl<F: Field> RowReader<'_, F> {
    /// Fills `read` from `row`, and says whether all went well. An empty cell leaves the field as it is.
    pub fn fill(&self, read: &mut F::Row, row: &Row, machines: &MachineNames, problems: &mut Vec<Problem>) -> bool {
        let before = problems.len();
        problems.extend(self.table.overflow(row));
        for &(field, is_number, unit) in &self.fields {
            let text = self.table.text(row, field.key());
            if text.is_empty() && !matches!(field.key(), "duration" | "due") {
                continue;
            }
            let text = if is_number { self.style.plain(&text) } else { Ok(Cow::Borrowed(&*text)) };
            let set = text.and_then(|text| match unit.filter(|_| is_number && text.parse::<f64>().is_ok()) {
                _ if text.is_empty() => Err("the cell is empty".to_owned()),
                Some(unit) => field.set(read, &format!("{text}{unit}"), self.clock, machines),
                None => field.set(read, &text, self.clock, machines),
            });
            problems.extend(set.err().map(|cause| self.table.problem_at(row, self.table.heading(field.key()), cause)));
        }
        let filled = self.notes.iter().filter(|&&column| !row.cell(column).is_empty());
        let notes: BTreeMap<_, _> =
            filled.map(|&column| (self.table.headings[column].clone(), row.cell(column).to_owned())).collect();
        *F::notes_mut(read) = notes;
        problems.len() == before
    }
}
