//! Moments, lengths, days and opening hours: how they are read, written and marked on an axis.

pub mod clock;
pub mod days;
pub mod hours;
pub mod opening;
pub mod spelling;
pub mod stacking;
pub mod stamp;
pub mod ticks;
pub mod timeline;
pub mod unit;
pub mod weekdays;
pub mod zone;
