//! The tables as they are read: rows of text, indexed by their first column.

mod combination;
pub(crate) mod schema;
mod sheet;
mod texts;

pub(crate) use combination::{Combination, Combinations};
pub(crate) use sheet::{Key, Record, Sheet};
pub(crate) use texts::AllTexts;
