//! Gathers the journeys that lists and matrices give, and makes one table of them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::outcome::Import;
use crate::sheet::Cell;
use crate::table::marks::is_ditto;
use crate::table::{Answer, CellError, Question};
use crate::{Diagnostic, Sheet};
use model::{Clock, Journey, Noun, Span, Travel, Value, class_key};

/// If most times lie outside this, their unit is in doubt.
const LIKELY_TIMES: std::ops::RangeInclusive<Span> = Span::MINUTE.times(2)..=Span::HOUR.times(4);
const MOST_RESPELLINGS_NOTED: usize = 10;

/// What one list or matrix gives.
pub struct Given<'a> {
    pub sheet: &'a Sheet,
    pub is_matrix: bool,
    pub has_times: bool,
    pub has_costs: bool,
    /// Whether it names the unit of its times.
    pub has_unit: bool,
    /// For the summary.
    pub how: String,
    pub rows: usize,
}

#[derive(Clone, Copy)]
struct Entry {
    /// The positions of the origin and the destination among the places.
    ends: [u32; 2],
    /// The position of its list or matrix among those given.
    part: u16,
    row: u32,
    /// Whether the cell does not say that there is no way.
    is_open: bool,
    journey: Journey,
}

#[derive(Default)]
pub struct Journeys<'a> {
    pub clock: Clock,
    jobs: usize,
    parts: Vec<Given<'a>>,
    /// Each in its first spelling.
    places: Vec<&'a str>,
    as_written: FxHashMap<&'a str, usize>,
    by_key: FxHashMap<String, usize>,
    entries: Vec<Entry>,
    problems: Vec<Diagnostic>,
    notes: Vec<Diagnostic>,
}

impl<'a> Journeys<'a> {
    /// For a scenario of at most so many `jobs`.
    pub fn new(clock: Clock, jobs: usize) -> Self {
        Self {
            clock,
            jobs,
            ..Self::default()
        }
    }

    /// What follows is about `part`.
    pub fn begin(&mut self, part: Given<'a>) {
        let repeats =
            |other: &Given| other.has_times && part.has_times || other.has_costs && part.has_costs;
        if self.parts.iter().any(repeats) {
            let what = if part.has_times { "times" } else { "costs" };
            let cause = format!(
                "the {what} are given twice; a second matrix of costs has Cost in its corner or its title"
            );
            self.problems
                .push(Diagnostic::new(&part.sheet.label, cause));
        }
        self.entries.reserve(part.rows);
        self.parts.push(part);
    }

    /// The position of the place in `cell`.
    pub fn place(&mut self, cell: Cell<'a>) -> Result<usize, String> {
        let name = cell.sound()?.text;
        if let Some(&known) = self.as_written.get(name) {
            return Ok(known);
        } else if is_ditto(name) {
            return Err("write the place out, since a ditto mark is not read here".to_owned());
        }
        let place = *self
            .by_key
            .entry(class_key(name))
            .or_insert(self.places.len());
        match self.places.get(place) {
            None => self.places.push(name),
            Some(_) if self.notes.len() >= MOST_RESPELLINGS_NOTED => {}
            Some(spelling) => self.remark(format!(
                "the place \"{name}\" was taken to be \"{spelling}\""
            )),
        }
        self.as_written.insert(name, place);
        Ok(place)
    }

    /// With no `journey`, the table says that there is no way.
    pub fn add(&mut self, ends: [usize; 2], journey: Option<Journey>, row: usize) {
        let places = ends.map(|end| self.places[end]);
        if let Some(cause) =
            journey.and_then(|journey| journey.fault(places, self.clock, self.jobs))
        {
            return self.refuse(row, "", cause.into());
        }
        self.entries.push(Entry {
            ends: ends.map(|end| end as u32),
            part: self.parts.len() as u16 - 1,
            row: row as u32,
            is_open: journey.is_some(),
            journey: journey.unwrap_or_default(),
        });
    }

    pub fn refuse(&mut self, row: usize, heading: &str, cause: CellError) {
        let problem = Diagnostic {
            column: Some(heading.to_owned()).filter(|heading| !heading.is_empty()),
            advice: cause.advice(),
            ..self.problem(self.parts.len() - 1, row, cause)
        };
        self.problems.push(problem);
    }

    pub fn remark(&mut self, text: String) {
        let label = self.parts.last().map_or("", |part| &part.sheet.label);
        self.notes.push(Diagnostic::new(label, text));
    }

    fn problem(&self, part: usize, row: usize, cause: impl std::fmt::Display) -> Diagnostic {
        let problem = Diagnostic {
            row: Some(row),
            ..Diagnostic::new(&self.parts[part].sheet.label, cause)
        };
        problem.unskippable()
    }

    /// Whether the latest part gives the same with its origins and destinations swapped.
    pub fn is_last_symmetric(&self) -> bool {
        let last = self
            .entries
            .iter()
            .filter(|entry| usize::from(entry.part) + 1 == self.parts.len() && entry.is_open);
        let journeys: FxHashMap<_, _> = last.map(|entry| (entry.ends, entry.journey)).collect();
        journeys
            .iter()
            .all(|(&[from, to], journey)| journeys.get(&[to, from]) == Some(journey))
    }

    fn in_words(&self, entry: &Entry) -> String {
        Journey::in_words(entry.ends.map(|end| self.places[end as usize]))
    }

    /// The table, in which a journey has from `old` any time or cost that is not given.
    pub fn finish(
        mut self,
        is_both_ways: Option<bool>,
        old: &Travel,
        import: &mut Import,
    ) -> Result<Travel, Question> {
        self.sort_places();
        self.drop_repeats();
        let one_way = self.one_way();
        match is_both_ways {
            Some(true) => {
                let back = |entry: &Entry| Entry {
                    ends: [entry.ends[1], entry.ends[0]],
                    ..*entry
                };
                let backs = Vec::from_iter(one_way.iter().map(|&at| back(&self.entries[at])));
                self.entries.extend(backs);
                self.sort();
            }
            None if self.problems.is_empty() => {
                import.offers.extend(self.doubt_ways_back(&one_way)?)
            }
            _ => {}
        }
        let journeys = self.joined(old);
        self.doubt_unit(&journeys);
        let counts = [
            ("journey", "journeys", journeys.len()),
            (
                "place",
                "places",
                self.places.iter().filter(|place| !place.is_empty()).count(),
            ),
        ];
        let [count, places] = counts.map(|(one, many, count)| Noun::new(one, many).count(count));
        let how = Vec::from_iter(self.parts.iter().map(|part| part.how.as_str())).join("; ");
        import.travel = Some(format!("{count} among {places}, with {how}"));
        import.problems.append(&mut self.problems);
        import.notes.append(&mut self.notes);
        let places = Vec::from_iter(self.places.iter().map(|&place| Arc::from(place)));
        Ok(Travel::of(&places, &journeys))
    }

    /// Puts the places in the order of the table that they are for, and the entries in theirs.
    fn sort_places(&mut self) {
        let mut order = Vec::from_iter(0..self.places.len());
        order.sort_unstable_by_key(|&place| self.places[place]);
        let mut ranks = vec![0; order.len()];
        for (rank, &place) in (0..).zip(&order) {
            ranks[place] = rank;
        }
        self.places.sort_unstable();
        for entry in &mut self.entries {
            entry.ends = entry.ends.map(|end| ranks[end as usize]);
        }
        self.sort();
    }

    /// The entries for one pair of places stay in the order in which they were added.
    fn sort(&mut self) {
        self.entries
            .sort_by_key(|entry| u64::from(entry.ends[0]) << 32 | u64::from(entry.ends[1]));
    }

    fn drop_repeats(&mut self) {
        let mut entries = std::mem::take(&mut self.entries);
        entries.dedup_by(|later, first| {
            let is_repeat = (later.ends, later.part) == (first.ends, first.part);
            if is_repeat && (later.is_open, later.journey) != (first.is_open, first.journey) {
                let cause = format!(
                    "{} is given otherwise in row {}",
                    self.in_words(later),
                    first.row
                );
                self.problems
                    .push(self.problem(later.part.into(), later.row as usize, cause));
            }
            is_repeat
        });
        self.entries = entries;
    }

    /// The positions of the journeys between two places whose list or matrix says nothing of the way back.
    fn one_way(&self) -> Vec<usize> {
        let start = |place| {
            self.entries
                .partition_point(|entry| (entry.ends[0] as usize) < place)
        };
        let starts = Vec::from_iter((0..=self.places.len()).map(start));
        let lacks_way_back = |entry: &Entry| {
            let [from, to] = entry.ends.map(|end| end as usize);
            let onward = &self.entries[starts[to]..starts[to + 1]];
            entry.is_open
                && !self.places[from].is_empty()
                && !self.places[to].is_empty()
                && onward
                    .binary_search_by_key(&(entry.ends[0], entry.part), |back| {
                        (back.ends[1], back.part)
                    })
                    .is_err()
        };
        (0..self.entries.len())
            .filter(|&at| lacks_way_back(&self.entries[at]))
            .collect()
    }

    /// A remark on the `one_way` journeys or, if they are most of a matrix, a question.
    fn doubt_ways_back(&self, one_way: &[usize]) -> Result<Option<Question>, Question> {
        let (mut remark, has_times) = (None, self.parts.iter().any(|part| part.has_times));
        for (at, part) in (0..).zip(&self.parts) {
            let mut own = one_way
                .iter()
                .map(|&entry| &self.entries[entry])
                .filter(|entry| entry.part == at);
            let Some(example) = own.next().map(|entry| self.in_words(entry)) else {
                continue;
            };
            // Beside times, an empty cost is only 0.
            let (count, says_ways) = (1 + own.count(), part.has_times || !has_times);
            let between = self
                .entries
                .iter()
                .filter(|entry| entry.part == at && entry.ends[0] != entry.ends[1]);
            if part.is_matrix && (says_ways || count > 2) && count * 4 >= between.count() * 3 {
                let text =
                    format!("the matrix gives {example}, like most others, in one direction only");
                return Err(Question::new(text, [true, false].map(Answer::BothWays)));
            } else if says_ways {
                let text = format!(
                    "no way back is given for {example}, so there is none: {count} such in all"
                );
                remark = Some(Question::new(text, [Answer::BothWays(true)]));
            }
        }
        Ok(remark)
    }

    /// Each pair once, with its time and its cost. Where times are given, they say whether there is a way.
    fn joined(&mut self, old: &Travel) -> Vec<([usize; 2], Journey)> {
        let has_times = self.parts.iter().any(|part| part.has_times);
        let has_costs = self.parts.iter().any(|part| part.has_costs);
        let mut journeys = Vec::with_capacity(self.entries.len());
        for entries in self.entries.chunk_by(|a, b| a.ends == b.ends) {
            let open = || entries.iter().filter(|entry| entry.is_open);
            let Some(first) = open().next() else {
                continue;
            };
            let ends = first.ends.map(|end| end as usize);
            let timed = open().find(|entry| self.parts[usize::from(entry.part)].has_times);
            let mut journey = Journey {
                time: timed.map_or(Span::ZERO, |entry| entry.journey.time),
                cost: open()
                    .map(|entry| entry.journey.cost)
                    .max()
                    .unwrap_or_default(),
            };
            if has_times && timed.is_none() && ends[0] != ends[1] {
                if journey.cost != Value::ZERO {
                    let cause = format!("{} has a cost and no time", self.in_words(first));
                    self.problems
                        .push(self.problem(first.part.into(), first.row as usize, cause));
                }
                continue;
            } else if let Some(old) = old.listed(self.places[ends[0]], self.places[ends[1]]) {
                journey.time = if has_times { journey.time } else { old.time };
                journey.cost = if has_costs { journey.cost } else { old.cost };
            }
            journeys.push((ends, journey));
        }
        journeys
    }

    fn doubt_unit(&mut self, journeys: &[([usize; 2], Journey)]) {
        let lacks_unit =
            |part: &&Given| part.has_times && !part.has_unit && self.clock != Clock::Numbers;
        let Some(part) = self.parts.iter().find(lacks_unit) else {
            return;
        };
        let times = || {
            journeys
                .iter()
                .map(|(_, journey)| journey.time)
                .filter(|&time| time > Span::ZERO)
        };
        let mut unlikely = times().filter(|time| !LIKELY_TIMES.contains(time));
        if let Some(example) = unlikely.next()
            && (1 + unlikely.count()) * 2 > times().count()
        {
            let text = format!(
                "times were read such as {}; a bare number is minutes, unless a heading such as \"time (h)\" or \"time (s)\" says otherwise",
                self.clock.span(example)
            );
            self.notes.push(Diagnostic::new(&part.sheet.label, text));
        }
    }
}
