//! Starting and ending calls of functions, methods and constructors (sections 3.6.3 and 3.8.4).
//!
//! Starting a call either pushes a frame, for the instruction loop to run, or finishes at once.

use ofml_scene::excerpt;
use smallvec::SmallVec;

use super::Vm;
use super::frame::{Frame, Site};
use crate::program::{Body, Function, Item, SELF};
use crate::syntax::method;
use crate::{Call, ClassId, Error, FunctionId, NativeFn, Result, Symbol, Value};

impl Vm {
    /// Calls the value at the start of the window.
    #[inline]
    pub(super) fn call_value(&mut self, site: Site) -> Result<()> {
        match self.stack[site.window] {
            Value::Function(id) => {
                if self.program.function(id).is_method {
                    self.stack[site.window] = self.own_receiver();
                    self.check_receiver(id, self.stack[site.window])?;
                }
                self.enter(id, site)
            }
            Value::Type(class) => self.call_constructor(class, site),
            Value::Object(id) if self.heap.instances[id].class == ClassId::FUNC => {
                self.call_closure(id, site)
            }
            other => self.call_object(other, site),
        }
    }

    fn call_object(&mut self, object: Value, site: Site) -> Result<()> {
        match self.method(object, method::CALL) {
            Some(operator) => self.enter(operator, site),
            None => Err(Error::expected("something to call", object)),
        }
    }

    /// Calls a member of the value at the start of the window.
    #[inline]
    pub(super) fn call_member(&mut self, site: Site, name: Symbol, is_checked: bool) -> Result<()> {
        let receiver = self.stack[site.window];
        match self.find_member(receiver, name, is_checked)? {
            Some(Item::Method(id) | Item::Function(id)) => self.enter(id, site),
            other => {
                self.stack[site.window] = self.read_member(receiver, name, other)?;
                self.call_value(site)
            }
        }
    }

    /// The `self` of the running OFML method, if there is one. In a native, that is its caller.
    pub fn own_receiver(&self) -> Value {
        let has_self = !self.callers.is_empty() && self.running().is_method;
        if has_self { self.get(SELF) } else { Value::Null }
    }

    #[inline]
    pub(super) fn running(&self) -> &Function {
        self.program.function(self.frame.function)
    }

    /// A method relies on the fields of its class.
    pub(super) fn check_receiver(&self, id: FunctionId, receiver: Value) -> Result<()> {
        let function = self.program.function(id);
        match function.scope.class {
            Some(class) if function.is_method && !self.is_instance(receiver, class) => {
                let name = excerpt(&function.name);
                Err(Error::exception(format!("{name} needs an instance of its class as `self`")))
            }
            _ => Ok(()),
        }
    }

    #[inline(always)]
    pub(super) fn enter(&mut self, id: FunctionId, site: Site) -> Result<()> {
        let function = self.program.function(id);
        if !function.arity.contains(&site.count) {
            return Err(wrong_count(function, site.count));
        }
        match &function.body {
            Body::Native(run) => self.call_native(id, *run, site),
            Body::Compiled(code) => self.push_frame(Frame::new(id, code, site), site),
            Body::Source(_) => self.compile_and_enter(id, site),
        }
    }

    fn push_frame(&mut self, frame: Frame, site: Site) -> Result<()> {
        if self.callers.len() >= self.limits.call_depth {
            return Err(self.too_deep());
        }
        self.grow_stack(frame.top)?;
        let (least, most) = self.program.function(frame.function).arity.clone().into_inner();
        if most > least {
            self.gather_arguments(site, least)?;
        }
        self.callers.push(std::mem::replace(&mut self.frame, frame));
        Ok(())
    }

    #[inline]
    pub(super) fn leave(&mut self) {
        self.frame = self.callers.pop().unwrap_or(Frame::HOST);
    }

    #[cold]
    fn compile_and_enter(&mut self, id: FunctionId, site: Site) -> Result<()> {
        if let Body::Source(source) = self.program.function(id).body.clone() {
            self.compile(id, &source, &[])?;
        }
        self.enter(id, site)
    }

    #[cold]
    fn too_deep(&self) -> Error {
        Error::limit(format!("more than {} nested calls", self.limits.call_depth))
    }

    #[inline]
    pub(super) fn grow_stack(&mut self, top: usize) -> Result<()> {
        if top > self.stack.len() {
            self.reserve_values(top - self.stack.len())?;
            self.stack.resize(top, Value::Null);
        }
        Ok(())
    }

    /// Replaces the arguments after the first `fixed` by a vector of them.
    fn gather_arguments(&mut self, site: Site, fixed: usize) -> Result<()> {
        let first = site.window + 1 + fixed;
        let rest = self.stack[first..=site.window + site.count].to_vec();
        self.stack[first] = self.new_vector(rest)?;
        Ok(())
    }

    #[inline]
    fn call_native(&mut self, id: FunctionId, run: NativeFn, site: Site) -> Result<()> {
        let arguments = &self.stack[site.window + 1..][..site.count];
        let arguments = SmallVec::<[Value; 4]>::from_slice(arguments);
        let call = Call { this: self.stack[site.window], arguments: &arguments };
        self.stack[site.result] = run(self, &call).map_err(|error| self.trace(error, Some(id)))?;
        Ok(())
    }

    fn call_constructor(&mut self, id: ClassId, site: Site) -> Result<()> {
        if let Some(constructor) = self.program.class(id).constructor {
            return self.enter(constructor, site);
        }
        let instance = self.instantiate(id)?;
        self.stack[site.window] = instance;
        for index in 0..self.program.class(id).heritage.field_initializers.len() {
            let initializer = self.program.class(id).heritage.field_initializers[index];
            self.invoke_function(initializer, instance, &[])?;
        }
        let depth = self.callers.len();
        if let Some(initialize) = self.method(instance, "initialize") {
            self.enter(initialize, site)?;
        } else if site.count > 0 {
            let name = excerpt(self.class_name(id));
            return Err(Error::exception(format!("{name} has no `initialize` to take arguments")));
        }
        if self.callers.len() > depth {
            self.frame.gives_self = true;
        } else {
            self.stack[site.result] = instance;
        }
        Ok(())
    }
}

#[cold]
fn wrong_count(function: &Function, count: usize) -> Error {
    let wanted = match function.arity.clone().into_inner() {
        (1, 1) => "1 argument".to_owned(),
        (least, usize::MAX) => format!("{least} or more arguments"),
        (least, most) if least == most => format!("{least} arguments"),
        (least, most) => format!("{least} to {most} arguments"),
    };
    Error::exception(format!("{} takes {wanted}, not {count}", excerpt(&function.name)))
}
