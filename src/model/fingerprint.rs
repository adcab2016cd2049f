//! A digest of everything in a scenario that bears on which plan is best.
//!
//! It is saved beside a proof, so that an edit, in the window or in a text editor, withdraws the proof. Because it is
//! saved, it must come out the same on every system and in every release: it is 64-bit FNV-1a over little-endian bytes.

use std::fmt;
use std::str::FromStr;

use super::list::Id;
use super::scenario::{Fit, Scenario};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fingerprint(u64);

impl Fingerprint {
    const EMPTY: Self = Self(0xcbf2_9ce4_8422_2325);

    pub fn of(scenario: &Scenario) -> Self {
        let mut digest = Self::EMPTY;
        digest.numbers([scenario.goal as i64, scenario.jobs.len() as i64]);
        for job in scenario.jobs.values() {
            let pin = job.pin.map_or(-1, |machine| machine.index() as i64);
            digest.numbers([
                job.start.0,
                job.end.0,
                job.value.0,
                i64::from(job.required),
                pin,
            ]);
            digest.texts(std::slice::from_ref(&job.class));
            digest.numbers(job.fits.special().flat_map(|(machine, fit)| {
                [
                    machine.index() as i64,
                    if let Fit::Worth(value) = fit {
                        value.0
                    } else {
                        i64::MAX
                    },
                ]
            }));
        }
        for machine in scenario.machines.values() {
            let limits = [machine.max_work, machine.max_spread]
                .map(|limit| limit.map_or(-1, |limit| limit.0));
            digest.numbers([limits[0], limits[1], machine.buffer.0, machine.cost.0]);
            digest.numbers(
                machine
                    .open
                    .iter()
                    .flat_map(|open| [open.period.start.0, open.period.end.0, open.daily.into()]),
            );
            digest.numbers(
                machine
                    .closed
                    .iter()
                    .flat_map(|closed| [closed.start.0, closed.end.0]),
            );
            digest.numbers(machine.blocks.iter().map(|other| other.index() as i64));
            digest.texts(&machine.accepts);
            digest.texts(&machine.blocks_for);
        }
        for task in scenario.tasks.values() {
            digest.numbers([
                task.duration.0,
                task.release.0,
                task.due.0,
                task.weight.0,
                task.early_weight.0,
            ]);
            digest.numbers([task.first.0, task.transport.0, task.second.0]);
        }
        if let Some(zone) = scenario.clock.zone() {
            digest.bytes(zone.name().as_bytes());
        }
        digest
    }

    /// A digest of anything else that has to come out the same everywhere.
    pub fn of_bytes(bytes: &[u8]) -> Self {
        let mut digest = Self::EMPTY;
        digest.bytes(bytes);
        digest
    }

    fn bytes(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        }
    }

    fn numbers(&mut self, numbers: impl IntoIterator<Item = i64>) {
        for number in numbers.into_iter().chain([i64::MIN]) {
            self.bytes(&number.to_le_bytes());
        }
    }

    fn texts(&mut self, texts: &[String]) {
        for text in texts {
            self.bytes(text.as_bytes());
            self.bytes(&[0xff]);
        }
        self.bytes(&[0xfe]);
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl FromStr for Fingerprint {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        u64::from_str_radix(text, 16)
            .map(Self)
            .map_err(|_| format!("\"{text}\" is not a fingerprint; delete the proof"))
    }
}
