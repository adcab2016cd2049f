//! What becomes of each job from one plan to another.

use crate::{FixedScenario, JobId, Noun, Stay, Stays};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    /// It was placed, and is not.
    Dropped,
    /// It is on another machine.
    Moved,
    /// It is on the same machine at another time.
    Retimed,
    Added,
}

/// In order of change, and then of job.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Changes(pub Vec<(Change, JobId)>);

impl Change {
    pub const ALL: [Self; 4] = [Self::Dropped, Self::Moved, Self::Retimed, Self::Added];

    pub fn of(before: &[Stay], after: &[Stay]) -> Option<Self> {
        let machine = |stay: &Stay| stay.machine;
        match (before, after) {
            _ if before == after => None,
            ([], _) => Some(Self::Added),
            (_, []) => Some(Self::Dropped),
            _ if before.iter().map(machine).eq(after.iter().map(machine)) => Some(Self::Retimed),
            _ => Some(Self::Moved),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Dropped => "Dropped",
            Self::Moved => "Moved",
            Self::Retimed => "Retimed",
            Self::Added => "Added",
        }
    }

    fn verb(self) -> &'static str {
        match self {
            Self::Dropped => "drops",
            Self::Moved => "moves",
            Self::Retimed => "retimes",
            Self::Added => "adds",
        }
    }
}

impl Changes {
    /// Among `jobs`.
    pub fn between(before: &Stays, after: &Stays, jobs: impl Iterator<Item = JobId>) -> Self {
        let mut changes = Vec::from_iter(
            jobs.filter_map(|job| Some((Change::of(before.of(job), after.of(job))?, job))),
        );
        changes.sort_unstable();
        Self(changes)
    }

    pub fn count(&self, change: Change) -> usize {
        self.0.iter().filter(|(own, _)| *own == change).count()
    }

    /// Where a changed job was and is, such as "A1 → A4".
    pub fn describe(scenario: &FixedScenario, before: &[Stay], after: &[Stay]) -> String {
        if before.len().max(after.len()) > 1 {
            return Self::describe_tows(scenario, before, after);
        }
        let is_retimed = before
            .first()
            .zip(after.first())
            .is_some_and(|(a, b)| a.period != b.period);
        let is_moved = Change::of(before, after) == Some(Change::Moved);
        // A machine with another pace gives it another end, and that is no news.
        let is_retimed =
            is_retimed && !(is_moved && before[0].period.start == after[0].period.start);
        let day = |stays: &[Stay]| Some(scenario.clock.day(stays.first()?.period.start));
        let is_same_day = day(before) == day(after);
        let time = |time| {
            if is_same_day {
                scenario.clock.short_time(time)
            } else {
                scenario.clock.time(time)
            }
        };
        let new_start = after
            .first()
            .filter(|_| is_moved && is_retimed)
            .map(|stay| format!(", {}", time(stay.period.start)));
        let [before, after] = [before, after].map(|stays| match stays.first() {
            None => "not placed".to_owned(),
            Some(stay) if is_retimed && !is_moved => time(stay.period.start),
            Some(stay) => scenario.machines[stay.machine].name.clone(),
        });
        format!("{before} → {after}{}", new_start.unwrap_or_default())
    }

    /// Such as "A1 → A1/R3/A2". The moments of the tows are given where only they differ.
    fn describe_tows(scenario: &FixedScenario, before: &[Stay], after: &[Stay]) -> String {
        let is_retimed = Change::of(before, after) == Some(Change::Retimed);
        let [before, after] = [before, after].map(|stays| {
            let name = |stay: &Stay| {
                let name = &scenario.machines[stay.machine].name;
                if is_retimed {
                    format!("{name} {}", scenario.clock.short_time(stay.period.start))
                } else {
                    name.clone()
                }
            };
            if stays.is_empty() {
                "not placed".to_owned()
            } else {
                Vec::from_iter(stays.iter().map(name)).join("/")
            }
        });
        format!("{before} → {after}")
    }

    /// Such as "drops 21 operations and moves 3".
    pub fn phrase(&self, jobs: &Noun) -> String {
        let mut parts = Vec::new();
        for change in Change::ALL {
            match self.count(change) {
                0 => {}
                count if parts.is_empty() => {
                    parts.push(format!("{} {}", change.verb(), jobs.count(count)))
                }
                count => parts.push(format!("{} {count}", change.verb())),
            }
        }
        match parts.pop() {
            None => "changes nothing".to_owned(),
            Some(last) if parts.is_empty() => last,
            Some(last) => format!("{} and {last}", parts.join(", ")),
        }
    }
}
