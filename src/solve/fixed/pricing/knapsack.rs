//! The best path within a working limit.
//!
//! A short limit gets a table with a cell for each amount of work. A long one gets labels of work and gain, of which
//! only those survive that no other beats on both and that could still beat the best path known. The bound for that
//! test charges a rate for working time: any path within the limit gains at most its gain net of the charge, plus the
//! charge for all of the limit. So a limit in seconds costs little more than one in hours.

use super::{Item, Priced, longest_path, trace_back};
use crate::fixed::problem::Pick;

const WIDEST_TABLE: i64 = 96;
/// Labels kept at one moment by a rough search, and by an exact one before it gives up its claim.
const ROUGH_FRONT: usize = 8;
const EXACT_FRONT: usize = 100_000;
const MOST_LINKS: usize = 4_000_000;
const NO_LINK: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Label {
    work: i64,
    gain: f64,
    link: u32,
}

#[derive(Default)]
pub struct Knapsack {
    pub effort: u64,
    /// A rate that gave a good bound lately.
    pub usual_rate: f64,
    table: Vec<f64>,
    free: Vec<f64>,
    charged: Vec<f64>,
    /// Each label's last candidate, and the link of the label that it extends.
    links: Vec<(Pick, u32)>,
    /// Labels that wait until only the first so many items remain.
    waiting: Vec<Vec<Label>>,
}

impl Knapsack {
    /// Puts the path's candidates in `picks`, in any order. It may miss a path that gains no more than `above`.
    pub fn solve(
        &mut self,
        items: &[Item],
        room: Option<i64>,
        above: f64,
        is_rough: bool,
        picks: &mut Vec<Pick>,
    ) -> Priced {
        let (gain, work) = self.charged_path(items, 0.0, picks);
        let Some(room) = room.filter(|&room| work > room) else {
            return Priced {
                gain,
                ceiling: gain,
            };
        };
        picks.clear();
        if gain <= above {
            return Priced {
                gain: 0.0,
                ceiling: gain,
            };
        } else if room <= WIDEST_TABLE {
            return self.by_table(items, room as usize, picks);
        }
        std::mem::swap(&mut self.free, &mut self.charged);
        let (rate, found) = self.best_rate(items, room, (gain, work), above, picks);
        if found.ceiling <= found.gain.max(above) {
            return found;
        }
        self.by_labels(
            items,
            room,
            rate,
            found,
            above,
            if is_rough { ROUGH_FRONT } else { EXACT_FRONT },
            picks,
        )
    }

    /// Remembers the best rate for `items`, for ranking windows next time.
    pub fn learn_rate(&mut self, items: &[Item], room: i64) {
        let mut picks = Vec::new();
        let free = self.charged_path(items, 0.0, &mut picks);
        self.usual_rate = if free.1 > room {
            self.best_rate(items, room, free, f64::NEG_INFINITY, &mut picks)
                .0
        } else {
            0.0
        };
    }

    /// The gain and work of the best path when work is charged at `rate`.
    fn charged_path(&mut self, items: &[Item], rate: f64, picks: &mut Vec<Pick>) -> (f64, i64) {
        self.effort += 2 * items.len() as u64;
        longest_path(
            items
                .iter()
                .map(|item| (item.before, item.gain - rate * item.length as f64)),
            &mut self.charged,
        );
        let (mut gain, mut work) = (0.0, 0);
        picks.clear();
        trace_back(
            &self.charged,
            |at| items[at].before,
            |at| {
                gain += items[at].gain;
                work += items[at].length;
                picks.push(items[at].pick);
            },
        );
        (gain, work)
    }

    /// Newton's method on the rate, between a path that is too long and one that fits. It leaves `charged` at that
    /// rate.
    fn best_rate(
        &mut self,
        items: &[Item],
        room: i64,
        mut long: (f64, i64),
        above: f64,
        picks: &mut Vec<Pick>,
    ) -> (f64, Priced) {
        let (mut short, mut rate, mut trial) = ((0.0, 0), 0.0, Vec::new());
        let mut found = Priced {
            gain: 0.0,
            ceiling: long.0,
        };
        picks.clear();
        for _ in 0..12 {
            rate = ((long.0 - short.0) / (long.1 - short.1) as f64).max(0.0);
            let (gain, work) = self.charged_path(items, rate, &mut trial);
            found.ceiling = found
                .ceiling
                .min(self.charged[items.len()] + rate * room as f64);
            if work <= room && gain > found.gain {
                found.gain = gain;
                std::mem::swap(picks, &mut trial);
            }
            if found.ceiling <= found.gain.max(above) || work >= long.1 || work <= short.1 {
                break;
            }
            *(if work > room { &mut long } else { &mut short }) = (gain, work);
        }
        (rate, found)
    }

    fn by_table(&mut self, items: &[Item], room: usize, picks: &mut Vec<Pick>) -> Priced {
        let width = room + 1;
        self.effort += (items.len() * width / 4) as u64;
        self.table
            .resize(self.table.len().max((items.len() + 1) * width), 0.0);
        self.table[..width].fill(0.0);
        for (at, item) in items.iter().enumerate() {
            let (done, rest) = self.table.split_at_mut((at + 1) * width);
            let (without, before, row) = (
                &done[at * width..],
                &done[item.before as usize * width..],
                &mut rest[..width],
            );
            let length = (item.length as usize).min(width);
            row[..length].copy_from_slice(&without[..length]);
            for ((cell, &without), &before) in
                row[length..].iter_mut().zip(&without[length..]).zip(before)
            {
                let with = before + item.gain;
                *cell = if with > without { with } else { without };
            }
        }
        let (mut at, mut left) = (items.len(), room);
        let gain = self.table[at * width + left];
        while at > 0 {
            at -= 1;
            if self.table[(at + 1) * width + left] > self.table[at * width + left] {
                picks.push(items[at].pick);
                left -= items[at].length as usize;
                at = items[at].before as usize;
            }
        }
        Priced {
            gain,
            ceiling: gain,
        }
    }

    /// Builds paths from the last item backwards, so that the forward tables bound what can still be added.
    #[expect(
        clippy::too_many_arguments,
        reason = "one call, with the state of `solve`"
    )]
    fn by_labels(
        &mut self,
        items: &[Item],
        room: i64,
        rate: f64,
        mut found: Priced,
        above: f64,
        widest: usize,
        picks: &mut Vec<Pick>,
    ) -> Priced {
        self.links.clear();
        for labels in &mut self.waiting {
            labels.clear();
        }
        self.waiting
            .resize(self.waiting.len().max(items.len() + 1), Vec::new());
        let (free, charged) = (&self.free, &self.charged);
        let reach = |label: &Label, left: usize| {
            label.gain + free[left].min(charged[left] + rate * (room - label.work) as f64)
        };
        let (mut front, mut best_link, mut lost) = (
            vec![Label {
                work: 0,
                gain: 0.0,
                link: NO_LINK,
            }],
            NO_LINK,
            above,
        );
        for (at, item) in items.iter().enumerate().rev() {
            if !self.waiting[at + 1].is_empty() {
                front.append(&mut self.waiting[at + 1]);
                front.sort_by(|a, b| a.work.cmp(&b.work).then(b.gain.total_cmp(&a.gain)));
                let mut top = f64::NEG_INFINITY;
                front.retain(|label| {
                    label.gain > top && {
                        top = label.gain;
                        reach(label, at + 1) > found.gain.max(above)
                    }
                });
                self.effort += 4 * front.len() as u64;
            }
            let widest = if self.links.len() > MOST_LINKS {
                ROUGH_FRONT
            } else {
                widest
            };
            if front.len() > widest {
                front.select_nth_unstable_by(widest, |a, b| {
                    reach(b, at + 1).total_cmp(&reach(a, at + 1))
                });
                lost = lost.max(reach(&front[widest], at + 1));
                front.truncate(widest);
            }
            self.effort += front.len() as u64;
            for label in front
                .iter()
                .filter(|label| label.work + item.length <= room)
            {
                let longer = Label {
                    work: label.work + item.length,
                    gain: label.gain + item.gain,
                    link: self.links.len() as u32,
                };
                if reach(&longer, item.before as usize) > found.gain.max(above) {
                    self.links.push((item.pick, label.link));
                    self.waiting[item.before as usize].push(longer);
                    if longer.gain > found.gain {
                        found.gain = longer.gain;
                        best_link = longer.link;
                    }
                }
            }
        }
        if best_link != NO_LINK {
            picks.clear();
        }
        while let Some(&(pick, earlier)) = self.links.get(best_link as usize) {
            picks.push(pick);
            best_link = earlier;
        }
        Priced {
            gain: found.gain,
            ceiling: found.ceiling.min(lost).max(found.gain),
        }
    }
}
