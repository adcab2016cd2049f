//! Cells on the clipboard: text with tabs between them, as spreadsheets write and read it.

use super::delimited::{SENTINEL, without_formula_guard};
use super::looks_like_formula;
use super::row::tidy;

/// Text that a spreadsheet would run as a formula is guarded.
pub fn to_clipboard(rows: &[Vec<String>]) -> Result<String, String> {
    let mut writer = csv::WriterBuilder::new()
        .delimiter(b'\t')
        .from_writer(Vec::new());
    for row in rows {
        let guarded = row.iter().map(|cell| {
            let guard = if looks_like_formula(cell) { "'" } else { "" };
            format!("{guard}{cell}")
        });
        writer
            .write_record(guarded)
            .map_err(|error| error.to_string())?;
    }
    let bytes = writer.into_inner().map_err(|error| error.to_string())?;
    Ok(String::from_utf8_lossy(&bytes)
        .trim_end_matches('\n')
        .to_owned())
}

/// At least one row, each with at least one cell. Empty cells and rows keep their places.
pub fn from_clipboard(text: &str) -> Vec<Vec<String>> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let text = format!("{}\n{SENTINEL}", text.strip_suffix('\n').unwrap_or(&text));
    // A quote that is never closed is part of its cell.
    rows(&text, true)
        .or_else(|| rows(&text, false))
        .unwrap_or_default()
}

/// `None` if a quote swallows the last line.
fn rows(text: &str, has_quotes: bool) -> Option<Vec<Vec<String>>> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(b'\t')
        .quoting(has_quotes)
        .from_reader(text.as_bytes());
    let mut rows: Vec<Vec<String>> = Vec::new();
    for record in reader.records() {
        let record = record.ok()?;
        // The reader passes over empty lines.
        let start = record.position()?.byte() as usize;
        let passed = text.as_bytes()[start..]
            .iter()
            .take_while(|&&byte| byte == b'\n');
        rows.extend(passed.map(|_| vec![String::new()]));
        let cell = |cell| tidy(without_formula_guard(cell).text).into_owned();
        rows.push(record.iter().map(cell).collect());
    }
    (rows.pop()? == [SENTINEL]).then_some(rows)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn awkward_cells_come_back_as_they_were() {
        let rows = [
            ["a\tb", "say \"hi\""],
            ["two\nlines", "=1+1"],
            ["", ""],
            ["-5", "'=x"],
        ];
        let rows: Vec<_> = rows.map(|row| row.map(str::to_owned).to_vec()).into();
        let text = to_clipboard(&rows).unwrap();
        assert_eq!(
            text,
            "\"a\tb\"\t\"say \"\"hi\"\"\"\n\"two\nlines\"\t'=1+1\n\t\n-5\t''=x"
        );
        assert_eq!(from_clipboard(&text), rows);
    }

    #[test]
    fn empty_lines_keep_their_places_and_a_lone_quote_is_text() {
        assert_eq!(
            from_clipboard("\r\na\r\n\r\nb\r\n\r\n"),
            [[""], ["a"], [""], ["b"], [""]]
        );
        assert_eq!(from_clipboard("\"big\nsmall"), [["\"big"], ["small"]]);
    }
}
