//! `CCV`: a contour that follows each element from where it meets the one before to where it
//! meets the next.

use glam::DVec3;

use super::Context;
use crate::fault::{Result, ensure};
use crate::geometry::{Curve, Line, crossings};
use crate::value::Value::{self, *};

pub(super) fn construct(values: &[Value], context: &Context<'_>) -> Result<Curve> {
    let mut elements: Vec<Curve> = Vec::new();
    for value in values.iter().flat_map(Value::members) {
        match (value, elements.last_mut()) {
            (Keyword(word @ ("REV" | "CW" | "CCW")), Some(last)) => {
                let is_clockwise = matches!(last, Curve::Conic(conic) if conic.sweep < 0.0);
                if *word == "REV" || (*word == "CW") != is_clockwise {
                    *last = last.reversed();
                }
            }
            (Point(point), _) => elements.push(Curve::point(*point)),
            (_, _) if let Some(curve) = value.curve() => elements.push(curve),
            _ => return Err(format!("a contour cannot hold: {}", value.description()).into()),
        }
    }
    follow(&elements, context)
}

/// A point is a line without length.
pub(super) fn follow(elements: &[Curve], context: &Context<'_>) -> Result<Curve> {
    ensure(!elements.is_empty(), "the contour has no elements")?;
    let (gap, mut entry, mut pieces) = (context.standards.gap, None, Vec::new());
    for (index, curve) in elements.iter().enumerate() {
        let leg = Leg { curve, entry, is_closed: curve.is_closed(gap), gap };
        let Some(next) = elements.get(index + 1) else {
            pieces.extend(leg.until(leg.natural_exit()).filter(|_| !curve.is_endless()));
            break;
        };
        let (exit, next_entry) = leg.junction(next, context)?;
        pieces.extend(leg.until(exit));
        let bridge = Line::between(curve.at(exit), next.at(next_entry));
        if bridge.vector().length() > gap {
            pieces.push(Curve::Line(bridge));
        }
        entry = Some(next_entry);
    }
    Curve::contour(pieces)
}

/// An element, and the parameter at which the contour has reached it.
struct Leg<'a> {
    curve: &'a Curve,
    entry: Option<f64>,
    is_closed: bool,
    gap: f64,
}

fn as_point(curve: &Curve) -> Option<DVec3> {
    matches!(curve, Curve::Line(line) if line.start == line.end).then(|| curve.start())
}

/// Where a point joins a curve. A line is lengthened only to a point that lies on it.
fn joining(curve: &Curve, point: DVec3, gap: f64) -> f64 {
    match curve.is_endless() || curve.distance(point) <= gap {
        true => curve.parameter(point),
        false => curve.nearest(point),
    }
}

impl Leg<'_> {
    fn is_at(&self, t: f64, point: DVec3) -> bool {
        self.curve.at(t).distance(point) <= self.gap
    }

    /// Where it ends if nothing cuts it short.
    fn natural_exit(&self) -> f64 {
        match self.entry {
            Some(entry) if self.is_closed => entry,
            Some(entry) if entry > 1.0 || self.is_at(entry, self.curve.end()) => 0.0,
            _ => 1.0,
        }
    }

    /// Its part in the contour, unless that has no length.
    fn until(&self, exit: f64) -> Option<Curve> {
        if self.is_closed {
            return Some(self.curve.around(self.entry.unwrap_or(0.0), exit));
        }
        let is_backwards = exit < 0.0 || self.is_at(exit, self.curve.start());
        let entry = self.entry.unwrap_or(f64::from(is_backwards));
        (!self.is_at(entry, self.curve.at(exit))).then(|| match (entry, exit) {
            (0.0, 1.0) if !self.curve.is_endless() => self.curve.clone(),
            _ => self.curve.part(entry, exit),
        })
    }

    /// The parameter at which it is left, and the one at which the next is entered.
    fn junction(&self, next: &Curve, context: &Context<'_>) -> Result<(f64, f64)> {
        let (curve, gap) = (self.curve, self.gap);
        if let Some(point) = as_point(next).or(as_point(curve)) {
            return Ok((joining(curve, point, gap), joining(next, point, gap)));
        }
        let has_ends =
            [!self.is_closed && !curve.is_endless(), !next.is_closed(gap) && !next.is_endless()];
        if has_ends[0] && self.natural_exit() == 1.0 && self.is_at(1.0, next.start()) {
            return Ok((1.0, 0.0));
        }

        // Ends come before crossings, because a curve that only touches another has none.
        let owners = [curve, next].into_iter().zip(has_ends).filter(|own| own.1);
        let mut ends: Vec<DVec3> = owners.flat_map(|(own, _)| [own.start(), own.end()]).collect();
        ends.retain(|end| curve.distance(*end) <= gap && next.distance(*end) <= gap);
        let mut found = self.first_ahead(&ends);
        if found.is_none() {
            let crossed = crossings(curve, next, gap, context.budget)?;
            found = self.first_ahead(&crossed).or(ends.first().or(crossed.first()).copied());
        }
        if let Some(point) = found {
            return Ok((curve.parameter(point), next.parameter(point)));
        }

        // They do not meet: a line joins their ends, or stands at right angles on them.
        let exit = match next {
            _ if has_ends[0] => self.natural_exit(),
            Curve::Conic(round) if !has_ends[1] => curve.parameter(round.centre),
            _ if has_ends[1] => curve.parameter(next.start()),
            _ => curve.parameter(next.at(next.parameter(curve.start().midpoint(curve.at(0.5))))),
        };
        let from = curve.at(exit);
        let is_backwards = from.distance(next.end()) < from.distance(next.start());
        Ok((exit, if has_ends[1] { f64::from(is_backwards) } else { next.parameter(from) }))
    }

    /// The first of some points after the entry; else the nearest before it.
    fn first_ahead(&self, points: &[DVec3]) -> Option<DVec3> {
        let entry = self.entry.unwrap_or(0.0);
        let way = |point: &DVec3| match self.curve.parameter(*point) - entry {
            way if self.is_closed => (false, way.rem_euclid(1.0)),
            way => (way < 0.0, way.abs()),
        };
        let others = points.iter().filter(|point| !self.is_at(entry, **point));
        let ranked = others.map(|point| (way(point), *point));
        ranked.min_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|own| own.1)
    }
}
