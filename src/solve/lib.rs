//! Solving. Every method has one shape: a scenario, a [`Request`] and a [`sink::Sink`] go in, and plans and bounds come
//! out through the sink. [`solve`] runs it on its own thread, keeps the time, and checks each plan before anyone sees
//! it.

mod alignment;
mod control;
mod duties;
mod error;
mod excerpt;
mod explain;
mod factor;
mod fixed;
mod flexible;
mod fringe;
mod journeys;
mod lp;
mod method;
mod min_cost_flow;
mod outcome;
mod request;
mod restriction;
mod run;
mod search;
mod sequence;
mod settings;
mod shifts;
mod simplex;
mod sink;
mod stage;
mod story;
#[cfg(test)]
mod tests;
mod trace;
mod typical;
mod volume;

pub use alignment::aligned;
pub use control::Control;
pub use error::{Refusal, SolveError};
pub use excerpt::Excerpt;
pub use explain::{Forcing, force, reason};
pub use factor::Factor;
pub use lp::exit_at_once;
pub use method::{Bound, Method};
pub use outcome::{Milestone, Outcome, Status};
pub use request::Request;
pub use restriction::Restriction;
pub use run::solve;
pub use settings::{Kind as SettingKind, Setting, Settings};
pub use stage::{LaterGoal, Replan, Stage};
pub use story::{Phase, Purpose, RuledOut, Scope, StageLog, Story, Tally, Technique};
pub use trace::{Choice, Fate, Node as TraceNode, Step, Trace, TraceKind};
