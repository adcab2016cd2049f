//! The table `lookups`, which has a row for each cell of each lookup.

use rustc_hash::FxHashMap;

use crate::Diagnostic;
use crate::sheet::{LOOKUP_HEADINGS, Sheet};
use model::{Lookup, class_key};

/// `None` for a sheet that has other headings.
pub fn read(sheet: &Sheet) -> Option<Result<Vec<Lookup>, Diagnostic>> {
    let (_, rows) = sheet
        .rows
        .split_first()
        .filter(|(header, _)| header.texts().eq(LOOKUP_HEADINGS))?;
    let (mut lookups, mut positions) = (Vec::<Lookup>::new(), FxHashMap::default());
    for row in rows {
        let [name, by, key, heading, text] = [0, 1, 2, 3, 4].map(|column| row.text(column));
        let fail = |cause: &str| {
            Some(Err(Diagnostic::new(
                format!("{}, row {}", sheet.label, row.number),
                cause,
            )))
        };
        if [name, by, key, heading].contains(&"") {
            return fail("it needs a lookup, the column that it goes by, a key and a column");
        }
        let at = lookups
            .iter()
            .position(|own| own.name == name)
            .unwrap_or_else(|| {
                lookups.push(Lookup {
                    name: name.to_owned(),
                    by: by.to_owned(),
                    ..Lookup::default()
                });
                lookups.len() - 1
            });
        let lookup = &mut lookups[at];
        let column = lookup.column(heading).unwrap_or_else(|| {
            lookup.headings.push(heading.to_owned());
            for (_, cells) in &mut lookup.rows {
                cells.push(String::new());
            }
            lookup.headings.len() - 1
        });
        let position = *positions.entry((at, class_key(key))).or_insert_with(|| {
            lookup
                .rows
                .push((key.to_owned(), vec![String::new(); lookup.headings.len()]));
            lookup.rows.len() - 1
        });
        let cell = &mut lookup.rows[position].1[column];
        if lookup.by != by {
            return fail(&format!(
                "\"{name}\" goes by \"{}\" in the rows above",
                lookup.by
            ));
        } else if !cell.is_empty() {
            return fail(&format!("\"{heading}\" of \"{key}\" is given twice"));
        }
        text.clone_into(cell);
    }
    Some(Ok(lookups))
}
