//! Lanes that cover nearly every job within a budget for machines, by belief propagation with reinforcement.
//!
//! Each machine weighs all its lanes at once, by a forward and a backward pass over its candidates, and tells each job how
//! much it wants it. A job is the more attractive to one machine the less the others want it. So the sweeps come to an
//! estimate of how often each placement occurs among all covers, with a price on machines that keeps to the budget. Each
//! sweep also raises the likely placements a little, and ever more, until they freeze into lanes. Where few covers
//! exist, that finds one far sooner than a search among covers can.

use typed_index_collections::TiVec;

use crate::fixed::pricing::{Ask, Pricer};
use crate::fixed::problem::{Gains, JobIndex, Lane, Pool, PoolIndex, Position, Problem};

/// The most pairs of a job and a single machine.
const MOST_PAIRS: usize = 2_000_000;
/// The sweeps before reinforcement begins, and its strength over all the rest.
const WARM_UP: u32 = 30;
const REINFORCEMENT: f64 = 10.0;
/// No share counts as less, which keeps the sums within range.
const TINY: f64 = 1e-9;

pub struct Beliefs<'a> {
    problem: &'a Problem,
    machines: Vec<Machine>,
    /// How much all machines together want each job.
    demand: TiVec<JobIndex, f64>,
    /// The most that the machines in use may cost.
    budget: i64,
    /// How much likelier a machine is to stay idle for each unit of its cost, as a logarithm.
    price: f64,
    swept: u32,
    sweeps: u32,
    /// For the machine at hand: the weight of each candidate, the share of it among the lanes that end no later, and
    /// the running sums of a pass.
    weights: Vec<f64>,
    shares: Vec<f64>,
    sums: Vec<f64>,
}

struct Machine {
    pool: PoolIndex,
    /// For each candidate, the odds that the machine takes it at a weight of one, and the factor of reinforcement.
    odds: Vec<f64>,
    habits: Vec<f64>,
    /// The logarithm of the weight of all its lanes.
    appeal: f64,
}

impl<'a> Beliefs<'a> {
    /// It knows nothing of limits. Blocks are left for the search that follows.
    pub fn applies(problem: &Problem) -> bool {
        let pairs = problem
            .pools
            .iter()
            .map(|pool| pool.count() * pool.candidates.len());
        problem.pools.iter().all(|pool| !pool.terms.has_limit())
            && pairs.sum::<usize>() <= MOST_PAIRS
    }

    pub fn new(problem: &'a Problem, budget: i64, sweeps: u32, random: &mut fastrand::Rng) -> Self {
        let mut machines = Vec::new();
        for (at, pool) in problem.pools.iter_enumerated() {
            machines.extend((0..pool.count()).map(|_| Machine {
                pool: at,
                odds: pool.picks().map(|_| 0.05 + 0.01 * random.f64()).collect(),
                habits: vec![1.0; pool.candidates.len()],
                appeal: 0.0,
            }));
        }
        Self {
            problem,
            machines,
            demand: problem.per_job(0.0),
            budget,
            price: 0.0,
            swept: 0,
            sweeps: WARM_UP + sweeps,
            weights: Vec::new(),
            shares: Vec::new(),
            sums: Vec::new(),
        }
    }

    /// Sweeps for about `effort` steps of pricing, and says whether the lanes are ready.
    pub fn run(&mut self, effort: u64) -> bool {
        let pairs: usize = self.machines.iter().map(|machine| machine.odds.len()).sum();
        for _ in 0..=effort / (8 * pairs as u64 + 1) {
            if self.swept < self.sweeps {
                self.sweep();
            }
        }
        self.swept == self.sweeps
    }

    fn sweep(&mut self) {
        self.demand.fill(TINY.powi(3));
        for machine in &self.machines {
            let candidates = self.problem.pools[machine.pool].candidates.iter();
            for ((candidate, odds), habit) in candidates.zip(&machine.odds).zip(&machine.habits) {
                self.demand[candidate.job] += odds * habit;
            }
        }
        let strength = REINFORCEMENT * f64::from(self.swept.saturating_sub(WARM_UP))
            / f64::from(self.sweeps).powi(2);
        for at in 0..self.machines.len() {
            let pool = &self.problem.pools[self.machines[at].pool];
            self.forward(at, pool);
            self.backward(at, pool, strength);
        }
        self.keep_to_budget();
        self.swept += 1;
    }

    /// Adds up the weights of the lanes among ever more candidates.
    fn forward(&mut self, at: usize, pool: &Pool) {
        const HUGE: f64 = 1e200;
        let machine = &mut self.machines[at];
        self.weights.clear();
        self.shares.clear();
        self.sums.clear();
        self.sums.push(1.0);
        let mut sum = 1.0;
        machine.appeal = 0.0;
        for ((candidate, odds), habit) in pool
            .candidates
            .iter()
            .zip(&machine.odds)
            .zip(&machine.habits)
        {
            let all = self.demand[candidate.job];
            let weight = (habit / (all - odds * habit).max(all * TINY)).clamp(1e-12, 1.0 / TINY);
            let with = self.sums[candidate.before.position()] * weight;
            sum += with;
            self.weights.push(weight);
            self.shares.push(with / sum);
            self.sums.push(sum);
            if sum > HUGE {
                self.sums.iter_mut().for_each(|sum| *sum /= HUGE);
                sum /= HUGE;
                machine.appeal += HUGE.ln();
            }
        }
        machine.appeal += sum.ln();
    }

    /// Works out how likely each candidate is, and from that what the machine tells its job.
    fn backward(&mut self, at: usize, pool: &Pool, strength: f64) {
        let machine = &mut self.machines[at];
        let mut flow = machine.chance_of_use(self.price, pool);
        self.sums.fill(0.0);
        for (pick, candidate) in pool.candidates.iter().enumerate().rev() {
            flow += self.sums[pick + 1];
            let chance = flow * self.shares[pick];
            flow -= chance;
            self.sums[candidate.before.position()] += chance;
            let (odds, habit) = (&mut machine.odds[pick], &mut machine.habits[pick]);
            let (before, fresh) = (
                *odds * *habit,
                chance / (1.0 - chance).max(TINY) / self.weights[pick],
            );
            *odds = (*odds * fresh.clamp(1e-15, 1e15)).sqrt();
            *habit = (*habit * chance.max(TINY).powf(strength)).max(TINY.powi(3));
            let demand = &mut self.demand[candidate.job];
            *demand = (*demand - before).max(0.0) + *odds * *habit;
        }
    }

    /// Finds the price at which the machines are expected to cost a trifle more than the budget.
    fn keep_to_budget(&mut self) {
        let pools = &self.problem.pools;
        let costs = pools.iter().map(|pool| pool.terms.cost);
        let Some(cheapest) = costs.filter(|&cost| cost > 0).min().map(|cost| cost as f64) else {
            return;
        };
        let appeal = self
            .machines
            .iter()
            .map(|machine| machine.appeal)
            .fold(0.0, f64::max);
        let (mut low, mut high) = (-30.0 / cheapest, (appeal + 30.0) / cheapest);
        for _ in 0..30 {
            self.price = (low + high) / 2.0;
            let cost = |machine: &Machine| {
                let pool = &pools[machine.pool];
                machine.chance_of_use(self.price, pool) * pool.terms.cost as f64
            };
            if self.machines.iter().map(cost).sum::<f64>() > self.budget as f64 + 0.05 * cheapest {
                low = self.price;
            } else {
                high = self.price;
            }
        }
    }

    /// The likeliest lane of each of the likeliest machines that the budget allows. They may share jobs, and miss some.
    pub fn lanes(&self) -> Vec<Lane> {
        let pools = &self.problem.pools;
        let doubt =
            |machine: &Machine| self.price * pools[machine.pool].terms.cost as f64 - machine.appeal;
        let mut machines = Vec::from_iter(&self.machines);
        machines.sort_by(|a, b| doubt(a).total_cmp(&doubt(b)));
        let (mut left, mut pricer, mut lanes) = (self.budget, Pricer::default(), Vec::new());
        for machine in machines {
            let pool = &pools[machine.pool];
            if pool.terms.cost <= left {
                left -= pool.terms.cost;
                let wants = pool
                    .candidates
                    .iter()
                    .zip(&machine.odds)
                    .zip(&machine.habits);
                let shares: Gains = wants
                    .map(|((candidate, odds), habit)| odds * habit / self.demand[candidate.job])
                    .collect();
                pricer.price(pool, &shares, &Ask::EXACT);
                lanes.push(Lane {
                    pool: machine.pool,
                    picks: pricer.picks.clone(),
                });
            }
        }
        lanes
    }
}

impl Machine {
    fn chance_of_use(&self, price: f64, pool: &Pool) -> f64 {
        1.0 / (1.0 + (price * pool.terms.cost as f64 - self.appeal).exp())
    }
}
