//! An object's properties, their order and their states (sections 4.4.1 and 4.4.2; Property 2.10,
//! sections 2.1 to 2.3).

use std::sync::Arc;

use ofml_lang::{Call, Error, Result, State, Symbol, Value, Vm};

use super::attributes::Attributes;
use super::choices::Choices;
use super::definition::Definition;
use super::form::{Form, ListType};
use super::{optional_text, ranges};
use crate::{convert, product};

/// The flags of a state.
pub(super) const VISIBLE: i32 = 1;
pub(super) const EDITABLE: i32 = 2;
pub(super) const REQUIRED: i32 = 4;

pub(super) const ACTIVE: i32 = VISIBLE | EDITABLE;
const VALID_STATES: [i32; 4] = [0, VISIBLE, ACTIVE, ACTIVE | REQUIRED];

#[derive(Clone)]
pub(super) struct Entry {
    pub key: Symbol,
    pub attributes: Arc<Attributes>,
    pub position: Option<i32>,
    pub state: i32,
}

impl PartialEq for Entry {
    /// Attributes are mostly shared, and long lists of choices are then not looked at.
    fn eq(&self, other: &Self) -> bool {
        (self.key, self.position, self.state) == (other.key, other.position, other.state)
            && (Arc::ptr_eq(&self.attributes, &other.attributes)
                || self.attributes == other.attributes)
    }
}

#[derive(Clone, Default)]
pub(super) struct List {
    /// In the order they were first defined.
    pub entries: Vec<Entry>,
    pub external_offset: i32,
    /// Whether the last `setPropValue` was rejected, which its result does not tell.
    pub was_refused: bool,
}

impl State for List {
    fn footprint(&self) -> usize {
        let size = |entry: &Entry| size_of_val(entry) + entry.attributes.footprint();
        size_of_val(self) + self.entries.iter().map(size).sum::<usize>()
    }
}

pub(super) fn index(vm: &mut Vm, object: Value, key: Symbol) -> Result<Option<usize>> {
    vm.spend(vm.state::<List>(object)?.entries.len())?;
    Ok(vm.state::<List>(object)?.entries.iter().position(|entry| entry.key == key))
}

/// A property as the class has set it up.
pub(super) fn stored(vm: &mut Vm, object: Value, key: Symbol) -> Result<Option<Entry>> {
    let index = index(vm, object, key)?;
    let entries = &vm.state::<List>(object)?.entries;
    Ok(index.map(|index| entries[index].clone()))
}

/// A property with all that product data says about it.
pub(super) fn complete(vm: &mut Vm, object: Value, key: Symbol) -> Result<Option<Entry>> {
    let Some(mut entry) = stored(vm, object, key)? else { return Ok(None) };
    let name = vm.symbol_name(key).to_owned();
    if product::feature(vm, object, &name).is_some()
        && let Some(attributes) = entry.attributes.of_feature(vm, object, &name)?
    {
        entry.attributes = Arc::new(attributes);
        entry.state &= match product::describe(vm, object, &name) {
            Some(offer) if offer.read_only => VISIBLE,
            Some(_) => ACTIVE | REQUIRED,
            None => 0,
        };
    }
    Ok(Some(entry))
}

/// The entries by position. Those without one come last.
pub(super) fn sorted(vm: &mut Vm, object: Value) -> Result<Vec<Entry>> {
    let mut entries = vm.state::<List>(object)?.entries.clone();
    vm.spend(entries.len())?;
    entries.sort_by_key(|entry| (entry.position.is_none(), entry.position));
    Ok(entries)
}

/// `setupProperty`.
pub(super) fn setup(vm: &mut Vm, call: &Call) -> Result<Value> {
    let position = position(call.get(2))?;
    let attributes = Definition::from_value(vm, call.get(1))?.into_attributes();
    let earlier = stored(vm, call.this, call.symbol(0)?)?.map(|entry| entry.attributes);
    let class = earlier.as_ref().and_then(|earlier| earlier.class.clone());
    let hint = earlier.and_then(|earlier| earlier.hint.clone());
    insert(vm, call, Attributes { class, hint, ..attributes }, position, ACTIVE)
}

/// `setupProperty2`. A property that exists keeps its ranges, choices, class and hint.
pub(super) fn setup_2(vm: &mut Vm, call: &Call) -> Result<Value> {
    let Some(form) = Form::from_value(vm, call.get(1))? else { return Ok(Value::Null) };
    let name = optional_text(vm, call.get(2))?;
    let position = position(call.get(3))?;
    let state = Some(call.int(4)?).filter(|state| VALID_STATES.contains(state));
    match stored(vm, call.this, call.symbol(0)?)? {
        Some(entry) if entry.attributes.form != form => Ok(Value::Null),
        Some(entry) => {
            let attributes = Attributes { name, old: None, ..Attributes::clone(&entry.attributes) };
            insert(vm, call, attributes, position, state.unwrap_or(entry.state))
        }
        None => insert(vm, call, Attributes::new(form, name), position, state.unwrap_or(ACTIVE)),
    }
}

fn insert(
    vm: &mut Vm,
    call: &Call,
    attributes: Attributes,
    position: Option<i32>,
    state: i32,
) -> Result<Value> {
    vm.reserve(attributes.footprint())?;
    let key = call.symbol(0)?;
    let index = index(vm, call.this, key)?;
    let entries = &mut vm.state_mut::<List>(call.this)?.entries;
    let entry = Entry { key, attributes: Arc::new(attributes), position: None, state };
    match index {
        Some(index) => entries[index] = entry,
        None => entries.push(entry),
    }
    let index = index.unwrap_or(entries.len() - 1);
    place(entries, index, position);
    Ok(Value::Null)
}

/// Changes the receiver's property whose key is the first argument, if there is one.
pub(super) fn edit(
    vm: &mut Vm,
    call: &Call,
    change: impl FnOnce(&mut Attributes),
) -> Result<Value> {
    let Some(index) = index(vm, call.this, call.symbol(0)?)? else { return Ok(Value::Null) };
    let attributes = Arc::make_mut(&mut vm.state_mut::<List>(call.this)?.entries[index].attributes);
    change(attributes);
    let size = attributes.footprint();
    vm.reserve(size).map(|()| Value::Null)
}

pub(super) fn set_ranges(vm: &mut Vm, call: &Call) -> Result<Value> {
    let ranges = ranges::from_value(vm, call.get(1))?;
    edit(vm, call, |attributes| {
        let form = &mut attributes.form;
        if !form.value_type.is_numeric() || form.is_fixed() {
            return;
        }
        // Without a list to choose from, the property could then have no value at all.
        if ranges.is_empty() && call.get(1) != Value::Null && form.list == ListType::Open {
            form.list = ListType::Single;
        }
        attributes.ranges = ranges;
        attributes.old = None;
    })
}

pub(super) fn set_choices(vm: &mut Vm, call: &Call) -> Result<Value> {
    let choices = Choices::from_value(vm, call.get(1))?;
    edit(vm, call, |attributes| {
        if attributes.form.list != ListType::None {
            attributes.choices = choices;
            attributes.old = None;
        }
    })
}

/// `setPropState`, for which -1 hides a property and 0 locks it.
pub(super) fn set_old_state(vm: &mut Vm, call: &Call) -> Result<Value> {
    let state = match call.get(1) {
        hidden if hidden.as_int() == Some(-1) => 0,
        active if vm.is_true(active)? => ACTIVE,
        _ => VISIBLE,
    };
    set_state(vm, call, state)
}

pub(super) fn set_state(vm: &mut Vm, call: &Call, state: i32) -> Result<Value> {
    if let Some(index) = index(vm, call.this, call.symbol(0)?)?
        && VALID_STATES.contains(&state)
    {
        vm.state_mut::<List>(call.this)?.entries[index].state = state;
    }
    Ok(Value::Null)
}

pub(super) fn invalidate(vm: &mut Vm, call: &Call) -> Result<Value> {
    vm.spend(vm.state::<List>(call.this)?.entries.len())?;
    for entry in &mut vm.state_mut::<List>(call.this)?.entries {
        entry.state &= VISIBLE;
    }
    Ok(Value::Null)
}

pub(super) fn classes(vm: &mut Vm, call: &Call) -> Result<Value> {
    let mut classes = indexmap::IndexSet::new();
    for entry in sorted(vm, call.this)? {
        match vm.call_method(call.this, "getPropClass", &[Value::Symbol(entry.key)])? {
            Value::Null => {}
            class @ Value::String(_) => drop(classes.insert(vm.display(class)?)),
            other => return Err(Error::expected("a String from `getPropClass`", other)),
        }
    }
    let classes = classes.into_iter().map(|class| vm.new_string(class));
    let classes = classes.collect::<Result<Vec<_>>>()?;
    vm.new_list(classes)
}

pub(super) fn set_position(vm: &mut Vm, call: &Call) -> Result<Value> {
    let position = position(call.get(1))?;
    let Some(index) = index(vm, call.this, call.symbol(0)?)? else { return Ok(Value::Null) };
    place(&mut vm.state_mut::<List>(call.this)?.entries, index, position);
    Ok(Value::Int(position.unwrap_or(-1)))
}

fn position(value: Value) -> Result<Option<i32>> {
    match value {
        Value::Null => Ok(None),
        _ => Ok(Some(convert::whole(value, -1, i32::MAX)?).filter(|&position| position >= 0)),
    }
}

/// If the position is taken, its holder and all after it move back by one.
fn place(entries: &mut [Entry], index: usize, position: Option<i32>) {
    entries[index].position = None;
    if position.is_some() && entries.iter().any(|entry| entry.position == position) {
        for entry in entries.iter_mut().filter(|entry| entry.position >= position) {
            entry.position = entry.position.map(|position| position.saturating_add(1));
        }
    }
    entries[index].position = position;
}
