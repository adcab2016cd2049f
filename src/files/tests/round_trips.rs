use super::*;
use crate::files::{export, from_ron, to_ron, write_tables};
use crate::generate::random::{Rule, fixed, sequencing};
use crate::model::{Fingerprint, Goal, Id, Kind, MachineId, Plan, Schedule, Value, check};

const AWKWARD: [&str; 8] = [
    "=1+1",
    "<b>",
    "two\nlines",
    "\"quoted\"",
    "東京, 大阪; x",
    "@home",
    "007",
    "back\\slash",
];

fn cases() -> impl Iterator<Item = Scenario> {
    (0..120).map(fastrand::Rng::with_seed).map(|mut random| {
        let (goal, rules) = (Goal::ALL[random.usize(..6)], Rule::mix(random.u64(..)));
        let mut scenario = if goal.is_sequencing() {
            sequencing(&mut random, goal, 8)
        } else {
            fixed(&mut random, 8, 3, &rules).aiming_at(goal)
        };
        scenario.title = "Trial".to_owned();
        let schedule = match &mut scenario.kind {
            Kind::Fixed(own) => {
                // A table cannot tell a job's usual value from the same one given for a machine.
                for job in own.jobs.values_mut() {
                    job.value = Value::whole(random.i64(30..60));
                }
                for (job, name) in own.jobs.values_mut().zip(AWKWARD) {
                    job.name = name.to_owned();
                }
                let placed = own.jobs.ids().skip(2);
                Schedule::Stays(
                    placed
                        .map(|job| own.stay(job, MachineId::at(random.usize(..3))))
                        .collect(),
                )
            }
            Kind::Sequencing(own) => {
                for (task, name) in own.tasks.values_mut().zip(AWKWARD) {
                    task.name = name.to_owned();
                }
                scenario.blank_schedule()
            }
        };
        scenario.keep_plan(Plan::unproved(Plan::IMPORTED, schedule));
        scenario
    })
}

#[test]
fn a_scenario_file_gives_back_exactly_what_was_saved() {
    for scenario in cases() {
        assert_eq!(from_ron(&to_ron(&scenario), "saved"), Ok(scenario));
    }
}

#[test]
fn tables_and_workbooks_give_back_the_rules_the_names_and_the_plan() {
    for scenario in cases() {
        let folder = tempfile::tempdir().unwrap();
        let (tables, workbook) = (
            folder.path().join("tables"),
            folder.path().join("book.xlsx"),
        );
        write_tables(&scenario, &tables).unwrap();
        export(&scenario, &workbook, &Default::default()).unwrap();
        for path in [tables, workbook] {
            let again = load(&path, &Default::default())
                .unwrap_or_else(|error| panic!("{error}"))
                .scenario;
            assert_eq!(
                Fingerprint::of(&again),
                Fingerprint::of(&scenario),
                "{}\n{}",
                to_ron(&again),
                to_ron(&scenario)
            );
            assert!(again.job_ids().map(|job| again.job_name(job)).eq(AWKWARD));
            if let Some(plan) = again.plans.first().map(|plan| &plan.schedule) {
                assert_eq!(
                    check(&again, plan).objective,
                    check(&scenario, &scenario.plans[0].schedule).objective
                );
            } else {
                assert_eq!(check(&scenario, &scenario.plans[0].schedule).placed, 0);
            }
        }
    }
}

const VERSION_1: &str = include_str!("../../../tests/formats/version-1.ron");
const VERSION_2: &str = include_str!("../../../tests/formats/version-2.ron");

#[test]
fn the_frozen_files_open_whole_and_their_proofs_still_hold() {
    for text in [VERSION_1, VERSION_2] {
        let scenario = from_ron(text, "frozen.ron").unwrap();
        assert_eq!(
            to_ron(&scenario),
            text.replace("version: 1,", "version: 2,")
        );
        assert_eq!(
            scenario.plans[0].proof.as_ref().unwrap().fingerprint,
            Fingerprint::of(&scenario)
        );
        assert!(check(&scenario, &scenario.plans[0].schedule).is_legal());
        assert_eq!(
            Vec::from_iter(scenario.variants.iter().map(|variant| variant.goal())),
            Goal::ALL[1..]
        );
    }
}

#[test]
fn a_saved_proof_that_may_be_false_lapses_and_its_plan_stays() {
    let saved = include_str!("../../../tests/faults/false-proof-saved.ron");
    let plan = |text: &str| from_ron(text, "saved").unwrap().plans.remove(0);
    let (old, renewed) = (plan(saved), saved.replace("version: 1", "version: 2"));
    assert!(old.proof.is_none() && plan(&renewed).proof.is_some());
    assert_eq!(old.schedule, plan(&renewed).schedule);
    let with_better = renewed.replace(
        "        ),\n",
        "        ),\n(name: \"Better\", lanes: [(\"M\", [\"R\", \"C\"])]),\n",
    );
    assert_eq!(plan(&with_better), old);
}
