//! Whether `03/04/2027` has the day or the month first.

use crate::import::question::{Answer, Question};
use model::DateOrder::{self, DayFirst, MonthFirst};
use model::{Period, Span, Stamp, Time};

/// The order that most of the dates can only be read in.
pub fn shown_order(stamps: impl Iterator<Item = Stamp>) -> Option<DateOrder> {
    let (mut day_only, mut month_only) = (0, 0);
    for stamp in stamps {
        day_only += usize::from(matches!(
            stamp,
            Stamp::Dated {
                month_first: None,
                ..
            }
        ));
        month_only += usize::from(matches!(
            stamp,
            Stamp::Dated {
                day_first: None,
                ..
            }
        ));
    }
    (day_only + month_only > 0).then_some(if day_only >= month_only {
        DayFirst
    } else {
        MonthFirst
    })
}

/// The order of dates that all read both ways, and a remark on it. `periods` gives the jobs under each. It is a question
/// if other jobs would overlap, if the days lie far apart either way, or if `always_matters`.
pub fn likeliest(
    example: Stamp,
    periods: impl Fn(DateOrder) -> Vec<Period>,
    always_matters: bool,
) -> Result<(DateOrder, Question), Question> {
    let Stamp::Dated {
        day_first: Some(dmy),
        month_first: Some(mdy),
        ..
    } = example
    else {
        unreachable!("it reads both ways")
    };
    let [days, months] = [DayFirst, MonthFirst].map(periods);
    let backwards = |periods: &[Period]| {
        periods
            .iter()
            .filter(|period| period.end < period.start)
            .count()
    };
    let horizon = |periods: &[Period]| {
        periods
            .iter()
            .copied()
            .reduce(Period::join)
            .map(Period::length)
    };

    // Days that follow each other one way lie months apart the other.
    let is_close =
        |periods: &[Period]| horizon(periods).is_some_and(|length| length < Span::DAY.times(14));
    let differ = always_matters
        || overlaps(&days) != overlaps(&months)
        || !is_close(&days) && !is_close(&months);
    if backwards(&days) == backwards(&months) && differ {
        let text = format!(
            "every date reads both day first and month first (one is {dmy} or {mdy}), and that gives different jobs"
        );
        return Err(Question::new(
            text,
            [DayFirst, MonthFirst].map(Answer::Dates),
        ));
    }
    let is_day_first = (backwards(&days), horizon(&days)) <= (backwards(&months), horizon(&months));
    let (taken, other, date) = if is_day_first {
        (DayFirst, MonthFirst, dmy)
    } else {
        (MonthFirst, DayFirst, mdy)
    };
    let text = format!(
        "the dates were read {} (one is {date})",
        Answer::Dates(taken).label()
    );
    Ok((taken, Question::new(text, [Answer::Dates(other)])))
}

/// For each period, a digest of the set of those that it overlaps: all that start before its end, less all that end by
/// its start.
fn overlaps(periods: &[Period]) -> Vec<u64> {
    let sums = |moment: fn(&Period) -> Time| {
        let mut tokens = fastrand::Rng::with_seed(0);
        let mut sums: Vec<(Time, u64)> = periods
            .iter()
            .map(|period| (moment(period), tokens.u64(..)))
            .collect();
        sums.sort_unstable();
        for at in 1..sums.len() {
            sums[at].1 = sums[at].1.wrapping_add(sums[at - 1].1);
        }
        sums
    };
    let before = |sums: &[(Time, u64)], moment: Time| {
        sums[..sums.partition_point(|entry| entry.0 < moment)]
            .last()
            .map_or(0, |entry| entry.1)
    };
    let (starts, ends) = (sums(|period| period.start), sums(|period| period.end));
    let digest = |period: &Period| {
        before(&starts, period.end.max(period.start + Span(1)))
            .wrapping_sub(before(&ends, period.start + Span(1)))
    };
    periods.iter().map(digest).collect()
}
