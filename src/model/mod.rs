//! What a scenario is, what a plan is, and whether each is sound. Depends on nothing else in the crate.

mod check;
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
mod stamp;
pub mod ticks;
mod validate;

pub use check::{Report, check};
pub use clock::{Clock, Period, Span, Time};
pub use families::Family;
pub use fields::{Field, JobField, MachineField, MachineNames, TaskField, join_list, natural_key, split_list};
pub use fingerprint::Fingerprint;
pub use goal::Goal;
#[cfg(test)]
pub use hours::Opening;
pub use list::{Id, JobId, List, MachineId};
pub use number::{Value, common_factor, percent};
pub use placement::{CLASS_COLOURS, Placement, stack};
pub use plan::{Assignment, Plan, Proof, Schedule, verdict};
pub use reason::{Obstacle, Occupancy};
pub use scenario::{Fit, Job, Machine, Noun, Scenario, Words};
pub use sequence::{Run, Stage, Task};
pub use stamp::{DateOrder, Stamp};
pub use validate::Place;
