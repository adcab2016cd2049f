//! What lies before each stay of a plan, for exports and reports: its travel and any break.

use rustc_hash::FxHashMap;

use super::tables::Grid;
use crate::table::marks::marked_as_note;
use model::{Clock, FixedScenario, JobId, Layover, Period, Scenario, Stay, Stays, Time, Value};

const TRAVEL: &str = "travel_before";
const COST: &str = "travel_cost";
const BREAK: &str = "break_before";

/// Whether a column of a plan under `heading` holds such figures.
pub fn is_figure(heading: &str) -> bool {
    [TRAVEL, COST, BREAK].contains(&heading)
}

/// Each stay's layover, with the job before it. They go by the job's name and the stay's start, and so hold for a copy of
/// the scenario that has only some of its days.
pub struct Layovers<'a> {
    scenario: &'a FixedScenario,
    before: FxHashMap<(&'a str, Time), (JobId, Layover)>,
    /// Those that the scenario has a use for.
    headings: Vec<&'static str>,
}

impl<'a> Layovers<'a> {
    /// `None` if the scenario has neither travel nor breaks.
    pub fn of(scenario: &'a FixedScenario, stays: &Stays) -> Option<Self> {
        if !scenario.has_duty_rules() {
            return None;
        }
        let mut before = FxHashMap::default();
        for lane in stays.lanes(scenario.machines.len()) {
            for &[first, second] in lane.array_windows() {
                before.insert(
                    (scenario.job_name(second.job), second.period.start),
                    (first.job, scenario.layover(first, second)),
                );
            }
        }
        let has_costs = scenario
            .travel
            .iter()
            .any(|(.., journey)| journey.cost != Value::ZERO);

        let columns = [
            (TRAVEL, !scenario.travel.is_empty()),
            (COST, has_costs),
            (BREAK, scenario.has_breaks()),
        ];
        let headings = columns
            .into_iter()
            .filter_map(|(heading, is_used)| is_used.then_some(heading));
        Some(Self {
            scenario,
            before,
            headings: headings.collect(),
        })
    }

    /// Those of the scenario's first plan.
    pub fn shown(scenario: &'a Scenario) -> Option<Self> {
        Self::of(
            scenario.fixed()?,
            &scenario.shown_stays().cloned().unwrap_or_default(),
        )
    }

    /// `None` for the first stay on its machine.
    pub fn before(&self, job: &str, stay: Stay) -> Option<(JobId, Layover)> {
        self.before.get(&(job, stay.period.start)).copied()
    }

    /// `None` if no machine needs any.
    pub fn break_count(&self) -> Option<usize> {
        let breaks = self
            .before
            .values()
            .filter(|(_, layover)| layover.rest.is_some());
        self.headings.contains(&BREAK).then(|| breaks.count())
    }

    /// Adds its columns to a table whose first `rows` are the `stays`, by machine and start, each with its job first.
    pub fn add_columns<'r>(
        &self,
        stays: &Stays,
        headings: &mut Vec<String>,
        rows: impl Iterator<Item = &'r mut Vec<String>>,
    ) {
        for heading in headings
            .iter_mut()
            .filter(|heading| self.headings.contains(&heading.as_str()))
        {
            *heading = marked_as_note(heading);
        }
        headings.extend(self.headings.iter().map(|&heading| heading.to_owned()));
        let mut stays = stays
            .lanes(self.scenario.machines.len())
            .into_iter()
            .flatten();
        for row in rows {
            let layover = stays.next().and_then(|stay| self.before(&row[0], stay));
            let cell = |heading| cell(heading, layover?.1, self.scenario.clock);
            row.extend(
                self.headings
                    .iter()
                    .map(|&heading| cell(heading).unwrap_or_default()),
            );
        }
    }

    /// A line each for the travel and the break before `stay`, where it has them.
    pub fn in_words(&self, job: &str, stay: Stay) -> Vec<String> {
        let Some((earlier, layover)) = self.before(job, stay) else {
            return Vec::new();
        };
        let (clock, place) = (
            self.scenario.clock,
            &self.scenario.jobs[earlier].destination,
        );
        let from = if place.is_empty() {
            String::new()
        } else {
            format!(" from {place}")
        };
        let travel =
            cell(TRAVEL, layover, clock).map(|travel| format!("Travel before: {travel}{from}"));
        let rest = cell(BREAK, layover, clock).map(|rest| format!("Break before: {rest}"));
        travel.into_iter().chain(rest).collect()
    }
}

fn cell(heading: &str, layover: Layover, clock: Clock) -> Option<String> {
    let length = |period: Option<Period>| Some(clock.span(period?.length()));
    match (heading, layover.journey) {
        (BREAK, _) => length(layover.rest),
        (TRAVEL, None) => Some("no way".to_owned()),
        (TRAVEL, _) => length(layover.travel),
        (_, journey) => Some(journey?.cost)
            .filter(|&cost| cost != Value::ZERO)
            .map(|cost| cost.to_string()),
    }
}

/// Adds the travel and the breaks of the `whole` scenario's first plan to the `grid` of that plan on some of its days.
pub fn with_columns(mut grid: Grid, whole: &Scenario, on_days: &Scenario) -> Grid {
    if let Some((layovers, stays)) = Layovers::shown(whole).zip(on_days.shown_stays()) {
        layovers.add_columns(stays, &mut grid.headings, grid.rows.iter_mut());
    }
    grid
}
