//! Everything on the screen. Views and dialogs read state and emit messages; they change only their own looks.

mod chart;
mod context;
pub mod dialogs;
mod grid;
pub mod theme;
pub mod views;
pub mod widgets;

/// The application's name, as users see it.
pub const NAME: &str = "Slotwise";

pub use grid::Command as CellCommand;
