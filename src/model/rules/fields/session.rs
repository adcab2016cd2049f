//! The fields of a session.

use super::{Field, MachineNames, optional};
use crate::{
    Clock, FixedScenario, Id, MachineId, Opening, Session, SessionId, Span, Value, join_list,
    split_list,
};

fields!(SessionField {
    Machine: "machine" as Text,
    Period: "period" as List,
    For: "for" as List,
    Overrun: "overrun" as Length,
    OverrunCost: "overrun_cost" as Number,
    Cost: "cost" as Number,
});

impl Field for SessionField {
    table!(FixedScenario, SessionId, Session, sessions, Session);

    /// It is on no machine that there is.
    fn blank(_: &str) -> Session {
        Session::new(MachineId::at(u32::MAX as usize), Vec::new())
    }

    fn get(self, session: &Session, scenario: &FixedScenario) -> String {
        let Session {
            machine,
            periods,
            holders,
            overrun,
            overrun_cost,
            cost,
            notes: _,
        } = session;
        let amount = |amount: &Value| {
            if *amount == Value::ZERO {
                String::new()
            } else {
                amount.to_string()
            }
        };
        match self {
            Self::Machine if machine.index() >= scenario.machines.len() => String::new(),
            Self::Machine => scenario.machines[*machine].name.clone(),
            Self::Period => join_list(periods.iter().map(|opening| opening.text(scenario.clock))),
            Self::For => join_list(holders.iter().cloned()),
            Self::Overrun if *overrun == Span::ZERO => String::new(),
            Self::Overrun => scenario.clock.span(*overrun),
            Self::OverrunCost => amount(overrun_cost),
            Self::Cost => amount(cost),
        }
    }

    fn set(
        self,
        session: &mut Session,
        text: &str,
        clock: Clock,
        machines: &MachineNames,
    ) -> Result<(), String> {
        let cost = || match optional(text, str::parse)?.unwrap_or(Value::ZERO) {
            cost if cost < Value::ZERO => Err(format!("the cost {cost} is negative")),
            cost => Ok(cost),
        };
        match self {
            Self::Machine => session.machine = machines.find(text)?,
            Self::Period => session.periods = Opening::parse_list(text, clock)?,
            Self::For => session.holders = split_list(text),
            Self::Overrun => {
                session.overrun = optional(text, |text| clock.parse_span(text))?.unwrap_or_default()
            }
            Self::OverrunCost => session.overrun_cost = cost()?,
            Self::Cost => session.cost = cost()?,
        }
        Ok(())
    }
}
