//! Opening hours that a table of machines or resources gives in several columns.

use crate::table::vocabulary::lists;
use crate::table::{
    Answer, Heading, Holds, Key, Question, Subject, Table, joined_period, vocabulary as words,
};
use model::{Clock, Opening, Stamp};

const OPENS: &str = "open opens opening openingtime opentime opensat openfrom availablefrom shiftstart signon offnet ouverture apertura";
const CLOSES: &str = "close closes closing closingtime closetime closesat openuntil opento availableuntil availableto \
    shiftend signoff schliesst fermeture cierre chiusura";

/// Joins such columns as Days, Opens and Closes. From and To could as well be a closure, so those are offered.
pub fn map_columns(table: &mut Table, clock: Clock) {
    if clock == Clock::Numbers || table.mapping.is_asked(Key::Open) {
        return;
    }
    let Some((pair, is_sure)) = find_pair(table) else {
        return;
    };
    match first_fault(table, &pair, clock) {
        None if is_sure => map_with_days(table, pair, clock),
        _ if table.mapping.has(Key::Open) => {}
        None => {
            let [opens, closes] = pair.map(|column| &table.heading(column).text);
            let text =
                format!("\"{opens}\" and \"{closes}\" are only notes, and give no opening hours");
            let answer = |(label, key): (&str, Key)| Answer::MachineColumn {
                label: label.to_owned(),
                key,
                heading: table.headings(&pair),
            };
            let answers = [
                ("them as opening hours", Key::Open),
                ("them as a closure", Key::Closed),
            ]
            .map(answer);
            match table.subject {
                Subject::Machines => table.offers.push(Question::new(text, answers)),
                _ => table.note(text),
            }
        }
        Some(fault) => {
            let [opens, closes] = pair.map(|column| &table.heading(column).text);
            table.note(format!(
                "\"{opens}\" and \"{closes}\" are only notes, and give no opening hours: {fault}"
            ));
        }
    }
}

/// The columns of the two ends, and whether their headings surely mean opening hours.
fn find_pair(table: &Table) -> Option<([usize; 2], bool)> {
    let mapped = table.mapping.of(Key::Open).iter().copied();
    let has_times = |&column: &usize| {
        let mut cells = table.filled(column);
        cells.any(|cell| Stamp::parse_on_clock(cell.text).is_ok())
    };
    let candidates = Vec::from_iter(mapped.chain(table.unmarked_columns()).filter(has_times));
    let find = |is_named: &dyn Fn(&Heading) -> bool| {
        let mut columns = candidates.iter().copied();
        columns.find(|&column| is_named(table.heading(column)))
    };
    let named = |list| find(&|heading| lists(list, &heading.plain));
    let either = |a, b| find(&|heading| heading.is(a) || heading.is(b));
    let (pair, is_sure) = match (named(OPENS), named(CLOSES)) {
        (Some(opens), Some(closes)) => ([opens, closes], true),
        _ => {
            let from = either(words::STARTS, words::FROMS)?;
            ([from, either(words::ENDS, words::TOS)?], false)
        }
    };
    let mapped = table.mapping.first(Key::Open);
    mapped
        .is_none_or(|column| column == pair[0])
        .then_some((pair, is_sure))
}

/// Why `columns` do not give an opening in every row that has any of them.
fn first_fault(table: &Table, columns: &[usize], clock: Clock) -> Option<String> {
    table.rows.iter().find_map(|row| {
        let mut texts = Vec::from_iter(columns.iter().map(|&column| row.text(column)));
        texts.retain(|text| !text.is_empty());
        let cause = Opening::parse(&joined_period(&texts), clock).err();
        let cause = cause.filter(|_| !texts.is_empty())?;
        Some(format!("in row {}, {cause}", row.number))
    })
}

/// Takes a column of days along if it reads, and points out the days and times that are left over.
fn map_with_days(table: &mut Table, [opens, closes]: [usize; 2], clock: Clock) {
    table.mapping.set(Key::Open, vec![opens, closes]);
    let has_days = |&column: &usize| {
        let heading = table.heading(column);
        heading.is(words::DATES)
            || heading.is(words::WEEKDAY_SETS)
            || matches!(table.holds(column), Holds::Weekdays | Holds::WeekdaySets)
    };
    let has_hours = |column: &usize| {
        let heading = table.heading(*column);
        has_days(column) || heading.has(OPENS) || heading.has(CLOSES)
    };
    let filled = |&column: &usize| table.filled(column).next().is_some();
    let mut others = Vec::from_iter(table.unmarked_columns().filter(filled).filter(has_hours));
    if let [days] = Vec::from_iter(others.iter().copied().filter(has_days))[..]
        && first_fault(table, &[days, opens, closes], clock).is_none()
    {
        table.mapping.set(Key::Open, vec![days, opens, closes]);
        others.retain(|&column| column != days);
    }
    for column in others {
        let heading = &table.heading(column).text;
        table.note(format!(
            "\"{heading}\" is only a note, and changes no opening hours"
        ));
    }
}

/// Points out the first period of each column that people may take to be a day longer.
pub fn note_last_days(table: &mut Table) {
    for key in [Key::Open, Key::Closed] {
        let note = table
            .rows
            .iter()
            .flat_map(|row| table.text(row, key))
            .find(|text| Opening::stops_before_last_day(text))
            .map(|text| {
                let longer = text.replace("..", " to ");
                format!("{text} ends as its last day begins; {longer} includes that day")
            });
        if let Some(note) = note {
            table.note(note);
        }
    }
}
