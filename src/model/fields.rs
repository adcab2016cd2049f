//! The fields of jobs and machines as text. Tables, scenario files and the editors all go through here.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::clock::{Clock, Span, Time};
use super::goal::Goal;
use super::hours::Opening;
use super::list::{Id, JobId, List, MachineId};
use super::number::Value;
use super::scenario::{Job, Machine, Scenario};
use super::sequence::Task;
use super::typed_list::{join_list, split_list, split_typed_list};
use super::validate::Place;

/// A column of the jobs, the machines or the tasks.
pub trait Field: Copy + Ord + std::hash::Hash + std::fmt::Debug + 'static {
    type Id: Id;
    type Row: Clone;
    /// Every field, the name first.
    const ALL: &[Self];

    fn rows(scenario: &Scenario) -> &List<Self::Id, Self::Row>;
    fn rows_mut(scenario: &mut Scenario) -> &mut List<Self::Id, Self::Row>;
    fn blank(name: &str) -> Self::Row;
    fn notes(row: &Self::Row) -> &BTreeMap<String, String>;
    fn notes_mut(row: &mut Self::Row) -> &mut BTreeMap<String, String>;
    /// The cell that `place` means, if it is in this table.
    fn at(place: Place) -> Option<(Self::Id, Self)>;

    /// The heading in a table.
    fn key(self) -> &'static str;
    /// Whether the text is a list, as [`split_list`] reads it.
    fn is_list(self) -> bool {
        false
    }
    fn get(self, row: &Self::Row, scenario: &Scenario) -> String;
    /// Reads `text` into `row`. Empty text means the default.
    fn set(
        self,
        row: &mut Self::Row,
        text: &str,
        clock: Clock,
        machines: &MachineNames,
    ) -> Result<(), String>;
}

/// The parts of [`Field`] that only say where a table lives.
macro_rules! table {
    ($id:ty, $row:ty, $list:ident, $place:ident) => {
        type Id = $id;
        type Row = $row;

        fn rows(scenario: &Scenario) -> &List<$id, $row> {
            &scenario.$list
        }

        fn rows_mut(scenario: &mut Scenario) -> &mut List<$id, $row> {
            &mut scenario.$list
        }

        fn notes(row: &$row) -> &BTreeMap<String, String> {
            &row.notes
        }

        fn notes_mut(row: &mut $row) -> &mut BTreeMap<String, String> {
            &mut row.notes
        }

        fn at(place: Place) -> Option<($id, Self)> {
            if let Place::$place(id, field) = place {
                Some((id, field))
            } else {
                None
            }
        }
    };
}

/// Finds machines by name.
#[derive(Default)]
pub struct MachineNames {
    exact: FxHashMap<String, MachineId>,
    /// `None` where names differ only in case.
    caseless: FxHashMap<String, Option<MachineId>>,
}

impl MachineNames {
    pub fn new<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let mut known = Self::default();
        for (at, name) in names.enumerate() {
            known.exact.insert(name.to_owned(), MachineId::at(at));
            known
                .caseless
                .entry(name.to_lowercase())
                .and_modify(|found| *found = None)
                .or_insert(Some(MachineId::at(at)));
        }
        known
    }

    pub fn of(scenario: &Scenario) -> Self {
        Self::new(
            scenario
                .machines
                .values()
                .map(|machine| machine.name.as_str()),
        )
    }

    /// The case may differ, where that leaves no doubt.
    pub fn find(&self, name: &str) -> Result<MachineId, String> {
        let found = self
            .exact
            .get(name)
            .copied()
            .or_else(|| *self.caseless.get(&name.to_lowercase())?);
        found.ok_or_else(|| format!("there is no machine named \"{name}\""))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum JobField {
    Name,
    Start,
    End,
    Duration,
    Value,
    Class,
    Required,
    Pin,
}

impl Field for JobField {
    table!(JobId, Job, jobs, Job);

    fn blank(name: &str) -> Job {
        Job::new(name, Time(0), Time(0))
    }

    const ALL: &[Self] = &[
        Self::Name,
        Self::Start,
        Self::End,
        Self::Duration,
        Self::Value,
        Self::Class,
        Self::Required,
        Self::Pin,
    ];

    fn key(self) -> &'static str {
        match self {
            Self::Name => "id",
            Self::Start => "start",
            Self::End => "end",
            Self::Duration => "duration",
            Self::Value => "value",
            Self::Class => "class",
            Self::Required => "required",
            Self::Pin => "pin",
        }
    }

    fn get(self, job: &Job, scenario: &Scenario) -> String {
        match self {
            Self::Name => job.name.clone(),
            Self::Start => scenario.clock.time(job.start),
            Self::End => scenario.clock.time(job.end),
            Self::Duration => scenario.clock.span(job.length()),
            Self::Value => job.value.to_string(),
            Self::Class => job.class.clone(),
            Self::Required => if job.required { "yes" } else { "" }.to_owned(),
            Self::Pin => job
                .pin
                .map(|pin| scenario.machines[pin].name.clone())
                .unwrap_or_default(),
        }
    }

    fn set(
        self,
        job: &mut Job,
        text: &str,
        clock: Clock,
        machines: &MachineNames,
    ) -> Result<(), String> {
        match self {
            Self::Name => job.name = text.to_owned(),
            Self::Start => job.start = clock.parse_time(text)?,
            Self::End => job.end = clock.parse_time(text)?,
            Self::Duration => job.end = job.start + clock.parse_span(text)?,
            Self::Value => job.value = optional(text, str::parse)?.unwrap_or(Value::ONE),
            Self::Class => job.class = text.to_owned(),
            Self::Required => job.required = parse_flag(text)?,
            Self::Pin => job.pin = optional(text, |name| machines.find(name))?,
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum MachineField {
    Name,
    Class,
    Accepts,
    MaxWork,
    MaxSpread,
    Buffer,
    Open,
    Closed,
    Cost,
    Blocks,
    BlocksFor,
}

impl Field for MachineField {
    table!(MachineId, Machine, machines, Machine);

    fn blank(name: &str) -> Machine {
        Machine::named(name)
    }

    const ALL: &[Self] = &[
        Self::Name,
        Self::Class,
        Self::Accepts,
        Self::MaxWork,
        Self::MaxSpread,
        Self::Buffer,
        Self::Open,
        Self::Closed,
        Self::Cost,
        Self::Blocks,
        Self::BlocksFor,
    ];

    fn key(self) -> &'static str {
        match self {
            Self::Name => "id",
            Self::Class => "class",
            Self::Accepts => "accepts",
            Self::MaxWork => "max_work",
            Self::MaxSpread => "max_spread",
            Self::Buffer => "buffer",
            Self::Open => "open",
            Self::Closed => "closed",
            Self::Cost => "cost",
            Self::Blocks => "blocks",
            Self::BlocksFor => "blocks_for",
        }
    }

    fn is_list(self) -> bool {
        matches!(
            self,
            Self::Accepts | Self::Open | Self::Closed | Self::Blocks | Self::BlocksFor
        )
    }

    fn get(self, machine: &Machine, scenario: &Scenario) -> String {
        let clock = scenario.clock;
        let span = |span: Option<Span>| span.map(|span| clock.span(span)).unwrap_or_default();
        match self {
            Self::Name => machine.name.clone(),
            Self::Class => machine.class.clone(),
            Self::Accepts => join_list(machine.accepts.iter().cloned()),
            Self::MaxWork => span(machine.max_work),
            Self::MaxSpread => span(machine.max_spread),
            Self::Buffer => span(Some(machine.buffer).filter(|&buffer| buffer > Span::ZERO)),
            Self::Open => join_list(machine.open.iter().map(|opening| opening.text(clock))),
            Self::Closed => join_list(
                machine
                    .closed
                    .iter()
                    .map(|&period| Opening::once(period).text(clock)),
            ),
            Self::Cost => machine.cost.to_string(),
            Self::Blocks => join_list(
                machine
                    .blocks
                    .iter()
                    .map(|&other| scenario.machines[other].name.clone()),
            ),
            Self::BlocksFor => join_list(machine.blocks_for.iter().cloned()),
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
            Self::Buffer => machine.buffer = span()?.unwrap_or_default(),
            Self::Open => machine.open = each(text, |item| Opening::parse(item, clock))?,
            Self::Closed => machine.closed = each(text, |item| Opening::parse_once(item, clock))?,
            Self::Cost => machine.cost = optional(text, str::parse)?.unwrap_or(Value::ONE),
            Self::Blocks => machine.blocks = each(text, |name| machines.find(name))?,
            Self::BlocksFor => machine.blocks_for = split_list(text),
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TaskField {
    Name,
    Duration,
    Release,
    Due,
    Weight,
    EarlyWeight,
    First,
    Transport,
    Second,
}

impl TaskField {
    pub fn counts_under(self, goal: Goal) -> bool {
        match self {
            Self::Name => true,
            Self::Duration | Self::Due | Self::Weight => goal != Goal::Makespan,
            Self::Release => goal == Goal::LateJobs,
            Self::EarlyWeight => goal == Goal::EarlyTardy,
            Self::First | Self::Transport | Self::Second => goal == Goal::Makespan,
        }
    }

    /// Whether some task has anything but the default here.
    pub fn is_filled(self, scenario: &Scenario) -> bool {
        let blank = Task::named("");
        scenario.tasks.values().any(|task| match self {
            Self::Name => true,
            Self::Duration => task.duration != blank.duration,
            Self::Release => task.release != blank.release,
            Self::Due => task.due != blank.due,
            Self::Weight => task.weight != blank.weight,
            Self::EarlyWeight => task.early_weight != blank.early_weight,
            Self::First => task.first != blank.first,
            Self::Transport => task.transport != blank.transport,
            Self::Second => task.second != blank.second,
        })
    }

    /// The fields that are filled in, although the goal does not read them.
    pub fn ignored(scenario: &Scenario) -> Vec<Self> {
        Self::ALL
            .iter()
            .copied()
            .filter(|field| !field.counts_under(scenario.goal) && field.is_filled(scenario))
            .collect()
    }
}

impl Field for TaskField {
    table!(JobId, Task, tasks, Task);

    const ALL: &[Self] = &[
        Self::Name,
        Self::Duration,
        Self::Release,
        Self::Due,
        Self::Weight,
        Self::EarlyWeight,
        Self::First,
        Self::Transport,
        Self::Second,
    ];

    fn blank(name: &str) -> Task {
        Task::named(name)
    }

    fn key(self) -> &'static str {
        match self {
            Self::Name => "id",
            Self::Duration => "duration",
            Self::Release => "release",
            Self::Due => "due",
            Self::Weight => "weight",
            Self::EarlyWeight => "early_weight",
            Self::First => "first",
            Self::Transport => "transport",
            Self::Second => "second",
        }
    }

    fn get(self, task: &Task, _: &Scenario) -> String {
        match self {
            Self::Name => task.name.clone(),
            Self::Duration => Clock::Numbers.span(task.duration),
            Self::Release => Clock::Numbers.time(task.release),
            Self::Due => Clock::Numbers.time(task.due),
            Self::Weight => task.weight.to_string(),
            Self::EarlyWeight => task.early_weight.to_string(),
            Self::First => Clock::Numbers.span(task.first),
            Self::Transport => Clock::Numbers.span(task.transport),
            Self::Second => Clock::Numbers.span(task.second),
        }
    }

    fn set(self, task: &mut Task, text: &str, _: Clock, _: &MachineNames) -> Result<(), String> {
        let number = |default: Value| match optional(text, str::parse::<Value>)?.unwrap_or(default)
        {
            number if number < Value::ZERO => Err(format!("{number} is negative")),
            number => Ok(number),
        };
        match self {
            Self::Name => task.name = text.to_owned(),
            Self::Duration => task.duration = Span(number(Value::ZERO)?.0),
            Self::Release => task.release = Time(number(Value::ZERO)?.0),
            Self::Due => task.due = Time(number(Value::ZERO)?.0),
            Self::Weight => task.weight = number(Value::ONE)?,
            Self::EarlyWeight => task.early_weight = number(Value::ONE)?,
            Self::First => task.first = Span(number(Value::ZERO)?.0),
            Self::Transport => task.transport = Span(number(Value::ZERO)?.0),
            Self::Second => task.second = Span(number(Value::ZERO)?.0),
        }
        Ok(())
    }
}

fn optional<T>(text: &str, parse: impl Fn(&str) -> Result<T, String>) -> Result<Option<T>, String> {
    (!text.is_empty()).then(|| parse(text)).transpose()
}

fn each<T>(text: &str, parse: impl Fn(&str) -> Result<T, String>) -> Result<Vec<T>, String> {
    split_typed_list(text, |item| parse(item).is_ok())
        .iter()
        .map(|item| parse(item))
        .collect()
}

pub fn parse_flag(text: &str) -> Result<bool, String> {
    match text.to_lowercase().as_str() {
        "yes" | "y" | "true" | "1" | "x" | "required" | "ja" | "wahr" | "oui" | "vrai" | "si"
        | "sí" | "是" => Ok(true),
        "" | "no" | "n" | "false" | "0" | "optional" | "nein" | "falsch" | "non" | "faux"
        | "否" => Ok(false),
        _ => Err(format!("\"{text}\" is neither yes nor no")),
    }
}

/// Sorts text as people do: without regard to case, and with A2 before A10.
pub fn natural_key(text: &str) -> Vec<(usize, String)> {
    let letters: Vec<char> = text.to_lowercase().chars().collect();
    let chunk = |chunk: &[char]| {
        (
            if chunk[0].is_ascii_digit() {
                chunk.len()
            } else {
                usize::MAX
            },
            chunk.iter().collect(),
        )
    };
    letters
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
        .map(chunk)
        .collect()
}
