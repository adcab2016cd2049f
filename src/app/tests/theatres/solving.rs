//! What the window says of a plan under these rules, and what it can be asked.

use super::*;
use model::{Clock, MachineId, Opening};
use solve::Factor;

#[test]
fn the_verdict_names_the_grid_and_the_shifts() {
    let mut user = User::with(with_leeway());
    user.key(Key::F5).expect("5 of 5 operations placed");
    user.expect("Proved best, in steps of 15 min")
        .expect("1 start shifted, by 30 min");
}

#[test]
fn why_not_names_the_surgeon_and_the_remedy_widens_the_window() {
    let mut user =
        User::with(typed(&with_leeway(), &[("Knee", JobField::Latest, "09:45")]).unwrap());
    user.click("Knee not placed")
        .expect("but Surgeon 1 is in North until 10:00");
    user.click("Move it there");
    assert_eq!(user.stay("Knee"), "North 10:00");
    assert_eq!(user.window("Knee"), ["08:30", "09:30", "10:00"]);
    assert!(user.session().gantt.report.is_legal());
}

#[test]
fn a_re_plan_shows_where_a_retimed_job_was() {
    let cells = [
        ("Hip", JobField::After, "3h 15m"),
        ("Hand", JobField::Pin, "North"),
        ("Hip", JobField::Pin, "North"),
    ];
    let mut user = User::with(typed(&with_leeway(), &cells).unwrap());
    user.expect("Breaks 1 rule")
        .click("Re-plan")
        .expect("Retimed (1)")
        .expect("Where Hand was");
    assert_eq!(user.stay("Hand"), "North 13:15");
}

#[test]
fn what_if_tries_one_more_of_a_resource_and_longer_days() {
    let cells = [
        ("Eye", JobField::Needs, "C-arm"),
        ("Hip", JobField::Needs, "C-arm"),
        ("Scope", JobField::End, "17:00"),
    ];
    let mut user = User::with(typed(&plain(), &cells).unwrap());
    user.click("What if tab").click("What to vary");
    assert!(!user.sees("Daily working limit"));
    user.click("Count of C-arm")
        .click("Draw the curve")
        .expect("One more C-arm stops paying at 2, with value 4.");
    user.click("What to vary")
        .click("Longer days")
        .click("Draw the curve");
    user.expect("Longer days stop paying at 1 h more, with value 4.");
}

#[test]
fn a_longer_day_keeps_its_lunch_break_and_a_daily_limit_can_vary_where_there_is_one() {
    let (mut scenario, north) = (plain(), MachineId::at(0));
    let sessions =
        |texts: [&str; 2]| texts.map(|text| Opening::parse(text, Clock::TimeOfDay).unwrap());
    let machine = &mut scenario.as_fixed_mut().machines[north];
    machine.open = sessions(["13:00..16:00", "08:00..12:00"]).into();
    machine.max_daily_work = Some(Span::HOUR);
    let longer = Factor::LongerDays.applied(&scenario, Span::MINUTE.times(30).0);
    assert_eq!(
        longer.as_fixed().machines[north].open,
        sessions(["08:00..12:00", "13:00..16:30"])
    );
    let mut user = User::with(scenario);
    user.click("What if tab")
        .click("What to vary")
        .click("Daily working limit");
    user.retype("To", "4h\n")
        .click("Draw the curve")
        .expect("A longer limit stops paying at 3 h 30 min");
}

#[test]
fn each_weekday_gets_longer_at_its_own_end() {
    let (mut scenario, north) = (plain(), MachineId::at(0));
    let openings = |text| Opening::parse_list(text, Clock::Dates).unwrap();
    scenario.as_fixed_mut().machines[north].open = openings("Mon-Tue 8-12, Mon 13-16");
    let longer = Factor::LongerDays.applied(&scenario, Span::HOUR.0);
    assert_eq!(
        longer.as_fixed().machines[north].open,
        openings("Mon 8-12, Mon 13-17, Tue 8-13")
    );
}

#[test]
fn a_surgeon_who_is_busy_is_named_though_the_theatres_are_too() {
    let cells = [("Eye", JobField::End, "10:00")];
    let mut user = User::with(typed(&with_surgeons(), &cells).unwrap());
    user.send(Message::Reveal(user.job("Knee")))
        .expect("2 busy. Besides, Surgeon 1 is in North until 10:00.");
}

#[test]
fn a_remark_of_the_solver_shows_with_a_plan_or_without() {
    for has_plan in [true, false] {
        let mut user = User::with(with_leeway());
        user.key(Key::F5);
        let planner = &mut user.session_mut().planner;
        let outcome = &mut planner.run.as_mut().unwrap().outcome;
        outcome.remark = Some("The step is too fine.".to_owned());
        outcome.is_settled = false;
        outcome.schedule.take_if(|_| !has_plan);
        user.settle().expect("The step is too fine.");
    }
}
