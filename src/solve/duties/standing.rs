//! The best plan and the bound of one stage, as its workers share them.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use typed_index_collections::{TiVec, ti_vec};

use super::problem::{Duty, Problem};
use crate::fixed::{JobIndex, PoolIndex, Scoring};
use crate::sink::{Sink, lock};
use crate::story::Doing;
use crate::{LaterGoal, Technique};
use model::{Schedule, Stays, Value};

pub struct Standing<'a> {
    pub problem: &'a Problem,
    pub sink: &'a Sink,
    /// `None` on trial.
    scoring: Option<&'a Scoring<'a>>,
    /// When the stage has to end, as what is then left of the time limit.
    reserve: Duration,
    /// Whether to end the run the moment that it is proved.
    pub may_finish: bool,
    floor: i64,
    state: Mutex<State>,
    is_closed: AtomicBool,
}

struct State {
    best: Option<Arc<Vec<Duty>>>,
    score: i64,
    bound: i64,
}

impl<'a> Standing<'a> {
    pub fn new(
        problem: &'a Problem,
        scoring: Option<&'a Scoring<'a>>,
        sink: &'a Sink,
        reserve: Duration,
    ) -> Self {
        let floor = problem.floor();
        let state = Mutex::new(State {
            best: None,
            score: floor - 1,
            bound: i64::MAX,
        });
        Self {
            problem,
            sink,
            scoring,
            reserve,
            may_finish: false,
            floor,
            state,
            is_closed: false.into(),
        }
    }

    /// For a problem that is solved on the side, only to learn whether it has a plan.
    pub fn on_trial(problem: &'a Problem, sink: &'a Sink, reserve: Duration) -> Self {
        Self::new(problem, None, sink, reserve)
    }

    /// Tells the story what this thread is at. A trial counts for whatever asked for it.
    pub fn doing(&self, technique: Technique) -> Option<Doing<'a>> {
        self.scoring.map(|_| self.sink.doing(technique))
    }

    pub fn best(&self) -> Option<Arc<Vec<Duty>>> {
        lock(&self.state).best.clone()
    }

    /// Without a plan, it is less than any plan scores.
    pub fn score(&self) -> i64 {
        lock(&self.state).score
    }

    pub fn bound(&self) -> i64 {
        lock(&self.state).bound
    }

    /// Whether its best plan is proved, or that it has none.
    pub fn is_closed(&self) -> bool {
        self.is_closed.load(Relaxed)
    }

    pub fn is_infeasible(&self) -> bool {
        self.bound() < self.floor
    }

    pub fn time_left(&self) -> Duration {
        self.sink.time_left().saturating_sub(self.reserve)
    }

    pub fn is_done(&self) -> bool {
        self.is_closed() || self.sink.is_over() || self.time_left().is_zero()
    }

    /// What a bound comes to under the scenario's goal.
    pub fn as_objective(&self, bound: i64) -> Option<Value> {
        self.scoring?.bound(bound.max(self.floor - 1))
    }

    /// Says whether `duties` are a plan, and the best so far.
    pub fn offer(&self, duties: Vec<Duty>) -> bool {
        let Some(score) = self.score_of(&duties) else {
            return false;
        };
        let mut state = lock(&self.state);
        if score <= state.score {
            return false;
        }
        if let Some(scoring) = self.scoring {
            let stays = self.stays(&duties);
            let kept = stays
                .iter()
                .filter(|stay| scoring.is_kept(stay.job, stay.machine))
                .count();
            self.sink.offer(
                Schedule::Stays(stays),
                scoring.objective(score, kept as i64),
            );
        }
        (state.best, state.score) = (Some(Arc::new(duties)), score);
        self.review(&state);
        true
    }

    fn score_of(&self, duties: &[Duty]) -> Option<i64> {
        let problem = self.problem;
        let mut is_held: TiVec<JobIndex, bool> = ti_vec![false; problem.jobs.len()];
        let mut idle: TiVec<PoolIndex, usize> = problem
            .pools
            .iter()
            .map(|pool| pool.machines.len())
            .collect();
        let mut score = 0;
        for duty in duties {
            idle[duty.pool] = idle[duty.pool].checked_sub(1)?;
            score += problem.score(duty)?;
            if duty
                .jobs
                .iter()
                .any(|&job| std::mem::replace(&mut is_held[job], true))
            {
                return None;
            }
        }
        problem
            .jobs
            .iter()
            .zip(is_held)
            .all(|(job, is_held)| is_held || !job.required)
            .then_some(score)
    }

    /// The machines of a pool get its duties in order of first start.
    pub fn stays(&self, duties: &[Duty]) -> Stays {
        let (mut duties, mut stays) = (Vec::from_iter(duties), Stays::default());
        duties.sort_unstable_by_key(|duty| (duty.pool, duty.jobs[0]));
        for (own, scoring) in duties
            .chunk_by(|a, b| a.pool == b.pool)
            .filter_map(|own| Some(own).zip(self.scoring))
        {
            for (duty, &machine) in own.iter().zip(&self.problem.pools[own[0].pool].machines) {
                for &job in &duty.jobs {
                    stays.add(scoring.scenario.stay(self.problem.jobs[job].id, machine));
                }
            }
        }
        stays
    }

    /// Reports that no plan which is better than the best scores more than `bound`.
    pub fn tighten(&self, bound: i64) {
        let mut state = lock(&self.state);
        let bound = bound.max(state.score);
        if bound < state.bound {
            state.bound = bound;
            if let Some(bound) = self.as_objective(bound).filter(|_| bound >= self.floor) {
                self.sink.bound(bound);
            }
            self.review(&state);
        }
    }

    /// The same for a bound that was reached without branching.
    pub fn note_root_bound(&self, name: &'static str, bound: i64) {
        let own = bound.max(self.score());
        let is_shown = own >= self.floor
            && self
                .scoring
                .is_some_and(|scoring| !scoring.is_later_stage());
        if let Some(bound) = self.as_objective(own).filter(|_| is_shown) {
            self.sink.root_bound(name, bound);
        }
        self.tighten(bound);
    }

    fn review(&self, state: &State) {
        if state.score > state.bound {
            self.sink
                .disprove("a plan beats the bound of its stage".to_owned());
        }
        let has_both = state.best.is_some() && state.bound < i64::MAX;
        if let Some(least) = self
            .scoring
            .filter(|_| has_both)
            .and_then(|scoring| scoring.least_changes(state.score, state.bound))
        {
            self.sink.later_bound(LaterGoal::FewestChanges, least);
        }
        let is_answered = self.scoring.is_none() && state.best.is_some();
        self.is_closed
            .store(state.score >= state.bound || is_answered, Relaxed);
        if has_both && state.score >= state.bound && self.may_finish {
            self.sink.finish();
        }
    }
}
