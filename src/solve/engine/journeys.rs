//! The travel table in a solver's own whole numbers.

use rustc_hash::FxHashMap;
use typed_index_collections::{TiVec, ti_vec};

use crate::engine::index::{Position, index};
use model::{FixedScenario, Id, JobId, Value};

index!(
    /// A place of some job. The first stands for none.
    Place
);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Journey {
    pub time: i64,
    pub cost: i64,
}

#[derive(Clone)]
pub struct Journeys {
    /// The origin and the destination of each job.
    places: Vec<[Place; 2]>,
    /// All that can be reached from each place, listed or free, ascending.
    onward: TiVec<Place, Vec<(Place, Journey)>>,
    pub dearest: i64,
    pub longest: i64,
}

impl Journeys {
    /// `time_unit` must divide every time in the table. Without a table, no job has a place.
    pub fn new(scenario: &FixedScenario, time_unit: i64, cost_of: impl Fn(Value) -> i64) -> Self {
        let mut named = FxHashMap::from_iter([("", Place::first())]);
        let mut places = vec![[Place::first(); 2]; scenario.jobs.len()];
        for (job, own) in scenario
            .jobs
            .values()
            .zip(&mut places)
            .filter(|_| !scenario.travel.is_empty())
        {
            *own = [&job.origin, &job.destination].map(|name| {
                let next = Place::from(named.len());
                *named.entry(name).or_insert(next)
            });
        }
        let mut onward: TiVec<Place, Vec<(Place, Journey)>> = ti_vec![Vec::new(); named.len()];
        let (mut dearest, mut longest) = (0, 0);
        for (origin, destination, journey) in scenario.travel.iter() {
            if let Some((&from, &to)) = named.get(origin).zip(named.get(destination)) {
                let journey = Journey {
                    time: journey.time.0 / time_unit,
                    cost: cost_of(journey.cost),
                };
                (dearest, longest) = (journey.cost.max(dearest), journey.time.max(longest));
                onward[from].push((to, journey));
            }
        }
        for (from, reached) in onward.iter_mut_enumerated() {
            let free = |to| (to, Journey::default());
            if from == Place::first() {
                reached.extend((0..named.len()).map(Place::from).map(free));
            } else {
                reached.extend([from, Place::first()].map(free));
            }
            // The sort is stable, so a listed journey comes before the free one and is kept.
            reached.sort_by_key(|&(to, _)| to);
            reached.dedup_by_key(|&mut (to, _)| to);
        }
        Self {
            places,
            onward,
            dearest,
            longest,
        }
    }

    pub fn place_count(&self) -> usize {
        self.onward.len()
    }

    pub fn origin(&self, job: JobId) -> Place {
        self.places[job.index()][0]
    }

    pub fn destination(&self, job: JobId) -> Place {
        self.places[job.index()][1]
    }

    pub fn from(&self, place: Place) -> &[(Place, Journey)] {
        &self.onward[place]
    }

    pub fn costs(&self) -> impl Iterator<Item = i64> {
        self.onward
            .iter()
            .flatten()
            .map(|(_, journey)| journey.cost)
    }

    /// `None` if there is no way.
    #[inline]
    pub fn between(&self, from: Place, to: Place) -> Option<Journey> {
        let reached = &self.onward[from];
        let at = if reached.len() == self.onward.len() {
            to.position()
        } else {
            reached
                .binary_search_by_key(&to, |&(place, _)| place)
                .ok()?
        };
        Some(reached[at].1)
    }

    /// Whether any job can follow any other at no cost, given the time.
    pub fn take_only_time(&self) -> bool {
        let [mut origins, mut destinations] =
            [0, 1].map(|side| Vec::from_iter(self.places.iter().map(|own| own[side])));
        for places in [&mut origins, &mut destinations] {
            places.sort_unstable();
            places.dedup();
        }
        self.dearest == 0
            && destinations
                .iter()
                .all(|&from| origins.iter().all(|&to| self.between(from, to).is_some()))
    }
}
