//! The times at which an event repeats under a rule of RFC 5545, section 3.3.10, on a wall clock.
//!
//! `FREQ` and `INTERVAL` give a series of periods. Each day of a period is tested against the rule, so a part that the
//! RFC has expand the set and one that it has limit the set are the same filter. The times of day that are finer than
//! the period are added to each day that passes, and `BYSETPOS` picks among the results.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use jiff::civil::Date;

use model::spelling::weekday_of;
use model::{Clock, Period, Span, Stamp, Time};

const MOST_STARTS: usize = 65_535;
/// The most days, or shorter periods, to test. It is enough for every day up to the year 9999.
const MOST_TESTS: usize = 5_000_000;

const WEEK: Span = Span::DAY.times(7);
/// These two are the longest of their kind.
const MONTH: Span = Span::DAY.times(31);
const YEAR: Span = Span::DAY.times(366);
const WEEKDAYS: [&str; 7] = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"];

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum RecurrenceError {
    #[error("its rule for repeating cannot be read ({0})")]
    Unreadable(String),
    #[error("it repeats more than {MOST_STARTS} times")]
    TooOften,
    #[error("its rule for repeating fits too seldom to be followed to its end")]
    TooSeldom,
}
use RecurrenceError::Unreadable;

/// Those below zero count from the end. An empty set allows any.
type Numbers = BTreeSet<i64>;

pub struct Recurrence {
    first: Time,
    frequency: Span,
    interval: i64,
    pub count: Option<usize>,
    /// The latest start.
    pub until: Option<Time>,
    /// From 0 for Monday, like the `weekdays`.
    week_start: usize,
    /// Each with its ordinal in the month or the year, or with 0 for every one.
    weekdays: BTreeSet<(usize, i64)>,
    months: Numbers,
    weeks: Numbers,
    year_days: Numbers,
    month_days: Numbers,
    /// The hours, the minutes and the seconds, each with their unit.
    times: [(Span, Numbers); 3],
    positions: Numbers,
}

/// The parts of a rule that are still to be read, by name.
struct Parts<'a>(BTreeMap<&'a str, &'a str>);

impl Parts<'_> {
    fn one<T>(
        &mut self,
        name: &str,
        read: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, RecurrenceError> {
        let text = self.0.remove(name).filter(|text| !text.is_empty());
        let refusal = |text| Unreadable(format!("{name} cannot be {text}"));
        text.map(|text| read(text).ok_or_else(|| refusal(text)))
            .transpose()
    }

    fn numbers(
        &mut self,
        name: &str,
        range: RangeInclusive<i64>,
    ) -> Result<Numbers, RecurrenceError> {
        let is_valid =
            |number: &i64| range.contains(number) && (*number != 0 || *range.start() == 0);
        let number = |text: &str| text.parse().ok().filter(is_valid);
        Ok(self
            .one(name, |list| list.split(',').map(number).collect())?
            .unwrap_or_default())
    }
}

impl Recurrence {
    /// `first` is on the wall of `clock`, as are all the times that follow from it.
    pub fn parse(text: &str, first: Time, clock: Clock) -> Result<Self, RecurrenceError> {
        let text = text.trim().to_uppercase().replace("BYWEEKDAY", "BYDAY");
        let mut parts = Parts(BTreeMap::new());
        for part in text.split(';').filter(|part| !part.is_empty()) {
            match part.split_once('=') {
                Some((name, value)) if parts.0.insert(name, value).is_none() => {}
                Some((name, _)) => return Err(Unreadable(format!("{name} is given twice"))),
                None => return Err(Unreadable(format!("{part} has no value"))),
            }
        }
        let frequency = parts.one("FREQ", frequency)?;
        let weekdays = parts.one("BYDAY", |list| list.split(',').map(nth_weekday).collect())?;
        let interval = parts.one("INTERVAL", |text| {
            text.parse().ok().filter(|&n: &u16| n > 0)
        })?;
        let mut rule = Self {
            first,
            frequency: frequency.ok_or_else(|| Unreadable("it has no FREQ".to_owned()))?,
            interval: interval.map_or(1, i64::from),
            count: parts.one("COUNT", |text| text.parse().ok())?,
            until: parts.one("UNTIL", |text| last_moment(text, clock))?,
            week_start: parts.one("WKST", weekday)?.unwrap_or(0),
            weekdays: weekdays.unwrap_or_default(),
            months: parts.numbers("BYMONTH", 1..=12)?,
            weeks: parts.numbers("BYWEEKNO", -53..=53)?,
            year_days: parts.numbers("BYYEARDAY", -366..=366)?,
            month_days: parts.numbers("BYMONTHDAY", -31..=31)?,
            times: [
                (Span::HOUR, parts.numbers("BYHOUR", 0..=23)?),
                (Span::MINUTE, parts.numbers("BYMINUTE", 0..=59)?),
                (Span::UNIT, parts.numbers("BYSECOND", 0..=59)?),
            ],
            positions: parts.numbers("BYSETPOS", -366..=366)?,
        };
        let cause = if let Some(name) = parts.0.keys().next() {
            &format!("there is no part {name}")
        } else if rule.until.is_some_and(|until| until < first) {
            "UNTIL is before the start"
        } else if !rule.weeks.is_empty() && rule.frequency != YEAR {
            "BYWEEKNO needs FREQ=YEARLY"
        } else if !rule.year_days.is_empty() && (Span::DAY..YEAR).contains(&rule.frequency) {
            "BYYEARDAY does not go with this FREQ"
        } else {
            rule.fill_from_first();
            return Ok(rule);
        };
        Err(Unreadable(cause.to_owned()))
    }

    /// What the rule leaves open within its period is as at the first time.
    fn fill_from_first(&mut self) {
        let date = self.first.civil().date();
        let days = [&self.weeks, &self.year_days, &self.month_days];
        if self.weekdays.is_empty() && days.iter().all(|days| days.is_empty()) {
            let is_of_year = self.frequency == YEAR && self.months.is_empty();
            self.months
                .extend(is_of_year.then_some(i64::from(date.month())));
            self.month_days
                .extend((self.frequency >= MONTH).then_some(i64::from(date.day())));
            self.weekdays
                .extend((self.frequency == WEEK).then_some((weekday_of(date), 0)));
        }
        for (unit, numbers) in &mut self.times {
            if *unit < self.frequency && numbers.is_empty() {
                numbers.insert(reading(self.first, *unit));
            }
        }
    }

    /// In order. The first time is among them only if it fits the rule.
    pub fn starts(&self) -> Result<Vec<Time>, RecurrenceError> {
        let mut offsets = vec![Span::ZERO];
        for (unit, numbers) in self.times.iter().filter(|(unit, _)| *unit < self.frequency) {
            let finer = |offset| {
                numbers
                    .iter()
                    .map(move |&number| offset + unit.times(number))
            };
            offsets = offsets.into_iter().flat_map(finer).collect();
        }
        let (until, count) = (
            self.until.unwrap_or(Time(i64::MAX)),
            self.count.unwrap_or(usize::MAX),
        );
        let (mut starts, mut number, mut tests) = (Vec::new(), 0, 0);
        while let Some(period) = self.period(number).filter(|period| period.start <= until) {
            let mut days = Vec::from_iter(
                (period.start.0..period.end.0)
                    .step_by(Span::DAY.0 as usize)
                    .map(Time),
            );
            tests += days.len();
            days.retain(|&day| self.misfit(day).is_none());
            let total = days.len() * offsets.len();
            let own = self
                .picks(total)
                .map(|at| days[at / offsets.len()] + offsets[at % offsets.len()]);
            let room = count.min(MOST_STARTS + 1) - starts.len();
            starts.extend(
                own.filter(|start| (self.first..=until).contains(start))
                    .take(room),
            );
            if starts.len() > MOST_STARTS {
                return Err(RecurrenceError::TooOften);
            } else if starts.len() == count {
                break;
            } else if tests > MOST_TESTS {
                return Err(RecurrenceError::TooSeldom);
            }
            // No other period of a day, an hour or a minute that does not fit needs a test.
            let misfit = self
                .misfit(period.start)
                .filter(|&unit| unit > self.frequency);
            let skipped = misfit.map_or(Span(1), |unit| {
                period.start.floor(unit) + unit - period.start
            });
            number += ((skipped.0 - 1) / self.frequency.times(self.interval).0 + 1) * self.interval;
        }
        Ok(starts)
    }

    /// Counted from 0 for that of the first time. `None` where the calendar ends.
    fn period(&self, number: i64) -> Option<Period> {
        let date = self.first.civil().date();
        let start = |number: i64| {
            let later = |origin: Date, months: i64| {
                let months = jiff::Span::new().try_months(months * number).ok()?;
                Some(Time::from_civil(origin.checked_add(months).ok()?.into()))
            };
            match self.frequency {
                YEAR => later(date.first_of_year(), 12),
                MONTH => later(date.first_of_month(), 1),
                WEEK => Some(self.week_of(self.first) + WEEK.times(number)),
                unit => Some(self.first.floor(unit) + unit.times(number)),
            }
        };
        let (start, end) = (start(number)?, start(number + 1)?);
        (end.civil().date() < Date::MAX).then_some(Period { start, end })
    }

    /// When the week of `time` begins.
    fn week_of(&self, time: Time) -> Time {
        let days = (weekday_of(time.civil().date()) + 7 - self.week_start) % 7;
        time.floor(Span::DAY) - Span::DAY.times(days as i64)
    }

    /// The longest unit around `time` that the rule leaves out, down to its own period.
    fn misfit(&self, time: Time) -> Option<Span> {
        let mut limits = self
            .times
            .iter()
            .filter(|(unit, _)| *unit >= self.frequency);
        let misfit = limits.find(|(unit, numbers)| !allows(numbers, &[reading(time, *unit)]));
        match self.has_day_of(time) {
            true => misfit.map(|(unit, _)| *unit),
            false => Some(Span::DAY),
        }
    }

    fn has_day_of(&self, time: Time) -> bool {
        let date = time.civil().date();
        let in_month = |days| places(date.day().into(), date.days_in_month().into(), days);
        let in_year = |date: Date, days| places(date.day_of_year(), date.days_in_year(), days);
        let is_nth = |nth| match self.frequency {
            YEAR if self.months.is_empty() => in_year(date, 7).contains(&nth),
            YEAR | MONTH => in_month(7).contains(&nth),
            _ => true,
        };
        let is_weekday =
            |&(day, nth): &(usize, i64)| day == weekday_of(date) && (nth == 0 || is_nth(nth));
        // A week belongs to the year that has its fourth day.
        let week = || in_year((self.week_of(time) + Span::DAY.times(3)).civil().date(), 7);
        allows(&self.months, &[date.month().into()])
            && allows(&self.month_days, &in_month(1))
            && allows(&self.year_days, &in_year(date, 1))
            && (self.weekdays.is_empty() || self.weekdays.iter().any(is_weekday))
            && (self.weeks.is_empty() || allows(&self.weeks, &week()))
    }

    /// Which of the `total` times of one period are taken, from 0 and in order.
    fn picks(&self, total: usize) -> impl Iterator<Item = usize> {
        let near = total as i64;
        let ahead = self.positions.range(1..near + 1).map(|at| at - 1);
        let behind = self.positions.range(-near..0).map(|at| at + near);
        let all = 0..if self.positions.is_empty() { total } else { 0 };
        all.chain(BTreeSet::from_iter(
            ahead.chain(behind).map(|at| at as usize),
        ))
    }
}

fn allows(numbers: &Numbers, names: &[i64]) -> bool {
    numbers.is_empty() || names.iter().any(|name| numbers.contains(name))
}

/// The place of a `day` among `all`, in runs of so many `days`: from 1 at the start, and from -1 at the end.
fn places(day: i16, all: i16, days: i16) -> [i64; 2] {
    [(day - 1) / days + 1, -((all - day) / days + 1)].map(i64::from)
}

/// The hour, the minute or the second of `time`.
fn reading(time: Time, unit: Span) -> i64 {
    time.since_midnight().0 / unit.0 % 60
}

fn frequency(name: &str) -> Option<Span> {
    Some(match name {
        "SECONDLY" => Span::UNIT,
        "MINUTELY" => Span::MINUTE,
        "HOURLY" => Span::HOUR,
        "DAILY" => Span::DAY,
        "WEEKLY" => WEEK,
        "MONTHLY" => MONTH,
        "YEARLY" => YEAR,
        _ => return None,
    })
}

fn weekday(name: &str) -> Option<usize> {
    WEEKDAYS.iter().position(|&own| own == name)
}

/// `MO`, `2TU` or `-1FR`.
fn nth_weekday(text: &str) -> Option<(usize, i64)> {
    let (nth, name) = text
        .trim()
        .split_at_checked(text.trim().len().checked_sub(2)?)?;
    let nth = if nth.is_empty() { 0 } else { nth.parse().ok()? };
    weekday(name).zip((-53..=53).contains(&nth).then_some(nth))
}

/// An `UNTIL` on the wall of `clock`. A date includes its day.
fn last_moment(text: &str, clock: Clock) -> Option<Time> {
    let time = Stamp::parse_date(text).ok()?.on(Clock::Dates, None).ok()?;
    Some(match () {
        () if text.ends_with('Z') => clock.wall(time),
        () if text.contains('T') => time,
        () => time + Span::DAY - Span::UNIT,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From Monday 15 March 2027 at nine, without the year and the time where they are the same.
    fn starts(rule: &str) -> String {
        let first = Clock::Dates.parse_time("2027-03-15 09:00").unwrap();
        let text = |time| {
            Clock::Dates
                .time(time)
                .replace("2027-", "")
                .replace(" 09:00", "")
        };
        match Recurrence::parse(rule, first, Clock::Dates).and_then(|rule| rule.starts()) {
            Ok(starts) => Vec::from_iter(starts.into_iter().map(text)).join(", "),
            Err(error) => error.to_string(),
        }
    }

    #[test]
    fn a_rule_gives_its_first_three_times() {
        for case in [
            "DAILY;INTERVAL=10;UNTIL=20270325 => 03-15, 03-25",
            "weekly;interval=2;byday=mo,su => 03-15, 03-21, 03-29",
            "WEEKLY;INTERVAL=2;BYDAY=MO,SU;WKST=SU => 03-15, 03-28, 03-29",
            "MONTHLY;BYMONTHDAY=31 => 03-31, 05-31, 07-31",
            "MONTHLY;BYDAY=1TU,-1FR => 03-26, 04-06, 04-30",
            "MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=1,-1 => 03-31, 04-01, 04-30",
            "YEARLY;BYMONTH=2;BYMONTHDAY=-1 => 2028-02-29, 2029-02-28, 2030-02-28",
            "YEARLY;BYMONTH=2;BYMONTHDAY=30 => ",
            "YEARLY;BYDAY=20MO => 05-17, 2028-05-15, 2029-05-14",
            "YEARLY;BYWEEKNO=1;BYDAY=MO => 2028-01-03, 2029-01-01, 2029-12-31",
            "YEARLY;BYYEARDAY=100,-1 => 04-10, 12-31, 2028-04-09",
            "HOURLY;INTERVAL=7;BYDAY=TU => 03-16 06:00, 03-16 13:00, 03-16 20:00",
            "MINUTELY;INTERVAL=30;BYHOUR=9 => 03-15, 03-15 09:30, 03-16",
            "SECONDLY;BYHOUR=9;BYMINUTE=0;BYSECOND=0 => 03-15, 03-16, 03-17",
        ] {
            let (rule, expected) = case.split_once(" => ").unwrap();
            assert_eq!(starts(&format!("COUNT=3;FREQ={rule}")), expected, "{rule}");
        }
    }

    #[test]
    fn a_bad_rule_is_refused_with_its_cause() {
        for (rule, cause) in [
            ("COUNT=2", "it has no FREQ"),
            ("FREQ=DAILY;INTERVAL=0", "INTERVAL cannot be 0"),
            ("FREQ=DAILY;BYDAY=MO,東", "BYDAY cannot be MO,東"),
            ("FREQ=DAILY;BYMONTHDAY=0", "BYMONTHDAY cannot be 0"),
            ("FREQ=DAILY;COUNT=1;COUNT=2", "COUNT is given twice"),
            ("FREQ=DAILY;BYMOON=1", "there is no part BYMOON"),
            ("FREQ=DAILY;UNTIL=20270314", "before the start"),
            ("FREQ=DAILY;BYWEEKNO=1", "needs FREQ=YEARLY"),
            ("FREQ=SECONDLY", "more than 65535 times"),
            ("FREQ=SECONDLY;INTERVAL=2;BYSECOND=1", "too seldom"),
        ] {
            assert!(starts(rule).contains(cause), "{rule}");
        }
    }
}
