//! Ruin and recreate: take a few neighbouring jobs out of the on-time run, then insert whatever fits, densest first.

use crate::sequence::record::Record;

pub struct Local<'a> {
    record: &'a Record<'a>,
    random: fastrand::Rng,
    /// The jobs that could be on time, by weight for their length.
    by_density: Vec<usize>,
    order: Vec<usize>,
    weight: i64,
    /// Before each position of the run being built: when the machine is free, and the latest that the rest can start.
    free: Vec<i64>,
    latest: Vec<i64>,
}

impl<'a> Local<'a> {
    pub fn new(record: &'a Record<'a>, seed: u64) -> Self {
        let items = record.items();
        let mut by_density = super::hopeful(items);
        by_density.sort_by(|&a, &b| {
            (items[b].weight as f64 / items[b].length as f64)
                .total_cmp(&(items[a].weight as f64 / items[a].length as f64))
        });
        Self {
            record,
            random: fastrand::Rng::with_seed(seed),
            by_density,
            order: Vec::new(),
            weight: 0,
            free: Vec::new(),
            latest: Vec::new(),
        }
    }

    pub fn run(&mut self, rounds: usize) {
        let items = self.record.items();
        let total: i64 = items.iter().map(|item| item.weight).sum();
        for _ in (0..rounds).take_while(|_| !self.record.is_done()) {
            let mut order = self.order.clone();
            let first = self.random.usize(..order.len().max(1));
            for _ in 0..self.random.usize(1..=5).min(order.len()) {
                order.remove((first + self.random.usize(..8)) % order.len());
            }
            let (mut is_in, blink) = (
                vec![false; items.len()],
                if self.order.is_empty() { 0.0 } else { 0.15 },
            );
            for &job in order.iter() {
                is_in[job] = true;
            }
            self.measure(&order);
            let (mut passed, jobs) = (Vec::new(), self.by_density.clone());
            for job in jobs
                .into_iter()
                .filter(|&job| !is_in[job])
                .take_while(|_| !self.record.sink.is_over())
            {
                if self.random.f64() < blink {
                    passed.push(job)
                } else {
                    self.insert(&mut order, job)
                }
            }
            for job in passed {
                self.insert(&mut order, job);
            }
            let weight: i64 = order.iter().map(|&job| items[job].weight).sum();
            let heat = 0.08 * total as f64 / items.len() as f64;
            if total - weight < self.record.cost() {
                self.record.offer(&order);
            }
            if weight as f64 >= self.weight as f64 + heat * self.random.f64().ln() {
                self.order = order;
                self.weight = weight;
            }
        }
    }

    fn measure(&mut self, order: &[usize]) {
        let items = self.record.items();
        self.free.clear();
        self.free.push(0);
        for (at, &job) in order.iter().enumerate() {
            self.free
                .push(self.free[at].max(items[job].release) + items[job].length);
        }
        self.latest.clear();
        self.latest.resize(order.len() + 1, i64::MAX);
        for (at, &job) in order.iter().enumerate().rev() {
            self.latest[at] = self.latest[at + 1].min(items[job].due) - items[job].length;
        }
    }

    /// Inserts `job` where it fits with the least waiting and, among those places, nearest to its turn by due date.
    fn insert(&mut self, order: &mut Vec<usize>, job: usize) {
        let (items, item) = (self.record.items(), &self.record.items()[job]);
        let (from, to) = (
            self.latest
                .partition_point(|&latest| latest < item.release + item.length),
            self.free
                .partition_point(|&free| free + item.length <= item.due),
        );
        let fits = (from..to)
            .filter(|&at| self.free[at].max(item.release) + item.length <= self.latest[at]);
        let lateness = |at: usize| {
            if order
                .get(at)
                .is_some_and(|&next| items[next].due <= item.due)
            {
                order.len() - at + order.len()
            } else {
                at
            }
        };
        if let Some(at) =
            fits.min_by_key(|&at| ((item.release - self.free[at]).max(0), lateness(at)))
        {
            order.insert(at, job);
            self.measure(order);
        }
    }
}
