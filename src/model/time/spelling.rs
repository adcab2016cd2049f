//! Dates as they are spelled in the usual languages.

use jiff::civil::Date;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

const MONTHS: [&str; 12] = [
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt marts",
    "april avril abril aprile",
    "may mai mayo maggio maio mei maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus augusti",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro desember",
];

/// The names of which any three letters will do, and the short forms that must be exact.
const WEEKDAYS: [(&str, &str); 7] = [
    (
        "monday montag lundi lunes lunedi segunda maandag mandag",
        "mo lu ma 星期一 周一 月 月曜 月曜日 пн",
    ),
    (
        "tuesday dienstag mardi martes martedi terca dinsdag tisdag tirsdag",
        "tu di 星期二 周二 火 火曜 火曜日 вт",
    ),
    (
        "wednesday mittwoch mercredi miercoles mercoledi quarta woensdag onsdag",
        "we weds mi wo 星期三 周三 水 水曜 水曜日 ср",
    ),
    (
        "thursday donnerstag jeudi jueves giovedi quinta donderdag torsdag",
        "th do 星期四 周四 木 木曜 木曜日 чт",
    ),
    (
        "friday freitag vendredi viernes venerdi sexta vrijdag fredag",
        "fr vr 星期五 周五 金 金曜 金曜日 пт",
    ),
    (
        "saturday samstag samedi sabado sabato zaterdag lordag",
        "sa za 星期六 周六 土 土曜 土曜日 сб",
    ),
    (
        "sunday sonntag dimanche domingo domenica zondag sondag",
        "su so zo 星期日 星期天 周日 日 日曜 日曜日 вс",
    ),
];

pub const WEEKDAY_NAMES: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/// In lower case, without accents, and with wide letters made narrow.
pub fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.nfkd()
        .filter(|&c| !is_combining_mark(c))
        .flat_map(char::to_lowercase)
        .nfc()
        .collect()
}

/// Whether `word` is among those of `list`, which are parted by spaces.
pub fn lists(list: &str, word: &str) -> bool {
    // Most words are nowhere in it, and that is far quicker to tell.
    list.contains(word)
        && list
            .as_bytes()
            .split(|&byte| byte == b' ')
            .any(|listed| listed == word.as_bytes())
}

/// The one entry of `names` that has a name beginning with `word`.
fn abbreviated<'a>(word: &str, names: impl Iterator<Item = &'a str>) -> Option<usize> {
    if word.len() < 3 || !word.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return None;
    }
    let mut found = names.enumerate().filter(|(_, names)| {
        names.contains(word) && names.split(' ').any(|name| name.starts_with(word))
    });
    found
        .next()
        .filter(|_| found.next().is_none())
        .map(|(at, _)| at)
}

/// From 1, for a [`folded`] word.
pub fn month_named(word: &str) -> Option<i64> {
    abbreviated(word, MONTHS.into_iter()).map(|at| at as i64 + 1)
}

/// From 0 for Monday, for a [`folded`] word.
pub fn weekday_named(word: &str) -> Option<usize> {
    let word = word
        .trim_end_matches(['.', ',', ':'])
        .trim_end_matches("-feira");
    if !word.starts_with(char::is_alphabetic) || word.ends_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let in_full = |word| abbreviated(word, WEEKDAYS.into_iter().map(|(names, _)| names));
    let plural = word.strip_suffix('s').filter(|stem| stem.len() > 5);
    let short = || WEEKDAYS.iter().position(|(_, short)| lists(short, word));
    in_full(word).or_else(short).or_else(|| in_full(plural?))
}

pub fn digits(text: &str, most: usize) -> Option<i64> {
    (text.len() <= most && text.bytes().all(|b| b.is_ascii_digit()))
        .then(|| text.parse().ok())
        .flatten()
}

/// A date as it is written.
pub struct WrittenDate {
    pub day_first: Option<Date>,
    pub month_first: Option<Date>,
    /// The weekday that is written beside it.
    pub weekday: Option<usize>,
}

/// The numbers and words of a [`folded`] date, without the likes of `th` and `of`.
pub fn date_parts(text: &str) -> Option<Vec<&str>> {
    let mut parts = Vec::with_capacity(4);
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '-' | '/' | '.' | ' ' | ',' | '(' | ')' | '\'' => first.len_utf8(),
            // After a number these are the units, and anywhere else weekdays.
            '年' | '月' | '日' | '년' | '월' | '일'
                if text[..text.len() - rest.len()].ends_with(char::is_numeric) =>
            {
                3
            }
            _ if !first.is_alphanumeric() || parts.len() > 4 => return None,
            _ => {
                let is_alike = |c: char| {
                    if first.is_ascii_digit() {
                        c.is_ascii_digit()
                    } else {
                        c.is_alphabetic()
                    }
                };
                let part = &rest[..rest
                    .find(|c| !is_alike(c))
                    .unwrap_or(rest.len())
                    .max(first.len_utf8())];
                let is_filler = matches!(
                    part,
                    "st" | "nd" | "rd" | "th" | "er" | "of" | "de" | "den" | "feira"
                );
                parts.extend((!is_filler || parts.is_empty()).then_some(part));
                part.len()
            }
        };
        rest = &rest[length..];
    }
    Some(parts)
}

/// Reads a [`folded`] date that has its year.
pub fn written_date(text: &str) -> Option<WrittenDate> {
    let parts = date_parts(text)?;
    let (parts, weekday) = match parts[..] {
        [a, b, c] => ([a, b, c], None),
        [compact] if compact.len() == 8 && digits(compact, 8).is_some() => {
            ([&compact[..4], &compact[4..6], &compact[6..]], None)
        }
        [first, a, b, c] if weekday_named(first).is_some() => ([a, b, c], weekday_named(first)),
        [a, b, c, last] => ([a, b, c], Some(weekday_named(last)?)),
        _ => return None,
    };
    let [a, b, c] = parts;
    let both = |date| (date, date);
    let (day_first, month_first) = match () {
        () if a.len() == 4 && digits(a, 4).is_some() => both(date_of(a, b, c)),
        () if month_named(a).is_some() => both(date_of(c, a, b)),
        () if month_named(b).is_some() => both(date_of(c, b, a)),
        () => (date_of(c, b, a), date_of(c, a, b)),
    };
    day_first.or(month_first).map(|_| WrittenDate {
        day_first,
        month_first,
        weekday,
    })
}

fn date_of(year: &str, month: &str, day: &str) -> Option<Date> {
    let month = digits(month, 2).or_else(|| month_named(month))?;
    let year = match (digits(year, 4)?, year.len()) {
        (year, 4) if year < 9000 => year,
        // The spreadsheets' own rule for two-digit years.
        (year, 2) => year + if year < 70 { 2000 } else { 1900 },
        _ => return None,
    };
    Date::new(year as i16, month as i8, digits(day, 2)? as i8).ok()
}

/// From 0 for Monday.
pub fn weekday_of(date: Date) -> usize {
    date.weekday().to_monday_zero_offset() as usize
}
