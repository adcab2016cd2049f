//! When the jobs are. Inference tries its candidates on the same steps.

pub mod cells;
mod later;
mod repeats;
pub mod several_rows;
pub mod window;

pub use later::LaterTimes;

use self::cells::{RowTimes, Written};
use crate::Diagnostic;
use crate::outcome::Import;
use crate::sheet::Cell;
use crate::table::{CellError, Conversion, Holds, Key, Table, TimeFormat};
use model::{Clock, Period, Span, Stamp, Time, Unit};

/// A job's place in the table's rows, and its times.
pub struct Timed {
    pub row: usize,
    /// Another, for a job of several rows.
    pub last_row: usize,
    pub period: Period,
    pub window: window::Window,
}

/// A time on the wall clock, with its UTC offset if that is written.
#[derive(Clone, Copy)]
pub struct Moment {
    pub wall: Time,
    pub offset: Option<Span>,
}

/// A job's times on their way to a [`Timed`].
#[derive(Clone, Copy)]
pub struct Stretch {
    pub row: usize,
    pub last_row: usize,
    pub start: Moment,
    pub end: Moment,
    /// True lengths to put before the start and after the end, whatever the clocks do meanwhile.
    pub leading: Span,
    pub lasting: Span,
    /// Whether an end before the start is on the next day.
    pub shares_day: bool,
}

impl Stretch {
    /// From the start to the end as they are written.
    pub fn length(&self) -> Span {
        let instant = |moment: Moment| moment.wall - moment.offset.unwrap_or_default();
        instant(self.end) - instant(self.start)
    }

    pub fn whole_length(&self) -> Span {
        self.leading + self.length() + self.lasting
    }

    fn timed(self, table: &Table) -> Result<Timed, Diagnostic> {
        let time = |moment: Moment, key, row: usize| {
            let time = moment.on(table.mapping.times.conversion);
            time.map_err(|cause| table.problem_in(&table.rows[row], key, cause))
        };
        let period = Period {
            start: time(self.start, Key::Start, self.row)? - self.leading,
            end: time(self.end, Key::End, self.last_row)? + self.lasting,
        };
        Ok(Timed {
            row: self.row,
            last_row: self.last_row,
            period,
            window: window::read(table, &self, period)?,
        })
    }
}

impl Moment {
    fn on(self, conversion: Conversion) -> Result<Time, String> {
        match (conversion.clock.zone(), self.offset, conversion.offset) {
            (Some(_), Some(own), _) => Ok(self.wall - own),
            (Some(_), None, _) if let Some(zone) = conversion.written_in => {
                Ok(zone.first_showing(self.wall)?)
            }
            (_, Some(own), Some(displayed)) => Ok(self.wall - own + displayed),
            (_, None, Some(_)) => {
                Err("it has no UTC offset, while other times have one".to_owned())
            }
            _ => Ok(self.wall),
        }
    }
}

/// A row that cannot be read is reported, and gives no job.
pub fn read(table: &Table, import: &mut Import) -> Result<Vec<Timed>, Diagnostic> {
    let mut times = cells::times(table);
    cells::complete(table, &mut times, false);
    let stretches = of_rows(table, &times, &mut import.problems);
    drop(times);
    let mut timed = Vec::with_capacity(stretches.len());
    for stretch in of_jobs(table, stretches, import)? {
        match stretch.timed(table) {
            Ok(job) => timed.push(job),
            Err(problem) => import.problems.push(problem),
        }
    }
    Ok(timed)
}

/// The times of each row that has any that can be read.
pub fn of_rows(table: &Table, times: &[RowTimes], problems: &mut Vec<Diagnostic>) -> Vec<Stretch> {
    let TimeFormat {
        written: clock,
        order,
        ..
    } = table.mapping.times;
    let moment = |written: &Written, key: Key| {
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
    let has_two =
        table.mapping.has(Key::End) && table.mapping.of(Key::End) != table.mapping.of(Key::Start);
    let mut stretches = Vec::with_capacity(times.len());
    for (at, (row, times)) in table.rows.iter().zip(times).enumerate() {
        match [
            moment(&times.ends[0], Key::Start),
            moment(&times.ends[1], Key::End),
        ] {
            [Ok(start), Ok(end)] => stretches.push(Stretch {
                row: at,
                last_row: at,
                start,
                end,
                leading: Span::ZERO,
                lasting: Span::ZERO,
                shares_day: times.share_day,
            }),
            // A timetable may leave out the times at minor stops.
            _ if table.mapping.has(Key::Sequence)
                && [Key::Start, Key::End]
                    .iter()
                    .all(|&key| table.text(row, key).is_ok_and(|text| text.is_empty())) => {}
            ends => {
                let mut faults: Vec<(Key, CellError)> = ends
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

/// Makes jobs of the `stretches` of rows: of several one, or of one several.
pub fn of_jobs(
    table: &Table,
    mut stretches: Vec<Stretch>,
    import: &mut Import,
) -> Result<Vec<Stretch>, Diagnostic> {
    if table.mapping.has(Key::Link) {
        stretches = several_rows::join(table, stretches, &mut import.problems);
        import.notes.push(table.problem(format!(
            "the rows that share a \"{}\" were joined into jobs",
            table.heading_of(Key::Link)
        )));
    } else if table.mapping.times.are_turns {
        stretches = several_rows::each_alone(table, stretches, &mut import.problems);
    }
    run_overnight(table, &mut stretches, &mut import.notes);
    add_lengths(table, &mut stretches, &mut import.problems);
    if table.mapping.repeats() {
        stretches = repeats::spread(
            table,
            stretches,
            table.mapping.times.order,
            &mut import.problems,
        )?;
        import
            .notes
            .push(table.problem("each row gives a job for every day on which it runs"));
    }
    Ok(stretches)
}

fn run_overnight(table: &Table, stretches: &mut [Stretch], notes: &mut Vec<Diagnostic>) {
    let has_only_end_day = table.mapping.has(Key::EndDay)
        && !table.mapping.has(Key::Day)
        && table
            .holds_for(Key::Start)
            .is_some_and(|holds| holds != Holds::Moments);
    let mut rows = Vec::new();
    for stretch in stretches
        .iter_mut()
        .filter(|stretch| stretch.length() < Span::ZERO)
    {
        match (stretch.shares_day, table.mapping.times.written) {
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
        notes.push(table.problem(format!(
            "an end before its start was read as running overnight: {} in all, the first in row {first}",
            rows.len()
        )));
    }
}

pub fn length_in(table: &Table, cell: Cell, unit: Unit) -> Result<Span, CellError> {
    match cell.text {
        "" => Err("the cell is empty".to_owned().into()),
        _ => table
            .mapping
            .numbers
            .span(cell, table.mapping.times.written, unit),
    }
}

/// Gives its length to each stretch that has only one end of its own.
fn add_lengths(table: &Table, stretches: &mut Vec<Stretch>, problems: &mut Vec<Diagnostic>) {
    let Some(column) = table.mapping.first(Key::Duration) else {
        return;
    };
    let unit = table.mapping.length_unit(Key::Duration);
    stretches.retain_mut(|stretch| {
        let row = &table.rows[stretch.row];
        if !cells::goes_by_length(table, row) {
            return true;
        }
        let length = length_in(table, row.cell(column), unit);
        match length {
            Ok(length) if !table.mapping.has(Key::Start) && table.mapping.has(Key::End) => {
                stretch.leading = length
            }
            // Three nights end at the same hour, even if the clocks change.
            Ok(length)
                if unit == Unit::Days
                    && length.0 % Span::DAY.0 == 0
                    && stretch.end.offset.is_none() =>
            {
                stretch.end.wall = stretch.end.wall + length
            }
            Ok(length) => stretch.lasting = length,
            Err(ref cause) => problems.push(table.problem_in(row, Key::Duration, cause.clone())),
        }
        length.is_ok()
    });
}
