//! What a workbook says beside its text: formats, merged cells, hidden parts and other sheets.

use rust_xlsxwriter::{Format, Workbook, Worksheet};

use super::*;

fn sheet<'a>(book: &'a mut Workbook, name: &str, rows: &[&[&str]]) -> &'a mut Worksheet {
    let sheet = book.add_worksheet().set_name(name).unwrap();
    for (row, cells) in (0..).zip(rows) {
        sheet.write_row(row, 0, cells.iter().copied()).unwrap();
    }
    sheet
}

pub(super) fn opened(mut book: Workbook, options: ImportOptions) -> Result<Loaded, String> {
    let (_folder, path) = saved("book.xlsx", book.save_to_buffer().unwrap());
    load(&path, &options).map_err(|error| error.to_string())
}

#[test]
fn a_number_means_what_its_format_shows() {
    for (start, length) in [
        ((830.0, "0000"), (1.5, "0.0 \"h\"")),
        ((830.0, "00\\:00"), (0.0625, "[h]:mm")),
        ((8.5 / 24.0, "h:mm AM/PM"), (0.0625, "0.00 \"days\"")),
        ((8.5 / 24.0, "hh:mm"), (90.0, "#,##0")),
        ((830.0, "[Blue]0000_)"), (1.5, "_(* 0.0\" h\"_);_(* (0.0)")),
    ] {
        let mut book = Workbook::new();
        let sheet = sheet(
            &mut book,
            "List",
            &[&["id", "start", "duration", "value"], &["A"]],
        );
        for (column, (number, format)) in (1..).zip([start, length, (0.25, "0%")]) {
            sheet
                .write_number_with_format(1, column, number, &Format::new().set_num_format(format))
                .unwrap();
        }
        assert_eq!(
            opened(book, ImportOptions::default()).map(|loaded| jobs(&loaded.scenario)),
            Ok(vec!["A 08:30 10:00 0.25".to_owned()]),
            "{start:?}"
        );
    }
}

#[test]
fn hidden_rows_are_mentioned_and_a_merged_banner_is_a_day() {
    let mut book = Workbook::new();
    let list = sheet(
        &mut book,
        "List",
        &[
            &["Case", "Start", "End"],
            &[],
            &["Hip", "08:00", "09:00"],
            &["Knee", "13:00", "14:00"],
        ],
    );
    list.merge_range(1, 0, 1, 2, "Monday 15 March 2027", &Format::new())
        .unwrap()
        .set_row_hidden(3)
        .unwrap();
    let loaded = opened(book, ImportOptions::default()).unwrap();
    assert_eq!(
        jobs(&loaded.scenario)[1],
        "Knee 2027-03-15 13:00 2027-03-15 14:00 1"
    );
    assert_notes(
        &loaded,
        "hidden rows were read like the others: 1 in all, the first being row 4",
    );
}

fn airport() -> Workbook {
    let mut book = Workbook::new();
    sheet(
        &mut book,
        "Stands",
        &[
            &["Stand No.", "Pier", "Turnaround", "Takes"],
            &["A1", "A", "15", "Wide"],
            &["B1", "B", "20", ""],
        ],
    );
    let turns: [&[&str]; 3] = [
        &["Flight", "STA", "STD", "Stand", "Type"],
        &["Q1", "08:00", "09:00", "B1", "Narrow"],
        &["Q2", "13:00", "14:00", "A1", "Wide"],
    ];
    sheet(&mut book, "Turns", &turns);
    book
}

#[test]
fn machines_come_from_their_own_sheet_with_their_own_mapping_and_notes() {
    let machines_columns = vec![("accepts".to_owned(), "Takes".to_owned())];
    let scenario = opened(
        airport(),
        ImportOptions {
            machines_columns,
            ..Default::default()
        },
    )
    .unwrap()
    .scenario;
    let first = first_machine(&scenario);
    assert_eq!(
        (
            first.name.as_str(),
            scenario.clock().span(first.buffer).as_str()
        ),
        ("A1", "15 min")
    );
    assert_eq!(
        (
            first.accepts.concat().as_str(),
            first.notes["Pier"].as_str()
        ),
        ("Wide", "A")
    );
    assert_eq!(
        (
            scenario.as_fixed().machines.len(),
            scenario.plans.len(),
            scenario.words().machine.many.as_str()
        ),
        (2, 1, "stands")
    );
}

#[test]
fn each_machine_can_accept_the_classes_that_it_had_in_the_plan() {
    let options = ImportOptions {
        accepts_from_plan: true,
        machines_sheet: Some(String::new()),
        ..Default::default()
    };
    let scenario = opened(airport(), options).unwrap().scenario;
    let machines = || scenario.as_fixed().machines.values();
    assert!(
        machines()
            .map(|own| own.accepts.concat())
            .eq(["Wide", "Narrow"])
    );
    assert!(machines().all(|machine| machine.notes.is_empty()));
}

#[test]
fn a_theatre_workbook_gives_windows_from_its_cells_and_resources_from_their_sheet() {
    let mut book = Workbook::new();
    let list = sheet(
        &mut book,
        "List",
        &[
            &[
                "Case",
                "Date",
                "Start",
                "End",
                "Latest start",
                "Cleaning",
                "Surgeon",
            ],
            &["Hip", "", "", "", "", "", "Dr A"],
        ],
    );
    let cells = [
        (46_461.0, "dd/mm/yyyy"),
        (8.0 / 24.0, "hh:mm"),
        (10.0 / 24.0, "hh:mm"),
        (9.5 / 24.0, "h:mm AM/PM"),
        (0.25 / 24.0, "h:mm"),
    ];
    for (column, (number, format)) in (1..).zip(cells) {
        list.write_number_with_format(1, column, number, &Format::new().set_num_format(format))
            .unwrap();
    }
    sheet(
        &mut book,
        "Resources",
        &[&["Resource", "Count"], &["Dr A", "1"], &["C-arm", "2"]],
    );
    sheet(
        &mut book,
        "Theatres",
        &[&["Theatre"], &["T1"], &["T2"], &["T3"]],
    );
    let scenario = opened(book, ImportOptions::default()).unwrap().scenario;
    assert_eq!(
        fields(
            &scenario,
            &[JobField::Latest, JobField::After, JobField::Needs]
        ),
        ["2027-03-15 09:30,15 min,Dr A"]
    );
    assert_eq!(
        (
            scenario.machine_count(),
            scenario.as_fixed().resources.len()
        ),
        (3, 2)
    );
}

#[test]
fn a_strict_workbook_s_times_are_rounded_to_the_second() {
    let mut book = Workbook::new();
    let rows: [&[&str]; 2] = [&["id", "start", "end"], &["A"]];
    sheet(&mut book, "List", &rows)
        .write_row(1, 1, [111, 222])
        .unwrap();
    let bytes = std::io::Cursor::new(book.save_to_buffer().unwrap());
    let mut plain = zip::ZipArchive::new(bytes).unwrap();
    let mut strict = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for at in 0..plain.len() {
        let part = plain.by_index(at).unwrap();
        let name = String::from_utf8_lossy(part.name_raw()).into_owned();
        let text = std::io::read_to_string(part)
            .unwrap()
            .replace("><v>111<", " t=\"d\"><v>08:30:00.00000000000319750<")
            .replace("><v>222<", " t=\"d\"><v>09:09:59.99999999999680250<");
        strict
            .start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        std::io::Write::write_all(&mut strict, text.as_bytes()).unwrap();
    }
    let loaded = read(strict.finish().unwrap().into_inner()).unwrap();
    assert_eq!(jobs(&loaded.scenario), ["A 08:30 09:10 1"]);
}
