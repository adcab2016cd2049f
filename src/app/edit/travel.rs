//! Changing the travel table, and the places of the jobs with it.

use files::JobColumn;
use files::typed::Numbers;
use model::{
    Clock, Field, FixedScenario, Job, JobField, Journey, Side, Span, Travel, Value, class_key,
    join_list, loose_heading, split_typed_list,
};

/// Filling every pair of more places than this would make a table that is too large to work with.
const MOST_FILLED: usize = 1000;

#[derive(Clone, Debug, PartialEq)]
pub enum TravelEdit {
    /// Switches travel on: copies the jobs' places from two columns, if given, and then fills the table.
    Begin {
        columns: Option<[JobColumn; 2]>,
        usual: Option<Journey>,
    },
    /// By origin and destination. `None` takes a journey off the list.
    Journeys(Vec<([String; 2], Option<Journey>)>),
    /// Gives this journey to each pair of different places that has none.
    Fill(Journey),
    /// Gives each journey to the other direction too, where that has none.
    Mirror,
    /// In the table, the jobs and the standing rules. The name of another place joins the two.
    Rename {
        old: String,
        new: String,
    },
    /// The scenario as the importer has left it, which may also have found the places of the jobs.
    Import(Box<FixedScenario>),
    Clear,
}

/// Reads the times and costs of journeys that are typed or pasted together.
#[derive(Clone, Copy)]
pub struct JourneyReader(Numbers, Clock);

impl JourneyReader {
    pub fn new<'a>(clock: Clock, texts: impl Iterator<Item = &'a str>) -> Self {
        Self(Numbers::among(texts), clock)
    }

    pub fn time(self, text: &str) -> Result<Span, String> {
        match self.1 {
            Clock::Numbers => self.1.parse_span(&self.0.plain(text)?),
            _ => self.0.length(text),
        }
    }

    /// Empty text is no cost.
    pub fn cost(self, text: &str) -> Result<Value, String> {
        if text.is_empty() {
            return Ok(Value::ZERO);
        }
        match self.0.plain(text)?.parse()? {
            cost if cost < Value::ZERO => Err("a cost cannot be negative".to_owned()),
            cost => Ok(cost),
        }
    }
}

impl TravelEdit {
    pub(super) fn apply(&self, scenario: &mut FixedScenario) -> Result<(), String> {
        match self {
            Self::Begin { columns, usual } => {
                if let Some(columns) = columns {
                    take_places(scenario, columns);
                }
                if let Some(usual) = usual {
                    fill(scenario, *usual)?;
                }
            }
            Self::Journeys(journeys) => {
                for ([origin, destination], journey) in journeys {
                    scenario.travel.set(origin, destination, *journey);
                }
            }
            Self::Fill(journey) => fill(scenario, *journey)?,
            Self::Mirror => {
                let old = scenario.travel.clone();
                for (origin, destination, journey) in old.iter() {
                    if old.listed(destination, origin).is_none() {
                        scenario.travel.set(destination, origin, Some(journey));
                    }
                }
            }
            Self::Rename { old, new } => rename(scenario, old, new)?,
            Self::Import(imported) => scenario.clone_from(imported),
            Self::Clear => scenario.travel = Travel::default(),
        }
        Ok(())
    }
}

fn take_places(scenario: &mut FixedScenario, columns: &[JobColumn; 2]) {
    for id in scenario.jobs.ids() {
        let text = |column: &JobColumn, job: &Job| match column {
            JobColumn::Field(field) => JobField::get(*field, job, scenario),
            JobColumn::Note(heading) => job.notes.get(heading).cloned().unwrap_or_default(),
        };
        let [origin, destination] = columns
            .each_ref()
            .map(|column| text(column, &scenario.jobs[id]).trim().to_owned());
        scenario.jobs[id].origin = origin;
        scenario.jobs[id].destination = destination;
    }
}

/// Of several spellings of one place that is not listed yet, only one is filled in, and the jobs then take that.
fn fill(scenario: &mut FixedScenario, journey: Journey) -> Result<(), String> {
    let mut places = scenario.places();
    if scenario.travel.is_empty() {
        let mut keys = rustc_hash::FxHashSet::default();
        places.retain(|place| keys.insert(class_key(place)));
    }
    if places.len() > MOST_FILLED {
        return Err(format!(
            "there are {} places, and the pairs of at most {MOST_FILLED} can be filled in at once",
            places.len()
        ));
    }
    for origin in &places {
        for destination in places.iter().filter(|&place| place != origin) {
            if scenario.travel.listed(origin, destination).is_none() {
                scenario.travel.set(origin, destination, Some(journey));
            }
        }
    }
    Ok(())
}

fn rename(scenario: &mut FixedScenario, old: &str, new: &str) -> Result<(), String> {
    if new.is_empty() {
        return Err("a place needs a name".to_owned());
    } else if new == old {
        return Ok(());
    }
    let (places, key) = (scenario.places(), class_key(new));
    let alike = places
        .iter()
        .filter(|&place| place != old && class_key(place) == key);
    let new = alike
        .max_by_key(|&place| place == new)
        .map_or(new, String::as_str);
    let renamed = |place| if place == old { new } else { place };
    let before = scenario.travel.clone();
    for (origin, destination, journey) in before.iter() {
        let (from, to) = (renamed(origin), renamed(destination));
        if (from, to) == (origin, destination) {
            continue;
        }
        scenario.travel.set(origin, destination, None);
        // The way between two places that become one is no journey any more.
        if from == to && origin != destination {
            continue;
        }
        if scenario
            .travel
            .set(from, to, Some(journey))
            .is_some_and(|other| other != journey)
        {
            return Err(format!(
                "{old} cannot be joined to {new}, since they differ in {}",
                Journey::in_words([from, to])
            ));
        }
    }
    rename_in_rules(scenario, old, new);
    for id in scenario.jobs.ids() {
        if scenario.jobs[id].origin == old {
            new.clone_into(&mut scenario.jobs[id].origin);
        }
        if scenario.jobs[id].destination == old {
            new.clone_into(&mut scenario.jobs[id].destination);
        }
    }
    Ok(())
}

/// Among the constants that a rule compares an origin or a destination with.
fn rename_in_rules(scenario: &mut FixedScenario, old: &str, new: &str) {
    let places = [JobField::Origin, JobField::Destination].map(JobField::key);
    for comparison in scenario.rules.values_mut().flat_map(|rule| &mut rule.when) {
        let ((Side::Job(heading), Side::Constant(text))
        | (Side::Constant(text), Side::Job(heading))) =
            (&mut comparison.left, &mut comparison.right)
        else {
            continue;
        };
        let items = split_typed_list(text, |_| false);
        let is_old = |item: &String| class_key(item) == class_key(old);
        if places.contains(&loose_heading(heading).as_str()) && items.iter().any(is_old) {
            *text = join_list(
                items
                    .into_iter()
                    .map(|item| if is_old(&item) { new.to_owned() } else { item }),
            );
        }
    }
}
