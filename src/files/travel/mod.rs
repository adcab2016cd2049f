//! The travel table: a [`list`] of journeys, or a [`matrix`] of their times or costs.
//!
//! It can have tens of thousands of rows, so it goes by its headings alone, and no row allocates.

mod figures;
mod journeys;
mod list;
mod matrix;

use self::journeys::Journeys;
use self::list::List;
use self::matrix::Matrix;
use crate::infer::places::{self, Known};
use crate::options::{ImportOptions, Role};
use crate::outcome::Import;
use crate::sheet::{Origin, Row};
use crate::table::vocabulary::lists;
use crate::table::{Heading, Refusal};
use crate::{Diagnostic, Error, Loaded, Sheet, Source};
use model::{FixedScenario, Kind, Scenario, Travel};

const SHEET: &str = "travel";
const OTHER_NAMES: &str = "traveltime traveltimes travelmatrix deadhead deadheads deadheadtimes changeover changeovers \
    changeovertimes changeovermatrix setuptimes setupmatrix fahrzeiten leerfahrten rustzeiten";
const COST_NAMES: &str = "travelcost travelcosts deadheadcosts changeovercosts setupcosts";
/// How far down a header is looked for.
const ROWS_SEARCHED: usize = 30;

/// A sheet, or a part of one, that gives journeys.
enum Part<'a> {
    List(List<'a>),
    Matrix(Matrix<'a>),
}

impl Part<'_> {
    fn sheet(&self) -> &Sheet {
        match self {
            Self::List(list) => list.sheet,
            Self::Matrix(matrix) => matrix.sheet,
        }
    }
}

/// The `open` scenario with the travel table of `source`. If that has only times or only costs, each journey keeps the
/// other. Where no job has a place yet, notes such as From and To become the places.
pub fn import_travel(source: &Source, options: &ImportOptions, open: &Scenario) -> Import {
    let mut import = Import {
        scenario: open.clone(),
        ..Import::default()
    };
    let Some(mut scenario) = open.fixed().cloned() else {
        let lack = "a sequencing scenario has no travel table";
        import.problems.push(Diagnostic::new(&source.title, lack));
        return import;
    };
    let jobs = scenario.jobs.len();
    match of_source(source, options, &scenario, jobs, &mut import) {
        Ok(travel) if import.problems.is_empty() => {
            scenario.travel = travel;
            let known = Known::of(scenario.travel.places());
            import.notes.extend(places::adopted_in_words(places::adopt(
                &mut scenario,
                &known,
            )));
            scenario.settle();
            import.scenario.kind = Kind::Fixed(scenario);
            import.note_doubts();
        }
        Ok(_) => {}
        Err(problem) => import.problems.insert(0, problem),
    }
    import
}

/// The table that the options name, or else that which `source` has beside the sheet of its `count` jobs.
pub fn beside(
    source: &Source,
    jobs: &Sheet,
    options: &ImportOptions,
    scenario: &FixedScenario,
    count: usize,
    import: &mut Import,
) -> Result<Travel, Diagnostic> {
    if let Some(path) = &options.travel {
        let source = Source::open(path, options.encoding.as_deref())?;
        return of_source(&source, options, scenario, count, import);
    }
    let mut parts = Vec::new();
    let is_own = source.has_settings();
    let is_unused = |sheet: &Sheet| sheet.rows.is_empty() && sheet.origin == Origin::Workbook;
    for sheet in sheets_named(source, options)? {
        let remark = |text: &str| Diagnostic::new(&sheet.label, text);
        let is_asked = options
            .travel_sheet
            .as_ref()
            .is_some_and(|name| name.eq_ignore_ascii_case(&sheet.name));
        let is_meant = is_asked || source.is_own(sheet) || sheet.origin != Origin::Workbook;
        if !is_asked && (sheet.name == jobs.name || is_unused(sheet)) {
            continue;
        } else if sheet.is_hidden && !is_asked {
            import
                .notes
                .push(remark("it is hidden, and was passed over"));
            continue;
        }
        match parts_of(sheet, options) {
            Ok(found) => parts.extend(found),
            Err(problem)
                if is_meant
                    || list::has_both_ends(sheet) && sheet.name.eq_ignore_ascii_case(SHEET) =>
            {
                return Err(problem);
            }
            Err(problem) => import.notes.push(remark(&format!(
                "it was passed over, since {}",
                problem.cause
            ))),
        }
    }
    Ok(read(&parts, is_own, options, scenario, count, import))
}

/// Gives what was `loaded` from a scenario file any table that the options name, and notes on what is doubtful.
pub fn override_travel(loaded: &mut Loaded, options: &ImportOptions) -> Result<(), Error> {
    let Some(path) = &options.travel else {
        loaded.notes.extend(
            loaded
                .scenario
                .fixed()
                .into_iter()
                .flat_map(FixedScenario::warnings),
        );
        return Ok(());
    };
    let import = import_travel(
        &Source::open(path, options.encoding.as_deref())?,
        options,
        &loaded.scenario,
    );
    loaded.summary.extend(import.travel.clone());
    let Loaded {
        scenario, notes, ..
    } = import.finish(false)?;
    loaded.scenario = scenario;
    loaded.notes.extend(notes);
    Ok(())
}

/// Whether `sheet` is named for travel, and laid out like it.
pub fn lists_travel(sheet: &Sheet) -> bool {
    let name = Heading::new(&sheet.name).plain;
    [SHEET, OTHER_NAMES, COST_NAMES]
        .iter()
        .any(|names| lists(names, &name))
        && parts_of(sheet, &ImportOptions::default()).is_ok()
}

/// Whether `source` has just a matrix with the same places down and across, and so no jobs.
pub fn is_travel_matrix(source: &Source) -> bool {
    let is_matrix = |parts: Vec<Part>| matches!(parts[..], [Part::Matrix(_), ..]);
    matches!(&source.sheets[..], [only] if parts_of(only, &ImportOptions::default()).is_ok_and(is_matrix))
}

/// From a source that is there for its travel table.
fn of_source(
    source: &Source,
    options: &ImportOptions,
    scenario: &FixedScenario,
    jobs: usize,
    import: &mut Import,
) -> Result<Travel, Diagnostic> {
    let mut sheets = sheets_named(source, options)?;
    if sheets.is_empty() {
        let visible = || source.sheets.iter().filter(|sheet| !sheet.is_hidden);
        let found = visible().find(|sheet| parts_of(sheet, options).is_ok());
        let lack = || Diagnostic::new(&source.title, "it is empty");
        sheets.push(found.or_else(|| visible().next()).ok_or_else(lack)?);
        if visible().count() > 1 {
            let note = format!(
                "the travel table was taken from the sheet \"{}\"",
                sheets[0].name
            );
            import
                .notes
                .push(Diagnostic::general(note).advising("--travel-sheet chooses another"));
        }
    }
    let mut parts = Vec::new();
    for sheet in sheets {
        parts.extend(parts_of(sheet, options)?);
    }
    let is_own = source.has_settings();
    Ok(read(&parts, is_own, options, scenario, jobs, import))
}

/// That of the journeys, and any of their costs.
fn sheets_named<'a>(
    source: &'a Source,
    options: &ImportOptions,
) -> Result<Vec<&'a Sheet>, Diagnostic> {
    let named = |names| {
        source
            .sheets
            .iter()
            .find(|sheet| lists(names, &Heading::new(&sheet.name).plain))
    };
    let first = match options.travel_sheet.as_deref() {
        Some("") => return Ok(Vec::new()),
        Some(name) => Some(source.named_sheet(name)?),
        None => named(SHEET).or_else(|| named(OTHER_NAMES)),
    };
    let costs =
        named(COST_NAMES).filter(|costs| first.is_none_or(|first| first.name != costs.name));
    Ok(first.into_iter().chain(costs).collect())
}

fn parts_of<'a>(sheet: &'a Sheet, options: &ImportOptions) -> Result<Vec<Part<'a>>, Diagnostic> {
    if sheet.rows.is_empty() {
        return Err(Diagnostic::new(&sheet.label, "it is empty"));
    }
    for header in 0..sheet.rows.len().min(ROWS_SEARCHED) {
        // The places of a matrix may well be called Start and End.
        if options.travel_columns.is_empty()
            && let Some(matrices) = Matrix::all_from(sheet, header)?
        {
            return Ok(matrices.into_iter().map(Part::Matrix).collect());
        } else if !is_over_matrix(&sheet.rows[header..])
            && let Some(list) = List::at(sheet, header, &options.travel_columns)?
        {
            return Ok(vec![Part::List(list)]);
        }
    }
    let lack = "travel needs the columns origin and destination, with time or cost; or a matrix, with the same places \
        down its first column and across its first row";
    Err(Diagnostic::new(&sheet.label, lack))
}

/// Whether the first of `rows` says no more than From and To, over one that has more cells than a list of those would.
fn is_over_matrix(rows: &[Row]) -> bool {
    let is_side = |text: &str| lists("from to origin destination von nach", &text.to_lowercase());
    matches!(rows, [first, second, ..] if first.filled().all(is_side) && second.width() > 2 && (second.text(0).is_empty() || is_side(second.text(0))))
}

/// A bad row cannot be skipped, since its journey would then be barred.
fn read(
    parts: &[Part],
    is_own: bool,
    options: &ImportOptions,
    scenario: &FixedScenario,
    jobs: usize,
    import: &mut Import,
) -> Travel {
    let Some(first) = parts.first() else {
        return Travel::default();
    };
    let mut journeys = Journeys::new(scenario.clock, jobs);
    for part in parts {
        match part {
            Part::List(list) => list.read(options, is_own, &mut journeys),
            Part::Matrix(matrix) => matrix.read(options, &mut journeys),
        }
    }
    let sheet = first.sheet();
    for part in parts {
        if import.role_of(part.sheet()) != Role::Travel {
            import.take(part.sheet(), Role::Travel);
        }
    }
    let is_both_ways = options.is_both_ways.or(is_own.then_some(false));
    journeys
        .finish(is_both_ways, &scenario.travel, import)
        .unwrap_or_else(|question| {
            import.refuse(Refusal::Question(question), &sheet.label);
            Travel::default()
        })
}
