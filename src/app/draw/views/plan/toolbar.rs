//! The strip above the chart: finding, the legend, the tools and the zoom.

use egui::{Align, Key, Layout, RichText, Ui, vec2};
use egui_material_icons::icons;

use super::PlanView;
use crate::command::action::Action;
use crate::command::message::Message;
use crate::draw::chart::Tool;
use crate::draw::context::Cx;
use crate::draw::theme::{self, size, space};
use crate::draw::widgets;
use crate::state::gantt::GanttOfKind;
use crate::state::selection::Selection;
use files::{BarLook, Lanes};
use model::SequenceGoal;

impl PlanView {
    pub(super) fn toolbar(&mut self, ui: &mut Ui, cx: &mut Cx) {
        let (gantt, scenario) = (&cx.session.gantt, &cx.session.gantt.scenario);
        let search = widgets::search_box(ui, &mut self.filter.text, "Find by name", 124.0);
        if std::mem::take(&mut self.must_find) {
            search.request_focus();
        }
        if search.lost_focus() && ui.input(|input| input.key_pressed(Key::Escape)) {
            self.filter.text.clear();
        }
        let is_next = search.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if (search.changed() || is_next) && !self.filter.text.trim().is_empty() {
            let after = cx.session.selection.job().filter(|_| is_next);
            let found = || {
                scenario
                    .job_ids()
                    .filter(|&job| self.filter.passes(gantt, job))
            };
            // The days in view are searched first.
            let in_view = found()
                .find(|&job| gantt.counts(job))
                .filter(|_| after.is_none());
            let next = in_view
                .or_else(|| found().find(|&job| Some(job) > after))
                .or_else(|| found().next());
            cx.send(next.map_or(Message::Select(Selection::default()), Message::Reveal));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            cx.icon(ui, Action::Inspector, !cx.preferences.hides_inspector);
            cx.icon(ui, Action::CompactLanes, cx.preferences.squeezes_lanes);
            if cx.can(Action::RiskMarks) {
                cx.icon(ui, Action::RiskMarks, cx.session.marks_risks);
            }
            let is_by_resource = gantt.view.lanes == Lanes::Resources;
            if cx.can(Action::ResourceLanes) {
                cx.icon(ui, Action::ResourceLanes, is_by_resource);
            }
            if gantt.view.can_group_lanes() {
                cx.icon(ui, Action::GroupLanes, cx.preferences.groups_lanes);
            }
            for action in [Action::Fit, Action::ZoomIn, Action::ZoomOut] {
                cx.icon(ui, action, false);
            }
            if !scenario.is_sequencing() {
                ui.separator();
                for (tool, icon, name) in [
                    (
                        Tool::Close,
                        icons::ICON_BLOCK,
                        format!(
                            "Drag along a lane to close that {} (or hold Shift)",
                            scenario.words().machine.one
                        ),
                    ),
                    (
                        Tool::Retime,
                        icons::ICON_MORE_TIME,
                        "Drag to change a time (or hold Shift)".to_owned(),
                    ),
                    (
                        Tool::Move,
                        icons::ICON_DRAG_PAN,
                        format!("Drag to another {}", scenario.words().machine.one),
                    ),
                ] {
                    if widgets::icon_button(ui, icon, &name, self.chart.tool == tool).clicked() {
                        self.chart.tool = tool;
                    }
                }
            }
            ui.add_space(space::S);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                match cx.session.gantt.of_kind() {
                    GanttOfKind::Sequencing(own) if gantt.view.legend.groups.is_empty() => {
                        sequence_legend(ui, own.scenario.goal)
                    }
                    _ => self.legend(ui, &gantt.view.legend.groups),
                }
            });
        });
    }

    /// A click on a group picks its jobs out. Groups that do not fit go into a menu.
    fn legend(&mut self, ui: &mut Ui, groups: &[(String, BarLook)]) {
        ui.spacing_mut().button_padding = vec2(space::XS, 2.0);
        let mut listed = 0;
        for (at, (group, look)) in groups.iter().enumerate() {
            let for_menu = if at + 1 < groups.len() { 60.0 } else { 0.0 };
            let label = ui.painter().layout_no_wrap(
                group.clone(),
                theme::font(size::BODY - 1.0),
                theme::ON_BAR,
            );
            if label.size().x + 26.0 + for_menu >= ui.available_width() {
                break;
            }
            self.group_button(ui, *look, group);
            listed += 1;
        }
        if listed == groups.len() {
            return;
        }
        ui.menu_button(format!("{} more", groups.len() - listed), |ui| {
            egui::ScrollArea::vertical()
                .max_height(400.0)
                .show(ui, |ui| {
                    for (group, look) in groups.iter().skip(listed).take(500) {
                        self.group_button(ui, *look, group);
                    }
                })
        });
    }

    fn group_button(&mut self, ui: &mut Ui, look: BarLook, group: &str) {
        let swatch = egui::IdSalt::new(("swatch", group));
        let text = RichText::new(group).size(size::BODY - 1.0);
        let button = egui::Button::selectable(
            self.filter.groups.contains(group),
            (egui::Atom::custom(swatch, vec2(12.0, 12.0)), text),
        );
        let drawn = button.gap(3.0).atom_ui(ui);
        if let Some(rect) = drawn.rect(swatch) {
            theme::paint_swatch(ui.painter(), rect, look);
        }
        if drawn
            .response
            .accessible_name(format!("Pick out {group}"))
            .clicked()
        {
            self.filter.groups = &self.filter.groups ^ &[group.to_owned()].into();
        }
    }
}

/// What the marks on a chart of tasks mean.
fn sequence_legend(ui: &mut Ui, goal: SequenceGoal) {
    let key = match goal {
        SequenceGoal::LateJobs => "A line runs from release to due date.",
        SequenceGoal::Makespan => "Lines show transport, and dots arrivals.",
        SequenceGoal::Tardiness | SequenceGoal::EarlyTardy => {
            "Diamonds are due dates. Solid lines are late, dashed ones early."
        }
    };
    ui.add(egui::Label::new(RichText::new(key).weak().small()).truncate());
}
