//! The object model, tested through its public interface.

mod articles;
mod classes;
mod conformance;
mod editing;
mod geometry;
mod go;
mod harness;
mod interfaces;
mod limits;
mod neighbours;
mod odb;
mod products;
mod programs;
mod properties;
mod vendor;
