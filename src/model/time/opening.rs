//! One period of opening hours, as it is written and as it repeats.

use crate::{Clock, Day, Period, Span, Stamp, Time, Weekdays, split_list, split_typed_list};

/// A period that happens once, or one on the first day that comes back on some `days` of every week.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Opening {
    pub period: Period,
    /// Those on which it begins; none if it does not repeat.
    pub days: Weekdays,
}

impl Opening {
    pub fn once(period: Period) -> Self {
        Self {
            period,
            days: Weekdays::NONE,
        }
    }

    pub fn repeats(self) -> bool {
        self.days != Weekdays::NONE
    }

    /// Reads `FROM..TO`, a range as people write it, or one date. Bare clock times repeat daily, or on the weekdays before
    /// them, and `22:00..06:00` runs overnight. A last date without a time includes that day, except after `..`.
    pub fn parse(text: &str, clock: Clock) -> Result<Self, String> {
        Self::parse_ends(text, clock).or_else(|cause| {
            let (days, times) = split_weekdays(text).ok_or(&*cause)?;
            if times.is_empty() {
                return Err(format!(
                    "\"{text}\" needs its times, as in {days} 08:00..18:00"
                ));
            }
            let is_of_times = matches!(Stamp::parse_range(times), Some([Stamp::TimeOfDay(_), _]));
            let times = Self::parse_ends(times, Clock::TimeOfDay)
                .map_err(|own| if is_of_times { own } else { cause })?;
            if days != Weekdays::ALL && !clock.has_days() {
                return Err(format!(
                    "\"{text}\" names weekdays, and the other times have no days"
                ));
            }
            Ok(times.on(days, clock))
        })
    }

    /// Reads several. In `Mon-Fri 08:00..12:00, 13:00..17:00`, the weekdays are for both, and so is a date.
    pub fn parse_list(text: &str, clock: Clock) -> Result<Vec<Self>, String> {
        let mut openings: Vec<Self> = Vec::new();
        if text.trim() == "24/7" {
            return Ok(openings);
        }
        for group in split_list(text) {
            let mut before = None;
            for item in split_typed_list(&group, |item| Self::parse(item, clock).is_ok()) {
                let mut opening = Self::parse(&item, clock)?;
                let is_bare = opening.repeats() && split_weekdays(&item).is_none();
                match before.filter(|_| is_bare) {
                    Some(before) => opening = opening.on_days_of(before, clock)?,
                    None => before = Some(opening),
                }
                openings.push(opening);
            }
        }
        Ok(openings)
    }

    /// Reads a period that does not repeat. In a dated scenario it needs its dates.
    pub fn parse_once(text: &str, clock: Clock) -> Result<Period, String> {
        match Self::parse(text, clock)? {
            opening if opening.repeats() && clock.has_days() => Err(format!(
                "the period {text} needs its day, as in {}",
                example_with_day(clock)
            )),
            opening => Ok(opening.period),
        }
    }

    /// Whether a period in the list `text` has `..` and then a date without a time, and so ends as that day begins.
    pub fn stops_before_last_day(text: &str) -> bool {
        let is_day = |text: &str| Stamp::parse_date(text).is_ok_and(|day| day.is_whole_day());
        let is_stamp = |text: &str| Stamp::parse_date(text).is_ok();
        let mut rests = text.split("..").skip(1);
        rests.any(|rest| {
            let items = split_typed_list(rest, is_stamp);
            items.first().is_some_and(|last| is_day(last))
        })
    }

    fn parse_ends(text: &str, clock: Clock) -> Result<Self, String> {
        let [from, to] = ends(text, clock)?;
        let is_daily = clock != Clock::Numbers && matches!(from, Stamp::TimeOfDay(_));
        let clock = if is_daily { Clock::TimeOfDay } else { clock };
        // Some zones skip a midnight.
        let moment = |stamp: Stamp| match stamp.is_whole_day() && clock.has_dates() {
            true => Ok(clock.true_time(stamp.on(Clock::Dates, None)?)),
            false => stamp.on(clock, None),
        };
        let start = moment(from)?;
        let mut end = match to {
            Stamp::TimeOfDay(time) if clock.has_days() => {
                clock.true_time(clock.wall(start).floor(Span::DAY) + time)
            }
            to => moment(to)?,
        };
        if is_daily && may_lack_pm(text, start, end) {
            let [night, day] = [end, end + Span::HOUR.times(12)].map(|end| clock.time(end));
            return Err(format!(
                "\"{text}\" may end at {day} or at {night}; write it so"
            ));
        } else if is_daily && end < start {
            end = end + Span::DAY;
        } else if to.is_whole_day() && !text.contains("..") {
            end = clock.true_time(clock.wall(end).floor(Span::DAY) + Span::DAY);
        }
        if end <= start {
            return Err(format!("the period {text} must end after it starts"));
        }
        Ok(Self {
            period: Period { start, end },
            days: if is_daily {
                Weekdays::ALL
            } else {
                Weekdays::NONE
            },
        })
    }

    /// These times of day on some `days`. A week without dates has each day only once.
    fn on(self, days: Weekdays, clock: Clock) -> Self {
        match Vec::from_iter(days.days())[..] {
            [day] if clock == Clock::Week => {
                Self::once(self.period.map(|time| time + Span::DAY.times(day as i64)))
            }
            _ => Self { days, ..self },
        }
    }

    /// These times of day on the weekdays of `other`, or on its one day.
    fn on_days_of(self, other: Self, clock: Clock) -> Result<Self, String> {
        if other.repeats() {
            return Ok(self.on(other.days, clock));
        } else if other.period.length() >= Span::HOUR.times(23) {
            let [own, other] = [self, other].map(|opening| opening.text(clock));
            return Err(format!("{own} needs its day, after {other}"));
        }
        let midnight = clock.wall(other.period.start).floor(Span::DAY);
        let on_that_day = |time: Time| clock.true_time(midnight + Span(time.0));
        Ok(Self::once(self.period.map(on_that_day)))
    }

    pub fn text(self, clock: Clock) -> String {
        let Period { start, mut end } = self.period;
        if !self.repeats() {
            return format!("{}..{}", clock.time(start), clock.time(end));
        } else if end > Time(Span::DAY.0) && end - Span::DAY < start {
            end = end - Span::DAY;
        }
        let [start, end] = [start, end].map(|time| Clock::TimeOfDay.time(time));
        if self.skips_days(clock) {
            format!("{} {start}..{end}", self.days)
        } else {
            format!("{start}..{end}")
        }
    }

    pub(super) fn skips_days(self, clock: Clock) -> bool {
        self.repeats() && self.days != Weekdays::ALL && clock.has_days()
    }

    /// The last repeat that starts at or before `moment`; the period itself if it does not repeat.
    pub(crate) fn around(self, moment: Time, clock: Clock) -> Period {
        if !self.repeats() {
            return self.period;
        }
        let mut day = (clock.wall(moment) - self.period.start)
            .0
            .div_euclid(Span::DAY.0);
        let weekday = |day| clock.weekday_of(Day::default().plus(day)) as usize;
        while self.skips_days(clock) && !self.days.has(weekday(day)) {
            day -= 1;
        }
        self.period
            .map(|time| clock.true_time(time + Span::DAY.times(day)))
    }
}

fn ends(text: &str, clock: Clock) -> Result<[Stamp; 2], String> {
    let no_period = || format!("\"{text}\" is not a period such as {}", examples(clock));
    let parted = text.split_once("..").or_else(|| text.split_once('–'));
    if clock == Clock::Numbers {
        let (from, to) = parted.ok_or_else(no_period)?;
        return Ok([Stamp::parse(from)?, Stamp::parse(to)?]);
    }
    let ends = match (Stamp::parse_range(text), parted) {
        // Such as `24/7` or `3/4`.
        (Some(_), None) if text.len() < 6 && text.contains('/') => return Err(no_period()),
        (Some(ends), _) => ends,
        (None, Some((from, to))) => [Stamp::parse_on_clock(from)?, Stamp::parse_on_clock(to)?],
        (None, None) => {
            // `March 15-19` reads as a day of 2019.
            let mut numbers = text.split(|mark: char| !mark.is_ascii_digit());
            let has_year = numbers.any(|number| number.len() >= 4);
            let day = Stamp::parse(text).ok().filter(Stamp::is_whole_day);
            [day.filter(|_| has_year).ok_or_else(no_period)?; 2]
        }
    };
    // Days and then hours, whose end reads as a UTC offset.
    if ends[0].is_whole_day() && ends[1].offset().is_some_and(|offset| offset < Span::ZERO) {
        return Err(no_period());
    }
    Ok(ends)
}

/// Whether `text` is like `9-5`, which is more likely a working day than twenty hours.
fn may_lack_pm(text: &str, start: Time, end: Time) -> bool {
    let hour = |count| Time(0) + Span::HOUR.times(count);
    let mut numbers = text.rsplit(|mark: char| !mark.is_ascii_digit() && !":.".contains(mark));
    let last = numbers.find(|number| !number.is_empty()).unwrap_or(text);
    let is_plain = text.contains("..") || text.contains(['m', 'M']) || last.starts_with('0');
    !is_plain && hour(1) <= end && end < start && start < hour(13)
}

/// Parts `Mon-Fri 08:00..18:00` into its weekdays and the rest.
fn split_weekdays(text: &str) -> Option<(Weekdays, &str)> {
    let first_digit = text.find(|letter: char| letter.is_ascii_digit());
    let (days, times) = text.split_at(first_digit.unwrap_or(text.len()));
    let days = days.trim_end_matches([' ', ',', ':']).replace("..", "-");
    Some((Weekdays::parse(&days)?, times))
}

fn example_with_day(clock: Clock) -> &'static str {
    if clock.has_dates() {
        "2027-03-15 06:00..14:00"
    } else {
        "Mon 06:00..14:00"
    }
}

fn examples(clock: Clock) -> String {
    match clock {
        Clock::Numbers => "360..840".to_owned(),
        Clock::TimeOfDay => "06:00..14:00".to_owned(),
        _ => format!("06:00..14:00 or {}", example_with_day(clock)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, clock: Clock) -> Result<String, String> {
        let texts = Opening::parse_list(text, clock)?
            .into_iter()
            .map(|opening| opening.text(clock));
        Ok(Vec::from_iter(texts).join("|"))
    }

    #[test]
    fn a_last_date_without_a_time_includes_its_day_except_after_two_dots() {
        for (text, meant) in [
            (
                "2027-03-15..2027-03-16",
                "2027-03-15 00:00..2027-03-16 00:00",
            ),
            (
                "2027-03-15–2027-03-16",
                "2027-03-15 00:00..2027-03-17 00:00",
            ),
            (
                "15 Mar 2027 - 16 Mar 2027",
                "2027-03-15 00:00..2027-03-17 00:00",
            ),
            ("2027-03-15", "2027-03-15 00:00..2027-03-16 00:00"),
            (
                "2027-03-15..2027-03-16 00:00",
                "2027-03-15 00:00..2027-03-16 00:00",
            ),
        ] {
            assert_eq!(read(text, Clock::Dates).as_deref(), Ok(meant));
        }
    }

    #[test]
    fn weekdays_hold_for_the_times_after_them() {
        for (text, meant) in [
            ("Mon-Fri 08:00-18:00", "Mon-Fri 08:00..18:00"),
            ("Mon, Tue, Thu 8-12", "Mon-Tue+Thu 08:00..12:00"),
            (
                "Mon 8:00-12:00, Tue 22:00-06:00",
                "Mon 08:00..12:00|Tue 22:00..06:00",
            ),
            (
                "Sat-Sun 8:00-12:00, 13:00-17:00",
                "Sat-Sun 08:00..12:00|Sat-Sun 13:00..17:00",
            ),
            (
                "Sat 8:00-12:00|13:00-17:00",
                "Sat 08:00..12:00|13:00..17:00",
            ),
        ] {
            assert_eq!(read(text, Clock::Dates).as_deref(), Ok(meant));
            assert_eq!(read(meant, Clock::Dates).as_deref(), Ok(meant));
        }
        assert_eq!(
            read("Tue 8:00-12:00, 22:00-02:00", Clock::Week).as_deref(),
            Ok("Tue 08:00..Tue 12:00|Tue 22:00..Wed 02:00")
        );
    }

    #[test]
    fn a_date_holds_for_the_times_after_it() {
        let meant = "2027-03-15 08:00..2027-03-15 12:00|2027-03-15 13:00..2027-03-15 17:00";
        for day in ["2027-03-15", "Mon 2027-03-15"] {
            let text = format!("{day} 08:00-12:00, 13:00-17:00");
            assert_eq!(read(&text, Clock::Dates).as_deref(), Ok(meant));
        }
    }

    #[test]
    fn hours_are_read_as_people_mean_them() {
        for (text, meant) in [
            ("1–5pm", "13:00..17:00"),
            ("24/7", ""),
            ("07:00-01:00", "07:00..01:00"),
            ("9am-5am", "09:00..05:00"),
            ("9:00..5:00", "09:00..05:00"),
            ("22-6", "22:00..06:00"),
        ] {
            assert_eq!(read(text, Clock::Dates).as_deref(), Ok(meant), "{text}");
        }
    }

    #[test]
    fn what_could_be_misread_is_refused() {
        for (text, cause) in [
            ("March 15-19", "not a period"),
            ("Dec 24-26", "not a period"),
            ("Mon-Fri 24/7", "not a period"),
            ("2027-03-15..2027-03-19 08:00-12:00", "not a period"),
            ("2027-03-15 to 2027-03-19; 08:00-12:00", "needs its day"),
            ("Mon-Fri 9-5", "may end at 17:00 or at 05:00"),
            ("8:00–5:30", "may end at 17:30 or at 05:30"),
        ] {
            let read = read(text, Clock::Dates);
            let is_refused = read.as_ref().is_err_and(|error| error.contains(cause));
            assert!(is_refused, "{text}: {read:?}");
        }
    }

    #[test]
    fn a_day_may_lack_its_midnight() {
        let clock = Clock::Zoned(crate::Zone::named("America/Santiago").unwrap());
        let hours = |day| Opening::parse_once(day, clock).map(|day| day.length());
        assert_eq!(hours("2027-09-04"), Ok(Span::DAY));
        assert_eq!(hours("2027-09-05"), Ok(Span::HOUR.times(23)));
    }

    #[test]
    fn weekdays_need_times_and_a_clock_with_days() {
        assert!(
            read("Mon-Fri", Clock::Dates)
                .unwrap_err()
                .contains("needs its times")
        );
        assert!(
            read("Mon-Fri 8:00-9:00", Clock::TimeOfDay)
                .unwrap_err()
                .contains("no days")
        );
        assert!(Opening::parse_once("Mon-Fri 8:00-9:00", Clock::Dates).is_err());
    }
}
