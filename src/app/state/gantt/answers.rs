//! Why a job is where it is. With windows that takes a search, so each answer is kept for as long as the chart is.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::Gantt;
use crate::state::tow_offers::{TowOffer, tow_offers};
use model::{JobId, MachineId, Stay};

#[derive(Default)]
pub(super) struct Answers(Mutex<FxHashMap<JobId, Arc<Answer>>>);

#[derive(Default)]
struct Answer {
    reason: OnceLock<String>,
    remedy: OnceLock<Option<Stay>>,
    tow_offers: OnceLock<Vec<TowOffer>>,
    obstacles: OnceLock<Vec<(Vec<MachineId>, String)>>,
}

impl Answers {
    fn about(&self, job: JobId) -> Arc<Answer> {
        let mut answers = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(answers.entry(job).or_default())
    }
}

impl Gantt {
    /// Why `job` is where it is, or is left out.
    pub fn reason(&self, job: JobId) -> String {
        if let Some(gantt) = self.fixed()
            && let stays @ [_, _, ..] = gantt.stays.of(job)
        {
            return format!(
                "It is towed: on {}.",
                gantt.scenario.itinerary_in_words(stays)
            );
        }
        let occupancy = self.fixed().map(|gantt| gantt.occupancy);
        let find = || solve::reason(&self.scenario, &self.schedule, occupancy, job);
        self.answers.about(job).reason.get_or_init(find).clone()
    }

    /// The nearest stay that `job` could have without disturbing another.
    pub fn remedy(&self, job: JobId) -> Option<Stay> {
        let gantt = self.fixed()?;
        let find = || gantt.occupancy.nearest_fit(gantt.scenario, job);
        *self.answers.about(job).remedy.get_or_init(find)
    }

    pub fn tow_offers(&self, job: JobId) -> Vec<TowOffer> {
        let Some(gantt) = self.fixed() else {
            return Vec::new();
        };
        let find = || tow_offers(gantt, job);
        self.answers.about(job).tow_offers.get_or_init(find).clone()
    }

    /// What keeps `job` off each machine.
    pub fn obstacles(&self, job: JobId) -> Vec<(Vec<MachineId>, String)> {
        let Some(gantt) = self.fixed() else {
            return Vec::new();
        };
        let find = || gantt.occupancy.obstacles(gantt.scenario, job);
        self.answers.about(job).obstacles.get_or_init(find).clone()
    }
}
