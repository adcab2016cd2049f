//! Finds plans by simulated annealing on the duties.
//!
//! Limits may be passed and required jobs left out, under a penalty. Where machines cost something, some runs start by
//! taking one away, and must do without it. In a re-plan, some start from what is left of the earlier plan.

mod moves;

use fastrand::Rng;
use rustc_hash::FxHashMap;
use typed_index_collections::{TiVec, ti_vec};

use crate::duties::Part;
use crate::duties::greedy::Starts;
use crate::duties::problem::{Duty, Pool, Problem, Rating};
use crate::engine::formulation::Formulation;
use crate::engine::index::{JobIndex, PoolIndex};
use crate::numeric::typical::mean;

/// The temperatures at the start of a run and at its end: of the score, in typical gains, and of the excess, in typical lengths.
const HEAT: [f64; 2] = [0.3, 0.02];
const EXCESS_HEAT: [f64; 2] = [0.05, 0.005];
/// The moves for each job in the first run, and the factor from one run that finds nothing to the next.
const FIRST_MOVES: f64 = 300.0;
const GROWTH: f64 = 1.5;
pub const MOVES_PER_STEP: usize = 2000;
/// What counts as a typical gain where jobs are to be kept, each of which gains 1.
const KEEPING: f64 = 0.5;
const NO_LANE: usize = usize::MAX;

struct Lane {
    pool: PoolIndex,
    jobs: Vec<JobIndex>,
    rating: Rating,
}

pub struct Annealer<'a> {
    part: &'a Part<'a>,
    problem: &'a Problem,
    random: Rng,
    /// One for each machine.
    lanes: Vec<Lane>,
    lane_of: TiVec<JobIndex, usize>,
    left_out: Vec<JobIndex>,
    /// The lanes that passed a limit when this step began.
    faulty: Vec<usize>,
    /// What is left of an earlier plan.
    earlier: &'a [Duty],
    /// If jobs are to be kept, the lane that each had, and those that were elsewhere when this step began.
    homes: TiVec<JobIndex, usize>,
    strays: Vec<JobIndex>,
    /// With the penalties for the required jobs that are out.
    total: Rating,
    /// What the machines in use cost, and the most that they may.
    fleet_cost: i64,
    budget: i64,
    /// `None` if only the machines count.
    typical_gain: Option<f64>,
    typical_length: f64,
    /// What a unit of the score and one of the excess count for, in temperatures.
    weights: [f64; 2],
    /// It grows for as long as there is an excess.
    pressure: f64,
    moves_left: usize,
    run_length: usize,
    runs: u32,
    /// The score that the next offer has to beat.
    record: i64,
    drafts: [Vec<JobIndex>; 2],
}

impl<'a> Annealer<'a> {
    pub fn new(part: &'a Part<'a>, starts: &'a Starts, seed: u64) -> Self {
        let problem = part.problem;
        let mut lanes = Vec::new();
        for (pool, own) in problem.pools.iter_enumerated() {
            lanes.extend(own.machines.iter().map(|_| Lane {
                pool,
                jobs: Vec::new(),
                rating: Rating::default(),
            }));
        }
        let lengths = problem.pools.iter().take(1).flat_map(|pool| {
            problem
                .job_indices()
                .map(|job| pool.network.ends[job] - problem.jobs[job].start)
        });
        let mut homes = ti_vec![NO_LANE; problem.jobs.len()];
        if let Some(kept) = starts.kept {
            let machines = problem.pools.iter().flat_map(|pool| &pool.machines);
            let lanes: FxHashMap<_, _> = machines.copied().map(Some).zip(0..).collect();
            homes = problem
                .jobs
                .iter()
                .map(|job| *lanes.get(&kept.machine_of(job.id)).unwrap_or(&NO_LANE))
                .collect();
        }
        let mut annealer = Self {
            earlier: &starts.earlier,
            homes,
            strays: Vec::new(),
            part,
            problem,
            random: Rng::with_seed(seed),
            lanes,
            lane_of: ti_vec![NO_LANE; problem.jobs.len()],
            left_out: Vec::new(),
            faulty: Vec::new(),
            total: Rating::default(),
            fleet_cost: 0,
            budget: i64::MAX,
            typical_gain: if starts.kept.is_some() {
                Some(KEEPING)
            } else {
                typical_gain(problem)
            },
            typical_length: mean(lengths).unwrap_or(1.0),
            weights: [0.0; 2],
            pressure: 1.0,
            moves_left: 0,
            run_length: (FIRST_MOVES * problem.jobs.len() as f64) as usize,
            runs: 0,
            record: i64::MIN,
            drafts: Default::default(),
        };
        annealer.load(&starts.drafts[0]);
        annealer
    }

    pub fn step(&mut self) {
        if self.moves_left == 0 {
            self.begin_run();
        }
        let progress = 1.0 - self.moves_left as f64 / self.run_length as f64;
        let cooled = |[hot, cold]: [f64; 2]| hot * (cold / hot).powf(progress);
        if let Some(gain) = self.typical_gain {
            let change = (8.0 * MOVES_PER_STEP as f64 / self.run_length as f64)
                .min(0.5)
                .exp();
            self.pressure = if self.total.excess > 0 {
                self.pressure * change
            } else {
                self.pressure / change
            }
            .clamp(1.0, 1e9);
            self.weights[0] = 1.0 / (gain * cooled(HEAT));
        }
        self.weights[1] = self.pressure / (self.typical_length * cooled(EXCESS_HEAT));
        self.faulty = (0..self.lanes.len())
            .filter(|&at| self.lanes[at].rating.excess > 0)
            .collect();
        let is_stray = |&job: &JobIndex| ![NO_LANE, self.lane_of[job]].contains(&self.homes[job]);
        self.strays = self.problem.job_indices().filter(is_stray).collect();
        self.record = self.part.score();
        let (moves, mut has_offered) = (MOVES_PER_STEP.min(self.moves_left), false);
        self.moves_left -= moves;
        for _ in 0..moves {
            if self.try_move()
                && !has_offered
                && self.total.excess == 0
                && self.total.score > self.record
            {
                has_offered = self.offer();
            }
        }
        if self.total.excess == 0 && self.total.score > self.record {
            has_offered |= self.offer();
        }
        if has_offered && self.budget < i64::MAX && self.strays.is_empty() && self.can_shrink() {
            self.shrink();
            self.moves_left = self.run_length;
        }
    }

    fn offer(&mut self) -> bool {
        let in_use = self.lanes.iter().filter(|lane| !lane.jobs.is_empty());
        self.record = self.total.score;
        self.part.offer(
            in_use
                .map(|lane| Duty {
                    pool: lane.pool,
                    jobs: lane.jobs.clone(),
                })
                .collect(),
        )
    }

    fn begin_run(&mut self) {
        self.run_length =
            (self.run_length as f64 * if self.runs > 0 { GROWTH } else { 1.0 }).min(1e15) as usize;
        (self.moves_left, self.pressure, self.budget) = (self.run_length, 1.0, i64::MAX);
        self.runs += 1;
        let best = self.part.best();
        if let Some(best) = &best {
            self.load(&best.duties);
        }
        let keeps_jobs = self.homes.iter().any(|&home| home != NO_LANE);
        if !self.earlier.is_empty()
            && if keeps_jobs {
                self.runs % 2 == 1
            } else {
                self.runs == 1
            }
        {
            let affordable = self.fleet_cost;
            self.load(self.earlier);
            // The jobs that have lost their places should find others, and not just take another machine.
            if keeps_jobs && best.is_some() {
                while self.fleet_cost > affordable {
                    self.shrink();
                }
                self.budget = affordable;
            } else {
                self.budget = self.fleet_cost;
            }
        } else if best.is_some()
            && !keeps_jobs
            && (self.typical_gain.is_none() || self.runs % 2 == 1)
            && self.can_shrink()
        {
            self.shrink();
        }
    }

    /// Whether the machines could cost less.
    fn can_shrink(&self) -> bool {
        let costs = self.problem.demand().machine_costs();
        self.fleet_cost > costs.into_iter().take(self.problem.fewest).sum()
    }

    /// Takes away the machine that has the fewest jobs for its cost.
    fn shrink(&mut self) {
        self.budget = self.fleet_cost - 1;
        let costly = (0..self.lanes.len())
            .filter(|&at| !self.lanes[at].jobs.is_empty() && self.pool(at).cost > 0);
        let load = |&at: &usize| self.lanes[at].jobs.len() as f64 / self.pool(at).cost as f64;
        if let Some(at) = costly.min_by(|a, b| load(a).total_cmp(&load(b))) {
            self.drafts[0].clear();
            self.commit(&[(at, Rating::default())]);
        }
    }

    fn load(&mut self, duties: &[Duty]) {
        for lane in &mut self.lanes {
            (lane.jobs, lane.rating) = (Vec::new(), Rating::default());
        }
        self.lane_of.fill(NO_LANE);
        self.left_out = self.problem.job_indices().collect();
        self.total = Rating {
            score: 0,
            excess: self.left_out.iter().map(|&job| self.penalty(job)).sum(),
        };
        self.fleet_cost = 0;
        for duty in duties {
            let free = self
                .lanes
                .iter()
                .position(|lane| lane.pool == duty.pool && lane.jobs.is_empty());
            if let Some(change) = free.zip(
                self.problem
                    .rate(&self.problem.pools[duty.pool], &duty.jobs),
            ) {
                self.drafts[0].clone_from(&duty.jobs);
                self.commit(&[change]);
            }
        }
    }

    fn pool(&self, lane: usize) -> &'a Pool {
        &self.problem.pools[self.lanes[lane].pool]
    }

    /// The excess that `job` stands for while it is left out.
    fn penalty(&self, job: JobIndex) -> i64 {
        let own = &self.problem.jobs[job];
        if own.required {
            2 * (self.pool(0).network.ends[job] - own.start + self.typical_length as i64)
        } else {
            0
        }
    }

    /// Gives the lanes their drafts, which have these ratings, if the temperature allows.
    fn consider(&mut self, changes: &[(usize, Rating)], penalties: i64) -> bool {
        let (mut score, mut excess, mut fleet_cost) = (0, penalties, self.fleet_cost);
        for (&(at, rating), draft) in changes.iter().zip(&self.drafts) {
            let lane = &self.lanes[at];
            score += rating.score - lane.rating.score;
            excess += rating.excess - lane.rating.excess;
            fleet_cost += self.pool(at).cost
                * (i64::from(lane.jobs.is_empty()) - i64::from(draft.is_empty()));
        }
        if self.budget < i64::MAX {
            // What the budget allows is there to be spent.
            score += fleet_cost - self.fleet_cost;
        }
        let gain = self.weights[0] * score as f64 - self.weights[1] * excess as f64;
        let is_taken = fleet_cost <= self.budget
            && (gain >= 0.0 || gain > -20.0 && gain >= self.random.f64().ln());
        if is_taken {
            self.commit(changes);
        }
        is_taken
    }

    fn commit(&mut self, changes: &[(usize, Rating)]) {
        for (draft, &(at, rating)) in changes.iter().enumerate() {
            std::mem::swap(&mut self.lanes[at].jobs, &mut self.drafts[draft]);
            let old = std::mem::replace(&mut self.lanes[at].rating, rating);
            self.total.score += rating.score - old.score;
            self.total.excess += rating.excess - old.excess;
            self.fleet_cost += self.pool(at).cost
                * (i64::from(self.drafts[draft].is_empty())
                    - i64::from(self.lanes[at].jobs.is_empty()));
            for position in 0..self.lanes[at].jobs.len() {
                let job = self.lanes[at].jobs[position];
                if std::mem::replace(&mut self.lane_of[job], at) == NO_LANE {
                    self.total.excess -= self.penalty(job);
                    let listed = self.left_out.iter().position(|&other| other == job);
                    self.left_out
                        .swap_remove(listed.expect("a job without a lane is left out"));
                }
            }
        }
        // An exchange leaves no job out.
        if let [(at, _)] = *changes {
            for position in 0..self.drafts[0].len() {
                let job = self.drafts[0][position];
                if self.lanes[at].jobs.binary_search(&job).is_err() {
                    self.lane_of[job] = NO_LANE;
                    self.total.excess += self.penalty(job);
                    self.left_out.push(job);
                }
            }
        }
    }
}

/// What there is to gain by a job or, if nothing, by a journey.
fn typical_gain(problem: &Problem) -> Option<f64> {
    let at_stake = |job: JobIndex| {
        let worths = || {
            problem
                .worths(job)
                .chain((!problem.jobs[job].required).then_some(0))
        };
        worths().max().unwrap_or(0) - worths().min().unwrap_or(0)
    };
    mean(problem.job_indices().map(at_stake)).or_else(|| mean(problem.journeys.costs()))
}
