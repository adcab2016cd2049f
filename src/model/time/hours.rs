//! When a machine is open, or a resource is there.

use std::cmp::Reverse;

use crate::{Clock, Opening, Period, Span, Time};

/// Openings, of which none means always, less closures.
#[derive(Clone, Copy)]
pub struct Hours<'a> {
    pub open: &'a [Opening],
    pub closed: &'a [Period],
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

    pub fn repeat(&self) -> bool {
        self.open.iter().any(|opening| opening.repeats())
    }

    /// Every opening that overlaps `view`, with each repeat by itself, in order.
    pub fn openings_during(&self, view: Period, clock: Clock) -> Vec<Period> {
        let mut periods = Vec::new();
        for opening in self.open {
            let half_days = if opening.repeats() {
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

    /// The moments within `view` at which one opening ends while another is open. Nothing may lie across both.
    pub fn joins_during(&self, view: Period, clock: Clock) -> Vec<Time> {
        let mut openings = self.openings_during(view, clock);
        openings.sort_unstable_by_key(|opening| (opening.start, Reverse(opening.end)));
        let (mut joins, mut until) = (Vec::new(), None);
        for opening in openings {
            joins.extend(until.filter(|&end| (opening.start..opening.end).contains(&end)));
            until = until.max(Some(opening.end));
        }
        joins.retain(|&join| view.start < join && join < view.end);
        joins
    }

    /// Names the join that `period` lies across, if nothing else is wrong with it.
    pub fn join_in_words(&self, period: Period, clock: Clock) -> Option<String> {
        let is_brief = !self.repeat() || period.length() < Span::DAY.times(100);
        let join = *is_brief
            .then(|| self.joins_during(period, clock))?
            .first()?;
        let text = format!(
            "across two openings, which meet at {}",
            clock.short_time(join)
        );
        self.shut_during(period, clock).is_empty().then_some(text)
    }

    /// The moments in and around `view` at which an opening or a closure begins or ends.
    pub(crate) fn edges(&self, view: Period, clock: Clock) -> Vec<Time> {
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
                self.open.iter().flat_map(move |opening| {
                    let half_days = if opening.skips_days(clock) { 14 } else { 2 };
                    // A day may have 23 or 25 hours.
                    (0..=half_days).map(move |half| {
                        opening.around(now + Span::HOUR.times(12 * half + half / 2), clock)
                    })
                })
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
        Period::joined(shut)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Machine;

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
    fn an_opening_on_some_weekdays_is_shut_on_the_others() {
        let (machine, clock) = (open(&["Tue+Fri 22:00..06:00"]), Clock::Dates);
        let (hours, week) = (machine.hours(), dated("2027-03-15..2027-03-22"));
        let nights = [
            dated("2027-03-16 22:00..2027-03-17 06:00"),
            dated("2027-03-19 22:00..2027-03-20 06:00"),
        ];
        assert_eq!(hours.openings_during(week, clock), nights);
        assert_eq!(hours.open_time(week, clock), Span::HOUR.times(16));
        assert!(hours.is_open(dated("2027-03-17 01:00..02:00"), clock));
        assert!(!hours.is_open(dated("2027-03-17 23:00..23:30"), clock));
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
