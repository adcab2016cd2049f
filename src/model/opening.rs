//! One period of opening hours, as it is written and as it repeats.

use super::clock::{Clock, Period, Span, Time};
use super::days::Day;
use super::stamp::Stamp;
use super::typed_list::{split_list, split_typed_list};
use super::weekdays::Weekdays;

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

    /// Reads `FROM..TO`, or one date. Bare clock times repeat daily, or on the weekdays before them, and `22:00..06:00`
    /// runs overnight. A last date without a time includes that day.
    pub fn parse(text: &str, clock: Clock) -> Result<Self, String> {
        Self::parse_ends(text, clock).or_else(|cause| {
            let (days, times) = split_weekdays(text).ok_or(&*cause)?;
            if times.is_empty() {
                return Err(format!(
                    "\"{text}\" needs its times, as in {days} 08:00..18:00"
                ));
            }
            let times = Self::parse_ends(times, Clock::TimeOfDay).map_err(|_| cause)?;
            if days != Weekdays::ALL && !clock.has_days() {
                return Err(format!(
                    "\"{text}\" names weekdays, and the other times have no days"
                ));
            }
            Ok(times.on(days, clock))
        })
    }

    /// Reads several. In `Mon-Fri 08:00..12:00, 13:00..17:00`, the weekdays are for both.
    pub fn parse_list(text: &str, clock: Clock) -> Result<Vec<Self>, String> {
        let mut openings = Vec::new();
        for group in split_list(text) {
            let mut named = None;
            for item in split_typed_list(&group, |item| Self::parse(item, clock).is_ok()) {
                let opening = Self::parse(&item, clock)?;
                openings.push(match (split_weekdays(&item), named) {
                    (Some((days, _)), _) => {
                        named = Some(days);
                        opening
                    }
                    (None, Some(days)) if opening.repeats() => opening.on(days, clock),
                    (None, _) => opening,
                });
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

    fn parse_ends(text: &str, clock: Clock) -> Result<Self, String> {
        let whole_day = || Stamp::parse(text).ok().filter(Stamp::is_whole_day);
        let [from, to] = match text.split_once("..").or_else(|| text.split_once('–')) {
            Some((from, to)) if clock == Clock::Numbers => [Stamp::parse(from)?, Stamp::parse(to)?],
            Some((from, to)) => [Stamp::parse_on_clock(from)?, Stamp::parse_on_clock(to)?],
            None => Stamp::parse_range(text)
                .or_else(|| whole_day().map(|day| [day; 2]))
                .filter(|_| clock != Clock::Numbers)
                .ok_or_else(|| format!("\"{text}\" is not a period such as {}", examples(clock)))?,
        };
        let is_daily = clock != Clock::Numbers && matches!(from, Stamp::TimeOfDay(_));
        let clock = if is_daily { Clock::TimeOfDay } else { clock };
        let start = from.on(clock, None)?;
        let mut end = match to {
            Stamp::TimeOfDay(time) if clock.has_days() => {
                clock.true_time(clock.wall(start).floor(Span::DAY) + time)
            }
            to => to.on(clock, None)?,
        };
        if to.is_whole_day() || is_daily && end < start {
            end = clock.true_time(clock.wall(end) + Span::DAY);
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
    pub(super) fn around(self, moment: Time, clock: Clock) -> Period {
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
    fn a_last_date_without_a_time_includes_its_day() {
        for (text, meant) in [
            (
                "2027-03-15..2027-03-16",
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
