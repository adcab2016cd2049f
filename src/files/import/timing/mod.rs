//! When the jobs are: first which columns say so, and then what they say.

mod bare;
mod cells;
mod choose;
pub mod date_order;
mod day_columns;
mod direction;
mod half_days;
mod later;
mod lengths;
mod repeats;
mod several_rows;
mod windows;
mod zones;

pub use date_order::shown_order;
pub use later::LaterTimes;
pub use windows::{Reader, names_limit};

use self::bare::Bare;
use self::cells::{RowTimes, Spelling, Written};
use self::zones::Conversion;
use super::contents::Holds;
use super::mapping::{
    DAY, DURATION, EARLIEST, END, END_DAY, LAST_DAY, LINK, SEQUENCE, START, WEEKDAYS,
};
use super::numbers::{CellError, NumberStyle, NumberUnit};
use super::options::{BareTimes, ImportOptions};
use super::question::{Question, Refusal};
use super::table::Table;
use super::{Import, days};
use crate::Diagnostic;
use model::{Clock, DateOrder, Period, Span, Stamp, Time, Unit, Zone};

/// A job's place in the table's rows, and its times.
pub struct Timed {
    pub row: usize,
    /// Another, for a job of several rows.
    pub last_row: usize,
    pub period: Period,
    pub window: windows::Window,
}

/// A time on the wall clock, with its UTC offset if that is written.
#[derive(Clone, Copy)]
struct Moment {
    wall: Time,
    offset: Option<Span>,
}

/// A job's times on their way to a [`Timed`].
#[derive(Clone, Copy)]
struct Stretch {
    row: usize,
    last_row: usize,
    start: Moment,
    end: Moment,
    /// A true length to add to the end, whatever the clocks do meanwhile.
    lasting: Span,
    /// Whether an end before the start is on the next day.
    shares_day: bool,
}

impl Stretch {
    fn length(&self) -> Span {
        let instant = |moment: Moment| moment.wall - moment.offset.unwrap_or_default();
        instant(self.end) - instant(self.start)
    }

    fn timed(self, table: &Table, limits: &windows::Reader) -> Result<Timed, Diagnostic> {
        let time = |moment, key, row: usize| {
            limits
                .conversion
                .time(moment)
                .map_err(|cause| table.problem_in(&table.rows[row], key, cause))
        };
        let period = Period {
            start: time(self.start, START, self.row)?,
            end: time(self.end, END, self.last_row)? + self.lasting,
        };
        Ok(Timed {
            row: self.row,
            last_row: self.last_row,
            period,
            window: limits.read(table, &self, period)?,
        })
    }
}

/// How sure it is that the table has the times of jobs; 0 if it has none.
pub fn likeness(table: &Table) -> i32 {
    choose::readings(table)
        .first()
        .map_or(0, |best| best.score.max(1))
}

/// Maps the fields that say when. A table that `is_own` has been written by Slotwise, and its other columns are notes.
pub fn map_columns(
    table: &mut Table,
    is_own: bool,
    offers: &mut Vec<Question>,
) -> Result<(), Refusal> {
    choose::split_asked(table);
    windows::map_columns(table);
    if is_own
        && let (Ok(start), Ok(end)) = (table.column_named(START), table.column_named(END))
        && !table.mapping.is_asked(DURATION)
    {
        table.mapping.guess(START, [start]);
        table.mapping.guess(END, [end]);
        windows::map_lengths(table);
        return Ok(());
    }
    let readings = windows::readings(table);
    several_rows::recognise(table, readings.first())?;
    if !table.mapping.has(LINK) {
        offers.extend(choose::take_best(table, &readings)?);
        if readings.is_empty() {
            let has_start = choose::candidates(table, START).iter().any(|start| {
                table.mapping.has(START)
                    || start.side.is_some_and(|side| side.opens)
                    || start.holds.is_timed()
            });
            return Err(if has_start {
                table.lacks(END, "the end or the duration")
            } else {
                table.lacks(START, "the start")
            }
            .into());
        }
    }
    table.need(START, "the start")?;
    windows::map_lengths(table);
    offers.extend(day_columns::attach(table)?);
    Ok(())
}

/// The jobs' times, and how they were read. A row that cannot be read is reported, and gives no job.
pub fn read(
    table: &mut Table,
    options: &ImportOptions,
    style: NumberStyle,
    import: &mut Import,
) -> Result<(Vec<Timed>, Reader), Refusal> {
    let bare = bare::meaning(table, options.times)?;
    note_bare(table, bare);
    let is_of_rows = table.mapping.has(LINK);
    let spelling = Spelling::of(table, bare, style);
    let mut times = cells::times(table, spelling, is_of_rows);
    let mended = half_days::mend(
        table,
        &mut times,
        options.is_twelve_hour.or(import.declared.is_twelve_hour),
    )?;
    let is_twelve_hour = mended.is_some();
    import.offers.extend(mended);
    cells::join_days(table, &mut times);
    let written = most_used_clock(&times);
    let order = date_order(table, &times, written, options.dates, &mut import.offers)?;
    let mut stretches = stretches(table, &times, written, order, &mut import.problems);
    drop(times);

    if is_of_rows {
        stretches = several_rows::join(table, stretches, &mut import.problems);
        table.note(format!(
            "the rows that share a \"{}\" were joined into jobs",
            table.heading_of(LINK)
        ));
    } else {
        import
            .offers
            .extend(direction::settle(table, written, &mut stretches)?);
    }
    run_overnight(table, &mut stretches, written);
    if table.mapping.has(DURATION) {
        let unit = if written == Clock::Numbers {
            None
        } else {
            lengths::unit(table, options, &mut import.offers)?
        };
        table
            .units
            .extend(unit.map(|unit| (DURATION, NumberUnit::Length(unit))));
        lengths::add(
            table,
            &mut stretches,
            style,
            written,
            unit.unwrap_or(Unit::Minutes),
            &mut import.problems,
        );
    } else {
        let lengths: Vec<_> = stretches
            .iter()
            .map(|stretch| (stretch.row, stretch.length()))
            .collect();
        if let Some(note) =
            lengths::contradiction(table, style, written, &lengths).filter(|_| !is_of_rows)
        {
            table.note(note);
        }
    }
    let repeats = table.mapping.has(WEEKDAYS) || table.mapping.has(LAST_DAY);
    if repeats {
        stretches = repeats::spread(table, stretches, order, &mut import.problems)?;
        table.note("each row gives a job for every day on which it runs");
    }
    let is_week = written == Clock::TimeOfDay && (repeats || import.declared.is_week);
    let zone = options
        .zone
        .as_deref()
        .map(Zone::named)
        .transpose()
        .map_err(|cause| table.problem(cause))?;
    if zone.is_some() && written != Clock::Dates {
        return Err(table
            .problem("a time zone needs times with dates")
            .advising("leave out --zone")
            .into());
    }
    let clock = if is_week { Clock::Week } else { written };
    let conversion = Conversion::of(
        clock,
        &stretches,
        zone.or(import.declared.zone),
        table.sheet.zone.or(import.declared.zone),
        &mut import.notes,
    );

    import.dates = order;
    let mut limits = windows::Reader {
        spelling,
        clock: written,
        order: order.or(options.dates),
        is_twelve_hour,
        conversion,
    };
    limits.prepare(table, &stretches);
    let mut timed = Vec::with_capacity(stretches.len());
    for stretch in stretches {
        match stretch.timed(table, &limits) {
            Ok(job) => timed.push(job),
            Err(problem) => import.problems.push(problem),
        }
    }
    if windows::has_no_starts(table) {
        table.mapping.remove(START);
        if table.mapping.of(EARLIEST).len() > 1 {
            table.mapping.remove(DAY);
        }
    }
    Ok((timed, limits))
}

/// Plain numbers are on no day.
fn note_bare(table: &mut Table, bare: Option<Bare>) {
    match bare {
        Some(Bare::As(BareTimes::Numbers)) => {
            if let Some(key) = [DAY, END_DAY, WEEKDAYS]
                .into_iter()
                .find(|key| table.mapping.has(key))
            {
                table.note(format!(
                    "the times are plain numbers, so \"{}\" is only a note",
                    table.heading_of(key)
                ));
            }
            for key in [DAY, END_DAY, WEEKDAYS, LAST_DAY] {
                table.mapping.remove(key);
            }
        }
        Some(Bare::As(meaning)) => table
            .units
            .extend([START, END].map(|key| (key, NumberUnit::Time(meaning)))),
        Some(Bare::Serial) => table
            .units
            .extend([START, END].map(|key| (key, NumberUnit::Serial))),
        None => {}
    }
}

fn stamps(times: &[RowTimes]) -> impl Iterator<Item = Stamp> {
    times.iter().flat_map(|row| &row.ends).flatten().copied()
}

fn most_used_clock(times: &[RowTimes]) -> Clock {
    let votes = |clock: &Clock| {
        stamps(times)
            .filter(|stamp| stamp.clock() == *clock)
            .count()
    };
    [Clock::Dates, Clock::Week, Clock::TimeOfDay, Clock::Numbers]
        .into_iter()
        .max_by_key(votes)
        .unwrap_or_default()
}

/// The order of day and month, where any date needs one.
fn date_order(
    table: &Table,
    times: &[RowTimes],
    clock: Clock,
    asked: Option<DateOrder>,
    offers: &mut Vec<Question>,
) -> Result<Option<DateOrder>, Question> {
    let last_days: Vec<Option<Stamp>> = table
        .mapping
        .first(LAST_DAY)
        .into_iter()
        .flat_map(|column| {
            table
                .rows
                .iter()
                .map(move |row| days::date(row.text(column)).ok())
        })
        .collect();
    let own = || stamps(times).chain(last_days.iter().flatten().copied());
    let Some(example) =
        own().find(|stamp| matches!(stamp, Stamp::Dated { day_first, month_first, .. } if day_first != month_first))
    else {
        return Ok(None);
    };
    if let Some(order) = asked.or_else(|| shown_order(own())) {
        return Ok(Some(order));
    }
    // The rest of the table may show it: other dates, the rows that were left out, or a column of weekdays.
    let holding = |wanted: fn(Holds) -> bool| {
        (0..table.columns.len()).filter(move |&column| wanted(table.holds(column)))
    };
    let dated: Vec<usize> =
        holding(|holds| matches!(holds, Holds::Dates | Holds::Moments)).collect();
    let others = table.rows.iter().chain(&table.set_aside).flat_map(|row| {
        dated
            .iter()
            .filter_map(|&column| Stamp::parse(row.text(column)).ok())
    });
    let weekdays =
        holding(|holds| holds == Holds::Weekdays).find(|&column| table.mapping.is_free(column));
    let by_weekday = weekdays.into_iter().flat_map(|column| {
        let day = table
            .mapping
            .first(DAY)
            .or(table.mapping.first(START))
            .unwrap_or(column);
        table.rows.iter().filter_map(move |row| {
            Stamp::parse(&format!("{} {}", row.text(column), row.text(day))).ok()
        })
    });
    if let Some(order) = shown_order(others).or_else(|| shown_order(by_weekday)) {
        return Ok(Some(order));
    }
    let periods = |order| {
        let time = |stamp: Option<Stamp>| stamp?.on(clock, Some(order)).ok();
        let period = |(at, row): (usize, &RowTimes)| {
            let start = time(row.ends[0].clone().ok())?;
            let end = match last_days.get(at) {
                Some(&last) => time(last)? + Span::DAY,
                None => time(row.ends[1].clone().ok())?,
            };
            Some(Period {
                start,
                end: if row.share_day && end < start && last_days.is_empty() {
                    end + Span::DAY
                } else {
                    end
                },
            })
        };
        times.iter().enumerate().filter_map(period).collect()
    };
    let length_in_days =
        table.mapping.has(DURATION) && table.holds_for(START) == Some(Holds::Dates);
    let (order, offer) = date_order::likeliest(
        example,
        periods,
        !last_days.is_empty() || length_in_days && times.len() > 1,
    )?;
    offers.push(offer);
    Ok(Some(order))
}

fn stretches(
    table: &Table,
    times: &[RowTimes],
    clock: Clock,
    order: Option<DateOrder>,
    problems: &mut Vec<Diagnostic>,
) -> Vec<Stretch> {
    let moment = |written: &Written, key: &'static str| {
        let stamp = written.clone()?;
        let wall = match stamp {
            Stamp::TimeOfDay(_) if clock == Clock::Week => {
                Err("it has no weekday, while other times have one".to_owned())
            }
            _ => stamp.on(clock, order).map_err(String::from),
        };
        Ok(Moment {
            wall: wall.map_err(|cause| (key, cause.into()))?,
            offset: stamp.offset(),
        })
    };
    let has_two = table.mapping.has(END) && table.mapping.of(END) != table.mapping.of(START);
    let mut stretches = Vec::with_capacity(times.len());
    for (at, (row, times)) in table.rows.iter().zip(times).enumerate() {
        match [moment(&times.ends[0], START), moment(&times.ends[1], END)] {
            [Ok(start), Ok(end)] => stretches.push(Stretch {
                row: at,
                last_row: at,
                start,
                end,
                lasting: Span::ZERO,
                shares_day: times.share_day,
            }),
            // A timetable may leave out the times at minor stops.
            _ if table.mapping.has(SEQUENCE)
                && [START, END]
                    .iter()
                    .all(|key| table.text(row, key).is_ok_and(|text| text.is_empty())) => {}
            ends => {
                let mut faults: Vec<(&str, CellError)> = ends
                    .into_iter()
                    .take(1 + usize::from(has_two))
                    .filter_map(Result::err)
                    .collect();
                faults.dedup();
                problems.extend(
                    faults
                        .into_iter()
                        .map(|(key, cause)| table.problem_in(row, key, cause)),
                );
            }
        }
    }
    stretches
}

fn run_overnight(table: &mut Table, stretches: &mut [Stretch], clock: Clock) {
    let has_only_end_day = table.mapping.has(END_DAY)
        && !table.mapping.has(DAY)
        && table
            .holds_for(START)
            .is_some_and(|holds| holds != Holds::Moments);
    let mut rows = Vec::new();
    for stretch in stretches
        .iter_mut()
        .filter(|stretch| stretch.length() < Span::ZERO)
    {
        match (stretch.shares_day, clock) {
            (true, _) if has_only_end_day => stretch.start.wall = stretch.start.wall - Span::DAY,
            (true, _) => stretch.end.wall = stretch.end.wall + Span::DAY,
            (false, Clock::Week) if stretch.length() < Span::DAY.times(-1) => {
                stretch.end.wall = stretch.end.wall + Span::DAY.times(7)
            }
            _ => continue,
        }
        rows.push(table.rows[stretch.row].number);
    }
    if let Some(first) = rows.first() {
        table.note(format!(
            "an end before its start was read as running overnight: {} in all, the first in row {first}",
            rows.len()
        ));
    }
}
