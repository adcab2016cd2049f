//! Where each job's lateness and overrun come from.

use std::sync::Arc;

use super::history::{History, Pools, Record};
use model::{Clock, FixedScenario, Id, JobId, Span, Stays};

/// The most by which a recorded overrun is scaled, up or down, to suit a job of another length.
const MOST_SCALING: f64 = 2.0;

#[derive(Clone, Debug, PartialEq)]
pub enum Delays {
    Simple(SimpleModel),
    /// Each job draws one record that is like it. Without `has_lateness`, it takes the overrun alone.
    History {
        history: Arc<History>,
        has_lateness: bool,
    },
    /// Each job has the record with its name, or else runs as planned.
    Actual {
        history: Arc<History>,
        has_lateness: bool,
    },
}

/// Lateness and overruns are independent, and their sizes exponential.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SimpleModel {
    /// From 0 to 1.
    pub late_share: f64,
    /// Among the jobs that are late.
    pub mean_lateness: Span,
    /// From 0 to 1.
    pub overrun_share: f64,
    /// Among the jobs that overrun, as a share of the length.
    pub mean_overrun: f64,
}

impl SimpleModel {
    pub fn usual(scenario: &FixedScenario) -> Self {
        let mut lengths = Vec::from_iter(scenario.jobs.values().map(|job| job.length()));
        lengths.sort_unstable();
        let median = lengths.get(lengths.len() / 2).copied().unwrap_or_default();
        Self {
            late_share: 0.3,
            // Plain numbers have no unit to go by.
            mean_lateness: if scenario.clock == Clock::Numbers {
                Span(median.0 / 5)
            } else {
                Span::MINUTE.times(15)
            },
            overrun_share: 0.3,
            mean_overrun: 0.15,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Delay {
    /// Not below zero.
    pub lateness: Span,
    pub overrun: Span,
}

/// What one job draws from.
enum Distribution {
    Simple {
        model: SimpleModel,
        length: Span,
    },
    /// Each as likely as the next. With none, there is no delay.
    Listed(Arc<[Delay]>),
}

pub(super) struct Sampler {
    /// For each job, with the key of its random numbers.
    jobs: Vec<(u64, Distribution)>,
}

impl Sampler {
    pub fn new(delays: &Delays, scenario: &FixedScenario, stays: &Stays, seed: u64) -> Self {
        let length = |job| stays.period_of(scenario, job).length();
        let mut distributions = Vec::new();
        match delays {
            &Delays::Simple(model) => {
                for job in scenario.jobs.ids() {
                    distributions.push(Distribution::Simple {
                        model,
                        length: length(job),
                    });
                }
            }
            Delays::History {
                history,
                has_lateness,
            } => {
                let pools = Pools::new(history);
                let mut lists = rustc_hash::FxHashMap::<_, Arc<[Delay]>>::default();
                for (id, job) in scenario.jobs.iter() {
                    let records = pools.like(job);
                    let is_scaled = records.last().is_some_and(|record| record.length.is_some());
                    let key = (records.as_ptr_range(), is_scaled.then(|| length(id)));
                    let delay = |record: &&Record| {
                        delay_from(record, *has_lateness, scaling(record, length(id)))
                    };
                    let list = lists
                        .entry(key)
                        .or_insert_with(|| records.iter().map(delay).collect());
                    distributions.push(Distribution::Listed(Arc::clone(list)));
                }
            }
            Delays::Actual {
                history,
                has_lateness,
            } => {
                let records = history.by_name();
                for job in scenario.jobs.values() {
                    let record = records.get(job.name.as_str());
                    let delay = record.map(|record| delay_from(record, *has_lateness, 1.0));
                    distributions.push(Distribution::Listed(delay.into_iter().collect()));
                }
            }
        }
        let keys = scenario.jobs.values().map(|job| {
            job.name
                .bytes()
                .fold(mix(seed), |key, byte| mix(key ^ u64::from(byte)))
        });
        Self {
            jobs: keys.zip(distributions).collect(),
        }
    }

    pub fn draw(&self, run: usize, job: JobId) -> Delay {
        let (key, distribution) = &self.jobs[job.index()];
        let first = mix(key ^ mix(run as u64));
        match distribution {
            Distribution::Simple { model, length } => Delay {
                lateness: exponential(first, model.late_share, model.mean_lateness.0 as f64),
                overrun: exponential(
                    mix(first),
                    model.overrun_share,
                    model.mean_overrun * length.0 as f64,
                ),
            },
            Distribution::Listed(delays) => {
                let at = (u128::from(first) * delays.len() as u128) >> 64;
                delays.get(at as usize).copied().unwrap_or_default()
            }
        }
    }
}

fn scaling(record: &Record, length: Span) -> f64 {
    record.length.map_or(1.0, |planned| {
        (length.0 as f64 / planned.0 as f64).clamp(1.0 / MOST_SCALING, MOST_SCALING)
    })
}

fn delay_from(record: &Record, has_lateness: bool, scaling: f64) -> Delay {
    Delay {
        lateness: if has_lateness {
            record.lateness.max(Span::ZERO)
        } else {
            Span::ZERO
        },
        overrun: Span((record.overrun.0 as f64 * scaling).round() as i64),
    }
}

/// Exponential with chance `share`, and otherwise zero. For the same `bits`, it grows with `share` and with `mean`.
fn exponential(bits: u64, share: f64, mean: f64) -> Span {
    let uniform = ((bits >> 11) as f64 + 0.5) / (1u64 << 53) as f64;
    if uniform < share {
        Span((mean * (share / uniform).ln()) as i64)
    } else {
        Span::ZERO
    }
}

/// One step of SplitMix64 (Steele, Lea and Flood, 2014).
fn mix(state: u64) -> u64 {
    let mut bits = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
