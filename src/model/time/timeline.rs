//! A time axis with the idle hours cut out.
//!
//! A point on the axis is a [`Time`] too. It equals the true one up to the first cut, so an axis without cuts changes
//! nothing.

use super::ticks::{Tick, ticks};
use crate::{Clock, Period, Span, Time};

/// A pause shorter than this stays.
const SHORTEST_CUT: Span = Span::HOUR.times(4);

#[derive(Clone, Debug, PartialEq)]
pub struct Timeline {
    /// The periods that are kept, in order, each with where it begins on the axis. Never empty.
    stretches: Vec<(Period, Time)>,
}

impl Timeline {
    pub fn unbroken(period: Period) -> Self {
        Self {
            stretches: vec![(period, period.start)],
        }
    }

    /// `frame`, less the long pauses between the `busy` periods. Each leaves a narrow seam.
    pub fn without_pauses(frame: Period, mut busy: Vec<Period>) -> Self {
        busy.sort_unstable();
        let mut kept = vec![Period {
            start: frame.start,
            end: frame.start,
        }];
        for period in busy.into_iter().filter(|period| period.overlaps(frame)) {
            let (last, end) = (kept.len() - 1, period.end.min(frame.end));
            if period.start - kept[last].end >= SHORTEST_CUT {
                kept.push(Period {
                    start: period.start,
                    end,
                });
            } else {
                kept[last].end = kept[last].end.max(end);
            }
        }
        kept.retain(|period| period.end > period.start);
        if kept.len() < 2 {
            return Self::unbroken(frame);
        }
        let total: i64 = kept.iter().map(|period| period.length().0).sum();
        let seam = Span(total / kept.len() as i64 / 16).clamp(Span(1), Span::HOUR);
        let mut next = kept[0].start;
        let mut stretches = Vec::new();
        for period in kept {
            stretches.push((period, next));
            next = next + period.length() + seam;
        }
        Self { stretches }
    }

    /// All of the axis.
    pub fn extent(&self) -> Period {
        let (last, at) = self.stretches[self.stretches.len() - 1];
        Period {
            start: self.stretches[0].1,
            end: at + last.length(),
        }
    }

    /// The true periods that are kept.
    pub fn stretches(&self) -> impl Iterator<Item = Period> {
        self.stretches.iter().map(|&(period, _)| period)
    }

    /// The true periods that are cut out.
    pub fn cuts(&self) -> impl Iterator<Item = Period> {
        self.stretches
            .array_windows()
            .map(|[(before, _), (after, _)]| Period {
                start: before.end,
                end: after.start,
            })
    }

    #[inline]
    pub fn on_axis(&self, time: Time) -> Time {
        self.convert(time, |&(period, at)| (period.start, at))
    }

    pub fn true_time(&self, point: Time) -> Time {
        self.convert(point, |&(period, at)| (at, period.start))
    }

    /// `starts` gives where a stretch begins in the terms of `moment`, and in the other terms.
    #[inline]
    fn convert(&self, moment: Time, starts: impl Fn(&(Period, Time)) -> (Time, Time)) -> Time {
        let at = self
            .stretches
            .partition_point(|stretch| starts(stretch).0 <= moment)
            .max(1)
            - 1;
        let ((from, to), length) = (starts(&self.stretches[at]), self.stretches[at].0.length());
        let Some((next_from, next_to)) = self
            .stretches
            .get(at + 1)
            .map(&starts)
            .filter(|_| moment > from + length)
        else {
            return to + (moment - from);
        };
        let share = (moment - (from + length)).0 as f64 / (next_from - (from + length)).0 as f64;
        to + length + Span(((next_to - (to + length)).0 as f64 * share) as i64)
    }

    /// At most about `most` ticks within the part `view` of the axis, at their true times.
    pub fn ticks(&self, clock: Clock, view: Period, most: usize) -> Vec<Tick> {
        let in_view = view.map(|point| self.true_time(point));
        let clipped = |period: Period| Period {
            start: period.start.max(in_view.start),
            end: period.end.min(in_view.end),
        };
        let stretches: Vec<Period> = self
            .stretches()
            .filter(|period| period.overlaps(in_view))
            .map(clipped)
            .collect();
        if stretches.len() < 2 {
            return ticks(clock, in_view, most);
        }
        let room = Span(view.length().0 / most.max(1) as i64);
        let has_hours = stretches.len() * 2 <= most;
        let mut all: Vec<Tick> = Vec::new();
        let (mut free_from, mut last_heading) = (Time(i64::MIN), String::new());
        for stretch in stretches {
            let first = Tick {
                time: stretch.start,
                label: clock.short_time(stretch.start),
                heading: None,
            };
            let count = (stretch.length().0 / room.0.max(1)) as usize;
            let later = if count > 1 {
                ticks(clock, stretch, count)
            } else {
                Vec::new()
            };
            for mut tick in std::iter::once(first).chain(later) {
                let is_before_cut = tick.time > stretch.start && stretch.end - tick.time < room;
                if self.on_axis(tick.time) < free_from || is_before_cut {
                    continue;
                }
                let day = clock.day_of(tick.time);
                let dated = |pattern| day.date().strftime(pattern).to_string();
                let heading = match (clock.has_dates(), has_hours) {
                    (false, _) => clock.day_in_full(day),
                    (true, true) => dated("%a %-d %b"),
                    (true, false) => {
                        tick.label = dated("%a %-d");
                        dated("%b %Y")
                    }
                };
                tick.heading = (heading != last_heading).then(|| heading.clone());
                last_heading = heading;
                free_from = self.on_axis(tick.time) + Span(room.0 / 10 * 9);
                all.push(tick);
            }
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn period(text: &str) -> Period {
        crate::Opening::parse_once(text, Clock::Dates).unwrap()
    }

    #[test]
    fn nights_and_weekends_shrink_to_a_seam_and_working_hours_keep_their_length() {
        let busy = [
            "2022-01-07 07:00..12:00",
            "2022-01-07 14:00..16:00",
            "2022-01-10 07:00..15:00",
        ]
        .map(period);
        let timeline = Timeline::without_pauses(busy[0].join(busy[2]), busy.to_vec());
        assert_eq!(
            Vec::from_iter(timeline.cuts()),
            [period("2022-01-07 16:00..2022-01-10 07:00")]
        );
        assert!(timeline.extent().length() < Span::HOUR.times(18));
        for own in busy {
            let drawn = own.map(|time| timeline.on_axis(time));
            assert_eq!(
                (drawn.length(), drawn.map(|point| timeline.true_time(point))),
                (own.length(), own)
            );
        }
        let headings = timeline
            .ticks(Clock::Dates, timeline.extent(), 10)
            .into_iter()
            .filter_map(|tick| tick.heading);
        assert_eq!(Vec::from_iter(headings), ["Fri 7 Jan", "Mon 10 Jan"]);
    }
}
