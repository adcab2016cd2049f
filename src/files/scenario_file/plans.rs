//! Reads the plans in a scenario file.

use ron::value::RawValue;
use rustc_hash::{FxHashMap, FxHashSet};

use super::read::{Reader, scalar};
use super::shape::SavedPlan;
use model::{
    Clock, JobId, Kind, MachineNames, Period, Plan, Proof, Scenario, Schedule, Stay, Stays, Time,
};

/// What a lane says of a job's times.
enum Times {
    Usual,
    From(Time),
    Whole(Period),
}

impl<'a> Reader<'a> {
    pub fn plan(
        &mut self,
        saved: &SavedPlan<'a>,
        scenario: &Scenario,
        jobs: &FxHashMap<&str, JobId>,
        machines: &MachineNames,
    ) -> Plan {
        let what = format!("plan \"{}\"", saved.name);
        // Only the stays of a towed job share a name, and each of those has times of its own.
        let (mut seen, mut timed) = (FxHashMap::default(), FxHashSet::default());
        let mut job = |raw, times: &Times| {
            let name = scalar(raw)?;
            let job = *jobs
                .get(name.as_str())
                .ok_or_else(|| format!("there is no job named \"{name}\""))?;
            let is_stay =
                matches!(times, Times::Whole(period) if timed.insert((job, period.start)));
            match seen.insert(job, is_stay) {
                Some(was_stay) if !(was_stay && is_stay) => Err(format!("{name} is listed twice")),
                _ => Ok(job),
            }
        };
        let misplaced = if scenario.is_sequencing() {
            saved.lanes.first().map(|lane| lane.0)
        } else {
            saved.order.first().copied()
        };
        if let Some(raw) = misplaced {
            let cause = "fixed times need lanes, and sequencing needs an order";
            self.refuse(raw.get_ron(), &what, cause);
        }
        let schedule = match &scenario.kind {
            Kind::Sequencing(_) => Schedule::Order(
                saved
                    .order
                    .iter()
                    .filter_map(|raw| self.keep(raw.get_ron(), &what, job(raw, &Times::Usual)))
                    .collect(),
            ),
            Kind::Fixed(fixed) => {
                let mut stays = Stays::default();
                for (machine, lane) in &saved.lanes {
                    let machine = self.parsed(machine, &what, |name| machines.find(name));
                    for raw in lane {
                        let entry = lane_entry(raw, fixed.clock)
                            .and_then(|(name, times)| Ok((job(name, &times)?, times)));
                        if let Some(((job, times), machine)) =
                            self.keep(raw.get_ron(), &what, entry).zip(machine)
                        {
                            stays.add(match times {
                                Times::Usual => fixed.stay(job, machine),
                                Times::From(start) => fixed.stay_at(job, machine, start),
                                Times::Whole(period) => Stay {
                                    job,
                                    machine,
                                    period,
                                },
                            });
                        }
                    }
                }
                Schedule::Stays(stays)
            }
        };
        let proof = saved.proof.as_ref().and_then(|proof| {
            let bound = self.parsed(proof.bound, &what, str::parse)?;
            let fingerprint = self.parsed(proof.fingerprint, &what, str::parse)?;
            Some(Proof {
                method: proof.method.clone(),
                bound,
                seconds: proof.seconds,
                fingerprint,
            })
        });
        Plan {
            name: saved.name.clone(),
            schedule,
            proof,
        }
    }
}

/// A job's name, and any times that come with it.
fn lane_entry(raw: &RawValue, clock: Clock) -> Result<(&RawValue, Times), String> {
    let time = |raw| clock.parse_time(&scalar(raw)?);
    if !raw.trim().get_ron().starts_with('(') {
        return Ok((raw, Times::Usual));
    } else if let Ok((name, start)) = raw.into_rust::<(&RawValue, &RawValue)>() {
        return Ok((name, Times::From(time(start)?)));
    }
    let (name, start, end): (&RawValue, &RawValue, &RawValue) = raw
        .into_rust()
        .map_err(|_| "a name belongs here, perhaps with a start, or with a start and an end")?;
    let period = Period {
        start: time(start)?,
        end: time(end)?,
    };
    let whole = Ok((name, Times::Whole(period)));
    clock.backwards(period).map_or(whole, Err)
}
