//! What `calamine` does not report of a sheet: merged cells, hidden rows, and formulas without a result.

use std::error::Error;
use std::io::{Cursor, Read};
use std::ops::Range;

use calamine::Dimensions;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::{FxHashMap, FxHashSet};
use zip::ZipArchive;

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Rows and columns count from 0.
#[derive(Default)]
pub struct Survey {
    pub merged: Vec<Dimensions>,
    /// In order.
    pub hidden_rows: Vec<Range<u32>>,
    pub uncalculated: FxHashSet<(u32, u32)>,
}

/// By the name of the sheet.
pub fn of_xlsx(bytes: &[u8]) -> Outcome<FxHashMap<String, Survey>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let mut targets = FxHashMap::default();
    each_tag(&part(&mut archive, "xl/_rels/workbook.xml.rels")?, |tag| {
        targets.extend(attribute(tag, "Id").zip(attribute(tag, "Target")));
    })?;
    let mut sheets = Vec::new();
    each_tag(&part(&mut archive, "xl/workbook.xml")?, |tag| {
        sheets.extend(
            attribute(tag, "name").zip(attribute(tag, "id").and_then(|id| targets.remove(&id))),
        );
    })?;
    let survey = |(name, target): (String, String)| {
        let path = target
            .strip_prefix('/')
            .map_or_else(|| format!("xl/{target}"), str::to_owned);
        Ok((name, worksheet(&part(&mut archive, &path)?)?))
    };
    sheets.into_iter().map(survey).collect()
}

fn worksheet(xml: &str) -> Outcome<Survey> {
    let mut survey = Survey::default();
    if ["mergeCell", "hidden=", "<f>", "<f ", ":f>", ":f "]
        .iter()
        .all(|sign| !xml.contains(sign))
    {
        return Ok(survey);
    }
    let mut reader = Reader::from_str(xml);
    let (mut next_row, mut next_column) = (0u32, 0u32);
    let (mut at, mut is_text, mut lacks_result, mut is_in_value) = ((0, 0), false, false, false);
    loop {
        match reader.read_event()? {
            Event::Start(tag) | Event::Empty(tag) => match tag.local_name().as_ref() {
                "row" => {
                    let row = number(&tag, "r").map_or(next_row, |number| number.saturating_sub(1));
                    next_row = row.saturating_add(1);
                    next_column = 0;
                    if matches!(attribute(&tag, "hidden").as_deref(), Some("1" | "true")) {
                        survey.hidden_rows.push(row..next_row);
                    }
                }
                "c" => {
                    let named = attribute(&tag, "r").and_then(|name| position(&name));
                    at = named.unwrap_or((next_row.saturating_sub(1), next_column));
                    next_column = at.1.saturating_add(1);
                    is_text = attribute(&tag, "t").as_deref() == Some("str");
                    lacks_result = false;
                    is_in_value = false;
                }
                "f" => lacks_result = true,
                // The result may be the empty text.
                "v" if is_text => lacks_result = false,
                "v" | "is" => is_in_value = true,
                "mergeCell" => survey
                    .merged
                    .extend(attribute(&tag, "ref").and_then(|name| {
                        let (first, last) = name.split_once(':')?;
                        Some(Dimensions::new(position(first)?, position(last)?))
                    })),
                _ => {}
            },
            Event::Text(_) if is_in_value => lacks_result = false,
            Event::End(tag) if lacks_result && tag.local_name().as_ref() == "c" => {
                _ = survey.uncalculated.insert(at)
            }
            Event::Eof => return Ok(survey),
            _ => {}
        }
    }
}

/// By the name of the sheet.
pub fn of_ods(bytes: &[u8]) -> Outcome<FxHashMap<String, Survey>> {
    let mut sheets: Vec<(String, Survey)> = Vec::new();
    let (mut rows, mut column) = (0..0u32, 0u32);
    each_tag(
        &part(&mut ZipArchive::new(Cursor::new(bytes))?, "content.xml")?,
        |tag| {
            let count = |name| number(tag, name).unwrap_or(1).max(1);
            match (tag.local_name().as_ref(), sheets.last_mut()) {
                ("table", _) => {
                    sheets.push((
                        attribute(tag, "name").unwrap_or_default(),
                        Survey::default(),
                    ));
                    rows = 0..0;
                }
                ("table-row", Some((_, survey))) => {
                    rows = rows.end..rows.end.saturating_add(count("number-rows-repeated"));
                    column = 0;
                    if attribute(tag, "visibility")
                        .is_some_and(|visibility| visibility != "visible")
                    {
                        survey.hidden_rows.push(rows.clone());
                    }
                }
                ("table-cell" | "covered-table-cell", Some((_, survey))) => {
                    let (down, across) = (
                        count("number-rows-spanned") - 1,
                        count("number-columns-spanned") - 1,
                    );
                    if (down, across) != (0, 0) {
                        let last = (
                            rows.start.saturating_add(down),
                            column.saturating_add(across),
                        );
                        survey
                            .merged
                            .push(Dimensions::new((rows.start, column), last));
                    }
                    column = column.saturating_add(count("number-columns-repeated"));
                }
                _ => {}
            }
        },
    )?;
    Ok(sheets.into_iter().collect())
}

/// A part that is missing is empty: whether the workbook is sound is for its reader to say.
fn part(archive: &mut ZipArchive<Cursor<&[u8]>>, path: &str) -> Outcome<String> {
    let mut bytes = Vec::new();
    if let Ok(mut entry) = archive.by_name(path) {
        entry.read_to_end(&mut bytes)?;
    }
    Ok(String::from_utf8(bytes).unwrap_or_default())
}

fn each_tag(xml: &str, mut visit: impl FnMut(&BytesStart)) -> Outcome<()> {
    let mut reader = Reader::from_str(xml);
    loop {
        match reader.read_event()? {
            Event::Start(tag) | Event::Empty(tag) => visit(&tag),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag
        .attributes()
        .flatten()
        .find(|attribute| attribute.key.local_name().as_ref() == name)?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}

fn number(tag: &BytesStart, name: &str) -> Option<u32> {
    attribute(tag, name)?.parse().ok()
}

/// The row and the column of a cell such as `B7`.
fn position(name: &str) -> Option<(u32, u32)> {
    let (letters, digits) = name.split_at(
        name.find(|c: char| !c.is_ascii_uppercase())
            .filter(|&at| at < 4)?,
    );
    let column = letters.bytes().fold(0, |column, letter| {
        column * 26 + u32::from(letter - b'A') + 1
    });
    Some((
        digits.parse::<u32>().ok()?.checked_sub(1)?,
        column.checked_sub(1)?,
    ))
}
