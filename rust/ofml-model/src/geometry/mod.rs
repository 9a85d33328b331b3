//! The geometric types (chapter 7), and what can be measured on them.
//!
//! They share ODB's shapes. Where a type has another origin than its shape, or has been aligned,
//! the shape is shifted within the object's frame, and the children stay where they are.

mod bounds;
mod contact;
mod curves;
mod polygons;
mod solids;

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use ofml_lang::{Call, ClassId, Error, Native, Result, State, Value, Vm};
use ofml_scene::Shape;
use ofml_scene::limits::MAX_POINTS;

pub(crate) use self::bounds::{Guests, Origins, bounds};
pub(crate) use self::contact::{clearance, collide, first_hit};
use crate::interfaces::base::{self, Body};
use crate::interfaces::material;
use crate::{convert, tree, types};

/// The type of the objects that the rows of an ODB block become, other than `clsref`.
pub(crate) const ODB_OBJECT: &str = "OiOdbObject";

const TYPES: [(&str, &[Native]); 13] = [
    ("OiBlock", solids::BLOCK),
    ("OiCylinder", solids::CYLINDER),
    ("OiEllipsoid", solids::ELLIPSOID),
    ("OiFrame", solids::FRAME),
    ("OiHole", solids::HOLE),
    ("OiHPolygon", polygons::PIERCED),
    ("OiImport", solids::IMPORT),
    ("OiPolygon", polygons::PLAIN),
    ("OiRotation", curves::ROTATION),
    ("OiSphere", solids::SPHERE),
    ("OiSweep", curves::SWEEP),
    ("OiSurface", curves::SURFACE),
    (ODB_OBJECT, &[]),
];

const GEOMETRY: &[Native] = &[
    Native::new("initialize", 2..=2, initialize),
    Native::new("setAlignment", 1..=1, set_alignment),
];

/// The shape of an object.
#[derive(Clone)]
pub(crate) struct Figure {
    /// The ODB constructor that makes such a shape.
    pub kind: &'static str,
    pub shape: Arc<Shape>,
    /// The shape's origin in the object's frame.
    pub offset: DVec3,
}

impl State for Figure {
    fn footprint(&self) -> usize {
        size_of_val(self) + weigh(&self.shape)
    }
}

impl Figure {
    /// The shape's frame, given the object's.
    pub fn frame(&self, object: DAffine3) -> DAffine3 {
        object * DAffine3::from_translation(self.offset)
    }
}

fn weigh(shape: &Shape) -> usize {
    size_of_val(shape)
        + match shape {
            Shape::Polygon(corners) => size_of_val(&**corners),
            Shape::Surface(net) => size_of_val(&*net.points),
            Shape::Rotation(rotation) => size_of_val(&*rotation.curve.points),
            Shape::Sweep(sweep) => size_of_val(&*sweep.curve.points),
            Shape::Import { name, .. } => name.base.len(),
            Shape::Boolean(_, operands) | Shape::Stretch(_, operands) => {
                operands.iter().map(|operand| weigh(&operand.shape)).sum()
            }
            _ => 0,
        }
}

pub(crate) fn install(vm: &mut Vm, base: ClassId) -> Result<()> {
    let methods = [GEOMETRY, material::METHODS, material::OF_GEOMETRY];
    let geometry = types::derive(vm, "OiGeometry", base, &methods)?;
    TYPES.iter().try_for_each(|(name, own)| types::derive(vm, name, geometry, &[own]).map(drop))
}

fn initialize(vm: &mut Vm, call: &Call) -> Result<Value> {
    if types::is_predefined(vm, vm.type_of(call.this), "OiGeometry") {
        return Err(Error::exception("`OiGeometry` is abstract"));
    }
    base::initialize(vm, call)?;
    vm.state_mut::<Body>(call.this)?.is_selectable = false;
    let any = vm.symbol(material::ANY)?;
    material::initialize(vm, call.this, Some(any)).map(|()| call.this)
}

/// Initializes a geometric object. Its shape is made first, so that a wrong one leaves no object.
fn create(vm: &mut Vm, call: &Call, kind: &'static str, shape: Shape) -> Result<Value> {
    initialize(vm, call)?;
    vm.set_state(call.this, Figure { kind, shape: Arc::new(shape), offset: DVec3::ZERO })?;
    Ok(call.this)
}

/// Reads one of the receiver's dimensions. `part` gives `None` for a shape without it.
fn read<T>(vm: &Vm, call: &Call, part: impl FnOnce(&Shape) -> Option<T>) -> Result<T> {
    part(&vm.state::<Figure>(call.this)?.shape)
        .ok_or_else(|| Error::exception("it has another shape"))
}

/// Gives the receiver another shape. Its alignment does not follow (section 7.1).
fn reshape(vm: &mut Vm, call: &Call, shape: Shape) -> Result<Value> {
    vm.reserve(weigh(&shape))?;
    vm.state_mut::<Figure>(call.this)?.shape = Arc::new(shape);
    Ok(Value::Null)
}

fn points(vm: &mut Vm, sequence: Value, least: usize) -> Result<Vec<DVec3>> {
    let points = vm.elements(sequence)?;
    if !(least..=MAX_POINTS).contains(&points.len()) {
        let found = points.len();
        return Err(Error::exception(format!(
            "expected {least} to {MAX_POINTS} points, found {found}"
        )));
    }
    points.into_iter().map(|point| convert::point(vm, point)).collect()
}

/// A type that is made of other geometric objects has no shape, so its children move instead.
fn set_alignment(vm: &mut Vm, call: &Call) -> Result<Value> {
    let sides = convert::exactly::<3>(vm, call.get(0))?;
    let [x, y, z] =
        sides.map(|side| convert::option(vm, side, &[("I", 0.0), ("C", 0.5), ("A", 1.0)]));
    let share = DVec3::new(x?, y?, z?);
    let figure = vm.state::<Figure>(call.this).ok().cloned();
    let extent = match &figure {
        Some(figure) => bounds::of_shape(vm, &figure.shape, DAffine3::IDENTITY)?,
        None => bounds(vm, call.this, DAffine3::IDENTITY, Origins::Ignored, Guests::Ignored)?,
    };
    let shift = extent.map_or(DVec3::ZERO, |extent| -(extent.min + extent.size() * share));
    convert::measure(Value::Float(shift.abs().max_element()))?;
    if figure.is_some() {
        vm.state_mut::<Figure>(call.this)?.offset = shift;
        return Ok(Value::Null);
    }
    for child in tree::own_children(vm, call.this)? {
        if let Ok(body) = vm.state_mut::<Body>(child) {
            body.frame.translation += shift;
        }
    }
    Ok(Value::Null)
}
