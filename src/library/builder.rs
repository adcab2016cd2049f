//! Scenarios made in code.

use std::sync::Arc;

use super::{Error, Scenario};
use files::{ImportOptions, Source};
use model::{Field, JobField, MachineField};

/// Makes a scenario from rows of the tables that Slotwise reads, so every rule has the name and the spelling that it has
/// there.
///
/// ```
/// use std::ops::ControlFlow;
/// use slotwise::{Builder, Options};
///
/// # fn main() -> Result<(), slotwise::Error> {
/// let scenario = Builder::new("Morning")
///     .row("machines", [("id", "A1"), ("buffer", "15 min")])
///     .row("jobs", [("id", "NV1"), ("start", "08:00"), ("end", "09:00"), ("value", "120")])
///     .row("jobs", [("id", "NV2"), ("start", "09:10"), ("end", "10:00")])
///     .build()?;
/// let solution = scenario.solve(&Options::default(), |_| ControlFlow::Continue(()))?;
/// let stays = scenario.stays(&solution.plan.unwrap_or_default())?;
/// assert_eq!((stays.len(), stays[0].job.as_str(), stays[0].end.as_str()), (1, "NV1", "09:00"));
/// # Ok(())
/// # }
/// ```
///
/// Windows, cleaning and resources are columns and tables too:
///
/// ```
/// # use std::ops::ControlFlow;
/// # use slotwise::{Builder, Options};
/// # fn main() -> Result<(), slotwise::Error> {
/// let scenario = Builder::new("Theatres")
///     .setting("step", "15 min")
///     .row("machines", [("id", "T1")])
///     .row("machines", [("id", "T2")])
///     .row("resources", [("id", "Surgeon 1"), ("open", "08:00..16:00")])
///     .row("jobs", [("id", "Hip"), ("start", "08:00"), ("end", "09:50"), ("needs", "Surgeon 1"), ("after", "20 min")])
///     .row("jobs", [("id", "Knee"), ("earliest", "08:00"), ("latest", "12:00"), ("duration", "1 h"), ("needs", "Surgeon 1")])
///     .build()?;
/// let solution = scenario.solve(&Options::default(), |_| ControlFlow::Continue(()))?;
/// let stays = scenario.stays(&solution.plan.unwrap_or_default())?;
/// assert!(stays.iter().any(|stay| stay.job == "Knee" && stay.start == "10:00"));
/// # Ok(())
/// # }
/// ```
///
/// So are travel and breaks:
///
/// ```
/// # use slotwise::Builder;
/// # fn main() -> Result<(), slotwise::Error> {
/// let scenario = Builder::new("Depot")
///     .row("machines", [("id", "Ann"), ("max_stretch", "4 h"), ("min_break", "30 min")])
///     .row("travel", [("origin", "Mill"), ("destination", "Quay"), ("time", "20 min"), ("cost", "0.5")])
///     .row("jobs", [("id", "Out"), ("start", "06:00"), ("end", "09:00"), ("origin", "Quay"), ("destination", "Mill")])
///     .row("jobs", [("id", "Again"), ("start", "09:40"), ("end", "12:00"), ("origin", "Quay"), ("destination", "Mill")])
///     .build()?;
/// // Less the travel, the gap is too short for a break.
/// let check = scenario.check(&[("Out", "Ann"), ("Again", "Ann")].into_iter().collect())?;
/// assert_eq!((check.objective, check.violations.len()), (1.5, 1));
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Debug)]
pub struct Builder {
    title: String,
    /// Each table's name and its rows, the headings first.
    tables: Vec<(String, Vec<Vec<String>>)>,
}

impl Builder {
    /// A scenario with nothing in it yet.
    pub fn new(title: &str) -> Self {
        let mut builder = Self {
            title: title.to_owned(),
            tables: Vec::new(),
        };
        builder.setting("title", title);
        builder
    }

    /// Adds a row to `table`, such as `jobs`, `machines`, `resources`, `rules`, `sessions`, `holds` or `travel`, as
    /// pairs of a heading and a cell.
    pub fn row<H: AsRef<str>, C: ToString>(
        &mut self,
        table: &str,
        cells: impl IntoIterator<Item = (H, C)>,
    ) -> &mut Self {
        let known = self.tables.iter().position(|(name, _)| name == table);
        if known.is_none() {
            self.tables.push((table.to_owned(), vec![Vec::new()]));
        }
        let at = known.unwrap_or(self.tables.len() - 1);
        let rows = &mut self.tables[at].1;
        let mut row = Vec::new();
        for (heading, cell) in cells {
            let column = rows[0]
                .iter()
                .position(|other| other == heading.as_ref())
                .unwrap_or(rows[0].len());
            if column == rows[0].len() {
                rows[0].push(heading.as_ref().to_owned());
            }
            row.resize(row.len().max(column + 1), String::new());
            row[column] = cell.to_string();
        }
        rows.push(row);
        self
    }

    /// Adds a row to the table `settings`, such as `objective` with `machines`.
    pub fn setting(&mut self, name: &str, value: &str) -> &mut Self {
        self.row("settings", [("setting", name), ("value", value)])
    }

    /// The error lists every cell that cannot be read, with rows counted from 2 as under a header.
    pub fn build(&self) -> Result<Scenario, Error> {
        let source = Source::of_tables(&self.title, &self.tables)
            .map_err(|problem| Error(problem.to_string()))?;
        let options = ImportOptions {
            header_row: Some(1),
            columns: self.columns_of_rules::<JobField>("jobs"),
            machines_columns: self.columns_of_rules::<MachineField>("machines"),
            ..ImportOptions::default()
        };
        let loaded = files::import(&source, &options)
            .finish(false)
            .map_err(|error| Error(error.to_string()))?;
        Ok(Scenario(Arc::new(loaded.scenario)))
    }

    /// The columns that an import would keep as notes if a cell did not fit. Here nobody would see it say so.
    fn columns_of_rules<F: Field>(&self, table: &str) -> Vec<(String, String)> {
        let tables = self.tables.iter().filter(|(name, _)| name == table);
        let is_rule = |heading: &&String| {
            F::ALL
                .iter()
                .any(|field| field.optional_rule().is_some() && field.key() == *heading)
        };
        let headings = tables.flat_map(|(_, rows)| &rows[0]).filter(is_rule);
        headings
            .map(|heading| (heading.clone(), heading.clone()))
            .collect()
    }
}
