//! The lines of the table: the methods' results, and then the plans that are kept with the scenario.

use crate::background::naming;
use crate::background::studies::Series;
use crate::state::session::Session;
use model::{DayFilter, Report, Schedule, Value};
use solve::Outcome;

pub struct Entry<'a> {
    pub name: String,
    /// On the days in view. A plan that breaks a rule there has none.
    pub score: Option<Value>,
    pub source: Source<'a>,
}

#[derive(Clone, Copy)]
pub enum Source<'a> {
    Method(&'a Outcome),
    Kept {
        schedule: &'a Schedule,
        report: &'a Report,
    },
}

impl<'a> Entry<'a> {
    pub fn outcome(&self) -> Option<&'a Outcome> {
        if let Source::Method(outcome) = self.source {
            Some(outcome)
        } else {
            None
        }
    }

    /// A method's is for the days that it solved.
    pub fn schedule(&self) -> Option<&'a Schedule> {
        match self.source {
            Source::Method(outcome) => outcome.schedule.as_deref(),
            Source::Kept { schedule, .. } => Some(schedule),
        }
    }

    pub fn has_plan(&self) -> bool {
        self.schedule().is_some()
    }
}

/// The last run of all methods, if it was on the rules as they are and on the days in view.
pub fn current_series(session: &Session) -> Option<&Series> {
    let series = session
        .studies
        .comparison
        .as_ref()
        .filter(|series| series.fingerprint == session.fingerprint)?;
    let is_for_view = match &series.excerpt {
        Some(excerpt) => excerpt.days == session.gantt.view.days,
        None => {
            session.gantt.view.days == DayFilter::ALL
                || session.gantt.totals.jobs == session.gantt.report.jobs
        }
    };
    is_for_view.then_some(series)
}

pub fn all<'a>(session: &'a Session, series: Option<&'a Series>) -> Vec<Entry<'a>> {
    let mut entries = Vec::new();
    for outcome in series.into_iter().flat_map(|series| &series.outcomes) {
        entries.push(Entry {
            name: naming::of_result(outcome),
            score: outcome.objective,
            source: Source::Method(outcome),
        });
    }
    for (plan, checked) in session.scenario().plans.iter().zip(&session.checked_plans) {
        let report = &*checked.totals;
        let is_taken = entries.iter().any(|entry| entry.name == plan.name);
        entries.push(Entry {
            name: if is_taken {
                format!("{} (kept)", plan.name)
            } else {
                plan.name.clone()
            },
            score: report.is_legal().then_some(report.objective),
            source: Source::Kept {
                schedule: &plan.schedule,
                report,
            },
        });
    }
    entries
}
