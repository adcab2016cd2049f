//! Choosing second goals, and what is said of them.

use super::*;
use crate::background::planner::Choices;
use crate::command::action::Action;
use crate::edit::Leeway;
use model::{Clock, FixedScenario, Job, Machine, SecondGoal, Span, Time};

/// All four fit in either of two ways. As booked, C follows B with 10 minutes to spare, and the classes are apart.
const TIGHT: &str = r#"Scenario(version: 1, title: "Tight", clock: TimeOfDay,
    job_words: ("flight", "flights"), machine_words: ("gate", "gates"),
    machines: [(id: "G1"), (id: "G2")],
    jobs: [
        (id: "A", start: "08:00", end: "09:00", class: "red"),
        (id: "B", start: "08:00", end: "09:50", class: "blue"),
        (id: "C", start: "10:00", end: "12:30", class: "blue"),
        (id: "D", start: "12:00", end: "13:00", class: "red"),
    ],
    plans: [(name: "Booked", lanes: [("G1", ["B", "C"]), ("G2", ["A", "D"])])],
)"#;

pub fn tight() -> Scenario {
    from_ron(TIGHT, "tight").unwrap()
}

impl User {
    /// No result may depend on how fast the machine is.
    pub fn patient(&mut self) -> &mut Self {
        self.send(Message::Choose(Choices {
            seconds_per_second_goal: 30.0,
            ..Choices::default()
        }))
    }

    fn goals(&self) -> Vec<SecondGoal> {
        self.scenario().as_fixed().second_goals()
    }
}

#[test]
fn goals_are_chosen_ordered_and_undone_and_each_has_its_verdict() {
    let mut user = User::with(tight());
    user.patient().click("Add a second goal");
    assert!(!user.sees("Stay near the booked times"));
    user.click("Leave room for delays")
        .click("Keep each class to one gate")
        .click("Apply");
    user.expect("1 handover with under 15 min spare")
        .expect("2 pairings of class and gate");
    assert!(!user.sees("Proved"));
    user.key(Key::F5)
        .expect("No handover with under 15 min spare")
        .expect("Proved the most room overall")
        .expect("4 pairings of class and gate")
        .expect("Proved the fewest possible");
    user.click("Then leave room for delays")
        .click("Sooner: Keep each class to one gate")
        .click("Apply");
    assert_eq!(user.goals(), [SecondGoal::Together, SecondGoal::Steady]);
    assert!(!user.expect("Proved best").sees("Proved the"));
    user.key(Key::F5)
        .expect("2 pairings of class and gate")
        .expect("1 handover with under");
    user.command(Key::Z).command(Key::Z);
    assert_eq!(user.goals(), [SecondGoal::Steady, SecondGoal::Together]);
    user.command(Key::Z).command(Key::Z);
    assert!(user.goals().is_empty() && !user.session().document.can_undo());
}

#[test]
fn a_bad_margin_is_refused_and_a_good_one_is_used() {
    let mut user = User::with(tight());
    user.patient()
        .click("Add a second goal")
        .click("Leave room for delays")
        .click("Share the work evenly");
    user.retype("Enough room", "0")
        .expect("Enough room: a length above 0 is needed.")
        .click("Apply");
    assert!(user.goals().is_empty());
    user.retype("Enough room", "8 min").click("Apply and solve");
    user.expect("No handover with under 2 min spare")
        .expect("The busiest gate works 3 h 30 min")
        .expect("Proved the least possible");
}

#[test]
fn an_import_leaves_room_for_delays_and_new_windows_put_the_booked_times_first() {
    let mut user = User::at_start(None);
    user.paste("Flight\tArrival\tDeparture\nKL1\t8:00\t9:00\nKL3\t8:30\t10:00\n")
        .click("Import 2 flights")
        .expect("Then leave room for delays");
    let leeway = Leeway {
        earlier: Span::HOUR,
        later: Span::HOUR,
        step: Span::HOUR,
    };
    user.send(Message::Edit(Edit::Leeway(
        user.scenario().job_ids().collect(),
        leeway,
    )));
    assert_eq!(user.goals(), [SecondGoal::OnTime, SecondGoal::Steady]);
    user.click("Then stay near the booked times")
        .click("Stay near the booked times")
        .click("Apply");
    user.send(Message::Edit(Edit::Leeway(
        user.scenario().job_ids().collect(),
        Leeway {
            later: Span::ZERO,
            ..leeway
        },
    )));
    assert_eq!(user.goals(), [SecondGoal::Steady]);
}

#[test]
fn groups_are_added_as_a_rule_and_then_kept_together_in_place_of_classes() {
    let mut user = User::with(tight());
    user.patient()
        .click("Add a rule")
        .scroll_and_click("Add groups")
        .write("red\n");
    assert_eq!(user.scenario().as_fixed().jobs[user.job("A")].group, "red");
    user.click("Plan tab")
        .send(Message::Act(Action::SecondGoals));
    user.click("Keep each group to one gate")
        .click("Apply and solve");
    user.send(Message::Select(Default::default()))
        .expect("2 pairings of group and gate");
}

#[test]
fn a_re_plan_puts_the_fewest_changes_before_room_for_delays() {
    let mut scenario = tight();
    scenario.as_fixed_mut().then = Some(vec![SecondGoal::Steady]);
    let mut user = User::with(scenario);
    user.patient()
        .click("Re-plan")
        .click("Accept")
        .expect("Proved best with so few changes");
    assert_eq!(user.plan(), "A:G2 B:G1 C:G1 D:G2");
}

/// The main goal is proved at once, and no even share ever is: 400 lengths with no common factor, on 9 machines.
fn refining() -> User {
    let mut scenario = Scenario::from(FixedScenario {
        clock: Clock::Numbers,
        ..FixedScenario::default()
    });
    let fixed = scenario.as_fixed_mut();
    let mut random = fastrand::Rng::with_seed(1);
    fixed.machines = (0..9).map(|at| Machine::named(&format!("M{at}"))).collect();
    fixed.jobs = (0..400)
        .map(|at| {
            let start = Time::whole(at * 100);
            Job::new(
                &format!("J{at}"),
                start,
                start + Span(random.i64(300_000_000..800_000_000)),
            )
        })
        .collect();
    fixed.then = Some(vec![SecondGoal::Even]);
    let mut user = User::with(scenario);
    user.send(Message::Choose(Choices {
        seconds: 600.0,
        seconds_per_second_goal: 600.0,
        ..Choices::default()
    }));
    user.0.key_press(Key::F5);
    user.until(|user| user.sees("Choosing among equals"));
    user
}

#[test]
fn the_main_result_is_proved_and_kept_while_second_goals_go_on() {
    let mut user = refining();
    assert!(user.expect("Proved best").session().proof().is_some());
    let shown = user.session().second_scores[0].score;
    user.send(Message::Edit(Edit::AddVariant))
        .expect("Proved best");
    assert!(user.session().second_scores[0].score <= shown);
    user.command(Key::Z).command(Key::Z);
    assert!(user.scenario().plans.is_empty() && !user.session().document.can_undo());
}

#[test]
fn improving_further_after_a_stop_never_gives_a_worse_plan() {
    let mut user = refining();
    user.click("Stop")
        .expect("Proved best")
        .expect("Improve further");
    let before = user.session().second_scores[0].score;
    user.begin(Message::Act(Action::Improve));
    user.until(|user| {
        assert!(user.session().second_scores[0].score <= before);
        user.sees("Choosing among equals")
    });
    assert!(
        user.click("Stop")
            .expect("Proved best")
            .session()
            .second_scores[0]
            .score
            <= before
    );
}
