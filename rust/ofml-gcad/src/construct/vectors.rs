//! `D`

use glam::DVec3;

use super::call::{Call, components, direction, polar};
use super::intersections::nearest_on;
use crate::fault::Result;
use crate::geometry::{Frame, unit};
use crate::value::Value::{self, *};

pub(super) fn construct(call: &Call<'_>, values: &[Value]) -> Result<DVec3> {
    call.has("TNG");
    let (base, rest) = base(call, values)?;
    let (turn, tilt, length) = polar(rest).ok_or_else(|| call.mismatch(values))?;
    let turned = if (turn, tilt) == (0.0, 0.0) { base } else { call.plane.swing(base, turn, tilt) };
    let vector = length.map_or(Ok(turned), |length| unit(turned).map(|own| own * length))?;
    Ok(if call.has("REV") { -vector } else { vector })
}

/// The vector that the values start with, and the angles and the length that follow it.
fn base<'v>(call: &Call<'_>, values: &'v [Value]) -> Result<(DVec3, &'v [Value])> {
    let numbers = values.iter().take(3).take_while(|value| matches!(value, Number(_))).count();
    if let Some(own) = components(&values[..numbers]) {
        return Ok((call.plane.vector(own), &values[numbers..]));
    }
    Ok(match values {
        [Angle(_), ..] => (call.plane.x, values),
        [Point(a), Point(b), Point(c), rest @ ..] => (corner(call, b - a, c - a)?, rest),
        [Point(a), Point(b), rest @ ..] => (b - a, rest),
        [along, Point(a), Point(b), rest @ ..] if let Some(along) = direction(along) => {
            (corner(call, along, b - a)?, rest)
        }
        [Straight(line), Point(point), rest @ ..] | [Point(point), Straight(line), rest @ ..] => {
            match line.foot(*point).distance(*point) <= call.gap {
                true => (line.direction(), rest),
                false => (corner(call, line.vector(), point - line.start)?, rest),
            }
        }
        [curve, Point(point), rest @ ..] | [Point(point), curve, rest @ ..]
            if let Some(curve) = curve.curve() =>
        {
            let tangent = curve.tangent(curve.nearest(*point));
            (if call.has("CX") { unit(call.plane.z.cross(tangent))? } else { tangent }, rest)
        }
        [Shape(figure), Point(point), rest @ ..] => {
            (on_plane(call, nearest_on(call, figure, *point)?)?, rest)
        }
        [Shape(figure), rest @ ..] => {
            (on_plane(call, nearest_on(call, figure, DVec3::ZERO)?)?, rest)
        }
        [Plane(frame), Point(_), rest @ ..] | [Plane(frame), rest @ ..] => {
            (on_plane(call, *frame)?, rest)
        }
        [a, b, rest @ ..] if let (Some(a), Some(b)) = (direction(a), direction(b)) => {
            (normal(a, b)?, rest)
        }
        [Vector(vector), rest @ ..] => (*vector, rest),
        [Straight(line), rest @ ..] => (line.vector(), rest),
        [curve, Number(t)] if (0.0..=1.0).contains(t) && curve.curve().is_some() => {
            (call.selected(curve)?.tangent(*t), &[])
        }
        [conic, rest @ ..] if let Some(conic) = conic.conic() => {
            (on_plane(call, conic.frame())?, rest)
        }
        [curve @ Curved(_), rest @ ..] => match Value::from(call.selected(curve)?) {
            Straight(line) => (line.vector(), rest),
            other => (other.curve().map_or(DVec3::ZERO, |curve| curve.tangent(0.0)), rest),
        },
        _ => return Err(call.mismatch(values)),
    })
}

fn normal(a: DVec3, b: DVec3) -> Result<DVec3> {
    unit(unit(a)?.cross(unit(b)?)).map_err(|_| "parallel directions have no one normal".into())
}

/// The part of the way to a corner that lies along a direction or across it; else their normal.
fn corner(call: &Call<'_>, along: DVec3, to_corner: DVec3) -> Result<DVec3> {
    match call.which(&["PARL", "CX"]) {
        Some("PARL") => Ok(to_corner.project_onto_normalized(unit(along)?)),
        Some(_) => Ok(to_corner.reject_from_normalized(unit(along)?)),
        None => normal(along, to_corner),
    }
}

/// One of a plane's axes.
fn on_plane(call: &Call<'_>, Frame { x, y, z, .. }: Frame) -> Result<DVec3> {
    match call.which(&["PARL", "CX"]) {
        Some("PARL") => Ok(x),
        Some(_) => Ok(y),
        None => call.choose([z, x, y, -x, -y]),
    }
}
