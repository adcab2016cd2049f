//! Where the selected job is, and the keyboard's way to move it, tow it or give it options.

use egui::{Button, ComboBox, RichText, Ui};
use egui_material_icons::icons;

use super::CAPTION;
use crate::command::action::Action;
use crate::command::message::Message;
use crate::draw::chart::tow_items;
use crate::draw::context::Cx;
use crate::draw::widgets::{self, form_row};
use crate::edit::Edit;
use crate::state::gantt::FixedGantt;
use crate::state::moves::{self, Move};
use model::{JobId, MachineId, Obstacle, Rule, capitalised};

const NOT_PLACED: &str = "Not placed";

pub fn show(ui: &mut Ui, gantt: FixedGantt, job: JobId, cx: &mut Cx) {
    let (scenario, stays) = (gantt.scenario, gantt.stays.of(job));
    let place = match stays {
        [] => NOT_PLACED,
        [stay] => &scenario.machines[stay.machine].name,
        [_, _] => "Towed once",
        _ => "Towed twice",
    };
    form_row(
        ui,
        &capitalised(&scenario.words.machine.one),
        CAPTION,
        |ui| {
            drop_down(ui, "Placement", place, |ui| {
                let item = ui.add(Button::selectable(stays.is_empty(), NOT_PLACED));
                if item
                    .accessible_name(format!("Move to {NOT_PLACED}"))
                    .clicked()
                    && !stays.is_empty()
                {
                    cx.edit(Edit::unplace([job]));
                }
                machines(ui, gantt, cx, |machine| {
                    Move::whole(gantt, moves::stay_on(gantt, job, machine))
                });
            });
        },
    );
    for &stay in stays.iter().filter(|_| stays.len() > 1) {
        let caption = format!("From {}", scenario.clock.short_time(stay.period.start));
        form_row(ui, &caption, CAPTION, |ui| {
            drop_down(
                ui,
                &format!("Stay {}", caption.to_lowercase()),
                &scenario.machines[stay.machine].name,
                |ui| {
                    machines(ui, gantt, cx, |machine| Move::of_stay(gantt, stay, machine));
                },
            );
        });
    }
    if scenario.jobs[job].cuts().is_some() {
        let label = if stays.len() > 1 {
            "Change its tows"
        } else {
            "Tow it"
        };
        let button = widgets::button(ui, icons::ICON_SWAP_VERT, label);
        egui::Popup::menu(&button).show(|ui| tow_items(ui, job, cx));
    }
    if gantt.view.shows(Rule::Options) {
        let label = match scenario.jobs[job].options.len() {
            0 => "Give it options".to_owned(),
            count => format!("Its options ({count})"),
        };
        cx.button(ui, Action::Options, &label);
    }
}

fn drop_down(ui: &mut Ui, name: &str, current: &str, items: impl FnOnce(&mut Ui)) {
    let combo = ComboBox::from_id_salt(name)
        .width(ui.available_width())
        .truncate()
        .selected_text(current);
    combo.show_ui(ui, items).response.accessible_name(name);
}

/// An item for each machine, with what is in the way there or, failing that, any other times that it gives.
fn machines(ui: &mut Ui, gantt: FixedGantt, cx: &mut Cx, move_to: impl Fn(MachineId) -> Move) {
    let scenario = gantt.scenario;
    for (id, machine) in scenario.machines.iter() {
        let wanted = move_to(id);
        let (job, period) = (wanted.stay.job, wanted.stay.period);
        let obstacle = wanted.obstacle(gantt).map(|(_, obstacle)| obstacle);
        let remark = match obstacle {
            Some(obstacle) => moves::in_brief(scenario, job, obstacle),
            None if wanted.stays.len() == 1 && period != gantt.period_of(job) => {
                scenario.clock.period(period)
            }
            None => String::new(),
        };
        let button = Button::selectable(
            wanted.changes_nothing(gantt),
            (&machine.name, RichText::new(remark).weak().small()),
        );
        let mut item = ui
            .add(button.wrap_mode(egui::TextWrapMode::Extend))
            .accessible_name(format!("Move to {}", machine.name));
        if let Some(Obstacle::Rule(rule)) = obstacle {
            item =
                item.on_hover_ui(|ui| _ = ui.label(scenario.rules[rule].sentence(&scenario.words)));
        }
        if item.clicked() {
            cx.send(Message::Drop(wanted));
        }
    }
}
