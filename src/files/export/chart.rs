//! The Gantt chart as SVG: in one piece, or cut into A4 landscape pages.

use std::collections::{BTreeMap, BTreeSet};

use super::CLASS_COLOURS;
use crate::model::{
    Clock, FixedScenario, JobId, Machine, MachineId, Period, Scenario, Schedule, Span, Time, check,
    stack, ticks,
};

pub const PAGE: (f64, f64) = (1122.5, 793.7);
const MARGIN: f64 = 32.0;
const LABELS: f64 = 104.0;
const TOP: f64 = 124.0;
const ROW: f64 = 22.0;
const ROWS_PER_PAGE: usize = 27;
const MOST_PAGES: usize = 400;
/// The width in which a short name is legible.
const LEGIBLE: f64 = 34.0;
const INK: &str = "#1c2330";
const FAINT: &str = "#5d6677";

pub struct Chart<'a> {
    scenario: &'a Scenario,
    summary: String,
    classes: Vec<String>,
    rows: Vec<ChartRow>,
    horizon: Period,
}

#[derive(Default)]
struct ChartRow {
    name: String,
    bars: Vec<(JobId, Period)>,
    machine: Option<MachineId>,
    is_left_out: bool,
}

impl<'a> Chart<'a> {
    pub fn new(scenario: &'a Scenario, schedule: &Schedule) -> Self {
        let row = |(id, machine): (_, &Machine)| ChartRow {
            name: machine.name.clone(),
            machine: Some(id),
            ..ChartRow::default()
        };
        let mut rows: Vec<ChartRow> = scenario
            .fixed()
            .into_iter()
            .flat_map(|fixed| fixed.machines.iter())
            .map(row)
            .collect();
        let mut by_name: BTreeMap<String, usize> = rows
            .iter()
            .enumerate()
            .map(|(at, row)| (row.name.clone(), at))
            .collect();
        for placement in scenario.placements(schedule) {
            let at = *by_name
                .entry(placement.machine.to_owned())
                .or_insert(rows.len());
            if at == rows.len() {
                rows.push(ChartRow {
                    name: placement.machine.to_owned(),
                    ..ChartRow::default()
                });
            }
            rows[at].bars.push((placement.job, placement.period));
        }
        let left_out = scenario.left_out(schedule);
        let name = format!("{} ({})", scenario.goal().left_out_name(), left_out.len());
        for (line, bars) in stack(
            left_out
                .into_iter()
                .map(|job| (job, scenario.wanted_period(job)))
                .collect(),
        )
        .into_iter()
        .enumerate()
        {
            rows.push(ChartRow {
                name: if line == 0 {
                    name.clone()
                } else {
                    String::new()
                },
                bars,
                machine: None,
                is_left_out: true,
            });
        }
        let horizon = rows
            .iter()
            .flat_map(|row| &row.bars)
            .map(|bar| bar.1)
            .reduce(Period::join);
        let horizon = horizon.unwrap_or(Period {
            start: Time(0),
            end: Time::whole(100),
        });
        Self {
            scenario,
            summary: check(scenario, schedule).headline(scenario).join("  ·  "),
            classes: scenario
                .fixed()
                .map(FixedScenario::job_classes)
                .unwrap_or_default(),
            rows,
            horizon,
        }
    }

    /// How wide the time axis has to be for the name of a typical job to show.
    fn legible_width(&self) -> f64 {
        let mut lengths: Vec<i64> = self
            .rows
            .iter()
            .flat_map(|row| &row.bars)
            .map(|bar| bar.1.length().0)
            .collect();
        lengths.sort_unstable();
        lengths.get(lengths.len() / 3).map_or(0.0, |&typical| {
            LEGIBLE * self.horizon.length().0 as f64 / typical as f64
        })
    }

    pub fn in_one_piece(&self) -> String {
        let size = (
            self.legible_width().clamp(1200.0, 12_000.0) + LABELS + 2.0 * MARGIN,
            TOP + self.rows.len() as f64 * ROW + MARGIN,
        );
        self.draw(&self.rows, self.horizon, size, "")
    }

    /// Pages without a job on them are left out.
    pub fn pages(&self) -> Result<Vec<String>, String> {
        let across = (self.legible_width() / (PAGE.0 - LABELS - 2.0 * MARGIN))
            .round()
            .max(1.0);
        let ideal = Span((self.horizon.length().0 as f64 / across).ceil() as i64);
        let (step, first) = match ticks::round_step(self.scenario.clock(), ideal) {
            _ if across == 1.0 => (self.horizon.length(), self.horizon.start),
            step => (step, self.horizon.start.floor(step)),
        };
        let mut tiles = BTreeSet::new();
        for (at, row) in self.rows.iter().enumerate() {
            for (_, period) in &row.bars {
                let slices =
                    (period.start - first).0 / step.0..=((period.end - first).0 - 1) / step.0;
                tiles.extend(
                    slices
                        .take(MOST_PAGES + 1)
                        .map(|slice| (slice, at / ROWS_PER_PAGE)),
                );
                if tiles.len() > MOST_PAGES {
                    return Err(format!(
                        "the chart needs more than {MOST_PAGES} pages; export it as SVG or as a workbook"
                    ));
                }
            }
        }
        tiles.extend(tiles.is_empty().then_some((0, 0)));
        let page = |(number, &(slice, band)): (usize, &(i64, usize))| {
            let rows = self
                .rows
                .chunks(ROWS_PER_PAGE)
                .nth(band)
                .unwrap_or_default();
            let view = Period {
                start: first + step.times(slice),
                end: first + step.times(slice) + step,
            };
            self.draw(
                rows,
                view,
                PAGE,
                &format!("Page {} of {}", number + 1, tiles.len()),
            )
        };
        Ok(tiles.iter().enumerate().map(page).collect())
    }

    fn draw(
        &self,
        rows: &[ChartRow],
        view: Period,
        (width, height): (f64, f64),
        corner: &str,
    ) -> String {
        let (left, right, bottom) = (
            MARGIN + LABELS,
            width - MARGIN,
            TOP + rows.len() as f64 * ROW,
        );
        let x = |time: Time| {
            (left + (time - view.start).0 as f64 / view.length().0 as f64 * (right - left))
                .clamp(left, right)
        };
        let mut svg = vec![
            format!(
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.1}\" height=\"{height:.1}\" \
                 viewBox=\"0 0 {width:.1} {height:.1}\" font-family=\"Inter, sans-serif\">"
            ),
            rect(0.0, 0.0, width, height, "fill=\"white\""),
            text(
                MARGIN,
                48.0,
                20.0,
                INK,
                &fitted(&self.scenario.title, 20.0, width - 200.0),
            ),
            text(
                MARGIN,
                68.0,
                12.0,
                FAINT,
                &format!(
                    "{}  ·  {}",
                    self.summary,
                    self.scenario.clock().period(view)
                ),
            ),
            text(right - 80.0, 48.0, 11.0, FAINT, corner),
        ];
        let mut at = MARGIN;
        for class in &self.classes {
            let next = at + 30.0 + text_width(class, 11.0);
            if next < right {
                svg.extend([
                    rect(
                        at,
                        77.0,
                        11.0,
                        11.0,
                        &format!("rx=\"2\" fill=\"{}\"", self.colour(class)),
                    ),
                    text(at + 15.0, 87.0, 11.0, INK, class),
                ]);
            }
            at = next;
        }
        for line in (0..rows.len()).step_by(2) {
            svg.push(rect(
                MARGIN,
                TOP + line as f64 * ROW,
                right - MARGIN,
                ROW,
                "fill=\"#f3f5f8\"",
            ));
        }
        for tick in ticks::ticks(
            self.scenario.clock(),
            view,
            ((right - left) / 64.0) as usize,
        ) {
            svg.push(rect(
                x(tick.time),
                TOP - 4.0,
                0.6,
                bottom - TOP + 4.0,
                "fill=\"#c9cfda\"",
            ));
            if x(tick.time) < right - 20.0 {
                svg.push(text(
                    x(tick.time) + 2.0,
                    TOP - 7.0,
                    10.0,
                    FAINT,
                    &tick.label,
                ));
                svg.extend(
                    tick.heading
                        .map(|heading| text(x(tick.time) + 2.0, TOP - 19.0, 10.0, INK, &heading)),
                );
            }
        }
        for (line, row) in rows.iter().enumerate() {
            let y = TOP + line as f64 * ROW;
            svg.push(text(
                MARGIN + 4.0,
                y + 15.0,
                11.0,
                INK,
                &fitted(&row.name, 11.0, LABELS - 8.0),
            ));
            let is_near =
                self.scenario.clock() == Clock::Numbers || view.length() < Span::DAY.times(400);
            for shut in row
                .machine
                .filter(|_| is_near)
                .zip(self.scenario.fixed())
                .map(|(id, fixed)| fixed.machines[id].shut_during(view, fixed.clock))
                .unwrap_or_default()
            {
                svg.push(rect(
                    x(shut.start),
                    y,
                    x(shut.end) - x(shut.start),
                    ROW,
                    "fill=\"#8a93a3\" fill-opacity=\"0.3\"",
                ));
            }
            for &(job, period) in row.bars.iter().filter(|bar| bar.1.overlaps(view)) {
                let class = self
                    .scenario
                    .fixed()
                    .map_or("", |fixed| &fixed.jobs[job].class);
                let paint = match row.is_left_out {
                    true => format!(
                        "rx=\"3\" fill=\"white\" stroke=\"{}\" stroke-width=\"1.5\" stroke-dasharray=\"4 2\"",
                        self.colour(class)
                    ),
                    false => format!("rx=\"3\" fill=\"{}\" stroke=\"white\"", self.colour(class)),
                };
                let width = (x(period.end) - x(period.start)).max(1.5);
                svg.push(rect(x(period.start), y + 2.0, width, ROW - 4.0, &paint));
                svg.push(text(
                    x(period.start) + 2.0,
                    y + 14.5,
                    9.0,
                    INK,
                    &fitted(self.scenario.job_name(job), 9.0, width - 2.0),
                ));
            }
        }
        svg.retain(|element| !element.is_empty());
        svg.join("\n") + "\n</svg>\n"
    }

    fn colour(&self, class: &str) -> String {
        let position = self
            .classes
            .binary_search_by(|other| other.as_str().cmp(class))
            .unwrap_or(0);
        let [red, green, blue] = CLASS_COLOURS[position % CLASS_COLOURS.len()];
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}

fn rect(x: f64, y: f64, width: f64, height: f64, paint: &str) -> String {
    format!("<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" {paint}/>")
}

fn text(x: f64, y: f64, size: f64, colour: &str, content: &str) -> String {
    let plain = content.replace(
        |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
        " ",
    );
    let escaped = plain
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    if content.is_empty() {
        escaped
    } else {
        format!(
            "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\" fill=\"{colour}\">{escaped}</text>"
        )
    }
}

/// An estimate, since the program that shows the SVG chooses the font.
fn text_width(text: &str, size: f64) -> f64 {
    text.chars()
        .map(|c| {
            size * if c > '\u{2e7f}' {
                1.0
            } else if c.is_lowercase() || c == ' ' {
                0.54
            } else {
                0.64
            }
        })
        .sum()
}

/// As much of `text` as fits, or nothing where too little would be left to recognise.
fn fitted(text: &str, size: f64, room: f64) -> String {
    if text_width(text, size) <= room {
        return text.to_owned();
    }
    let mut used = size * 0.8;
    let kept: String = text
        .chars()
        .take_while(|c| {
            used += text_width(c.encode_utf8(&mut [0; 4]), size);
            used <= room
        })
        .collect();
    if kept.chars().count() < 2 {
        String::new()
    } else {
        kept + "…"
    }
}
