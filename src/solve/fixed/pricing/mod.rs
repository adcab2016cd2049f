//! The best lane for one machine, given a gain for each candidate. Every route of `auto` is built on this step.
//!
//! Without limits it is a longest path over the candidates in order of end, in O(n). A working limit makes it a
//! knapsack along that path ([`knapsack`]). A spread limit makes it the best over windows, each beginning at some
//! start; windows are ranked by a bound in which working time has a price instead of a limit, so that few are solved in
//! full.

mod knapsack;

use std::ops::RangeInclusive;

use self::knapsack::Knapsack;
use super::problem::{Gains, Pick, Pool, Position};

/// A candidate that is worth considering.
#[derive(Clone, Copy)]
struct Item {
    pick: Pick,
    /// How many items can go before it.
    before: u32,
    start: i64,
    end: i64,
    /// In the pool's length steps.
    length: i64,
    gain: f64,
}

/// What to look for.
#[derive(Clone)]
pub struct Ask<'a> {
    /// Candidates that the lane must hold, ascending.
    pub forced: &'a [Pick],
    /// A lane that gains no more than this is of no interest.
    pub above: f64,
    /// Whether a good lane will do, if the best is costly to find.
    pub is_rough: bool,
    /// Under a spread limit, where the window may begin.
    pub window: RangeInclusive<i64>,
}

impl Ask<'_> {
    pub const EXACT: Self = Self {
        forced: &[],
        above: f64::NEG_INFINITY,
        is_rough: false,
        window: i64::MIN..=i64::MAX,
    };
    pub const ROUGH: Self = Self {
        is_rough: true,
        ..Self::EXACT
    };
}

/// The gain of the lane found, and a number that no lane's gain exceeds.
#[derive(Clone, Copy, Debug)]
pub struct Priced {
    pub gain: f64,
    pub ceiling: f64,
}

/// Holds the buffers, so that pricing allocates nothing.
#[derive(Default)]
pub struct Pricer {
    /// The lane found, ascending.
    pub picks: Vec<Pick>,
    /// Roughly the elementary steps taken so far, as a clock that does not depend on the machine.
    pub effort: u64,
    items: Vec<Item>,
    inside: Vec<Item>,
    ranks: Vec<u32>,
    best: Vec<f64>,
    windows: Vec<Window>,
    starts: Vec<i64>,
    knapsack: Knapsack,
}

#[derive(Clone, Copy)]
struct Window {
    start: i64,
    /// The items that end inside it.
    first: usize,
    last: usize,
    bound: f64,
}

impl Pricer {
    /// Leaves the lane in [`Self::picks`]. If the forced candidates cannot share a machine, the gain is minus infinity.
    pub fn price(&mut self, pool: &Pool, gains: &Gains, ask: &Ask) -> Priced {
        self.picks.clear();
        self.effort += gains.len() as u64;
        if !pool.terms.has_limit() && ask.forced.is_empty() {
            let gain = self.unlimited(pool, gains);
            trace_back(
                &self.best,
                |at| pool.candidates[Pick::from(at)].before.position() as u32,
                |at| self.picks.push(Pick::from(at)),
            );
            self.picks.reverse();
            return Priced {
                gain,
                ceiling: gain,
            };
        }
        let Some((room, window)) = frame(pool, ask) else {
            return Priced {
                gain: f64::NEG_INFINITY,
                ceiling: f64::NEG_INFINITY,
            };
        };
        self.gather(pool, gains, ask.forced);
        let forced_gain: f64 = ask.forced.iter().map(|&pick| gains[pick]).sum();
        let above = ask.above - forced_gain;
        let found = match pool.terms.max_spread {
            Some(spread) => self.best_window(spread, window, room, above, ask.is_rough),
            None => self
                .knapsack
                .solve(&self.items, room, above, ask.is_rough, &mut self.picks),
        };
        self.effort += std::mem::take(&mut self.knapsack.effort);
        self.picks.extend(ask.forced);
        self.picks.sort_unstable();
        Priced {
            gain: found.gain + forced_gain,
            ceiling: found.ceiling + forced_gain,
        }
    }

    /// The gain of the best lane if the pool had no limits.
    pub fn unlimited(&mut self, pool: &Pool, gains: &Gains) -> f64 {
        longest_path(
            pool.candidates
                .iter()
                .zip(gains)
                .map(|(candidate, &gain)| (candidate.before.position() as u32, gain)),
            &mut self.best,
        )
    }

    /// Keeps the candidates that gain something and leave room for the forced ones.
    fn gather(&mut self, pool: &Pool, gains: &Gains, forced: &[Pick]) {
        self.items.clear();
        self.ranks.clear();
        let mut passed = 0;
        for ((pick, candidate), &gain) in pool.picks().zip(&pool.candidates).zip(gains) {
            self.ranks.push(self.items.len() as u32);
            if forced.get(passed) == Some(&pick) {
                passed += 1;
            } else if gain > 0.0
                && forced[..passed]
                    .last()
                    .is_none_or(|&previous| pool.can_follow(previous, pick))
                && forced
                    .get(passed)
                    .is_none_or(|&next| pool.can_follow(pick, next))
            {
                let (before, length) = (
                    self.ranks[candidate.before.position()],
                    candidate.length() / pool.length_step,
                );
                self.items.push(Item {
                    pick,
                    before,
                    start: candidate.start,
                    end: candidate.end,
                    length,
                    gain,
                });
            }
        }
    }

    fn best_window(
        &mut self,
        spread: i64,
        allowed: RangeInclusive<i64>,
        room: Option<i64>,
        above: f64,
        is_rough: bool,
    ) -> Priced {
        self.list_windows(spread, allowed);
        let rate = if room.is_some() && self.windows.len() > 1 {
            self.knapsack.usual_rate
        } else {
            0.0
        };
        for window in &mut self.windows {
            let step = |item: &Item| {
                let gain = if item.start >= window.start {
                    item.gain - rate * item.length as f64
                } else {
                    0.0
                };
                (item.before.saturating_sub(window.first as u32), gain)
            };
            window.bound = longest_path(
                self.items[window.first..window.last].iter().map(step),
                &mut self.best,
            ) + rate * room.unwrap_or(0) as f64;
            self.effort += (window.last - window.first) as u64;
        }
        self.windows
            .sort_unstable_by(|a, b| b.bound.total_cmp(&a.bound).then(a.start.cmp(&b.start)));
        let (mut found, mut picks) = (
            Priced {
                gain: 0.0,
                ceiling: 0.0,
            },
            Vec::new(),
        );
        for (rank, window) in self.windows.iter().enumerate() {
            if window.bound <= found.gain.max(above) || is_rough && rank >= 8 {
                found.ceiling = found.ceiling.max(window.bound);
                break;
            }
            self.inside.clear();
            self.ranks.clear();
            for item in &self.items[window.first..window.last] {
                self.ranks.push(self.inside.len() as u32);
                if item.start >= window.start {
                    self.inside.push(Item {
                        before: self.ranks[(item.before as usize).saturating_sub(window.first)],
                        ..*item
                    });
                }
            }
            let here = self.knapsack.solve(
                &self.inside,
                room,
                found.gain.max(above),
                is_rough,
                &mut picks,
            );
            found.ceiling = found.ceiling.max(here.ceiling);
            if here.gain > found.gain {
                found.gain = here.gain;
                std::mem::swap(&mut self.picks, &mut picks);
            }
            if let Some(room) = room.filter(|_| rank == 0) {
                self.knapsack.learn_rate(&self.inside, room);
            }
        }
        found
    }

    /// The windows that hold something which no earlier one does.
    fn list_windows(&mut self, spread: i64, allowed: RangeInclusive<i64>) {
        self.starts.clear();
        self.starts.extend(
            self.items
                .iter()
                .map(|item| item.start)
                .filter(|start| allowed.contains(start)),
        );
        self.starts
            .extend((*allowed.end() != i64::MAX).then_some(*allowed.end()));
        self.starts.sort_unstable();
        self.windows.clear();
        let (mut first, mut last) = (0, 0);
        for &start in &self.starts {
            let reach = last;
            first += self.items[first..]
                .iter()
                .take_while(|item| item.end <= start)
                .count();
            last += self.items[last..]
                .iter()
                .take_while(|item| item.end <= start.saturating_add(spread))
                .count();
            if last > reach.max(first) {
                self.windows.push(Window {
                    start,
                    first,
                    last,
                    bound: 0.0,
                });
            }
        }
    }

    /// For a pool without limits: how much less than the best lane the best lane through each candidate gains.
    pub fn losses(&mut self, pool: &Pool, gains: &Gains, losses: &mut Gains) -> f64 {
        let top = self.unlimited(pool, gains);
        // The best continuation for a lane that has used only the first so many candidates.
        let mut after = vec![0.0f64; gains.len() + 1];
        losses.clear();
        losses.resize(gains.len(), 0.0);
        for pick in pool.picks().rev() {
            let (at, before) = (pick.position(), pool.candidates[pick].before.position());
            let onward = gains[pick] + after[at + 1];
            losses[pick] = top - self.best[before] - onward;
            after[before] = after[before].max(onward);
            after[at] = after[at].max(after[at + 1]);
        }
        top
    }
}

/// The working time that the forced candidates leave, in length steps, and where a window that holds them can begin.
fn frame(pool: &Pool, ask: &Ask) -> Option<(Option<i64>, RangeInclusive<i64>)> {
    let of = |pick: &Pick| &pool.candidates[*pick];
    let room = pool
        .terms
        .max_work
        .map(|limit| limit - ask.forced.iter().map(|pick| of(pick).length()).sum::<i64>());
    let window = match (
        ask.forced.first().zip(ask.forced.last()),
        pool.terms.max_spread,
    ) {
        (Some((first, last)), Some(spread)) => of(last).end - spread..=of(first).start,
        _ => ask.window.clone(),
    };
    let fits = ask
        .forced
        .windows(2)
        .all(|pair| pool.can_follow(pair[0], pair[1]))
        && room.is_none_or(|room| room >= 0)
        && !window.is_empty();
    fits.then_some((room.map(|room| room / pool.length_step), window))
}

/// Fills `best[i]` with the most that the first `i` steps can gain. A step is how many may go before it, and its gain.
#[inline]
fn longest_path(steps: impl ExactSizeIterator<Item = (u32, f64)>, best: &mut Vec<f64>) -> f64 {
    best.resize(steps.len() + 1, 0.0);
    best[0] = 0.0;
    let mut top = 0.0;
    for (at, (before, gain)) in steps.enumerate() {
        let with = best[before as usize] + gain;
        top = if with > top { with } else { top };
        best[at + 1] = top;
    }
    top
}

/// Visits the steps of the path that [`longest_path`] found, the last first.
#[inline]
fn trace_back(best: &[f64], before: impl Fn(usize) -> u32, mut visit: impl FnMut(usize)) {
    let mut at = best.len() - 1;
    while at > 0 {
        at -= 1;
        if best[at + 1] > best[at] {
            visit(at);
            at = before(at) as usize;
        }
    }
}
