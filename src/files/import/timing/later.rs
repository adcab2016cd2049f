//! The starts and ends in a table that refers to jobs, read in the way in which the jobs' own were.

use rustc_hash::FxHashMap;

use super::windows::{OVERNIGHT, Reader};
use super::{Moment, half_days, shown_order};
use crate::import::mapping::{END, START};
use crate::import::numbers::CellError;
use crate::import::table::Table;
use crate::sheet::Row;
use model::{Clock, Span, Stamp, Time};

pub struct LaterTimes<'t> {
    table: &'t Table<'t>,
    reader: Reader,
    /// Whether the hours run past 24 where a time is on the next day.
    counts_past_midnight: bool,
    /// A long table has few different times.
    known: FxHashMap<&'t str, Reading>,
    /// The rows whose end was taken to be on the day after their start.
    overnight: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Reading {
    Moment(Time),
    TimeOfDay(Span),
}

impl<'t> LaterTimes<'t> {
    pub fn new(mut reader: Reader, table: &'t Table<'t>, counts_past_midnight: bool) -> Self {
        if reader.order.is_none() && reader.clock == Clock::Dates {
            let columns = [START, END]
                .into_iter()
                .filter_map(|key| table.mapping.first(key));
            let cells = columns.flat_map(|column| table.filled(column));
            reader.order = shown_order(cells.filter_map(|cell| Stamp::parse(cell.text).ok()));
        }
        Self {
            table,
            reader,
            counts_past_midnight,
            known: FxHashMap::default(),
            overnight: Vec::new(),
        }
    }

    /// A time of day is on the day that brings it nearest to the `usual` start.
    pub fn start(&mut self, row: &'t Row, usual: Time) -> Result<Option<Time>, CellError> {
        let time = match self.read(row, START)? {
            None => return Ok(None),
            Some(Reading::Moment(time)) => return Ok(Some(time)),
            Some(Reading::TimeOfDay(time)) => time,
        };
        if self.reader.clock == Clock::TimeOfDay {
            let next_day = Time(time.0) + Span::DAY;
            let is_next_day =
                !self.counts_past_midnight && (usual..=usual + OVERNIGHT).contains(&next_day);
            return Ok(Some(if is_next_day { next_day } else { Time(time.0) }));
        }
        let clock = self.reader.conversion.clock;
        let day = (clock.wall(usual) - time + Span::HOUR.times(12)).floor(Span::DAY);
        Ok(Some(clock.true_time(day + time)))
    }

    /// A time of day that would be before the `start` is on the next day.
    pub fn end(&mut self, row: &'t Row, start: Time) -> Result<Option<Time>, CellError> {
        let time = match self.read(row, END)? {
            None => return Ok(None),
            Some(Reading::Moment(time)) => return Ok(Some(time)),
            Some(Reading::TimeOfDay(time)) => time,
        };
        let clock = self.reader.conversion.clock;
        let mut wall = if self.reader.clock == Clock::TimeOfDay && time >= Span::DAY {
            Time(time.0)
        } else {
            clock.wall(start).floor(Span::DAY) + time
        };
        if wall < clock.wall(start) && time < Span::DAY {
            wall = wall + Span::DAY;
            self.overnight.push(row.number);
        }
        Ok(Some(clock.true_time(wall)))
    }

    pub fn overnight_note(&self) -> Option<String> {
        let (count, first) = (self.overnight.len(), self.overnight.first()?);
        Some(format!(
            "an end before its start was read as running overnight: {count} in all, the first in row {first}"
        ))
    }

    fn read(&mut self, row: &'t Row, key: &str) -> Result<Option<Reading>, CellError> {
        let Some(column) = self
            .table
            .mapping
            .first(key)
            .filter(|&column| !row.text(column).is_empty())
        else {
            return Ok(None);
        };
        let cell = row.cell(column);
        if let Some(&known) = self.known.get(cell.text) {
            return Ok(Some(known));
        }
        let Reader {
            spelling,
            clock,
            order,
            is_twelve_hour,
            conversion,
        } = self.reader;
        let reading = match spelling.stamp(cell, self.table.holds(column))? {
            Stamp::TimeOfDay(time) if clock != Clock::Numbers => {
                Reading::TimeOfDay(if is_twelve_hour {
                    half_days::by_day(time)
                } else {
                    time
                })
            }
            stamp => Reading::Moment(conversion.time(Moment {
                wall: stamp.on(clock, order)?,
                offset: stamp.offset(),
            })?),
        };
        self.known.insert(cell.text, reading);
        Ok(Some(reading))
    }
}
