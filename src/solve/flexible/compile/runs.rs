//! The runs of starts that opening hours leave to a job.

use model::{Clock, Day, Days, Hours, Period, Span, Starts, Time};

/// Runs of starts on one grid, each as its first and last, ascending and apart.
#[derive(Clone)]
pub struct Runs {
    grid: Starts,
    length: Span,
    runs: Vec<(Time, Time)>,
}

impl Runs {
    /// All of `starts`, for a job of `length`.
    pub fn new(starts: Starts, length: Span) -> Self {
        Self {
            grid: starts,
            length,
            runs: vec![(starts.first, starts.last)],
        }
    }

    /// Keeps the starts at which the job lies inside an opening and clear of every closure.
    pub fn keep_within(&mut self, hours: Hours, clock: Clock) {
        self.keep_within_for(hours, clock, (Span::ZERO, self.length));
    }

    /// The same for something that begins `offset` after the start, and has this `length`.
    pub fn keep_within_for(&mut self, hours: Hours, clock: Clock, (offset, length): (Span, Span)) {
        let (Some(&(first, _)), Some(&(_, last))) = (self.runs.first(), self.runs.last()) else {
            return;
        };
        let (starts, reach) = (
            Period {
                start: first,
                end: last,
            },
            Period {
                start: first + offset,
                end: last + offset + length,
            },
        );
        if !hours.open.is_empty() {
            let openings = hours.openings_during(reach, clock).into_iter();
            let allowed = Vec::from_iter(
                openings.map(|open| (open.start - offset, open.end - offset - length)),
            );
            self.keep_among(&allowed, starts);
        }
        for closed in hours.closed.iter().filter(|closed| closed.overlaps(reach)) {
            self.keep_among(
                &[
                    (first, closed.start - offset - length),
                    (closed.end - offset, last),
                ],
                starts,
            );
        }
    }

    /// `allowed` must be in order of first start, and may overlap.
    fn keep_among(&mut self, allowed: &[(Time, Time)], reach: Period) {
        let mut joined: Vec<(Time, Time)> = Vec::new();
        for &(first, last) in allowed {
            let (first, last) = (first.max(reach.start), last.min(reach.end));
            if first > last {
                continue;
            }
            let (first, last) = (self.grid.around(first)[1], self.grid.around(last)[0]);
            match joined.last_mut() {
                _ if first > last => {}
                Some(run) if first <= run.1 + self.grid.step => run.1 = run.1.max(last),
                _ => joined.push((first, last)),
            }
        }
        let mut others = joined.as_slice();
        for (first, last) in std::mem::take(&mut self.runs) {
            others = &others[others.partition_point(|other| other.1 < first)..];
            let overlapping = others.iter().take_while(|other| other.0 <= last);
            self.runs
                .extend(overlapping.map(|other| (other.0.max(first), other.1.min(last))));
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (Time, Time)> {
        self.runs.iter().copied()
    }

    /// The runs cut at midnight, each with its day.
    pub fn by_day(&self, clock: Clock) -> Vec<(Day, Time, Time)> {
        let mut pieces = Vec::new();
        for (mut first, last) in self.iter() {
            while clock.day_of(first) != clock.day_of(last) {
                let day = clock.day_of(first);
                let next = self.grid.around(clock.period_of(Days::only(day)).end)[1]
                    .max(first + self.grid.step);
                pieces.push((day, first, next - self.grid.step));
                first = next;
            }
            pieces.push((clock.day_of(first), first, last));
        }
        pieces
    }
}
