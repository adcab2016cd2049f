//! Ties a rule to a scenario's columns, and reads their cells so that they can be compared.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use crate::basics::number::parse_millionths;
use crate::{
    Clock, Comparison, Field, FixedScenario, Format, Id, JobField, Location, MachineField, Noun,
    Operator, RuleId, Side, StandingRule, Time, class_key, first_few, split_typed_list,
};

/// A rule whose columns have been found and read.
pub struct Bound(Vec<Test>);

struct Test {
    sides: [Operand; 2],
    operator: Operator,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Table {
    Jobs,
    Machines,
}

/// One side of a comparison.
struct Operand {
    /// `None` for a constant.
    table: Option<Table>,
    /// Each different cell once. An empty one has no items.
    cells: Vec<Vec<Item>>,
    /// For each row, its position in `cells`.
    rows: Vec<usize>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Item {
    Number(i64),
    Text(String),
}

/// A side before it is read.
struct Column<'a> {
    side: &'a Side,
    format: Format,
    cells: Vec<String>,
}

/// What the cells of both sides are read as.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scale {
    Items,
    Numbers,
    Lengths,
    Times,
    TimesOfDay,
    /// Such as the code letters of stands.
    Letters,
}

impl Bound {
    pub fn new(scenario: &FixedScenario, rule: &StandingRule) -> Result<Self, String> {
        rule.when
            .iter()
            .map(|comparison| Test::new(scenario, comparison))
            .collect::<Result<_, _>>()
            .map(Self)
    }

    pub fn holds(&self, job: usize, machine: usize) -> bool {
        self.0.iter().all(|test| test.holds(job, machine))
    }

    /// Rows for which this is the same are treated alike.
    pub fn signature(&self, table: Table, row: usize) -> impl Iterator<Item = usize> {
        let sides = self.0.iter().flat_map(|test| &test.sides);
        sides
            .filter(move |side| side.table == Some(table))
            .map(move |side| side.rows[row])
    }
}

impl Test {
    fn new(scenario: &FixedScenario, comparison: &Comparison) -> Result<Self, String> {
        let columns = [
            Column::find(scenario, &comparison.left)?,
            Column::find(scenario, &comparison.right)?,
        ];
        let scale = Scale::of(&columns, comparison.operator, scenario.clock);
        let cells = || columns.iter().flat_map(Column::filled);
        if matches!(scale, Scale::Numbers)
            && cells().all(|cell| {
                cell.contains(char::is_alphabetic) && scale.read(cell, scenario.clock).is_none()
            })
            && let Some(cell) = columns
                .iter()
                .find_map(|column| column.first_with_digit(scenario))
        {
            return Err(format!(
                "only numbers, and words without digits, have an order: {cell}"
            ));
        }
        let [left, right] = columns.map(|column| column.read(scenario, scale));
        Ok(Self {
            sides: [left?, right?],
            operator: comparison.operator,
        })
    }

    fn holds(&self, job: usize, machine: usize) -> bool {
        let [left, right] = self.sides.each_ref().map(|side| {
            let row = match side.table {
                Some(Table::Jobs) => job,
                Some(Table::Machines) => machine,
                None => 0,
            };
            &side.cells[side.rows[row]]
        });
        let shares_an_item = || left.iter().any(|item| right.contains(item));
        !left.is_empty()
            && !right.is_empty()
            && match self.operator {
                Operator::Equal => shares_an_item(),
                Operator::Unequal => !shares_an_item(),
                Operator::Less => left < right,
                Operator::AtMost => left <= right,
                Operator::More => left > right,
                Operator::AtLeast => left >= right,
            }
    }
}

impl<'a> Column<'a> {
    fn find(scenario: &FixedScenario, side: &'a Side) -> Result<Self, String> {
        let (format, cells) = match side {
            Side::Job(heading) => cells::<JobField>(scenario, heading, &scenario.words.job)?,
            Side::Machine(heading) => {
                cells::<MachineField>(scenario, heading, &scenario.words.machine)?
            }
            Side::Constant(text) => {
                refuse_stray_column(scenario, text)?;
                (Format::Text, vec![text.clone()])
            }
        };
        Ok(Self {
            side,
            format,
            cells,
        })
    }

    fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells
            .iter()
            .map(|cell| cell.trim())
            .filter(|cell| !cell.is_empty())
    }

    fn read(self, scenario: &FixedScenario, scale: Scale) -> Result<Operand, String> {
        let table = match self.side {
            Side::Job(_) => Some(Table::Jobs),
            Side::Machine(_) => Some(Table::Machines),
            Side::Constant(_) => None,
        };
        let (mut operand, mut positions) = (
            Operand {
                table,
                cells: Vec::new(),
                rows: Vec::new(),
            },
            FxHashMap::default(),
        );
        for (row, cell) in self.cells.iter().enumerate() {
            let at = *positions.entry(cell).or_insert(operand.cells.len());
            if at == operand.cells.len() {
                let items = scale.read(cell.trim(), scenario.clock);
                operand
                    .cells
                    .push(items.ok_or_else(|| self.unreadable(scenario, row, scale))?);
            }
            operand.rows.push(at);
        }
        Ok(operand)
    }

    fn first_with_digit(&self, scenario: &FixedScenario) -> Option<String> {
        let row = self
            .cells
            .iter()
            .position(|cell| cell.contains(char::is_numeric))?;
        Some(self.cell_in_words(scenario, row))
    }

    fn cell_in_words(&self, scenario: &FixedScenario, row: usize) -> String {
        match (self.side, &self.cells[row]) {
            (Side::Job(heading), cell) => format!(
                "the {heading} of {} is \"{cell}\"",
                scenario.jobs[Id::at(row)].name
            ),
            (Side::Machine(heading), cell) => format!(
                "the {heading} of {} is \"{cell}\"",
                scenario.machines[Id::at(row)].name
            ),
            (Side::Constant(_), cell) => format!("one side is \"{cell}\""),
        }
    }

    fn unreadable(&self, scenario: &FixedScenario, row: usize, scale: Scale) -> String {
        let cell = self.cell_in_words(scenario, row);
        let wanted = match scale {
            Scale::Lengths => "a length",
            Scale::Times | Scale::TimesOfDay => "a time",
            Scale::Items | Scale::Numbers | Scale::Letters => "a number",
        };
        format!("it compares text with {wanted}: {cell}")
    }
}

/// What is left of a heading without its case and spacing.
pub fn loose_heading(heading: &str) -> String {
    class_key(heading).replace('_', "")
}

/// Case and spacing matter only where they tell two columns apart.
fn position_of(heading: &str, headings: &[String]) -> Option<usize> {
    let loose = loose_heading(heading);
    let exact = headings.iter().position(|own| own == heading);
    exact.or_else(|| headings.iter().position(|own| loose_heading(own) == loose))
}

/// The format and the cells of a field or a note.
fn cells<F: Field<Owner = FixedScenario>>(
    scenario: &FixedScenario,
    heading: &str,
    noun: &Noun,
) -> Result<(Format, Vec<String>), String> {
    let (rows, headings) = (F::rows(scenario), scenario.headings::<F>());
    let Some(at) = scenario.column_named::<F>(heading, &headings) else {
        if rows.is_empty() {
            return Ok((Format::Text, Vec::new()));
        }
        let filled = scenario.filled_headings::<F>();
        return Err(format!(
            "the {} have no column \"{heading}\"; they have {}",
            noun.many,
            first_few(filled.iter().map(String::as_str), 20)
        ));
    };
    Ok(match F::ALL.get(at) {
        Some(field) => (
            field.format(),
            rows.values().map(|row| field.get(row, scenario)).collect(),
        ),
        None => {
            let cell = |row| {
                F::notes(row)
                    .get(&headings[at])
                    .cloned()
                    .unwrap_or_default()
            };
            (Format::Text, rows.values().map(cell).collect())
        }
    })
}

/// `gate.Pier` would otherwise be a constant that nothing matches.
fn refuse_stray_column(scenario: &FixedScenario, text: &str) -> Result<(), String> {
    let Some((table, heading)) = text.split_once('.') else {
        return Ok(());
    };
    let is_one_of = |noun: &Noun, usual: &[&str]| {
        [noun.one.as_str(), &noun.many]
            .iter()
            .chain(usual)
            .any(|name| class_key(name) == class_key(table))
    };
    if is_one_of(
        &scenario.words.job,
        &["jobs", "flight", "operation", "trip"],
    ) {
        Err(format!("\"{text}\" names no column: write job.{heading}"))
    } else if is_one_of(
        &scenario.words.machine,
        &["machines", "gate", "stand", "room", "driver"],
    ) {
        Err(format!(
            "\"{text}\" names no column: write machine.{heading}"
        ))
    } else {
        Ok(())
    }
}

impl Scale {
    fn of(columns: &[Column; 2], operator: Operator, clock: Clock) -> Self {
        let has = |format| columns.iter().any(|column| column.format == format);
        let cells = || columns.iter().flat_map(Column::filled);
        let is_clock_time = |cell: &str| {
            cell.contains(':')
                && cell
                    .chars()
                    .all(|letter| letter.is_ascii_digit() || letter == ':')
        };
        let is_of_clock_times =
            |column: &Column| column.format != Format::Time && column.filled().all(is_clock_time);
        if has(Format::Time) {
            if clock.has_days() && columns.iter().any(is_of_clock_times) {
                Self::TimesOfDay
            } else {
                Self::Times
            }
        } else if has(Format::Length) {
            Self::Lengths
        } else if !operator.is_by_order() {
            Self::Items
        } else if !cells().any(|cell| cell.contains(char::is_numeric)) {
            Self::Letters
        } else if clock != Clock::Numbers && cells().all(is_clock_time) {
            Self::Lengths
        } else {
            Self::Numbers
        }
    }

    fn read(self, cell: &str, clock: Clock) -> Option<Vec<Item>> {
        let item = |text: &str| {
            plain_number(text).map_or_else(|| Item::Text(class_key(text)), Item::Number)
        };
        let number = match self {
            _ if cell.is_empty() => return Some(Vec::new()),
            Self::Items => {
                return Some(
                    split_typed_list(cell, |_| false)
                        .iter()
                        .map(|text| item(text))
                        .collect(),
                );
            }
            Self::Letters => return Some(vec![item(cell)]),
            Self::Numbers => match cell.split_once(',') {
                // Before three digits, a comma may as well part thousands.
                Some((whole, decimals)) if decimals.len() != 3 => {
                    plain_number(&format!("{whole}.{decimals}"))?
                }
                _ => plain_number(cell)?,
            },
            Self::Lengths => clock.parse_span(cell).ok()?.0,
            Self::Times => clock.parse_time(cell).ok()?.0,
            Self::TimesOfDay => match Clock::TimeOfDay.parse_time(cell) {
                Ok(Time(time)) => time,
                Err(_) => clock.wall(clock.parse_time(cell).ok()?).since_midnight().0,
            },
        };
        Some(vec![Item::Number(number)])
    }
}

/// Without an exponent, since 7E7 is a type of aircraft.
fn plain_number(text: &str) -> Option<i64> {
    parse_millionths(text)
        .ok()
        .filter(|_| !text.contains(['e', 'E']))
}

impl FixedScenario {
    /// Every column that a rule can name: the fields, and then the notes.
    fn headings<F: Field<Owner = Self>>(&self) -> Vec<String> {
        let notes: BTreeSet<&String> = F::rows(self)
            .values()
            .flat_map(|row| F::notes(row).keys())
            .collect();
        F::ALL
            .iter()
            .map(|field| field.key().to_owned())
            .chain(notes.into_iter().cloned())
            .collect()
    }

    /// The position of `heading` among those. A field that is not in use does not hide a note of its name.
    fn column_named<F: Field<Owner = Self>>(
        &self,
        heading: &str,
        headings: &[String],
    ) -> Option<usize> {
        let is_unused = |field: &&F| {
            field.optional_rule().is_some()
                && F::rows(self)
                    .values()
                    .all(|row| field.get(row, self).is_empty())
        };
        let at = position_of(heading, headings)?;
        let note = F::ALL
            .get(at)
            .filter(is_unused)
            .and_then(|_| position_of(heading, &headings[F::ALL.len()..]));
        Some(note.map_or(at, |note| F::ALL.len() + note))
    }

    /// The notes among [`Self::columns_in_rules`].
    pub fn notes_in_rules<F: Field<Owner = Self>>(&self) -> BTreeMap<String, RuleId> {
        let mut columns = self.columns_in_rules::<F>();
        columns.retain(|heading, _| F::ALL.iter().all(|field| field.key() != heading));
        columns
    }

    /// The columns in the table of `F` that rules name, each with the first rule that does.
    pub fn columns_in_rules<F: Field<Owner = Self>>(&self) -> BTreeMap<String, RuleId> {
        let mut columns = BTreeMap::new();
        if self.rules.is_empty() {
            return columns;
        }
        let headings = self.headings::<F>();
        let is_of_jobs = F::at(Location::Job(Id::at(0), JobField::Name)).is_some();
        for (id, rule) in self.rules.iter() {
            for side in rule
                .when
                .iter()
                .flat_map(|comparison| [&comparison.left, &comparison.right])
            {
                let ((Side::Job(heading), true) | (Side::Machine(heading), false)) =
                    (side, is_of_jobs)
                else {
                    continue;
                };
                let column = self
                    .column_named::<F>(heading, &headings)
                    .map_or(heading, |at| &headings[at]);
                columns.entry(column.clone()).or_insert(id);
            }
        }
        columns
    }

    /// The columns that are worth offering for a rule: the notes, and the fields that some row has filled.
    pub fn filled_headings<F: Field<Owner = Self>>(&self) -> Vec<String> {
        let mut headings = self.headings::<F>();
        let fields = F::ALL.iter().filter(|field| {
            F::rows(self)
                .values()
                .any(|row| !field.get(row, self).is_empty())
        });
        headings.drain(..F::ALL.len());
        headings.extend(fields.map(|field| field.key().to_owned()));
        headings
    }

    /// The different items in the column that `side` names, as they are written.
    pub fn items_of(&self, side: &Side) -> Vec<String> {
        let cells = Column::find(self, side)
            .map(|column| column.cells)
            .unwrap_or_default();
        let cells = BTreeSet::from_iter(cells);
        let mut items = Vec::from_iter(BTreeSet::from_iter(
            cells
                .iter()
                .flat_map(|cell| split_typed_list(cell, |_| false)),
        ));
        items.sort_by_cached_key(|item| crate::natural_key(item));
        items
    }
}
