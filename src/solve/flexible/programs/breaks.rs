//! The columns and rows that limit the work between breaks on a single machine, given its [`super::links`].

use std::collections::BTreeMap;

use super::Builder;
use super::links::{Arc, Entries, Events};
use crate::flexible::instance::Breaks;
use crate::numeric::highs::INFINITY;

impl Builder<'_> {
    /// Each candidate has a column for the work before it in its stretch, and each `short` arc one for the
    /// work that it carries.
    pub(super) fn add_stretches(
        &mut self,
        breaks: Breaks,
        events: &Events,
        short: &[(&Arc, usize)],
    ) {
        let most = breaks.max_stretch as f64;
        let mut departures = vec![Entries::new(); events.departures.len()];
        let mut arrivals = vec![Entries::new(); events.arrivals.len()];
        for &(arc, column) in short {
            let carried = self.model.continuous(most);
            self.model
                .row((-INFINITY, 0.0), [(carried, 1.0), (column, -most)]);
            departures[arc.from].extend([(carried, -1.0), (column, most)]);
            arrivals[arc.to].push((carried, 1.0));
        }
        let mut work_before = BTreeMap::new();
        for (candidates, mut row) in events
            .arrivals
            .values()
            .zip(arrivals)
            .filter(|(_, row)| !row.is_empty())
        {
            for &candidate in candidates {
                let (work, length) = (
                    self.model.continuous(most),
                    self.candidates[candidate].parts(self.instance).1.length as f64,
                );
                self.model
                    .row((-INFINITY, 0.0), [(work, 1.0), (candidate, length - most)]);
                work_before.insert(candidate, work);
                row.push((work, -1.0));
            }
            self.model.row((-INFINITY, 0.0), row);
        }
        // The work so far goes along the short arc, if one is taken.
        for (candidates, mut row) in events
            .departures
            .values()
            .zip(departures)
            .filter(|(_, row)| !row.is_empty())
        {
            for &candidate in candidates {
                row.push((
                    candidate,
                    self.candidates[candidate].parts(self.instance).1.length as f64 - most,
                ));
                row.extend(work_before.get(&candidate).map(|&work| (work, 1.0)));
            }
            self.model.row((-INFINITY, 0.0), row);
        }
    }
}
