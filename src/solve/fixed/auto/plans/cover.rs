//! Plans with fewer machines: take one away, and let the others fight over its jobs.
//!
//! Each job has a weight that grows while no machine has it. In turn, each machine takes the lane that covers the most
//! weight which the others leave. Covering a job twice does no harm, since a lane stays legal when a job leaves it, and
//! it frees the other holder to move. Once all are covered the plan is offered, and the next machine goes.

use typed_index_collections::TiVec;

use super::near;
use crate::fixed::lanes::Lanes;
use crate::fixed::part::Part;
use crate::fixed::pricing::{Ask, Pricer};
use crate::fixed::problem::{Gains, Lane, PoolIndex, Problem, Row};

pub struct Cover<'a> {
    part: &'a Part<'a>,
    random: fastrand::Rng,
    pricer: Pricer,
    gains: Gains,
    lanes: Vec<Lane>,
    users: TiVec<Row, u32>,
    weights: TiVec<Row, f64>,
    /// The score that the present fleet is meant to beat.
    rival: Option<i64>,
    pub sweeps: u32,
}

impl<'a> Cover<'a> {
    /// Whether only the machines in use count towards the score.
    pub fn applies(problem: &Problem) -> bool {
        problem.jobs.iter().all(|job| job.required)
            && problem
                .pools
                .iter()
                .flat_map(|pool| &pool.candidates)
                .all(|candidate| candidate.worth == 0)
    }

    pub fn new(part: &'a Part<'a>, random: fastrand::Rng) -> Self {
        Self {
            part,
            random,
            pricer: Pricer::default(),
            gains: Gains::new(),
            lanes: Vec::new(),
            users: part.problem.per_row(0),
            weights: part.problem.per_row(1.0),
            rival: None,
            sweeps: 0,
        }
    }

    /// Sets out from `lanes`, which cost less than the best plan and may miss some jobs.
    pub fn from_lanes(part: &'a Part<'a>, lanes: Vec<Lane>, random: fastrand::Rng) -> Self {
        let mut cover = Self {
            lanes,
            rival: Some(part.score()),
            ..Self::new(part, random)
        };
        for lane in 0..cover.lanes.len() {
            cover.count(lane, 1);
        }
        cover
    }

    pub fn run(&mut self, effort: u64) {
        let until = self.pricer.effort + effort;
        while self.pricer.effort < until && !self.part.is_done() {
            if self.rival != Some(self.part.score()) {
                self.shrink_fleet();
            }
            self.random.shuffle(&mut self.lanes);
            for lane in 0..self.lanes.len() {
                self.reconsider(lane);
            }
            self.pricer.effort += self.users.len() as u64;
            self.sweeps += 1;
            if self.weigh_faults() == 0 {
                self.part
                    .offer_lanes(&Lanes::holding(self.part.problem, &self.lanes));
            } else if self.sweeps.is_multiple_of(200) {
                self.swap_machine();
            }
        }
    }

    /// Adds weight to each job that no lane has and each block that two do, and returns how many those are.
    fn weigh_faults(&mut self) -> usize {
        let mut faults = 0;
        for row in self.part.problem.rows() {
            let is_job = self.part.problem.job_of(row).is_some();
            let is_fault = if is_job {
                self.users[row] == 0
            } else {
                self.users[row] > 1
            };
            if is_fault {
                self.weights[row] += 1.0;
                faults += 1;
            }
        }
        faults
    }

    fn cost(&self) -> i64 {
        self.lanes
            .iter()
            .map(|lane| self.part.problem.pools[lane.pool].terms.cost)
            .sum()
    }

    /// Starts from the best plan, or from every machine if there is none, and drops machines until it is cheaper.
    fn shrink_fleet(&mut self) {
        let problem = self.part.problem;
        let (score, best) = (self.part.score(), self.part.best());
        let is_behind = self.rival.is_none()
            || -self.cost() < score
            || best
                .as_ref()
                .is_some_and(|best| best.lanes.len() != self.lanes.len())
            || problem.job_indices().any(|job| self.users[job.row()] == 0);
        if is_behind {
            self.lanes = Lanes::holding(problem, best.iter().flat_map(|best| &best.lanes))
                .all()
                .to_vec();
            self.lanes.retain(|lane| {
                best.is_none() || !lane.picks.is_empty() || problem.pools[lane.pool].terms.cost == 0
            });
            self.users.fill(0);
            for lane in 0..self.lanes.len() {
                self.count(lane, 1);
            }
        }
        self.rival = Some(score);
        self.fit_budget(usize::MAX);
    }

    /// Drops the machines that are least missed for their cost, other than `spared`, until the fleet beats its rival.
    fn fit_budget(&mut self, mut spared: usize) {
        while self.rival.is_some_and(|rival| -self.cost() <= rival) {
            let choices =
                (0..self.lanes.len()).filter(|&lane| lane != spared || self.lanes.len() == 1);
            let Some(lane) = choices.min_by(|&a, &b| self.missed(a).total_cmp(&self.missed(b)))
            else {
                return;
            };
            self.count(lane, -1);
            self.lanes.remove(lane);
            spared -= usize::from(lane < spared);
        }
    }

    /// The weight that only `lane` covers, for its cost.
    fn missed(&self, lane: usize) -> f64 {
        let (problem, lane) = (self.part.problem, &self.lanes[lane]);
        let rows = lane.candidates().map(|id| problem.candidate(id).job.row());
        let weight: f64 = rows
            .filter(|&row| self.users[row] == 1)
            .map(|row| self.weights[row])
            .sum();
        (weight + 1e-3) / problem.pools[lane.pool].terms.cost as f64
    }

    /// Brings in an idle machine of some kind, at the expense of others.
    fn swap_machine(&mut self) {
        let pools = &self.part.problem.pools;
        let has_idle = |&pool: &PoolIndex| {
            self.lanes.iter().filter(|lane| lane.pool == pool).count() < pools[pool].count()
        };
        let choice = self
            .random
            .choice(Vec::from_iter(pools.keys().filter(has_idle)));
        if let Some(pool) = choice.filter(|_| pools.len() > 1) {
            self.lanes.push(Lane::empty(pool));
            self.reconsider(self.lanes.len() - 1);
            self.fit_budget(self.lanes.len() - 1);
        }
    }

    fn count(&mut self, lane: usize, change: i32) {
        let Lane { pool, picks } = &self.lanes[lane];
        for row in self.part.problem.pools[*pool].rows_of_all(picks) {
            self.users[row] = self.users[row].wrapping_add_signed(change);
        }
    }

    fn reconsider(&mut self, lane: usize) {
        self.count(lane, -1);
        let pool = &self.part.problem.pools[self.lanes[lane].pool];
        self.gains.clear();
        for candidate in &pool.candidates {
            let row = candidate.job.row();
            let covered = match self.users[row] {
                0 => self.weights[row],
                1 => self.weights[row] * 0.1 * self.random.f64(),
                _ => 0.0,
            };
            let blocks_in_use = pool
                .blocks_of(candidate)
                .iter()
                .filter(|&&row| self.users[row] > 0);
            self.gains
                .push(covered - blocks_in_use.map(|&row| self.weights[row]).sum::<f64>());
        }
        let ask = near(pool, &self.lanes[lane].picks, &mut self.random);
        let held: f64 = self.lanes[lane]
            .picks
            .iter()
            .map(|&pick| self.gains[pick])
            .sum();
        if self
            .pricer
            .price(pool, &self.gains, &Ask { above: held, ..ask })
            .gain
            > held
        {
            self.lanes[lane].picks.clone_from(&self.pricer.picks);
        }
        self.count(lane, 1);
    }
}
