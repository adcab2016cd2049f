//! Small seeded scenarios for tests, crowded enough that ties, touching ends and clashes are common.

use fastrand::Rng;

use super::{Fit, Goal, Id, Job, Machine, MachineId, Opening, Period, Scenario, Span, Task, Time, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Classes,
    Values,
    Work,
    Spread,
    Buffer,
    Required,
    Pins,
    Hours,
    Blocks,
    /// Limits, buffers and costs differ between machines.
    Unalike,
}

impl Rule {
    pub const ALL: [Self; 10] = [
        Self::Classes,
        Self::Values,
        Self::Work,
        Self::Spread,
        Self::Buffer,
        Self::Required,
        Self::Pins,
        Self::Hours,
        Self::Blocks,
        Self::Unalike,
    ];

    /// The rules whose bits are set, so that counting to 1024 gives every mix.
    pub fn mix(bits: u64) -> Vec<Self> {
        Self::ALL.into_iter().filter(|&rule| bits >> rule as u64 & 1 == 1).collect()
    }
}

pub fn fixed(random: &mut Rng, jobs: usize, machines: usize, rules: &[Rule]) -> Scenario {
    let (has, horizon) = (|rule| rules.contains(&rule), 4 * jobs as i64 / machines as i64 + 2);
    let (mut scenario, most_value) = (Scenario::default(), [1, 3, 20][random.usize(..3)]);
    let mut like = Machine::named("");
    for at in 0..machines {
        if at == 0 || has(Rule::Unalike) && random.bool() {
            like.max_work = has(Rule::Work).then(|| Span::UNIT.times(random.i64(4..=horizon.max(8))));
            like.max_spread = has(Rule::Spread).then(|| Span::UNIT.times(random.i64(5..=horizon + 3)));
            like.buffer = Span::UNIT.times(if has(Rule::Buffer) { random.i64(0..=2) } else { 0 });
            like.cost = Value::whole(if has(Rule::Unalike) { random.i64(0..=4) } else { 1 });
        }
        let mut machine = Machine { name: format!("M{at}"), ..like.clone() };
        machine
            .accepts
            .extend(["a", "b", "c"].into_iter().filter(|_| has(Rule::Classes) && random.bool()).map(str::to_owned));
        let mut period = |length| {
            let start = Time::whole(random.i64(0..=horizon / 2));
            Period { start, end: start + Span::UNIT.times(length) }
        };
        let (open, closed) = (period(horizon), period(1));
        machine.open.extend((has(Rule::Hours) && random.bool()).then_some(Opening::once(open)));
        machine.closed.extend((has(Rule::Hours) && random.bool()).then_some(closed));
        machine.blocks.extend(
            (0..machines).filter(|&other| has(Rule::Blocks) && other != at && random.u8(..3) == 0).map(MachineId::at),
        );
        machine.blocks_for.extend((!machine.blocks.is_empty() && random.bool()).then(|| "a".to_owned()));
        scenario.machines.push(machine);
    }
    for at in 0..jobs {
        let start = random.i64(0..horizon);
        let mut job = Job::new(&format!("J{at}"), Time::whole(start), Time::whole(start + random.i64(1..=7)));
        job.value = Value::whole(random.i64(1..=most_value));
        job.class = if has(Rule::Classes) || has(Rule::Blocks) {
            ["", "a", "b", "c"][random.usize(..4)].to_owned()
        } else {
            String::new()
        };
        job.required = has(Rule::Required) && random.usize(..jobs) < 2;
        for machine in scenario.machines.ids().filter(|_| has(Rule::Values)) {
            job.fits.set(
                machine,
                if random.u8(..5) == 0 { Fit::Barred } else { Fit::Worth(Value::whole(random.i64(0..=most_value))) },
            );
        }
        job.pin = (has(Rule::Pins) && random.usize(..jobs) == 0).then(|| MachineId::at(random.usize(..machines)));
        scenario.jobs.push(job);
    }
    scenario
}

pub fn sequencing(random: &mut Rng, goal: Goal, jobs: usize) -> Scenario {
    let (longest, heaviest) = ([2, 6, 25][random.usize(..3)], [1, 4, 10][random.usize(..3)]);
    let (total, transport) = (jobs as i64 * (longest + 1) / 2, random.i64(0..=longest * 5));
    let (last_release, last_due) = (random.i64(0..=total), random.i64(total / 3..=total));
    let task = |at| {
        let [duration, first, second] = [(); 3].map(|()| Span::UNIT.times(random.i64(1..=longest)));
        let release = if goal == Goal::LateJobs { random.i64(0..=last_release) } else { 0 };
        Task {
            duration,
            first,
            second,
            transport: Span::UNIT.times(random.i64(0..=transport)),
            release: Time::whole(release),
            due: Time::whole(release + random.i64(0..=last_due)),
            weight: Value::whole(random.i64(1..=heaviest)),
            early_weight: Value::whole(random.i64(0..=heaviest)),
            ..Task::named(&format!("J{at}"))
        }
    };
    Scenario { goal, tasks: (0..jobs).map(task).collect(), ..Scenario::default() }
}
