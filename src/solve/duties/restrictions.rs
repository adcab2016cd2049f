//! What the decisions on the way to a node of the search leave open.

use smallvec::SmallVec;
use typed_index_collections::{TiVec, ti_vec};

use super::network::{Arc, ArcKind};
use super::problem::{Duty, Pool, Problem};
use crate::Choice;
use crate::engine::index::{JobIndex, PoolIndex};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decision {
    Require(JobIndex),
    Skip(JobIndex),
    Assign(JobIndex, PoolIndex),
    Avoid(JobIndex, PoolIndex),
    /// Both are placed, the second directly after the first.
    Follow(JobIndex, JobIndex),
    Part(JobIndex, JobIndex),
    /// The machines in use, of one pool or in all.
    AtLeast(Option<PoolIndex>, usize),
    AtMost(Option<PoolIndex>, usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Count {
    pub least: usize,
    pub most: usize,
}

#[derive(Clone)]
pub struct Restrictions {
    pub required: TiVec<JobIndex, bool>,
    pub allowed: TiVec<PoolIndex, TiVec<JobIndex, bool>>,
    /// The job that must follow each, and whether each must follow one.
    pub next: TiVec<JobIndex, Option<JobIndex>>,
    pub is_follower: TiVec<JobIndex, bool>,
    /// The jobs that must not follow each.
    pub parted: TiVec<JobIndex, SmallVec<[JobIndex; 2]>>,
    pub counts: TiVec<PoolIndex, Count>,
    pub fleet: Count,
    /// What a dive has taken out of the problem, and what that scores.
    pub taken: Vec<Duty>,
    pub taken_score: i64,
}

impl Count {
    /// The one that is nearest to `wanted`, if any is left.
    pub fn best_count(self, wanted: usize) -> Option<usize> {
        (self.least <= self.most).then(|| wanted.clamp(self.least, self.most))
    }
}

impl Decision {
    pub fn choice(self, problem: &Problem) -> Choice {
        let (id, machine) = (
            |job: JobIndex| problem.jobs[job].id,
            |pool: PoolIndex| problem.pools[pool].machines[0],
        );
        match self {
            Self::Require(job) => Choice::Require(id(job)),
            Self::Skip(job) => Choice::Skip(id(job)),
            Self::Assign(job, pool) if problem.pools[pool].machines.len() == 1 => {
                Choice::Place(id(job), machine(pool))
            }
            Self::Assign(job, pool) => Choice::PlaceAlike(id(job), machine(pool)),
            Self::Avoid(job, pool) => Choice::Avoid(id(job), machine(pool)),
            Self::Follow(first, second) => Choice::Follows(id(second), id(first)),
            Self::Part(first, second) => Choice::DoesNotFollow(id(second), id(first)),
            Self::AtLeast(Some(pool), count) => Choice::AtLeast(count as u32, machine(pool)),
            Self::AtMost(Some(pool), count) => Choice::AtMost(count as u32, machine(pool)),
            Self::AtLeast(None, count) => Choice::AtLeastInAll(count as u32),
            Self::AtMost(None, count) => Choice::AtMostInAll(count as u32),
        }
    }
}

impl Restrictions {
    pub fn none(problem: &Problem) -> Self {
        let jobs = problem.jobs.len();
        Self {
            required: problem.jobs.iter().map(|job| job.required).collect(),
            allowed: problem
                .pools
                .iter()
                .map(|pool| pool.worths.iter().map(Option::is_some).collect())
                .collect(),
            next: ti_vec![None; jobs],
            is_follower: ti_vec![false; jobs],
            parted: ti_vec![SmallVec::new(); jobs],
            counts: problem
                .pools
                .iter()
                .map(|pool| Count {
                    least: 0,
                    most: pool.machines.len(),
                })
                .collect(),
            fleet: Count {
                least: problem.fewest,
                most: problem.machine_count(),
            },
            taken: Vec::new(),
            taken_score: 0,
        }
    }

    pub fn apply(&mut self, decision: Decision) {
        match decision {
            Decision::Require(job) => self.required[job] = true,
            Decision::Skip(job) => self.bar(job, None),
            Decision::Assign(job, pool) => {
                self.required[job] = true;
                self.bar(job, Some(pool));
            }
            Decision::Avoid(job, pool) => self.allowed[pool][job] = false,
            Decision::Follow(first, second) => {
                (self.next[first], self.is_follower[second]) = (Some(second), true);
                (self.required[first], self.required[second]) = (true, true);
            }
            Decision::Part(first, second) => self.parted[first].push(second),
            Decision::AtLeast(pool, count) => self.count_mut(pool).least = count,
            Decision::AtMost(pool, count) => self.count_mut(pool).most = count,
        }
    }

    /// `duty` must be admitted.
    pub fn take(&mut self, duty: Duty, score: i64) {
        for &job in &duty.jobs {
            self.required[job] = false;
            self.bar(job, None);
        }
        for pool in [Some(duty.pool), None] {
            let count = self.count_mut(pool);
            *count = Count {
                least: count.least.saturating_sub(1),
                most: count.most - 1,
            };
        }
        self.taken_score += score;
        self.taken.push(duty);
    }

    fn bar(&mut self, job: JobIndex, spared: Option<PoolIndex>) {
        for (_, allowed) in self
            .allowed
            .iter_mut_enumerated()
            .filter(|&(pool, _)| Some(pool) != spared)
        {
            allowed[job] = false;
        }
    }

    pub fn count(&self, pool: Option<PoolIndex>) -> Count {
        pool.map_or(self.fleet, |pool| self.counts[pool])
    }

    fn count_mut(&mut self, pool: Option<PoolIndex>) -> &mut Count {
        match pool {
            Some(pool) => &mut self.counts[pool],
            None => &mut self.fleet,
        }
    }

    pub fn pools_of(&self, job: JobIndex) -> impl Iterator<Item = PoolIndex> {
        self.allowed
            .keys()
            .filter(move |&pool| self.allowed[pool][job])
    }

    pub fn may_follow(&self, first: JobIndex, second: JobIndex) -> bool {
        match self.next[first] {
            Some(next) => next == second,
            None => !self.is_follower[second] && !self.parted[first].contains(&second),
        }
    }

    pub fn admits(&self, Duty { pool, jobs }: &Duty) -> bool {
        jobs.iter().all(|&job| self.allowed[*pool][job])
            && self.counts[*pool].most.min(self.fleet.most) > 0
            && !self.is_follower[jobs[0]]
            && self.next[jobs[jobs.len() - 1]].is_none()
            && jobs
                .array_windows()
                .all(|&[first, second]| self.may_follow(first, second))
    }

    /// The arcs from `job` that are left, in `buffer` if they differ from the network's. Some may lead to jobs that are
    /// barred, or that must follow another.
    #[inline]
    pub fn arcs<'a>(
        &self,
        problem: &Problem,
        pool: &'a Pool,
        job: JobIndex,
        buffer: &'a mut Vec<Arc>,
    ) -> &'a [Arc] {
        let (network, parted) = (&pool.network, &self.parted[job]);
        if self.next[job].is_none() && parted.is_empty() {
            return network.arcs(job);
        }
        buffer.clear();
        if let Some(to) = self.next[job] {
            let arc = |(cost, is_break)| Arc {
                to,
                cost,
                kind: if is_break {
                    ArcKind::Break
                } else {
                    ArcKind::Short
                },
            };
            buffer.extend(problem.link(pool, job, to).map(arc));
            return buffer;
        }
        for &arc in network.arcs(job) {
            if arc.kind != ArcKind::Queue {
                buffer.extend((!parted.contains(&arc.to)).then_some(arc));
                continue;
            }
            let is_here =
                |other: &&JobIndex| problem.jobs[**other].origin == problem.jobs[arc.to].origin;
            let last_parted = parted.iter().filter(is_here).max().copied();
            for to in network.queue_from(arc.to) {
                if Some(to) > last_parted {
                    buffer.push(Arc { to, ..arc });
                    break;
                }
                buffer.extend((!parted.contains(&to)).then_some(Arc {
                    to,
                    kind: ArcKind::Break,
                    ..arc
                }));
            }
        }
        buffer
    }
}
