//! Neighbourhood search: a few machines of the best plan, within a stretch of time, are solved afresh by the exact
//! search.
//!
//! The machines are chosen for wanting each other's jobs at the best prices. The neighbourhood grows while it is solved
//! with ease, and shrinks when it is not.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use super::first::{first_fit, repair};
use crate::fixed::auto::bounds::{Dual, Master, Network, Relaxation};
use crate::fixed::auto::search::{Restrictions, Tree};
use crate::fixed::lanes::Lanes;
use crate::fixed::part::Part;
use crate::fixed::problem::{Job, JobIndex, PerCandidate, Pick, Pool, Position, Problem};
use crate::run::route::Route;
use model::{Id, JobId, MachineId};

pub struct Neighbours<'a> {
    part: &'a Part<'a>,
    random: fastrand::Rng,
    /// How many placed jobs to set free.
    size: f64,
    /// How far the bound falls if each candidate is placed, and the bound at which that was worked out.
    losses: PerCandidate<f64>,
    priced_at: f64,
}

/// What is open to change.
struct Neighbourhood {
    lanes: Vec<usize>,
    starts: RangeInclusive<i64>,
    /// What those lanes held of those starts.
    freed: Vec<(usize, Pick)>,
}

impl<'a> Neighbours<'a> {
    pub fn new(part: &'a Part<'a>, random: fastrand::Rng) -> Self {
        Self {
            part,
            random,
            size: 60.0,
            losses: part.problem.per_candidate(0.0),
            priced_at: f64::INFINITY,
        }
    }

    /// Tries one neighbourhood, and says whether that improved the plan.
    pub fn run(&mut self) -> bool {
        let (part, problem) = (self.part, self.part.problem);
        let Some(best) = part.best() else {
            return false;
        };
        if let Some(prices) = part.prices().filter(|prices| prices.bound < self.priced_at) {
            Dual::default().losses(problem, &prices.rows, |id, loss| {
                self.losses[id.pool][id.pick] = loss
            });
            self.priced_at = prices.bound;
        }
        let mut lanes = Lanes::holding(problem, &best.lanes);
        let open = self.choose(&lanes);
        let mut earlier = FxHashMap::default();
        for &(lane, pick) in &open.freed {
            lanes.remove(lane, pick);
            earlier.insert(
                JobId::at(lanes.candidate(lane, pick).job.position()),
                MachineId::at(lane),
            );
        }

        let piece = self.piece(&lanes, &open);
        let side = Part::on_the_side(&piece, part.sink);
        repair(&side, |job| earlier.get(&job).copied());
        search_root(&side);
        let growth = if side.is_done() { 1.02 } else { 0.95 };
        self.size = (self.size * growth).clamp(8.0, problem.jobs.len().clamp(8, 1000) as f64);

        if let Some(found) = side.best() {
            for (job, lane) in piece.placements(&found.lanes) {
                if let Some(pick) = lanes.pick(lane.index(), JobIndex::from(job.index())) {
                    lanes.try_insert(lane.index(), pick);
                }
            }
        }
        // Another worker may have moved on meanwhile.
        part.offer_lanes(&lanes)
    }

    fn choose(&mut self, lanes: &Lanes) -> Neighbourhood {
        let starts = self.starts();
        let (count, size) = (lanes.all().len(), self.size);
        let mut open = Neighbourhood {
            lanes: Vec::new(),
            starts,
            freed: Vec::new(),
        };
        let mut next = self.random.usize(..count);
        while (open.freed.len() as f64) < size && open.lanes.len() < count.min(size as usize) {
            if !open.lanes.contains(&next) {
                open.lanes.push(next);
                let inside = lanes.all()[next]
                    .picks
                    .iter()
                    .filter(|&&pick| open.starts.contains(&lanes.candidate(next, pick).start));
                open.freed.extend(inside.map(|&pick| (next, pick)));
            }
            next = self
                .keenest_lane(lanes, &open)
                .unwrap_or_else(|| self.random.usize(..count));
        }
        open
    }

    /// The starts that are free to change. Where all of a machine's jobs are tied together, it is all of them.
    fn starts(&mut self) -> RangeInclusive<i64> {
        let problem = self.part.problem;
        if problem
            .pools
            .iter()
            .any(|pool| pool.terms.ties_jobs_together())
        {
            return i64::MIN..=i64::MAX;
        }
        let jobs = &problem.jobs.raw;
        let per_machine = 2.0 * 4.0f64.powf(self.random.f64());
        let width = (per_machine * problem.machine_count() as f64).max(self.size * 1.2) as usize;
        let centre = self.random.usize(..jobs.len());
        let first = centre
            .saturating_sub(width / 2)
            .min(jobs.len().saturating_sub(width));
        jobs[first].start..=jobs[(first + width).min(jobs.len() - 1)].start
    }

    /// A lane that is not yet open, and that could take one of the freed jobs at little loss.
    fn keenest_lane(&mut self, lanes: &Lanes, open: &Neighbourhood) -> Option<usize> {
        let &(lane, pick) = self.random.choice(&open.freed)?;
        let mut keenest: Option<(f64, usize)> = None;
        for id in &self.part.problem.options[lanes.candidate(lane, pick).job] {
            let loss = self.losses[id.pool][id.pick] + 1e-6 * self.random.f64();
            let other = self.random.usize(lanes.of_pool(id.pool));
            if !open.lanes.contains(&other) && keenest.is_none_or(|(least, _)| loss < least) {
                keenest = Some((loss, other));
            }
        }
        keenest.map(|(_, lane)| lane)
    }

    /// What is open once the rest of `lanes` is taken as given. Its jobs and machines are named by their positions here.
    fn piece(&self, lanes: &Lanes, open: &Neighbourhood) -> Problem {
        let problem = self.part.problem;
        let typical_worth = 0.1 * problem.score_range().1 as f64 / problem.jobs.len() as f64;
        let slack = (self.priced_at - self.part.score() as f64).min(typical_worth);
        let mut pools = TiVec::new();
        for &lane in &open.lanes {
            let (pool, losses) = (lanes.pool(lane), &self.losses[lanes.all()[lane].pool]);
            let is_open = |&pick: &Pick| {
                open.starts.contains(&pool.candidates[pick].start)
                    && lanes.fits(lane, pick)
                    && (losses[pick] <= slack || open.freed.contains(&(lane, pick)))
            };
            let candidates = pool
                .picks()
                .filter(is_open)
                .map(|pick| pool.candidates[pick].clone());
            pools.push(Pool {
                machines: vec![MachineId::at(lane)],
                ..pool.with(candidates)
            });
        }
        let jobs = problem.jobs.iter().enumerate().map(|(at, job)| Job {
            id: JobId::at(at),
            ..*job
        });
        let piece = Problem::new(jobs.collect(), pools, problem.row_count, &problem.rules);
        piece.only(&Vec::from_iter(piece.placeable_jobs()))
    }
}

/// The root and its dive give nearly all that a search would.
fn search_root(side: &Part) {
    first_fit(side);
    side.count();
    if side.is_done() {
        return;
    }
    let root = Restrictions::none(side.problem);
    let relaxation: Box<dyn Relaxation> = if Route::Network.takes(side.problem) {
        Box::new(Network::new(side.problem, &root, side.sink.lp_solver))
    } else {
        Box::new(Master::new(side.problem, side.sink.lp_solver))
    };
    Tree::new(side, root, relaxation, usize::MAX, false).step();
}
