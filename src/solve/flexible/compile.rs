//! From a scenario to the [`Instance`]s of one stage, and between their plans and stays.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use typed_index_collections::TiVec;

use super::instance::{
    Aim, Instance, Job, Limit, LimitIndex, Placement, Pool, PoolIndex, ResourceIndex, Score, Shop,
    Slot,
};
use super::slots::Runs;
use super::split::split;
use crate::model::{
    Day, FixedGoal, FixedScenario, Id, JobId, MachineId, ResourceId, Span, Starts, Stay, Stays,
    Time, Value, common_factor,
};
use crate::solve::Replan;
use crate::solve::fixed::alike_machines;

/// What a slot costs in memory, with all that the programs keep for it.
const BYTES_PER_SLOT: usize = 600;
/// A window that has to be cut into days may have this many.
const MOST_DAYS: i64 = 3660;

/// Why there is nothing to solve.
pub enum Hindrance {
    /// This job is required, and has no slot.
    Stranded(JobId),
    /// The slots outgrew their memory at this job.
    TooWide(JobId),
}

/// The units of one stage, and where each machine went.
pub struct Translation<'a> {
    pub scenario: &'a FixedScenario,
    pub replan: Option<&'a Replan>,
    pub time_unit: i64,
    worth_unit: i64,
    pool_of: Vec<PoolIndex>,
}

/// What a limit is on, and for which day unless it is for all.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Limited {
    Work(MachineId, Option<Day>),
    Spread(MachineId, Option<Day>),
    Resource(ResourceId, Day),
}

struct Compiler<'a> {
    units: Translation<'a>,
    shop: Shop,
    /// Only if this stage depends on where the jobs were.
    earlier: Option<&'a Stays>,
    limits: FxHashMap<Limited, LimitIndex>,
    /// For each machine, its pairs with one that it blocks or is blocked by, and whether it is the one that blocks.
    pairs: Vec<Vec<(ResourceIndex, MachineId)>>,
}

/// The stage is for the last of `aims`, and the `later` ones follow it.
pub fn compile<'a>(
    scenario: &'a FixedScenario,
    replan: Option<&'a Replan>,
    (aims, later): (&[Aim], &[Aim]),
    memory: usize,
) -> Result<(Translation<'a>, Vec<Instance>), Hindrance> {
    let mut compiler = Compiler::new(scenario, replan, aims);
    compiler
        .shop
        .ranking
        .extend(later.first().filter(|&&aim| aim == Aim::Punctuality));
    let (mut jobs, mut room) = (Vec::new(), memory / BYTES_PER_SLOT);
    for (id, needs) in scenario.jobs.ids().zip(scenario.needs()) {
        let job = compiler.job(id, &needs).ok_or(Hindrance::TooWide(id))?;
        room = room
            .checked_sub(job.slots.len())
            .ok_or(Hindrance::TooWide(id))?;
        if !job.slots.is_empty() {
            jobs.push(job);
        } else if job.required {
            return Err(Hindrance::Stranded(id));
        }
    }
    Ok((compiler.units, split(&Arc::new(compiler.shop), jobs)))
}

impl<'a> Compiler<'a> {
    fn new(scenario: &'a FixedScenario, replan: Option<&'a Replan>, aims: &[Aim]) -> Self {
        let mut units = Translation::new(scenario, replan);
        let earlier = replan
            .filter(|replan| aims.contains(&Aim::Kept) || replan.move_cost != Value::ZERO)
            .map(|replan| &replan.from);
        let mut pools: TiVec<PoolIndex, Pool> = TiVec::new();
        for alike in alike_machines(scenario, earlier) {
            let machine = &scenario.machines[alike[0]];
            let together = if machine.longest_job().is_some() {
                1
            } else {
                alike.len()
            };
            for machines in alike.chunks(together) {
                for machine in machines {
                    units.pool_of[machine.index()] = pools.next_key();
                }
                let cost = if scenario.goal == FixedGoal::Machines {
                    machine.cost.0 / units.worth_unit
                } else {
                    0
                };
                pools.push(Pool {
                    machines: machines.to_vec(),
                    buffer: machine.buffer.0 / units.time_unit,
                    cost,
                });
            }
        }
        let mut counts: TiVec<ResourceIndex, usize> = scenario
            .resources
            .values()
            .map(|resource| resource.count)
            .collect();
        let mut pairs = vec![Vec::new(); scenario.machines.len()];
        for (id, machine) in scenario.machines.iter() {
            for other in &machine.blocks {
                let pair = counts.push_and_get_key(1);
                pairs[id.index()].push((pair, id));
                pairs[other.index()].push((pair, id));
            }
        }
        let step = if scenario.has_windows() {
            scenario.step().0 / units.time_unit
        } else {
            1
        };
        let shop = Shop {
            pools,
            machine_count: scenario.machines.len(),
            counts,
            limits: TiVec::new(),
            step,
            aims: aims.to_vec(),
            ranking: aims.to_vec(),
        };
        Self {
            units,
            shop,
            earlier,
            limits: FxHashMap::default(),
            pairs,
        }
    }

    /// `None` if its window has too many days.
    fn job(&mut self, id: JobId, needs: &[ResourceId]) -> Option<Job> {
        let (scenario, unit) = (self.units.scenario, self.units.time_unit);
        let (job, mut starts) = (&scenario.jobs[id], scenario.starts(id));
        if let Some(pinned) = job.pinned_start {
            starts = Starts {
                first: pinned,
                last: pinned,
                ..starts
            };
        }
        let is_wide = starts.last - starts.first > Span::DAY.times(MOST_DAYS);
        let (mut runs, mut has_daily_limit) = (Runs::new(starts, job.length()), false);
        for &resource in needs {
            let resource = &scenario.resources[resource];
            has_daily_limit |= resource.max_daily_work.is_some();
            if is_wide && resource.hours().repeat_daily() {
                return None;
            }
            runs.keep_within(resource.hours(), scenario.clock);
        }
        let mut slots = Vec::new();
        for pool in (0..self.shop.pools.len()).map(PoolIndex::from) {
            let at = self.shop.pools[pool].machines[0];
            let machine = &scenario.machines[at];
            if job.is_barred_from(at)
                || job.pin.is_some_and(|pin| pin != at)
                || !machine.takes_class(&job.class)
            {
                continue;
            }
            let is_daily = has_daily_limit || machine.has_daily_limit();
            if is_wide && (is_daily || machine.hours().repeat_daily()) {
                return None;
            }
            let mut runs = runs.clone();
            runs.keep_within(machine.hours(), scenario.clock);
            let pieces = if is_daily {
                runs.by_day(scenario.clock)
            } else {
                runs.iter()
                    .map(|(first, last)| (Day::default(), first, last))
                    .collect()
            };
            for piece in pieces {
                self.add_slots(id, pool, needs, piece, &mut slots);
            }
        }
        let required = scenario.must_place(id);
        // A job that only loses value is never worth placing unless it must be.
        slots.retain(|slot| required || slot.worth >= 0);
        slots.sort_by_key(|slot| slot.first);
        Some(Job {
            id,
            length: job.length().0 / unit,
            before: job.before.0 / unit,
            after: job.after.0 / unit,
            target: job.start.0 / unit,
            required,
            slots,
        })
    }

    /// The slot for a run of starts and, if the earlier plan had one of them, another for just that.
    fn add_slots(
        &mut self,
        id: JobId,
        pool: PoolIndex,
        needs: &[ResourceId],
        (day, first, last): (Day, Time, Time),
        slots: &mut Vec<Slot>,
    ) {
        let (scenario, unit, at) = (
            self.units.scenario,
            self.units.time_unit,
            self.shop.pools[pool].machines[0],
        );
        let (job, machine) = (&scenario.jobs[id], &scenario.machines[at]);
        let of_machine = [
            (Limited::Work(at, None), machine.max_work),
            (Limited::Spread(at, None), machine.max_spread),
            (Limited::Work(at, Some(day)), machine.max_daily_work),
            (Limited::Spread(at, Some(day)), machine.max_daily_spread),
        ];
        let of_resources = needs.iter().map(|&resource| {
            (
                Limited::Resource(resource, day),
                scenario.resources[resource].max_daily_work,
            )
        });
        let mut limits = SmallVec::new();
        for (limited, most) in of_machine.into_iter().chain(of_resources) {
            let Some(most) = most else { continue };
            if job.length() > most {
                return;
            }
            let limit = Limit {
                most: most.0 / unit,
                is_on_spread: matches!(limited, Limited::Spread(..)),
            };
            limits.push(
                *self
                    .limits
                    .entry(limited)
                    .or_insert_with(|| self.shop.limits.push_and_get_key(limit)),
            );
        }
        let pairs = self.pairs[at.index()].iter().filter(|&&(_, blocks)| {
            if blocks == at {
                machine.blocks_with(&job.class)
            } else {
                scenario.machines[blocks].keeps_off(&job.class)
            }
        });
        let value = if scenario.goal == FixedGoal::Value {
            job.value_on(at).0
        } else {
            0
        };
        let slot = Slot {
            pool,
            first: first.0 / unit,
            last: last.0 / unit,
            worth: value / self.units.worth_unit,
            is_kept: false,
            needs: needs
                .iter()
                .map(|resource| ResourceIndex::from(resource.index()))
                .chain(pairs.map(|&(pair, _)| pair))
                .collect(),
            limits,
        };
        let earlier = self
            .earlier
            .filter(|earlier| earlier.machine_of(id) == Some(at));
        let kept = earlier
            .map(|earlier| earlier.stay_on(scenario, id, at).period.start)
            .filter(|&start| {
                (first..=last).contains(&start) && scenario.starts(id).contains(start)
            });
        if let Some(start) = kept {
            let worth = slot.worth + self.units.move_cost() / self.units.worth_unit;
            slots.push(Slot {
                first: start.0 / unit,
                last: start.0 / unit,
                worth,
                is_kept: true,
                ..slot.clone()
            });
        }
        if kept.is_none() || first < last {
            slots.push(slot);
        }
    }
}

impl<'a> Translation<'a> {
    fn new(scenario: &'a FixedScenario, replan: Option<&'a Replan>) -> Self {
        let (jobs, machines) = (scenario.jobs.values(), scenario.machines.values());
        let times = jobs
            .clone()
            .flat_map(|job| [job.start.0, job.end.0, job.before.0, job.after.0]);
        let times = times
            .chain(machines.clone().map(|machine| machine.buffer.0))
            .chain(scenario.has_windows().then(|| scenario.step().0));
        let mut worths = Vec::from_iter(replan.map(|replan| replan.move_cost.0));
        match scenario.goal {
            FixedGoal::Machines => worths.extend(machines.map(|machine| machine.cost.0)),
            FixedGoal::Value => {
                for job in jobs {
                    worths.extend(job.values().map(|value| value.0));
                }
            }
        }
        Self {
            scenario,
            replan,
            time_unit: common_factor(times),
            worth_unit: common_factor(worths),
            pool_of: vec![PoolIndex::default(); scenario.machines.len()],
        }
    }

    fn move_cost(&self) -> i64 {
        self.replan.map_or(0, |replan| replan.move_cost.0)
    }

    pub fn stay(&self, instance: &Instance, placement: &Placement) -> Stay {
        self.scenario.stay_at(
            instance.jobs[placement.job].id,
            placement.machine,
            Time(placement.start * self.time_unit),
        )
    }

    /// Those of `stays` that lie in a slot. They need not fit together.
    pub fn placements(&self, instance: &Instance, stays: &Stays) -> Vec<Placement> {
        let placement = |(index, job): (_, &Job)| {
            let machine = stays.machine_of(job.id)?;
            let start = stays.stay_on(self.scenario, job.id, machine).period.start.0;
            let start = (start % self.time_unit == 0).then_some(start / self.time_unit)?;
            let slot = job.slot_with(self.pool_of[machine.index()], start, instance.shop.step)?;
            Some(Placement {
                job: index,
                slot,
                machine,
                start,
            })
        };
        instance
            .jobs
            .iter_enumerated()
            .filter_map(placement)
            .collect()
    }

    /// What the scenario's goal says of a plan with `score`.
    pub fn objective(&self, score: Score) -> Value {
        self.signed(score[Aim::Worth] * self.worth_unit - score[Aim::Kept] * self.move_cost())
    }

    /// The bound on the scenario's goal that follows from one on the worth. If moves cost something, no useful one does.
    pub fn bound(&self, worth: i64) -> Option<Value> {
        (self.move_cost() == 0).then(|| self.signed(worth.saturating_mul(self.worth_unit)))
    }

    fn signed(&self, millionths: i64) -> Value {
        Value(if self.scenario.goal == FixedGoal::Value {
            millionths
        } else {
            millionths.saturating_neg()
        })
    }
}
