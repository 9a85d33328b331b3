//! Running OFML from Rust. The embedder is bound by no access rule.

use crate::program::Item;
use crate::syntax::BinaryOp;
use crate::{ClassId, Error, FunctionId, Result, Source, Symbol, Value, Vm};

/// What a failed rule returns (section 2.5).
const RULE_FAILED: f64 = -1.0;

impl Vm {
    /// Loads a module and runs its statements, unless that was done before.
    pub fn run_module(&mut self, source: &Source) -> Result<()> {
        let module = self.declare_module(source)?;
        self.sparing(|vm| vm.initialize_module(module))
    }

    /// The class, function or variable with a fully qualified name, loaded on demand.
    pub fn lookup(&mut self, name: &str) -> Result<Value> {
        let (scope, name) = (self.native_scope("::")?, self.absolute_name(name)?);
        let definition = self.resolve_unchecked(scope, &name)?;
        if let Item::Field(_) = definition.item {
            return Err(Error::exception(format!("{} needs an instance", self.quote(&name))));
        }
        self.sparing(|vm| vm.initialize_module(definition.scope.module))?;
        Ok(self.read(Value::Null, definition.item))
    }

    /// Loads a module without running anything.
    pub fn load_module(&mut self, source: &Source) -> Result<()> {
        self.declare_module(source).map(drop)
    }

    /// Loads a module of the embedder's own. Like a native, it reaches an override whatever access
    /// the derived class has given it.
    pub fn load_trusted_module(&mut self, source: &Source) -> Result<()> {
        let module = self.declare_module(source)?;
        self.program_mut().modules[usize::from(module)].is_trusted = true;
        Ok(())
    }

    /// The class with a fully qualified name, joined to its super-classes. Nothing runs.
    pub fn find_class(&mut self, name: &str) -> Result<ClassId> {
        let (scope, name) = (self.native_scope("::")?, self.absolute_name(name)?);
        match self.resolve_unchecked(scope, &name)?.item {
            Item::Class(class) => Ok(class),
            _ => Err(Error::exception(format!("{} is not a class", self.quote(&name)))),
        }
    }

    /// Calls a function, a type's constructor or an instance with `operator()`.
    pub fn call(&mut self, callee: Value, arguments: &[Value]) -> Result<Value> {
        self.sparing(|vm| vm.invoke_value(callee, arguments))
    }

    /// Calls `this.name(arguments)`, and so reaches a method's override.
    pub fn call_method(&mut self, this: Value, name: &str, arguments: &[Value]) -> Result<Value> {
        let name = self.symbols.find(name).ok_or_else(|| self.no_member(this, name))?;
        self.sparing(|vm| vm.invoke_member(this, name, arguments))
    }

    /// Calls exactly this method or rule, as `Class::name(arguments)` does in a method of `this`.
    pub fn call_exactly(
        &mut self,
        function: FunctionId,
        this: Value,
        arguments: &[Value],
    ) -> Result<Value> {
        self.sparing(|vm| vm.invoke_function(function, this, arguments))
    }

    /// The rules of an instance for one reason, those of super-classes first (section 2.5).
    pub fn rules(&self, this: Value, reason: Symbol) -> Vec<FunctionId> {
        let rules = &self.program.class(self.type_of(this)).heritage.rules;
        rules.iter().filter(|(own, _)| *own == reason).map(|&(_, rule)| rule).collect()
    }

    /// Runs the [`rules`](Self::rules) until one returns -1, and tells whether none did.
    pub fn call_rules(&mut self, this: Value, reason: Symbol, argument: Value) -> Result<bool> {
        self.spend(self.program.class(self.type_of(this)).heritage.rules.len())?;
        for rule in self.rules(this, reason) {
            if self.call_exactly(rule, this, &[argument])?.as_float() == Some(RULE_FAILED) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// OFML's `==`, which raises an exception for values that it cannot compare.
    pub fn equal(&mut self, left: Value, right: Value) -> Result<bool> {
        self.sparing(|vm| vm.compare(BinaryOp::Equal, left, right))
    }

    /// The truth of a value in test context (section 3.6.1).
    pub fn is_true(&mut self, value: Value) -> Result<bool> {
        self.sparing(|vm| vm.test(value))
    }

    /// `object[index]`, for any type that has the operator.
    pub fn get_at(&mut self, object: Value, index: Value) -> Result<Value> {
        self.sparing(|vm| vm.get_index(object, index))
    }

    /// `object[index] = value`, for any type that has the operator.
    pub fn set_at(&mut self, object: Value, index: Value, value: Value) -> Result<()> {
        self.sparing(|vm| vm.set_index(object, index, value))
    }

    /// A copy of the elements of any sequence type (section 3.3.4).
    pub fn elements(&mut self, sequence: Value) -> Result<Vec<Value>> {
        let length = self.sparing(|vm| vm.length(sequence))?;
        self.reserve_values(length as usize)?;
        match sequence {
            Value::Vector(id) | Value::List(id) => {
                Ok(self.heap.sequences[id].iter().copied().collect())
            }
            _ => (0..length).map(|index| self.get_at(sequence, Value::Int(index))).collect(),
        }
    }
}
