//! The small pieces that every view is made of.

mod field;
pub mod recipe;

use std::sync::Arc;

use egui::accesskit::Role;
use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align, Align2, Button, Color32, FontId, Frame, Galley, Key, Label, Layout, Margin, Painter,
    PopupAnchor, Pos2, Rect, Response, RichText, Shape, Stroke, TextEdit, Tooltip, Ui, Vec2,
};
use egui_material_icons::{MaterialIcon, icons};

pub use self::field::{Field, Offered, field, list_picker, settle_field, type_at_end};
use crate::draw::theme::{self, Palette, RADIUS, ROW, size, space};

pub fn icon(icon: MaterialIcon) -> RichText {
    icon.rich_text().size(size::HEADING)
}

pub fn strong(text: impl Into<String>) -> RichText {
    RichText::new(text).font(theme::strong_font(size::BODY))
}

/// `12,345`.
pub fn grouped(number: u64) -> String {
    let digits = number.to_string();
    digits
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(String::from_utf8_lossy)
        .collect::<Vec<_>>()
        .join(",")
}

pub fn seconds(seconds: f64) -> String {
    if seconds < 10.0 {
        format!("{seconds:.2} s")
    } else {
        format!("{seconds:.0} s")
    }
}

/// As [`seconds`], but in milliseconds where those would hide the difference between two quick things.
pub fn fine_seconds(length: f64) -> String {
    match length * 1e3 {
        ..0.05 => "<0.1 ms".to_owned(),
        milliseconds @ ..9.95 => format!("{milliseconds:.1} ms"),
        milliseconds @ ..99.5 => format!("{milliseconds:.0} ms"),
        _ => seconds(length),
    }
}

/// How much of some work in the background is done.
pub fn progress(ui: &mut Ui, share: f32, text: &str) {
    let bar = egui::ProgressBar::new(share).fill(Palette::of(ui).accent);
    ui.scope(|ui| {
        ui.visuals_mut().extreme_bg_color = Palette::of(ui).control;
        ui.add(bar.desired_width(120.0).desired_height(6.0));
    });
    ui.weak(text);
}

pub fn button(ui: &mut Ui, symbol: MaterialIcon, label: &str) -> Response {
    ui.add(Button::new((icon(symbol), label)))
        .accessible_name(label)
}

/// The one button in a view that is most likely to be wanted.
pub fn primary(ui: &mut Ui, symbol: MaterialIcon, label: &str) -> Response {
    let palette = Palette::of(ui);
    let button = Button::new((
        icon(symbol).color(palette.on_accent),
        strong(label).color(palette.on_accent),
    ))
    .fill(palette.accent)
    .stroke(Stroke::new(1.0, palette.accent));
    let response = ui.add(button).accessible_name(label);
    focus_ring(ui, &response);
    response
}

pub fn focus_ring(ui: &Ui, response: &Response) {
    if response.has_focus() {
        ui.painter().rect_stroke(
            response.rect.expand(1.0),
            RADIUS,
            Stroke::new(1.5, Palette::of(ui).text),
            egui::StrokeKind::Outside,
        );
    }
}

/// A button that shows only an icon, and its name in a tooltip.
pub fn icon_button(ui: &mut Ui, symbol: MaterialIcon, name: &str, is_on: bool) -> Response {
    ui.scope(|ui| {
        ui.spacing_mut().button_padding.x = space::XS;
        ui.add(Button::selectable(is_on, icon(symbol)))
            .accessible_name(name)
            .on_hover_text(name)
    })
    .inner
}

/// An [`icon_button`] that removes or closes something. Says whether it was clicked.
pub fn cross(ui: &mut Ui, name: &str) -> bool {
    icon_button(ui, icons::ICON_CLOSE, name, false).clicked()
}

/// An [`icon_button`] that may be greyed out. Says whether it was clicked.
pub fn arrow(ui: &mut Ui, is_possible: bool, symbol: MaterialIcon, name: &str) -> bool {
    let button = |ui: &mut Ui| icon_button(ui, symbol, name, false).clicked();
    ui.add_enabled_ui(is_possible, button).inner
}

/// An icon and words in one colour, so that the colour is never the only sign.
pub fn badge(ui: &mut Ui, symbol: MaterialIcon, text: &str, colour: Color32) -> Response {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = space::XS;
        let parts = [
            Label::new(icon(symbol).color(colour)),
            Label::new(RichText::new(text).color(colour)).truncate(),
        ];
        let [first, second] = parts;
        if ui.layout().prefer_right_to_left() {
            ui.add(second) | ui.add(first)
        } else {
            ui.add(first) | ui.add(second)
        }
    })
    .inner
}

/// A tinted strip with a message that wraps, and any buttons after it.
pub fn notice(
    ui: &mut Ui,
    symbol: MaterialIcon,
    text: &str,
    colour: Color32,
    buttons: impl FnOnce(&mut Ui),
) {
    let fill = Palette::of(ui).tint(colour, 0.12);
    Frame::new()
        .fill(fill)
        .corner_radius(RADIUS)
        .inner_margin(Margin::symmetric(space::S as i8, space::XS as i8))
        .show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.label(icon(symbol).color(colour));
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    buttons(ui);
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                        ui.add(Label::new(text).wrap())
                    });
                });
            });
        });
}

/// A [`notice`] of a likely slip.
pub fn warning(ui: &mut Ui, text: &str, buttons: impl FnOnce(&mut Ui)) {
    let colour = Palette::of(ui).warning;
    notice(ui, icons::ICON_WARNING, text, colour, buttons);
}

pub fn section(ui: &mut Ui, title: &str) {
    ui.add_space(space::S);
    ui.label(
        RichText::new(title)
            .font(theme::strong_font(size::SMALL + 1.0))
            .color(Palette::of(ui).faint),
    );
}

/// A heading that is cut short where it has no room.
pub fn title(ui: &mut Ui, text: impl Into<String>) {
    ui.add(Label::new(RichText::new(text).heading()).truncate());
}

/// As [`hint`], on one line.
pub fn aside(ui: &mut Ui, text: impl Into<String>) {
    ui.add(Label::new(RichText::new(text).weak()).truncate());
}

pub fn coloured(ui: &mut Ui, text: impl Into<String>, colour: Color32) {
    ui.add(Label::new(RichText::new(text).color(colour)).wrap());
}

pub fn error(ui: &mut Ui, text: impl Into<String>) {
    coloured(ui, text, Palette::of(ui).bad);
}

/// A strip along one edge of a view.
pub fn bar<R>(ui: &mut Ui, panel: egui::Panel, content: impl FnOnce(&mut Ui) -> R) {
    panel.frame(Palette::of(ui).panel_frame()).show(ui, content);
}

/// The body of a view, on the canvas and with a margin.
pub fn page<R>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> R) {
    let frame = Palette::of(ui).canvas_frame();
    frame.inner_margin(space::M).show(ui, content);
}

/// The frame of a list in a dialog.
pub fn well(ui: &Ui) -> Frame {
    let outline = ui.visuals().window_stroke;
    Palette::of(ui).canvas_frame().stroke(outline)
}

/// It grows to `height` before it scrolls, even in a dialog that was smaller.
pub fn scroll_area(height: f32) -> egui::ScrollArea {
    let area = egui::ScrollArea::vertical().max_height(height);
    area.min_scrolled_height(height)
}

/// Text that stands in a `width` of its own, on a line of a form.
pub fn caption(ui: &mut Ui, width: f32, label: Label) {
    let size = egui::vec2(width, ROW);
    ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
        ui.set_min_size(size);
        ui.add(label);
    });
}

pub fn hint(ui: &mut Ui, text: impl Into<String>) {
    ui.add(Label::new(RichText::new(text).weak()).wrap());
}

/// What an empty view says: why it is empty, and what to do next.
pub fn empty(
    ui: &mut Ui,
    symbol: MaterialIcon,
    title: &str,
    advice: &str,
    buttons: impl FnOnce(&mut Ui),
) {
    ui.add_space((ui.available_height() / 2.0 - 110.0).max(space::L));
    ui.vertical_centered(|ui| {
        ui.set_max_width(460.0);
        ui.label(symbol.rich_text().size(40.0).color(Palette::of(ui).faint));
        ui.heading(title);
        hint(ui, advice);
        ui.add_space(space::S);
        buttons(ui);
    });
}

pub fn search_box(ui: &mut Ui, text: &mut String, name: &str, width: f32) -> Response {
    let edit = TextEdit::singleline(text)
        .hint_text(name.to_owned())
        .prefix(icon(icons::ICON_SEARCH).weak());
    ui.add(
        edit.desired_width(width)
            .min_size(egui::vec2(0.0, ROW))
            .align(Align2::LEFT_CENTER),
    )
    .accessible_name(name)
}

pub fn text_box(ui: &mut Ui, name: &str, text: &mut String, hint: &str, width: f32) -> Response {
    let edit = TextEdit::singleline(text).hint_text(hint.to_owned());
    let edit = edit.desired_width(width).margin(4);
    ui.add(edit).accessible_name(name)
}

/// A line of a form: a caption of fixed width, then `content`.
pub fn form_row(ui: &mut Ui, caption: &str, width: f32, content: impl FnOnce(&mut Ui)) {
    ui.horizontal_top(|ui| {
        let label = Label::new(RichText::new(caption).weak()).truncate();
        self::caption(ui, width, label);
        content(ui);
    });
}

/// A drop-down that returns the choice made in this frame, if any.
pub fn choice<T: PartialEq>(
    ui: &mut Ui,
    name: &str,
    width: f32,
    current: &T,
    options: impl IntoIterator<Item = (T, String)>,
) -> Option<T> {
    let options: Vec<(T, String)> = options.into_iter().collect();
    let selected = options
        .iter()
        .find(|(option, _)| option == current)
        .map_or("", |(_, label)| label)
        .to_owned();
    let parent = ui.layer_id();
    let pick = |ui: &mut Ui| {
        // A click that is over within one frame raises a dialog together with the list, and maybe above it.
        if parent.order == ui.layer_id().order {
            ui.ctx().set_sublayer(parent, ui.layer_id());
        }
        // A list that opens is first measured unseen. That pass must not reach the screen, nor take the next click.
        if ui.is_sizing_pass() {
            ui.ctx().request_discard("a drop-down has opened");
        }
        let mut chosen = None;
        for (option, label) in options {
            if ui.selectable_label(option == *current, label).clicked() {
                chosen = Some(option);
                // Were the list still in this frame, egui would take a click that opens it in the next for one that closes it.
                ui.ctx().request_discard("a drop-down has closed");
            }
        }
        chosen
    };
    let combo = ui
        .allocate_ui(egui::vec2(width, ROW), |ui| {
            egui::ComboBox::from_id_salt(name)
                .width(width)
                .truncate()
                .selected_text(selected)
                .show_ui(ui, pick)
        })
        .inner;
    combo.response.accessible_name(name);
    combo.inner.flatten()
}

/// A [`choice`] that goes straight into `current`. Says whether one was made.
pub fn select<T: PartialEq>(
    ui: &mut Ui,
    name: &str,
    width: f32,
    current: &mut T,
    options: impl IntoIterator<Item = (T, String)>,
) -> bool {
    let chosen = choice(ui, name, width, current, options);
    chosen.map(|chosen| *current = chosen).is_some()
}

/// `options`, after one with this `label` that stands for none of them.
pub fn or_none<T>(
    label: &str,
    options: impl IntoIterator<Item = (T, String)>,
) -> Vec<(Option<T>, String)> {
    let some = options.into_iter().map(|(own, label)| (Some(own), label));
    Vec::from_iter([(None, label.to_owned())].into_iter().chain(some))
}

/// A tooltip that is open for as long as it is asked for.
pub fn tooltip(ui: &Ui, salt: &str, anchor: impl Into<PopupAnchor>) -> Tooltip<'static> {
    let id = ui.scope_id().with(salt);
    Tooltip::always_open(ui.ctx().clone(), ui.layer_id(), id, anchor)
}

pub const ARROWS: [Key; 4] = [
    Key::ArrowLeft,
    Key::ArrowRight,
    Key::ArrowUp,
    Key::ArrowDown,
];

/// The [`ARROWS`] go to this widget while it has the keyboard, and do not move the focus.
pub fn keep_arrows(ui: &Ui, id: egui::Id) {
    let filter = egui::EventFilter {
        horizontal_arrows: true,
        vertical_arrows: true,
        ..Default::default()
    };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(id, filter));
}

pub fn diamond(centre: Pos2, radius: f32, fill: Color32, outline: Stroke) -> Shape {
    let corners = [Vec2::UP, Vec2::RIGHT, Vec2::DOWN, Vec2::LEFT];
    let corners = corners.map(|corner| centre + corner * radius);
    Shape::convex_polygon(corners.into(), fill, outline)
}

/// `at` is the middle of its left edge. Returns its right edge.
pub fn paint_icon(painter: &Painter, at: Pos2, icon: MaterialIcon, size: f32, ink: Color32) -> f32 {
    let (align, font) = (Align2::LEFT_CENTER, theme::icon_font(size));
    painter.text(at, align, icon.codepoint, font, ink).right()
}

/// Gives a widget that paints itself a name, for screen readers and tests.
pub fn name(response: &Response, role: Role, name: &str) {
    response.widget_info(|| egui::WidgetInfo::labeled(role, true, name));
}

/// One line of text, cut with an ellipsis to `width`.
pub fn fitted(
    painter: &Painter,
    text: &str,
    font: FontId,
    colour: Color32,
    width: f32,
) -> Arc<Galley> {
    let mut job = LayoutJob::simple_singleline(
        text.chars()
            .take(200)
            .map(|c| if c.is_control() { ' ' } else { c })
            .collect(),
        font,
        colour,
    );
    job.wrap = TextWrapping::truncate_at_width(width.floor().max(1.0));
    painter.layout_job(job)
}

pub fn paint_text(
    painter: &Painter,
    rect: Rect,
    align: Align2,
    text: &str,
    font: FontId,
    colour: Color32,
) {
    if !text.is_empty() {
        let galley = fitted(painter, text, font, colour, rect.width());
        painter.galley(
            align.align_size_within_rect(galley.size(), rect).min,
            galley,
            colour,
        );
    }
}

/// Gives a painted thing a name, for screen readers and tests.
pub fn describe(
    ui: &Ui,
    rect: Rect,
    salt: impl std::hash::Hash + std::fmt::Debug,
    role: Role,
    name: impl Fn() -> String,
) {
    // A chart has thousands of such things, and mostly nobody is listening.
    if ui
        .ctx()
        .accesskit_node_builder(egui::accesskit_root_id(), |_| ())
        .is_none()
    {
        return;
    }
    ui.interact(rect, ui.scope_id().with(salt), egui::Sense::hover())
        .widget_info(|| egui::WidgetInfo::labeled(role, true, name()));
}
