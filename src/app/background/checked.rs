//! A plan together with what the checker says of it, so that one check serves all who show the plan.

use std::sync::Arc;

use model::{DayFilter, Planned, Report, Scenario, Schedule, check};

#[cfg(test)]
thread_local! {
    /// How many plans this thread has checked.
    pub static CHECKS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

#[derive(Clone)]
pub struct CheckedPlan {
    pub schedule: Arc<Schedule>,
    /// On all days.
    pub report: Arc<Report>,
    /// On the `days`.
    pub totals: Arc<Report>,
    days: DayFilter,
}

impl CheckedPlan {
    pub fn new(scenario: &Scenario, schedule: Arc<Schedule>, days: DayFilter) -> Self {
        #[cfg(test)]
        CHECKS.set(CHECKS.get() + 1);
        let report = Arc::new(check(scenario, &schedule));
        Self::with(scenario, schedule, report, days)
    }

    /// For a plan that has been checked.
    pub fn with(
        scenario: &Scenario,
        schedule: Arc<Schedule>,
        report: Arc<Report>,
        days: DayFilter,
    ) -> Self {
        let on_all_days = Self {
            schedule,
            totals: Arc::clone(&report),
            report,
            days: DayFilter::ALL,
        };
        on_all_days.on_days(scenario, days)
    }

    /// `scenario` must have the rules that the plan was checked under.
    pub fn on_days(&self, scenario: &Scenario, days: DayFilter) -> Self {
        match scenario.planned(&self.schedule) {
            Planned::Fixed(fixed, stays) if days != self.days => Self {
                totals: Arc::new(self.report.on_days(fixed, stays, days)),
                days,
                ..self.clone()
            },
            _ => self.clone(),
        }
    }
}
