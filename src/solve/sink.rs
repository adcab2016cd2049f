//! Where a running method leaves its results. Only the latest of each is kept, so memory stays bounded.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crossbeam_channel::Sender;

use super::control::Control;
use super::outcome::{Milestone, Outcome, Waypoint};
use super::request::Request;
use super::stage::{LaterGoal, Stage};
use super::trace::Trace;
use crate::model::{Goal, JobId, Scenario, Schedule, Value};

const MOST_MILESTONES: usize = 2000;

/// Why the thread that waits for a method should look at the sink now.
pub enum Signal {
    FirstPlan,
    Finished,
    Failed(String),
}

pub struct Sink {
    goal: Goal,
    control: Arc<Control>,
    over: AtomicBool,
    nodes: AtomicU64,
    began: Instant,
    time_limit: Duration,
    signals: Sender<Signal>,
    state: Mutex<State>,
}

pub struct State {
    /// Everything but the plan, which waits in `offered` until it has been checked.
    pub outcome: Outcome,
    pub offered: Schedule,
    /// The score that the method claims for `offered`, if that has changed since it was last checked.
    pub claim: Option<Value>,
    pub paused_for: Duration,
    latest: Milestone,
    is_closed: bool,
}

/// A lock that survives a panic elsewhere: the panic is reported by itself, and the data is only ever replaced whole.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Sink {
    pub fn new(
        scenario: &Scenario,
        request: &Request,
        control: Arc<Control>,
        signals: Sender<Signal>,
    ) -> Self {
        let open = |goal| Stage {
            goal,
            objective: None,
            bound: None,
        };
        let later_goals = scenario.fixed().map(|fixed| request.later_goals(fixed));
        let later_stages = later_goals.into_iter().flatten().map(open).collect();
        let state = State {
            outcome: Outcome {
                later_stages,
                ..Outcome::blank(request.method)
            },
            offered: scenario.blank_schedule(),
            claim: None,
            paused_for: Duration::ZERO,
            latest: Milestone::default(),
            is_closed: false,
        };
        Self {
            goal: scenario.goal(),
            control,
            over: false.into(),
            nodes: 0.into(),
            began: Instant::now(),
            time_limit: request.time_limit,
            signals,
            state: Mutex::new(state),
        }
    }

    /// For testing a part of a method by itself.
    #[cfg(test)]
    pub fn detached(scenario: &Scenario) -> Self {
        Self::new(
            scenario,
            &Request::default(),
            Arc::default(),
            crossbeam_channel::unbounded().0,
        )
    }

    /// What is left of the time limit.
    pub fn time_left(&self) -> Duration {
        self.time_limit.saturating_sub(self.elapsed(&self.state()))
    }

    /// Whether the method should return as soon as it can.
    pub fn is_over(&self) -> bool {
        self.over.load(Relaxed)
    }

    /// Reports a plan that is better than any before it.
    pub fn offer(&self, schedule: Schedule, score: Value) {
        self.amend(score, |offered| *offered = schedule);
    }

    /// Changes the offered plan in place, into a better one that scores `score`.
    pub fn amend(&self, score: Value, change: impl FnOnce(&mut Schedule)) {
        let mut state = self.state();
        if state.is_closed {
            return;
        }
        change(&mut state.offered);
        if state.latest.objective.is_none() {
            self.signal(Signal::FirstPlan);
        }
        state.claim = Some(score);
        state.latest.objective = Some(score);
        self.mark(&mut state);
    }

    /// Reports that no plan scores better than `bound`. A weaker bound than the last is ignored.
    pub fn bound(&self, bound: Value) {
        let mut state = self.state();
        if !state.is_closed
            && state
                .outcome
                .bound
                .is_none_or(|old| self.goal.prefers(old, bound))
        {
            state.outcome.bound = Some(bound);
            state.latest.bound = Some(bound);
            self.mark(&mut state);
        }
    }

    /// Reports that no plan which is as good as the offered one by the earlier goals scores less than `bound` by `goal`.
    pub fn later_bound(&self, goal: LaterGoal, bound: Value) {
        let mut state = self.state();
        if state.is_closed {
            return;
        }
        for stage in state
            .outcome
            .later_stages
            .iter_mut()
            .filter(|stage| stage.goal == goal)
        {
            stage.bound = stage.bound.max(Some(bound));
        }
    }

    /// Reports a bound that was reached without branching, for comparison with others.
    pub fn root_bound(&self, name: &'static str, bound: Value) {
        let bounds = &mut self.state().outcome.root_bounds;
        bounds.retain(|(other, _)| *other != name);
        bounds.push((name, bound));
    }

    /// Reports that no plan can hold all of `jobs`, which are required.
    pub fn clash(&self, jobs: Vec<JobId>) {
        let mut state = self.state();
        if !state.is_closed {
            state.outcome.clash = Some(jobs);
        }
    }

    /// Reports that a bound has turned out false, so that none of this run's can be trusted.
    pub fn disprove(&self, cause: String) {
        self.state().outcome.fault.get_or_insert(cause);
    }

    /// Reports that the run ended in the middle of checking a proof. Nothing that the method says after that counts.
    pub fn leave_unchecked(&self) {
        self.state().is_closed = true;
    }

    /// Tells the tests that the search came this way.
    pub fn pass(&self, _waypoint: Waypoint) {
        #[cfg(test)]
        self.state().outcome.waypoints.insert(_waypoint);
    }

    /// Says why the method ends short of its aim.
    pub fn remark(&self, remark: String) {
        self.state().outcome.remark = Some(remark);
    }

    /// For a method that has reached its aim after all.
    pub fn withdraw_remark(&self) {
        self.state().outcome.remark = None;
    }

    pub fn count_nodes(&self, nodes: u64) {
        self.nodes.fetch_add(nodes, Relaxed);
    }

    pub fn publish(&self, trace: Trace) {
        self.state().outcome.trace = Some(Arc::new(trace));
    }

    /// Ends the run without waiting for the method's other threads.
    pub fn finish(&self) {
        self.signal(Signal::Finished);
        self.end();
    }

    /// Runs a solver's thread, and turns a panic in it into a message.
    pub fn guard(&self, work: impl FnOnce()) {
        if let Err(panic) = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)) {
            let cause = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref::<&str>().copied());
            self.signal(Signal::Failed(cause.unwrap_or("no cause given").to_owned()));
            self.end();
        }
    }

    pub fn is_paused(&self) -> bool {
        self.control.is_paused()
    }

    /// Blocks while the search is paused. A search that `takes_steps` gets through once for each step asked for.
    pub fn hold(&self, takes_steps: bool) {
        while self.is_paused() && !self.is_over() && !(takes_steps && self.control.take_step()) {
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    pub(super) fn end(&self) {
        self.over.store(true, Relaxed);
    }

    pub(super) fn nodes(&self) -> u64 {
        self.nodes.load(Relaxed)
    }

    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    /// The time spent searching, without pauses.
    pub(super) fn elapsed(&self, state: &State) -> Duration {
        self.began.elapsed().saturating_sub(state.paused_for)
    }

    fn signal(&self, signal: Signal) {
        // Once the run is over nobody listens, and a method that then returns has not finished by itself.
        if !self.is_over() {
            self.signals.send(signal).ok();
        }
    }

    fn mark(&self, state: &mut State) {
        state.latest.seconds = self.elapsed(state).as_secs_f64();
        let history = &mut state.outcome.history;
        if history.len() >= MOST_MILESTONES {
            *history = history.iter().step_by(2).copied().collect();
        }
        history.push(state.latest);
    }
}
