//! Adds the rules of theatres, aprons and duties to a small random scenario.

use fastrand::Rng;

use super::random_lists::{self, Scale};
use super::{random, random_apron, random_duties};
use model::{Clock, FixedScenario, Opening, Period, Resource, Scenario, Span, Time, Zone};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extra {
    Windows,
    Turnarounds,
    Resources,
    /// Each time unit becomes three hours, so that there are a few days. Openings may then repeat.
    Daily,
    Tows,
    Options,
    Pace,
    /// Neighbours that only keep some classes off.
    Against,
    Standing,
    Travel,
    Breaks,
    Sessions,
    StayRules,
    Holds,
    Capacities,
}
impl Extra {
    /// Counting from 1 to 15 gives every mix of the first four, to 511 every mix of the first nine, and so on.
    pub fn mix(bits: u64) -> Vec<Self> {
        let all = [
            Self::Windows,
            Self::Turnarounds,
            Self::Resources,
            Self::Daily,
            Self::Tows,
            Self::Options,
            Self::Pace,
            Self::Against,
            Self::Standing,
            Self::Travel,
            Self::Breaks,
            Self::Sessions,
            Self::StayRules,
            Self::Holds,
            Self::Capacities,
        ];
        all.into_iter()
            .filter(|&extra| bits >> extra as u64 & 1 == 1)
            .collect()
    }
}

pub fn fixed(
    random: &mut Rng,
    jobs: usize,
    machines: usize,
    rules: &[random::Rule],
    extras: &[Extra],
) -> Scenario {
    let mut scenario = random::undistorted(random, jobs, machines, rules);
    if extras.contains(&Extra::Windows) {
        add_windows(&mut scenario, random);
    }
    if extras.contains(&Extra::Turnarounds) {
        for job in scenario.jobs.values_mut() {
            [job.before, job.after] = [(); 2].map(|()| Span::UNIT.times(random.i64(-1..=2).max(0)));
        }
    }
    if extras.contains(&Extra::Resources) {
        add_resources(&mut scenario, random);
    }
    random_apron::add(&mut scenario, random, extras);
    if extras.contains(&Extra::Travel) {
        random_duties::add_travel(&mut scenario, random);
    }
    if extras.contains(&Extra::Breaks) {
        random_duties::add_breaks(&mut scenario, random);
    }
    let mut scale = Scale {
        origin: Time(0),
        unit: Span::UNIT,
    };
    if extras.contains(&Extra::Daily) {
        scale = add_days(&mut scenario, random);
    } else if random.u8(..5) == 0
        && extras
            .iter()
            .all(|&extra| (extra as u8) < Extra::Sessions as u8)
    {
        random::distort_time(&mut scenario, random);
    }
    random_lists::add(&mut scenario, random, extras, scale);
    scenario.settle();
    assert_eq!(scenario.faults(), []);
    scenario.into()
}

fn add_windows(scenario: &mut FixedScenario, random: &mut Rng) {
    let step = [1, 1, 2, 3][random.usize(..4)];
    scenario.step = Some(Span::UNIT.times(step));
    for id in scenario.jobs.ids() {
        let (job, kind) = (&mut scenario.jobs[id], random.u8(..6));
        let [sooner, later] =
            [step, 2 * step + 1].map(|most| Span::UNIT.times(random.i64(0..=most)));
        job.earliest = (kind < 3).then(|| (job.start - sooner).max(Time(0)));
        job.latest = (1..5).contains(&kind).then(|| job.start + later);
        if kind == 1 {
            job.is_booked = false;
            job.earliest = Some(job.start);
        }
        if random.u8(..16) == 0 {
            scenario.jobs[id].pinned_start = Some(scenario.starts(id).last);
        }
    }
}

fn add_resources(scenario: &mut FixedScenario, random: &mut Rng) {
    let names = ["R", "S", "T"];
    for name in &names[..2] {
        let mut resource = Resource {
            count: random.usize(1..=2),
            ..Resource::named(name)
        };
        for _ in 0..random.i64(-2..=2) {
            let start = Time::whole(random.i64(0..8));
            resource.open.push(Opening::once(Period {
                start,
                end: start + Span::UNIT.times(random.i64(3..14)),
            }));
        }
        scenario.resources.push(resource);
    }
    for job in scenario.jobs.values_mut() {
        job.needs = names
            .into_iter()
            .filter(|_| random.u8(..5) < 2)
            .map(str::to_owned)
            .collect();
    }
}

fn add_days(scenario: &mut FixedScenario, random: &mut Rng) -> Scale {
    let unit = Span::HOUR.times(3);
    let spring = Clock::Dates.parse_time("2027-03-27 00:00").unwrap();
    let (clock, origin) = match random.u8(..4) {
        0 => (Clock::TimeOfDay, Time(0)),
        1 => (Clock::Week, Time(0) + Span::DAY.times(5)),
        2 => (Clock::Dates, spring),
        _ => (Clock::Zoned(Zone::named("Europe/Berlin").unwrap()), spring),
    };
    scenario.clock = clock;
    random::rescale(scenario, origin, unit);
    let limit = |random: &mut Rng| (random.u8(..3) > 0).then(|| unit.times(random.i64(0..=9)));
    let shift = |random: &mut Rng| {
        let days =
            ["", "", "Sat+Mon ", "Sun-Mon "][random.usize(..4) * usize::from(clock.has_days())];
        let times = ["03:00..21:00", "18:00..12:00", "00:00..24:00"][random.usize(..3)];
        (random.u8(..4) == 0).then(|| Opening::parse(&format!("{days}{times}"), clock).unwrap())
    };
    for machine in scenario.machines.values_mut() {
        machine.max_daily_work = limit(random);
        machine.max_daily_spread = limit(random);
        machine.open.extend(shift(random));
    }
    for resource in scenario.resources.values_mut() {
        resource.max_daily_work = limit(random);
        resource.open.extend(shift(random));
    }
    Scale { origin, unit }
}
