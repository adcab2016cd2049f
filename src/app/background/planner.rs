//! Solving and re-planning from the window.

use std::sync::Arc;
use std::time::Duration;

use crate::app::background::task::BackgroundTask;
use crate::model::{Fingerprint, Plan, Scenario, Schedule, Stays, Value};
use crate::solve::{self, Bound, Control, Method, Outcome, Replan, Request, Settings};

/// How the user wants the scenario solved.
#[derive(Clone, Debug, PartialEq)]
pub struct Choices {
    pub method: Method,
    pub bound: Option<Bound>,
    pub settings: Settings,
    pub seconds: f64,
    pub move_cost: Value,
    pub is_live: bool,
}

impl Default for Choices {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            bound: None,
            settings: Settings::default(),
            seconds: 30.0,
            move_cost: Value::ZERO,
            is_live: false,
        }
    }
}

impl Choices {
    pub fn request(&self, method: Method, scenario: &Scenario) -> Request {
        let bound = self.bound.filter(|bound| {
            method == Method::BranchBound && Bound::of(scenario.goal()).contains(bound)
        });
        Request {
            method,
            bound,
            settings: self.settings.clone(),
            time_limit: Duration::from_secs_f64(self.seconds),
            ..Request::default()
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Solve,
    /// From the very first node, held there to be stepped through.
    SolvePaused,
    /// The result is proposed. If it `follows_edit`, that edit stands or falls with it.
    Replan {
        follows_edit: bool,
    },
    /// The result is kept at once, as part of the edit that called for it.
    Live,
}

/// The latest run, going or over.
pub struct Run {
    pub scenario: Arc<Scenario>,
    pub fingerprint: Fingerprint,
    pub purpose: Purpose,
    pub outcome: Outcome,
}

/// A plan that waits to be accepted or rejected.
pub struct Proposal {
    pub plan: Plan,
    pub follows_edit: bool,
}

#[derive(Default)]
pub struct Planner {
    pub choices: Choices,
    task: Option<BackgroundTask<Outcome, Outcome>>,
    pub run: Option<Run>,
    pub proposal: Option<Proposal>,
    /// Where the jobs were before the latest re-plan.
    pub before: Option<Stays>,
}

#[derive(Default)]
pub struct News {
    /// A plan to keep, and whether it belongs to the last undo step.
    pub plan: Option<(Plan, bool)>,
    pub failure: Option<String>,
    pub has_changed: bool,
}

impl Planner {
    pub fn is_running(&self) -> bool {
        self.task.is_some()
    }

    pub fn control(&self) -> Option<&Control> {
        self.task.as_ref().map(|task| &*task.control)
    }

    pub fn start(&mut self, ctx: &egui::Context, scenario: &Arc<Scenario>, purpose: Purpose) {
        let current = scenario.plans.first().map(|plan| plan.schedule.clone());
        let is_fresh = matches!(purpose, Purpose::Solve | Purpose::SolvePaused);
        let mut request = Request {
            watch: true,
            ..self.choices.request(
                if is_fresh {
                    self.choices.method
                } else {
                    Method::Auto
                },
                scenario,
            )
        };
        self.before = current
            .as_ref()
            .filter(|_| !is_fresh)
            .and_then(Schedule::stays)
            .cloned();
        request.replan = self.before.clone().map(|from| Replan {
            from,
            move_cost: self.choices.move_cost,
        });
        request.start = current;
        let outcome = Outcome::blank(request.method);
        self.run = Some(Run {
            scenario: Arc::clone(scenario),
            fingerprint: Fingerprint::of(scenario),
            purpose,
            outcome,
        });
        self.proposal = None;
        let scenario = Arc::clone(scenario);
        self.task = Some(BackgroundTask::start(ctx, move |reporter| {
            reporter.control.set_paused(purpose == Purpose::SolvePaused);
            solve::solve(&scenario, &request, &reporter.control, &mut |outcome| {
                reporter.hint(outcome.clone())
            })
            .map_err(|error| error.to_string())
        }));
    }

    /// The schedule that stands in for the scenario's own on the chart.
    pub fn visible_schedule(&self) -> Option<Arc<Schedule>> {
        let live = self
            .run
            .as_ref()
            .filter(|_| self.is_running())
            .and_then(|run| run.outcome.schedule.clone());
        live.or_else(|| {
            self.proposal
                .as_ref()
                .map(|proposal| Arc::new(proposal.plan.schedule.clone()))
        })
    }

    /// Ends any run or proposal, and returns the plan that was showing, with whether it belongs to the last undo step.
    pub fn take_visible_plan(&mut self) -> Option<(Plan, bool)> {
        self.before = None;
        let live = self.task.take().and(self.run.as_ref()).and_then(Run::plan);
        live.or(self
            .proposal
            .take()
            .map(|proposal| (proposal.plan, proposal.follows_edit)))
    }

    pub fn poll(&mut self) -> News {
        let Some(run) = &mut self.run else {
            return News::default();
        };
        let before = run.outcome.schedule.clone();
        let result = BackgroundTask::poll(&mut self.task, |outcome| run.outcome = outcome);
        let is_same =
            before.as_ref().map(Arc::as_ptr) == run.outcome.schedule.as_ref().map(Arc::as_ptr);
        let mut news = News {
            has_changed: result.is_some() || !is_same,
            ..News::default()
        };
        match result {
            Some(Ok(outcome)) => {
                run.outcome = outcome;
                match (run.plan(), run.purpose) {
                    (Some((plan, _)), Purpose::Replan { follows_edit }) => {
                        self.proposal = Some(Proposal { plan, follows_edit })
                    }
                    (None, _) => self.before = None,
                    (plan, _) => news.plan = plan,
                }
            }
            Some(Err(failure)) => {
                news.failure = Some(failure);
                self.run = None;
                self.before = None;
            }
            None => {}
        }
        news
    }
}

impl Run {
    fn plan(&self) -> Option<(Plan, bool)> {
        let plan = self
            .outcome
            .plan(self.outcome.method.label(), &self.scenario)?;
        Some((
            plan,
            matches!(
                self.purpose,
                Purpose::Live | Purpose::Replan { follows_edit: true }
            ),
        ))
    }
}
