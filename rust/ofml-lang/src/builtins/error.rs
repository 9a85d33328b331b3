//! `Error`: an exception with its message in `what` and its place in `where`. The standard does not
//! have it, but classes in use catch nothing else.

use std::sync::Arc;

use super::{LANG, PREDEFINED};
use crate::syntax::ast::Access;
use crate::{Call, ClassId, Native, NativeClass, Result, TraceEntry, Value, Vm};

const WHAT: &str = "what";
const WHERE: &str = "where";

impl ClassId {
    /// It follows the standard's types. Unlike them, it can be derived from.
    pub(crate) const ERROR: Self = Self(PREDEFINED.len() as u32 + 1);
}

pub(super) fn install(vm: &mut Vm) -> Result<()> {
    let class = NativeClass {
        name: "Error",
        fields: &[WHAT, WHERE],
        methods: &[&[Native::new("initialize", 0..=2, initialize)]],
        ..NativeClass::default()
    };
    let id = vm.define_class(LANG, &class)?;
    debug_assert_eq!(id, ClassId::ERROR);
    let heritage = Arc::make_mut(&mut vm.program_mut().classes[usize::from(id)].heritage);
    heritage.members.values_mut().for_each(|member| member.access = Access::Public);
    Ok(())
}

/// `Error(what = "", where = the caller's place)`.
fn initialize(vm: &mut Vm, call: &Call) -> Result<Value> {
    let what = call.arguments.first().map_or_else(|| vm.new_string(""), |&given| Ok(given))?;
    let place = match call.get(1) {
        Value::Null => {
            let caller = vm.calls().next();
            place_text(vm, caller)?
        }
        given => given,
    };
    fill(vm, call.this, what, place)
}

pub fn new(vm: &mut Vm, what: Value, place: Option<TraceEntry>) -> Result<Value> {
    let error = vm.instantiate(ClassId::ERROR)?;
    let place = place_text(vm, place)?;
    fill(vm, error, what, place)
}

/// The message of a value that is an `Error`.
pub fn what(vm: &Vm, value: Value) -> Option<Value> {
    vm.member(value, WHAT).ok().filter(|_| vm.is_instance(value, ClassId::ERROR))
}

fn place_text(vm: &mut Vm, place: Option<TraceEntry>) -> Result<Value> {
    vm.new_string(place.map(|place| format!("{}:{}", place.file, place.line)).unwrap_or_default())
}

fn fill(vm: &mut Vm, error: Value, what: Value, place: Value) -> Result<Value> {
    vm.assign_member(error, WHAT, what)?;
    vm.assign_member(error, WHERE, place).map(|()| error)
}
