//! `A`

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DVec3};

use super::call::{Call, bounded, count, curve_or_point, leading_points, parameter};
use super::splines;
use crate::fault::{Result, ensure};
use crate::geometry::{
    Conic, Curve, Figure, Form, Frame, Line, Loft, Revolution, Surface, Sweep, TINY,
};
use crate::limits::{MAX_SECTIONS, at_most};
use crate::value::Value::{self, *};

const KINDS: &[&str] =
    &["BSP", "CYL", "FSUB", "HAT", "RBSP", "RCIR", "RSTRIP", "SPH", "SRU", "SRV", "SWEEP", "SWP"];

pub(super) fn construct(call: &Call<'_>, values: &[Value]) -> Result<Figure> {
    let turned = |kind, revolution| Figure::patch(kind, Surface::Revolution(revolution));
    Ok(match (call.which(KINDS), values) {
        (None, [Shape(figure)]) => figure.clone(),
        (None, [_, ..]) => Figure::new("planar", Form::Planar(boundaries(values)?)),
        (Some("FSUB"), [Shape(support), rest @ ..]) => trimmed(support, rest)?,
        (Some("SRU"), [first, second]) => {
            let first = curve_or_point(first)?;
            let second = match second {
                Vector(way) => first.moved(DAffine3::from_translation(*way)),
                other => curve_or_point(other)?,
            };
            let second =
                if call.which(&["CW", "REV"]).is_some() { second.reversed() } else { second };
            Figure::patch("ruled", Surface::Loft(Loft::ruled(first, second)?))
        }
        (Some("SRV"), _) => turned("revolved", revolved(call, values)?),
        (Some("CYL"), _) => turned("cylindrical", cylindrical(call, values)?),
        (Some("SPH"), _) => turned("spherical", spherical(call, values)?),
        (Some("SWP" | "SWEEP"), [contour, path]) => {
            let contour = bounded(contour)?;
            let path = match path {
                Vector(way) => Curve::Line(Line::between(contour.start(), contour.start() + way)),
                other => bounded(other)?,
            };
            call.context.budget.spend(16 * path.weight())?;
            let sweeps = Sweep::along(&contour, &path).into_iter().map(Surface::Sweep);
            Figure::new("swept", Form::Patches(sweeps.collect()))
        }
        (Some(kind @ ("BSP" | "RBSP")), [Number(_), ..]) => Figure::patch(
            "spline",
            Surface::Spline(splines::surface(call, values, kind == "RBSP")?),
        ),
        (Some("BSP" | "RBSP"), _) => Figure::patch("loft", Surface::Loft(loft(call, values)?)),
        (Some("RCIR"), _) if let (points, []) = leading_points(values) => {
            let fan = (2..points.len() as u32).map(|corner| [0, corner - 1, corner]).collect();
            Figure::new("fan", Form::Facets(points, fan))
        }
        (Some("RSTRIP"), [Number(width), rest @ ..]) if let (points, []) = leading_points(rest) => {
            strips(count(*width)?, points)?
        }
        (Some("HAT"), [outlines @ .., Number(spacing), angle])
            if let Some(angle) = angle.angle() =>
        {
            ensure(*spacing > TINY, "the spacing must be greater than 0")?;
            let direction = call.plane.swing(call.plane.x, angle, 0.0);
            Figure::new(
                "hatch",
                Form::Hatch { boundaries: boundaries(outlines)?, spacing: *spacing, direction },
            )
        }
        _ => return Err(call.mismatch(values)),
    })
}

fn boundaries(values: &[Value]) -> Result<Vec<Curve>> {
    let all: Vec<Curve> =
        values.iter().flat_map(Value::members).map(bounded).collect::<Result<_>>()?;
    ensure(!all.is_empty(), "a boundary is needed")?;
    Ok(all)
}

fn trimmed(support: &Figure, values: &[Value]) -> Result<Figure> {
    let (is_whole, curves) = match values {
        [] | [Shape(_)] => return Ok(support.clone()),
        [Shape(_), holes @ ..] => (true, boundaries(holes)?),
        all => (false, boundaries(all)?),
    };
    let mut curves: Vec<Curve> =
        curves.iter().map(|own| own.moved(support.place.inverse())).collect();
    let form = match (&*support.form, support.surface()) {
        (Form::Planar(own), _) => {
            Form::Planar([&own[..if is_whole { own.len() } else { 0 }], &curves].concat())
        }
        (_, Some(surface)) => {
            let outer = (!is_whole).then(|| curves.remove(0));
            let support = match surface {
                // The boundary alone limits the face, also where it passes the support's edges.
                Surface::Revolution(own) if !is_whole => Surface::Revolution(Revolution {
                    sweep: TAU.copysign(own.sweep),
                    ..own.clone()
                }),
                _ => surface.clone(),
            };
            Form::Trimmed { support, outer, holes: curves }
        }
        _ => return Err("the support must be a planar or a curved surface".into()),
    };
    Ok(Figure::new("trimmed", form).moved(support.place))
}

/// Splits what follows the profile into the two limits round the axis and the two along it.
fn limits<'v>(call: &Call<'_>, values: &'v [Value]) -> Result<[Option<&'v Value>; 4]> {
    let is_limit = |value: &Value| matches!(value, Number(_) | Angle(_) | Point(_));
    match values.len() <= 4 && values.iter().all(is_limit) {
        true => Ok([0, 1, 2, 3].map(|index| values.get(index))),
        false => Err(call.mismatch(values)),
    }
}

/// A limit that is a number, or a point that `measure` turns into one.
fn limit(value: Option<&Value>, default: f64, measure: impl Fn(DVec3) -> f64) -> f64 {
    match value {
        Some(Point(point)) => measure(*point),
        other => other.and_then(Value::number).unwrap_or(default),
    }
}

/// The angles count from the frame's x axis, where the profile lies.
fn between(
    call: &Call<'_>,
    frame: Frame,
    profile: Curve,
    angles: [Option<&Value>; 2],
) -> Revolution {
    let measure = |point: DVec3| frame.angle_of(point - frame.origin).to_degrees();
    let (from, to) = (limit(angles[0], 0.0, measure), limit(angles[1], 360.0, measure));
    let sign = if call.has("CW") { -1.0 } else { 1.0 };
    let span = ((to - from) * sign).rem_euclid(360.0);
    let span = if (1e-6..360.0 - 1e-6).contains(&span) { span.to_radians() } else { TAU };
    Revolution {
        from: from.to_radians(),
        sweep: sign * span,
        ..Revolution::whole(frame.origin, frame.z, profile)
    }
}

fn revolved(call: &Call<'_>, values: &[Value]) -> Result<Revolution> {
    let (axis, [profile, rest @ ..]) = call.axis(values)? else {
        return Err(call.mismatch(values));
    };
    let (profile, [from, to, first, last]) = (bounded(profile)?, limits(call, rest)?);
    let spokes = [0.0, 0.5, 0.3].map(|t| (profile.at(t) - axis.origin).reject_from(axis.z));
    let spoke = spokes.into_iter().find(|spoke| spoke.length() > call.gap);
    let frame = Frame::from_zx(axis.origin, axis.z, spoke.ok_or("the contour lies on the axis")?)?;
    let measure = |point| profile.nearest(point);
    let (first, last) = (limit(first, 0.0, measure), limit(last, 1.0, measure));
    let (first, last) = (parameter(&profile, first)?, parameter(&profile, last)?);
    let part = if profile.is_closed(call.gap) {
        profile.around(first, last)
    } else {
        profile.part(first, last)
    };
    Ok(between(call, frame, part, [from, to]))
}

fn cylindrical(call: &Call<'_>, values: &[Value]) -> Result<Revolution> {
    let (frame, [radius, rest @ ..]) = call.axis(values)? else {
        return Err(call.mismatch(values));
    };
    let radius = limit(Some(radius), 0.0, |point| frame.flatten(point).length());
    ensure(radius > TINY, "the radius must be greater than 0")?;
    let [from, to, bottom, top] = limits(call, rest)?;
    let height = |value, default| limit(value, default, |point| frame.height(point));
    let heights = [height(bottom, 0.0), height(top, radius)];
    let [bottom, top] = heights.map(|height| frame.point(DVec3::new(radius, 0.0, height)));
    Ok(between(call, frame, Curve::Line(Line::between(bottom, top)), [from, to]))
}

fn spherical(call: &Call<'_>, values: &[Value]) -> Result<Revolution> {
    let (frame, [radius, rest @ ..]) = call.axis(values)? else {
        return Err(call.mismatch(values));
    };
    let meridian = meridian(frame, limit(Some(radius), 0.0, |point| point.distance(frame.origin)))?;
    let [from, to, low, high] = limits(call, rest)?;
    let measure = |point: DVec3| (point - frame.origin).angle_between(-frame.z).to_degrees();
    let [low, high] =
        [limit(low, 0.0, measure), limit(high, 180.0, measure)].map(|own| own / 180.0);
    Ok(between(call, frame, meridian.part(low.clamp(0.0, 1.0), high.clamp(0.0, 1.0)), [from, to]))
}

/// Half a circle from the lower pole over the x axis to the upper one.
pub(super) fn meridian(frame: Frame, radius: f64) -> Result<Curve> {
    let upright = Frame { x: -frame.z, y: frame.x, z: -frame.y, ..frame };
    Ok(Curve::Conic(Conic { sweep: PI, ..Conic::circle(upright, radius)? }))
}

fn loft(call: &Call<'_>, values: &[Value]) -> Result<Loft> {
    let curves = |values: &[Value]| {
        let all = values
            .iter()
            .flat_map(Value::members)
            .map(curve_or_point)
            .collect::<Result<Vec<_>>>()?;
        at_most(all.len(), MAX_SECTIONS, "curves in a loft").map(|()| all)
    };
    match values {
        [Group(sections), Group(guides)] => {
            let weights = values[0].weight() * guides.len() + values[1].weight() * sections.len();
            call.context.budget.spend(8 * weights + 64 * sections.len() * guides.len())?;
            Loft::net(curves(sections)?, curves(guides)?)
        }
        _ => Loft::new(curves(values)?),
    }
}

fn strips(width: usize, points: Vec<DVec3>) -> Result<Figure> {
    let has_rows = width > 1 && points.len() >= 2 * width && points.len().is_multiple_of(width);
    ensure(has_rows, "the points must fill at least two rows of at least two")?;
    let corners =
        (width..points.len()).filter(|at| at % width > 0).map(|at| (at as u32, width as u32));
    let quad = |(c, width): (u32, u32)| [[c - width - 1, c - width, c], [c - width - 1, c, c - 1]];
    let triangles = corners.flat_map(quad).collect();
    Ok(Figure::new("strip", Form::Facets(points, triangles)))
}
