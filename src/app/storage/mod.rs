//! What the window keeps on disk between runs, and how it asks for a path.

pub mod file_dialog;
pub mod preferences;
pub mod recovery;
