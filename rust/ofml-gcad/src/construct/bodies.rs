//! `B`

use glam::{DAffine3, DVec3};

use super::call::{Call, bounded};
use super::surfaces::meridian;
use crate::fault::{Result, ensure};
use crate::geometry::{
    Conic, Curve, Figure, Form, Frame, Line, Loft, Revolution, Surface, TINY, Tolerance,
    area_vector, unit,
};
use crate::value::Value::{self, *};

pub(super) fn construct(call: &Call<'_>, values: &[Value]) -> Result<Figure> {
    match (call.which(&["BREP", "CON", "PRISM", "SPH", "TOR"]), values) {
        (None, [Shape(figure)]) => Ok(figure.clone()),
        (Some("SPH"), [Circle(circle)]) => sphere(circle.frame(), circle.radius()),
        (Some("SPH"), [Point(centre), Number(radius)]) => sphere(call.plane.at(*centre), *radius),
        (Some("SPH"), [Point(centre), Point(on)]) => {
            sphere(call.plane.at(*centre), centre.distance(*on))
        }
        (Some("SPH"), [Point(centre), Circle(like)]) => {
            sphere(call.plane.at(*centre), like.radius())
        }
        (Some("CON"), [Point(bottom), Point(top), Number(first), Number(last)]) => {
            cone(*bottom, *top, [*first, *last])
        }
        (Some("CON"), [Circle(base), Circle(top)]) => {
            cone(base.centre, top.centre, [base.radius(), top.radius()])
        }
        (Some("CON"), [Circle(base), Point(tip)]) => cone(base.centre, *tip, [base.radius(), 0.0]),
        (Some("CON"), [Circle(base), Number(height), Number(radius)]) => {
            cone(base.centre, base.centre + base.normal() * height, [base.radius(), *radius])
        }
        (Some("TOR"), _) => torus(call, values),
        (Some("PRISM"), [base, top]) => prism(call, bounded(base)?, top),
        (Some("BREP"), [_, ..]) => {
            let face = |value: &Value| match value {
                Shape(face) if !matches!(*face.form, Form::Shell(_)) => Ok(face.clone()),
                _ => Err("a shell is made of surfaces".into()),
            };
            let faces: Vec<Figure> =
                values.iter().flat_map(Value::members).map(face).collect::<Result<_>>()?;
            ensure(!faces.is_empty(), "a shell needs surfaces")?;
            Ok(Figure::new("brep", Form::Shell(faces)))
        }
        _ => Err(call.mismatch(values)),
    }
}

fn turned(kind: &'static str, axis: Frame, profile: Curve) -> Figure {
    Figure::new(
        kind,
        Form::Solid(Surface::Revolution(Revolution::whole(axis.origin, axis.z, profile))),
    )
}

fn sphere(frame: Frame, radius: f64) -> Result<Figure> {
    Ok(turned("sphere", frame, meridian(frame, radius)?))
}

fn cone(bottom: DVec3, top: DVec3, [first, last]: [f64; 2]) -> Result<Figure> {
    ensure(
        first.min(last) >= 0.0 && first.max(last) > TINY,
        "the radii must be 0 or more, and not both 0",
    )?;
    let axis = Frame::from_z(bottom, top - bottom).map_err(|_| "the cone has no height")?;
    Ok(turned(
        "cone",
        axis,
        Curve::Line(Line::between(bottom + axis.x * first, top + axis.x * last)),
    ))
}

fn torus(call: &Call<'_>, values: &[Value]) -> Result<Figure> {
    let (axis, rest) = call.axis(values)?;
    let (centre, radius) = match rest {
        [Number(major), Number(minor)] => (axis.origin + axis.x * major, *minor),
        [Circle(ring)] => (ring.centre, ring.radius()),
        _ => return Err(call.mismatch(values)),
    };
    let frame = Frame::from_zx(centre, axis.z, centre - axis.origin)?;
    let ring = Conic::circle(Frame { y: frame.z, z: -frame.y, ..frame }, radius)?;
    // A ring that reaches over the axis gives an apple, of which only the outside is kept.
    let major = axis.flatten(centre).length();
    let half = (-major / radius).max(-1.0).acos();
    let ring = if major < radius { Conic { from: -half, sweep: 2.0 * half, ..ring } } else { ring };
    Ok(turned("torus", axis, Curve::Conic(ring)))
}

fn prism(call: &Call<'_>, base: Curve, top: &Value) -> Result<Figure> {
    ensure(base.is_closed(call.gap), "the base is not closed")?;
    let base = match base.is_closed(1e-5) {
        true => base,
        false => Curve::contour(vec![
            base.clone(),
            Curve::Line(Line::between(base.end(), base.start())),
        ])?,
    };
    let normal = match &base {
        Curve::Conic(conic) => conic.normal(),
        _ => {
            unit(area_vector(&base.points(Tolerance::FINE))).map_err(|_| "the base has no area")?
        }
    };
    let lifted = |way| base.moved(DAffine3::from_translation(way));
    let top = match top {
        Number(thickness) => lifted(normal * thickness),
        Vector(way) => lifted(*way),
        Point(tip) => Curve::point(*tip),
        other => {
            bounded(other).ok().filter(|top| top.is_closed(1e-5)).ok_or("the top is not closed")?
        }
    };
    ensure((top.start() - base.start()).dot(normal).abs() > TINY, "the prism has no height")?;
    Ok(Figure::new("prism", Form::Solid(Surface::Loft(Loft::ruled(base, top)?))))
}
