//! The line of a form that chooses between the selected jobs and all of them.

use egui::Ui;

use super::CAPTION;
use crate::draw::theme::Palette;
use crate::draw::widgets::form_row;
use crate::state::selection::Selection;
use model::{FixedScenario, Job, JobId};

pub struct JobChoice {
    /// The selected jobs, and all of them.
    jobs: [Vec<JobId>; 2],
    is_for_all: bool,
}

impl JobChoice {
    pub fn among(all: Vec<JobId>, selection: &Selection) -> Self {
        let selected = Vec::from_iter(
            all.iter()
                .copied()
                .filter(|job| selection.jobs.contains(job)),
        );
        Self {
            is_for_all: selected.is_empty(),
            jobs: [selected, all],
        }
    }

    pub fn chosen(&self) -> &[JobId] {
        &self.jobs[usize::from(self.is_for_all)]
    }

    /// `which` ends "All 30 flights", if the scenario has more.
    pub fn show(&mut self, ui: &mut Ui, scenario: &FixedScenario, which: &str) {
        let [selected, all] = self.jobs.each_ref().map(Vec::len);
        form_row(ui, "For", CAPTION, |ui| {
            if selected > 0 {
                ui.radio_value(
                    &mut self.is_for_all,
                    false,
                    format!("The {selected} selected"),
                );
            }
            let which = if all < scenario.jobs.len() { which } else { "" };
            ui.radio_value(
                &mut self.is_for_all,
                true,
                format!("All {}{which}", scenario.words.job.count(all)),
            );
        });
    }

    /// The chosen jobs, less those that `have` something else, about which it says a word.
    pub fn without(
        &self,
        ui: &mut Ui,
        scenario: &FixedScenario,
        what: &str,
        have: impl Fn(&Job) -> bool,
    ) -> Vec<JobId> {
        let mut jobs = self.chosen().to_vec();
        jobs.retain(|&job| !have(&scenario.jobs[job]));
        let skipped = self.chosen().len() - jobs.len();
        if skipped > 0 {
            let noun = &scenario.words.job;
            let text = format!(
                "This skips {} with {what}: a window, tows and options rule one another out.",
                noun.count(skipped)
            );
            ui.colored_label(Palette::of(ui).warning, text);
        }
        jobs
    }
}
