//! One scenario, solved at one setting of a factor after another.

use std::sync::Arc;

use super::factor::Factor;
use crate::dispatch::solve;
use crate::{Control, Outcome, Request, SolveError};
use model::{MachineNames, Report, Scenario, Schedule, check};

pub struct Sweep {
    factor: Factor,
    open: Arc<Scenario>,
    /// The plan of the last setting that had one, with its scenario.
    last: Option<(Arc<Scenario>, Arc<Schedule>)>,
}

impl Sweep {
    pub fn new(open: Arc<Scenario>, factor: Factor) -> Self {
        Self {
            factor,
            open,
            last: None,
        }
    }

    /// It is never worse than the last plan or the scenario's own, where those are legal. So with the settings in
    /// [`Factor::loosening`] order, no time limit can make the score fall.
    pub fn solve_at(
        &mut self,
        setting: i64,
        request: &Request,
        control: &Arc<Control>,
        progress: &mut dyn FnMut(&Outcome),
    ) -> Result<Outcome, SolveError> {
        let scenario = Arc::new(self.factor.applied(&self.open, setting));
        let start = self.best_known(&scenario);
        let request = Request {
            start: start.as_ref().map(|(plan, _)| Schedule::clone(plan)),
            ..request.clone()
        };
        let no_worse = |mut outcome: Outcome| {
            if let Some((plan, report)) = &start
                && outcome
                    .objective
                    .is_none_or(|own| scenario.goal().prefers(report.objective, own))
            {
                outcome.objective = Some(report.objective);
                (outcome.schedule, outcome.report) = (Some(plan.clone()), Some(report.clone()));
            }
            outcome
        };
        let mut hint = |outcome: &Outcome| progress(&no_worse(outcome.clone()));
        let outcome = no_worse(solve(&scenario, &request, control, &mut hint)?);
        if let Some(plan) = &outcome.schedule {
            self.last = Some((scenario, Arc::clone(plan)));
        }
        Ok(outcome)
    }

    /// Machines are known by name, since some may have come or gone.
    fn best_known(&self, scenario: &Scenario) -> Option<(Arc<Schedule>, Arc<Report>)> {
        let names = MachineNames::of(scenario.fixed()?);
        let own = self
            .open
            .plans
            .first()
            .map(|plan| (&self.open, &plan.schedule));
        let last = self.last.as_ref().map(|(of, plan)| (of, &**plan));
        let carried = own.into_iter().chain(last).filter_map(|(of, plan)| {
            let machines = &of.fixed()?.machines;
            let plan = plan.renumbered(Some, |machine| names.find(&machines[machine].name).ok());
            let report = check(scenario, &plan);
            report
                .is_legal()
                .then(|| (Arc::new(plan), Arc::new(report)))
        });
        carried.reduce(|a, b| {
            if scenario.goal().prefers(b.1.objective, a.1.objective) {
                b
            } else {
                a
            }
        })
    }
}
