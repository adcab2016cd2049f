//! The duties of one pool that gain most net of the prices: a longest path under limits, by labels.
//!
//! A label is the beginning of a duty, with its gain and what its limits leave. It is dropped if another at the same job
//! has as much of everything, or if by the [`Outlook`] it cannot gain enough. Each job keeps only so many; what the others
//! could have gained goes into the ceiling, so that holds however few are kept.

use typed_index_collections::{TiSlice, TiVec};

use super::network::{Arc, ArcKind};
use super::outlook::Outlook;
use super::problem::{Limits, NEVER, Pool, Problem};
use super::restrictions::Restrictions;
use crate::engine::index::JobIndex;

const NO_TRAIL: u32 = u32::MAX;
/// A queue keeps so many times the labels of a job, since it stands for many.
const QUEUE_FACTOR: usize = 4;

#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub problem: &'a Problem,
    pub pool: &'a Pool,
    pub node: &'a Restrictions,
    /// Each job's worth less its price, or minus infinity if it is barred.
    pub gains: &'a TiSlice<JobIndex, f64>,
    /// Only duties that gain more than this, before the cost of the machine, are wanted.
    pub above: f64,
    /// The most labels that a job keeps.
    pub width: usize,
}

/// What the limits leave. More is better.
#[derive(Clone, Copy)]
struct Room {
    deadline: i32,
    work: i32,
    stretch: i32,
    daily_deadline: i32,
    daily_work: i32,
}

#[derive(Clone, Copy)]
struct Label {
    room: Room,
    /// The last job before the one at which it is, as a position in the trails.
    trail: u32,
    gain: f64,
    /// The most that it can come to.
    promise: f64,
}

#[derive(Default)]
pub struct Pricer {
    /// No duty gains more, unless it ends with the same job as one that was found and gains no more than that.
    pub ceiling: f64,
    pub effort: u64,
    /// For each job, the best duty that ends with it, if that is wanted: its gain and its trail. The best is first.
    found: Vec<(f64, u32)>,
    /// A job, and the trail before it.
    trails: Vec<(JobIndex, u32)>,
    at_jobs: TiVec<JobIndex, Vec<Label>>,
    in_queues: TiVec<JobIndex, Vec<Label>>,
    outlook: Outlook,
    arcs: Vec<Arc>,
}

impl Room {
    const ALL: Self = Self {
        deadline: NEVER as i32,
        work: NEVER as i32,
        stretch: NEVER as i32,
        daily_deadline: NEVER as i32,
        daily_work: NEVER as i32,
    };

    #[inline]
    fn covers(&self, other: &Self) -> bool {
        (self.deadline >= other.deadline)
            & (self.work >= other.work)
            & (self.stretch >= other.stretch)
            & (self.daily_deadline >= other.daily_deadline)
            & (self.daily_work >= other.daily_work)
    }

    #[inline]
    fn rested(self, is_break: bool, is_new_day: bool) -> Self {
        let daily = if is_new_day { Self::ALL } else { self };
        Self {
            stretch: if is_break {
                Self::ALL.stretch
            } else {
                self.stretch
            },
            daily_deadline: daily.daily_deadline,
            daily_work: daily.daily_work,
            ..self
        }
    }

    /// Without what could not be used from `now` on, so that more labels are alike.
    #[inline]
    fn usable(self, now: i64) -> Self {
        let (work, daily_deadline) = (
            self.work.min(self.deadline - now as i32),
            self.daily_deadline.min(self.deadline),
        );
        Self {
            work,
            daily_deadline,
            stretch: self.stretch.min(work),
            daily_work: self.daily_work.min(work),
            ..self
        }
    }

    #[inline]
    fn after(self, start: i64, end: i64, limits: &Limits) -> Option<Self> {
        let left = |room: i32, limit: i64| room.min(limit as i32) - (end - start) as i32;
        let by = |deadline: i32, limit: i64| deadline.min((start + limit) as i32);
        let room = Self {
            deadline: by(self.deadline, limits.spread),
            work: left(self.work, limits.work),
            stretch: left(self.stretch, limits.stretch),
            daily_deadline: by(self.daily_deadline, limits.daily_spread),
            daily_work: left(self.daily_work, limits.daily_work),
        };
        (room.work.min(room.stretch).min(room.daily_work) >= 0
            && room.deadline.min(room.daily_deadline) >= end as i32)
            .then(|| room.usable(end))
    }
}

impl Pricer {
    pub fn price(&mut self, question: &Question) {
        let Question {
            problem,
            pool,
            node,
            gains,
            above,
            ..
        } = *question;
        self.outlook.work_out(question);
        self.ceiling = above;
        self.found.clear();
        self.trails.clear();
        self.at_jobs.resize(problem.jobs.len(), Vec::new());
        self.in_queues.resize(problem.jobs.len(), Vec::new());
        let horizon = pool.network.ends.iter().copied().max().unwrap_or(0) as i32;
        let mut buffer = std::mem::take(&mut self.arcs);
        for job in problem.job_indices() {
            self.serve_queue(question, job);
            if !node.is_follower[job] {
                self.enter(
                    question,
                    job,
                    Room {
                        deadline: horizon,
                        ..Room::ALL
                    },
                    0.0,
                    NO_TRAIL,
                );
            }
            let mut labels = std::mem::take(&mut self.at_jobs[job]);
            self.thin_out(&mut labels, question.width);
            let mut best = (above, NO_TRAIL);
            for label in &mut labels {
                self.trails.push((job, label.trail));
                label.trail = self.trails.len() as u32 - 1;
                if label.gain > best.0 && node.next[job].is_none() {
                    best = (label.gain, label.trail);
                }
            }
            self.found.extend((best.1 != NO_TRAIL).then_some(best));
            for arc in node
                .arcs(problem, pool, job, &mut buffer)
                .iter()
                .take_while(|_| !labels.is_empty())
            {
                let is_barred = gains[arc.to] == f64::NEG_INFINITY
                    || node.is_follower[arc.to] && node.next[job].is_none();
                if is_barred && arc.kind != ArcKind::Queue {
                    continue;
                }
                self.effort += labels.len() as u64;
                let is_new_day = problem.jobs[arc.to].day != problem.jobs[job].day;
                for label in &labels {
                    let (room, gain) = (
                        label.room.rested(arc.kind != ArcKind::Short, is_new_day),
                        label.gain - arc.cost as f64,
                    );
                    match arc.kind {
                        ArcKind::Queue => self.wait(question, arc.to, room, gain, label.trail),
                        ArcKind::Short | ArcKind::Break => {
                            self.enter(question, arc.to, room, gain, label.trail)
                        }
                    }
                }
            }
            labels.clear();
            self.at_jobs[job] = labels;
        }
        self.arcs = buffer;
        self.effort += 20 * problem.jobs.len() as u64;
        self.found.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    }

    /// Those of [`Self::duties`].
    pub fn gains(&self) -> impl Iterator<Item = f64> {
        self.found.iter().map(|&(gain, _)| gain)
    }

    /// The best first.
    pub fn duties(&self) -> impl Iterator<Item = Vec<JobIndex>> {
        self.found.iter().map(|&(_, trail)| {
            let steps = std::iter::successors(self.trails.get(trail as usize), |step| {
                self.trails.get(step.1 as usize)
            });
            let mut jobs = Vec::from_iter(steps.map(|step| step.0));
            jobs.reverse();
            jobs
        })
    }

    /// Each label that waits for `job` takes it, and also waits on.
    fn serve_queue(&mut self, question: &Question, job: JobIndex) {
        let mut labels = std::mem::take(&mut self.in_queues[job]);
        self.thin_out(&mut labels, question.width * QUEUE_FACTOR);
        let jobs = &question.problem.jobs;
        for label in labels.drain(..) {
            if !question.node.is_follower[job] {
                self.enter(question, job, label.room, label.gain, label.trail);
            }
            if let Some(next) = question.pool.network.next_in_queue[job] {
                self.wait(
                    question,
                    next,
                    label.room.rested(false, jobs[next].day != jobs[job].day),
                    label.gain,
                    label.trail,
                );
            }
        }
        self.in_queues[job] = labels;
    }

    #[inline]
    fn enter(&mut self, question: &Question, job: JobIndex, room: Room, gain: f64, trail: u32) {
        let (start, end) = (
            question.problem.jobs[job].start,
            question.pool.network.ends[job],
        );
        let Some(room) = room.after(start, end, &question.pool.limits) else {
            return;
        };
        let gain = gain + question.gains[job];
        let promise = gain + self.outlook.after(job, room.deadline, room.work);
        if promise > question.above {
            self.at_jobs[job].push(Label {
                room,
                trail,
                gain,
                promise,
            });
        }
    }

    #[inline]
    fn wait(&mut self, question: &Question, job: JobIndex, room: Room, gain: f64, trail: u32) {
        let room = room.usable(question.problem.jobs[job].start);
        let promise = gain + self.outlook.in_queue(job, room.deadline, room.work);
        if promise > question.above && room.work > 0 {
            self.in_queues[job].push(Label {
                room,
                trail,
                gain,
                promise,
            });
        }
    }

    /// Keeps the most promising of the labels that no other beats.
    fn thin_out(&mut self, labels: &mut Vec<Label>, most: usize) {
        labels.sort_unstable_by(|a, b| {
            b.promise
                .total_cmp(&a.promise)
                .then_with(|| (b.room.deadline, b.room.work).cmp(&(a.room.deadline, a.room.work)))
        });
        let mut kept = 0;
        for at in 0..labels.len() {
            let label = labels[at];
            self.effort += 2 + kept as u64 / 8;
            if labels[..kept]
                .iter()
                .any(|other| other.gain >= label.gain && other.room.covers(&label.room))
            {
                continue;
            } else if kept == most {
                self.ceiling = self.ceiling.max(label.promise);
                break;
            }
            labels[kept] = label;
            kept += 1;
        }
        labels.truncate(kept);
    }
}
