//! The ways in which the stays on one machine can fall short of their travel and breaks.

use crate::{
    FixedScenario, JobId, MachineId, Obstacle, Occupancy, Period, Span, Stay, Time, Value,
};

/// Why some stays cannot follow each other on their machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lapse {
    NoWay(JobId, JobId),
    /// With the start of the second.
    TooFar(JobId, JobId, Time),
    /// From the first to the second there is so much work, and no break.
    NoBreak(JobId, JobId, Span),
}

impl Lapse {
    /// The same words as [`Self::describe`], to follow the name of `machine`.
    pub(super) fn predicate(
        self,
        scenario: &FixedScenario,
        job: JobId,
        machine: MachineId,
    ) -> String {
        let verb = match self {
            Self::NoWay(..) => "has ",
            Self::TooFar(..) => "",
            Self::NoBreak(..) => "works ",
        };
        verb.to_owned() + &self.describe(scenario, job, machine)
    }

    /// A few words for a planner who is placing `job` on `machine`.
    pub(super) fn describe(
        self,
        scenario: &FixedScenario,
        job: JobId,
        machine: MachineId,
    ) -> String {
        let beside = |first: JobId, second: JobId| match (first == job, second == job) {
            (true, true) => String::new(),
            (true, false) => format!(" for {}", scenario.job_name(second)),
            (false, true) => format!(" after {}", scenario.job_name(first)),
            (false, false) => format!(
                " between {} and {}",
                scenario.job_name(first),
                scenario.job_name(second)
            ),
        };
        match self {
            Self::NoWay(first, second) => format!(
                "no way from {} to {}{}",
                scenario.jobs[first].destination,
                scenario.jobs[second].origin,
                beside(first, second)
            ),
            Self::TooFar(first, second, start) => {
                format!(
                    "cannot reach {} by {}{}",
                    scenario.origin_in_words(second),
                    scenario.clock.short_time(start),
                    beside(first, second)
                )
            }
            Self::NoBreak(_, _, work) => format!(
                "{} without a break, over the limit of {}",
                scenario.clock.span(work),
                scenario
                    .clock
                    .span(scenario.machines[machine].max_stretch.unwrap_or_default())
            ),
        }
    }
}

impl FixedScenario {
    /// Whether the work of `second` adds to the same stretch as that of `first`, which it follows.
    pub fn is_one_stretch(&self, first: Stay, second: Stay) -> bool {
        let travel = self.journey(first.job, second.job).unwrap_or_default().time;
        second.period.start - first.period.end - travel < self.machines[first.machine].min_break
    }

    /// The first lapse in `lane` that involves a pair which `is_new`, by the position of its second stay.
    fn lapse_in(&self, lane: &[Stay], is_new: impl Fn(usize) -> bool) -> Option<Lapse> {
        for (at, &[first, second]) in (1..).zip(lane.array_windows()) {
            if !is_new(at) {
                continue;
            } else if self.journey(first.job, second.job).is_none() {
                return Some(Lapse::NoWay(first.job, second.job));
            } else if self.slack(first, second) < Span::ZERO {
                return Some(Lapse::TooFar(first.job, second.job, second.period.start));
            }
        }
        let (limit, mut at) = (self.machines[lane.first()?.machine].max_stretch?, 0);
        for stretch in lane.chunk_by(|&first, &second| self.is_one_stretch(first, second)) {
            let work = stretch
                .iter()
                .fold(Span::ZERO, |work, stay| work + stay.period.length());
            if work > limit && (at + 1..at + stretch.len()).any(&is_new) {
                return Some(Lapse::NoBreak(
                    stretch[0].job,
                    stretch[stretch.len() - 1].job,
                    work,
                ));
            }
            at += stretch.len();
        }
        None
    }
}

impl Occupancy {
    /// The stays on `machine` whose travel or stretch can change if `job` gets the stays `own`: before that, and after.
    fn change_on(
        &self,
        scenario: &FixedScenario,
        machine: MachineId,
        job: JobId,
        own: &[Stay],
    ) -> (&[Stay], Vec<Stay>) {
        let (lane, is_here) = (self.lane(machine), |stay: &&Stay| stay.machine == machine);
        let periods = own
            .iter()
            .chain(self.stays().of(job))
            .filter(is_here)
            .map(|stay| stay.period);
        let Some(reach) = periods.reduce(Period::join) else {
            return (&[], Vec::new());
        };
        let mut first = lane
            .partition_point(|stay| stay.period.start < reach.start)
            .saturating_sub(1);
        let mut end =
            (lane.partition_point(|stay| stay.period.start < reach.end) + 1).min(lane.len());
        if scenario.machines[machine].max_stretch.is_some() {
            let is_joined = |at: usize| {
                (1..lane.len()).contains(&at) && scenario.is_one_stretch(lane[at - 1], lane[at])
            };
            while is_joined(first) {
                first -= 1;
            }
            while is_joined(end) {
                end += 1;
            }
        }
        let old = &lane[first..end];
        let mut new = Vec::from_iter(
            old.iter()
                .filter(|stay| stay.job != job)
                .chain(own.iter().filter(is_here))
                .copied(),
        );
        new.sort_by_key(|stay| stay.period);
        (old, new)
    }

    /// The machines of `own`, and then any other that `job` is on now.
    fn machines_touched(&self, job: JobId, own: &[Stay]) -> Vec<MachineId> {
        let mut machines = Vec::new();
        for stay in own.iter().chain(self.stays().of(job)) {
            if !machines.contains(&stay.machine) {
                machines.push(stay.machine);
            }
        }
        machines
    }

    /// What travel or breaks have against `job` getting the stays `own`, which overlap no others. With no stays, it is
    /// what they have against taking it off the plan.
    pub fn lapse(&self, scenario: &FixedScenario, job: JobId, own: &[Stay]) -> Option<Obstacle> {
        if !self.has_duty_rules() {
            return None;
        }
        self.machines_touched(job, own)
            .into_iter()
            .find_map(|machine| {
                let (old, new) = self.change_on(scenario, machine, job, own);
                let is_new = |at: usize| {
                    new[at - 1].job == job
                        || new[at].job == job
                        || !old
                            .array_windows()
                            .any(|pair| *pair == [new[at - 1], new[at]])
                };
                let lapse = scenario.lapse_in(&new, is_new)?;
                let is_left = match lapse {
                    Lapse::NoWay(first, second) | Lapse::TooFar(first, second, _) => {
                        first != job && second != job
                    }
                    Lapse::NoBreak(..) => own.iter().all(|stay| stay.machine != machine),
                };
                Some(if is_left {
                    Obstacle::Leaves(machine, lapse)
                } else {
                    Obstacle::Duty(machine, lapse)
                })
            })
    }

    /// What the plan's travel would cost more if `job` had the stays `own`.
    pub fn added_travel_cost(&self, scenario: &FixedScenario, job: JobId, own: &[Stay]) -> Value {
        let added = |machine| {
            let (old, new) = self.change_on(scenario, machine, job, own);
            scenario.travel_along(&new).cost - scenario.travel_along(old).cost
        };
        self.machines_touched(job, own).into_iter().map(added).sum()
    }
}
