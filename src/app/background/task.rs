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

/// Dropping it stops the work. The default one has none.
pub struct BackgroundTask<P, R> {
    /// `None` once the result has been taken.
    reports: Option<Receiver<Report<P, R>>>,
    control: Arc<Control>,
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
        Self {
            reports: Some(reports),
            control,
        }
    }
}

impl<P, R> BackgroundTask<P, R> {
    pub fn is_running(&self) -> bool {
        self.reports.is_some()
    }

    /// `None` unless it is running.
    pub fn control(&self) -> Option<&Control> {
        self.is_running().then_some(&self.control)
    }

    /// Passes on its progress. Once it is done, returns its result.
    pub fn poll(&mut self, mut progress: impl FnMut(P)) -> Option<Result<R, String>> {
        let result = loop {
            match self.reports.as_ref()?.try_recv() {
                Ok(Report::Progress(report)) => progress(report),
                Ok(Report::Done(result)) => break result,
                Err(TryRecvError::Empty) => return None,
                Err(TryRecvError::Disconnected) => {
                    break Err("a background thread could not start".to_owned());
                }
            }
        };
        *self = Self::default();
        Some(result)
    }
}

impl<P, R> Default for BackgroundTask<P, R> {
    fn default() -> Self {
        Self {
            reports: None,
            control: Arc::default(),
        }
    }
}

impl<P, R> Drop for BackgroundTask<P, R> {
    fn drop(&mut self) {
        self.control.stop();
    }
}
