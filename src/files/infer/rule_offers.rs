//! Columns that look like rules, and that no rule goes by. A plan that ignores one is wrong, however well it is proved.

use super::accepts;
use crate::Diagnostic;
use crate::outcome::Import;
use crate::table::vocabulary::lists;
use crate::table::{Answer, Heading, Key, Layout, Question};
use model::{
    Comparison, Consequence, Field, FixedScenario, JobClasses, JobField, MachineField, Operator,
    Side, StandingRule, Words,
};

/// What the heading of a limit may say beside the thing that it limits.
const LIMITS: &str = "max maximum largest limit maximal maximale hochste";
const CAPACITIES: &str = "capacity cap seats seating places kapazitat platze sitzplatze capacite capacidad aforo capienza";
const HEADCOUNTS: &str = "attendees attendance participants people persons guests students pupils delegates headcount size \
    enrolment enrollment enrolled covers pax passengers teilnehmer personen effectif asistentes";
/// What may stand beside any of these.
const FILLERS: &str = "no nr number of expected group class party room aircraft ac a c icao letter";

/// Offers each such column of the machines as a rule, or else points it out.
pub fn offer(import: &mut Import) {
    let (Some(scenario), Some(machines)) = (import.scenario.fixed(), &import.machine_layout) else {
        return;
    };
    let (in_rules, classes) = (
        scenario.columns_in_rules::<MachineField>(),
        JobClasses::of(scenario),
    );
    let (class, jobs) = (MachineField::Class.key(), import.layout.as_ref());
    for (column, text) in machines.headings.iter().enumerate() {
        let is_note = machines.mapping.is_note(column) && !in_rules.contains_key(text);
        let is_class = machines.mapping.of(Key::Class) == [column] && !in_rules.contains_key(class);
        let heading = Heading::new(text);
        let is_limit = is_note && (heading.has(LIMITS) || heading.has(CAPACITIES));
        if let Some((offer, pairs)) = is_limit.then(|| limit(scenario, jobs, &heading)).flatten() {
            import.offers.extend((pairs > 0).then_some(offer));
        } else if is_note && heading.has(LIMITS) {
            let note = format!(
                "\"{text}\" is only a note, and limits nothing until a standing rule compares it"
            );
            import.notes.push(Diagnostic::new(&machines.label, note));
        } else if (is_note || is_class)
            && !machines.mapping.has(Key::Accepts)
            && accepts::name_classes(&classes, machines.rows.iter().map(|row| row.text(column)))
        {
            let answer = Answer::MachineColumn {
                label: format!("it as what each {} accepts", scenario.words.machine.one),
                key: Key::Accepts,
                heading: text.clone(),
            };
            let text = format!(
                "\"{text}\" names classes of the {}, but limits nothing",
                scenario.words.job.many
            );
            import.offers.push(Question::new(text, [answer]));
        }
    }
}

/// The rule that keeps a column of the jobs within the machines' `limit`, and how many pairs it would bar.
fn limit(
    scenario: &FixedScenario,
    layout: Option<&Layout>,
    limit: &Heading,
) -> Option<(Question, usize)> {
    let limited = limit.without(&[LIMITS, FILLERS]);
    let counts_heads = limit.has(CAPACITIES) || lists(HEADCOUNTS, &limited);
    // Each as the table heads it, and as the scenario has it.
    let shown = |own: String| {
        let heading = Key::named(&own)
            .zip(layout)
            .map(|(key, layout)| layout.headings_of(key));
        (
            Heading::new(
                heading
                    .as_ref()
                    .filter(|text| !text.is_empty())
                    .unwrap_or(&own),
            ),
            own,
        )
    };
    let mut columns = Vec::from_iter(
        scenario
            .filled_headings::<JobField>()
            .into_iter()
            .map(shown),
    );
    let is_same = |heading: &Heading| !limited.is_empty() && heading.without(&[FILLERS]) == limited;
    columns.retain(|(heading, _)| {
        is_same(heading) || counts_heads && lists(HEADCOUNTS, &heading.without(&[FILLERS]))
    });
    columns.sort_by_key(|(heading, _)| !is_same(heading));
    columns.into_iter().find_map(|(heading, own)| {
        let larger = Comparison {
            left: Side::Job(own),
            operator: Operator::More,
            right: Side::Machine(limit.text.clone()),
        };
        let rule = StandingRule {
            when: vec![larger],
            then: Consequence::Never,
        };
        let pairs = scenario.pairs_touched(&rule).ok()?;
        let Words { job, machine } = &scenario.words;
        let text = format!(
            "nothing keeps {} off {} whose \"{}\" is less than their \"{}\"",
            job.many, machine.many, limit.text, heading.text
        );
        Some((
            Question::new(
                text,
                [Answer::Rule(format!(
                    "{} => {}",
                    rule.when_text(),
                    rule.then
                ))],
            ),
            pairs,
        ))
    })
}
