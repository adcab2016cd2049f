//! Text boxes whose text is checked before it is taken.

use egui::text::{CCursor, CCursorRange};
use egui::{Align2, Button, Id, Key, Label, Rect, RichText, Stroke, TextEdit, Ui};

use crate::draw::theme::{Palette, RADIUS, ROW, space};
use model::{capitalised, join_list, typed_classes};

/// A text box for one value.
#[derive(Default)]
pub struct Field<'a> {
    pub name: &'a str,
    pub value: &'a str,
    pub placeholder: &'a str,
    pub choices: Offered<'a>,
}

impl<'a> Field<'a> {
    pub fn new(name: &'a str, value: &'a str) -> Self {
        Self {
            name,
            value,
            ..Self::default()
        }
    }
}

/// What a text box offers while it is typed into.
#[derive(Clone, Copy, Default)]
pub enum Offered<'a> {
    #[default]
    Nothing,
    /// The items of a list.
    Several(&'a [String]),
    /// Known texts, of which those that have what is typed are shown.
    One(&'a [String]),
}

#[derive(Clone, Default)]
struct FieldState {
    /// The value that the typing began from.
    value: String,
    text: String,
    error: Option<String>,
}

/// What is typed goes to `commit` on Enter or on leaving; if that refuses, the text stays, with the cause. Until it is
/// taken, it is returned with the box's id.
pub fn field(
    ui: &mut Ui,
    field: Field,
    commit: impl FnOnce(&str) -> Result<(), String>,
) -> Option<(Id, String)> {
    let id = ui.scope_id().with(("field", field.name));
    let kept = ui
        .data(|data| data.get_temp::<FieldState>(id))
        .filter(|state| state.value == field.value);
    let was_in_use = kept.is_some();
    let fresh = || FieldState {
        value: field.value.to_owned(),
        text: field.value.to_owned(),
        error: None,
    };
    let mut state = kept.unwrap_or_else(fresh);
    let column = |ui: &mut Ui| {
        let edit = TextEdit::singleline(&mut state.text)
            .id(id)
            .hint_text(field.placeholder.to_owned())
            .desired_width(ui.available_width());
        let response = ui
            .add(
                edit.min_size(egui::vec2(0.0, ROW))
                    .align(Align2::LEFT_CENTER),
            )
            .accessible_name(field.name);
        let is_open = response.has_focus() || was_in_use && response.lost_focus();
        let is_picking =
            is_open && list_picker(ui, response.rect, id, &mut state.text, field.choices);
        if response.lost_focus() && !is_picking {
            let is_wanted =
                state.text != field.value && !ui.input(|input| input.key_pressed(Key::Escape));
            state.error = is_wanted.then(|| commit(state.text.trim()).err()).flatten();
        }
        if let Some(error) = &state.error {
            ui.painter().rect_stroke(
                response.rect,
                RADIUS,
                Stroke::new(1.5, Palette::of(ui).bad),
                egui::StrokeKind::Inside,
            );
            ui.add(
                Label::new(
                    RichText::new(capitalised(error))
                        .small()
                        .color(Palette::of(ui).bad),
                )
                .wrap(),
            );
        }
        response.has_focus() || is_picking || state.error.is_some()
    };
    if !ui.vertical(column).inner {
        ui.data_mut(|data| data.remove::<FieldState>(id));
        return None;
    }
    let typed = (state.text != field.value).then(|| (id, state.text.trim().to_owned()));
    ui.data_mut(|data| data.insert_temp(id, state));
    typed
}

/// Tells a [`field`] how its text was received, when something else has committed it.
pub fn settle_field(ctx: &egui::Context, id: Id, result: Result<(), String>) {
    match result {
        Ok(()) => ctx.data_mut(|data| data.remove::<FieldState>(id)),
        Err(cause) => {
            ctx.data_mut(|data| data.get_temp_mut_or_default::<FieldState>(id).error = Some(cause));
            ctx.memory_mut(|memory| memory.request_focus(id));
        }
    }
}

/// Offers `choices` beside the text box `editor`. Says whether the pointer is using them, in which case the box keeps the
/// keyboard. Picking the one text ends the typing.
pub fn list_picker(ui: &Ui, anchor: Rect, editor: Id, text: &mut String, offered: Offered) -> bool {
    let (choices, mut items): (Vec<&String>, _) = match offered {
        Offered::Nothing => return false,
        Offered::Several(all) => (all.iter().collect(), Some(typed_classes(text, all))),
        Offered::One(all) if all.contains(text) => (all.iter().collect(), None),
        Offered::One(all) => {
            let typed = text.trim().to_lowercase();
            (
                all.iter()
                    .filter(|choice| choice.to_lowercase().contains(&typed))
                    .collect(),
                None,
            )
        }
    };
    if choices.is_empty() {
        return false;
    }
    let mut is_done = false;
    let mut row = |ui: &mut Ui, choice: &String| {
        let name = format!("Pick {choice}");
        let Some(items) = &mut items else {
            let button = Button::selectable(choice == text, choice)
                .right_text("")
                .truncate();
            if ui
                .add_sized([anchor.width().max(160.0), ROW], button)
                .accessible_name(name)
                .clicked()
            {
                text.clone_from(choice);
                is_done = true;
            }
            return;
        };
        let mut is_on = items.contains(choice);
        if ui
            .checkbox(&mut is_on, choice)
            .accessible_name(name)
            .changed()
        {
            items.retain(|item| item != choice);
            items.extend(is_on.then(|| choice.clone()));
            *text = join_list(items.iter().cloned());
        }
    };
    let list = |ui: &mut Ui| {
        ui.set_min_width(anchor.width() - 2.0 * space::S);
        ui.spacing_mut().item_spacing.y = 0.0;
        let height = (choices.len() as f32 * ROW).min(240.0);
        super::scroll_area(height).show_rows(ui, ROW, choices.len(), |ui, rows| {
            for choice in &choices[rows] {
                row(ui, choice);
            }
        });
    };
    let popup = egui::Popup::new(
        editor.with("choices"),
        ui.ctx().clone(),
        anchor,
        ui.layer_id(),
    )
    .gap(2.0)
    .show(list);
    if is_done {
        ui.memory_mut(|memory| memory.surrender_focus(editor));
        return false;
    }
    let pressed_at = ui.input(|input| {
        input
            .pointer
            .interact_pos()
            .filter(|_| input.pointer.any_down() || input.pointer.any_released())
    });
    let is_picking = popup
        .zip(pressed_at)
        .is_some_and(|(popup, at)| popup.response.rect.contains(at));
    if is_picking {
        type_at_end(ui, editor, text);
    }
    is_picking
}

/// Gives the text box `editor` the keyboard, with the cursor after its `text`.
pub fn type_at_end(ui: &Ui, editor: Id, text: &str) {
    let mut state = egui::text_edit::TextEditState::default();
    state
        .cursor
        .set_char_range(Some(CCursorRange::one(CCursor::new(text.chars().count()))));
    state.store(ui.ctx(), editor);
    ui.memory_mut(|memory| memory.request_focus(editor));
}
