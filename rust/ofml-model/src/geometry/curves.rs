//! The types that a curve or a net describes (sections 7.10, 7.12 and 7.13).

use std::f64::consts::TAU;

use ofml_lang::{Call, Error, Native, Result, Value, Vm};
use ofml_scene::limits::MAX_POINTS;
use ofml_scene::{Curve, Net, Rotation, Shape, Sweep};

use super::{create, points, read, reshape};
use crate::convert::{self, direction, size};

/// A full turn that a script has written with few digits may be this much too large.
const TURN_TOLERANCE: f64 = 0.005;

pub(super) const ROTATION: &[Native] = &[Native::new("initialize", 9..=9, rotation)];

pub(super) const SWEEP: &[Native] = &[
    Native::new("initialize", 9..=9, sweep),
    Native::new("setLength", 1..=1, |vm, call| {
        let old = read(vm, call, |shape| as_sweep(shape).cloned())?;
        let path = old.path.normalize() * size(call.get(0))?;
        reshape(vm, call, Shape::Sweep(Sweep { path, ..old }))
    }),
    Native::new("getLength", 0..=0, |vm, call| {
        read(vm, call, |shape| Some(Value::Float(as_sweep(shape)?.path.length())))
    }),
];

pub(super) const SURFACE: &[Native] = &[Native::new("initialize", 6..=6, surface)];

fn as_sweep(shape: &Shape) -> Option<&Sweep> {
    if let Shape::Sweep(sweep) = shape { Some(sweep) } else { None }
}

fn is_closed(vm: &Vm, mode: Value) -> Result<bool> {
    convert::option(vm, mode, &[("OPEN", false), ("CLOSED", true)])
}

fn are_closed(vm: &mut Vm, modes: Value) -> Result<[bool; 2]> {
    let [first, second] = convert::exactly(vm, modes)?;
    Ok([is_closed(vm, first)?, is_closed(vm, second)?])
}

/// Both types have their mode first and their flip last.
fn curve(vm: &mut Vm, call: &Call, list: Value, closed: bool) -> Result<Curve> {
    let smooth = convert::option(vm, call.get(2), &[("SMOOTH", true), ("LINEAR", false)])?;
    let mut points = points(vm, list, 2)?;
    if convert::whole(call.get(8), 0, 1)? == 1 {
        points.reverse();
    }
    Ok(Curve { points, smooth, closed })
}

fn rotation(vm: &mut Vm, call: &Call) -> Result<Value> {
    let (axis, angle) = (direction(vm, call.get(3))?, size(call.get(5))?);
    if angle > TAU + TURN_TOLERANCE {
        return Err(Error::exception("the angle must be at most 2π"));
    }
    let [closed, is_curve_closed] = are_closed(vm, call.get(6))?;
    let [cut_faces, caps] = are_closed(vm, call.get(7))?;
    let curve = curve(vm, call, call.get(4), is_curve_closed)?;
    let rotation = Rotation { axis, curve, angle: angle.min(TAU), closed, caps, cut_faces };
    create(vm, call, "rot", Shape::Rotation(rotation))
}

fn sweep(vm: &mut Vm, call: &Call) -> Result<Value> {
    let path = direction(vm, call.get(3))? * size(call.get(4))?;
    let [caps, closing_face] = are_closed(vm, call.get(7))?;
    let curve = curve(vm, call, call.get(5), is_closed(vm, call.get(6))?)?;
    create(vm, call, "sweep", Shape::Sweep(Sweep { path, curve, caps, closing_face }))
}

fn surface(vm: &mut Vm, call: &Call) -> Result<Value> {
    let [columns, rows] = [2, 3].map(|index| convert::whole(call.get(index), 2, MAX_POINTS as i32));
    let (columns, rows, points) = (columns? as usize, rows? as usize, points(vm, call.get(4), 4)?);
    if points.len() != columns * rows {
        return Err(Error::exception(format!(
            "expected {columns} × {rows} points, found {}",
            points.len()
        )));
    }
    let closed = are_closed(vm, call.get(5))?;
    create(vm, call, "surf", Shape::Surface(Net { points, columns, closed }))
}
