//! Articles among each other: where one fits to another, what collides, walls, and plan files.
//!
//! This is geometry alone. What an article's class has to say is asked by the caller.

mod attach;
mod element;
mod joints;
pub mod plan;
mod space;
mod wall;

pub use attach::Joining;
pub use element::{Element, Placed};
pub use joints::posed_frames;
pub use ofml_collision::{Hit, cast_ray, convex_hull};
pub use space::{Conflict, Guest, Snap, Space};
pub use wall::{Opening, Side, Wall};
