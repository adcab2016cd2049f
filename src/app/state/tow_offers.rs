//! The tows that can be made or undone by hand for one job.

use super::gantt::FixedGantt;
use super::moves::{self, Move};
use model::{Itinerary, JobId, MachineId, Stay, Time};

#[derive(Clone)]
pub struct TowOffer {
    pub label: String,
    /// `None` if no machine has room for it.
    pub change: Option<Move>,
}

/// None for a job that cannot be towed.
pub fn tow_offers(gantt: FixedGantt, job: JobId) -> Vec<TowOffer> {
    let Some(cuts) = gantt.scenario.jobs[job].cuts() else {
        return Vec::new();
    };
    let stays = gantt.stays.of(job);
    let mut offers = new_tows(gantt, job, cuts);
    if stays.len() > 1 {
        offers.extend(undone_tows(gantt, stays));
    }
    offers
}

/// Each keeps the job where it is for as much of its time as it can, and takes the best machine that has room.
fn new_tows(gantt: FixedGantt, job: JobId, cuts: [Time; 2]) -> Vec<TowOffer> {
    let (scenario, stays) = (gantt.scenario, gantt.stays.of(job));
    let [early, late] = cuts.map(|cut| scenario.clock.short_time(cut));
    let is_home = |machine| stays.iter().any(|stay| stay.machine == machine);
    let best = |is_wanted: &dyn Fn([MachineId; 3]) -> bool| {
        gantt.occupancy.best_tows(scenario, job, is_home, is_wanted)
    };
    let offer = |verb: String, found: Option<Itinerary>| TowOffer {
        label: match &found {
            Some(stays) => format!("{verb}: {}", scenario.itinerary_in_words(stays)),
            None if scenario.jobs[job].pin.is_some() => format!("{verb}: it is pinned"),
            None => format!("{verb}: no room"),
        },
        change: found.map(|stays| Move {
            stay: stays[1],
            stays,
            vacated: None,
        }),
    };
    let Some([first, _, last]) = scenario.stations(stays) else {
        return vec![offer("Place it with tows".to_owned(), best(&|_| true))];
    };
    let mut offers = Vec::new();
    if stays.len() == 1 {
        let off = best(&|[arrival, parking, departure]| arrival == first && parking == departure);
        let on = best(&|[arrival, parking, departure]| arrival == parking && departure == last);
        offers.push(offer(format!("Tow off at {early}"), off));
        offers.push(offer(format!("Tow on at {late}"), on));
    }
    if stays.len() < 3 {
        let both = best(&|[arrival, parking, departure]| {
            (arrival, departure) == (first, last) && !is_home(parking)
        });
        offers.push(offer(format!("Park from {early} to {late}"), both));
    }
    offers
}

/// They are offered with or without room, since a move that has none says why.
fn undone_tows(gantt: FixedGantt, stays: &[Stay]) -> Vec<TowOffer> {
    let scenario = gantt.scenario;
    let name = |stay: &Stay| &scenario.machines[stay.machine].name;
    let mut offers = Vec::new();
    if let [first, parking, last] = stays
        && first.machine != last.machine
    {
        let [early, late] =
            [parking, last].map(|stay| scenario.clock.short_time(stay.period.start));
        for (kept, time) in [
            (first, format!("until {late}")),
            (last, format!("from {early}")),
        ] {
            offers.push(TowOffer {
                label: format!("One tow: on {} {time}", name(kept)),
                change: Some(Move::of_stay(gantt, *parking, kept.machine)),
            });
        }
    }
    for (at, kept) in stays.iter().enumerate() {
        if stays[..at]
            .iter()
            .all(|earlier| earlier.machine != kept.machine)
        {
            let whole = Move::whole(gantt, moves::stay_on(gantt, kept.job, kept.machine));
            let other = stays.iter().find(|other| other.machine != kept.machine);
            offers.push(TowOffer {
                label: format!("No tow: all on {}", name(kept)),
                change: Some(Move {
                    vacated: other.map(|other| other.machine),
                    ..whole
                }),
            });
        }
    }
    offers
}
