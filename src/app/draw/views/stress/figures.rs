//! Range bars: a mark at the mean of each plan, on a bar that holds nine replays in ten.

use egui::accesskit::Role;
use egui::{Align2, Color32, Painter, Pos2, Rect, Sense, Stroke, Ui, pos2, vec2};

use crate::draw::theme::{self, Palette, RADIUS, size, space};
use crate::draw::widgets::{self, describe, paint_text};
use model::Clock;
use stress::{Figures, Spread};

const PLAN_HEIGHT: f32 = 46.0;

pub fn number(number: f64) -> String {
    match number {
        _ if number >= 100.0 || number.fract() == 0.0 => widgets::grouped(number.round() as u64),
        _ if number >= 0.1 => format!("{number:.1}"),
        _ => format!("{number:.2}"),
    }
}

/// `length` is in minutes on a clock.
fn length(clock: Clock, length: f64) -> String {
    match clock {
        Clock::Numbers => number(length),
        _ if length < 10.0 => format!("{} min", number(length)),
        _ if length < 120.0 => format!("{} min", length.round()),
        _ => format!("{} h", number(length / 60.0)),
    }
}

fn colour(palette: &Palette, plan: usize) -> Color32 {
    if plan == 0 {
        palette.accent
    } else {
        palette.faint
    }
}

/// A disc for the first plan, and a diamond for the second.
pub fn paint_mark(painter: &Painter, palette: &Palette, centre: Pos2, plan: usize) {
    let (fill, outline) = (colour(palette, plan), Stroke::new(1.0, palette.canvas));
    if plan == 0 {
        painter.circle(centre, 5.5, fill, outline);
    } else {
        painter.add(widgets::diamond(centre, 7.0, fill, outline));
    }
}

pub fn show(ui: &mut Ui, clock: Clock, plans: &[(&str, Figures<Spread>)]) {
    let palette = Palette::of(ui);
    let titles = [
        (
            "Clashes",
            "The times that one is ready to start, and has to wait",
        ),
        ("Waiting", "How long they wait, added up"),
        ("Overtime", "The work past the end of the day, added up"),
    ];
    ui.columns(titles.len(), |columns| {
        for (at, (ui, (title, meaning))) in columns.iter_mut().zip(titles).enumerate() {
            let text = |figure| {
                if at == 0 {
                    number(figure)
                } else {
                    length(clock, figure)
                }
            };
            let spreads = Vec::from_iter(
                plans
                    .iter()
                    .map(|(name, figures)| (*name, figures.named()[at].1)),
            );
            let card = egui::Frame::new()
                .stroke(Stroke::new(1.0, palette.line))
                .corner_radius(RADIUS)
                .inner_margin(space::M);
            card.show(ui, |ui| {
                ui.vertical(|ui| {
                    ui.label(widgets::strong(title)).on_hover_text(meaning);
                    ranges(ui, title, &spreads, text);
                })
            });
        }
    });
}

/// On one scale, from zero.
fn ranges(ui: &mut Ui, title: &str, spreads: &[(&str, Spread)], text: impl Fn(f64) -> String) {
    let palette = Palette::of(ui);
    let top = spreads
        .iter()
        .map(|(_, spread)| spread.high.max(spread.mean))
        .fold(f64::MIN_POSITIVE, f64::max);
    for (plan, &(name, spread)) in spreads.iter().enumerate() {
        let (rect, response) =
            ui.allocate_exact_size(vec2(ui.available_width(), PLAN_HEIGHT), Sense::hover());
        let (painter, (words, scale)) =
            (ui.painter(), rect.split_top_bottom_at_y(rect.top() + 24.0));
        let (mean, range) = (
            text(spread.mean),
            format!("{} to {}", text(spread.low), text(spread.high)),
        );
        let written = painter.text(
            words.left_center(),
            Align2::LEFT_CENTER,
            &mean,
            theme::strong_font(size::HEADING),
            palette.text,
        );
        if spread.low < spread.high {
            paint_text(
                painter,
                words.with_min_x(written.right() + space::XS),
                Align2::RIGHT_CENTER,
                &range,
                theme::font(size::SMALL),
                palette.faint,
            );
        }
        let (left, y) = (scale.left() + 1.0, scale.center().y);
        let x = |figure: f64| left + (figure / top) as f32 * (scale.width() - space::S);
        painter.hline(scale.x_range(), y, Stroke::new(1.0, palette.line));
        painter.vline(left, y - 5.0..=y + 5.0, Stroke::new(1.0, palette.faint));
        let bar = Rect::from_x_y_ranges(x(spread.low)..=x(spread.high), y - 4.0..=y + 4.0);
        painter.rect_filled(bar, 4, palette.tint(colour(palette, plan), 0.35));
        paint_mark(painter, palette, pos2(x(spread.mean), y), plan);
        response.on_hover_text(format!(
            "{name}: the mean is {mean}, with a standard error of {}. From the 5th to the 95th percentile: {range}.",
            text(spread.error)
        ));
        describe(ui, rect, (title, plan), Role::Label, || {
            format!("{title}, {name}: {mean}, {range}")
        });
    }
}
