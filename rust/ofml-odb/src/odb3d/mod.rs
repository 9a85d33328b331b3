//! The table of 3D geometry (chapter 3).

mod arguments;
mod attributes;
mod constructor;
mod csg;
mod curves;
mod expand;
mod materials;
mod object;
mod primitives;

pub(crate) use arguments::{not_zero, pair, positive, sizes};
pub(crate) use expand::expand;
pub(crate) use object::Objects;
