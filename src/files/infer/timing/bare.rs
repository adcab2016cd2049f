//! What the bare numbers in the columns of times stand for.

use rustc_hash::FxHashSet;

use crate::options::BareTimes::{self, Hours, HoursAndMinutes, Minutes, Numbers};
use crate::table::days::{SERIAL_DAYS, serial};
use crate::table::{Answer, Bare, Holds, Key, Question, Table};
use model::{Clock, Stamp, Unit};

/// So many different numbers do not all end in under 60 by chance.
const MANY: usize = 12;

struct Evidence<'a> {
    table: &'a Table<'a>,
    columns: Vec<usize>,
    numbers: Vec<(&'a str, f64)>,
    has_day: bool,
    /// Whether the table was laid out for Slotwise, where `9.45` is a number.
    is_tidy: bool,
}

/// Those that have a whole time in one cell.
fn columns(table: &Table) -> Vec<usize> {
    let is_in_parts = |column: &usize| {
        [Key::Start, Key::End]
            .into_iter()
            .any(|key| matches!(table.mapping.of(key), own @ [_, _] if own.contains(column)))
    };
    let ends = [table.mapping.anchor(), table.mapping.first(Key::End)];
    let mut columns = Vec::from_iter(
        ends.into_iter()
            .flatten()
            .filter(|column| !is_in_parts(column)),
    );
    columns.dedup();
    columns
}

/// Whether the times are like `9.30` or `9:30`, and not like `930` or `930.0`.
pub fn has_points(table: &Table) -> bool {
    let columns = columns(table);
    let texts = || {
        table
            .rows
            .iter()
            .flat_map(|row| columns.iter().map(|&column| row.text(column)))
    };
    let numbers = || texts().filter_map(serial);
    let are_whole =
        numbers().all(|number| number.fract() == 0.0) && numbers().any(|number| number > 48.0);
    texts().any(|text| text.contains(':') || text.contains(['.', ',']) && !are_whole)
}

/// `None` if there are no such numbers.
pub fn meaning(
    table: &Table,
    asked: Option<BareTimes>,
    is_tidy: bool,
) -> Result<Option<Bare>, Question> {
    let columns = columns(table);
    let is_compact = |column: usize| {
        matches!(table.holds(column), Holds::Dates | Holds::Moments)
            && table.filled(column).all(|cell| cell.text.len() > 7)
    };
    let texts = table
        .rows
        .iter()
        .flat_map(|row| columns.iter().map(|&column| row.text(column)));
    let number = |text: &str| {
        serial(text.trim_start_matches('-'))
            .map(|size| if text.starts_with('-') { -size } else { size })
    };
    let numbers: Vec<(&str, f64)> = texts
        .filter(|text| !text.contains(':'))
        .filter_map(|text| Some((text, number(text)?)))
        .collect();
    let has_numbers = columns
        .iter()
        .any(|&column| table.holds(column) == Holds::Numbers);
    if asked.is_some()
        || !has_numbers && (numbers.is_empty() || columns.iter().all(|&column| is_compact(column)))
    {
        return Ok(asked.map(Bare::As));
    }
    let has_day = [Key::Day, Key::EndDay, Key::Weekdays]
        .into_iter()
        .any(|key| table.mapping.has(key));
    let evidence = Evidence {
        table,
        columns,
        numbers,
        has_day,
        is_tidy,
    };
    Ok(Some(match () {
        () if evidence.numbers.is_empty() => Bare::As(Numbers),
        () if evidence.is_serial() => Bare::Serial,
        () => Bare::As(evidence.on_a_clock()?),
    }))
}

impl Evidence<'_> {
    fn all(&self, test: impl Fn(&str, f64) -> bool) -> bool {
        self.numbers
            .iter()
            .all(|&(text, number)| test(text, number))
    }

    fn any(&self, test: impl Fn(&str, f64) -> bool) -> bool {
        !self.all(|text, number| !test(text, number))
    }

    fn is_serial(&self) -> bool {
        let is_fine = self.any(|text, _| {
            text.rsplit_once(['.', ','])
                .is_some_and(|(_, decimals)| decimals.len() > 6)
        });
        // Numbers in the range of dates might be seconds, but then few jobs would last under 1.
        let length = |row: &crate::sheet::Row| {
            Some(serial(row.text(*self.columns.get(1)?))? - serial(row.text(self.columns[0]))?)
        };
        let short = self
            .table
            .sample()
            .filter_map(length)
            .filter(|days| days.abs() < 1.0)
            .count();
        let heading = self.table.heading(self.columns[0]);
        let are_days = is_fine
            || short * 2 > self.table.sample().count()
            || heading.is_of_dates()
            || heading.has("checkin arrival");
        let has_fraction = self.any(|_, days| days.fract() != 0.0);
        self.all(|_, days| SERIAL_DAYS.contains(&days)) && are_days
            || self.all(|_, days| (0.0..2.0).contains(&days))
                && (self.has_day && has_fraction || is_fine)
    }

    fn on_a_clock(&self) -> Result<BareTimes, Question> {
        let (table, heading) = (self.table, self.table.heading(self.columns[0]));
        let is_whole = self.all(|text, _| !text.contains(['.', ',']))
            || self.all(|_, number| number.fract() == 0.0) && self.any(|_, number| number > 48.0);
        let is_hhmm = is_whole
            && self.all(|_, number| (0.0..4800.0).contains(&number) && number % 100.0 < 60.0);
        let are_hours = self.all(|_, number| (0.0..=30.0).contains(&number));
        let are_minutes = self.all(|_, number| (0.0..=2880.0).contains(&number));
        let is_beside_clocks = self.columns.iter().any(|&column| {
            table.holds(column).is_timed()
                || table.filled(column).any(|cell| cell.text.contains(':'))
        });
        let is_padded = self.any(|text, _| text.len() == 4 && text.starts_with('0'));
        let length = table.mapping.first(Key::Duration);
        let has_clock_length = length.is_some_and(|column| {
            table.holds(column) == Holds::Lengths
                && table
                    .filled(column)
                    .all(|cell| cell.kind != crate::sheet::CellKind::Number)
        });
        let says = |list| heading.has(list) || heading.has_in_brackets(list);
        let is_on_clock = self.has_day || says("midnight mitternacht minuit");
        let is_dotted = !self.is_tidy
            && heading.text != Key::Start.name()
            && are_hours
            && !is_whole
            && self.may_be_dotted();
        match heading.unit() {
            _ if is_hhmm
                && (is_padded
                    || says("hhmm")
                    || is_beside_clocks && self.all(|text, _| text.len() > 2)) =>
            {
                return Ok(HoursAndMinutes);
            }
            Some(Unit::Minutes) => {
                return Ok(if is_on_clock && are_minutes {
                    Minutes
                } else {
                    Numbers
                });
            }
            _ if !is_on_clock
                && !heading.is_of_times()
                && !has_clock_length
                && !self.is_written_with_points()
                && !is_dotted =>
            {
                return Ok(Numbers);
            }
            _ => {}
        }
        let doubt = |meanings: &[BareTimes]| {
            let mut meanings = meanings.to_vec();
            meanings.extend((!is_on_clock).then_some(Numbers));
            let example = self
                .numbers
                .iter()
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .map_or("", |number| number.0);
            let labels: Vec<&str> = meanings.iter().map(|meaning| meaning.label()).collect();
            let text = format!(
                "a number such as {example} in the times may be {}",
                labels.join(", or ")
            );
            Err(Question::new(text, meanings.into_iter().map(Answer::Times)))
        };
        let hundredths = |number: f64| (number.fract() * 100.0).round();
        if are_hours && !is_whole {
            let could_be_minutes = self.all(|text, number| {
                hundredths(number) < 60.0
                    && text
                        .split_once(['.', ','])
                        .is_none_or(|(_, decimals)| decimals.len() < 3)
            });
            let could_be_quarters = self.all(|_, number| hundredths(number) % 25.0 == 0.0);
            let is_short = self.any(|text, number| {
                hundredths(number) != 0.0
                    && text
                        .split_once(['.', ','])
                        .is_some_and(|(_, decimals)| decimals.len() == 1)
            });
            return match (could_be_minutes, could_be_quarters) {
                _ if self.all(|_, number| number.fract() == 0.0) => Ok(Hours),
                (true, false)
                    if !is_on_clock
                        && (is_short
                            || is_dotted
                                && !heading.is_of_times()
                                && !self.is_written_with_points()
                                && !has_clock_length
                                && !self.all(|_, number| hundredths(number) % 5.0 == 0.0)) =>
                {
                    doubt(&[HoursAndMinutes, Hours])
                }
                (true, false) => Ok(HoursAndMinutes),
                (true, true) if !is_short => doubt(&[HoursAndMinutes, Hours]),
                _ if is_on_clock || heading.unit() == Some(Unit::Hours) => Ok(Hours),
                _ if length.is_some() => doubt(&[Hours]),
                _ => Ok(Numbers),
            };
        }
        let is_long = |column: usize| {
            table
                .filled(column)
                .any(|cell| serial(cell.text).is_some_and(|number| number > 24.0))
        };
        let counts_minutes = length.is_some_and(|column| {
            has_clock_length
                || is_long(column)
                || table.heading(column).unit() == Some(Unit::Minutes)
        });
        let mut others = self.others();
        if others.iter().any(|number| number % 100.0 >= 60.0) {
            others.clear();
        }
        let numbers = self
            .numbers
            .iter()
            .map(|number| number.1)
            .take(1000)
            .chain(others);
        let distinct = FxHashSet::from_iter(numbers.map(f64::to_bits)).len();
        // Minutes since midnight would seldom all end in 00, 15, 30 or 45, or lie far into the next day.
        let is_like_a_clock = self.all(|_, number| number % 100.0 % 15.0 == 0.0)
            || self.any(|_, number| number >= 1700.0);
        let is_daytime = self
            .numbers
            .iter()
            .filter(|number| number.1 >= 100.0)
            .count()
            * 2
            > self.numbers.len();
        match () {
            () if are_hours
                && (is_on_clock
                    || heading.unit() == Some(Unit::Hours)
                    || heading.has("uhr uhrzeit heure hora")) =>
            {
                Ok(Hours)
            }
            () if are_hours && counts_minutes && self.all(|_, number| number > 0.0) => {
                doubt(&[Hours, Minutes])
            }
            () if is_hhmm
                && is_daytime
                && distinct >= MANY
                && !self.all(|_, number| number % 50.0 == 0.0) =>
            {
                Ok(HoursAndMinutes)
            }
            // Whoever writes 8:30 in one row does not count minutes in the next.
            () if is_beside_clocks
                && self.all(|text, _| {
                    Stamp::parse_on_clock(text).is_ok_and(|stamp| stamp.clock() == Clock::TimeOfDay)
                }) =>
            {
                Ok(HoursAndMinutes)
            }
            () if is_beside_clocks => doubt(&[HoursAndMinutes, Minutes]),
            () if is_hhmm && is_on_clock && is_like_a_clock => Ok(HoursAndMinutes),
            () if is_hhmm && is_on_clock => doubt(&[HoursAndMinutes, Minutes]),
            () if is_hhmm && is_daytime && self.all(|_, number| number < 3000.0) => {
                doubt(&[HoursAndMinutes, Minutes])
            }
            // One slip among times such as 945 must not turn them all into minutes.
            () if is_whole && self.is_nearly_hhmm() && distinct >= 2 * MANY => {
                doubt(&[HoursAndMinutes, Minutes])
            }
            () if are_minutes && (is_on_clock || has_clock_length) => Ok(Minutes),
            () => Ok(Numbers),
        }
    }

    /// Whether the numbers could be such as `9.45`, and look it: by their two decimals, or beside lengths that could only be
    /// minutes.
    fn may_be_dotted(&self) -> bool {
        let decimals = |text: &str| {
            text.split_once(['.', ','])
                .map_or(0, |(_, decimals)| decimals.len())
        };
        let is_in_minutes = |column: usize| {
            let mut lengths = self.table.filled(column).map(|cell| serial(cell.text));
            lengths.all(|length| length.is_some_and(|length| length >= 10.0 && length % 5.0 == 0.0))
        };
        self.all(|text, number| decimals(text) <= 2 && number.fract() < 0.595)
            && (self
                .table
                .mapping
                .first(Key::Duration)
                .is_some_and(is_in_minutes)
                || self.all(|text, _| decimals(text) == 2)
                    && self.any(|_, number| (number * 100.0).round() % 25.0 != 0.0))
    }

    /// The numbers in the table's other columns of times, such as the actual ones beside the planned.
    fn others(&self) -> Vec<f64> {
        let table = self.table;
        let is_of_times = |&column: &usize| {
            let heading = table.heading(column);
            table.holds(column) == Holds::Numbers
                && heading.side.is_some()
                && heading.is_of_times()
                && heading.subject().is_empty()
        };
        let cells = table
            .free_columns()
            .filter(is_of_times)
            .flat_map(|column| table.filled(column));
        cells.filter_map(|cell| serial(cell.text)).collect()
    }

    fn is_nearly_hhmm(&self) -> bool {
        let odd = self
            .numbers
            .iter()
            .filter(|number| number.1 % 100.0 >= 60.0 || number.1 >= 3000.0)
            .count();
        odd > 0 && odd * 12 <= self.numbers.len()
    }

    /// Whether all are like `08.30`, with a zero in front that no plain number has.
    fn is_written_with_points(&self) -> bool {
        self.all(|text, _| text.len() == 5 && text.as_bytes()[2] == b'.')
            && self.any(|text, _| text.starts_with('0'))
    }
}
