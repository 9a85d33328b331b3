//! Product data, tested through its public interface. Expected values come from the standards.

mod codes;
mod compiled;
mod composites;
mod constraints;
mod controls;
mod defaults;
mod doubts;
mod harness;
mod invariants;
mod labels;
mod lists;
mod mappings;
mod prices;
mod reach;
mod relations;
mod sap;
mod tables;
mod values;
