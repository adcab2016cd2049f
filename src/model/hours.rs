//! When a machine is open, or a resource is there.

use super::clock::{Clock, Period, Span, Time};
use super::machine::Machine;
use super::resource::Resource;
use super::stamp::Stamp;

/// A period that happens once, or one on the first day that comes back every day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Opening {
    pub period: Period,
    pub daily: bool,
}

impl Opening {
    /// Reads `FROM..TO`. Bare clock times repeat daily, and `22:00..06:00` runs overnight.
    pub fn parse(text: &str, clock: Clock) -> Result<Self, String> {
        let [from, to] = match text.split_once("..").or_else(|| text.split_once('–')) {
            Some((from, to)) if clock == Clock::Numbers => [Stamp::parse(from)?, Stamp::parse(to)?],
            Some((from, to)) => [Stamp::parse_on_clock(from)?, Stamp::parse_on_clock(to)?],
            None => Stamp::parse_range(text)
                .filter(|_| clock != Clock::Numbers)
                .ok_or_else(|| {
                    let example = if clock == Clock::Numbers {
                        "360..840"
                    } else {
                        "06:00..14:00"
                    };
                    format!("\"{text}\" is not a period such as {example}")
                })?,
        };
        let daily = clock != Clock::Numbers && matches!(from, Stamp::TimeOfDay(_));
        let clock = if daily { Clock::TimeOfDay } else { clock };
        let start = from.on(clock, None)?;
        let end = match to {
            Stamp::TimeOfDay(time) if clock.has_days() => {
                clock.true_time(clock.wall(start).floor(Span::DAY) + time)
            }
            to => to.on(clock, None)?,
        };
        let mut period = Period { start, end };
        if daily && period.end < period.start {
            period.end = period.end + Span::DAY;
        }
        if period.end <= period.start {
            return Err(format!("the period {text} must end after it starts"));
        }
        Ok(Self { period, daily })
    }

    /// Reads a period that does not repeat. In a dated scenario it needs its dates.
    pub fn parse_once(text: &str, clock: Clock) -> Result<Period, String> {
        match Self::parse(text, clock)? {
            Self { daily: true, .. } if clock.has_days() => {
                Err(format!("the period {text} needs its day"))
            }
            Self { period, .. } => Ok(period),
        }
    }

    pub fn once(period: Period) -> Self {
        Self {
            period,
            daily: false,
        }
    }

    pub fn text(self, clock: Clock) -> String {
        let Period { start, mut end } = self.period;
        if self.daily && end > Time(Span::DAY.0) && end - Span::DAY < start {
            end = end - Span::DAY;
        }
        let clock = if self.daily { Clock::TimeOfDay } else { clock };
        format!("{}..{}", clock.time(start), clock.time(end))
    }

    /// The last repeat that starts at or before `moment`; the period itself if it does not repeat.
    fn around(self, moment: Time, clock: Clock) -> Period {
        if !self.daily {
            return self.period;
        }
        let shift = Span(
            Time((clock.wall(moment) - self.period.start).0)
                .floor(Span::DAY)
                .0,
        );
        self.period.map(|time| clock.true_time(time + shift))
    }
}

/// Openings, of which none means always, less closures.
#[derive(Clone, Copy)]
pub struct Hours<'a> {
    pub open: &'a [Opening],
    pub closed: &'a [Period],
}

impl Machine {
    pub fn hours(&self) -> Hours<'_> {
        Hours {
            open: &self.open,
            closed: &self.closed,
        }
    }
}

impl Resource {
    pub fn hours(&self) -> Hours<'_> {
        Hours {
            open: &self.open,
            closed: &[],
        }
    }
}

impl Hours<'_> {
    /// Whether `period` lies wholly inside one opening, and clear of every closure.
    pub fn is_open(&self, period: Period, clock: Clock) -> bool {
        let holds = |opening: &Opening| {
            let around = |moment| opening.around(moment, clock).contains(period);
            // When clocks go back, the wall clock can show less than it did at the opening.
            around(period.start)
                || clock.zone().is_some() && around(period.start + Span::HOUR.times(12))
        };
        (self.open.is_empty() || self.open.iter().any(holds))
            && !self.closed.iter().any(|closed| closed.overlaps(period))
    }

    pub fn repeat_daily(&self) -> bool {
        self.open.iter().any(|opening| opening.daily)
    }

    /// Every opening that overlaps `view`, with each repeat by itself, in order.
    pub fn openings_during(&self, view: Period, clock: Clock) -> Vec<Period> {
        let mut periods = Vec::new();
        for opening in self.open {
            let half_days = if opening.daily {
                view.length().0 / Span::HOUR.times(12).0 + 3
            } else {
                1
            };
            periods.extend(
                (0..half_days)
                    .map(|half| opening.around(view.start + Span::HOUR.times(12 * half), clock)),
            );
        }
        periods.retain(|period| period.overlaps(view));
        periods.sort_unstable();
        periods.dedup();
        periods
    }

    /// The moments in and around `view` at which an opening or a closure begins or ends.
    pub(super) fn edges(&self, view: Period, clock: Clock) -> Vec<Time> {
        let periods = self
            .openings_during(view, clock)
            .into_iter()
            .chain(self.closed.iter().copied());
        periods
            .flat_map(|period| [period.start, period.end])
            .collect()
    }

    /// How much of `view` is open.
    pub fn open_time(&self, view: Period, clock: Clock) -> Span {
        let shut = self.shut_during(view, clock).into_iter();
        Span(view.length().0 - shut.map(|shut| shut.overlap(view).0).sum::<i64>())
    }

    /// The stretches of `view` that are shut, in order.
    pub fn shut_during(&self, view: Period, clock: Clock) -> Vec<Period> {
        let mut shut: Vec<Period> = self
            .closed
            .iter()
            .copied()
            .filter(|closed| closed.overlaps(view))
            .collect();
        let mut now = view.start;
        while now < view.end && !self.open.is_empty() {
            let repeats = || {
                // A day may have 23 or 25 hours.
                let moments = [0, 12, 25].map(|hours| now + Span::HOUR.times(hours));
                self.open
                    .iter()
                    .flat_map(move |opening| moments.map(|moment| opening.around(moment, clock)))
            };
            let open_until = repeats()
                .filter(|open| open.start <= now && now < open.end)
                .map(|open| open.end)
                .max();
            now = open_until.unwrap_or_else(|| {
                let end = repeats()
                    .map(|open| open.start)
                    .filter(|&start| start > now)
                    .min()
                    .unwrap_or(view.end);
                shut.push(Period { start: now, end });
                end
            });
        }
        shut.sort_unstable();
        shut.dedup_by(|later, earlier| {
            later.start <= earlier.end && {
                *earlier = earlier.join(*later);
                true
            }
        });
        shut
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn dated(text: &str) -> Period {
        Opening::parse_once(text, Clock::Dates).unwrap()
    }

    fn open(texts: &[&str]) -> Machine {
        let open = texts
            .iter()
            .map(|text| Opening::parse(text, Clock::Dates).unwrap())
            .collect();
        Machine {
            open,
            ..Machine::named("M")
        }
    }

    #[test]
    fn a_night_shift_repeats_across_midnight() {
        let night = open(&["22:00..06:00"]);
        assert!(
            night
                .hours()
                .is_open(dated("2026-05-01 23:00..2026-05-02 06:00"), Clock::Dates)
        );
        assert!(
            !night
                .hours()
                .is_open(dated("2026-05-02 05:00..2026-05-02 06:01"), Clock::Dates)
        );
        assert_eq!(night.open[0].text(Clock::Dates), "22:00..06:00");
        assert_eq!(
            night
                .hours()
                .shut_during(dated("2026-05-01 00:00..2026-05-02 00:00"), Clock::Dates),
            [dated("2026-05-01 06:00..2026-05-01 22:00")]
        );
    }

    #[test]
    fn a_job_may_not_straddle_two_openings() {
        assert!(
            !open(&["06:00..14:00", "14:00..22:00"])
                .hours()
                .is_open(dated("2026-05-01 13:00..2026-05-01 15:00"), Clock::Dates)
        );
    }
}
