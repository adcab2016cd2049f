//! The times and the costs in the cells of a travel table.

use crate::sheet::Cell;
use crate::table::{CellError, Heading, NumberStyle, vocabulary as words};
use model::{Clock, Span, Unit, Value};

/// What a column of a list holds, or a whole matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Time,
    Cost,
    Distance,
}

impl Measure {
    /// The one that `heading` names.
    pub fn of(heading: &Heading) -> Option<Self> {
        let says = |list| heading.has(list) || heading.has_in_brackets(list);
        if says(words::COSTS) || heading.text.contains(['€', '$', '£', '¥']) {
            Some(Self::Cost)
        } else if says(words::DISTANCES)
            || says("distance distances mileage entfernung distanz distancia")
        {
            Some(Self::Distance)
        } else {
            let is_time = [words::TIMES, words::DURATIONS, words::JOURNEYS]
                .into_iter()
                .any(says);
            (is_time || heading.unit().is_some()).then_some(Self::Time)
        }
    }
}

/// The unit that `heading` gives to bare times.
pub fn unit_of(heading: &Heading) -> Option<Unit> {
    match heading.plain.as_str() {
        // In GTFS, this is the least time, in seconds.
        "mintransfertime" => Some(Unit::Seconds),
        _ => heading.unit(),
    }
}

pub struct Figures {
    pub style: NumberStyle,
    pub clock: Clock,
    pub unit: Option<Unit>,
}

impl Figures {
    /// An empty cell is 0.
    pub fn time(&self, cell: Cell) -> Result<Span, CellError> {
        let unit = self.unit.unwrap_or(Unit::Minutes);
        match (whole(cell.text), self.clock) {
            (Some(number), Clock::Numbers) => Ok(Span::UNIT.times(number)),
            (Some(number), _) => Ok(unit.span().times(number)),
            (None, clock) => self.style.span(cell, clock, unit),
        }
    }

    /// An empty cell is 0.
    pub fn cost(&self, cell: Cell) -> Result<Value, CellError> {
        match whole(cell.text) {
            Some(number) => Ok(Value::whole(number)),
            // Accountants write 0 so.
            None if is_dash(cell.text) => Ok(Value::ZERO),
            None => Ok(self.style.plain(cell)?.parse()?),
        }
    }

    /// Such as ", in minutes".
    pub fn unit_in_words(&self) -> String {
        match self.clock {
            Clock::Numbers => String::new(),
            _ => format!(", in {}", self.unit.unwrap_or(Unit::Minutes).plural()),
        }
    }
}

/// Whether a row or a column under this `label` holds totals.
pub fn is_total(label: &str) -> bool {
    words::lists(words::TOTALS, &Heading::new(label).plain)
}

pub fn is_dash(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|letter| "-–—−".contains(letter))
}

/// Most cells are a few digits, which are within range in any unit.
fn whole(text: &str) -> Option<i64> {
    let digit = |number, byte: u8| {
        byte.is_ascii_digit()
            .then(|| 10 * number + i64::from(byte - b'0'))
    };
    (text.len() <= 6).then(|| text.bytes().try_fold(0, digit))?
}
