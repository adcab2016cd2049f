//! Smaller problems from a large one: its independent parts, some of its jobs, or some of its candidates.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use super::{Candidate, CandidateId, JobIndex, PerCandidate, Pick, Pool, PoolIndex, Problem, Row};
use crate::engine::index::Position;
use crate::engine::links::{ALWAYS, Links};

impl Problem {
    /// The parts that nothing links, in time or by eligibility, in order of their first job. A job that can go nowhere
    /// is in none.
    pub fn split(&self) -> Vec<Self> {
        let mut links = Links::new(self.row_count);
        for pool in &self.pools {
            // The candidates are in order of end, so time is read backwards.
            links.join_overlapping(pool.candidates.iter().rev().map(|candidate| {
                let period = match pool.terms.ties_jobs_together() {
                    true => ALWAYS,
                    false => (-pool.ready_after(candidate), -candidate.start),
                };
                (period, candidate.job.position())
            }));
            for candidate in &pool.candidates {
                for &row in pool.blocks_of(candidate) {
                    links.join(candidate.job.position(), row.position());
                }
            }
        }
        let parts = links.parts(self.placeable_jobs().map(|job| (job.position(), job)));
        parts.iter().map(|jobs| self.only(jobs)).collect()
    }

    pub fn placeable_jobs(&self) -> impl Iterator<Item = JobIndex> {
        self.job_indices()
            .filter(|&job| !self.options[job].is_empty())
    }

    /// The same jobs, rows and pools with only some candidates; and for each of those, where it stood before.
    pub fn keeping(&self, keep: impl Fn(CandidateId) -> bool) -> (Self, PerCandidate<Pick>) {
        let (mut pools, mut origins) = (TiVec::new(), TiVec::new());
        for (at, pool) in self.pools.iter_enumerated() {
            let picks: TiVec<Pick, Pick> = pool
                .picks()
                .filter(|&pick| keep(CandidateId { pool: at, pick }))
                .collect();
            pools.push(pool.with(picks.iter().map(|&pick| pool.candidates[pick].clone())));
            origins.push(picks);
        }
        (
            Self::new(self.jobs.clone(), pools, self.row_count, &self.rules),
            origins,
        )
    }

    /// The problem with only `jobs`, which must ascend. Pools that have become alike are merged.
    pub fn only(&self, jobs: &[JobIndex]) -> Self {
        let mut new_rows: FxHashMap<Row, Row> = FxHashMap::default();
        let mut lists: BTreeMap<PoolIndex, (Vec<Candidate>, Vec<Row>)> = BTreeMap::new();
        for (position, &job) in jobs.iter().enumerate() {
            for &option in &self.options[job] {
                let (candidates, block_rows) = lists.entry(option.pool).or_default();
                let first = block_rows.len() as u32;
                for &row in self.pools[option.pool].blocks_of(self.candidate(option)) {
                    let next = Row::from(jobs.len() + new_rows.len());
                    block_rows.push(*new_rows.entry(row).or_insert(next));
                }
                let blocks = first..block_rows.len() as u32;
                candidates.push(Candidate {
                    job: JobIndex::from(position),
                    blocks,
                    ..*self.candidate(option)
                });
            }
        }
        let mut pools = Vec::new();
        for (at, (candidates, block_rows)) in lists {
            let old = &self.pools[at];
            pools.push(Pool::new(
                old.machines.clone(),
                old.terms,
                candidates,
                block_rows,
            ));
        }
        let row_count = jobs.len() + new_rows.len();
        let jobs = jobs.iter().map(|&job| self.jobs[job]).collect();
        Self::new(jobs, merge_alike(pools).into(), row_count, &self.rules)
    }
}

fn merge_alike(mut pools: Vec<Pool>) -> Vec<Pool> {
    if pools.len() < 2 {
        return pools;
    }
    let mut firsts = FxHashMap::default();
    let mut merges = Vec::new();
    for (at, pool) in pools
        .iter()
        .enumerate()
        .filter(|(_, pool)| pool.block_rows.is_empty())
    {
        let first = *firsts.entry((pool.terms, &pool.candidates)).or_insert(at);
        if first != at {
            merges.push((at, first));
        }
    }
    for (at, first) in merges {
        let machines = std::mem::take(&mut pools[at].machines);
        pools[first].machines.extend(machines);
    }
    pools.retain(|pool| pool.count() > 0);
    pools
}
