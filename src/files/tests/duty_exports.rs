use super::*;
use generate::random::Rule;
use generate::random_windows::{self, Extra};
use model::{DayFilter, Id, MachineId, Schedule, Value};

fn cases() -> impl Iterator<Item = Scenario> {
    (0..60).map(|seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let rules =
            Rule::mix(random.u64(..) & !(1 << Rule::Hours as u64 | 1 << Rule::Values as u64));
        let extras = Extra::mix((seed % 3 + 1) << Extra::Travel as u64 | random.u64(..4));
        let mut scenario = random_windows::fixed(&mut random, 8, 3, &rules, &extras);
        let own = scenario.as_fixed();
        let stays = own
            .jobs
            .ids()
            .skip(1)
            .map(|job| own.stay(job, MachineId::at(random.usize(..3))));
        let schedule = Schedule::Stays(stays.collect());
        scenario.keep_plan(Plan::unproved(Plan::IMPORTED, schedule));
        scenario
    })
}

#[test]
fn travel_and_breaks_come_back_from_every_format() {
    let awkward = DUTIES
        .replace("Mill", "=Mill, \\\"東\\\"")
        .replace("\"7\"", "\"007\"")
        .replace("Quay", "To");
    let frozen = [DUTIES, &awkward].map(|text| from_ron(text, "frozen").unwrap());
    assert_eq!(to_ron(&frozen[0]), DUTIES);
    for scenario in cases().chain(frozen) {
        assert_comes_back(&scenario);
    }
}

#[test]
fn an_exported_plan_reads_back_and_its_travel_costs_add_up() {
    let mut with_costs = 0;
    for scenario in cases() {
        let (_folder, path) = exported(&scenario, "plan.csv");
        let schedule = &scenario.plans[0].schedule;
        assert_eq!(
            &read_plan(&path, &scenario, false).unwrap().schedule,
            schedule
        );
        let rows = Source::open(&path, None).unwrap().sheets.remove(0).rows;
        let column = rows[0].texts().position(|heading| heading == "travel_cost");
        let total: Value = rows
            .iter()
            .filter_map(|row| row.text(column?).parse().ok())
            .sum();
        assert_eq!(
            total,
            check(&scenario, schedule).travel.cost,
            "{}",
            to_ron(&scenario)
        );
        with_costs += usize::from(total != Value::ZERO);
    }
    assert!(with_costs > 5);
}

#[test]
fn a_plan_says_what_lies_before_each_trip() {
    let scenario = from_ron(DUTIES, "frozen").unwrap();
    // The night is no break.
    let last = "D,Ann,2027-03-16 06:00,2027-03-16 07:00,7,,10 min,,\n";
    let expected = "job,machine,start,end,origin,destination,travel_before,travel_cost,break_before\n\
        A,Ann,2027-03-15 06:00,2027-03-15 09:00,Quay,Mill,,,\n\
        B,Ann,2027-03-15 10:00,2027-03-15 12:00,Quay,7,20 min,1.5,40 min\n\
        C,Ann,2027-03-15 12:10,2027-03-15 13:00,Mill,Mill,,,\n";
    assert_eq!(
        text_of(exported(&scenario, "plan.csv")),
        format!("{expected}{last}")
    );

    let days = scenario
        .clock()
        .parse_days("2027-03-16", &scenario.as_fixed().days())
        .unwrap();
    let options = ExportOptions {
        days: DayFilter::new(scenario.clock(), Some(days)),
        ..Default::default()
    };
    assert!(text_of(exported_with(&scenario, "plan.csv", &options)).ends_with(",7,10 min,,\n"));

    let calendar = text_of(exported(&scenario, "plan.ics")).replace("\r\n ", "");
    let description =
        r"origin: Quay\ndestination: 7\nTravel before: 20 min from Mill\nBreak before: 40 min";
    assert!(calendar.contains(description), "{calendar}");

    let source = cells_of(exported(&scenario, "plan.xlsx"));
    let row = &source.sheet("By driver").unwrap().rows[2];
    assert_eq!(
        Vec::from_iter(row.texts().skip(4)),
        ["Quay", "7", "20 min", "1.5", "40 min"]
    );
}

#[test]
fn notes_with_the_names_of_places_and_breaks_stay_notes() {
    let text = r#"Scenario(version: 1, clock: TimeOfDay,
        machines: [(id: "G", notes: {"max_stretch": "1 h", "min_break": "30", "Break after": "4 h", "Break": "30"})],
        jobs: [(id: "A", start: "08:00", end: "09:00", notes: {"origin": "LHR", "Destination": "JFK", "To": "LHR"})],
        plans: [(name: "Mine", lanes: [("G", ["A"])])],
    )"#;
    let old = from_ron(text, "old").unwrap();
    assert!(!old.as_fixed().has_duty_rules() && !old.as_fixed().has_places());
    let headings = "job,machine,start,end,value,class,required,pin,Destination,To,origin\n";
    assert!(text_of(exported(&old, "plan.csv")).starts_with(headings));
    let with_travel = text.replace(
        "version: 1,",
        r#"version: 2, travel: {"LHR": {"JFK": ()}},"#,
    );
    let with_breaks = text
        .replace("version: 1,", "version: 2,")
        .replace("\"G\", notes", "\"G\", max_stretch: 240, notes");
    for scenario in [text, &with_travel, &with_breaks].map(|text| from_ron(text, "notes").unwrap())
    {
        for again in through_tables(&scenario) {
            assert_eq!(again.kind, scenario.kind);
        }
    }
}

#[test]
fn without_travel_places_are_exported_like_notes() {
    let mut scenario = read("id,start,end,origin,destination\nA,0,1,LHR,JFK\n")
        .unwrap()
        .scenario;
    assert!(scenario.as_fixed().has_places());
    let plan =
        "job,machine,start,end,value,class,required,pin,destination,origin\nA,,0,1,1,,,,JFK,LHR\n";
    assert_eq!(text_of(exported(&scenario, "plan.csv")), plan);
    let job = scenario.as_fixed_mut().jobs.values_mut().next().unwrap();
    job.notes.insert("fleet".to_owned(), "A320".to_owned());
    let plan = text_of(exported(&scenario, "plan.csv"));
    assert!(
        plan.ends_with("pin,destination,fleet,origin\nA,,0,1,1,,,,JFK,A320,LHR\n"),
        "{plan}"
    );
}
