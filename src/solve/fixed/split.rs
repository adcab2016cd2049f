//! Cutting a problem into parts that nothing links, in time or by eligibility.

use rustc_hash::FxHashMap;

use super::problem::{Candidate, Group, Place, Problem};

impl Problem {
    /// The independent parts, in order of their first job. A job that can go nowhere is in none.
    pub fn split(&self) -> Vec<Self> {
        let mut links = Links((0..self.rows).collect());
        for group in &self.groups {
            // A limit or a cost ties all of a machine's jobs together; otherwise only overlaps do.
            let ties_all = group.rules.has_limit() || group.rules.cost > 0;
            let mut earliest_start = i64::MAX;
            for pair in group.candidates.windows(2).rev() {
                earliest_start = earliest_start.min(pair[1].start);
                if ties_all || pair[0].end + group.rules.buffer > earliest_start {
                    links.join(pair[0].job as usize, pair[1].job as usize);
                }
            }
            for candidate in &group.candidates {
                group
                    .blocks_of(candidate)
                    .iter()
                    .for_each(|&row| links.join(candidate.job as usize, row as usize));
            }
        }
        let mut parts: Vec<Vec<usize>> = Vec::new();
        let mut positions = FxHashMap::default();
        for job in (0..self.jobs.len()).filter(|&job| !self.places[job].is_empty()) {
            let at = *positions.entry(links.root(job)).or_insert(parts.len());
            parts.resize_with(parts.len().max(at + 1), Vec::new);
            parts[at].push(job);
        }
        parts.iter().map(|jobs| self.only(jobs)).collect()
    }

    /// The same jobs, rows and groups with only some candidates; and for each group, where those stood before.
    pub fn keeping(&self, keep: impl Fn(Place) -> bool) -> (Self, Vec<Vec<u32>>) {
        let thin = |(at, group): (u32, &Group)| {
            let picks: Vec<u32> = (0..group.candidates.len() as u32)
                .filter(|&pick| keep(Place { group: at, pick }))
                .collect();
            let candidates = picks
                .iter()
                .map(|&pick| group.candidates[pick as usize].clone())
                .collect();
            (
                Group::new(
                    group.machines.clone(),
                    group.rules,
                    candidates,
                    group.block_rows.clone(),
                ),
                picks,
            )
        };
        let (groups, origins) = (0..).zip(&self.groups).map(thin).unzip();
        (Self::new(self.jobs.clone(), groups, self.rows), origins)
    }

    /// The problem with only `jobs`, which must ascend. Groups that have become alike are merged.
    pub fn only(&self, jobs: &[usize]) -> Self {
        let mut rows: FxHashMap<u32, u32> = FxHashMap::default();
        let mut lists: std::collections::BTreeMap<u32, (Vec<Candidate>, Vec<u32>)> =
            Default::default();
        for (new, &job) in (0..).zip(jobs) {
            for &place in &self.places[job] {
                let (candidates, block_rows) = lists.entry(place.group).or_default();
                let first = block_rows.len() as u32;
                for &row in self.groups[place.group as usize].blocks_of(self.candidate(place)) {
                    let next = (jobs.len() + rows.len()) as u32;
                    block_rows.push(*rows.entry(row).or_insert(next));
                }
                candidates.push(Candidate {
                    job: new,
                    blocks: first..block_rows.len() as u32,
                    ..*self.candidate(place)
                });
            }
        }
        let group = |(at, (candidates, block_rows)): (u32, _)| {
            let old = &self.groups[at as usize];
            Group::new(old.machines.clone(), old.rules, candidates, block_rows)
        };
        let groups = merge_alike(lists.into_iter().map(group).collect());
        Self::new(
            jobs.iter().map(|&job| self.jobs[job]).collect(),
            groups,
            jobs.len() + rows.len(),
        )
    }
}

fn merge_alike(mut groups: Vec<Group>) -> Vec<Group> {
    let mut firsts = FxHashMap::default();
    let first_alike = |at: usize| {
        let group = &groups[at];
        if group.block_rows.is_empty() && groups.len() > 1 {
            *firsts.entry((group.rules, &group.candidates)).or_insert(at)
        } else {
            at
        }
    };
    let firsts: Vec<usize> = (0..groups.len()).map(first_alike).collect();
    for (at, first) in firsts
        .into_iter()
        .enumerate()
        .filter(|(at, first)| at != first)
    {
        let machines = std::mem::take(&mut groups[at].machines);
        groups[first].machines.extend(machines);
    }
    groups.retain(|group| group.count() > 0);
    groups
}

/// Disjoint sets.
struct Links(Vec<usize>);

impl Links {
    fn root(&mut self, mut at: usize) -> usize {
        while self.0[at] != at {
            self.0[at] = self.0[self.0[at]];
            at = self.0[at];
        }
        at
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b)] = a.min(b);
    }
}
