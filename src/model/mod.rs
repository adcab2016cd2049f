//! What a scenario is, what a plan is, and whether each is sound. Depends on nothing else in the crate.

mod changes;
mod chart_rows;
mod check;
mod classes;
mod clock;
mod days;
mod fields;
mod fingerprint;
mod fixed;
mod goal;
mod hours;
mod job;
mod list;
mod machine;
mod number;
mod obstacle;
mod occupancy;
mod placement;
mod plan;
mod reasons;
mod remedy;
mod resource;
mod rule;
mod scenario;
mod sequence;
pub mod spelling;
mod stacking;
mod stamp;
mod stays;
pub mod ticks;
mod timeline;
mod typed_list;
mod unit;
mod validate;
mod window;
mod words;
mod zone;

pub use changes::{Change, Changes};
pub use check::{Report, check, check_stays};
pub use classes::{NO_CLASS, StrayClass, class_key, typed_classes};
pub use clock::{Clock, Period, Span, Time, offset_text};
pub use days::{Day, DayFilter, Days};
pub use fields::{
    Field, Format, JobField, MachineField, MachineNames, ResourceField, TaskField, natural_key,
    parse_flag,
};
pub use fingerprint::Fingerprint;
pub use fixed::FixedScenario;
#[cfg(test)]
pub use goal::GoalOfKind;
pub use goal::{FixedGoal, Goal, SequenceGoal};
pub use hours::{Hours, Opening};
pub use job::{Fit, Job};
pub use list::{Id, JobId, List, MachineId, ResourceId};
pub use machine::Machine;
pub use number::{Value, common_factor, percent};
pub use obstacle::Obstacle;
pub use occupancy::Occupancy;
pub use placement::Placement;
pub use plan::{Plan, Proof, Schedule, verdict};
pub use resource::Resource;
pub use rule::{Rule, RuleSet};
pub use scenario::{Kind, OfKind, Planned, Scenario};
pub use sequence::{Run, SequencingScenario, Station, Task};
pub use stacking::stack;
pub use stamp::{DateOrder, Stamp};
pub use stays::{Stay, Stays};
pub use timeline::Timeline;
pub use typed_list::{join_list, split_list, split_typed_list};
pub use unit::Unit;
pub use validate::{Fault, Location};
pub use window::Starts;
pub use words::{Noun, Words, capitalised};
pub use zone::Zone;
