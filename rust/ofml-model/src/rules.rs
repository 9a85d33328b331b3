//! When the rules of the predefined reasons run (chapter 5).
//!
//! Those of persistence are in `functions::persistence`.

use glam::DVec3;
use ofml_lang::{Result, State, Symbol, Value, Vm};

use crate::convert::{self, holds};
use crate::interfaces::spatial;
use crate::tree::{self, Node};
use crate::types::is_a;
use crate::world::World;

/// The seconds between the `TIMER` rules of a class that does not say.
const DEFAULT_INTERVAL: f64 = 1.0;

/// Runs an object's rules for one reason, and tells whether none failed.
pub(crate) fn call(vm: &mut Vm, object: Value, reason: &str, argument: Value) -> Result<bool> {
    match vm.find_symbol(reason) {
        Some(reason) => vm.call_rules(object, reason, argument),
        None => Ok(true),
    }
}

pub(crate) fn has(vm: &Vm, object: Value, reason: &str) -> bool {
    vm.find_symbol(reason).is_some_and(|reason| !vm.rules(object, reason).is_empty())
}

/// Whether an object has rules for what happens elsewhere.
pub(crate) fn is_listener(vm: &Vm, object: Value) -> bool {
    has(vm, object, "SENSOR") || has(vm, object, "TIMER")
}

/// Section 5.1: makes an element of a type, unless the father refuses. An instance that the father
/// refuses only once it is made stays a plain child.
pub(crate) fn add_element(
    vm: &mut Vm,
    father: Value,
    class: Value,
    make: impl FnOnce(&mut Vm, Symbol) -> Result<Value>,
) -> Result<Value> {
    if !call(vm, father, "CREATE_ELEMENT", class)? {
        return Ok(Value::Null);
    }
    let name = tree::element_name(vm, father)?;
    let child = tree::making(vm, father, name, |vm| {
        let child = make(vm, name)?;
        tree::node(vm, child).map(|_| child)
    })?;
    let is_element = call(vm, father, "NEW_ELEMENT", child)?;
    vm.state_mut::<Node>(child)?.is_element = is_element;
    Ok(child)
}

/// Section 5.1: removes an object, unless it is an element that its father wants to keep.
pub(crate) fn remove(vm: &mut Vm, object: Value) -> Result<()> {
    let &Node { father, is_element, .. } = tree::node(vm, object)?;
    let may_go = !is_element || call(vm, father, "REMOVE_ELEMENT", object)?;
    match may_go && vm.state::<Node>(object)?.exists {
        true => tree::detach(vm, object),
        false => Ok(()),
    }
}

/// Sections 4.2.2, 5.2 and 5.5: selects the first selectable object from `object` upwards.
/// `point` is in the article's frame. Tells whether anything was selected or activated.
pub(crate) fn pick(vm: &mut Vm, object: Value, point: DVec3) -> Result<bool> {
    let chain: Vec<_> = tree::inheritance(vm, object).collect();
    if let Some(&interactor) = chain.iter().find(|&&above| is_a(vm, above, "Interactor")) {
        let father = tree::node(vm, interactor)?.father;
        return call(vm, father, "INTERACTOR", interactor).map(|_| true);
    }
    for own in chain {
        if is_a(vm, own, "OiBase") && holds(vm, own, "isSelectable", &[])? {
            unpick(vm)?;
            vm.host_mut::<World>()?.selection = own;
            let frame = spatial::article_frame(vm, own);
            let point = convert::vector(vm, frame.inverse().transform_point3(point))?;
            return call(vm, own, "PICK", point).map(|_| true);
        }
    }
    Ok(false)
}

/// Section 5.2: ends the selection.
pub(crate) fn unpick(vm: &mut Vm) -> Result<()> {
    let selection = std::mem::take(&mut vm.host_mut::<World>()?.selection);
    notify(vm, &[selection], "UNPICK", Value::Null)
}

/// A direct movement.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Movement {
    Translation,
    /// About the axis that this symbol names.
    Rotation(Value),
}

impl Movement {
    fn reason(self) -> &'static str {
        match self {
            Self::Translation => "TRANSLATE",
            Self::Rotation(_) => "ROTATE",
        }
    }
}

/// Sections 5.3 and 5.5: tells the object, then those below it, then the sensors. A rule may
/// correct the movement by another, which calls no rules (section 4.2.9).
pub(crate) fn moved(vm: &mut Vm, object: Value, movement: Movement, before: Value) -> Result<()> {
    let moving = &mut vm.host_mut::<World>()?.moving;
    if moving.iter().any(|&(own, other)| own == object && other.reason() == movement.reason()) {
        return Ok(());
    }
    moving.push((object, movement));
    let outcome = call(vm, object, movement.reason(), before).and_then(|_| {
        let subtree = tree::own_subtree(vm, object)?;
        notify(vm, &subtree[1..], "SPATIAL_MODELING", Value::Null)?;
        let mut sensors = vm.host::<World>()?.listeners.clone();
        sensors.retain(|&sensor| sensor != object);
        notify(vm, &sensors, "SENSOR", object)
    });
    vm.host_mut::<World>()?.moving.pop();
    outcome
}

/// Runs the rules of each object that is still there when its turn comes.
pub(crate) fn notify(vm: &mut Vm, objects: &[Value], reason: &str, argument: Value) -> Result<()> {
    vm.spend(objects.len())?;
    for &object in objects {
        if tree::node(vm, object).is_ok() {
            call(vm, object, reason, argument)?;
        }
    }
    Ok(())
}

/// The seconds since an object's last interval ended.
#[derive(Clone)]
struct Clock(f64);

impl State for Clock {}

/// The objects with `TIMER` rules.
pub(crate) fn timers(vm: &Vm) -> Result<Vec<Value>> {
    let listeners = vm.host::<World>()?.listeners.iter().copied();
    Ok(listeners.filter(|&object| has(vm, object, "TIMER")).collect())
}

/// Section 5.5: lets time pass, and tells whether any rule ran.
pub(crate) fn advance(vm: &mut Vm, seconds: f64) -> Result<bool> {
    let mut has_run = false;
    for object in timers(vm)? {
        if tree::node(vm, object).is_err() {
            continue;
        }
        let interval = match vm.has_method(vm.type_of(object), "getTimerInterval", 0) {
            true => convert::size(vm.call_method(object, "getTimerInterval", &[])?)?,
            false => DEFAULT_INTERVAL,
        };
        let elapsed = vm.state::<Clock>(object).map_or(0.0, |clock| clock.0) + seconds;
        // Ten steps of 0.1 must make a second.
        let count = (elapsed / interval + 1e-9).floor();
        vm.set_state(object, Clock((elapsed - count * interval).clamp(0.0, interval)))?;
        if count >= 1.0 {
            has_run = true;
            call(vm, object, "TIMER", Value::Int(count as i32))?;
        }
    }
    Ok(has_run)
}
