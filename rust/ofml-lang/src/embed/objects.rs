//! Types, and the fields, attributes and states of instances.

use ofml_scene::excerpt;

use crate::heap::{Cell, Instance};
use crate::program::{Body, Item};
use crate::{ClassId, Error, Result, State, Symbol, Value, Vm};

impl Vm {
    /// The direct type of a value.
    #[inline]
    pub fn type_of(&self, value: Value) -> ClassId {
        match value {
            Value::Object(id) => self.heap.instances[id].class,
            Value::Null => ClassId::VOID,
            Value::Int(_) => ClassId::INT,
            Value::Float(_) => ClassId::FLOAT,
            Value::Symbol(_) => ClassId::SYMBOL,
            Value::String(_) => ClassId::STRING,
            Value::Vector(_) => ClassId::VECTOR,
            Value::List(_) => ClassId::LIST,
            Value::Hash(_) => ClassId::HASH,
            Value::Type(_) => ClassId::TYPE,
            Value::Function(id) => match self.program.function(id).body {
                Body::Native(_) => ClassId::CFUNC,
                Body::Source(_) | Body::Compiled(_) => ClassId::FUNC,
            },
        }
    }

    /// OFML's `instanceof`. A value of a simple type is an instance of only that type.
    #[inline]
    pub fn is_instance(&self, value: Value, class: ClassId) -> bool {
        let own = self.type_of(value);
        own == class || value.is_reference() && self.program.derives(own, class)
    }

    /// The types from `Object` down to `class`.
    pub fn lineage(&self, class: ClassId) -> &[ClassId] {
        &self.program.class(class).heritage.lineage
    }

    /// The simple name of a type.
    pub fn class_name(&self, class: ClassId) -> &str {
        self.symbol_name(self.program.class(class).name)
    }

    /// The fully qualified name of a type.
    pub fn class_full_name(&self, class: ClassId) -> &str {
        &self.program.class(class).full_name
    }

    /// Whether a type defines or inherits a variable or a method.
    pub fn has_member(&self, class: ClassId, name: &str) -> bool {
        self.symbols.find(name).is_some_and(|name| self.program.member(class, name).is_some())
    }

    /// Whether a type has an instance-oriented method that takes this many arguments.
    pub fn has_method(&self, class: ClassId, name: &str, arguments: usize) -> bool {
        let member = self.symbols.find(name).and_then(|name| self.program.member(class, name));
        member.is_some_and(|member| match member.item {
            Item::Method(id) => self.program.function(id).arity.contains(&arguments),
            _ => false,
        })
    }

    /// `object.name`, whatever its access.
    pub fn member(&self, object: Value, name: &str) -> Result<Value> {
        let name = self.symbols.find(name).ok_or_else(|| self.no_member(object, name))?;
        self.read_member(object, name, self.find_member(object, name, false)?)
    }

    /// `object.name = value`, whatever its access.
    pub fn assign_member(&mut self, object: Value, name: &str, value: Value) -> Result<()> {
        let symbol = self.symbol(name)?;
        match self.program.member(self.type_of(object), symbol) {
            Some(&member) => self.assign(object, symbol, member, value),
            None => Err(self.no_member(object, name)),
        }
    }

    /// An instance whose variables are all `NULL`, on which nothing has run. It is the start of a
    /// copy or of a restored object; otherwise [`call`](Self::call) the type.
    pub fn instantiate(&mut self, class: ClassId) -> Result<Value> {
        if class.is_predefined() && class != ClassId::OBJECT {
            let name = excerpt(self.class_name(class));
            return Err(Error::exception(format!("{name} cannot be instantiated")));
        }
        let fields = vec![Value::Null; self.field_names(class).len()].into();
        let instance = Instance { class, fields, ..Instance::default() };
        self.reserve(instance.footprint())?;
        Ok(Value::Object(self.heap.instances.insert(instance, self.heap.era)))
    }

    /// Constructs an instance of a class that has `initialize` in the place of another instance.
    /// All that referred to the old one refers to the new one.
    pub fn renew(&mut self, object: Value, class: ClassId, arguments: &[Value]) -> Result<()> {
        let blank = self.instantiate(class)?;
        *self.instance_mut(object)? = self.instance(blank)?.clone();
        for initializer in self.program.class(class).heritage.field_initializers.clone() {
            self.call_exactly(initializer, object, &[])?;
        }
        self.call_method(object, "initialize", arguments).map(drop)
    }

    /// A new instance with the same variables, attributes and states. What they refer to is shared.
    pub fn duplicate(&mut self, object: Value) -> Result<Value> {
        let instance = self.instance(object)?.clone();
        self.reserve(instance.footprint())?;
        Ok(Value::Object(self.heap.instances.insert(instance, self.heap.era)))
    }

    /// The instance variables of a class, inherited ones first.
    pub(crate) fn field_names(&self, class: ClassId) -> &[Symbol] {
        &self.program.class(class).heritage.fields
    }

    /// The instance variables, in the order of [`field_names`](Self::field_names).
    pub fn fields(&self, object: Value) -> Result<&[Value]> {
        Ok(&self.instance(object)?.fields)
    }

    /// The instance variables, final ones included.
    pub fn fields_mut(&mut self, object: Value) -> Result<&mut [Value]> {
        Ok(&mut self.instance_mut(object)?.fields)
    }

    /// Gives an instance an attribute, such as a child (section 2.2.1). Scripts read it as
    /// `object.name`, unless the class has a member of that name, and cannot assign it.
    pub fn set_attribute(&mut self, object: Value, name: Symbol, value: Value) -> Result<()> {
        self.reserve_values(3)?;
        self.instance_mut(object)?.attributes.insert(name, value);
        Ok(())
    }

    /// An attribute, if `object` has it.
    pub fn attribute(&self, object: Value, name: Symbol) -> Option<Value> {
        let Value::Object(id) = object else { return None };
        self.heap.instances[id].attributes.get(&name).copied()
    }

    /// All attributes, in the order they were set.
    pub fn attributes(&self, object: Value) -> Result<impl Iterator<Item = (Symbol, Value)>> {
        Ok(self.instance(object)?.attributes.iter().map(|(&name, &value)| (name, value)))
    }

    /// Takes an attribute away, and returns its value if there was one.
    pub fn remove_attribute(&mut self, object: Value, name: Symbol) -> Result<Option<Value>> {
        self.spend(self.instance(object)?.attributes.len())?;
        Ok(self.instance_mut(object)?.attributes.shift_remove(&name))
    }

    /// Attaches a state to an instance, in place of an earlier one of the same Rust type.
    pub fn set_state<T: State>(&mut self, object: Value, state: T) -> Result<()> {
        self.reserve(state.footprint())?;
        self.instance_mut(object)?.states.set(state);
        Ok(())
    }

    /// The state of an instance. It is missing if a script has not called the native `initialize`.
    pub fn state<T: State>(&self, object: Value) -> Result<&T> {
        self.instance(object)?.states.get().ok_or_else(uninitialized)
    }

    /// The state of an instance, to change it.
    pub fn state_mut<T: State>(&mut self, object: Value) -> Result<&mut T> {
        self.instance_mut(object)?.states.get_mut().ok_or_else(uninitialized)
    }

    /// Attaches a state to the interpreter, in place of an earlier one of the same Rust type.
    pub fn set_host<T: State>(&mut self, state: T) {
        self.host.set(state);
    }

    /// A state of the interpreter.
    pub fn host<T: State>(&self) -> Result<&T> {
        self.host.get().ok_or_else(no_host::<T>)
    }

    /// A state of the interpreter, to change it.
    pub fn host_mut<T: State>(&mut self) -> Result<&mut T> {
        self.host.get_mut().ok_or_else(no_host::<T>)
    }

    fn instance(&self, object: Value) -> Result<&Instance> {
        let Value::Object(id) = object else { return Err(Error::expected("an instance", object)) };
        Ok(&self.heap.instances[id])
    }

    fn instance_mut(&mut self, object: Value) -> Result<&mut Instance> {
        let Value::Object(id) = object else { return Err(Error::expected("an instance", object)) };
        Ok(&mut self.heap.instances[id])
    }
}

fn uninitialized() -> Error {
    Error::exception("the instance is of another class, or its super-class was not initialized")
}

fn no_host<T>() -> Error {
    Error::exception(format!("the embedder has not set a {}", std::any::type_name::<T>()))
}
