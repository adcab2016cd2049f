//! What a scenario is, what a plan is, and whether each is sound. Depends on nothing else in the crate.

mod check;
mod classes;
mod clock;
mod families;
mod fields;
mod fingerprint;
mod goal;
mod hours;
mod list;
mod number;
mod placement;
mod plan;
#[cfg(test)]
pub mod random;
mod reason;
mod scenario;
mod sequence;
pub mod spelling;
mod stamp;
pub mod ticks;
mod typed_list;
mod unit;
mod validate;
mod zone;

pub use check::{Report, check};
pub use classes::{NO_CLASS, StrayClass, class_key, typed_classes};
pub use clock::{Clock, Period, Span, Time, offset_text};
pub use families::Family;
pub use fields::{Field, JobField, MachineField, MachineNames, TaskField, natural_key, parse_flag};
pub use fingerprint::Fingerprint;
pub use goal::Goal;
#[cfg(test)]
pub use hours::Opening;
pub use list::{Id, JobId, MachineId};
pub use number::{Value, common_factor, percent};
pub use placement::{CLASS_COLOURS, Placement, stack};
pub use plan::{Assignment, Plan, Proof, Schedule, verdict};
pub use reason::{Obstacle, Occupancy};
pub use scenario::{Fit, Job, Machine, Noun, Scenario, Words};
pub use sequence::{Run, Stage, Task};
pub use stamp::{DateOrder, Stamp};
pub use typed_list::{join_list, split_list, split_typed_list};
pub use unit::Unit;
pub use validate::Place;
pub use zone::Zone;
