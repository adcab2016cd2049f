//! Made-up days for crews and bus drivers. Each has at least as many machines as a simple plan needs.

use std::sync::Arc;

use fastrand::Rng;

use model::{
    Clock, FixedGoal, FixedScenario, Id, Job, Journey, Machine, MachineId, Span, Stay, Time,
    Travel, Value, Words,
};

/// The middles of the two rush hours, in minutes since midnight.
const PEAKS: [i64; 2] = [465, 1035];
const TRIPS_OF_A_LINE: usize = 25;

/// Each task is a place of its own, and `listed` per cent of the pairs that fit in a duty may follow each other, at a
/// cost. Crews cost nothing, and there are just as many as the simple plan has.
pub fn crews(seed: u64, tasks: usize, listed: i64) -> FixedScenario {
    const SPREAD: i64 = 480;
    let (mut random, mut scenario) = (Rng::with_seed(seed), day("task", "crew"));
    let mut times =
        Vec::from_iter((0..tasks).map(|_| (random.i64(0..=1260), random.i64(45..=180))));
    times.sort_unstable();
    let places = Vec::from_iter((1..=tasks).map(|number| Arc::from(format!("T{number}"))));
    let mut journeys = Vec::new();
    for (first, &(start, length)) in times.iter().enumerate() {
        scenario.jobs.push(trip(
            &places[first],
            start,
            length,
            [&places[first]; 2].map(|place: &Arc<str>| &**place),
        ));
        for (second, &(later, own)) in times.iter().enumerate().skip(first + 1) {
            let wait = later - start - length;
            if wait >= 0 && later + own - start <= SPREAD && random.i64(0..100) < listed {
                let cost = Value::whole(wait + random.i64(20..=300));
                journeys.push((
                    [first, second],
                    Journey {
                        time: Span::ZERO,
                        cost,
                    },
                ));
            }
        }
    }
    scenario.travel = Travel::of(&places, &journeys);
    let crew = Machine {
        max_spread: Some(Span::MINUTE.times(SPREAD)),
        cost: Value::ZERO,
        ..Machine::named("Crew")
    };
    staff(&mut scenario, &crew, 0);
    scenario
}

/// Trips on lines, with two rush hours, for drivers who need breaks. With any `places`, each line runs between two of
/// them, a driver costs 100, and a journey without passengers costs 1 for every five minutes.
pub fn buses(seed: u64, trips: usize, places: usize) -> FixedScenario {
    let (mut random, mut scenario) = (Rng::with_seed(seed), day("trip", "driver"));
    let names = Vec::from_iter((1..=places).map(|number| format!("Stop {number}")));
    let line = |_| {
        let mut ends = ["", ""];
        if places > 0 {
            let first = random.usize(..places);
            ends = [first, (first + random.usize(1..places)) % places]
                .map(|place| names[place].as_str());
        }
        (ends, random.i64(45..=95))
    };
    let lines = Vec::from_iter((0..trips.div_ceil(TRIPS_OF_A_LINE).max(4)).map(line));
    let start = |_| match PEAKS.get(random.usize(..6)) {
        Some(peak) => peak + random.i64(-60..=60) + random.i64(-45..=45),
        None => random.i64(300..=1350),
    };
    let mut starts = Vec::from_iter((0..trips).map(start));
    starts.sort_unstable();
    for (number, start) in (1..).zip(starts) {
        let (mut ends, length) = lines[random.usize(..lines.len())];
        random.shuffle(&mut ends);
        scenario.jobs.push(trip(
            &format!("T{number}"),
            start,
            length + random.i64(0..=12),
            ends,
        ));
    }
    add_roads(&mut scenario, &names, &mut random);
    let driver = Machine {
        max_work: Some(Span::HOUR.times(8)),
        max_spread: Some(Span::HOUR.times(11)),
        max_stretch: Some(Span::HOUR.times(4)),
        min_break: Span::MINUTE.times(30),
        buffer: Span::MINUTE.times(3),
        cost: Value::whole(if places > 0 { 100 } else { 1 }),
        ..Machine::named("Driver")
    };
    staff(&mut scenario, &driver, 10);
    scenario
}

/// Journeys go by distance, with delays that differ by direction. The longest are not allowed.
fn add_roads(scenario: &mut FixedScenario, places: &[String], random: &mut Rng) {
    let points = Vec::from_iter(
        places
            .iter()
            .map(|_| [random.i64(0..=30), random.i64(0..=30)]),
    );
    for (origin, from) in places.iter().zip(&points) {
        for (destination, to) in places.iter().zip(&points) {
            let minutes = (from[0] - to[0]).abs() + (from[1] - to[1]).abs() + random.i64(3..=12);
            if origin != destination && minutes <= 45 {
                let journey = Journey {
                    time: Span::MINUTE.times(minutes),
                    cost: Value::whole((minutes + 4) / 5),
                };
                scenario.travel.set(origin, destination, Some(journey));
            }
        }
    }
}

fn day(job: &str, machine: &str) -> FixedScenario {
    FixedScenario {
        words: Words::regular(job, machine),
        clock: Clock::TimeOfDay,
        goal: FixedGoal::Machines,
        ..FixedScenario::default()
    }
}

fn trip(name: &str, start: i64, length: i64, [origin, destination]: [&str; 2]) -> Job {
    let [start, end] = [start, start + length].map(|minutes| Time(0) + Span::MINUTE.times(minutes));
    Job {
        origin: origin.to_owned(),
        destination: destination.to_owned(),
        ..Job::new(name, start, end)
    }
}

/// Adds as many machines `like` this as [`simple_plan`] needs, and `spare` per cent more.
fn staff(scenario: &mut FixedScenario, like: &Machine, spare: usize) {
    scenario.machines.push(like.clone());
    let needed = simple_plan(scenario).len();
    let machine = |number| Machine {
        name: format!("{} {number}", like.name),
        ..like.clone()
    };
    scenario.machines = (1..=needed + (needed * spare).div_ceil(100))
        .map(machine)
        .collect();
}

/// Duties for machines like the first. Each job, in order of time, joins the one that can take it and ended last.
fn simple_plan(scenario: &FixedScenario) -> Vec<Vec<Stay>> {
    let mut duties: Vec<Vec<Stay>> = Vec::new();
    for stay in scenario
        .jobs
        .ids()
        .map(|job| scenario.stay(job, MachineId::at(0)))
    {
        let open = duties
            .iter_mut()
            .filter(|duty| can_join(scenario, duty, stay));
        match open.max_by_key(|duty| duty[duty.len() - 1].period.end) {
            Some(duty) => duty.push(stay),
            None => duties.push(vec![stay]),
        }
    }
    duties
}

fn can_join(scenario: &FixedScenario, duty: &[Stay], stay: Stay) -> bool {
    let (machine, last) = (&scenario.machines[stay.machine], duty[duty.len() - 1]);
    let work = |stays: &[Stay]| {
        stays.iter().fold(stay.period.length(), |work, stay| {
            work + stay.period.length()
        })
    };
    let keeps = |limit: Option<Span>, used| limit.is_none_or(|limit| used <= limit);
    let stretch = || {
        let mut stretches = duty.chunk_by(|&first, &second| scenario.is_one_stretch(first, second));
        stretches
            .next_back()
            .filter(|_| scenario.is_one_stretch(last, stay))
            .unwrap_or_default()
    };
    last.period.end <= stay.period.start
        && keeps(machine.max_spread, stay.period.end - duty[0].period.start)
        && keeps(machine.max_work, work(duty))
        && scenario.journey(last.job, stay.job).is_some()
        && scenario.slack(last, stay) >= Span::ZERO
        && keeps(machine.max_stretch, work(stretch()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use model::check_stays;

    #[test]
    fn every_day_has_a_plan_on_its_machines() {
        for seed in 0..20 {
            for scenario in [crews(seed, 60, 40), buses(seed, 60, 0), buses(seed, 60, 6)] {
                let duties = scenario.machines.ids().zip(simple_plan(&scenario));
                let stays = duties.flat_map(|(machine, duty)| {
                    duty.into_iter().map(move |stay| Stay { machine, ..stay })
                });
                let report = check_stays(&scenario, &stays.collect());
                assert_eq!((report.placed, report.violations), (60, Vec::new()));
                assert!(report.machines_used < 45);
            }
        }
    }
}
