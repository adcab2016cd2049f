//! Which columns of the jobs give a bar its label and its colour.

use std::collections::BTreeSet;

use super::looks::BarLook;
use model::{Field, FixedScenario, Id, JobField, JobId, Kind, Scenario, SequenceGoal, capitalised};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum JobColumn {
    Field(JobField),
    Note(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Marking {
    pub label: JobColumn,
    pub colour: JobColumn,
}

/// The look of each job. It is made for all days, so that a group keeps its look from one to the next.
pub struct Legend {
    /// The texts of the colour column, sorted. A group's look is its position here.
    pub groups: Vec<String>,
    looks: Vec<BarLook>,
}

impl Default for Marking {
    fn default() -> Self {
        Self {
            label: JobColumn::Field(JobField::Name),
            colour: JobColumn::Field(JobField::Class),
        }
    }
}

impl JobColumn {
    /// The fields, less those of rules that are not in use, and then the notes.
    pub fn all(scenario: &Scenario) -> Vec<Self> {
        let (fields, notes): (&[JobField], BTreeSet<&String>) = match &scenario.kind {
            Kind::Fixed(own) => (
                JobField::ALL,
                own.jobs.values().flat_map(|job| job.notes.keys()).collect(),
            ),
            Kind::Sequencing(own) => (
                &[JobField::Name],
                own.tasks
                    .values()
                    .flat_map(|task| task.notes.keys())
                    .collect(),
            ),
        };
        let rules = scenario
            .fixed()
            .map(FixedScenario::rules_in_use)
            .unwrap_or_default();
        fields
            .iter()
            .copied()
            .filter(|field| {
                field
                    .optional_rule()
                    .is_none_or(|rule| rules.contains(&rule))
            })
            .map(Self::Field)
            .chain(notes.into_iter().cloned().map(Self::Note))
            .collect()
    }

    /// The column with this heading, in any case.
    pub fn named(scenario: &Scenario, name: &str) -> Result<Self, String> {
        let all = Self::all(scenario);
        let is_like = |text: &str| text.to_lowercase() == name.trim().to_lowercase();
        let found = all.iter().find(|column| column.key() == name).or_else(|| {
            all.iter()
                .find(|column| is_like(column.key()) || is_like(&column.heading()))
        });
        found.cloned().ok_or_else(|| {
            format!(
                "there is no column \"{name}\"; choose from {}",
                Vec::from_iter(all.iter().map(Self::key)).join(", ")
            )
        })
    }

    /// Its heading in an exported table.
    pub fn key(&self) -> &str {
        match self {
            Self::Field(field) => field.key(),
            Self::Note(heading) => heading,
        }
    }

    /// Its name for people.
    pub fn heading(&self) -> String {
        match self {
            Self::Field(JobField::Name) => "Name".to_owned(),
            Self::Field(JobField::Before) => "Set-up".to_owned(),
            Self::Field(JobField::After) => "Cleaning".to_owned(),
            Self::Field(JobField::PinnedStart) => "Pinned start".to_owned(),
            Self::Field(field) => capitalised(field.key()),
            Self::Note(heading) => heading.clone(),
        }
    }

    pub fn text(&self, scenario: &Scenario, job: JobId) -> String {
        let note = |text: Option<&String>| text.cloned().unwrap_or_default();
        match (self, &scenario.kind) {
            (Self::Field(JobField::Name), _) => scenario.job_name(job).to_owned(),
            (Self::Field(JobField::Needs), Kind::Fixed(own)) => own.jobs[job].needs.join(", "),
            (Self::Field(field), Kind::Fixed(own)) => field.get(&own.jobs[job], own),
            (Self::Field(_), Kind::Sequencing(_)) => String::new(),
            (Self::Note(heading), Kind::Fixed(own)) => note(own.jobs[job].notes.get(heading)),
            (Self::Note(heading), Kind::Sequencing(own)) => note(own.tasks[job].notes.get(heading)),
        }
    }
}

impl Marking {
    /// A job with nothing in the label's column has its name.
    pub fn label_of(&self, scenario: &Scenario, job: JobId) -> String {
        let text = self.label.text(scenario, job);
        if text.trim().is_empty() {
            scenario.job_name(job).to_owned()
        } else {
            text
        }
    }
}

impl Legend {
    pub fn new(scenario: &Scenario, column: &JobColumn) -> Self {
        let texts: Vec<String> = scenario
            .job_ids()
            .map(|job| column.text(scenario, job))
            .collect();
        let groups: BTreeSet<&String> = texts.iter().filter(|text| !text.is_empty()).collect();
        let groups: Vec<String> = groups.into_iter().cloned().collect();
        // In a flow shop, colour is what pairs a task's two runs.
        let is_by_job = groups.is_empty()
            && scenario
                .sequencing()
                .is_some_and(|own| own.goal == SequenceGoal::Makespan);
        let look = |(at, text)| {
            BarLook(if is_by_job {
                at
            } else {
                groups.binary_search(text).unwrap_or(groups.len())
            })
        };
        Self {
            looks: texts.iter().enumerate().map(look).collect(),
            groups,
        }
    }

    pub fn look(&self, job: JobId) -> BarLook {
        self.looks[job.index()]
    }

    pub fn group(&self, job: JobId) -> Option<&str> {
        self.groups.get(self.look(job).0).map(String::as_str)
    }
}
