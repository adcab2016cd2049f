//! What is allowed in a scenario's travel, breaks and limits, and is more likely a slip.

use crate::{FixedScenario, Machine, Span, first_few};

impl FixedScenario {
    /// Whether any job has an origin or a destination.
    pub fn has_places(&self) -> bool {
        self.jobs
            .values()
            .any(|job| !job.origin.is_empty() || !job.destination.is_empty())
    }

    /// Whether there are jobs, and none is as short as `limit`. Its unit is then probably wrong.
    pub fn are_all_longer_than(&self, limit: Span) -> bool {
        !self.jobs.is_empty() && self.jobs.values().all(|job| job.length() > limit)
    }

    /// A clause for each doubt.
    pub fn duty_warnings(&self) -> Vec<String> {
        let places = [self.lack_of_places(), self.describe_stray_places()];
        places
            .into_iter()
            .flatten()
            .chain(self.break_warnings())
            .collect()
    }

    pub fn lack_of_places(&self) -> Option<String> {
        let has_origins = self.jobs.values().any(|job| !job.origin.is_empty());
        let has_destinations = self.jobs.values().any(|job| !job.destination.is_empty());
        let lack = match (has_origins, has_destinations) {
            _ if self.travel.is_empty() || self.jobs.is_empty() => return None,
            (true, true) => return None,
            (true, false) => "a destination",
            (false, true) => "an origin",
            (false, false) => "an origin or a destination",
        };
        Some(format!(
            "there is a travel table, but no {} has {lack}",
            self.words.job.one
        ))
    }

    fn describe_stray_places(&self) -> Option<String> {
        let strays = self.stray_places();
        let names = strays
            .iter()
            .map(|stray| format!("\"{}\" ({})", stray.name, self.job_name(stray.jobs[0])));
        let names = first_few(Vec::from_iter(names).iter().map(String::as_str), 6);
        let (places, are, them) = match strays.len() {
            0 => return None,
            1 => ("place", "is", "it"),
            _ => ("places", "are", "them"),
        };
        Some(format!(
            "the {places} {names} {are} in no row of the travel table, so there is no way to or from {them}"
        ))
    }

    fn break_warnings(&self) -> impl Iterator<Item = String> {
        let shortest = self.jobs.values().map(|job| job.length()).min();
        let warning = |applies: &dyn Fn(&Machine) -> bool, text: &str| {
            let machines = self.machines.iter().filter(|(_, machine)| applies(machine));
            let machines = Vec::from_iter(machines.map(|(id, _)| id));
            let have = if machines.len() == 1 { "has" } else { "have" };
            (!machines.is_empty())
                .then(|| format!("{} {have} {text}", self.machine_names(&machines, 3)))
        };
        let warnings = [
            warning(
                &|machine| machine.max_stretch.is_some() && machine.min_break == Span::ZERO,
                "a max_stretch and no min_break, so every gap is a break",
            ),
            warning(
                &|machine| machine.max_stretch.is_none() && machine.min_break > Span::ZERO,
                "a min_break and no max_stretch, so no break is needed",
            ),
            warning(
                &|machine| machine.max_stretch.is_some() && machine.max_stretch < shortest,
                &format!(
                    "a max_stretch that is shorter than every {}",
                    self.words.job.one
                ),
            ),
            warning(
                &|machine| machine.limits().any(|limit| Some(limit) < shortest),
                &format!("a limit that is shorter than every {}", self.words.job.one),
            ),
        ];
        warnings.into_iter().flatten()
    }
}
