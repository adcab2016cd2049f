//! Travel between consecutive jobs: from the destination of one to the origin of the next.
//!
//! The table need not obey the triangle inequality, so taking a job off a machine can leave its neighbours unable to
//! follow each other.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{FixedScenario, JobId, Span, Value, class_key, natural_key};

/// What it takes to get from one place to another. Neither is below zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Journey {
    pub time: Span,
    pub cost: Value,
}

/// The journeys by origin and destination. Either can be empty, for the jobs that have no place there. Clones share the
/// journeys from each place until one of those is changed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Travel(Arc<BTreeMap<Arc<str>, Arc<Onward>>>);

/// The journeys from one place, by destination. There is at least one.
type Onward = BTreeMap<Arc<str>, Journey>;

/// A place of some jobs that is in no row of the travel table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StrayPlace {
    pub name: String,
    pub jobs: Vec<JobId>,
}

impl std::iter::Sum for Journey {
    fn sum<I: Iterator<Item = Self>>(journeys: I) -> Self {
        journeys.fold(Self::default(), |total, journey| Self {
            time: Span(total.time.0.saturating_add(journey.time.0)),
            cost: total.cost + journey.cost,
        })
    }
}

impl Travel {
    /// A whole table at once. The journeys give their ends by position among the `places`, and those from one place are
    /// next to each other.
    pub fn of(places: &[Arc<str>], journeys: &[([usize; 2], Journey)]) -> Self {
        let onward = |journeys: &[([usize; 2], Journey)]| {
            let onward = journeys
                .iter()
                .map(|&([_, to], journey)| (places[to].clone(), journey));
            (places[journeys[0].0[0]].clone(), Arc::new(onward.collect()))
        };
        Self(Arc::new(
            journeys
                .chunk_by(|a, b| a.0[0] == b.0[0])
                .map(onward)
                .collect(),
        ))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.values().map(|onward| onward.len()).sum()
    }

    /// By origin, and then by destination.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str, Journey)> + Clone {
        self.0.iter().flat_map(|(origin, onward)| {
            onward
                .iter()
                .map(move |(destination, &journey)| (&**origin, &**destination, journey))
        })
    }

    pub fn listed(&self, origin: &str, destination: &str) -> Option<Journey> {
        self.0.get(origin)?.get(destination).copied()
    }

    /// Within one place, and from or to none.
    pub fn always_has_way(origin: &str, destination: &str) -> bool {
        origin == destination || origin.is_empty() || destination.is_empty()
    }

    /// `None` if there is no way. A way that is always there is free unless it is listed. With an empty table all are free.
    pub fn between(&self, origin: &str, destination: &str) -> Option<Journey> {
        let is_free = || self.is_empty() || Self::always_has_way(origin, destination);
        self.listed(origin, destination)
            .or_else(|| is_free().then(Journey::default))
    }

    /// Lists a journey, or with `None` takes it off the list. Returns what was there.
    pub fn set(
        &mut self,
        origin: &str,
        destination: &str,
        journey: Option<Journey>,
    ) -> Option<Journey> {
        let table = Arc::make_mut(&mut self.0);
        match (table.get_mut(origin).map(Arc::make_mut), journey) {
            (Some(onward), Some(journey)) => onward.insert(destination.into(), journey),
            (Some(onward), None) => {
                let old = onward.remove(destination);
                if onward.is_empty() {
                    table.remove(origin);
                }
                old
            }
            (None, Some(journey)) => {
                table.insert(
                    origin.into(),
                    Arc::new(BTreeMap::from([(destination.into(), journey)])),
                );
                None
            }
            (None, None) => None,
        }
    }

    /// Those in some row, without the empty one.
    pub fn places(&self) -> FxHashSet<&str> {
        let destinations = self.0.values().flat_map(|onward| onward.keys());
        self.0
            .keys()
            .chain(destinations)
            .map(|place| &**place)
            .filter(|place| !place.is_empty())
            .collect()
    }
}

impl FixedScenario {
    pub fn has_breaks(&self) -> bool {
        self.machines
            .values()
            .any(|machine| machine.max_stretch.is_some())
    }

    /// Whether travel or breaks tie a stay to those before and after it.
    pub fn has_duty_rules(&self) -> bool {
        !self.travel.is_empty() || self.has_breaks()
    }

    /// The place at which `job` starts or, if it has none, the job itself.
    pub(crate) fn origin_in_words(&self, job: JobId) -> &str {
        let job = &self.jobs[job];
        if job.origin.is_empty() {
            &job.name
        } else {
            &job.origin
        }
    }

    /// What it takes for `second` to follow `first` on a machine, or `None` if it cannot.
    pub fn journey(&self, first: JobId, second: JobId) -> Option<Journey> {
        self.travel
            .between(&self.jobs[first].destination, &self.jobs[second].origin)
    }

    /// Those of the jobs and of the table, as people sort them.
    pub fn places(&self) -> Vec<String> {
        let mut places = self.travel.places();
        places.extend(
            self.jobs
                .values()
                .flat_map(|job| [job.origin.as_str(), job.destination.as_str()]),
        );
        let mut places = Vec::from_iter(
            places
                .into_iter()
                .filter(|place| !place.is_empty())
                .map(str::to_owned),
        );
        places.sort_by_cached_key(|place| (natural_key(place), place.clone()));
        places
    }

    /// In order of their first job. There are none without a table.
    pub fn stray_places(&self) -> Vec<StrayPlace> {
        let (listed, mut positions) = (self.travel.places(), FxHashMap::default());
        let mut strays: Vec<StrayPlace> = Vec::new();
        for (id, job) in self.jobs.iter().filter(|_| !self.travel.is_empty()) {
            for place in [&job.origin, &job.destination] {
                if place.is_empty() || listed.contains(place.as_str()) {
                    continue;
                }
                let at = *positions.entry(place).or_insert(strays.len());
                match strays.get_mut(at) {
                    Some(stray) if stray.jobs.last() == Some(&id) => {}
                    Some(stray) => stray.jobs.push(id),
                    None => strays.push(StrayPlace {
                        name: place.clone(),
                        jobs: vec![id],
                    }),
                }
            }
        }
        strays
    }

    /// Beside a table, a job's place that is not listed as it is written takes the spelling of one that differs only in
    /// case or spacing: the table's, or else the first job's.
    pub(crate) fn respell_places(&mut self) {
        let strays = self.stray_places();
        if strays.is_empty() {
            return;
        }
        let mut listed = Vec::from_iter(self.travel.places());
        listed.sort_unstable();
        let mut spellings: FxHashMap<String, String> = listed
            .into_iter()
            .rev()
            .map(|place| (class_key(place), place.to_owned()))
            .collect();
        for StrayPlace { name, jobs } in strays {
            let spelling = spellings
                .entry(class_key(&name))
                .or_insert_with(|| name.clone());
            for id in jobs.into_iter().filter(|_| *spelling != name) {
                let job = &mut self.jobs[id];
                for place in [&mut job.origin, &mut job.destination]
                    .into_iter()
                    .filter(|place| **place == name)
                {
                    place.clone_from(spelling);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Id, Job, Time};

    const TEN: Journey = Journey {
        time: Span(10),
        cost: Value::ONE,
    };

    #[test]
    fn one_place_or_none_is_free_unless_listed_and_other_pairs_have_no_way() {
        let mut travel = Travel::default();
        assert_eq!(travel.between("Quay", "Mill"), Some(Journey::default()));
        for (origin, destination) in [("Quay", "Mill"), ("Mill", "Mill"), ("", "Quay")] {
            travel.set(origin, destination, Some(TEN));
            assert_eq!(travel.between(origin, destination), Some(TEN));
        }
        for (origin, destination) in [("Quay", "Quay"), ("Quay", ""), ("", "Mill"), ("Far", "Far")]
        {
            assert_eq!(
                travel.between(origin, destination),
                Some(Journey::default())
            );
        }
        assert_eq!(travel.between("Mill", "Quay"), None);
    }

    #[test]
    fn a_place_takes_the_tables_spelling_and_one_in_no_row_is_pointed_out() {
        let mut scenario = FixedScenario::default();
        scenario.travel.set("Old Quay", "Mill", Some(TEN));
        for [origin, destination] in [["oldquay", "Far End"], ["far end", "MILL"]] {
            scenario.jobs.push(Job {
                origin: origin.to_owned(),
                destination: destination.to_owned(),
                ..Job::new(origin, Time(0), Time(1))
            });
        }
        scenario.settle();
        assert_eq!(scenario.places(), ["Far End", "Mill", "Old Quay"]);
        assert_eq!(
            scenario.stray_places(),
            [StrayPlace {
                name: "Far End".to_owned(),
                jobs: vec![JobId::at(0), JobId::at(1)]
            }]
        );
    }
}
