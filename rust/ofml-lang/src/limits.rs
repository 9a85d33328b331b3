//! What an untrusted script may use. `try` catches no breach of these limits.

use std::time::Duration;

/// The limits of an interpreter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Steps per task. An instruction is one step; built-ins pay by the amount of data they touch.
    pub steps: u64,
    /// Time per task: the backstop for slow steps and slow machines.
    pub time: Duration,
    /// Calls in progress at once.
    pub call_depth: usize,
    /// Bytes of live data and code. With garbage, the heap may briefly reach twice this.
    pub memory: usize,
}

impl Limits {
    /// Levels of brackets, blocks and operands in source text, and of super-classes.
    pub const NESTING: usize = 100;
    /// Calls in progress that passed through Rust: callbacks from natives, operator methods and
    /// initializers of fields and modules. Only these use the native stack.
    pub const NATIVE_DEPTH: usize = 100;
    /// Bytes of source text in one module.
    pub const SOURCE_SIZE: usize = 4 << 20;
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            steps: 500_000_000,
            time: Duration::from_secs(4),
            call_depth: 10_000,
            memory: 128 << 20,
        }
    }
}
