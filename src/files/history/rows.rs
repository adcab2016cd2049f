//! One row of a history as a lateness and an overrun.

use super::HistoryOptions;
use super::columns::{FIELDS, FLAG, has_lateness, has_overrun};
use crate::Diagnostic;
use crate::options::BareTimes;
use crate::sheet::{Cell, Row};
use crate::table::{CellError, Key, NumberStyle, Table, days, numbers};
use model::{Clock, DateOrder, Span, Stamp, Time, Unit};
use stress::Record;

const TIMES: [Key; 4] = [Key::Start, Key::End, Key::ActualStart, Key::ActualEnd];
const LENGTHS: [Key; 4] = [
    Key::Duration,
    Key::ActualDuration,
    Key::Lateness,
    Key::Overrun,
];
const HALF_DAY: Span = Span::HOUR.times(12);

pub struct RowReader<'a> {
    table: &'a Table<'a>,
    clock: Clock,
    style: NumberStyle,
    dates: Option<DateOrder>,
    times: Option<BareTimes>,
}

impl<'a> RowReader<'a> {
    pub fn new(
        table: &'a Table<'a>,
        clock: Clock,
        options: &HistoryOptions,
    ) -> Result<Self, Diagnostic> {
        if let Some(key) = LENGTHS
            .into_iter()
            .find(|&key| table.mapping.of(key).len() > 1)
        {
            return Err(table.problem(format!("the field {key} takes one column")));
        }
        let cells = |keys: [Key; 4]| {
            let columns = keys.into_iter().flat_map(|key| table.mapping.of(key));
            columns.flat_map(|&column| {
                table
                    .rows
                    .iter()
                    .chain(&table.set_aside)
                    .map(move |row| row.cell(column))
            })
        };
        let reader = Self {
            table,
            clock,
            style: NumberStyle::of(
                cells(LENGTHS).map(unsigned),
                table.sheet.origin,
                options.decimal,
            ),
            dates: options.dates.or_else(|| {
                days::shown_order(cells(TIMES).filter_map(|cell| Stamp::parse(cell.text).ok()))
            }),
            times: options.times,
        };
        for (start, end) in [(Key::Start, Key::End), (Key::ActualStart, Key::ActualEnd)] {
            let is_backwards = |row: &Row| match (reader.stamp(row, start), reader.stamp(row, end))
            {
                (Ok(Stamp::TimeOfDay(from)), Ok(Stamp::TimeOfDay(to))) => {
                    to < from && from - to < HALF_DAY
                }
                _ => false,
            };
            if table.sample().filter(|row| is_backwards(row)).count() * 2 > table.sample().count() {
                let cause = format!(
                    "\"{}\" is mostly before \"{}\"",
                    table.heading_of(end),
                    table.heading_of(start)
                );
                return Err(table.problem(cause).advising(&format!(
                    "name the columns with {FLAG} {start}=HEADING and {end}=HEADING"
                )));
            }
        }
        Ok(reader)
    }

    /// Such as `planned start from "Scheduled"; lateness from "Delay", in minutes`.
    pub fn describe_fields(&self) -> String {
        let mut parts = Vec::new();
        for (key, label) in FIELDS
            .into_iter()
            .filter(|&(key, _)| self.table.mapping.has(key))
        {
            let has_unit = LENGTHS.contains(&key) && self.clock != Clock::Numbers;
            let unit = if has_unit {
                format!(", in {}", self.unit(key).plural())
            } else {
                String::new()
            };
            parts.push(format!(
                "{label} from \"{}\"{unit}",
                self.table.heading_of(key)
            ));
        }
        parts.join("; ")
    }

    pub fn record(&self, row: &Row) -> Result<Record, Diagnostic> {
        if let Some(problem) = self.table.overflow(row) {
            return Err(problem);
        }
        let has = |key| self.table.mapping.has(key);
        let length = self.length(row, [Key::Duration, Key::Start, Key::End])?;
        let lateness = match () {
            () if has(Key::Lateness) => self.amount(row, Key::Lateness)?,
            () if has_lateness(self.table) => {
                self.between(row, Key::Start, Key::ActualStart, HALF_DAY)?
            }
            () => Span::ZERO,
        };
        let overrun = match () {
            () if has(Key::Overrun) => self.amount(row, Key::Overrun)?,
            () if has_overrun(self.table) => {
                let actual =
                    self.length(row, [Key::ActualDuration, Key::ActualStart, Key::ActualEnd])?;
                actual.unwrap_or_default() - length.unwrap_or_default()
            }
            () => Span::ZERO,
        };
        Ok(Record {
            name: self.text(row, Key::Name)?,
            class: self.text(row, Key::Class)?,
            lateness,
            overrun,
            length,
        })
    }

    fn text(&self, row: &Row, key: Key) -> Result<String, Diagnostic> {
        let text = self
            .table
            .text(row, key)
            .map_err(|cause| self.table.problem_in(row, key, cause))?;
        Ok(text.into_owned())
    }

    /// Above zero, if the table gives it.
    fn length(
        &self,
        row: &Row,
        [duration, start, end]: [Key; 3],
    ) -> Result<Option<Span>, Diagnostic> {
        let has = |key| self.table.mapping.has(key);
        let (length, key, cause) = match () {
            () if has(duration) => (
                self.amount(row, duration)?,
                duration,
                "a length above 0 is needed",
            ),
            () if has(start) && has(end) => (
                self.between(row, start, end, Span::ZERO)?,
                end,
                "it is not after the start",
            ),
            () => return Ok(None),
        };
        if length <= Span::ZERO {
            return Err(self.table.problem_in(row, key, cause.to_owned()));
        }
        Ok(Some(length))
    }

    fn unit(&self, key: Key) -> Unit {
        let unit = self.table.heading_for(key).and_then(|own| own.unit());
        unit.unwrap_or(Unit::Minutes)
    }

    /// A length, which may have a sign.
    fn amount(&self, row: &Row, key: Key) -> Result<Span, Diagnostic> {
        let cell = self
            .table
            .mapping
            .first(key)
            .map(|column| row.cell(column))
            .unwrap_or_default();
        let size = || -> Result<Span, CellError> {
            match unsigned(cell) {
                Cell { text: "", .. } => Err("it is empty".to_owned().into()),
                cell => self.style.span(cell, self.clock, self.unit(key)),
            }
        };
        let size = size().map_err(|cause| self.problem_with_number(row, key, cause))?;
        Ok(if below_zero(cell.text).is_some() {
            Span::ZERO - size
        } else {
            size
        })
    }

    fn problem_with_number(&self, row: &Row, key: Key, cause: CellError) -> Diagnostic {
        let problem = self.table.problem_in(row, key, cause);
        match problem.advice {
            Some(_) => problem.advising("say which with --delays-decimal point or comma"),
            None => problem,
        }
    }

    fn stamp(&self, row: &Row, key: Key) -> Result<Stamp, Diagnostic> {
        let text = self.text(row, key)?;
        let since_midnight = |unit| {
            self.style
                .length(Cell::of_text(&text), unit)
                .map(Stamp::TimeOfDay)
        };
        let stamp = match self.times {
            _ if self.clock == Clock::Numbers || !numbers::is_number(&text) => {
                Stamp::parse(&text).map_err(CellError::from)
            }
            Some(BareTimes::HoursAndMinutes) => {
                let time = Stamp::parse_military(&text).map(Stamp::TimeOfDay);
                time.ok_or_else(|| format!("{text} is not a time of day such as 0830").into())
            }
            Some(BareTimes::Hours) => since_midnight(Unit::Hours),
            Some(BareTimes::Minutes) => since_midnight(Unit::Minutes),
            None if let Some(stamp @ Stamp::Dated { .. }) = days::from_serial(&text) => {
                return Ok(stamp);
            }
            Some(BareTimes::Numbers) | None => {
                let problem = self
                    .table
                    .problem_in(row, key, format!("{text} is a bare number"));
                return Err(problem
                    .advising("say what it means with --delays-times hhmm, hours or minutes"));
            }
        };
        match stamp.map_err(|cause| self.problem_with_number(row, key, cause))? {
            Stamp::Dated { time: None, .. } => {
                Err(self
                    .table
                    .problem_in(row, key, format!("{text} has no time of day")))
            }
            stamp => Ok(stamp),
        }
    }

    /// From one time to another. Without both dates, it lies within a day that begins `most_early` before the first.
    fn between(
        &self,
        row: &Row,
        first: Key,
        second: Key,
        most_early: Span,
    ) -> Result<Span, Diagnostic> {
        let (from, to) = (self.stamp(row, first)?, self.stamp(row, second)?);
        let on = |clock, order| {
            let time = |stamp: Stamp, key| {
                stamp
                    .on(clock, order)
                    .map_err(|cause| self.table.problem_in(row, key, cause))
            };
            Ok::<_, Diagnostic>(time(to, second)? - time(from, first)?)
        };
        if self.clock == Clock::Numbers {
            return on(Clock::Numbers, None);
        } else if from.clock() != Clock::Dates || to.clock() != Clock::Dates {
            let span = time_of_day(to) - time_of_day(from) + most_early;
            return Ok(Time(span.0).since_midnight() - most_early);
        }
        let (clock, offset) = match (self.clock.zone(), from.offset().zip(to.offset())) {
            (_, Some((from, to))) => (Clock::Dates, to - from),
            (zone, None) => (zone.map_or(Clock::Dates, Clock::Zoned), Span::ZERO),
        };
        let [day_first, month_first] = [DateOrder::DayFirst, DateOrder::MonthFirst]
            .map(|order| on(clock, self.dates.or(Some(order))));
        if day_first != month_first {
            let problem = self.table.problem_in(
                row,
                second,
                "it matters whether the day or the month comes first".to_owned(),
            );
            return Err(problem.advising("say which with --delays-dates dmy or mdy"));
        }
        Ok(day_first? - offset)
    }
}

/// The size of `-3`, `3-` or `(3)`.
fn below_zero(text: &str) -> Option<&str> {
    let bracketed = || text.strip_prefix('(')?.strip_suffix(')');
    text.strip_prefix(['-', '−'])
        .or(text.strip_suffix('-'))
        .or_else(bracketed)
}

fn unsigned(cell: Cell) -> Cell {
    let text = below_zero(cell.text).or(cell.text.strip_prefix('+'));
    Cell {
        text: text.unwrap_or(cell.text),
        ..cell
    }
}

fn time_of_day(stamp: Stamp) -> Span {
    match stamp {
        Stamp::Number(number) => Span(number),
        Stamp::TimeOfDay(time) | Stamp::Weekly(time) => time,
        Stamp::Dated { time, .. } => time.unwrap_or_default(),
    }
}
