//! What has been decided at a node of the search.
//!
//! Every decision only allows, forbids or forces candidates, so pricing stays a path problem. Alike machines form a
//! pool and cause no symmetry: one is told apart only by giving it a *seat*, as "the machine that has this job", and
//! then deciding which other jobs join it.

use std::sync::Arc;

use crate::solve::Choice;
use crate::solve::fixed::certificate::Prices;
use crate::solve::fixed::problem::{Group, Lane, Place, Problem};

#[derive(Clone, Debug)]
pub enum Decision {
    Skip(usize),
    Require(usize),
    /// The job goes to this group.
    Assign(Place),
    /// The job does not go to this group's pool.
    Ban(Place),
    AtLeast {
        group: usize,
        count: usize,
    },
    AtMost {
        group: usize,
        count: usize,
    },
    /// The job goes to a machine of this group's pool, which becomes the next seat.
    Seat(Place),
    Join {
        seat: usize,
        pick: u32,
    },
    Apart {
        seat: usize,
        pick: u32,
    },
    /// A machine gets exactly this lane. Only dives do this, since it has no opposite.
    Fix(Lane),
}

#[derive(Clone)]
pub struct Restrictions {
    pub required: Vec<bool>,
    pub pools: Vec<Pool>,
    pub seats: Vec<Seat>,
    /// The prices by which candidates were last ruled out.
    pub narrowed_by: Option<Arc<Prices>>,
}

#[derive(Clone)]
pub struct Pool {
    /// Limits on the machines in use, the seats included.
    pub least: usize,
    pub most: usize,
    pub seats: usize,
    pub allowed: Vec<bool>,
}

#[derive(Clone)]
pub struct Seat {
    pub group: usize,
    pub anchor: u32,
    /// Ascending.
    pub forced: Vec<u32>,
    /// Empty once the lane is fixed.
    pub allowed: Vec<bool>,
}

impl Seat {
    pub fn allows(&self, pick: u32) -> bool {
        self.allowed
            .get(pick as usize)
            .copied()
            .unwrap_or_else(|| self.forced.contains(&pick))
    }
}

impl Restrictions {
    pub fn none(problem: &Problem) -> Self {
        let pool = |group: &Group| Pool {
            least: 0,
            most: group.count(),
            seats: 0,
            allowed: vec![true; group.candidates.len()],
        };
        Self {
            required: problem.jobs.iter().map(|job| job.required).collect(),
            pools: problem.groups.iter().map(pool).collect(),
            seats: Vec::new(),
            narrowed_by: None,
        }
    }

    pub fn is_required(&self, row: usize) -> bool {
        self.required.get(row) == Some(&true)
    }

    pub fn apply(&mut self, problem: &Problem, decision: &Decision) {
        match *decision {
            Decision::Skip(job) => self.forbid(problem, job, |_| true),
            Decision::Require(job) => self.required[job] = true,
            Decision::Assign(place) => {
                let job = problem.candidate(place).job as usize;
                self.required[job] = true;
                self.forbid(problem, job, |other| other != place);
            }
            Decision::Ban(place) => {
                self.pools[place.group as usize].allowed[place.pick as usize] = false
            }
            Decision::AtLeast { group, count } => self.pools[group].least = count,
            Decision::AtMost { group, count } => self.pools[group].most = count,
            Decision::Seat(place) => {
                let seat = self.open_seat(place.group as usize, place.pick);
                self.force(problem, seat, place.pick);
            }
            Decision::Join { seat, pick } => self.force(problem, seat, pick),
            Decision::Apart { seat, pick } => self.seats[seat].allowed[pick as usize] = false,
            Decision::Fix(ref lane) => {
                let seat = self
                    .seat_of(lane)
                    .unwrap_or_else(|| self.open_seat(lane.group, lane.picks[0]));
                lane.picks
                    .iter()
                    .for_each(|&pick| self.force(problem, seat, pick));
                self.seats[seat].allowed.clear();
            }
        }
    }

    fn open_seat(&mut self, group: usize, anchor: u32) -> usize {
        self.pools[group].seats += 1;
        self.seats.push(Seat {
            group,
            anchor,
            forced: Vec::new(),
            allowed: self.pools[group].allowed.clone(),
        });
        self.seats.len() - 1
    }

    fn force(&mut self, problem: &Problem, seat: usize, pick: u32) {
        let job = problem.groups[self.seats[seat].group].candidates[pick as usize].job as usize;
        self.required[job] = true;
        self.forbid(problem, job, |_| true);
        let Seat {
            forced, allowed, ..
        } = &mut self.seats[seat];
        allowed[pick as usize] = true;
        if let Err(at) = forced.binary_search(&pick) {
            forced.insert(at, pick);
        }
    }

    fn forbid(&mut self, problem: &Problem, job: usize, applies: impl Fn(Place) -> bool) {
        for &place in problem.places[job].iter().filter(|&&place| applies(place)) {
            let seats = self
                .seats
                .iter_mut()
                .filter(|seat| seat.group == place.group as usize && !seat.allowed.is_empty());
            for allowed in seats
                .map(|seat| &mut seat.allowed)
                .chain([&mut self.pools[place.group as usize].allowed])
            {
                allowed[place.pick as usize] = false;
            }
        }
    }

    /// The seat whose first job `lane` holds.
    pub fn seat_of(&self, lane: &Lane) -> Option<usize> {
        self.seats
            .iter()
            .position(|seat| seat.group == lane.group && lane.picks.contains(&seat.anchor))
    }

    pub fn admits(&self, lane: &Lane) -> bool {
        let pool = &self.pools[lane.group];
        if lane.picks.iter().all(|&pick| pool.allowed[pick as usize]) {
            return pool.seats < pool.most;
        }
        self.seat_of(lane)
            .map(|seat| &self.seats[seat])
            .is_some_and(|seat| {
                lane.picks.iter().all(|&pick| seat.allows(pick))
                    && seat.forced.iter().all(|pick| lane.picks.contains(pick))
            })
    }

    /// The one plan that is left once every job is decided, if it is legal at all.
    pub fn decided_lanes(&self, problem: &Problem) -> Vec<Lane> {
        let mut lanes: Vec<Lane> = self
            .seats
            .iter()
            .map(|seat| Lane {
                group: seat.group,
                picks: seat.forced.clone(),
            })
            .collect();
        for (group, pool) in self.pools.iter().enumerate() {
            let picks = (0..)
                .zip(&pool.allowed)
                .filter(|(_, allowed)| **allowed)
                .map(|(pick, _)| pick);
            lanes.extend(
                problem.groups[group]
                    .spread_out(picks)
                    .map(|picks| Lane { group, picks }),
            );
        }
        lanes
    }

    /// How `decision`, taken here, reads in the search view.
    pub fn choice(&self, problem: &Problem, decision: &Decision) -> Choice {
        let job_of = |group: usize, pick: u32| {
            problem.jobs[problem.groups[group].candidates[pick as usize].job as usize].id
        };
        let pair = |seat: usize, pick| {
            (
                job_of(self.seats[seat].group, pick),
                job_of(self.seats[seat].group, self.seats[seat].anchor),
            )
        };
        let placed = |group: usize, pick, choice: fn(_, _) -> Choice| {
            choice(job_of(group, pick), problem.groups[group].machines[0])
        };
        let on = |group: usize| {
            if problem.groups[group].count() == 1 {
                Choice::Place
            } else {
                Choice::PlaceAlike
            }
        };
        match *decision {
            Decision::Skip(job) => Choice::Skip(problem.jobs[job].id),
            Decision::Require(job) => Choice::Require(problem.jobs[job].id),
            Decision::Assign(place) | Decision::Seat(place) => {
                placed(place.group as usize, place.pick, on(place.group as usize))
            }
            Decision::Fix(ref lane) => placed(lane.group, lane.picks[0], on(lane.group)),
            Decision::Ban(place) => placed(place.group as usize, place.pick, Choice::Avoid),
            Decision::AtLeast { group, count } => {
                Choice::AtLeast(count as u32, problem.groups[group].machines[0])
            }
            Decision::AtMost { group, count } => {
                Choice::AtMost(count as u32, problem.groups[group].machines[0])
            }
            Decision::Join { seat, pick } => {
                Choice::Together(pair(seat, pick).0, pair(seat, pick).1)
            }
            Decision::Apart { seat, pick } => Choice::Apart(pair(seat, pick).0, pair(seat, pick).1),
        }
    }
}
