//! Bounds and plans for a part whose starts are all fixed: prices first, then a small linear program.

mod core;
mod dive;
mod paths;
mod rent;
mod table;

use std::time::{Duration, Instant};

use self::core::Core;
use self::paths::Paths;
use self::rent::Rent;
use self::table::Table;
use super::anneal::Annealer;
use super::instance::Joint;
use super::part::Part;
use super::programs::{Prices, Way, starts};
use crate::solve::volume::Volume;

pub fn tune(name: &str, usual: f64) -> f64 {
    std::env::var(name).map_or(usual, |text| text.parse().unwrap())
}
pub fn log(part: &Part, text: String) {
    static BEGAN: std::sync::LazyLock<Instant> = std::sync::LazyLock::new(Instant::now);
    let cpu = std::fs::read_to_string("/proc/thread-self/schedstat")
        .unwrap_or_default()
        .split(' ')
        .next()
        .unwrap()
        .parse::<f64>()
        .unwrap_or(0.0)
        / 1e9;
    if tune("LOG", 0.0) > 0.0 && part.instance.jobs.len() > 30 {
        eprintln!(
            "{:.3} cpu {cpu:.3} [{:?} {} {:?}] {text}",
            BEGAN.elapsed().as_secs_f64(),
            part.instance.shop.aim(),
            part.instance.jobs.len(),
            part.score().map(|s| s[part.instance.shop.aim()])
        );
    }
}

struct Pricer<'a> {
    part: &'a Part<'a>,
    ways: &'a [Way],
    table: &'a Table,
    rent: Rent<'a>,
    /// The tightest so far.
    best: Prices,
    until: Option<Instant>,
}

/// Tightens the bound of `part` and offers it plans, for no longer than `time`. `ways` has one for each slot.
pub fn price(part: &Part, ways: &[Way], time: Duration) -> Prices {
    log(part, format!("ways {}", ways.len()));
    let table = Table::new(part.instance, ways, part.score());
    let mut rent = Rent::new(&table);
    let best = rent.certify(&vec![0.0; table.row_count]);
    let mut pricer = Pricer {
        part,
        ways,
        table: &table,
        rent,
        best,
        until: Instant::now().checked_add(time),
    };
    log(
        part,
        format!(
            "rows {} shared {} pools {}",
            table.row_count,
            table.shared_rows,
            table.pools().len()
        ),
    );
    pricer.run();
    part.keep_prices(pricer.best.clone());
    pricer.best
}

impl Pricer<'_> {
    fn run(&mut self) {
        let (part, table) = (self.part, self.table);
        let is_later = !part.instance.shop.earlier_aims().is_empty();
        let machines: f64 = table.pools().iter().map(|pool| pool.capacity).sum();
        let prices = if is_later && tune("LATER", 0.0) == 0.0 {
            vec![0.0; table.row_count]
        } else if machines < 2.0 * table.pools().len() as f64 || tune("PATHS", 0.0) > 0.0 {
            self.price_jobs()
        } else {
            self.price_rows()
        };
        let first = self.certify(&prices);
        part.note_root_bound("Volume algorithm", first.bound.floor() as i64);
        log(part, format!("volume {}", first.bound));
        part.keep_prices(first.clone());
        if self.is_over() {
            return;
        }
        let gathered = gathered(table, &prices);
        let mut core = Core::new(table, &mut self.rent, &gathered);
        core.program()
            .set_option("simplex_dual_edge_weight_strategy", tune("DSE", 1.0) as i32);
        let mut losses = first.losses.clone();
        let count = ((tune("CORE", 3.0) * table.jobs.len() as f64) as usize).min(losses.len() - 1);
        let most = *losses.select_nth_unstable_by(count, f64::total_cmp).1;
        let most = most.min(tune("LOSS", 0.05) * table.typical_gain);
        core.add_ways((0..losses.len()).filter(|&way| first.losses[way] <= most));
        core.add_ways(self.ways_of_best_plan());
        log(
            part,
            format!(
                "core {} ways to loss {most}, {} rows",
                core.ways.len(),
                gathered.iter().filter(|&&price| price > 0.0).count()
            ),
        );
        let Some(gain) = self.sift(&mut core) else {
            return;
        };
        part.note_root_bound("Linear program", self.best.bound.floor() as i64);
        if !self.is_over() {
            dive::dive(part, table, &mut core, gain, self.until);
            self.offer(&core);
            log(part, format!("offered; rows added {}", core.added_rows));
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

    fn certify(&mut self, prices: &[f64]) -> Prices {
        let prices = self.rent.certify(prices);
        self.part.tighten(prices.bound.floor() as i64);
        if prices.bound < self.best.bound {
            self.best = prices.clone();
        }
        prices
    }

    fn goes_on(&self, volume: &Volume, most: u32) -> bool {
        volume.iterations < most
            && !volume.is_settled()
            && (!volume.iterations.is_multiple_of(8)
                || !self.is_over() && volume.best >= self.score() + 0.99)
    }

    fn price_rows(&mut self) -> Vec<f64> {
        let mut volume = Volume::new(vec![0.0; self.table.row_count]);
        let most = tune("ITER", 600.0) as u32;
        while self.goes_on(&volume, most) {
            volume.iterate(
                self.score(),
                |_| false,
                |prices, excess| self.rent.estimate(prices, excess),
            );
            if volume.iterations.is_multiple_of(100) {
                log(self.part, format!("{} {}", volume.iterations, volume.best));
            }
        }
        volume.centre
    }

    fn price_jobs(&mut self) -> Vec<f64> {
        let (table, mut paths) = (self.table, Paths::new(self.table, |_| true));
        let none = vec![0.0; table.row_count];
        self.rent.charge(&none);
        let mut volume =
            Volume::new(paths.prices(&none, |job| self.rent.forward(&table.jobs[job]).0));
        let is_free = paths.is_free.clone();
        let most = tune("ITER", 3000.0) as u32;
        while self.goes_on(&volume, most) {
            volume.iterate(
                self.score(),
                |row| is_free[row],
                |prices, excess| paths.estimate(prices, excess),
            );
            if volume.iterations.is_multiple_of(200) {
                self.certify(&paths.row_prices(&volume.centre));
                log(
                    self.part,
                    format!("{} {} {}", volume.iterations, volume.best, self.best.bound),
                );
            }
        }
        paths.row_prices(&volume.centre)
    }

    fn ways_of_best_plan(&self) -> Vec<usize> {
        let best = self.part.best();
        let placements = best.iter().flat_map(|best| &best.placements);
        placements
            .map(|placement| {
                self.ways.partition_point(|way| way.job < placement.job) + placement.slot
            })
            .collect()
    }

    /// Adds ways to the core until no other could raise the whole number that its gain comes to. Returns that gain.
    fn sift(&mut self, core: &mut Core) -> Option<f64> {
        loop {
            let gain = core.solve(self.part, self.until)?;
            let prices = self.certify(&core.row_prices());
            log(
                self.part,
                format!(
                    "lp {gain} bound {} best {} ways {} rows+{}",
                    prices.bound,
                    self.best.bound,
                    core.ways.len(),
                    core.added_rows
                ),
            );
            if self.is_over()
                || self.best.bound.floor() <= gain + 0.01
                || self.best.bound - gain < tune("ENOUGH", 1e-7) * gain.abs()
            {
                return Some(gain);
            }
            let mut wanted = Vec::new();
            for (at, job) in self.table.jobs.iter().enumerate() {
                let (best, paid) = (
                    self.rent.forward(job).0[Joint::End as usize],
                    core.joint_prices(at)[Joint::End as usize],
                );
                let surplus = best - paid;
                if surplus > 1e-7 * self.table.typical_gain {
                    let mut ways =
                        Vec::from_iter(job.ways.clone().filter(|&way| {
                            !core.has_way[way] && prices.losses[way] <= surplus * 0.9
                        }));
                    ways.sort_by(|&a, &b| {
                        (prices.losses[a] + self.best.losses[a])
                            .total_cmp(&(prices.losses[b] + self.best.losses[b]))
                    });
                    wanted.extend(ways.into_iter().take(tune("EACH", 6.0) as usize));
                }
            }
            if core.add_ways(wanted) == 0 {
                return Some(gain);
            }
        }
    }

    /// Offers the ways that the core mostly takes, with whatever else still fits.
    fn offer(&self, core: &Core) {
        let (instance, mut values) = (self.part.instance, vec![0.0; self.ways.len()]);
        for &(way, column) in &core.ways {
            values[way] = core.amount(column);
        }
        Annealer::new(
            self.part,
            &instance.shop.aims,
            &starts::placements(instance, self.ways, &values),
            0,
        )
        .fill();
    }
}

/// The volume algorithm spreads a price thinly over many rows, and the linear program should start with few. So each
/// run of rows with a fair part of a typical gain among them hands it all to the one in its middle.
fn gathered(table: &Table, prices: &[f64]) -> Vec<f64> {
    let (mut gathered, enough) = (
        vec![0.0; prices.len()],
        tune("GATHER", 0.1) * table.typical_gain,
    );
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
