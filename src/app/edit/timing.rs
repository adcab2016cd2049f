//! The cells that hold a job's times, which have to be judged together.

use super::times::TimeReader;
use super::{Mistake, fixed, starts};
use model::{Clock, Job, JobField, JobId, Location, Scenario};

/// What one edit says about the times of one job.
#[derive(Default)]
pub struct Timing<'a>(Vec<(JobField, &'a str)>);

impl<'a> Timing<'a> {
    pub const FIELDS: [JobField; 6] = [
        JobField::Start,
        JobField::End,
        JobField::Duration,
        JobField::Earliest,
        JobField::Latest,
        JobField::PinnedStart,
    ];

    pub fn note(&mut self, field: JobField, text: &'a str) {
        self.0.push((field, text));
    }

    fn text(&self, field: JobField) -> Option<&'a str> {
        self.0
            .iter()
            .rfind(|cell| cell.0 == field)
            .map(|cell| cell.1)
    }

    /// The texts that may hold a date.
    pub fn moments(&self) -> impl Iterator<Item = &str> {
        self.0
            .iter()
            .filter(|cell| cell.0 != JobField::Duration)
            .map(|cell| cell.1)
    }

    /// A booked start that changes takes the window, the options and the stays along. A job that gets one is moved there.
    pub fn set(
        &self,
        scenario: &mut Scenario,
        id: JobId,
        is_new: bool,
        times: &TimeReader,
    ) -> Result<(), Mistake> {
        let clock = scenario.clock();
        let job = &mut fixed(scenario)?.jobs[id];
        let (was_booked, old_start) = (job.is_booked, job.start);
        self.set_period(id, job, is_new, (clock, times))?;
        let (start, by) = (job.start, job.start - old_start);
        if was_booked {
            for limit in [&mut job.earliest, &mut job.latest, &mut job.pinned_start] {
                *limit = limit.map(|time| time + by);
            }
            for option in &mut job.options {
                option.period = option.period.map(|time| time + by);
            }
        }
        self.set_limits(id, job, times)?;
        match (was_booked, job.is_booked) {
            (true, true) => starts::retime_stays(scenario, id, |own| own + by),
            (false, true) => starts::retime_stays(scenario, id, |_| start),
            (_, false) => {}
        }
        Ok(())
    }

    /// As in a calendar: a time without a date keeps the job's date, and a start past the end takes the end along.
    /// An end that is given twice must be the same both times.
    fn set_period(
        &self,
        id: JobId,
        job: &mut Job,
        is_new: bool,
        (clock, times): (Clock, &TimeReader),
    ) -> Result<(), Mistake> {
        let at = |field| Mistake::at(Location::Job(id, field));
        let (mut end, typed_start) = (None, self.text(JobField::Start));
        if typed_start == Some("") {
            job.is_booked = false;
        } else if let Some(text) = typed_start {
            let start = match times.range(text, job.start) {
                Some(range) => range.map(|range| {
                    end = Some(range.end);
                    range.start
                }),
                None => times.time(text, job.start),
            };
            let start = start.map_err(at(JobField::Start))?;
            if is_new || !job.is_booked || start >= job.end {
                job.end = start + job.length();
            }
            job.start = start;
            job.is_booked = true;
        }
        for field in [JobField::End, JobField::Duration] {
            let Some(text) = self
                .text(field)
                .filter(|text| !text.is_empty() || end.is_none())
            else {
                continue;
            };
            let read = match field {
                JobField::End if !job.is_booked && text.is_empty() => continue,
                JobField::End if !job.is_booked => {
                    Err("without a start, it takes a length and no end".to_owned())
                }
                JobField::End if typed_start.is_some() => {
                    times.time(text, end.unwrap_or(job.start))
                }
                JobField::End => times.time(text, job.end),
                _ if text.is_empty() => Err("a length is needed".to_owned()),
                _ => clock.parse_span(text).map(|length| job.start + length),
            };
            let read = read.map_err(at(field))?;
            if let Some(other) = end.replace(read).filter(|&other| other != read) {
                let (read, other) = (clock.time(read), clock.time(other));
                return Err(at(field)(format!(
                    "this ends it at {read}, and the cell before at {other}"
                )));
            }
        }
        job.end = end.unwrap_or(job.end);
        Ok(())
    }

    /// A time without a date keeps the date that the cell had, or else takes the job's.
    fn set_limits(&self, id: JobId, job: &mut Job, times: &TimeReader) -> Result<(), Mistake> {
        for field in [JobField::Earliest, JobField::Latest, JobField::PinnedStart] {
            let Some(text) = self.text(field) else {
                continue;
            };
            let own = job.earliest.filter(|_| !job.is_booked).unwrap_or(job.start);
            let length = job.length();
            let limit = match field {
                JobField::Earliest => &mut job.earliest,
                JobField::Latest => &mut job.latest,
                _ => &mut job.pinned_start,
            };
            let read = (!text.is_empty()).then(|| match field {
                JobField::Latest => times.latest(text, limit.unwrap_or(own), length),
                _ => times.time(text, limit.unwrap_or(own)),
            });
            *limit = read
                .transpose()
                .map_err(Mistake::at(Location::Job(id, field)))?;
        }
        Ok(())
    }
}
