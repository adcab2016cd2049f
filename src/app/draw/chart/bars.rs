//! The jobs themselves.

use egui::accesskit::Role;
use egui::{Align2, Color32, Mesh, Painter, Rect, Shape, Stroke, StrokeKind, Ui, vec2};
use egui_material_icons::icons;

use super::Picture;
use super::layout::Layout;
use super::rows::LEGIBLE;
use crate::app::draw::theme::{self, ON_BAR, Palette, size};
use crate::app::draw::widgets::{describe, hint, strong};
use crate::app::state::gantt::{Bar, ChartRow, Gantt, RowKind};
use crate::files::{JobColumn, Marking};
use crate::model::{JobId, MachineId, Period, Span, Stay};

/// Bars narrower than this are plain rectangles in one mesh.
const DETAILED: f32 = 7.0;
/// With more jobs than this, bars have square corners and need more width to be detailed, which keeps a frame quick.
const CROWDED: usize = 5000;
const DETAILED_IN_CROWD: f32 = 40.0;
const LABELLED: f32 = 24.0;
const TWO_LINES: f32 = 28.0;

pub struct Bars<'a> {
    ui: &'a Ui,
    painter: Painter,
    layout: &'a Layout<'a>,
    picture: &'a Picture<'a>,
    hovered: Option<JobId>,
    plain: Mesh,
    /// The stays that jobs have left, by machine.
    ghosts: Vec<Stay>,
    /// Outlines, which go over everything else.
    rings: Vec<(Rect, Stroke)>,
}

impl<'a> Bars<'a> {
    pub fn new(
        ui: &'a Ui,
        painter: Painter,
        layout: &'a Layout,
        picture: &'a Picture,
        hovered: Option<JobId>,
    ) -> Self {
        let mut ghosts = Vec::new();
        if let Some((before, gantt)) = picture.before.zip(picture.gantt.fixed()) {
            for job in gantt.stays.moved_from(before) {
                ghosts.extend_from_slice(before.of(job));
            }
        }
        ghosts.sort_unstable_by_key(|stay| (stay.machine, stay.job));
        Self {
            ui,
            painter,
            layout,
            picture,
            hovered,
            plain: Mesh::default(),
            ghosts,
            rings: Vec::new(),
        }
    }

    pub fn paint_row(&mut self, chart_row: &ChartRow, row: Rect) {
        let (layout, scenario, palette) = (
            self.layout,
            &self.picture.gantt.scenario,
            Palette::of(self.ui),
        );
        let machine = if let RowKind::Machine(machine) = chart_row.kind {
            Some(machine)
        } else {
            None
        };
        let buffer = machine
            .zip(scenario.fixed())
            .map_or(Span::ZERO, |(machine, fixed)| {
                fixed.machines[machine].buffer
            });
        let (mut painted_to, detailed) = (
            f32::MIN,
            if scenario.job_count() > CROWDED {
                DETAILED_IN_CROWD
            } else {
                DETAILED
            },
        );
        for bar in chart_row.during(Period {
            start: layout.view.start - buffer,
            ..layout.view
        }) {
            let rect = layout.bar(row, bar.period);
            let is_faded = self
                .picture
                .emphasis
                .is_some_and(|is_stressed| !is_stressed(bar.job));
            let colour = if is_faded {
                palette.tint(theme::class_colour(bar.look.0), 0.22)
            } else {
                theme::class_colour(bar.look.0)
            };
            self.ring(chart_row, bar, rect);
            if rect.width() >= detailed && row.height() >= LEGIBLE {
                let tail = Rect::from_x_y_ranges(
                    rect.right() - 1.0..=layout.x(bar.period.end + buffer),
                    rect.shrink(rect.height() * 0.3).y_range(),
                );
                if buffer > Span::ZERO {
                    self.painter
                        .rect_filled(tail, 0, colour.gamma_multiply(0.4));
                }
                self.detailed(
                    chart_row,
                    bar,
                    rect.with_max_x(rect.right() - 1.0),
                    colour,
                    is_faded,
                );
            } else if rect.right() >= painted_to + 0.5 {
                let gap = if rect.width() > 3.0 { 1.0 } else { 0.0 };
                self.plain.add_colored_rect(
                    rect.with_max_x(rect.right() - gap),
                    if chart_row.kind == RowKind::LeftOut {
                        palette.tint(colour, 0.55)
                    } else {
                        colour
                    },
                );
                for (band, colour) in theme::bands(bar.look, rect.with_max_x(rect.right() - gap))
                    .filter(|_| !is_faded)
                {
                    self.plain.add_colored_rect(band, colour);
                }
                painted_to = rect.right();
            }
        }
        if let Some(machine) = machine {
            self.paint_ghosts(machine, row);
        }
    }

    fn paint_ghosts(&self, machine: MachineId, row: Rect) {
        let (scenario, palette) = (&self.picture.gantt.scenario, Palette::of(self.ui));
        let first = self.ghosts.partition_point(|stay| stay.machine < machine);
        for &Stay { job, period, .. } in self.ghosts[first..]
            .iter()
            .take_while(|stay| stay.machine == machine)
        {
            let rect = self.layout.bar(row, period).expand(1.0);
            if rect.intersects(self.painter.clip_rect()) {
                dashed(
                    &self.painter,
                    rect.intersect(self.painter.clip_rect().expand(4.0)),
                    Stroke::new(1.5, palette.text),
                );
                describe(self.ui, rect, ("ghost", job), Role::Label, || {
                    format!("Where {} was", scenario.job_name(job))
                });
            }
        }
    }

    fn ring(&mut self, chart_row: &ChartRow, bar: &Bar, rect: Rect) {
        let (palette, picture) = (Palette::of(self.ui), self.picture);
        let has_moved = picture
            .before
            .zip(picture.gantt.schedule.stays())
            .is_some_and(|(before, now)| before.machine_of(bar.job) != now.machine_of(bar.job));
        let stroke = match () {
            () if picture.selection.jobs.contains(&bar.job) => Stroke::new(2.0, palette.text),
            () if picture.gantt.is_faulty(bar.job) => Stroke::new(2.0, palette.bad),
            () if has_moved && matches!(chart_row.kind, RowKind::Machine(_) | RowKind::LeftOut) => {
                Stroke::new(2.0, palette.accent)
            }
            () if self.hovered == Some(bar.job) => Stroke::new(1.0, palette.text),
            () => return,
        };
        self.rings.push((rect, stroke));
    }

    fn detailed(
        &self,
        chart_row: &ChartRow,
        bar: &Bar,
        rect: Rect,
        colour: Color32,
        is_faded: bool,
    ) {
        let (palette, gantt, is_out) = (
            Palette::of(self.ui),
            self.picture.gantt,
            chart_row.kind == RowKind::LeftOut,
        );
        let (fill, outline) = if is_out {
            (palette.tint(colour, 0.12), Stroke::new(1.2, colour))
        } else {
            (colour, Stroke::NONE)
        };
        let corner = if gantt.scenario.job_count() > CROWDED {
            0
        } else {
            3
        };
        self.painter
            .rect(rect, corner, fill, outline, StrokeKind::Inside);
        for (band, dark) in theme::bands(bar.look, rect).filter(|_| !is_faded) {
            self.painter
                .rect_filled(band, 1, if is_out { colour } else { dark });
        }
        let ink = if is_faded {
            palette.faint
        } else if is_out {
            palette.text
        } else {
            ON_BAR
        };
        let (name, mut text) = (
            gantt.scenario.job_name(bar.job),
            Rect::from_x_y_ranges(
                rect.x_range().intersection(self.layout.track),
                rect.y_range(),
            )
            .shrink2(vec2(3.0, 0.0)),
        );
        let is_pinned = gantt
            .scenario
            .fixed()
            .is_some_and(|fixed| fixed.jobs[bar.job].pin.is_some());
        let mark = if gantt.is_faulty(bar.job) {
            Some(icons::ICON_WARNING)
        } else {
            is_pinned.then_some(icons::ICON_KEEP)
        };
        if let Some(mark) = mark {
            text.min.x = self
                .painter
                .text(
                    text.left_center(),
                    Align2::LEFT_CENTER,
                    mark.codepoint,
                    theme::icon_font(size::SMALL),
                    ink,
                )
                .right();
        }
        if text.width() >= LABELLED - 6.0 && !matches!(chart_row.kind, RowKind::Task(_)) {
            self.caption(bar, text, ink);
        }
        let place = || match chart_row.kind {
            RowKind::Machine(_) | RowKind::Station(_) => {
                format!("on {}", gantt.row_name(chart_row.kind))
            }
            RowKind::Task(_) => "against its due date".to_owned(),
            RowKind::LeftOut => gantt.scenario.goal().left_out_name().to_lowercase(),
        };
        describe(
            self.ui,
            rect,
            (
                bar.job,
                bar.period,
                matches!(chart_row.kind, RowKind::Task(_)),
            ),
            Role::GraphicsObject,
            || format!("{name} {}", place()),
        );
    }

    /// The label, and under it the times if the bar is tall and wide enough.
    fn caption(&self, bar: &Bar, mut room: Rect, ink: Color32) {
        let (gantt, labels) = (self.picture.gantt, self.picture.gantt.lens.labels());
        let fits = |text: &str, size: f32| text_width(&self.painter, text, size) <= room.width();
        let size = if fits(labels.full(bar.job), size::SMALL) {
            size::SMALL
        } else {
            size::SMALL - 1.5
        };
        let Some(label) = labels.fitted(bar.job, |label| fits(label, size)) else {
            return;
        };
        if room.height() >= TWO_LINES && !gantt.scenario.is_sequencing() {
            let [start, end] = [bar.period.start, bar.period.end]
                .map(|time| gantt.scenario.clock().short_time(time));
            if let Some(times) = [format!("{start}–{end}"), start]
                .into_iter()
                .find(|times| fits(times, size::SMALL - 1.5))
            {
                self.painter.text(
                    room.left_center(),
                    Align2::LEFT_TOP,
                    times,
                    theme::font(size::SMALL - 1.5),
                    ink.gamma_multiply(0.8),
                );
            }
            room = room.translate(vec2(0.0, -6.5));
        }
        self.painter.text(
            room.left_center(),
            Align2::LEFT_CENTER,
            label,
            theme::font(size),
            ink,
        );
    }

    pub fn finish(self) {
        self.painter.add(Shape::mesh(self.plain));
        for (rect, stroke) in self.rings {
            self.painter
                .rect_stroke(rect, 3, stroke, StrokeKind::Middle);
        }
    }
}

/// Without laying the text out, which is what takes time.
fn text_width(painter: &Painter, text: &str, size: f32) -> f32 {
    let font = theme::font(size);
    painter.fonts_mut(|fonts| {
        text.chars()
            .map(|letter| fonts.glyph_width(&font, letter))
            .sum()
    })
}

pub fn dashed(painter: &Painter, rect: Rect, stroke: Stroke) {
    painter.extend(Shape::dashed_line(
        &[
            rect.left_top(),
            rect.right_top(),
            rect.right_bottom(),
            rect.left_bottom(),
            rect.left_top(),
        ],
        stroke,
        3.0,
        3.0,
    ));
}

pub fn tooltip(ui: &mut Ui, gantt: &Gantt, job: JobId) {
    let (scenario, period) = (&gantt.scenario, gantt.period_of(job));
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.set_max_width(300.0);
    ui.label(strong(scenario.job_name(job)));
    ui.label(format!(
        "{}, {}",
        scenario.clock().period(period),
        scenario.clock().span(period.length())
    ));
    if let Some(gantt) = gantt.fixed() {
        let own = &gantt.scenario.jobs[job];
        let class = &own.class;
        let value = gantt
            .stays
            .machine_of(job)
            .map_or(own.value, |machine| own.value_on(machine));
        ui.label(if class.is_empty() {
            format!("Value {value}")
        } else {
            format!("{class}, value {value}")
        });
    }
    let Marking { label, colour } = &gantt.lens.marking;
    for column in [label, colour]
        .into_iter()
        .take(if label == colour { 1 } else { 2 })
    {
        if let (JobColumn::Note(heading), text) = (column, column.text(scenario, job))
            && !text.is_empty()
        {
            ui.label(format!("{heading}: {text}"));
        }
    }
    hint(ui, gantt.reason(job));
}
