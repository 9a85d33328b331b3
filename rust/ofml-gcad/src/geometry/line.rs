//! Straight lines.

use glam::DVec3;

use super::{TINY, unit};
use crate::fault::Result;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub start: DVec3,
    pub end: DVec3,
    pub extent: Extent,
}

/// Constructions take every line as endless. Where they have several solutions, they prefer the
/// part that is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    /// From its start to its end. Only such a line is drawn.
    Segment,
    /// From its start onwards.
    Onward,
    /// To both sides of its start.
    Centred,
}

impl Line {
    pub fn between(start: DVec3, end: DVec3) -> Self {
        Self { start, end, extent: Extent::Segment }
    }

    pub fn endless(start: DVec3, direction: DVec3, extent: Extent) -> Result<Self> {
        Ok(Self { start, end: start + unit(direction)?, extent })
    }

    pub fn vector(&self) -> DVec3 {
        self.end - self.start
    }

    /// Of length 1, unless the line is a point.
    pub fn direction(&self) -> DVec3 {
        self.vector().normalize_or_zero()
    }

    pub fn at(&self, t: f64) -> DVec3 {
        if t == 1.0 { self.end } else { self.start + self.vector() * t }
    }

    /// The parameter of a point's foot, which may lie beyond the ends.
    pub fn parameter(&self, point: DVec3) -> f64 {
        let square = self.vector().length_squared();
        if square > 0.0 { (point - self.start).dot(self.vector()) / square } else { 0.0 }
    }

    pub fn foot(&self, point: DVec3) -> DVec3 {
        self.at(self.parameter(point))
    }

    /// The distance of a point from the part between the ends.
    pub fn distance_between_ends(&self, point: DVec3) -> f64 {
        self.at(self.parameter(point).clamp(0.0, 1.0)).distance(point)
    }

    /// Whether a point of the line lies on the part that is meant.
    pub fn reaches(&self, point: DVec3) -> bool {
        let t = self.parameter(point);
        match self.extent {
            Extent::Segment => (-TINY..=1.0 + TINY).contains(&t),
            Extent::Onward => t >= -TINY,
            Extent::Centred => true,
        }
    }

    /// The direction from a point of the line in which most of the line lies.
    pub fn away_from(&self, point: DVec3) -> DVec3 {
        let middle = match self.extent {
            Extent::Segment => 0.5,
            Extent::Onward => f64::INFINITY,
            Extent::Centred => 0.0,
        };
        if self.parameter(point) <= middle + TINY { self.direction() } else { -self.direction() }
    }

    pub fn shifted(self, by: DVec3) -> Self {
        Self { start: self.start + by, end: self.end + by, ..self }
    }

    /// Its point that is nearest to another line, unless they are parallel.
    pub fn approach(&self, other: &Self) -> Option<DVec3> {
        let normal = self.direction().cross(other.direction());
        let along = (other.start - self.start).cross(other.direction()).dot(normal);
        (normal.length() > 1e-10)
            .then(|| self.start + self.direction() * along / normal.length_squared())
    }
}
