use crate::{
    Clock, Comparison, Consequence, Fingerprint, Fit, FixedScenario, Id, Job, JobId, Location,
    Machine, MachineId, Occupancy, Operator, Scenario, Side, Span, StandingRule, Stays, Value,
    Words,
};

fn rule(when: &str, then: &str) -> StandingRule {
    StandingRule {
        when: StandingRule::parse_when(when).unwrap(),
        then: then.parse().unwrap(),
    }
}

fn apron(rules: &[(&str, &str)]) -> FixedScenario {
    let notes = |headings: [&str; 3], cells: [&str; 3]| {
        let filled = headings
            .into_iter()
            .zip(cells)
            .filter(|(_, cell)| !cell.is_empty());
        filled
            .map(|(heading, cell)| (heading.to_owned(), cell.to_owned()))
            .collect()
    };
    let flight = |(name, at, cells)| {
        let start = Clock::Dates
            .parse_time(&format!("2027-03-15 {at}"))
            .unwrap();
        let job = Job::new(name, start, start + Span::HOUR);
        Job {
            value: Value::whole(100),
            notes: notes(["Wing span", "Type", "Traffic"], cells),
            ..job
        }
    };
    let gate = |(name, cells)| Machine {
        notes: notes(["Max span", "Pier", "Traffic"], cells),
        ..Machine::named(name)
    };
    let flights = [
        ("F1", "06:00", ["35,8", "3E2", "D"]),
        ("F2", "12:00", ["60.3", "300", "i"]),
        ("F3", "23:00", ["", "33E", ""]),
    ];
    let mut scenario = FixedScenario {
        clock: Clock::Dates,
        jobs: flights.map(flight).into_iter().collect(),
        machines: [("A1", ["36", "A", "D, I"]), ("B1", ["65", "B", "I"])]
            .map(gate)
            .into_iter()
            .collect(),
        rules: rules.iter().map(|(when, then)| rule(when, then)).collect(),
        ..FixedScenario::default()
    };
    scenario.settle();
    scenario
}

/// The pairs that `when` holds for, such as "F2/A1".
fn touched(when: &str) -> String {
    let scenario = apron(&[(when, "never")]);
    assert_eq!(scenario.faults(), []);
    let mut pairs = Vec::new();
    for job in scenario.jobs.values() {
        let barred = scenario
            .machines
            .iter()
            .filter(|&(at, _)| job.is_barred_from(at));
        pairs.extend(barred.map(|(_, machine)| format!("{}/{}", job.name, machine.name)));
    }
    assert_eq!(
        scenario.pairs_touched(&rule(when, "never")),
        Ok(pairs.len())
    );
    pairs.join(" ")
}

#[test]
fn comparisons_hold_for_the_pairs_that_they_speak_of() {
    for (when, pairs) in [
        ("job.Wing span > machine.Max span", "F2/A1"),
        ("JOB.wing_span <= Machine.maxspan", "F1/A1 F1/B1 F2/B1"),
        ("job.Traffic = machine.Traffic", "F1/A1 F2/A1 F2/B1"),
        ("job.Traffic != machine.Traffic", "F1/B1"),
        ("job.Type = 300.0|33E AND machine.Pier = b", "F2/B1 F3/B1"),
        ("job.start >= 22:00 and machine.Pier < B", "F3/A1"),
        ("job.start < 2027-03-15 12:00 and machine.id = B1", "F1/B1"),
        (
            "job.duration > 59 and job.id = F1 and 40 > machine.Max span",
            "F1/A1",
        ),
    ] {
        assert_eq!(touched(when), pairs, "{when}");
    }
}

#[test]
fn shares_multiply_before_amounts_are_added_whatever_their_order() {
    let mut scenario = apron(&[
        ("machine.Pier = B", "+20"),
        ("job.id = F1", "50%"),
        ("machine.Pier = B", "30%"),
        ("job.id = F1", "-5"),
    ]);
    let (first, second) = (JobId::at(0), JobId::at(1));
    scenario.jobs[second]
        .fits
        .set(MachineId::at(1), Fit::Worth(Value::whole(10)));
    let values = |job: JobId| [0, 1].map(|at| scenario.jobs[job].value_on(MachineId::at(at)));
    assert_eq!(
        [values(first), values(second)],
        [[45, 30], [100, 23]].map(|row| row.map(Value::whole))
    );
}

#[test]
fn a_fault_names_the_rule_and_its_cause() {
    for (when, cause) in [
        (
            "job.Wingspam > 3",
            "the jobs have no column \"Wingspam\"; they have Traffic, Type, Wing span",
        ),
        (
            "job.Type > 300",
            "it compares text with a number: the Type of F1 is \"3E2\"",
        ),
        (
            "job.Wing span > Max span",
            "it compares text with a number: one side is \"Max span\"",
        ),
        ("job.Wing span > 1,200", "it compares text with a number"),
        (
            "job.Traffic > B2",
            "words without digits, have an order: one side is \"B2\"",
        ),
        ("job.start > soon", "it compares text with a time"),
        ("job.Traffic = gate.Traffic", "write machine.Traffic"),
    ] {
        let faults = apron(&[("machine.Pier = B", "+1"), (when, "never")]).faults();
        assert_eq!(faults[0].location, Location::Rule(Id::at(1)));
        assert!(faults[0].cause.contains(cause), "{}", faults[0].cause);
    }
    let huge = apron(&[("machine.Pier = B", "2000000000000%"); 3]);
    assert!(huge.faults()[0].cause.contains("too large"));
}

#[test]
fn text_that_could_be_misread_is_refused() {
    for (when, cause) in [
        ("Wing span > 36", "write job.Wing span"),
        ("job.Service = Ear and Nose", "\"Nose\" compares nothing"),
        ("job.Type = 332 or job.Type = 333", "two comparisons"),
        ("job.Type = 332 or 333", "part the choices with |"),
        ("job.Type =", "something on each side"),
        ("job.Type = 332 and", "compares nothing"),
        ("job.\"Type = 332", "not closed"),
    ] {
        let error = StandingRule::parse_when(when).unwrap_err();
        assert!(error.contains(cause), "{when}: {error}");
    }
    for then in ["", "always", "+20%", "-20%", "1e3", "0,5"] {
        assert!(then.parse::<Consequence>().is_err(), "{then}");
    }
}

proptest::proptest! {
    #[test]
    fn any_heading_and_constant_read_back(texts in proptest::collection::vec("(and|or|job|a|é|[ .\"<=!|])+", 2)) {
        let [heading, constant] = [0, 1].map(|at| texts[at].trim().to_owned());
        proptest::prop_assume!(!heading.is_empty() && !constant.is_empty());
        let comparison = Comparison { left: Side::Job(heading), operator: Operator::AtMost, right: Side::Constant(constant) };
        let rule = StandingRule { when: vec![comparison; 2], then: Consequence::Never };
        proptest::prop_assert_eq!(StandingRule::parse_when(&rule.when_text()), Ok(rule.when));
    }
}

#[test]
fn a_rule_reads_as_a_sentence_and_is_named_where_it_bars() {
    assert_eq!(
        rule("job.Airline = QX|ZQ and machine.Pier != B", "-5").sentence(&Words::default()),
        "Worth 5 less when the job's Airline is one of QX, ZQ and the machine's Pier is not B."
    );
    let scenario = apron(&[
        ("job.Wing span > machine.Max span", "never"),
        ("machine.Pier = B", "never"),
    ]);
    assert_eq!(
        Occupancy::new(&scenario, &Stays::default()).reason(&scenario, JobId::at(1)),
        "It is barred from every machine that could take it: by rule 1, as the job's Wing span is above the machine's Max span; \
         or by rule 2, as the machine's Pier is B."
    );
}

#[test]
fn rules_follow_edits_and_withdraw_proofs() {
    let mut scenario = Scenario::from(apron(&[("job.Wing span > machine.Max span", "never")]));
    let (before, first) = (Fingerprint::of(&scenario), JobId::at(0));
    scenario.as_fixed_mut().jobs[first]
        .notes
        .insert("Wing span".to_owned(), "40".to_owned());
    scenario.refit_plans();
    assert_ne!(Fingerprint::of(&scenario), before);
    assert!(!scenario.as_fixed().is_eligible(first, MachineId::at(0)));
    scenario.retain_machines(|machine| machine.index() == 1);
    assert!(scenario.as_fixed().is_eligible(first, MachineId::at(0)));
}
