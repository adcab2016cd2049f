//! Ties rules to a scenario's columns, and reads their cells so that they can be compared.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::columns::cells_of;
use crate::basics::number::parse_millionths;
use crate::{
    Clock, Comparison, Field, FixedScenario, Format, Id, JobField, Operator, Side, StandingRule,
    Time, class_key, split_typed_list,
};

/// Reads each column once, however many rules name it.
pub struct Binder<'a> {
    scenario: &'a FixedScenario,
    columns: FxHashMap<&'a Side, Result<Rc<Column<'a>>, String>>,
    operands: FxHashMap<(&'a Side, Scale), Result<Rc<Operand>, String>>,
}

/// A rule whose columns have been found and read. Its tests are in the order of its comparisons.
pub struct Bound(pub Vec<Test>);

pub struct Test {
    pub sides: [Rc<Operand>; 2],
    pub operator: Operator,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Table {
    Jobs,
    Machines,
}

/// One side of a comparison.
pub struct Operand {
    /// `None` for a constant.
    pub table: Option<Table>,
    /// Each different cell once.
    cells: Vec<Items>,
    /// For each row, its position in `cells`.
    pub rows: Rc<[usize]>,
}

/// What a cell lists. An empty one has nothing.
#[derive(Default)]
struct Items {
    whole: Vec<Item>,
    /// What slashes part those into, in order.
    parts: Vec<Item>,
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
    /// Each different cell once, with the first row that has it.
    cells: Vec<(String, usize)>,
    rows: Rc<[usize]>,
    has_digit: bool,
    is_of_clock_times: bool,
}

/// What the cells of both sides are read as.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Scale {
    Items,
    Numbers,
    Lengths,
    Times,
    TimesOfDay,
    /// Such as the code letters of stands.
    Letters,
}

impl<'a> Binder<'a> {
    pub fn new(scenario: &'a FixedScenario) -> Self {
        Self {
            scenario,
            columns: FxHashMap::default(),
            operands: FxHashMap::default(),
        }
    }

    pub fn bind(&mut self, rule: &'a StandingRule) -> Result<Bound, String> {
        let tests = rule.when.iter().map(|comparison| self.test(comparison));
        tests.collect::<Result<_, _>>().map(Bound)
    }

    fn test(&mut self, comparison: &'a Comparison) -> Result<Test, String> {
        let scenario = self.scenario;
        let [left, right] = [&comparison.left, &comparison.right].map(|side| {
            let find = || Column::find(scenario, side).map(Rc::new);
            self.columns.entry(side).or_insert_with(find).clone()
        });
        let columns = [&*left?, &*right?];
        let scale = Scale::of(columns, comparison.operator, scenario.clock);
        let is_word = |cell: &str| cell.contains(char::is_alphabetic);
        if scale == Scale::Numbers
            && columns.iter().all(|column| column.filled().all(is_word))
            && let Some(cell) = columns
                .iter()
                .find_map(|column| column.first_with_digit(scenario))
        {
            return Err(format!(
                "only numbers, and words without digits, have an order: {cell}"
            ));
        }
        let [left, right] = columns.map(|column| {
            let read = || column.read(scenario, scale).map(Rc::new);
            let known = self.operands.entry((column.side, scale));
            known.or_insert_with(read).clone()
        });
        Ok(Test {
            sides: [left?, right?],
            operator: comparison.operator,
        })
    }
}

impl Test {
    pub fn reads(&self, table: Table) -> bool {
        self.sides.iter().any(|side| side.table == Some(table))
    }

    #[inline]
    pub fn holds(&self, job: usize, machine: usize) -> bool {
        let [left, right] = self.sides.each_ref().map(|side| side.cell(job, machine));
        !left.whole.is_empty()
            && !right.whole.is_empty()
            && match self.operator {
                Operator::Equal => left.meet(right),
                Operator::Unequal => !left.meet(right),
                Operator::Less => left.whole < right.whole,
                Operator::AtMost => left.whole <= right.whole,
                Operator::More => left.whole > right.whole,
                Operator::AtLeast => left.whole >= right.whole,
            }
    }
}

impl Operand {
    #[inline]
    fn cell(&self, job: usize, machine: usize) -> &Items {
        let row = match self.table {
            Some(Table::Jobs) => job,
            Some(Table::Machines) => machine,
            None => 0,
        };
        &self.cells[self.rows[row]]
    }

    pub fn is_empty(&self, job: usize, machine: usize) -> bool {
        self.cell(job, machine).whole.is_empty()
    }

    pub fn empty_rows(&self) -> impl Iterator<Item = usize> {
        let has_any = self.cells.iter().any(|cell| cell.whole.is_empty());
        (0..if has_any { self.rows.len() } else { 0 }).filter(|&row| self.is_empty(row, row))
    }
}

impl Items {
    /// `S/NS` meets `S`, and `NS/S`. It does not meet `S/X`, as `737/800` would then meet `320/800`.
    fn meet(&self, other: &Self) -> bool {
        let share = |own: &[Item], others: &[Item]| own.iter().any(|item| others.contains(item));
        share(&self.whole, &other.whole)
            || share(&self.whole, &other.parts)
            || share(&self.parts, &other.whole)
            || !self.parts.is_empty() && self.parts == other.parts
    }
}

impl<'a> Column<'a> {
    fn find(scenario: &FixedScenario, side: &'a Side) -> Result<Self, String> {
        let (format, texts) = cells_of(scenario, side)?;
        let (mut cells, mut positions) = (Vec::new(), FxHashMap::default());
        let rows = texts.iter().enumerate().map(|(row, text)| {
            *positions.entry(text).or_insert_with(|| {
                cells.push((text.trim().to_owned(), row));
                cells.len() - 1
            })
        });
        let rows = rows.collect();
        let is_clock_time = |cell: &str| {
            cell.contains(':') && cell.chars().all(|own| own.is_ascii_digit() || own == ':')
        };
        let filled = || {
            texts
                .iter()
                .map(|text| text.trim())
                .filter(|text| !text.is_empty())
        };
        Ok(Self {
            side,
            format,
            cells,
            rows,
            has_digit: filled().any(|cell| cell.contains(char::is_numeric)),
            is_of_clock_times: filled().all(is_clock_time),
        })
    }

    fn filled(&self) -> impl Iterator<Item = &str> {
        let texts = self.cells.iter().map(|(text, _)| text.as_str());
        texts.filter(|text| !text.is_empty())
    }

    fn read(&self, scenario: &FixedScenario, scale: Scale) -> Result<Operand, String> {
        let (table, is_class) = match self.side {
            Side::Job(heading) => (
                Some(Table::Jobs),
                class_key(heading) == JobField::Class.key(),
            ),
            Side::Machine(_) => (Some(Table::Machines), false),
            Side::Constant(_) => (None, false),
        };
        let read = |cell: &(String, usize)| {
            let whole = scale.read(&cell.0, scenario.clock);
            let whole = whole.ok_or_else(|| self.unreadable(scenario, cell, scale))?;
            let mut parts = Vec::new();
            // As in a machine's list, a class that a job has is not parted.
            if scale == Scale::Items && !is_class && cell.0.contains('/') {
                let items = split_typed_list(&cell.0, |_| false);
                let parted = |text: &&String| text.contains('/') && class_key(text) != "n/a";
                let pieces = items.iter().filter(parted).flat_map(|text| text.split('/'));
                parts.extend(pieces.map(|piece| Item::of(piece.trim())));
                parts.sort_unstable();
            }
            Ok(Items { whole, parts })
        };
        Ok(Operand {
            table,
            cells: self.cells.iter().map(read).collect::<Result<_, String>>()?,
            rows: Rc::clone(&self.rows),
        })
    }

    fn first_with_digit(&self, scenario: &FixedScenario) -> Option<String> {
        let mut cells = self.cells.iter();
        let cell = cells.find(|(text, _)| text.contains(char::is_numeric))?;
        Some(self.cell_in_words(scenario, cell))
    }

    fn cell_in_words(&self, scenario: &FixedScenario, (text, row): &(String, usize)) -> String {
        let (heading, name) = match self.side {
            Side::Job(heading) => (heading, &scenario.jobs[Id::at(*row)].name),
            Side::Machine(heading) => (heading, &scenario.machines[Id::at(*row)].name),
            Side::Constant(_) => return format!("one side is \"{text}\""),
        };
        format!("the {heading} of {name} is \"{text}\"")
    }

    fn unreadable(&self, scenario: &FixedScenario, cell: &(String, usize), scale: Scale) -> String {
        let cell = self.cell_in_words(scenario, cell);
        let wanted = match scale {
            Scale::Lengths => "a length",
            Scale::Times | Scale::TimesOfDay => "a time",
            Scale::Items | Scale::Numbers | Scale::Letters => "a number",
        };
        format!("it compares text with {wanted}: {cell}")
    }
}

impl Item {
    fn of(text: &str) -> Self {
        plain_number(text).map_or_else(|| Self::Text(class_key(text)), Self::Number)
    }
}

impl Scale {
    fn of(columns: [&Column; 2], operator: Operator, clock: Clock) -> Self {
        let has = |format| columns.iter().any(|column| column.format == format);
        let is_of_clock_times =
            |column: &&Column| column.format != Format::Time && column.is_of_clock_times;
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
        } else if !columns.iter().any(|column| column.has_digit) {
            Self::Letters
        } else if clock != Clock::Numbers && columns.iter().all(|column| column.is_of_clock_times) {
            Self::Lengths
        } else {
            Self::Numbers
        }
    }

    fn read(self, cell: &str, clock: Clock) -> Option<Vec<Item>> {
        let number = match self {
            _ if cell.is_empty() => return Some(Vec::new()),
            Self::Items => {
                return Some(
                    split_typed_list(cell, |_| false)
                        .iter()
                        .map(|text| Item::of(text))
                        .collect(),
                );
            }
            Self::Letters => return Some(vec![Item::of(cell)]),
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
