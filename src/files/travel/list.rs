//! A travel table with a row for each journey.

use super::ROWS_SEARCHED;
use super::figures::{Figures, Measure, is_dash, is_total, unit_of};
use super::journeys::{Given, Journeys};
use crate::infer::header;
use crate::infer::places::end_named;
use crate::options::ImportOptions;
use crate::sheet::Row;
use crate::table::{CellError, Heading, Key, NumberStyle};
use crate::{Diagnostic, Sheet};
use model::Journey;

const KEYS: [Key; 4] = [Key::Origin, Key::Destination, Key::Time, Key::Cost];

pub struct List<'a> {
    pub sheet: &'a Sheet,
    header: &'a Row,
    headings: Vec<Heading>,
    rows: &'a [Row],
    /// The columns of the origin and the destination.
    ends: [usize; 2],
    time: Option<usize>,
    cost: Option<usize>,
}

/// Whether some row could be the header of a list.
pub fn has_both_ends(sheet: &Sheet) -> bool {
    sheet.rows.iter().take(ROWS_SEARCHED).any(names_both_ends)
}

fn names_both_ends(row: &Row) -> bool {
    let names = |key| {
        row.filled()
            .take(200)
            .any(|text| key_of(&Heading::new(text)) == Some(key))
    };
    Key::PLACES.into_iter().all(names)
}

fn key_of(heading: &Heading) -> Option<Key> {
    match (Measure::of(heading), end_named(heading)) {
        (Some(Measure::Cost), _) => Some(Key::Cost),
        (Some(Measure::Distance), _) => None,
        // `Start time` is a time of day.
        (Some(Measure::Time), Some(_)) if heading.is_of_times() => None,
        (_, Some(end)) => Some(Key::PLACES[end]),
        (Some(Measure::Time), None) => Some(Key::Time),
        (None, None) => None,
    }
}

impl<'a> List<'a> {
    /// The list whose header is at this position among the rows, if it is one. `asked` are fields and their headings.
    pub fn at(
        sheet: &'a Sheet,
        at: usize,
        asked: &[(String, String)],
    ) -> Result<Option<Self>, Diagnostic> {
        let (header, problem) = (&sheet.rows[at], |cause: String| {
            Diagnostic::new(&sheet.label, cause)
        });
        if let Some((key, _)) = asked
            .iter()
            .find(|(key, _)| !KEYS.map(Key::name).contains(&key.as_str()))
        {
            return Err(problem(format!(
                "there is no field \"{key}\"; choose from {}",
                KEYS.map(Key::name).join(", ")
            )));
        }
        let is_asked = |text: &str| {
            asked
                .iter()
                .any(|(_, heading)| heading.eq_ignore_ascii_case(text))
        };
        if !names_both_ends(header) && !header.filled().any(is_asked) {
            return Ok(None);
        }
        let (texts, first) = header::headings(sheet, at);
        let headings = Vec::from_iter(texts.iter().map(|text| Heading::new(text)));
        let listing = format!(
            "the headings in row {} are {}",
            header.number,
            texts[..texts.len().min(40)].join(", ")
        );
        let lack = |key: Key, cause: String| {
            problem(cause).advising(&format!("name one with --travel-column {key}=HEADING"))
        };
        let column = |key: Key| {
            if let Some((_, name)) = asked.iter().rfind(|(other, _)| other == key.name()) {
                let found = header
                    .texts()
                    .position(|text| text.eq_ignore_ascii_case(name));
                return match found {
                    _ if name.is_empty() => Ok(None),
                    Some(column) => Ok(Some(column)),
                    None => Err(problem(format!("there is no column \"{name}\"; {listing}"))),
                };
            }
            let gives = |&column: &usize| {
                key_of(&headings[column]) == Some(key) && !is_asked(header.text(column))
            };
            let mut found = Vec::from_iter((0..headings.len()).filter(gives));
            if found
                .iter()
                .any(|&column| headings[column].plain == key.name())
            {
                found.retain(|&column| headings[column].plain == key.name());
            }
            match found[..] {
                [a, b, ..] => Err(lack(
                    key,
                    format!(
                        "both \"{}\" and \"{}\" could give the {key}",
                        texts[a], texts[b]
                    ),
                )),
                _ => Ok(found.first().copied()),
            }
        };
        let needed = |key| {
            column(key)?.ok_or_else(|| lack(key, format!("no column gives the {key}; {listing}")))
        };
        let (ends, time, cost) = (
            [needed(Key::Origin)?, needed(Key::Destination)?],
            column(Key::Time)?,
            column(Key::Cost)?,
        );
        let is_settled = asked.iter().any(|(key, _)| key == Key::Time.name());
        if time.is_none() && cost.is_none() && headings.len() > 2 && !is_settled {
            return Err(lack(
                Key::Time,
                format!("no column gives a time or a cost; {listing}"),
            ));
        }
        Ok(Some(Self {
            sheet,
            header,
            headings,
            rows: &sheet.rows[first..],
            ends,
            time,
            cost,
        }))
    }

    pub fn read(&self, options: &ImportOptions, is_own: bool, journeys: &mut Journeys<'a>) {
        let columns = self.time.into_iter().chain(self.cost);
        let cells = columns.flat_map(|column| self.rows.iter().map(move |row| row.cell(column)));
        let figures = Figures {
            style: NumberStyle::of(cells, self.sheet.origin, options.decimal),
            clock: journeys.clock,
            unit: self.time.and_then(|column| unit_of(&self.headings[column])),
        };
        journeys.begin(Given {
            sheet: self.sheet,
            is_matrix: false,
            has_times: self.time.is_some(),
            has_costs: self.cost.is_some(),
            has_unit: figures.unit.is_some(),
            how: self.describe(&figures),
            rows: self.rows.len(),
        });
        let (mut rows, mut with_no_place) = (self.rows, Vec::new());
        if let [before @ .., last] = rows
            && !is_own
            && self.lacks_a_place(last)
            && last.filled().next().is_some_and(is_total)
        {
            journeys.remark(format!(
                "row {} holds totals, and was passed over",
                last.number
            ));
            rows = before;
        }
        for row in rows
            .iter()
            .filter(|row| !row.texts().eq(self.header.texts()))
        {
            if self.lacks_a_place(row) {
                with_no_place.push(row.number);
            }
            if let Err((column, cause)) = self.read_row(row, &figures, journeys) {
                let heading = self
                    .headings
                    .get(column)
                    .map_or("", |heading| &heading.text);
                journeys.refuse(row.number, heading, cause);
            }
        }
        if let Some(first) = with_no_place.first().filter(|_| !is_own) {
            journeys.remark(format!(
                "an empty origin or destination stands for the jobs that have no place: {} in all, the first in row {first}",
                with_no_place.len()
            ));
        }
        let is_read =
            |column| self.ends.contains(&column) || [self.time, self.cost].contains(&Some(column));
        let unread = (0..self.headings.len()).filter(|&column| !is_read(column));
        let unread =
            Vec::from_iter(unread.map(|column| format!("\"{}\"", self.headings[column].text)));
        if !unread.is_empty() {
            journeys.remark(format!(
                "a journey has an origin, a destination, a time and a cost, so these were not read: {}",
                unread.join(", ")
            ));
        }
    }

    fn lacks_a_place(&self, row: &Row) -> bool {
        self.ends.iter().any(|&column| row.text(column).is_empty())
    }

    /// A problem comes with its column.
    fn read_row(
        &self,
        row: &'a Row,
        figures: &Figures,
        journeys: &mut Journeys<'a>,
    ) -> Result<(), (usize, CellError)> {
        if row.width() > self.headings.len() {
            let cause = "it has more cells than headings; is a separator unquoted?";
            return Err((row.width(), cause.to_owned().into()));
        }
        let mut place = |column| {
            journeys
                .place(row.cell(column))
                .map_err(|cause| (column, cause.into()))
        };
        let ends = [place(self.ends[0])?, place(self.ends[1])?];
        let mut journey = Journey::default();
        if let Some(column) = self.time {
            if is_dash(row.text(column)) {
                let cause = "a dash may mean no time or no way; write 0, or leave the row out";
                return Err((column, cause.to_owned().into()));
            }
            journey.time = figures
                .time(row.cell(column))
                .map_err(|cause| (column, cause))?;
        }
        if let Some(column) = self.cost {
            journey.cost = figures
                .cost(row.cell(column))
                .map_err(|cause| (column, cause))?;
        }
        journeys.add(ends, Some(journey), row.number);
        Ok(())
    }

    fn describe(&self, figures: &Figures) -> String {
        let columns = [Some(self.ends[0]), Some(self.ends[1]), self.time, self.cost];
        let field = |(key, column): (Key, Option<usize>)| {
            let unit = if key == Key::Time {
                figures.unit_in_words()
            } else {
                String::new()
            };
            Some(format!(
                "{key} from \"{}\"{unit}",
                self.headings[column?].text
            ))
        };
        Vec::from_iter(KEYS.into_iter().zip(columns).filter_map(field)).join("; ")
    }
}
