//! Walls and storeys.

mod junctions;
mod level;
mod wall;

pub use junctions::forget_all;
