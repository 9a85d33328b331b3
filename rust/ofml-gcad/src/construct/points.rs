//! `P`

use glam::{DVec2, DVec3};

use super::call::{Call, components, direction, nth, offsets, parameter, polar, share};
use super::{intersections, modify};
use crate::fault::Result;
use crate::geometry::{Conic, Curve, Line, turn_about, unit};
use crate::value::Pick;
use crate::value::Value::{self, *};

pub(super) fn construct(call: &Call<'_>, values: &[Value]) -> Result<DVec3> {
    let plane = call.plane;
    Ok(match values {
        [_, ..] if let Some(own) = components(values).or_else(|| offsets(values)) => {
            plane.point(own)
        }
        [Point(point), rest @ ..] if let Some(by) = offsets(rest) => point + plane.vector(by),
        [Plane(frame)] => frame.origin,
        [Model(_, place)] => place.translation,
        [Plane(frame), Point(point)] => frame.point(*point),
        [Plane(frame), rest @ ..] if let Some(own) = components(rest) => frame.point(own),

        [Point(point), Vector(vector)] => point + vector,
        [Point(point), along @ (Vector(_) | Straight(_)), Number(length), rest @ ..] => {
            let along = unit(direction(along).unwrap_or_default())?;
            match rest {
                [] => point + along * length,
                [Number(left)] => point + along * length + unit(plane.z.cross(along))? * left,
                _ => return Err(call.mismatch(values)),
            }
        }
        [Point(point), rest @ ..]
            if let (Angle(_), Some((turn, tilt, Some(length)))) = (&rest[0], polar(rest)) =>
        {
            point + plane.swing(plane.x, turn, tilt) * length
        }
        [Point(a), Point(b)] => a.midpoint(*b),
        [Point(centre), Point(point), Angle(angle), axis] if let Some(axis) = direction(axis) => {
            turn_about(*centre, unit(axis)?, *angle).transform_point3(*point)
        }
        [Point(centre), arm @ (Point(_) | Vector(_)), rest @ ..]
            if let Some((turn, tilt, length)) = polar(rest) =>
        {
            let arm = if let Point(end) = arm {
                end - centre
            } else {
                direction(arm).unwrap_or_default()
            };
            let arm = plane.swing(arm, turn, tilt);
            centre + length.map_or(Ok(arm), |length| unit(arm).map(|arm| arm * length))?
        }
        [Point(point), Straight(axis), Angle(angle)] => {
            turn_about(axis.start, unit(axis.vector())?, *angle).transform_point3(*point)
        }

        [Point(point), Point(on), Vector(along)] => {
            Line::between(*on, on + unit(*along)?).foot(*point)
        }
        [Point(point), Vector(along), onto] => {
            modify::project_point(call, *point, onto, Some(*along))?
        }
        [Point(point), onto] => modify::project_point(call, *point, onto, None)?,

        [Shape(figure), Number(u), Number(v)] if let Some(surface) = figure.surface() => {
            figure.place.transform_point3(surface.at(DVec2::new(share(*u)?, share(*v)?)))
        }
        [curve] if let Some(curve) = curve.curve() => characteristic(call, curve)?,
        [curve, Number(t)] if let Some(curve) = curve.curve() => {
            let curve = call.segment(curve, call.choices.len())?;
            curve.at(parameter(&curve, *t)?)
        }
        [a, b] => call.choose(intersections::points(call, a, b)?)?,
        _ => return Err(call.mismatch(values)),
    })
}

/// The point of a curve that the last choice names. Those before it name a segment.
fn characteristic(call: &Call<'_>, curve: Curve) -> Result<DVec3> {
    let (pick, segments) = match call.choices.last() {
        None | Some((Pick::Seg, _)) => (None, call.choices.len()),
        Some(last) => (Some(*last), call.choices.len() - 1),
    };
    let curve = call.segment(curve, segments)?;
    let (index, points) = match (pick, &curve) {
        (None, Curve::Conic(conic)) => return Ok(conic.centre),
        (None, _) => return Ok(curve.start()),
        (Some((Pick::Pti, index)), _) | (Some((Pick::Mod, index)), Curve::Polygon(_)) => {
            (index, curve.defining_points())
        }
        (Some((_, index)), Curve::Conic(conic)) => {
            let focus = focus(conic);
            let centre = conic.centre;
            (index, vec![curve.start(), curve.end(), centre, centre + focus, centre - focus])
        }
        (Some((_, index)), _) => (index, vec![curve.start(), curve.end(), curve.at(0.5)]),
    };
    nth(points, index, "point")
}

/// From the centre to a focus.
fn focus(Conic { x, y, .. }: &Conic) -> DVec3 {
    let (xx, yy) = (x.length_squared(), y.length_squared());
    let (sin, cos) = ((2.0 * x.dot(*y)).atan2(xx - yy) / 2.0).sin_cos();
    let (major, minor) = (x * cos + y * sin, y * cos - x * sin);
    major.normalize_or_zero() * (major.length_squared() - minor.length_squared()).max(0.0).sqrt()
}
