//! The best order and the best lower bound, shared between threads.

use std::sync::Mutex;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use super::instance::{Instance, Item};
use crate::Technique;
use crate::run::sink::{Sink, lock};
use model::{Id, JobId, Schedule, Value};

pub struct Record<'a> {
    pub instance: &'a Instance,
    pub sink: &'a Sink,
    /// Whether to end the run the moment that it is proved.
    may_finish: bool,
    cost: AtomicI64,
    bound: AtomicI64,
    best: Mutex<Vec<usize>>,
}

impl<'a> Record<'a> {
    pub fn new(instance: &'a Instance, sink: &'a Sink, may_finish: bool) -> Self {
        Self {
            instance,
            sink,
            may_finish,
            cost: i64::MAX.into(),
            bound: (-1).into(),
            best: Mutex::default(),
        }
    }

    pub fn items(&self) -> &'a [Item] {
        &self.instance.items
    }

    pub fn cost(&self) -> i64 {
        self.cost.load(Relaxed)
    }

    pub fn bound(&self) -> i64 {
        self.bound.load(Relaxed)
    }

    pub fn best(&self) -> Vec<usize> {
        lock(&self.best).clone()
    }

    pub fn is_done(&self) -> bool {
        self.bound() >= self.cost() || self.sink.is_over()
    }

    /// Keeps `start`, followed by the jobs that it lacks, if that is the best order so far.
    pub fn offer(&self, start: &[usize]) {
        let order = self.instance.completed(start);
        let (cost, mut best) = (self.instance.cost(&order), lock(&self.best));
        if cost < self.cost() {
            self.cost.store(cost, Relaxed);
            self.sink.offer(
                Schedule::Order(order.iter().map(|&job| JobId::at(job)).collect()),
                self.instance.value(cost),
            );
            *best = order;
            self.finish_if_proved();
        }
    }

    /// Records that no order better than the best so far costs less than `bound`.
    pub fn raise(&self, bound: i64) {
        let _in_step_with_orders = lock(&self.best);
        let bound = bound.min(self.cost()).max(0);
        if bound > self.bound() {
            self.bound.store(bound, Relaxed);
            self.sink.bound(self.instance.value(bound));
            self.finish_if_proved();
        }
    }

    /// Records that no order at all costs less than `bound`. If the best does, the run's guard gets to see it.
    pub fn prove(&self, bound: i64) {
        self.sink.bound(self.instance.value(bound.max(0)));
        self.raise(bound);
    }

    /// Reports a bound on every order, for comparison with others.
    pub fn note_bound(&self, name: &'static str, bound: i64) {
        self.sink
            .root_bound(name, self.instance.value(bound.max(0)));
    }

    /// How a search's score, which is a negated cost, reads.
    pub fn as_objective(&self, score: i64) -> Option<Value> {
        Some(self.instance.value(score.saturating_neg().max(0)))
    }

    /// What `work` finds counts for `technique`.
    pub fn by<T>(&self, technique: Technique, work: impl FnOnce() -> T) -> T {
        let _doing = self.sink.doing(technique);
        work()
    }

    /// Runs `prove`, and beside it `improve` again and again if there is a thread to spare.
    pub fn with_helper(
        &self,
        threads: usize,
        mut improve: impl FnMut() + Send,
        prove: impl FnOnce(),
    ) {
        let is_proving = std::sync::atomic::AtomicBool::new(true);
        std::thread::scope(|scope| {
            let help = || {
                let _doing = self.sink.doing(Technique::LocalSearch);
                while is_proving.load(Relaxed) && !self.is_done() {
                    self.sink.hold(false);
                    improve();
                }
            };
            if threads > 1 && !self.is_done() {
                crate::run::threads::start_helper(scope, || self.sink.guard(help));
            }
            self.sink.guard(prove);
            is_proving.store(false, Relaxed);
        });
    }

    fn finish_if_proved(&self) {
        if self.may_finish && self.bound() >= self.cost() {
            self.sink.finish();
        }
    }
}

/// The parts of [`crate::engine::search::Search`] that every sequencing search has alike, given a field `record`.
macro_rules! minimising {
    () => {
        fn best(&self) -> i64 {
            -self.record.cost()
        }

        fn report_bound(&mut self, bound: i64) {
            self.record.raise(bound.saturating_neg());
        }

        fn as_objective(&self, score: i64) -> Option<model::Value> {
            self.record.as_objective(score)
        }
    };
}
pub(super) use minimising;
