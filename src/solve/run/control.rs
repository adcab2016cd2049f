//! Stop, pause and step, from any thread, and the clock that a pause holds.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender, bounded};

const RUNNING: u64 = u64::MAX;

/// Steers a search from another thread.
#[derive(Debug)]
pub struct Control {
    stopped: AtomicBool,
    steps: AtomicU32,
    alarm: (Sender<()>, Receiver<()>),
    made: Instant,
    /// In nanoseconds: what the clock shows during a pause, and the length of the pauses that have ended.
    held_at: AtomicU64,
    paused_for: AtomicU64,
}

impl Default for Control {
    fn default() -> Self {
        Self {
            stopped: false.into(),
            steps: 0.into(),
            alarm: bounded(1),
            made: Instant::now(),
            held_at: RUNNING.into(),
            paused_for: 0.into(),
        }
    }
}

impl Control {
    /// Ends the search, which hands back the best plan so far.
    pub fn stop(&self) {
        self.stopped.store(true, Relaxed);
        self.alarm.0.try_send(()).ok();
    }

    pub fn is_stopped(&self) -> bool {
        self.stopped.load(Relaxed)
    }

    /// Wakes whoever waits for a search when [`Self::stop`] is called.
    pub(super) fn alarm(&self) -> &Receiver<()> {
        &self.alarm.1
    }

    /// Holds the search, and its clock, before its next node.
    pub fn set_paused(&self, paused: bool) {
        self.steps.store(0, Relaxed);
        let now = self.clock();
        if paused {
            self.held_at.store(now.as_nanos() as u64, Release);
        } else if self.is_paused() {
            let pauses = self.made.elapsed().saturating_sub(now);
            self.paused_for.store(pauses.as_nanos() as u64, Relaxed);
            self.held_at.store(RUNNING, Release);
        }
    }

    pub fn is_paused(&self) -> bool {
        self.held_at.load(Relaxed) != RUNNING
    }

    /// The time since it was made, without pauses.
    pub(super) fn clock(&self) -> Duration {
        match self.held_at.load(Acquire) {
            RUNNING => {
                let pauses = Duration::from_nanos(self.paused_for.load(Relaxed));
                self.made.elapsed().saturating_sub(pauses)
            }
            held_at => Duration::from_nanos(held_at),
        }
    }

    /// Lets a paused search visit one more node.
    pub fn step(&self) {
        self.steps.fetch_add(1, Relaxed);
    }

    pub(super) fn take_step(&self) -> bool {
        self.steps
            .fetch_update(Relaxed, Relaxed, |steps| steps.checked_sub(1))
            .is_ok()
    }
}
