//! First prices, by the [volume algorithm](crate::numeric::volume) on a list of duties that pricing keeps up to date.
//!
//! The linear program is far quicker from the duties that do well at these prices than from nothing. A list can lack any
//! plan, and then its prices would run off, so in each round they stay near the best so far.

use rustc_hash::FxHashSet;
use typed_index_collections::{TiSlice, TiVec, ti_vec};

use super::Part;
use super::dual::{Dual, Prices};
use super::problem::{Duty, Problem};
use super::restrictions::Restrictions;
use crate::engine::index::{JobIndex, PoolIndex, Position};
use crate::numeric::volume::Volume;

/// The iterations between two rounds of pricing.
const ITERATIONS: u32 = 40;
/// The list keeps so many duties for each job, and the linear program gets so many.
const LISTED: usize = 10;
const HANDED_ON: usize = 2;
/// Pricing also lists the duties that lose no more than this share of the largest worth or cost.
const LENIENCE: f64 = 0.03;
/// It ends once neither pricing nor a round of iterations changes the list's bound by more than this share.
const CLOSE: f64 = 0.005;
const MOST_ROUNDS: u32 = 60;
/// Each step aims at a bound that is lower by this share.
const AIM: f64 = 0.05;
/// How far prices may move in the first round, in the largest worth or cost, and the factors after one that helps or not.
const REACH: f64 = 0.05;
const WIDER: f64 = 1.2;
const NARROWER: f64 = 0.6;

pub struct Ascent<'a> {
    problem: &'a Problem,
    volume: Volume,
    list: List,
    known: FxHashSet<Duty>,
    /// For the pools too.
    prices: Prices,
    /// The best prices on the jobs for the whole problem, and how far others may lie from them until the list is renewed.
    anchor: TiVec<JobIndex, f64>,
    reach: f64,
    rounds: u32,
    pub bound: f64,
    pub effort: u64,
}

#[derive(Default)]
struct List {
    /// With their scores, by pool and then by last job.
    duties: Vec<(Duty, i64)>,
    /// The jobs of all in a row, and where those of each end.
    jobs: Vec<JobIndex>,
    ends: Vec<usize>,
    scores: Vec<f64>,
    /// Where each run of duties with one pool and one last job ends.
    runs: Vec<(PoolIndex, usize)>,
    /// The gain and the position of each duty that is taken.
    taken: Vec<(f64, usize)>,
}

impl<'a> Ascent<'a> {
    pub fn new(problem: &'a Problem, duties: &[Duty]) -> Self {
        let mut prices = Prices {
            jobs: ti_vec![0.0; problem.jobs.len()],
            pools: ti_vec![0.0; problem.pools.len()],
        };
        // Each job starts with its worth, less its share of what the duties cost.
        let length = |duty: &Duty, job: JobIndex| {
            (problem.pools[duty.pool].network.ends[job] - problem.jobs[job].start) as f64
        };
        let (mut costs, mut work) = (0.0, 0.0);
        for duty in duties {
            let worths = duty
                .jobs
                .iter()
                .filter_map(|&job| problem.pools[duty.pool].worths[job]);
            costs += problem
                .score(duty)
                .map_or(0, |score| worths.sum::<i64>() - score) as f64;
            work += duty.jobs.iter().map(|&job| length(duty, job)).sum::<f64>();
        }
        for (job, price) in prices.jobs.iter_mut_enumerated() {
            let (worth, own) = (
                problem.worths(job).max().unwrap_or(0) as f64,
                &problem.jobs[job],
            );
            let cost = costs / work.max(1.0)
                * (problem.pools[PoolIndex::first()].network.ends[job] - own.start) as f64;
            *price = if own.required {
                worth - cost
            } else {
                (worth - cost).max(0.0) / 2.0
            };
        }
        let mut ascent = Self {
            problem,
            volume: Volume::new(prices.jobs.raw.clone()),
            list: List::default(),
            known: FxHashSet::default(),
            anchor: prices.jobs.clone(),
            reach: REACH * problem.largest_amount() as f64,
            prices,

            rounds: 0,
            bound: f64::INFINITY,
            effort: 0,
        };
        ascent.relist(duties.to_vec());
        ascent
    }

    /// One round of pricing, and the iterations after it. Says whether another is worth while.
    pub fn step(&mut self, part: &Part, root: &Restrictions, dual: &mut Dual) -> bool {
        let (problem, mut prices) = (self.problem, self.prices.clone());
        let largest = problem.largest_amount() as f64;
        for price in &mut prices.pools {
            *price -= LENIENCE * largest;
        }
        let verdict = dual.price(root, &mut prices, part.score() + 1, self.effort_per_round());
        verdict.report(part, &prices);
        self.bound = self.bound.min(verdict.bound);
        let promised = self.volume.best;
        self.relist(verdict.duties);
        // The list now has the best duties at both prices, so it says which are better.
        let mut excess = vec![0.0; problem.jobs.len()];
        let [old, new] = [&self.anchor, &self.prices.jobs].map(|prices| {
            self.list
                .estimate(root, prices, TiSlice::from_mut(&mut excess))
        });
        if new <= old {
            self.anchor.clone_from(&self.prices.jobs);
        }
        self.reach *= if new < old { WIDER } else { NARROWER };
        self.volume.centre.clone_from(&self.anchor.raw);
        self.volume.best = old.min(new);
        let (list, anchor, reach) = (&mut self.list, &self.anchor, self.reach);
        let mut estimate = |prices: &mut [f64], excess: &mut [f64]| {
            for ((price, anchor), &is_required) in prices.iter_mut().zip(anchor).zip(&root.required)
            {
                *price = price
                    .clamp(anchor - reach, anchor + reach)
                    .max(if is_required { f64::NEG_INFINITY } else { 0.0 });
            }
            list.estimate(root, TiSlice::from_ref(prices), TiSlice::from_mut(excess))
        };
        let size = self.volume.best.abs().max(largest);
        for _ in 0..ITERATIONS {
            self.volume.iterate(
                (part.score() as f64).max(self.volume.best - AIM * size),
                |row| root.required[JobIndex::from(row)],
                &mut estimate,
            );
        }
        estimate(&mut self.volume.centre, &mut excess);
        self.effort += self.effort_per_round();
        self.prices = Prices {
            jobs: self.volume.centre.clone().into(),
            pools: self.list.margins(root),
        };
        self.rounds += 1;
        let is_settled = (new - promised).abs().max(new - self.volume.best) < CLOSE * size;
        self.rounds < MOST_ROUNDS && !is_settled
    }

    /// In steps of pricing.
    fn effort_per_round(&self) -> u64 {
        u64::from(ITERATIONS) * self.list.jobs.len() as u64 / 3
    }

    /// The prices, and the duties that do best at them.
    pub fn finish(mut self) -> (Prices, Vec<Duty>) {
        self.keep_best(HANDED_ON);
        (
            self.prices,
            self.list.duties.into_iter().map(|(duty, _)| duty).collect(),
        )
    }

    fn keep_best(&mut self, for_each_job: usize) {
        let most = for_each_job * self.problem.jobs.len();
        if self.list.duties.len() > most {
            let Prices { jobs, pools } = &self.prices;
            let loss = |(duty, score): &(Duty, i64)| {
                duty.jobs.iter().map(|&job| jobs[job]).sum::<f64>() + pools[duty.pool]
                    - *score as f64
            };
            let mut ranked =
                Vec::from_iter(self.list.duties.drain(..).map(|own| (loss(&own), own)));
            ranked.select_nth_unstable_by(most, |a, b| a.0.total_cmp(&b.0));
            for (_, (duty, _)) in ranked.drain(most..) {
                self.known.remove(&duty);
            }
            self.list
                .duties
                .extend(ranked.into_iter().map(|(_, own)| own));
        }
    }

    fn relist(&mut self, found: Vec<Duty>) {
        self.keep_best(LISTED);
        let mut duties = std::mem::take(&mut self.list.duties);
        for duty in found
            .into_iter()
            .filter(|duty| self.known.insert(duty.clone()))
        {
            duties.extend(self.problem.score(&duty).map(|score| (duty, score)));
        }
        let run_of = |(duty, _): &(Duty, i64)| (duty.pool, duty.jobs[duty.jobs.len() - 1]);
        duties.sort_by_key(run_of);
        let mut list = List::default();
        for run in duties.chunk_by(|a, b| run_of(a) == run_of(b)) {
            for (duty, score) in run {
                list.jobs.extend(&duty.jobs);
                list.ends.push(list.jobs.len());
                list.scores.push(*score as f64);
            }
            list.runs.push((run[0].0.pool, list.ends.len()));
        }
        self.list = List { duties, ..list };
    }
}

impl List {
    /// The bound if there were no other duties. Of those that end with one job, a pool takes at most one.
    fn estimate(
        &mut self,
        root: &Restrictions,
        prices: &TiSlice<JobIndex, f64>,
        excess: &mut TiSlice<JobIndex, f64>,
    ) -> f64 {
        let keep_best = |taken: &mut Vec<(f64, usize)>, from: usize, count: usize| {
            if from + count < taken.len() {
                taken[from..].select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0));
                taken.truncate(from + count);
            }
        };
        self.taken.clear();
        let (mut at, mut first_job) = (0, 0);
        for runs in self.runs.chunk_by(|a, b| a.0 == b.0) {
            let from = self.taken.len();
            for &(_, end) in runs {
                let mut best = (f64::NEG_INFINITY, at);
                while at < end {
                    let gain = self.jobs[first_job..self.ends[at]]
                        .iter()
                        .fold(self.scores[at], |gain, &job| gain - prices[job]);
                    best = if gain > best.0 { (gain, at) } else { best };
                    (first_job, at) = (self.ends[at], at + 1);
                }
                self.taken.push(best);
            }
            keep_best(&mut self.taken, from, root.counts[runs[0].0].most);
        }
        let wanted = self.taken.iter().filter(|(gain, _)| *gain > 0.0).count();
        keep_best(
            &mut self.taken,
            0,
            root.fleet.best_count(wanted).unwrap_or(0),
        );
        excess.raw.fill(-1.0);
        for &(_, at) in &self.taken {
            for &job in &self.duties[at].0.jobs {
                excess[job] += 1.0;
            }
        }
        prices.iter().sum::<f64>() + self.taken.iter().map(|(gain, _)| gain).sum::<f64>()
    }

    /// For each pool, what a duty must gain to be taken in place of one that was.
    fn margins(&self, root: &Restrictions) -> TiVec<PoolIndex, f64> {
        let of_fleet = self.taken.iter().map(|&(gain, _)| gain).fold(0.0, f64::min);
        let mut worst: TiVec<PoolIndex, _> = ti_vec![(0, f64::INFINITY); root.counts.len()];
        for &(gain, at) in &self.taken {
            let (count, least) = &mut worst[self.duties[at].0.pool];
            (*count, *least) = (*count + 1, gain.min(*least));
        }
        worst
            .into_iter()
            .zip(&root.counts)
            .map(|((taken, least), count)| if taken == count.most { least } else { of_fleet })
            .collect()
    }
}
