//! Times and periods as they are typed into an open scenario, which supplies the day that they leave out.

use files::typed;
use model::{
    Clock, DateOrder, FixedScenario, Opening, Period, Span, Stamp, StampError, Time, join_list,
    split_typed_list,
};

/// How far outside the scenario a date may lie and still be taken for one of its own.
const NEAR: Span = Span::DAY.times(7);

pub struct TimeReader {
    clock: Clock,
    horizon: Option<Period>,
    /// A moment of the day on which every job starts, if there is such a day.
    only_day: Option<Time>,
    /// The order that the other dates of the same edit can only be read in.
    shown_order: Option<DateOrder>,
}

impl TimeReader {
    /// For `texts` that arrive together.
    pub fn new<'a>(scenario: &FixedScenario, texts: impl Iterator<Item = &'a str>) -> Self {
        let (clock, horizon) = (scenario.clock, scenario.horizon());
        let day = |time| clock.wall(time).floor(Span::DAY);
        let last_start = scenario.jobs.values().map(|job| job.start).max();
        let first_start = horizon.map(|horizon| horizon.start);
        Self {
            clock,
            horizon,
            only_day: first_start.filter(|_| first_start.map(day) == last_start.map(day)),
            shown_order: typed::shown_order(texts.filter_map(|text| typed::stamp(text).ok())),
        }
    }

    /// A time without a date is on the same day as `beside`.
    pub fn time(&self, text: &str, beside: Time) -> Result<Time, String> {
        if self.clock == Clock::Numbers {
            return self.clock.parse_time(text);
        }
        self.moment(typed::stamp(text)?, beside)
    }

    /// As on import, a date without a time includes its day, unless the job's `length` is whole days.
    pub fn latest(&self, text: &str, beside: Time, length: Span) -> Result<Time, String> {
        let time = self.time(text, beside)?;
        let is_whole_day = self.clock.has_dates() && typed::stamp(text)?.is_whole_day();
        Ok(if is_whole_day && length.0 % Span::DAY.0 != 0 {
            self.next_day(time) - Span::MINUTE
        } else {
            time
        })
    }

    fn next_day(&self, time: Time) -> Time {
        self.clock.true_time(self.clock.wall(time) + Span::DAY)
    }

    /// `None` if the text is not a range. An end of day before the start is on the next day.
    pub fn range(&self, text: &str, beside: Time) -> Option<Result<Period, String>> {
        if self.clock == Clock::Numbers {
            return text
                .contains("..")
                .then(|| Opening::parse_once(text, self.clock));
        }
        // `3/4` is more likely a date without its year than the hour from three to four.
        if self.is_one_time(text) || text.matches('/').count() == 1 && text.len() < 6 {
            return None;
        }
        let [from, to] = Stamp::parse_range(text)?;
        Some(self.moment(from, beside).and_then(|start| {
            let mut end = self.moment(to, start)?;
            if end < start && matches!(to, Stamp::TimeOfDay(_)) {
                end = self.next_day(end);
            }
            Ok(Period { start, end })
        }))
    }

    /// A list of openings or closures as the model reads it. Only openings `may_repeat` every day.
    pub fn periods_text(&self, text: &str, may_repeat: bool) -> Result<String, String> {
        // Whoever types a last date means that day too, and the cell then shows its end.
        let text = &match Opening::stops_before_last_day(text) {
            true => text.replace("..", "–"),
            false => text.to_owned(),
        };
        if may_repeat && Opening::parse_list(text, self.clock).is_ok() {
            return Ok(text.to_owned());
        }
        let read = |item: &str| self.period_text(item, may_repeat);
        let items = split_typed_list(text, |item| read(item).is_ok());
        let items: Result<Vec<_>, _> = items.iter().map(|item| read(item)).collect();
        Ok(join_list(items?.into_iter()))
    }

    fn period_text(&self, text: &str, may_repeat: bool) -> Result<String, String> {
        let read = match may_repeat {
            true => Opening::parse(text, self.clock).map(drop),
            false => Opening::parse_once(text, self.clock).map(drop),
        };
        let Err(cause) = read else {
            return Ok(text.to_owned());
        };
        let lacks_day = matches!(Stamp::parse_range(text), Some([Stamp::TimeOfDay(_), _]));
        if lacks_day && (may_repeat || self.only_day.is_none()) {
            return Err(cause);
        }
        let mut period = self
            .range(text, self.only_day.unwrap_or_default())
            .ok_or(cause)??;
        if Stamp::parse_range(text).is_some_and(|[_, last]| last.is_whole_day()) {
            period.end = self.next_day(period.end);
        }
        Ok(Opening::once(period).text(self.clock))
    }

    /// `2027-03-15 07:00-09:00` also reads as one time and its UTC offset. It is that only with a `T` for the space,
    /// or where the offset is the scenario's own.
    fn is_one_time(&self, text: &str) -> bool {
        let Ok(stamp) = typed::stamp(text) else {
            return false;
        };
        let Some(offset) = stamp.offset() else {
            return true;
        };
        let is_own = |time| self.clock.zone().is_some() && self.clock.wall(time) - time == offset;
        !text.contains(' ') || self.moment(stamp, Time(0)).is_ok_and(is_own)
    }

    fn moment(&self, stamp: Stamp, beside: Time) -> Result<Time, String> {
        let clock = self.clock;
        match stamp {
            Stamp::TimeOfDay(time) if clock.has_days() => {
                Ok(clock.true_time(clock.wall(beside).floor(Span::DAY) + time))
            }
            _ => Ok(match stamp.on(clock, None) {
                Err(StampError::Ambiguous(..)) => stamp.on(clock, self.near_order(stamp))?,
                time => time?,
            }),
        }
    }

    /// The order under which a date lies near the scenario, if only one does and no other date speaks against it.
    fn near_order(&self, stamp: Stamp) -> Option<DateOrder> {
        let horizon = self.horizon?;
        let near = horizon.start - NEAR..=horizon.end + NEAR;
        let is_near = |order| {
            stamp
                .on(self.clock, Some(order))
                .is_ok_and(|time| near.contains(&time))
        };
        let order = match [DateOrder::DayFirst, DateOrder::MonthFirst].map(is_near) {
            [true, false] => DateOrder::DayFirst,
            [false, true] => DateOrder::MonthFirst,
            _ => return None,
        };
        self.shown_order
            .is_none_or(|shown| shown == order)
            .then_some(order)
    }
}
