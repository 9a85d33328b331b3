//! The object model, tested through its public interface.

mod articles;
#[allow(dead_code)]
mod harness;
