//! What is taken of one resource, and whether more can be.

use crate::{FixedScenario, Holding, JobId, Period, ResourceId, Span, Time};

#[derive(Clone, Debug, Default)]
pub struct Supply {
    /// In order of start.
    taken: Vec<(JobId, Holding)>,
    longest: Span,
}

/// From `at` until the next step, so much is in use, of so many.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Usage {
    pub at: Time,
    pub used: usize,
    pub count: usize,
}

impl Supply {
    pub fn new(mut taken: Vec<(JobId, Holding)>) -> Self {
        taken.sort_by_key(|(_, own)| own.period);
        let longest = taken.iter().map(|(_, own)| own.period.length()).max();
        Self {
            taken,
            longest: longest.unwrap_or_default(),
        }
    }

    pub fn add(&mut self, job: JobId, holding: Holding) {
        let at = self
            .taken
            .partition_point(|(_, own)| own.period < holding.period);
        self.taken.insert(at, (job, holding));
        self.longest = self.longest.max(holding.period.length());
    }

    pub fn remove(&mut self, job: JobId) {
        self.taken.retain(|&(other, _)| other != job);
    }

    pub fn during(&self, period: Period) -> impl Iterator<Item = (JobId, Holding)> + Clone {
        let first = self
            .taken
            .partition_point(|(_, own)| own.period.start + self.longest <= period.start);
        let near = self.taken[first..]
            .iter()
            .take_while(move |(_, own)| own.period.start < period.end);
        near.copied()
            .filter(move |(_, own)| own.period.end > period.start)
    }
}

/// What `holdings` use of `resource` throughout `view`.
pub fn usage(
    scenario: &FixedScenario,
    resource: ResourceId,
    view: Period,
    holdings: impl Iterator<Item = Holding>,
) -> Vec<Usage> {
    let mut events = Vec::from_iter(
        scenario
            .counts(resource, view)
            .into_iter()
            .map(|(at, count)| (at, 0, Some(count))),
    );
    for Holding { period, amount, .. } in holdings.filter(|own| own.period.overlaps(view)) {
        events.push((period.start.max(view.start), amount as isize, None));
        events.extend((period.end < view.end).then_some((period.end, -(amount as isize), None)));
    }
    events.sort_by_key(|&(at, ..)| at);
    let (mut used, mut count) = (0, 0);
    let step = |events: &[(Time, isize, Option<usize>)]| {
        for &(_, change, new) in events {
            (used, count) = (used + change, new.unwrap_or(count));
        }
        Usage {
            at: events[0].0,
            used: used as usize,
            count,
        }
    };
    events.chunk_by(|a, b| a.0 == b.0).map(step).collect()
}
