//! How two plans differ, once mere renumbering of alike machines is taken out.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::fixed::alike_machines;
use crate::model::{
    FixedScenario, Goal, Id, JobId, MachineId, Planned, Scenario, Schedule, Stays, Value, check,
};

pub struct Difference {
    /// The second plan, with its machines matched to the first's.
    pub aligned: Schedule,
    /// The jobs that only the first plan places, and those that only the second does.
    pub only: [Vec<JobId>; 2],
    /// How many of the other jobs stand on another machine, or at another place in the order.
    pub elsewhere: usize,
}

impl Difference {
    pub fn between(scenario: &Scenario, first: &Schedule, second: &Schedule) -> Self {
        let out = [first, second].map(|schedule| scenario.left_out(schedule));
        let only = [0, 1].map(|side| {
            let is_placed_here = |job: &JobId| out[side].binary_search(job).is_err();
            Vec::from_iter(out[1 - side].iter().copied().filter(is_placed_here))
        });
        match (scenario.planned(first), scenario.planned(second)) {
            (Planned::Fixed(scenario, first), Planned::Fixed(_, second)) => {
                let aligned = aligned(scenario, first, second);
                let elsewhere = aligned.moved_from(first).count() - only[0].len();
                Self {
                    aligned: Schedule::Stays(aligned),
                    only,
                    elsewhere,
                }
            }
            (Planned::Sequencing(_, first), Planned::Sequencing(_, order)) => {
                let elsewhere = first.iter().zip(order).filter(|(a, b)| a != b).count();
                Self {
                    aligned: second.clone(),
                    only,
                    elsewhere,
                }
            }
            _ => unreachable!("both are of the scenario's kind"),
        }
    }

    /// Such as "Best plan places 6 more flights, worth 412."
    pub fn sentence(
        &self,
        scenario: &Scenario,
        names: [&str; 2],
        schedules: [&Schedule; 2],
    ) -> String {
        let (goal, words) = (scenario.goal(), scenario.words());
        let reports = schedules.map(|schedule| check(scenario, schedule));
        let better = usize::from(goal.prefers(reports[1].objective, reports[0].objective));
        let (name, winner, loser) = (names[better], &reports[better], &reports[1 - better]);
        let gain = Value((winner.objective - loser.objective).0.abs());
        let more = winner.placed.abs_diff(loser.placed);
        let jobs = if more == 1 {
            &words.job.one
        } else {
            &words.job.many
        };
        let differing = self.elsewhere + self.only[0].len() + self.only[1].len();
        match goal {
            _ if gain == Value::ZERO && differing == 0 => "The two plans are the same.".to_owned(),
            _ if gain == Value::ZERO => format!(
                "They score the same, and differ in {}.",
                words.job.count(differing)
            ),
            Goal::Value if winner.placed > loser.placed => {
                format!("{name} places {more} more {jobs}, worth {gain}.")
            }
            Goal::Value if more > 0 => {
                format!("{name} is worth {gain} more, with {more} fewer {jobs}.")
            }
            Goal::Value => format!(
                "{name} is worth {gain} more, with as many {}.",
                words.job.many
            ),
            Goal::Machines => format!(
                "{name} costs {gain} less, with {} against {}.",
                words.machine.count(winner.machines_used),
                loser.machines_used
            ),
            Goal::Makespan => format!("{name} finishes {gain} sooner."),
            goal => format!(
                "{name} has {gain} less {}.",
                goal.score_name().to_lowercase()
            ),
        }
    }
}

/// `second`, with alike machines exchanged so that it resembles `first`. Pairs that share the most jobs are matched
/// first.
pub fn aligned(scenario: &FixedScenario, first: &Stays, second: &Stays) -> Stays {
    let mut shared: BTreeMap<(MachineId, MachineId), usize> = BTreeMap::new();
    for stay in second.iter() {
        if let Some(other) = first.machine_of(stay.job) {
            *shared.entry((stay.machine, other)).or_default() += 1;
        }
    }
    let mut pairs = Vec::from_iter(shared);
    pairs.sort_by_key(|&(_, jobs)| Reverse(jobs));

    let mut matches: Vec<MachineId> = scenario.machines.ids().collect();
    for mut from in alike_machines(scenario, None)
        .into_iter()
        .filter(|alike| alike.len() > 1)
    {
        let mut to = from.clone();
        for &((a, b), _) in &pairs {
            if let (Ok(a), Ok(b)) = (from.binary_search(&a), to.binary_search(&b)) {
                matches[from.remove(a).index()] = to.remove(b);
            }
        }
        for (a, b) in from.into_iter().zip(to) {
            matches[a.index()] = b;
        }
    }
    second.renumbered(Some, |machine| Some(matches[machine.index()]))
}
