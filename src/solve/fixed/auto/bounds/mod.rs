//! Upper bounds: by the Lagrangean relaxation at prices from a subgradient method or a linear program.

mod changes;
mod dual;
mod master;
mod network;
mod relaxation;
mod volume;

pub use changes::tighten_changes;
pub use dual::Dual;
pub use master::Master;
pub use network::Network;
pub use relaxation::{INTEGRAL, Relaxation, Relaxed, Share};
pub use volume::Volume;
