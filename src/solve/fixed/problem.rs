//! A scenario as the solvers see it: groups of alike machines, each with the jobs that it could take.
//!
//! Eligibility, openings, pins and values per machine are all spent in choosing the candidates and their worth. What
//! still couples the machines is a list of rows, each of which at most one placement may use: one row for each job,
//! then one for each moment at which a machine blocks another.

use std::ops::Range;

use crate::model::{JobId, MachineId, Period, Time, common_factor, stack};

#[derive(Clone, Debug, Default)]
pub struct Problem {
    /// In order of start.
    pub jobs: Vec<Work>,
    pub groups: Vec<Group>,
    /// The number of rows, those of the jobs included.
    pub rows: usize,
    /// For each job, everywhere that it could go.
    pub places: Vec<Vec<Place>>,
    score_range: (i64, i64),
}

#[derive(Clone, Copy, Debug)]
pub struct Work {
    pub id: JobId,
    pub start: i64,
    pub end: i64,
    pub required: bool,
}

/// A position in a group's candidates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub group: u32,
    pub pick: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Group {
    pub machines: Vec<MachineId>,
    pub rules: Rules,
    /// In order of end.
    pub candidates: Vec<Candidate>,
    /// The block rows of all candidates, one after another.
    pub block_rows: Vec<u32>,
    /// What the lengths of all candidates are multiples of.
    pub length_step: i64,
    /// The most jobs that one machine could hold.
    pub longest_lane: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rules {
    pub buffer: i64,
    pub max_work: Option<i64>,
    pub max_spread: Option<i64>,
    pub cost: i64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Candidate {
    pub job: u32,
    pub start: i64,
    pub end: i64,
    /// Never negative.
    pub worth: i64,
    /// How many candidates of the group end early enough to go before this one.
    pub before: u32,
    pub blocks: Range<u32>,
}

/// One machine's jobs, as ascending positions in its group's candidates.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lane {
    pub group: usize,
    pub picks: Vec<u32>,
}

/// A legal plan that holds every required job. A group's lanes go to its machines in order.
#[derive(Clone, Debug)]
pub struct Solution {
    pub lanes: Vec<Lane>,
    pub score: i64,
}

impl Candidate {
    pub fn length(&self) -> i64 {
        self.end - self.start
    }
}

impl Solution {
    pub fn places(&self) -> impl Iterator<Item = Place> {
        self.lanes.iter().flat_map(|lane| {
            lane.picks.iter().map(|&pick| Place {
                group: lane.group as u32,
                pick,
            })
        })
    }
}

impl Rules {
    pub fn has_limit(&self) -> bool {
        self.max_work.is_some() || self.max_spread.is_some()
    }
}

impl Group {
    /// Sorts and links the candidates, and drops any limit that they cannot reach.
    pub fn new(
        machines: Vec<MachineId>,
        mut rules: Rules,
        mut candidates: Vec<Candidate>,
        block_rows: Vec<u32>,
    ) -> Self {
        candidates.sort_by_key(|candidate| (candidate.end, candidate.start, candidate.job));
        // The most work, and the most jobs, that one machine could have among the first so many candidates.
        let mut most = vec![(0, 0)];
        for at in 0..candidates.len() {
            let before = candidates[..at]
                .partition_point(|other| other.end + rules.buffer <= candidates[at].start);
            candidates[at].before = before as u32;
            most.push((
                most[at].0.max(most[before].0 + candidates[at].length()),
                most[at].1.max(most[before].1 + 1),
            ));
        }
        let (most_work, longest_lane) = most[candidates.len()];
        let first_start = candidates
            .iter()
            .map(|candidate| candidate.start)
            .min()
            .unwrap_or(0);
        rules.max_spread = rules.max_spread.filter(|&limit| {
            candidates
                .last()
                .is_some_and(|last| last.end - first_start > limit)
        });
        rules.max_work = rules
            .max_work
            .filter(|&limit| limit < most_work.min(rules.max_spread.unwrap_or(i64::MAX)));
        let length_step = if rules.max_work.is_some() {
            common_factor(candidates.iter().map(Candidate::length))
        } else {
            1
        };
        Self {
            machines,
            rules,
            candidates,
            block_rows,
            length_step,
            longest_lane,
        }
    }

    pub fn count(&self) -> usize {
        self.machines.len()
    }

    pub fn blocks_of(&self, candidate: &Candidate) -> &[u32] {
        &self.block_rows[candidate.blocks.start as usize..candidate.blocks.end as usize]
    }

    /// The rows that the candidate at `pick` uses: its job's, then any of blocks.
    pub fn rows_of(&self, pick: u32) -> impl Iterator<Item = usize> {
        let candidate = &self.candidates[pick as usize];
        std::iter::once(&candidate.job)
            .chain(self.blocks_of(candidate))
            .map(|&row| row as usize)
    }

    /// Each candidate's worth, less the prices of its rows.
    pub fn gains(&self, prices: &[f64], gains: &mut Vec<f64>) {
        gains.clear();
        gains.extend(
            self.candidates
                .iter()
                .map(|candidate| candidate.worth as f64 - prices[candidate.job as usize]),
        );
        if !self.block_rows.is_empty() {
            for (gain, candidate) in gains.iter_mut().zip(&self.candidates) {
                *gain -= self
                    .blocks_of(candidate)
                    .iter()
                    .map(|&row| prices[row as usize])
                    .sum::<f64>();
            }
        }
    }

    /// What a machine with these jobs adds to the score.
    pub fn score(&self, picks: &[u32]) -> i64 {
        if picks.is_empty() {
            0
        } else {
            picks
                .iter()
                .map(|&pick| self.candidates[pick as usize].worth)
                .sum::<i64>()
                - self.rules.cost
        }
    }

    /// Splits `picks` into as few lanes as their overlaps allow. Limits play no part.
    pub fn spread_out(&self, picks: impl Iterator<Item = u32>) -> impl Iterator<Item = Vec<u32>> {
        let period = |pick: u32| {
            let candidate = &self.candidates[pick as usize];
            (
                pick,
                Period {
                    start: Time(candidate.start),
                    end: Time(candidate.end + self.rules.buffer),
                },
            )
        };
        stack(picks.map(period).collect())
            .into_iter()
            .map(|lane| lane.into_iter().map(|(pick, _)| pick).collect())
    }
}

impl Problem {
    pub fn new(jobs: Vec<Work>, groups: Vec<Group>, rows: usize) -> Self {
        let mut places = vec![Vec::new(); jobs.len()];
        for (group, candidates) in (0..).zip(groups.iter().map(|group| &group.candidates)) {
            (0..).zip(candidates).for_each(|(pick, candidate)| {
                places[candidate.job as usize].push(Place { group, pick })
            });
        }
        let costs: i64 = groups
            .iter()
            .map(|group| group.rules.cost * group.count() as i64)
            .sum();
        let problem = Self {
            jobs,
            groups,
            rows,
            places,
            score_range: (0, 0),
        };
        let ranges = (0..problem.jobs.len()).map(|job| problem.worth_range(job));
        Self {
            score_range: ranges.fold((-costs, 0), |sum, range| (sum.0 + range.0, sum.1 + range.1)),
            ..problem
        }
    }

    pub fn candidate(&self, place: Place) -> &Candidate {
        &self.groups[place.group as usize].candidates[place.pick as usize]
    }

    /// Where `job` stands among the candidates of `group`, if it is one.
    pub fn pick(&self, group: usize, job: usize) -> Option<u32> {
        let places = &self.places[job];
        places
            .binary_search_by_key(&(group as u32), |place| place.group)
            .ok()
            .map(|at| places[at].pick)
    }

    /// The number of candidates, which is what most work is proportional to.
    pub fn size(&self) -> usize {
        self.groups.iter().map(|group| group.candidates.len()).sum()
    }

    pub fn machine_count(&self) -> usize {
        self.groups.iter().map(Group::count).sum()
    }

    pub fn has_limits(&self) -> bool {
        self.groups.iter().any(|group| group.rules.has_limit())
    }

    pub fn is_required(&self, row: usize) -> bool {
        self.jobs.get(row).is_some_and(|job| job.required)
    }

    /// The least and the most that job `job` can add to a plan.
    pub fn worth_range(&self, job: usize) -> (i64, i64) {
        let worths = self.places[job]
            .iter()
            .map(|&place| self.candidate(place).worth)
            .chain((!self.jobs[job].required).then_some(0));
        (worths.clone().min().unwrap_or(0), worths.max().unwrap_or(0))
    }

    /// The least and the most that any plan can score.
    pub fn score_range(&self) -> (i64, i64) {
        self.score_range
    }

    /// The solution that `lanes` make, if they use no row twice, no more machines than there are, and every required
    /// job.
    pub fn solution(&self, lanes: impl IntoIterator<Item = Lane>) -> Option<Solution> {
        let lanes: Vec<Lane> = lanes
            .into_iter()
            .filter(|lane| !lane.picks.is_empty())
            .collect();
        let (mut used, mut free) = (
            vec![false; self.rows],
            self.groups.iter().map(Group::count).collect::<Vec<_>>(),
        );
        for lane in &lanes {
            free[lane.group] = free[lane.group].checked_sub(1)?;
            if lane
                .picks
                .iter()
                .flat_map(|&pick| self.groups[lane.group].rows_of(pick))
                .any(|row| std::mem::replace(&mut used[row], true))
            {
                return None;
            }
        }
        let score = lanes
            .iter()
            .map(|lane| self.groups[lane.group].score(&lane.picks))
            .sum();
        self.jobs
            .iter()
            .zip(used)
            .all(|(job, used)| used || !job.required)
            .then_some(Solution { lanes, score })
    }

    /// Where `lanes` put each job, in the scenario's terms.
    pub fn placements<'a>(
        &'a self,
        lanes: &'a [Lane],
    ) -> impl Iterator<Item = (JobId, MachineId)> + 'a {
        let mut taken = vec![0; self.groups.len()];
        lanes.iter().flat_map(move |lane| {
            let group = &self.groups[lane.group];
            let machine = group.machines[taken[lane.group]];
            taken[lane.group] += 1;
            lane.picks.iter().map(move |&pick| {
                (
                    self.jobs[group.candidates[pick as usize].job as usize].id,
                    machine,
                )
            })
        })
    }
}
