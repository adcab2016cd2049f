//! Tables in which a name comes more than once, and updates from them.

use super::*;

fn names(table: &str) -> Vec<String> {
    fields(&read(table).unwrap().scenario, &[JobField::Name])
}

#[test]
fn a_number_names_a_case_better_than_a_procedure() {
    let table = "Hosp No,Start,End,Procedure\n071,8:00,9:00,Hip\n072,9:00,10:00,Hip\n";
    assert_eq!(names(table), ["071", "072"]);
    assert_eq!(names(&table.replace("072", "071")), ["071", "071 #2"]);
    let one_of_each = table.replace("10:00,Hip", "10:00,Knee");
    assert_eq!(names(&one_of_each), ["071", "072"]);
}

#[test]
fn flight_numbers_are_names_though_they_repeat() {
    let table = "Arr Flt,Date,STA,STD\nQX1,2027-03-15,8:00,9:00\nQX1,2027-03-16,8:00,9:00\n";
    assert_eq!(names(table), ["QX1 2027-03-15", "QX1 2027-03-16"]);
    assert_eq!(read(table).unwrap().scenario.words().job.one, "flight");
}

#[test]
fn an_update_tells_jobs_of_one_name_apart_by_their_notes_and_times() {
    let open = "Name,Start,End,Value,Ward\nHip,8:00,9:00,1,East\nHip,9:00,10:00,2,West\n";
    let open = read(open).unwrap().scenario;
    for (table, meant) in [
        ("End\nHip,9:00,10:00", &["Hip #2 09:00 10:00 2"][..]),
        ("End,Ward\nHip,8:00,9:00,West", &["Hip #2 08:00 09:00 2"]),
        (
            "End\nHip,7:00,8:00\nHip,8:00,9:00\nHip,9:00,10:00",
            &[
                "Hip 08:00 09:00 1",
                "Hip #2 09:00 10:00 2",
                "Hip #3 07:00 08:00 1",
            ],
        ),
        // Numbers that the table itself gives are part of the names.
        (
            "End\nHip,9:00,10:00\nHip #2,8:00,9:00",
            &["Hip 09:00 10:00 1", "Hip #2 08:00 09:00 2"],
        ),
    ] {
        let update = update_from(&open, &format!("Name,Start,{table}\n")).unwrap();
        assert_eq!(jobs(&update.scenario(false)), meant, "{table}");
    }
}
