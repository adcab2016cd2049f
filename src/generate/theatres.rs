//! Made-up work for operating theatres: an overbooked day, and a waiting list without sessions and with them.

use fastrand::Rng;

use model::{
    Anchor, Capacity, Clock, Days, FixedScenario, Hold, Job, Machine, Opening, Period, Resource,
    Session, Side, Span, StandingRule, Time, Value, Weekdays, Words,
};

/// Each specialty, its operations' lengths in minutes, and how many in ten of them need the C-arm.
const SPECIALTIES: [(&str, [i64; 6], u8); 5] = [
    ("General", [45, 60, 75, 90, 130, 190], 0),
    ("Orthopaedics", [45, 75, 90, 110, 125, 210], 4),
    ("Urology", [30, 45, 60, 90, 110, 180], 2),
    ("Gynaecology", [30, 50, 70, 90, 120, 160], 0),
    ("Eyes", [30, 30, 45, 60, 75, 100], 0),
];
const C_ARM: &str = "C-arm";
/// In minutes since midnight.
const OPENING: i64 = 8 * 60;
/// 4 January 2027, in days since 1970.
const FIRST_MONDAY: i64 = 20_822;

struct Hospital {
    random: Rng,
    scenario: FixedScenario,
    /// In minutes.
    step: i64,
    specialties: usize,
}

/// Surgeons' lists are booked back to back with no time for cleaning, and there are more surgeons than theatres. A start
/// may come half an hour sooner, or `leeway` minutes later.
pub fn day(seed: u64, jobs: usize, theatres: i64, leeway: i64) -> FixedScenario {
    const CLOSING: i64 = 17 * 60;
    let mut hospital = Hospital::new(seed, theatres, CLOSING, 5);
    let (mut surgeon, mut free_at) = (0, CLOSING);
    for _ in 0..jobs {
        if free_at > CLOSING - 150 {
            surgeon = hospital.add_surgeon(Vec::new(), None);
            free_at = OPENING + [0, 0, 30, 90, 270][hospital.random.usize(..5)];
        }
        let mut job = hospital.operation(surgeon);
        let length = job.length().0 / Span::MINUTE.0;
        let start = free_at.min(CLOSING - length);
        free_at = start + length + 5 * hospital.random.i64(-2..=6);
        job.shift(moment(0, start) - job.start);
        job.earliest = Some(moment(0, start - 30));
        job.latest = Some(moment(0, start + leeway));
        hospital.scenario.jobs.push(job);
    }
    hospital.finish()
}

/// No operation is booked. Each surgeon is there on two or three days of every week, and one operation in four is due
/// by the Wednesday of its week.
pub fn waiting_list(seed: u64, jobs: usize, theatres: i64, weeks: i64) -> FixedScenario {
    const CLOSING: i64 = 16 * 60;
    let mut hospital = Hospital::new(seed, theatres, CLOSING, 15);
    let surgeons = (jobs / weeks as usize / 9).max(1);
    for _ in 0..surgeons {
        let mut weekdays = [0, 1, 2, 3, 4];
        hospital.random.shuffle(&mut weekdays);
        let weekdays = &weekdays[..hospital.random.usize(2..=3)];
        let days = (0..7 * weeks).filter(|day| weekdays.contains(&(day % 7)));
        let open = days.map(|day| {
            Opening::once(Period {
                start: moment(day, OPENING),
                end: moment(day, CLOSING),
            })
        });
        hospital.add_surgeon(open.collect(), Some(Span::MINUTE.times(390)));
    }
    for at in 0..jobs as i64 {
        let (surgeon, monday) = (hospital.random.usize(..surgeons), at % weeks * 7);
        let mut job = hospital.operation(surgeon);
        let last_day = monday + if hospital.random.u8(..4) == 0 { 2 } else { 4 };
        job.shift(moment(monday, OPENING) - job.start);
        job.is_booked = false;
        job.earliest = Some(job.start);
        job.latest = Some(moment(last_day, CLOSING));
        hospital.scenario.jobs.push(job);
    }
    hospital.finish()
}

/// A week of half-day sessions, each held by one surgeon, with recovery, beds, an order on each list and targets.
pub fn lists(seed: u64, jobs: usize, theatres: i64) -> FixedScenario {
    let mut hospital = Hospital::new(seed, theatres, 24 * 60, 15);
    let (clock, theatres, monday) = (
        Clock::Dates,
        theatres as usize,
        Clock::Dates.day_of(moment(0, 0)),
    );
    let mut surgeons =
        Vec::from_iter((0..2 * theatres).map(|_| hospital.add_surgeon(Vec::new(), None)));
    for (day, start) in (0..5).flat_map(|day| [(day, 8 * 60 + 30), (day, 13 * 60 + 30)]) {
        hospital.random.shuffle(&mut surgeons);
        for (machine, &surgeon) in hospital.scenario.machines.ids().zip(&surgeons) {
            let [start, end] =
                [start, start + 240].map(|minutes| Time(0) + Span::MINUTE.times(minutes));
            let opening = Opening {
                period: Period { start, end },
                days: Weekdays::of([day]),
            };
            if day == 0 || hospital.random.u8(..8) > 0 {
                hospital.scenario.sessions.push(Session {
                    holders: vec![surgeon_name(surgeon)],
                    overrun: Span::MINUTE.times(30),
                    overrun_cost: Value::ONE,
                    ..Session::new(machine, vec![opening])
                });
            }
        }
    }
    for _ in 0..jobs {
        let surgeon = hospital.random.usize(..surgeons.len());
        let (mut job, random) = (hospital.operation(surgeon), &mut hospital.random);
        let bed = if job.length() > Span::HOUR {
            ["", "Ward", "Ward", "ICU"][random.usize(..4)]
        } else {
            ""
        };
        let mut some_day = |in_ten: u8| {
            if random.u8(..10) < in_ten {
                clock.days_text(Days::only(monday.plus(random.i64(0..5))))
            } else {
                String::new()
            }
        };
        let notes = [
            ("Target", some_day(3)),
            ("Away", some_day(1)),
            ("Age", random.u8(3..=90).to_string()),
            (
                "Alert",
                if random.u8(..14) == 0 { "MRSA" } else { "" }.to_owned(),
            ),
            ("Bed", bed.to_owned()),
            (
                "Nights",
                if bed.is_empty() {
                    String::new()
                } else {
                    random.u8(1..=3).to_string()
                },
            ),
        ];
        job.notes.extend(
            notes
                .into_iter()
                .filter(|own| !own.1.is_empty() || hospital.scenario.jobs.is_empty())
                .map(|(heading, text)| (heading.to_owned(), text)),
        );
        (job.is_booked, job.after, job.value) =
            (false, Span::MINUTE.times(15), job.value + Value::whole(20));
        hospital.scenario.jobs.push(job);
    }
    let mut scenario = hospital.finish();
    for machine in scenario.machines.values_mut() {
        *machine = Machine::named(&machine.name);
    }
    for (name, count) in [
        ("Recovery", theatres - theatres / 4),
        ("Ward", 3 * theatres),
        ("ICU", theatres),
    ] {
        scenario.resources.push(Resource {
            count,
            ..Resource::named(name)
        });
        let weekend = Opening {
            period: Period {
                start: Time(0),
                end: Time(0) + Span::DAY,
            },
            days: Weekdays::of([5, 6]),
        };
        if name != "Recovery" {
            scenario.capacities.push(Capacity {
                resource: name.to_owned(),
                periods: vec![weekend],
                count: Some(count / 2),
                ..Capacity::default()
            });
        }
    }
    let (column, constant) = (
        |heading: &str| Side::Job(heading.to_owned()),
        |text: &str| Side::Constant(text.to_owned()),
    );
    scenario.holds.push(Hold::new(
        constant("Recovery"),
        Anchor::End,
        constant("45 min"),
    ));
    scenario
        .holds
        .push(Hold::new(column("Bed"), Anchor::Day, column("Nights")));
    for (when, then) in [
        ("job.Age < 16", "first"),
        ("job.Alert = MRSA", "last"),
        ("stay.date = job.Away", "never"),
        ("", "-6 per day after job.Target"),
    ] {
        let rule = StandingRule::parse_when(when).and_then(|when| {
            Ok(StandingRule {
                when,
                then: then.parse()?,
            })
        });
        scenario
            .rules
            .push(rule.expect("these rules are well formed"));
    }
    scenario.period = Some(Days {
        first: monday,
        last: monday.plus(4),
    });
    scenario.settle();
    scenario
}

fn moment(day: i64, minutes: i64) -> Time {
    Time(0) + Span::DAY.times(FIRST_MONDAY + day) + Span::MINUTE.times(minutes)
}

impl Hospital {
    /// Each theatre takes two specialties.
    fn new(seed: u64, theatres: i64, closing: i64, step: i64) -> Self {
        let specialties = SPECIALTIES.len().min(theatres as usize + 1);
        let hours = Period {
            start: Time(0) + Span::MINUTE.times(OPENING),
            end: Time(0) + Span::MINUTE.times(closing),
        };
        let theatre = |at: usize| Machine {
            accepts: Vec::from([at, at + 1].map(|at| SPECIALTIES[at % specialties].0.to_owned())),
            open: vec![Opening {
                period: hours,
                days: Weekdays::ALL,
            }],
            ..Machine::named(&format!("Theatre {}", at + 1))
        };
        let scenario = FixedScenario {
            words: Words::regular("operation", "theatre"),
            clock: Clock::Dates,
            step: Some(Span::MINUTE.times(step)),
            machines: (0..theatres as usize).map(theatre).collect(),
            ..FixedScenario::default()
        };
        Self {
            random: Rng::with_seed(seed),
            scenario,
            step,
            specialties,
        }
    }

    /// Returns the surgeon's number, from 0.
    fn add_surgeon(&mut self, open: Vec<Opening>, max_daily_work: Option<Span>) -> usize {
        let surgeon = self.scenario.resources.len();
        self.scenario.resources.push(Resource {
            open,
            max_daily_work,
            ..Resource::named(&surgeon_name(surgeon))
        });
        surgeon
    }

    /// Its value is its length times an urgency.
    fn operation(&mut self, surgeon: usize) -> Job {
        let (specialty, lengths, with_c_arm) = SPECIALTIES[surgeon % self.specialties];
        let usual = lengths[self.random.usize(..lengths.len())];
        let length =
            (usual * self.random.i64(85..=125) / 100 + self.step / 2) / self.step * self.step;
        let mut needs = vec![surgeon_name(surgeon)];
        if self.random.u8(..10) < with_c_arm {
            needs.push(C_ARM.to_owned());
        }
        let name = format!("Op {}", self.scenario.jobs.len() + 1);
        Job {
            class: specialty.to_owned(),
            value: Value::whole(length / 5 * self.random.i64(2..=4)),
            after: Span::MINUTE.times(if length > 100 { 30 } else { 15 }),
            needs,
            ..Job::new(&name, Time(0), Time(0) + Span::MINUTE.times(length))
        }
    }

    fn finish(mut self) -> FixedScenario {
        let count = (self.scenario.machines.len() / 8).max(1);
        self.scenario.resources.push(Resource {
            count,
            ..Resource::named(C_ARM)
        });
        self.scenario
    }
}

fn surgeon_name(surgeon: usize) -> String {
    format!("Surgeon {}", surgeon + 1)
}
