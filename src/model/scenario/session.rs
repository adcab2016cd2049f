//! Sessions: the times in which a machine works, and for whom.

use std::collections::{BTreeMap, BTreeSet};

use crate::{
    FixedScenario, Hours, Id, MachineId, Opening, Period, ResourceId, SessionId, Span, Time, Value,
    class_key,
};

#[derive(Clone, Debug, PartialEq)]
pub struct Session {
    pub machine: MachineId,
    /// Weekly or dated. A dated one replaces the weekly ones of its machine that it overlaps.
    pub periods: Vec<Opening>,
    /// A job fits if these have its class or one of its needs. Empty for anyone.
    pub holders: Vec<String>,
    /// How far the last job may run past the end, and what each minute of that costs.
    pub overrun: Span,
    pub overrun_cost: Value,
    /// For each time that it has any job.
    pub cost: Value,
    pub notes: BTreeMap<String, String>,
}

/// One time that a session takes place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sitting {
    pub period: Period,
    pub session: SessionId,
}

impl Session {
    pub fn new(machine: MachineId, periods: Vec<Opening>) -> Self {
        Self {
            machine,
            periods,
            holders: Vec::new(),
            overrun: Span::ZERO,
            overrun_cost: Value::ZERO,
            cost: Value::ZERO,
            notes: BTreeMap::new(),
        }
    }

    /// Such as `Mr Ash, ENT`.
    pub fn holders_in_words(&self) -> String {
        if self.holders.is_empty() {
            "anyone".to_owned()
        } else {
            self.holders.join(", ")
        }
    }
}

impl FixedScenario {
    /// The resources that hold some session, as a surgeon does.
    pub fn session_holders(&self) -> BTreeSet<ResourceId> {
        let names = self.sessions.values().flat_map(|own| &own.holders);
        let keys = BTreeSet::from_iter(names.map(|name| class_key(name)));
        let is_holder = |&id: &ResourceId| keys.contains(&class_key(&self.resources[id].name));
        self.resources.ids().filter(is_holder).collect()
    }

    pub fn sessions_of(&self, machine: MachineId) -> &[SessionId] {
        let book = self.rulebook.0.as_ref();
        book.and_then(|book| book.sessions.get(machine.index()))
            .map_or(&[], Vec::as_slice)
    }

    /// Those of `machine` that overlap `view`, in order.
    pub fn sittings(&self, machine: MachineId, view: Period) -> Vec<Sitting> {
        let openings = || {
            let own = |&id: &SessionId| {
                self.sessions[id]
                    .periods
                    .iter()
                    .map(move |opening| (id, opening))
            };
            self.sessions_of(machine).iter().flat_map(own)
        };
        let is_replaced = |period: &Period| {
            openings().any(|(_, other)| !other.repeats() && other.period.overlaps(*period))
        };
        let mut sittings = Vec::new();
        for (session, opening) in openings() {
            if opening.repeats() {
                let hours = Hours {
                    open: std::slice::from_ref(opening),
                    closed: &[],
                };
                let periods = hours.openings_during(view, self.clock).into_iter();
                sittings.extend(
                    periods
                        .filter(|period| !is_replaced(period))
                        .map(|period| Sitting { period, session }),
                );
            } else if opening.period.overlaps(view) {
                sittings.push(Sitting {
                    period: opening.period,
                    session,
                });
            }
        }
        sittings.sort_unstable();
        sittings
    }

    /// Those that are not wholly closed.
    pub fn open_sittings(&self, machine: MachineId, view: Period) -> Vec<Sitting> {
        let is_closed = |own: &Sitting| {
            self.machines[machine]
                .closed
                .iter()
                .any(|closed| closed.join(own.period) == *closed)
        };
        Vec::from_iter(
            self.sittings(machine, view)
                .into_iter()
                .filter(|own| !is_closed(own)),
        )
    }

    pub fn sitting_at(&self, machine: MachineId, moment: Time) -> Option<Sitting> {
        self.sittings(
            machine,
            Period {
                start: moment,
                end: moment + Span(1),
            },
        )
        .pop()
    }

    /// Such as `the session of Mr Ash on Thu 7 Jan, 08:30–12:30`.
    pub fn sitting_in_words(&self, sitting: Sitting) -> String {
        let (clock, session) = (self.clock, &self.sessions[sitting.session]);
        let [start, end] =
            [sitting.period.start, sitting.period.end].map(|time| clock.short_time(time));
        let whose = if session.holders.is_empty() {
            String::new()
        } else {
            format!(" of {}", session.holders_in_words())
        };
        format!(
            "the session{whose}{}, {start}–{end}",
            self.on_day(sitting.period.start)
        )
    }

    /// Such as ` on Thu 7 Jan`, or nothing where there are no days.
    pub fn on_day(&self, moment: Time) -> String {
        let day = self.clock.day_of(moment);
        match self.clock {
            clock if clock.has_dates() => format!(" on {}", day.date().strftime("%a %-d %b")),
            clock if clock.has_days() => format!(" on {}", clock.day_in_full(day)),
            _ => String::new(),
        }
    }
}
