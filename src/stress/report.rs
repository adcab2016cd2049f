//! What the runs come to. Lengths are in minutes on a clock, and otherwise in the scenario's own unit.

use super::network::{Handover, Link, Totals};
use model::{Clock, FixedScenario};

/// One of each of the things that are measured, over the whole plan.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Figures<T> {
    /// The stays that are ready and have to wait.
    pub clashes: T,
    pub waiting: T,
    pub overtime: T,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spread {
    pub mean: f64,
    /// The 5th percentile of the runs.
    pub low: f64,
    /// The 95th.
    pub high: f64,
    /// The standard error of the mean, which more runs bring down.
    pub error: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Risk {
    pub handover: Handover,
    /// The share of the runs in which it is not made when its job is ready.
    pub chance: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    pub figures: Figures<Spread>,
    /// Every handover, the riskiest first.
    pub risks: Vec<Risk>,
    /// Never empty.
    pub runs: Vec<Figures<f64>>,
}

/// One plan less another, run by run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Difference {
    pub figures: Figures<Spread>,
    /// The shares of the runs in which the first has fewer clashes, and more.
    pub fewer_clashes: f64,
    pub more_clashes: f64,
}

impl<T: Copy> Figures<T> {
    pub fn named(&self) -> [(&'static str, T); 3] {
        [
            ("clashes", self.clashes),
            ("waiting", self.waiting),
            ("overtime", self.overtime),
        ]
    }
}

impl Figures<Spread> {
    fn over(runs: &[Figures<f64>]) -> Self {
        Self {
            clashes: Spread::of(runs.iter().map(|run| run.clashes).collect()),
            waiting: Spread::of(runs.iter().map(|run| run.waiting).collect()),
            overtime: Spread::of(runs.iter().map(|run| run.overtime).collect()),
        }
    }
}

impl Spread {
    fn of(mut sample: Vec<f64>) -> Self {
        sample.sort_by(f64::total_cmp);
        let count = sample.len() as f64;
        let mean = sample.iter().sum::<f64>() / count;
        let squares: f64 = sample.iter().map(|value| (value - mean).powi(2)).sum();
        let percentile = |rank: usize| sample[(sample.len() * rank).div_ceil(100) - 1];
        Self {
            mean,
            low: percentile(5),
            high: percentile(95),
            error: (squares / (count - 1.0).max(1.0) / count).sqrt(),
        }
    }
}

impl Report {
    pub(super) fn new(
        clock: Clock,
        totals: &[Totals],
        handovers: &[Handover],
        clashes: &[usize],
    ) -> Self {
        let unit = clock.unit().0 as f64;
        let runs = Vec::from_iter(totals.iter().map(|totals| Figures {
            clashes: totals.clashes as f64,
            waiting: totals.waiting.0 as f64 / unit,
            overtime: totals.overtime.0 as f64 / unit,
        }));
        let risk = |(&handover, &count)| Risk {
            handover,
            chance: count as f64 / runs.len() as f64,
        };
        let mut risks = Vec::from_iter(handovers.iter().zip(clashes).map(risk));
        risks.sort_by(|a, b| b.chance.total_cmp(&a.chance));
        Self {
            figures: Figures::over(&runs),
            risks,
            runs,
        }
    }

    /// Over the runs that both have. They must come from the same test.
    pub fn less(&self, other: &Self) -> Difference {
        let runs = Vec::from_iter(
            self.runs
                .iter()
                .zip(&other.runs)
                .map(|(own, other)| Figures {
                    clashes: own.clashes - other.clashes,
                    waiting: own.waiting - other.waiting,
                    overtime: own.overtime - other.overtime,
                }),
        );
        let share = |sign: f64| {
            runs.iter().filter(|run| run.clashes * sign > 0.0).count() as f64 / runs.len() as f64
        };
        Difference {
            figures: Figures::over(&runs),
            fewer_clashes: share(-1.0),
            more_clashes: share(1.0),
        }
    }
}

impl Handover {
    /// `B waits for A on Gate 3`.
    pub fn describe(&self, scenario: &FixedScenario) -> String {
        let (from, to) = (
            scenario.job_name(self.from.job),
            scenario.job_name(self.to.job),
        );
        let machine = &scenario.machines[self.from.machine].name;
        match self.link {
            Link::Machine => format!("{to} waits for {from} on {machine}"),
            Link::Neighbour => format!("{to} waits for {from} on its neighbour {machine}"),
            Link::Resource(id) => format!(
                "{to} waits for {}, after {from}",
                scenario.resources[id].name
            ),
        }
    }
}
