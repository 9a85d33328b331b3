//! `T`, and the constructions that make one object from another of any kind.

use glam::{DAffine3, DMat3, DVec3};

use super::call::{Call, bounded, direction, parameter, share};
use super::{contour, intersections, notes, vectors};
use crate::fault::{Result, ensure};
use crate::geometry::{
    Curve, Extent, Frame, Line, Spline, Tolerance, area_vector, evenly, roots, subdivided,
    turn_about, unit,
};
use crate::value::Value::{self, *};

/// Gives `None` unless the call is a modification.
pub(super) fn construct(call: &Call<'_>, values: &[Value]) -> Result<Option<Value>> {
    let kinds: &[&str] = match call.letter {
        'T' => &[],
        'D' => &["MIR", "TRA"],
        _ => &["CUT", "IMP", "INT", "ISO", "MIR", "PARL", "PRJ", "TRA"],
    };
    let Some(kind) = call.which(kinds) else { return Ok(None) };
    call.has("REPL");
    Ok(Some(match (kind, values) {
        ("TRA", [object, how @ ..]) => moved(object, transformation(call, how)?)?,
        ("MIR", [object, mirror]) => moved(object, mirroring(call, mirror)?)?,
        ("IMP", [Model(drawing, place), Joint(number), rest @ ..]) => {
            let missing = || format!("the sub-model exports no J{number}");
            match (drawing.joints.get(number).ok_or_else(missing)?, rest) {
                (exported, []) => moved(exported, *place)?,
                (Note(note, ..), [Text(text)]) => moved(&notes::reworded(note, text)?, *place)?,
                _ => return Err(call.mismatch(values)),
            }
        }
        ("INT", _) => intersections::construct(call, values)?,
        ("PRJ", [object, onto]) => project(call, object, onto, None)?,
        ("PRJ", [object, onto, along]) if let Some(along) = direction(along) => {
            project(call, object, onto, Some(along))?
        }
        ("CUT", [curve, cutters @ ..]) if let Some(curve) = curve.curve() => {
            let part = cut(call, &curve, cutters)?;
            if call.has("REV") { part.reversed() } else { part }.into()
        }
        ("PARL", [curve, Number(distance), rest @ ..]) if let Some(curve) = curve.curve() => {
            let normal =
                if rest.is_empty() { normal_of(call, &curve) } else { call.plane_from(rest)?.z };
            parallel(call, &curve, *distance, normal)?.into()
        }
        ("ISO", [Shape(figure), Number(fixed)]) if let Some(surface) = figure.surface() => {
            call.context.budget.spend(64 * surface.weight())?;
            let (along, fixed) = (usize::from(call.has("CX")), share(*fixed)?);
            let at = |t| figure.place.transform_point3(surface.along(along, t, fixed));
            let seeds = subdivided(&surface.creases()[along], 8);
            let fine = Tolerance::refine(&seeds, |a, b| Tolerance::FINE.accepts(a, b, at));
            Curve::polygon(&fine.into_iter().map(at).collect::<Vec<_>>())?.into()
        }
        _ => return Err(call.mismatch(values)),
    }))
}

pub(super) fn transformation(call: &Call<'_>, values: &[Value]) -> Result<DAffine3> {
    call.has("TRA");
    let motion = match values {
        [axis @ .., angle] if call.has("ROT") => match (call.axis(axis)?, angle.angle()) {
            ((axis, []), Some(angle)) => turn_about(axis.origin, axis.z, angle),
            _ => return Err(call.mismatch(values)),
        },
        [Motion(motion)] => *motion,
        [Plane(frame)] => frame.place(),
        _ => return vectors::construct(call, values).map(DAffine3::from_translation),
    };
    Ok(if call.has("REV") { motion.inverse() } else { motion })
}

fn moved(object: &Value, by: DAffine3) -> Result<Value> {
    Ok(match object {
        Point(point) => Point(by.transform_point3(*point)),
        Vector(vector) => Vector(by.transform_vector3(*vector)),
        Plane(frame) => Plane(frame.moved(by)?),
        Shape(figure) => Shape(figure.moved(by)),
        Note(figure, color, image) => Note(figure.moved(by), *color, image.clone()),
        Model(drawing, place) => Model(drawing.clone(), by * *place),
        _ if let Some(curve) = object.curve() => curve.moved(by).into(),
        _ => return Err(format!("a {} cannot be moved", object.description()).into()),
    })
}

/// Moves each point along a direction by `share` of its way to a plane.
fn towards(plane: &Frame, along: DVec3, share: f64) -> Result<DAffine3> {
    let slope = unit(along)?.dot(plane.z);
    ensure(slope.abs() > 1e-9, "the direction is parallel to the plane")?;
    let step = unit(along)? * share / slope;
    let matrix =
        DMat3::IDENTITY - DMat3::from_cols(step * plane.z.x, step * plane.z.y, step * plane.z.z);
    Ok(DAffine3::from_mat3_translation(matrix, step * plane.origin.dot(plane.z)))
}

pub(super) fn flattening(plane: &Frame, along: DVec3) -> Result<DAffine3> {
    towards(plane, along, 1.0)
}

/// A line mirrors as the plane does that stands upright on it.
fn mirroring(call: &Call<'_>, mirror: &Value) -> Result<DAffine3> {
    let plane = match mirror {
        Plane(plane) => *plane,
        Straight(line) => match Frame::from_z(line.start, line.direction().cross(call.plane.z)) {
            Ok(plane) => plane,
            Err(_) => return Ok(turn_about(line.start, call.plane.z, std::f64::consts::PI)),
        },
        other => return Err(format!("a {} is no mirror", other.description()).into()),
    };
    towards(&plane, plane.z, 2.0)
}

fn project(call: &Call<'_>, object: &Value, onto: &Value, along: Option<DVec3>) -> Result<Value> {
    match (object, onto) {
        (Point(point), _) => project_point(call, *point, onto, along).map(Point),
        (_, Plane(plane)) if let Some(curve) = object.curve() => {
            Ok(curve.moved(flattening(plane, along.unwrap_or(plane.z))?).into())
        }
        (Straight(line), Straight(onto)) if along.is_none() => {
            Ok(Straight(Line::between(onto.foot(line.start), onto.foot(line.end))))
        }
        _ => {
            let curve = bounded(object)?;
            let point = |t: f64| project_point(call, curve.at(t), onto, along);
            let points: Vec<DVec3> =
                curve.samples().into_iter().map(point).collect::<Result<_>>()?;
            Ok(Curve::polygon(&points)?.into())
        }
    }
}

/// Without a direction, the solutions are the feet of the normals, the nearest first.
pub(super) fn project_point(
    call: &Call<'_>,
    point: DVec3,
    onto: &Value,
    along: Option<DVec3>,
) -> Result<DVec3> {
    call.context.budget.spend(onto.weight())?;
    let mut feet = match (onto, along) {
        (_, Some(along)) => intersections::points(
            call,
            &Straight(Line::endless(point, along, Extent::Centred)?),
            onto,
        )?,
        (Straight(line), _) => vec![line.foot(point)],
        (Plane(plane), _) => vec![point - plane.z * plane.height(point)],
        (Shape(figure), _) => vec![intersections::nearest_on(call, figure, point)?.origin],
        (Circle(circle), _) => {
            let spoke = unit((point - circle.centre).reject_from(circle.normal()));
            let spoke = spoke.map_err(|_| "the point lies on the circle's axis")? * circle.radius();
            vec![circle.centre + spoke, circle.centre - spoke]
        }
        (Curved(curve), _) if call.choice() == 0 => vec![curve.at(curve.nearest(point))],
        (Curved(curve), _) => {
            let feet = roots(&curve.samples(), |t| (curve.at(t) - point).dot(curve.tangent(t)));
            feet.into_iter().chain([curve.nearest(point)]).map(|t| curve.at(t)).collect()
        }
        _ => return Err(format!("nothing is projected onto a {}", onto.description()).into()),
    };
    feet.sort_by(|a, b| a.distance(point).total_cmp(&b.distance(point)));
    feet.dedup_by(|a, b| a.distance(*b) <= call.gap);
    call.choose(feet)
}

/// One cutter parts a curve, and two leave what lies between them.
fn cut(call: &Call<'_>, curve: &Curve, cutters: &[Value]) -> Result<Curve> {
    let places = |cutter: &Value| -> Result<Vec<f64>> {
        let points = match cutter {
            Number(t) => return Ok(vec![parameter(curve, *t)?]),
            Point(point) => vec![*point],
            _ => intersections::points(call, &curve.clone().into(), cutter)?,
        };
        Ok(points.into_iter().map(|point| curve.parameter(point)).collect())
    };
    let is_closed = curve.is_closed(call.gap);
    let spans: Vec<(f64, f64)> = match cutters {
        [only] => {
            let mut places = places(only)?;
            ensure(!places.is_empty(), "the cutter does not meet the curve")?;
            places.sort_by(f64::total_cmp);
            let ends = match is_closed && places.len() > 1 {
                true => [&places[..], &places[..1]].concat(),
                false => [&[0.0], &places[..], &[1.0]].concat(),
            };
            ends.windows(2).map(|span| (span[0], span[1])).collect()
        }
        [first, second] => {
            let (starts, ends) = (places(first)?, places(second)?);
            call.context.budget.spend(starts.len() * ends.len())?;
            starts.iter().flat_map(|from| ends.iter().map(|to| (*from, *to))).collect()
        }
        _ => return Err("one or two cutters are needed".into()),
    };
    let (from, to) =
        call.choose(spans.into_iter().filter(|(from, to)| (from - to).abs() > 1e-9))?;
    Ok(if is_closed { curve.around(from, to) } else { curve.part(from, to) })
}

/// The normal of a flat curve, on the side that the construction plane's points to.
pub(super) fn normal_of(call: &Call<'_>, curve: &Curve) -> DVec3 {
    if let Curve::Conic(conic) = curve {
        return conic.normal();
    }
    let points: Vec<DVec3> = evenly(24).into_iter().map(|t| curve.at(t)).collect();
    let normals = (3..=points.len()).map(|count| area_vector(&points[..count]));
    let widest = normals.max_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or_default();
    let normal = if widest.length() > call.gap { widest.normalize() } else { call.plane.z };
    if normal.dot(call.plane.z) < -1e-9 { -normal } else { normal }
}

/// To the left, for a distance above 0. Corners stay sharp.
fn parallel(call: &Call<'_>, curve: &Curve, distance: f64, normal: DVec3) -> Result<Curve> {
    let beside = |piece: &Curve| {
        let at =
            |t: f64| piece.at(t) + normal.cross(piece.tangent(t)).normalize_or_zero() * distance;
        Ok(match piece {
            Curve::Line(line) => Curve::Line(line.shifted(at(0.0) - line.start)),
            Curve::Conic(circle) if circle.is_circle() => {
                let radius =
                    (at(0.0) - circle.centre).dot((circle.at(0.0) - circle.centre).normalize());
                Curve::Conic(circle.with_radius(radius)?)
            }
            _ => {
                call.context.budget.spend(16 * piece.weight())?;
                let parameters = subdivided(&piece.samples(), 2);
                let points = parameters.iter().copied().map(at).collect();
                Curve::spline(Spline::interpolate(&parameters, points, 3)?)
            }
        })
    };
    let mut pieces: Vec<Curve> = curve.pieces().iter().map(beside).collect::<Result<_>>()?;
    if pieces.len() == 1 {
        return Ok(pieces.remove(0));
    }
    if curve.is_closed(call.gap) {
        // The corner at the start needs trimming too, so the contour starts within a piece.
        let first = pieces[0].clone();
        pieces[0] = first.part(0.5, 1.0);
        pieces.push(first.part(0.0, 0.5));
    }
    contour::follow(&pieces, call.context)
}
