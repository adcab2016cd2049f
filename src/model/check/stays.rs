//! Checks a plan for jobs with fixed times.
//!
//! Jobs and machines are taken apart field by field, so that a new field does not compile until it is checked here or
//! said to bear on no plan.

use super::{Load, Report, Violation};
use crate::model::{
    Fit, FixedGoal, FixedScenario, Id, Job, JobId, Machine, MachineId, Period, Span, Stay, Stays,
};

pub fn check_stays(scenario: &FixedScenario, stays: &Stays) -> Report {
    let mut violations = Vec::new();
    for job in scenario.jobs.ids() {
        check_job(scenario, job, stays.of(job), &mut violations);
    }
    let lanes = stays.lanes(scenario.machines.len());
    let mut loads = Vec::new();
    for machine in scenario.machines.ids() {
        loads.push(check_lane(
            scenario,
            machine,
            &lanes[machine.index()],
            &mut violations,
        ));
    }
    check_blocks(scenario, &lanes, &mut violations);

    let used = scenario
        .machines
        .iter()
        .filter(|(id, _)| !lanes[id.index()].is_empty());
    let objective = match scenario.goal {
        FixedGoal::Machines => used.clone().map(|(_, machine)| machine.cost).sum(),
        FixedGoal::Value => stays
            .iter()
            .map(|stay| scenario.jobs[stay.job].value_on(stay.machine))
            .sum(),
    };
    Report {
        objective,
        jobs: scenario.jobs.len(),
        placed: stays.placed_jobs().count(),
        machines_used: used.count(),
        loads,
        violations,
    }
}

fn check_job(scenario: &FixedScenario, id: JobId, stays: &[Stay], violations: &mut Vec<Violation>) {
    // `must_place` reads `required`, and the score `value`.
    let Job {
        start,
        end,
        class,
        pin,
        fits,
        required: _,
        value: _,
        name: _,
        notes: _,
    } = &scenario.jobs[id];
    match stays {
        [] if scenario.must_place(id) => violations.push(Violation::LeftOut(id)),
        [] => {}
        [stay]
            if stay.period
                == Period {
                    start: *start,
                    end: *end,
                } => {}
        _ => violations.push(Violation::OffTime(id)),
    }
    for &Stay {
        machine: at,
        period,
        ..
    } in stays
    {
        let machine = &scenario.machines[at];
        violations.extend(
            pin.filter(|&pin| pin != at)
                .map(|pin| Violation::OffPin(id, pin)),
        );
        violations.extend((!machine.takes_class(class)).then_some(Violation::Class(id, at)));
        violations.extend((fits.on(at) == Fit::Barred).then_some(Violation::Barred(id, at)));
        violations.extend(
            (!machine.is_open(period, scenario.clock)).then_some(Violation::Closed(id, at)),
        );
    }
}

fn check_lane(
    scenario: &FixedScenario,
    id: MachineId,
    lane: &[Stay],
    violations: &mut Vec<Violation>,
) -> Load {
    let Machine {
        buffer,
        max_work,
        max_spread,
        // These are for `check_job`, `check_blocks` and the score.
        accepts: _,
        open: _,
        closed: _,
        blocks: _,
        blocks_for: _,
        cost: _,
        // These bear on no plan.
        name: _,
        class: _,
        notes: _,
    } = &scenario.machines[id];
    let mut ends_last: Option<Stay> = None;
    for &stay in lane {
        match ends_last {
            Some(before) if stay.period.start < before.period.end => {
                violations.push(Violation::Overlap(before.job, stay.job, id))
            }
            Some(before) if stay.period.start < before.period.end + *buffer => {
                violations.push(Violation::Buffer(before.job, stay.job, id))
            }
            _ => {}
        }
        ends_last = ends_last
            .filter(|before| before.period.end > stay.period.end)
            .or(Some(stay));
    }
    let periods = lane.iter().map(|stay| stay.period);
    let work = periods
        .clone()
        .fold(Span::ZERO, |work, period| work + period.length());
    let spread = periods
        .reduce(Period::join)
        .map_or(Span::ZERO, Period::length);
    violations.extend(
        max_work
            .filter(|&limit| work > limit)
            .map(|_| Violation::Work(id, work)),
    );
    violations.extend(
        max_spread
            .filter(|&limit| spread > limit)
            .map(|_| Violation::Spread(id, spread)),
    );
    Load { work, spread }
}

fn check_blocks(scenario: &FixedScenario, lanes: &[Vec<Stay>], violations: &mut Vec<Violation>) {
    for (on, blocker) in scenario.machines.iter() {
        for &machine in &blocker.blocks {
            let mut waiting = lanes[machine.index()].as_slice();
            for by in lanes[on.index()]
                .iter()
                .filter(|by| blocker.blocks_with(&scenario.jobs[by.job].class))
            {
                let over = waiting
                    .iter()
                    .take_while(|stay| stay.period.end <= by.period.start)
                    .count();
                waiting = &waiting[over..];
                for stay in waiting
                    .iter()
                    .take_while(|stay| stay.period.start < by.period.end)
                {
                    if stay.period.end > by.period.start {
                        violations.push(Violation::Blocked {
                            job: stay.job,
                            machine,
                            by: by.job,
                            on,
                        });
                    }
                }
            }
        }
    }
}
