//! Orders from a price: a beam search from the last job back, which keeps the partial orders with the best bounds.
//!
//! Without a cost for earliness, a job that would be on time at the back goes there and nothing else is tried
//! (Elmaghraby, 1968).

use rustc_hash::FxHashSet;

use super::line::{Line, penalty};
use crate::sequence::instance::Item;

/// The jobs that are tried at the back: those that lose least there, and those that are due last.
const BY_LOSS: usize = 8;
const BY_DUE: usize = 3;

pub struct Beam<'a> {
    line: &'a Line,
    /// In descending order of the end at which they pay least.
    jobs: Vec<Job>,
    /// For each knot, how much more than its least each job pays if it has to end by then.
    regrets: Vec<Vec<f32>>,
    /// For each knot, the jobs by what they lose by ending there.
    keenest: Vec<Vec<u32>>,
    by_due: Vec<u32>,
    has_earliness: bool,
}

struct Job {
    at: usize,
    item: Item,
    least: f64,
    best_end: f64,
    key: u64,
}

#[derive(Clone)]
struct State {
    /// A bit for each job that is still to be placed.
    left: Vec<u64>,
    key: u64,
    /// When those end.
    end: i64,
    /// The penalties of the others, plus the least that these pay.
    cost: f64,
    /// The jobs of `by_due` before this one are placed.
    next_due: usize,
}

impl State {
    fn has(&self, job: u32) -> bool {
        self.left[job as usize / 64] >> (job % 64) & 1 == 1
    }

    fn jobs(&self) -> impl Iterator<Item = usize> {
        self.left.iter().enumerate().flat_map(|(at, &word)| {
            let words = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
            words
                .take_while(|&word| word != 0)
                .map(move |word| at * 64 + word.trailing_zeros() as usize)
        })
    }
}

impl<'a> Beam<'a> {
    pub fn new(items: &[Item], line: &'a Line) -> Self {
        let (knots, mut random) = (line.rates.len(), fastrand::Rng::with_seed(0));
        let study = |(at, item): (usize, &Item)| {
            let (mut best, mut least_by) = ((f64::INFINITY, 0.0), Vec::with_capacity(knots));
            line.for_each_turn(item, |end, cost| {
                // No job can end before its length; it is charged as if it could.
                let passed =
                    ((end / line.width - 1e-6).ceil() as usize).clamp(least_by.len(), knots);
                least_by.resize(passed, if best.0.is_finite() { best.0 } else { cost });
                best = if cost < best.0 { (cost, end) } else { best };
            });
            least_by.resize(knots, best.0);
            let regrets = Vec::from_iter(least_by.into_iter().map(|cost| (cost - best.0) as f32));
            (
                Job {
                    at,
                    item: *item,
                    least: best.0,
                    best_end: best.1,
                    key: random.u64(..),
                },
                regrets,
            )
        };
        let mut studied = Vec::from_iter(items.iter().enumerate().map(study));
        studied.sort_by(|a, b| b.0.best_end.total_cmp(&a.0.best_end));
        let regrets = (0..knots)
            .map(|knot| studied.iter().map(|(_, regrets)| regrets[knot]).collect())
            .collect();
        let jobs = Vec::from_iter(studied.into_iter().map(|(job, _)| job));
        let mut by_due = Vec::from_iter(0..jobs.len() as u32);
        by_due.sort_by_key(|&job| -jobs[job as usize].item.due);
        let has_earliness = items.iter().any(|item| item.early_weight > 0);
        let keenest = |knot: usize| {
            let end = knot as f64 * line.width;
            let loss = |Job { item, least, .. }: &Job| {
                penalty(item, end) + line.paid_by(end)
                    - line.paid_by((end - item.length as f64).max(0.0))
                    - least
            };
            let is_open =
                |(_, job): &(u32, &Job)| has_earliness || (job.item.due as f64) < end + line.width;
            let mut losses = Vec::from_iter(
                (0..)
                    .zip(&jobs)
                    .filter(is_open)
                    .map(|(at, job)| (loss(job) as f32, at)),
            );
            losses.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            losses.into_iter().map(|(_, job)| job).collect()
        };
        Self {
            line,
            regrets,
            keenest: (0..knots).map(keenest).collect(),
            jobs,
            by_due,
            has_earliness,
        }
    }

    /// The best order that a beam of `width` finds, unless it is told not to go on.
    pub fn order(&self, width: usize, goes_on: impl Fn() -> bool) -> Option<Vec<usize>> {
        let count = self.jobs.len();
        let mut beam = vec![State {
            left: (0..count.div_ceil(64))
                .map(|word| u64::MAX >> (64 * word + 64).saturating_sub(count))
                .collect(),
            key: 0,
            end: self.jobs.iter().map(|job| job.item.length).sum(),
            cost: self.jobs.iter().map(|job| job.least).sum(),
            next_due: 0,
        }];
        // For each level and state, its parent and the job that it placed.
        let mut steps: Vec<Vec<(u32, u32)>> = Vec::new();
        let (mut children, mut tried, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        for _ in 0..count {
            if !goes_on() {
                return None;
            }
            children.clear();
            for (parent, state) in (0u32..).zip(&beam) {
                self.choose(state, &mut tried);
                children.extend(
                    tried
                        .iter()
                        .map(|&job| (self.bound_with(state, job), parent, job)),
                );
            }
            if children.len() > 3 * width {
                children.select_nth_unstable_by(3 * width, |a, b| a.0.total_cmp(&b.0));
                children.truncate(3 * width);
            }
            children.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            seen.clear();
            let all = children.iter().map(|&(_, parent, job)| (parent, job));
            let new = all.filter(|&(parent, job)| {
                seen.insert(beam[parent as usize].key ^ self.jobs[job as usize].key)
            });
            let kept = Vec::from_iter(new.take(width));
            beam = kept
                .iter()
                .map(|&(parent, job)| self.child(&beam[parent as usize], job))
                .collect();
            steps.push(kept);
        }
        let mut state = 0;
        let step_back = |level: &Vec<(u32, u32)>| {
            let job;
            (state, job) = level[state as usize];
            self.jobs[job as usize].at
        };
        Some(steps.iter().rev().map(step_back).collect())
    }

    fn choose(&self, state: &State, tried: &mut Vec<u32>) {
        let is_left = |job: &u32| state.has(*job);
        tried.clear();
        tried.extend(
            self.by_due[state.next_due..]
                .iter()
                .copied()
                .filter(is_left)
                .take(BY_DUE),
        );
        if !self.has_earliness && self.jobs[tried[0] as usize].item.due >= state.end {
            return tried.truncate(1);
        }
        let keenest = &self.keenest[(state.end as f64 / self.line.width).round() as usize];
        for job in keenest.iter().copied().filter(is_left).take(BY_LOSS) {
            if !tried.contains(&job) {
                tried.push(job);
            }
        }
    }

    fn cost_with(&self, state: &State, job: &Job) -> f64 {
        state.cost - job.least + job.item.penalty(state.end) as f64
    }

    /// About the least that an order costs which has `job` at the back of those that are left.
    fn bound_with(&self, state: &State, job: u32) -> f64 {
        let own = &self.jobs[job as usize];
        let end = (state.end - own.item.length) as f64;
        let knot = ((end / self.line.width) as usize).min(self.regrets.len() - 2);
        let (share, mut sums) = (end / self.line.width - knot as f64, [0.0; 2]);
        let [before, after] = [&self.regrets[knot], &self.regrets[knot + 1]];
        let overdue = state
            .jobs()
            .take_while(|&other| self.jobs[other].best_end > end);
        for other in overdue.filter(|&other| other != job as usize) {
            sums = [sums[0] + before[other], sums[1] + after[other]];
        }
        let regret = f64::from(sums[0]) * (1.0 - share) + f64::from(sums[1]) * share;
        self.cost_with(state, own) + regret - self.line.paid_by(end)
    }

    fn child(&self, state: &State, job: u32) -> State {
        let (own, mut child) = (&self.jobs[job as usize], state.clone());
        child.left[job as usize / 64] ^= 1 << (job % 64);
        child.key ^= own.key;
        child.cost = self.cost_with(state, own);
        child.end -= own.item.length;
        child.next_due += self.by_due[child.next_due..]
            .iter()
            .take_while(|&&job| !child.has(job))
            .count();
        child
    }
}
