//! The days that are being planned. A job that is not booked takes from them whichever limit it lacks, and keeps within them.

use crate::{Days, FixedScenario, Job, Period, Span, Time};

impl FixedScenario {
    /// The first and the last start in the period.
    fn period_limits(&self) -> Option<[Time; 2]> {
        let Period { start, end } = self.clock.period_of(self.period?);
        Some([start, end - Span::MINUTE])
    }

    /// Which of the earliest and the latest start of `job` are just those of the period.
    pub fn follows_period(&self, job: &Job) -> [bool; 2] {
        let limits = self.period_limits().filter(|_| !job.is_booked);
        limits.map_or([false; 2], |[first, last]| {
            [job.earliest == Some(first), job.latest == Some(last)]
        })
    }

    /// Whether `job` may not start then, since it is not booked and that is outside the period.
    pub fn is_outside_period(&self, job: &Job, start: Time) -> bool {
        !job.is_booked
            && self
                .period
                .is_some_and(|days| !days.contains(self.clock.day_of(start)))
    }

    /// The limits that were the old period's become the new one's.
    pub fn set_period(&mut self, period: Option<Days>) {
        for id in self.jobs.ids().filter(|_| period.is_some()) {
            let [earliest, latest] = self.follows_period(&self.jobs[id]);
            if earliest || latest {
                let job = &mut self.jobs[id];
                job.earliest.take_if(|_| earliest);
                job.latest.take_if(|_| latest);
            }
        }
        self.period = period;
        self.fill_from_period();
    }

    pub(crate) fn fill_from_period(&mut self) {
        let Some([first, last]) = self.period_limits() else {
            return;
        };
        for id in self.jobs.ids() {
            let job = &self.jobs[id];
            if !job.is_booked
                && job.options.is_empty()
                && (job.earliest.is_none() || job.latest.is_none())
            {
                let earliest = job
                    .earliest
                    .unwrap_or(job.latest.map_or(first, |own| own.min(first)));
                let job = &mut self.jobs[id];
                job.latest = job.latest.or((earliest <= last).then_some(last));
                job.earliest = Some(earliest);
            }
        }
    }
}
