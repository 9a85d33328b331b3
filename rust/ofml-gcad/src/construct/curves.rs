//! `S`

use std::f64::consts::TAU;

use glam::DVec3;

use super::call::{Call, bounded, direction, leading_points};
use super::{modify, splines};
use crate::fault::{Result, ensure};
use crate::geometry::{Clothoid, Conic, Curve, Frame, TINY, Tolerance, unit};
use crate::value::Value::{self, *};

const KINDS: &[&str] =
    &["BEZ", "BSP", "BSP1", "CCV2", "CLOT", "ELL", "POL", "POL2", "PSP3", "RBEZ", "RBSP", "REC"];

pub(super) fn construct(call: &Call<'_>, values: &[Value]) -> Result<Curve> {
    let curve = match (call.which(KINDS), values) {
        (None, [curve]) => call.selected(curve)?,
        (Some("POL"), _) => polygon(call, values)?,
        (Some("POL2"), _) => {
            polygon(call, values)?.moved(modify::flattening(&call.plane, call.plane.z)?)
        }
        (Some("CCV2"), [polygon, Number(_)]) => {
            Curve::contour(bounded(polygon)?.pieces().to_vec())?
        }
        (Some("REC"), [Point(corner), a, b])
            if let (Some(a), Some(b)) = (direction(a), direction(b)) =>
        {
            Curve::polygon(&[DVec3::ZERO, a, a + b, b, DVec3::ZERO].map(|way| corner + way))?
        }
        (Some("ELL"), _) => ellipse(call, values)?,
        (Some("CLOT"), _) => clothoid(call, values)?,
        (Some("BSP"), _) => splines::b_spline(call, values)?,
        (Some("BSP1"), _) => splines::joined(call, values)?,
        (Some("RBSP"), _) => splines::from_knots(call, values, true)?,
        (Some("BEZ"), _) => splines::bezier(call, values, false)?,
        (Some("RBEZ"), _) => splines::bezier(call, values, true)?,
        (Some("PSP3"), _) => splines::polynomial(call, values)?,
        _ => return Err(call.mismatch(values)),
    };
    Ok(if call.has("REV") { curve.reversed() } else { curve })
}

fn polygon(call: &Call<'_>, values: &[Value]) -> Result<Curve> {
    let (curve, onto, rest) = match (leading_points(values), values) {
        ((points, []), _) => return Curve::polygon(&points),
        (_, [curve, Plane(onto), rest @ ..]) => (bounded(curve)?, Some(onto), rest),
        (_, [curve, rest @ ..]) if curve.curve().is_some() => (bounded(curve)?, None, rest),
        _ => return Err(call.mismatch(values)),
    };
    let chord = match rest {
        [] => call.context.standards.chord,
        [Number(chord)] if *chord > 0.0 => *chord,
        _ => return Err(call.mismatch(values)),
    };
    let polygon = Curve::polygon(&curve.points(Tolerance::new(chord, 0.5)))?;
    call.context.budget.spend(polygon.weight())?;
    onto.map_or(Ok(polygon.clone()), |onto| Ok(polygon.moved(modify::flattening(onto, onto.z)?)))
}

fn ellipse(call: &Call<'_>, values: &[Value]) -> Result<Curve> {
    let (centre, major, other, ends) = match values {
        [Circle(circle), Plane(onto)] | [Plane(onto), Circle(circle)] => {
            return Ok(Curve::Conic(circle.moved(modify::flattening(onto, onto.z)?)));
        }
        [Point(centre), Point(a), Point(b), ends @ ..] => (*centre, a - centre, b - centre, ends),
        [Point(centre), Vector(a), Vector(b), ends @ ..] => (*centre, *a, *b, ends),
        _ => return Err(call.mismatch(values)),
    };
    // The second point lies anywhere on the ellipse, not only at the end of its other axis.
    let across = other.reject_from_normalized(unit(major)?);
    let cos = other.dot(major) / major.length_squared();
    ensure(
        cos.abs() < 1.0 - 1e-9 && across.length() > TINY,
        "no ellipse passes through that point",
    )?;
    let whole =
        Conic { centre, x: major, y: across / (1.0 - cos * cos).sqrt(), from: 0.0, sweep: TAU };
    let (start, end) = match ends {
        [] => (whole.at(0.0), whole.at(0.0)),
        [Point(start)] => (*start, *start),
        [Point(start), Point(end)] => (*start, *end),
        _ => return Err(call.mismatch(values)),
    };
    Ok(Curve::Conic(Conic { from: whole.angle_of(start), ..whole }.until(end, call.has("CW"))))
}

fn clothoid(call: &Call<'_>, values: &[Value]) -> Result<Curve> {
    let [Point(start), heading, turn, Number(first), Number(last), rest @ ..] = values else {
        return Err(call.mismatch(values));
    };
    let plane = call.plane_from(rest)?;
    let heading =
        heading.angle().map(|angle| plane.swing(plane.x, angle, 0.0)).or(direction(heading));
    let (heading, turn) = heading.zip(turn.angle()).ok_or_else(|| call.mismatch(values))?;
    ensure(
        (1e-9..=4.0 * TAU).contains(&turn.abs()),
        "the angle must be above 0 and at most 1440°",
    )?;
    let curvatures =
        [first, last].map(|radius| if radius.abs() > TINY { 1.0 / radius.abs() } else { 0.0 });
    ensure(curvatures != [0.0; 2], "one of the radii must not be 0")?;
    let frame = Frame::from_xy(*start, heading, plane.z.cross(heading))?;
    Ok(Curve::Clothoid(Clothoid::new(frame, turn, curvatures).into()))
}
