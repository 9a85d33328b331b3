//! Property: the features that a user can change (section 4.4, and Property 2.10, which replaces it).
//!
//! `list` keeps each property's `attributes`: its `form` or its older `definition`, its `ranges` and
//! its `choices`. `values` keeps the values. `specification` and `groups` show all that to scripts
//! and `view` to the application, and `admit` checks what comes back from there.

mod admit;
mod attributes;
mod choices;
mod definition;
mod form;
mod format;
mod groups;
mod list;
mod ranges;
mod specification;
mod values;
mod view;

use ofml_lang::{Call, Native, Result, Value, Vm};

pub(crate) use self::admit::{admit, is_same};
use self::definition::Definition;
use self::form::ValueType;
pub(crate) use self::groups::arrange;
use self::list::{EDITABLE, Entry, List};
pub(crate) use self::specification::METHODS as FOR_CLIENTS;
pub(crate) use self::values::{is_unset, was_refused, write_value};
pub(crate) use self::view::{Described, describe, is_locked, keys};
pub use self::view::{Property, PropertyGroup, PropertyKind, Unit};
use crate::{convert, planning};

/// The instance variable that holds the list of `changedPropList`.
pub(crate) const CHANGED_KEYS: &str = "oiChangedProps";

pub(crate) const METHODS: &[Native] = &[
    Native::new("setupProperty2", 5..=5, list::setup_2),
    Native::new("getPropDef2", 1..=1, |vm, call| {
        ask(vm, call, |vm, entry| {
            let values = entry.attributes.form.to_values(vm)?;
            vm.new_vector(values)
        })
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
    Native::new("getPropKeys", 0..=0, all_keys),
    Native::new("hasProperties", 0..=0, |vm, call| {
        Ok((!vm.state::<List>(call.this)?.entries.is_empty()).into())
    }),
    Native::new("hasProperty", 1..=1, |vm, call| Ok(stored(vm, call)?.is_some().into())),
    Native::new("setPropName", 2..=2, |vm, call| {
        let name = convert::text(vm, call.get(1))?;
        list::edit(vm, call, |attributes| attributes.name = name)
    }),
    Native::new("getPropName", 1..=1, |vm, call| {
        ask(vm, call, |vm, entry| vm.new_string(&entry.attributes.name))
    }),
    Native::new("setPropPos", 2..=2, list::set_position),
    Native::new("getPropPos", 1..=1, position),
    Native::new("setExtPropOffset", 1..=1, |vm, call| {
        vm.state_mut::<List>(call.this)?.external_offset = call.int(0)?;
        Ok(Value::Null)
    }),
    Native::new("getExtPropOffset", 0..=0, |vm, call| {
        Ok(Value::Int(vm.state::<List>(call.this)?.external_offset))
    }),
    Native::new("setPropState2", 2..=2, |vm, call| list::set_state(vm, call, call.int(1)?)),
    Native::new("getPropState2", 1..=1, |vm, call| {
        let entry = list::complete(vm, call.this, call.symbol(0)?)?;
        Ok(Value::Int(entry.map_or(0, |entry| entry.state)))
    }),
    Native::new("invalidateProperties", 0..=0, list::invalidate),
    Native::new("setPropRanges", 2..=2, list::set_ranges),
    Native::new("getPropRanges", 1..=1, |vm, call| {
        ask(vm, call, |vm, entry| {
            ranges::to_value(vm, &entry.attributes.form, &entry.attributes.ranges)
        })
    }),
    Native::new("setPropChoiceList", 2..=2, list::set_choices),
    Native::new("getPropChoiceList", 1..=2, |vm, call| {
        ask(vm, call, |vm, entry| choices::get(vm, call, &entry))
    }),
    Native::new("getPropValue2", 1..=1, values::get),
    Native::new("setPropValue", 2..=2, values::set),
    Native::new("checkPropValue", 2..=3, values::check),
    Native::new("propsChanged", 2..=2, |_, _| Ok(Value::Int(1))),
    Native::new("changedPropList", 0..=0, |vm, call| vm.member(call.this, CHANGED_KEYS)),
    Native::new("setPropClass", 2..=2, |vm, call| {
        let class = text_or_none(vm, call.get(1))?;
        list::edit(vm, call, |attributes| attributes.class = class)
    }),
    Native::new("delPropClass", 1..=2, |vm, call| {
        list::edit(vm, call, |attributes| attributes.class = None)
    }),
    Native::new("getPropClass", 1..=1, |vm, call| {
        ask(vm, call, |vm, entry| optional_string(vm, entry.attributes.class.as_deref()))
    }),
    Native::new("getPropClasses", 0..=0, list::classes),
    Native::new("getPropInfo", 3..=3, get_prop_info),
    Native::new("updateProperties", 0..=0, |_, _| Ok(Value::Int(1))),
    Native::new("setPropHintText", 2..=2, |vm, call| {
        let hint = text_or_none(vm, call.get(1))?;
        list::edit(vm, call, |attributes| attributes.hint = hint)
    }),
    Native::new("getPropHintText", 1..=1, |vm, call| {
        ask(vm, call, |vm, entry| optional_string(vm, entry.attributes.hint.as_deref()))
    }),
    Native::new("forceDynamicProp", 1..=1, |_, _| Ok(Value::Int(0))),
    Native::new("resetProperties", 0..=0, |_, _| Ok(Value::Null)),
];

/// The methods of OFML 2.0 that Property 2.10 has replaced.
pub(crate) const OBSOLETE: &[Native] = &[
    Native::new("setupProperty", 2..=3, list::setup),
    Native::new("setPropPosOnly", 2..=2, list::set_position),
    Native::new("getPropertyDef", 1..=1, |vm, call| match stored(vm, call)? {
        Some(entry) => Definition::of(vm, call.this, &entry)?.to_value(vm),
        None => Ok(Value::Null),
    }),
    Native::new("getPropertyPos", 1..=1, position),
    Native::new("getPropertyKeys", 0..=0, all_keys),
    Native::new("getProperties", 0..=0, format::all_definitions),
    Native::new("getPropTitle", 0..=0, |vm, call| vm.call_method(call.this, "getClass", &[])),
    Native::new("getPropValue", 1..=1, values::get_old),
    Native::new("setPropState", 2..=2, list::set_old_state),
    Native::new("getPropState", 1..=1, |vm, call| {
        let visible = stored(vm, call)?.filter(|entry| entry.state != 0);
        Ok(visible.map_or(Value::Int(-1), |entry| (entry.state & EDITABLE != 0).into()))
    }),
];

/// The application's callbacks (Property 2.10, section 3.4).
pub(crate) const OF_APPLICATION: &[Native] = &[
    Native::new("isPropTypeSupported", 1..=1, |vm, call| {
        let value_type = ValueType::parse(&convert::text(vm, call.get(0))?);
        let is_supported = value_type.is_some_and(|known| !matches!(known, ValueType::Custom(_)));
        vm.new_string(if is_supported { "1" } else { "0" })
    }),
    Native::new("getPDLanguage", 1..=1, planning::language),
];

pub(crate) fn initialize(vm: &mut Vm, object: Value) -> Result<Value> {
    vm.set_state(object, List::default())?;
    let keys = vm.new_list([])?;
    vm.assign_member(object, CHANGED_KEYS, keys).map(|()| object)
}

/// The receiver's property whose key is the first argument.
fn stored(vm: &mut Vm, call: &Call) -> Result<Option<Entry>> {
    list::stored(vm, call.this, call.symbol(0)?)
}

/// Answers a question about that property, with `NULL` if there is none.
fn ask(
    vm: &mut Vm,
    call: &Call,
    answer: impl FnOnce(&mut Vm, Entry) -> Result<Value>,
) -> Result<Value> {
    let entry = list::complete(vm, call.this, call.symbol(0)?)?;
    entry.map_or(Ok(Value::Null), |entry| answer(vm, entry))
}

fn all_keys(vm: &mut Vm, call: &Call) -> Result<Value> {
    let entries = list::sorted(vm, call.this)?;
    vm.new_list(entries.iter().map(|entry| Value::Symbol(entry.key)))
}

fn position(vm: &mut Vm, call: &Call) -> Result<Value> {
    Ok(stored(vm, call)?.map_or(Value::Null, |entry| Value::Int(entry.position.unwrap_or(-1))))
}

/// The information object of an object's program.
fn program_info(vm: &mut Vm, object: Value) -> Result<Option<Value>> {
    let has_program = vm.has_method(vm.type_of(object), "getProgram", 0);
    let Some(planning) = planning::of(vm, object).filter(|_| has_program) else { return Ok(None) };
    let program = vm.call_method(object, "getProgram", &[])?;
    Ok(Some(vm.call_method(planning, "getInfo", &[program])?).filter(|&info| info != Value::Null))
}

/// Section 4.4.5.
fn get_prop_info(vm: &mut Vm, call: &Call) -> Result<Value> {
    let Some((_, info)) = stored(vm, call)?.zip(program_info(vm, call.this)?) else {
        return Ok(Value::Null);
    };
    vm.call_method(info, "getPropInfo4Obj", &[&[call.this], call.arguments].concat())
}

/// The text of a value that may be `NULL`.
fn optional_text(vm: &mut Vm, value: Value) -> Result<String> {
    if value == Value::Null { Ok(String::new()) } else { convert::text(vm, value) }
}

/// Likewise, where an empty text is none.
fn text_or_none(vm: &mut Vm, value: Value) -> Result<Option<String>> {
    Ok(Some(optional_text(vm, value)?).filter(|text| !text.is_empty()))
}

fn optional_string(vm: &mut Vm, text: Option<&str>) -> Result<Value> {
    text.map_or(Ok(Value::Null), |text| vm.new_string(text))
}
