//! Keeping a task within its limits, and deciding when to collect garbage.

use std::time::Instant;

use super::Vm;
use crate::heap::{Tracer, VALUE_SIZE};
use crate::{Error, Limits, Result};

/// The steps between two looks at the clock.
const SLICE: i64 = 1 << 14;

/// The steps and the time that a task has left.
#[derive(Clone)]
pub struct Budget {
    /// Steps until the next checkpoint. They are already taken from `steps`.
    pub fuel: i64,
    steps: i64,
    started: Instant,
}

impl Budget {
    pub fn new(limits: &Limits) -> Self {
        let steps = limits.steps.try_into().unwrap_or(i64::MAX);
        Self { fuel: 0, steps, started: Instant::now() }
    }

    /// Gives back the fuel, or pays its debt, so that the next instruction is a checkpoint.
    fn settle(&mut self) {
        self.steps = self.steps.saturating_add(std::mem::take(&mut self.fuel));
    }

    /// Brings the next checkpoint forward.
    fn interrupt(&mut self) {
        if self.fuel > 0 {
            self.settle();
        }
    }
}

impl Vm {
    /// Accounts for work in a native. Call it in every loop whose length a script controls.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.budget.fuel -= steps.min(u32::MAX as usize) as i64;
        if self.budget.fuel < -SLICE { self.check_time() } else { Ok(()) }
    }

    /// Accounts for memory, and the steps to fill it, before a native allocates it.
    #[inline]
    pub fn reserve(&mut self, bytes: usize) -> Result<()> {
        let total = self.heap.bytes.saturating_add(bytes);
        // Only a checkpoint can collect, so until then garbage has to be tolerated.
        if bytes.max(total / 2) > self.limits.memory {
            return Err(self.out_of_memory());
        } else if total > self.heap.threshold {
            self.budget.interrupt();
        }
        self.heap.bytes = total;
        self.spend_bytes(bytes)
    }

    /// Accounts for reading or moving memory.
    #[inline]
    pub(crate) fn spend_bytes(&mut self, bytes: usize) -> Result<()> {
        self.spend(bytes / VALUE_SIZE)
    }

    pub(crate) fn reserve_values(&mut self, count: usize) -> Result<()> {
        self.reserve(count.saturating_mul(VALUE_SIZE))
    }

    /// Accounts for memory that is never freed.
    pub(crate) fn reserve_permanent(&mut self, bytes: usize) -> Result<()> {
        self.reserve(bytes)?;
        self.heap.permanent += bytes;
        Ok(())
    }

    /// Takes back a [`reserve_permanent`](Self::reserve_permanent), from the next collection on.
    pub(crate) fn release_permanent(&mut self, bytes: usize) {
        self.heap.permanent -= bytes;
    }

    /// Fails if the task has used up its steps or its time. A native calls this after work whose
    /// cost it cannot count.
    #[cold]
    pub fn check_time(&mut self) -> Result<()> {
        self.budget.settle();
        let Limits { steps, time, .. } = self.limits;
        if self.budget.steps < 0 {
            Err(Error::limit(format!("the script took more than {steps} steps")))
        } else if self.budget.started.elapsed() > time {
            Err(Error::limit(format!("the script ran for more than {time:?}")))
        } else {
            Ok(())
        }
    }

    /// Runs between two instructions, when every value in use is in a register.
    #[cold]
    pub(super) fn checkpoint(&mut self) -> Result<()> {
        if self.heap.bytes > self.heap.threshold {
            self.collect_garbage();
            if self.heap.bytes > self.limits.memory {
                return Err(self.out_of_memory());
            }
        }
        self.check_time()?;
        self.budget.fuel = self.budget.steps.min(SLICE);
        self.budget.steps -= self.budget.fuel;
        Ok(())
    }

    pub(super) fn collect_garbage(&mut self) {
        let mut roots = Tracer::default();
        roots.keep_all(self.stack[..self.frame.top].iter().chain(&self.variables).copied());
        self.host.trace(&mut roots);
        let outside = self.stack.len() * VALUE_SIZE + self.host.footprint();
        self.budget.fuel -= self.heap.collect(roots, outside, self.limits.memory / 2) as i64;
    }

    #[cold]
    fn out_of_memory(&self) -> Error {
        Error::limit(format!("the script needs more than {} bytes of memory", self.limits.memory))
    }

    /// Runs `work` while sparing all that exists now, so that the caller can hold values in Rust.
    pub(crate) fn sparing<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.heap.raise_floor();
        let outcome = work(self);
        self.heap.lower_floor(outer);
        if self.heap.bytes > self.heap.threshold {
            self.budget.interrupt();
        }
        outcome
    }

    /// Runs something that may recurse on the native stack. A native that walks data of a depth
    /// that scripts control passes each level through here.
    pub fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.native_depth >= Limits::NATIVE_DEPTH {
            let most = Limits::NATIVE_DEPTH;
            return Err(Error::limit(format!("more than {most} nested calls through built-ins")));
        }
        self.native_depth += 1;
        let outcome = work(self);
        self.native_depth -= 1;
        outcome
    }
}
