//! Start windows, resources, set-up and cleaning, and daily limits.

mod chart;
mod editors;
mod sessions;
mod solving;

use super::*;
use crate::edit::{Column, Leeway};
use model::{Field, Id, Span};

/// It uses none of these rules. Knee is left out.
const PLAIN: &str = r#"Scenario(version: 1, title: "List", identity: "list", clock: Dates,
    job_words: ("operation", "operations"), machine_words: ("theatre", "theatres"),
    machines: [(id: "North", open: ["08:00..16:00"]), (id: "South", open: ["08:00..16:00"])],
    jobs: [
        (id: "Hip", start: "2027-03-15 08:00", end: "2027-03-15 10:00"),
        (id: "Knee", start: "2027-03-15 09:30", end: "2027-03-15 11:00"),
        (id: "Eye", start: "2027-03-15 08:00", end: "2027-03-15 09:00"),
        (id: "Hand", start: "2027-03-15 13:00", end: "2027-03-15 14:00"),
        (id: "Scope", start: "2027-03-15 14:00", end: "2027-03-15 15:00"),
    ],
    plans: [(name: "Booked", lanes: [("North", ["Hip", "Hand"]), ("South", ["Eye", "Scope"])])],
)"#;

pub fn typed(scenario: &Scenario, cells: &[(&str, JobField, &str)]) -> Result<Scenario, String> {
    let cell = |&(job, field, text): &(&str, JobField, &str)| Cell {
        row: scenario.find_job(job).unwrap(),
        column: Column::Field(field),
        text: text.to_owned(),
    };
    job_cells(cells.iter().map(cell).collect()).applied(scenario)
}

fn plain() -> Scenario {
    from_ron(PLAIN, "list").unwrap()
}

/// Knee fits no theatre, since its surgeon has Hip until 10:00.
fn with_surgeons() -> Scenario {
    let needs = [
        ("Hip", "Surgeon 1"),
        ("Knee", "Surgeon 1, C-arm"),
        ("Eye", "Surgeon 2"),
        ("Hand", "Surgeon 2"),
    ];
    typed(
        &plain(),
        &needs.map(|(job, text)| (job, JobField::Needs, text)),
    )
    .unwrap()
}

/// Every start may also be an hour earlier or later, in steps of a quarter.
pub fn with_leeway() -> Scenario {
    let scenario = with_surgeons();
    let leeway = Leeway {
        earlier: Span::HOUR,
        later: Span::HOUR,
        step: Span::MINUTE.times(15),
    };
    Edit::Leeway(scenario.job_ids().collect(), leeway)
        .applied(&scenario)
        .unwrap()
}

/// Twelve operations of four hours, each for any time from Monday to Friday, and no plan.
fn waiting_list() -> Scenario {
    let mut scenario = plain();
    scenario.plans.clear();
    let mut cells = Vec::new();
    for row in (0..12).map(JobId::at) {
        cells.extend(
            [
                (JobField::Start, ""),
                (JobField::Duration, "4h"),
                (JobField::Earliest, "2027-03-15 08:00"),
                (JobField::Latest, "2027-03-19 12:00"),
            ]
            .map(|(field, text)| Cell {
                row,
                column: Column::Field(field),
                text: text.to_owned(),
            }),
        );
    }
    job_cells(cells).applied(&scenario).unwrap()
}

impl User {
    /// Where and when the plan on the chart has a job.
    fn stay(&self, name: &str) -> String {
        let gantt = self.session().gantt.fixed().unwrap();
        gantt
            .stays
            .of(self.job(name))
            .first()
            .map_or("not placed".to_owned(), |stay| {
                let machine = &gantt.scenario.machines[stay.machine].name;
                format!(
                    "{machine} {}",
                    gantt.scenario.clock.short_time(stay.period.start)
                )
            })
    }

    /// A job's field as the table has it, less the date of the list.
    fn field(&self, name: &str, field: JobField) -> String {
        let scenario = self.session().scenario().as_fixed();
        field
            .get(&scenario.jobs[self.job(name)], scenario)
            .replace("2027-03-15 ", "")
    }

    fn window(&self, name: &str) -> [String; 3] {
        [JobField::Earliest, JobField::Start, JobField::Latest].map(|field| self.field(name, field))
    }
}
