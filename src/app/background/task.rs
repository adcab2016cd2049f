//! Work on a background thread, which reports over a channel and wakes the window.

use std::sync::Arc;

use crossbeam_channel::{Receiver, Sender, TryRecvError, bounded};

use solve::Control;

/// The reports that may wait unread.
const BACKLOG: usize = 8;

enum Report<P, R> {
    Progress(P),
    Done(Result<R, String>),
}

/// Dropping it stops the work.
pub struct BackgroundTask<P, R> {
    reports: Receiver<Report<P, R>>,
    pub control: Arc<Control>,
}

pub struct Reporter<P, R> {
    reports: Sender<Report<P, R>>,
    ctx: egui::Context,
    pub control: Arc<Control>,
}

impl<P, R> Reporter<P, R> {
    /// For progress that a later report makes up for: it is dropped if the window is behind.
    pub fn hint(&self, progress: P) {
        self.reports.try_send(Report::Progress(progress)).ok();
        self.ctx.request_repaint();
    }

    /// For progress that must arrive.
    pub fn tell(&self, progress: P) {
        self.deliver(Report::Progress(progress));
    }

    fn deliver(&self, report: Report<P, R>) {
        self.reports.send(report).ok();
        self.ctx.request_repaint();
    }
}

impl<P: Send + 'static, R: Send + 'static> BackgroundTask<P, R> {
    pub fn start(
        ctx: &egui::Context,
        work: impl FnOnce(&Reporter<P, R>) -> Result<R, String> + Send + 'static,
    ) -> Self {
        let ((sender, reports), control) = (bounded(BACKLOG), Arc::new(Control::default()));
        let reporter = Reporter {
            reports: sender,
            ctx: ctx.clone(),
            control: Arc::clone(&control),
        };
        // If the thread cannot start, the channel closes, and `poll` reports that.
        let run = move || {
            let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| work(&reporter)));
            reporter.deliver(Report::Done(result.unwrap_or_else(|_| {
                Err("the work failed, through a fault in Slotwise".to_owned())
            })));
        };
        std::thread::Builder::new().spawn(run).ok();
        Self { reports, control }
    }

    /// Passes on the progress of the task in `slot`. Once it is done, empties the slot and returns its result.
    pub fn poll(slot: &mut Option<Self>, mut progress: impl FnMut(P)) -> Option<Result<R, String>> {
        let result = loop {
            match slot.as_ref()?.reports.try_recv() {
                Ok(Report::Progress(report)) => progress(report),
                Ok(Report::Done(result)) => break result,
                Err(TryRecvError::Empty) => return None,
                Err(TryRecvError::Disconnected) => {
                    break Err("a background thread could not start".to_owned());
                }
            }
        };
        *slot = None;
        Some(result)
    }
}

impl<P, R> Drop for BackgroundTask<P, R> {
    fn drop(&mut self) {
        self.control.stop();
    }
}
