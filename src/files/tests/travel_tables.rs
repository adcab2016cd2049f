use super::*;
use crate::import_travel;
use model::Clock;

const JOBS: &str = "id,start,end,origin,destination\nT1,06:00,07:00,A,B\nT2,08:00,09:00,C,A\n";

/// Each as `origin>destination time cost`, parted by commas.
fn journeys(scenario: &Scenario) -> String {
    let journeys = scenario
        .as_fixed()
        .travel
        .iter()
        .map(|(origin, destination, journey)| {
            format!(
                "{origin}>{destination} {} {}",
                scenario.clock().span(journey.time),
                journey.cost
            )
        });
    Vec::from_iter(journeys).join(", ")
}

fn with_travel(travel: &str) -> Result<Loaded, String> {
    read_folder(&[("jobs", JOBS), ("travel", travel)])
}

fn pasted(text: &str, options: &ImportOptions, open: &Scenario) -> Result<Loaded, String> {
    let import = import_travel(&Source::pasted(text).unwrap(), options, open);
    import.finish(false).map_err(|error| error.to_string())
}

#[test]
fn a_list_is_read_under_the_headings_that_people_use() {
    for text in [
        "origin,destination,time,cost\nA,B,30,\nB,C,,2.5\n",
        "Deadheads\n\nTo;From;Price (€);Minutes\nB;A;-;30\nC;B;2,5;0\n",
        "From product,To product,Changeover (h),Penalty\nA,B,0.5,0\nB,C,0,2.5\n",
        "Previous,Next,Set-up time,Cost\nA,B,0:30,0\nB,C,0,2.5\n",
        "from,to,time,cost\nA,B,3.0E+01,0\nB,C,0,2.5\nTotal,,30,2.5\n",
        "Von,Nach,Fahrzeit,Kosten\nA,B,30 min,0\nB,C,0,2.5\n",
        "Lieu de départ,Lieu d'arrivée,Temps d'approche,Coût\nA,B,30,0\nB,C,0,2.5\n",
        "from_stop_id,to_stop_id,min_transfer_time,cost\nA,B,1800,0\nB,C,0,2.5\n",
        "Start stop,End stop,Distance (km),Duration,Cost\nA,B,12,30,0\nA,B,12,30,0\nB,C,3,0,2.5\n",
    ] {
        let loaded = with_travel(text).unwrap_or_else(|error| panic!("{text}{error}"));
        assert_eq!(
            journeys(&loaded.scenario),
            "A>B 30 min 0, B>C 0 min 2.5",
            "{text}"
        );
    }
}

#[test]
fn a_matrix_is_read_in_the_layouts_that_people_use() {
    for text in [
        ",A,B,C\nA,,10,-\nB,12,-,5\nC,x,6,\n",
        "Travel times\nFrom \\ To,C,B,A\nA,,10,\nB,5,,12\nC,,6,\nSource: the depot\n",
        "A,B,C\nA,,10,-\nB,12,,5\nC,-,6,-\n",
        "From,To,,\n,A,B,C\nA,,10,\nB,12,,5\nC,,6,\n",
        ",,To,,\n,,A,B,C\nFrom,A,,10,\n,B,12,,5\n,C,,6,\n",
        "Seconds,A,B,C\nA,,600,\nB,720,,300\nC,,360,\n",
    ] {
        let loaded = with_travel(text).unwrap_or_else(|error| panic!("{text}{error}"));
        let expected = "A>B 10 min 0, B>A 12 min 0, B>C 5 min 0, C>B 6 min 0";
        assert_eq!(journeys(&loaded.scenario), expected, "{text}");
        assert_eq!(loaded.notes, [""; 0], "{text}");
    }
    let summed = with_travel(",A,B,Total\nA,,10,10\nB,12,,12\nTotal,12,10,22\n").unwrap();
    assert_eq!(journeys(&summed.scenario), "A>B 10 min 0, B>A 12 min 0");
    let numbered = with_travel(",1,2\n1,1,2\n2,3,0\n").unwrap().scenario;
    assert_eq!(
        journeys(&numbered),
        "1>1 1 min 0, 1>2 2 min 0, 2>1 3 min 0, 2>2 0 min 0"
    );
}

#[test]
fn a_second_matrix_gives_the_costs() {
    let (times, costs) = (",A,B\nA,,10\nB,12,\n", ",A,B\nA,0,3\nB,,0\n");
    for loaded in [
        with_travel(&format!("{times}\nCost{costs}")),
        with_travel(&format!("Costs\n{costs}\nMinutes\n{times}")),
        read_folder(&[("jobs", JOBS), ("travel", times), ("travel_costs", costs)]),
    ] {
        let expected = "A>A 0 min 0, A>B 10 min 3, B>A 12 min 0, B>B 0 min 0";
        let loaded = loaded.unwrap();
        assert_eq!(journeys(&loaded.scenario), expected);
        assert!(
            loaded
                .notes
                .iter()
                .all(|note| !note.contains("no way back"))
        );
    }
    assert_fails(
        with_travel(&format!("{times}{costs}")),
        "the times are given twice",
    );
    assert_fails(
        with_travel(",A,B\nA,,10\nB,-,\nCost,A,B\nA,,1\nB,2,\n"),
        "row 6: the journey from B to A has a cost and no time",
    );
}

#[test]
fn one_direction_is_a_remark_in_a_list_and_a_question_in_a_matrix() {
    let (list, half) = (
        "from,to,time\nA,B,10\nA,C,20\nC,A,25\n",
        ",A,B,C\nA,0,10,20\nB,,0,5\nC,,,0\n",
    );
    assert_notes(
        &with_travel(list).unwrap(),
        "the journey from A to B, so there is none: 1 such in all",
    );
    assert_fails(
        with_travel(half),
        "--journeys both-ways or --journeys one-way",
    );
    let full = ",A,B,C\nA,0,1,2\nB,1,0,5\nC,2,5,0\n";
    assert_fails(
        with_travel(&format!("{full}Cost{half}")),
        "in one direction only",
    );
    let open = read(JOBS).unwrap().scenario;
    let read = |text, is_both_ways| {
        let options = ImportOptions {
            is_both_ways: Some(is_both_ways),
            ..Default::default()
        };
        pasted(text, &options, &open).unwrap().scenario
    };
    assert_eq!(
        journeys(&read(list, true)),
        "A>B 10 min 0, A>C 20 min 0, B>A 10 min 0, C>A 25 min 0"
    );
    assert_eq!(
        [true, false].map(|is_both| read(half, is_both).as_fixed().travel.len()),
        [9, 6]
    );
}

#[test]
fn what_could_be_misread_is_refused_with_its_place() {
    for (text, part) in [
        (
            "from,to,time\nA,B,10\nB,A,10\n a ,b,12\n",
            "row 4: the journey from A to B is given otherwise in row 2",
        ),
        (
            "from,to,time\nA,B,soon\n",
            "row 2, column \"time\": \"soon\" is not a length",
        ),
        ("from,to,time\nA,B,-\n", "no time or no way"),
        ("from,to,time\nA,B,-5\n", "negative"),
        (
            "from,to,cost\nA,B,-5\n",
            "row 2: the journey from A to B has the negative cost -5",
        ),
        ("from,to,time\nA,B,1,5\n", "more cells than headings"),
        (
            "from,to,time\nA,B,5\n〃,C,5\n",
            "row 3, column \"from\": write the place out",
        ),
        ("from,to,time\n#REF!,B,5\n", "#REF!"),
        ("from,to,km\nA,B,5\n", "no column gives a time or a cost"),
        (
            "from,to,Peak time,Night time\nA,B,5,4\n",
            "--travel-column time=HEADING",
        ),
        ("1,2,10\n2,3,12\n10,1,5\n", "travel needs the columns"),
        ("km,A,B\nA,,4\nB,4,\n", "distances"),
        ("To\\From,A,B\nA,,4\nB,5,\n", "destinations run down"),
        (",A,B\nA,,TBC\nB,4,\n", "row 2, column \"B\""),
        (",A,B\nA,,4\n,4,\nB,4,\n", "row 3: it has no origin"),
        (",A,,B\nA,,3,4\nB,4,,\n", "column 3 has no destination"),
        ("", "it is empty"),
    ] {
        assert_fails(with_travel(text), part);
    }
}

#[test]
fn what_may_be_a_slip_is_pointed_out() {
    for (text, part) in [
        (
            "from,to,time\nA,B,10\n,C,5\n",
            "no place: 1 in all, the first in row 3",
        ),
        (
            "from,to,time\nA,B,10\nb,C,5\n",
            "the place \"b\" was taken to be \"B\"",
        ),
        (
            "from,to,time\nA,B,10\n",
            "the place \"C\" (T2) is in no row",
        ),
        ("from,to,time\nA,B,0.25\nB,C,1.5\n", "\"time (h)\""),
        ("from,to,time\nA,B,12:30\nB,C,08:15\n", "12 h 30 min"),
        (
            ",A,B,C\nA,,4,5\nB,4,,6\nCc,5,6,\n",
            "\"Cc\" has a row and no column, and \"C\" a column",
        ),
        ("from,to,time,km\nA,B,10,4\n", "not read: \"km\""),
    ] {
        assert_notes(&with_travel(text).unwrap(), part);
    }
}

#[test]
fn sequencing_says_that_it_has_no_changeovers() {
    let tables = [
        ("jobs", "id,duration,due\nA,3,5\n"),
        ("travel", "from,to,time\nA,B,1\n"),
    ];
    assert_notes(&read_folder(&tables).unwrap(), "sequencing has no travel");
}

#[test]
fn an_imported_table_keeps_the_figure_that_it_lacks() {
    let open = with_travel("from,to,time,cost\nA,B,10,1\nB,C,20,2\n")
        .unwrap()
        .scenario;
    let loaded = pasted(
        "From\tTo\tCost\nA\tB\t7\nC\tA\t8\n",
        &Default::default(),
        &open,
    )
    .unwrap();
    assert_eq!(journeys(&loaded.scenario), "A>B 10 min 7, C>A 0 min 8");
}

#[test]
fn a_workbook_gives_its_sheet_of_travel_and_passes_over_one_that_only_has_the_name() {
    let book = |sheets: &[(&str, &str)]| {
        let mut book = rust_xlsxwriter::Workbook::new();
        for (name, text) in sheets {
            let sheet = book.add_worksheet().set_name(*name).unwrap();
            for (row, line) in (0..).zip(text.lines()) {
                sheet.write_row(row, 0, line.split(',')).unwrap();
            }
        }
        workbooks::opened(book, Default::default()).unwrap()
    };
    let loaded = book(&[
        ("Deadheads", "Platform,A,B\nA,,10\nB,12,"),
        ("Monday", JOBS),
    ]);
    assert_eq!(journeys(&loaded.scenario), "A>B 10 min 0, B>A 12 min 0");
    assert_eq!(
        (loaded.scenario.job_count(), loaded.scenario.machine_count()),
        (2, 0)
    );
    let loaded = book(&[("Monday", JOBS), ("Travel", "Who,Hotel\nAnn,Ritz")]);
    assert_notes(&loaded, "it was passed over");
}

#[test]
fn a_scenario_file_locates_a_bad_journey() {
    for (good, bad, message) in [
        (
            "cost: 2",
            "cost: -2",
            "line 14: travel: the journey from 7 to Quay has the negative cost -2",
        ),
        (
            "\"10 min\"",
            "\"soon\"",
            "line 15: time: \"soon\" is not a length",
        ),
        (
            "\"Mill\": ()",
            "\"Quay\": ()",
            "line 14: travel: the journey from 7 to Quay is given twice",
        ),
        ("cost: 2", "price: 2", "line 14"),
    ] {
        assert_fails(from_ron(&DUTIES.replace(good, bad), "depot"), message);
    }
}

proptest::proptest! {
    #[test]
    fn any_cells_give_a_sound_table_or_a_message(text in "((|from|to|cost|h|A|B|b|1|2|-|1e12|0:5|x)[,,,\n]){0,24}") {
        let mut open = from_ron(DUTIES, "depot").unwrap();
        open.as_fixed_mut().clock = [Clock::Dates, Clock::Numbers][text.len() % 2];
        match pasted(&text, &Default::default(), &open) {
            Ok(loaded) => assert_eq!(loaded.scenario.faults(), []),
            Err(message) => assert!(message.starts_with("Pasted cells"), "{message}"),
        }
    }
}
