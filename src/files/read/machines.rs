//! The tables of machines and of resources.

use std::collections::BTreeSet;

use crate::Diagnostic;
use crate::table::{Key, Table};
use model::{
    Field, FixedScenario, Id, Machine, MachineField, MachineId, MachineNames, Resource,
    ResourceField, Stays,
};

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

pub fn read_resources(table: &Table, scenario: &mut FixedScenario, problems: &mut Vec<Diagnostic>) {
    let reader = table.reader(ResourceField::ALL, scenario.clock);
    let mut rows = vec![None; scenario.resources.len()];
    for (at, row) in table.rows.iter().enumerate() {
        let mut resource = Resource::named("");
        reader.fill(&mut resource, row, &MachineNames::default(), problems);
        scenario.resources.push(resource);
        rows.push(Some(at));
    }
    table.report::<ResourceField>(scenario.faults(), &rows, problems);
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
