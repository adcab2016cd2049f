//! What really happened to past jobs.

use std::collections::BTreeMap;

use model::{Job, Span, class_key};

/// The fewest records to draw from, where there is a choice.
pub const ENOUGH_RECORDS: usize = 30;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct History {
    pub records: Vec<Record>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    /// Empty if unknown, like the class.
    pub name: String,
    pub class: String,
    /// The actual start less the planned one.
    pub lateness: Span,
    /// The actual length less the planned one.
    pub overrun: Span,
    /// The planned length, above zero.
    pub length: Option<Span>,
}

/// The records in order of planned length: all of them, and those of each class that has enough.
pub(super) struct Pools<'a> {
    all: Vec<&'a Record>,
    by_class: BTreeMap<String, Vec<&'a Record>>,
}

impl<'a> Pools<'a> {
    pub fn new(history: &'a History) -> Self {
        let mut all = Vec::from_iter(&history.records);
        all.sort_by_key(|record| record.length);
        let mut by_class: BTreeMap<String, Vec<&Record>> = BTreeMap::new();
        for &record in all.iter().filter(|record| !record.class.is_empty()) {
            by_class
                .entry(class_key(&record.class))
                .or_default()
                .push(record);
        }
        by_class.retain(|_, records| records.len() >= ENOUGH_RECORDS);
        Self { all, by_class }
    }

    pub fn has_class_of(&self, job: &Job) -> bool {
        self.by_class.contains_key(&class_key(&job.class))
    }

    /// Enough records of the job's class, or else of any, that are nearest to it in planned length, with all ties.
    pub fn like(&self, job: &Job) -> &[&'a Record] {
        let records = self
            .by_class
            .get(&class_key(&job.class))
            .unwrap_or(&self.all);
        if records.len() <= ENOUGH_RECORDS || records[0].length.is_none() {
            return records;
        }
        let wanted = job.length().0;
        let length = |record: &Record| record.length.unwrap_or_default().0;
        let middle = records.partition_point(|record| length(record) < wanted);
        let around =
            middle.saturating_sub(ENOUGH_RECORDS)..records.len().min(middle + ENOUGH_RECORDS);
        let mut distances = Vec::from_iter(
            records[around]
                .iter()
                .map(|record| (length(record) - wanted).abs()),
        );
        distances.sort_unstable();
        let reach = distances[ENOUGH_RECORDS - 1];
        let first = records.partition_point(|record| length(record) < wanted - reach);
        let end = records.partition_point(|record| length(record) <= wanted + reach);
        &records[first..end]
    }
}

impl History {
    /// The last record of each name.
    pub(super) fn by_name(&self) -> BTreeMap<&str, &Record> {
        self.records
            .iter()
            .map(|record| (record.name.as_str(), record))
            .collect()
    }
}
