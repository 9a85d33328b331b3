//! The owner of a running OFML program.

use std::sync::Arc;

use crate::{Limits, Loader, Result, State, Vm};

/// One OFML program with its modules, variables and objects. Dropping it frees them all.
///
/// A clone is an independent snapshot that shares the translated code. So clone a prepared
/// interpreter to get another cheaply, and clone before a change to be able to take it back.
#[derive(Clone)]
pub struct Interpreter {
    vm: Vm,
}

impl Interpreter {
    /// An interpreter with the predefined types and functions, and the default limits.
    pub fn new(loader: impl Loader + 'static) -> Self {
        Self { vm: Vm::new(Arc::new(loader)) }
    }

    /// Sets where the following tasks find modules. Those that were asked for before stay as they are.
    pub fn set_loader(&mut self, loader: impl Loader + 'static) {
        self.vm.loader = Arc::new(loader);
    }

    /// Sets the limits of the following tasks.
    pub fn set_limits(&mut self, limits: Limits) {
        self.vm.limits = limits;
    }

    /// Attaches a state between tasks, as [`Vm::set_host`] does within one.
    pub fn set_host<T: State>(&mut self, state: T) {
        self.vm.set_host(state);
    }

    /// Runs one task, with a fresh allowance of steps and time for all that it calls.
    ///
    /// Every [`Value`](crate::Value) that the task gets stays valid until the task ends. After
    /// that, a reference lasts only while an OFML variable or a [`State`] leads to
    /// it. A failed task leaves the interpreter usable, with the changes made until then.
    ///
    /// Since the task may hold any value, the garbage that its calls leave behind is freed only
    /// after it. So make each request a task of its own.
    pub fn run<T>(&mut self, task: impl FnOnce(&mut Vm) -> Result<T>) -> Result<T> {
        self.vm.begin_task();
        task(&mut self.vm)
    }

    /// Reads the program's data without running anything.
    pub fn vm(&self) -> &Vm {
        &self.vm
    }

    /// An estimate of the bytes in use, including garbage that is not yet collected.
    pub fn memory(&self) -> usize {
        self.vm.heap.bytes
    }
}
