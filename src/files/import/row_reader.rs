//! Fills the fields and the notes of a job, a task, a machine or a resource from its row.

use std::borrow::Cow;

use super::mapping::{DURATION, END, NAME};
use super::notes::{is_placeholder, unmarked};
use super::numbers::{self, CellError, NumberStyle, NumberUnit};
use super::options::ImportOptions;
use super::table::Table;

use crate::Diagnostic;
use crate::sheet::{Cell, Row};
use model::{Clock, Fault, Field, Format, Id, MachineNames, Unit};

pub struct RowReader<'t, F> {
    table: &'t Table<'t>,
    /// Each field, with its column if it is a number, and the unit of its heading if it is a length on a clock.
    fields: Vec<(F, Option<usize>, Option<Unit>)>,
    notes: Vec<usize>,
    style: NumberStyle,
    clock: Clock,
    /// The numbers for words in the column of values.
    values: &'t [(String, String)],
}

impl Table<'_> {
    /// How the numbers are written, going by the numeric fields and the times.
    pub fn number_style(&self, options: &ImportOptions) -> NumberStyle {
        let is_numeric = |&column: &usize| {
            self.mapping
                .keys_of(column)
                .any(|key| Format::of_key(key).is_some_and(Format::is_numeric))
        };
        let columns: Vec<usize> = (0..self.columns.len()).filter(is_numeric).collect();
        let cells = self
            .rows
            .iter()
            .flat_map(|row| columns.iter().map(|&column| row.cell(column)));
        NumberStyle::of(cells, self.sheet.origin, options.decimal)
    }

    /// Notes the fields among `fields` in which numbers will be rounded, and the units of lengths.
    pub fn note_numbers<F: Field>(&mut self, fields: &[F], style: NumberStyle, clock: Clock) {
        for field in fields.iter().filter(|field| field.format().is_numeric()) {
            let key = field.key();
            let Some(column) = self.mapping.first(key) else {
                continue;
            };
            let mut rounded = self
                .rows
                .iter()
                .filter(|row| style.rounds(row.cell(column)));
            if let Some(first) = rounded.next().map(|row| row.number) {
                let (count, heading) = (1 + rounded.count(), self.heading_of(key));
                self.note(format!(
                    "numbers under \"{heading}\" were rounded to six decimals: {count} in all, the first in row {first}"
                ));
            }
            if field.format() == Format::Length
                && clock != Clock::Numbers
                && self
                    .filled(column)
                    .any(|cell| numbers::is_number(cell.text))
            {
                self.units.push((
                    key,
                    NumberUnit::Length(self.heading(column).unit().unwrap_or(Unit::Minutes)),
                ));
            }
        }
    }

    /// Prepares to read `fields` from row after row.
    pub fn reader<'t, F: Field>(
        &'t self,
        fields: &[F],
        options: &'t ImportOptions,
        style: NumberStyle,
        clock: Clock,
    ) -> RowReader<'t, F> {
        let field = |&field: &F| {
            let column = self.mapping.first(field.key())?;
            let is_length = field.format() == Format::Length && clock != Clock::Numbers;
            let unit = is_length.then(|| self.heading(column).unit().unwrap_or(Unit::Minutes));
            Some((field, field.format().is_numeric().then_some(column), unit))
        };
        let notes = (0..self.columns.len())
            .filter(|&column| self.mapping.is_note(column))
            .collect();
        RowReader {
            table: self,
            fields: fields.iter().filter_map(field).collect(),
            notes,
            style,
            clock,
            values: &options.values,
        }
    }

    /// Reports the `faults` that lie in this table, and returns which of its `F`s have one. Each of those has
    /// its position in the table's rows among `rows`, if it came from there.
    pub fn report<F: Field>(
        &self,
        faults: Vec<Fault>,
        rows: &[Option<usize>],
        problems: &mut Vec<Diagnostic>,
    ) -> Vec<bool> {
        let mut faulty = vec![false; rows.len()];
        for fault in faults {
            let Some((id, field)) = F::at(fault.location) else {
                continue;
            };
            let key = if field.key() == END && !self.mapping.has(END) {
                DURATION
            } else {
                field.key()
            };
            let problem = match rows[id.index()] {
                Some(row) => self.problem_in(&self.rows[row], key, fault.cause.clone()),
                None => self.problem(&fault.cause),
            };
            problems.push(if fault.is_of_column {
                Diagnostic {
                    row: None,
                    ..problem
                }
            } else {
                problem
            });
            faulty[id.index()] = true;
        }
        faulty
    }
}

impl<F: Field> RowReader<'_, F> {
    /// Fills `read` from `row`, and says whether all went well. An empty cell means the default.
    pub fn fill(
        &self,
        read: &mut F::Row,
        row: &Row,
        machines: &MachineNames,
        problems: &mut Vec<Diagnostic>,
    ) -> bool {
        let before = problems.len();
        problems.extend(self.table.overflow(row));
        for &(field, number_column, unit) in &self.fields {
            let text = match number_column {
                Some(column) => self.number(field, row.cell(column), unit),
                None => self.table.text(row, field.key()).map_err(CellError::from),
            };
            let set = text.and_then(|text| match field.key() {
                NAME if text.is_empty() => Ok(()),
                DURATION | "due" if text.is_empty() => Err("the cell is empty".to_owned().into()),
                _ => Ok(field.set(read, &text, self.clock, machines)?),
            });
            problems.extend(
                set.err()
                    .map(|cause| self.table.problem_in(row, field.key(), cause)),
            );
        }
        for &column in &self.notes {
            let (heading, notes) = (&self.table.heading(column).text, F::notes_mut(read));
            let heading = unmarked(heading).unwrap_or(heading);
            match row.text(column) {
                "" => _ = notes.remove(heading),
                text => _ = notes.insert(heading.to_owned(), text.to_owned()),
            }
        }
        problems.len() == before
    }

    fn number<'a>(
        &'a self,
        field: F,
        cell: Cell<'a>,
        unit: Option<Unit>,
    ) -> Result<Cow<'a, str>, CellError> {
        if field.optional_rule().is_some() && cell.sound().is_ok() && is_placeholder(cell.text) {
            return Ok("".into());
        }
        let mut graded = self.values.iter().filter(|_| field.key() == "value");
        if let Some((_, number)) =
            graded.find(|(word, _)| word.to_lowercase() == cell.text.to_lowercase())
        {
            return Ok(number.into());
        }
        match unit.filter(|_| !cell.text.is_empty()) {
            Some(unit) => Ok(self.clock.span(self.style.length(cell, unit)?).into()),
            None => self.style.plain(cell),
        }
    }
}
