//! Neighbourhood search: a few machines of the best plan, within a stretch of time, are solved afresh by the exact
//! search.
//!
//! The machines are chosen for wanting each other's jobs at the best prices. The neighbourhood grows while it is solved
//! with ease, and shrinks when it is not.

use super::dual::Dual;
use super::master::Master;
use super::network::Network;
use super::node::Restrictions;
use super::start;
use super::tree::{Relaxation, Tree};
use crate::model::{Id, JobId, MachineId};
use crate::solve::fixed::board::Board;
use crate::solve::fixed::lanes::Lanes;
use crate::solve::fixed::problem::{Candidate, Group, Problem, Work};

pub struct Neighbours<'a> {
    board: &'a Board<'a>,
    random: fastrand::Rng,
    /// How many placed jobs to set free.
    size: f64,
    /// How far the bound falls if each candidate is placed, and the bound at which that was worked out.
    losses: Vec<Vec<f64>>,
    priced_at: f64,
}

impl<'a> Neighbours<'a> {
    pub fn new(board: &'a Board<'a>, random: fastrand::Rng) -> Self {
        let losses = board
            .problem
            .groups
            .iter()
            .map(|group| vec![0.0; group.candidates.len()])
            .collect();
        Self {
            board,
            random,
            size: 60.0,
            losses,
            priced_at: f64::INFINITY,
        }
    }

    /// Tries one neighbourhood, and says whether that improved the plan.
    pub fn run(&mut self) -> bool {
        let (board, problem) = (self.board, self.board.problem);
        let Some(best) = board.best() else {
            return false;
        };
        if let Some(prices) = board
            .prices()
            .filter(|prices| prices.bound < self.priced_at)
        {
            Dual::default().losses(problem, &prices.rows, |place, loss| {
                self.losses[place.group as usize][place.pick as usize] = loss
            });
            self.priced_at = prices.bound;
        }
        let mut lanes = Lanes::holding(problem, &best.lanes);
        let window = self.window();
        let chosen = self.machines(&lanes, &window);
        let inside = |lane: usize, pick: &u32| {
            window
                .contains(&problem.groups[lanes.all()[lane].group].candidates[*pick as usize].start)
        };
        let freed: Vec<(usize, u32)> = chosen
            .iter()
            .flat_map(|&lane| {
                lanes.all()[lane]
                    .picks
                    .iter()
                    .filter(move |pick| inside(lane, pick))
                    .map(move |&pick| (lane, pick))
            })
            .collect();
        freed
            .iter()
            .for_each(|&(lane, pick)| lanes.remove(lane, pick));

        let piece = self.piece(&lanes, &chosen, &window, &freed);
        let side = Board::new(&piece, board.sink, None);
        let job_of = |lane: usize, pick: u32| {
            JobId::at(
                problem.groups[lanes.all()[lane].group].candidates[pick as usize].job as usize,
            )
        };
        start::first_plan(
            &side,
            Some(
                &freed
                    .iter()
                    .map(|&(lane, pick)| (job_of(lane, pick), MachineId::at(lane)))
                    .collect(),
            ),
        );
        if !side.is_done() {
            let root = Restrictions::none(&piece);
            let relaxation: Box<dyn Relaxation> = if piece.has_limits() {
                Box::new(Master::new(&side))
            } else {
                Box::new(Network::new(&piece, &root))
            };
            let mut tree = Tree::new(&side, root, relaxation, usize::MAX, false);
            // The root and its dive give nearly all that a search would.
            tree.step();
        }
        self.size = (self.size * if side.is_done() { 1.02 } else { 0.95 })
            .clamp(8.0, problem.jobs.len().clamp(8, 1000) as f64);
        for (job, lane) in side
            .best()
            .iter()
            .flat_map(|found| piece.placements(&found.lanes).collect::<Vec<_>>())
        {
            problem
                .pick(lanes.all()[lane.index()].group, job.index())
                .into_iter()
                .for_each(|pick| _ = lanes.try_insert(lane.index(), pick));
        }
        // Another worker may have moved on meanwhile.
        board.offer_lanes(&lanes)
    }

    /// The starts that are free to change. A limit or a cost ties all of a machine's jobs together, so then it is all
    /// of them.
    fn window(&mut self) -> std::ops::RangeInclusive<i64> {
        let problem = self.board.problem;
        if problem
            .groups
            .iter()
            .any(|group| group.rules.has_limit() || group.rules.cost > 0)
        {
            return i64::MIN..=i64::MAX;
        }
        let per_machine = 2.0 * 4.0f64.powf(self.random.f64());
        let width = (per_machine * problem.machine_count() as f64).max(self.size * 1.2) as usize;
        let centre = self.random.usize(..problem.jobs.len());
        let first = centre
            .saturating_sub(width / 2)
            .min(problem.jobs.len().saturating_sub(width));
        problem.jobs[first].start..=problem.jobs[(first + width).min(problem.jobs.len() - 1)].start
    }

    /// Starts from any machine, and keeps adding one that could take a job of those chosen at little loss.
    fn machines(&mut self, lanes: &Lanes, window: &std::ops::RangeInclusive<i64>) -> Vec<usize> {
        let (problem, count) = (self.board.problem, lanes.all().len());
        let (mut chosen, mut jobs, mut next) = (Vec::new(), Vec::new(), self.random.usize(..count));
        while (jobs.len() as f64) < self.size && chosen.len() < count.min(self.size as usize) {
            if !chosen.contains(&next) {
                let candidates = &problem.groups[lanes.all()[next].group].candidates;
                jobs.extend(
                    lanes.all()[next]
                        .picks
                        .iter()
                        .map(|&pick| &candidates[pick as usize])
                        .filter(|c| window.contains(&c.start))
                        .map(|c| c.job as usize),
                );
                chosen.push(next);
            }
            let places = self
                .random
                .choice(&jobs)
                .map_or(&[][..], |&job| &problem.places[job]);
            let others = places.iter().map(|place| {
                (
                    self.losses[place.group as usize][place.pick as usize]
                        + 1e-6 * self.random.f64(),
                    self.random.usize(lanes.of_group(place.group as usize)),
                )
            });
            let keenest = others
                .filter(|(_, lane)| !chosen.contains(lane))
                .min_by(|a, b| a.0.total_cmp(&b.0));
            next = keenest.map_or_else(|| self.random.usize(..count), |(_, lane)| lane);
        }
        chosen
    }

    /// What is open once the rest of `lanes` is taken as given. Its jobs and machines are named by their positions
    /// here.
    fn piece(
        &self,
        lanes: &Lanes,
        chosen: &[usize],
        window: &std::ops::RangeInclusive<i64>,
        freed: &[(usize, u32)],
    ) -> Problem {
        let problem = self.board.problem;
        let slack = (self.priced_at - self.board.score() as f64)
            .min(0.1 * problem.score_range().1 as f64 / problem.jobs.len() as f64);
        let alone = |&lane: &usize| {
            let (group, losses) = (
                &problem.groups[lanes.all()[lane].group],
                &self.losses[lanes.all()[lane].group],
            );
            let is_open = |&(pick, candidate): &(u32, &Candidate)| {
                window.contains(&candidate.start)
                    && lanes.fits(lane, pick)
                    && (losses[pick as usize] <= slack || freed.contains(&(lane, pick)))
            };
            let candidates = (0..)
                .zip(&group.candidates)
                .filter(is_open)
                .map(|(_, candidate)| candidate.clone())
                .collect();
            Group::new(
                vec![MachineId::at(lane)],
                group.rules,
                candidates,
                group.block_rows.clone(),
            )
        };
        let jobs = problem
            .jobs
            .iter()
            .enumerate()
            .map(|(at, job)| Work {
                id: JobId::at(at),
                ..*job
            })
            .collect();
        let whole = Problem::new(jobs, chosen.iter().map(alone).collect(), problem.rows);
        whole.only(
            &(0..whole.jobs.len())
                .filter(|&job| !whole.places[job].is_empty())
                .collect::<Vec<_>>(),
        )
    }
}
