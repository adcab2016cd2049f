//! What to branch on: machines in use first, then whether a job is done, then where and with which others.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::node::{Decision, Restrictions};
use crate::fixed::auto::bounds::{INTEGRAL, Share};
use crate::fixed::problem::{CandidateId, JobIndex, Pick, PoolIndex, Problem};

/// More hangs on whether a job is placed than on where.
const JOB_WEIGHT: f64 = 3.0;

/// Two decisions that split a node, the likelier first.
pub type Split = (Decision, Decision);

pub struct Branching<'a> {
    pub problem: &'a Problem,
    pub node: &'a Restrictions,
    /// The node's fractional solution.
    pub shares: &'a [Share],
    /// Whether a share is all of a lane. Only then can the relaxation keep to an anchor.
    pub is_by_lanes: bool,
}

/// Whether a job is placed at all, or in one pool.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Subject {
    Job(JobIndex),
    Candidate(CandidateId),
}

/// A subject of which the fractional solution has some `amount` between none and all.
pub struct Doubt {
    pub subject: Subject,
    pub amount: f64,
    /// How much is likely to hang on it. It is about 1 for a typical one.
    pub weight: f64,
}

impl Doubt {
    /// The likelier first, each with whether it raises the amount.
    pub fn decisions(&self) -> [(Decision, bool); 2] {
        let (up, down) = match self.subject {
            Subject::Job(job) => (Decision::Require(job), Decision::Skip(job)),
            Subject::Candidate(id) => (Decision::Assign(id), Decision::Ban(id)),
        };
        ordered(self.amount, (up, true), (down, false)).into()
    }
}

impl Branching<'_> {
    /// Every split on a job or its pool that rules out the fractional solution. There are none while the machines in use
    /// are in doubt, which comes first.
    pub fn doubts(&self) -> Vec<Doubt> {
        if self.on_machines_in_use().is_some() {
            return Vec::new();
        }
        let jobs = &self.problem.jobs;
        let mean = jobs.iter().map(|job| job.length() as f64).sum::<f64>() / jobs.len() as f64;
        let doubt = |subject, job: JobIndex, amount, factor: f64| Doubt {
            subject,
            amount,
            weight: factor * jobs[job].length() as f64 / mean,
        };
        let of_jobs = self
            .optional_jobs()
            .into_iter()
            .map(|(job, amount)| doubt(Subject::Job(job), job, amount, JOB_WEIGHT));
        let of_pools = self.choices_of_pool().map(|(id, amount)| {
            doubt(
                Subject::Candidate(id),
                self.problem.candidate(id).job,
                amount,
                1.0,
            )
        });
        of_jobs
            .chain(of_pools)
            .filter(|doubt| is_fractional(doubt.amount))
            .collect()
    }

    /// A split whose two sides each rule out the fractional solution.
    pub fn on_fraction(&self) -> Option<Split> {
        self.on_machines_in_use()
            .or_else(|| self.on_job())
            .or_else(|| self.on_anchored_machine())
            .or_else(|| self.on_pool())
            .or_else(|| self.on_new_anchor())
    }

    fn on_machines_in_use(&self) -> Option<Split> {
        let cost = |pool: PoolIndex| self.problem.pools[pool].terms.cost;
        let costly = self.problem.pools.keys().filter(|&pool| cost(pool) > 0);
        let counts = costly.map(|pool| {
            (
                pool,
                self.machines_in_use(pool)
                    .max(self.node.pools[pool].least as f64),
            )
        });
        let (pool, amount) = most_doubtful(counts, |&pool| cost(pool))?;
        let count = amount as usize;
        Some(ordered(
            amount,
            Decision::AtLeast {
                pool,
                count: count + 1,
            },
            Decision::AtMost { pool, count },
        ))
    }

    fn optional_jobs(&self) -> BTreeMap<JobIndex, f64> {
        self.amounts(|_, id| {
            Some(self.problem.candidate(id).job).filter(|&job| !self.node.required[job])
        })
    }

    fn on_job(&self) -> Option<Split> {
        let amounts = self.optional_jobs();
        let (job, amount) = most_doubtful(amounts, |&job| self.problem.jobs[job].length())?;
        Some(ordered(amount, Decision::Require(job), Decision::Skip(job)))
    }

    fn on_anchored_machine(&self) -> Option<Split> {
        let is_open =
            |machine: usize, pick: Pick| !self.node.anchored[machine].forced.contains(&pick);
        let amounts = self.amounts(|machine, id| {
            machine
                .filter(|&machine| is_open(machine, id.pick))
                .map(|machine| (machine, id))
        });
        let ((machine, CandidateId { pick, .. }), amount) =
            most_doubtful(amounts, |&(_, id)| self.problem.candidate(id).length())?;
        Some(ordered(
            amount,
            Decision::Join { machine, pick },
            Decision::Apart { machine, pick },
        ))
    }

    fn choices_of_pool(&self) -> impl Iterator<Item = (CandidateId, f64)> {
        let has_choice = |&(id, _): &(CandidateId, f64)| {
            let mut options = self.problem.options[self.problem.candidate(id).job].iter();
            self.node.allows(id)
                && self.node.pools[id.pool].anchored == 0
                && options.any(|&other| other.pool != id.pool && self.node.allows(other))
        };
        self.amounts(|_, id| Some(id))
            .into_iter()
            .filter(has_choice)
    }

    fn on_pool(&self) -> Option<Split> {
        let amounts = self.choices_of_pool();
        let (id, amount) = most_doubtful(amounts, |&id| self.problem.candidate(id).length())?;
        Some(ordered(amount, Decision::Assign(id), Decision::Ban(id)))
    }

    /// The longest job of the largest fractional lane.
    fn on_new_anchor(&self) -> Option<Split> {
        let free = self.shares.iter().filter(|share| {
            self.is_by_lanes
                && is_fractional(share.amount)
                && self.node.machine_of(&share.lane).is_none()
        });
        let share = free.max_by(|a, b| a.amount.total_cmp(&b.amount))?;
        let id = share
            .lane
            .candidates()
            .max_by_key(|&id| self.problem.candidate(id).length())?;
        Some((Decision::Anchor(id), Decision::Ban(id)))
    }

    /// Adds the shares up by `key`, which is given each candidate with the anchored machine that has its lane, if any.
    fn amounts<K: Ord>(
        &self,
        key: impl Fn(Option<usize>, CandidateId) -> Option<K>,
    ) -> BTreeMap<K, f64> {
        let mut amounts = BTreeMap::new();
        for share in self.shares {
            let machine = self.node.machine_of(&share.lane);
            for key in share.lane.candidates().filter_map(|id| key(machine, id)) {
                *amounts.entry(key).or_insert(0.0) += share.amount;
            }
        }
        amounts
    }

    /// How many of a pool's machines the shares need.
    fn machines_in_use(&self, at: PoolIndex) -> f64 {
        let shares = self.shares.iter().filter(|share| share.lane.pool == at);
        if self.is_by_lanes {
            return shares.map(|share| share.amount).sum();
        }
        let pool = &self.problem.pools[at];
        let mut changes = Vec::new();
        for share in shares {
            let candidate = &pool.candidates[share.lane.picks[0]];
            changes.extend([
                (candidate.start, share.amount),
                (pool.ready_after(candidate), -share.amount),
            ]);
        }
        changes.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let (mut busy, mut peak) = (0.0, 0.0f64);
        for (_, change) in changes {
            busy += change;
            peak = peak.max(busy);
        }
        peak
    }

    /// A split on the most valuable job that is not fully decided, without asking the relaxation. With `None`, the node
    /// holds at most the plan of [`Restrictions::decided_lanes`].
    pub fn on_any_undecided(&self) -> Option<Split> {
        let mut jobs: Vec<JobIndex> = self.problem.job_indices().collect();
        jobs.sort_by_cached_key(|&job| Reverse(self.problem.worth_range(job).1));
        jobs.into_iter().find_map(|job| self.on_undecided(job))
    }

    fn on_undecided(&self, job: JobIndex) -> Option<Split> {
        let mut pooled = self.problem.options[job]
            .iter()
            .copied()
            .filter(|&id| self.node.allows(id));
        let anchored = self
            .node
            .anchored
            .iter()
            .enumerate()
            .find_map(|(at, machine)| {
                let pick = self.problem.pick(machine.pool, job)?;
                (machine.allows(pick) && !machine.forced.contains(&pick)).then_some((at, pick))
            });
        match (anchored, pooled.next()) {
            (None, None) => None,
            _ if !self.node.required[job] => Some((Decision::Require(job), Decision::Skip(job))),
            (Some((machine, pick)), _) => Some((
                Decision::Join { machine, pick },
                Decision::Apart { machine, pick },
            )),
            (None, Some(id)) if self.is_by_lanes => Some((Decision::Anchor(id), Decision::Ban(id))),
            (None, Some(id)) => pooled
                .next()
                .map(|_| (Decision::Assign(id), Decision::Ban(id))),
        }
    }
}

fn doubt(amount: f64) -> f64 {
    (amount - amount.round()).abs()
}

fn is_fractional(amount: f64) -> bool {
    doubt(amount) > INTEGRAL
}

/// The amount that is furthest from a whole number, for its `weight`.
fn most_doubtful<K>(
    amounts: impl IntoIterator<Item = (K, f64)>,
    weight: impl Fn(&K) -> i64,
) -> Option<(K, f64)> {
    let merit = |(key, amount): &(K, f64)| doubt(*amount) * weight(key) as f64;
    let fractional = amounts
        .into_iter()
        .filter(|&(_, amount)| is_fractional(amount));
    fractional.max_by(|a, b| merit(a).total_cmp(&merit(b)))
}

fn ordered<T>(amount: f64, up: T, down: T) -> (T, T) {
    if amount.fract() >= 0.5 {
        (up, down)
    } else {
        (down, up)
    }
}
