//! Plans with fewer machines: take one away, and let the others fight over its jobs.
//!
//! Each job has a weight that grows while no machine has it. In turn, each machine takes the lane that covers the most
//! weight which the others leave. Covering a job twice does no harm, since a lane stays legal when a job leaves it, and
//! it frees the other holder to move. Once all are covered the plan is offered, and the next machine goes.

use crate::solve::fixed::board::Board;
use crate::solve::fixed::lanes::Lanes;
use crate::solve::fixed::pricing::{Ask, Pricer};
use crate::solve::fixed::problem::{Group, Lane, Problem};

pub struct Cover<'a> {
    board: &'a Board<'a>,
    random: fastrand::Rng,
    pricer: Pricer,
    gains: Vec<f64>,
    lanes: Vec<Lane>,
    users: Vec<u32>,
    weights: Vec<f64>,
    /// The score that the present fleet is meant to beat.
    rival: Option<i64>,
    sweeps: u32,
}

/// Under a spread limit, a search of the windows near the one that `picks` have, or now and then of any.
pub fn near(group: &Group, picks: &[u32], random: &mut fastrand::Rng) -> Ask<'static> {
    let (Some(spread), Some((&first, &last))) =
        (group.rules.max_spread, picks.first().zip(picks.last()))
    else {
        return Ask::ROUGH;
    };
    if random.u32(..50) == 0 {
        return Ask::ROUGH;
    }
    let (latest, earliest) = (
        group.candidates[first as usize].start,
        group.candidates[last as usize].end - spread,
    );
    let reach = spread / 30;
    let centre = random.i64(earliest - reach..=latest + reach);
    Ask {
        window: centre - reach..=centre + reach,
        ..Ask::ROUGH
    }
}

impl<'a> Cover<'a> {
    /// Whether only the machines in use count towards the score.
    pub fn applies(problem: &Problem) -> bool {
        problem.jobs.iter().all(|job| job.required)
            && problem
                .groups
                .iter()
                .flat_map(|group| &group.candidates)
                .all(|candidate| candidate.worth == 0)
    }

    pub fn new(board: &'a Board<'a>, random: fastrand::Rng) -> Self {
        let rows = board.problem.rows;
        Self {
            board,
            random,
            pricer: Pricer::default(),
            gains: Vec::new(),
            lanes: Vec::new(),
            users: vec![0; rows],
            weights: vec![1.0; rows],
            rival: None,
            sweeps: 0,
        }
    }

    pub fn run(&mut self, effort: u64) {
        let until = self.pricer.effort + effort;
        while self.pricer.effort < until && !self.board.is_done() {
            if self.rival != Some(self.board.score()) {
                self.shrink_fleet();
            }
            self.random.shuffle(&mut self.lanes);
            (0..self.lanes.len()).for_each(|lane| self.reconsider(lane));
            self.pricer.effort += self.users.len() as u64;
            let mut faults = 0;
            for (row, weight) in self.weights.iter_mut().enumerate() {
                if if row < self.board.problem.jobs.len() {
                    self.users[row] == 0
                } else {
                    self.users[row] > 1
                } {
                    (*weight, faults) = (*weight + 1.0, faults + 1);
                }
            }
            self.sweeps += 1;
            if faults == 0 {
                self.board
                    .offer_lanes(&Lanes::holding(self.board.problem, &self.lanes));
            } else if self.sweeps.is_multiple_of(200) {
                self.swap_machine();
            }
        }
    }

    fn cost(&self) -> i64 {
        self.lanes
            .iter()
            .map(|lane| self.board.problem.groups[lane.group].rules.cost)
            .sum()
    }

    /// Starts from the best plan, or from every machine if there is none, and drops machines until it is cheaper.
    fn shrink_fleet(&mut self) {
        let problem = self.board.problem;
        let (score, best) = (self.board.score(), self.board.best());
        if self.rival.is_none()
            || -self.cost() < score
            || best
                .as_ref()
                .is_some_and(|best| best.lanes.len() != self.lanes.len())
            || self.users[..problem.jobs.len()].contains(&0)
        {
            self.lanes = Lanes::holding(problem, best.iter().flat_map(|best| &best.lanes))
                .all()
                .to_vec();
            self.lanes.retain(|lane| {
                best.is_none()
                    || !lane.picks.is_empty()
                    || problem.groups[lane.group].rules.cost == 0
            });
            self.users.fill(0);
            (0..self.lanes.len()).for_each(|lane| self.count(lane, 1));
        }
        self.rival = Some(score);
        self.fit_budget(usize::MAX);
    }

    /// Drops the machines that are least missed for their cost, other than `spared`, until the fleet beats its rival.
    fn fit_budget(&mut self, mut spared: usize) {
        while self.rival.is_some_and(|rival| -self.cost() <= rival) {
            let groups = &self.board.problem.groups;
            let missed = |lane: &Lane| {
                let own = lane
                    .picks
                    .iter()
                    .map(|&pick| groups[lane.group].candidates[pick as usize].job as usize)
                    .filter(|&job| self.users[job] == 1);
                (own.map(|job| self.weights[job]).sum::<f64>() + 1e-3)
                    / groups[lane.group].rules.cost as f64
            };
            let choices =
                (0..self.lanes.len()).filter(|&lane| lane != spared || self.lanes.len() == 1);
            let Some(lane) =
                choices.min_by(|&a, &b| missed(&self.lanes[a]).total_cmp(&missed(&self.lanes[b])))
            else {
                return;
            };
            self.count(lane, -1);
            self.lanes.remove(lane);
            spared -= usize::from(lane < spared);
        }
    }

    /// Brings in an idle machine of some kind, at the expense of others.
    fn swap_machine(&mut self) {
        let groups = &self.board.problem.groups;
        let has_idle = |&group: &usize| {
            self.lanes.iter().filter(|lane| lane.group == group).count() < groups[group].count()
        };
        if let Some(group) = self
            .random
            .choice((0..groups.len()).filter(has_idle).collect::<Vec<_>>())
            .filter(|_| groups.len() > 1)
        {
            self.lanes.push(Lane {
                group,
                picks: Vec::new(),
            });
            self.reconsider(self.lanes.len() - 1);
            self.fit_budget(self.lanes.len() - 1);
        }
    }

    fn count(&mut self, lane: usize, change: i32) {
        let Lane { group, picks } = &self.lanes[lane];
        for row in picks
            .iter()
            .flat_map(|&pick| self.board.problem.groups[*group].rows_of(pick))
        {
            self.users[row] = self.users[row].wrapping_add_signed(change);
        }
    }

    fn reconsider(&mut self, lane: usize) {
        self.count(lane, -1);
        let group = &self.board.problem.groups[self.lanes[lane].group];
        self.gains.clear();
        for candidate in &group.candidates {
            let (weight, users) = (
                self.weights[candidate.job as usize],
                self.users[candidate.job as usize],
            );
            let blocked: f64 = group
                .blocks_of(candidate)
                .iter()
                .filter(|&&row| self.users[row as usize] > 0)
                .map(|&row| self.weights[row as usize])
                .sum();
            self.gains.push(
                match users {
                    0 => weight,
                    1 => weight * 0.1 * self.random.f64(),
                    _ => 0.0,
                } - blocked,
            );
        }
        let ask = near(group, &self.lanes[lane].picks, &mut self.random);
        let held: f64 = self.lanes[lane]
            .picks
            .iter()
            .map(|&pick| self.gains[pick as usize])
            .sum();
        if self
            .pricer
            .price(group, &self.gains, &Ask { above: held, ..ask })
            .gain
            > held
        {
            self.lanes[lane].picks.clone_from(&self.pricer.picks);
        }
        self.count(lane, 1);
    }
}
