//! Which stretch of its time axis a chart shows. All times here are points on that axis.

use model::{Clock, DayFilter, Period, Span, Time, ticks};

#[derive(Clone, Copy, Default)]
pub struct Viewport {
    /// `None` fits everything, also as the scenario changes.
    period: Option<Period>,
    /// The grid that times snap to, at the zoom last drawn.
    pub step: Span,
    days: DayFilter,
}

impl Viewport {
    pub fn period(&self, horizon: Period) -> Period {
        let margin = Span(horizon.length().0 / 60 + 1);
        self.period.unwrap_or(Period {
            start: horizon.start - margin,
            end: horizon.end + margin,
        })
    }

    /// Other days begin fitted.
    pub fn follow(&mut self, days: DayFilter) {
        if std::mem::replace(&mut self.days, days) != days {
            self.fit();
        }
    }

    pub fn fit(&mut self) {
        self.period = None;
    }

    /// Zooms in by `factor`, around the moment that lies at `share` of the width.
    pub fn zoom(&mut self, horizon: Period, factor: f32, share: f32) {
        let old = self.period(horizon);
        let length = (old.length().0 as f64 / f64::from(factor)).clamp(
            (horizon.length().0 as f64 / 1e6).max(10.0),
            (horizon.length().0 as f64 * 4.0).clamp(10.0, 4.1e18),
        );
        let start = old.start + Span(((old.length().0 as f64 - length) * f64::from(share)) as i64);
        self.show(horizon, start, Span(length as i64));
    }

    /// Moves on by `share` of the width.
    pub fn pan(&mut self, horizon: Period, share: f32) {
        let old = self.period(horizon);
        self.show(
            horizon,
            old.start + Span((old.length().0 as f64 * f64::from(share)) as i64),
            old.length(),
        );
    }

    /// Brings `wanted` into view, and zooms in if it would be too small to read.
    pub fn reveal(&mut self, horizon: Period, wanted: Period) {
        let old = self.period(horizon);
        let length = old.length().min(Span(wanted.length().0.saturating_mul(60)));
        if !old.contains(wanted) || length < old.length() {
            self.show(
                horizon,
                wanted.start + Span((wanted.length().0 - length.0) / 2),
                length,
            );
        }
    }

    /// Some of the horizon always stays in view.
    fn show(&mut self, horizon: Period, start: Time, length: Span) {
        let start = start.clamp(
            horizon.start - Span(length.0 / 10 * 9),
            horizon.end - Span(length.0 / 10).min(horizon.length()),
        );
        self.period = Some(Period {
            start,
            end: start + length,
        });
    }

    /// A round length of a few pixels: on a clock, a minute at the least.
    pub fn note_zoom(&mut self, clock: Clock, view: Period, width: f32) {
        let least = Span((view.length().0 as f64 * 2.5 / f64::from(width.max(1.0))) as i64);
        let finest = if clock == Clock::Numbers {
            Span::UNIT.min(Span(view.length().0 / 20))
        } else {
            Span::MINUTE
        };
        self.step = ticks::round_step(clock, least.max(finest));
    }
}
