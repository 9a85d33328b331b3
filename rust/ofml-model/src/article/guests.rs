//! The guests of an interpreter: the objects that stand for an article's neighbours.
//!
//! A guest is known here from when it is made until its neighbour is gone. For most of that time
//! it is seated, that is, in the scene. Nothing in this module runs a script.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{DAffine3, DQuat, DVec3, EulerRot};
use ofml_lang::{Error, Result, State, Tracer, Value, Vm};
use ofml_scene::{Bounds, Shape};

use super::{Likeness, Neighbour};
use crate::geometry::Figure;
use crate::interfaces::base::{self, Body};
use crate::interfaces::material;
use crate::interfaces::spatial::planning_frame;
use crate::tree::{self, Node, Role};

/// What a guest is to the article.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Father,
    Element,
    Sibling,
}

/// What a guest is made of.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Substance {
    Class,
    Box(Option<Bounds>),
}

#[derive(Clone)]
pub(super) struct Guest {
    pub object: Value,
    pub substance: Substance,
    likeness: Option<Arc<Likeness>>,
    /// As what it was last seated.
    relation: Option<Relation>,
    imprint: Arc<Imprint>,
}

impl Guest {
    /// Whether it was made for the neighbour's present likeness.
    pub fn is_like(&self, neighbour: &Neighbour) -> bool {
        match (&self.likeness, &neighbour.likeness) {
            (Some(made), Some(wanted)) => Arc::ptr_eq(made, wanted) || made == wanted,
            (made, wanted) => made.is_none() && wanted.is_none(),
        }
    }
}

/// By the ids of their neighbours.
#[derive(Clone, Default)]
struct Register(BTreeMap<u64, Guest>);

impl State for Register {
    fn trace(&self, tracer: &mut Tracer) {
        for guest in self.0.values() {
            tracer.keep(guest.object);
            tracer.keep_all(guest.imprint.values.iter().copied());
        }
    }

    fn footprint(&self) -> usize {
        let size = |Guest { imprint, .. }: &Guest| {
            size_of::<Guest>() + size_of_val(&*imprint.values) + size_of_val(&*imprint.parts)
        };
        self.0.values().map(size).sum()
    }
}

/// What a guest was like when it was made. Comparing it shows whether a class has changed the guest.
#[derive(PartialEq)]
struct Imprint {
    /// Its variables and materials, and the members of the variables that are containers.
    values: Vec<Value>,
    parts: Vec<Option<Look>>,
}

#[derive(PartialEq)]
struct Look {
    transform: DAffine3,
    is_hidden: bool,
    collides: bool,
    shape: Option<Arc<Shape>>,
}

impl Imprint {
    fn of(vm: &mut Vm, guest: Value) -> Result<Self> {
        let mut values = vm.fields(guest)?.to_vec();
        for index in 0..values.len() {
            match values[index] {
                Value::Hash(hash) => {
                    values.extend(vm.entries(hash)?.into_iter().map(|(_, value)| value));
                }
                sequence @ (Value::Vector(_) | Value::List(_)) => {
                    values.extend(vm.elements(sequence)?);
                }
                _ => {}
            }
        }
        values.extend(material::assigned(vm, guest).iter().map(|&(_, name)| Value::Symbol(name)));
        let objects = tree::own_subtree(vm, guest)?;
        let look = |object| {
            let body = vm.state::<Body>(object).ok()?;
            Some(Look {
                transform: if object == guest { DAffine3::IDENTITY } else { body.transform() },
                is_hidden: body.is_hidden,
                collides: body.collides,
                shape: vm.state::<Figure>(object).ok().map(|figure| figure.shape.clone()),
            })
        };
        Ok(Self { values, parts: objects.into_iter().map(look).collect() })
    }
}

fn all(vm: &Vm) -> impl Iterator<Item = (u64, &Guest)> {
    let register = vm.host::<Register>().ok().into_iter();
    register.flat_map(|register| &register.0).map(|(&id, guest)| (id, guest))
}

pub(super) fn ids(vm: &Vm) -> Vec<u64> {
    all(vm).map(|(id, _)| id).collect()
}

pub(super) fn find(vm: &Vm, id: u64) -> Option<&Guest> {
    vm.host::<Register>().ok()?.0.get(&id)
}

pub(super) fn object(vm: &Vm, id: u64) -> Result<Value> {
    find(vm, id).map(|guest| guest.object).ok_or_else(|| Error::exception("there is no such guest"))
}

/// As what a guest is in the scene, if it is.
pub(super) fn relation(vm: &Vm, id: u64) -> Option<Relation> {
    find(vm, id).filter(|guest| tree::node(vm, guest.object).is_ok())?.relation
}

pub(super) fn is_seated(vm: &Vm, id: u64, wanted: Relation) -> bool {
    relation(vm, id) == Some(wanted)
}

/// The objects of all guests but one.
pub(super) fn count_objects(vm: &Vm, except: u64) -> usize {
    all(vm).filter(|&(id, _)| id != except).map(|(_, guest)| guest.imprint.parts.len()).sum()
}

/// Whether a guest still shows its neighbour as that is.
pub(super) fn is_current(vm: &mut Vm, neighbour: &Neighbour) -> Result<bool> {
    let Some(guest) = find(vm, neighbour.id).cloned() else { return Ok(false) };
    let has_size = [Substance::Class, Substance::Box(neighbour.bounds)].contains(&guest.substance);
    Ok(has_size && guest.is_like(neighbour) && Imprint::of(vm, guest.object)? == *guest.imprint)
}

/// Notes that an object, which is not in the scene, stands for a neighbour from now on.
pub(super) fn enrol(
    vm: &mut Vm,
    neighbour: &Neighbour,
    object: Value,
    substance: Substance,
) -> Result<()> {
    vm.state_mut::<Node>(object)?.role = Role::Guest;
    // They are made on first use, which would look like a change.
    base::dynamic_properties(vm, object)?;
    let guest = Guest {
        object,
        substance,
        likeness: neighbour.likeness.clone(),
        relation: find(vm, neighbour.id).and_then(|guest| guest.relation),
        imprint: Arc::new(Imprint::of(vm, object)?),
    };
    if vm.host::<Register>().is_err() {
        vm.set_host(Register::default());
    }
    vm.host_mut::<Register>()?.0.insert(neighbour.id, guest);
    Ok(())
}

/// Puts a guest into the scene, as the last element of a father.
pub(super) fn seat(
    vm: &mut Vm,
    neighbour: &Neighbour,
    father: Value,
    relation: Relation,
) -> Result<Value> {
    let object = object(vm, neighbour.id)?;
    // With names of their own, guests do not change those of the elements that a class adds.
    let mut number = vm.attributes(father)?.count();
    let name = loop {
        let name = vm.symbol(&format!("neighbour{number}"))?;
        if vm.attribute(father, name).is_none() {
            break name;
        }
        number += 1;
    };
    tree::attach(vm, object, father, name)?;
    vm.state_mut::<Node>(object)?.is_element = true;
    if let Some(guest) = vm.host_mut::<Register>()?.0.get_mut(&neighbour.id) {
        guest.relation = Some(relation);
    }
    put(vm, object, neighbour.pose).map(|()| object)
}

/// Takes a guest out of the scene, if it is there.
pub(super) fn lift(vm: &mut Vm, id: u64) -> Result<()> {
    if relation(vm, id).is_some() { tree::detach(vm, object(vm, id)?) } else { Ok(()) }
}

pub(super) fn forget(vm: &mut Vm, id: u64) -> Result<()> {
    lift(vm, id)?;
    vm.host_mut::<Register>()?.0.remove(&id);
    Ok(())
}

/// Forgets the guests of a scene that has been given up as a whole.
pub(super) fn forget_all(vm: &mut Vm) {
    vm.set_host(Register::default());
}

/// Gives an object a pose in the planning's frame. No rule hears of it.
pub(super) fn put(vm: &mut Vm, object: Value, pose: DAffine3) -> Result<()> {
    let father = planning_frame(vm, tree::node(vm, object)?.father);
    let frame = if father == DAffine3::IDENTITY {
        rigid(pose)
    } else {
        rigid(father.inverse() * rigid(pose))
    };
    if vm.state::<Body>(object)?.frame != frame {
        let (yaw, pitch, roll) = frame.matrix3.to_euler(EulerRot::YXZ);
        let body = vm.state_mut::<Body>(object)?;
        body.frame = frame;
        body.angles = DVec3::new(pitch, yaw, roll);
    }
    Ok(())
}

/// A pose without its scale. What is no number counts as no turn, or as the origin.
fn rigid(pose: DAffine3) -> DAffine3 {
    let (_, rotation, position) = pose.to_scale_rotation_translation();
    let rotation = Some(rotation.normalize()).filter(|rotation| rotation.is_finite());
    let position = if position.is_finite() { position } else { DVec3::ZERO };
    DAffine3::from_rotation_translation(rotation.unwrap_or(DQuat::IDENTITY), position)
}

/// Makes the seated ones among these guests follow each other in this order among their father's
/// children, and in the places that the planning has for them.
pub(super) fn arrange(vm: &mut Vm, father: Value, neighbours: &[&Neighbour]) -> Result<()> {
    let mut wanted = Vec::new();
    for neighbour in neighbours {
        if relation(vm, neighbour.id).is_some() {
            let object = object(vm, neighbour.id)?;
            put(vm, object, neighbour.pose)?;
            wanted.push(object);
        }
    }
    let mut present = tree::children(vm, father)?;
    present.retain(|&child| tree::role(vm, child) == Role::Guest);
    let in_order =
        wanted.iter().zip(present).take_while(|(wanted, present)| *wanted == present).count();
    for &object in &wanted[in_order..] {
        tree::hand_over(vm, object, father, tree::node(vm, object)?.name)?;
    }
    Ok(())
}
