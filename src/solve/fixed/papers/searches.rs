//! The three branch-and-bound searches of Eliiyi (2004): sections 3.2.4 (working time), 4.2 (spread time) and 5.3
//! (values per machine). Each decides the jobs in order of start; the second chooses every machine's first job before
//! that.

use super::bounds::{Slices, flow_bound, path_bound};
use super::dominance::{Rules, drop_crowded};
use super::first_jobs::FirstJobs;
use super::greedy::{self, Loaded};
use super::partial::{Partial, Verdict};
use crate::model::Value;
use crate::solve::fixed::board::Board;
use crate::solve::fixed::lanes::Lanes;
use crate::solve::fixed::pricing::Pricer;
use crate::solve::search::{Search, explore};
use crate::solve::trace::Recorder;
use crate::solve::{Choice, Request, Setting, TraceKind};

enum Kind {
    Work,
    Spread(FirstJobs),
    General,
}

#[derive(Clone, Copy)]
enum Step {
    First(usize),
    /// With the job that was next before it.
    Decide(Verdict, usize),
}

struct Thesis<'a> {
    board: &'a Board<'a>,
    kind: Kind,
    partial: Partial<'a>,
    firsts: Vec<usize>,
    latest: Option<Step>,
    rules: Rules,
    slices: Slices,
    pricer: Pricer,
    /// What the other parts add to a bound, for display.
    offset: Option<Value>,
}

pub fn run(boards: &[Board], request: &Request) {
    let Some(sink) = boards.first().map(|board| board.sink) else {
        return;
    };
    for board in boards {
        let problem = board.problem;
        let plans = match problem.groups.first().map(|group| group.rules) {
            Some(rules) if rules.max_work.is_some() => greedy::six_plans(board),
            Some(rules) if rules.max_spread.is_some() => greedy::spread_plans(problem),
            _ => vec![
                greedy::largest_first(problem),
                greedy::machine_by_machine(problem),
            ],
        };
        plans.iter().for_each(|lanes| _ = board.offer_lanes(lanes));
    }
    let mut recorder = Recorder::new(sink, TraceKind::Tree, request.watch);
    for board in boards
        .iter()
        .filter(|board| !board.problem.groups.is_empty() && !board.problem.jobs.is_empty())
    {
        let mut search = Thesis::new(board, request);
        let bound = search.root_bound();
        let root = if boards.len() > 1 {
            Choice::Part(board.problem.jobs[0].id)
        } else {
            Choice::Root
        };
        if sink.is_over() || !explore(&mut search, &mut recorder, root, bound) {
            return;
        }
    }
}

impl<'a> Thesis<'a> {
    fn new(board: &'a Board<'a>, request: &Request) -> Self {
        let mut partial = Partial::new(board.problem);
        if request.settings.is_on(Setting::Crowded) {
            drop_crowded(&mut partial);
        }
        let kind = match board.problem.groups[0].rules {
            rules if rules.max_work.is_some() => Kind::Work,
            rules if rules.max_spread.is_some() => Kind::Spread(FirstJobs::new(
                board,
                &partial,
                request.settings.is_on(Setting::FirstJobs),
            )),
            _ => Kind::General,
        };
        let (rules, slices) = (Rules::new(&request.settings), Slices::new(board.problem));
        Self {
            board,
            kind,
            partial,
            firsts: Vec::new(),
            latest: None,
            rules,
            slices,
            pricer: Pricer::default(),
            offset: board.overall(0),
        }
    }

    fn root_bound(&mut self) -> i64 {
        let bounds = match &self.kind {
            Kind::Work => vec![
                ("Surrogate, in parts", self.slices.preemptive(&self.partial)),
                ("Flow without limits", flow_bound(&self.partial)),
            ],
            Kind::Spread(firsts) => {
                vec![
                    ("Longest paths", firsts.bound(&[])),
                    ("Flow without limits", flow_bound(&self.partial)),
                ]
            }
            Kind::General => vec![
                ("Best jobs, in parts", self.slices.preemptive(&self.partial)),
                (
                    "Each machine alone, in parts",
                    self.slices.each_machine_alone(&self.partial),
                ),
                ("Flow without classes", flow_bound(&self.partial)),
            ],
        };
        bounds
            .iter()
            .for_each(|&(name, bound)| self.board.note_bound(name, bound));
        bounds
            .into_iter()
            .map(|(_, bound)| bound)
            .min()
            .unwrap_or(i64::MAX)
    }

    fn offer(&self, lanes: &Lanes) {
        self.board.offer_lanes(lanes);
    }

    /// The least of `bounds`, the cheapest first, stopping at one that already cuts.
    fn least(&mut self, bounds: &[fn(&mut Self) -> i64]) -> i64 {
        bounds.iter().fold(i64::MAX, |least, bound| {
            if least > self.board.score() {
                least.min(bound(self))
            } else {
                least
            }
        })
    }

    fn assess_first_jobs(&mut self) -> Option<i64> {
        let Kind::Spread(firsts) = &self.kind else {
            return None;
        };
        let alone = firsts.bound(&self.firsts);
        if self.firsts.len() < firsts.count || alone <= self.board.score() {
            return Some(alone);
        } else if firsts.rules_out(&self.partial, &self.firsts) {
            return None;
        }
        let bound = self.least(&[
            |s| s.slices.preemptive(&s.partial),
            |s| path_bound(&s.partial, &mut s.pricer).0,
            |s| flow_bound(&s.partial),
        ]);
        if bound > self.board.score() {
            self.offer(&greedy::completed(
                self.partial.problem,
                self.partial.lanes.clone(),
            ));
        }
        Some(bound)
    }

    fn work_bound(&mut self) -> i64 {
        let partial = &self.partial;
        let (jobs, limit) = (
            &partial.problem.jobs,
            partial.group(0).rules.max_work.unwrap_or(0),
        );
        let slack: i128 = (0..partial.lane_count())
            .map(|lane| i128::from(limit - partial.lanes.work(lane)))
            .sum();
        if partial
            .open_jobs()
            .map(|job| i128::from(jobs[job].end - jobs[job].start))
            .sum::<i128>()
            <= slack
        {
            let mut lanes = partial.lanes.clone();
            greedy::assign(
                partial.problem,
                &mut lanes,
                partial.open_jobs(),
                Loaded::Most,
            );
            self.offer(&lanes);
        }
        let surrogate = self.slices.preemptive(partial);
        let in_use = (0..partial.lane_count())
            .filter(|&lane| (partial.next..jobs.len()).any(|job| partial.can_follow(job, lane)));
        if surrogate > self.board.score() && in_use.count() == 1 {
            surrogate.min(path_bound(partial, &mut self.pricer).0)
        } else {
            surrogate
        }
    }
}

impl Search for Thesis<'_> {
    type Step = Step;

    fn steps(&mut self, steps: &mut Vec<Step>) {
        match &self.kind {
            Kind::Spread(firsts) if self.firsts.len() < firsts.count => steps.extend(
                firsts
                    .after(&self.firsts)
                    .iter()
                    .map(|&job| Step::First(job)),
            ),
            _ => steps.extend(
                self.partial
                    .verdicts()
                    .map(|verdict| Step::Decide(verdict, self.partial.next)),
            ),
        }
    }

    fn enter(&mut self, step: Step) {
        self.latest = Some(step);
        match step {
            Step::First(job) => {
                self.partial.put(job, self.firsts.len());
                self.firsts.push(job);
            }
            Step::Decide(verdict, _) => _ = self.partial.decide(verdict),
        }
    }

    fn leave(&mut self, step: Step) {
        match step {
            Step::First(job) => {
                self.firsts.pop();
                self.partial.take_back(job, self.firsts.len());
            }
            Step::Decide(verdict, next) => self.partial.undo(verdict, next),
        }
    }

    fn assess(&mut self) -> Option<i64> {
        if self.partial.score > self.board.score() {
            self.offer(&self.partial.lanes);
        }
        let Some(Step::Decide(verdict, previous)) = self.latest else {
            return self.assess_first_jobs();
        };
        let drops_implied = matches!(&self.kind, Kind::Spread(firsts) if verdict.lane.is_none() && firsts.is_implied(&self.firsts, verdict.job));
        if drops_implied || self.rules.cuts(&self.partial, verdict, previous) {
            return None;
        }
        Some(match self.kind {
            Kind::Work => self.work_bound(),
            Kind::Spread(_) => self.slices.preemptive(&self.partial),
            Kind::General => self.least(&[
                |s| s.slices.preemptive(&s.partial),
                |s| s.slices.each_machine_alone(&s.partial),
                |s| flow_bound(&s.partial),
            ]),
        })
    }

    fn best(&self) -> i64 {
        self.board.score()
    }

    fn report_bound(&mut self, bound: i64) {
        self.board.tighten(bound);
    }

    fn choice(&self, step: Step) -> Choice {
        self.partial.choice(match step {
            Step::First(job) => Verdict {
                job,
                lane: Some(self.firsts.len()),
            },
            Step::Decide(verdict, _) => verdict,
        })
    }

    fn shown(&self, score: i64) -> Option<Value> {
        Some(self.offset? + self.board.in_real_terms(score)?)
    }
}
