//! A table's columns as they were written, for the rules and lookups that name them by their headings.

use crate::table::marks::unmarked;
use crate::table::{Holds, Key, Layout, NumberUnit};
use model::{Field, FixedScenario, Format, Unit, loose_heading};

impl Layout {
    pub fn note_heading(&self, column: usize) -> &str {
        unmarked(&self.headings[column]).unwrap_or(&self.headings[column])
    }

    /// The column that a rule means by `heading`.
    pub fn column_named(&self, heading: &str) -> Option<usize> {
        let headings = || (0..self.headings.len()).map(|column| self.note_heading(column));
        let loose = loose_heading(heading);
        // A column that is marked as a note goes before the field of that name.
        let exact = headings().rposition(|own| own == heading);
        exact.or_else(|| headings().position(|own| loose_heading(own) == loose))
    }

    /// Gives `rows`, which were read from this table in their order, their text in `column` as a note under `heading`. If
    /// that is empty throughout, so are the notes, which keeps the column known.
    pub fn copy_as_note<F: Field>(
        &self,
        column: usize,
        heading: &str,
        rows: &[F::Id],
        scenario: &mut F::Owner,
    ) {
        for (&id, text) in rows.iter().zip(&self.originals[column]) {
            let notes = F::notes_mut(&mut F::rows_mut(scenario)[id]);
            notes.remove(self.note_heading(column));
            notes.remove(heading);
            notes.extend((!text.is_empty()).then(|| (heading.to_owned(), text.to_owned())));
        }
        F::keep_note_column(scenario, heading);
    }

    /// The field that says just what `column` does. A job's name may get its day, and a need its heading.
    pub fn field_as_written<F: Field>(&self, column: usize) -> Option<F> {
        let field = *F::ALL
            .iter()
            .find(|field| self.mapping.of(Key::of(**field)) == [column])?;
        let key = Key::of(field);
        let is_as_written = match field.format() {
            Format::Text | Format::List => {
                key != Key::Needs && !(key == Key::Name && self.subject.has_fixed_times())
            }
            Format::Time => key != Key::Latest && self.mapping.unit(key).is_none(),
            Format::Length => matches!(
                self.mapping.unit(key),
                None | Some(NumberUnit::Length(Unit::Minutes))
            ),
            Format::Number => self.holds[column] == Holds::Numbers,
            Format::Flag => false,
        };
        is_as_written.then_some(field)
    }

    /// Lets a rule name a column by the `heading` that it has in the table. If a field has the column's text as it stands, the
    /// rule names that field instead. Any other column becomes a note as well.
    pub fn tie<F: Field<Owner = FixedScenario>>(
        &self,
        heading: &mut String,
        scenario: &mut FixedScenario,
    ) {
        let is_key = |heading: &str| F::ALL.iter().any(|field| field.key() == heading);
        let Some(column) = self.column_named(heading).filter(|_| !is_key(heading)) else {
            return;
        };
        let own = self.note_heading(column);
        if let Some(field) = self.field_as_written::<F>(column) {
            field.key().clone_into(heading);
        } else if !is_key(own) {
            own.clone_into(heading);
            let rows = Vec::from_iter(F::rows(scenario).ids());
            self.copy_as_note::<F>(column, own, &rows, scenario);
        }
    }
}
