//! What `get_refusal()` and `get_refusal_code()` give.

use godot::init::is_main_thread;
use godot::prelude::*;
use ofml_planning::{Reason, Refusal};

/// The outcome of the last change that an object was asked for.
#[derive(Default)]
pub struct LastRefusal(Option<Refusal>);

impl LastRefusal {
    /// Keeps an outcome, and gives its value.
    pub fn keep<T>(&mut self, outcome: Result<T, Refusal>) -> Option<T> {
        self.0 = outcome.as_ref().err().cloned();
        outcome.ok()
    }

    pub fn message(&self) -> GString {
        self.0.as_ref().map_or("", |refusal| &refusal.message).into()
    }

    pub fn code(&self) -> GString {
        self.0.as_ref().map_or("", |refusal| refusal.reason.as_str()).into()
    }
}

/// The engine hides a tree from other threads, so they would see an empty one.
pub fn require_main_thread() -> Result<(), Refusal> {
    if is_main_thread() {
        Ok(())
    } else {
        Err(Reason::Thread.because("that can be done only on the main thread"))
    }
}
