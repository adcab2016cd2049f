//! The table of machines.

use std::collections::BTreeSet;

use super::{About, Editable, about, number};
use crate::draw::views::duty_notices;
use crate::draw::widgets::Offered;
use crate::edit::{Cell, Edit};
use crate::state::gantt::Gantt;
use crate::state::selection::Selection;
use model::{Clock, FixedScenario, Id, MachineField, MachineId, Noun, Span, Words};

impl Editable for MachineField {
    fn about(self, scenario: &FixedScenario) -> About {
        let (jobs, machines) = (&scenario.words.job.many, &scenario.words.machine.many);
        let (length, period) = if scenario.clock == Clock::Numbers {
            ("", "360..840")
        } else {
            (", such as 45, 1:30 or 8h", "06:00..14:00")
        };
        match self {
            Self::Name => about("name", 140.0, "", ""),
            Self::Class => about(
                "class",
                110.0,
                "",
                format!("Its kind, for grouping {machines} on the chart"),
            ),
            Self::Accepts => about(
                "accepts",
                190.0,
                "all classes",
                format!("The classes of {jobs} that it takes, with commas between them"),
            ),
            Self::MaxWork => number(about(
                "work limit",
                92.0,
                "none",
                format!("The most that the lengths of its {jobs} may add up to{length}"),
            )),
            Self::MaxSpread => number(about(
                "spread limit",
                100.0,
                "none",
                format!("The most from its first start to its last end{length}"),
            )),
            Self::MaxStretch => number(about(
                "break after",
                96.0,
                "no breaks",
                format!("The most work between two breaks{length}"),
            )),
            Self::MinBreak => number(about(
                "break length",
                102.0,
                "none",
                format!("The least idle time that counts as a break, not counting travel{length}"),
            )),
            Self::MaxDailyWork => number(about(
                "daily work",
                92.0,
                "none",
                format!("The most that the lengths of its {jobs} may add up to in one day{length}"),
            )),
            Self::MaxDailySpread => number(about(
                "daily spread",
                100.0,
                "none",
                format!("The most from its first start to its last end in one day{length}"),
            )),
            Self::Buffer => number(about(
                "buffer",
                72.0,
                "none",
                format!("The least time between two {jobs}{length}"),
            )),
            Self::Open => about(
                "open",
                190.0,
                "always",
                format!(
                    "Periods such as {period}, with commas between them. Times without a date repeat daily, or on weekdays such as Mon-Fri before them"
                ),
            ),
            Self::Closed => about(
                "closed",
                130.0,
                "never",
                "Periods in which it is out of use. You can also drag them onto the chart",
            ),
            Self::Cost => number(about(
                "cost",
                60.0,
                "1",
                format!("What using it costs, when the goal is the fewest {machines}"),
            )),
            Self::Blocks => about(
                "blocks",
                100.0,
                "none",
                format!(
                    "The {machines} that must be empty while this one is occupied, with commas between them"
                ),
            ),
            Self::BlocksAgainst => about(
                "blocks against",
                110.0,
                "all classes",
                format!("The classes of {jobs} that are kept off the others"),
            ),
            Self::Pace => number(about(
                "pace",
                60.0,
                "1",
                format!(
                    "What it multiplies the lengths of its {jobs} by: 1.5 takes half as long again"
                ),
            )),
            Self::BlocksFor => about(
                "blocks for",
                110.0,
                "all classes",
                format!("The classes of its {jobs} that block the others"),
            ),
        }
    }

    fn choices(self, gantt: &Gantt) -> Offered<'_> {
        match self {
            Self::Accepts | Self::BlocksFor | Self::BlocksAgainst => {
                Offered::Several(gantt.fixed().map_or(&[], |gantt| gantt.classes))
            }
            Self::Name
            | Self::Class
            | Self::MaxWork
            | Self::MaxSpread
            | Self::MaxDailyWork
            | Self::MaxDailySpread
            | Self::MaxStretch
            | Self::MinBreak
            | Self::Buffer
            | Self::Open
            | Self::Closed
            | Self::Cost
            | Self::Pace
            | Self::Blocks => Offered::Nothing,
        }
    }

    fn doubt(self, gantt: &Gantt, machine: MachineId) -> Option<String> {
        let gantt = gantt.fixed()?;
        let own = &gantt.scenario.machines[machine];
        let limit = match self {
            Self::MaxWork => own.max_work,
            Self::MaxSpread => own.max_spread,
            Self::MaxDailyWork => own.max_daily_work,
            Self::MaxDailySpread => own.max_daily_spread,
            Self::MaxStretch => own.max_stretch,
            _ => None,
        };
        if limit.is_some_and(|limit| gantt.scenario.are_all_longer_than(limit)) {
            return Some(format!(
                "this is {}",
                duty_notices::too_short(gantt.scenario)
            ));
        }
        match (self, own.max_stretch, own.min_break > Span::ZERO) {
            (Self::MinBreak, Some(_), false) => {
                return Some(
                    "without a length, even no idle time at all counts as a break".to_owned(),
                );
            }
            (Self::MaxStretch, None, true) => {
                return Some("without this, no break is ever needed".to_owned());
            }
            _ => {}
        }
        let from = gantt
            .strays
            .partition_point(|stray| stray.machine < machine);
        let own = gantt.strays[from..]
            .iter()
            .take_while(|stray| stray.machine == machine);
        gantt.scenario.describe_strays(
            &own.filter(|stray| stray.field == self)
                .cloned()
                .collect::<Vec<_>>(),
        )
    }

    fn noun(words: &Words) -> &Noun {
        &words.machine
    }

    fn edit(cells: Vec<Cell<Self>>, _: &Gantt) -> Edit {
        Edit::MachineCells(cells)
    }

    fn selected(selection: &Selection) -> &BTreeSet<MachineId> {
        &selection.machines
    }

    fn selection(rows: BTreeSet<MachineId>) -> Selection {
        Selection::of_machines(rows)
    }

    fn outcome(gantt: &Gantt, machine: MachineId) -> String {
        let bars = gantt.rows[machine.index()].bars.iter();
        let in_view = bars.filter(|bar| gantt.view.days.counts(bar.period));
        let jobs = BTreeSet::from_iter(in_view.map(|bar| bar.job));
        gantt.scenario.words().job.count(jobs.len())
    }
}
