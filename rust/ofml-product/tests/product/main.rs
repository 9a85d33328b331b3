//! Product data, tested through its public interface. Expected values come from the standards.

mod codes;
mod compiled;
mod constraints;
mod doubts;
mod harness;
mod invariants;
mod lists;
mod mappings;
mod prices;
mod relations;
mod tables;
mod values;
