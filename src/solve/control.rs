//! Stop, pause and step, from any thread.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use crossbeam_channel::{Receiver, Sender, bounded};

/// Steers a search from another thread.
#[derive(Debug)]
pub struct Control {
    stopped: AtomicBool,
    paused: AtomicBool,
    steps: AtomicU32,
    alarm: (Sender<()>, Receiver<()>),
}

impl Default for Control {
    fn default() -> Self {
        Self {
            stopped: false.into(),
            paused: false.into(),
            steps: 0.into(),
            alarm: bounded(1),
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
        self.paused.store(paused, Relaxed);
    }

    pub fn is_paused(&self) -> bool {
        self.paused.load(Relaxed)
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
