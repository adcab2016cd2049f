//! Solving and re-planning from the window.

use std::sync::Arc;
use std::time::Duration;

use crate::app::background::task::BackgroundTask;
use crate::model::{DayFilter, Fingerprint, JobId, Plan, Scenario, Schedule, Stays, Value};
use crate::solve::{self, Bound, Control, Excerpt, Method, Outcome, Replan, Request, Settings};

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
    /// What is solved, and what the outcome speaks of: the open scenario, or else its `excerpt`.
    pub scenario: Arc<Scenario>,
    pub excerpt: Option<Excerpt>,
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

    /// Solves the jobs of `days`, and leaves the others where they are.
    pub fn start(
        &mut self,
        ctx: &egui::Context,
        full: &Arc<Scenario>,
        purpose: Purpose,
        days: DayFilter,
    ) {
        let excerpt = Excerpt::of(full, days);
        let scenario = Arc::clone(excerpt.as_ref().map_or(full, |excerpt| &excerpt.scenario));
        let is_fresh = matches!(purpose, Purpose::Solve | Purpose::SolvePaused);
        let to_replan = |scenario: &Scenario| {
            scenario
                .plans
                .first()
                .filter(|_| !is_fresh)?
                .schedule
                .stays()
                .cloned()
        };
        let request = Request {
            watch: true,
            start: scenario.plans.first().map(|plan| plan.schedule.clone()),
            replan: to_replan(&scenario).map(|from| Replan {
                from,
                move_cost: self.choices.move_cost,
            }),
            ..self.choices.request(
                if is_fresh {
                    self.choices.method
                } else {
                    Method::Auto
                },
                &scenario,
            )
        };
        let request = request.respecting_plan(&scenario);
        self.before = to_replan(full);
        self.run = Some(Run {
            scenario: Arc::clone(&scenario),
            excerpt,
            fingerprint: Fingerprint::of(full),
            purpose,
            outcome: Outcome::blank(request.method),
        });
        self.proposal = None;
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
            .and_then(Run::schedule);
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
    /// The best plan so far, for all days.
    fn schedule(&self) -> Option<Arc<Schedule>> {
        let own = self.outcome.schedule.clone()?;
        Some(
            self.excerpt
                .as_ref()
                .map(|excerpt| Arc::new(excerpt.in_full(&own)))
                .unwrap_or(own),
        )
    }

    /// The required jobs that cannot all be placed, as the open scenario numbers them.
    pub fn clash(&self) -> Option<Vec<JobId>> {
        let in_full = |&job: &JobId| {
            self.excerpt
                .as_ref()
                .map_or(job, |excerpt| excerpt.job_in_full(job))
        };
        Some(self.outcome.clash.as_ref()?.iter().map(in_full).collect())
    }

    /// A proof for some days is none for the plan.
    fn plan(&self) -> Option<(Plan, bool)> {
        let name = self.outcome.method.label();
        let plan = match self.excerpt {
            Some(_) => Plan::unproved(name, Schedule::clone(&*self.schedule()?)),
            None => self.outcome.plan(name, &self.scenario)?,
        };
        Some((
            plan,
            matches!(
                self.purpose,
                Purpose::Live | Purpose::Replan { follows_edit: true }
            ),
        ))
    }
}
