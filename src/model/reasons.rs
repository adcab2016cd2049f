//! Why a job is left out, in words.

use super::fixed::FixedScenario;
use super::list::{JobId, MachineId};
use super::obstacle::Obstacle;
use super::occupancy::Occupancy;

impl Occupancy {
    /// What keeps `id` off each machine, with the machines that share an answer together. Those with room come first.
    pub fn obstacles(&self, scenario: &FixedScenario, id: JobId) -> Vec<(Vec<MachineId>, String)> {
        let mut groups: Vec<(u8, Vec<MachineId>, String)> = Vec::new();
        for at in scenario.machines.ids() {
            let (stay, obstacle) = self.attempt(scenario, id, at);
            let (rank, text) = match obstacle {
                None if stay == scenario.stay(id, at) => (0, "has room".to_owned()),
                None => (
                    0,
                    format!("has room at {}", scenario.clock.time(stay.period.start)),
                ),
                Some(obstacle) => (
                    if obstacle.is_lack_of_room() { 1 } else { 2 },
                    obstacle.describe(scenario, id),
                ),
            };
            match groups.iter_mut().find(|(.., other)| *other == text) {
                Some((_, machines, _)) => machines.push(at),
                None => groups.push((rank, vec![at], text)),
            }
        }
        groups.sort_by_key(|&(rank, ..)| rank);
        groups
            .into_iter()
            .map(|(_, machines, text)| (machines, text))
            .collect()
    }

    /// Why `id` is not placed, in a sentence or two.
    pub fn reason(&self, scenario: &FixedScenario, id: JobId) -> String {
        let job = &scenario.jobs[id];
        let mut counts: Vec<(&str, usize)> = Vec::new();
        let (mut furthest, mut lacking) = (None, None);
        for at in scenario.machines.ids() {
            let (stay, obstacle) = self.attempt(scenario, id, at);
            let (name, start) = (&scenario.machines[at].name, stay.period.start);
            let when = || {
                if job.has_window() {
                    format!(" at {}", scenario.clock.time(start))
                } else {
                    String::new()
                }
            };
            let Some(obstacle) = obstacle else {
                let worthless = if job.value_on(at).0 < 0 {
                    ", but would lower the total value"
                } else {
                    ""
                };
                return format!("It fits {name}{}{worthless}.", when());
            };
            let label = match obstacle {
                Obstacle::Overlap(_) => "busy",
                Obstacle::Buffer(_) => "short of the buffer",
                Obstacle::Turnaround(_) => "short of time for set-up or cleaning",
                Obstacle::Blocked(..) => "blocked by a neighbour",
                Obstacle::Work => "at the working limit",
                Obstacle::Spread => "at the spread limit",
                Obstacle::DailyWork | Obstacle::DailySpread => "at a daily limit",
                Obstacle::InUse(..) | Obstacle::ResourceWork(_) => {
                    lacking.get_or_insert_with(|| {
                        format!(
                            "{name} is free{}, but {}.",
                            when(),
                            obstacle.describe(scenario, id)
                        )
                    });
                    continue;
                }
                Obstacle::Window
                | Obstacle::PinnedStart
                | Obstacle::Class
                | Obstacle::Barred
                | Obstacle::Hours
                | Obstacle::TooLong
                | Obstacle::Pinned(_)
                | Obstacle::Away(_) => {
                    furthest = furthest
                        .into_iter()
                        .chain([obstacle])
                        .max_by_key(|&obstacle| tests_passed(obstacle));
                    continue;
                }
            };
            match counts.iter_mut().find(|(other, _)| *other == label) {
                Some((_, count)) => *count += 1,
                None => counts.push((label, 1)),
            }
        }
        let suitable: usize = counts.iter().map(|(_, count)| count).sum();
        let no_room = || {
            let parts = Vec::from_iter(
                counts
                    .iter()
                    .map(|(label, count)| format!("{count} {label}")),
            );
            format!(
                "No room on the {} that could take it: {}.",
                scenario.words.machine.count(suitable),
                parts.join(", ")
            )
        };
        match lacking.or_else(|| (suitable > 0).then(no_room)) {
            Some(text) if job.pinned_start.is_none() && scenario.starts(id).count() > 1 => {
                text + " No other start in its window fits either."
            }
            Some(text) => text,
            None => self.never_fits(scenario, id, furthest),
        }
    }

    /// For a job that would not fit an empty plan either. `furthest` is from the machine that came nearest.
    fn never_fits(
        &self,
        scenario: &FixedScenario,
        id: JobId,
        furthest: Option<Obstacle>,
    ) -> String {
        let (job, machines) = (&scenario.jobs[id], &scenario.words.machine);
        if let Some(pin) = job.pin
            && let Some(obstacle) = self.attempt(scenario, id, pin).1
        {
            return format!(
                "It is pinned to {}: {}.",
                scenario.machines[pin].name,
                obstacle.describe(scenario, id)
            );
        }
        match furthest {
            None => format!("There are no {}.", machines.many),
            Some(Obstacle::Class) => format!("No {} takes the class {}.", machines.one, job.class),
            Some(Obstacle::Barred) => format!("It is not allowed on any {}.", machines.one),
            Some(Obstacle::Hours) => format!(
                "No {} that may take it is open for all of it.",
                machines.one
            ),
            Some(Obstacle::Away(resource)) => format!(
                "{} is not there for all of it while a {} is open.",
                scenario.resources[resource].name, machines.one
            ),
            Some(_) => format!(
                "It is longer than the limit of every {} that could take it.",
                machines.one
            ),
        }
    }
}

/// How many of the tests in [`Occupancy::obstacle_if_retimed`] come before the one that found `obstacle`.
fn tests_passed(obstacle: Obstacle) -> u8 {
    match obstacle {
        Obstacle::Class => 0,
        Obstacle::Barred => 1,
        Obstacle::Hours => 2,
        Obstacle::Away(_) => 4,
        _ => 3,
    }
}
