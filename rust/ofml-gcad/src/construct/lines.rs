//! `L`

use glam::DVec3;

use super::call::{Call, bounded, direction, offsets, polar};
use super::{intersections, modify};
use crate::fault::{Result, ensure};
use crate::geometry::{Conic, Curve, Extent, Line, TINY, roots, unit};
use crate::value::Value::{self, *};

pub(super) fn construct(call: &Call<'_>, values: &[Value]) -> Result<Line> {
    let line = match call.has("TNG") {
        true => tangent(call, values)?,
        false => plain(call, values)?,
    };
    ensure(line.vector().length() > TINY, "the line's ends coincide")?;
    let line =
        if call.has("REV") { Line { start: line.end, end: line.start, ..line } } else { line };
    let is_endless = call.which(&["UNL", "UNL1", "UNL2"]).is_some();
    Ok(if is_endless { Line { extent: Extent::Onward, ..line } } else { line })
}

fn plain(call: &Call<'_>, values: &[Value]) -> Result<Line> {
    let plane = call.plane;
    match values {
        [Point(start), Point(end)] => Ok(Line::between(*start, *end)),
        [Offset(0, x)] => Line::endless(plane.origin + plane.x * x, plane.y, Extent::Centred),
        [Offset(1, y)] => Line::endless(plane.origin + plane.y * y, plane.x, Extent::Centred),
        [Vector(_), Circle(_) | Curved(_)] | [Circle(_) | Curved(_), _] | [Point(_), Curved(_)] => {
            tangent(call, values)
        }
        [Vector(along), rest @ ..] => {
            let (base, rest) = match rest {
                [Point(base), rest @ ..] => (*base, rest),
                _ => (plane.origin, rest),
            };
            let (length, rest) = match rest {
                [Number(length), rest @ ..] => (Some(*length), rest),
                _ => (None, rest),
            };
            let by = offsets(rest).ok_or_else(|| call.mismatch(values))?;
            directed(base + plane.vector(by), *along, length)
        }
        [Point(start), rest @ ..] => {
            let given = rest.first().and_then(direction);
            let swing = polar(&rest[usize::from(given.is_some())..]).filter(|_| !rest.is_empty());
            let (turn, tilt, length) = swing.ok_or_else(|| call.mismatch(values))?;
            directed(*start, plane.swing(given.unwrap_or(plane.x), turn, tilt), length)
        }
        [Straight(line)] => Ok(*line),
        [Straight(line), Number(distance)] => Ok(line.shifted(side(call, line)? * distance)),
        [Straight(a), Straight(b), rest @ ..] if let Some((turn, tilt, length)) = polar(rest) => {
            let (start, along) = match a.approach(b) {
                Some(corner) => (corner, a.away_from(corner) + b.away_from(corner)),
                None => (a.start.midpoint(b.foot(a.start)), a.vector()),
            };
            directed(start, unit(plane.swing(along, turn, tilt))?, length)
        }
        [Plane(a), Plane(b)] => intersections::of_planes(a, b),
        [Straight(line), Plane(onto)] => {
            let flatten = modify::flattening(onto, onto.z)?;
            let [start, end] = [line.start, line.end].map(|end| flatten.transform_point3(end));
            Ok(Line { start, end, ..*line })
        }
        [curve @ Curved(_)] => match call.selected(curve)? {
            Curve::Line(line) => Ok(line),
            _ => Err("that segment is no line".into()),
        },
        _ => Err(call.mismatch(values)),
    }
}

/// A direction of length 1 gives a line without ends, unless a length is given.
fn directed(start: DVec3, along: DVec3, length: Option<f64>) -> Result<Line> {
    match length {
        Some(length) => Ok(Line::between(start, start + unit(along)? * length)),
        None if (along.length() - 1.0).abs() < 1e-9 => Line::endless(start, along, Extent::Onward),
        None => Ok(Line::between(start, start + along)),
    }
}

/// Left, right, above or below a line; or the side on which a coordinate is higher or lower.
fn side(call: &Call<'_>, line: &Line) -> Result<DVec3> {
    let along = unit(line.vector())?;
    let left = unit(call.plane.z.cross(along)).unwrap_or(call.plane.y);
    let towards = match call.which(&["HIX", "HIY", "LOX", "LOY"]) {
        Some("HIX") => call.plane.x,
        Some("HIY") => call.plane.y,
        Some("LOX") => -call.plane.x,
        Some(_) => -call.plane.y,
        None => return call.choose([left, -left, along.cross(left), left.cross(along)]),
    };
    Ok(left * left.dot(towards).signum())
}

fn tangent(call: &Call<'_>, values: &[Value]) -> Result<Line> {
    let (curve, other) = match values {
        [Circle(a), Circle(b)] => return call.choose(between_circles(a, b)),
        [curve @ (Circle(_) | Curved(_)), other] | [other, curve @ (Circle(_) | Curved(_))] => {
            (bounded(curve)?, other)
        }
        _ => return Err(call.mismatch(values)),
    };
    call.context.budget.spend(8 * curve.weight())?;
    let normal = modify::normal_of(call, &curve);
    let touching = |along: &dyn Fn(f64) -> DVec3| {
        let mut found = roots(&curve.samples(), |t| curve.tangent(t).cross(along(t)).dot(normal));
        if curve.is_closed(call.gap) && found.first() == Some(&0.0) {
            found.retain(|t| *t < 1.0);
        }
        call.choose(found).map(|t| curve.at(t))
    };
    let along = match other {
        Point(point) if curve.distance(*point) <= call.gap => {
            return Line::endless(*point, curve.tangent(curve.nearest(*point)), Extent::Onward);
        }
        Point(point) => {
            return Ok(Line::between(
                *point,
                touching(&|t| (curve.at(t) - point).normalize_or_zero())?,
            ));
        }
        Angle(angle) => call.plane.swing(call.plane.x, *angle, 0.0),
        Vector(_) | Straight(_) => unit(direction(other).unwrap_or_default())?,
        _ => return Err(call.mismatch(values)),
    };
    Line::endless(touching(&|_| along)?, along, Extent::Onward)
}

/// The two outer tangents, the left one first, and then the two that cross.
fn between_circles(a: &Conic, b: &Conic) -> impl Iterator<Item = Line> {
    let (start, end) = (a.centre, b.centre);
    let (ahead, distance) = ((end - start).normalize_or_zero(), start.distance(end));
    let (left, radii) = (a.normal().cross(ahead), [a.radius(), b.radius()]);
    [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)].into_iter().filter_map(
        move |(outer, side)| {
            let cos = (radii[0] - outer * radii[1]) / distance;
            let spoke = ahead * cos + left * side * (1.0 - cos * cos).sqrt();
            (cos.abs() <= 1.0)
                .then(|| Line::between(start + spoke * radii[0], end + spoke * outer * radii[1]))
        },
    )
}
