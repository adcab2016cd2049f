//! The Gantt chart as SVG: a day to a page, or all in one picture.

mod activities;
mod caption;
mod header;
mod lists;
mod rows;
mod section;
mod svg;
#[cfg(test)]
mod tests;
mod tows;

use self::header::MARGIN;
use self::section::{Plotted, Row, Section};
use self::svg::{Area, FAINT, Svg, text_width};
use super::marking::Legend;
use super::options::{ExportOptions, Lanes};
use model::{JobId, Noun, Period, Scenario, Schedule};

const MOST_PAGES: usize = 400;
/// The lowest row holds a label above its times. More rows than fit at that height go on to another page.
const LOWEST_ROW: f64 = 19.5;
const TALLEST_ROW: f64 = 130.0;
const ROW_IN_PICTURE: f64 = 38.0;
/// The room below the rows.
const FOOT: f64 = 40.0;

pub struct Printer<'a> {
    scenario: &'a Scenario,
    schedule: &'a Schedule,
    options: &'a ExportOptions,
    plotted: Plotted<'a>,
    legend: Legend,
}

/// Each as SVG.
pub struct Pages {
    pub pages: Vec<String>,
    pub remarks: Vec<String>,
}

impl<'a> Printer<'a> {
    pub fn new(scenario: &'a Scenario, schedule: &'a Schedule, options: &'a ExportOptions) -> Self {
        let legend = Legend::new(scenario, &options.marking.colour);
        Self {
            scenario,
            schedule,
            options,
            plotted: Plotted::new(scenario, schedule, options),
            legend,
        }
    }

    /// The days one above the other, or a scenario without days in one piece.
    pub fn picture(&self) -> String {
        let (days, paper) = (self.plotted.days(), self.options.paper.size().0);
        let (sections, width) = if days.is_empty() || days.len() > MOST_PAGES {
            (
                vec![self.plotted.all_at_once()],
                self.plotted.legible_width().clamp(paper, 12_000.0),
            )
        } else {
            (
                days.into_iter().map(|day| self.plotted.day(day)).collect(),
                paper,
            )
        };
        let mut drawings = Vec::new();
        for section in &sections {
            let height =
                self.top(section, width) + section.rows.len() as f64 * ROW_IN_PICTURE + FOOT;
            drawings.push(self.chart(section, &section.rows, (width, height), "").0);
            drawings.extend(self.lists(section, self.options.has_lists, FOOT));
        }
        Svg::stacked(&drawings).finish()
    }

    pub fn pages(&self) -> Result<Pages, String> {
        let too_many = || {
            format!(
                "the chart needs more than {MOST_PAGES} pages; choose fewer days, or export a workbook"
            )
        };
        let days = self.plotted.days();
        let sections: Box<dyn Iterator<Item = Section>> = if days.is_empty() {
            let stretches = self
                .plotted
                .stretches(self.options.paper.size().0 - 160.0, MOST_PAGES)
                .ok_or_else(too_many)?;
            Box::new(stretches.into_iter().map(|view| self.plotted.stretch(view)))
        } else {
            Box::new(days.into_iter().map(|day| self.plotted.day(day)))
        };
        let (mut pages, mut has_split, mut has_short_bars) = (Vec::new(), false, false);
        for section in sections {
            let (charts, is_complete) = self.charts(&section);
            has_split |= charts.len() > 1;
            has_short_bars |= !is_complete;
            pages.extend(charts);
            pages.extend(self.lists(&section, self.options.has_lists || !is_complete, FOOT));
            if pages.len() > MOST_PAGES {
                return Err(too_many());
            }
        }
        let lanes = self.lane_noun().many;
        let remarks = [
            has_split.then(|| format!("there are too many {lanes} to be legible on one page of this paper, so they go on to the next")),
            (has_short_bars && !self.options.has_lists).then(|| "some bars are too short for their times, so lists were added".to_owned()),
        ];
        let total = pages.len();
        let finish =
            |(number, page): (usize, Svg)| self.with_foot(page, number + 1, total).finish();
        Ok(Pages {
            pages: pages.into_iter().enumerate().map(finish).collect(),
            remarks: remarks.into_iter().flatten().collect(),
        })
    }

    /// The pages of one section, and whether every bar has its label and times. Idle machines go before a page is added.
    fn charts(&self, section: &Section) -> (Vec<Svg>, bool) {
        let size @ (width, height) = self.options.paper.size();
        let most = (((height - self.top(section, width) - FOOT) / LOWEST_ROW) as usize).max(1);
        let (mut rows, mut aside) = (section.rows.clone(), String::new());
        let busy = rows
            .iter()
            .filter(|row| !row.bars.is_empty())
            .count()
            .max(1);
        if busy.div_ceil(most) < rows.len().div_ceil(most) {
            aside = format!("{} not in use", self.lane_noun().count(rows.len() - busy));
            rows.retain(|row| !row.bars.is_empty());
        }
        let count = rows.len().div_ceil(most).max(1);
        let (mut pages, mut is_complete) = (Vec::new(), true);
        for at in 0..count {
            let own = &rows[rows.len() * at / count..rows.len() * (at + 1) / count];
            let (page, has_all_times) = self.chart(section, own, size, &aside);
            pages.push(page);
            is_complete &= has_all_times;
        }
        (pages, is_complete)
    }

    fn lane_noun(&self) -> Noun {
        self.options.lanes.noun(self.scenario.words())
    }

    /// The name of the machine that has `job` for `period`, where its lane does not say that.
    fn machine_to_name(&self, job: JobId, period: Period) -> Option<&str> {
        let stays = self.schedule.stays()?.of(job);
        let machine = stays.iter().find(|stay| stay.period == period)?.machine;
        (self.options.lanes == Lanes::Resources)
            .then_some(&self.scenario.fixed()?.machines[machine].name)
    }

    /// Where the rows begin.
    fn top(&self, section: &Section, width: f64) -> f64 {
        let has_headings = section.day.is_none() && self.scenario.clock().has_days();
        header::bottom(&self.keys(section, width))
            + rows::AXIS
            + if has_headings {
                rows::AXIS_HEADINGS
            } else {
                0.0
            }
    }

    fn chart(
        &self,
        section: &Section,
        rows: &[Row],
        (width, height): (f64, f64),
        aside: &str,
    ) -> (Svg, bool) {
        let mut svg = Svg::new((width, height));
        self.draw_heading(&mut svg, section, aside);
        header::draw_legend(&mut svg, &self.keys(section, width));
        let y = self.top(section, width);
        let area = Area {
            x: MARGIN,
            y,
            width: width - 2.0 * MARGIN,
            height: (height - y - FOOT).min(rows.len() as f64 * TALLEST_ROW),
        };
        let is_complete = self.draw_rows(&mut svg, section, rows, area);
        if self.has_arrows(section) {
            let left = (width - text_width(tows::KEY, 11.0)) / 2.0;
            svg.text(left, height - 22.0, 11.0, FAINT, tows::KEY);
        }
        (svg, is_complete)
    }

    fn with_foot(&self, mut page: Svg, number: usize, total: usize) -> Svg {
        let y = page.height - 22.0;
        page.text(
            MARGIN,
            y,
            11.0,
            FAINT,
            self.scenario.plans.first().map_or("", |plan| &plan.name),
        );
        page.text_before(
            page.width - MARGIN,
            y,
            11.0,
            FAINT,
            &format!("Page {number} of {total}"),
        );
        page
    }
}
