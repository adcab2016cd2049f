//! The start and end columns, read as a whole: which clock they use, and in which order their dates are.

use super::headings;
use super::numbers::NumberStyle;
use super::table::Table;
use super::{Import, ImportOptions};
use crate::files::Problem;
use crate::files::sheet::Row;
use crate::model::{Clock, DateOrder, Period, Span, Stamp, Time};

/// The serial numbers that spreadsheets give the days of the years 2000 to 2099.
const SERIAL_DAYS: std::ops::Range<f64> = 36_526.0..73_051.0;
const SERIAL_OF_1970: f64 = 25_569.0;

type Cell = Result<Stamp, String>;

/// What the bare numbers in the time columns stand for.
#[derive(Clone, Copy, PartialEq)]
enum Bare {
    Numbers,
    /// `0830`.
    Military,
    /// Days since 1900, or fractions of a day.
    Serial,
}

/// Each row's period, or `None` where a problem was reported. Without an end column, the end is the start.
pub fn read(table: &mut Table, options: &ImportOptions, import: &mut Import) -> Result<Vec<Option<Period>>, Problem> {
    join_shared_date(table);
    let (style, bare) = (table.number_style(options, &["start", "end"]), bare_meaning(table));
    let end_key = if table.has("end") { "end" } else { "start" };
    let mut cells: Vec<[Cell; 2]> =
        table.rows.iter().map(|row| ["start", end_key].map(|key| stamp(table, row, key, bare, style))).collect();
    let stamps = || cells.iter().flatten().flatten();
    let votes = |clock: &Clock| stamps().filter(|stamp| stamp.clock() == *clock).count();
    let clock = [Clock::Dates, Clock::TimeOfDay, Clock::Numbers].into_iter().max_by_key(votes).unwrap_or_default();
    import.scenario.clock = clock;
    match bare {
        Bare::Military => import.notes.push("numbers such as 0830 were read as times of day".to_owned()),
        Bare::Serial => {
            import.notes.push("the numbers in the time columns were read as spreadsheet dates and times".to_owned())
        }
        Bare::Numbers => {}
    }
    let offset = stamps().find_map(Stamp::offset);
    if stamps().filter_map(Stamp::offset).any(|other| Some(other) != offset) {
        import.notes.push(
            "the UTC offset changes; all times are shown at the offset of the first, so lengths are true".to_owned(),
        );
    }
    let shares_date =
        table.columns_of("start").len() == 2 && table.columns_of("start")[0] == table.columns_of(end_key)[0];
    let mut reading = Reading { clock, order: None, offset, overnight: clock == Clock::TimeOfDay || shares_date };
    reading.order = date_order(&cells, reading, options.dates, import).map_err(|cause| table.problem(cause))?;
    import.layout.dates = reading.order;

    let is_asked = options.columns.iter().any(|(field, _)| field == "start" || field == "end");
    let backwards = cells
        .iter()
        .filter_map(|row| Reading { overnight: false, ..reading }.period(row).ok())
        .filter(|period| period.end < period.start);
    if !is_asked && headings::is_arrival(&table.heading("start")) && backwards.count() * 4 > cells.len() * 3 {
        import.notes.push(
            "the departures come before the arrivals, as on trips, so a job runs from one to the other".to_owned(),
        );
        cells.iter_mut().for_each(|row| row.swap(0, 1));
        for (key, _) in &mut table.columns {
            *key = match *key {
                "start" => "end",
                "end" => "start",
                other => other,
            };
        }
    }
    import.layout.columns = table.columns.clone();

    let overnight =
        |row: &[Cell; 2]| reading.period(row).ok() != Reading { overnight: false, ..reading }.period(row).ok();
    if let Some(first) = cells.iter().position(overnight) {
        let (count, row) = (cells.iter().filter(|row| overnight(row)).count(), table.rows[first].number);
        import.notes.push(format!(
            "an end before its start was read as running overnight: {count} in all, the first in row {row}"
        ));
    }
    let period = |(row, cells): (&Row, &[Cell; 2])| {
        let keys = if end_key == "end" { &["start", "end"][..] } else { &["start"] };
        let faults = keys
            .iter()
            .zip(cells)
            .filter_map(|(key, cell)| Some(table.problem_at(row, table.heading(key), reading.time(cell).err()?)));
        import.problems.extend(faults);
        reading.period(cells).ok()
    };
    Ok(table.rows.iter().zip(&cells).map(period).collect())
}

#[derive(Clone, Copy)]
struct Reading {
    clock: Clock,
    order: Option<DateOrder>,
    /// The UTC offset at which times are shown.
    offset: Option<Span>,
    overnight: bool,
}

impl Reading {
    fn time(self, cell: &Cell) -> Result<Time, String> {
        let stamp = cell.clone()?;
        let time = stamp.on(self.clock, self.order)?;
        match (stamp.offset(), self.offset) {
            (Some(own), Some(shown)) => Ok(time - own + shown),
            (None, Some(_)) => Err("it has no UTC offset, while other times have one".to_owned()),
            _ => Ok(time),
        }
    }

    fn period(self, [start, end]: &[Cell; 2]) -> Result<Period, String> {
        let (start, end) = (self.time(start)?, self.time(end)?);
        Ok(Period { start, end: if self.overnight && end < start { end + Span::DAY } else { end } })
    }
}

/// Puts a `Date` column in front of times that lack one, and the start's date in front of an end that lacks one.
fn join_shared_date(table: &mut Table) {
    let first_stamp = |column: usize| table.rows.iter().take(20).find_map(|row| Stamp::parse(row.cell(column)).ok());
    let is_date = |&column: &usize| match first_stamp(column) {
        Some(Stamp::Number(number)) => SERIAL_DAYS.contains(&(number as f64 / Span::UNIT.0 as f64)),
        stamp => stamp.is_some_and(|stamp| stamp.clock() == Clock::Dates),
    };
    let of_start = table.columns_of("start").split_last().and_then(|(_, before)| before.first().copied());
    let Some(date) = of_start.or_else(|| headings::shared_date(&table.headings)).filter(is_date) else { return };
    let lacking: Vec<&str> =
        ["start", "end"].into_iter().filter(|key| matches!(table.columns_of(key), [only] if !is_date(only))).collect();
    for (_, columns) in table.columns.iter_mut().filter(|(key, _)| lacking.contains(key)) {
        columns.insert(0, date);
    }
}

fn bare_meaning(table: &Table) -> Bare {
    let columns: Vec<usize> = ["start", "end"].iter().filter_map(|key| table.columns_of(key).last().copied()).collect();
    let cells = || table.rows.iter().flat_map(|row| columns.iter().map(|&column| row.cell(column)));
    let numbers = || cells().filter_map(|cell| Some((cell, serial(cell)?)));
    let follows_date = table.columns_of("start").len() > 1;
    let is_padded = |(cell, _): (&str, f64)| cell.len() == 4 && cell.starts_with('0');
    let beside_clocks = || {
        cells().filter(|cell| cell.contains(':')).count() > numbers().count()
            && numbers().all(|(cell, _)| cell.len() == 4)
    };
    let is_fine = |(cell, _): (&str, f64)| cell.rsplit_once(['.', ',']).is_some_and(|(_, decimals)| decimals.len() > 6);
    if numbers().next().is_none() {
        Bare::Numbers
    } else if numbers().all(|(cell, _)| Stamp::parse_military(cell).is_some())
        && (follows_date || numbers().any(is_padded) || beside_clocks())
    {
        Bare::Military
    } else if numbers().all(|(_, days)| SERIAL_DAYS.contains(&days))
        && (numbers().any(is_fine) || looks_like_days(table))
        || numbers().all(|(_, days)| (0.0..2.0).contains(&days)) && (follows_date || numbers().any(is_fine))
    {
        Bare::Serial
    } else {
        Bare::Numbers
    }
}

/// Whether numbers in the range of serial dates are dates rather than, say, seconds: most jobs then last under a day,
/// or the heading says so.
fn looks_like_days(table: &Table) -> bool {
    let length = |row: &Row| Some(serial(&table.text(row, "end"))? - serial(&table.text(row, "start"))?);
    let short = table.rows.iter().filter_map(length).filter(|days| days.abs() < 1.0).count();
    let heading = headings::plain(&table.heading("start"));
    short * 2 > table.rows.len() || ["date", "checkin", "arrival"].iter().any(|word| heading.contains(word))
}

fn serial(text: &str) -> Option<f64> {
    text.starts_with(|c: char| c.is_ascii_digit())
        .then(|| text.parse().or_else(|_| text.replace(',', ".").parse()).ok())
        .flatten()
}

/// A serial number as text. Written with few decimals, it means the minute that it rounds to.
fn from_serial(text: &str) -> Option<String> {
    let days = serial(text).filter(|days| SERIAL_DAYS.contains(days) || *days < 2.0)?;
    let decimals = text.rsplit_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len().min(12));
    let (seconds, precision) = (days * 86_400.0, 86_400.0 / 10f64.powi(decimals as i32));
    let minute = (seconds / 60.0).round() * 60.0;
    let seconds = if (minute - seconds).abs() <= precision { minute } else { seconds.round() };
    if days < 2.0 {
        return Some(Clock::TimeOfDay.time(Time::whole(seconds as i64)));
    }
    Some(Clock::Dates.time(Time::whole((seconds - SERIAL_OF_1970 * 86_400.0) as i64)))
}

fn stamp(table: &Table, row: &Row, key: &str, bare: Bare, style: NumberStyle) -> Cell {
    let last = |text: &str| match bare {
        Bare::Military => {
            Stamp::parse_military(text).map_or_else(|| Stamp::parse(text), |time| Ok(Stamp::TimeOfDay(time)))
        }
        Bare::Serial => Stamp::parse(from_serial(text).as_deref().unwrap_or(text)),
        Bare::Numbers if text.contains(':') => Stamp::parse(text),
        Bare::Numbers => Stamp::parse(&style.plain(text)?),
    };
    match *table.columns_of(key) {
        [date, time] => {
            let date = Stamp::parse(from_serial(row.cell(date)).as_deref().unwrap_or(row.cell(date)));
            match (date, last(row.cell(time))?) {
                (Ok(Stamp::Dated { day_first, month_first, offset, .. }), Stamp::TimeOfDay(time)) => {
                    Ok(Stamp::Dated { day_first, month_first, time: Some(time), offset })
                }
                (_, whole @ Stamp::Dated { time: Some(_), .. }) => Ok(whole),
                (date, _) => date
                    .map_err(|_| format!("\"{}\" is not a date and a time", table.text(row, key)))
                    .and_then(|_| Stamp::parse(&table.text(row, key))),
            }
        }
        _ => last(&table.text(row, key)),
    }
}

/// The order of day and month, where it matters.
fn date_order(
    cells: &[[Cell; 2]],
    reading: Reading,
    asked: Option<DateOrder>,
    import: &mut Import,
) -> Result<Option<DateOrder>, String> {
    use DateOrder::{DayFirst, MonthFirst};
    let readings = || {
        cells.iter().flatten().flatten().filter_map(|stamp| match *stamp {
            Stamp::Dated { day_first, month_first, .. } if day_first != month_first => Some((day_first, month_first)),
            _ => None,
        })
    };
    let Some(example) = readings().next() else { return Ok(None) };
    let (day_only, month_only) =
        (readings().filter(|dates| dates.1.is_none()).count(), readings().filter(|dates| dates.0.is_none()).count());
    if asked.is_some() || day_only + month_only > 0 {
        return Ok(asked.or(Some(if day_only >= month_only { DayFirst } else { MonthFirst })));
    }
    let [days, months] = [DayFirst, MonthFirst].map(|order| {
        cells.iter().filter_map(|row| Reading { order: Some(order), ..reading }.period(row).ok()).collect::<Vec<_>>()
    });
    let backwards = |periods: &[Period]| periods.iter().filter(|period| period.end < period.start).count();
    let horizon = |periods: &[Period]| periods.iter().copied().reduce(Period::join).map(Period::length);
    let (dmy, mdy) = (example.0.unwrap_or_default(), example.1.unwrap_or_default());
    if backwards(&days) == backwards(&months) && overlaps(&days) != overlaps(&months) {
        return Err(format!(
            "every date reads both day first and month first (one is {dmy} or {mdy}), and that changes which jobs overlap; \
             say which with --dates dmy or --dates mdy"
        ));
    }
    let is_day_first = (backwards(&days), horizon(&days)) <= (backwards(&months), horizon(&months));
    let (taken, date, other) = if is_day_first { ("day", dmy, "mdy") } else { ("month", mdy, "dmy") };
    import
        .notes
        .push(format!("the dates were read {taken} first (one is {date}); --dates {other} reads them the other way"));
    Ok(Some(if is_day_first { DayFirst } else { MonthFirst }))
}

/// For each period, a digest of the set of those that it overlaps: all that start before its end, less all that end by
/// its start.
fn overlaps(periods: &[Period]) -> Vec<u64> {
    let sums = |moment: fn(&Period) -> Time| {
        let mut tokens = fastrand::Rng::with_seed(0);
        let mut sums: Vec<(Time, u64)> = periods.iter().map(|period| (moment(period), tokens.u64(..))).collect();
        sums.sort_unstable();
        (1..sums.len()).for_each(|at| sums[at].1 = sums[at].1.wrapping_add(sums[at - 1].1));
        sums
    };
    let before = |sums: &[(Time, u64)], moment: Time| {
        sums[..sums.partition_point(|entry| entry.0 < moment)].last().map_or(0, |entry| entry.1)
    };
    let (starts, ends) = (sums(|period| period.start), sums(|period| period.end));
    periods
        .iter()
        .map(|period| {
            before(&starts, period.end.max(period.start + Span(1))).wrapping_sub(before(&ends, period.start + Span(1)))
        })
        .collect()
}
