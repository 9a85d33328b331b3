//! The entry point: a catalogue that builds models in parallel
