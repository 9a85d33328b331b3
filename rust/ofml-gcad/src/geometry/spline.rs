//! B-spline curves and surfaces, plain and rational. `enterpolation` evaluates them.

use enterpolation::bspline::BSpline;
use enterpolation::{DynSpace, Signal, Sorted};
use glam::{DAffine3, DVec3, DVec4};

use super::{TINY, evenly, merged};
use crate::effort;
use crate::fault::{Result, ensure};
use crate::limits::{MAX_DEGREE, MAX_POINTS, at_most};

#[derive(Clone, Debug)]
pub(crate) struct Knots {
    pub degree: usize,
    values: Vec<f64>,
}

impl Knots {
    pub fn new(degree: usize, values: Vec<f64>) -> Result<Self> {
        at_most(degree, MAX_DEGREE, "degrees in a spline")?;
        at_most(values.len(), MAX_POINTS, "points in a curve")?;
        ensure(degree > 0, "the degree must be at least 1")?;
        ensure(values.len() > 2 * degree + 1, "a spline needs more points than its degree")?;
        ensure(values.is_sorted(), "the knots must not fall")?;
        let knots = Self { degree, values };
        let [from, to] = knots.domain();
        ensure(to - from > 1e-12, "the knots are all the same")?;
        Ok(knots)
    }

    /// From 0 to 1, so that the spline starts and ends at a control point.
    pub fn clamped(degree: usize, inner: &[f64]) -> Result<Self> {
        at_most(degree, MAX_DEGREE, "degrees in a spline")?;
        Self::new(degree, [&vec![0.0; degree + 1], inner, &vec![1.0; degree + 1]].concat())
    }

    /// Clamped and evenly spaced, for `count` points. The degree is lowered if they are too few.
    pub fn uniform(degree: usize, count: usize) -> Result<Self> {
        ensure(count > 1, "a spline needs two points")?;
        let degree = degree.min(count - 1);
        Self::clamped(degree, &evenly(count - degree)[1..count - degree])
    }

    /// The number of control points.
    pub fn count(&self) -> usize {
        self.values.len() - self.degree - 1
    }

    pub fn domain(&self) -> [f64; 2] {
        [self.values[self.degree], self.values[self.count()]]
    }

    /// The knots within a range, as shares of it.
    pub fn breaks(&self, [from, to]: [f64; 2]) -> Vec<f64> {
        merged(self.values.iter().map(|knot| (knot - from) / (to - from)))
    }

    /// The first of the control points that bear on a knot value.
    fn first(&self, at: f64) -> usize {
        let end = self.domain()[1];
        let inner = &self.values[self.degree + 1..self.count()];
        inner.partition_point(|knot| *knot <= at && *knot < end)
    }

    /// The spline's value, given its control points by index.
    fn blend(&self, at: f64, control: impl Fn(usize) -> DVec4) -> DVec4 {
        let ([from, to], degree) = (self.domain(), self.degree);
        effort::spend(80 + 4 * degree * degree);
        let at = at.clamp(from, to);
        let first = self.first(at);
        let points: Vec<DVec4> = (first..=first + degree).map(control).collect();
        let knots = Sorted::new_unchecked(&self.values[first + 1..=first + 2 * degree]);
        BSpline::new_unchecked(points, knots, DynSpace::new(degree + 1)).eval(at)
    }
}

/// A point times its weight, with the weight.
fn weighted(points: &[DVec3], weights: Option<&[f64]>) -> Result<Vec<DVec4>> {
    let weight = |index: usize| weights.map_or(1.0, |weights| weights[index]);
    ensure((0..points.len()).all(|at| weight(at) > 1e-9), "weights must be greater than 0")?;
    Ok(points.iter().enumerate().map(|(at, point)| point.extend(1.0) * weight(at)).collect())
}

#[derive(Clone, Debug)]
pub(crate) struct Spline {
    pub knots: Knots,
    points: Vec<DVec4>,
}

impl Spline {
    /// There must be as many points and weights as the knots ask for.
    pub fn new(knots: Knots, points: &[DVec3], weights: Option<&[f64]>) -> Result<Self> {
        Ok(Self { knots, points: weighted(points, weights)? })
    }

    /// Passes through points at evenly spaced parameters, as gCAD3D's splines do.
    pub fn through(points: &[DVec3], degree: usize) -> Result<Self> {
        let has_length = points.iter().any(|point| point.distance(points[0]) > TINY);
        ensure(has_length, "a spline needs two different points")?;
        Self::interpolate(&evenly(points.len() - 1), points.to_vec(), degree)
    }

    /// Takes each value at its parameter. There are at least two, and they rise from 0 to 1.
    pub fn interpolate(parameters: &[f64], mut values: Vec<DVec3>, degree: usize) -> Result<Self> {
        let count = values.len();
        ensure(degree > 0, "the degree must be at least 1")?;
        let degree = degree.min(count - 1);
        let mean = |run: &[f64]| run.iter().sum::<f64>() / degree as f64;
        let inner: Vec<f64> = parameters[1..count - 1].windows(degree).map(mean).collect();
        let knots = Knots::clamped(degree, &inner)?;

        // The equations form a band, and need no pivoting (de Boor, A Practical Guide to Splines).
        let row = |t: &f64| {
            let (first, only) = (knots.first(*t), |own, at| DVec4::splat(f64::from(own == at)));
            let basis = |own| knots.blend(*t, |at| only(own, at)).x;
            (first, (first..=first + degree).map(basis).collect::<Vec<_>>())
        };
        let mut rows: Vec<(usize, Vec<f64>)> = parameters.iter().map(row).collect();
        for index in 0..count {
            let (done, rest) = rows.split_at_mut(index);
            let (first, own) = &mut rest[0];
            let pivot = index.checked_sub(*first).filter(|pivot| *pivot <= degree);
            let pivot = pivot.ok_or("the points lie too close together")?;
            for column in *first..index {
                let (start, above) = &done[column];
                let above = &above[column - start..];
                let factor = own[column - *first] / above[0];
                own[column - *first..].iter_mut().zip(above).for_each(|(a, b)| *a -= factor * b);
                values[index] = values[index] - values[column] * factor;
            }
            ensure(own[pivot].abs() > 1e-12, "the points lie too close together")?;
        }
        for (index, (first, own)) in rows.iter().enumerate().rev() {
            let own = &own[index - first..];
            let known: DVec3 = own.iter().zip(&values[index..]).skip(1).map(|(a, b)| b * a).sum();
            values[index] = (values[index] - known) / own[0];
        }
        Self::new(knots, &values, None)
    }

    pub fn at(&self, knot: f64) -> DVec3 {
        self.knots.blend(knot, |index| self.points[index]).project()
    }

    pub fn control_points(&self) -> impl Iterator<Item = DVec3> {
        self.points.iter().map(|point| point.project())
    }

    pub fn moved(&self, by: DAffine3) -> Self {
        let moved = |point: &DVec4| by.transform_point3(point.project()).extend(1.0) * point.w;
        Self { knots: self.knots.clone(), points: self.points.iter().map(moved).collect() }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct SplineSurface {
    pub knots: [Knots; 2],
    /// Row after row, each running along u.
    points: Vec<DVec4>,
}

impl SplineSurface {
    /// There must be as many points and weights as the knots ask for.
    pub fn new(knots: [Knots; 2], points: &[DVec3], weights: Option<&[f64]>) -> Result<Self> {
        Ok(Self { knots, points: weighted(points, weights)? })
    }

    pub fn at(&self, u: f64, v: f64) -> DVec3 {
        let [along, across] = &self.knots;
        let knot = |[from, to]: [f64; 2], t: f64| from + (to - from) * t;
        let (u, v) = (knot(along.domain(), u), knot(across.domain(), v));
        let row = |row: usize| along.blend(u, |column| self.points[row * along.count() + column]);
        across.blend(v, row).project()
    }
}
