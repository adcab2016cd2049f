//! Standing rules, from their table and from the command line, and the columns that they name.

use rustc_hash::FxHashMap;

use crate::options::{ImportOptions, Role};
use crate::outcome::Import;
use crate::sheet::{Cell, Row};
use crate::table::{Heading, Layout, NumberStyle};
use crate::{Diagnostic, Sheet};
use model::{Clock, Field, Hold, HoldField, MachineNames};
use model::{
    Consequence, FixedScenario, Id, JobField, Location, MachineField, Noun, Reader, Side,
    StandingRule,
};

/// What stands between the two halves of a rule that is written on one line.
const ARROW: &str = "=>";

/// A rule, and where it is written: that is a diagnostic without its cause.
pub struct Written {
    rule: StandingRule,
    place: Diagnostic,
}

/// The rules of `sheet`. A bad one cannot be skipped, since the plan would then break it.
pub fn of_sheet(
    sheet: &Sheet,
    is_own: bool,
    options: &ImportOptions,
    import: &mut Import,
) -> Vec<Written> {
    let Some((header, [when, then])) = find_header(sheet).filter(|_| !sheet.is_hidden) else {
        let names_column = |text: &str| text.contains("job.") || text.contains("machine.");
        let is_rule = |text: &str| {
            text == "then" || names_column(text) && StandingRule::parse_when(text).is_ok()
        };
        let lack = "rules need the columns when and then";
        let remark = |text: &str| Diagnostic::new(&sheet.label, text);
        if sheet.is_hidden {
            import
                .notes
                .push(remark("it is hidden, and was passed over"));
        } else if sheet.rows.is_empty() {
            import.problems.push(remark("it is empty"));
        } else if is_own || sheet.rows.iter().flat_map(Row::filled).any(is_rule) {
            import.problems.push(remark(lack));
        } else {
            import
                .notes
                .push(remark(&format!("it was passed over, since {lack}")));
        }
        return Vec::new();
    };
    import.take(sheet, Role::Named);
    let (header, rows) = (&sheet.rows[header], &sheet.rows[header + 1..]);
    let style = NumberStyle::of(
        rows.iter().map(|row| row.cell(then)),
        sheet.origin,
        options.decimal,
    );
    let mut rules = Vec::new();
    for row in rows.iter().filter(|row| !row.texts().eq(header.texts())) {
        let place = |column: usize| {
            let place = Diagnostic {
                row: Some(row.number),
                column: Some(header.text(column).to_owned()).filter(|heading| !heading.is_empty()),
                ..Diagnostic::new(&sheet.label, "")
            };
            place.unskippable()
        };
        let fail = |column| {
            move |cause| Diagnostic {
                cause,
                ..place(column)
            }
        };
        if row.width() > header.width() {
            let cause = "it has more cells than headings; is a separator unquoted?";
            import.problems.push(fail(row.width())(cause.to_owned()));
            continue;
        }
        let comparisons = row
            .cell(when)
            .sound()
            .and_then(|cell| StandingRule::parse_when(cell.text));
        match (
            comparisons.map_err(fail(when)),
            consequence(row.cell(then), style).map_err(fail(then)),
        ) {
            (Ok(comparisons), Ok(then)) => rules.push(Written {
                rule: StandingRule {
                    when: comparisons,
                    then,
                },
                place: place(when),
            }),
            (when, then) => import
                .problems
                .extend(when.err().into_iter().chain(then.err())),
        }
    }
    rules
}

/// The position of the header among the rows, and the columns `when` and `then`.
fn find_header(sheet: &Sheet) -> Option<(usize, [usize; 2])> {
    sheet
        .rows
        .iter()
        .take(30)
        .enumerate()
        .find_map(|(at, row)| {
            let column = |name| {
                row.texts()
                    .position(|text| Heading::new(text).plain == name)
            };
            Some((at, [column("when")?, column("then")?]))
        })
}

/// The number in it may be written in the table's way, as in `12,5 %`.
fn consequence(cell: Cell, style: NumberStyle) -> Result<Consequence, String> {
    let text = cell.sound()?.text;
    let unsigned = text.trim_start_matches(['+', '-', '−']);
    let number = unsigned.trim_end_matches(['%', '％']).trim();
    if !number.starts_with(|letter: char| letter.is_ascii_digit())
        || number.contains(char::is_alphabetic)
    {
        return text.parse();
    }
    let plain = style
        .plain(Cell {
            text: number,
            ..cell
        })
        .map_err(|error| error.to_string())?;
    text.replacen(number, &plain, 1).parse()
}

/// The rules that are given as `WHEN => THEN`.
pub fn of_options(options: &ImportOptions) -> Result<Vec<Written>, Diagnostic> {
    let read = |text: &String| {
        let place = Diagnostic::new(format!("--rule '{text}'"), "");
        let lack = || {
            format!(
                "it needs {ARROW} and then never, a share such as 30%, an amount such as +20, first or last"
            )
        };
        let rule = text
            .rsplit_once(ARROW)
            .ok_or_else(lack)
            .and_then(|(when, then)| {
                Ok(StandingRule {
                    when: StandingRule::parse_when(when)?,
                    then: then.parse()?,
                })
            });
        match rule {
            Ok(rule) => Ok(Written { rule, place }),
            Err(cause) => Err(Diagnostic { cause, ..place }),
        }
    };
    options.rules.iter().map(read).collect()
}

/// Adds `rules` to a scenario whose jobs and machines were read in these `layouts`, and returns what is wrong with them.
pub fn add(
    rules: Vec<Written>,
    layouts: [Option<&Layout>; 2],
    scenario: &mut FixedScenario,
) -> Vec<Diagnostic> {
    let (first, mut places, mut tied) = (scenario.rules.len(), Vec::new(), FxHashMap::default());
    for Written { mut rule, place } in rules {
        for side in rule.sides_mut() {
            let known = tied.entry(side.clone()).or_insert_with(|| {
                tie(side, layouts, scenario);
                side.clone()
            });
            side.clone_from(known);
        }
        scenario.rules.push(rule);
        places.push(place);
    }
    let Some(last) = places.last() else {
        return Vec::new();
    };
    scenario.settle();
    let problems = scenario.faults().into_iter().filter_map(|fault| {
        let place = match fault.location {
            Location::Rule(rule) => places.get(rule.index().checked_sub(first)?)?.clone(),
            Location::Job(_, JobField::Value) => Diagnostic::new(&last.source, ""),
            _ => return None,
        };
        Some(Diagnostic {
            cause: fault.cause,
            ..place
        })
    });
    problems.collect()
}

/// Has `side` name its column as the scenario has it, and no longer by its heading in one of the `layouts`.
pub fn tie(side: &mut Side, layouts: [Option<&Layout>; 2], scenario: &mut FixedScenario) {
    match (side, layouts) {
        (Side::Job(heading), [Some(layout), _]) => layout.tie::<JobField>(heading, scenario),
        (Side::Machine(heading), [_, Some(layout)]) => {
            layout.tie::<MachineField>(heading, scenario)
        }
        _ => {}
    }
}

/// The holds that are given as `FIELD=TEXT; FIELD=TEXT`.
fn holds_of_options(options: &ImportOptions) -> Result<Vec<Hold>, Diagnostic> {
    let read = |text: &String| {
        let mut hold = HoldField::blank("");
        for part in text.split(';') {
            let (key, cell) = part.split_once('=').unwrap_or((part, ""));
            let keys = Vec::from_iter(HoldField::ALL.iter().map(|field| field.key())).join(", ");
            let field = HoldField::ALL
                .iter()
                .find(|field| field.key() == key.trim());
            let field =
                field.ok_or_else(|| format!("a hold has no \"{}\"; it has {keys}", key.trim()));
            field
                .and_then(|field| {
                    field.set(
                        &mut hold,
                        cell.trim(),
                        Clock::Numbers,
                        &MachineNames::default(),
                    )
                })
                .map_err(|cause| Diagnostic::new(format!("--hold '{text}'"), cause))?;
        }
        Ok(hold)
    };
    options.holds.iter().map(read).collect()
}

/// Adds the holds of the options to a scenario that was read in these `layouts`.
pub fn add_holds(
    options: &ImportOptions,
    layouts: [Option<&Layout>; 2],
    scenario: &mut FixedScenario,
) -> Result<(), Diagnostic> {
    for (mut hold, text) in holds_of_options(options)?.into_iter().zip(&options.holds) {
        for side in hold.sides_mut() {
            tie(side, layouts, scenario);
        }
        if let Some((field, cause)) = scenario.hold_faults([&hold]).flatten().next() {
            return Err(Diagnostic::new(
                format!("--hold '{text}'"),
                format!("{}: {cause}", field.key()),
            ));
        }
        scenario.holds.push(hold);
        scenario.settle();
    }
    Ok(())
}

/// What it means that a table of `added` jobs or machines has no column `heading`.
pub fn lack_in_words(reader: Reader, heading: &str, added: &Noun) -> String {
    format!(
        "{reader} needs the column \"{heading}\", which the table lacks, so it would not apply to the new {}",
        added.many
    )
}
