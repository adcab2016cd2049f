//! Replays a plan many times under random delays, to see how well it survives the day.
//!
//! `delays` draws each job's lateness and overrun, `network` carries them on from stay to stay, and `report` sums up the
//! runs. A draw depends only on the seed, the run and the job's name, so two plans meet the same days and their
//! difference is paired (common random numbers). A run costs one pass over the stays. `docs/stress.md` has the method.

mod assumptions;
mod delays;
mod history;
mod network;
mod report;
#[cfg(test)]
mod tests;

use std::ops::ControlFlow;

pub use delays::{Delays, SimpleModel};
pub use history::{History, Record};
pub use network::{Handover, Link};
pub use report::{Difference, Figures, Report, Risk, Spread};

use self::delays::Sampler;
use self::network::Network;
use model::{FixedScenario, Stays};

#[derive(Clone, Debug, PartialEq)]
pub struct StressTest {
    pub delays: Delays,
    /// At least one is made, and just one of [`Delays::Actual`].
    pub runs: usize,
    pub seed: u64,
}

impl StressTest {
    pub const USUAL_RUNS: usize = 2000;

    pub fn usual(scenario: &FixedScenario) -> Self {
        Self {
            delays: Delays::Simple(SimpleModel::usual(scenario)),
            runs: Self::USUAL_RUNS,
            seed: 0,
        }
    }

    /// `progress` hears the number of runs made, after each. If it breaks, the report is of those.
    pub fn run(
        &self,
        scenario: &FixedScenario,
        stays: &Stays,
        mut progress: impl FnMut(usize) -> ControlFlow<()>,
    ) -> Report {
        let runs = match self.delays {
            Delays::Actual { .. } => 1,
            _ => self.runs.max(1),
        };
        let sampler = Sampler::new(&self.delays, scenario, stays, self.seed);
        let mut network = Network::new(scenario, stays);
        let mut clashes = vec![0; network.handovers().len()];
        let mut totals = Vec::new();
        for run in 0..runs {
            totals.push(network.replay(|job| sampler.draw(run, job), &mut clashes));
            if progress(totals.len()).is_break() {
                break;
            }
        }
        Report::new(scenario.clock, &totals, network.handovers(), &clashes)
    }
}
