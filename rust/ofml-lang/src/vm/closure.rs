//! Function literals that carry `self` and the variables around them.
//!
//! A closure is an instance of `Func`. Its fields are the function, `self`, and then the variables
//! in the order of [`Code::visible`](crate::program::Code::visible).

use super::Vm;
use super::frame::Site;
use crate::heap::{Cell, Instance};
use crate::{ClassId, Error, FunctionId, ObjectId, Result, Value};

impl Vm {
    pub(super) fn new_closure(
        &mut self,
        function: FunctionId,
        locals: Option<u32>,
    ) -> Result<Value> {
        self.spend(self.frame.top - self.frame.base)?;
        let variables = self.program.code.visible(locals).into_iter();
        let values = variables.map(|local| self.get(local.register));
        let fields = [Value::Function(function), self.own_receiver()].into_iter().chain(values);
        let closure =
            Instance { class: ClassId::FUNC, fields: fields.collect(), ..Instance::default() };
        self.reserve(closure.footprint())?;
        Ok(Value::Object(self.heap.instances.insert(closure, self.heap.era)))
    }

    pub(super) fn call_closure(&mut self, closure: ObjectId, site: Site) -> Result<()> {
        let [Value::Function(id), this, ref values @ ..] = *self.heap.instances[closure].fields
        else {
            return Err(Error::expected("something to call", Value::Object(closure)));
        };
        let count = values.len();
        self.spend(count)?;
        self.check_receiver(id, this)?;
        self.stack[site.window] = this;
        self.enter(id, site)?;
        let (least, most) = self.program.function(id).arity.clone().into_inner();
        let first = site.window + 1 + least + usize::from(most > least);
        self.stack[first..][..count].copy_from_slice(&self.heap.instances[closure].fields[2..]);
        Ok(())
    }
}
