//! A plan's second scores, in plain words.

use model::{Clock, FixedScenario, Noun, Scenario, Schedule, SecondGoal, Span, Stays, Value};
use solve::{Outcome, StageScore};

/// A line for each second goal, with its verdict if the plan is that of an `outcome`.
pub fn describe(
    scenario: &Scenario,
    schedule: &Schedule,
    outcome: Option<&Outcome>,
) -> Vec<String> {
    let Some((fixed, stays)) = scenario.fixed().zip(schedule.stays()) else {
        return Vec::new();
    };
    let mut lines = Vec::new();
    for (goal, score) in scenario.second_scores(schedule) {
        let stage =
            outcome.and_then(|outcome| outcome.second_goals().find(|(other, _)| *other == goal));
        let verdict =
            stage.map_or_else(String::new, |(_, stage)| verdict(fixed, goal, score, stage));
        lines.push(format!("{}{verdict}.", phrase(fixed, stays, goal, score)));
    }
    if fixed.has_windows() && outcome.is_some_and(|outcome| outcome.on_time().is_none()) {
        lines.push(shifts(fixed, stays) + ".");
    }
    lines
}

fn verdict(scenario: &FixedScenario, goal: SecondGoal, score: Value, stage: StageScore) -> String {
    match stage.bound {
        _ if goal == SecondGoal::OnTime && score == Value::ZERO => String::new(),
        Some(bound) if bound == score => ", the least possible".to_owned(),
        Some(bound) if bound > Value::ZERO => format!(
            "; the least possible is {} or more",
            amount(scenario, goal, bound)
        ),
        _ => ", not proved the least".to_owned(),
    }
}

fn phrase(scenario: &FixedScenario, stays: &Stays, goal: SecondGoal, score: Value) -> String {
    let (machine, score) = (&scenario.words.machine.one, amount(scenario, goal, score));
    match goal {
        SecondGoal::OnTime => shifts(scenario, stays),
        SecondGoal::Steady => {
            let lanes = stays.lanes(scenario.machines.len());
            let pairs = lanes.iter().flat_map(|lane| lane.array_windows());
            let tight =
                pairs.filter(|&&[first, second]| scenario.slack(first, second) < scenario.margin());
            format!(
                "Steady: {} with under {} to spare, for a score of {score}",
                Noun::new("handover", "handovers").count(tight.count()),
                scenario.clock.span(scenario.margin())
            )
        }
        SecondGoal::Together => {
            format!("Together: counting each {machine} that a group uses on a day gives {score}")
        }
        SecondGoal::Even => format!("Even: the busiest {machine} works {score}"),
    }
}

fn amount(scenario: &FixedScenario, goal: SecondGoal, score: Value) -> String {
    match goal {
        SecondGoal::OnTime | SecondGoal::Even if scenario.clock != Clock::Numbers => {
            let seconds = (score.to_f64() * 60.0).round() as i64;
            scenario.clock.span(Span::UNIT.times(seconds))
        }
        _ => score.to_string(),
    }
}

/// Such as "3 starts shifted, by 45 min in all".
fn shifts(scenario: &FixedScenario, stays: &Stays) -> String {
    let (mut count, mut total) = (0, Span::ZERO);
    for stay in stays
        .iter()
        .filter(|stay| scenario.jobs[stay.job].has_window())
    {
        let distance = (stay.period.start - scenario.jobs[stay.job].start).0.abs();
        count += usize::from(distance > 0);
        total = total + Span(distance);
    }
    if count == 0 {
        return "No start shifted".to_owned();
    }
    let origin = match scenario.jobs.values().filter(|job| job.is_booked).count() {
        0 => " from the earliest",
        booked if booked < scenario.jobs.len() => " from the booked or the earliest time",
        _ => "",
    };
    format!(
        "{} shifted{origin}, by {} in all",
        Noun::new("start", "starts").count(count),
        scenario.clock.span(total)
    )
}
