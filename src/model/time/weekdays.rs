//! Sets of weekdays, as timetables and rotas write them.

use std::fmt;

use super::spelling::{WEEKDAY_NAMES, folded, weekday_named};

/// Some of the days of the week.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Weekdays([bool; 7]);

impl Weekdays {
    pub const NONE: Self = Self([false; 7]);
    pub const ALL: Self = Self([true; 7]);

    /// Days count from 0 for Monday.
    pub fn of(days: impl IntoIterator<Item = usize>) -> Self {
        let mut set = Self::default();
        for day in days {
            set.0[day % 7] = true;
        }
        set
    }

    pub fn has(self, day: usize) -> bool {
        self.0[day]
    }

    pub fn days(self) -> impl Iterator<Item = usize> {
        (0..7).filter(move |&day| self.has(day))
    }

    /// Reads `1.3.5..`, `135`, `1010100`, `M-W-F--`, `MWF`, `Mon-Fri`, `Tue, Thu` or `daily`.
    pub fn parse(text: &str) -> Option<Self> {
        let text = folded(text);
        match text.as_str() {
            "daily" | "every day" | "taglich" | "quotidien" | "diario" | "每天" | "毎日" => {
                Some(Self::ALL)
            }
            "weekdays" => Some(Self::of(0..5)),
            "weekends" | "weekend" => Some(Self::of(5..7)),
            _ => named(&text)
                .or_else(|| by_position(&text))
                .or_else(|| numbered(&text))
                .or_else(|| initials(&text)),
        }
        .filter(|set| *set != Self::NONE)
    }
}

/// Such as `Mon-Wed+Fri`.
impl fmt::Display for Weekdays {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let days = Vec::from_iter(self.days());
        let runs = days.chunk_by(|a, b| a + 1 == *b).map(|run| match *run {
            [first, .., last] => format!("{}-{}", WEEKDAY_NAMES[first], WEEKDAY_NAMES[last]),
            _ => WEEKDAY_NAMES[run[0]].to_owned(),
        });
        f.write_str(&Vec::from_iter(runs).join("+"))
    }
}

fn named(text: &str) -> Option<Weekdays> {
    let text = text
        .replace(" - ", "-")
        .replace(" to ", "-")
        .replace('–', "-");
    let items = text
        .split([',', ';', '/', '|', '+', '&', ' ', '、'])
        .filter(|item| !matches!(*item, "" | "and" | "und" | "et"));
    let mut days = Vec::new();
    for item in items {
        match (weekday_named(item), item.split_once('-')) {
            (Some(day), _) => days.push(day),
            (None, Some((first, last))) => {
                let (first, last) = (weekday_named(first)?, weekday_named(last)?);
                days.extend(first..=if last < first { last + 7 } else { last });
            }
            (None, None) => return None,
        }
    }
    Some(Weekdays::of(days))
}

/// Seven places, from Monday.
fn by_position(text: &str) -> Option<Weekdays> {
    let marks: Vec<char> = text.chars().take(8).collect();
    let mut days = Vec::new();
    for (day, mark) in <[char; 7]>::try_from(marks).ok()?.into_iter().enumerate() {
        let is_own = |letters: &str| letters.chars().nth(day) == Some(mark);
        if [
            "1234567", "mtwtfss", "mdmdfss", "lmmjvsd", "1111111", "yyyyyyy", "xxxxxxx",
        ]
        .into_iter()
        .any(is_own)
        {
            days.push(day);
        } else if !".-_ 0n·".contains(mark) {
            return None;
        }
    }
    Some(Weekdays::of(days))
}

/// Digits from 1 for Monday, in rising order. `1-5` is a range.
fn numbered(text: &str) -> Option<Weekdays> {
    let day = |mark: char| {
        mark.to_digit(8)
            .filter(|&digit| digit > 0)
            .map(|digit| digit as usize - 1)
    };
    if let [first, b'-', last] = *text.as_bytes() {
        return Some(Weekdays::of(day(first.into())?..=day(last.into())?));
    }
    let days: Vec<usize> = text
        .chars()
        .filter(|mark| !".-_, /".contains(*mark))
        .map(day)
        .collect::<Option<_>>()?;
    days.is_sorted_by(|a, b| a < b).then(|| Weekdays::of(days))
}

/// `MWF`, `TTh` or `TR`.
fn initials(text: &str) -> Option<Weekdays> {
    let forms = [
        ("mo", 0),
        ("tu", 1),
        ("we", 2),
        ("th", 3),
        ("fr", 4),
        ("sa", 5),
        ("su", 6),
        ("m", 0),
        ("t", 1),
        ("w", 2),
        ("r", 3),
        ("f", 4),
        ("s", 5),
        ("u", 6),
    ];
    let (mut rest, mut days) = (text, Vec::new());
    while !rest.is_empty() {
        let (form, day) = forms.into_iter().find(|(form, _)| rest.starts_with(form))?;
        days.push(day);
        rest = rest[form.len()..].trim_start_matches([' ', ',', '/']);
    }
    days.is_sorted_by(|a, b| a < b).then(|| Weekdays::of(days))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_usual_spellings_of_a_set_of_weekdays() {
        for text in [
            "1.3.5..",
            "1-3-5--",
            "135",
            "1 3 5",
            "1010100",
            "YNYNYNN",
            "M-W-F--",
            "MWF",
            "Mon/Wed/Fri",
            "Mo, Mi, Fr",
        ] {
            assert_eq!(
                Weekdays::parse(text),
                Some(Weekdays::of([0, 2, 4])),
                "{text}"
            );
        }
        for text in ["1-5", "Mon-Fri", "weekdays", "lun - ven"] {
            assert_eq!(Weekdays::parse(text), Some(Weekdays::of(0..5)), "{text}");
        }
        assert_eq!(["", "531", "Oak", "8"].map(Weekdays::parse), [None; 4]);
    }
}
