//! The 2D interface (appendix B), and the symbols that objects add to a scene.

mod attributes;
mod objects;
mod symbols;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use glam::{DAffine2, DVec2};
use ofml_lang::{Call, Error, Native, Result, State, Value, Vm};
use ofml_scene::Mark;
use ofml_scene::limits::MAX_POINTS;

use self::objects::Object;
pub(crate) use self::symbols::add_symbols;
use crate::convert::{self, limit};
use crate::tree::MAX_OBJECTS;

/// The ID of the compound that always exists.
const ROOT: i32 = 0;

/// The 2D objects of one object, by their IDs. A child's is higher than its father's.
#[derive(Clone)]
struct Canvas(BTreeMap<i32, Object>);

impl State for Canvas {
    fn footprint(&self) -> usize {
        self.0.values().map(Object::bytes).sum()
    }
}

pub(crate) const METHODS: &[Native] = &[
    Native::new("new2DObj", 2..=6, create),
    Native::new("delete2DObj", 1..=1, delete),
    Native::new("set2DObjAttr", 3..=4, |vm, call| {
        let mut object = object(vm, call)?.clone();
        vm.reserve(object.bytes())?;
        attributes::set(vm, call, &mut object)?;
        *self::object(vm, call)? = object;
        Ok(Value::Null)
    }),
    Native::new("translate2DObj", 2..=2, |vm, call| {
        let shift = DAffine2::from_translation(point(vm, call.get(1))?);
        shift_compound(vm, call, shift)
    }),
    Native::new("rotate2DObj", 2..=2, |vm, call| {
        shift_compound(vm, call, DAffine2::from_angle(convert::measure(call.get(1))?))
    }),
    Native::new("getPictureInfo", 0..=0, |vm, call| {
        let name = vm.class_full_name(vm.type_of(call.this)).to_owned();
        let info = [vm.new_string(name)?, convert::symbol(vm, "TRAVERSAL_CONT")?, Value::Int(0)];
        vm.new_vector(info)
    }),
];

fn canvas(vm: &mut Vm, this: Value) -> Result<&mut BTreeMap<i32, Object>> {
    if vm.state::<Canvas>(this).is_err() {
        vm.set_state(this, Canvas([(ROOT, Object::compound(ROOT))].into()))?;
    }
    Ok(&mut vm.state_mut::<Canvas>(this)?.0)
}

fn id(call: &Call) -> Result<i32> {
    convert::whole(call.get(0), ROOT, i32::MAX)
}

/// The 2D object that a call's first argument names.
fn object<'a>(vm: &'a mut Vm, call: &Call) -> Result<&'a mut Object> {
    let id = id(call)?;
    let missing = || Error::exception(format!("there is no 2D object {id}"));
    canvas(vm, call.this)?.get_mut(&id).ok_or_else(missing)
}

fn compound<'a>(vm: &'a mut Vm, call: &Call) -> Result<&'a mut DAffine2> {
    object(vm, call)?.frame().ok_or_else(|| Error::exception("the 2D object is not a compound"))
}

fn create(vm: &mut Vm, call: &Call) -> Result<Value> {
    compound(vm, call)?;
    let object = Object::new(vm, call, id(call)?)?;
    vm.reserve(object.bytes())?;
    let objects = canvas(vm, call.this)?;
    let id = objects.last_key_value().map_or(ROOT, |(id, _)| *id).checked_add(1);
    let id = id.filter(|_| objects.len() < MAX_OBJECTS);
    let id = id.ok_or_else(|| limit(format!("more than {MAX_OBJECTS} 2D objects")))?;
    objects.insert(id, object);
    Ok(Value::Int(id))
}

fn delete(vm: &mut Vm, call: &Call) -> Result<Value> {
    object(vm, call)?;
    let (objects, mut gone) = (canvas(vm, call.this)?, BTreeSet::from([id(call)?]));
    let count = objects.len();
    objects.retain(|id, object| {
        if gone.contains(&object.father) {
            gone.insert(*id);
        }
        !gone.contains(id)
    });
    objects.entry(ROOT).or_insert_with(|| Object::compound(ROOT));
    vm.spend(count).map(|()| Value::Null)
}

/// Moves a compound in its father's frame.
fn shift_compound(vm: &mut Vm, call: &Call, shift: DAffine2) -> Result<Value> {
    let frame = compound(vm, call)?;
    *frame = shift * *frame;
    Ok(Value::Null)
}

pub(crate) fn point(vm: &mut Vm, value: Value) -> Result<DVec2> {
    let [x, y] = convert::exactly(vm, value)?;
    Ok(DVec2::new(convert::measure(x)?, convert::measure(y)?))
}

/// A sequence of at least `least` points.
pub(crate) fn points(vm: &mut Vm, value: Value, least: usize) -> Result<Vec<DVec2>> {
    let elements = vm.elements(value)?;
    if !(least..=MAX_POINTS).contains(&elements.len()) {
        return Err(Error::exception(format!("expected from {least} to {MAX_POINTS} points")));
    }
    elements.into_iter().map(|element| point(vm, element)).collect()
}

/// What an object hands down to those below it.
#[derive(Clone)]
struct Inherited {
    frame: DAffine2,
    layer: Option<Arc<str>>,
    exported: bool,
}

impl Canvas {
    fn marks(&self) -> Vec<Mark> {
        let top = Inherited { frame: DAffine2::IDENTITY, layer: None, exported: true };
        let (mut handed, mut marks) = (BTreeMap::<i32, Inherited>::new(), Vec::new());
        for (id, object) in &self.0 {
            let own = object.inherit(handed.get(&object.father).unwrap_or(&top));
            marks.extend(object.figures().into_iter().map(|figure| Mark {
                layer: own.layer.clone(),
                exported: own.exported,
                ..Mark::new(figure.transformed(own.frame), object.pen)
            }));
            handed.insert(*id, own);
        }
        marks
    }
}
