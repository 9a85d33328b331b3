//! Taking back what a part of a task has done.

use super::Vm;
use crate::Result;

impl Vm {
    /// Runs `change` and keeps its effects only if it returns `true`. After `false` or an error,
    /// all variables, objects and states are as they were, and values made meanwhile are void; so
    /// a thrown value is reduced to its message. The steps and the time stay spent.
    ///
    /// This copies the heap, and the copy counts against the memory limit while `change` runs.
    pub fn transaction(&mut self, change: impl FnOnce(&mut Self) -> Result<bool>) -> Result<bool> {
        let size = self.heap.bytes - self.heap.permanent;
        self.reserve_permanent(size)?;
        let before = Box::new(self.clone());
        let outcome = self.deeper(change);
        if outcome != Ok(true) {
            *self = Self { budget: self.budget.clone(), ..*before };
        }
        self.heap.permanent -= size;
        self.heap.bytes -= size;
        outcome.map_err(|error| error.with_thrown(None))
    }
}
