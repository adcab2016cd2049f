//! What views read: the open scenario with its history, the selection, and the plan arranged for drawing.

pub mod document;
pub mod gantt;
pub mod moves;
pub mod selection;
pub mod session;
pub mod tab;
