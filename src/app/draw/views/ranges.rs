//! Cutting, copying, pasting, filling and clearing the selected cells. Each is one edit, made in full or refused.

use crate::command::message::Message;
use crate::draw::context::Cx;
use crate::draw::grid::{At, Block, Cells, Command, Event, Grid};
use crate::edit::Edit;
use files::{from_clipboard, to_clipboard, typed};
use model::{Location, capitalised};

const READ_ONLY: &str = "this cell is read-only";

/// A grid whose cells can be written many at a time.
pub trait Writable: Cells {
    /// Whether a paste may go past the last row.
    fn can_grow(&self) -> bool {
        false
    }
    /// Whether pasted cells begin with a line of names, and so are a table to import and no block of figures.
    fn has_own_names(&self, _text: &str) -> bool {
        false
    }
    /// The edit that writes these editable cells, or one that cannot take its text and why.
    fn write(&self, texts: Vec<(At, String)>) -> Result<Edit, (At, String)>;
    /// Where a field of the scenario is shown.
    fn place_of(&self, _: Location) -> Option<At> {
        None
    }
}

/// Shows a matrix, in which a text that is typed goes into one cell alone.
pub fn show(ui: &mut egui::Ui, grid: &mut Grid, name: &str, cells: &dyn Writable, cx: &mut Cx) {
    let meaning = |at, text: &str| {
        let edit = cells.write(vec![(at, text.to_owned())]);
        edit.map_err(|(_, cause)| cause)
    };
    for event in cx.grid(ui, grid, name, cells, meaning) {
        match event {
            Event::Menu(action) => cx.act(action),
            Event::Command(Command::Paste(text)) if cells.has_own_names(&text) => {
                cx.send(Message::Paste(text))
            }
            Event::Command(command) => {
                if let Some([first, last]) = obey(&command, grid, cells, cx) {
                    grid.select(first, last);
                }
            }
            _ => {}
        }
    }
}

/// Carries out `command`. If it pasted a block, returns the first and the last cell of that.
pub fn obey(command: &Command, grid: &Grid, cells: &dyn Writable, cx: &mut Cx) -> Option<[At; 2]> {
    if !grid.is_entered() {
        cx.send(Message::Tell("Select some cells first.".to_owned()));
        return None;
    }
    let block = grid.block(cells);
    let done = match command {
        Command::Copy => copy(&block, cells, cx),
        Command::Cut => {
            copy(&block, cells, cx).and_then(|()| fill(&block, |_| String::new(), cells, cx))
        }
        Command::Clear => fill(&block, |_| String::new(), cells, cx),
        Command::FillDown => fill_down(block, cells, cx),
        Command::Paste(text)
            if repeats_headings(text, block.corner.1, cells)
                || typed::begins_with_headings(text, cx.session.scenario().goal()) =>
        {
            cx.send(Message::Paste(text.clone()));
            Ok(())
        }
        Command::Paste(text) => match &from_clipboard(text)[..] {
            [] => Ok(()),
            [row]
                if row.len() == 1
                    && (block.rows.len() > 1 || block.columns.clone().count() > 1) =>
            {
                fill(&block, |_| row[0].clone(), cells, cx)
            }
            rows => match paste(rows, block.corner, cells, cx) {
                Ok(last) => return Some([block.corner, last]),
                Err(cause) => Err(cause),
            },
        },
    };
    if let Err(cause) = done {
        cx.send(Message::Tell(format!("Nothing was changed. {cause}.")));
    }
    None
}

/// Whether the first of several lines has the headings of the very columns that it would go into.
fn repeats_headings(text: &str, left: usize, cells: &dyn Writable) -> bool {
    let headings = (left..cells.widths().len()).map(|column| cells.heading(column).text);
    let is_same = |(text, heading): (&str, String)| text.trim().eq_ignore_ascii_case(&heading);
    text.trim_end()
        .split_once('\n')
        .is_some_and(|(first, _)| first.split('\t').zip(headings).all(is_same))
}

fn copy(block: &Block, cells: &dyn Writable, cx: &Cx) -> Result<(), String> {
    let texts = |&row: &usize| {
        block
            .columns
            .clone()
            .map(|column| cells.cell((row, column)).text)
            .collect()
    };
    let rows: Vec<Vec<String>> = block.rows.iter().map(texts).collect();
    cx.session.ctx().copy_text(to_clipboard(&rows)?);
    Ok(())
}

/// The first row fills the others. A single row is filled from the one above it.
fn fill_down(mut block: Block, cells: &dyn Writable, cx: &mut Cx) -> Result<(), String> {
    let source = match block.rows[..] {
        [only] => only
            .checked_sub(1)
            .ok_or("There is no row above to fill from")?,
        _ => block.rows.remove(0),
    };
    fill(
        &block,
        |column| cells.cell((source, column)).text,
        cells,
        cx,
    )
}

/// Gives each column its text. Cells that cannot be edited are passed over, with a word about it.
fn fill(
    block: &Block,
    text_of: impl Fn(usize) -> String,
    cells: &dyn Writable,
    cx: &mut Cx,
) -> Result<(), String> {
    let column_texts: Vec<_> = block
        .columns
        .clone()
        .map(|column| (column, text_of(column)))
        .collect();
    let (mut texts, mut passed) = (Vec::new(), Vec::new());
    for &row in &block.rows {
        for (column, text) in &column_texts {
            let look = cells.cell((row, *column));
            if look.is_editable {
                texts.push(((row, *column), text.clone()));
            } else if look.text != *text {
                passed.push((row, *column));
            }
        }
    }
    if let Some(&at) = passed.first().filter(|_| texts.is_empty()) {
        return Err(fault(cells, at, READ_ONLY));
    }
    write(texts, cells, cx)?;
    match passed.len() {
        0 => {}
        1 => cx.send(Message::Tell(
            "1 cell is read-only, and was left as it is.".to_owned(),
        )),
        count => cx.send(Message::Tell(format!(
            "{count} cells are read-only, and were left as they are."
        ))),
    }
    Ok(())
}

/// Returns the last cell. One that is read-only takes only the text that it has, or none.
fn paste(
    rows: &[Vec<String>],
    (top, left): At,
    cells: &dyn Writable,
    cx: &mut Cx,
) -> Result<At, String> {
    let (last_row, last_column) = (cells.rows() - 1, cells.widths().len() - 1);
    let (mut texts, mut last) = (Vec::new(), (top, left));
    for (row, of_row) in (top..).zip(rows) {
        if row > last_row && !cells.can_grow() {
            let (count, room) = (rows.len(), cells.rows() - top);
            return Err(format!(
                "{count} rows were pasted, and there is room for {room}"
            ));
        }
        for (column, text) in (left..).zip(of_row) {
            if column > last_column {
                if text.is_empty() {
                    continue;
                }
                let cause = format!("this is the last column, and \"{text}\" would fall beyond it");
                return Err(fault(cells, (row, last_column), &cause));
            }
            let look = cells.cell((row.min(last_row), column));
            if look.is_editable {
                texts.push(((row, column), text.clone()));
            } else if !text.is_empty() && (row > last_row || look.text != *text) {
                return Err(fault(cells, (row, column), READ_ONLY));
            }
            last = (row, last.1.max(column));
        }
    }
    write(texts, cells, cx)?;
    Ok(last)
}

fn write(texts: Vec<(At, String)>, cells: &dyn Writable, cx: &mut Cx) -> Result<(), String> {
    let edit = cells
        .write(texts)
        .map_err(|(at, cause)| fault(cells, at, &cause))?;
    if let Err(mistake) = cx.session.try_edit(&edit) {
        return Err(match mistake.location.and_then(|own| cells.place_of(own)) {
            Some(at) => fault(cells, at, &mistake.cause),
            None => capitalised(&mistake.cause),
        });
    }
    cx.edit(edit);
    Ok(())
}

/// `Row 2 (KL1234), column Value: ` and the cause.
fn fault(cells: &dyn Writable, (row, column): At, cause: &str) -> String {
    let name = if row < cells.rows() {
        cells.cell((row, 0)).text
    } else {
        "new".to_owned()
    };
    format!(
        "Row {} ({name}), column {}: {cause}",
        row + 1,
        cells.heading(column).text
    )
}
