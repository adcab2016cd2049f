//! The command `stress`.

mod json;
mod summary;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;

use super::Failure;
use super::args::{Reading, date_order, decimal_mark, pair};
use super::commands::{interruptible, load_input};
use super::terminal::{self, Progress};
use files::{BareTimes, Condition, DecimalMark, Diagnostic, HistoryOptions};
use model::{DateOrder, FixedScenario, Noun, Scenario, Stays, check_stays};
use stress::{Delays, Report, SimpleModel, StressTest};

#[derive(Args)]
pub struct Stress {
    /// A scenario (.ron), a workbook, a folder of tables, or one table of jobs
    input: PathBuf,
    /// A table with the columns job and machine [default: the scenario's first plan]
    #[arg(long)]
    plan: Option<PathBuf>,
    /// Another plan, to set beside it on the same draws
    #[arg(long, value_name = "PLAN")]
    against: Option<PathBuf>,
    /// How often to replay it
    #[arg(long, value_name = "N", default_value_t = StressTest::USUAL_RUNS as u32, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    runs: u32,
    /// The seed for the draws
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Print JSON on standard output
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    model: Model,
    #[command(flatten)]
    history: HistoryArgs,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
#[command(next_help_heading = "Delays from a simple model")]
#[group(multiple = true, conflicts_with = "delays")]
struct Model {
    /// The share of jobs that are late [default: 30]
    #[arg(long, value_name = "PERCENT", value_parser = |text: &str| share(text, 100))]
    late: Option<f64>,
    /// How late those are on average [default: 15 min; for plain numbers, a fifth of the median length]
    #[arg(long, value_name = "LENGTH")]
    late_by: Option<String>,
    /// The share of jobs that overrun [default: 30]
    #[arg(long, value_name = "PERCENT", value_parser = |text: &str| share(text, 100))]
    overrun: Option<f64>,
    /// By how much of their length those overrun on average [default: 15]
    #[arg(long, value_name = "PERCENT", value_parser = |text: &str| share(text, 1000))]
    overrun_by: Option<f64>,
}

#[derive(Args)]
#[command(next_help_heading = "Delays from a history")]
#[group(multiple = true, requires = "delays")]
struct HistoryArgs {
    /// A table of planned and actual times, or of lateness and overruns
    #[arg(long, value_name = "FILE")]
    delays: Option<PathBuf>,
    /// Leave out its lateness, which already includes waiting for the job before
    #[arg(long)]
    overruns_only: bool,
    /// Replay once, with each job's own row
    #[arg(long, conflicts_with_all = ["runs", "seed"])]
    actual: bool,
    /// The column for id, class, start, end, duration, actual_start, actual_end, actual_duration, lateness or overrun
    #[arg(long, value_name = "FIELD=HEADER", value_parser = pair)]
    delays_column: Vec<(String, String)>,
    /// Keep some of its rows, as in 'Date=2027-01-01..2027-02-28'; may be repeated
    #[arg(long, value_name = "COLUMN=VALUE")]
    delays_where: Vec<Condition>,
    /// Its sheet, in a workbook
    #[arg(long, value_name = "NAME")]
    delays_sheet: Option<String>,
    /// Whether its dates have the day or the month first
    #[arg(long, value_name = "ORDER", value_parser = date_order())]
    delays_dates: Option<DateOrder>,
    /// What bare numbers are in its columns of times
    #[arg(long, value_name = "KIND", value_parser = ["hhmm", "hours", "minutes"])]
    delays_times: Option<String>,
    /// Its decimal mark
    #[arg(long, value_name = "MARK", value_parser = decimal_mark())]
    delays_decimal: Option<DecimalMark>,
    /// Its encoding, such as windows-1252
    #[arg(long, value_name = "NAME")]
    delays_encoding: Option<String>,
}

/// A plan and how it fared.
struct Tested {
    name: String,
    placed: usize,
    report: Report,
}

pub fn run(args: &Stress) -> Result<bool, Failure> {
    let scenario = load_input(&args.input, &args.reading, true)?;
    let refuse = |cause: &str| Diagnostic::new(args.input.display(), cause);
    let fixed = scenario.fixed().ok_or_else(|| {
        refuse("a stress test needs jobs with fixed times, and this is a sequencing scenario")
    })?;
    let own = match (
        &args.plan,
        scenario.plans.first().zip(scenario.shown_stays()),
    ) {
        (Some(path), _) => read_plan(path, &scenario)?,
        (None, Some((plan, stays))) => (plan.name.clone(), stays.clone()),
        (None, None) => {
            return Err(refuse("it has no plan")
                .advising("give one with --plan")
                .into());
        }
    };
    let other = args
        .against
        .as_ref()
        .map(|path| read_plan(path, &scenario))
        .transpose()?;
    let mut test = StressTest {
        runs: args.runs as usize,
        seed: args.seed,
        ..StressTest::usual(fixed)
    };
    if let Some(path) = &args.history.delays {
        test.delays = args.history.read(path, fixed)?;
    } else if let Delays::Simple(model) = &mut test.delays {
        *model = args.model.over(*model, fixed)?;
    }
    let assumptions = test.assumptions(fixed, &own.1);

    let control = interruptible();
    let mut tested = Vec::new();
    for (name, stays) in [own].into_iter().chain(other) {
        let broken = check_stays(fixed, &stays).violations.len();
        if broken > 0 {
            let rules = Noun::new("rule", "rules").count(broken);
            terminal::remark(&format!(
                "note: {name} breaks {rules}, so it may clash without any delay"
            ));
        }
        let progress = Progress::new();
        let report = test.run(fixed, &stays, |done| {
            if done % 500 == 0 {
                progress.rewrite(&format!("{done} of {} runs  (Ctrl-C stops)", test.runs));
            }
            // The second plan gets as many runs as the first had.
            if control.is_stopped() && tested.is_empty() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        test.runs = report.runs.len();
        tested.push(Tested {
            name,
            placed: stays.placed_jobs().count(),
            report,
        });
    }
    let (own, other) = (&tested[0], tested.get(1));
    terminal::print(&if args.json {
        json::text(fixed, &test, own, other, &assumptions)
    } else {
        summary::text(fixed, own, other, &assumptions)
    })?;
    Ok(true)
}

fn read_plan(path: &Path, scenario: &Scenario) -> Result<(String, Stays), Failure> {
    let schedule = files::read_plan(path, scenario, false)?.schedule;
    Ok((
        path.display().to_string(),
        schedule.stays().cloned().unwrap_or_default(),
    ))
}

impl Model {
    fn over(
        &self,
        usual: SimpleModel,
        scenario: &FixedScenario,
    ) -> Result<SimpleModel, Diagnostic> {
        let lateness = self
            .late_by
            .as_ref()
            .map(|text| scenario.clock.parse_span(text))
            .transpose();
        Ok(SimpleModel {
            late_share: self.late.unwrap_or(usual.late_share),
            mean_lateness: lateness
                .map_err(|cause| Diagnostic::new("--late-by", cause))?
                .unwrap_or(usual.mean_lateness),
            overrun_share: self.overrun.unwrap_or(usual.overrun_share),
            mean_overrun: self.overrun_by.unwrap_or(usual.mean_overrun),
        })
    }
}

impl HistoryArgs {
    fn read(&self, path: &Path, scenario: &FixedScenario) -> Result<Delays, Failure> {
        let options = HistoryOptions {
            sheet: self.delays_sheet.clone(),
            columns: self.delays_column.clone(),
            conditions: self.delays_where.clone(),
            dates: self.delays_dates,
            decimal: self.delays_decimal,
            times: BareTimes::ALL
                .into_iter()
                .find(|times| Some(times.key()) == self.delays_times.as_deref()),
            encoding: self.delays_encoding.clone(),
            is_by_name: self.actual,
        };
        let files::HistoryTable {
            history,
            summary,
            notes,
        } = files::read_history(path, scenario, &options)?;
        terminal::remark(&format!("read: {summary}"));
        terminal::notes(&notes);
        let (history, has_lateness) = (Arc::new(history), !self.overruns_only);
        Ok(if self.actual {
            Delays::Actual {
                history,
                has_lateness,
            }
        } else {
            Delays::History {
                history,
                has_lateness,
            }
        })
    }
}

fn share(text: &str, most_percent: u32) -> Result<f64, String> {
    let percent = text.trim_end_matches('%').trim().parse::<f64>().ok();
    let percent = percent.filter(|percent| (0.0..=most_percent.into()).contains(percent));
    Ok(percent.ok_or(format!("it takes a percentage from 0 to {most_percent}"))? / 100.0)
}
