//! The object model, tested through its public interface.

mod articles;
mod classes;
mod conformance;
mod geometry;
mod harness;
mod limits;
mod odb;
mod products;
mod programs;
mod properties;
