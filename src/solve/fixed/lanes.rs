//! A plan under construction: one lane for every machine, legal at all times, though required jobs may be missing.

use std::ops::Range;

use super::problem::{Lane, Place, Problem};

#[derive(Clone)]
pub struct Lanes<'a> {
    problem: &'a Problem,
    lanes: Vec<Lane>,
    work: Vec<i64>,
    /// The lanes of each group.
    ranges: Vec<Range<usize>>,
    /// The lane that uses each row.
    holders: Vec<Option<u32>>,
}

impl<'a> Lanes<'a> {
    pub fn empty(problem: &'a Problem) -> Self {
        let (mut lanes, mut ranges) = (Vec::new(), Vec::new());
        for (at, group) in problem.groups.iter().enumerate() {
            ranges.push(lanes.len()..lanes.len() + group.count());
            lanes.resize(
                lanes.len() + group.count(),
                Lane {
                    group: at,
                    picks: Vec::new(),
                },
            );
        }
        Self {
            problem,
            work: vec![0; lanes.len()],
            lanes,
            ranges,
            holders: vec![None; problem.rows],
        }
    }

    /// As much of `lanes` as fits together, the first served first.
    pub fn holding<'l>(problem: &'a Problem, lanes: impl IntoIterator<Item = &'l Lane>) -> Self {
        let mut all = Self::empty(problem);
        let mut free = all.ranges.clone();
        for lane in lanes {
            if let Some(at) = free[lane.group].next() {
                lane.picks
                    .iter()
                    .for_each(|&pick| _ = all.try_insert(at, pick));
            }
        }
        all
    }

    pub fn all(&self) -> &[Lane] {
        &self.lanes
    }

    pub fn of_group(&self, group: usize) -> Range<usize> {
        self.ranges[group].clone()
    }

    pub fn work(&self, lane: usize) -> i64 {
        self.work[lane]
    }

    /// The lane that holds a job, or that uses a block row.
    pub fn holder(&self, row: usize) -> Option<usize> {
        self.holders[row].map(|lane| lane as usize)
    }

    pub fn score(&self) -> i64 {
        self.lanes
            .iter()
            .map(|lane| self.problem.groups[lane.group].score(&lane.picks))
            .sum()
    }

    /// The worth of each of the lane's candidates, or nothing where one of its rows is in use.
    pub fn free_worths(&self, lane: usize, worths: &mut Vec<f64>) {
        let group = &self.problem.groups[self.lanes[lane].group];
        let is_free = |pick: u32| group.rows_of(pick).all(|row| self.holders[row].is_none());
        worths.clear();
        worths.extend((0..).zip(&group.candidates).map(|(pick, candidate)| {
            if is_free(pick) {
                candidate.worth as f64
            } else {
                0.0
            }
        }));
    }

    /// Whether the candidate at `pick` could join `lane` as things stand.
    pub fn fits(&self, lane: usize, pick: u32) -> bool {
        let Lane { group, picks } = &self.lanes[lane];
        let group = &self.problem.groups[*group];
        let of = |pick: &u32| &group.candidates[*pick as usize];
        let candidate = of(&pick);
        let at = if picks.last().is_none_or(|&last| last < pick) {
            picks.len()
        } else {
            picks.partition_point(|&other| other < pick)
        };
        let spread = || {
            picks.last().map_or(0, |last| {
                of(last).end.max(candidate.end) - of(&picks[0]).start.min(candidate.start)
            })
        };
        picks[..at]
            .last()
            .is_none_or(|&previous| previous < candidate.before)
            && picks.get(at).is_none_or(|next| pick < of(next).before)
            && group
                .rules
                .max_work
                .is_none_or(|limit| self.work[lane] + candidate.length() <= limit)
            && group.rules.max_spread.is_none_or(|limit| spread() <= limit)
            && group.rows_of(pick).all(|row| self.holders[row].is_none())
    }

    pub fn try_insert(&mut self, lane: usize, pick: u32) -> bool {
        let fits = self.fits(lane, pick);
        if fits {
            let picks = &mut self.lanes[lane].picks;
            picks.insert(picks.partition_point(|&other| other < pick), pick);
            self.account(lane, pick, true);
        }
        fits
    }

    pub fn remove(&mut self, lane: usize, pick: u32) {
        self.lanes[lane].picks.retain(|&other| other != pick);
        self.account(lane, pick, false);
    }

    fn account(&mut self, lane: usize, pick: u32, is_added: bool) {
        let group = &self.problem.groups[self.lanes[lane].group];
        self.work[lane] += group.candidates[pick as usize].length() * if is_added { 1 } else { -1 };
        group
            .rows_of(pick)
            .for_each(|row| self.holders[row] = is_added.then_some(lane as u32));
    }

    /// Puts `job` where it adds most, on the first such machine, unless that loses value and it need not be placed.
    pub fn place(&mut self, job: usize) {
        let mut best: Option<(i64, usize, Place)> = None;
        for &place in self.problem.places[job]
            .iter()
            .filter(|_| self.holders[job].is_none())
        {
            let (worth, cost) = (
                self.problem.candidate(place).worth,
                self.problem.groups[place.group as usize].rules.cost,
            );
            for lane in self.of_group(place.group as usize) {
                if best.is_some_and(|(gain, ..)| gain >= worth) {
                    break;
                }
                let gain = if self.lanes[lane].picks.is_empty() {
                    worth - cost
                } else {
                    worth
                };
                if best.is_none_or(|(other, ..)| gain > other) && self.fits(lane, place.pick) {
                    best = Some((gain, lane, place));
                }
            }
        }
        if let Some((_, lane, place)) =
            best.filter(|&(gain, ..)| gain >= 0 || self.problem.jobs[job].required)
        {
            self.try_insert(lane, place.pick);
        }
    }

    /// Places whatever still fits, the required jobs first.
    pub fn fill(&mut self) {
        for required in [true, false] {
            (0..self.problem.jobs.len())
                .filter(|&job| self.problem.jobs[job].required == required)
                .for_each(|job| self.place(job));
        }
    }
}
