//! The table of machines, and those whose rows are just records.

use std::collections::BTreeSet;

use crate::Diagnostic;
use crate::table::{Key, Table};
use model::{Field, FixedScenario, Id, Machine, MachineField, MachineId, MachineNames, Stays};

/// Adds the machines of `table` to those that the scenario has, or updates them by name, and returns them.
pub fn read(
    table: &Table,
    scenario: &mut FixedScenario,
    problems: &mut Vec<Diagnostic>,
) -> Vec<MachineId> {
    let earlier = MachineNames::of(scenario);
    let (mut ids, mut rows) = (Vec::new(), vec![None; scenario.machines.len()]);
    for (at, row) in table.rows.iter().enumerate() {
        let name = table
            .text(row, Key::Name)
            .ok()
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| format!("M{}", at + 1).into());
        // A name that the table has twice is added again, and so reported.
        let known = earlier
            .find(&name)
            .ok()
            .filter(|id| rows[id.index()].is_none());
        let id = known.unwrap_or_else(|| scenario.machines.push(Machine::named(&name)));
        rows.resize(scenario.machines.len(), None);
        rows[id.index()] = Some(at);
        ids.push(id);
    }
    let (known, reader) = (
        MachineNames::of(scenario),
        table.reader(MachineField::ALL, scenario.clock),
    );
    for (row, &id) in table.rows.iter().zip(&ids) {
        reader.fill(&mut scenario.machines[id], row, &known, problems);
    }
    table.report::<MachineField>(scenario.faults(), &rows, problems);
    ids
}

/// Adds a resource, a session, a hold or a capacity for each row that can be read. Returns the position among the rows of
/// each that the scenario then has.
pub fn add_rows<F: Field<Owner = FixedScenario>>(
    table: &Table,
    scenario: &mut FixedScenario,
    problems: &mut Vec<Diagnostic>,
) -> Vec<Option<usize>> {
    let (reader, machines) = (
        table.reader(F::ALL, scenario.clock),
        MachineNames::of(scenario),
    );
    let mut rows = vec![None; F::rows(scenario).len()];
    for (at, row) in table.rows.iter().enumerate() {
        let mut record = F::blank("");
        if reader.fill(&mut record, row, &machines, problems) {
            F::rows_mut(scenario).push(record);
            rows.push(Some(at));
        }
    }
    rows
}

/// Reports the faults in what [`add_rows`] has added.
pub fn check_rows<F: Field<Owner = FixedScenario>>(
    table: &Table,
    rows: &[Option<usize>],
    scenario: &FixedScenario,
    problems: &mut Vec<Diagnostic>,
) {
    let mut faults = scenario.faults();
    faults.retain(|fault| {
        F::at(fault.location)
            .is_some_and(|(id, _)| rows.get(id.index()).is_some_and(Option::is_some))
    });
    table.report::<F>(faults, rows, problems);
}

/// Lets each machine accept just the classes that it has in `plan`. One that has none there takes all.
pub fn accept_as_planned(scenario: &mut FixedScenario, plan: &Stays) {
    for (id, lane) in scenario
        .machines
        .ids()
        .zip(plan.lanes(scenario.machines.len()))
    {
        let classes = lane.iter().map(|stay| &scenario.jobs[stay.job].class);
        let classes: BTreeSet<&String> = classes.filter(|class| !class.is_empty()).collect();
        if !classes.is_empty() {
            scenario.machines[id].accepts = classes.into_iter().cloned().collect();
        }
    }
}
