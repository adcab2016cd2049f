//! Columns that have the name of a rule, and are notes all the same, since their cells do not fit.

use super::{needs, timing, turnarounds};
use crate::sheet::Cell;
use crate::table::marks::is_placeholder;
use crate::table::{Heading, Key, NumberStyle, Table, vocabulary as words};
use model::{JobField, Span, Unit};

const LIKELY_PACES: std::ops::RangeInclusive<f64> = 0.25..=4.0;

/// The field of such a rule that a column under `text` would give, as `Surgeon` does the needs.
pub fn suggested_field(text: &str) -> Option<JobField> {
    let heading = Heading::new(text);
    match () {
        () if timing::names_limit(&heading, Key::Earliest) => Some(JobField::Earliest),
        () if timing::names_limit(&heading, Key::Latest) => Some(JobField::Latest),
        () if turnarounds::is_named(&heading, Key::Before) => Some(JobField::Before),
        () if turnarounds::is_named(&heading, Key::After) => Some(JobField::After),
        () if heading.is(words::ORIGINS) || heading.is(words::FROMS) => Some(JobField::Origin),
        () if heading.is(words::DESTINATIONS) || heading.is(words::TOS) => {
            Some(JobField::Destination)
        }
        () => needs::Kind::of(&heading).map(|_| JobField::Needs),
    }
}

impl Table<'_> {
    /// Makes a note of each column that was guessed for `key` and has a cell that is not `what` the field takes.
    pub(in crate::infer) fn unmap_misfits(
        &mut self,
        key: Key,
        what: &str,
        fits: impl Fn(&Heading, Cell) -> bool,
    ) {
        for column in self.mapping.of(key).to_vec() {
            let misfit = self.rows.iter().position(|row| {
                let cell = row.cell(column);
                cell.sound().is_err()
                    || !is_placeholder(cell.text) && !fits(self.heading(column), cell)
            });
            if let Some(row) = misfit {
                self.keep_as_note(key, column, row, &format!("is not {what}"));
            }
        }
    }

    /// Takes `column` from `key`, unless the user put it there, and says which cell is the reason.
    pub(in crate::infer) fn keep_as_note(
        &mut self,
        key: Key,
        column: usize,
        row: usize,
        reason: &str,
    ) {
        if self.mapping.is_asked(key) {
            return;
        }
        let mut columns = self.mapping.of(key).to_vec();
        columns.retain(|&other| other != column);
        self.mapping.set(key, columns);
        let (heading, row) = (&self.heading(column).text, &self.rows[row]);
        let note = self.problem(format!(
            "\"{heading}\" is only a note, since \"{}\" in row {} {reason}",
            row.text(column),
            row.number
        ));
        let is_of_jobs = self.subject.has_fixed_times();
        let advice = format!("--column \"{key}={heading}\" reads it all the same");
        self.notes.push(if is_of_jobs {
            note.advising(&advice)
        } else {
            note
        });
    }

    /// `Pace` may as well be a speed or a grade. Under the field's own name, a cell that does not read is a mistake.
    pub(super) fn unmap_misfit_pace(&mut self, style: NumberStyle) {
        let key = Key::Pace;
        self.unmap_misfits(
            key,
            "surely a factor for lengths, such as 1.5",
            |heading, cell| {
                let factor = style
                    .plain(cell)
                    .ok()
                    .and_then(|text| text.parse::<f64>().ok());
                let is_bare = heading.text.eq_ignore_ascii_case(key.name());
                heading.text == key.name()
                    || is_bare && factor.is_some_and(|factor| LIKELY_PACES.contains(&factor))
            },
        );
    }

    /// `Break` may as well say when, or whether. Under a field's own name, a cell that does not read is a mistake.
    pub(super) fn unmap_misfit_breaks(&mut self, style: NumberStyle) {
        let [stretch, rest] = [Key::MaxStretch, Key::MinBreak];
        let (mut is_needed, hours) = (true, |count| Span::HOUR.times(count));
        for (key, likely) in [
            (stretch, Span::MINUTE.times(15)..hours(9)),
            (rest, Span::MINUTE.times(2)..hours(4)),
        ] {
            let is_key = |heading: &Heading| heading.plain == key.plain();
            if let Some(column) = self.mapping.first(key)
                && !is_needed
                && !is_key(self.heading(column))
            {
                self.mapping.guess(key, None);
            }
            self.unmap_misfits(key, "surely such a length", |heading, cell| {
                let length = style.length(cell, heading.unit().unwrap_or(Unit::Minutes));
                let has_unit = heading.unit().is_some() || cell.text.contains(char::is_alphabetic);
                heading.text == key.name()
                    || length
                        .is_ok_and(|length| is_key(heading) || has_unit || likely.contains(&length))
            });
            is_needed = self.mapping.has(stretch);
        }
    }

    pub(super) fn unmap_misfit_daily_limits(&mut self, style: NumberStyle) {
        for key in [Key::MaxDailyWork, Key::MaxDailySpread] {
            self.unmap_misfits(key, "a length", |_, cell| {
                style.length(cell, Unit::Minutes).is_ok()
            });
        }
    }
}
