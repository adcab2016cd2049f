//! CSV and TSV with any common separator, quoting and line end.

use super::row::Draft;
use super::{Cell, Origin, Row, Sheet};
use model::Value;

/// A last line that is added to see whether an unclosed quote swallows it.
pub const SENTINEL: &str = "\u{1}";

pub fn parse(text: &str) -> Result<Sheet, String> {
    // Some Windows tools write \r\r\n, and old ones end the file with Ctrl-Z.
    let mut text = text.trim_end_matches('\u{1a}').to_owned();
    if text.contains('\r') {
        text = text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n");
    }
    let declared = text
        .lines()
        .next()
        .and_then(|line| line.trim_matches('"').strip_prefix("sep=")?.bytes().next());
    if declared.is_some() {
        text.drain(..text.find('\n').unwrap_or(text.len()));
    }
    let separator = declared.unwrap_or_else(|| guess_separator(&text));
    let mut text = unpad_quotes(double_quoted(text, separator), separator);
    text.extend(["\n", SENTINEL]);

    let mut sheet = Sheet {
        origin: Origin::Delimited(separator),
        ..Sheet::default()
    };
    let (mut reader, mut record, mut number) =
        (reader(&text, separator), csv::StringRecord::new(), 0);
    let mut draft = Draft::default();
    while reader
        .read_record(&mut record)
        .map_err(|error| error.to_string())?
    {
        let start = record
            .position()
            .map_or(0, |position| position.byte() as usize);
        number += 1 + text.as_bytes()[start..]
            .iter()
            .take_while(|&&byte| byte == b'\n')
            .count();
        if record.len() == 1 && &record[0] == SENTINEL {
            return unwrap_lines(sheet);
        }
        sheet.push(Row::made_in(
            &mut draft,
            number,
            record.iter().map(without_formula_guard),
        )?)?;
    }
    Err(format!(
        "a quote that opens in row {number} is never closed"
    ))
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes())
}

/// The separator that splits the most of the first rows into the same number of cells.
fn guess_separator(text: &str) -> u8 {
    let sample = &text[..text.floor_char_boundary(1 << 20)];
    let agreement = |&separator: &u8| {
        let widths: Vec<usize> = reader(sample, separator)
            .records()
            .take(50)
            .flatten()
            .map(|record| record.len())
            .collect();
        let votes = widths.iter().filter(|&&width| width > 1).map(|width| {
            (
                widths.iter().filter(|other| *other == width).count(),
                *width,
            )
        });
        votes.max()
    };
    let is_there = |separator: &u8| *separator == b',' || sample.as_bytes().contains(separator);
    match Vec::from_iter(b";\t,".iter().copied().filter(is_there))[..] {
        [only] => only,
        ref several => several
            .iter()
            .copied()
            .max_by_key(agreement)
            .unwrap_or(b','),
    }
}

/// Removes the spaces between a separator and an opening quote, which would make the quote part of the text.
fn unpad_quotes(text: String, separator: u8) -> String {
    if !text.contains(" \"") {
        return text;
    }
    let (mut out, mut quoted, mut just_closed) = (String::with_capacity(text.len()), false, false);
    for c in text.chars() {
        let closes = c == '"' && quoted;
        if c == '"' && !quoted {
            let before = out.trim_end_matches(' ');
            let opens = before
                .bytes()
                .last()
                .is_none_or(|last| last == separator || last == b'\n');
            out.truncate(if opens { before.len() } else { out.len() });
            quoted = opens || just_closed;
        } else if closes {
            quoted = false;
        }
        just_closed = closes;
        out.push(c);
    }
    out
}

/// Whether a spreadsheet would run `text`, once any guarding apostrophes were gone.
pub fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'')
        .starts_with(['=', '+', '-', '@', '\t', '\r'])
        && text.parse::<Value>().is_err()
}

/// Undoes the apostrophe that keeps a spreadsheet from reading text as a formula, and the `="0700"` that keeps its zeros.
pub fn without_formula_guard(cell: &str) -> Cell<'_> {
    let unguarded = cell
        .strip_prefix('\'')
        .filter(|rest| looks_like_formula(rest));
    let quoted = || {
        cell.strip_prefix("=\"")?
            .strip_suffix('"')
            .filter(|text| !text.contains('"'))
    };
    Cell::of_text(unguarded.or_else(quoted).unwrap_or(cell))
}

/// Where most lines have cells in single quotes, gives them the usual double ones.
fn double_quoted(text: String, separator: u8) -> String {
    let separator = char::from(separator);
    let requote = |mut line: &str| {
        let mut out = String::with_capacity(line.len());
        while !line.is_empty() {
            let closes = |rest: &str| rest.is_empty() || rest.starts_with(separator);
            let inner = line
                .trim_start_matches(' ')
                .strip_prefix('\'')
                .and_then(|rest| {
                    let mut quotes = rest.match_indices('\'').take(64);
                    let (at, _) =
                        quotes.find(|(at, _)| closes(rest[at + 1..].trim_start_matches(' ')))?;
                    Some((&rest[..at], &rest[at + 1..]))
                });
            if let Some((cell, rest)) = inner {
                out.extend(["\"", &cell.replace("''", "'").replace('"', "\"\""), "\""]);
                line = rest;
            }
            let (plain, rest) = line.split_at(line.find(separator).map_or(line.len(), |at| at + 1));
            out.push_str(plain);
            line = rest;
        }
        out
    };
    let first = || text.lines().filter(|line| !line.is_empty()).take(50);
    let has_double = first().any(|line| line.split(separator).any(|cell| cell.starts_with('"')));
    if has_double || first().filter(|line| requote(line) != *line).count() * 2 < first().count() {
        return text;
    }
    text.lines().map(|line| requote(line) + "\n").collect()
}

/// Splits the rows that came as one cell: a line wholly in quotes, or CSV that was pasted into a single column.
pub fn unwrap_lines(sheet: Sheet) -> Result<Sheet, String> {
    let widest = sheet
        .rows
        .iter()
        .take(50)
        .map(Row::width)
        .max()
        .unwrap_or(0);
    let separator = match sheet.origin {
        Origin::Delimited(separator) if widest > 1 => separator,
        _ if widest > 1 => return Ok(sheet),
        _ => guess_separator(
            &sheet
                .rows
                .iter()
                .take(50)
                .map(|row| row.text(0))
                .collect::<Vec<_>>()
                .join("\n"),
        ),
    };
    let split = |row: &Row| {
        let is_wrapped = row.width() == 1 && row.text(0).as_bytes().contains(&separator);
        is_wrapped
            .then(|| reader(row.text(0), separator).records().next()?.ok())
            .flatten()
    };
    // A list of names may have a comma in some, but then not in its heading.
    let wrapped = sheet.rows.iter().take(50).filter_map(split).count();
    let is_all_wrapped = widest == 1 && wrapped * 10 >= sheet.rows.len().min(50) * 7 && {
        sheet
            .rows
            .iter()
            .take(50)
            .filter_map(split)
            .next()
            .is_some_and(|first| first.len() > 2)
            || wrapped == sheet.rows.len().min(50)
    };
    // In a title or a date, a comma has a space after it.
    let is_row = |cells: &csv::StringRecord| {
        widest > 2 && cells.len() >= widest && !cells[1].starts_with(' ')
    };
    let cells = |row: &Row| split(row).filter(|cells| is_all_wrapped || is_row(cells));
    if sheet.rows.iter().all(|row| cells(row).is_none()) {
        return Ok(sheet);
    }
    let mut unwrapped = Sheet {
        rows: Vec::new(),
        cells: 0,
        origin: Origin::Delimited(separator),
        ..sheet
    };
    for row in sheet.rows {
        let whole =
            cells(&row).map(|cells| Row::new(row.number, cells.iter().map(without_formula_guard)));
        unwrapped.push(whole.unwrap_or(Ok(row))?)?;
    }
    Ok(unwrapped)
}
