use super::*;
use model::{Fit, Id, MachineId, Pace, Value};

const JOBS: &str = "Flight,Start,End,Type,Span,Remark\nA,2027-03-15 23:30,2027-03-16 00:30,Wide,60,\nB,2027-03-15 09:00,2027-03-15 10:00,Narrow,34,\n";
const MACHINES: &str = "Gate,Max span\nG1,65\nG2,36\n";

fn with(name: &str, text: &str) -> Result<Loaded, String> {
    read_folder(&[("jobs", JOBS), ("machines", MACHINES), (name, text)])
}

/// Each job's fit on the two machines.
fn fits(loaded: &Loaded) -> Vec<[Fit; 2]> {
    let jobs = loaded.scenario.as_fixed().jobs.values();
    jobs.map(|job| [0, 1].map(|at| job.fit_on(MachineId::at(at))))
        .collect()
}

/// Each option as `machine start end value`.
fn options(loaded: &Loaded) -> Vec<String> {
    let fixed = loaded.scenario.as_fixed();
    let listed = fixed
        .jobs
        .values()
        .flat_map(|job| &job.options)
        .map(|option| {
            let [start, end] =
                [option.period.start, option.period.end].map(|time| fixed.clock.time(time));
            let value = option
                .value
                .map_or("usual".to_owned(), |value| value.to_string());
            format!(
                "{} {start} {end} {value}",
                fixed.machines[option.machine].name
            )
        });
    listed.collect()
}

#[test]
fn a_rule_names_a_column_by_its_heading_whatever_became_of_the_column() {
    let rules = "When;Then\njob.Type = Wide and machine.Gate = G2;never\njob.flight = B and machine.gate = G1;12,5 %\njob.Remark = VIP;+5\n";
    let loaded = with("rules", rules).unwrap();
    let eighth = Fit::Worth("0.125".parse().unwrap());
    assert_eq!(
        fits(&loaded),
        [[Fit::Usual, Fit::Barred], [eighth, Fit::Usual]]
    );
    let first = loaded.scenario.as_fixed().rules.values().next().unwrap();
    assert_eq!(first.when_text(), "job.class = Wide and machine.id = G2");
}

#[test]
fn a_rule_compares_a_length_in_the_unit_of_its_column() {
    let jobs = "id,start,Duration (h)\nA,08:00,3\nB,08:00,1\n";
    let loaded = read_folder(&[
        ("jobs", jobs),
        ("machines", MACHINES),
        ("rules", "when,then\njob.Duration (h) > 2,never\n"),
    ]);
    assert_eq!(fits(&loaded.unwrap()), [[Fit::Barred; 2], [Fit::Usual; 2]]);
}

#[test]
fn a_bad_rule_is_named_with_its_row() {
    for (rule, part) in [
        (
            "job.Wing > 3,never",
            "row 3, column \"when\": the flights have no column \"Wing\"",
        ),
        (
            "job.Type > machine.Max span,never",
            "row 3, column \"when\": it compares text with a number",
        ),
        (
            "job.Span > 3,sometimes",
            "row 3, column \"then\": \"sometimes\" is not never",
        ),
        ("job.Span > 3,", "row 3, column \"then\""),
        (
            "job.Type = Wide,Narrow,never",
            "row 3: it has more cells than headings",
        ),
    ] {
        assert_fails(
            with("rules", &format!("when,then\njob.Span < 0,never\n{rule}\n")),
            part,
        );
    }
    assert_fails(
        with("rules", "if,effect\njob.Span > 40,never\n"),
        "rules need the columns when and then",
    );
    assert_fails(
        with("settings", "setting,value\ntow_cost,-1\n"),
        "row 2: the cost -1 is negative",
    );
}

#[test]
fn tables_that_only_have_the_name_are_passed_over() {
    for (name, text) in [
        ("rules", "No,Text\n1,No smoking on the apron\n"),
        ("options", "Option,Choice\nColour,blue\n"),
    ] {
        assert_notes(&with(name, text).unwrap(), "it was passed over");
    }
}

#[test]
fn an_empty_file_of_rules_or_options_is_an_error() {
    for name in ["rules", "options"] {
        assert_fails(with(name, ""), &format!("{name}.csv: it is empty"));
    }
}

#[test]
fn an_option_takes_from_its_job_what_it_leaves_out() {
    let text = "job,machine,start,end,value\nA,G2,00:10,01:00,-4.5\nA,g1,,,\nB,G1,15/03/2027 09:20,,\nB,G2,,10:30,2\n";
    assert_eq!(
        options(&with("options", text).unwrap()),
        [
            "G1 2027-03-15 23:30 2027-03-16 00:30 usual",
            "G2 2027-03-16 00:10 2027-03-16 01:00 -4.5",
            "G1 2027-03-15 09:20 2027-03-15 10:20 usual",
            "G2 2027-03-15 09:00 2027-03-15 10:30 2",
        ]
    );
}

#[test]
fn options_are_read_in_the_zone_and_the_date_order_of_the_jobs() {
    let loaded = read_folder(&[
        (
            "jobs",
            "id,start,end\nA,03/04/2027 09:00,03/04/2027 10:00\nB,03/14/2027 09:00,03/14/2027 10:00\n",
        ),
        ("machines", MACHINES),
        ("settings", "setting,value\nzone,Europe/Berlin\n"),
        (
            "options",
            "job,machine,start,end\nA,G1,03/04/2027 09:10,2027-03-04T09:30Z\n",
        ),
    ]);
    assert_eq!(
        options(&loaded.unwrap()),
        ["G1 2027-03-04 09:10 2027-03-04 10:30 usual"]
    );
}

#[test]
fn a_bad_option_is_named_with_its_row() {
    for (option, part) in [
        (
            "C,G1,,,",
            "row 3, column \"job\": there is no readable job named \"C\"",
        ),
        (
            "B,G3,,,",
            "row 3, column \"machine\": there is no machine named \"G3\"",
        ),
        ("B,G1,soon,,", "row 3, column \"start\""),
        (
            "B,G1,,2027-03-15 08:00,",
            "row 3: the end 2027-03-15 08:00 is not after",
        ),
        ("B,G1,,,much", "row 3, column \"value\""),
        (
            "B,G2,09:00,10:00,3",
            "row 3: 2027-03-15 09:00–10:00 on G2 is listed twice",
        ),
    ] {
        assert_fails(
            with(
                "options",
                &format!("job,machine,start,end,value\nB,G2,,,\n{option}\n"),
            ),
            part,
        );
    }
}

#[test]
fn columns_of_tows_are_lengths_or_else_notes() {
    let tows = |headings: &str, cells: &str| {
        let loaded = read(format!("id,start,end,{headings}\nA,08:00,20:00,{cells}\n"))?;
        let wanted = [
            JobField::TowAfter,
            JobField::TowBefore,
            JobField::After,
            JobField::Before,
        ];
        Ok::<_, String>(fields(&loaded.scenario, &wanted).remove(0))
    };
    assert_eq!(
        tows("Tow after (h),Tow before", "1.5,45").unwrap(),
        "1 h 30 min,45 min,,"
    );
    for cells in ["09:30,18:00", "yes,no", "1,0"] {
        assert_eq!(tows("Tow after,Tow before", cells).unwrap(), ",,,");
    }
    assert_fails(
        tows("tow_after,tow_before", "soon,45"),
        "row 2, column \"tow_after\"",
    );
}

#[test]
fn a_pace_that_may_be_something_else_is_a_note() {
    let pace = |heading: &str, cell: &str| {
        let loaded = read_folder(&[
            ("jobs", JOBS),
            ("machines", &format!("id,{heading}\nG1,{cell}\n")),
        ])?;
        Ok::<_, String>(loaded.scenario.as_fixed().slowest_pace())
    };
    assert_eq!(pace("Pace", "150%"), "1.5".parse());
    assert_eq!(pace("pace", "12"), "12".parse());
    for (heading, cell) in [("Pace", "fast"), ("Pace", "120"), ("Pace (m/s)", "1.5")] {
        assert_eq!(pace(heading, cell), Ok(Pace::USUAL));
    }
    assert_fails(pace("pace", "0"), "row 2, column \"pace\"");
}

#[test]
fn the_cost_of_a_tow_may_have_a_decimal_comma() {
    let loaded = with("settings", "setting;value\ntow_cost;2,5\n").unwrap();
    assert_eq!(
        Ok(loaded.scenario.as_fixed().tow_cost),
        "2.5".parse::<Value>()
    );
}

#[test]
fn a_scenario_file_names_the_line_of_a_bad_rule_option_or_stay() {
    for (good, bad, part) in [
        (
            "tow_cost: 5",
            "tow_cost: -5",
            "line 8: tow_cost: the cost -5 is negative",
        ),
        (
            "machine.class",
            "machine.kind",
            "line 11: when: the gates have no column \"kind\"",
        ),
        ("\"+10\"", "\"more\"", "line 12: then"),
        (
            "12:10\", end: \"2027-03-15 13:20",
            "11:10\", end: \"2027-03-15 11:00",
            "line 27: options: the end",
        ),
        (
            "(job: \"QX3\"",
            "(job: \"QX9\"",
            "line 26: job: there is no job named \"QX9\"",
        ),
        (
            "[\"ZQ4\",",
            "[\"NV1\",",
            "line 35: plan \"My plan\": NV1 is listed twice",
        ),
    ] {
        assert_fails(from_ron(&APRON.replace(good, bad), "apron"), part);
    }
}
