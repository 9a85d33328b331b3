//! Tests of the reader, against closed forms and gCAD3D's documents.
//!
//! In the models here, `|` stands for the end of a line.

mod bodies;
mod constructions;
mod curves;
mod examples;
mod faults;
mod harness;
mod language;
mod models;
mod notes;
mod properties;
#[path = "../support/mod.rs"]
mod support;
mod surfaces;
