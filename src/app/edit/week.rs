//! The cells of the week's grid: what one machine or resource has on one day, as it is shown and typed.

use model::{
    Capacity, Clock, Day, Days, FixedScenario, MachineId, Opening, Period, ResourceId, Session,
    SessionId, Weekdays, class_key, split_typed_list,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WeekCell {
    pub row: WeekRow,
    pub day: WeekDay,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WeekRow {
    Sessions(MachineId),
    MachineHours(MachineId),
    ResourceHours(ResourceId),
    Count(ResourceId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WeekDay {
    /// Counting from Monday.
    Weekly(usize),
    Dated(Day),
    /// In a scenario without days.
    Any,
}

/// On a date, it says that even the weekly sessions are off.
const NONE: &str = "none";

impl WeekDay {
    fn has(self, opening: Opening, clock: Clock) -> bool {
        let day = clock.day_of(opening.period.start);
        match self {
            Self::Weekly(weekday) if opening.repeats() => opening.days.has(weekday),
            Self::Weekly(weekday) => {
                clock == Clock::Week && day.since(Day::default()) == weekday as i64
            }
            Self::Dated(own) => !opening.repeats() && day == own,
            Self::Any => true,
        }
    }

    /// Reads times of day such as `08:30-12:30`.
    fn opening(self, times: &str, clock: Clock) -> Result<Opening, String> {
        let daily = Opening::parse(
            times,
            if clock.has_days() {
                Clock::TimeOfDay
            } else {
                clock
            },
        )?;
        match self {
            Self::Weekly(weekday) => {
                Opening::parse(&format!("{} {times}", Weekdays::of([weekday])), clock)
            }
            Self::Dated(day) => {
                let midnight = clock.wall(clock.period_of(Days::only(day)).start);
                Ok(Opening::once(daily.period.map(|time| {
                    clock.true_time(midnight + model::Span(time.0))
                })))
            }
            Self::Any => Ok(daily),
        }
    }

    fn clear(self, openings: &mut Vec<Opening>, clock: Clock) {
        openings.retain_mut(|opening| match self {
            _ if !self.has(*opening, clock) => true,
            Self::Weekly(weekday) => {
                opening.days = Weekdays::of(opening.days.days().filter(|&other| other != weekday));
                opening.repeats()
            }
            _ => false,
        });
    }
}

/// It joins one that has the same times on other days.
fn add(openings: &mut Vec<Opening>, new: Opening) {
    match openings
        .iter_mut()
        .find(|own| own.repeats() && new.repeats() && own.period == new.period)
    {
        Some(own) => own.days = Weekdays::of(own.days.days().chain(new.days.days())),
        None => openings.push(new),
    }
}

fn times(opening: Opening, clock: Clock) -> String {
    if opening.repeats() {
        return opening.text(Clock::TimeOfDay).replace("..", "–");
    }
    format!(
        "{}–{}",
        clock.short_time(opening.period.start),
        clock.short_time(opening.period.end)
    )
}

/// Parts `08:30 - 12:30 Mr Ash` into its times and its holders.
fn split_session(text: &str, day: WeekDay, clock: Clock) -> Result<(Opening, Vec<String>), String> {
    let ends = text.match_indices(' ').map(|own| own.0).chain([text.len()]);
    let read = |end: usize| {
        Some((
            day.opening(&text[..end], clock).ok()?,
            split_typed_list(&text[end..], |_| false),
        ))
    };
    ends.rev().find_map(read).ok_or_else(|| format!("\"{text}\" needs its times first, as in 08:30-12:30 ENT, and a semicolon before the next session"))
}

impl WeekCell {
    /// The sessions in it, in order. On a date, those are the ones that take place.
    pub fn sessions(self, scenario: &FixedScenario) -> Vec<(Opening, SessionId)> {
        let (WeekRow::Sessions(machine), clock) = (self.row, scenario.clock) else {
            return Vec::new();
        };
        let mut all = match self.day {
            WeekDay::Dated(day) => {
                let sittings = scenario.open_sittings(machine, clock.period_of(Days::only(day)));
                Vec::from_iter(
                    sittings
                        .into_iter()
                        .map(|own| (Opening::once(own.period), own.session)),
                )
            }
            _ => {
                let own = |&id: &SessionId| {
                    scenario.sessions[id]
                        .periods
                        .iter()
                        .map(move |&opening| (opening, id))
                };
                scenario.sessions_of(machine).iter().flat_map(own).collect()
            }
        };
        all.retain(|own| self.day.has(own.0, clock));
        all.sort_by_key(|own| own.0.period);
        all
    }

    /// What it has, and what holds if that is nothing.
    pub fn text(self, scenario: &FixedScenario) -> (String, String) {
        let clock = scenario.clock;
        let hours = |open: &[Opening], shut: &str| {
            let mut own =
                Vec::from_iter(open.iter().copied().filter(|&own| self.day.has(own, clock)));
            own.sort_by_key(|own| own.period);
            let otherwise = if open.is_empty() {
                "always"
            } else if open.iter().all(|own| own.repeats()) || !clock.has_dates() {
                shut
            } else {
                "by date"
            };
            (
                Vec::from_iter(own.into_iter().map(|own| times(own, clock))).join(", "),
                otherwise.to_owned(),
            )
        };
        match self.row {
            WeekRow::MachineHours(machine) => hours(&scenario.machines[machine].open, "closed"),
            WeekRow::ResourceHours(resource) => hours(&scenario.resources[resource].open, "away"),
            WeekRow::Sessions(machine) => {
                let text = |(opening, id): (Opening, SessionId)| {
                    format!(
                        "{} {}",
                        times(opening, clock),
                        scenario.sessions[id].holders.join(", ")
                    )
                    .trim_end()
                    .to_owned()
                };
                let otherwise = if scenario.sessions_of(machine).is_empty() {
                    "any time"
                } else {
                    NONE
                };
                (
                    Vec::from_iter(self.sessions(scenario).into_iter().map(text)).join("; "),
                    otherwise.to_owned(),
                )
            }
            WeekRow::Count(id) => {
                let resource = &scenario.resources[id];
                let rows = scenario
                    .capacities
                    .values()
                    .filter(|own| class_key(&own.resource) == class_key(&resource.name));
                let own = rows
                    .filter(|own| {
                        own.periods
                            .iter()
                            .any(|&period| self.day.has(period, clock))
                    })
                    .filter_map(|own| own.count)
                    .last();
                let usual = match self.day {
                    WeekDay::Dated(day) => scenario
                        .counts(id, clock.period_of(Days::only(day)))
                        .iter()
                        .map(|own| own.1)
                        .min(),
                    _ => None,
                };
                (
                    own.map(|count| usual.unwrap_or(count).to_string())
                        .unwrap_or_default(),
                    usual.unwrap_or(resource.count).to_string(),
                )
            }
        }
    }

    pub fn set(self, scenario: &mut FixedScenario, text: &str) -> Result<(), String> {
        let (clock, text) = (scenario.clock, text.trim());
        let open = match self.row {
            WeekRow::Sessions(machine) => return self.set_sessions(scenario, machine, text),
            WeekRow::Count(resource) => return self.set_count(scenario, resource, text),
            WeekRow::MachineHours(machine) => &mut scenario.machines[machine].open,
            WeekRow::ResourceHours(resource) => &mut scenario.resources[resource].open,
        };
        self.day.clear(open, clock);
        for times in text
            .split([',', ';'])
            .map(str::trim)
            .filter(|own| !own.is_empty())
        {
            add(open, self.day.opening(times, clock)?);
        }
        Ok(())
    }

    /// A new session has the terms of the one that it replaces, or else of another.
    fn set_sessions(
        self,
        scenario: &mut FixedScenario,
        machine: MachineId,
        text: &str,
    ) -> Result<(), String> {
        let (clock, old) = (scenario.clock, self.sessions(scenario));
        let items = text
            .split(';')
            .map(str::trim)
            .filter(|own| !own.is_empty() && !own.eq_ignore_ascii_case(NONE));
        let mut new = Vec::new();
        for (at, item) in items.enumerate() {
            let (opening, holders) = split_session(item, self.day, clock)?;
            let replaced = old
                .iter()
                .find(|own| own.0.period.overlaps(opening.period))
                .or(old.get(at))
                .map(|own| own.1);
            let like = replaced
                .or(scenario.sessions_of(machine).first().copied())
                .or(scenario.sessions.ids().next());
            let like = like.map_or(Session::new(machine, Vec::new()), |id| {
                scenario.sessions[id].clone()
            });
            new.push((
                opening,
                Session {
                    machine,
                    periods: Vec::new(),
                    holders,
                    ..like
                },
            ));
        }
        for id in scenario.sessions_of(machine).to_vec() {
            self.day.clear(&mut scenario.sessions[id].periods, clock);
        }
        if let WeekDay::Dated(day) = self.day {
            let weekly = scenario
                .sittings(machine, clock.period_of(Days::only(day)))
                .into_iter()
                .map(|own| own.period);
            let weekly = Vec::from_iter(weekly.filter(|own| clock.day_of(own.start) == day));
            let is_off = |period: &Period| {
                !text.is_empty() && !new.iter().any(|own| own.0.period.overlaps(*period))
            };
            let closed = &mut scenario.machines[machine].closed;
            closed.retain(|own| !weekly.contains(own));
            closed.extend(weekly.into_iter().filter(is_off));
            closed.sort_unstable();
        }
        for (opening, session) in new {
            let is_like = |own: &Session| {
                Session {
                    periods: Vec::new(),
                    ..own.clone()
                } == session
            };
            let known = scenario
                .sessions
                .iter()
                .find(|(_, own)| is_like(own))
                .map(|own| own.0);
            let id = known.unwrap_or_else(|| scenario.sessions.push(session));
            add(&mut scenario.sessions[id].periods, opening);
        }
        let is_kept = Vec::from_iter(
            scenario
                .sessions
                .values()
                .map(|own| !own.periods.is_empty()),
        );
        scenario.sessions.retain(|id| is_kept[model::Id::index(id)]);
        scenario.settle();
        Ok(())
    }

    /// A later row wins, so a weekly count goes before those for dates.
    fn set_count(
        self,
        scenario: &mut FixedScenario,
        resource: ResourceId,
        text: &str,
    ) -> Result<(), String> {
        let (clock, name) = (scenario.clock, scenario.resources[resource].name.clone());
        let mut all = Vec::from_iter(scenario.capacities.values().cloned());
        let is_own = |own: &&mut Capacity| {
            class_key(&own.resource) == class_key(&name) && own.max_daily_work.is_none()
        };
        for capacity in all.iter_mut().filter(is_own) {
            // One that goes on for further days is only overruled.
            let is_longer = |own: &mut Opening| {
                clock.day_of(own.period.end - model::Span(1)) > clock.day_of(own.period.start)
                    && !own.repeats()
            };
            let longer = Vec::from_iter(capacity.periods.extract_if(.., is_longer));
            self.day.clear(&mut capacity.periods, clock);
            capacity.periods.extend(longer);
        }
        all.retain(|own| !own.periods.is_empty());
        if !text.is_empty() {
            let count = Some(
                text.parse()
                    .map_err(|_| format!("\"{text}\" is not a whole number; 0 is an absence"))?,
            );
            let new = Capacity {
                resource: name,
                periods: vec![self.day.opening("00:00..24:00", clock)?],
                count,
                ..Capacity::default()
            };
            let is_weekly = |own: &Capacity| own.periods.iter().any(|period| period.repeats());
            let at = if is_weekly(&new) {
                all.iter().rposition(is_weekly).map_or(0, |last| last + 1)
            } else {
                all.len()
            };
            all.insert(at, new);
        }
        scenario.capacities = all.into_iter().collect();
        Ok(())
    }
}
