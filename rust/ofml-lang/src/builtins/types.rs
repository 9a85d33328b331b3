//! `Object`, `Type`, the function types, `typeOf` and `eval` (sections 3.3.2, 3.4.1, 3.4.2 and 3.9.1).

use super::Predefined;
use crate::{Call, ClassId, Error, Native, Result, Value, Vm};

pub const OBJECT: &[Native] = &[
    Native::new("operator==", 1..=1, |_, call| Ok((call.this == call.get(0)).into())),
    Native::new("operator!=", 1..=1, |_, call| Ok((call.this != call.get(0)).into())),
];

pub const TYPE: Predefined = Predefined {
    methods: &[&[
        Native::new("getName", 0..=0, |vm, call| {
            Ok(Value::Symbol(vm.program.class(this(call)?).name))
        }),
        Native::new("getFullName", 0..=0, full_name),
        Native::new("subClassOf", 1..=1, |vm, call| {
            Ok(vm.program.derives(this(call)?, call.class(0)?).into())
        }),
    ]],
    ..only_by_definition("Type")
};

pub const FUNC: Predefined = only_by_definition("Func");
pub const CFUNC: Predefined = only_by_definition("CFunc");

pub const FUNCTIONS: &[Native] = &[
    Native::new("typeOf", 1..=1, |vm, call| Ok(Value::Type(vm.type_of(call.get(0))))),
    // A call by this name is compiled so that the text also sees the local variables.
    Native::new("eval", 1..=1, |vm, call| vm.evaluate(call.get(0), None, None)),
];

const fn only_by_definition(name: &'static str) -> Predefined {
    let constructor = Native::new(name, 0..=usize::MAX, |_, _| {
        Err(Error::exception("only a definition makes a type or a function"))
    });
    Predefined { constructor, constants: &[], methods: &[] }
}

fn this(call: &Call) -> Result<ClassId> {
    let Value::Type(id) = call.this else { return Err(Error::expected("a Type", call.this)) };
    Ok(id)
}

fn full_name(vm: &mut Vm, call: &Call) -> Result<Value> {
    vm.new_bytes(vm.class_full_name(this(call)?).as_bytes().into())
}
