//! Zooming, panning and scrolling the chart, and bringing a job into view.

use egui::{Response, Ui, Vec2};

use super::gestures::Drag;
use super::layout::Layout;
use super::{Chart, Picture, Viewport};
use crate::state::gantt::Gantt;
use model::{Id, JobId, Time};

impl Chart {
    pub(super) fn navigate(
        &mut self,
        ui: &Ui,
        response: &Response,
        picture: &Picture,
        layout: &mut Layout,
        viewport: &mut Viewport,
    ) {
        let timeline = &picture.gantt.timeline;
        let horizon = timeline.extent();
        let pointer = ui.ctx().pointer_latest_pos().unwrap_or_default();
        let (zoom, mut moved) = if response.contains_pointer() {
            ui.input(|input| (input.zoom_delta(), input.smooth_scroll_delta()))
        } else {
            (1.0, Vec2::ZERO)
        };
        let mut band = usize::from(layout.bands[1].rect.contains(pointer));
        match self.drag {
            Some(Drag::Pan) => moved += response.drag_delta(),
            Some(Drag::Scroll(at)) => {
                let scrolled = &layout.bands[at];
                band = at;
                moved.y = -response.drag_delta().y
                    * (1.0 + scrolled.most_scroll() / scrolled.rect.height().max(1.0));
            }
            // Held near the top or the bottom of the machines, a job scrolls them.
            Some(Drag::Move(..))
                if layout.bands[0].rect.contains(pointer)
                    && layout.bands[0].most_scroll() > 0.0 =>
            {
                let edge = layout.bands[0].rect.shrink(10.0).y_range();
                moved.y += edge.clamp(pointer.y) - pointer.y;
                ui.ctx().request_repaint();
            }
            _ => {}
        }
        if zoom != 1.0 {
            viewport.zoom(
                horizon,
                zoom,
                ((pointer.x - layout.track.min) / layout.track.span()).clamp(0.0, 1.0),
            );
        } else if moved.x != 0.0 {
            viewport.pan(horizon, -moved.x / layout.track.span());
        }
        self.scroll[band] -= moved.y;
        if let Some(job) = self.reveal.take()
            && job.index() < picture.gantt.scenario.job_count()
        {
            if !picture.gantt.is_waiting(job) {
                viewport.reveal(
                    horizon,
                    picture
                        .gantt
                        .period_of(job)
                        .map(|time| timeline.on_axis(time)),
                );
            }
            if self.unfold_for(picture.gantt, job) {
                self.reveal = Some(job);
                ui.ctx().request_repaint();
            }
            self.scroll_to(
                layout,
                job,
                picture.picked_stay(job).map(|stay| stay.period.start),
            );
        }
        layout.span = viewport.period(horizon);
        layout.view = layout.span.map(|point| timeline.true_time(point));
        for (band, scroll) in layout.bands.iter_mut().zip(self.scroll) {
            band.scroll = scroll.clamp(0.0, band.most_scroll());
        }
    }

    /// Unfolds the classes of the machines that have `job`, and says whether one was folded.
    fn unfold_for(&mut self, gantt: &Gantt, job: JobId) -> bool {
        let Some(gantt) = gantt.fixed() else {
            return false;
        };
        let mut was_folded = false;
        for stay in gantt.stays.of(job) {
            was_folded |= self
                .folded
                .remove(&gantt.scenario.machines[stay.machine].class);
        }
        was_folded
    }

    fn scroll_to(&mut self, layout: &Layout, job: JobId, start: Option<Time>) {
        for (band, scroll) in layout.bands.iter().zip(&mut self.scroll) {
            let Some(row) = band.row_of(job, start) else {
                continue;
            };
            let top = row as f32 * band.height;
            let least = top + 2.0 * band.height - band.rect.height();
            let most = top - band.height.min(band.rect.height() / 4.0);
            *scroll = scroll.max(least).min(most);
        }
    }
}
