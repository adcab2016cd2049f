//! What the rows of one job say together.

use std::borrow::Cow;

use crate::Diagnostic;
use crate::read::times::Stretch;
use crate::table::{Answer, Column, Formula, Key, OF_END, Question, Table, is_blank};

impl Table<'_> {
    /// Brings what the last row of each of `jobs` says to its first: in a column of its own wherever the two differ,
    /// and into any cell that a field would find empty. Offers to count the values of both.
    pub(super) fn gather_rows(&mut self, jobs: &[Stretch]) -> Result<(), Diagnostic> {
        let pairs = jobs.iter().map(|job| (job.row, job.last_row));
        let pairs = Vec::from_iter(pairs.filter(|(first, last)| first != last));
        let is_turn = !self.mapping.has(Key::Sequence);
        let mut read = Vec::new();
        for column in 0..self.columns.len() {
            match &self.columns[column].formula {
                Some(Formula::End(_)) if !self.mapping.has(Key::Link) => {
                    let heading = &self.heading(column).text;
                    return Err(self.problem(format!(
                        "there is no column \"{heading}\", since each job has one row"
                    )));
                }
                // The times of each row are its own.
                _ if self
                    .mapping
                    .keys_of(column)
                    .any(|key| Key::OF_TIME.contains(&key)) => {}
                Some(Formula::FirstFilled(columns)) => read.extend(columns),
                // With both ends named, one must not stand in for the other.
                Some(Formula::Sum { columns, .. }) => {
                    let is_alone =
                        |&&own: &&usize| self.end_of(own).is_none_or(|end| !columns.contains(&end));
                    read.extend(columns.iter().filter(is_alone));
                }
                _ => {}
            }
            let is_own_to_row =
                |key| key == Key::Name || Key::OF_TIME.contains(&key) && key != Key::Link;
            let is_field = is_turn && !self.mapping.is_note(column);
            if self.columns[column].formula.is_some()
                || self.mapping.keys_of(column).any(is_own_to_row)
            {
                continue;
            }
            read.extend(
                (is_field
                    && !self
                        .mapping
                        .keys_of(column)
                        .any(|key| Key::PLACES.contains(&key)))
                .then_some(column),
            );
            let gives_value = is_turn && self.mapping.of(Key::Value) == [column];
            let differs = |&(first, last): &(usize, usize)| {
                !["", self.rows[first].text(column)].contains(&self.rows[last].text(column))
            };
            if (is_field || self.mapping.is_note(column)) && pairs.iter().any(differs) {
                let own = self.heading(column).text.clone();
                let end = format!("{own}{OF_END}");
                if self.column_headed(&end).is_none() {
                    self.add_column(&end, Formula::End(column));
                }
                if gives_value {
                    let both = Answer::column("both added up", Key::Value, &format!("{own}+{end}"));
                    self.offers.push(Question::new(
                        format!("the value is the arrival's \"{own}\""),
                        [both],
                    ));
                }
            }
        }
        for column in 0..self.columns.len() {
            let (source, is_end) = match self.columns[column].formula {
                Some(Formula::End(source)) => (source, true),
                None if read.contains(&column) => (column, false),
                _ => continue,
            };
            for &(first, last) in &pairs {
                if is_end || is_blank(self.rows[first].text(column)) {
                    let row = self.rows[first].with(column, self.rows[last].cell(source));
                    self.rows[first] = Cow::Owned(row);
                }
            }
            self.survey_column(column);
        }
        for column in (0..self.columns.len()).filter(|_| !pairs.is_empty()) {
            self.work_out(column);
        }
        Ok(())
    }

    fn end_of(&self, column: usize) -> Option<usize> {
        let is_its_end =
            |other: &Column| matches!(other.formula, Some(Formula::End(own)) if own == column);
        self.columns.iter().position(is_its_end)
    }
}
