//! Splines from their points, knots or coefficients.

use glam::DVec3;

use super::call::{Call, all_numbers, count, curve_or_point, leading_points};
use crate::fault::{Result, ensure};
use crate::geometry::{Curve, Knots, Line, Spline, SplineSurface, TINY, Tolerance};
use crate::limits::{MAX_POINTS, at_most};
use crate::value::Value::{self, *};

/// The degree of a spline that does not state one.
const DEGREE: usize = 2;

pub(super) fn b_spline(call: &Call<'_>, values: &[Value]) -> Result<Curve> {
    let (points, rest) = match values {
        [Number(_), ..] => return from_knots(call, values, false),
        [Curved(polygon), rest @ ..] => (polygon.defining_points(), rest),
        _ => leading_points(values),
    };
    let degree = match rest {
        [] => DEGREE,
        [Number(degree)] => count(*degree)?,
        _ => return Err(call.mismatch(values)),
    };
    call.context.budget.spend(points.len() * degree.min(points.len()).pow(2))?;
    Ok(Curve::spline(match call.has("CTRL") {
        true => Spline::new(Knots::uniform(degree, points.len())?, &points, None)?,
        false => Spline::through(&points, degree)?,
    }))
}

/// Takes counts, points and lists of numbers from the front of the values.
struct Table<'a>(&'a Call<'a>, &'a [Value]);

impl Table<'_> {
    fn numbers(&mut self, count: usize, what: &str) -> Result<Vec<f64>> {
        let missing = || format!("{count} numbers are needed for the {what}");
        let (own, rest) = self.1.split_at_checked(count).ok_or_else(missing)?;
        self.1 = rest;
        Ok(all_numbers(own).ok_or_else(missing)?)
    }

    fn counts<const N: usize>(&mut self) -> Result<[usize; N]> {
        let mut counts = [0; N];
        for (own, number) in counts.iter_mut().zip(self.numbers(N, "counts and degrees")?) {
            *own = count(number)?;
        }
        Ok(counts)
    }

    fn points(&mut self, count: usize) -> Result<Vec<DVec3>> {
        let point = |_| match self.1 {
            [Point(point), rest @ ..] => {
                self.1 = rest;
                Ok(*point)
            }
            _ => Ok(self.0.plane.point(DVec3::from_slice(&self.numbers(3, "next point")?))),
        };
        (0..count).map(point).collect()
    }

    fn weights(&mut self, count: usize, rational: bool) -> Result<Option<Vec<f64>>> {
        rational.then(|| self.numbers(count, "weights")).transpose()
    }

    fn knots(&mut self, count: usize, degree: usize) -> Result<Knots> {
        Knots::new(degree, self.numbers(count + degree + 1, "knots")?)
    }
}

/// The count, the degree, the points, their weights, the knots, and perhaps a range of those.
pub(super) fn from_knots(call: &Call<'_>, values: &[Value], rational: bool) -> Result<Curve> {
    let mut table = Table(call, values);
    let [count, degree] = table.counts()?;
    let (points, weights) = (table.points(count)?, table.weights(count, rational)?);
    let spline = Spline::new(table.knots(count, degree)?, &points, weights.as_deref())?;
    let [low, high] = spline.knots.domain();
    let range = match table.1 {
        [] => [low, high],
        [Number(from), Number(to)] => [from, to].map(|knot| knot.clamp(low, high)),
        _ => return Err("only a first and a last knot value can follow the knots".into()),
    };
    ensure(range[0] != range[1], "the range of knot values is empty")?;
    Ok(Curve::Spline(spline.into(), range))
}

/// As [`from_knots`], with two of each count and of the knots.
pub(super) fn surface(call: &Call<'_>, values: &[Value], rational: bool) -> Result<SplineSurface> {
    let mut table = Table(call, values);
    let [columns, rows, along, across] = table.counts()?;
    let count = columns.saturating_mul(rows);
    at_most(count, MAX_POINTS, "points in a surface")?;
    let (points, weights) = (table.points(count)?, table.weights(count, rational)?);
    let knots = [table.knots(columns, along)?, table.knots(rows, across)?];
    ensure(table.1.is_empty(), "there are more numbers than the counts ask for")?;
    SplineSurface::new(knots, &points, weights.as_deref())
}

pub(super) fn bezier(call: &Call<'_>, values: &[Value], rational: bool) -> Result<Curve> {
    let (points, rest) = leading_points(values);
    let mut table = Table(call, rest);
    let weights = table.weights(points.len(), rational)?;
    if !table.1.is_empty() {
        return Err(call.mismatch(values));
    }
    let knots = Knots::uniform(points.len(), points.len())?;
    Ok(Curve::spline(Spline::new(knots, &points, weights.as_deref())?))
}

/// Each arc is a distance and the coefficients of a cubic; the last one only ends the curve.
pub(super) fn polynomial(call: &Call<'_>, values: &[Value]) -> Result<Curve> {
    let numbers = all_numbers(values).ok_or_else(|| call.mismatch(values))?;
    ensure(numbers.len() % 13 == 0 && !numbers.is_empty(), "each arc needs 13 numbers")?;
    let arcs: Vec<&[f64]> = numbers.chunks(13).collect();
    let (mut points, mut knots) = (Vec::new(), vec![arcs[0][0]; 4]);
    for (index, arc) in arcs.iter().enumerate().take((arcs.len() - 1).max(1)) {
        let end = arcs.get(index + 1).map_or(arc[0] + 1.0, |next| next[0]);
        ensure(end > arc[0], "the distances must rise")?;
        let term = |power: usize| {
            DVec3::from_slice(&arc[1 + 3 * power..]) * (end - arc[0]).powi(power as i32)
        };
        let [a, b, c, d] = [0, 1, 2, 3].map(term);
        let bezier = [a, a + b / 3.0, a + (2.0 * b + c) / 3.0, a + b + c + d];
        points.extend(bezier[usize::from(index > 0)..].iter().map(|own| call.plane.point(*own)));
        knots.extend([end; 3]);
    }
    knots.push(knots[knots.len() - 1]);
    Ok(Curve::spline(Spline::new(Knots::new(3, knots)?, &points, None)?))
}

/// Joins curves end to end. A last number above 0 rounds the corners, over that share of the
/// straight pieces beside them; one below 0 gives a polygon.
pub(super) fn joined(call: &Call<'_>, values: &[Value]) -> Result<Curve> {
    let (parts, rounding) = match values {
        [parts @ .., Number(rounding)] => (parts, *rounding),
        _ => (values, 0.0),
    };
    let parts: Vec<Curve> = parts.iter().map(curve_or_point).collect::<Result<_>>()?;
    let reach = |from: DVec3, to: &Curve| from.distance(to.start()).min(from.distance(to.end()));
    let (mut elements, mut last): (Vec<Curve>, Option<DVec3>) = (Vec::new(), None);
    for (index, part) in parts.iter().enumerate() {
        let is_backwards = match (last, parts.get(index + 1)) {
            (Some(last), _) => last.distance(part.end()) < last.distance(part.start()) - TINY,
            (None, Some(next)) => reach(part.start(), next) < reach(part.end(), next) - TINY,
            (None, None) => false,
        };
        let part = if is_backwards { part.reversed() } else { part.clone() };
        let gap =
            last.replace(part.end()).map(|last| Curve::Line(Line::between(last, part.start())));
        elements.extend(gap.into_iter().chain([part]).filter(|own| own.length() > call.gap));
    }
    let exact = Curve::contour(elements)?;
    if rounding == 0.0 {
        return Ok(exact);
    }
    if rounding < 0.0 {
        return Curve::polygon(&exact.points(Tolerance::new(call.context.standards.chord, 0.5)));
    }
    let mut points = vec![exact.start()];
    for piece in exact.pieces() {
        let share = rounding.min(0.45);
        match piece {
            Curve::Line(line) => points.extend([share, 1.0 - share, 1.0].map(|t| line.at(t))),
            _ => points.extend(&piece.points(Tolerance::FINE)[1..]),
        }
    }
    call.context.budget.spend(points.len())?;
    Ok(Curve::spline(Spline::new(Knots::uniform(2, points.len())?, &points, None)?))
}
