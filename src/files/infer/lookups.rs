//! Which sheets are lookups, and which column of the jobs has their keys.

use rustc_hash::FxHashSet;

use super::grid;
use crate::Diagnostic;
use crate::sheet::{Sheet, Source};
use crate::table::{Heading, Subject, Table, numbers};
use model::{
    FixedScenario, JobField, Lookup, Side, class_key, first_few, loose_heading, parse_flag,
};

/// A lookup that has yet to find its column.
pub struct Candidate {
    pub lookup: Lookup,
    /// That of its keys.
    heading: String,
    /// How messages refer to it.
    label: String,
}

/// A lookup, and the column of the jobs' table that has its keys.
pub struct Joined {
    pub lookup: Lookup,
    pub by: usize,
}

impl Candidate {
    /// One that a scenario has.
    pub fn kept(lookup: &Lookup) -> Self {
        Self {
            lookup: lookup.clone(),
            heading: lookup.by.clone(),
            label: lookup.name.clone(),
        }
    }

    pub fn of_sheet(sheet: &Sheet) -> Result<Self, Diagnostic> {
        let table = super::table(sheet, Subject::ByJob, None, &[])?;
        let headings = Vec::from_iter(
            table
                .columns
                .iter()
                .map(|column| column.heading.text.clone()),
        );
        let Some((first, others)) = headings
            .split_first()
            .filter(|(_, others)| !others.is_empty())
        else {
            return Err(table.problem("a lookup needs a column of keys, and others beside it"));
        };
        let mut lookup = Lookup {
            name: sheet.name.clone(),
            headings: others.to_vec(),
            ..Lookup::default()
        };
        for row in &table.rows {
            if let Some(problem) = table.overflow(row) {
                return Err(problem.unskippable());
            }
            let text = |column: usize| match row.cell(column).sound() {
                Ok(cell) => Ok(cell.text.to_owned()),
                Err(cause) => Err(table
                    .problem_at(row, headings[column].clone(), cause)
                    .unskippable()),
            };
            lookup.rows.push((
                text(0)?,
                (1..headings.len()).map(text).collect::<Result<_, _>>()?,
            ));
        }
        match lookup.fault() {
            Some((at, cause)) => Err(table
                .problem_at(&table.rows[at], first.clone(), cause)
                .unskippable()),
            None => Ok(Self {
                lookup,
                heading: first.clone(),
                label: sheet.label.clone(),
            }),
        }
    }

    /// Whether its columns are days, as those of a rota are.
    pub fn is_grid(&self) -> bool {
        self.lookup
            .headings
            .iter()
            .filter(|text| grid::names_day(text))
            .count()
            > 1
    }

    /// Of `columns`, each a heading with its texts, the one that has the keys: that of the same heading if it has any,
    /// or else one of which they make up half. Numbers may agree by chance, so those count only if the user `is_sure`.
    fn column_among<'a>(
        &self,
        columns: impl Iterator<Item = (&'a str, FxHashSet<&'a str>)>,
        is_sure: bool,
    ) -> Option<usize> {
        let (keys, own) = (self.lookup.positions(), loose_heading(&self.heading));
        let rank = |(at, (heading, texts)): (usize, (&str, FxHashSet<&str>))| {
            let found = Vec::from_iter(
                texts
                    .iter()
                    .filter(|text| keys.contains_key(&class_key(text))),
            );
            let is_named = loose_heading(heading) == own;
            let has_words = found
                .iter()
                .any(|text| !numbers::is_number(text) && parse_flag(text).is_err());
            let fits = match is_named {
                true => is_sure || !found.is_empty(),
                false => {
                    !found.is_empty() && (is_sure || has_words && found.len() * 2 >= texts.len())
                }
            };
            fits.then_some((is_named, found.len(), std::cmp::Reverse(at)))
        };
        columns
            .enumerate()
            .filter_map(rank)
            .max()
            .map(|(.., at)| at.0)
    }

    pub fn column_in(&self, table: &Table, is_sure: bool) -> Option<usize> {
        let column = |column: usize| {
            let texts = table.rows.iter().take(2000).map(|row| row.text(column));
            (
                table.heading(column).text.as_str(),
                texts.filter(|text| !text.is_empty()).collect(),
            )
        };
        self.column_among((0..table.columns.len()).map(column), is_sure)
    }

    fn lack(&self) -> Diagnostic {
        Diagnostic::new(
            &self.label,
            format!(
                "no column of the jobs has the keys that are under \"{}\"",
                self.heading
            ),
        )
    }

    /// It gives no column that the `table` or an `earlier` lookup has.
    pub fn join(
        mut self,
        table: &mut Table,
        earlier: &[Joined],
        is_sure: bool,
    ) -> Result<Joined, Diagnostic> {
        let by = self.column_in(table, is_sure).ok_or_else(|| self.lack())?;
        let theirs = earlier.iter().flat_map(|own| &own.lookup.headings);
        let taken = FxHashSet::from_iter(
            table
                .columns
                .iter()
                .map(|own| &own.heading.text)
                .chain(theirs)
                .map(|own| loose_heading(own)),
        );
        let is_taken = |heading: &str| taken.contains(&loose_heading(heading));
        let doubled = self
            .lookup
            .headings
            .iter()
            .map(String::as_str)
            .filter(|own| is_taken(own));
        let doubled = first_few(Vec::from_iter(doubled).into_iter(), 6);
        self.lookup.retain_columns(|heading| !is_taken(heading));
        if self.lookup.headings.is_empty() {
            return Err(Diagnostic::new(
                &self.label,
                "the jobs have all of its columns already",
            ));
        } else if !doubled.is_empty() {
            let note = format!("the jobs have their own {doubled}, which is not looked up");
            table.notes.push(Diagnostic::new(&self.label, note));
        }
        self.lookup.by.clone_from(&table.heading(by).text);
        Ok(Joined {
            lookup: self.lookup,
            by,
        })
    }
}

/// From a source that is there for its lookup.
pub fn of_file(source: &Source) -> Result<Candidate, Diagnostic> {
    let mut sheets = source
        .sheets
        .iter()
        .filter(|sheet| !sheet.is_hidden && !sheet.rows.is_empty());
    match (sheets.next(), sheets.next()) {
        (Some(only), None) => Candidate::of_sheet(only),
        _ => Err(Diagnostic::new(
            &source.title,
            "a file that is a lookup needs just one sheet",
        )),
    }
}

/// Adds the columns that are `wanted` and not there yet.
pub fn add_columns(table: &mut Table, lookups: &[Joined], wanted: impl Fn(&Heading) -> bool) {
    for Joined { lookup, by } in lookups {
        for (position, heading) in lookup.headings.iter().enumerate() {
            if wanted(&Heading::new(heading)) && table.column_headed(heading).is_none() {
                table.add_looked_up(lookup, position, *by);
            }
        }
    }
}

/// Gives a scenario that has its jobs a lookup, whose columns replace any notes of their headings.
pub fn add_to(scenario: &mut FixedScenario, mut candidate: Candidate) -> Result<(), Diagnostic> {
    let headings = scenario.filled_headings::<JobField>();
    let cells = Vec::from_iter(
        headings
            .iter()
            .map(|own| scenario.items_of(&Side::Job(own.clone()))),
    );
    let columns = headings
        .iter()
        .zip(&cells)
        .map(|(own, cells)| (own.as_str(), cells.iter().map(String::as_str).collect()));
    let by = candidate
        .column_among(columns, true)
        .ok_or_else(|| candidate.lack())?;
    candidate.lookup.by.clone_from(&headings[by]);
    candidate
        .lookup
        .retain_columns(|heading| heading != headings[by]);
    scenario.add_lookup(candidate.lookup);
    scenario.settle();
    Ok(())
}
