//! What the inspector says of travel and breaks: around one job, and along one lane.

use egui::{Label, Ui};

use super::MOST_LISTED;
use crate::draw::theme::Palette;
use crate::draw::widgets::{self, hint, section};
use crate::state::gantt::FixedGantt;
use model::{Id, JobId, MachineId, Noun, Rule};

/// The journeys to and from `job`.
pub fn around_job(ui: &mut Ui, gantt: FixedGantt, job: JobId) {
    let (scenario, stays) = (gantt.scenario, gantt.stays.of(job));
    let Some((first, last)) = stays
        .first()
        .zip(stays.last())
        .filter(|_| gantt.view.uses(Rule::Travel))
    else {
        return;
    };
    let earlier = gantt
        .occupancy
        .lane(first.machine)
        .iter()
        .rfind(|stay| stay.period < first.period);
    let later = gantt
        .occupancy
        .lane(last.machine)
        .iter()
        .find(|stay| stay.period > last.period);
    let pairs = [
        earlier.map(|stay| ("before", stay.job, job)),
        later.map(|stay| ("after", job, stay.job)),
    ];
    for (when, from, to) in pairs.into_iter().flatten() {
        if let Some(journey) = scenario
            .journey(from, to)
            .and_then(|journey| scenario.journey_in_words(journey))
        {
            hint(
                ui,
                format!(
                    "{} {when} it: {journey}.",
                    scenario.travel_between_in_words(from, to)
                ),
            );
        }
    }
}

/// The travel of `machine` on the days in view, and its longest stretch of work on any.
pub fn totals(ui: &mut Ui, gantt: FixedGantt, machine: MachineId) {
    let (scenario, clock) = (gantt.scenario, gantt.scenario.clock);
    let lane = gantt.view.starting_in_view(gantt.occupancy.lane(machine));
    if lane.is_empty() {
        return;
    }
    if gantt.view.uses(Rule::Travel) {
        let text = scenario
            .journey_in_words(scenario.travel_along(lane))
            .map_or("No travel.".to_owned(), |total| format!("Travel: {total}."));
        ui.add(Label::new(text).wrap());
    }
    if let Some(limit) = scenario.machines[machine].max_stretch {
        let (palette, longest) = (Palette::of(ui), gantt.report.loads[machine.index()].stretch);
        let breaks = scenario
            .activities_of(lane)
            .filter(|activity| activity.is_break())
            .count();
        let text = format!(
            "{}. The longest stretch of work{} is {}, {} the limit of {}.",
            if breaks == 0 {
                "No break".to_owned()
            } else {
                Noun::new("break", "breaks").count(breaks)
            },
            if gantt.view.days.days().is_some() {
                " on any day"
            } else {
                ""
            },
            clock.span(longest),
            if longest > limit { "over" } else { "within" },
            clock.span(limit)
        );
        let colour = if longest > limit {
            palette.bad
        } else {
            palette.text
        };
        widgets::coloured(ui, text, colour);
    }
}

/// Each journey and break of `machine` on the days in view.
pub fn list(ui: &mut Ui, gantt: FixedGantt, machine: MachineId) {
    let scenario = gantt.scenario;
    if !gantt.view.uses(Rule::Travel) && !gantt.view.uses(Rule::Breaks) {
        return;
    }
    let mut activities =
        scenario.activities_of(gantt.view.starting_in_view(gantt.occupancy.lane(machine)));
    for (at, activity) in activities.by_ref().take(MOST_LISTED).enumerate() {
        if at == 0 {
            section(ui, &format!("Between its {}", scenario.words.job.many));
        }
        hint(
            ui,
            format!(
                "{}  {}",
                scenario.clock.short_time(activity.period.start),
                activity.describe(scenario)
            ),
        );
    }
    match activities.count() {
        0 => {}
        more => hint(ui, format!("And {more} more.")),
    }
}
