//! Building standing rules, and seeing what they do.

use super::*;
use crate::edit::{Column, Table};
use model::Fit;

const TOO_WIDE: &str = "the flight's Span is above the gate's Max span";

fn with_spans() -> Scenario {
    with_rule(&apron(), "job.Span > machine.Max span", "never")
}

fn rules(user: &User) -> Vec<String> {
    let scenario = user.session().scenario().as_fixed();
    scenario
        .rules
        .values()
        .map(|rule| format!("{}: {}", rule.when_text(), rule.then))
        .collect()
}

#[test]
fn a_rule_is_built_from_lists_and_its_tab_appears_with_it() {
    let mut user = User::with(apron());
    assert!(!user.sees("Rules tab"));
    user.click("Add a rule")
        .click("Add standing rule")
        .expect("Tick or type some values");
    user.click("Column 1")
        .click("the flight's Type")
        .click("Operator 1")
        .click("is above");
    user.click("Other side 1")
        .click("the gate's class")
        .expect("compares text with a number")
        .click("Add the rule");
    assert!(rules(&user).is_empty());

    user.click("Column 1")
        .click("the flight's Span")
        .click("Other side 1")
        .click("the gate's Max span");
    user.expect(&format!("Never when {TOO_WIDE}."))
        .expect("Holds for 2 of 12 pairs")
        .click("Add the rule");
    assert_eq!(rules(&user), ["job.Span > machine.Max span: never"]);
    user.expect("Rules tab")
        .expect("Edit rule 1")
        .expect("Holds for 2 of 12 pairs");
    user.command(Key::Z)
        .expect("No standing rules")
        .command(Key::Num1);
    assert!(!user.sees("Rules tab"));
}

#[test]
fn values_are_ticked_or_typed_and_a_rule_is_changed_copied_and_deleted() {
    let mut user = User::with(apron());
    user.send(Message::Act(Action::AddStandingRule));
    user.click("Column 1")
        .click("the flight's Type")
        .click("Pick 320")
        .click("Pick 773");
    user.expect("It leaves 3 flights with no gate, such as Long.");
    user.click("Add a comparison")
        .click("Column 2")
        .click("the gate's class")
        .retype("Values 2", "remote");
    user.retype("Share", "a fifth")
        .expect("is not a number")
        .retype("Share", "20%");
    user.expect("Holds for 3 of 12 pairs").click("Add the rule");
    user.click("Duplicate rule 1")
        .click("Remove comparison 2")
        .click("Pick 320")
        .retype("Amount", "-5")
        .click("Add the rule");
    user.click("Edit rule 1").click("Never").click("Apply");
    assert_eq!(
        rules(&user),
        [
            "job.Type = 320|773 and machine.class = remote: never",
            "job.Type = 773: -5"
        ]
    );
    assert_eq!(user.score(), Value::whole(175));
    assert_eq!(rules(user.click("Delete rule 1")), ["job.Type = 773: -5"]);
}

#[test]
fn a_rule_with_its_constant_on_the_left_means_the_same_after_the_form() {
    let mut user = User::with(with_rule(&apron(), "40 < job.span", "+1"));
    user.click("Rules tab").click("Edit rule 1").click("Apply");
    assert_eq!(rules(&user), ["job.span > 40: +1"]);
}

#[test]
fn the_matrix_names_the_rule_and_a_click_there_explains_it_and_changes_nothing() {
    let mut user = User::with(with_spans());
    let before = user.scenario();
    user.command(Key::Num4)
        .click("Jumbo, B: barred by rule 1")
        .point_at("Column Flight");
    user.expect(&format!("Jumbo is barred from B by rule 1, as {TOO_WIDE}"));
    assert_eq!(user.scenario(), before);
    user.click("Column B")
        .expect("Long, B: no")
        .click("Column B")
        .expect("Long, B: yes");
    assert_eq!(user.scenario(), before);
}

#[test]
fn the_values_show_what_the_rules_make_of_them_and_typing_changes_what_was_entered() {
    let mut scenario = with_rule(&apron(), "machine.class = Remote", "20%");
    let (long, remote) = (JobId::at(0), MachineId::at(2));
    scenario.as_fixed_mut().jobs[long]
        .fits
        .set(remote, Fit::Worth(Value::whole(50)));
    let mut user = User::with(scenario);
    let entered = |user: &User| user.scenario().as_fixed().jobs[long].fits.on(remote);
    user.command(Key::Num5)
        .click("Long, R: 10 under the rules")
        .expect("turn 50 into 10");
    assert_eq!(
        entered(user.key(Key::F2).write("0\n")),
        Fit::Worth(Value::whole(500))
    );
    user.expect("Long, R: 100 under the rules");
}

#[test]
fn a_drag_and_the_inspector_name_the_rule() {
    let mut user = User::with(with_spans());
    let from = user.at("Jumbo on A");
    let to = egui::pos2(from.x, user.at("Lane B").y);
    user.hold(from, to, Modifiers::NONE)
        .expect("R: barred by rule 1")
        .expect(&format!("Barred by rule 1, as {TOO_WIDE}"));
    user.release(to)
        .expect("Jumbo cannot go on B: barred by rule 1");
    user.key(Key::Delete)
        .expect(&format!("B, R: barred by rule 1, as {TOO_WIDE}"));
}

#[test]
fn a_column_that_a_rule_reads_cannot_be_removed_or_spoiled_and_outlasts_its_rows() {
    let mut user = User::with(with_spans());
    let removal = |heading: &str| {
        Message::Edit(Edit::Notes {
            table: Table::Jobs,
            heading: heading.to_owned(),
            is_wanted: false,
        })
    };
    user.send(removal("Span"))
        .expect("rule 1 reads the column “Span”");
    assert_eq!(user.scenario(), with_spans());
    user.send(removal("Type"));
    assert_eq!(user.scenario().as_fixed().jobs[JobId::at(0)].notes.len(), 1);

    let cell = Cell {
        row: JobId::at(0),
        column: Column::Note("Span".to_owned()),
        text: "wide".to_owned(),
    };
    user.send(Message::Edit(job_cells(vec![cell])))
        .expect("rule 1 would not work, since it compares text");

    let all = user.scenario().job_ids().collect();
    user.send(Message::Edit(Edit::DeleteJobs(all)))
        .command(Key::T);
    assert!(
        user.scenario().as_fixed().jobs[JobId::at(0)]
            .notes
            .contains_key("Span")
    );
}

#[test]
fn a_list_that_is_opened_again_by_a_tap_is_in_front_of_the_form() {
    let mut user = User::with(apron());
    user.send(Message::Act(Action::AddStandingRule));
    user.click("Operator 1").click("is above").click("Values 1");
    let (pos, button, modifiers) = (
        user.at("Operator 1"),
        egui::PointerButton::Primary,
        Modifiers::NONE,
    );
    user.0.hover_at(pos);
    user.0.run_steps(2);
    let tap = [true, false].map(|pressed| Event::PointerButton {
        pos,
        button,
        pressed,
        modifiers,
    });
    user.0.input_mut().events.extend(tap);
    user.settle().click("is below").retype("Values 1", "40");
    user.expect("Span is below 40");
}
