//! More sessions, and longer ones, for a what-if.

use std::collections::BTreeSet;

use model::{
    Days, FixedScenario, List, MachineId, Opening, Period, Session, Sitting, Span, class_key,
};

fn all_sittings(scenario: &FixedScenario) -> Vec<(MachineId, Sitting)> {
    let view = scenario
        .period
        .map(|days| scenario.clock.period_of(days))
        .or(scenario.horizon());
    let own = |machine| {
        view.into_iter()
            .flat_map(move |view| scenario.sittings(machine, view))
            .map(move |own| (machine, own))
    };
    scenario.machines.ids().flat_map(own).collect()
}

/// A further session for `holder`, at a time when others have theirs and the holder has none, on a machine that is open and free
/// then. One of the holder's own machines comes first.
pub fn free_place(scenario: &FixedScenario, holder: &str) -> Option<Session> {
    let all = all_sittings(scenario);
    let is_theirs = |own: &Sitting| {
        scenario.sessions[own.session]
            .holders
            .iter()
            .any(|name| class_key(name) == class_key(holder))
    };
    let like = &scenario.sessions[all.iter().find(|own| is_theirs(&own.1))?.1.session];
    let is_free = |&(machine, period): &(MachineId, Period)| {
        let is_in_the_way = |(other, own): &(MachineId, Sitting)| {
            own.period.overlaps(period) && (*other == machine || is_theirs(own))
        };
        scenario.machines[machine]
            .hours()
            .is_open(period, scenario.clock)
            && !all.iter().any(is_in_the_way)
    };
    let periods = BTreeSet::from_iter(all.iter().map(|own| own.1.period));
    let machines = BTreeSet::from_iter(all.iter().map(|own| (!is_theirs(&own.1), own.0)));
    let (machine, period) = machines
        .into_iter()
        .flat_map(|own| periods.iter().map(move |&period| (own.1, period)))
        .find(is_free)?;
    Some(Session {
        machine,
        periods: vec![Opening::once(period)],
        holders: vec![holder.to_owned()],
        ..like.clone()
    })
}

/// `None` if there is no place for it.
pub fn add_one(scenario: &mut FixedScenario, holder: &str) -> Option<()> {
    scenario.sessions.push(free_place(scenario, holder)?);
    scenario.settle();
    Some(())
}

/// Each machine's last session of a day ends later, though before its next begins.
pub fn lengthen(scenario: &mut FixedScenario, by: Span) {
    let Some(horizon) = scenario.horizon().filter(|_| !scenario.sessions.is_empty()) else {
        return;
    };
    let (clock, mut sessions) = (scenario.clock, List::default());
    let view = clock.period_of(Days {
        first: clock.day_of(horizon.start),
        last: clock.day_of(horizon.end),
    });
    for machine in scenario.machines.ids() {
        let own = scenario.sittings(machine, view);
        for (
            at,
            &Sitting {
                mut period,
                session,
            },
        ) in own.iter().enumerate()
        {
            let next = own.get(at + 1).map(|next| next.period.start);
            if next.is_none_or(|next| clock.day_of(next) > clock.day_of(period.start)) {
                period.end = next.map_or(period.end + by, |next| next.min(period.end + by));
            }
            sessions.push(Session {
                periods: vec![Opening::once(period)],
                ..scenario.sessions[session].clone()
            });
        }
        // Without any session, it would work at all hours.
        for &session in scenario
            .sessions_of(machine)
            .iter()
            .filter(|_| own.is_empty())
        {
            sessions.push(scenario.sessions[session].clone());
        }
    }
    scenario.sessions = sessions;
    scenario.settle();
}
