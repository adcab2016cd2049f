//! The travel table as the cells of a grid: origins down, and destinations across.

use egui_material_icons::icons;

use crate::draw::grid::{At, Cells, Heading, Look, Verdict};
use crate::draw::theme::Palette;
use crate::draw::views::ranges::Writable;
use crate::edit::{Edit, JourneyReader, TravelEdit};
use crate::state::view_model::ViewModel;
use files::from_clipboard;
use model::{FixedScenario, Journey, Travel, Value};

const NO_PLACE: &str = "(no place)";
const NO_WAY: &str = "no way";
const FREE: &str = "free";

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Measure {
    #[default]
    Time,
    Cost,
}

/// The places that the filters let through. The empty one comes last, if some job or journey has it.
#[derive(Default, PartialEq)]
pub struct Axes {
    origins: Vec<String>,
    destinations: Vec<String>,
    widths: Vec<f32>,
}

pub struct Matrix<'a> {
    pub view: &'a ViewModel,
    pub scenario: &'a FixedScenario,
    pub axes: &'a Axes,
    pub measure: Measure,
    pub is_both_ways: bool,
    pub palette: &'a Palette,
}

fn shown(place: &str) -> &str {
    if place.is_empty() { NO_PLACE } else { place }
}

/// Whether `text` stands for an empty cell.
fn is_blank(text: &str) -> bool {
    matches!(text, "" | "-" | "–")
}

impl Axes {
    pub fn new(view: &ViewModel, scenario: &FixedScenario, filters: &[String; 2]) -> Self {
        let mut ends = scenario
            .jobs
            .values()
            .map(|job| (job.origin.as_str(), job.destination.as_str()))
            .chain(
                scenario
                    .travel
                    .iter()
                    .map(|(origin, destination, _)| (origin, destination)),
            );
        let none = ends
            .any(|(origin, destination)| origin.is_empty() || destination.is_empty())
            .then(String::new);
        let [origins, destinations] = filters.each_ref().map(|filter| {
            let (wanted, places) = (
                filter.trim().to_lowercase(),
                view.places().iter().chain(&none),
            );
            Vec::from_iter(
                places
                    .filter(|place| shown(place).to_lowercase().contains(&wanted))
                    .cloned(),
            )
        });
        let width = |place: &String| shown(place).chars().count() as f32 * 7.0 + 20.0;
        let names = origins.iter().map(width).fold(0.0, f32::max) + 24.0;
        let mut widths = vec![names.clamp(130.0, 240.0)];
        widths.extend(
            destinations
                .iter()
                .map(|place| width(place).clamp(88.0, 150.0)),
        );
        Self {
            origins,
            destinations,
            widths,
        }
    }
}

impl Matrix<'_> {
    fn pair(&self, (row, column): At) -> Option<[&str; 2]> {
        Some([
            &self.axes.origins[row],
            &self.axes.destinations[column.checked_sub(1)?],
        ])
    }

    /// What the journey between two places is to be, once `text` is in its cell.
    fn journey(
        &self,
        [origin, destination]: [&str; 2],
        text: &str,
        reader: JourneyReader,
    ) -> Result<Option<Journey>, String> {
        let travel = &self.scenario.travel;
        let listed = travel.listed(origin, destination);
        let old = listed.unwrap_or_default();
        if text.eq_ignore_ascii_case(NO_WAY) {
            return match Travel::always_has_way(origin, destination) {
                true => {
                    Err("there is always a way within one place, and from or to none".to_owned())
                }
                false => Ok(None),
            };
        } else if text.eq_ignore_ascii_case(FREE) {
            return Ok(Some(Journey::default()));
        }
        match self.measure {
            Measure::Time if is_blank(text) => Ok(None),
            Measure::Time => Ok(Some(Journey {
                time: reader.time(text)?,
                ..old
            })),
            Measure::Cost if is_blank(text) => Ok(listed.map(|_| Journey {
                cost: Value::ZERO,
                ..old
            })),
            Measure::Cost if travel.between(origin, destination).is_none() => Err(format!(
                "there is no way from {origin} to {destination} yet; give it a time first, which may be 0"
            )),
            Measure::Cost => Ok(Some(Journey {
                cost: reader.cost(text)?,
                ..old
            })),
        }
    }
}

impl Cells for Matrix<'_> {
    fn has_ranges(&self) -> bool {
        true
    }

    fn rows(&self) -> usize {
        self.axes.origins.len()
    }

    fn widths(&self) -> Vec<f32> {
        self.axes.widths.clone()
    }

    fn heading(&self, column: usize) -> Heading {
        let Some(place) = column
            .checked_sub(1)
            .map(|at| shown(&self.axes.destinations[at]))
        else {
            return Heading::plain("From ↓  to →");
        };
        Heading {
            text: place.to_owned(),
            tooltip: format!("To {place}"),
            is_number: true,
            sorted: None,
        }
    }

    fn explanation(&self, at: At) -> Option<String> {
        let [origin, destination] = self.pair(at)?;
        let has_no_way = self.scenario.travel.between(origin, destination).is_none();
        has_no_way.then(|| {
            format!("There is no way from {origin} to {destination} until this has a time.")
        })
    }

    fn cell(&self, at: At) -> Look {
        let Some([origin, destination]) = self.pair(at) else {
            let place = &self.axes.origins[at.0];
            return Look {
                text: shown(place).to_owned(),
                is_editable: !place.is_empty(),
                is_faint: place.is_empty(),
                doubt: self.view.doubt_about_place(place),
                ..Look::default()
            };
        };
        let (travel, usual) = (&self.scenario.travel, Look::number());
        match travel.listed(origin, destination) {
            Some(journey) => Look {
                text: match self.measure {
                    Measure::Time => self.scenario.clock.span(journey.time),
                    Measure::Cost => journey.cost.to_string(),
                },
                ..usual
            },
            None if travel.between(origin, destination).is_some() => Look {
                placeholder: FREE.to_owned(),
                ..usual
            },
            None => Look {
                fill: Some(self.palette.tint(self.palette.warning, 0.1)),
                verdict: Some(Verdict {
                    icon: icons::ICON_BLOCK,
                    text: NO_WAY.to_owned(),
                    is_value: false,
                    spoken: NO_WAY.to_owned(),
                }),
                ..usual
            },
        }
    }
}

impl Writable for Matrix<'_> {
    fn has_own_names(&self, text: &str) -> bool {
        let rows = from_clipboard(text);
        let [first, _, ..] = &rows[..] else {
            return false;
        };
        let reader = JourneyReader::new(self.scenario.clock, first.iter().map(String::as_str));
        let is_name = |text: &&String| {
            !is_blank(text)
                && ![NO_WAY, FREE].contains(&text.as_str())
                && reader.time(text).is_err()
        };
        first.iter().filter(is_name).count() > 1
    }

    /// A name changes only when it is written by itself.
    fn write(&self, texts: Vec<(At, String)>) -> Result<Edit, (At, String)> {
        if let [((row, 0), new)] = &texts[..] {
            let old = self.axes.origins[*row].clone();
            return Ok(Edit::Travel(TravelEdit::Rename {
                old,
                new: new.clone(),
            }));
        }
        let reader = JourneyReader::new(
            self.scenario.clock,
            texts.iter().map(|(_, text)| text.as_str()),
        );
        let mut changes = Vec::new();
        for (at, text) in &texts {
            let Some([origin, destination]) = self.pair(*at) else {
                if text.is_empty() || *text == self.axes.origins[at.0] {
                    continue;
                }
                return Err((
                    *at,
                    format!(
                        "\"{text}\" is not this row's place; paste the figures beside the names, or the whole table with its headings"
                    ),
                ));
            };
            let change = |pair: [&str; 2]| {
                let journey = self
                    .journey(pair, text, reader)
                    .map_err(|cause| (*at, cause))?;
                Ok((pair.map(str::to_owned), journey))
            };
            let is_filled = !is_blank(text);
            changes.push(((is_filled, true), change([origin, destination])?));
            if self.is_both_ways {
                changes.push(((is_filled, false), change([destination, origin])?));
            }
        }
        // The last word goes to a cell's own text, and then to that of the way back, so half a matrix fills the other half.
        changes.sort_by_key(|&(rank, _)| rank);
        let journeys = changes.into_iter().map(|(_, change)| change).collect();
        Ok(Edit::Travel(TravelEdit::Journeys(journeys)))
    }
}
