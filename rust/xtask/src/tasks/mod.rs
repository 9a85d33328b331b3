//! One module for each command.

pub mod bench;
pub mod build;
pub mod lint;
mod shipping;
pub mod showroom;
pub mod test;
