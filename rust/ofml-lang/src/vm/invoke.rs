//! Calls from Rust into OFML that run to their end.
//!
//! Garbage may be collected during these calls. Only the receiver and the arguments are safe from
//! that, unless the caller is inside [`Vm::sparing`].

use super::Vm;
use super::frame::Site;
use crate::{FunctionId, Result, Symbol, Value};

impl Vm {
    /// Calls a function, a type or an instance with `operator()`.
    pub(crate) fn invoke_value(&mut self, callee: Value, arguments: &[Value]) -> Result<Value> {
        self.invoke(callee, arguments, &Self::call_value)
    }

    /// Calls exactly this function, with `this` as its `self` if it is a method.
    pub(crate) fn invoke_function(
        &mut self,
        id: FunctionId,
        this: Value,
        arguments: &[Value],
    ) -> Result<Value> {
        self.check_receiver(id, this)?;
        self.invoke(this, arguments, &|vm, site| vm.enter(id, site))
    }

    /// Calls a member, whatever its access.
    pub(crate) fn invoke_member(
        &mut self,
        this: Value,
        name: Symbol,
        arguments: &[Value],
    ) -> Result<Value> {
        self.invoke(this, arguments, &|vm, site| vm.call_member(site, name, false))
    }

    /// Calls a method that the language itself asks for, such as an operator.
    pub(crate) fn invoke_method(
        &mut self,
        this: Value,
        name: &str,
        arguments: &[Value],
    ) -> Result<Value> {
        match self.method(this, name) {
            Some(id) => self.invoke(this, arguments, &|vm, site| vm.enter(id, site)),
            None => Err(self.no_member(this, name)),
        }
    }

    fn invoke(
        &mut self,
        first: Value,
        arguments: &[Value],
        start: &dyn Fn(&mut Self, Site) -> Result<()>,
    ) -> Result<Value> {
        let (window, depth) = (self.frame.top, self.callers.len());
        let top = window + 1 + arguments.len();
        self.spend(1)?;
        self.grow_stack(top)?;
        self.stack[window] = first;
        self.stack[window + 1..top].copy_from_slice(arguments);
        self.frame.top = top;
        let outcome = self.deeper(|vm| {
            start(vm, Site { window, count: arguments.len(), result: window })?;
            if vm.callers.len() > depth { vm.execute(depth) } else { Ok(()) }
        });
        self.frame.top = window;
        outcome.map(|()| self.stack[window])
    }
}
