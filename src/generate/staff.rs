//! A day of tasks for the fewest qualified staff, after Krishnamoorthy, Ernst and Baatar (2012).

use fastrand::Rng;

use model::{Fit, FixedGoal, FixedScenario, Id, Job, Machine, MachineId, Time};

const DAY: i64 = 1440;
/// For every so many people that are needed, one more is on the list.
const NEEDED_PER_SPARE: usize = 4;

/// The tasks are drawn person by person, and fill about nine tenths of each day. So that many people suffice. Everyone is
/// also qualified for `skills` per cent of the other tasks.
pub fn day(seed: u64, jobs: usize, skills: i64) -> FixedScenario {
    let mut random = Rng::with_seed(seed);
    let (mut tasks, mut person, mut now) = (Vec::new(), 0usize, 0);
    while tasks.len() < jobs {
        let (start, length) = (
            now + random.i64(0..=20),
            1 + random.i64(0..100) + random.i64(0..100),
        );
        if start + length > DAY {
            (person, now) = (person + 1, 0);
        } else {
            tasks.push((start, start + length, person));
            now = start + length;
        }
    }
    let mut people = Vec::from_iter(0..person + 1 + (person + 1).div_ceil(NEEDED_PER_SPARE));
    random.shuffle(&mut people);
    tasks.sort_unstable();
    let task = |(at, (start, end, owner)): (usize, (i64, i64, usize))| {
        let mut job = Job::new(
            &format!("T{}", at + 1),
            Time::whole(start),
            Time::whole(end),
        );
        for (machine, &person) in people.iter().enumerate() {
            if person != owner && random.i64(0..100) >= skills {
                job.fits.set(MachineId::at(machine), Fit::Barred);
            }
        }
        job
    };
    FixedScenario {
        goal: FixedGoal::Machines,
        jobs: tasks.into_iter().enumerate().map(task).collect(),
        machines: (1..=people.len())
            .map(|number| Machine::named(&format!("P{number}")))
            .collect(),
        ..FixedScenario::default()
    }
}
