//! Second goals, as scripts see them.

use serde_json::json;

use crate::program::{Folder, assert_says};

/// A is followed by B at once, or by C after 20 minutes.
fn morning() -> Folder {
    let folder = Folder::new();
    folder.write(
        "day/jobs.csv",
        "id,start,end,group\nA,08:00,09:00,Red\nB,09:00,09:30,Red\nC,09:20,10:00,Blue\n",
    );
    folder.write("day/machines.csv", "id\nG1\nG2\n");
    folder
}

#[test]
fn each_second_goal_has_its_score_and_verdict_in_order() {
    let folder = morning();
    assert_eq!(folder.json("solve day").get("then"), None);
    let solved = |goal, score| json!({"goal": goal, "status": "optimal", "objective": score, "bound": score});
    assert_eq!(
        folder.json("solve day --then steady,together --margin 30")["then"],
        json!([solved("steady", 100), solved("together", 3)])
    );
    assert_eq!(
        folder.json("solve day --then together,steady")["then"],
        json!([solved("together", 2), solved("steady", 3600)])
    );
    let summary = folder.run("solve day --then even").out;
    assert_says(
        &summary,
        "Even: the busiest machine works 1 h 30 min, the least possible.",
    );
}

#[test]
fn check_scores_the_second_goals_of_the_flag_or_else_of_the_scenario() {
    let folder = morning();
    folder.write("plan.csv", "job,machine\nA,G1\nB,G2\nC,G1\n");
    assert_eq!(
        folder
            .run("convert day day.ron --then steady --margin 25")
            .status,
        0
    );
    assert_eq!(
        folder.json("check day.ron --plan plan.csv")["then"],
        json!([{"goal": "steady", "objective": 25}])
    );
    assert_eq!(
        folder.json("check day.ron --plan plan.csv --then even")["then"],
        json!([{"goal": "even", "objective": 100}])
    );
    let summary = folder.run("check day.ron --plan plan.csv").out;
    assert_says(
        &summary,
        "Steady: 1 handover with under 25 min to spare, for a score of 25.",
    );
}

#[test]
fn second_goals_are_refused_where_they_would_be_ignored() {
    let folder = morning();
    folder.write("orders.csv", "id,duration,due\nA,3,4\n");
    for (command, cause) in [
        ("solve day --then calm", "is no second goal"),
        ("solve day --margin soon", "--margin: "),
        (
            "solve day --then even --method greedy",
            "takes no second goals",
        ),
        ("compare day --then even", "main goal alone"),
        (
            "solve orders.csv --then even",
            "a sequencing scenario has no second goals",
        ),
    ] {
        folder.assert_refuses(command, cause);
    }
}
