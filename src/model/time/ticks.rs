//! Round moments to mark on a time axis, from seconds to years.

use jiff::ToSpan;

use super::spelling::WEEKDAY_NAMES;
use crate::{Clock, Period, Span, Time};

const CLOCK_STEPS: [i64; 19] = [
    1, 5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 14_400, 21_600, 43_200, 86_400,
    172_800, 604_800,
];

pub struct Tick {
    pub time: Time,
    pub label: String,
    /// The day or the year, at the first tick and wherever it changes.
    pub heading: Option<String>,
}

/// The shortest round length that is at least `least`.
pub fn round_step(clock: Clock, least: Span) -> Span {
    let unit = if clock == Clock::Numbers {
        1
    } else {
        Span::DAY.times(7).0
    };
    let on_clock = CLOCK_STEPS
        .iter()
        .filter(|_| clock != Clock::Numbers)
        .map(|&seconds| Span::UNIT.times(seconds));
    let decimal = (0..19).flat_map(|power| {
        [1, 2, 5].map(|digit| Span(10i64.pow(power).saturating_mul(digit).saturating_mul(unit)))
    });
    on_clock
        .chain(decimal)
        .find(|&step| step >= least)
        .unwrap_or(least)
}

/// At most about `most` ticks within `view`.
pub fn ticks(clock: Clock, view: Period, most: usize) -> Vec<Tick> {
    if clock.zone().is_some() {
        let mut ticks = ticks(Clock::Dates, view.map(|time| clock.wall(time)), most);
        ticks.retain(|tick| clock.wall(clock.true_time(tick.time)) == tick.time);
        return ticks
            .into_iter()
            .map(|tick| Tick {
                time: clock.true_time(tick.time),
                ..tick
            })
            .collect();
    }
    let least = Span(view.length().0 / most.max(1) as i64);
    let step = round_step(clock, least);
    let by_month = clock == Clock::Dates && least > Span::DAY.times(14);
    let moments: Vec<Time> = if by_month {
        let months = least.0 / Span::DAY.times(31).0 + 1;
        let months = [1, 2, 3, 6]
            .into_iter()
            .find(|&step| step >= months)
            .unwrap_or((months / 12 + 1) * 12);
        let firsts = view
            .start
            .civil()
            .first_of_year()
            .start_of_day()
            .series(months.min(120_000).months());
        firsts
            .map(Time::from_civil)
            .take_while(|&time| time <= view.end)
            .collect()
    } else {
        // 1970 began on a Thursday, and weeks should begin on Mondays.
        let shift = if clock == Clock::Dates && step >= Span::DAY.times(7) {
            Span::DAY.times(4)
        } else {
            Span::ZERO
        };
        let first = (view.start - shift).floor(step) + shift;
        std::iter::successors(Some(first), |&time| Some(time + step))
            .take(most + 3)
            .filter(|&time| time <= view.end)
            .collect()
    };
    let mut last_heading = None;
    let tick = |time: Time| {
        let dated = |pattern| time.civil().strftime(pattern).to_string();
        let (label, heading) = match clock {
            Clock::Dates if by_month => (dated("%b"), Some(dated("%Y"))),
            Clock::Dates if step >= Span::DAY => (dated("%a %-d"), Some(dated("%b %Y"))),
            Clock::Dates => (clock.short_time(time), Some(dated("%a %-d %b %Y"))),
            Clock::Week => {
                let weekday =
                    WEEKDAY_NAMES[(time.floor(Span::DAY).0 / Span::DAY.0).rem_euclid(7) as usize];
                (clock.short_time(time), Some(weekday.to_owned()))
            }
            _ => (clock.time(time), None),
        };
        let is_new = heading != last_heading;
        last_heading.clone_from(&heading);
        Tick {
            time,
            label,
            heading: heading.filter(|_| is_new),
        }
    };
    let mut ticks: Vec<Tick> = moments
        .into_iter()
        .filter(|&time| time >= view.start)
        .map(tick)
        .collect();
    // A heading is wider than a label, so the first gives way to one that follows at once.
    if let [first, second, ..] = &mut ticks[..]
        && second.heading.is_some()
        && step < Span::DAY
    {
        first.heading = None;
    }
    ticks
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(from: &str, to: &str) -> Vec<String> {
        let [start, end] = [from, to].map(|text| Clock::Dates.parse_time(text).unwrap());
        ticks(Clock::Dates, Period { start, end }, 4)
            .into_iter()
            .map(|tick| tick.label)
            .collect()
    }

    #[test]
    fn the_axis_reads_well_from_minutes_to_months() {
        assert_eq!(
            labels("2026-03-02 08:02", "2026-03-02 08:18"),
            ["08:05", "08:10", "08:15"]
        );
        assert_eq!(
            labels("2026-03-02 05:00", "2026-03-02 23:00"),
            ["06:00", "12:00", "18:00"]
        );
        assert_eq!(
            labels("2026-03-01", "2026-03-20"),
            ["Mon 2", "Mon 9", "Mon 16"]
        );
        assert_eq!(
            labels("2026-01-15", "2026-05-10"),
            ["Feb", "Mar", "Apr", "May"]
        );
    }
}
