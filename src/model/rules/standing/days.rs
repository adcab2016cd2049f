//! Cells that list days: dates, ranges of dates, and weekdays.

use crate::scenario::standing::bound::Item;
use crate::{Clock, DateOrder, Day, Span, Stamp, Weekdays, split_typed_list};

/// The first and the last date of `DATE`, or of a range as people write it.
fn ends(text: &str) -> Option<[Stamp; 2]> {
    let date = |text: &str| {
        Stamp::parse_date(text.trim())
            .ok()
            .filter(|stamp| stamp.clock() == Clock::Dates)
    };
    let range = |mark| {
        let mut cuts = text.match_indices(mark).take(8);
        cuts.find_map(|(at, mark): (usize, &str)| {
            Some([date(&text[..at])?, date(&text[at + mark.len()..])?])
        })
    };
    ["..", " to ", "–", "-", " bis ", " until "]
        .into_iter()
        .find_map(range)
        .or_else(|| date(text).map(|day| [day; 2]))
}

fn items(cell: &str) -> Vec<String> {
    split_typed_list(cell, |item| {
        ends(item).is_some() || Weekdays::parse(item).is_some()
    })
}

/// The first and the last date of each item, if `cell` lists nothing but dates.
pub fn dates_in(cell: &str) -> Option<Vec<[Stamp; 2]>> {
    items(cell).iter().map(|item| ends(item)).collect()
}

/// The order of day and month, if some date in `cells` can be read in only one.
pub fn order_in<'a>(cells: impl Iterator<Item = &'a str>) -> Option<DateOrder> {
    cells
        .flat_map(items)
        .filter_map(|item| ends(&item))
        .flatten()
        .find_map(|stamp| match stamp {
            Stamp::Dated {
                month_first: None, ..
            } => Some(DateOrder::DayFirst),
            Stamp::Dated {
                day_first: None, ..
            } => Some(DateOrder::MonthFirst),
            _ => None,
        })
}

pub fn day_items(cell: &str, clock: Clock, order: Option<DateOrder>) -> Option<Vec<Item>> {
    let mut all = Vec::new();
    for item in items(cell) {
        match ends(&item).filter(|_| clock.has_dates()) {
            Some(ends) => {
                let day = |stamp: Stamp| {
                    Some(Day::of_date(
                        stamp
                            .on(Clock::Dates, order)
                            .ok()?
                            .floor(Span::DAY)
                            .civil()
                            .date(),
                    ))
                };
                let (first, last) = (day(ends[0])?, day(ends[1])?);
                all.push((first <= last).then_some(Item::Days(first, last))?);
            }
            None if item.contains(char::is_numeric) => return None,
            None => all.extend(
                Weekdays::parse(&item)?
                    .days()
                    .map(|day| Item::Weekday(day as i64)),
            ),
        }
    }
    Some(all)
}
