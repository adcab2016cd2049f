//! CSV and TSV in any common encoding, with any common separator and line end.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{Origin, Sheet};

/// A last line that is added to see whether an unclosed quote swallows it.
const SENTINEL: &str = "\u{1}";

/// The text, and a remark if its encoding had to be guessed.
pub fn decode(bytes: &[u8]) -> Result<(String, Option<String>), String> {
    let zeros_at = |parity: usize| bytes.iter().take(400).skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let mostly = bytes.len().min(400) / 8;
    let mut note = None;
    let (encoding, mark) = match Encoding::for_bom(bytes) {
        Some(marked) => marked,
        None if zeros_at(1) > mostly && zeros_at(0) <= mostly => (UTF_16LE, 0),
        None if zeros_at(0) > mostly && zeros_at(1) <= mostly => (UTF_16BE, 0),
        None if std::str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        None => {
            refuse_mixed(bytes)?;
            let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(100);
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            let sample = &bytes[first..bytes.len().min(first + (1 << 18))];
            detector.feed(sample, first + sample.len() == bytes.len());
            let encoding = detector.guess(None, Utf8Detection::Deny);
            note = Some(format!(
                "the text is not UTF-8, and was read as {} (if names look wrong, save it as UTF-8)",
                encoding.name()
            ));
            (encoding, 0)
        }
    };
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        Some(text) if !text.contains('\0') => Ok((text.into_owned(), note)),
        _ => Err("it is neither readable text nor a workbook; save it as CSV in UTF-8, or as xlsx".to_owned()),
    }
}

/// Text that is UTF-8 but for a few bytes would be garbled throughout if it were read as a code page.
fn refuse_mixed(bytes: &[u8]) -> Result<(), String> {
    let good: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    if good < 3 * bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count() {
        return Ok(());
    }
    let line = 1 + bytes.utf8_chunks().next().map_or(0, |chunk| chunk.valid().matches('\n').count());
    Err(format!("it is UTF-8, but line {line} has a character in another encoding; type that one again"))
}

pub fn parse(text: &str) -> Result<Sheet, String> {
    // Some Windows tools write \r\r\n, and old ones end the file with Ctrl-Z.
    let mut text = text.trim_end_matches('\u{1a}').replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    let declared = text.lines().next().and_then(|line| line.trim_matches('"').strip_prefix("sep=")?.bytes().next());
    if declared.is_some() {
        text.drain(..text.find('\n').unwrap_or(text.len()));
    }
    let separator = declared.unwrap_or_else(|| guess_separator(&text));
    let mut text = unpad_quotes(text, separator);
    text.extend(["\n", SENTINEL]);

    let mut sheet = Sheet { origin: Origin::Delimited(separator), ..Sheet::default() };
    let (mut reader, mut record, mut number) = (reader(&text, separator), csv::StringRecord::new(), 0);
    while reader.read_record(&mut record).map_err(|error| error.to_string())? {
        let start = record.position().map_or(0, |position| position.byte() as usize);
        number += 1 + text.as_bytes()[start..].iter().take_while(|&&byte| byte == b'\n').count();
        if record.len() == 1 && &record[0] == SENTINEL {
            return Ok(sheet);
        }
        sheet.push(number, record.iter().map(without_formula_guard))?;
    }
    Err(format!("a quote that opens in row {number} is never closed"))
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes())
}

/// The separator that splits the most of the first rows into the same number of cells.
fn guess_separator(text: &str) -> u8 {
    let sample = &text[..text.floor_char_boundary(1 << 20)];
    let agreement = |&separator: &u8| {
        let widths: Vec<usize> =
            reader(sample, separator).records().take(50).flatten().map(|record| record.len()).collect();
        let votes = widths
            .iter()
            .filter(|&&width| width > 1)
            .map(|width| (widths.iter().filter(|other| *other == width).count(), *width));
        votes.max()
    };
    b";\t,".iter().copied().max_by_key(agreement).unwrap_or(b',')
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
            let opens = before.bytes().last().is_none_or(|last| last == separator || last == b'\n');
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

/// Undoes the apostrophe that keeps a spreadsheet from reading text as a formula.
fn without_formula_guard(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| crate::files::export::looks_like_formula(rest)).unwrap_or(cell)
}
