//! How two plans differ, once mere renumbering of alike machines is taken out.

use std::collections::BTreeMap;

use super::fixed::{Scoring, alike_machines};
use crate::model::{Goal, Id, JobId, MachineId, Scenario, Schedule, Value, check};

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
        let matches = matched_machines(scenario, first, second);
        let aligned = second.renumbered(Some, |machine| Some(matches[machine.index()]));
        let out = [first, second].map(|schedule| scenario.left_out(schedule));
        let only = [0, 1].map(|side| {
            out[1 - side]
                .iter()
                .copied()
                .filter(|job| out[side].binary_search(job).is_err())
                .collect::<Vec<_>>()
        });
        let moved = aligned
            .assignment()
            .moved_from(first.assignment())
            .count()
            .saturating_sub(only[0].len());
        Self {
            elsewhere: moved
                + first
                    .order()
                    .iter()
                    .zip(second.order())
                    .filter(|(a, b)| a != b)
                    .count(),
            aligned,
            only,
        }
    }

    /// Such as "Best plan places 6 more flights, worth 412."
    pub fn sentence(
        &self,
        scenario: &Scenario,
        names: [&str; 2],
        schedules: [&Schedule; 2],
    ) -> String {
        let reports = schedules.map(|schedule| check(scenario, schedule));
        let better = usize::from(
            scenario
                .goal
                .prefers(reports[1].objective, reports[0].objective),
        );
        let (winner, loser, words) = (&reports[better], &reports[1 - better], &scenario.words);
        let (name, gain) = (
            names[better],
            Value((winner.objective - loser.objective).0.abs()),
        );
        let (more, job_or_jobs) = (winner.placed.abs_diff(loser.placed), |count| {
            if count == 1 {
                &words.job.one
            } else {
                &words.job.many
            }
        });
        match scenario.goal {
            _ if gain == Value::ZERO
                && self.elsewhere + self.only[0].len() + self.only[1].len() == 0 =>
            {
                "The two plans are the same.".to_owned()
            }
            _ if gain == Value::ZERO => {
                format!(
                    "They score the same, and differ in {}.",
                    words
                        .job
                        .count(self.elsewhere + self.only[0].len() + self.only[1].len())
                )
            }
            Goal::Value if winner.placed > loser.placed => {
                format!(
                    "{name} places {more} more {}, worth {gain}.",
                    job_or_jobs(more)
                )
            }
            Goal::Value if more > 0 => format!(
                "{name} is worth {gain} more, with {more} fewer {}.",
                job_or_jobs(more)
            ),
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

/// For each machine of the second plan, the alike one to show it as: pairs that share the most jobs are matched first.
fn matched_machines(scenario: &Scenario, first: &Schedule, second: &Schedule) -> Vec<MachineId> {
    let mut matches: Vec<MachineId> = scenario.machines.ids().collect();
    let mut shared: BTreeMap<(MachineId, MachineId), usize> = BTreeMap::new();
    second
        .assignment()
        .placed()
        .filter_map(|(job, from)| Some((from, first.assignment().machine_of(job)?)))
        .for_each(|pair| *shared.entry(pair).or_default() += 1);
    let mut pairs: Vec<_> = shared.into_iter().collect();
    pairs.sort_by_key(|&(_, jobs)| std::cmp::Reverse(jobs));
    for mut from in Scoring::new(scenario, None)
        .map(|scoring| alike_machines(scenario, &scoring))
        .unwrap_or_default()
        .into_iter()
        .filter(|alike| alike.len() > 1)
    {
        let mut to = from.clone();
        for &((a, b), _) in &pairs {
            if let (Ok(a), Ok(b)) = (from.binary_search(&a), to.binary_search(&b)) {
                matches[from.remove(a).index()] = to.remove(b);
            }
        }
        from.into_iter()
            .zip(to)
            .for_each(|(a, b)| matches[a.index()] = b);
    }
    matches
}
