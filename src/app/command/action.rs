//! Everything that has a name and may have a key. Menus, the palette and the sheet of shortcuts are all made from this
//! list.

use egui::{Key, KeyboardShortcut, Modifiers};

use crate::state::agenda::Scope;
use crate::state::session::Session;
use crate::state::tab::Tab;
use files::{ExportFormat, Lanes};
use model::{FixedScenario, Rule, Words};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    New,
    Open,
    OpenByPath,
    AnalystExamples,
    Import,
    ImportMachines,
    ImportTravel,
    OpenHistory,
    Save,
    SaveAs,
    Export(ExportFormat),
    ExportTows,
    Properties,
    Close,
    Quit,
    Undo,
    Redo,
    Cut,
    Copy,
    Paste,
    FillDown,
    AddRow,
    AddMachines,
    AddNotes,
    AddRule,
    AddStandingRule,
    Leeway,
    Turnarounds,
    Tows,
    Travel,
    FillTravel,
    MirrorTravel,
    Breaks,
    Options,
    Duplicate,
    Delete,
    Unplace,
    SelectAll,
    Find,
    Solve,
    Stop,
    SecondGoals,
    Improve,
    StressTest,
    RiskMarks,
    Replan,
    LiveReplan,
    Accept,
    Reject,
    Pin,
    PinStart,
    PinEarlier,
    UnpinAll,
    MoveUp,
    MoveDown,
    Earlier,
    Later,
    WhyNot,
    Show(Tab),
    LookAt(Scope),
    PreviousDays,
    NextDays,
    NextTrouble,
    GoToDay,
    LimitSolve,
    ZoomIn,
    ZoomOut,
    Fit,
    ResourceLanes,
    GroupLanes,
    CompactLanes,
    Inspector,
    Theme,
    Palette,
    Shortcuts,
}

impl Action {
    /// The menus, each as runs of actions with a line between them.
    pub fn menus() -> [(&'static str, Vec<Vec<Self>>); 5] {
        use Action::*;
        let exports = ExportFormat::ALL
            .into_iter()
            .filter(|&format| format != ExportFormat::Scenario)
            .map(Export)
            .chain([ExportTows])
            .collect();
        [
            (
                "File",
                vec![
                    vec![
                        New,
                        Open,
                        OpenByPath,
                        AnalystExamples,
                        Import,
                        ImportMachines,
                        ImportTravel,
                    ],
                    vec![Save, SaveAs, Properties],
                    exports,
                    vec![Close, Quit],
                ],
            ),
            (
                "Edit",
                vec![
                    vec![Undo, Redo],
                    vec![Cut, Copy, Paste, FillDown],
                    vec![AddRow, AddMachines, Duplicate, Delete, AddNotes],
                    vec![AddRule, AddStandingRule, Leeway, Turnarounds, Tows, Options],
                    vec![Travel, FillTravel, MirrorTravel, Breaks],
                    vec![SelectAll, Find],
                ],
            ),
            (
                "Planning",
                vec![
                    vec![Solve, Stop, LimitSolve],
                    vec![SecondGoals, Improve, StressTest, OpenHistory],
                    vec![Replan, Accept, Reject, LiveReplan],
                    vec![Pin, PinStart, PinEarlier, UnpinAll],
                    vec![MoveUp, MoveDown, Unplace, Earlier, Later, WhyNot],
                ],
            ),
            (
                "View",
                vec![
                    Tab::ALL.map(Show).into(),
                    [Scope::Day, Scope::Week, Scope::All].map(LookAt).into(),
                    vec![PreviousDays, NextDays, NextTrouble, GoToDay],
                    vec![ZoomIn, ZoomOut, Fit],
                    vec![
                        RiskMarks,
                        ResourceLanes,
                        GroupLanes,
                        CompactLanes,
                        Inspector,
                        Theme,
                    ],
                ],
            ),
            ("Help", vec![vec![Palette, Shortcuts]]),
        ]
    }

    pub fn all() -> impl Iterator<Item = Self> {
        Self::menus()
            .into_iter()
            .flat_map(|(_, runs)| runs)
            .flatten()
    }

    pub fn label(self, words: &Words) -> String {
        let (job, machine) = (&words.job.one, &words.machine.one);
        match self {
            Self::New => "New…",
            Self::Open => "Open…",
            Self::OpenByPath => "Open by typing a path…",
            Self::AnalystExamples => "Examples for analysts…",
            Self::Import => "Import a spreadsheet…",
            Self::ImportMachines => return format!("Import {}…", words.machine.many),
            Self::ImportTravel => "Import a travel table…",
            Self::OpenHistory => "Open a history of delays…",
            Self::Save => "Save",
            Self::SaveAs => "Save as…",
            Self::Export(ExportFormat::Csv) => "Export the plan as CSV…",
            Self::Export(ExportFormat::Workbook) => "Export the plan as a workbook…",
            Self::Export(ExportFormat::Calendar) => "Export the plan as a calendar…",
            Self::Export(ExportFormat::Pdf) => "Print the chart as PDF…",
            Self::Export(format) => {
                return format!("Export the chart as {}…", format.extension().to_uppercase());
            }
            Self::ExportTows => "Export the tow list as CSV…",
            Self::Properties => "Title, words and time zone…",
            Self::Close => "Close",
            Self::Quit => "Quit",
            Self::Undo => "Undo",
            Self::Redo => "Redo",
            Self::Cut => "Cut",
            Self::Copy => "Copy",
            Self::Paste => "Paste",
            Self::FillDown => "Fill down",
            Self::AddRow => "Add a row",
            Self::AddNotes => "Add a column of notes…",
            Self::AddRule => "Add a rule…",
            Self::AddMachines => return format!("Add several {}…", words.machine.many),
            Self::AddStandingRule => "Add a standing rule…",
            Self::Turnarounds => "Give set-up and cleaning times…",
            Self::Tows => "Allow tows…",
            Self::Travel => "Add travel or changeovers…",
            Self::FillTravel => "Fill the empty journeys…",
            Self::MirrorTravel => "Mirror the journeys",
            Self::Breaks => "Set breaks…",
            Self::Options => return format!("Edit this {job}'s options…"),
            Self::Leeway => "Give the starts some leeway…",
            Self::Duplicate => "Duplicate",
            Self::Delete => "Delete the selected rows",
            Self::Unplace => "Take off the plan",
            Self::SelectAll => "Select all",
            Self::Find => "Find",
            Self::Solve => "Solve",
            Self::Stop => "Stop",
            Self::SecondGoals => "Choose second goals…",
            Self::Improve => "Improve further",
            Self::StressTest => "Stress test the plan…",
            Self::RiskMarks => "Mark the riskiest handovers",
            Self::Replan => "Re-plan with the fewest changes",
            Self::LiveReplan => "Re-plan after every edit",
            Self::Accept => "Accept the changes",
            Self::Reject => "Reject the changes",
            Self::Pin => "Pin or unpin",
            Self::PinEarlier => return format!("Pin everything before this {job}"),
            Self::PinStart => "Pin or unpin the start",
            Self::UnpinAll => "Unpin everything",
            Self::MoveUp => return format!("Move up to a free {machine}"),
            Self::MoveDown => return format!("Move down to a free {machine}"),
            Self::Earlier => "Move earlier",
            Self::Later => "Move later",
            Self::WhyNot => return format!("Work out what placing this {job} costs"),
            Self::Show(tab) => return format!("Go to {}", tab.label(words)),
            Self::LookAt(Scope::Day) => "One day at a time",
            Self::LookAt(Scope::Week) => "One week at a time",
            Self::LookAt(Scope::All) => "All days at once",
            Self::PreviousDays => "Previous day or week",
            Self::NextDays => "Next day or week",
            Self::NextTrouble => "Next day with a problem",
            Self::GoToDay => "Go to a date…",
            Self::LimitSolve => "Solve only the days in view",
            Self::ZoomIn => "Zoom in",
            Self::ZoomOut => "Zoom out",
            Self::Fit => "Fit everything",
            Self::ResourceLanes => "A lane for each resource",
            Self::GroupLanes => "Group lanes by class",
            Self::CompactLanes => "Squeeze all lanes in",
            Self::Inspector => "Show the inspector",
            Self::Theme => "Switch between light and dark",
            Self::Palette => "All commands…",
            Self::Shortcuts => "Keys and gestures",
        }
        .to_owned()
    }

    pub fn shortcut(self) -> Option<KeyboardShortcut> {
        let (none, command, shift, alt) = (
            Modifiers::NONE,
            Modifiers::COMMAND,
            Modifiers::SHIFT,
            Modifiers::ALT,
        );
        let (modifiers, key) = match self {
            Self::New => (command, Key::N),
            Self::Open => (command, Key::O),
            Self::OpenByPath => (command, Key::L),
            Self::Import => (command, Key::I),
            Self::Save => (command, Key::S),
            Self::SaveAs => (command | shift, Key::S),
            Self::Export(ExportFormat::Workbook) => (command, Key::E),
            Self::Export(ExportFormat::Pdf) => (command, Key::P),
            Self::Close => (command, Key::W),
            Self::Quit => (command, Key::Q),
            Self::Undo => (command, Key::Z),
            Self::Redo => (command | shift, Key::Z),
            Self::AddRow => (command, Key::T),
            Self::Cut => (command, Key::X),
            Self::Copy => (command, Key::C),
            Self::Paste => (command, Key::V),
            Self::FillDown => (command, Key::D),
            Self::Duplicate => (command | shift, Key::D),
            Self::Delete => (command, Key::Delete),
            Self::Unplace => (none, Key::Delete),
            Self::SelectAll => (command, Key::A),
            Self::Find => (command, Key::F),
            Self::Solve => (none, Key::F5),
            Self::Stop => (shift, Key::F5),
            Self::Replan => (command, Key::R),
            Self::Accept => (command, Key::Enter),
            Self::Reject => (command, Key::Backspace),
            Self::Pin => (none, Key::P),
            Self::PinStart => (none, Key::T),
            Self::ResourceLanes => (none, Key::R),
            Self::PinEarlier => (shift, Key::P),
            Self::MoveUp => (alt, Key::ArrowUp),
            Self::MoveDown => (alt, Key::ArrowDown),
            Self::Earlier => (shift, Key::ArrowLeft),
            Self::Later => (shift, Key::ArrowRight),
            Self::WhyNot => (none, Key::W),
            Self::Show(Tab::Plan) => (command, Key::Num1),
            Self::Show(Tab::Jobs) => (command, Key::Num2),
            Self::Show(Tab::Machines) => (command, Key::Num3),
            Self::Show(Tab::Eligibility) => (command, Key::Num4),
            Self::Show(Tab::Values) => (command, Key::Num5),
            Self::Show(Tab::Compare) => (command, Key::Num6),
            Self::Show(Tab::Search) => (command, Key::Num7),
            Self::Show(Tab::WhatIf) => (command, Key::Num8),
            Self::Show(Tab::Resources) => (command, Key::Num9),

            Self::PreviousDays => (command, Key::PageUp),
            Self::NextDays => (command, Key::PageDown),
            Self::GoToDay => (command, Key::G),
            Self::ZoomIn => (none, Key::Plus),
            Self::ZoomOut => (none, Key::Minus),
            Self::Fit => (none, Key::F),
            Self::Palette => (command, Key::K),
            Self::Shortcuts => (none, Key::F1),
            _ => return None,
        };
        Some(KeyboardShortcut::new(modifiers, key))
    }

    /// Its shortcut, as this system writes it.
    pub fn key(self, ctx: &egui::Context) -> Option<String> {
        Some(ctx.format_shortcut(&self.shortcut()?))
    }

    /// Whether it switches something in the `session` that is on.
    pub fn is_on(self, session: &Session) -> bool {
        match self {
            Self::LiveReplan => session.planner.choices.is_live,
            Self::LookAt(scope) => session.agenda.scope == scope,
            Self::LimitSolve => session.agenda.limits_solve,
            Self::ResourceLanes => session.gantt.view.lanes == Lanes::Resources,
            Self::RiskMarks => session.marks_risks,
            _ => false,
        }
    }

    /// Whether its key means something else to a text box.
    pub fn yields_to_typing(self) -> bool {
        matches!(
            self,
            Self::Undo | Self::Redo | Self::Delete | Self::SelectAll | Self::Reject
        ) || matches!(self, Self::Cut | Self::Copy | Self::Paste | Self::FillDown)
            || self.is_of_chart()
    }

    /// Whether its key works only on the chart, because it means something else in a table.
    pub fn is_of_chart(self) -> bool {
        use Action::*;
        matches!(
            self,
            Pin | PinStart
                | ResourceLanes
                | PinEarlier
                | MoveUp
                | MoveDown
                | Unplace
                | Earlier
                | Later
                | WhyNot
                | ZoomIn
                | ZoomOut
                | Fit
        )
    }

    /// Whether it belongs to a rule that does not show.
    pub fn is_hidden(self, session: Option<&Session>) -> bool {
        let rule = match self {
            Self::Show(Tab::Rules) => return !session.is_some_and(Session::shows_standing_rules),
            Self::RiskMarks => return session.is_none_or(|session| session.risks().is_empty()),
            Self::Show(Tab::Week) => Rule::Sessions,
            Self::PinStart => Rule::Windows,
            Self::Turnarounds => Rule::Turnarounds,
            Self::Options => Rule::Options,
            Self::ExportTows => Rule::Tows,
            Self::Show(Tab::Travel)
            | Self::ImportTravel
            | Self::FillTravel
            | Self::MirrorTravel => Rule::Travel,
            Self::ResourceLanes | Self::Show(Tab::Resources) => Rule::Resources,
            _ => return false,
        };
        !session.is_some_and(|session| session.gantt.view.shows(rule))
    }

    /// Whether a menu lists it. Those for days wait until a scenario has several, and travel and breaks begin in
    /// the list of rules.
    pub fn is_listed(self, session: Option<&Session>) -> bool {
        use Action::*;
        let is_for_days = matches!(
            self,
            LookAt(_) | PreviousDays | NextDays | NextTrouble | GoToDay | LimitSolve
        );
        let waits_to_be_added =
            |rule| !session.is_some_and(|session| session.gantt.view.shows(rule));
        if self == Travel || self == Breaks && waits_to_be_added(Rule::Breaks) {
            return false;
        }
        !self.is_hidden(session)
            && (!is_for_days || session.is_some_and(|session| session.agenda.has_choice()))
    }

    pub fn is_possible(self, session: Option<&Session>) -> bool {
        use Action::*;
        let Some(session) = session else {
            return matches!(
                self,
                New | Open
                    | OpenByPath
                    | AnalystExamples
                    | Import
                    | Paste
                    | Quit
                    | Theme
                    | Palette
                    | Shortcuts
            );
        };
        let (scenario, selection) = (session.scenario(), &session.selection);
        let (is_fixed, has_job) = (!scenario.is_sequencing(), !selection.jobs.is_empty());
        let has_rows = match session.tab {
            Tab::Machines => !selection.machines.is_empty(),
            Tab::Resources => !selection.resources.is_empty(),
            tab => has_job && matches!(tab, Tab::Jobs | Tab::Plan),
        };
        let has_table = match session.tab {
            Tab::Jobs => scenario.job_count() > 0,
            Tab::Machines => scenario.machine_count() > 0,
            Tab::Resources => !session.gantt.view.resource_names.is_empty(),
            _ => false,
        };
        match self {
            _ if self.is_hidden(Some(session)) => false,
            Cut | Copy | FillDown => {
                has_table
                    || matches!(session.tab, Tab::Values | Tab::Week) && session.is_solvable()
                    || session.tab == Tab::Travel && !session.gantt.view.places().is_empty()
            }
            AddNotes => has_table,
            Export(format) => format.suits(scenario).is_ok() && !scenario.plans.is_empty(),
            ExportTows => {
                !scenario.plans.is_empty() && scenario.fixed().is_some_and(FixedScenario::has_tows)
            }
            Undo => session.document.can_undo(),
            Redo => session.document.can_redo(),
            Duplicate => has_rows,
            Delete => has_rows && session.tab != Tab::Plan,
            Unplace | PinStart => is_fixed && has_job,
            Options => selection.job().is_some() && scenario.machine_count() > 0,
            Leeway | Turnarounds | Tows | Travel => is_fixed && scenario.job_count() > 0,
            Breaks => scenario.machine_count() > 0,
            FillTravel => session.gantt.view.places().len() > 1,
            MirrorTravel => session.gantt.view.uses(Rule::Travel),
            ResourceLanes => session.gantt.view.uses(Rule::Resources),
            Solve => session.is_solvable() && !session.planner.is_searching(),
            Stop => session.is_busy(),
            Improve => {
                !session.planner.is_running()
                    && session
                        .second_scores
                        .iter()
                        .filter_map(|score| score.result)
                        .any(|result| !result.is_proved() && !result.is_replan)
            }
            Replan => session.can_replan(),
            Accept | Reject => session.planner.proposal.is_some(),
            Pin => is_fixed && (has_job || !selection.machines.is_empty()),
            PinEarlier | MoveUp | MoveDown => is_fixed && selection.job().is_some(),
            Earlier | Later => has_job,
            WhyNot => selection
                .job()
                .is_some_and(|job| session.gantt.is_left_out(job)),
            AddStandingRule => is_fixed && session.is_solvable(),
            OpenHistory | StressTest | SecondGoals | AddRule | AddMachines | LiveReplan
            | UnpinAll | GroupLanes | ImportMachines => is_fixed,
            LookAt(_) | GoToDay | LimitSolve => session.agenda.has_choice(),
            PreviousDays | NextDays => session.agenda.beyond_view(self == NextDays).is_some(),
            NextTrouble => session.agenda.next_in_trouble().is_some(),
            Show(tab) => is_fixed || !tab.needs_fixed_times(),
            _ => true,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_actions_share_a_key_or_a_name() {
        let actions: Vec<Action> = Action::all().collect();
        for (at, a) in actions.iter().enumerate() {
            for b in &actions[..at] {
                assert!(
                    a.shortcut().is_none() || a.shortcut() != b.shortcut(),
                    "{a:?} and {b:?}"
                );
                assert_ne!(a.label(&Words::default()), b.label(&Words::default()));
            }
        }
    }
}
