//! A schedule of either kind as a list of who is where, and when. Charts, exports and reports start from this.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::clock::{Period, Time};
use super::list::{Id, JobId};
use super::plan::Schedule;
use super::scenario::Scenario;

/// Colours for job classes, in the order of [`Scenario::job_classes`]. They are tints of hues that stay apart under
/// the common kinds of colour blindness, light enough to carry dark text on screen and on paper.
pub const CLASS_COLOURS: [[u8; 3]; 8] = [
    [0x7d, 0xbd, 0xf0],
    [0xf2, 0xb7, 0x52],
    [0x5c, 0xc9, 0xa4],
    [0xe3, 0x9c, 0xc6],
    [0xee, 0xe5, 0x7a],
    [0xef, 0x8d, 0x62],
    [0xa9, 0xa2, 0xf0],
    [0xc2, 0xc8, 0xd0],
];

pub struct Placement<'a> {
    pub job: JobId,
    pub machine: &'a str,
    pub period: Period,
}

impl Scenario {
    /// By machine, then by start.
    pub fn placements(&self, schedule: &Schedule) -> Vec<Placement<'_>> {
        let runs = self
            .timetable(schedule.order())
            .into_iter()
            .map(|run| Placement {
                job: run.job,
                machine: run.stage.name(),
                period: run.period,
            });
        let lanes = self
            .machines
            .values()
            .zip(schedule.assignment().lanes(self));
        let fixed = lanes.flat_map(|(machine, lane)| {
            lane.into_iter().map(|job| Placement {
                job,
                machine: &machine.name,
                period: self.jobs[job].period(),
            })
        });
        fixed.chain(runs).collect()
    }

    /// The jobs that are not placed, or the tasks that are late.
    pub fn left_out(&self, schedule: &Schedule) -> Vec<JobId> {
        let mut placed = vec![false; self.job_count()];
        let runs = self.timetable(schedule.order());
        schedule
            .assignment()
            .placed()
            .map(|(job, _)| job)
            .chain(runs.iter().map(|run| run.job))
            .for_each(|job| placed[job.index()] = true);
        self.job_ids().filter(|job| !placed[job.index()]).collect()
    }

    /// Where to draw a job that is left out: its own time or, for a task, the earliest that it could run.
    pub fn wanted_period(&self, job: JobId) -> Period {
        if !self.goal.is_sequencing() {
            return self.jobs[job].period();
        }
        let task = &self.tasks[job];
        Period {
            start: task.release,
            end: task.release + task.duration.max(task.first),
        }
    }
}

/// Arranges periods in as few rows as possible, each in order and without overlap.
pub fn stack<T>(mut items: Vec<(T, Period)>) -> Vec<Vec<(T, Period)>> {
    items.sort_by_key(|item| item.1);
    let mut rows: Vec<Vec<(T, Period)>> = Vec::new();
    let (mut busy, mut free) = (
        BinaryHeap::<Reverse<(Time, usize)>>::new(),
        BinaryHeap::new(),
    );
    for item in items {
        while let Some(Reverse((_, row))) = busy
            .peek()
            .copied()
            .filter(|Reverse((end, _))| *end <= item.1.start)
        {
            busy.pop();
            free.push(Reverse(row));
        }
        let row = free.pop().map_or(rows.len(), |Reverse(row)| row);
        rows.resize_with(rows.len().max(row + 1), Vec::new);
        busy.push(Reverse((item.1.end, row)));
        rows[row].push(item);
    }
    rows
}
