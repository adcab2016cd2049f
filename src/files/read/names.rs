//! Telling jobs of the same name apart, in a way that a later export of the same table repeats.

use rustc_hash::FxHashMap;

use model::{Clock, FixedScenario, Job};

/// A name that comes back on other days gets its day, and one that repeats within a day gets `#2` and so on, in order of
/// time. Where the names `must_differ`, repeats within a day are left to be reported. Returns an example, if any changed.
pub fn tell_apart(scenario: &mut FixedScenario, must_differ: bool) -> Option<String> {
    let mut groups: FxHashMap<&str, Vec<_>> = FxHashMap::default();
    for (id, job) in scenario.jobs.iter() {
        groups.entry(&job.name).or_default().push((job.start, id));
    }
    let mut renamed = Vec::new();
    for (name, jobs) in groups.iter_mut().filter(|(_, jobs)| jobs.len() > 1) {
        jobs.sort_unstable();
        let days: Vec<_> = jobs
            .iter()
            .map(|&(start, id)| (scenario.clock.day(start), id))
            .collect();
        let has_several_days = days[0].0 != days[days.len() - 1].0;
        for day in days.chunk_by(|a, b| a.0 == b.0) {
            for (at, (day, id)) in day.iter().enumerate() {
                let day = day
                    .as_ref()
                    .filter(|_| has_several_days)
                    .map(|day| format!(" {day}"))
                    .unwrap_or_default();
                let count = if at == 0 || must_differ {
                    String::new()
                } else {
                    format!(" #{}", at + 1)
                };
                renamed.extend(
                    (day.len() + count.len() > 0).then(|| (*id, format!("{name}{day}{count}"))),
                );
            }
        }
    }
    let example = renamed.iter().min().map(|(_, name)| name.clone());
    for (id, name) in renamed {
        scenario.jobs[id].name = name;
    }
    example
}

/// Parts `Hip #2` into the name and its count.
pub fn without_count(name: &str) -> (&str, Option<u32>) {
    let parted = name.rsplit_once(" #");
    let counted = parted.and_then(|(name, count)| Some((name, Some(count.parse().ok()?))));
    counted.unwrap_or((name, None))
}

/// The name as its table had it.
pub fn bare(job: &Job, clock: Clock) -> &str {
    let name = without_count(&job.name).0;
    let day = clock.day(job.start).unwrap_or_default();
    name.strip_suffix(&day).unwrap_or(name).trim_end()
}
