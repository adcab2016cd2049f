//! A rule as it is written in a table, and as it reads in a sentence.

use std::fmt;
use std::str::FromStr;

use super::{Comparison, Consequence, Operator, Side, StandingRule};
use crate::{FixedScenario, Id, RuleId, Value, Words, split_typed_list};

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
            return Err(
                "a comparison is needed, such as job.Wing span > machine.Max span".to_owned(),
            );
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
        Vec::from_iter(self.when.iter().map(Comparison::to_string)).join(" and ")
    }

    /// Such as "the flight's Wing span is above the gate's Max span".
    pub fn when_in_words(&self, words: &Words) -> String {
        Vec::from_iter(
            self.when
                .iter()
                .map(|comparison| comparison.in_words(words)),
        )
        .join(" and ")
    }

    /// Such as "Never when the flight's Wing span is above the gate's Max span."
    pub fn sentence(&self, words: &Words) -> String {
        let then = match self.then {
            Consequence::Never => "Never".to_owned(),
            Consequence::Share(share) => format!("Worth {share}%"),
            Consequence::Amount(amount) if amount < Value::ZERO => {
                format!("Worth {} less", Value::ZERO - amount)
            }
            Consequence::Amount(amount) => format!("Worth {amount} more"),
        };
        format!("{then} when {}.", self.when_in_words(words))
    }
}

impl Comparison {
    fn in_words(&self, words: &Words) -> String {
        let side = |side: &Side| match side {
            Side::Job(column) => format!("the {}'s {column}", words.job.one),
            Side::Machine(column) => format!("the {}'s {column}", words.machine.one),
            Side::Constant(text) if self.operator.is_by_order() => text.clone(),
            Side::Constant(text) => split_typed_list(text, |_| false).join(", "),
        };
        let items = match &self.right {
            Side::Constant(text) => split_typed_list(text, |_| false).len(),
            Side::Job(_) | Side::Machine(_) => 0,
        };
        let verb = match (self.operator, items) {
            (Operator::Equal, 1) => "is",
            (Operator::Equal, 2..) => "is one of",
            (Operator::Unequal, 1) => "is not",
            (Operator::Unequal, 2..) => "is none of",
            (operator, _) => operator.in_words(),
        };
        format!("{} {verb} {}", side(&self.left), side(&self.right))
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
    fn parse(text: &str) -> Result<Self, String> {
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
            Self::Job(name) | Self::Machine(name) if name.is_empty() => {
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
            Self::Constant(text) => ("", text),
        };
        let plain = format!("{prefix}{text}");
        let reads_back = !plain.contains('"')
            && find_word(&format!(" {plain}"), "and").is_none()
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
                    "\"{text}\" is not never, a share such as 30%, or an amount such as +20"
                ))
            }
        };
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

impl fmt::Display for Consequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Never => f.write_str("never"),
            Self::Share(share) => write!(f, "{share}%"),
            Self::Amount(amount) if *amount > Value::ZERO => write!(f, "+{amount}"),
            Self::Amount(amount) => write!(f, "{amount}"),
        }
    }
}

impl FixedScenario {
    /// Such as "rule 2, as the flight's Wing span is above the gate's Max span".
    pub fn rule_in_words(&self, rule: RuleId) -> String {
        format!(
            "rule {}, as {}",
            rule.index() + 1,
            self.rules[rule].when_in_words(&self.words)
        )
    }
}
