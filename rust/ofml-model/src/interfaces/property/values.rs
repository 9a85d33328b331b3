//! Reading and changing the values of properties (section 4.4.3; Property 2.10, section 2.4).

use ofml_lang::{Call, Error, Result, Symbol, Value, Vm};
use ofml_product::VOID;
use ofml_scene::Value as Plain;

use super::CHANGED_KEYS;
use super::attributes::Attributes;
use super::choices::{Choice, Choices};
use super::form::{Form, ListType, ValueType};
use super::list::{self, Entry, List};
use crate::interfaces::base::dynamic_properties;
use crate::{convert, product, types};

/// The names of the `get` and the `set` method for a key, where the class has them.
fn accessors(vm: &mut Vm, object: Value, key: Symbol) -> Result<[Option<String>; 2]> {
    vm.spend(vm.symbol_name(key).len())?;
    let class = vm.type_of(object);
    let [getter, setter] = [("get", 0), ("set", 1)].map(|(verb, arguments)| {
        Some(format!("{verb}{}", vm.symbol_name(key)))
            .filter(|name| vm.has_method(class, name, arguments))
    });
    // `getType` and `getName` are not meant for the properties `@Type` and `@Name`.
    let is_meant = |name: &String| setter.is_some() || !types::inherits(vm, class, name);
    let accessors = [getter.filter(is_meant), setter.clone()];
    let is_forced = accessors.iter().any(Option::is_some)
        && convert::holds(vm, object, "forceDynamicProp", &[Value::Symbol(key)])?;
    Ok(if is_forced { [None, None] } else { accessors })
}

pub(super) fn read(vm: &mut Vm, object: Value, key: Symbol) -> Result<Value> {
    if let [Some(getter), _] = accessors(vm, object, key)? {
        return vm.call_method(object, &getter, &[]);
    }
    let (hash, key) = (dynamic_properties(vm, object)?, Value::Symbol(key));
    match vm.call_method(hash, "hasKey", &[key])? {
        Value::Int(0) => Ok(Value::Null),
        _ => vm.get_at(hash, key),
    }
}

/// `getPropValue2`, for which only a symbolic property can be `@VOID`.
pub(super) fn get(vm: &mut Vm, call: &Call) -> Result<Value> {
    let key = call.symbol(0)?;
    let Some(entry) = list::stored(vm, call.this, key)? else { return Ok(Value::Null) };
    let value = read(vm, call.this, key)?;
    let is_symbolic = match product::feature(vm, call.this, vm.symbol_name(key)) {
        Some(feature) => feature.is_symbolic,
        None => matches!(
            entry.attributes.form.value_type,
            ValueType::SymbolChoice | ValueType::Custom(_)
        ),
    };
    Ok(if is_void(vm, value) && !is_symbolic { Value::Null } else { value })
}

/// `getPropValue`. No value is `NULL` in OFML 2.0, and `@VOID` for a property of the new kind.
pub(super) fn get_old(vm: &mut Vm, call: &Call) -> Result<Value> {
    let Some(entry) = list::stored(vm, call.this, call.symbol(0)?)? else { return Ok(Value::Null) };
    match read(vm, call.this, entry.key)? {
        Value::Null if entry.attributes.old.is_none() => convert::symbol(vm, VOID),
        value => Ok(value),
    }
}

/// Whether a property has no value although `getPropValue` gives one.
pub(crate) fn is_unset(vm: &mut Vm, object: Value, key: Symbol) -> Result<bool> {
    let is_new = list::stored(vm, object, key)?.is_some_and(|entry| entry.attributes.old.is_none());
    Ok(is_new && read(vm, object, key)? == Value::Null)
}

fn is_void(vm: &Vm, value: Value) -> bool {
    matches!(value, Value::Symbol(symbol) if vm.symbol_name(symbol) == VOID)
}

/// `checkPropValue`.
pub(super) fn check(vm: &mut Vm, call: &Call) -> Result<Value> {
    let Some(entry) = list::complete(vm, call.this, call.symbol(0)?)? else {
        return Ok(false.into());
    };
    let Attributes { form, choices, .. } = &*entry.attributes;
    let value = convert::to_plain(vm, call.get(1))?;
    let current = read(vm, call.this, entry.key)?;
    let current = convert::to_plain(vm, current)?;
    let choices = choices.read(vm, call.this, current.as_ref())?;
    vm.spend(cost(value.as_ref(), &entry.attributes, &choices))?;
    let has_fitting_type = form.list != ListType::None && is_listed(form, &choices, value.as_ref())
        || !form.is_fixed() && has_type(form, call.get(1));
    let is_valid = has_fitting_type && is_within(&entry.attributes, &choices, value.as_ref());
    let is_repeated = call.get(2).as_int() == Some(1) && value == current;
    Ok((is_valid && !is_repeated).into())
}

fn has_type(form: &Form, value: Value) -> bool {
    match form.value_type {
        ValueType::Flag => matches!(value.as_int(), Some(0 | 1)),
        ValueType::Line | ValueType::Text => matches!(value, Value::String(_)),
        ValueType::Custom(_) => true,
        _ if form.is_whole() => value.as_int().is_some(),
        _ => value.as_float().is_some(),
    }
}

/// The steps that it takes to look for a value among the ranges and the choices.
fn cost(value: Option<&Plain>, attributes: &Attributes, choices: &[Choice]) -> usize {
    let members = if let Some(Plain::Vector(members)) = value { members.len() } else { 1 };
    members.saturating_mul(choices.len()).saturating_add(20 * attributes.ranges.len())
}

fn is_listed(form: &Form, choices: &[Choice], value: Option<&Plain>) -> bool {
    let has = |value| choices.iter().any(|choice| choice.is(value));
    match (form.list, value) {
        (ListType::Multiple, Some(Plain::Vector(members))) => members.iter().map(Some).all(has),
        (ListType::Multiple, Some(_)) => false,
        _ => has(value),
    }
}

/// Whether a text is short enough, and a number is in a range or among the choices beside them.
fn is_within(attributes: &Attributes, choices: &[Choice], value: Option<&Plain>) -> bool {
    let Attributes { form, ranges, .. } = attributes;
    match value {
        Some(Plain::Text(text)) if let Some(longest) = form.longest() => {
            text.chars().count() <= longest
        }
        Some(&Plain::Number(number)) if !ranges.is_empty() => {
            ranges.iter().any(|range| range.fit(number, 0.0).is_some())
                || is_listed(form, choices, value)
        }
        _ => true,
    }
}

/// What `setPropValue` finds before it assigns a value to a property of the new kind.
enum Verdict {
    Unfit,
    Same,
    New,
}

fn examine(vm: &mut Vm, object: Value, entry: &Entry, value: Value) -> Result<Verdict> {
    let attributes = &*entry.attributes;
    let current = read(vm, object, entry.key)?;
    let plain = convert::to_plain(vm, value)?;
    let choices = match attributes.form.list {
        ListType::Single | ListType::Multiple
            if !matches!(attributes.choices, Choices::Listed(_)) =>
        {
            None
        }
        _ => Some(attributes.choices.read(vm, object, plain.as_ref())?),
    };
    let listed = choices.as_deref().unwrap_or_default();
    vm.spend(cost(plain.as_ref(), attributes, listed))?;
    // A reference may have been changed in place, which the class must still hear of.
    let is_same = if value == current {
        !value.is_reference()
    } else {
        plain.is_some() && plain == convert::to_plain(vm, current)?
    };
    let must_be_listed = attributes.form.is_fixed() && choices.is_some();
    Ok(if !is_within(attributes, listed, plain.as_ref()) {
        Verdict::Unfit
    } else if is_same {
        Verdict::Same
    } else if must_be_listed && !is_listed(&attributes.form, listed, plain.as_ref()) {
        Verdict::Unfit
    } else {
        Verdict::New
    })
}

fn write(vm: &mut Vm, object: Value, key: Symbol, value: Value) -> Result<()> {
    if let [_, Some(setter)] = accessors(vm, object, key)? {
        return vm.call_method(object, &setter, &[value]).map(drop);
    }
    let hash = dynamic_properties(vm, object)?;
    vm.set_at(hash, Value::Symbol(key), value)
}

/// Stores a value without asking anyone.
pub(crate) fn write_value(vm: &mut Vm, object: Value, key: Value, value: Value) -> Result<()> {
    let Value::Symbol(key) = key else { return Err(Error::expected("a Symbol", key)) };
    write(vm, object, key, value)
}

/// `setPropValue`. It returns whether any definition has changed.
pub(super) fn set(vm: &mut Vm, call: &Call) -> Result<Value> {
    let object = call.this;
    let key = call.symbol(0)?;
    let Some(entry) = list::stored(vm, object, key)? else { return Ok(Value::Int(0)) };
    let entries = vm.state::<List>(object)?.entries.clone();
    let name = vm.symbol_name(key).to_owned();
    let is_refused = if product::feature(vm, object, &name).is_some() {
        !product::set(vm, object, &name, call.get(1))?
    } else {
        let is_old = entry.attributes.old.is_some();
        match if is_old { Verdict::New } else { examine(vm, object, &entry, call.get(1))? } {
            Verdict::New => !change(vm, object, (key, call.get(1)), &entries)?,
            Verdict::Unfit => true,
            Verdict::Same => {
                let none = vm.new_list([])?;
                vm.assign_member(object, CHANGED_KEYS, none).map(|()| false)?
            }
        }
    };
    let list = vm.state_mut::<List>(object)?;
    list.was_refused = is_refused;
    Ok((list.entries != entries).into())
}

/// Changes a property of the class's own, and tells whether the class has agreed.
fn change(
    vm: &mut Vm,
    object: Value,
    (key, new): (Symbol, Value),
    entries: &[Entry],
) -> Result<bool> {
    let values = entries.iter().map(|entry| read(vm, object, entry.key));
    let values = values.collect::<Result<Vec<_>>>()?;

    let (keys, name) = (vm.new_list([Value::Symbol(key)])?, vm.symbol_name(key).to_owned());
    vm.assign_member(object, CHANGED_KEYS, keys)?;
    write(vm, object, key, new)?;
    // A class that has nothing to check often returns nothing.
    let verdict = vm.call_method(object, "propsChanged", &[keys, Value::Int(1)])?;
    let is_refused =
        verdict.as_float() == Some(0.0) || !product::follow_parameters(vm, object, &name)?;
    if is_refused {
        vm.state_mut::<List>(object)?.entries = entries.to_vec();
        for (entry, value) in entries.iter().zip(values) {
            if read(vm, object, entry.key)? != value {
                write(vm, object, entry.key, value)?;
            }
        }
        vm.call_method(object, "propsChanged", &[keys, Value::Int(0)])?;
    }
    Ok(!is_refused)
}

/// Whether the class has rejected a value since this was last asked.
pub(crate) fn was_refused(vm: &mut Vm, object: Value) -> Result<bool> {
    Ok(std::mem::take(&mut vm.state_mut::<List>(object)?.was_refused))
}
