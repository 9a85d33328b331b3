//! The types that a few dimensions describe (sections 7.2 to 7.6, 7.8 and 7.11).

use glam::{DVec2, DVec3, Vec3Swizzles};
use ofml_lang::{Call, Error, Native, Result, Value, Vm};
use ofml_scene::limits::MIN_SIZE;
use ofml_scene::{Hole, ImportedBy, Outline, Shape};

use super::{Figure, create, read, reshape};
use crate::convert::{self, size, sizes};
use crate::world;

pub(super) const BLOCK: &[Native] = &[
    Native::new("initialize", 3..=3, |vm, call| {
        let shape = Shape::Block(sizes(vm, call.get(2))?);
        create(vm, call, "block", shape)
    }),
    Native::new("setDimensions", 1..=1, |vm, call| {
        let shape = Shape::Block(sizes(vm, call.get(0))?);
        reshape(vm, call, shape)
    }),
    GET_DIMENSIONS,
];

pub(super) const CYLINDER: &[Native] = &[
    Native::new("initialize", 4..=4, |vm, call| {
        let (length, radius) = (size(call.get(2))?, size(call.get(3))?);
        create(vm, call, "cyl", Shape::Cylinder { length, radius })
    }),
    Native::new("setLength", 1..=1, |vm, call| {
        let (length, radius) = (size(call.get(0))?, radius(vm, call)?);
        reshape(vm, call, Shape::Cylinder { length, radius })
    }),
    Native::new("getLength", 0..=0, |vm, call| length(vm, call).map(Value::Float)),
    Native::new("setRadius", 1..=1, |vm, call| {
        let (length, radius) = (length(vm, call)?, size(call.get(0))?);
        reshape(vm, call, Shape::Cylinder { length, radius })
    }),
    GET_RADIUS,
];

pub(super) const ELLIPSOID: &[Native] = &[
    Native::new("initialize", 3..=3, |vm, call| {
        let shape = Shape::Ellipsoid(sizes(vm, call.get(2))?);
        create(vm, call, "ellipsoid", shape)
    }),
    Native::new("setDimensions", 1..=1, |vm, call| {
        let shape = Shape::Ellipsoid(sizes(vm, call.get(0))?);
        reshape(vm, call, shape)
    }),
    GET_DIMENSIONS,
];

pub(super) const SPHERE: &[Native] = &[
    Native::new("initialize", 3..=3, |vm, call| create(vm, call, "sphere", sphere(call.get(2))?)),
    Native::new("setRadius", 1..=1, |vm, call| reshape(vm, call, sphere(call.get(0))?)),
    GET_RADIUS,
];

pub(super) const FRAME: &[Native] = &[
    Native::new("initialize", 4..=4, |vm, call| {
        let shape = frame(sizes(vm, call.get(2))?, size(call.get(3))?)?;
        create(vm, call, "frame", shape)
    }),
    Native::new("setDimensions", 1..=1, |vm, call| {
        let shape = frame(sizes(vm, call.get(0))?, thickness(vm, call)?)?;
        reshape(vm, call, shape)
    }),
    GET_DIMENSIONS,
    Native::new("setThickness", 1..=1, |vm, call| {
        reshape(vm, call, frame(dimensions(vm, call)?, size(call.get(0))?)?)
    }),
    Native::new("getThickness", 0..=0, |vm, call| thickness(vm, call).map(Value::Float)),
];

pub(super) const HOLE: &[Native] = &[Native::new("initialize", 8..=8, hole)];

pub(super) const IMPORT: &[Native] = &[
    Native::new("initialize", 4..=4, import),
    Native::new("setScale", 1..=1, |vm, call| {
        let name = read(vm, call, |shape| match shape {
            Shape::Import { name, .. } => Some(name.clone()),
            _ => None,
        })?;
        let scale = sizes(vm, call.get(0))?;
        reshape(vm, call, Shape::Import { name, scale, by: ImportedBy::Class })
    }),
    Native::new("getScale", 0..=0, |vm, call| convert::vector(vm, dimensions(vm, call)?)),
];

const GET_DIMENSIONS: Native =
    Native::new("getDimensions", 0..=0, |vm, call| convert::vector(vm, dimensions(vm, call)?));

const GET_RADIUS: Native =
    Native::new("getRadius", 0..=0, |vm, call| radius(vm, call).map(Value::Float));

fn dimensions(vm: &Vm, call: &Call) -> Result<DVec3> {
    read(vm, call, |shape| match *shape {
        Shape::Block(size) | Shape::Ellipsoid(size) | Shape::Frame { size, .. } => Some(size),
        Shape::Import { scale, .. } => Some(scale),
        _ => None,
    })
}

fn length(vm: &Vm, call: &Call) -> Result<f64> {
    read(vm, call, |shape| match *shape {
        Shape::Cylinder { length, .. } => Some(length),
        _ => None,
    })
}

fn radius(vm: &Vm, call: &Call) -> Result<f64> {
    read(vm, call, |shape| match *shape {
        Shape::Cylinder { radius, .. } => Some(radius),
        Shape::Ellipsoid(radii) => Some(radii.x),
        _ => None,
    })
}

fn thickness(vm: &Vm, call: &Call) -> Result<f64> {
    read(vm, call, |shape| match *shape {
        Shape::Frame { thickness, .. } => Some(thickness),
        _ => None,
    })
}

fn sphere(radius: Value) -> Result<Shape> {
    Ok(Shape::Ellipsoid(DVec3::splat(size(radius)?)))
}

fn frame(size: DVec3, thickness: f64) -> Result<Shape> {
    match size.xy().min_element() > 2.0 * thickness {
        true => Ok(Shape::Frame { size, thickness }),
        false => Err(Error::exception("width and height must be more than twice the thickness")),
    }
}

/// Unlike ODB's, this hole starts at the origin, and a circle is given by its diameter.
fn hole(vm: &mut Vm, call: &Call) -> Result<Value> {
    let (outer, extent) = outline(vm, call.get(2), call.get(3))?;
    let (inner, opening) = outline(vm, call.get(5), call.get(6))?;
    let [x, y] = convert::exactly(vm, call.get(7))?.map(convert::measure);
    let offset = DVec2::new(x?, y?) - extent.xy() / 2.0;
    let reach = offset.abs() + opening.xy() / 2.0;
    let fits = match (outer, inner) {
        (Outline::Rectangle(size), _) => reach.cmplt(size / 2.0).all(),
        (Outline::Circle(radius), Outline::Rectangle(_)) => reach.length() < radius,
        (Outline::Circle(radius), Outline::Circle(own)) => offset.length() + own < radius,
    };
    if !fits || opening.z > extent.z + MIN_SIZE {
        return Err(Error::exception("the hole must lie inside the outline, and not be deeper"));
    }
    // Depths that were computed to be equal may differ by their rounding.
    let inner_depth = if opening.z > extent.z - MIN_SIZE { extent.z } else { opening.z };
    let back = vm.is_true(call.get(4))?;
    let hole = Hole { outer, depth: extent.z, back, inner, inner_depth, offset };
    create(vm, call, "hole", Shape::Hole(hole))?;
    vm.state_mut::<Figure>(call.this)?.offset = (extent.xy() / 2.0).extend(extent.z);
    Ok(call.this)
}

/// An outline, and the box around it.
fn outline(vm: &mut Vm, mode: Value, dimensions: Value) -> Result<(Outline, DVec3)> {
    let size = sizes(vm, dimensions)?;
    Ok(match convert::option(vm, mode, &[("RECTANGLE", false), ("CIRCLE", true)])? {
        true => (Outline::Circle(size.x / 2.0), size.xxz()),
        false => (Outline::Rectangle(size.xy()), size),
    })
}

fn import(vm: &mut Vm, call: &Call) -> Result<Value> {
    let extension = convert::option(vm, call.get(2), &[("OFF", "geo"), ("G3DS", "3ds")])?;
    let file = convert::text(vm, call.get(3))?;
    let mut name = world::package(vm, vm.own_receiver())?.qualify(&file);
    // Catalogues are converted without their classes, so another format may stand in.
    let file = format!("{}.{extension}", name.base);
    if world::catalogue(vm)?.library.package(&name.package).is_some_and(|own| own.contains(&file)) {
        name.base = file.into();
    }
    vm.check_time()?;
    create(vm, call, "imp", Shape::Import { name, scale: DVec3::ONE, by: ImportedBy::Class })
}
