//! Columns that have the name of a rule, and are notes all the same: their cells do not fit, or they are marked as notes.

use super::contents::is_ditto;
use super::heading::Heading;
use super::mapping::{AFTER, BEFORE, EARLIEST, ENDS, LATEST};
use super::numbers::NumberStyle;
use super::table::Table;
use super::vocabulary::{self as words, lists};
use super::{needs, places, timing, turnarounds};
use crate::sheet::Cell;
use model::spelling::folded;
use model::{Field, JobField, MachineField, Rule, Span, Unit};

const MARK: &str = " (note)";
const LIKELY_PACES: std::ops::RangeInclusive<f64> = 0.25..=4.0;
const DAILY_LIMITS: [MachineField; 2] = [MachineField::MaxDailyWork, MachineField::MaxDailySpread];

/// Whether `heading` is the very name of a job's field that tables have only while its rule is in use. For places, see
/// [`names_place`].
pub fn is_key_of_rule(heading: &str) -> bool {
    let plain = Heading::new(heading).plain;
    JobField::ALL
        .iter()
        .filter(|field| {
            field
                .optional_rule()
                .is_some_and(|rule| rule != Rule::Places)
        })
        .any(|field| field.key().replace('_', "") == plain)
}

/// Whether a job's note under `text` could be read as its origin or its destination.
pub fn names_place(text: &str, has_travel: bool) -> bool {
    ENDS.contains(&text) || has_travel && places::end_named(&Heading::new(text)).is_some()
}

/// Whether a job's note under `text` could be read as such a field.
pub fn suggests_rule(text: &str) -> bool {
    is_key_of_rule(text) || suggested_field(text).is_some_and(|field| !ENDS.contains(&field.key()))
}

/// The same for a machine's note. One such as `Break` gives a field only in a table that `has_stretches`.
pub fn suggests_machine_rule(heading: &str, has_stretches: bool) -> bool {
    let plain = Heading::new(heading).plain;
    let is_named = |field: &MachineField| {
        let goes_by_synonyms = has_stretches || *field != MachineField::MinBreak;
        field.key().replace('_', "") == plain
            || goes_by_synonyms && lists(words::synonyms(field.key()), &plain)
    };
    MachineField::ALL
        .iter()
        .filter(|field| field.optional_rule().is_some())
        .any(is_named)
}

/// The field of such a rule that a column under `text` would give, as `Surgeon` does the needs.
pub fn suggested_field(text: &str) -> Option<JobField> {
    let heading = Heading::new(text);
    match () {
        () if timing::names_limit(&heading, EARLIEST) => Some(JobField::Earliest),
        () if timing::names_limit(&heading, LATEST) => Some(JobField::Latest),
        () if turnarounds::is_named(&heading, BEFORE) => Some(JobField::Before),
        () if turnarounds::is_named(&heading, AFTER) => Some(JobField::After),
        () if heading.is(words::ORIGINS) || heading.is(words::FROMS) => Some(JobField::Origin),
        () if heading.is(words::DESTINATIONS) || heading.is(words::TOS) => {
            Some(JobField::Destination)
        }
        () => needs::Column::of(&heading).map(|_| JobField::Needs),
    }
}

/// The heading under which a note is never read as a field.
pub fn marked_as_note(heading: &str) -> String {
    format!("{heading}{MARK}")
}

/// The heading that was marked, if `text` is one.
pub fn unmarked(text: &str) -> Option<&str> {
    text.strip_suffix(MARK)
}

/// Whether the cell, such as `TBC` or `-`, only says that there is nothing to say.
pub fn is_placeholder(text: &str) -> bool {
    let letters: String = folded(text)
        .chars()
        .filter(|c| c.is_alphanumeric())
        .collect();
    letters.is_empty() && !is_ditto(text) || lists(words::PLACEHOLDERS, &letters)
}

impl Table<'_> {
    /// The free columns that may give a field.
    pub fn unmarked_columns(&self) -> impl Iterator<Item = usize> + Clone {
        self.free_columns()
            .filter(|&column| unmarked(&self.heading(column).text).is_none())
    }

    /// Makes a note of each column that was guessed for `key` and has a cell that is not `what` the field takes.
    pub fn unmap_misfits(
        &mut self,
        key: &'static str,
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
    pub fn keep_as_note(&mut self, key: &'static str, column: usize, row: usize, reason: &str) {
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
    pub fn unmap_misfit_pace(&mut self, style: NumberStyle) {
        let key = MachineField::Pace.key();
        self.unmap_misfits(
            key,
            "surely a factor for lengths, such as 1.5",
            |heading, cell| {
                let factor = style
                    .plain(cell)
                    .ok()
                    .and_then(|text| text.parse::<f64>().ok());
                let is_bare = heading.text.eq_ignore_ascii_case(key);
                heading.text == key
                    || is_bare && factor.is_some_and(|factor| LIKELY_PACES.contains(&factor))
            },
        );
    }

    /// `Break` may as well say when, or whether. Under a field's own name, a cell that does not read is a mistake.
    pub fn unmap_misfit_breaks(&mut self, style: NumberStyle) {
        let [stretch, rest] = [MachineField::MaxStretch, MachineField::MinBreak].map(Field::key);
        let (mut is_needed, hours) = (true, |count| Span::HOUR.times(count));
        for (key, likely) in [
            (stretch, Span::MINUTE.times(15)..hours(9)),
            (rest, Span::MINUTE.times(2)..hours(4)),
        ] {
            let is_key = |heading: &Heading| heading.plain == key.replace('_', "");
            if let Some(column) = self.mapping.first(key)
                && !is_needed
                && !is_key(self.heading(column))
            {
                self.mapping.guess(key, None);
            }
            self.unmap_misfits(key, "surely such a length", |heading, cell| {
                let length = style.length(cell, heading.unit().unwrap_or(Unit::Minutes));
                let has_unit = heading.unit().is_some() || cell.text.contains(char::is_alphabetic);
                heading.text == key
                    || length
                        .is_ok_and(|length| is_key(heading) || has_unit || likely.contains(&length))
            });
            is_needed = self.mapping.has(stretch);
        }
    }

    pub fn unmap_misfit_daily_limits(&mut self, style: NumberStyle) {
        for field in DAILY_LIMITS {
            self.unmap_misfits(field.key(), "a length", |_, cell| {
                style.length(cell, Unit::Minutes).is_ok()
            });
        }
    }
}
