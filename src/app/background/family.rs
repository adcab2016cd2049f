//! Runs every method on a random family, seed after seed.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use crate::background::planner::Choices;
use crate::background::task::{BackgroundTask, Reporter};
use generate::Recipe;
use model::{Goal, Value};
use solve::{Method, Request, Restriction};

#[derive(Clone, Debug, PartialEq)]
pub struct FamilyPlan {
    pub recipe: Recipe,
    pub first_seed: u64,
    /// At least one.
    pub seeds: u64,
    /// For each method on each seed, at most.
    pub seconds: f64,
}

/// What one method came to on one seed.
#[derive(Clone, Copy, Debug)]
pub struct Attempt {
    pub method: Method,
    pub restriction: Option<Restriction>,
    pub score: Option<Value>,
    pub bound: Option<Value>,
    pub seconds: f64,
    /// Whether it ended before the time limit.
    pub is_settled: bool,
}

/// One seed, on which all methods have run.
#[derive(Clone, Debug)]
pub struct Sample {
    pub goal: Goal,
    pub attempts: Vec<Attempt>,
}

pub(super) enum Progress {
    /// With the share of its seed's methods that are done.
    Began(Method, f32),
    Sampled(Sample),
}

pub struct FamilyRun {
    pub plan: FamilyPlan,
    /// In the order of the seeds. One that Stop cuts short is left out, so that all methods are judged on the same.
    pub samples: Vec<Sample>,
    /// The method at work, and the share of its seed's methods that are done.
    pub current: (Method, f32),
    pub(super) task: BackgroundTask<Progress, ()>,
}

impl FamilyPlan {
    /// The first `count` of its seeds.
    pub fn first_seeds(&self, count: u64) -> RangeInclusive<u64> {
        self.first_seed..=self.first_seed + count - 1
    }

    /// `None` on Stop.
    fn sample(
        &self,
        seed: u64,
        choices: &Choices,
        reporter: &Reporter<Progress, ()>,
    ) -> Result<Option<Sample>, String> {
        let scenario = Arc::new(self.recipe.scenario(seed)?);
        let goal = scenario.goal();
        let request = |method| Request {
            time_limit: Duration::from_secs_f64(self.seconds),
            ..choices.request(method, &scenario)
        };
        let mut requests = Vec::from_iter(Method::of_kind(goal).map(request));
        requests.retain(|request| request.method.accepts(&scenario, request).is_ok());
        let mut attempts = Vec::new();
        for request in &requests {
            let share = attempts.len() as f32 / requests.len() as f32;
            reporter.hint(Progress::Began(request.method, share));
            let outcome = solve::solve(&scenario, request, &reporter.control, &mut |_| ())
                .map_err(|error| format!("{}, on seed {seed}: {error}", request.method.label()))?;
            if reporter.control.is_stopped() {
                return Ok(None);
            }
            attempts.push(Attempt {
                method: outcome.method,
                restriction: outcome.restriction,
                score: outcome.objective,
                bound: outcome.bound,
                seconds: outcome.seconds,
                is_settled: outcome.is_settled,
            });
        }
        Ok(Some(Sample { goal, attempts }))
    }
}

impl FamilyRun {
    /// The methods have the settings of `choices`.
    pub fn start(ctx: &egui::Context, plan: FamilyPlan, choices: Choices) -> Self {
        let own = plan.clone();
        let task = BackgroundTask::start(ctx, move |reporter| {
            for seed in own.first_seeds(own.seeds) {
                match own.sample(seed, &choices, reporter)? {
                    Some(sample) => reporter.tell(Progress::Sampled(sample)),
                    None => break,
                }
            }
            Ok(())
        });
        Self {
            plan,
            samples: Vec::new(),
            current: (Method::Auto, 0.0),
            task,
        }
    }

    pub fn is_running(&self) -> bool {
        self.task.is_running()
    }

    /// Returns the failure, if it has just ended in one.
    pub fn poll(&mut self) -> Option<String> {
        let record = |progress| match progress {
            Progress::Began(method, share) => self.current = (method, share),
            Progress::Sampled(sample) => {
                self.samples.push(sample);
                self.current = (Method::Auto, 0.0);
            }
        };
        self.task.poll(record)?.err()
    }
}
