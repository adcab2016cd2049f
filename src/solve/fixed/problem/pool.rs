//! A pool of alike machines, with the jobs that they could take.

use std::ops::Range;

use typed_index_collections::{TiSlice, TiVec};

use super::buffer::Buffer;
use super::{JobIndex, Pick, Position, Row};
use model::{MachineId, Period, Time, common_factor, stack};

#[derive(Clone, Debug, Default)]
pub struct Pool {
    pub machines: Vec<MachineId>,
    pub terms: Terms,
    pub candidates: TiVec<Pick, Candidate>,
    /// The block rows of all candidates, one after another.
    pub block_rows: Vec<Row>,
    /// What the lengths of all candidates are multiples of.
    pub length_step: i64,
    /// The most jobs that one machine could hold.
    pub longest_lane: usize,
}

/// What holds for each machine of a pool.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Terms {
    pub buffer: Buffer,
    pub max_work: Option<i64>,
    pub max_spread: Option<i64>,
    /// What using the machine takes off the score.
    pub cost: i64,
}

/// A job that a pool could take.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Candidate {
    pub job: JobIndex,
    pub start: i64,
    pub end: i64,
    /// Never negative.
    pub worth: i64,
    /// The candidates up to this one, and without it, end early enough to go first.
    pub before: Pick,
    /// Its stretch of [`Pool::block_rows`].
    pub blocks: Range<u32>,
}

/// A number for each candidate of a pool.
pub type Gains = TiVec<Pick, f64>;

impl Candidate {
    pub fn length(&self) -> i64 {
        self.end - self.start
    }
}

impl Terms {
    /// Whether a lane can be illegal although each of its jobs can follow the one before.
    pub fn has_limit(&self) -> bool {
        let Self {
            max_work,
            max_spread,
            buffer: _,
            cost: _,
        } = self;
        max_work.is_some() || max_spread.is_some()
    }

    /// Whether a machine's jobs bear on each other however far apart they are.
    pub fn ties_jobs_together(&self) -> bool {
        self.has_limit() || self.cost > 0
    }
}

impl Pool {
    /// Sorts and links the candidates, and drops any limit that they cannot reach.
    pub fn new(
        machines: Vec<MachineId>,
        mut terms: Terms,
        mut candidates: Vec<Candidate>,
        block_rows: Vec<Row>,
    ) -> Self {
        candidates.sort_by_key(|candidate| (candidate.end, candidate.start, candidate.job));
        // The most work, and the most jobs, that one machine could have among the first so many candidates.
        let mut most = vec![(0, 0)];
        for at in 0..candidates.len() {
            let before = candidates[..at]
                .partition_point(|other| terms.buffer.allows(other.end, candidates[at].start));
            candidates[at].before = Pick::from(before);
            let work = most[at].0.max(most[before].0 + candidates[at].length());
            let jobs = most[at].1.max(most[before].1 + 1);
            most.push((work, jobs));
        }
        let (most_work, longest_lane) = most[candidates.len()];
        let first_start = candidates
            .iter()
            .map(|candidate| candidate.start)
            .min()
            .unwrap_or(0);
        terms.max_spread = terms.max_spread.filter(|&limit| {
            candidates
                .last()
                .is_some_and(|last| last.end - first_start > limit)
        });
        terms.max_work = terms
            .max_work
            .filter(|&limit| limit < most_work.min(terms.max_spread.unwrap_or(i64::MAX)));
        let length_step = if terms.max_work.is_some() {
            common_factor(candidates.iter().map(Candidate::length))
        } else {
            1
        };
        Self {
            machines,
            terms,
            candidates: candidates.into(),
            block_rows,
            length_step,
            longest_lane,
        }
    }

    /// The same machines with other candidates, whose block rows are among this pool's.
    pub fn with(&self, candidates: impl IntoIterator<Item = Candidate>) -> Self {
        Self::new(
            self.machines.clone(),
            self.terms,
            Vec::from_iter(candidates),
            self.block_rows.clone(),
        )
    }

    /// The number of machines.
    pub fn count(&self) -> usize {
        self.machines.len()
    }

    pub fn picks(&self) -> impl DoubleEndedIterator<Item = Pick> + Clone + use<> {
        Pick::first().up_to(self.candidates.next_key())
    }

    /// When a machine can start another job after `candidate`.
    pub fn ready_after(&self, candidate: &Candidate) -> i64 {
        self.terms.buffer.ready_after(candidate.end)
    }

    /// Whether `later` can come after `earlier` on one machine.
    #[inline]
    pub fn can_follow(&self, earlier: Pick, later: Pick) -> bool {
        earlier < self.candidates[later].before
    }

    pub fn blocks_of(&self, candidate: &Candidate) -> &[Row] {
        &self.block_rows[candidate.blocks.start as usize..candidate.blocks.end as usize]
    }

    /// The rows that a candidate uses: its job's, then any of blocks.
    pub fn rows_of(&self, pick: Pick) -> impl Iterator<Item = Row> {
        let candidate = &self.candidates[pick];
        std::iter::once(candidate.job.row()).chain(self.blocks_of(candidate).iter().copied())
    }

    /// The rows that a lane uses.
    pub fn rows_of_all(&self, picks: &[Pick]) -> impl Iterator<Item = Row> {
        picks.iter().flat_map(|&pick| self.rows_of(pick))
    }

    /// Each candidate's worth, less the prices of its rows.
    pub fn gains(&self, prices: &TiSlice<Row, f64>, gains: &mut Gains) {
        gains.clear();
        gains.extend(
            self.candidates
                .iter()
                .map(|candidate| candidate.worth as f64 - prices[candidate.job.row()]),
        );
        if !self.block_rows.is_empty() {
            for (gain, candidate) in gains.iter_mut().zip(&self.candidates) {
                *gain -= self
                    .blocks_of(candidate)
                    .iter()
                    .map(|&row| prices[row])
                    .sum::<f64>();
            }
        }
    }

    /// What a machine with these jobs adds to the score.
    pub fn score(&self, picks: &[Pick]) -> i64 {
        if picks.is_empty() {
            return 0;
        }
        picks
            .iter()
            .map(|&pick| self.candidates[pick].worth)
            .sum::<i64>()
            - self.terms.cost
    }

    /// Splits `picks` into as few lanes as their overlaps allow. Limits play no part.
    pub fn spread_out<P: IntoIterator<Item = Pick>>(
        &self,
        picks: P,
    ) -> impl Iterator<Item = Vec<Pick>> + use<P> {
        let held = |pick: Pick| {
            let candidate = &self.candidates[pick];
            (
                pick,
                Period {
                    start: Time(candidate.start),
                    end: Time(self.ready_after(candidate)),
                },
            )
        };
        let lanes = stack(picks.into_iter().map(held).collect());
        lanes
            .into_iter()
            .map(|lane| lane.into_iter().map(|(pick, _)| pick).collect())
    }
}
