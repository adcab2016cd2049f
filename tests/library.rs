//! The library as other programs see it. It counts the process's threads, so it is the only test in its program.
#![cfg(target_os = "linux")]

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::Command;
use std::time::{Duration, Instant};

use slotwise::{Options, Scenario, Status};

fn threads() -> usize {
    std::fs::read_dir("/proc/self/task").unwrap().count()
}

/// A thread that has finished its work may take a moment to go. The deadline only keeps a broken test from hanging.
#[track_caller]
fn assert_threads_return_to(count: usize) {
    let deadline = Instant::now() + Duration::from_secs(20);
    while threads() > count {
        assert!(Instant::now() < deadline, "the search goes on");
        std::thread::sleep(Duration::from_millis(1));
    }
}

#[test]
fn no_thread_outlives_a_break_a_time_limit_or_a_panic() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("hard.ron");
    let mut generate = Command::new(env!("CARGO_BIN_EXE_slotwise"));
    generate
        .args(["generate", "gates"])
        .arg(&path)
        .args(["--jobs", "1200", "--machines", "110"])
        .output()
        .unwrap();
    let (scenario, before) = (Scenario::load(path).unwrap(), threads());
    let mut options = Options::default();
    options.time_limit = Duration::from_secs(600);

    let at_a_plan = |so_far: &slotwise::Solution| match so_far.objective {
        Some(_) => ControlFlow::Break(()),
        None => ControlFlow::Continue(()),
    };
    let stopped = scenario.solve(&options, at_a_plan).unwrap();
    assert!(
        stopped.status == Status::Feasible
            && scenario
                .check(&stopped.plan.unwrap())
                .unwrap()
                .violations
                .is_empty()
    );
    assert_threads_return_to(before);

    assert!(
        catch_unwind(AssertUnwindSafe(
            || scenario.solve(&options, |_| panic!("the caller's own"))
        ))
        .is_err()
    );
    assert_threads_return_to(before);

    options.time_limit = Duration::from_millis(300);
    assert_ne!(
        scenario
            .solve(&options, |_| ControlFlow::Continue(()))
            .unwrap()
            .status,
        Status::Optimal
    );
    assert_threads_return_to(before);
}
