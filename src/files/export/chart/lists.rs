//! A list for each lane, set in columns.

use rustc_hash::FxHashSet;

use super::Printer;
use super::header::{BELOW_TOTALS, MARGIN, Sample};
use super::section::Section;
use super::svg::{Area, FAINT, INK, RULE, Svg, fitted, text_width};
use model::{Activity, FixedScenario, JobId, Period};

const TEXT: f64 = 13.0;
const LINE: f64 = 19.0;
const HEADING: f64 = 32.0;
const GUTTER: f64 = 28.0;

/// One without times adds to the line before.
struct Line {
    /// `None` for travel and breaks.
    job: Option<JobId>,
    sample: Option<Sample>,
    times: String,
    details: String,
}

/// Where the next line goes.
struct Flow {
    pages: Vec<Svg>,
    columns: usize,
    column: usize,
    y: f64,
}

impl Printer<'_> {
    /// Without `has_lanes`, only the jobs that are waiting, which no chart shows.
    pub(super) fn lists(&self, section: &Section, has_lanes: bool, foot: f64) -> Vec<Svg> {
        let (page_width, page_height) = self.options.paper.size();
        let lists = self.lines(section, has_lanes);
        let aside = if has_lanes {
            format!("By {}", self.lane_noun().one)
        } else {
            String::new()
        };
        let widest = |text: fn(&Line) -> &str| {
            lists
                .iter()
                .flat_map(|list| &list.1)
                .map(|line| text_width(text(line), TEXT))
                .fold(0.0, f64::max)
        };
        let for_times = widest(|line| &line.times) + 10.0;
        let for_text = widest(|line| &line.details) + 14.0;
        let room = page_width - 2.0 * MARGIN + GUTTER;
        // Where a line says where to go or with whom, its end must not be cut off.
        let says_where =
            |scenario: &FixedScenario| scenario.has_places() || !scenario.resources.is_empty();
        let fewest = if self.scenario.fixed().is_some_and(says_where) {
            1
        } else {
            2
        };
        let columns = ((room / (for_times + for_text + GUTTER)) as usize).clamp(fewest, 6);
        let (width, bottom) = (room / columns as f64 - GUTTER, page_height - foot);

        let mut flow = Flow {
            pages: Vec::new(),
            columns,
            column: columns - 1,
            y: bottom,
        };
        for (name, bars) in &lists {
            // A list that would fit a column by itself is not split.
            let height = HEADING + bars.len() as f64 * LINE;
            let mut needed = if height <= bottom - BELOW_TOTALS {
                height
            } else {
                HEADING + LINE
            };
            for (
                at,
                Line {
                    job,
                    sample,
                    times,
                    details,
                },
            ) in bars.iter().enumerate()
            {
                if bars.get(at + 1).is_some_and(|next| next.times.is_empty()) {
                    needed = needed.max(2.0 * LINE);
                }
                let is_full = flow.y + needed > bottom;
                if is_full {
                    self.next_column(&mut flow, section, &aside);
                }
                needed = LINE;
                let (x, last) = (
                    MARGIN + flow.column as f64 * (width + GUTTER),
                    flow.pages.len() - 1,
                );
                let svg = &mut flow.pages[last];
                if at == 0 || is_full {
                    let count = if at == 0 {
                        let jobs = FxHashSet::from_iter(bars.iter().filter_map(|line| line.job));
                        self.scenario.words().job.count(jobs.len())
                    } else {
                        "continued".to_owned()
                    };
                    svg.text(
                        x,
                        flow.y + 23.0,
                        16.0,
                        INK,
                        &fitted(name, 16.0, width - text_width(&count, 11.0) - 8.0),
                    );
                    svg.text_before(x + width, flow.y + 23.0, 11.0, FAINT, &count);
                    svg.fill(
                        Area {
                            x,
                            y: flow.y + 28.0,
                            width,
                            height: 1.0,
                        },
                        RULE,
                    );
                    flow.y += HEADING;
                }
                let ink = if job.is_some() { INK } else { FAINT };
                svg.text(x, flow.y + 13.0, TEXT, ink, times);
                if let Some(sample) = sample {
                    sample.draw(
                        svg,
                        Area {
                            x: x + for_times,
                            y: flow.y + 2.0,
                            width: 9.0,
                            height: 13.0,
                        },
                    );
                }
                svg.text(
                    x + for_times + 14.0,
                    flow.y + 13.0,
                    TEXT,
                    ink,
                    &fitted(details, TEXT, width - for_times - 14.0),
                );
                flow.y += LINE;
            }
        }
        flow.pages
    }

    /// Each list's name, and its jobs, travel and breaks with their times.
    fn lines<'a>(&self, section: &'a Section, has_lanes: bool) -> Vec<(&'a str, Vec<Line>)> {
        let mut lists = Vec::new();
        let rows = if has_lanes { &section.rows[..] } else { &[] };
        for rows in rows.chunk_by(|a, b| (&a.name, a.is_left_out) == (&b.name, b.is_left_out)) {
            let mut bars = Vec::from_iter(rows.iter().flat_map(|row| row.bars.iter().copied()));
            bars.sort_by_key(|bar| bar.1);
            let mut lines = Vec::new();
            let times = |period| section.times(self.scenario.clock(), period).join("–");
            let line_of = |activity: &Activity| {
                Some(Line {
                    job: None,
                    sample: Some(Sample::Mark(activity.kind)),
                    times: times(activity.period),
                    details: activity.describe(self.scenario.fixed()?),
                })
            };
            let mut activities = rows[0].activities.iter().peekable();
            for (job, period) in bars {
                while let Some(activity) =
                    activities.next_if(|activity| activity.second.period <= period)
                {
                    lines.extend(line_of(activity));
                }
                lines.push(self.line_of_job(section, job, period, times(period)));
                let tows = self.tows_in_words(job, period);
                lines.extend(tows.map(|details| Line {
                    job: Some(job),
                    sample: None,
                    times: String::new(),
                    details,
                }));
            }
            lines.extend(activities.filter_map(line_of));
            lists.push((rows[0].name.as_str(), lines));
        }
        if let Some(scenario) = self.scenario.fixed() {
            let lines = section.waiting.iter().map(|&job| {
                self.line_of_job(
                    section,
                    job,
                    scenario.jobs[job].period(),
                    scenario.reach_in_short(job),
                )
            });
            lists.push(("Still waiting", lines.collect()));
        }
        lists.retain(|list| !list.1.is_empty());
        lists
    }

    /// The machine unless the list is its own, then the name, the places, the label, the group and, in a machine's list, the
    /// needs; each once.
    fn line_of_job(&self, section: &Section, job: JobId, period: Period, times: String) -> Line {
        let places = self
            .scenario
            .fixed()
            .and_then(|scenario| scenario.places_in_words(job));
        let machine = self.machine_to_name(job, period);
        let mut parts = Vec::from_iter(machine);
        parts.push(self.scenario.job_name(job));
        let needs = self
            .scenario
            .fixed()
            .filter(|_| machine.is_none())
            .into_iter()
            .flat_map(|scenario| &scenario.jobs[job].needs);
        for part in [
            places.as_deref(),
            Some(section.labels.full(job)),
            self.legend.group(job),
        ]
        .into_iter()
        .flatten()
        .chain(needs.map(String::as_str))
        {
            if !parts.contains(&part) {
                parts.push(part);
            }
        }
        Line {
            job: Some(job),
            sample: Some(Sample::Bar(self.legend.look(job))),
            times,
            details: parts.join(" · "),
        }
    }

    fn next_column(&self, flow: &mut Flow, section: &Section, aside: &str) {
        flow.column = (flow.column + 1) % flow.columns;
        flow.y = BELOW_TOTALS;
        if flow.column == 0 {
            let mut page = Svg::new(self.options.paper.size());
            self.draw_heading(&mut page, section, aside);
            flow.pages.push(page);
        }
    }
}
