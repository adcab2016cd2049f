//! Opening hours that a table of machines or resources gives in two columns.

use super::heading::Heading;
use super::table::Table;
use super::vocabulary::{self as words, lists};
use crate::model::{Clock, Opening, Stamp};

const OPEN: &str = "open";
const OPENS: &str = "open opens opening openingtime opentime opensat openfrom availablefrom shiftstart signon offnet ouverture apertura";
const CLOSES: &str = "close closes closing closingtime closetime closesat openuntil opento availableuntil availableto \
    shiftend signoff schliesst fermeture cierre chiusura";

/// Joins such columns as Opens and Closes. From and To could as well be a closure, so those get a note.
pub fn map_columns(table: &mut Table, clock: Clock) {
    if clock == Clock::Numbers || table.mapping.is_asked(OPEN) {
        return;
    }
    let is_time = |text: &str| Stamp::parse_on_clock(text).is_ok();
    let candidates = table
        .mapping
        .of(OPEN)
        .iter()
        .copied()
        .chain(table.unmarked_columns());
    let candidates = Vec::from_iter(candidates.filter(|&column| {
        table.filled(column).next().is_some() && table.filled(column).all(|cell| is_time(cell.text))
    }));
    let find = |is_named: &dyn Fn(&Heading) -> bool| {
        candidates
            .iter()
            .copied()
            .find(|&column| is_named(table.heading(column)))
    };
    let named = |list| find(&|heading| lists(list, &heading.plain));
    let either = |a, b| find(&|heading| heading.is(a) || heading.is(b));
    let (pair, is_sure) = match (named(OPENS), named(CLOSES)) {
        (Some(opens), Some(closes)) => ([opens, closes], true),
        _ => match (
            either(words::STARTS, words::FROMS),
            either(words::ENDS, words::TOS),
        ) {
            (Some(opens), Some(closes)) => ([opens, closes], false),
            _ => return,
        },
    };
    if table
        .mapping
        .first(OPEN)
        .is_some_and(|column| column != pair[0])
    {
        return;
    }
    let reads =
        |texts: [&str; 2]| texts == [""; 2] || Opening::parse(&texts.join(".."), clock).is_ok();
    if is_sure
        && table
            .rows
            .iter()
            .all(|row| reads(pair.map(|column| row.text(column))))
    {
        table.mapping.set(OPEN, pair.into());
    } else if !table.mapping.has(OPEN) {
        let [opens, closes] = pair.map(|column| &table.heading(column).text);
        table.note(format!(
            "\"{opens}\" and \"{closes}\" are only notes, and give no opening hours"
        ));
    }
}
