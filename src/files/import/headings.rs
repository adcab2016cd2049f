//! Which row is the header, and which column is which field.

use super::{ImportOptions, field_keys};
use crate::files::sheet::{Row, Sheet};
use crate::model::{Field, Goal, MachineField};

/// The column, in a table of jobs or a plan, that says where each job stands now.
pub const MACHINE: &str = "machine";
/// How far down a header is looked for.
const ROWS_SEARCHED: usize = 30;

const STARTS: &str = "start begin from checkin onblock inblock beginn anfang von inicio debut 开始";
const ENDS: &str = "end finish to until stop checkout offblock outblock ende bis fin 结束";
const ARRIVALS: &str = "arrival arrive arrives arr sta eta ankunft llegada arrivee 到达";
const DEPARTURES: &str = "departure depart departs dep std etd abflug abfahrt salida 出发";
const DATES: &str = "date day datum fecha 日期";
const TIMES: &str = "time datetime at zeit uhrzeit 时刻 时间";
const MACHINES: &str = "machine gate stand room theatre theater driver engineer resource vehicle bay berth 登机口";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Jobs(Goal),
    Machines,
    /// A plan or a table of values: rows that name a job.
    ByJob,
}

impl Kind {
    pub fn keys(self) -> Vec<&'static str> {
        match self {
            Self::Jobs(goal) => field_keys(goal),
            Self::Machines => MachineField::ALL.iter().map(|field| field.key()).collect(),
            Self::ByJob => vec!["id", MACHINE, "start"],
        }
    }

    /// The other names of a field, the likeliest first.
    fn synonyms(self, key: &str) -> Vec<&'static str> {
        let lists: &[&str] = match (self, key) {
            (Self::Machines, "id") => &["name", MACHINES],
            (_, "id") => &[
                "job name flight flightno flightnumber turn trip operation case task order booking reservation 飞机转场记录号 航班号 航班",
            ],
            (_, "start") => &[STARTS, ARRIVALS],
            (_, "end") => &[ENDS, DEPARTURES],
            (_, "duration") => &["length minutes mins hours processingtime dauer 时长"],
            (_, "value") => &["priority weight profit revenue passengers pax score"],
            (_, "weight") => &["priority value penalty tardinessweight"],
            (_, "class") => &["type category kind size aircraft aircrafttype specialty speciality licence license"],
            (_, "required") => &["mandatory must"],
            (_, "pin") => &["pinned pinnedto"],
            (_, MACHINE) => &[MACHINES],
            (_, "release") => &["releasedate releasetime ready"],
            (_, "due") => &["duedate duetime deadline"],
            (_, "max_work") => &["workinglimit worklimit maxworkingtime"],
            (_, "max_spread") => &["spreadlimit"],
            (_, "buffer") => &["turnaround changeover"],
            (_, "open") => &["openinghours opening shift"],
            _ => &[],
        };
        lists.iter().flat_map(|list| list.split(' ')).collect()
    }
}

/// A heading in lower case, without spaces, marks or a unit in brackets.
pub fn plain(heading: &str) -> String {
    let without_unit = heading.split(['(', '[', '（']).next().filter(|words| !words.is_empty()).unwrap_or(heading);
    without_unit.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The unit that a heading such as `Duration (h)` gives to bare numbers.
pub fn unit(heading: &str) -> Option<&'static str> {
    heading.to_lowercase().split(|c: char| !c.is_alphabetic()).find_map(|word| match word {
        "h" | "hr" | "hrs" | "hour" | "hours" => Some("h"),
        "s" | "sec" | "seconds" => Some("s"),
        "d" | "days" => Some("d"),
        _ => None,
    })
}

/// The columns that `--column FIELD=HEADING` means.
pub fn named(heading: &str, headings: &[String]) -> Option<Vec<usize>> {
    let one = |name: &str| {
        let exact = headings.iter().position(|heading| heading == name.trim());
        exact.or_else(|| headings.iter().position(|heading| !plain(name).is_empty() && plain(heading) == plain(name)))
    };
    let whole = headings.iter().position(|other| other == heading).map(|column| vec![column]);
    if heading.is_empty() { Some(Vec::new()) } else { whole.or_else(|| heading.split('+').map(one).collect()) }
}

/// Gives columns to the fields that `taken` lacks. A date in a column of its own is joined to its time.
pub fn guess(kind: Kind, headings: &[String], taken: &mut Vec<(&'static str, Vec<usize>)>) {
    let plain_headings: Vec<String> = headings.iter().map(|heading| plain(heading)).collect();
    for by_synonym in [false, true] {
        for key in kind.keys() {
            if taken.iter().any(|(other, _)| *other == key) {
                continue;
            }
            let is_free = |column: &usize| taken.iter().all(|(_, columns)| !columns.contains(column));
            let find = |name: &str| (0..headings.len()).filter(is_free).find(|&column| plain_headings[column] == name);
            let paired = |stem: &str, endings: &str| {
                plain_headings.iter().find(|heading| heading.contains(stem))?;
                let mut endings = endings.split(' ');
                endings.find_map(|ending| find(&format!("{stem}{ending}")).or_else(|| find(&format!("{ending}{stem}"))))
            };
            let columns = |name: &str| {
                let (date, time) = if matches!(key, "start" | "end") {
                    (paired(name, DATES), paired(name, TIMES))
                } else {
                    (None, None)
                };
                let columns: Vec<usize> = match (date, find(name), time) {
                    (None, Some(date), Some(time)) => vec![date, time],
                    (date, whole, time) => date.into_iter().chain(time.or(whole)).collect(),
                };
                (!columns.is_empty()).then_some(columns)
            };
            let any_id = || {
                let is_id = |&column: &usize| headings[column].to_lowercase().rsplit([' ', '_']).next() == Some("id");
                (0..headings.len()).filter(is_free).find(is_id).filter(|_| key == "id").map(|column| vec![column])
            };
            let found = if by_synonym {
                kind.synonyms(key).into_iter().find_map(columns).or_else(any_id)
            } else {
                columns(&plain(key))
            };
            taken.extend(found.map(|columns| (key, columns)));
        }
    }
}

/// A column of dates that both times share.
pub fn shared_date(headings: &[String]) -> Option<usize> {
    headings.iter().position(|heading| DATES.split(' ').any(|name| plain(heading) == name))
}

pub fn is_arrival(heading: &str) -> bool {
    ARRIVALS.split(' ').any(|name| plain(heading).contains(name)) && !plain(heading).contains("start")
}

/// What the machines of a plan are called, if the heading is an English word for them.
pub fn machine_word(heading: &str) -> Option<String> {
    Some(plain(heading)).filter(|word| word.is_ascii() && MACHINES.split(' ').any(|name| name == word))
}

/// The same for the jobs, from the heading of their names.
pub fn job_word(heading: &str) -> Option<&'static str> {
    ["flight", "trip", "operation", "task", "order", "booking"]
        .into_iter()
        .find(|word| plain(heading).starts_with(word))
}

fn recognised(kind: Kind, row: &Row, options: &ImportOptions) -> Vec<&'static str> {
    let headings: Vec<String> = row.cells().take(200).map(str::to_owned).collect();
    let mut taken = Vec::new();
    if matches!(kind, Kind::Jobs(_)) {
        let asked = |key| Some((key, named(&options.columns.iter().find(|(field, _)| field == key)?.1, &headings)?));
        taken.extend(kind.keys().into_iter().filter_map(asked));
    }
    guess(kind, &headings, &mut taken);
    taken.into_iter().filter(|(_, columns)| !columns.is_empty()).map(|(key, _)| key).collect()
}

/// The position in `sheet.rows` of the row that names the most fields or, among equals, the first of the widest.
pub fn header(kind: Kind, sheet: &Sheet, options: &ImportOptions) -> Option<usize> {
    let rows = || sheet.rows.iter().take(ROWS_SEARCHED).enumerate();
    let has_words = |row: &Row| {
        !options.columns.is_empty()
            || row.cells().any(|cell| cell.chars().filter(|c| c.is_alphabetic()).nth(1).is_some())
    };
    let fields: Vec<usize> =
        rows().map(|(_, row)| if has_words(row) { recognised(kind, row, options).len() } else { 0 }).collect();
    let is_title = |row: &Row| row.cells().filter(|cell| !cell.is_empty()).count() == 1;
    rows().max_by_key(|&(at, row)| (fields[at], !is_title(row), std::cmp::Reverse(at))).map(|(at, _)| at)
}

fn fields(goal: Goal, sheet: &Sheet, options: &ImportOptions) -> Vec<&'static str> {
    let kind = Kind::Jobs(goal);
    header(kind, sheet, options).map(|at| recognised(kind, &sheet.rows[at], options)).unwrap_or_default()
}

/// How much `sheet` looks like a table of jobs; greater is more.
pub fn likeness(sheet: &Sheet, options: &ImportOptions) -> (bool, bool, usize) {
    let fields = fields(options.goal.unwrap_or_default(), sheet, options);
    (fields.contains(&"start"), fields.contains(&"end") || fields.contains(&"duration"), fields.len())
}

/// A sequencing goal if the table has its columns and no start.
pub fn likely_goal(sheet: &Sheet, options: &ImportOptions) -> Goal {
    let sequencing = fields(Goal::Tardiness, sheet, options);
    let has = |key| sequencing.contains(&key);
    match () {
        () if likeness(sheet, options).0 => Goal::Value,
        () if has("first") && has("second") => Goal::Makespan,
        () if !has("duration") || !has("due") => Goal::Value,
        () if has("early_weight") => Goal::EarlyTardy,
        () if has("release") => Goal::LateJobs,
        () => Goal::Tardiness,
    }
}
