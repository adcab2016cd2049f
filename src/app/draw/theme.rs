//! The one place for colours, type and spacing, in light and dark.

use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily, VariationCoords};
use egui::{
    Color32, Context, CornerRadius, FontData, FontFamily, FontId, FontTweak, Frame, Margin, Rect,
    Shadow, Stroke, TextStyle, Theme, Ui, pos2, vec2,
};

use files::BarLook;

pub mod space {
    pub const XS: f32 = 4.0;
    pub const S: f32 = 8.0;
    pub const M: f32 = 12.0;
    pub const L: f32 = 20.0;
}

pub mod size {
    pub const SMALL: f32 = 11.0;
    pub const BODY: f32 = 13.0;
    pub const HEADING: f32 = 16.0;
    pub const TITLE: f32 = 28.0;
}

pub const RADIUS: u8 = 5;
/// The height of a button, and of a row in a table.
pub const ROW: f32 = 24.0;
/// Text on a class colour, in either theme.
pub const ON_BAR: Color32 = rgb(0x14_1a24);
const STRONG: &str = "strong";

pub struct Palette {
    /// Behind charts and tables.
    pub canvas: Color32,
    pub panel: Color32,
    pub stripe: Color32,
    pub control: Color32,
    pub line: Color32,
    pub text: Color32,
    pub faint: Color32,
    pub accent: Color32,
    pub on_accent: Color32,
    pub good: Color32,
    pub warning: Color32,
    pub bad: Color32,
}

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

const LIGHT: Palette = Palette {
    canvas: rgb(0xff_ffff),
    panel: rgb(0xf5_f6f8),
    stripe: rgb(0xf8_f9fb),
    control: rgb(0xe6_e9ee),
    line: rgb(0xda_dee5),
    text: rgb(0x1c_2330),
    faint: rgb(0x5f_6878),
    accent: rgb(0x1f_62d6),
    on_accent: rgb(0xff_ffff),
    good: rgb(0x0d_7a4f),
    warning: rgb(0x9a_5b00),
    bad: rgb(0xc6_2f2f),
};

const DARK: Palette = Palette {
    canvas: rgb(0x12_151a),
    panel: rgb(0x1a_1e25),
    stripe: rgb(0x16_1a20),
    control: rgb(0x2a_303a),
    line: rgb(0x2e_3540),
    text: rgb(0xe3_e7ee),
    faint: rgb(0x98_a1b0),
    accent: rgb(0x6a_a5ff),
    on_accent: rgb(0x0c_1626),
    good: rgb(0x56_cf9b),
    warning: rgb(0xf0_b458),
    bad: rgb(0xff_7b72),
};

impl Palette {
    pub fn of(ui: &Ui) -> &'static Self {
        if ui.visuals().dark_mode {
            &DARK
        } else {
            &LIGHT
        }
    }

    /// A wash of `colour` over the canvas.
    pub fn tint(&self, colour: Color32, share: f32) -> Color32 {
        self.canvas.lerp_to_gamma(colour, share)
    }

    pub fn panel_frame(&self) -> Frame {
        Frame::new()
            .fill(self.panel)
            .inner_margin(Margin::symmetric(space::M as i8, space::S as i8))
    }

    pub fn canvas_frame(&self) -> Frame {
        Frame::new().fill(self.canvas)
    }
}

pub fn class_colour(class: usize) -> Color32 {
    let [red, green, blue] = BarLook(class).colour();
    Color32::from_rgb(red, green, blue)
}

/// The dark bands that tell a bar of this look from others.
pub fn bands(look: BarLook, bar: Rect) -> impl Iterator<Item = (Rect, Color32)> {
    let ([red, green, blue], height) = (look.dark_colour(), (bar.height() * 0.14).clamp(1.0, 3.0));
    look.bands().iter().map(move |band| {
        let top = if band.is_upper {
            bar.top()
        } else {
            bar.bottom() - height
        };
        let rect = Rect::from_min_size(
            pos2(bar.left(), top),
            vec2(bar.width() * band.share, height),
        );
        (rect, Color32::from_rgb(red, green, blue))
    })
}

/// A small sample of a look, for a legend or a cell.
pub fn paint_swatch(painter: &egui::Painter, rect: Rect, look: BarLook) {
    painter.rect_filled(rect, 2, class_colour(look.0));
    for (band, colour) in bands(look, rect.expand2(vec2(0.0, 0.5))) {
        painter.rect_filled(band.expand2(vec2(0.0, 0.5)), 0, colour);
    }
}

pub fn font(size: f32) -> FontId {
    FontId::proportional(size)
}

pub fn strong_font(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(STRONG.into()))
}

pub fn icon_font(size: f32) -> FontId {
    FontId::new(
        size,
        FontFamily::Name(egui_material_icons::FONT_FAMILY.into()),
    )
}

pub fn install(ctx: &Context) {
    for (name, weight, family) in [
        ("Inter", 420.0, FontFamily::Proportional),
        ("Inter strong", 600.0, FontFamily::Name(STRONG.into())),
    ] {
        let tweak = FontTweak {
            coords: VariationCoords::new([(b"wght", weight)]),
            ..FontTweak::default()
        };
        let families = vec![InsertFontFamily {
            family,
            priority: FontPriority::Highest,
        }];
        ctx.add_font(FontInsert::new(
            name,
            FontData::from_static(ttf_inter::REGULAR).tweak(tweak),
            families,
        ));
    }
    egui_material_icons::initialize(ctx);
    for (theme, palette) in [(Theme::Light, &LIGHT), (Theme::Dark, &DARK)] {
        ctx.style_mut_of(theme, |style| apply(style, palette));
    }
}

fn apply(style: &mut egui::Style, palette: &Palette) {
    let body = [TextStyle::Body, TextStyle::Button].map(|text| (text, font(size::BODY)));
    style.text_styles.extend(body.into_iter().chain([
        (TextStyle::Small, font(size::SMALL)),
        (TextStyle::Heading, strong_font(size::HEADING)),
    ]));
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.35;
    // A list that fades in looks empty for as long as a slow frame lasts.
    style.animation_time = 0.0;
    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(space::S, 6.0);
    spacing.button_padding = vec2(space::S, 3.0);
    spacing.interact_size.y = ROW;
    spacing.menu_margin = Margin::same(6);
    spacing.window_margin = Margin::same(space::L as i8);
    spacing.tooltip_width = 360.0;
    spacing.combo_height = 420.0;
    // A scroll bar that hides would leave no sign that a table has more columns.
    spacing.scroll = egui::style::ScrollStyle {
        floating_width: 5.0,
        floating_allocated_width: 8.0,
        dormant_handle_opacity: 0.45,
        ..egui::style::ScrollStyle::floating()
    };

    let visuals = &mut style.visuals;
    visuals.panel_fill = palette.panel;
    visuals.window_fill = palette.panel;
    visuals.extreme_bg_color = palette.canvas;
    visuals.faint_bg_color = palette.stripe;
    visuals.weak_text_color = Some(palette.faint);
    visuals.hyperlink_color = palette.accent;
    visuals.warn_fg_color = palette.warning;
    visuals.error_fg_color = palette.bad;
    visuals.window_stroke = Stroke::new(1.0, palette.line);
    visuals.window_corner_radius = CornerRadius::same(2 * RADIUS);
    visuals.popup_shadow = Shadow {
        offset: [0, 4],
        blur: 16,
        spread: 0,
        color: Color32::from_black_alpha(50),
    };
    visuals.selection.bg_fill = palette.tint(palette.accent, 0.22);
    visuals.selection.stroke = Stroke::new(1.0, palette.accent);
    // A blinking cursor would keep an idle window drawing.
    visuals.text_cursor.blink = false;
    visuals.text_cursor.stroke = Stroke::new(1.5, palette.accent);
    let (widgets, hovered) = (
        &mut visuals.widgets,
        palette.control.lerp_to_gamma(palette.faint, 0.2),
    );
    for (widget, fill, outline) in [
        (&mut widgets.noninteractive, palette.panel, palette.line),
        (
            &mut widgets.inactive,
            palette.control,
            palette.control.lerp_to_gamma(palette.faint, 0.3),
        ),
        (&mut widgets.hovered, hovered, palette.faint),
        (&mut widgets.active, hovered, palette.accent),
        (&mut widgets.open, hovered, palette.line),
    ] {
        widget.bg_fill = fill;
        widget.weak_bg_fill = fill;
        widget.corner_radius = CornerRadius::same(RADIUS);
        widget.bg_stroke = Stroke::new(1.0, outline);
        widget.fg_stroke = Stroke::new(1.3, palette.text);
        widget.expansion = 0.0;
    }
}

pub fn window_icon() -> egui::IconData {
    const SIDE: u32 = 64;
    let tree = resvg::usvg::Tree::from_str(
        include_str!("../../../assets/icon.svg"),
        &Default::default(),
    )
    .ok();
    let drawn = tree
        .zip(resvg::tiny_skia::Pixmap::new(SIDE, SIDE))
        .map(|(tree, mut pixels)| {
            resvg::render(&tree, Default::default(), &mut pixels.as_mut());
            egui::IconData {
                rgba: pixels.take(),
                width: SIDE,
                height: SIDE,
            }
        });
    drawn.unwrap_or_default()
}
