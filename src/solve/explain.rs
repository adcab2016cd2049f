//! Why a job is where it is, and what forcing a job in would cost.

use std::sync::Arc;

use super::{Calm, Control, Outcome, Request, Status, solve};
use crate::model::{Goal, JobId, Occupancy, Scenario, Schedule, Value, check};

/// What happens when a job has to be placed.
#[derive(Clone, Debug)]
pub struct Forcing {
    /// The best score without the demand, less the best with it. `None` if no plan was found that holds the job.
    pub cost: Option<Value>,
    /// Whether both scores, or the lack of a plan, are proved.
    pub is_proved: bool,
    /// The best plan that holds the job and, among those, moves the fewest others.
    pub schedule: Option<Arc<Schedule>>,
    /// The jobs that lose their place in it.
    pub give_way: Vec<JobId>,
    pub moved: usize,
}

/// Where the job is, or why it is left out.
pub fn reason(
    scenario: &Scenario,
    schedule: &Schedule,
    occupancy: &Occupancy,
    job: JobId,
) -> String {
    if let Some(machine) = schedule.assignment().machine_of(job) {
        let name = |at| scenario.machines[at].name.as_str();
        let others: Vec<&str> = scenario
            .machines
            .ids()
            .filter(|&at| at != machine && occupancy.obstacle(scenario, job, at).is_none())
            .map(name)
            .collect();
        return match others.len() {
            _ if scenario.jobs[job].pin.is_some() => format!("It is pinned to {}.", name(machine)),
            0 => format!(
                "It is on {}, and fits nowhere else as things stand.",
                name(machine)
            ),
            1..=8 => format!(
                "It is on {}, and also fits {}.",
                name(machine),
                others.join(", ")
            ),
            many => format!("It is on {}, and also fits {many} others.", name(machine)),
        };
    }
    let Some(run) = scenario
        .timetable(schedule.order())
        .into_iter()
        .rfind(|run| run.job == job)
    else {
        return occupancy.reason(scenario, job);
    };
    let (end, due, clock) = (run.period.end, scenario.tasks[job].due, scenario.clock);
    match scenario.goal {
        Goal::Makespan => format!("It finishes at {}.", clock.time(end)),
        _ if end > due => format!(
            "It finishes at {}, {} after it is due, which costs {}.",
            clock.time(end),
            clock.span(end - due),
            scenario.penalty(run)
        ),
        Goal::EarlyTardy if end < due => format!(
            "It finishes at {}, {} early, which costs {}.",
            clock.time(end),
            clock.span(due - end),
            scenario.penalty(run)
        ),
        _ => format!("It finishes at {}, on time.", clock.time(end)),
    }
}

/// Solves with `job` required. `best` is the outcome without that demand, and changes are counted from `current`.
pub fn force(
    scenario: &Scenario,
    best: &Outcome,
    current: &Schedule,
    job: JobId,
    request: &Request,
    control: &Arc<Control>,
) -> Result<Forcing, String> {
    let mut forced = scenario.clone();
    let mut request = Request {
        start: None,
        ..request.clone()
    };
    if scenario.goal.is_sequencing() {
        // Outweighing all the others together is as good as being required.
        forced.tasks[job].weight = scenario
            .tasks
            .values()
            .map(|task| task.weight)
            .sum::<Value>()
            + Value::ONE;
    } else {
        forced.jobs[job].required = true;
        request.calm = Some(Calm {
            from: current.assignment().clone(),
            price: Value::ZERO,
        });
    }
    let outcome = solve(&Arc::new(forced), &request, control, &mut |_| ())?;
    let Some(schedule) = outcome
        .schedule
        .clone()
        .filter(|schedule| !scenario.left_out(schedule).contains(&job))
    else {
        let is_proved = matches!(outcome.status(), Status::Infeasible | Status::Optimal);
        return Ok(Forcing {
            cost: None,
            is_proved,
            schedule: None,
            give_way: Vec::new(),
            moved: 0,
        });
    };
    let (score, out_before) = (
        check(scenario, &schedule).objective,
        scenario.left_out(current),
    );
    let cost = best.objective.map(|best| {
        if scenario.goal == Goal::Value {
            best - score
        } else {
            score - best
        }
        .max(Value::ZERO)
    });
    let give_way: Vec<JobId> = scenario
        .left_out(&schedule)
        .into_iter()
        .filter(|other| out_before.binary_search(other).is_err())
        .collect();
    let moved = schedule
        .assignment()
        .moved_from(current.assignment())
        .count()
        .saturating_sub(give_way.len());
    Ok(Forcing {
        cost,
        is_proved: best.status() == Status::Optimal && outcome.status() == Status::Optimal,
        schedule: Some(schedule),
        give_way,
        moved,
    })
}

impl Forcing {
    pub fn describe(&self, scenario: &Scenario) -> String {
        let Some(cost) = self.cost else {
            return if self.is_proved {
                "No plan can hold it."
            } else {
                "No plan that holds it was found in the time given."
            }
            .to_owned();
        };
        let mut text = match cost {
            Value::ZERO => "Placing it costs nothing".to_owned(),
            _ => format!(
                "Placing it costs {}{cost}",
                if self.is_proved { "" } else { "about " }
            ),
        };
        if !self.give_way.is_empty() {
            text += &format!("; {} would give way", scenario.job_names(&self.give_way));
        }
        if self.moved > 0 {
            text += &format!("; {} would move", scenario.words.job.count(self.moved));
        }
        text + "."
    }
}
