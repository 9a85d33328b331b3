//! The machine that runs compiled code.
//!
//! Calls between OFML functions push a [`Frame`] and use no native stack. Only calls that pass
//! through Rust do, and [`Vm::deeper`] counts those.

mod arithmetic;
mod budget;
mod call;
mod closure;
mod eval;
mod exception;
mod execute;
mod frame;
mod index;
mod invoke;
mod member;
mod operator;
mod shortcut;

use std::sync::Arc;

use self::budget::Budget;
use self::frame::Frame;
pub(crate) use self::index::element_index;
use crate::heap::{Heap, States};
use crate::program::{Module, Program, Register};
use crate::symbol::Symbols;
use crate::{Error, Limits, Loader, OuterNames, Value, builtins};

/// An [`Interpreter`](crate::Interpreter) at work: what tasks and natives define, call and make
/// things with.
///
/// A [`Value`] that a native gets stays valid until the native returns, whatever it calls.
#[derive(Clone)]
pub struct Vm {
    pub(crate) loader: Arc<dyn Loader>,
    pub(crate) limits: Limits,
    pub(crate) symbols: Arc<Symbols>,
    pub(crate) program: Arc<Program>,
    pub(crate) heap: Heap,
    /// The variables of modules and the class-oriented ones.
    pub(crate) variables: Vec<Value>,
    pub(crate) host: States,
    /// What a name means that has no definition.
    pub(crate) outer_names: OuterNames,
    stack: Vec<Value>,
    frame: Frame,
    /// The frames that wait for a call to return. The first is the embedder's.
    callers: Vec<Frame>,
    native_depth: usize,
    /// The exception that `catch` clauses are being tried on.
    caught: Option<Error>,
    budget: Budget,
}

impl Vm {
    pub(crate) fn new(loader: Arc<dyn Loader>) -> Self {
        let limits = Limits::default();
        let program = Program { modules: vec![Module::new("".into())], ..Program::default() };
        let mut vm = Self {
            loader,
            limits,
            symbols: Arc::default(),
            program: Arc::new(program),
            heap: Heap::default(),
            variables: Vec::new(),
            host: States::default(),
            outer_names: |_, _| Ok(None),
            stack: Vec::new(),
            frame: Frame::HOST,
            callers: Vec::new(),
            native_depth: 0,
            caught: None,
            budget: Budget::new(&limits),
        };
        builtins::install(&mut vm).expect("the predefined types fit in the default limits");
        vm
    }

    /// Starts afresh, even if a panic in a native cut the last task short.
    pub(crate) fn begin_task(&mut self) {
        (self.stack, self.callers, self.caught) = Default::default();
        (self.frame, self.native_depth, self.heap.floor) = (Frame::HOST, 0, 0);
        if self.heap.bytes > self.heap.threshold.min(self.limits.memory) {
            self.collect_garbage();
        }
        self.budget = Budget::new(&self.limits);
    }

    #[inline]
    fn get(&self, register: Register) -> Value {
        self.stack[self.frame.slot(register)]
    }

    #[inline]
    fn set(&mut self, register: Register, value: Value) {
        self.stack[self.frame.slot(register)] = value;
    }
}
