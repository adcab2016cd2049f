//! The fields of a machine.

use super::{Field, MachineNames, each, optional};
use crate::{
    Clock, FixedScenario, Machine, MachineId, Opening, Pace, Rule, Span, Value, join_list,
    split_list,
};

fields!(MachineField {
    Name: "id" as Text,
    Class: "class" as Text,
    Accepts: "accepts" as List,
    MaxWork: "max_work" as Length,
    MaxSpread: "max_spread" as Length,
    MaxDailyWork: "max_daily_work" as Length,
    MaxDailySpread: "max_daily_spread" as Length,
    MaxStretch: "max_stretch" as Length,
    MinBreak: "min_break" as Length,
    Buffer: "buffer" as Length,
    Open: "open" as List,
    Closed: "closed" as List,
    Cost: "cost" as Number,
    Blocks: "blocks" as List,
    BlocksFor: "blocks_for" as List,
    BlocksAgainst: "blocks_against" as List,
    Pace: "pace" as Number,
});

impl Field for MachineField {
    table!(FixedScenario, MachineId, Machine, machines, Machine);

    fn blank(name: &str) -> Machine {
        Machine::named(name)
    }

    fn optional_rule(self) -> Option<Rule> {
        match self {
            Self::MaxDailyWork | Self::MaxDailySpread => Some(Rule::DailyLimits),
            Self::BlocksAgainst => Some(Rule::Blocks),
            Self::Pace => Some(Rule::Pace),
            Self::MaxStretch | Self::MinBreak => Some(Rule::Breaks),
            _ => None,
        }
    }

    fn get(self, machine: &Machine, scenario: &FixedScenario) -> String {
        let Machine {
            name,
            class,
            accepts,
            max_work,
            max_spread,
            max_daily_work,
            max_daily_spread,
            max_stretch,
            min_break,
            buffer,
            open,
            closed,
            cost,
            blocks,
            blocks_for,
            blocks_against,
            pace,
            notes: _,
        } = machine;
        let clock = scenario.clock;
        let span = |span: Option<Span>| span.map(|span| clock.span(span)).unwrap_or_default();
        match self {
            Self::Name => name.clone(),
            Self::Class => class.clone(),
            Self::Accepts => join_list(accepts.iter().cloned()),
            Self::MaxWork => span(*max_work),
            Self::MaxSpread => span(*max_spread),
            Self::MaxDailyWork => span(*max_daily_work),
            Self::MaxDailySpread => span(*max_daily_spread),
            Self::MaxStretch => span(*max_stretch),
            Self::MinBreak => span(Some(*min_break).filter(|&length| length > Span::ZERO)),
            Self::Buffer => span(Some(*buffer).filter(|&buffer| buffer > Span::ZERO)),
            Self::Open => join_list(open.iter().map(|opening| opening.text(clock))),
            Self::Closed => join_list(
                closed
                    .iter()
                    .map(|&period| Opening::once(period).text(clock)),
            ),
            Self::Cost => cost.to_string(),
            Self::Blocks => join_list(
                blocks
                    .iter()
                    .map(|&other| scenario.machines[other].name.clone()),
            ),
            Self::BlocksFor => join_list(blocks_for.iter().cloned()),
            Self::BlocksAgainst => join_list(blocks_against.iter().cloned()),
            Self::Pace if *pace == Pace::USUAL => String::new(),
            Self::Pace => pace.to_string(),
        }
    }

    fn set(
        self,
        machine: &mut Machine,
        text: &str,
        clock: Clock,
        machines: &MachineNames,
    ) -> Result<(), String> {
        let span = || optional(text, |text| clock.parse_span(text));
        match self {
            Self::Name => machine.name = text.to_owned(),
            Self::Class => machine.class = text.to_owned(),
            Self::Accepts => machine.accepts = split_list(text),
            Self::MaxWork => machine.max_work = span()?,
            Self::MaxSpread => machine.max_spread = span()?,
            Self::MaxDailyWork => machine.max_daily_work = span()?,
            Self::MaxDailySpread => machine.max_daily_spread = span()?,
            Self::MaxStretch => machine.max_stretch = span()?,
            Self::MinBreak => machine.min_break = span()?.unwrap_or_default(),
            Self::Buffer => machine.buffer = span()?.unwrap_or_default(),
            Self::Open => machine.open = Opening::parse_list(text, clock)?,
            Self::Closed => machine.closed = each(text, |item| Opening::parse_once(item, clock))?,
            Self::Cost => machine.cost = optional(text, str::parse)?.unwrap_or(Value::ONE),
            Self::Blocks => machine.blocks = each(text, |name| machines.find(name))?,
            Self::BlocksFor => machine.blocks_for = split_list(text),
            Self::BlocksAgainst => machine.blocks_against = split_list(text),
            Self::Pace => machine.pace = optional(text, str::parse)?.unwrap_or(Pace::USUAL),
        }
        Ok(())
    }
}
