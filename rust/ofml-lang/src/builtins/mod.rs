//! The predefined types and functions (sections 3.3, 3.4 and 3.9), as tables of natives.

mod arguments;
pub mod error;
mod hash;
mod list;
mod math;
mod sequence;
mod simple;
mod string;
mod string_search;
mod types;

pub use simple::float_text;

use crate::{ClassId, Native, NativeClass, Result, Value, Vm};

const LANG: &str = "::cobra::lang";
const MATH: &str = "::cobra::math";

/// A predefined type. Its constructor also gives its name.
struct Predefined {
    constructor: Native,
    constants: &'static [(&'static str, Value)],
    methods: &'static [&'static [Native]],
}

macro_rules! predefined {
    ($($id:literal $constant:ident = $definition:expr;)*) => {
        /// The predefined types, which have the same handle in every interpreter.
        impl ClassId {
            $(#[doc = "A type of `::cobra::lang`."]
            pub const $constant: Self = Self($id);)*
        }

        /// All but `Object`, in the order of their handles.
        const PREDEFINED: &[Predefined] = &[$($definition),*];
    };
}

predefined! {
    1 VOID = simple::VOID;
    2 INT = simple::INT;
    3 FLOAT = simple::FLOAT;
    4 SYMBOL = simple::SYMBOL;
    5 TYPE = types::TYPE;
    6 FUNC = types::FUNC;
    7 CFUNC = types::CFUNC;
    8 STRING = string::STRING;
    9 VECTOR = sequence::VECTOR;
    10 LIST = list::LIST;
    11 HASH = hash::HASH;
}

impl ClassId {
    /// `Object`, from which all types inherit.
    pub const OBJECT: Self = Self(0);

    pub(crate) fn is_simple(self) -> bool {
        (Self::VOID.0..=Self::SYMBOL.0).contains(&self.0)
    }

    pub(crate) fn is_predefined(self) -> bool {
        usize::from(self) <= PREDEFINED.len()
    }
}

pub fn install(vm: &mut Vm) -> Result<()> {
    let object =
        NativeClass { name: "Object", methods: &[types::OBJECT], ..NativeClass::default() };
    vm.define_class(LANG, &object)?;
    let scope = vm.native_scope(LANG)?;
    for &Predefined { ref constructor, constants, methods } in PREDEFINED {
        let name = constructor.name;
        let id = vm.define_class(
            LANG,
            &NativeClass { name, constants, methods, ..NativeClass::default() },
        )?;
        let constructor = vm.add_native(name, constructor, scope, false)?;
        let class = &mut vm.program_mut().classes[usize::from(id)];
        (class.constructor, class.is_final) = (Some(constructor), true);
    }
    error::install(vm)?;
    vm.define_constant(LANG, "NULL", Value::Null)?;
    vm.define_functions(LANG, types::FUNCTIONS)?;
    vm.define_functions(MATH, math::FUNCTIONS)?;
    vm.import_everywhere(LANG)?;
    vm.import_everywhere(MATH)
}
