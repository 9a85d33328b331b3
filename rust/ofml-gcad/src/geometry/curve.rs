//! Any curve, and what can be asked of it.

use std::sync::Arc;

use glam::{DAffine3, DVec3};

use super::path::Path;
use super::search::least_near;
use super::{Clothoid, Conic, Extent, Line, Spline, TINY, Tolerance, evenly, merged, subdivided};
use crate::effort;
use crate::fault::{Result, ensure};
use crate::limits::{MAX_POINTS, at_most};

#[derive(Clone, Debug)]
pub(crate) enum Curve {
    Line(Line),
    Conic(Conic),
    Clothoid(Arc<Clothoid>),
    /// With the knot values between which it runs.
    Spline(Arc<Spline>, [f64; 2]),
    Polygon(Arc<Path>),
    Contour(Arc<Path>),
}

impl Curve {
    /// Stands in for a curve where a surface ends in a tip.
    pub fn point(point: DVec3) -> Self {
        Self::Line(Line::between(point, point))
    }

    pub fn polygon(points: &[DVec3]) -> Result<Self> {
        at_most(points.len(), MAX_POINTS, "points in a curve")?;
        let has_length = points.iter().any(|point| point.distance(points[0]) > TINY);
        ensure(has_length, "a polygon needs two different points")?;
        let sides = points.windows(2).map(|ends| Self::Line(Line::between(ends[0], ends[1])));
        Ok(Self::Polygon(Path::new(sides).into()))
    }

    pub fn contour(elements: Vec<Self>) -> Result<Self> {
        ensure(!elements.is_empty(), "the contour has no length")?;
        let pieces = elements.iter().map(|element| element.pieces().len()).sum();
        at_most(pieces, MAX_POINTS, "points in a curve")?;
        Ok(Self::Contour(Path::new(elements).into()))
    }

    pub fn spline(spline: Spline) -> Self {
        let range = spline.knots.domain();
        Self::Spline(spline.into(), range)
    }

    pub fn at(&self, t: f64) -> DVec3 {
        effort::spend(if matches!(self, Self::Line(_)) { 15 } else { 40 });
        match self {
            Self::Line(line) => line.at(t),
            Self::Conic(conic) => conic.at(t),
            Self::Clothoid(clothoid) => clothoid.at(t),
            Self::Spline(spline, [from, to]) => spline.at(from + (to - from) * t),
            Self::Polygon(path) | Self::Contour(path) => {
                let (index, own) = path.locate(t);
                path.pieces[index].at(own)
            }
        }
    }

    pub fn start(&self) -> DVec3 {
        self.at(0.0)
    }

    pub fn end(&self) -> DVec3 {
        self.at(1.0)
    }

    /// Of length 1, unless the curve is a point.
    pub fn tangent(&self, t: f64) -> DVec3 {
        match self {
            Self::Line(line) => line.direction(),
            Self::Conic(conic) => conic.tangent(t),
            Self::Clothoid(clothoid) => clothoid.tangent(t),
            Self::Spline(..) => {
                (self.at((t + 1e-6).min(1.0)) - self.at((t - 1e-6).max(0.0))).normalize_or_zero()
            }
            Self::Polygon(path) | Self::Contour(path) => {
                let (index, own) = path.locate(t);
                path.pieces[index].tangent(own)
            }
        }
    }

    /// Whether it returns to within `gap` of its start.
    pub fn is_closed(&self, gap: f64) -> bool {
        self.start().distance(self.end()) <= gap && self.start().distance(self.at(0.5)) > gap
    }

    pub fn is_endless(&self) -> bool {
        matches!(self, Self::Line(line) if line.extent != Extent::Segment)
    }

    /// The curves that a polygon or a contour is made of; else itself.
    pub fn pieces(&self) -> &[Self] {
        match self {
            Self::Polygon(path) | Self::Contour(path) => &path.pieces,
            _ => std::slice::from_ref(self),
        }
    }

    /// A side of a polygon or an element of a contour, counted from 0.
    pub fn element(&self, index: usize) -> Option<Self> {
        let Self::Contour(path) = self else { return self.pieces().get(index).cloned() };
        Some(match path.elements().nth(index)? {
            [only] => only.clone(),
            sides => Self::Polygon(Path::new(sides.to_vec()).into()),
        })
    }

    /// The control points of a spline; else the ends of its pieces.
    pub fn defining_points(&self) -> Vec<DVec3> {
        match self {
            Self::Spline(spline, _) => spline.control_points().collect(),
            _ => self.pieces().iter().map(Self::start).chain([self.end()]).collect(),
        }
    }

    /// The curve between two parameters, backwards if the first is the greater.
    pub fn part(&self, from: f64, to: f64) -> Self {
        match self {
            Self::Line(line) => Self::Line(Line::between(line.at(from), line.at(to))),
            Self::Conic(conic) => Self::Conic(conic.part(from, to)),
            Self::Clothoid(clothoid) => Self::Clothoid(clothoid.part(from, to).into()),
            Self::Spline(spline, [start, end]) => {
                Self::Spline(spline.clone(), [from, to].map(|t| start + (end - start) * t))
            }
            Self::Polygon(path) => Self::Polygon(path.part(from, to).into()),
            Self::Contour(path) => Self::Contour(path.part(from, to).into()),
        }
    }

    /// Follows a closed curve forwards from one parameter to another, if need be over its start.
    pub fn around(&self, from: f64, to: f64) -> Self {
        match self {
            _ if to > from + 1e-9 => self.part(from, to),
            Self::Conic(_) => self.part(from, to + 1.0),
            _ if from > 1.0 - 1e-9 => self.part(0.0, if to < 1e-9 { 1.0 } else { to }),
            _ if to < 1e-9 => self.part(from, 1.0),
            _ => Self::Contour(Path::new([self.part(from, 1.0), self.part(0.0, to)]).into()),
        }
    }

    pub fn reversed(&self) -> Self {
        match self {
            Self::Line(line) if self.is_endless() => {
                Self::Line(Line { end: line.at(-1.0), ..*line })
            }
            _ => self.part(1.0, 0.0),
        }
    }

    pub fn moved(&self, by: DAffine3) -> Self {
        match self {
            Self::Line(line) => {
                let [start, end] = [line.start, line.end].map(|point| by.transform_point3(point));
                Self::Line(Line { start, end, ..*line })
            }
            Self::Conic(conic) => Self::Conic(conic.moved(by)),
            Self::Clothoid(clothoid) => Self::Clothoid(clothoid.moved(by).into()),
            Self::Spline(spline, range) => Self::Spline(spline.moved(by).into(), *range),
            Self::Polygon(path) => Self::Polygon(path.map(|piece| piece.moved(by)).into()),
            Self::Contour(path) => Self::Contour(path.map(|piece| piece.moved(by)).into()),
        }
    }

    /// Its ends, and the parameters at which it has a corner.
    pub fn corners(&self) -> Vec<f64> {
        match self {
            Self::Polygon(path) | Self::Contour(path) => path.corners(),
            Self::Spline(spline, _) if spline.knots.degree == 1 => self.seeds(),
            _ => evenly(1),
        }
    }

    /// Parameters between which it makes no more than a simple bend.
    fn seeds(&self) -> Vec<f64> {
        match self {
            Self::Line(_) => evenly(1),
            Self::Conic(conic) => evenly(conic.sweep.abs().ceil().max(1.0) as usize),
            Self::Clothoid(clothoid) => evenly(1 + clothoid.turn().ceil() as usize),
            Self::Spline(spline, range) => spline.knots.breaks(*range),
            Self::Polygon(path) | Self::Contour(path) => path.gather(Self::seeds),
        }
    }

    /// The parameters of chords that follow it closely enough.
    pub fn divide(&self, tolerance: Tolerance) -> Vec<f64> {
        match self {
            Self::Line(_) => evenly(1),
            Self::Conic(conic) => evenly(tolerance.segments(conic.radius(), conic.sweep)),
            Self::Polygon(path) | Self::Contour(path) => path.gather(|own| own.divide(tolerance)),
            _ => Tolerance::refine(&self.seeds(), |a, b| tolerance.accepts(a, b, |t| self.at(t))),
        }
    }

    pub fn points(&self, tolerance: Tolerance) -> Vec<DVec3> {
        self.divide(tolerance).into_iter().map(|t| self.at(t)).collect()
    }

    /// Parameters close enough together for a search.
    pub fn samples(&self) -> Vec<f64> {
        let seeds = merged(self.seeds());
        subdivided(&seeds, (64 / (seeds.len() - 1)).max(8))
    }

    pub fn length(&self) -> f64 {
        match self {
            Self::Line(line) => line.vector().length(),
            Self::Conic(conic) if conic.is_circle() => conic.radius() * conic.sweep.abs(),
            Self::Polygon(path) | Self::Contour(path) => path.length,
            _ => {
                // The error of chords falls with their square, so two sums give a better third.
                let fine: Vec<_> =
                    subdivided(&self.samples(), 2).iter().map(|t| self.at(*t)).collect();
                let sum = |step: usize| -> f64 {
                    fine.windows(step + 1).step_by(step).map(|run| run[0].distance(run[step])).sum()
                };
                (4.0 * sum(1) - sum(2)) / 3.0
            }
        }
    }

    /// The parameter of its point that is nearest to another.
    pub fn nearest(&self, point: DVec3) -> f64 {
        match self {
            Self::Line(line) => line.parameter(point).clamp(0.0, 1.0),
            Self::Conic(conic) if conic.is_circle() => conic.parameter(point),
            Self::Polygon(path) | Self::Contour(path) => path.nearest(point),
            _ => {
                let (samples, distance) = (self.samples(), |t| self.at(t).distance(point));
                let distances: Vec<f64> = samples.iter().map(|t| distance(*t)).collect();
                // A closed curve is as near at its start as at its end, so both are tried.
                let least = distances.iter().copied().fold(f64::INFINITY, f64::min);
                let near = (0..samples.len()).filter(|at| distances[*at] <= least + 1e-4).take(4);
                let found = near.map(|at| least_near(&samples, at, distance));
                found.min_by(|a, b| distance(*a).total_cmp(&distance(*b))).unwrap_or(0.0)
            }
        }
    }

    /// As [`Self::nearest`], but a line goes on beyond its ends.
    pub fn parameter(&self, point: DVec3) -> f64 {
        if let Self::Line(line) = self { line.parameter(point) } else { self.nearest(point) }
    }

    /// The distance of a point, where a line goes on beyond its ends.
    pub fn distance(&self, point: DVec3) -> f64 {
        self.at(self.parameter(point)).distance(point)
    }

    /// About how many steps it takes to go through it.
    pub fn weight(&self) -> usize {
        match self {
            Self::Line(_) => 1,
            Self::Conic(conic) if conic.is_circle() => 1,
            Self::Conic(_) => 16,
            Self::Clothoid(clothoid) => 64 * (1 + clothoid.turn() as usize).pow(2),
            Self::Spline(spline, _) => 64 + spline.knots.count() * spline.knots.degree.pow(2),
            Self::Polygon(path) | Self::Contour(path) => path.weight,
        }
    }
}
