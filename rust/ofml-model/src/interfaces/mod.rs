//! The basic interfaces (chapter 4). Complex and Article are written in OFML, in `planning`.

pub(crate) mod article;
pub(crate) mod base;
pub(crate) mod material;
pub(crate) mod mobject;
pub(crate) mod property;
pub(crate) mod spatial;
