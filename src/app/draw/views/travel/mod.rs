//! The editor of the travel table.

mod matrix;

use std::sync::Arc;

use egui::{Align, Layout, Panel, Ui};
use egui_material_icons::icons;

use self::matrix::{Axes, Matrix, Measure};
use super::doubts;
use super::ranges;
use crate::command::action::Action;
use crate::draw::context::Cx;
use crate::draw::grid::Grid;
use crate::draw::theme::Palette;
use crate::draw::widgets;
use crate::state::tab::Tab;
use crate::state::view_model::ViewModel;
use model::{Clock, FixedScenario, Noun};

#[derive(Default)]
pub struct TravelView {
    pub grid: Grid,
    pub must_find: bool,
    measure: Measure,
    is_both_ways: bool,
    /// For the origins and for the destinations.
    filters: [String; 2],
    axes: Axes,
    axes_for: Option<(Arc<ViewModel>, [String; 2])>,
}

impl TravelView {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx) {
        let view = &cx.session.gantt.view;
        let Some(scenario) = view.scenario.fixed() else {
            return;
        };
        if view.places().is_empty() && scenario.travel.is_empty() {
            return no_places(ui, scenario, cx);
        }
        // The click that changes the measure also ends the typing in a cell, whose text is of the old one.
        let measure = self.measure;
        widgets::bar(ui, Panel::top("travel toolbar"), |ui| {
            ui.horizontal(|ui| self.toolbar(ui, scenario, cx));
            widgets::hint(ui, self.advice(scenario));
        });
        doubts::below_table(ui, cx);
        self.arrange(view, scenario);
        let matrix = Matrix {
            view,
            scenario,
            axes: &self.axes,
            measure,
            is_both_ways: self.is_both_ways,
            palette: Palette::of(ui),
        };
        ranges::show(ui, &mut self.grid, "Journeys", &matrix, cx);
        if measure != self.measure {
            self.grid.forget_typing();
            ui.ctx().request_repaint();
        }
    }

    fn arrange(&mut self, view: &Arc<ViewModel>, scenario: &FixedScenario) {
        let is_current = |(old, filters): &(Arc<ViewModel>, _)| {
            Arc::ptr_eq(old, view) && *filters == self.filters
        };
        if self.axes_for.as_ref().is_some_and(is_current) {
            return;
        }
        let axes = Axes::new(view, scenario, &self.filters);
        if axes != self.axes {
            self.grid.forget_typing();
            self.grid.forget_range();
        }
        self.axes = axes;
        self.axes_for = Some((Arc::clone(view), self.filters.clone()));
    }

    fn toolbar(&mut self, ui: &mut Ui, scenario: &FixedScenario, cx: &mut Cx) {
        for (measure, label) in [(Measure::Time, "Times"), (Measure::Cost, "Costs")] {
            ui.selectable_value(&mut self.measure, measure, label);
        }
        ui.separator();
        ui.checkbox(&mut self.is_both_ways, "Type both ways")
            .on_hover_text("What you type or paste goes into the way back too");
        cx.control(ui, Action::MirrorTravel, |ui| {
            widgets::button(ui, icons::ICON_SWAP_HORIZ, "Mirror")
                .on_hover_text("Gives each journey to the way back too, where that has none")
        });
        cx.button(ui, Action::FillTravel, "Fill the empty ones");
        cx.button(ui, Action::ImportTravel, "Import");
        for (name, filter) in ["From", "To"].into_iter().zip(&mut self.filters) {
            let search = widgets::search_box(ui, filter, name, 100.0);
            if std::mem::take(&mut self.must_find) {
                search.request_focus();
            }
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let count = format!(
                "{}, {}",
                Noun::new("place", "places").count(cx.session.gantt.view.places().len()),
                Noun::new("journey", "journeys").count(scenario.travel.len())
            );
            widgets::aside(ui, count);
        });
    }

    fn advice(&self, scenario: &FixedScenario) -> String {
        let example = if scenario.clock == Clock::Numbers {
            ""
        } else {
            ", such as 12 or 1:30"
        };
        match self.measure {
            _ if scenario.travel.is_empty() => {
                "All is free while the table is empty. Once it has a journey, there is no way between other places that have none.".to_owned()
            }
            Measure::Time => format!(
                "Type the time from the place on the left to the one above{example}. Delete leaves no way. Type over a name to rename that place."
            ),
            Measure::Cost => "Type the cost from the place on the left to the one above. It counts against the plan's score.".to_owned(),
        }
    }
}

fn no_places(ui: &mut Ui, scenario: &FixedScenario, cx: &mut Cx) {
    let jobs = &scenario.words.job.many;
    let advice = format!(
        "Give the {jobs} an origin and a destination, or import a list or a matrix of journeys."
    );
    widgets::empty(ui, icons::ICON_ROUTE, "No places yet", &advice, |ui| {
        cx.control(ui, Action::Show(Tab::Jobs), |ui| {
            widgets::primary(ui, icons::ICON_EDIT, &format!("Go to the {jobs}"))
        });
        cx.button(ui, Action::ImportTravel, "Import");
    });
}
