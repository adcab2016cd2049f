//! Plans from prices: the machines bargain for the jobs until none is wanted twice.
//!
//! In turn, each machine takes its best lane. A job that another machine holds costs its price plus a surcharge, and a
//! free one its price less the same. After each sweep, contested jobs get dearer and unwanted ones cheaper. With a
//! small surcharge the lanes stay near the Lagrangean optimum but clash; as it grows they settle into a plan. This is
//! block coordinate ascent on an augmented Lagrangean, and each round anneals the surcharge more slowly than the last.

use super::dual::Dual;
use crate::solve::fixed::board::Board;
use crate::solve::fixed::lanes::Lanes;
use crate::solve::fixed::pricing::Pricer;
use crate::solve::fixed::problem::{Lane, Problem};

/// How many candidates for each job a round works with.
const CORE: usize = 20;

pub struct Negotiation<'a> {
    board: &'a Board<'a>,
    random: fastrand::Rng,
    pricer: Pricer,
    gains: Vec<f64>,
    /// The problem without the candidates that the prices speak most against, and where its picks are in the whole.
    core: Problem,
    origins: Vec<Vec<u32>>,
    lanes: Vec<Lane>,
    users: Vec<u32>,
    prices: Vec<f64>,
    /// What one more use of each row costs.
    charges: Vec<f64>,
    surcharge: f64,
    /// The worth of a typical job.
    scale: f64,
    growth: f64,
    rounds: u32,
    sweeps: u32,
    /// The prices that the round began with, to which they drift back.
    anchor: Vec<f64>,
}

impl<'a> Negotiation<'a> {
    pub fn new(board: &'a Board<'a>, random: fastrand::Rng) -> Self {
        let problem = board.problem;
        let (floor, ceiling) = problem.score_range();
        Self {
            board,
            random,
            pricer: Pricer::default(),
            gains: Vec::new(),
            core: Problem::default(),
            origins: Vec::new(),
            lanes: Vec::new(),
            users: vec![0; problem.rows],
            prices: vec![0.0; problem.rows],
            charges: vec![0.0; problem.rows],
            surcharge: 0.0,
            scale: (ceiling - floor).max(1) as f64 / problem.jobs.len() as f64,
            growth: 1.0,
            rounds: 0,
            sweeps: 0,
            anchor: Vec::new(),
        }
    }

    /// How many rounds have begun.
    pub fn rounds(&self) -> u32 {
        self.rounds
    }

    pub fn run(&mut self, effort: u64) {
        let until = self.pricer.effort + effort;
        while self.pricer.effort < until && !self.board.is_done() {
            if self.lanes.is_empty() {
                self.begin_round();
            }
            self.sweep();
            let unrest = self.adjust();
            self.sweeps += 1;
            self.harvest(unrest == 0);
            self.surcharge *= self.growth;
            if unrest == 0 || self.surcharge > self.scale * 1e3 {
                self.lanes.clear();
            }
        }
    }

    fn begin_round(&mut self) {
        let (board, problem) = (self.board, self.board.problem);
        let prices = board.prices();
        let mut losses: Vec<Vec<f64>> = problem
            .groups
            .iter()
            .map(|group| vec![0.0; group.candidates.len()])
            .collect();
        let mut slack = f64::INFINITY;
        if let Some(prices) = &prices {
            self.prices.clone_from(&prices.rows);
            Dual::default().losses(problem, &prices.rows, |place, loss| {
                losses[place.group as usize][place.pick as usize] = loss
            });
            let mut all: Vec<f64> = losses.concat();
            let keep = (CORE * problem.jobs.len()).min(all.len() - 1);
            slack = all
                .select_nth_unstable_by(keep, f64::total_cmp)
                .1
                .min(prices.bound - board.score() as f64)
                + 1e-6 * self.scale;
        }
        (self.core, self.origins) = problem.keeping(|place| {
            losses[place.group as usize][place.pick as usize] <= slack
                || problem.jobs[problem.candidate(place).job as usize].required
        });
        let lanes = problem
            .groups
            .iter()
            .enumerate()
            .flat_map(|(group, members)| {
                std::iter::repeat_n(
                    Lane {
                        group,
                        picks: Vec::new(),
                    },
                    members.count(),
                )
            });
        self.lanes = lanes.collect();
        self.users.fill(0);
        self.anchor.clone_from(&self.prices);
        let length = 10.0 * 1.5f64.powi(self.rounds.min(11) as i32);
        (self.surcharge, self.growth) = (
            self.scale * if prices.is_some() { 0.005 } else { 0.05 },
            (1.0 / length).exp(),
        );
        (self.rounds, self.sweeps) = (self.rounds + 1, 0);
        (0..problem.rows).for_each(|row| self.recharge(row));
    }

    fn recharge(&mut self, row: usize) {
        let surcharge = self.surcharge;
        self.charges[row] = match self.users[row] {
            0 if self.core.is_required(row) => self.prices[row] - surcharge,
            0 => (self.prices[row] - surcharge).max(0.0),
            users => self.prices[row] + surcharge * f64::from(2 * users - 1),
        };
    }

    fn count(&mut self, lane: usize, change: i32) {
        for at in 0..self.lanes[lane].picks.len() {
            let (group, pick) = (self.lanes[lane].group, self.lanes[lane].picks[at]);
            for row in self.board.problem.groups[group].rows_of(self.origins[group][pick as usize])
            {
                self.users[row] = self.users[row].wrapping_add_signed(change);
                self.recharge(row);
            }
        }
    }

    fn sweep(&mut self) {
        self.random.shuffle(&mut self.lanes);
        for lane in 0..self.lanes.len() {
            self.count(lane, -1);
            let group = &self.core.groups[self.lanes[lane].group];
            group.gains(&self.charges, &mut self.gains);
            let ask = super::cover::near(group, &self.lanes[lane].picks, &mut self.random);
            let found = self.pricer.price(group, &self.gains, &ask);
            let held: f64 = self.lanes[lane]
                .picks
                .iter()
                .map(|&pick| self.gains[pick as usize])
                .sum();
            if found.gain >= held {
                self.lanes[lane].picks.clone_from(&self.pricer.picks);
            }
            if found.gain.max(held) < group.rules.cost as f64 {
                self.lanes[lane].picks.clear();
            }
            self.count(lane, 1);
        }
    }

    /// Moves the prices, and returns the number of rows that are contested or unwanted at theirs.
    fn adjust(&mut self) -> usize {
        let mut unrest = 0;
        for row in 0..self.prices.len() {
            let is_unwanted = self.users[row] == 0
                && (self.core.is_required(row) || self.prices[row] > self.surcharge);
            if is_unwanted || self.users[row] > 1 {
                unrest += 1;
                self.prices[row] +=
                    self.surcharge * self.random.f64() * if is_unwanted { -0.2 } else { 0.4 };
            }
            self.prices[row] += 0.01 * (self.anchor[row] - self.prices[row]);
            self.recharge(row);
        }
        unrest
    }

    /// What the lanes score if each contested job stays with an average one of its holders.
    fn estimate(&self) -> f64 {
        let of_lane = |lane: &Lane| {
            let group = &self.core.groups[lane.group];
            let shares = lane
                .picks
                .iter()
                .map(|&pick| &group.candidates[pick as usize])
                .map(|c| c.worth as f64 / f64::from(self.users[c.job as usize]));
            shares.sum::<f64>()
                - if lane.picks.is_empty() {
                    0.0
                } else {
                    group.rules.cost as f64
                }
        };
        self.lanes.iter().map(of_lane).sum()
    }

    /// Mends the lanes into a plan, if they look promising.
    fn harvest(&mut self, is_last: bool) {
        if !is_last
            && self.estimate() <= self.board.score() as f64 - self.scale / 2.0
            && !self.sweeps.is_multiple_of(64)
        {
            return;
        }
        let whole = |lane: &Lane| Lane {
            group: lane.group,
            picks: lane
                .picks
                .iter()
                .map(|&pick| self.origins[lane.group][pick as usize])
                .collect(),
        };
        let mut lanes = Lanes::holding(
            self.board.problem,
            &self.lanes.iter().map(whole).collect::<Vec<_>>(),
        );
        lanes.fill();
        self.board.offer_lanes(&lanes);
    }
}
