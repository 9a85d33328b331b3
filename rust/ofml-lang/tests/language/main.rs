//! The language, tested through its public API.

mod embedding;
mod harness;
mod limits;
mod memory;
mod programs;
mod properties;
