//! Late jobs as an integer program on HiGHS, after Detienne (2014).
//!
//! Some best order runs one job before another only if it is released earlier or due earlier. So each job gets a copy
//! due at its own date, and one due with each job whose window lies strictly inside its own; the chosen copies then run
//! in order of due date. The rows say that the work released from one moment on and due by another fits between the
//! two. With those rows alone, and one copy of each job, the program is the preemptive relaxation, which is far smaller
//! and is tried first.

use super::hopeful;
use crate::numeric::highs::{Columns, Ending, Event, INFINITY, LARGEST_TOTAL, Program};
use crate::run::trace::{Recorder, Step};
use crate::sequence::instance::Item;
use crate::sequence::record::Record;
use crate::{Request, TraceKind};

/// HiGHS works to tolerances, and is trusted only on numbers that leave them room.
const LARGEST_NUMBER: i64 = LARGEST_TOTAL / 10;
const MOST_JOBS: usize = 5000;
const MOST_COPIES: usize = 60_000;

#[derive(Clone, Copy)]
struct Occurrence {
    job: usize,
    due: i64,
}

struct Model<'a> {
    record: &'a Record<'a>,
    recorder: Recorder<'a>,
    /// The spans of time that have a row.
    windows: Vec<(i64, i64)>,
}

/// Returns false if the problem is beyond this route.
pub fn solve(record: &Record, request: &Request) -> bool {
    let (items, jobs) = (record.items(), hopeful(record.items()));
    let total = |number: fn(&Item) -> i64| jobs.iter().map(|&job| number(&items[job])).sum::<i64>();
    if jobs.len() > MOST_JOBS
        || total(|item| item.weight).max(total(|item| item.length)) > LARGEST_NUMBER
        || jobs.iter().any(|&job| items[job].release > LARGEST_NUMBER)
    {
        return false;
    }
    let mut model = Model {
        record,
        recorder: Recorder::new(record.sink, TraceKind::Highs, request.watch),
        windows: Vec::new(),
    };
    let mut copies: Vec<Occurrence> = jobs
        .iter()
        .map(|&job| Occurrence {
            job,
            due: items[job].due,
        })
        .collect();
    for is_integer in [false, true] {
        while model
            .solve(&copies, is_integer, false)
            .is_some_and(|shares| model.add_windows(&copies, &shares))
        {}
    }
    for &job in jobs.iter().take_while(|_| !record.is_done()) {
        let inner = jobs
            .iter()
            .map(|&other| &items[other])
            .filter(|other| other.release > items[job].release && other.due < items[job].due);
        let mut dues: Vec<i64> = inner
            .filter(|other| items[job].release + items[job].length + other.length <= other.due)
            .map(|other| other.due)
            .collect();
        dues.sort_unstable();
        dues.dedup();
        copies.extend(dues.into_iter().map(|due| Occurrence { job, due }));
        if copies.len() > MOST_COPIES {
            return false;
        }
    }
    copies.sort_by_key(|copy| (copy.due, items[copy.job].release));
    model.solve(&copies, true, true);
    record.is_done()
}

impl Model<'_> {
    /// Solves for the on-time share of each job. If `is_exact`, the copies also have to run in order without
    /// interruption.
    fn solve(
        &mut self,
        copies: &[Occurrence],
        is_integer: bool,
        is_exact: bool,
    ) -> Option<Vec<f64>> {
        let (record, items) = (self.record, self.record.items());
        (!record.is_done()).then_some(())?;
        let (jobs, total) = (
            items.len(),
            items.iter().map(|item| item.weight).sum::<i64>(),
        );
        let mut limits: Vec<(f64, f64)> = vec![(0.0, 0.0); jobs];
        limits.extend(
            self.windows
                .iter()
                .map(|&(from, to)| (-INFINITY, (to - from) as f64)),
        );
        let chain = limits.len();
        limits.extend(std::iter::repeat_n(
            (0.0, INFINITY),
            if is_exact { 2 * copies.len() } else { 0 },
        ));
        let mut columns = Columns::default();
        for (job, item) in items.iter().enumerate() {
            // A job that is late in any order may have numbers of any size, which HiGHS must not see.
            if item.release + item.length > item.due {
                columns.push(0.0, 0.0, []);
                continue;
            }
            let inside = (jobs..)
                .zip(&self.windows)
                .filter(|(_, window)| window.0 <= item.release && item.due <= window.1);
            columns.push(
                item.weight as f64,
                1.0,
                inside
                    .map(|(row, _)| (row, item.length as f64))
                    .chain([(job, -1.0)]),
            );
        }
        // A copy ends at least its length after the one before it, and after its own release.
        for (at, copy) in copies.iter().enumerate() {
            let item = &items[copy.job];
            let timing = [
                (chain + 2 * at, -item.length as f64),
                (chain + 2 * at + 1, -(item.release + item.length) as f64),
            ];
            columns.push(
                0.0,
                1.0,
                timing
                    .into_iter()
                    .filter(|_| is_exact)
                    .chain([(copy.job, 1.0)]),
            );
        }
        let integers = columns.len();
        for (at, copy) in copies.iter().enumerate().filter(|_| is_exact) {
            let rows = [
                (chain + 2 * at, 1.0),
                (chain + 2 * at + 1, 1.0),
                (chain + 2 * at + 2, -1.0),
            ];
            columns.push(
                0.0,
                copy.due.min(2 * LARGEST_NUMBER) as f64,
                rows.into_iter().filter(|&(row, _)| row < limits.len()),
            );
        }
        let mut program = Program::new(&limits);
        program.add(&columns);
        if is_integer {
            program.make_integer(integers);
            program.set_option("mip_feasibility_tolerance", 1e-8);
        }
        let bound_from = |most: f64| total.saturating_sub((most + 0.01).floor() as i64);
        let offer = |values: &[f64]| {
            let chosen: Vec<usize> = copies
                .iter()
                .zip(&values[jobs..])
                .filter(|(_, share)| **share > 0.5)
                .map(|(copy, _)| copy.job)
                .collect();
            record.offer(&if is_exact {
                chosen
            } else {
                by_urgency(items, chosen)
            });
        };
        let (recorder, mut counted) = (&mut self.recorder, 0);
        let ending = program.solve(record.sink.time_left(), &mut |event| {
            match event {
                Event::Found(values) => offer(values),
                Event::Searching { bound, nodes } => {
                    record.raise(bound_from(bound));
                    let (plan, bound) = (
                        record.as_objective(-record.cost()),
                        record.as_objective(-record.bound()),
                    );
                    recorder.step(
                        Step {
                            number: nodes,
                            plan,
                            bound,
                            ..Step::default()
                        },
                        nodes.saturating_sub(std::mem::replace(&mut counted, nodes)),
                    );
                    recorder.breathe();
                }
                Event::Working => {}
            }
            !record.is_done()
        });
        (ending == Ending::Optimal).then_some(())?;
        offer(&program.values);
        record.prove(bound_from(program.objective()));
        Some(program.values[..jobs].to_vec())
    }

    /// Adds the most overfull window from each release, the worst few only. Says whether there were any.
    fn add_windows(&mut self, copies: &[Occurrence], shares: &[f64]) -> bool {
        let items = self.record.items();
        let mut by_due: Vec<usize> = copies
            .iter()
            .map(|copy| copy.job)
            .filter(|&job| shares[job] > 1e-9)
            .collect();
        by_due.sort_by_key(|&job| items[job].due);
        let worst_from = |&job: &usize| {
            let (from, mut work) = (items[job].release, 0.0);
            let excess = by_due
                .iter()
                .filter(|&&job| items[job].release >= from)
                .map(|&job| {
                    work += shares[job] * items[job].length as f64;
                    (work - (items[job].due - from) as f64, from, items[job].due)
                });
            excess
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .filter(|&(excess, from, to)| excess > 1e-3 && !self.windows.contains(&(from, to)))
        };
        let mut found: Vec<(f64, i64, i64)> = by_due.iter().filter_map(worst_from).collect();
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        found.dedup();
        self.windows
            .extend(found.iter().take(30).map(|&(_, from, to)| (from, to)));
        !found.is_empty()
    }
}

/// Whenever the machine is free, the released job that is due first.
fn by_urgency(items: &[Item], mut jobs: Vec<usize>) -> Vec<usize> {
    let mut now = 0;
    for at in 0..jobs.len() {
        let next = (at..jobs.len())
            .min_by_key(|&other| (items[jobs[other]].release.max(now), items[jobs[other]].due))
            .unwrap_or(at);
        jobs.swap(at, next);
        now = now.max(items[jobs[at]].release) + items[jobs[at]].length;
    }
    jobs
}
