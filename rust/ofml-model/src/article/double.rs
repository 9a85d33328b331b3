//! Making a guest: a double of another article, or else a box of its size.
//!
//! A double is made as its original was, alone in a world of its own, and only then moves in. So
//! it has the same shape, and the article's rules, sensors and events know nothing of its making.

use std::sync::Arc;
use std::time::Instant;

use glam::DVec3;
use ofml_lang::{Limits, Result, Value, Vm};
use ofml_scene::limits::MIN_SIZE;
use ofml_scene::{Bounds, PackageName, Shape, Value as Plain};

use super::creation::{construct, is_blank};
use super::guests::{self, Substance};
use super::order::DEFAULT_CLASS;
use super::{Article, Likeness, Neighbour};
use crate::event::{Queue, Sink};
use crate::geometry::Figure;
use crate::interfaces::property;
use crate::tree::{self, MAX_OBJECTS, Node};
use crate::world::World;
use crate::{convert, product};

/// The most objects of all doubles together. The rest are the article's own.
const MAX_GUEST_OBJECTS: usize = MAX_OBJECTS / 5;

/// A double gets one of so many shares of a task's steps.
const STEP_SHARES: u64 = 16;

/// A double gets one of so many shares of a task's time.
const TIME_SHARES: u32 = 4;

impl Article {
    /// Makes the guest for a neighbour, unless it is there and up to date. One that is made again
    /// stays the same object, so a class may keep it in a variable, and it keeps its seat. All the
    /// guests of a request share the time since that `began`.
    pub(super) fn refresh(&mut self, neighbour: &Neighbour, began: Instant) -> Result<()> {
        if self.interpreter.run(|vm| guests::is_current(vm, neighbour))? {
            return Ok(());
        }
        let old = guests::find(self.interpreter.vm(), neighbour.id);
        let has_failed =
            old.is_some_and(|old| old.substance != Substance::Class && old.is_like(neighbour));
        let vacancy = old.map_or(Value::Null, |old| old.object);
        let seat = tree::node(self.interpreter.vm(), vacancy).ok().cloned();
        if seat.is_some() {
            self.interpreter.run(|vm| tree::vacate(vm, vacancy))?;
        }
        let move_in = |vm: &mut Vm, object, substance| {
            guests::enrol(vm, neighbour, object, substance)?;
            let Some(seat) = &seat else { return Ok(()) };
            vm.state_mut::<Node>(object)?.is_element = seat.is_element;
            tree::attach(vm, object, seat.father, seat.name)?;
            guests::put(vm, object, neighbour.pose)
        };
        if !has_failed && let Some(mut double) = self.make_double(neighbour, vacancy, began) {
            let object = double.object;
            double.interpreter.set_limits(self.limits);
            let finish = |vm: &mut Vm| {
                return_to_outer_world(vm, object)?;
                move_in(vm, object, Substance::Class)
            };
            if double.interpreter.run(finish).is_ok() {
                self.interpreter = double.interpreter;
                return Ok(());
            }
        }
        self.interpreter.run(|vm| {
            let object = make_box(vm, neighbour.bounds, vacancy)?;
            move_in(vm, object, Substance::Box(neighbour.bounds))
        })
    }

    /// The neighbour's double, in a copy of this interpreter whose world has been set aside.
    fn make_double(&self, neighbour: &Neighbour, vacancy: Value, began: Instant) -> Option<Self> {
        let likeness = neighbour.likeness.as_ref()?;
        let vm = self.interpreter.vm();
        let home = home_of(vm, likeness)?;
        let taken = guests::count_objects(vm, neighbour.id);
        let unused = MAX_OBJECTS.saturating_sub(vm.host::<World>().ok()?.objects);
        let room = MAX_GUEST_OBJECTS.min(unused).saturating_sub(taken);
        let limits = Limits {
            steps: self.limits.steps / STEP_SHARES,
            time: (self.limits.time / TIME_SHARES)
                .min(self.limits.time.saturating_sub(began.elapsed())),
            memory: self.limits.memory / 2,
            ..self.limits
        };
        if room == 0 || limits.time.is_zero() {
            return None;
        }
        let mut interpreter = self.interpreter.clone();
        let unheard = Queue::default();
        interpreter.run(|vm| enter_inner_world(vm, home, unheard.sink(), vacancy, room)).ok()?;
        interpreter.set_limits(limits);
        let mut double = match &likeness.ordered_class {
            Some(class) => Self::new(interpreter, limits, unheard, class).ok()?,
            None => {
                Self::by_number(interpreter, limits, unheard, likeness.product.as_ref()?).ok()?
            }
        };
        let missed = double.restore(&likeness.values);
        let object = double.object;
        let complete = |vm: &mut Vm| {
            let is_missed =
                |(key, _): &&(String, Plain)| missed.iter().any(|(missed, _)| missed == key);
            for (key, value) in likeness.values.iter().filter(is_missed) {
                impose(vm, object, key, value)?;
            }
            Ok(neighbour.bounds.is_none() || !is_blank(vm, object)?)
        };
        let is_whole = double.interpreter.run(complete).ok()?;
        let is_affordable = double.memory() <= limits.memory;
        (is_whole && is_affordable && double.class() == likeness.class).then_some(double)
    }
}

/// The package that an article was made in, if this catalogue has it.
fn home_of(vm: &Vm, likeness: &Likeness) -> Option<PackageName> {
    if let Some(class) = &likeness.ordered_class {
        return Some(class.package.clone());
    }
    let package = &likeness.product.as_ref()?.number().package;
    vm.host::<World>().ok()?.catalogue.classes(package).map(|_| package.clone())
}

/// Gives a double a value that it has refused. Its original may have taken it for the sake of its
/// own neighbours.
fn impose(vm: &mut Vm, object: Value, key: &str, value: &Plain) -> Result<()> {
    if product::feature(vm, object, key).is_some() {
        return Ok(());
    }
    let key = convert::symbol(vm, key)?;
    let Some(described) = property::describe(vm, object, key)? else { return Ok(()) };
    let admitted = property::admit(vm, &described, value)?.ok();
    let value = admitted.map_or_else(|| convert::from_plain(vm, value), Ok)?;
    property::write_value(vm, object, key, value)?;
    let keys = vm.new_list([key])?;
    vm.call_method(object, "propsChanged", &[keys, Value::Int(0)]).map(drop)
}

/// Sets the world aside for an empty one, which has `room` for so many objects.
fn enter_inner_world(
    vm: &mut Vm,
    home: PackageName,
    events: Sink,
    vacancy: Value,
    room: usize,
) -> Result<()> {
    let outer = vm.host::<World>()?.clone();
    let empty = World::new(outer.catalogue.clone(), home, &outer.language, events);
    vm.set_host(World {
        terms: outer.terms.clone(),
        // Through a static variable, a class can reach objects of both worlds, so they share a count.
        objects: outer.objects,
        most_objects: outer.objects + room,
        vacancy,
        outer: Some(Box::new(outer)),
        ..empty
    });
    Ok(())
}

/// Ends the inner world. Only the double is left of it, outside the scene.
fn return_to_outer_world(vm: &mut Vm, double: Value) -> Result<()> {
    tree::detach(vm, double)?;
    for root in vm.host::<World>()?.roots.clone() {
        tree::detach(vm, root)?;
    }
    let world = vm.host_mut::<World>()?;
    if let Some(outer) = world.outer.take() {
        *world = World { objects: world.objects, ..*outer };
    }
    Ok(())
}

/// A plain element that fills the bounds, outside the scene.
fn make_box(vm: &mut Vm, bounds: Option<Bounds>, vacancy: Value) -> Result<Value> {
    let class = vm.lookup(DEFAULT_CLASS)?;
    let arguments = [Value::Null, convert::symbol(vm, "neighbour")?];
    let object = construct(vm, class, &arguments, vacancy)?;
    if let Some(bounds) = bounds.filter(|bounds| bounds.size().is_finite()) {
        let shape = Arc::new(Shape::Block(bounds.size().max(DVec3::splat(MIN_SIZE))));
        vm.set_state(object, Figure { kind: "block", shape, offset: bounds.min })?;
    }
    tree::detach(vm, object).map(|()| object)
}
