//! The columns and rows of the aims that depend on which jobs share a machine.
//!
//! For single starts on single machines they are exact. On a pool, or on runs of starts, they are relaxations, except that
//! slack is exact on a pool too.

use std::collections::BTreeMap;

use super::{Builder, Holder, Peaks, Usage, all_usages, usages};
use crate::flexible::instance::{Aim, Margin};
use crate::numeric::highs::INFINITY;

/// Beyond this many, a holder's slack is left out of the program, which is then a relaxation.
const MOST_HANDOVERS: usize = 500_000;

impl Builder<'_> {
    pub(super) fn add_lane_aims(&mut self) {
        let shop = &self.instance.shop;
        if !shop.has_lane_aims() {
            return;
        }
        let mut on_machines = all_usages(self.instance, self.candidates);
        on_machines.retain(|holder, _| holder.pool().is_some());
        let has_single_starts = self
            .candidates
            .iter()
            .all(|candidate| candidate.first == candidate.last);
        if shop.aims.contains(&Aim::Together) {
            self.add_groups(&on_machines, has_single_starts);
        }
        if shop.aims.contains(&Aim::Even) {
            self.add_busiest(&on_machines);
        }
        if let Some(margin) = shop
            .margin
            .filter(|_| has_single_starts && shop.journeys.is_none())
        {
            let mut room = MOST_HANDOVERS;
            for (holder, usages) in usages(self.instance, self.candidates)
                .into_iter()
                .filter(|(holder, _)| holder.pool().is_some())
            {
                room -= self.add_handovers(holder, &usages, margin, room);
            }
        }
        self.model.largest_total = shop
            .aim()
            .is_of_lanes()
            .then(|| -self.instance.floor(shop.aim()) as f64);
    }

    /// A column for the machines of each holder that have each group. They must have room for all of its stays there.
    fn add_groups(&mut self, on_machines: &BTreeMap<Holder, Vec<Usage>>, has_single_starts: bool) {
        for (&holder, usages) in on_machines {
            let mut groups = BTreeMap::<_, Vec<Usage>>::new();
            for &usage in usages {
                if let Some(group) = self.candidates[usage.column].parts(self.instance).1.group {
                    groups.entry(group).or_default().push(usage);
                }
            }
            for mut usages in groups.into_values() {
                let machines = self.model.integer(holder.count(self.instance) as f64);
                self.lane_gains.push((Aim::Together, machines, -1.0));
                let mut rows = Vec::new();
                for own in usages
                    .chunk_by(|a, b| a.job == b.job)
                    .filter(|own| own.len() > 1 || !has_single_starts)
                {
                    rows.push(Vec::from_iter(own.iter().map(|usage| (usage.column, 1.0))));
                }
                usages.sort_by_key(|usage| usage.first);
                if has_single_starts {
                    let (peaks, first) = (Peaks::of(&usages), rows.len());
                    rows.resize(first + peaks.count(), Vec::new());
                    for usage in &usages {
                        for peak in peaks.covered_by(usage) {
                            rows[first + peak].push((usage.column, 1.0));
                        }
                    }
                }
                for row in rows {
                    self.model
                        .row((-INFINITY, 0.0), row.into_iter().chain([(machines, -1.0)]));
                }
                if usages
                    .iter()
                    .any(|usage| self.instance.jobs[usage.job].step.is_some())
                {
                    let span = usages
                        .iter()
                        .map(|usage| usage.last + usage.length - usages[0].first)
                        .max()
                        .unwrap_or(0);
                    let lengths = usages
                        .iter()
                        .map(|usage| (usage.column, usage.length as f64));
                    self.model
                        .row((-INFINITY, 0.0), lengths.chain([(machines, -span as f64)]));
                }
            }
        }
    }

    /// A column that is at least the mean work of each holder's machines, and the length of any stay.
    fn add_busiest(&mut self, on_machines: &BTreeMap<Holder, Vec<Usage>>) {
        let busiest = self.model.integer(-self.instance.floor(Aim::Even) as f64);
        self.lane_gains.push((Aim::Even, busiest, -1.0));
        let length = |column: usize| {
            (
                column,
                self.candidates[column].parts(self.instance).1.length as f64,
            )
        };
        for (holder, usages) in on_machines {
            let work = usages.iter().map(|usage| length(usage.column));
            self.model.row(
                (-INFINITY, 0.0),
                work.chain([(busiest, -(holder.count(self.instance) as f64))]),
            );
        }
        let mut columns = Vec::from_iter(0..self.candidates.len());
        let longest = columns
            .iter()
            .map(|&column| length(column).1)
            .fold(0.0, f64::max);
        columns.retain(|&column| 2.0 * length(column).1 > longest);
        for own in columns.chunk_by(|&a, &b| self.candidates[a].job == self.candidates[b].job) {
            self.model.row(
                (-INFINITY, 0.0),
                own.iter()
                    .map(|&column| length(column))
                    .chain([(busiest, -1.0)]),
            );
        }
    }

    /// Each stay keeps its machine for the margin as well. A *handover*, from a moment at which a stay is over to one at
    /// which another begins, gives the rest of that margin back, at its penalty. Returns how many there are.
    ///
    /// The penalty is convex, so it is least if each stay takes the machine that has been free for longest. A handover then
    /// happens only if each other machine, and no more than that, has a stay during it. The others need no column.
    fn add_handovers(
        &mut self,
        holder: Holder,
        usages: &[Usage],
        margin: Margin,
        room: usize,
    ) -> usize {
        let (mut begins, mut ends) = (
            BTreeMap::<i64, Vec<(usize, f64)>>::new(),
            BTreeMap::<i64, Vec<(usize, f64)>>::new(),
        );
        for usage in usages {
            begins
                .entry(usage.first)
                .or_default()
                .push((usage.column, -1.0));
            ends.entry(usage.first + usage.length)
                .or_default()
                .push((usage.column, -1.0));
        }
        let count = holder.count(self.instance);
        let is_sure = |usage: &&Usage| {
            let job = &self.instance.jobs[usage.job];
            job.required
                && self.candidates[usage.column.saturating_sub(1)..]
                    .iter()
                    .take(3)
                    .filter(|candidate| candidate.job == usage.job)
                    .count()
                    == 1
        };
        let sure_begins = Vec::from_iter(usages.iter().filter(is_sure).map(|usage| usage.first));
        let mut sure_ends = Vec::from_iter(
            usages
                .iter()
                .filter(is_sure)
                .map(|usage| usage.first + usage.length),
        );
        sure_ends.sort_unstable();
        let fewest = if self.in_use.contains_key(&holder) {
            1
        } else {
            count
        };
        let (mut pairs, mut ended) = (Vec::new(), 0);
        for (&end, ending) in &ends {
            let near = begins
                .range(end..end + margin.length)
                .map(|(&begin, _)| begin);
            let can_be_next = |&begin: &i64| {
                let most = usages.partition_point(|usage| usage.first <= begin) - ended;
                let least = sure_begins.partition_point(|&other| other < begin)
                    - sure_ends.partition_point(|&other| other <= end);
                // Rounding up to whole grains is not convex.
                most > fewest && least < count || margin.to_grains != (1, 1)
            };
            pairs.extend(near.filter(can_be_next).map(|begin| (end, begin)));
            ended += ending.len();
            if pairs.len() > room {
                return 0;
            }
        }
        let mut handovers = Vec::new();
        for &(end, begin) in &pairs {
            let column = self.model.continuous(count as f64);
            self.lane_gains
                .push((Aim::Steady, column, -margin.penalty(begin - end) as f64));
            begins.entry(begin).or_default().push((column, 1.0));
            ends.entry(end).or_default().push((column, 1.0));
            handovers.push(Usage {
                column,
                first: begin,
                last: begin,
                length: end + margin.length - begin,
                ..usages[0]
            });
        }
        for entries in begins
            .into_values()
            .chain(ends.into_values())
            .filter(|entries| entries.last().is_some_and(|last| last.1 > 0.0))
        {
            self.model.row((-INFINITY, 0.0), entries);
        }
        self.handovers.insert(holder, handovers);
        pairs.len()
    }
}
