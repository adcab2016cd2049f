//! The mapping of a table of options.

use crate::Diagnostic;
use crate::options::{ImportOptions, Role};
use crate::outcome::Import;
use crate::sheet::Sheet;
use crate::table::{Key, Subject, Table};

pub const SHEET: &str = "options";

/// Whether `sheet` is named for options, and has their two needed columns.
pub fn lists_options(sheet: &Sheet) -> bool {
    sheet.name.trim().eq_ignore_ascii_case(SHEET)
        && super::guessed(sheet, Subject::ByJob)
            .is_ok_and(|table| table.mapping.has(Key::Name) && table.mapping.has(Key::Machine))
}

/// `None` for a sheet that only has the name.
pub fn table<'a>(
    sheet: &'a Sheet,
    is_own: bool,
    options: &ImportOptions,
    import: &mut Import,
) -> Result<Option<Table<'a>>, Diagnostic> {
    let mut table = super::guessed(sheet, Subject::ByJob)?;
    let lack = format!(
        "options need the columns job and machine; {}",
        table.listing()
    );
    let found = [Key::Name, Key::Machine, Key::Start, Key::End].map(|key| table.mapping.has(key));
    match found {
        [true, true, ..] if !sheet.is_hidden => {}
        [true, true, ..] => {
            import
                .notes
                .push(table.problem("it is hidden, and was passed over"));
            return Ok(None);
        }
        [true, _, true, true] | [_, true, true, true] if !sheet.is_hidden => {
            return Err(table.problem(lack));
        }
        _ if is_own => return Err(table.problem(lack)),
        _ => {
            import
                .notes
                .push(table.problem(format!("it was passed over, since {lack}")));
            return Ok(None);
        }
    }
    import.take(sheet, Role::Named);
    let value = table
        .free_columns()
        .find(|&column| table.heading(column).plain == Key::Value.name());
    table.mapping.guess(Key::Value, value);
    table.find_decimal_mark(options);
    let unread = Vec::from_iter(
        table
            .free_columns()
            .map(|column| format!("\"{}\"", table.heading(column).text)),
    );
    if !unread.is_empty() {
        table.note(format!(
            "an option has a job, a machine, a start, an end and a value, so these were not read: {}",
            unread.join(", ")
        ));
    }
    import.notes.append(&mut table.notes);
    Ok(Some(table))
}
