//! The jobs that an update adds: what they take from the others, and what to say about them.

use crate::table::{Key, Layout};
use model::{Field, FixedScenario, Job, JobField, Span, first_few, shared};

/// What all jobs have alike, where no column says otherwise.
pub struct Usual {
    turnarounds: [Option<Span>; 2],
    /// Among the jobs that can be towed.
    tows: [Option<Span>; 2],
    /// How much earlier and later the booked jobs may start.
    leeway: [Option<Span>; 2],
}

impl Usual {
    pub fn of(open: &FixedScenario, layout: &Layout) -> Self {
        let unless_given = |spans: [Option<Span>; 2], keys: [Key; 2]| {
            [0, 1].map(|at| spans[at].filter(|_| !layout.mapping.has(keys[at])))
        };
        let unpinned = || open.jobs.values().filter(|job| job.pin.is_none());
        let towable = || unpinned().filter(|job| can_be_towed(job));
        let tows =
            [0, 1].map(|at| shared(towable().map(|job| [job.tow_after, job.tow_before][at])));
        let booked = open.jobs.values().filter(|job| job.is_booked);
        let leeway = shared(booked.map(|job| {
            [
                job.earliest.map(|earliest| job.start - earliest),
                job.latest.map(|latest| latest - job.start),
            ]
        }));
        Self {
            turnarounds: unless_given(open.shared_turnarounds(), [Key::Before, Key::After]),
            tows: unless_given(tows.map(Option::flatten), Key::TOWS),
            leeway: unless_given(leeway.unwrap_or_default(), [Key::Earliest, Key::Latest]),
        }
    }

    /// `given` is the job as the table has it.
    pub fn give(&self, given: &Job, new: &mut Job, scenario: &FixedScenario) {
        new.before = self.turnarounds[0].unwrap_or(new.before);
        new.after = self.turnarounds[1].unwrap_or(new.after);
        if can_be_towed(given) {
            new.tow_after = new.tow_after.or(self.tows[0]);
            new.tow_before = new.tow_before.or(self.tows[1]);
        }
        if new.is_booked && given.options.is_empty() && new.tow_after.or(new.tow_before).is_none() {
            let earliest = self.leeway[0].map(|earlier| new.start - earlier);
            let earliest = earliest.filter(|&time| scenario.clock.can_hold(new.period_from(time)));
            new.earliest = new.earliest.or(earliest);
            new.latest = new.latest.or(self.leeway[1].map(|later| new.start + later));
        }
    }
}

fn can_be_towed(job: &Job) -> bool {
    !job.has_window() && job.options.is_empty()
}

/// On the jobs of `scenario` after the first `known`.
pub fn remarks(scenario: &FixedScenario, known: usize, layout: &Layout) -> Vec<String> {
    let (old, new) = (
        || scenario.jobs.values().take(known),
        || scenario.jobs.values().skip(known),
    );
    if new().next().is_none() {
        return Vec::new();
    }
    let is_set = |field: JobField| {
        let blank = field.get(&JobField::blank(""), scenario);
        move |job: &Job| field.get(job, scenario) != blank
    };
    use JobField::*;
    let (taken, lacking): (Vec<_>, Vec<_>) = [
        Value, Class, Earliest, Latest, Before, After, Needs, TowAfter, TowBefore,
    ]
    .into_iter()
    .filter(|&field| !layout.mapping.has(Key::of(field)) && old().any(is_set(field)))
    .partition(|&field| new().any(is_set(field)));
    let list = |fields: &[JobField]| {
        let labels = fields.iter().map(|&field| Key::of(field).label());
        (!fields.is_empty()).then(|| Vec::from_iter(labels).join(", "))
    };
    let (jobs, machine) = (&scenario.words.job.many, &scenario.words.machine.one);
    let mut remarks = Vec::new();
    remarks
        .extend(list(&taken).map(|list| format!("New {jobs} get what all others have: {list}.")));
    remarks.extend(
        list(&lacking).map(|list| format!("New {jobs} lack what no column gives: {list}.")),
    );

    let lists = || {
        scenario
            .machines
            .values()
            .flat_map(|machine| &machine.accepts)
    };
    let mut classes = Vec::from_iter(new().map(|job| job.class.as_str()));
    classes.sort_unstable();
    classes.dedup();
    classes.retain(|&class| {
        !class.is_empty()
            && lists().all(|listed| listed != class)
            && old().all(|job| job.class != class)
    });
    if lists().next().is_some() && !classes.is_empty() {
        remarks.push(format!(
            "No {machine} lists {}, so only one that accepts all classes can take it.",
            first_few(classes.into_iter(), 6)
        ));
    }
    remarks
}
