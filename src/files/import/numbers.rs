//! Decimal commas, thousands marks and currency signs.

use std::borrow::Cow;

use super::DecimalMark;
use crate::files::sheet::Origin;

/// How one table writes its numbers.
#[derive(Clone, Copy)]
pub struct NumberStyle {
    /// `None` where nothing shows it, so that `1,234` cannot be read.
    mark: Option<DecimalMark>,
    /// Whether `1.234` is a decimal even so.
    trusts_point: bool,
}

impl NumberStyle {
    /// Takes the mark that is asked for, or else the one that most cells can only mean.
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>, origin: Origin, asked: Option<DecimalMark>) -> Self {
        let vote = |cell: &str| {
            i64::from(read(cell, DecimalMark::Point).is_some()) - i64::from(read(cell, DecimalMark::Comma).is_some())
        };
        let shown = match cells.filter(|cell| cell.contains(['.', ','])).map(vote).sum::<i64>() {
            // Where commas part the cells, they do not also mark decimals.
            0 => (origin == Origin::Delimited(b',')).then_some(DecimalMark::Point),
            1.. => Some(DecimalMark::Point),
            _ => Some(DecimalMark::Comma),
        };
        Self { mark: asked.or(shown), trusts_point: origin != Origin::Delimited(b';') }
    }

    /// `text` with a decimal point and no other marks. Text that is no number is left for the field to judge.
    pub fn plain(self, text: &str) -> Result<Cow<'_, str>, String> {
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(text.into());
        }
        let (point, comma) = (read(text, DecimalMark::Point), read(text, DecimalMark::Comma));
        match (self.mark, point, comma) {
            (Some(DecimalMark::Point), Some(number), _) | (Some(DecimalMark::Comma), _, Some(number)) => {
                Ok(number.into())
            }
            (_, None, None) => Ok(text.into()),
            (Some(_), ..) => Err(format!("\"{text}\" has another decimal mark than the other numbers")),
            (None, Some(a), Some(b)) if a != b && !(self.trusts_point && a == text) => {
                Err(format!("\"{text}\" may be {a} or {b}; say which with --decimal point or --decimal comma"))
            }
            (None, a, b) => Ok(a.or(b).unwrap_or_default().into()),
        }
    }
}

/// The number, if `text` is one under `mark`, with any thousands in proper groups.
fn read(text: &str, mark: DecimalMark) -> Option<String> {
    let (decimal, grouping) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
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
    let digits =
        whole.len() + fraction.len() > 0 && whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    (grouped && digits)
        .then(|| if fraction.is_empty() { format!("{sign}{whole}") } else { format!("{sign}{whole}.{fraction}") })
}
