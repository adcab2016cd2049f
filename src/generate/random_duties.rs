//! Adds travel and breaks to a small random scenario whose times are small whole numbers.

use fastrand::Rng;

use model::{FixedScenario, Journey, Span, Travel, Value};

/// The journeys obey no triangle inequality, and some are from or to no place.
pub fn add_travel(scenario: &mut FixedScenario, random: &mut Rng) {
    let places = &["A", "B", "", "C", "D"][..random.usize(2..=5)];
    // Short jobs make long lanes, in which one is more often the only way between two others.
    let are_short = random.bool();
    for job in scenario.jobs.values_mut() {
        if are_short && job.tow_after.is_none() {
            job.end = job.start + Span::UNIT;
        }
        [job.origin, job.destination] =
            [(); 2].map(|()| places[random.usize(..places.len())].to_owned());
    }
    let has_millionths = scenario
        .jobs
        .values()
        .any(|job| job.value.0 % Value::ONE.0 != 0);
    let unit = if has_millionths {
        1
    } else {
        Value::ONE.0 / random.i64(1..=2)
    };
    let (longest, dearest) = (
        [0, 2, 4, 9][random.usize(..4)],
        [0, 1, 4, 30][random.usize(..4)],
    );
    let listed_in_ten = random.u8(2..=10);
    for origin in places {
        for destination in places {
            let is_free = Travel::always_has_way(origin, destination);
            if random.u8(..10) < if is_free { 2 } else { listed_in_ten } {
                let journey = Journey {
                    time: Span::UNIT.times(random.i64(-1..=longest).max(0)),
                    cost: Value(unit * random.i64(-1..=dearest).max(0)),
                };
                scenario.travel.set(origin, destination, Some(journey));
            }
        }
    }
}

pub fn add_breaks(scenario: &mut FixedScenario, random: &mut Rng) {
    let (mut limits, are_alike) = ((None, Span::ZERO), random.bool());
    for (at, machine) in scenario.machines.values_mut().enumerate() {
        if at == 0 || !are_alike {
            let stretch = (random.u8(..8) > 0).then(|| Span::UNIT.times(random.i64(4..=10)));
            limits = (stretch, Span::UNIT.times(random.i64(0..=6)));
        }
        (machine.max_stretch, machine.min_break) = limits;
    }
}
