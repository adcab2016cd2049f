//! The stress test, as scripts see it.

use serde_json::json;

use crate::program::{Folder, assert_says};

/// In the table's own plan, B follows A with 5 minutes to spare.
fn morning() -> Folder {
    let folder = Folder::new();
    folder.write(
        "list.csv",
        "id,start,end,machine\nA,08:00,09:00,G1\nB,09:05,09:30,G1\nC,09:20,10:00,G2\n",
    );
    folder.write("loose.csv", "job,machine\nA,G1\nB,G2\nC,G1\n");
    folder.write("past.csv", "id,lateness,overrun\nA,4,8\nB,0,0\n");
    folder
}

#[test]
fn actual_times_are_replayed_once_on_two_plans() {
    let folder = morning();
    let answer = folder.json("stress list.csv --delays past.csv --actual --against loose.csv");
    assert_eq!(
        [
            &answer["runs"],
            &answer["waiting"]["mean"],
            &answer["against"]["waiting"]["mean"]
        ],
        [&json!(1), &json!(7.0), &json!(0.0)]
    );
    assert_eq!(answer["difference"]["clashes"]["mean"], 1.0);
    assert_eq!(
        answer["handovers"],
        json!([{"from": "A", "to": "B", "through": "machine", "name": "G1", "start": "09:05", "slack": 5, "chance": 1.0}])
    );
    let summary = folder.run("stress list.csv --delays past.csv --actual").out;
    for part in [
        "B waits for A on G1",
        "no delay, for 1 job",
        "counted twice",
    ] {
        assert_says(&summary, part);
    }
    assert_eq!(
        folder.json("stress list.csv --delays past.csv --actual --overruns-only")["waiting"]["mean"],
        3.0
    );
}

#[test]
fn the_simple_model_follows_its_flags_and_the_seed() {
    let folder = morning();
    let clashes = |flags: &str| {
        folder.json(&format!("stress list.csv --late 0 {flags}"))["clashes"]["mean"]
            .as_f64()
            .unwrap()
    };
    assert_eq!(clashes("--overrun 0"), 0.0);
    assert!(
        (clashes("--overrun 100 --overrun-by 50% --runs 10000") - (-5.0f64 / 30.0).exp()).abs()
            < 0.015
    );
    assert_eq!(clashes("--seed 3"), clashes("--seed 3"));
    assert_ne!(clashes("--seed 3"), clashes("--seed 4"));
}

#[test]
fn a_stress_test_refuses_what_it_cannot_use() {
    let folder = morning();
    folder.write("orders.csv", "id,duration,due\nA,3,4\n");
    for (command, cause) in [
        ("stress day", "it has no plan"),
        ("stress orders.csv", "sequencing"),
        ("stress list.csv --late 130", "from 0 to 100"),
        ("stress list.csv --late-by soon", "--late-by: "),
        (
            "stress list.csv --late 5 --delays past.csv",
            "cannot be used with",
        ),
        ("stress list.csv --actual", "--delays"),
        ("stress list.csv --delays loose.csv", "no columns give"),
    ] {
        folder.assert_refuses(command, cause);
    }
}
