//! The choice of a day, a week or all days, with a calendar that marks the days with a problem.

use egui::accesskit::Role;
use egui::{
    Align2, Button, Color32, Key, Popup, PopupCloseBehavior, RichText, Sense, Stroke, TextEdit, Ui,
    vec2,
};
use egui_material_icons::{MaterialIcon, icons};
use jiff::ToSpan;
use jiff::civil::Date;

use crate::command::action::Action;
use crate::command::message::Message;
use crate::draw::context::Cx;
use crate::draw::theme::{self, Palette, RADIUS, ROW, size, space};
use crate::draw::widgets;
use crate::state::agenda::{Agenda, Scope, Trouble};
use model::spelling::WEEKDAY_NAMES;
use model::{Day, Days, capitalised};

const CELL: egui::Vec2 = vec2(38.0, 30.0);

#[derive(Default)]
pub struct DayBar {
    pub must_open: bool,
    /// The first of the month that the calendar shows.
    month: Date,
    typed: String,
    mistake: Option<String>,
}

impl DayBar {
    /// From right to left.
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx) {
        let agenda = &cx.session.agenda;
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 6.0;
        for (scope, label) in [
            (Scope::All, "All"),
            (Scope::Week, "Week"),
            (Scope::Day, "Day"),
        ] {
            let action = Action::LookAt(scope);
            let is_of_use = scope != Scope::Week || agenda.clock.has_dates();
            if is_of_use
                && ui
                    .selectable_label(agenda.scope == scope, label)
                    .accessible_name(action.label(cx.session.scenario().words()))
                    .clicked()
            {
                cx.act(action);
            }
        }
        ui.add_space(space::XS);
        cx.icon(ui, Action::NextDays, false);

        let all = Days {
            first: agenda.days[0],
            last: agenda.days[agenda.days.len() - 1],
        };
        let in_view = agenda.days_of(agenda.scope).unwrap_or(all);
        let worst = agenda
            .days
            .iter()
            .filter(|&&day| in_view.contains(day))
            .filter_map(|&day| agenda.trouble(day))
            .max();
        let (icon, colour) = worst.map_or(
            (icons::ICON_CALENDAR_TODAY, Palette::of(ui).faint),
            |worst| sign(ui, worst),
        );
        let text = agenda.clock.days_in_short(in_view);
        let button = Button::new((
            icon.rich_text().size(size::BODY).color(colour),
            widgets::strong(&text),
        ))
        .min_size(vec2(140.0, ROW));
        let button = ui
            .add(button)
            .accessible_name(format!("Days in view: {text}"));
        let is_opening = button.clicked() || self.must_open;
        let popup = Popup::from_toggle_button_response(&button)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        if std::mem::take(&mut self.must_open) {
            Popup::open_id(ui.ctx(), popup.get_id());
        }
        if is_opening {
            *self = Self {
                month: agenda.day.date().first_of_month(),
                ..Self::default()
            };
        }
        popup.show(|ui| self.calendar(ui, is_opening, cx));
        cx.icon(ui, Action::PreviousDays, false);
    }

    fn calendar(&mut self, ui: &mut Ui, is_opening: bool, cx: &mut Cx) {
        let agenda = &cx.session.agenda;
        ui.reset_style();
        ui.set_width(7.0 * CELL.x);
        let mut chosen = self.typed_day(ui, agenda, is_opening);
        let first = if agenda.clock.has_dates() {
            self.month_heading(ui, agenda);
            Day::of_date(self.month)
        } else {
            agenda.day
        };
        let weeks = if agenda.clock.has_dates() { 6 } else { 1 };
        let monday = agenda.clock.week_of(first).first;
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing = vec2(0.0, 0.0);
            ui.horizontal(|ui| {
                for name in WEEKDAY_NAMES.into_iter().filter(|_| weeks > 1) {
                    ui.add_sized(
                        vec2(CELL.x, 18.0),
                        egui::Label::new(RichText::new(name).weak().small()),
                    );
                }
            });
            for week in 0..weeks {
                ui.horizontal(|ui| {
                    for day in (0..7).map(|weekday| monday.plus(7 * week + weekday)) {
                        if self.day_cell(ui, agenda, day) {
                            chosen = Some(day);
                        }
                    }
                });
            }
        });
        ui.horizontal(|ui| {
            let left_out = capitalised(&cx.session.scenario().words().job.many) + " not placed";
            for (trouble, text) in [
                (Trouble::BrokenRule, "Breaks a rule"),
                (Trouble::LeftOut, &left_out),
            ] {
                let (icon, colour) = sign(ui, trouble);
                ui.spacing_mut().item_spacing.x = space::XS;
                ui.label(icon.rich_text().size(size::SMALL).color(colour));
                ui.add(egui::Label::new(RichText::new(text).weak().small()).truncate());
            }
        });
        ui.separator();
        let label = |action: Action| action.label(cx.session.scenario().words());
        let (next, limit) = (label(Action::NextTrouble), label(Action::LimitSolve));
        cx.button(ui, Action::NextTrouble, &next);
        if ui
            .checkbox(&mut agenda.limits_solve.clone(), limit)
            .clicked()
        {
            cx.act(Action::LimitSolve);
        }
        if let Some(day) = chosen {
            cx.send(Message::LookAt(
                if agenda.scope == Scope::Week {
                    Scope::Week
                } else {
                    Scope::Day
                },
                day,
            ));
            ui.close();
        }
    }

    fn typed_day(&mut self, ui: &mut Ui, agenda: &Agenda, is_opening: bool) -> Option<Day> {
        let hint = if agenda.clock.has_dates() {
            "Type a date, such as 4 Jan"
        } else {
            "Type a weekday"
        };
        let field = ui
            .add(
                TextEdit::singleline(&mut self.typed)
                    .hint_text(hint)
                    .desired_width(f32::INFINITY),
            )
            .accessible_name("Date");
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if is_opening || is_entered {
            field.request_focus();
        }
        if is_entered {
            match agenda.clock.parse_day(&self.typed, &agenda.days) {
                Ok(day) if agenda.days.contains(&day) => return Some(day),
                Ok(day) => {
                    self.mistake = Some(format!(
                        "Nothing starts on {}.",
                        agenda.clock.day_in_full(day)
                    ))
                }
                Err(cause) => self.mistake = Some(cause + "."),
            }
        }
        if let Some(mistake) = &self.mistake {
            widgets::error(ui, mistake);
        }
        None
    }

    fn month_heading(&mut self, ui: &mut Ui, agenda: &Agenda) {
        let months = || agenda.days.iter().map(|day| day.date().first_of_month());
        let (earlier, later) = (
            months().rfind(|&month| month < self.month),
            months().find(|&month| month > self.month),
        );
        ui.horizontal(|ui| {
            let title = egui::Label::new(widgets::strong(self.month.strftime("%B %Y").to_string()));
            let mut arrow = |ui: &mut Ui, month: Option<Date>, icon, name| {
                if widgets::arrow(ui, month.is_some(), icon, name) {
                    self.month = month.unwrap_or(self.month);
                }
            };
            arrow(ui, earlier, icons::ICON_CHEVRON_LEFT, "Previous month");
            ui.add_sized(vec2(ui.available_width() - 34.0, ROW), title);
            arrow(ui, later, icons::ICON_CHEVRON_RIGHT, "Next month");
        });
    }

    /// Says whether it was clicked.
    fn day_cell(&self, ui: &mut Ui, agenda: &Agenda, day: Day) -> bool {
        let (palette, clock) = (Palette::of(ui), agenda.clock);
        let is_in_month = (self.month..self.month.saturating_add(1.month())).contains(&day.date())
            || !clock.has_dates();
        let has_jobs = is_in_month && agenda.days.binary_search(&day).is_ok();
        let (rect, response) = ui.allocate_exact_size(
            CELL,
            if has_jobs {
                Sense::click()
            } else {
                Sense::hover()
            },
        );
        if !is_in_month {
            return false;
        }
        let trouble = agenda.trouble(day);
        let remark = match trouble {
            Some(Trouble::BrokenRule) => ", breaks a rule",
            Some(Trouble::LeftOut) => ", some not placed",
            None => "",
        };
        response.widget_info(|| {
            egui::WidgetInfo::labeled(Role::Button, has_jobs, clock.day_in_full(day) + remark)
        });
        if agenda
            .days_of(agenda.scope)
            .is_some_and(|days| days.contains(day))
        {
            ui.painter().rect(
                rect.shrink(1.0),
                RADIUS,
                palette.tint(palette.accent, 0.22),
                Stroke::new(1.0, palette.accent),
                egui::StrokeKind::Inside,
            );
        } else if has_jobs && response.hovered() {
            ui.painter()
                .rect_filled(rect.shrink(1.0), RADIUS, palette.control);
        }
        widgets::focus_ring(ui, &response);
        let text = if clock.has_dates() {
            day.date().day().to_string()
        } else {
            WEEKDAY_NAMES[clock.weekday_of(day) as usize].to_owned()
        };
        let ink = if has_jobs {
            palette.text
        } else {
            palette.faint.gamma_multiply(0.5)
        };
        ui.painter().text(
            rect.center() - vec2(0.0, 3.0),
            Align2::CENTER_CENTER,
            text,
            theme::font(size::BODY),
            ink,
        );
        if let Some((icon, colour)) = trouble.map(|trouble| sign(ui, trouble)) {
            ui.painter().text(
                rect.center_bottom() - vec2(0.0, 1.0),
                Align2::CENTER_BOTTOM,
                icon.codepoint,
                theme::icon_font(9.0),
                colour,
            );
        }
        response.clicked()
    }
}

fn sign(ui: &Ui, trouble: Trouble) -> (MaterialIcon, Color32) {
    match trouble {
        Trouble::BrokenRule => (icons::ICON_WARNING, Palette::of(ui).bad),
        Trouble::LeftOut => (icons::ICON_CIRCLE, Palette::of(ui).warning),
    }
}
