//! Expressions in reverse Polish notation (chapter 5).
//!
//! Text is compiled once into [`Op`]s with every name resolved, and then run by a [`Machine`].
//! The words that make objects and set attributes are [`Keyword`]s, which the machine hands to
//! the column that is being evaluated.

mod builtins;
mod compile;
mod error;
mod functions;
mod keyword;
mod machine;
mod op;
mod stack;

pub(crate) use compile::{Names, compile};
pub(crate) use error::{Error, Result};
pub(crate) use functions::Functions;
pub(crate) use keyword::Keyword;
pub(crate) use machine::{Host, Machine, Scope};
pub(crate) use op::{Op, Variable};
pub(crate) use stack::Stack;
