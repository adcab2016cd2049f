//! The preview of a whole workbook: the roles of its sheets, its lookups, and what it asks and offers.

use super::*;
use crate::command::action::Action;
use crate::edit::Column;

impl User {
    /// A folder of tables is read as a workbook is.
    pub(super) fn import_sheets(&mut self, sheets: &[(&str, &str)]) -> &mut Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in sheets {
            std::fs::write(folder.path().join(format!("{name}.csv")), text).unwrap();
        }
        self.send(Message::Act(Action::Import))
            .give_path(folder.path())
    }
}

const AIRPORT: [(&str, &str); 4] = [
    (
        "Turns",
        "Flight,STA,STD,Type\nQ1,08:00,09:00,320\nQ2,08:00,10:00,77W\nQ3,11:00,,AT7\n",
    ),
    ("Stands", "Stand,Max wingspan\nA1,36\nB1,65\n"),
    ("Aircraft", "Type,Wingspan\n320,35.8\n77W,64.8\n"),
    ("Kit", "Item,Count\nTug,3\n"),
];

#[test]
fn the_preview_opens_on_the_sheets_whose_roles_can_be_changed() {
    let mut user = User::at_start(None);
    user.import_sheets(&AIRPORT)
        .expect("Gives the flights Wingspan for 2 keys");
    user.click("Take Kit for").click("Resources");
    user.click("Take Aircraft for").click("Not used");
    assert!(!user.sees("Gives the flights"));
    let scenario = user.click("Import 2 flights, without 1 bad row").scenario();
    let fixed = scenario.as_fixed();
    assert_eq!(
        (
            fixed.machines.len(),
            fixed.resources.len(),
            fixed.lookups.len()
        ),
        (2, 1, 0)
    );
}

#[test]
fn an_offered_rule_takes_one_click_and_a_lacking_key_is_filled_in_the_table() {
    let mut user = User::at_start(None);
    user.import_sheets(&AIRPORT).click("Add the rule");
    user.click("Drop the rule job.Wingspan > machine.Max wingspan => never")
        .click("Add the rule");
    user.click("Use 2 h on the ground")
        .click("Import 3 flights");
    user.expect("The lookup \"Aircraft\" lacks AT7");
    let cell = Cell {
        row: user.job("Q3"),
        column: Column::Note("Wingspan".to_owned()),
        text: "27.1".to_owned(),
    };
    user.send(Message::Edit(job_cells(vec![cell])));
    assert!(!user.sees("lacks AT7"));

    user.paste("Flight,STA,STD,Type\nQ9,15:00,16:00,77W\nQ8,15:00,16:00,AT7\n");
    user.click("Update the open scenario")
        .click("Update")
        .key(Key::F5)
        .expect("Proved best");
    assert!(
        ["Q8:A1", "Q9:B1"]
            .iter()
            .all(|stay| user.plan().contains(stay))
    );
}

#[test]
fn a_waiting_list_asks_for_its_days() {
    let mut user = User::at_start(None);
    user.paste("Case no,Surgeon,Minutes\nH1,Ash,90\nH2,Elm,60\n")
        .expect("not booked yet");
    user.retype("Days to plan", "2027-03-15..2027-03-16")
        .key(Key::Enter);
    user.expect("2 operations from 2027-03-15 to 2027-03-16");
    user.retype("Days to plan", "2027-03-17")
        .key(Key::Enter)
        .expect("2 operations on 2027-03-17");
}
