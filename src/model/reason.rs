//! Why a job does not fit a machine, given where the other jobs are.

use super::clock::{Period, Span};
use super::list::{Id, JobId, MachineId};
use super::plan::Assignment;
use super::scenario::{Fit, Scenario};

/// The first thing in the way. What the job itself lacks comes before lack of room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    Class,
    Barred,
    Hours,
    TooLong,
    Pinned(MachineId),
    Overlap(JobId),
    Buffer(JobId),
    Blocked(JobId, MachineId),
    Work,
    Spread,
}

/// A plan, arranged to answer quickly what stands where.
#[derive(Clone, Debug, Default)]
pub struct Occupancy {
    lanes: Vec<Lane>,
    blocked_by: Vec<Vec<MachineId>>,
}

#[derive(Clone, Debug, Default)]
struct Lane {
    jobs: Vec<JobId>,
    periods: Vec<Period>,
    work: Span,
    longest: Span,
}

impl Occupancy {
    pub fn new(scenario: &Scenario, assignment: &Assignment) -> Self {
        let mut blocked_by = vec![Vec::new(); scenario.machines.len()];
        for (id, machine) in scenario.machines.iter() {
            machine
                .blocks
                .iter()
                .for_each(|other| blocked_by[other.index()].push(id));
        }
        let lane = |jobs: Vec<JobId>| {
            let periods: Vec<Period> = jobs
                .iter()
                .map(|&job| scenario.jobs[job].period())
                .collect();
            let lengths = periods.iter().map(|period| period.length());
            let (work, longest) = (
                lengths.clone().fold(Span::ZERO, |a, b| a + b),
                lengths.max().unwrap_or_default(),
            );
            Lane {
                jobs,
                periods,
                work,
                longest,
            }
        };
        Self {
            lanes: assignment.lanes(scenario).into_iter().map(lane).collect(),
            blocked_by,
        }
    }

    /// The jobs of `machine`, in order of start.
    pub fn lane(&self, machine: MachineId) -> &[JobId] {
        &self.lanes[machine.index()].jobs
    }

    /// The machines that block `machine`.
    pub fn blockers(&self, machine: MachineId) -> &[MachineId] {
        &self.blocked_by[machine.index()]
    }

    /// The jobs of `machine` that overlap `period`.
    pub fn during(&self, machine: MachineId, period: Period) -> impl Iterator<Item = JobId> {
        let lane = &self.lanes[machine.index()];
        let first = lane
            .periods
            .partition_point(|other| other.start + lane.longest <= period.start);
        let near = lane
            .periods
            .iter()
            .zip(&lane.jobs)
            .skip(first)
            .take_while(move |(other, _)| other.start < period.end);
        near.filter(move |(other, _)| other.end > period.start)
            .map(|(_, &job)| job)
    }

    /// What keeps `id` off `at`, or `None` if it could move there and nothing else need change.
    pub fn obstacle(&self, scenario: &Scenario, id: JobId, at: MachineId) -> Option<Obstacle> {
        Obstacle::standing(scenario, id, at).or_else(|| self.lack_of_room(scenario, id, at))
    }

    /// What keeps `id` off `at`, of the things that other jobs cause.
    pub fn lack_of_room(&self, scenario: &Scenario, id: JobId, at: MachineId) -> Option<Obstacle> {
        let (job, machine, lane) = (
            &scenario.jobs[id],
            &scenario.machines[at],
            &self.lanes[at.index()],
        );
        let others = |machine, period| {
            self.during(machine, period)
                .filter(move |&other| other != id)
        };
        let padded = Period {
            start: job.start - machine.buffer,
            end: job.end + machine.buffer,
        };
        let blocking = || {
            let blocked = machine
                .blocks
                .iter()
                .filter(|_| machine.blocks_with(&job.class));
            blocked
                .flat_map(|&on| {
                    others(on, job.period()).map(move |other| Obstacle::Blocked(other, on))
                })
                .next()
        };
        let blocked = || {
            self.blocked_by[at.index()].iter().find_map(|&on| {
                let blocks =
                    |&other: &JobId| scenario.machines[on].blocks_with(&scenario.jobs[other].class);
                others(on, job.period())
                    .find(blocks)
                    .map(|other| Obstacle::Blocked(other, on))
            })
        };
        let over_limit = || {
            let is_here = self.during(at, job.period()).any(|other| other == id);
            let work = if is_here {
                lane.work
            } else {
                lane.work + job.length()
            };
            let ends = lane.periods.first().into_iter().chain(lane.periods.last());
            let spread = ends
                .fold(job.period(), |all, &period| all.join(period))
                .length();
            (machine
                .max_work
                .is_some_and(|limit| work > limit)
                .then_some(Obstacle::Work))
            .or(machine
                .max_spread
                .is_some_and(|limit| spread > limit)
                .then_some(Obstacle::Spread))
        };
        (others(at, job.period()).next().map(Obstacle::Overlap))
            .or_else(|| others(at, padded).next().map(Obstacle::Buffer))
            .or_else(blocking)
            .or_else(blocked)
            .or_else(over_limit)
    }

    /// What keeps `id` off each machine, with the machines that share an answer together. Those with room come first.
    pub fn obstacles(&self, scenario: &Scenario, id: JobId) -> Vec<(Vec<MachineId>, String)> {
        let mut groups: Vec<(Option<Obstacle>, Vec<MachineId>)> = Vec::new();
        for at in scenario.machines.ids() {
            let obstacle = self.obstacle(scenario, id, at);
            match groups.iter_mut().find(|(other, _)| *other == obstacle) {
                Some((_, machines)) => machines.push(at),
                None => groups.push((obstacle, vec![at])),
            }
        }
        groups.sort_by_key(|(obstacle, machines)| {
            (
                obstacle.is_some(),
                Obstacle::standing(scenario, id, machines[0]).is_some(),
            )
        });
        let describe = |obstacle: Option<Obstacle>| {
            obstacle.map_or("has room".to_owned(), |obstacle| {
                obstacle.describe(scenario, id)
            })
        };
        groups
            .into_iter()
            .map(|(obstacle, machines)| (machines, describe(obstacle)))
            .collect()
    }

    /// Why `id` is not placed, in one sentence.
    pub fn reason(&self, scenario: &Scenario, id: JobId) -> String {
        if scenario.goal.is_sequencing() {
            let task = &scenario.tasks[id];
            let hopeless = task.release + task.duration > task.due;
            let cause = if hopeless {
                "even if it starts at its release"
            } else {
                "in this order"
            };
            return format!("It cannot finish by its due date {cause}.");
        }
        let (job, machines) = (&scenario.jobs[id], &scenario.words.machine);
        let mut counts: Vec<(&str, usize)> = Vec::new();
        let mut furthest = None;
        for at in scenario.machines.ids() {
            let Some(obstacle) = self.obstacle(scenario, id, at) else {
                let worthless = if job.value_on(at).0 < 0 {
                    ", but would lower the total value"
                } else {
                    ""
                };
                return format!("It fits {}{worthless}.", scenario.machines[at].name);
            };
            let label = match obstacle {
                Obstacle::Overlap(_) => "busy",
                Obstacle::Buffer(_) => "short of the buffer",
                Obstacle::Blocked(..) => "blocked by a neighbour",
                Obstacle::Work => "at the working limit",
                Obstacle::Spread => "at the spread limit",
                _ => {
                    furthest = furthest.max(Some((obstacle.standing_rank(), at)));
                    continue;
                }
            };
            match counts.iter_mut().find(|(other, _)| *other == label) {
                Some((_, count)) => *count += 1,
                None => counts.push((label, 1)),
            }
        }
        let suitable: usize = counts.iter().map(|(_, count)| count).sum();
        if suitable > 0 {
            let parts: Vec<String> = counts
                .iter()
                .map(|(label, count)| format!("{count} {label}"))
                .collect();
            return format!(
                "No room on the {} that could take it: {}.",
                machines.count(suitable),
                parts.join(", ")
            );
        }
        if let Some((pin, obstacle)) = job
            .pin
            .and_then(|pin| Some((pin, Obstacle::standing(scenario, id, pin)?)))
        {
            return format!(
                "It is pinned to {}: {}.",
                scenario.machines[pin].name,
                obstacle.describe(scenario, id)
            );
        }
        match furthest.and_then(|(_, at)| Obstacle::standing(scenario, id, at)) {
            None => format!("There are no {}.", machines.many),
            Some(Obstacle::Class) => format!("No {} takes the class {}.", machines.one, job.class),
            Some(Obstacle::Barred) => format!("It is not allowed on any {}.", machines.one),
            Some(Obstacle::Hours) => format!(
                "No {} that may take it is open for all of it.",
                machines.one
            ),
            Some(_) => format!(
                "It is longer than the limit of every {} that could take it.",
                machines.one
            ),
        }
    }
}

impl Obstacle {
    /// What keeps `id` off `at` even when nothing else is placed.
    pub fn standing(scenario: &Scenario, id: JobId, at: MachineId) -> Option<Self> {
        let (job, machine) = (&scenario.jobs[id], &scenario.machines[at]);
        if !machine.takes_class(&job.class) {
            Some(Self::Class)
        } else if job.fits.on(at) == Fit::Barred {
            Some(Self::Barred)
        } else if !machine.is_open(job.period(), scenario.clock) {
            Some(Self::Hours)
        } else if machine
            .max_work
            .into_iter()
            .chain(machine.max_spread)
            .any(|limit| job.length() > limit)
        {
            Some(Self::TooLong)
        } else {
            job.pin.filter(|&pin| pin != at).map(Self::Pinned)
        }
    }

    /// How many of the tests in [`Self::standing`] were passed.
    fn standing_rank(self) -> usize {
        [Self::Class, Self::Barred, Self::Hours]
            .iter()
            .take_while(|&&earlier| earlier != self)
            .count()
    }

    /// A few words to stand beside the machine's name.
    pub fn describe(self, scenario: &Scenario, job: JobId) -> String {
        let name = |other: JobId| &scenario.jobs[other].name;
        match self {
            Self::Class => format!("does not take {}", scenario.jobs[job].class),
            Self::Barred => "not allowed".to_owned(),
            Self::Hours => "closed at that time".to_owned(),
            Self::TooLong => "longer than its limit".to_owned(),
            Self::Pinned(pin) => format!("pinned to {}", scenario.machines[pin].name),
            Self::Overlap(other) => format!("overlaps {}", name(other)),
            Self::Buffer(other) => format!("no buffer beside {}", name(other)),
            Self::Blocked(other, on) => format!(
                "blocked by {} on {}",
                name(other),
                scenario.machines[on].name
            ),
            Self::Work => "over the working limit".to_owned(),
            Self::Spread => "over the spread limit".to_owned(),
        }
    }
}
