//! Property: the features that a user can change (section 4.4).
//!
//! `list` keeps the definitions and `values` the values. `view` shows both to the application,
//! with the `choices` and `format`s spelt out, and `admit` checks what comes back from there.

mod admit;
mod choices;
mod definition;
mod format;
mod list;
mod values;
mod view;

use ofml_lang::{Call, Native, Result, Value, Vm};

pub(crate) use self::admit::{admit, is_same};
use self::list::{Entry, List};
pub(crate) use self::values::{was_refused, write_value};
pub(crate) use self::view::{Described, describe, keys};
pub use self::view::{Property, PropertyGroup, PropertyKind, Unit};
use crate::{convert, planning};

/// The instance variable that holds the list of `changedPropList`.
pub(crate) const CHANGED_KEYS: &str = "oiChangedProps";

pub(crate) const METHODS: &[Native] = &[
    Native::new("setupProperty", 2..=3, list::setup),
    Native::new("setPropPosOnly", 2..=2, list::set_position),
    Native::new("setExtPropOffset", 1..=1, |vm, call| {
        vm.state_mut::<List>(call.this)?.external_offset = call.int(0)?;
        Ok(Value::Null)
    }),
    Native::new("removeProperty", 1..=1, |vm, call| {
        if let Some(index) = list::index(vm, call.this, call.symbol(0)?)? {
            vm.state_mut::<List>(call.this)?.entries.remove(index);
        }
        Ok(Value::Null)
    }),
    Native::new("clearProperties", 0..=0, |vm, call| {
        vm.state_mut::<List>(call.this)?.entries.clear();
        Ok(Value::Null)
    }),
    Native::new("hasProperties", 0..=0, |vm, call| {
        Ok((!vm.state::<List>(call.this)?.entries.is_empty()).into())
    }),
    Native::new("hasProperty", 1..=1, |vm, call| Ok(entry(vm, call)?.is_some().into())),
    Native::new("getPropertyDef", 1..=1, |vm, call| {
        entry(vm, call)?.map_or(Ok(Value::Null), |entry| entry.definition.to_value(vm))
    }),
    Native::new("getPropertyPos", 1..=1, |vm, call| {
        Ok(entry(vm, call)?.map_or(Value::Null, |entry| Value::Int(entry.position.unwrap_or(-1))))
    }),
    Native::new("getExtPropOffset", 0..=0, |vm, call| {
        Ok(Value::Int(vm.state::<List>(call.this)?.external_offset))
    }),
    Native::new("getPropertyKeys", 0..=0, |vm, call| {
        let entries = list::sorted(vm, call.this)?;
        vm.new_list(entries.iter().map(|entry| Value::Symbol(entry.key)))
    }),
    Native::new("getProperties", 0..=0, format::all_definitions),
    Native::new("getPropTitle", 0..=0, |vm, call| vm.call_method(call.this, "getClass", &[])),
    Native::new("getPropValue", 1..=1, |vm, call| match entry(vm, call)? {
        Some(entry) => values::read(vm, call.this, entry.key),
        None => Ok(Value::Null),
    }),
    Native::new("setPropValue", 2..=2, values::set),
    Native::new("propsChanged", 2..=2, |_, _| Ok(Value::Int(1))),
    Native::new("changedPropList", 0..=0, |vm, call| vm.member(call.this, CHANGED_KEYS)),
    Native::new("setPropState", 2..=2, |vm, call| {
        let is_active = vm.is_true(call.get(1))?;
        if let Some(index) = list::index(vm, call.this, call.symbol(0)?)? {
            vm.state_mut::<List>(call.this)?.entries[index].is_active = is_active;
        }
        Ok(Value::Null)
    }),
    Native::new("getPropState", 1..=1, |vm, call| {
        Ok(entry(vm, call)?.map_or(Value::Int(-1), |entry| entry.is_active.into()))
    }),
    Native::new("getPropInfo", 3..=3, get_prop_info),
];

pub(crate) fn initialize(vm: &mut Vm, object: Value) -> Result<Value> {
    vm.set_state(object, List::default())?;
    let keys = vm.new_list([])?;
    vm.assign_member(object, CHANGED_KEYS, keys).map(|()| object)
}

/// The receiver's property whose key is the first argument.
fn entry(vm: &mut Vm, call: &Call) -> Result<Option<Entry>> {
    let index = list::index(vm, call.this, call.symbol(0)?)?;
    let entries = &vm.state::<List>(call.this)?.entries;
    Ok(index.map(|index| entries[index].clone()))
}

/// Section 4.4.5: asks the information object of the receiver's program.
fn get_prop_info(vm: &mut Vm, call: &Call) -> Result<Value> {
    let has_program = vm.has_method(vm.type_of(call.this), "getProgram", 0);
    let (Some(_), Some(planning), true) =
        (entry(vm, call)?, planning::of(vm, call.this), has_program)
    else {
        return Ok(Value::Null);
    };
    let program = vm.call_method(call.this, "getProgram", &[])?;
    match vm.call_method(planning, "getInfo", &[program])? {
        Value::Null => Ok(Value::Null),
        info => vm.call_method(info, "getPropInfo4Obj", &[&[call.this], call.arguments].concat()),
    }
}

/// The text of a value that may be `NULL`.
fn optional_text(vm: &mut Vm, value: Value) -> Result<String> {
    if value == Value::Null { Ok(String::new()) } else { convert::text(vm, value) }
}
