//! What all machines or all jobs have in common, which one that is added later gets too.

use crate::{FixedScenario, Job, Machine, Span};

/// The value that all have, if they agree.
pub fn shared<T: PartialEq>(mut values: impl Iterator<Item = T>) -> Option<T> {
    let first = values.next()?;
    values.all(|value| value == first).then_some(first)
}

impl FixedScenario {
    /// Without a name, and with each limit, and the buffer, hours and cost, that two or more machines all have.
    pub fn usual_machine(&self) -> Machine {
        let mut usual = Machine::named("");
        macro_rules! share {
            ($($field:ident),*) => {$(
                if let Some(value) = shared(self.machines.values().map(|machine| &machine.$field)) {
                    usual.$field = value.to_owned();
                }
            )*};
        }
        if self.machines.len() > 1 {
            share!(
                max_work,
                max_spread,
                max_daily_work,
                max_daily_spread,
                max_stretch,
                min_break
            );
            share!(buffer, open, cost);
        }
        usual
    }

    /// The set-up and the cleaning, each where all jobs agree.
    pub fn shared_turnarounds(&self) -> [Option<Span>; 2] {
        let of_all = |of: fn(&Job) -> Span| shared(self.jobs.values().map(of));
        [of_all(|job| job.before), of_all(|job| job.after)]
    }
}
