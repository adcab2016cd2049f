//! Bounds and plans for a part whose starts are all fixed: prices first, then a small linear program.
//!
//! | Step | Module | Gives |
//! |---|---|---|
//! | the volume algorithm | [`rent`], or [`paths`] for single machines | a price on each row of the [`table`] |
//! | a linear program on the ways that lose little at those prices | [`kernel`] | better prices |
//! | rounding its solution step by step | [`dive`] | a plan |
//!
//! Whatever suggests the prices, [`rent`] works their bound out again over all ways.

mod dive;
mod kernel;
mod paths;
mod rent;
mod table;

use std::sync::Arc;
use std::time::{Duration, Instant};

use self::kernel::Kernel;
use self::paths::Paths;
use self::rent::Rent;
use self::table::Table;
use super::anneal::Annealer;
use super::instance::{Joint, Placement};
use super::part::Part;
use super::programs::{Prices, Way, placements, starts};
use crate::Technique;
use crate::volume::Volume;

/// The most iterations of the volume algorithm, on the rows and on the jobs.
const ROW_ITERATIONS: u32 = 1200;
const JOB_ITERATIONS: u32 = 3000;

/// Paths are sought among so many ways for each job, which are chosen afresh after so many iterations.
const WAYS_IN_PATHS: usize = 40;
const ITERATIONS_PER_CHOICE: u32 = 100;

/// The kernel starts with no more ways than this for each job, and with none that loses more than this, in typical gains.
const WAYS_IN_KERNEL: usize = 12;
const MOST_LOSS: f64 = 0.05;

/// The most ways that one job gains in a round of sifting.
const WAYS_PER_ROUND: usize = 6;

/// The least price, in typical gains, for which the kernel starts with a row.
const LEAST_PRICE: f64 = 0.001;

/// Prices on the rows of a part's table, and what follows from them for each of its slots.
pub struct Quote {
    rows: Vec<f64>,
    pub prices: Prices,
}

struct Pricer<'a> {
    part: &'a Part<'a>,
    ways: &'a [Way],
    table: &'a Table,
    rent: Rent<'a>,
    /// The tightest so far.
    best: Arc<Quote>,
    until: Option<Instant>,
    only_quotes: bool,
}

/// Tightens the bound of `part`, leaves its quotes with it, and offers it a plan. Each `seed` leads to another plan.
pub fn price(part: &Part, seed: u64, until: Option<Instant>) {
    run(part, Some(seed), until);
}

/// Leaves quotes with `part` that are as tight as they get, even where less would prove its plan. They rule out more.
pub fn quote(part: &Part, until: Option<Instant>) {
    run(part, None, until);
}

fn run(part: &Part, seed: Option<u64>, until: Option<Instant>) {
    let _doing = part.doing(Technique::Volume);
    let ways = starts::ways(part.instance);
    let table = Table::new(part.instance, &ways, part.score());
    let (mut rent, known) = (Rent::new(&table), part.quotes().pop());
    let best = known.clone().unwrap_or_else(|| {
        let rows = vec![0.0; table.row_count];
        Arc::new(Quote {
            prices: rent.certify(&rows),
            rows,
        })
    });
    let mut pricer = Pricer {
        part,
        ways: &ways,
        table: &table,
        rent,
        best,
        until,
        only_quotes: seed.is_none(),
    };
    // A later stage is close to the plan that it starts from, which says more than any price.
    if known.is_none() && part.instance.shop.earlier_aims().is_empty() && !pricer.is_over() {
        let machines: f64 = table.pools().iter().map(|pool| pool.capacity).sum();
        let prices = if machines < 2.0 * table.pools().len() as f64 {
            pricer.price_jobs()
        } else {
            pricer.price_rows()
        };
        pricer.certify(prices);
        part.note_root_bound("Volume algorithm", pricer.best.prices.bound.floor() as i64);
    }
    part.keep_quote(Arc::clone(&pricer.best));
    if !pricer.is_over() {
        pricer.solve_kernel(seed.unwrap_or(0), known.is_some() || seed.is_none());
    }
}

impl Pricer<'_> {
    fn solve_kernel(&mut self, seed: u64, is_thorough: bool) {
        let (part, table, losses) = (self.part, self.table, &self.best.prices.losses);
        let _doing = part.doing(Technique::LinearProgram);
        let mut kernel = Kernel::new(
            table,
            &mut self.rent,
            &gathered(table, &self.best.rows),
            seed,
        );
        let most =
            smallest(losses, WAYS_IN_KERNEL * table.jobs.len()).min(MOST_LOSS * table.typical_gain);
        kernel.add_familiar_ways(self.ways_of(&part.earlier));
        let mut first = part
            .best()
            .map(|best| self.ways_of(&best.placements))
            .unwrap_or_default();
        let mut random = fastrand::Rng::with_seed(seed);
        for job in &table.jobs {
            // Where very many ways tie, each job starts with only some.
            let mut ways = Vec::from_iter(job.ways.clone().filter(|&way| losses[way] <= most));
            random.shuffle(&mut ways);
            ways.truncate(4 * WAYS_IN_KERNEL);
            first.extend(ways);
        }
        first.sort_unstable();
        kernel.add_ways(first);

        let began = Instant::now();
        let gain = self.sift(&mut kernel, is_thorough);
        part.keep_quote(Arc::clone(&self.best));
        let Some(gain) = gain.filter(|_| !self.only_quotes) else {
            return;
        };
        part.note_root_bound("Linear program", self.best.prices.bound.floor() as i64);
        self.offer(&kernel);
        if !self.is_over() {
            let _doing = part.doing(Technique::Dives);
            dive::dive(
                part,
                table,
                &mut kernel,
                gain,
                dive::Budget::new(began.elapsed(), self.until),
            );
            self.offer(&kernel);
        }
    }

    fn is_over(&self) -> bool {
        self.part.hold();
        self.part.is_done() || self.until.is_some_and(|until| Instant::now() > until)
    }

    fn score(&self) -> f64 {
        self.part.score().map_or(f64::NEG_INFINITY, |score| {
            score[self.part.instance.shop.aim()] as f64
        })
    }

    fn certify(&mut self, rows: Vec<f64>) -> Arc<Quote> {
        let quote = Arc::new(Quote {
            prices: self.rent.certify(&rows),
            rows,
        });
        if !self.only_quotes {
            self.part.tighten(quote.prices.bound.floor() as i64);
        }
        if quote.prices.bound < self.best.prices.bound {
            self.best = Arc::clone(&quote);
        }
        quote
    }

    fn goes_on(&self, volume: &Volume, most: u32) -> bool {
        let is_of_use = || {
            !self.is_over()
                && volume.best >= self.score() + if self.only_quotes { 0.01 } else { 0.99 }
        };
        volume.iterations < most
            && !volume.is_settled()
            && (!volume.iterations.is_multiple_of(8) || is_of_use())
    }

    fn price_rows(&mut self) -> Vec<f64> {
        let (mut volume, mut last) = (Volume::new(vec![0.0; self.table.row_count]), f64::INFINITY);
        while self.goes_on(&volume, ROW_ITERATIONS) {
            volume.iterate(
                self.score(),
                |_| false,
                |prices, excess| self.rent.estimate(prices, excess),
            );
            // The kernel is quicker to make up the last part of a unit.
            if volume.iterations.is_multiple_of(ITERATIONS_PER_CHOICE)
                && std::mem::replace(&mut last, volume.best) - volume.best < 0.5
                && volume.iterations >= ROW_ITERATIONS / 2
            {
                break;
            }
        }
        volume.centre
    }

    fn price_jobs(&mut self) -> Vec<f64> {
        let (table, mut all) = (self.table, Paths::new(self.table, |_| true));
        let none = vec![0.0; table.row_count];
        self.rent.charge(&none);
        let mut volume =
            Volume::new(all.prices(&none, |job| self.rent.forward(&table.jobs[job]).0));
        let (is_free, mut few) = (all.is_free.clone(), None);
        while self.goes_on(&volume, JOB_ITERATIONS) {
            let paths = few.as_mut().unwrap_or(&mut all);
            volume.iterate(
                self.score(),
                |row| is_free[row],
                |prices, excess| paths.estimate(prices, excess),
            );
            if volume.iterations.is_multiple_of(ITERATIONS_PER_CHOICE) {
                let losses = &self.certify(all.row_prices(&volume.centre)).prices.losses;
                let most = smallest(losses, WAYS_IN_PATHS * table.jobs.len());
                let paths = few.insert(Paths::new(table, |way| losses[way] <= most));
                volume.best = paths.estimate(&mut volume.centre, &mut vec![0.0; is_free.len()]);
            }
        }
        all.row_prices(&volume.centre)
    }

    fn ways_of(&self, placements: &[Placement]) -> Vec<usize> {
        placements
            .iter()
            .map(|placement| {
                self.ways.partition_point(|way| way.job < placement.job) + placement.slot
            })
            .collect()
    }

    /// Adds ways to the kernel until no other could raise the whole number that its gain comes to, and returns that gain.
    /// Unless it `is_thorough`, it gives up on a trifle once that has taken long.
    fn sift(&mut self, kernel: &mut Kernel, is_thorough: bool) -> Option<f64> {
        let began = Instant::now();
        loop {
            let gain = kernel.solve(self.part, self.until)?;
            let (losses, best) = (
                &self.certify(kernel.row_prices()).prices.losses,
                &self.best.prices,
            );
            let is_not_worth_it = !is_thorough
                && best.bound - gain < 1e-4 * gain.abs()
                && began.elapsed() > Duration::from_secs(1);
            let reach = if self.only_quotes {
                best.bound - 0.2
            } else {
                best.bound.floor()
            };
            if self.is_over() || reach <= gain + 0.01 || is_not_worth_it {
                return Some(gain);
            }
            let mut wanted = Vec::new();
            for (at, job) in self.table.jobs.iter().enumerate() {
                let surplus = self.rent.forward(job).0[Joint::End as usize] - kernel.job_price(at);
                let mut ways = Vec::from_iter(
                    job.ways
                        .clone()
                        .filter(|&way| !kernel.has(way) && losses[way] < 0.9 * surplus - 1e-9),
                );
                ways.sort_by(|&a, &b| {
                    (losses[a] + best.losses[a]).total_cmp(&(losses[b] + best.losses[b]))
                });
                wanted.extend(ways.into_iter().take(WAYS_PER_ROUND));
            }
            if kernel.add_ways(wanted) == 0 {
                return Some(gain);
            }
        }
    }

    /// Offers the ways that the kernel mostly takes, with whatever else still fits.
    fn offer(&self, kernel: &Kernel) {
        let (instance, mut values) = (self.part.instance, vec![0.0; self.ways.len()]);
        for member in &kernel.ways {
            values[member.way] = kernel.amount(member);
        }
        Annealer::new(
            self.part,
            &instance.shop.aims,
            &placements(instance, self.ways, &values, &self.part.earlier),
            0,
        )
        .fill();
    }
}

/// The loss that `count` of the ways are within.
fn smallest(losses: &[f64], count: usize) -> f64 {
    if count >= losses.len() {
        f64::INFINITY
    } else {
        *losses
            .to_vec()
            .select_nth_unstable_by(count, f64::total_cmp)
            .1
    }
}

/// The volume algorithm spreads a price thinly over many rows, and the kernel should start with few. So each run of rows
/// that have the least price among them hands it all to the one in its middle.
fn gathered(table: &Table, prices: &[f64]) -> Vec<f64> {
    let (mut gathered, enough) = (vec![0.0; prices.len()], LEAST_PRICE * table.typical_gain);
    for group in &table.groups {
        let (mut total, mut moment) = (0.0, 0.0);
        for row in group.rows.clone() {
            total += prices[row];
            moment += prices[row] * row as f64;
            if total >= enough || row + 1 == group.rows.end && total >= enough / 4.0 {
                gathered[((moment / total).round() as usize).clamp(group.rows.start, row)] += total;
                (total, moment) = (0.0, 0.0);
            }
        }
    }
    gathered
}
