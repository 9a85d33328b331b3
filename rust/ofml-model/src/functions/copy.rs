//! Deep copies of a tree of objects, with the values of its variables.

use std::collections::HashMap;

use ofml_lang::{Result, Value, Vm};

use crate::tree::{self, Node, Role};
use crate::types::is_a;

/// Copies what is reached from one object, without recursion. What was shared stays shared among
/// the copies, and objects outside the tree are referred to, not copied.
#[derive(Default)]
struct Copier {
    copies: HashMap<(u8, usize), Value>,
    /// Originals, and their copies that are yet to be filled.
    pending: Vec<(Value, Value)>,
}

/// A copy of an object and all below it, which is not in the scene. Interactors and other
/// articles are left out.
pub(super) fn of_tree(vm: &mut Vm, root: Value) -> Result<Value> {
    let mut copier = Copier::default();
    let objects = tree::own_subtree(vm, root)?;
    for &object in &objects {
        let copy = vm.duplicate(object)?;
        copier.remember(object, copy);
    }
    for &object in objects.iter().rev() {
        let copy = copier.copy(vm, object)?;
        let &Node { father, name, .. } = vm.state(object)?;
        let father = if object == root { Value::Null } else { copier.copy(vm, father)? };
        let node = vm.state_mut::<Node>(copy)?;
        node.father = father;
        node.exists = false;
        node.role = Role::Part;
        let is_apart = |&(_, child): &(_, Value)| tree::role(vm, child) != Role::Part;
        let others: Vec<_> = vm.attributes(copy)?.filter(is_apart).collect();
        for (name, _) in others {
            vm.remove_attribute(copy, name)?;
        }
        if object != root && is_a(vm, object, "Interactor") {
            vm.remove_attribute(father, name)?;
        } else if object != root {
            vm.set_attribute(father, name, copy)?;
        }
    }
    while let Some((original, copy)) = copier.pending.pop() {
        copier.fill(vm, original, copy)?;
    }
    copier.copy(vm, root)
}

/// What tells one reference from all others. Types and functions are never copied.
fn identity(value: Value) -> Option<(u8, usize)> {
    match value {
        Value::String(id) => Some((0, id.into())),
        Value::Vector(id) | Value::List(id) => Some((1, id.into())),
        Value::Hash(id) => Some((2, id.into())),
        Value::Object(id) => Some((3, id.into())),
        _ => None,
    }
}

impl Copier {
    fn remember(&mut self, original: Value, copy: Value) {
        self.copies.extend(identity(original).map(|identity| (identity, copy)));
        self.pending.push((original, copy));
    }

    fn copy(&mut self, vm: &mut Vm, value: Value) -> Result<Value> {
        vm.spend(4)?;
        if let Some(&known) = identity(value).and_then(|identity| self.copies.get(&identity)) {
            return Ok(known);
        }
        let copy = match value {
            Value::String(id) => vm.new_string(Vec::from(vm.bytes(id)))?,
            Value::Vector(_) => vm.elements(value).and_then(|all| vm.new_vector(all))?,
            Value::List(_) => vm.elements(value).and_then(|all| vm.new_list(all))?,
            Value::Hash(_) => vm.new_hash()?,
            Value::Object(_) if vm.state::<Node>(value).is_err() => vm.duplicate(value)?,
            _ => return Ok(value),
        };
        self.remember(value, copy);
        Ok(copy)
    }

    fn fill(&mut self, vm: &mut Vm, original: Value, copy: Value) -> Result<()> {
        match original {
            Value::Vector(_) | Value::List(_) => {
                for (index, element) in (0..).zip(vm.elements(original)?) {
                    let element = self.copy(vm, element)?;
                    vm.set_at(copy, Value::Int(index), element)?;
                }
            }
            // Keys are kept: an instance's hash value may depend on variables that are not yet filled.
            Value::Hash(id) => {
                for (key, value) in vm.entries(id)? {
                    let value = self.copy(vm, value)?;
                    vm.set_at(copy, key, value)?;
                }
            }
            Value::Object(_) => {
                for index in 0..vm.fields(copy)?.len() {
                    let field = self.copy(vm, vm.fields(copy)?[index])?;
                    vm.fields_mut(copy)?[index] = field;
                }
            }
            _ => {}
        }
        Ok(())
    }
}
