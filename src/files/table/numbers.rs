//! Decimal commas, thousands marks, currency signs and per cent.

use std::borrow::Cow;

use crate::Advice;
use crate::options::{BareTimes, DecimalMark};
use crate::sheet::{Cell, CellKind, Origin};
use model::{Clock, Span, StampError, Unit};

/// In text, a number with this many decimals is the result of a division, and is rounded like a workbook's.
const DECIMALS_OF_A_QUOTIENT: usize = 10;

/// Why a cell cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum CellError {
    #[error("{0}")]
    Unreadable(String),
    /// Nothing shows which mark the table has, and the number depends on it.
    #[error("\"{text}\" may be {with_point} or {with_comma}")]
    DecimalMark {
        text: String,
        with_point: String,
        with_comma: String,
    },
    /// With the flags that would let it be read.
    #[error("{0}")]
    Unsettled(String, String),
}

impl CellError {
    pub fn advice(&self) -> Option<Advice> {
        match self {
            Self::Unreadable(_) => None,
            Self::Unsettled(_, flags) => Some(Advice::Flags(flags.as_str().into())),
            Self::DecimalMark { .. } => Some(Advice::Flags(
                "say which with --decimal point or --decimal comma".into(),
            )),
        }
    }
}

impl From<StampError> for CellError {
    fn from(cause: StampError) -> Self {
        Self::Unreadable(cause.into())
    }
}

impl From<String> for CellError {
    fn from(cause: String) -> Self {
        Self::Unreadable(cause)
    }
}

/// What the bare numbers of a column were taken for.
#[derive(Clone, Copy, Debug)]
pub enum NumberUnit {
    Length(Unit),
    Time(BareTimes),
    Serial,
}

impl NumberUnit {
    pub fn label(self) -> &'static str {
        match self {
            Self::Length(unit) => unit.plural(),
            Self::Time(times) => times.label(),
            Self::Serial => "a spreadsheet's serial numbers",
        }
    }

    /// For the head of a column.
    pub fn short_label(self) -> &'static str {
        match self {
            Self::Time(times) => times.key(),
            Self::Length(_) | Self::Serial => self.label(),
        }
    }
}

/// How one table writes its numbers.
#[derive(Clone, Copy, Debug, Default)]
pub struct NumberStyle {
    /// `None` where nothing shows it, so that `1,234` cannot be read.
    mark: Option<DecimalMark>,
    /// Whether `1.234` is a decimal even so.
    trusts_point: bool,
}

impl NumberStyle {
    /// Takes the mark that is asked for, or else the one that most cells can only mean.
    pub fn of<'a>(
        cells: impl Iterator<Item = Cell<'a>>,
        origin: Origin,
        asked: Option<DecimalMark>,
    ) -> Self {
        let cells = cells
            .filter(|cell| cell.kind == CellKind::Text)
            .map(|cell| cell.text.trim_end_matches('%'));
        let vote = |cell: &str| {
            i64::from(read(cell, DecimalMark::Point).is_some())
                - i64::from(read(cell, DecimalMark::Comma).is_some())
        };
        let shown = match cells
            .filter(|cell| cell.contains(['.', ',']))
            .map(vote)
            .sum::<i64>()
        {
            // Where commas part the cells, they do not also mark decimals.
            0 => (origin == Origin::Delimited(b',')).then_some(DecimalMark::Point),
            1.. => Some(DecimalMark::Point),
            _ => Some(DecimalMark::Comma),
        };
        Self {
            mark: asked.or(shown),
            trusts_point: origin != Origin::Delimited(b';'),
        }
    }

    /// The number with a decimal point, at most six decimals and no other marks. Text that is no number is left for the
    /// field to judge.
    pub fn plain(self, cell: Cell<'_>) -> Result<Cow<'_, str>, CellError> {
        let exact = self.exact(cell)?;
        Ok(rounded(&exact, cell.kind).map_or(exact, Cow::Owned))
    }

    /// A length on a clock, where a bare number counts in `unit`.
    pub fn length(self, cell: Cell, unit: Unit) -> Result<Span, CellError> {
        let (text, unit) = match cell
            .sound()?
            .text
            .split_once(' ')
            .filter(|_| cell.kind == CellKind::Number)
        {
            Some((number, own)) => (number, Unit::named(own).unwrap_or(unit)),
            None if is_number(cell.text) && !cell.text.ends_with('%') => (cell.text, unit),
            None => return Ok(length(cell.text)?),
        };
        let exact = self.exact(Cell { text, ..cell })?;
        let length = match exact.parse::<f64>() {
            // A third of an hour is twenty minutes, however many digits it is written with.
            Ok(number) if rounded(&exact, CellKind::Number).is_some() => length(&format!(
                "{}s",
                (number * (unit.span().0 / Span::UNIT.0) as f64).round()
            )),
            Ok(number) if exact.contains(['e', 'E']) => {
                length(&format!("{number} {}", unit.plural()))
            }
            _ => length(&format!("{exact} {}", unit.plural())),
        };
        Ok(length?)
    }

    /// As [`Self::length`] on a clock, and otherwise a plain number.
    pub fn span(self, cell: Cell, clock: Clock, unit: Unit) -> Result<Span, CellError> {
        match clock {
            Clock::Numbers => Ok(clock.parse_span(&self.plain(cell)?)?),
            _ => self.length(cell, unit),
        }
    }

    pub fn rounds(self, cell: Cell) -> bool {
        cell.text.len() > 7
            && self
                .exact(cell)
                .is_ok_and(|exact| rounded(&exact, cell.kind).is_some())
    }

    fn exact(self, cell: Cell<'_>) -> Result<Cow<'_, str>, CellError> {
        let share = cell.sound()?.text.strip_suffix('%');
        let text = share.unwrap_or(cell.text);
        let number = match cell.kind {
            CellKind::Number => text.split(' ').next().unwrap_or(text).into(),
            _ => self.unmarked(text)?,
        };
        Ok(match (share, number.parse::<f64>()) {
            (Some(_), Ok(_)) => format!("{number}e-2")
                .parse::<f64>()
                .unwrap_or_default()
                .to_string()
                .into(),
            (Some(_), Err(_)) => cell.text.into(),
            (None, _) => number,
        })
    }

    fn unmarked(self, text: &str) -> Result<Cow<'_, str>, CellError> {
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(text.into());
        }
        let (point, comma) = (
            read(text, DecimalMark::Point),
            read(text, DecimalMark::Comma),
        );
        match (self.mark, point, comma) {
            (Some(DecimalMark::Point), Some(number), _)
            | (Some(DecimalMark::Comma), _, Some(number)) => Ok(number.into()),
            (_, None, None) => Ok(text.into()),
            (Some(_), ..) => {
                Err(format!("\"{text}\" has another decimal mark than the other numbers").into())
            }
            (None, Some(a), Some(b)) if a != b && !(self.trusts_point && a == text) => {
                Err(CellError::DecimalMark {
                    text: text.to_owned(),
                    with_point: a,
                    with_comma: b,
                })
            }
            (None, a, b) => Ok(a.or(b).unwrap_or_default().into()),
        }
    }
}

fn rounded(number: &str, kind: CellKind) -> Option<String> {
    let decimals = number.split_once('.')?.1.trim_end_matches('0').len();
    let is_long = decimals
        >= if kind == CellKind::Number {
            7
        } else {
            DECIMALS_OF_A_QUOTIENT
        };
    number
        .parse::<f64>()
        .ok()
        .filter(|_| is_long)
        .map(|number| format!("{number:.6}"))
}

pub fn is_number(text: &str) -> bool {
    let text = text.trim_end_matches('%');
    text.contains(|c: char| c.is_ascii_digit())
        && (text.parse::<f64>().is_ok()
            || read(text, DecimalMark::Point)
                .or_else(|| read(text, DecimalMark::Comma))
                .is_some())
}

/// Reads a length that names its unit, such as `1,5 h` or `PT90M`.
pub fn length(text: &str) -> Result<Span, String> {
    let iso = text
        .starts_with('P')
        .then(|| text.parse::<jiff::SignedDuration>().ok())
        .flatten();
    match iso {
        Some(length) => Clock::Dates.parse_span(&format!("{}s", length.as_secs())),
        None if text.contains(", ") => Clock::Dates.parse_span(text),
        None => Clock::Dates.parse_span(&text.replace(',', ".")),
    }
}

/// The number, if `text` is one under `mark`, with any thousands in proper groups.
fn read(text: &str, mark: DecimalMark) -> Option<String> {
    let (decimal, grouping) = if mark == DecimalMark::Point {
        ('.', ',')
    } else {
        (',', '.')
    };
    let bare = |text| str::trim_matches(text, ['€', '$', '£', '¥', ' ']);
    let unsigned = bare(text).strip_prefix(['-', '−']);
    let (sign, text) = unsigned.map_or(("", bare(text)), |rest| ("-", bare(rest)));
    let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
    let groups: Vec<&str> = whole.split([grouping, ' ', '\'', '’']).collect();
    let grouped = groups.len() == 1
        || (1..=3).contains(&groups[0].len())
            && !groups[0].starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3);
    let whole = groups.concat();
    let digits = whole.len() + fraction.len() > 0
        && whole
            .bytes()
            .chain(fraction.bytes())
            .all(|byte| byte.is_ascii_digit());
    (grouped && digits).then(|| {
        if fraction.is_empty() {
            format!("{sign}{whole}")
        } else {
            format!("{sign}{whole}.{fraction}")
        }
    })
}
