//! The threads of a search.

use std::sync::mpsc::{Sender, channel};
use std::thread::{Builder, Scope};

/// Tree searches recurse once for each job.
const STACK: usize = 256 << 20;

/// `work` waits for the sender to be dropped. glibc can crash if a thread with a large stack ends just as its handle is
/// dropped (its bug 19951), so the handle has to go first.
fn gated(work: impl FnOnce() + Send) -> (Sender<()>, impl FnOnce() + Send) {
    let (gate, opened) = channel();
    (gate, move || {
        opened.recv().ok();
        work();
    })
}

pub fn start(name: &str, work: impl FnOnce() + Send + 'static) -> std::io::Result<()> {
    let (_gate, work) = gated(work);
    drop(
        Builder::new()
            .name(name.to_owned())
            .stack_size(STACK)
            .spawn(work)?,
    );
    Ok(())
}

/// If it cannot start, its work is left undone.
pub fn start_helper<'scope>(scope: &'scope Scope<'scope, '_>, work: impl FnOnce() + Send + 'scope) {
    let (_gate, work) = gated(work);
    drop(Builder::new().stack_size(STACK).spawn_scoped(scope, work));
}
