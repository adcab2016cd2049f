//! A plan in a problem's own terms.

use typed_index_collections::{TiVec, ti_vec};

use super::{CandidateId, Pick, Pool, PoolIndex, Problem};
use model::{JobId, MachineId};

/// One machine's jobs, as ascending picks of its pool.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lane {
    pub pool: PoolIndex,
    pub picks: Vec<Pick>,
}

/// A legal plan that holds every required job. A pool's lanes go to its machines in order.
#[derive(Clone, Debug)]
pub struct Solution {
    pub lanes: Vec<Lane>,
    pub score: i64,
}

impl Lane {
    pub fn empty(pool: PoolIndex) -> Self {
        Self {
            pool,
            picks: Vec::new(),
        }
    }

    pub fn candidates(&self) -> impl Iterator<Item = CandidateId> {
        self.picks.iter().map(|&pick| CandidateId {
            pool: self.pool,
            pick,
        })
    }
}

impl Problem {
    /// The solution that `lanes` make, if they use no row twice, no more machines than there are, and every required
    /// job.
    pub fn solution(&self, lanes: impl IntoIterator<Item = Lane>) -> Option<Solution> {
        let lanes: Vec<Lane> = lanes
            .into_iter()
            .filter(|lane| !lane.picks.is_empty())
            .collect();
        let mut is_used = self.per_row(false);
        let mut free: TiVec<PoolIndex, usize> = self.pools.iter().map(Pool::count).collect();
        let mut score = 0;
        for lane in &lanes {
            let pool = &self.pools[lane.pool];
            free[lane.pool] = free[lane.pool].checked_sub(1)?;
            for row in pool.rows_of_all(&lane.picks) {
                if std::mem::replace(&mut is_used[row], true) {
                    return None;
                }
            }
            score += pool.score(&lane.picks)
                - self
                    .side
                    .as_ref()
                    .map_or(0, |side| side.cost_of(self, lane));
        }
        let is_complete = self
            .job_indices()
            .all(|job| is_used[job.row()] || !self.jobs[job].required);
        is_complete.then_some(Solution { lanes, score })
    }

    /// The fewest lanes that hold `candidates`. Limits play no part.
    pub fn spread_out(&self, candidates: impl IntoIterator<Item = CandidateId>) -> Vec<Lane> {
        let mut picks: TiVec<PoolIndex, Vec<Pick>> = ti_vec![Vec::new(); self.pools.len()];
        for candidate in candidates {
            picks[candidate.pool].push(candidate.pick);
        }
        let mut lanes = Vec::new();
        for (pool, picks) in picks.into_iter_enumerated() {
            lanes.extend(
                self.pools[pool]
                    .spread_out(picks)
                    .map(|picks| Lane { pool, picks }),
            );
        }
        lanes
    }

    /// Where `lanes` put each job, in the scenario's terms.
    pub fn placements(&self, lanes: &[Lane]) -> impl Iterator<Item = (JobId, MachineId)> {
        let mut taken: TiVec<PoolIndex, usize> = ti_vec![0; self.pools.len()];
        lanes.iter().flat_map(move |lane| {
            let machine = self.pools[lane.pool].machines[taken[lane.pool]];
            taken[lane.pool] += 1;
            lane.candidates()
                .map(move |id| (self.jobs[self.candidate(id).job].id, machine))
        })
    }
}
