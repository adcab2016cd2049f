//! The stress test, from its settings to the marks on the chart.

use super::second_goals::tight;
use super::*;
use crate::background::stress::Rival;
use ::stress::StressTest;

const RISK: &str = "C waits for B on G1";

fn at_stress_test() -> User {
    let mut user = User::with(tight());
    user.patient().click("What if tab").click("Stress test");
    user
}

impl User {
    fn open_history(&mut self, folder: &Path, text: &str) -> &mut Self {
        let path = folder.join("past.csv");
        std::fs::write(&path, text).unwrap();
        self.click("Use your own history…").give_path(&path)
    }

    fn clashes(&self) -> f64 {
        let run = self.session().studies.stress.as_ref().unwrap();
        run.own.as_ref().unwrap().report.figures.clashes.mean
    }
}

#[test]
fn the_model_and_the_seed_decide_the_figures() {
    let mut user = at_stress_test();
    let first = user
        .click("Run the stress test")
        .expect("30% of flights are late, by 15 min")
        .clashes();
    assert!(first > 0.0 && user.click("Run the stress test").clashes() == first);
    assert_ne!(
        user.retype("Seed", "7\n")
            .click("Run the stress test")
            .clashes(),
        first
    );
    user.retype("Average lateness", "soon")
        .expect("Average lateness: ");
    user.retype("Average lateness", "0")
        .retype("Share that overruns", "0\n")
        .click("Run the stress test");
    user.expect("Expect 0 clashes, against 0 with room for delays.")
        .expect("None fails as often");
}

#[test]
fn a_history_is_read_and_corrected_and_the_better_plan_is_taken() {
    let (mut user, folder) = (at_stress_test(), tempfile::tempdir().unwrap());
    user.open_history(folder.path(), "Flight,Extra,Overrun\nX,30,5\nY,30,5\n")
        .expect("overrun from \"Overrun\"")
        .expect("takes 5 min more");
    user.click("Overrun in the history")
        .click("Extra")
        .expect("overrun from \"Extra\"");
    user.click("Use this history").click("Run the stress test");
    user.expect("Expect 1 clash, against 0 with room for delays.")
        .expect("fewer clashes in 0% of the replays, and more in 100%")
        .expect("Waiting, This plan: 20 min");
    user.click("Use it instead")
        .click("What if tab")
        .expect("have changed since this was run");
    user.click("Plan to compare with")
        .click("Booked")
        .click("Run the stress test")
        .expect("Expect 0 clashes, against 1 for Booked.");
}

#[test]
fn a_history_without_delays_is_refused_until_a_column_is_named_and_real_delays_go_by_name() {
    let (mut user, folder) = (at_stress_test(), tempfile::tempdir().unwrap());
    user.open_history(folder.path(), "Flight,Extra\nA,0\nB,25\n")
        .expect("No columns give planned and actual times, or delays.");
    assert!(!user.sees("--delays") && user.click("Use this history").session().history.is_none());
    user.click("Lateness in the history").click("Extra");
    user.click("The rows are these very flights: replay once what really happened")
        .click("Use this history");
    user.click("Run the stress test")
        .expect("The real delays give 1 clash")
        .expect("Waiting, This plan: 15 min");
    user.click("Columns…");
    for field in [
        "Planned start",
        "Planned end",
        "Planned length",
        "Actual start",
        "Actual end",
        "Actual length",
        "Overrun",
        "Class",
        "Name",
    ] {
        user.click(&format!("{field} in the history"))
            .click("No column");
    }
    user.expect("the names of these flights");
}

#[test]
fn risks_lead_to_the_chart_where_their_marks_last_until_an_edit() {
    let mut user = at_stress_test();
    let mark = format!("Risk 1: {RISK}");
    user.click("Run the stress test").click(RISK).expect(&mark);
    assert_eq!(user.session().selection.job(), Some(user.job("C")));
    assert!(!user.click("Mark the riskiest handovers").sees(&mark));
    user.click("Mark the riskiest handovers").expect(&mark);
    assert!(!user.key(Key::Delete).sees(&mark));
    user.click("What if tab")
        .expect("have changed since this was run");
    assert!(!user.command(Key::Z).sees("have changed since"));
}

#[test]
fn stop_keeps_the_replays_that_were_made() {
    let mut user = at_stress_test();
    let test = StressTest {
        runs: usize::MAX,
        ..StressTest::usual(tight().as_fixed())
    };
    user.begin(Message::Stress(
        test,
        Some(Rival::Solved { is_steady: true }),
    ));
    user.until(|user| user.sees("Replaying"))
        .click("Stop")
        .expect("Expect ")
        .expect("It ended before the other plan was replayed.");
}

#[test]
fn without_a_plan_it_offers_to_make_one() {
    let mut user = User::with(Scenario {
        plans: Vec::new(),
        ..tight()
    });
    user.click("What if tab")
        .click("Stress test")
        .click("Make a plan")
        .expect("4 of 4 flights placed");
}
