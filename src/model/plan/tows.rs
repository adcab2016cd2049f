//! Jobs that change machine while they last, as an aircraft is towed off its gate and back.

use smallvec::SmallVec;

use crate::{FixedScenario, Job, JobId, MachineId, Part, Period, Stay, Stays, Time, Value};

/// The stays of one job, in order of time.
pub type Itinerary = SmallVec<[Stay; 1]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tow {
    pub at: Time,
    pub job: JobId,
    pub from: MachineId,
    pub to: MachineId,
}

impl Job {
    /// The two moments at which it may change machine, if it may.
    pub fn cuts(&self) -> Option<[Time; 2]> {
        let cuts = [self.start + self.tow_after?, self.end - self.tow_before?];
        (cuts[0] < cuts[1]).then_some(cuts)
    }

    /// What its first and its last stay earn of `value`. An odd millionth goes to the last.
    pub fn halves(value: Value) -> [Value; 2] {
        let first = Value(value.0.div_euclid(2));
        [first, value - first]
    }
}

impl FixedScenario {
    pub fn has_tows(&self) -> bool {
        self.jobs.values().any(|job| job.cuts().is_some())
    }

    /// `job` on these machines for its arrival, its parking and its departure. Stretches on one machine are one stay.
    /// A job that cannot be towed stays on the first.
    pub fn itinerary(&self, job: JobId, machines: [MachineId; 3]) -> Itinerary {
        let own = &self.jobs[job];
        let Some(cuts) = own.cuts().filter(|_| machines != [machines[0]; 3]) else {
            return Itinerary::from([self.stay(job, machines[0])]);
        };
        let mut stays = Itinerary::new();
        for (machine, &[start, end]) in machines
            .into_iter()
            .zip([own.start, cuts[0], cuts[1], own.end].array_windows())
        {
            match stays.last_mut().filter(|last| last.machine == machine) {
                Some(last) => last.period.end = end,
                None => stays.push(Stay {
                    job,
                    machine,
                    period: Period { start, end },
                }),
            }
        }
        stays
    }

    /// The inverse of [`Self::itinerary`]. A single tow that is at neither moment is taken for the nearer one.
    pub fn stations(&self, stays: &[Stay]) -> Option<[MachineId; 3]> {
        let (first, last) = stays.first().zip(stays.last())?;
        let job = &self.jobs[first.job];
        let parking = match (stays, job.cuts()) {
            ([_, parking, _, ..], _) => parking,
            ([_, _], Some([early, late])) => {
                let is_early = match first.period.end {
                    at if at == early || at == late => at == early,
                    // The job has been moved, or its times have changed.
                    _ if Some(first.period.length()) == job.tow_after => true,
                    _ if Some(last.period.length()) == job.tow_before => false,
                    at => at - early <= late - at,
                };
                if is_early { last } else { first }
            }
            _ => first,
        };
        Some([first.machine, parking.machine, last.machine])
    }

    /// Amounts of which every worth of `job` is a sum or a difference.
    pub fn parts_of_worth<'a>(&self, job: &'a Job) -> impl Iterator<Item = Value> + use<'a> {
        let of_tows = job
            .cuts()
            .map(|_| job.values().flat_map(Job::halves).chain([self.tow_cost]));
        job.values().chain(of_tows.into_iter().flatten())
    }

    /// What one job adds to the value with these stays.
    pub fn worth(&self, stays: &[Stay]) -> Value {
        match stays {
            [] => Value::ZERO,
            _ if self.has_terms() => {
                let terms = Part::of_each(stays).map(|(stay, part)| self.terms(stay, part));
                terms.map(|own| own.earned - own.overrun).sum::<Value>()
                    - Value(self.tow_cost.0 * (stays.len().min(3) as i64 - 1))
            }
            [stay] => {
                let job = &self.jobs[stay.job];
                let of_option = job
                    .option_at(stay.machine, stay.period)
                    .and_then(|option| option.value);
                of_option.unwrap_or_else(|| job.value_on(stay.machine))
            }
            [first, .., last] => {
                let halves = |stay: &Stay| Job::halves(self.jobs[stay.job].value_on(stay.machine));
                halves(first)[0] + halves(last)[1]
                    - Value(self.tow_cost.0 * (stays.len().min(3) as i64 - 1))
            }
        }
    }

    /// Such as "A1, then R3, then A2".
    pub fn itinerary_in_words(&self, stays: &[Stay]) -> String {
        Vec::from_iter(
            stays
                .iter()
                .map(|stay| self.machines[stay.machine].name.as_str()),
        )
        .join(", then ")
    }
}

impl Stays {
    /// In order of job.
    pub fn tows(&self) -> impl Iterator<Item = Tow> {
        let pairs = self
            .placed_jobs()
            .flat_map(|job| self.of(job).array_windows());
        pairs.map(|[from, to]| Tow {
            at: to.period.start,
            job: to.job,
            from: from.machine,
            to: to.machine,
        })
    }
}
