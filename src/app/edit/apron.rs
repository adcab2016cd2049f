//! Changing when jobs may be towed, and the options that a job has.

use super::times::TimeReader;
use files::typed::Numbers;
use model::{FixedScenario, JobId, JobOption, MachineId, Period, Span, Value};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Towing {
    /// How long after its start a job may be towed, and how long before its end. `None` for no tows.
    pub margins: Option<[Span; 2]>,
    pub cost: Value,
}

/// An option as it is typed.
#[derive(Clone, Debug, PartialEq)]
pub struct OptionRow {
    pub machine: MachineId,
    /// For each of [`Self::COLUMNS`].
    pub texts: [String; 3],
}

impl Towing {
    /// Reads the cost of a tow as it is typed.
    pub fn cost(text: &str) -> Result<Value, String> {
        match text.trim() {
            "" => Ok(Value::ZERO),
            text => Numbers::among([text].into_iter()).plain(text)?.parse(),
        }
    }

    pub(super) fn give(self, scenario: &mut FixedScenario, jobs: &[JobId]) {
        scenario.tow_cost = self.cost;
        for &id in jobs {
            let job = &mut scenario.jobs[id];
            job.tow_after = self.margins.map(|[after, _]| after);
            job.tow_before = self.margins.map(|[_, before]| before);
        }
    }
}

impl OptionRow {
    pub const COLUMNS: [&str; 3] = ["Start", "End", "Value"];

    pub fn new(scenario: &FixedScenario, option: JobOption) -> Self {
        let clock = scenario.clock;
        let value = option
            .value
            .map(|value| value.to_string())
            .unwrap_or_default();
        Self {
            machine: option.machine,
            texts: [
                clock.time(option.period.start),
                clock.time(option.period.end),
                value,
            ],
        }
    }
}

/// A start without a date is on the job's day, and an end without one on that of the start.
pub fn set_options(
    scenario: &mut FixedScenario,
    job: JobId,
    rows: &[OptionRow],
) -> Result<(), String> {
    let texts = |columns: std::ops::Range<usize>| {
        rows.iter()
            .flat_map(move |row| &row.texts[columns.clone()])
            .map(|text| text.trim())
    };
    let times = TimeReader::new(scenario, texts(0..2));
    let numbers = Numbers::among(texts(2..3));
    let mut options = Vec::new();
    for (number, row) in (1..).zip(rows) {
        let at = |column: usize| {
            move |cause: String| format!("option {number}, {}: {cause}", OptionRow::COLUMNS[column])
        };
        let time = |text: &str, beside| match text {
            "" => Err("a time is needed".to_owned()),
            text => times.time(text, beside),
        };
        let [start, end, value] = row.texts.each_ref().map(|text| text.trim());
        let start = time(start, scenario.jobs[job].start).map_err(at(0))?;
        let end = time(end, start).map_err(at(1))?;
        if end <= start {
            return Err(at(1)("it is not after the start".to_owned()));
        }
        let value = (!value.is_empty()).then(|| numbers.plain(value)?.parse());
        options.push(JobOption {
            machine: row.machine,
            period: Period { start, end },
            value: value.transpose().map_err(at(2))?,
        });
    }
    let job = &mut scenario.jobs[job];
    if options.is_empty() && !job.has_window() {
        job.pinned_start = None;
    }
    job.options = options;
    Ok(())
}
