//! The second goals in a scenario's own words, and how the plan on the chart does by each.

use super::gantt::{FixedGantt, Gantt};
use crate::background::planner::Run;
use model::{
    Clock, Fingerprint, FixedScenario, Job, Noun, SecondGoal, Span, Stay, Stays, Value, percent,
};

/// A handover is called tight if its slack is less than the margin divided by this.
const TIGHT: i64 = 4;
/// A wider gap says more about the bound than about the plan.
const WIDEST_GAP_TOLD: f64 = 0.25;

pub struct SecondScore {
    pub goal: SecondGoal,
    /// On the days in view.
    pub score: Value,
    /// In plain words. For [`SecondGoal::Steady`] it is a count, and not the score.
    pub figure: String,
    /// `None` unless the last run made this plan, under these goals.
    pub result: Option<StageResult>,
}

/// What a run reached by one goal, on all the days that it solved.
#[derive(Clone, Copy)]
pub struct StageResult {
    pub score: Value,
    pub bound: Option<Value>,
    /// Whether the fewest changes came first.
    pub is_replan: bool,
}

/// Whether `goal` can tell any two plans of `scenario` apart.
pub fn applies(goal: SecondGoal, scenario: &FixedScenario) -> bool {
    match goal {
        SecondGoal::OnTime => scenario.has_windows(),
        SecondGoal::Together => scenario.jobs.values().any(|job| !job.group().is_empty()),
        SecondGoal::Steady | SecondGoal::Even => true,
    }
}

fn group_noun(scenario: &FixedScenario) -> &'static str {
    if scenario.jobs.values().all(|job| job.group.is_empty()) {
        "class"
    } else {
        "group"
    }
}

pub fn label(goal: SecondGoal, scenario: &FixedScenario) -> String {
    match goal {
        SecondGoal::Steady => "Leave room for delays".to_owned(),
        SecondGoal::Together => format!(
            "Keep each {} to one {}",
            group_noun(scenario),
            scenario.words.machine.one
        ),
        SecondGoal::Even => "Share the work evenly".to_owned(),
        SecondGoal::OnTime => "Stay near the booked times".to_owned(),
    }
}

impl SecondScore {
    pub fn all(gantt: &Gantt, run: Option<&Run>, rules: Fingerprint) -> Vec<Self> {
        let Some(fixed) = gantt.fixed() else {
            return Vec::new();
        };
        let scenario = fixed.scenario;
        let mut goals = scenario.second_goals();
        goals.retain(|&goal| applies(goal, scenario));
        if goals.is_empty() {
            return Vec::new();
        }
        let run = run.filter(|run| {
            run.fingerprint == rules
                && run
                    .full
                    .fixed()
                    .is_some_and(|then| have_same_goals(then, scenario))
                && run.has_found(&gantt.schedule)
        });
        let in_view = fixed
            .stays
            .iter()
            .filter(|stay| gantt.view.days.counts(fixed.period_of(stay.job)));
        let stays = Stays::from_iter(in_view);
        let of_goal = |goal| {
            let result = run.and_then(|run| {
                let (_, stage) = run.outcome.second_goals().find(|&(own, _)| own == goal)?;
                Some(StageResult {
                    score: stage.objective?,
                    bound: stage.bound,
                    is_replan: !run.purpose.is_fresh(),
                })
            });
            let score = scenario.second_score(goal, &stays);
            let figure = figure(
                goal,
                score,
                FixedGantt {
                    stays: &stays,
                    ..fixed
                },
            );
            Self {
                goal,
                score,
                figure,
                result,
            }
        };
        goals.into_iter().map(of_goal).collect()
    }

    /// `None` if no run speaks of this plan. A proof is said to be of the figure only if the figure is what was proved.
    pub fn verdict(&self) -> Option<String> {
        let result = self.result?;
        let gap = result
            .bound
            .map(|bound| result.score.gap_to(bound))
            .filter(|&gap| gap <= WIDEST_GAP_TOLD);
        let text = match (self.goal, gap) {
            (_, None) if !result.is_proved() => "The best found in the time",
            (goal, Some(gap)) if !result.is_proved() => {
                return Some(match goal {
                    SecondGoal::Steady => {
                        format!("Room overall: within {} of the best", percent(gap))
                    }
                    _ => format!("Within {} of the best possible", percent(gap)),
                });
            }
            _ if result.is_replan => "Proved best with so few changes",
            _ if result.score != self.score => "Proved best over the days solved",
            (SecondGoal::Steady, _) => "Proved the most room overall",
            (SecondGoal::Together, _) => "Proved the fewest possible",
            (SecondGoal::Even | SecondGoal::OnTime, _) => "Proved the least possible",
        };
        Some(text.to_owned())
    }
}

impl StageResult {
    pub fn is_proved(self) -> bool {
        self.bound == Some(self.score)
    }
}

/// The fingerprint leaves out all that only second goals read.
fn have_same_goals(a: &FixedScenario, b: &FixedScenario) -> bool {
    a.second_goals() == b.second_goals()
        && a.margin() == b.margin()
        && a.jobs
            .values()
            .map(Job::group)
            .eq(b.jobs.values().map(Job::group))
}

fn figure(
    goal: SecondGoal,
    score: Value,
    FixedGantt {
        scenario, stays, ..
    }: FixedGantt,
) -> String {
    let (clock, machine) = (scenario.clock, &scenario.words.machine.one);
    let unit = if clock == Clock::Numbers {
        Span::UNIT
    } else {
        Span::MINUTE
    };
    let length = || {
        let length = Span(score.0.saturating_mul(unit.0 / Span::UNIT.0));
        // A score in minutes has dropped up to a millionth of one.
        clock.span(if unit == Span::MINUTE {
            Span((length.0 + Span::UNIT.0 / 2) / Span::UNIT.0 * Span::UNIT.0)
        } else {
            length
        })
    };
    match goal {
        SecondGoal::Steady => {
            let least = Span(scenario.margin().0 / TIGHT);
            let lanes = stays.lanes(scenario.machines.len());
            let pairs = lanes.iter().flat_map(|lane| lane.array_windows());
            let count = pairs
                .filter(|&&[first, second]| scenario.slack(first, second) < least)
                .count();
            let handovers = match count {
                0 => "No handover".to_owned(),
                _ => Noun::new("handover", "handovers").count(count),
            };
            format!("{handovers} with under {} spare", clock.span(least))
        }
        SecondGoal::Together => {
            let pairings = if score == Value::ONE {
                "pairing"
            } else {
                "pairings"
            };
            let day = |stay: Stay| clock.day_of(stay.period.start);
            let first = stays.iter().next().map(day);
            let daily = if stays.iter().all(|stay| Some(day(stay)) == first) {
                ""
            } else {
                ", day by day"
            };
            format!(
                "{score} {pairings} of {} and {machine}{daily}",
                group_noun(scenario)
            )
        }
        SecondGoal::Even => format!("The busiest {machine} works {}", length()),
        SecondGoal::OnTime if score == Value::ZERO => "No start is shifted".to_owned(),
        SecondGoal::OnTime if scenario.jobs.values().all(|job| job.is_booked) => {
            format!("Starts shift by {} in all", length())
        }
        SecondGoal::OnTime => format!("Starts wait or shift by {} in all", length()),
    }
}
