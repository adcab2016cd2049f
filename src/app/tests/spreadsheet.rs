//! Ranges, the clipboard, columns of notes, and the spellings that a cell takes.

use super::*;
use crate::edit::{Cell, Column, Edit};
use model::{Field, Id, JobField, MachineField, OfKind, TaskField};

const DATED: &str = r#"Scenario(version: 1, clock: Dates, machines: [(id: "A")],
    jobs: [(id: "P", start: "2027-03-04 08:00", end: "2027-03-04 10:00")])"#;

fn column<F: Field>(scenario: &Scenario, field: F) -> String {
    let own = F::Owner::of(scenario).unwrap();
    let texts = F::rows(own).values().map(|row| field.get(row, own));
    texts.collect::<Vec<_>>().join(",")
}

fn in_first_row<F: Field>(field: F, text: &str) -> Vec<Cell<F>> {
    vec![Cell {
        row: F::Id::at(0),
        column: Column::Field(field),
        text: text.to_owned(),
    }]
}

impl User {
    fn in_jobs() -> Self {
        let mut user = Self::with_day();
        user.click("Jobs tab");
        user
    }

    fn column<F: Field>(&self, field: F) -> String {
        column(&self.scenario(), field)
    }

    pub(super) fn paste_cells(&mut self, text: &str) -> &mut Self {
        self.0.event(Event::Paste(text.to_owned()));
        self.settle()
    }

    fn select(&mut self, from: &str, to: &str) -> &mut Self {
        self.drag(self.at(from), self.at(to), Modifiers::NONE)
    }

    /// What `event` puts on the clipboard.
    pub(super) fn copied_by(&mut self, event: Event) -> String {
        self.0.event(event);
        self.0.step();
        let copied = self
            .0
            .output()
            .platform_output
            .commands
            .iter()
            .find_map(|command| match command {
                egui::OutputCommand::CopyText(text) => Some(text.clone()),
                _ => None,
            });
        self.settle();
        copied.unwrap()
    }
}

#[test]
fn a_range_is_selected_by_drag_click_or_keys_and_copied() {
    let mut user = User::in_jobs();
    user.select("Q, Start: 09:00", "P, Name: P");
    assert_eq!(user.copied_by(Event::Copy), "P\t08:00\nQ\t09:00");
    let to = user.click("W, Value: 9").at("X, Class: narrow");
    user.click_at(to, egui::PointerButton::Primary, Modifiers::SHIFT);
    assert_eq!(user.copied_by(Event::Copy), "9\twide\n1\tnarrow");
    user.press(Modifiers::SHIFT, Key::ArrowLeft)
        .press(Modifiers::SHIFT, Key::ArrowDown);
    assert_eq!(user.copied_by(Event::Copy), "9\n1\n2");
    assert_eq!(user.session().selection.jobs.len(), 3);
    assert_eq!(user.key(Key::Escape).copied_by(Event::Copy), "9");
}

#[test]
fn the_whole_table_is_pasted_back_unchanged() {
    for (tab, cell) in [
        ("Jobs tab", "P, Name: P"),
        ("Machines tab", "A, Name: A"),
        ("Values tab", "P, A: 5"),
    ] {
        let mut user = User::with_day();
        let text = user
            .click(tab)
            .click(cell)
            .command(Key::A)
            .copied_by(Event::Copy);
        assert!(text.lines().count() >= 3);
        user.paste_cells(&text);
        assert!(
            !user.sees("Nothing was") && user.app().dialogs.is_empty(),
            "{}",
            user.labels()
        );
        assert!(!user.session().document.can_undo());
    }
}

#[test]
fn cut_and_delete_clear_a_range_in_one_step() {
    let mut user = User::in_jobs();
    user.click("P, Class: narrow")
        .write("=1+1\n")
        .select("P, Value: 5", "Q, Class: narrow");
    let before = user.scenario();
    assert_eq!(user.copied_by(Event::Cut), "5\t'=1+1\n4\tnarrow");
    assert_eq!(user.column(JobField::Class), ",,wide,narrow,narrow");
    assert_eq!(
        user.paste_cells("5\t'=1+1\n4\tnarrow").scenario().kind,
        before.kind
    );
    assert_eq!(user.key(Key::Delete).column(JobField::Value), "1,1,9,1,2");
    assert_eq!(user.command(Key::Z).scenario().kind, before.kind);
}

#[test]
fn a_paste_follows_the_order_on_the_screen_and_adds_rows() {
    let mut user = User::in_jobs();
    let before = user.scenario();
    user.click("Column Value").click("Filter").write("narrow");
    user.click("R, Value: 2")
        .paste_cells("20\r\n40\r\n50\r\n0.5\r\n");
    assert_eq!(user.column(JobField::Value), "50,40,9,1,20,0.5");
    assert!(user.at("Job 6, Value: 0.5").y > user.at("P, Value: 50").y);
    assert_eq!(user.command(Key::Z).scenario(), before);
}

#[test]
fn machines_and_tasks_are_pasted_too() {
    let mut user = User::with_day();
    user.click("Machines tab")
        .click("C, Name: C")
        .paste_cells("C\tFar\nD\tFar\twide\t7,5 h");
    assert_eq!(user.column(MachineField::MaxWork), ",,,7 h 30 min");
    let tasks = r#"Scenario(version: 1, goal: Tardiness, jobs: [(id: "A", duration: 1, due: 9)])"#;
    let mut user = User::with(from_ron(tasks, "tasks").unwrap());
    user.click("Jobs tab")
        .click("A, Name: A")
        .paste_cells("A\t2,5\t4\nB\t3\t1.200,5");
    assert_eq!(user.column(TaskField::Due), "4,1200.5");
}

#[test]
fn one_cell_fills_a_range_and_so_does_its_first_row() {
    let mut user = User::in_jobs();
    user.select("Q, Value: 4", "X, Value: 1").paste_cells("7\n");
    assert_eq!(user.column(JobField::Value), "5,7,7,7,2");
    user.select("P, Value: 5", "W, Class: wide").command(Key::D);
    assert_eq!(user.column(JobField::Value), "5,5,5,7,2");
    assert!(!user.column(JobField::Class).contains("wide"));
    user.right_click("R, Value: 2").click("Fill down");
    assert_eq!(user.column(JobField::Value), "5,5,5,7,7");
    user.select("W, Value: 5", "R, Value: 7")
        .click("Edit")
        .click("Fill down");
    assert_eq!(user.column(JobField::Value), "5,5,5,5,5");
    user.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::D);
    assert_eq!(user.scenario().job_count(), 8);
}

#[test]
fn a_bad_paste_names_its_cell_and_changes_nothing() {
    let mut user = User::in_jobs();
    for (cell, text, message) in [
        (
            "P, Value: 5",
            "1\nlots",
            "Row 2 (Q), column Value: \"lots\" is not a number",
        ),
        (
            "R, Name: R",
            "R\nP",
            "Row 6 (new), column Name: the name \"P\" is used twice",
        ),
        (
            "P, Start: 08:00",
            "12:00\t11:00",
            "Row 1 (P), column End: the end 11:00 is not after",
        ),
        (
            "P, Start: 08:00",
            "12:00\t13:00\t30",
            "column Length: this ends it at 12:30",
        ),
        (
            "P, Pinned to: ",
            "A\tC",
            "column In the plan: this cell is read-only",
        ),
        (
            "P, Pinned to: ",
            "A\t\tnote\tmore",
            "\"more\" would fall beyond it",
        ),
    ] {
        user.click(cell).paste_cells(text).expect(message);
    }
    user.select("P, Name: P", "Q, Value: 4")
        .key(Key::Delete)
        .expect("Nothing was changed. Row 1 (P)");
    assert!(!user.session().document.can_undo());
}

#[test]
fn headings_or_no_cursor_open_the_preview() {
    let mut user = User::in_jobs();
    user.paste("Y\t8:00\t9:00\nZ\t9:00\t9:30\n")
        .key(Key::Escape);
    user.click("P, Name: P")
        .paste("Flight\tArrival\tDeparture\nKL1\t8:00\t9:00\n");
    assert!(!user.session().document.can_undo());
}

#[test]
fn the_cursor_takes_a_paste_after_a_visit_to_another_tab() {
    let mut user = User::in_jobs();
    user.click("Q, Class: narrow")
        .click("Plan tab")
        .click("Jobs tab")
        .paste_cells("Room\nGate");
    assert_eq!(
        user.column(JobField::Class),
        "narrow,Room,Gate,narrow,narrow"
    );
    user.paste("Class\nwide");
}

#[test]
fn values_are_pasted_and_filled_within_their_grid() {
    let mut user = User::with_day();
    user.click("Values tab")
        .click("P, A: 5")
        .paste_cells("25%\t-\n1,200.5\t3");
    user.expect("P, A: 0.25")
        .expect("P, B: –")
        .expect("Q, A: 1200.5");
    user.select("Q, B: 3", "R, B: 2")
        .command(Key::D)
        .expect("R, B: 3")
        .expect("1 cell is read-only");
    user.click("R, C: 2")
        .paste_cells("1\n2")
        .expect("there is room for 1");
}

#[test]
fn a_column_of_notes_is_added_kept_while_empty_and_removed() {
    let mut user = User::in_jobs();
    user.click("Add notes")
        .write("Length\n")
        .expect("already names a column");
    user.click("Heading of the notes")
        .command(Key::A)
        .write("Crew\n")
        .write("Ann\n");
    user.click("P, Crew: Ann")
        .key(Key::Delete)
        .expect("Column Crew");
    let saved = files::to_ron(&user.scenario());
    assert_eq!(from_ron(&saved, "saved"), Ok(user.scenario()));
    user.click("Edit")
        .click("Add a column of notes…")
        .write("crew\n");
    user.expect("already names a column").click("Cancel");
    user.right_click("Q, Crew: ")
        .click("Remove the column “Crew”");
    assert!(!user.sees("Column Crew"));
}

#[test]
fn a_start_takes_the_importers_spellings() {
    let scenario = from_ron(DATED, "dated").unwrap();
    let read = |text| {
        let edited = job_cells(in_first_row(JobField::Start, text)).applied(&scenario)?;
        Ok::<_, String>(edited.clock().period(edited.as_fixed().horizon().unwrap()))
    };
    for (text, period) in [
        ("9.45", "2027-03-04 09:45–10:00"),
        ("945", "2027-03-04 09:45–10:00"),
        ("2:30 pm", "2027-03-04 14:30–16:30"),
        ("14h30", "2027-03-04 14:30–16:30"),
        ("07:00-15:30", "2027-03-04 07:00–15:30"),
        ("22:00-06:00", "2027-03-04 22:00–2027-03-05 06:00"),
        ("2027-03-05 07:00-09:00", "2027-03-05 07:00–09:00"),
        ("5 March 2027 9:00", "2027-03-05 09:00–11:00"),
        ("05/03/2027 9:00", "2027-03-05 09:00–11:00"),
        ("03/05/2027 9:00", "2027-03-05 09:00–11:00"),
    ] {
        assert_eq!(read(text).as_deref(), Ok(period), "{text}");
    }
    assert!(
        read("06/07/2027 9:00")
            .unwrap_err()
            .contains("2027-07-06 or 2027-06-07")
    );
    assert!(read("15/3").is_err());
}

#[test]
fn other_cells_take_the_importers_spellings() {
    let scenario = from_ron(DATED, "dated").unwrap();
    for (field, text, expected) in [
        (
            MachineField::Open,
            "07:00-15:30, 22.00-6.00",
            "07:00..15:30|22:00..06:00",
        ),
        (
            MachineField::Closed,
            "07:00-15:30",
            "2027-03-04 07:00..2027-03-04 15:30",
        ),
        (
            MachineField::Closed,
            "05/03/2027 22:00-06:00",
            "2027-03-05 22:00..2027-03-06 06:00",
        ),
        (MachineField::Buffer, "1:30", "1 h 30 min"),
        (MachineField::MaxWork, "1 h 30 min", "1 h 30 min"),
        (MachineField::Cost, "1,200.5", "1200.5"),
        (MachineField::Cost, "1.200,5", "1200.5"),
        (MachineField::Cost, "25%", "0.25"),
    ] {
        let edited = Edit::MachineCells(in_first_row(field, text)).applied(&scenario);
        assert_eq!(column(&edited.unwrap(), field), expected, "{text}");
    }
    let doubtful = job_cells(in_first_row(JobField::Value, "1,200")).applied(&scenario);
    assert!(doubtful.unwrap_err().contains("may be 1200 or 1.200"));
}

#[test]
fn a_start_and_an_end_are_judged_together() {
    let mut user = User::with(from_ron(DATED, "dated").unwrap());
    user.click("Jobs tab").click("P, Start: 2027-03-04 08:00");
    user.paste_cells("2027-03-01 06:00\t7:00")
        .expect("P, End: 2027-03-01 07:00");
}

#[test]
fn a_preview_begins_at_the_top_and_its_lists_open_at_once() {
    let rows: String = (1..200)
        .map(|row| format!("J{row},{row},{}\n", row + 1))
        .collect();
    let (mut user, text) = (
        User::at_start(None),
        format!("id,start,end\nFirst,0,1\n{rows}"),
    );
    user.paste(&text).click("2, id: First").command(Key::End);
    assert!(!user.sees("id: First"));
    user.click("Cancel").paste(&text).expect("id: First");
    let at = user.at("Goal");
    user.0.hover_at(at);
    user.0.step();
    for is_open in [true, false, true] {
        for pressed in [true, false] {
            user.0.input_mut().events.push(Event::PointerButton {
                pos: at,
                button: egui::PointerButton::Primary,
                pressed,
                modifiers: Modifiers::NONE,
            });
            user.0.step();
        }
        assert_eq!(user.sees("Least weighted tardiness"), is_open);
    }
}

#[test]
fn a_list_opens_again_on_a_click_in_the_frame_after_a_choice() {
    let mut user = User::at_start(None);
    user.paste("id,start,end\nA,1,2\n").click("It is about");
    for pos in [user.at("Trips on drivers"), user.at("It is about")] {
        let click = [true, false].map(|pressed| Event::PointerButton {
            pos,
            button: egui::PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        });
        user.0.input_mut().events.push(Event::PointerMoved(pos));
        user.0.input_mut().events.extend(click);
        user.0.step();
    }
    user.settle()
        .expect("Import 1 trip")
        .expect("Operations in theatres");
}
