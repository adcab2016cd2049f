//! Which job can follow which, without listing every pair.
//!
//! The jobs that start at one place form a *queue*, in order of start. A machine that gets there early enough to have a
//! break can wait in the queue for any later job, so one arc stands for all of those. Only nearer pairs need their own.

use typed_index_collections::{TiSlice, TiVec, ti_vec};

use super::problem::Job;
use crate::engine::index::{JobIndex, Position};
use crate::engine::journeys::{Journeys, Place};

/// With what the flow keeps for it.
const BYTES_PER_ARC: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Terms {
    pub buffer: i64,
    /// Zero where there is no need of breaks.
    pub min_break: i64,
}

pub struct Network {
    pub terms: Terms,
    pub ends: TiVec<JobIndex, i64>,
    /// The job after each in its queue.
    pub next_in_queue: TiVec<JobIndex, Option<JobIndex>>,
    arcs: Vec<Arc>,
    /// Where the arcs of each job begin, and where the last job's end.
    firsts: Vec<usize>,
}

#[derive(Clone, Copy)]
pub struct Arc {
    pub to: JobIndex,
    pub cost: i64,
    pub kind: ArcKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ArcKind {
    Short,
    Break,
    /// A break, and then that job or any after it in its queue.
    Queue,
}

impl Network {
    /// Takes its size off `memory`, and is `None` if that runs out.
    pub fn new(
        jobs: &TiSlice<JobIndex, Job>,
        ends: TiVec<JobIndex, i64>,
        terms: Terms,
        journeys: &Journeys,
        memory: &mut usize,
    ) -> Option<Self> {
        let mut queues: TiVec<Place, (Vec<JobIndex>, i64)> =
            ti_vec![(Vec::new(), 0); journeys.place_count()];
        let mut next_in_queue = ti_vec![None; jobs.len()];
        for (index, job) in jobs.iter_enumerated() {
            let (queue, longest_set_up) = &mut queues[job.origin];
            if let Some(&last) = queue.last() {
                next_in_queue[last] = Some(index);
            }
            queue.push(index);
            *longest_set_up = job.before.max(*longest_set_up);
        }
        let (mut arcs, mut firsts) = (Vec::new(), vec![0]);
        for (job, &end) in jobs.iter().zip(&ends) {
            for &(place, journey) in journeys.from(job.destination) {
                let ((queue, longest_set_up), there) = (&queues[place], end + journey.time);
                let ready = there + job.after + terms.buffer;
                for &to in &queue[queue.partition_point(|&other| jobs[other].start < ready)..] {
                    let Job { start, before, .. } = jobs[to];
                    let is_break = start - there >= terms.min_break;
                    if is_break && start >= ready + longest_set_up && next_in_queue[to].is_some() {
                        arcs.push(Arc {
                            to,
                            cost: journey.cost,
                            kind: ArcKind::Queue,
                        });
                        break;
                    } else if start >= ready + before {
                        arcs.push(Arc {
                            to,
                            cost: journey.cost,
                            kind: if is_break {
                                ArcKind::Break
                            } else {
                                ArcKind::Short
                            },
                        });
                    }
                }
            }
            *memory =
                memory.checked_sub((arcs.len() - firsts[firsts.len() - 1]) * BYTES_PER_ARC)?;
            firsts.push(arcs.len());
        }
        Some(Self {
            terms,
            ends,
            next_in_queue,
            arcs,
            firsts,
        })
    }

    #[inline]
    pub fn arcs(&self, job: JobIndex) -> &[Arc] {
        &self.arcs[self.firsts[job.position()]..self.firsts[job.position() + 1]]
    }

    /// `job` and those after it in its queue.
    pub fn queue_from(&self, job: JobIndex) -> impl Iterator<Item = JobIndex> {
        std::iter::successors(Some(job), |&job| self.next_in_queue[job])
    }

    /// Every job that can follow `job`.
    pub fn followers(&self, job: JobIndex) -> impl Iterator<Item = JobIndex> {
        let reached = |arc: &Arc| {
            self.queue_from(arc.to).take(if arc.kind == ArcKind::Queue {
                usize::MAX
            } else {
                1
            })
        };
        self.arcs(job).iter().flat_map(reached)
    }
}
