//! Marks that say what a heading or a cell is not: a field, or a value of its own.

use crate::table::vocabulary::lists;
use crate::table::{Heading, Key, vocabulary as words};
use model::Field;
use model::spelling::folded;

const MARK: &str = " (note)";

/// Whether one of our own tables would read a column under `heading` as a field that it shows only while that is in use.
pub fn is_reserved<F: Field>(heading: &str) -> bool {
    let plain = Heading::new(heading).plain;
    let mut optional = F::ALL
        .iter()
        .filter(|field| field.optional_rule().is_some())
        .map(|&field| Key::of(field));
    optional.any(|key| match Key::PLACES.contains(&key) {
        true => key.name() == heading,
        false => key.plain() == plain,
    })
}

/// The heading under which a note is never read as a field.
pub fn marked_as_note(heading: &str) -> String {
    format!("{heading}{MARK}")
}

/// The heading that was marked, if `text` is one.
pub fn unmarked(text: &str) -> Option<&str> {
    text.strip_suffix(MARK)
}

/// Whether the cell, such as `TBC` or `-`, only says that there is nothing to say.
pub fn is_placeholder(text: &str) -> bool {
    let letters: String = folded(text)
        .chars()
        .filter(|c| c.is_alphanumeric())
        .collect();
    letters.is_empty() && !is_ditto(text) || lists(words::PLACEHOLDERS, &letters)
}

/// Whether the cell says that it is the same as the one above.
pub fn is_ditto(text: &str) -> bool {
    matches!(
        text,
        "\"" | "''" | "〃" | "”" | "„" | "ditto" | "Ditto" | "dito" | "idem"
    )
}
