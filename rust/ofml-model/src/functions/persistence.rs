//! Cloning, the clipboard and dumps (sections 6.3, 6.5, 6.6, 6.8 and 6.16 to 6.18), with the rules
//! of persistence (section 5.4).
//!
//! A dump is a copy of the objects that is kept outside the scene. Its string only names it, so no
//! script can forge one, and nothing is ever written.

use std::collections::VecDeque;

use ofml_lang::{Call, Error, Native, Result, State, Symbol, Tracer, Value, Vm};
use ofml_scene::excerpt;

use super::copy;
use crate::tree::{self, Node};
use crate::{convert, rules};

/// The most dumps that are kept. The oldest makes room, so that memory stays flat.
const MAX_DUMPS: usize = 32;

const DUMP_PREFIX: &str = "dump ";

#[derive(Clone, Default)]
pub(super) struct Store {
    clipboard: Value,
    /// The latest dumps, newest first.
    dumps: VecDeque<Value>,
    /// The number of the newest.
    count: usize,
}

impl State for Store {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.keep(self.clipboard);
        tracer.keep_all(self.dumps.iter().copied());
    }
}

pub(super) const FUNCTIONS: &[Native] = &[
    Native::new("oiClone", 2..=2, clone),
    Native::new("oiCopy", 1..=1, copy_to_clipboard),
    Native::new("oiCut", 1..=1, |vm, call| {
        copy_to_clipboard(vm, call)?;
        rules::remove(vm, call.get(0)).map(|()| Value::Null)
    }),
    Native::new("oiPaste", 2..=2, paste),
    Native::new("oiDump2String", 1..=1, dump_to_string),
    Native::new("oiReplace", 2..=2, replace),
    // The string guards scene files, and none are read.
    Native::new("oiSetCheckString", 1..=1, |_, call| call.string(0).map(|_| Value::Null)),
];

/// A stored copy of an object. Fathers start before their children and finish after them.
fn dump(vm: &mut Vm, object: Value) -> Result<Value> {
    tree::node(vm, object)?;
    let mut objects = tree::own_subtree(vm, object)?;
    rules::notify(vm, &objects, "START_DUMP", Value::Null)?;
    let stored = copy::of_tree(vm, object)?;
    objects.reverse();
    rules::notify(vm, &objects, "FINISH_DUMP", Value::Null).map(|()| stored)
}

/// Puts a copy of a stored object into the scene.
fn evaluate(vm: &mut Vm, stored: Value, father: Value, name: Symbol) -> Result<Value> {
    let object = copy::of_tree(vm, stored)?;
    vm.state_mut::<Node>(object)?.is_element = false;
    tree::attach(vm, object, father, name)?;
    let mut objects = tree::own_subtree(vm, object)?;
    for &own in &objects {
        // The stored values are assigned after this rule, so they win over what it sets.
        let fields = vm.fields(own)?.to_vec();
        rules::notify(vm, &[own], "START_EVAL", Value::Null)?;
        vm.fields_mut(own)?.copy_from_slice(&fields);
    }
    objects.reverse();
    rules::notify(vm, &objects, "FINISH_EVAL", Value::Null).map(|()| object)
}

fn clone(vm: &mut Vm, call: &Call) -> Result<Value> {
    let path = convert::text(vm, call.get(1))?;
    let (father, name) = match path.rsplit_once('.') {
        Some((above, name)) => {
            let missing = || Error::exception(format!("there is no object {}", excerpt(above)));
            (tree::find(vm, Value::Null, above)?.ok_or_else(missing)?, name)
        }
        None => (Value::Null, path.as_str()),
    };
    let (stored, name) = (dump(vm, call.get(0))?, vm.symbol(name)?);
    evaluate(vm, stored, father, name)
}

fn copy_to_clipboard(vm: &mut Vm, call: &Call) -> Result<Value> {
    vm.host_mut::<Store>()?.clipboard = dump(vm, call.get(0))?;
    Ok(Value::Null)
}

/// Without a name the copy becomes an element, so the father's rules have their say.
fn paste(vm: &mut Vm, call: &Call) -> Result<Value> {
    let (father, stored) = (call.get(0), vm.host::<Store>()?.clipboard);
    if stored == Value::Null {
        return Err(Error::exception("the clipboard is empty"));
    } else if call.get(1) != Value::Null {
        return evaluate(vm, stored, father, call.symbol(1)?);
    }
    let class = Value::Type(vm.type_of(stored));
    rules::add_element(vm, father, class, |vm, name| evaluate(vm, stored, father, name))
}

fn dump_to_string(vm: &mut Vm, call: &Call) -> Result<Value> {
    let stored = dump(vm, call.get(0))?;
    let store = vm.host_mut::<Store>()?;
    store.dumps.push_front(stored);
    store.dumps.truncate(MAX_DUMPS);
    store.count += 1;
    let name = format!("{DUMP_PREFIX}{}", store.count);
    vm.new_string(name)
}

fn replace(vm: &mut Vm, call: &Call) -> Result<Value> {
    let text = convert::text(vm, call.get(1))?;
    let Store { dumps, count, .. } = vm.host()?;
    let age =
        text.strip_prefix(DUMP_PREFIX).and_then(|number| count.checked_sub(number.parse().ok()?));
    let Some(&stored) = age.and_then(|age| dumps.get(age)) else {
        return Err(Error::exception(format!("this is not one of the last {MAX_DUMPS} dumps")));
    };
    let &Node { father, name, is_element, .. } = tree::node(vm, call.get(0))?;
    tree::detach(vm, call.get(0))?;
    let object = evaluate(vm, stored, father, name)?;
    vm.state_mut::<Node>(object)?.is_element = is_element;
    Ok(Value::Null)
}
