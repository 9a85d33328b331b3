//! Reading and changing the values of properties (section 4.4.3).

use ofml_lang::{Call, Error, Result, Symbol, Value, Vm};

use super::CHANGED_KEYS;
use super::list::{self, Entry, List};
use crate::interfaces::base::dynamic_properties;
use crate::{product, types};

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
    Ok([getter.filter(is_meant), setter])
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
    let (object, key) = (call.this, call.symbol(0)?);
    if list::index(vm, object, key)?.is_none() {
        return Ok(Value::Int(0));
    }
    let entries = vm.state::<List>(object)?.entries.clone();
    let name = vm.symbol_name(key).to_owned();
    let is_refused = match product::feature(vm, object, &name) {
        Some(_) => !product::set(vm, object, &name, call.get(1))?,
        None => !change(vm, object, (key, call.get(1)), &entries)?,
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
