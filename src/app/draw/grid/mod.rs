//! A spreadsheet-like grid that draws only the cells in view. The editors, the matrices and the import preview all use
//! it.

mod keys;
mod paint;
mod range;

use egui::accesskit::Role;
use egui::{Id, Modifiers, Pos2, Rect, Response, ScrollArea, Sense, Ui, Vec2, pos2, vec2};

pub use self::range::{Block, Command};
use crate::command::action::Action;
use crate::draw::theme::ROW;
use crate::draw::widgets::{self, Offered};

/// A row and a column.
pub type At = (usize, usize);

/// What a grid shows. The first column and the headings stay in view.
pub trait Cells {
    fn rows(&self) -> usize;
    fn widths(&self) -> Vec<f32>;
    fn heading(&self, column: usize) -> Heading;
    fn cell(&self, at: At) -> Look;
    fn is_selected(&self, _row: usize) -> bool {
        false
    }
    /// Whether ranges can be selected, and [`Command`]s given.
    fn has_ranges(&self) -> bool {
        false
    }
    fn can_remove(&self, _column: usize) -> bool {
        false
    }
    /// What the pointer learns of a cell that has a [`Verdict`].
    fn explanation(&self, _at: At) -> Option<String> {
        None
    }
    fn choices(&self, _at: At) -> Offered<'_> {
        Offered::Nothing
    }
}

#[derive(Default)]
pub struct Heading {
    pub text: String,
    pub tooltip: String,
    /// Whether the rows ascend by this column, if they are sorted by it.
    pub sorted: Option<bool>,
    pub is_number: bool,
}

impl Heading {
    pub fn plain(text: &str) -> Self {
        Self {
            text: text.to_owned(),
            ..Self::default()
        }
    }
}

#[derive(Default)]
pub struct Look {
    pub text: String,
    /// Shown faintly when there is no text.
    pub placeholder: String,
    /// A box instead of text. `Some(None)` is partly ticked.
    pub tick: Option<Option<bool>>,
    pub is_editable: bool,
    pub is_number: bool,
    pub is_faint: bool,
    pub swatch: Option<files::BarLook>,
    pub fill: Option<egui::Color32>,
    pub problem: Option<String>,
    /// Something that is allowed, and may well be a slip.
    pub doubt: Option<String>,
    pub verdict: Option<Verdict>,
}

impl Look {
    /// An empty cell for a number to be typed into.
    pub fn number() -> Self {
        Self {
            is_number: true,
            is_editable: true,
            ..Self::default()
        }
    }

    fn shown(&self) -> &str {
        match self.text.as_str() {
            "" => &self.placeholder,
            text => text,
        }
    }
}

/// What a cell comes to, where something else has the last word. It is shown in place of the text or the box.
pub struct Verdict {
    pub icon: egui_material_icons::MaterialIcon,
    pub text: String,
    /// Whether the text is a value, to be read with those around it.
    pub is_value: bool,
    /// For those who cannot see the icon.
    pub spoken: String,
}

pub enum Event {
    /// The cursor went to this row, by a click or a key.
    Row(usize, Modifiers),
    Heading(usize),
    /// A click, or Space, on a cell of the first column that cannot be edited.
    RowHeading(usize),
    /// Boxes were set, by one click or one stroke.
    Ticked(Vec<At>, bool),
    /// Enter or Tab went past the last row.
    PastTheEnd,
    /// For the cells of [`Grid::block`].
    Command(Command),
    /// A choice from the menu of the cells.
    Menu(Action),
    RemoveColumn(usize),
}

#[derive(Default)]
pub struct Grid {
    pub cursor: At,
    /// The columns that were last drawn, each with its place across the screen.
    pub columns_in_view: Vec<(usize, egui::Rangef)>,
    typing: Option<Typing>,
    stroke: Option<Stroke>,
    /// `None` while only the cursor's cell is selected.
    range: Option<range::Range>,
    is_selecting: bool,
    is_entered: bool,
    asked: Option<Command>,
    /// The column in which a run of Tabs began, to which Enter returns.
    home: Option<usize>,
    must_reveal: bool,
    must_focus: bool,
}

/// Text that has not been taken yet. One that was refused stays in its cell, marked, until it is mended or given up.
struct Typing {
    at: At,
    text: String,
    problem: Option<String>,
    has_focus: bool,
    is_new: bool,
}

/// A drag over boxes, which sets them all to the opposite of the first.
struct Stroke {
    value: bool,
    cells: std::collections::BTreeSet<At>,
    last: Pos2,
}

/// Where the cells are on the screen.
struct Frame {
    view: Rect,
    scroll: Vec2,
    /// The left edge of each column, and the right edge of the last.
    edges: Vec<f32>,
    rows: usize,
}

impl Frame {
    fn columns(&self) -> usize {
        self.edges.len() - 1
    }

    fn rect(&self, (row, column): At) -> Rect {
        let x =
            self.view.left() + self.edges[column] - if column == 0 { 0.0 } else { self.scroll.x };
        Rect::from_min_size(
            pos2(x, self.view.top() + ROW * (row + 1) as f32 - self.scroll.y),
            vec2(self.edges[column + 1] - self.edges[column], ROW),
        )
    }

    fn heading_rect(&self, column: usize) -> Rect {
        Rect::from_x_y_ranges(
            self.rect((0, column)).x_range(),
            self.view.top()..=self.view.top() + ROW,
        )
    }

    fn column_at(&self, x: f32) -> Option<usize> {
        let x = x - self.view.left();
        let column = if x < self.edges[1] {
            0
        } else {
            self.edges
                .partition_point(|&edge| edge <= x + self.scroll.x)
                - 1
        };
        (column < self.columns()).then_some(column)
    }

    fn at(&self, point: Pos2) -> Option<At> {
        let row = ((point.y - self.view.top() + self.scroll.y) / ROW) as usize;
        Some((
            row.checked_sub(1)
                .filter(|&row| row < self.rows && point.y > self.view.top() + ROW)?,
            self.column_at(point.x)?,
        ))
    }

    fn visible_rows(&self) -> std::ops::Range<usize> {
        (self.scroll.y / ROW) as usize
            ..(((self.scroll.y + self.view.height()) / ROW) as usize).min(self.rows)
    }

    /// The first column comes last, since it is painted over the others.
    fn visible_columns(&self) -> impl Iterator<Item = usize> + Clone {
        let after = |x: f32| {
            self.edges
                .partition_point(|&edge| edge <= x + self.scroll.x)
        };
        (after(self.edges[1]).max(2) - 1..after(self.view.width()).min(self.columns())).chain([0])
    }
}

impl Grid {
    /// Moves the cursor, scrolls to it, and takes the keyboard.
    pub fn go_to(&mut self, at: At) {
        self.select(at, at);
        self.typing = None;
        self.must_reveal = true;
        self.must_focus = true;
    }

    /// Drops what is being typed, for when the rows have changed under it.
    pub fn forget_typing(&mut self) {
        self.typing = None;
    }

    /// The text that is in a cell and has not been taken.
    pub fn typed(&self) -> Option<(At, &str)> {
        self.typing
            .as_ref()
            .map(|typing| (typing.at, typing.text.trim()))
    }

    /// Says how the [`Self::typed`] text was received, when something else has committed it.
    pub fn settle_typing(&mut self, result: Result<(), String>) {
        let Some(typing) = self.typing.take() else {
            return;
        };
        self.must_focus = result.is_ok();
        if let Err(cause) = result {
            self.select(typing.at, typing.at);
            self.must_reveal = true;
            self.typing = Some(Typing {
                problem: Some(cause),
                has_focus: true,
                is_new: true,
                ..typing
            });
        }
    }

    /// `commit` takes the text typed into a cell, or says what is wrong with it.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        name: &str,
        cells: &dyn Cells,
        commit: &mut dyn FnMut(At, &str) -> Result<(), String>,
    ) -> Vec<Event> {
        let edges: Vec<f32> = std::iter::once(0.0)
            .chain(cells.widths().into_iter().scan(0.0, |x, width| {
                *x += width;
                Some(*x)
            }))
            .collect();
        let (id, rows, mut events) = (ui.scope_id().with(name), cells.rows(), Vec::new());
        if edges.len() < 2 {
            return events;
        }
        self.cursor = (
            self.cursor.0.min(rows.saturating_sub(1)),
            self.cursor.1.min(edges.len() - 2),
        );
        self.typing
            .take_if(|typing| typing.at.0 >= rows || typing.at.1 + 1 >= edges.len());
        self.clamp_range((rows.saturating_sub(1), edges.len() - 2));
        events.extend(self.asked.take().filter(|_| rows > 0).map(Event::Command));
        ScrollArea::both()
            .id_salt(name)
            .auto_shrink(false)
            .animated(false)
            .show_viewport(ui, |ui, viewport| {
                let origin = ui.max_rect().min;
                ui.set_min_size(vec2(edges[edges.len() - 1], ROW * (rows + 2) as f32));
                let frame = Frame {
                    view: viewport.translate(origin.to_vec2()),
                    scroll: viewport.min.to_vec2(),
                    edges,
                    rows,
                };
                self.columns_in_view = frame
                    .visible_columns()
                    .map(|at| (at, frame.heading_rect(at).x_range()))
                    .collect();
                let response = ui.interact(frame.view, id, Sense::click_and_drag());
                widgets::name(&response, Role::Grid, name);
                self.point(ui, &frame, &response, cells, &mut events);
                if rows > 0 && cells.has_ranges() {
                    self.resume_for_clipboard(ui);
                    self.drag_range(ui, &frame, &response, &mut events);
                    self.offer_menu(&frame, &response, cells, &mut events);
                }
                if std::mem::take(&mut self.must_focus) {
                    response.request_focus();
                }
                self.is_entered |= ui.memory(|memory| memory.has_focus(id));
                if rows > 0 && !response.context_menu_opened() {
                    self.press_keys(ui, &frame, id, cells, commit, &mut events);
                }
                paint::cells(
                    ui,
                    &frame,
                    self,
                    cells,
                    ui.memory(|memory| memory.has_focus(id)),
                );
                self.show_typing(ui, &frame, id, cells, commit);
                if std::mem::take(&mut self.must_reveal) {
                    let cell = frame.rect(self.moving_end());
                    let covered = vec2(
                        if self.moving_end().1 == 0 {
                            0.0
                        } else {
                            frame.edges[1]
                        },
                        ROW,
                    );
                    ui.scroll_to_rect_animation(
                        Rect::from_min_max(cell.min - covered, cell.max),
                        None,
                        egui::style::ScrollAnimation::none(),
                    );
                    ui.ctx().request_repaint();
                }
            });
        events
    }

    fn point(
        &mut self,
        ui: &Ui,
        frame: &Frame,
        response: &Response,
        cells: &dyn Cells,
        events: &mut Vec<Event>,
    ) {
        let (modifiers, origin) = ui.input(|input| (input.modifiers, input.pointer.press_origin()));
        let pointer = response.interact_pointer_pos();
        if let Some(point) = pointer.filter(|_| response.clicked()) {
            self.must_focus = true;
            match frame.at(point).map(|at| (at, cells.cell(at))) {
                None if point.y <= frame.view.top() + ROW => {
                    events.extend(frame.column_at(point.x).map(Event::Heading))
                }
                None => {}
                Some((at, _)) if modifiers.shift && cells.has_ranges() && self.is_entered => {
                    self.extend_to(at, events)
                }
                Some((at, look)) => {
                    self.select(at, at);
                    self.home = None;
                    // Ticking a box in one of several selected rows ticks it in all.
                    events.extend(
                        (look.tick.is_none() || !cells.is_selected(at.0))
                            .then_some(Event::Row(at.0, modifiers)),
                    );
                    if !look.is_editable || look.tick.is_some() {
                        self.activate(&look, events);
                    } else if response.double_clicked()
                        || self.typing.as_ref().is_some_and(|typing| typing.at == at)
                    {
                        self.begin_typing(&look, None);
                    }
                }
            }
        }
        let first = origin
            .filter(|_| response.drag_started())
            .and_then(|origin| Some((origin, cells.cell(frame.at(origin)?).tick?)));
        if let Some((last, tick)) = first {
            self.stroke = Some(Stroke {
                value: tick != Some(true),
                cells: Default::default(),
                last,
            });
        }
        if let Some((stroke, point)) = self.stroke.as_mut().zip(pointer) {
            let steps = (stroke.last.distance(point) / 4.0) as usize + 1;
            let passed = (0..=steps)
                .filter_map(|step| frame.at(stroke.last.lerp(point, step as f32 / steps as f32)));
            stroke.cells.extend(
                passed
                    .filter(|&at| cells.cell(at).tick.is_some())
                    .collect::<Vec<_>>(),
            );
            stroke.last = point;
        }
        if let Some(stroke) = self
            .stroke
            .take_if(|_| !response.dragged())
            .filter(|_| !ui.input(|input| input.key_pressed(egui::Key::Escape)))
        {
            events.push(Event::Ticked(
                stroke.cells.into_iter().collect(),
                stroke.value,
            ));
        }
    }

    /// What a click or Space does to the cell at the cursor, if that takes no text.
    fn activate(&self, look: &Look, events: &mut Vec<Event>) {
        match look.tick {
            Some(tick) => events.push(Event::Ticked(vec![self.cursor], tick != Some(true))),
            None if self.cursor.1 == 0 => events.push(Event::RowHeading(self.cursor.0)),
            None => {}
        }
    }

    /// With `text`, that replaces what the cell has.
    fn begin_typing(&mut self, look: &Look, text: Option<String>) {
        let refused = self
            .typing
            .take()
            .filter(|typing| typing.at == self.cursor && text.is_none());
        let (text, problem) = refused.map_or_else(
            || (text.unwrap_or_else(|| look.text.clone()), None),
            |typing| (typing.text, typing.problem),
        );
        self.typing = Some(Typing {
            at: self.cursor,
            text,
            problem,
            has_focus: true,
            is_new: true,
        });
        self.must_focus = false;
    }
}

fn editor_id(grid: Id) -> Id {
    grid.with("editor")
}
