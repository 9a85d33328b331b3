//! `V`, and the functions `ANG`, `X`, `Y` and `Z`.

use std::f64::consts::{PI, TAU};

use super::Context;
use super::call::{Call, direction};
use crate::fault::Result;
use crate::geometry::unit;
use crate::value::Value::{self, *};

pub(super) fn construct(call: &Call<'_>, values: &[Value]) -> Result<f64> {
    if call.has("ANG") {
        return Ok(measure_angle(call, values)?.to_degrees());
    }
    Ok(match values {
        [value] if let Some(number) = value.number() => number,
        [Vector(vector)] => vector.length(),
        [Circle(circle)] => circle.radius(),
        [curve @ (Straight(_) | Curved(_))] => call.selected(curve)?.length(),
        [Point(a), Point(b)] => a.distance(*b),
        [Point(a), Point(b), along] if let Some(along) = direction(along) => {
            (b - a).dot(unit(along)?).abs()
        }
        [Point(point), Plane(plane)] => plane.height(*point).abs(),
        [Point(point), other] | [other, Point(point)] if let Some(curve) = other.curve() => {
            curve.distance(*point)
        }
        _ => return Err(call.mismatch(values)),
    })
}

pub(super) fn angle(values: Vec<Value>, context: &Context<'_>) -> Result<Value> {
    let (call, values) = Call::new('V', values, context);
    let (base, added) = match &values[..] {
        [base @ .., Angle(added)] if !base.is_empty() => (base, *added),
        all => (all, 0.0),
    };
    let angle = added + heading(&call, base)? + if call.has("REV") { PI } else { 0.0 };
    call.finish()?;
    Ok(Angle(angle))
}

/// The angle about the construction plane's z axis that the values stand for.
fn heading(call: &Call<'_>, values: &[Value]) -> Result<f64> {
    let vector = match values {
        [value] if let Some(angle) = value.angle() => return Ok(angle),
        [Circle(arc)] => return Ok(arc.sweep),
        [Point(a), Point(b)] => b - a,
        [value] if let Some(vector) = direction(value) => vector,
        _ => return Err(call.mismatch(values)),
    };
    Ok(call.plane.angle_of(unit(vector)?).rem_euclid(TAU))
}

fn measure_angle(call: &Call<'_>, values: &[Value]) -> Result<f64> {
    let angle = match values.iter().map(direction).collect::<Vec<_>>()[..] {
        [Some(only)] if call.has("PERP") => unit(only)?.dot(call.plane.z).clamp(-1.0, 1.0).asin(),
        [Some(a), Some(b)] => unit(a)?.cross(unit(b)?).length().atan2(unit(a)?.dot(unit(b)?)),
        _ => heading(call, values)?,
    };
    let angle = if call.has("REV") { PI - angle } else { angle };
    Ok(if call.has("CX") { TAU - angle } else { angle })
}

pub(super) fn coordinate(axis: usize, values: Vec<Value>, context: &Context<'_>) -> Result<Value> {
    let (call, values) = Call::new('V', values, context);
    let number = match &values[..] {
        [Point(point)] => call.plane.own(point - call.plane.origin)[axis],
        [Vector(vector)] => call.plane.own(*vector)[axis],
        [Straight(line)] => call.plane.own(line.vector())[axis],
        other => construct(&call, other)?,
    };
    call.finish()?;
    Ok(Offset(axis, number))
}
