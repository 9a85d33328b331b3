//! Nodes among each other: attaching, snapping, colliding and picking.
//!
//! All of it runs with no node borrowed, because it waits for builds and moves nodes, and users'
//! code runs meanwhile. An error is the reason for a refusal.

mod attach;
mod link;
mod pick;
mod scope;

pub use attach::{against_wall, attach, find_snap, snap};
pub use link::{Link, follow, host};
pub use pick::pick;
pub use scope::{Scope, find_collision};
