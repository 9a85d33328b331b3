//! One module for each command.

pub mod bench;
pub mod build;
pub mod fuzz;
#[cfg(target_os = "linux")]
pub mod headset;
pub mod lint;
pub mod package;
mod shipping;
pub mod showroom;
pub mod soak;
pub mod test;
mod unpacking;
