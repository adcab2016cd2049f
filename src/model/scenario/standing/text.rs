//! A rule as it is written in a table.

use std::fmt;
use std::str::FromStr;

use super::{Comparison, Consequence, Operator, Price, Side, StandingRule, StayField};
use crate::{Unit, Value};

/// Longer spellings come before those that they begin with.
const OPERATORS: [(&str, Operator); 11] = [
    ("!=", Operator::Unequal),
    ("<>", Operator::Unequal),
    ("≠", Operator::Unequal),
    ("<=", Operator::AtMost),
    ("≤", Operator::AtMost),
    (">=", Operator::AtLeast),
    ("≥", Operator::AtLeast),
    ("==", Operator::Equal),
    ("=", Operator::Equal),
    ("<", Operator::Less),
    (">", Operator::More),
];

impl StandingRule {
    /// Reads the `when` of a table.
    pub fn parse_when(text: &str) -> Result<Vec<Comparison>, String> {
        if text.trim().is_empty() {
            return Ok(Vec::new());
        } else if text.matches('"').count() % 2 == 1 {
            return Err("a quotation mark is not closed".to_owned());
        }
        let (mut comparisons, mut rest) = (Vec::new(), text);
        while let Some(at) = find_word(rest, "and") {
            comparisons.push(rest[..at].parse()?);
            rest = &rest[at + "and".len()..];
        }
        comparisons.push(rest.parse()?);
        Ok(comparisons)
    }

    pub fn when_text(&self) -> String {
        Comparison::joined(&self.when)
    }
}

impl Comparison {
    pub fn joined(all: &[Self]) -> String {
        Vec::from_iter(all.iter().map(Self::to_string)).join(" and ")
    }
}

/// Each position in `text` that is outside quotation marks.
fn unquoted(text: &str) -> impl Iterator<Item = usize> {
    let mut is_quoted = false;
    text.char_indices().filter_map(move |(at, letter)| {
        is_quoted ^= letter == '"';
        (!is_quoted).then_some(at)
    })
}

/// Where `word` stands by itself, in any case.
fn find_word(text: &str, word: &str) -> Option<usize> {
    unquoted(text).find(|&at| {
        text.get(at..at + word.len())
            .is_some_and(|found| found.eq_ignore_ascii_case(word))
            && text[..at].ends_with(char::is_whitespace)
            && text[at + word.len()..]
                .chars()
                .next()
                .is_none_or(char::is_whitespace)
    })
}

/// The first operator, with what stands before and after it.
fn split_at_operator(text: &str) -> Option<(&str, Operator, &str)> {
    unquoted(text).find_map(|at| {
        OPERATORS.iter().find_map(|&(symbol, operator)| {
            Some((&text[..at], operator, text[at..].strip_prefix(symbol)?))
        })
    })
}

impl FromStr for Comparison {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let Some((left, operator, right)) = split_at_operator(text) else {
            return Err(format!(
                "\"{text}\" compares nothing: it needs one of = != < <= > >=, or quotation marks around a name that has \"and\" in it"
            ));
        };
        if split_at_operator(right).is_some() {
            return Err(format!(
                "\"{text}\" has two comparisons: join them with \"and\" or, for \"or\", make two rules"
            ));
        } else if left.trim().is_empty() || right.trim().is_empty() {
            return Err(format!(
                "\"{text}\" needs something on each side of {}",
                operator.symbol()
            ));
        }
        let [left, right] = [left, right].map(Side::parse);
        let (left, right) = (left?, right?);
        if let (Side::Constant(name), Side::Constant(_)) = (&left, &right) {
            return Err(format!(
                "\"{text}\" names no column: write job.{name} or machine.{name}"
            ));
        }
        Ok(Self {
            left,
            operator,
            right,
        })
    }
}

impl Side {
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let column = |table: &str| {
            let (prefix, name) = text.split_once('.')?;
            prefix
                .trim()
                .eq_ignore_ascii_case(table)
                .then(|| without_quotes(name))
        };
        let side = match (column("job"), column("machine")) {
            (Some(name), _) => Self::Job(name),
            (_, Some(name)) => Self::Machine(name),
            _ if let Some(name) = column("session") => Self::Session(name),
            _ if let Some(name) =
                column("period").filter(|name| ["start", "end"].contains(&name.as_str())) =>
            {
                Self::Period {
                    is_end: name == "end",
                }
            }
            _ if let Some(name) = column("stay") => {
                let found = StayField::ALL
                    .into_iter()
                    .find(|field| name.eq_ignore_ascii_case(field.key()));
                let keys = StayField::ALL.map(StayField::key).join(", ");
                Self::Stay(found.ok_or_else(|| format!("a stay has no \"{name}\"; it has {keys}"))?)
            }
            _ if find_word(text, "or").is_some() && text.contains(" or ") => {
                return Err(format!(
                    "\"{text}\" has \"or\" in it: part the choices with |, or put a name in quotation marks"
                ));
            }
            _ => Self::Constant(without_quotes(text)),
        };
        match &side {
            Self::Constant(name) if name.is_empty() => {
                Err("a comparison with nothing never holds".to_owned())
            }
            Self::Job(name) | Self::Machine(name) | Self::Session(name) if name.is_empty() => {
                Err(format!("\"{text}\" needs the heading of a column"))
            }
            _ => Ok(side),
        }
    }
}

/// Within quotation marks, two of them stand for one.
fn without_quotes(text: &str) -> String {
    let (mut plain, mut is_quoted, mut letters) =
        (String::new(), false, text.trim().chars().peekable());
    while let Some(letter) = letters.next() {
        if letter != '"' || is_quoted && letters.next_if_eq(&'"').is_some() {
            plain.push(letter);
        } else {
            is_quoted ^= true;
        }
    }
    plain.trim().to_owned()
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (prefix, text) = match self {
            Self::Job(column) => ("job.", column),
            Self::Machine(column) => ("machine.", column),
            Self::Session(column) => ("session.", column),
            Self::Period { is_end } => {
                return f.write_str(if *is_end {
                    "period.end"
                } else {
                    "period.start"
                });
            }
            Self::Stay(field) => return write!(f, "stay.{}", field.key()),
            Self::Constant(text) if text.is_empty() => return Ok(()),
            Self::Constant(text) => ("", text),
        };
        let plain = format!("{prefix}{text}");
        let reads_back = !plain.contains('"')
            && find_word(&format!(" {plain}"), "and").is_none()
            && find_word(&plain, "per").is_none()
            && split_at_operator(&plain).is_none()
            && Self::parse(&plain).as_ref() == Ok(self);
        if reads_back {
            f.write_str(&plain)
        } else {
            write!(f, "{prefix}\"{}\"", text.replace('"', "\"\""))
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.left, self.operator.symbol(), self.right)
    }
}

impl FromStr for Consequence {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim().replace('−', "-");
        let number = |number: &str| {
            let is_numeric = number
                .trim()
                .chars()
                .all(|letter| letter.is_ascii_digit() || "+-.".contains(letter));
            if is_numeric && !number.trim().is_empty() {
                number.parse::<Value>()
            } else {
                Err(format!(
                    "\"{text}\" is not never, a share such as 30%, an amount such as +20 or -6 per day after job.Target, first or last"
                ))
            }
        };
        if let Some(rank) = parse_rank(&text) {
            return rank.map(Self::Rank);
        } else if let Some(price) = Price::parse(&text, number) {
            return price.map(Self::Price);
        }
        match text.strip_suffix(['%', '％']) {
            _ if text.eq_ignore_ascii_case("never") => Ok(Self::Never),
            Some(share) if share.starts_with(['+', '-']) => Err(format!(
                "\"{text}\" has a sign, but a share is what is left: write 80% for a fifth less, or 120% for a fifth more"
            )),
            Some(share) => number(share).map(Self::Share),
            None => number(&text).map(Self::Amount),
        }
    }
}

/// `None` if it is no rank at all.
fn parse_rank(text: &str) -> Option<Result<i32, String>> {
    Some(match text.to_lowercase().as_str() {
        "first" => Ok(-1),
        "last" => Ok(1),
        other => other
            .strip_prefix("order")?
            .trim()
            .parse()
            .map_err(|_| format!("\"{text}\" needs a whole number, as in order 2")),
    })
}

impl Price {
    /// `None` if it names no column and no rate.
    fn parse(
        text: &str,
        number: impl Fn(&str) -> Result<Value, String>,
    ) -> Option<Result<Self, String>> {
        let (amount, rate) = find_word(text, "per").map_or((text, None), |at| {
            (text[..at].trim(), Some(&text[at + "per".len()..]))
        });
        let unsigned = amount.strip_prefix(['+', '-']).unwrap_or(amount);
        let column = Side::parse(unsigned)
            .ok()
            .filter(|side| !matches!(side, Side::Constant(_)));
        let per = |rate: &str| {
            let lack = || {
                format!(
                    "\"{text}\" needs day, hour or minute, and what it is after, as in -6 per day after job.Target"
                )
            };
            let at = find_word(rate, "after").ok_or_else(lack)?;
            let unit = Unit::named(&rate[..at].trim().to_lowercase())
                .filter(|unit| [Unit::Days, Unit::Hours, Unit::Minutes].contains(unit));
            Ok::<_, String>((
                unit.ok_or_else(lack)?,
                Side::parse(&rate[at + "after".len()..])?,
            ))
        };
        (column.is_some() || rate.is_some()).then(|| {
            let size = || number(unsigned).map(|size| Side::Constant(size.to_string()));
            Ok(Self {
                is_negative: amount.starts_with('-'),
                amount: column.map_or_else(size, Ok)?,
                per: rate.map(per).transpose()?,
            })
        })
    }
}

impl fmt::Display for Consequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Never => f.write_str("never"),
            Self::Share(share) => write!(f, "{share}%"),
            Self::Amount(amount) if *amount > Value::ZERO => write!(f, "+{amount}"),
            Self::Amount(amount) => write!(f, "{amount}"),
            Self::Price(Price {
                is_negative,
                amount,
                per,
            }) => {
                write!(f, "{}{amount}", if *is_negative { '-' } else { '+' })?;
                per.iter().try_for_each(|(unit, after)| {
                    write!(f, " per {} after {after}", unit.singular())
                })
            }
            Self::Rank(-1) => f.write_str("first"),
            Self::Rank(1) => f.write_str("last"),
            Self::Rank(rank) => write!(f, "order {rank}"),
        }
    }
}
