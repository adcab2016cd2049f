//! The figures of a run. Its nodes are the sum of the fates that are listed under them.

use egui::accesskit::Role;
use egui::{Align, Layout, Response, Sense, Ui, vec2};
use egui_plot::{Bar, BarChart};

use super::tree;
use crate::draw::theme::Palette;
use crate::draw::views::plots;
use crate::draw::widgets::{self, grouped, hint, section};
use crate::state::story::Exhibit;
use solve::{Fate, Outcome, Status, Tally, Trace};

/// Fewer make no histogram.
const FEWEST_DEPTHS: usize = 3;

pub fn show(ui: &mut Ui, outcome: &Outcome, tree: Option<Exhibit>) {
    ui.spacing_mut().interact_size.y = 16.0;
    ui.spacing_mut().item_spacing.y = 3.0;
    let tally = outcome.story.tally();
    let rate = tally.nodes() as f64 / outcome.seconds.max(1e-3);
    section(ui, "The run");
    figure(ui, "Nodes searched", grouped(tally.nodes()));
    figure(ui, "Nodes per second", grouped(rate.round() as u64));
    fates(ui, tally);
    if let Some(tree) = tree {
        let is_proved = tree.key.stage == 0 && outcome.status() == Status::Optimal;
        of_tree(ui, tree.trace, tally.nodes(), is_proved);
    }
}

fn fates(ui: &mut Ui, tally: Tally) {
    section(ui, "Nodes by fate");
    if tally.without_fate < tally.nodes() {
        for fate in Fate::ALL.into_iter().filter(|&fate| fate != Fate::Open) {
            fate_line(ui, Some(fate), tally.of(fate));
        }
    }
    if tally.without_fate > 0 {
        fate_line(ui, None, tally.without_fate)
            .on_hover_text("The nodes of HiGHS, the states of a dynamic program, and iterations");
    }
}

fn of_tree(ui: &mut Ui, tree: &Trace, run_nodes: u64, is_proved: bool) {
    let open = tree.fates[Fate::Open as usize];
    let searched = tree.fates.iter().sum::<u64>() - open;
    section(ui, "This tree");
    if searched < run_nodes {
        hint(
            ui,
            format!(
                "It holds {} of the run's {} nodes.",
                grouped(searched),
                grouped(run_nodes)
            ),
        );
    }
    fate_line(ui, Some(Fate::Open), open)
        .on_hover_text("Made and not yet searched, so not among the nodes above");
    if is_proved && open > 0 {
        hint(ui, "The proof came before they were needed.");
    }
    if tree.depths.len() < FEWEST_DEPTHS {
        return;
    }
    section(
        ui,
        &format!("Nodes by depth, from 0 to {}", tree.depths.len() - 1),
    );
    let accent = Palette::of(ui).accent;
    let bar = |(depth, &count): (usize, &u64)| {
        Bar::new(depth as f64, count as f64)
            .width(if tree.depths.len() > 40 { 1.0 } else { 0.85 })
            .stroke(egui::Stroke::NONE)
            .fill(accent)
    };
    let bars = tree.depths.iter().enumerate().map(bar).collect();
    plots::still(ui, "depths")
        .height(80.0)
        .show_axes(false)
        .show_grid(false)
        .show(ui, |plot| plot.bar_chart(BarChart::new("Nodes", bars)));
}

/// A name, and its value at the right.
fn figure(ui: &mut Ui, name: &str, value: String) -> Response {
    let line = ui.horizontal(|ui| {
        ui.weak(name);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.label(&value));
    });
    let role = Role::Label;
    widgets::describe(ui, line.response.rect, name, role, || {
        format!("{name}: {value}")
    });
    line.response
}

fn fate_line(ui: &mut Ui, fate: Option<Fate>, count: u64) -> Response {
    let line = ui.horizontal(|ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(12.0, 12.0), Sense::hover());
        if let Some(fate) = fate {
            tree::mark(ui.painter(), Palette::of(ui), rect.center(), 5.0, fate);
        }
        figure(ui, fate.map_or("Only counted", Fate::label), grouped(count))
    });
    line.inner
}
