//! Constructive solid geometry (ODB section 3.8).

mod boolean;
mod flush;
mod frame;
mod prisms;
pub(crate) mod round;
mod stretch;

pub(crate) use boolean::boolean;
pub(crate) use frame::tighter_frame;
pub(crate) use stretch::stretch;
