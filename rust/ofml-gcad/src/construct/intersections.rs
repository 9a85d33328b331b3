//! `INT`: the points and curves in which two objects meet.

use glam::{DVec2, DVec3};

use super::call::{Call, parameter};
use crate::fault::{Fault, Result};
use crate::geometry::{
    Conic, Curve, Extent, Figure, Form, Frame, Line, TINY, Tolerance, area_vector, crossings,
    roots, unit,
};
use crate::tessellate::{Cutter, Facets, placed, sections};
use crate::value::Value::{self, *};

/// A curve of intersection has about as many points as a circle at the highest resolution.
const SECTION: f64 = 1.0;

pub(super) fn construct(call: &Call<'_>, values: &[Value]) -> Result<Value> {
    let [a, b] = values else { return Err(call.mismatch(values)) };
    let is_polygon = call.has("POL");
    let pairs = || a.members().iter().flat_map(|a| b.members().iter().map(move |b| (a, b)));
    call.context.budget.spend(a.members().len() * b.members().len())?;
    if call.letter == 'P' {
        let all = pairs().map(|(a, b)| points(call, a, b)).collect::<Result<Vec<_>>>()?;
        return call.choose(all.into_iter().flatten()).map(Point);
    }
    let (cut, by) = match (a.members(), b.members()) {
        ([Plane(a)], [Plane(b)]) => return of_planes(a, b).map(Straight),
        ([Plane(_)], _) => (b.members(), a.members()),
        both => both,
    };
    let cutter = match by {
        [Plane(plane)] => Cutter::Plane(*plane),
        _ => Cutter::Facets(facets(call, by)?),
    };
    let mut runs = sections(&facets(call, cut)?, &cutter, call.context.budget)?;
    if (1..=call.choice()).contains(&runs.len()) {
        let message = format!("the objects meet in only {} curves; the last is taken", runs.len());
        call.context
            .warnings
            .borrow_mut()
            .push(Fault::warning(ofml_scene::Code::BadGeometry, message));
    }
    runs.truncate(call.choice() + 1);
    let mut run = runs.pop().ok_or("the objects do not meet")?;
    if let ([Shape(figure)], Cutter::Plane(plane)) = (cut, &cutter) {
        settle(call, &mut run, figure, plane)?;
    }
    Ok(recognise(&run, call.gap)
        .filter(|_| !is_polygon)
        .map_or_else(|| Curve::polygon(&run), Ok)?
        .into())
}

/// Bodies are cut without their caps.
fn facets(call: &Call<'_>, shapes: &[Value]) -> Result<Facets> {
    let mut all = Facets::default();
    for shape in shapes {
        let Shape(figure) = shape else { return Err(call.mismatch(shapes)) };
        let figure = match &*figure.form {
            Form::Solid(wall) => Figure::patch(figure.kind, wall.clone()).moved(figure.place),
            _ => figure.clone(),
        };
        let own = placed(&figure, Tolerance::new(call.context.standards.size, SECTION))?;
        call.context
            .budget
            .spend(own.points.len() * figure.surface().map_or(1, |own| own.weight() / 64))?;
        all.append(&own);
    }
    Ok(all)
}

/// Moves points that were found on triangles onto the true surface, within the plane.
fn settle(call: &Call<'_>, run: &mut [DVec3], figure: &Figure, plane: &Frame) -> Result<()> {
    let Some(surface) = figure.surface() else { return Ok(()) };
    call.context.budget.spend(run.len() * surface.weight() / 4)?;
    let (back, landmarks) = (figure.place.inverse(), surface.landmarks());
    let normal = back.transform_vector3(plane.z);
    let periodic = [0, 1].map(|direction| surface.is_closed(direction)).into();
    let keep =
        |at: DVec2| DVec2::select(periodic, at - at.floor(), at.clamp(DVec2::ZERO, DVec2::ONE));
    for point in run {
        let mut target = back.transform_point3(*point);
        let distance = |own: &&(DVec2, DVec3)| own.1.distance_squared(target);
        let start = landmarks.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let mut at = start.map_or(DVec2::ZERO, |own| own.0);
        for _ in 0..3 {
            at = surface.descend(at, |own| own - target, keep);
            let (across, miss) = (surface.normal(at), surface.at(at) - target);
            let within = across.reject_from_normalized(normal);
            if within.length() > 0.1 {
                target += within * miss.dot(across) / within.length_squared();
            }
        }
        *point = figure.place.transform_point3(target);
    }
    Ok(())
}

/// The line or the arc on which all the points lie, if there is one.
fn recognise(run: &[DVec3], gap: f64) -> Option<Curve> {
    let (first, last) = (run[0], run[run.len() - 1]);
    let line = Curve::Line(Line::between(first, last));
    let arc = || {
        let circle =
            Conic::through_three([first, run[run.len() / 3], run[2 * run.len() / 3]]).ok()?;
        let end = if first.distance(last) <= gap { first } else { last };
        (run.len() > 8).then(|| Curve::Conic(circle.until(end, false)))
    };
    [line]
        .into_iter()
        .chain(arc())
        .find(|curve| run.iter().all(|point| curve.distance(*point) <= gap))
}

pub(super) fn of_planes(a: &Frame, b: &Frame) -> Result<Line> {
    let along = unit(a.z.cross(b.z)).map_err(|_| "the planes are parallel")?;
    let down = a.z.cross(along);
    Line::endless(a.origin - down * b.height(a.origin) / down.dot(b.z), along, Extent::Centred)
}

/// Where a curve meets another, a plane or a surface, in order along the curve.
pub(super) fn points(call: &Call<'_>, a: &Value, b: &Value) -> Result<Vec<DVec3>> {
    match (a.curve(), b.curve(), b) {
        (Some(a), Some(b), _) => crossings(&a, &b, call.gap, call.context.budget),
        (Some(curve), _, Number(t)) => Ok(vec![curve.at(parameter(&curve, *t)?)]),
        (Some(curve), _, Plane(plane)) => Ok(in_plane(call, &curve, plane)),
        (Some(curve), _, Shape(figure)) => in_figure(call, &curve, figure),
        (None, Some(_), _) if matches!(a, Plane(_) | Shape(_)) => points(call, b, a),
        _ => Err(call.mismatch(&[a.clone(), b.clone()])),
    }
}

fn in_plane(call: &Call<'_>, curve: &Curve, plane: &Frame) -> Vec<DVec3> {
    if let Curve::Line(line) = curve {
        let slope = line.direction().dot(plane.z);
        let point = line.start - line.direction() * plane.height(line.start) / slope;
        return Vec::from_iter((slope.abs() > 1e-10).then_some(point));
    }
    let found = roots(&curve.samples(), |t| plane.height(curve.at(t)));
    let mut points: Vec<DVec3> = found.into_iter().map(|t| curve.at(t)).collect();
    if points.len() > 1 && points[0].distance(points[points.len() - 1]) <= call.gap {
        points.pop();
    }
    points
}

fn in_figure(call: &Call<'_>, curve: &Curve, figure: &Figure) -> Result<Vec<DVec3>> {
    let Some(surface) = figure.surface() else {
        return Ok(in_plane(call, curve, &nearest_on(call, figure, DVec3::ZERO)?));
    };
    call.context.budget.spend(64 * surface.weight() * curve.weight())?;
    let own = curve.moved(figure.place.inverse());
    // For a line this measure is linear; for a curve it is that of the tangent nearby.
    let offset = |point: DVec3| point - own.at(own.parameter(point));
    let mut starts = surface.landmarks();
    starts.sort_by_cached_key(|start| (offset(start.1).length() / TINY) as i64);
    let keep = |at: DVec2| at.clamp(DVec2::ZERO, DVec2::ONE);
    let ends = starts[..24].iter().map(|start| surface.at(surface.descend(start.0, offset, keep)));
    let mut found: Vec<DVec3> = ends.filter(|point| offset(*point).length() <= call.gap).collect();
    found.sort_by(|a, b| own.parameter(*a).total_cmp(&own.parameter(*b)));
    found.dedup_by(|a, b| a.distance(*b) <= 10.0 * call.gap);
    Ok(found.into_iter().map(|point| figure.place.transform_point3(point)).collect())
}

/// The plane that touches a surface where it is nearest to a point, with x along u.
pub(super) fn nearest_on(call: &Call<'_>, figure: &Figure, point: DVec3) -> Result<Frame> {
    let target = figure.place.inverse().transform_point3(point);
    let frame = match (&*figure.form, figure.surface()) {
        (Form::Planar(boundaries), _) => {
            call.context.budget.spend(boundaries[0].weight())?;
            let ring = boundaries[0].points(Tolerance::FINE);
            let plane = Frame::from_z(ring[0], area_vector(&ring))?;
            plane.at(target - plane.z * plane.height(target))
        }
        (_, Some(surface)) => {
            call.context.budget.spend(8 * surface.weight())?;
            let at = surface.least(|own| own - target);
            Frame::from_zx(surface.at(at), surface.normal(at), surface.slopes(at)[0])?
        }
        _ => return Err("a planar or a curved surface is needed".into()),
    };
    frame.moved(figure.place)
}
