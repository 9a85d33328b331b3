//! `N`: dimensions of lengths, radii, diameters and angles.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::call::{Call, all_numbers, direction};
use super::lettering::{Sketch, expand, measure};
use crate::fault::Result;
use crate::geometry::{Frame, Line, unit};
use crate::value::Value::{self, *};

pub(super) const KINDS: &[&str] = &["DIM", "DIM3", "DIMA", "DIMD", "DIMR"];

struct Dimension<'a> {
    sketch: Sketch,
    text: &'a str,
    decimals: usize,
    /// The arrow at each end, and whether each has an extension line.
    arrows: [usize; 2],
    guides: [usize; 2],
}

/// In a dimension, `REV` turns round the direction before it.
pub(super) fn with_reversals(values: Vec<Value>) -> Vec<Value> {
    let mut all = Vec::with_capacity(values.len());
    for value in values {
        match (value, all.last_mut()) {
            (Keyword("REV"), Some(Vector(vector))) => *vector = -*vector,
            (Keyword("REV"), Some(Angle(angle))) => *angle += TAU / 2.0,
            (value, _) => all.push(value),
        }
    }
    all
}

pub(super) fn construct(
    call: &Call<'_>,
    kind: &str,
    values: &[Value],
    text: &str,
) -> Result<Value> {
    let standards = call.context.standards;
    let start = |plane: Frame, rest: &[Value], text| -> Result<Dimension<'_>> {
        let numbers =
            all_numbers(rest).filter(|all| all.len() < 3).ok_or_else(|| call.mismatch(values))?;
        let digits = |at: usize, default| match numbers.get(at) {
            Some(number) if *number >= 0.0 => [*number as usize / 10, *number as usize % 10],
            _ => default,
        };
        let (sketch, decimals) =
            (Sketch::new(plane, standards.dimension_height), standards.decimals);
        Ok(Dimension {
            sketch,
            text,
            decimals,
            arrows: digits(0, [1, 2]),
            guides: digits(1, [1, 1]),
        })
    };
    let heading = |value: &Value| {
        let given = value.angle().map(|angle| call.plane.swing(call.plane.x, angle, 0.0));
        given.or_else(|| direction(value)).ok_or_else(|| call.mismatch(values))
    };
    let sketch = match (kind, values) {
        ("DIM", [Point(a), Point(b), rest @ ..]) => {
            let (at, rest) = match rest {
                [Point(at), rest @ ..] => (*at, rest),
                [Number(x), Number(y), rest @ ..] => (call.plane.lift(DVec2::new(*x, *y)), rest),
                _ => return Err(call.mismatch(values)),
            };
            let (along, rest) = match rest {
                [along @ (Angle(_) | Vector(_) | Straight(_)), rest @ ..] => {
                    (heading(along)?, rest)
                }
                _ => (b - a, rest),
            };
            start(call.plane.at(*a), rest, text)?.linear([*a, *b], at, along)?
        }
        ("DIM3", [Point(a), Point(b), Point(at), rest @ ..]) => {
            let (axis, text) = match rest {
                [Text(axis)] => (&**axis, text),
                [] if text.len() < 3 && text.starts_with(['X', 'Y', 'Z', 'P']) => (text, ""),
                [] => ("", text),
                _ => return Err(call.mismatch(values)),
            };
            let axis = ['X', 'Y', 'Z'].iter().position(|letter| axis.starts_with(*letter));
            let along = unit(axis.map_or(b - a, |axis| DVec3::AXES[axis]))?;
            let upright = || Frame::from_xy(*at, along, along.any_orthonormal_vector());
            let plane = Frame::from_xy(*at, along, at - a).or_else(|_| upright())?;
            let plane = Frame::from_zx(
                *at,
                plane.z * plane.z.dot(DVec3::new(0.1, -0.3, 1.0)).signum(),
                along,
            )?;
            start(plane, &[], text)?.linear([*a, *b], *at, along)?
        }
        ("DIMR" | "DIMD", [Circle(circle), Point(at), rest @ ..]) => {
            let plane = Frame::from_zx(circle.centre, circle.normal(), call.plane.x)?;
            start(plane, rest, text)?.radial(circle.radius(), *at, kind == "DIMD")
        }
        ("DIMA", [Point(a), first, Point(b), second, Point(at), rest @ ..]) => {
            let legs =
                [Line::between(*a, a + heading(first)?), Line::between(*b, b + heading(second)?)];
            let apex = legs[0].approach(&legs[1]).ok_or("the directions are parallel")?;
            start(call.plane.at(apex), rest, text)?.angular(legs, *at)
        }
        _ => return Err(call.mismatch(values)),
    };
    Ok(sketch.finish("dimension", None))
}

impl Dimension<'_> {
    /// Writes the measure above a place, so that it reads from below or from the right.
    fn label(&mut self, [before, after]: [&str; 2], value: f64, at: DVec2, along: DVec2) {
        let along =
            if along.x < -1e-9 || (along.x < 1e-9 && along.y < 0.0) { -along } else { along };
        let standard = format!("{before}{}{after}", measure(value, self.decimals, self.text));
        let above = at + along.perp() * self.sketch.height * 0.4;
        self.sketch.text(&expand(self.text, &standard), above, along, 0.5);
    }

    /// The arrow at one end, and the line to it from what is measured.
    fn end(&mut self, index: usize, from: DVec3, tip: DVec2, along: DVec2) {
        self.sketch.arrow(self.arrows[index], tip, along);
        if self.guides[index] != 0 {
            let tip = self.sketch.plane.lift(tip);
            let beyond = (tip - from).normalize_or_zero() * self.sketch.height / 2.0;
            self.sketch.lines.push(vec![from, tip + beyond]);
        }
    }

    fn linear(mut self, ends: [DVec3; 2], at: DVec3, along: DVec3) -> Result<Sketch> {
        let plane = self.sketch.plane;
        let (at, along) = (plane.flatten(at), unit(plane.own(along).with_z(0.0))?.truncate());
        let [first, second] = ends.map(|end| (plane.flatten(end) - at).dot(along));
        let onwards = along * (second - first).signum();
        self.sketch
            .line([first.min(second).min(0.0), first.max(second).max(0.0)].map(|t| at + along * t));
        self.end(0, ends[0], at + along * first, onwards);
        self.end(1, ends[1], at + along * second, onwards);
        self.label(["", ""], (second - first).abs(), at, along);
        Ok(self.sketch)
    }

    fn radial(mut self, radius: f64, at: DVec3, is_diameter: bool) -> Sketch {
        let at = self.sketch.plane.flatten(at);
        let along = at.normalize_or(DVec2::X);
        let start = if is_diameter { -along * radius } else { DVec2::ZERO };
        self.sketch.line([start, along * radius.max(at.length())]);
        self.sketch.arrow(self.arrows[1], along * radius, along);
        if is_diameter {
            self.sketch.arrow(self.arrows[0], start, along);
        }
        let (sign, value) = if is_diameter { ("Ø", 2.0 * radius) } else { ("R", radius) };
        self.label([sign, ""], value, at, along);
        self.sketch
    }

    /// Counter-clockwise from the first leg to the second.
    fn angular(mut self, legs: [Line; 2], at: DVec3) -> Sketch {
        let plane = self.sketch.plane;
        let (at, [from, to]) = (plane.flatten(at), legs.map(|leg| plane.angle_of(leg.vector())));
        let sweep = (to - from).rem_euclid(TAU);
        self.sketch.arc(DVec2::ZERO, at.length(), from, sweep);
        for (index, spoke) in [from, to].map(DVec2::from_angle).into_iter().enumerate() {
            self.end(index, legs[index].start, spoke * at.length(), spoke.perp());
        }
        self.label(["", "°"], sweep.to_degrees(), at, at.normalize_or(DVec2::X).perp());
        self.sketch
    }
}
