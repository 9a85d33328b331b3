//! Constructive solid geometry (ODB section 3.8).

mod boolean;
mod flush;
mod prisms;
mod stretch;

pub(crate) use boolean::boolean;
pub(crate) use stretch::stretch;
