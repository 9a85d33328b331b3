//! `C`

use std::f64::consts::TAU;

use glam::DVec3;

use super::call::{Call, all_numbers, direction};
use super::tangent_circles::{to_three, to_two};
use crate::fault::{Result, ensure};
use crate::geometry::{Conic, Frame, unit};
use crate::value::Value::{self, *};

pub(super) fn construct(call: &Call<'_>, values: &[Value]) -> Result<Conic> {
    let circle = match (call.which(&["ARC", "ARC1"]), values) {
        (Some("ARC"), _) => arc(call, values)?,
        (Some(_), [Point(a), Point(b), Point(c)]) => {
            call.has("CW");
            Conic::through_three([*a, *b, *c])?
        }
        (Some(_), _) => return Err(call.mismatch(values)),
        (None, _) if let Some([x0, y0, x1, y1, x, y]) = all_numbers(values).as_deref() => {
            let point = |x: &f64, y: &f64| Point(call.plane.lift((*x, *y).into()));
            arc(call, &[point(x0, y0), point(x1, y1), point(x, y)])?
        }
        (None, _) => {
            let circle = whole(call, values)?;
            if call.has("CW") && circle.sweep > 0.0 { circle.part(1.0, 0.0) } else { circle }
        }
    };
    Ok(if call.has("REV") { circle.part(1.0, 0.0) } else { circle })
}

fn whole(call: &Call<'_>, values: &[Value]) -> Result<Conic> {
    let is_element = |value: &Value| matches!(value, Point(_) | Straight(_) | Circle(_));
    match values {
        [Circle(circle)] => Ok(*circle),
        [Circle(circle), Number(more)] => circle.with_radius(circle.radius() + more),
        [curve @ Curved(_)] => match call.selected(curve)?.into() {
            Circle(circle) => Ok(circle),
            _ => Err("that segment is no circle".into()),
        },
        [Point(centre), Number(radius), rest @ ..] => {
            let circle = Conic::circle(call.plane_from(rest)?.at(*centre), radius.abs())?;
            Ok(Conic { sweep: TAU.copysign(*radius), ..circle })
        }
        [Point(centre), Point(start), rest @ ..] if matches!(rest, [] | [Vector(_)]) => {
            around(call, *centre, *start, rest)
        }
        [Straight(axis), Point(start)] => Conic::through(axis.start, axis.vector(), *start),
        [Point(centre), Circle(other)] => {
            let spoke = unit(centre - other.centre).unwrap_or(other.frame().x) * other.radius();
            let start = call.choose([other.centre + spoke, other.centre - spoke])?;
            around(call, *centre, start, &[Vector(other.normal())])
        }
        [Point(centre), other] if let Some(curve) = other.curve() => {
            around(call, *centre, curve.at(curve.parameter(*centre)), &[])
        }
        [Point(a), Point(b), Point(c)] => {
            Ok(Conic { sweep: TAU, ..Conic::through_three([*a, *b, *c])? })
        }
        [Point(_), Point(_), Point(_), Vector(_)] => arc(call, values),
        [a, b, Number(radius), rest @ ..] if is_element(a) && is_element(b) => {
            to_two(call, [a, b], *radius, rest)
        }
        [a, b, c] if values.iter().all(is_element) => to_three(call, [a, b, c]),
        _ => Err(call.mismatch(values)),
    }
}

/// Through a point, and as nearly in the given plane as that allows.
fn around(call: &Call<'_>, centre: DVec3, start: DVec3, rest: &[Value]) -> Result<Conic> {
    let (plane, spoke) = (call.plane_from(rest)?, start - centre);
    let axis = unit(plane.z.reject_from_normalized(unit(spoke)?)).unwrap_or(plane.y);
    Conic::through(centre, axis, start)
}

fn arc(call: &Call<'_>, values: &[Value]) -> Result<Conic> {
    let clockwise = call.has("CW");
    let swept = |circle: Conic, angle: f64| {
        ensure(angle.abs() > 1e-9, "the arc's angle is 0")?;
        let sweep = angle.clamp(-TAU, TAU);
        Ok(Conic { sweep: if clockwise { -sweep.abs() } else { sweep }, ..circle })
    };
    match values {
        [Point(start), Point(end), Point(centre), rest @ ..] => {
            let (mut axis, spokes) = (call.plane_from(rest)?.z, [start - centre, end - centre]);
            if rest.is_empty() && spokes.iter().any(|spoke| spoke.dot(axis).abs() > call.gap) {
                let across = || unit(axis.reject_from(spokes[0]));
                axis = unit(spokes[0].cross(spokes[1])).or_else(|_| across())?;
            }
            Ok(Conic::through(*centre, axis, *start)?.until(*end, clockwise))
        }
        [Point(centre), Point(start), Angle(angle), rest @ ..] => {
            swept(Conic::through(*centre, call.plane_from(rest)?.z, *start)?, *angle)
        }
        [Point(centre), Angle(from), Angle(to), Number(radius), rest @ ..] => {
            let circle = Conic::circle(call.plane_from(rest)?.at(*centre), *radius)?;
            Ok(Conic { from: *from, ..circle }.until(circle.at(to / TAU), clockwise))
        }
        [Point(start), Point(end), Number(radius), rest @ ..] => {
            let (axis, half) = (call.plane_from(rest)?.z, start.distance(*end) / 2.0);
            ensure(
                radius.abs() >= half - call.gap,
                "the radius is too small to reach both points",
            )?;
            let clockwise = clockwise || *radius < 0.0;
            let side = call.choose([1.0, -1.0])? * if clockwise { -1.0 } else { 1.0 };
            let left = unit(axis.cross(end - start))?;
            let centre = start.midpoint(*end)
                + left * side * (radius * radius - half * half).max(0.0).sqrt();
            Ok(Conic::through(centre, (end - start).cross(left), *start)?.until(*end, clockwise))
        }
        [Point(start), heading, Number(radius), rest @ ..] => {
            let heading = match (heading, heading.curve()) {
                (_, Some(curve)) => curve.tangent(curve.nearest(*start)),
                (Angle(angle), _) => call.plane.swing(call.plane.x, *angle, 0.0),
                _ => direction(heading).ok_or_else(|| call.mismatch(values))?,
            };
            let (angle, rest) = match rest {
                [first, rest @ ..] if let Some(angle) = first.angle() => (angle, rest),
                _ => (TAU, rest),
            };
            // A radius or an angle below 0 turns to the right, and both together to the left.
            let side = if clockwise || radius * angle < 0.0 { -1.0 } else { 1.0 };
            let frame = Frame::from_xy(*start, heading, call.plane_from(rest)?.z.cross(heading))?;
            let centre = start + frame.y * side * radius.abs();
            swept(Conic::through(centre, frame.z, *start)?, angle.abs() * side)
        }
        _ => Err(call.mismatch(values)),
    }
}
