//! An object's properties and their order (sections 4.4.1 and 4.4.2).

use std::sync::Arc;

use ofml_lang::{Call, Result, State, Symbol, Value, Vm};

use super::definition::Definition;
use crate::convert;

#[derive(Clone, PartialEq)]
pub(super) struct Entry {
    pub key: Symbol,
    pub definition: Arc<Definition>,
    pub position: Option<i32>,
    pub is_active: bool,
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
        let entries = self.entries.iter().map(|own| size_of_val(own) + own.definition.footprint());
        size_of_val(self) + entries.sum::<usize>()
    }
}

pub(super) fn index(vm: &mut Vm, object: Value, key: Symbol) -> Result<Option<usize>> {
    vm.spend(vm.state::<List>(object)?.entries.len())?;
    Ok(vm.state::<List>(object)?.entries.iter().position(|entry| entry.key == key))
}

/// The entries by position. Those without one come last.
pub(super) fn sorted(vm: &mut Vm, object: Value) -> Result<Vec<Entry>> {
    let mut entries = vm.state::<List>(object)?.entries.clone();
    vm.spend(entries.len())?;
    entries.sort_by_key(|entry| (entry.position.is_none(), entry.position));
    Ok(entries)
}

pub(super) fn setup(vm: &mut Vm, call: &Call) -> Result<Value> {
    let (key, position) = (call.symbol(0)?, position(call.get(2))?);
    let definition = Arc::new(Definition::from_value(vm, call.get(1))?);
    let index = index(vm, call.this, key)?;
    let entries = &mut vm.state_mut::<List>(call.this)?.entries;
    let entry = Entry { key, definition, position: None, is_active: true };
    match index {
        Some(index) => entries[index] = entry,
        None => entries.push(entry),
    }
    let index = index.unwrap_or(entries.len() - 1);
    place(entries, index, position);
    Ok(Value::Null)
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
            entry.position = entry.position.map(|own| own.saturating_add(1));
        }
    }
    entries[index].position = position;
}
