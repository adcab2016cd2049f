//! Why a job does not fit a machine, given where the other jobs are.

use super::supply::{Supply, Usage, usage};
use crate::scenario::resource::Needs;
use crate::{
    FixedScenario, Holding, Holdings, Id, JobId, MachineId, Obstacle, Part, Period, ResourceId,
    Span, Stay, Stays,
};

/// A plan, arranged to answer quickly what stands where.
#[derive(Clone, Debug, Default)]
pub struct Occupancy {
    machines: Vec<Uses>,
    /// For each machine, those that block it.
    blockers: Vec<Vec<MachineId>>,
    /// The jobs that need each resource, and all that is taken of it.
    resources: Vec<Uses>,
    supplies: Vec<Supply>,
    /// For each job, if there are any resources.
    needs: Vec<Needs>,
    /// The longest set-up or cleaning of any job.
    longest_turnaround: Span,
    stays: Stays,
    has_duty_rules: bool,
}

/// The stays on one machine, or that hold one resource.
#[derive(Clone, Debug, Default)]
struct Uses {
    /// In order of start.
    stays: Vec<Stay>,
    work: Span,
    longest: Span,
}

impl Uses {
    fn new(mut stays: Vec<Stay>) -> Self {
        stays.sort_by_key(|stay| stay.period);
        let lengths = stays.iter().map(|stay| stay.period.length());
        Self {
            work: lengths
                .clone()
                .fold(Span::ZERO, |work, length| work + length),
            longest: lengths.max().unwrap_or_default(),
            stays,
        }
    }

    fn add(&mut self, stay: Stay) {
        let at = self
            .stays
            .partition_point(|other| other.period < stay.period);
        self.stays.insert(at, stay);
        self.work = self.work + stay.period.length();
        self.longest = self.longest.max(stay.period.length());
    }

    fn remove(&mut self, stay: Stay) {
        self.stays.retain(|other| other.job != stay.job);
        self.work = self.work - stay.period.length();
    }

    fn during(&self, period: Period) -> impl Iterator<Item = Stay> + Clone {
        let first = self
            .stays
            .partition_point(|stay| stay.period.start + self.longest <= period.start);
        let near = self.stays[first..]
            .iter()
            .copied()
            .take_while(move |stay| stay.period.start < period.end);
        near.filter(move |stay| stay.period.end > period.start)
    }

    /// The work and the spread of the day of `stay`, if its job had just the stays `own` here.
    fn day_with(
        &self,
        scenario: &FixedScenario,
        stay: Stay,
        own: impl Iterator<Item = Stay>,
    ) -> (Span, Span) {
        let clock = scenario.clock;
        let day = clock.day_of(stay.period.start);
        let is_that_day = |other: &Stay| clock.day_of(other.period.start) == day;
        let first = self
            .stays
            .partition_point(|other| clock.day_of(other.period.start) < day);
        let others = self.stays[first..]
            .iter()
            .copied()
            .take_while(is_that_day)
            .filter(|other| other.job != stay.job);
        let (mut work, mut all) = (Span::ZERO, stay.period);
        for other in others.chain(own.filter(is_that_day)) {
            work = work + other.period.length();
            all = all.join(other.period);
        }
        (work, all.length())
    }
}

impl Occupancy {
    pub fn new(scenario: &FixedScenario, stays: &Stays) -> Self {
        let mut blockers = vec![Vec::new(); scenario.machines.len()];
        for (id, machine) in scenario.machines.iter() {
            for other in &machine.blocks {
                blockers[other.index()].push(id);
            }
        }
        let needs = if scenario.resources.is_empty() {
            Vec::new()
        } else {
            scenario.needs()
        };
        let mut holders = vec![Vec::new(); scenario.resources.len()];
        let mut taken = vec![Vec::new(); scenario.resources.len()];
        for stay in stays
            .placed_jobs()
            .filter_map(|job| stays.as_one(job))
            .take_while(|_| !needs.is_empty())
        {
            for holding in scenario.holdings(stays.of(stay.job), &needs[stay.job.index()]) {
                holders[holding.resource.index()].extend(holding.at.is_none().then_some(stay));
                taken[holding.resource.index()].push((stay.job, holding));
            }
        }
        let turnarounds = scenario.jobs.values().map(|job| job.before.max(job.after));
        Self {
            machines: stays
                .lanes(scenario.machines.len())
                .into_iter()
                .map(Uses::new)
                .collect(),
            blockers,
            resources: holders.into_iter().map(Uses::new).collect(),
            supplies: taken.into_iter().map(Supply::new).collect(),
            needs,
            longest_turnaround: turnarounds.max().unwrap_or_default(),
            stays: stays.clone(),
            has_duty_rules: scenario.has_duty_rules(),
        }
    }

    /// Places a job that is not in the plan, untowed.
    pub fn add(&mut self, scenario: &FixedScenario, stay: Stay) {
        for holding in self.holdings(scenario, &[stay]) {
            self.supplies[holding.resource.index()].add(stay.job, holding);
        }
        self.stays.add(stay);
        self.change_uses(stay, Uses::add);
    }

    /// Takes off a job whose one stay this is.
    pub fn remove(&mut self, scenario: &FixedScenario, stay: Stay) {
        for holding in self.holdings(scenario, &[stay]) {
            self.supplies[holding.resource.index()].remove(stay.job);
        }
        self.stays.remove(stay.job);
        self.change_uses(stay, Uses::remove);
    }

    fn change_uses(&mut self, stay: Stay, change: fn(&mut Uses, Stay)) {
        change(&mut self.machines[stay.machine.index()], stay);
        for resource in self.needs.get(stay.job.index()).into_iter().flatten() {
            change(&mut self.resources[resource.index()], stay);
        }
    }

    pub(super) fn stays(&self) -> &Stays {
        &self.stays
    }

    pub fn has_duty_rules(&self) -> bool {
        self.has_duty_rules
    }

    /// The stays on `machine`, in order of start.
    pub fn lane(&self, machine: MachineId) -> &[Stay] {
        &self.machines[machine.index()].stays
    }

    /// The stays that hold `resource`, in order of start. Those of a towed job are as one.
    pub fn holders(&self, resource: ResourceId) -> &[Stay] {
        &self.resources[resource.index()].stays
    }

    pub fn needs(&self, job: JobId) -> &[ResourceId] {
        self.needs.get(job.index()).map_or(&[], |needs| needs)
    }

    /// The longest set-up or cleaning of any job.
    pub fn longest_turnaround(&self) -> Span {
        self.longest_turnaround
    }

    /// The machines that block `machine`.
    pub fn blockers(&self, machine: MachineId) -> &[MachineId] {
        &self.blockers[machine.index()]
    }

    /// The stays on `machine` that overlap `period`.
    pub fn during(&self, machine: MachineId, period: Period) -> impl Iterator<Item = Stay> {
        self.machines[machine.index()].during(period)
    }

    /// What is taken of `resource` at some time in `period`, and by whom.
    pub fn taken_during(
        &self,
        resource: ResourceId,
        period: Period,
    ) -> impl Iterator<Item = (JobId, Holding)> + Clone {
        self.supplies[resource.index()].during(period)
    }

    /// How much of `resource` is in use, and how much there is, throughout `view`.
    pub fn usage(
        &self,
        scenario: &FixedScenario,
        resource: ResourceId,
        view: Period,
    ) -> Vec<Usage> {
        usage(
            scenario,
            resource,
            view,
            self.taken_during(resource, view).map(|(_, own)| own),
        )
    }

    /// What a job would take with these stays of its `own`.
    pub(super) fn holdings(&self, scenario: &FixedScenario, own: &[Stay]) -> Holdings {
        own.first().map_or_else(Holdings::new, |first| {
            scenario.holdings(own, self.needs(first.job))
        })
    }

    /// The other stays on its machine that overlap `stay`, or leave too small a gap to it.
    pub fn too_close(&self, scenario: &FixedScenario, stay: Stay) -> impl Iterator<Item = Stay> {
        let needed = scenario.machines[stay.machine]
            .kept_clear(scenario.jobs[stay.job].with_turnaround(stay.period));
        self.near(stay.machine, needed).filter(move |other| {
            other.job != stay.job
                && scenario.jobs[other.job]
                    .with_turnaround(other.period)
                    .overlaps(needed)
        })
    }

    /// The stays on `machine` whose set-up or cleaning could reach into `period`.
    pub(super) fn near(&self, machine: MachineId, period: Period) -> impl Iterator<Item = Stay> {
        self.during(
            machine,
            Period {
                start: period.start - self.longest_turnaround,
                end: period.end + self.longest_turnaround,
            },
        )
    }

    /// What rules `stay` out, or `None` if its job could move there and nothing else need change.
    pub fn obstacle(&self, scenario: &FixedScenario, stay: Stay) -> Option<Obstacle> {
        Obstacle::off_time(scenario, stay).or_else(|| self.obstacle_if_retimed(scenario, stay))
    }

    /// The same for all the stays of one job, with the stay that it concerns.
    pub fn obstacle_to(&self, scenario: &FixedScenario, own: &[Stay]) -> Option<(Stay, Obstacle)> {
        let &first = own.first()?;
        let of_job = |obstacle| (first, obstacle);
        let of_any = |test: &dyn Fn(Stay, Part) -> Option<Obstacle>| {
            Part::of_each(own).find_map(|(stay, part)| Some((stay, test(stay, part)?)))
        };
        Obstacle::off_time(scenario, first)
            .map(of_job)
            .or_else(|| of_any(&|stay, part| Obstacle::standing(scenario, stay, part)))
            .or_else(|| self.absence(scenario, own).map(of_job))
            .or_else(|| of_any(&|stay, _| self.lack_on_machine(scenario, stay, own)))
            .or_else(|| self.lapse(scenario, first.job, own).map(of_job))
            .or_else(|| of_any(&|stay, part| self.disorder(scenario, stay, part, own)))
            .or_else(|| self.lack_of_resources(scenario, own).map(of_job))
    }

    /// What rules `stay` out, if the job were allowed that start.
    pub fn obstacle_if_retimed(&self, scenario: &FixedScenario, stay: Stay) -> Option<Obstacle> {
        Obstacle::standing(scenario, stay, Part::WHOLE)
            .or_else(|| self.absence(scenario, &[stay]))
            .or_else(|| self.lack_of_room(scenario, stay))
    }

    /// A resource that a job takes with these stays of its `own`, and that is not there for all of that time.
    pub fn absence(&self, scenario: &FixedScenario, own: &[Stay]) -> Option<Obstacle> {
        let is_away = |own: &Holding| {
            !scenario.resources[own.resource]
                .hours()
                .is_open(own.period, scenario.clock)
        };
        self.holdings(scenario, own)
            .into_iter()
            .find(is_away)
            .map(|own| Obstacle::Away(own.resource, own.period))
    }

    /// A stay on the same list whose rank does not let `stay`, which is one of its job's `own`, come where it does.
    fn disorder(
        &self,
        scenario: &FixedScenario,
        stay: Stay,
        part: Part,
        own: &[Stay],
    ) -> Option<Obstacle> {
        let terms = scenario.has_ranks().then(|| scenario.terms(stay, part))?;
        let others = self
            .lane(stay.machine)
            .iter()
            .filter(|other| other.job != stay.job);
        let others = others.chain(own.iter().filter(|other| other.machine == stay.machine));
        let (before, after) = (
            others.clone().filter(|other| other.period < stay.period),
            others.filter(|other| other.period > stay.period),
        );
        let is_wrong = |other: &&Stay| {
            let stays = if other.job == stay.job {
                own
            } else {
                self.stays.of(other.job)
            };
            let part = Part::of_each(stays)
                .find(|(it, _)| it == *other)
                .map_or(Part::WHOLE, |(_, part)| part);
            let its = scenario.terms(**other, part);
            its.sitting == terms.sitting
                && scenario.list_of(other.period.start, its.sitting)
                    == scenario.list_of(stay.period.start, terms.sitting)
                && its.rank.cmp(&terms.rank) == stay.period.cmp(&other.period)
        };
        let neighbours = [
            before.max_by_key(|other| other.period),
            after.min_by_key(|other| other.period),
        ];
        neighbours
            .into_iter()
            .flatten()
            .find(is_wrong)
            .map(|other| Obstacle::Order(other.job))
    }

    /// What rules `stay` out, of the things that other jobs cause.
    pub fn lack_of_room(&self, scenario: &FixedScenario, stay: Stay) -> Option<Obstacle> {
        self.lack_on_machine(scenario, stay, &[stay])
            .or_else(|| self.lapse(scenario, stay.job, &[stay]))
            .or_else(|| self.disorder(scenario, stay, Part::WHOLE, &[stay]))
            .or_else(|| self.lack_of_resources(scenario, &[stay]))
    }

    /// What leaves no room for `stay` on its machine, if it is one of its job's `own`. Travel and breaks are not asked.
    pub fn lack_on_machine(
        &self,
        scenario: &FixedScenario,
        stay: Stay,
        own: &[Stay],
    ) -> Option<Obstacle> {
        let (job, machine) = (&scenario.jobs[stay.job], &scenario.machines[stay.machine]);
        let own = own
            .iter()
            .copied()
            .filter(move |other| other.machine == stay.machine);
        let needed = machine.kept_clear(job.with_turnaround(stay.period));
        let is_too_close =
            |other: Stay| other != stay && job.with_turnaround(other.period).overlaps(needed);
        self.neighbour_in_the_way(scenario, stay)
            .or_else(|| {
                own.clone()
                    .any(is_too_close)
                    .then_some(Obstacle::Buffer(stay.job))
            })
            .or_else(|| self.limit_in_the_way(scenario, stay, own))
    }

    pub(super) fn lack_of_resources(
        &self,
        scenario: &FixedScenario,
        own: &[Stay],
    ) -> Option<Obstacle> {
        let (holdings, &first) = (self.holdings(scenario, own), own.first()?);
        holdings
            .iter()
            .find_map(|&holding| self.lack_of_resource(scenario, first, holding, &holdings))
    }

    fn neighbour_in_the_way(&self, scenario: &FixedScenario, stay: Stay) -> Option<Obstacle> {
        let Stay {
            job,
            machine: at,
            period,
        } = stay;
        let machine = &scenario.machines[at];
        let others = |on, period| {
            self.during(on, period)
                .map(|other| other.job)
                .filter(move |&other| other != job)
        };
        if let Some(other) = others(at, period).next() {
            return Some(Obstacle::Overlap(other));
        } else if let Some(other) = others(at, machine.kept_clear(period)).next() {
            return Some(Obstacle::Buffer(other));
        } else if self.longest_turnaround > Span::ZERO
            && let Some(other) = self.too_close(scenario, stay).next()
        {
            return Some(Obstacle::Turnaround(other.job));
        }
        for &on in machine
            .blocks
            .iter()
            .filter(|_| machine.blocks_with(&scenario.jobs[job].class))
        {
            if let Some(other) =
                others(on, period).find(|&other| machine.keeps_off(&scenario.jobs[other].class))
            {
                return Some(Obstacle::Blocked(other, on));
            }
        }
        for &on in self
            .blockers(at)
            .iter()
            .filter(|&&on| scenario.machines[on].keeps_off(&scenario.jobs[job].class))
        {
            let blocks =
                |&other: &JobId| scenario.machines[on].blocks_with(&scenario.jobs[other].class);
            if let Some(other) = others(on, period).find(blocks) {
                return Some(Obstacle::Blocked(other, on));
            }
        }
        None
    }

    fn limit_in_the_way(
        &self,
        scenario: &FixedScenario,
        stay: Stay,
        own: impl Iterator<Item = Stay> + Clone,
    ) -> Option<Obstacle> {
        let (machine, uses) = (
            &scenario.machines[stay.machine],
            &self.machines[stay.machine.index()],
        );
        let is_over = |limit: Option<Span>, used: Span| limit.is_some_and(|limit| used > limit);
        if machine.max_work.is_some() {
            let reach = scenario.jobs[stay.job].reach().join(stay.period);
            let add = |work: Span, stay: Stay| work + stay.period.length();
            let old = uses
                .during(reach)
                .filter(|other| other.job == stay.job)
                .fold(Span::ZERO, add);
            if is_over(machine.max_work, own.clone().fold(uses.work - old, add)) {
                return Some(Obstacle::Work);
            }
        }
        let others = || uses.stays.iter().filter(|other| other.job != stay.job);
        let outermost = others()
            .next()
            .into_iter()
            .chain(others().next_back())
            .copied()
            .chain(own.clone());
        if is_over(
            machine.max_spread,
            outermost
                .fold(stay.period, |all, other| all.join(other.period))
                .length(),
        ) {
            return Some(Obstacle::Spread);
        } else if !machine.has_daily_limit() {
            return None;
        }
        let (work, spread) = uses.day_with(scenario, stay, own);
        if is_over(machine.max_daily_work, work) {
            Some(Obstacle::DailyWork)
        } else {
            is_over(machine.max_daily_spread, spread).then_some(Obstacle::DailySpread)
        }
    }

    /// For one of `all` that the job takes whose `first` stay this is.
    fn lack_of_resource(
        &self,
        scenario: &FixedScenario,
        first: Stay,
        holding: Holding,
        all: &[Holding],
    ) -> Option<Obstacle> {
        let Holding {
            resource: id,
            period,
            ..
        } = holding;
        let others = self
            .taken_during(id, period)
            .filter(|&(job, _)| job != first.job);
        let own = all.iter().copied().filter(|own| own.resource == id);
        let steps = usage(
            scenario,
            id,
            period,
            others.clone().map(|(_, own)| own).chain(own),
        );
        if let Some(Usage { at, count, .. }) = steps.into_iter().find(|step| step.used > step.count)
        {
            let holders = others.filter(|(_, own)| own.period.start <= at && at < own.period.end);
            let is_plain = holding.at.is_none()
                && !scenario.has_capacities(id)
                && holders.clone().all(|(_, own)| own.at.is_none());
            let holder = holders
                .min_by_key(|(_, own)| own.period.end)
                .filter(|_| is_plain);
            let holder = holder.and_then(|(job, _)| self.stays.as_one(job));
            return Some(holder.map_or(Obstacle::Short(id, at, count), |holder| {
                Obstacle::InUse(id, holder)
            }));
        }
        let (stay, uses) = (Stay { period, ..first }, &self.resources[id.index()]);
        let limit = (holding.at.is_none() && scenario.has_daily_limit(id))
            .then(|| scenario.daily_limit(id, scenario.clock.day_of(period.start)));
        let is_over =
            |&limit: &Span| uses.day_with(scenario, stay, std::iter::once(stay)).0 > limit;
        limit
            .flatten()
            .filter(is_over)
            .map(|_| Obstacle::ResourceWork(id))
    }
}
