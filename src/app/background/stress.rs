//! A stress test of the plan on the chart and, on the same draws, of one other.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use crate::background::task::{BackgroundTask, Reporter};
use files::HistoryOptions;
use model::{DayFilter, Fingerprint, Planned, Scenario, Schedule, SecondGoal, Stays, check};
use solve::{Excerpt, Request};
use stress::{Difference, History, Report, Risk, StressTest};

const MOST_RISKS: usize = 10;
/// A handover that fails less often is not worth a mark.
const LEAST_CHANCE: f64 = 0.005;

/// A history, with where it came from and how it was read.
#[derive(Clone, Debug)]
pub struct HistoryFile {
    pub path: PathBuf,
    pub options: HistoryOptions,
    pub history: Arc<History>,
}

/// The plan to set beside the one on the chart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rival {
    /// One of the scenario's, by name.
    Kept(String),
    /// It is solved for the test, with [`SecondGoal::Steady`] or without.
    Solved { is_steady: bool },
}

/// What is tested.
#[derive(Clone)]
pub struct Subject {
    pub scenario: Arc<Scenario>,
    pub schedule: Arc<Schedule>,
    pub days: DayFilter,
    pub test: StressTest,
    pub rival: Option<Rival>,
}

/// One plan, replayed.
pub struct Replayed {
    /// On all days.
    pub schedule: Arc<Schedule>,
    /// Its count and score on the days that were replayed.
    pub headline: String,
    pub report: Report,
}

pub(super) enum Progress {
    Runs(usize),
    Own(Replayed, Vec<String>),
    Solving,
}

pub struct StressRun {
    pub subject: Subject,
    pub fingerprint: Fingerprint,
    /// Whether the rules or the plan on the chart have changed since.
    pub is_stale: bool,
    /// The runs made of the plan in hand; `None` while the rival is solved.
    pub runs_made: Option<usize>,
    pub own: Option<Replayed>,
    pub assumptions: Vec<String>,
    /// With the first plan's figures less its own.
    pub rival: Option<(Replayed, Difference)>,
    pub(super) task: BackgroundTask<Progress, Option<Replayed>>,
}

type Channel = Reporter<Progress, Option<Replayed>>;

impl Subject {
    fn replay(
        &self,
        schedule: Arc<Schedule>,
        reporter: &Channel,
    ) -> Result<(Replayed, Vec<String>), String> {
        let Planned::Fixed(fixed, all) = self.scenario.planned(&schedule) else {
            return Err("a stress test needs jobs with fixed times".to_owned());
        };
        let stays = Stays::from_iter(
            all.iter()
                .filter(|stay| all.is_on(fixed, stay.job, self.days)),
        );
        let between_hints = self.test.runs / 50 + 1;
        let report = self.test.run(fixed, &stays, |made| {
            if made % between_hints == 0 {
                reporter.hint(Progress::Runs(made));
            }
            if reporter.control.is_stopped() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        let totals = check(&self.scenario, &schedule).on_days(fixed, all, self.days);
        let mut headline = Vec::from(totals.headline(&self.scenario));
        headline.extend(totals.breaches());
        let assumptions = self.test.assumptions(fixed, &stays);
        Ok((
            Replayed {
                headline: headline.join("  ·  "),
                schedule,
                report,
            },
            assumptions,
        ))
    }

    fn rival_schedule(
        &self,
        request: Request,
        reporter: &Channel,
    ) -> Result<Option<Schedule>, String> {
        let is_steady = match &self.rival {
            None => return Ok(None),
            Some(Rival::Kept(name)) => {
                let plan = self.scenario.plans.iter().find(|plan| plan.name == *name);
                return Ok(plan.map(|plan| plan.schedule.clone()));
            }
            Some(Rival::Solved { is_steady }) => *is_steady,
        };
        reporter.tell(Progress::Solving);
        let mut scenario = Scenario::clone(&self.scenario);
        if let Some(fixed) = scenario.fixed_mut() {
            let mut goals = fixed.second_goals();
            goals.retain(|&goal| is_steady || goal != SecondGoal::Steady);
            if is_steady && !goals.contains(&SecondGoal::Steady) {
                goals.push(SecondGoal::Steady);
            }
            fixed.then = Some(goals);
        }
        // It does not start from the plan on the chart, which would pass on its room for delays.
        let excerpt = Excerpt::of(&scenario, self.days);
        let solved = excerpt.as_ref().map_or_else(
            || Arc::new(scenario),
            |excerpt| Arc::clone(&excerpt.scenario),
        );
        let outcome = solve::solve(&solved, &request, &reporter.control, &mut |_| ())
            .map_err(|error| error.to_string())?;
        match (&outcome.schedule, excerpt) {
            _ if reporter.control.is_stopped() => Ok(None),
            (None, _) => Err(outcome.why_no_plan(&solved)),
            (Some(own), Some(excerpt)) => Ok(Some(excerpt.in_full(own))),
            (Some(own), None) => Ok(Some(Schedule::clone(own))),
        }
    }
}

impl StressRun {
    /// `request` is for a rival that has to be solved.
    pub fn start(ctx: &egui::Context, subject: Subject, request: Request) -> Self {
        let shared = subject.clone();
        let task = BackgroundTask::start(ctx, move |reporter| {
            let (own, assumptions) = shared.replay(Arc::clone(&shared.schedule), reporter)?;
            reporter.tell(Progress::Own(own, assumptions));
            if reporter.control.is_stopped() {
                return Ok(None);
            }
            let Some(schedule) = shared.rival_schedule(request, reporter)? else {
                return Ok(None);
            };
            let (rival, _) = shared.replay(Arc::new(schedule), reporter)?;
            // Figures from fewer runs would not be of the same draws.
            Ok(Some(rival).filter(|_| !reporter.control.is_stopped()))
        });
        Self {
            fingerprint: Fingerprint::of(&subject.scenario),
            subject,
            is_stale: false,
            runs_made: Some(0),
            own: None,
            assumptions: Vec::new(),
            rival: None,
            task,
        }
    }

    pub fn is_running(&self) -> bool {
        self.task.is_running()
    }

    /// Returns the cause of a failure.
    pub fn poll(&mut self) -> Option<String> {
        let result = self.task.poll(|progress| match progress {
            Progress::Runs(made) => self.runs_made = Some(made),
            Progress::Solving => self.runs_made = None,
            Progress::Own(own, assumptions) => {
                (self.own, self.assumptions) = (Some(own), assumptions)
            }
        });
        match result? {
            Ok(rival) => {
                self.rival = rival.zip(self.own.as_ref()).map(|(rival, own)| {
                    let difference = own.report.less(&rival.report);
                    (rival, difference)
                });
                None
            }
            Err(cause) => Some(cause),
        }
    }

    /// Of the first plan, the worst first.
    pub fn riskiest(&self) -> &[Risk] {
        let risks = self.own.as_ref().map_or(&[][..], |own| &own.report.risks);
        &risks[..risks
            .partition_point(|risk| risk.chance >= LEAST_CHANCE)
            .min(MOST_RISKS)]
    }
}
