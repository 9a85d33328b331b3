//! Functions and classes written in Rust.

use std::ops::RangeInclusive;

use crate::{ClassId, Error, Result, StringId, Symbol, Value, Vm};

/// The Rust side of a native function or method.
pub type NativeFn = fn(&mut Vm, &Call) -> Result<Value>;

/// Finds what a name stands for that no module defines, such as the root of a scene.
pub type OuterNames = fn(&mut Vm, Symbol) -> Result<Option<Value>>;

/// One row in a table of natives.
#[derive(Clone, Debug)]
pub struct Native {
    pub(crate) name: &'static str,
    pub(crate) arity: RangeInclusive<usize>,
    pub(crate) run: NativeFn,
    pub(crate) is_final: bool,
}

impl Native {
    /// A native that is only called with a number of arguments in `arity`.
    pub const fn new(name: &'static str, arity: RangeInclusive<usize>, run: NativeFn) -> Self {
        Self { name, arity, run, is_final: false }
    }

    /// Makes a method `final`, so that derived classes cannot redefine it.
    pub const fn sealed(mut self) -> Self {
        self.is_final = true;
        self
    }

    /// The name that scripts call it by.
    pub fn name(&self) -> &'static str {
        self.name
    }
}

/// A class written in Rust, for [`Vm::define_class`]. OFML classes can derive from it.
///
/// Its constructor calls the method `initialize`, which is the place to attach a
/// [`State`](crate::State) with [`Vm::set_state`].
#[derive(Clone, Copy, Debug, Default)]
pub struct NativeClass<'a> {
    /// The simple name.
    pub name: &'a str,
    /// The super-class, if it is not `Object`.
    pub parent: Option<ClassId>,
    /// Protected instance variables, which start as `NULL`.
    pub fields: &'a [&'a str],
    /// Final class-oriented variables.
    pub constants: &'a [(&'a str, Value)],
    /// Instance-oriented methods, in one table for each interface that the class implements.
    pub methods: &'a [&'a [Native]],
}

/// What a native was called with. The typed accessors raise an exception for any other type.
#[derive(Clone, Copy, Debug)]
pub struct Call<'a> {
    /// In a method, `self`: an instance of the native's class or of a derived one.
    pub this: Value,
    /// The arguments.
    pub arguments: &'a [Value],
}

impl Call<'_> {
    /// An argument, or `NULL` if it was left out.
    #[inline]
    pub fn get(&self, index: usize) -> Value {
        self.arguments.get(index).copied().unwrap_or_default()
    }

    /// An `Int` argument, or a `Float` that is a whole number.
    #[inline]
    pub fn int(&self, index: usize) -> Result<i32> {
        self.typed(index, "an Int", Value::as_int)
    }

    /// An `Int` argument that may be left out.
    #[inline]
    pub(crate) fn int_or(&self, index: usize, default: i32) -> Result<i32> {
        if index < self.arguments.len() { self.int(index) } else { Ok(default) }
    }

    /// A `Float` or an `Int` argument.
    pub fn float(&self, index: usize) -> Result<f64> {
        self.typed(index, "a number", Value::as_float)
    }

    /// A `Symbol` argument.
    pub fn symbol(&self, index: usize) -> Result<Symbol> {
        self.typed(index, "a Symbol", |value| match value {
            Value::Symbol(symbol) => Some(symbol),
            _ => None,
        })
    }

    /// A `String` argument, for [`Vm::text`] or [`Vm::bytes`].
    pub fn string(&self, index: usize) -> Result<StringId> {
        self.typed(index, "a String", |value| match value {
            Value::String(id) => Some(id),
            _ => None,
        })
    }

    /// A `Type` argument.
    pub fn class(&self, index: usize) -> Result<ClassId> {
        self.typed(index, "a Type", |value| match value {
            Value::Type(id) => Some(id),
            _ => None,
        })
    }

    #[inline]
    fn typed<T>(&self, index: usize, wanted: &str, cast: impl Fn(Value) -> Option<T>) -> Result<T> {
        let value = self.get(index);
        cast(value)
            .ok_or_else(|| Error::expected(&format!("{wanted} as argument {}", index + 1), value))
    }
}
