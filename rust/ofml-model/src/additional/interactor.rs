//! Interactor: a handle for the user, which is no part of the article (appendix F.1).

use ofml_lang::{Call, Native, Result, State, Value, Vm};

use crate::interfaces::{base, mobject};
use crate::{convert, tree};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Enabled,
    Disabled,
    Active,
}

impl State for Status {}

pub(super) const METHODS: &[Native] = &[
    Native::new("initialize", 2..=2, |vm, call| {
        base::initialize(vm, call)?;
        enter(vm, call, Status::Enabled).map(|_| call.this)
    }),
    Native::new("makeVisible", 1..=usize::MAX, make_visible).sealed(),
    Native::new("isVisible", 0..=0, |vm, call| {
        Ok(vm.attributes(call.this)?.next().is_some().into())
    })
    .sealed(),
    Native::new("getState", 0..=0, |vm, call| {
        let status = *vm.state::<Status>(call.this)?;
        convert::symbol(vm, ["ENABLED", "DISABLED", "ACTIVE"][status as usize])
    })
    .sealed(),
    Native::new("enable", 0..=0, |vm, call| enter(vm, call, Status::Enabled)).sealed(),
    Native::new("disable", 0..=0, |vm, call| enter(vm, call, Status::Disabled)).sealed(),
    Native::new("activate", 0..=0, |vm, call| match vm.state(call.this)? {
        Status::Disabled => Ok(Value::Int(0)),
        _ => enter(vm, call, Status::Active),
    })
    .sealed(),
];

fn enter(vm: &mut Vm, call: &Call, status: Status) -> Result<Value> {
    vm.set_state(call.this, status).map(|()| Value::Int(1))
}

/// `NULL` takes the geometry away again.
fn make_visible(vm: &mut Vm, call: &Call) -> Result<Value> {
    let children = tree::children(vm, call.this)?;
    if call.get(0) == Value::Null {
        children.into_iter().try_for_each(|child| tree::detach(vm, child))?;
    } else if children.is_empty() {
        mobject::add(vm, call.this, Value::Type(call.class(0)?), &call.arguments[1..])?;
    }
    Ok(Value::Null)
}
