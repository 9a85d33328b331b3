//! Circles, ellipses and their arcs.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec3};

use super::{Frame, TINY};
use crate::fault::{Result, ensure};

/// The points `centre + x cos a + y sin a`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conic {
    pub centre: DVec3,
    pub x: DVec3,
    pub y: DVec3,
    /// The angle of its start.
    pub from: f64,
    /// The angle from there to its end; negative if it runs clockwise.
    pub sweep: f64,
}

impl Conic {
    /// A whole circle that starts on the frame's x axis.
    pub fn circle(frame: Frame, radius: f64) -> Result<Self> {
        ensure(radius > TINY, "the radius must be greater than 0")?;
        let (x, y) = (frame.x * radius, frame.y * radius);
        Ok(Self { centre: frame.origin, x, y, from: 0.0, sweep: TAU })
    }

    /// A whole circle about an axis, starting at a point.
    pub fn through(on_axis: DVec3, axis: DVec3, start: DVec3) -> Result<Self> {
        let frame = Frame::from_zx(on_axis, axis, start - on_axis)?;
        let centre = on_axis + frame.z * frame.height(start);
        Self::circle(frame.at(centre), centre.distance(start))
    }

    /// The arc from the first point through the second to the third.
    pub fn through_three([start, middle, end]: [DVec3; 3]) -> Result<Self> {
        let (a, b) = (middle - start, end - start);
        let normal = a.cross(b);
        ensure(normal.length() > 1e-9 * a.length() * b.length(), "the points lie on one line")?;
        let offset = (b * a.length_squared() - a * b.length_squared()).cross(normal);
        let centre = start + offset / (2.0 * normal.length_squared());
        Ok(Self::through(centre, normal.normalize(), start)?.until(end, false))
    }

    /// From its start to the direction of a point; all the way round if that is the start.
    pub fn until(self, end: DVec3, clockwise: bool) -> Self {
        let sign = if clockwise { -1.0 } else { 1.0 };
        let turn = ((self.angle_of(end) - self.from) * sign).rem_euclid(TAU);
        Self { sweep: sign * if turn < 1e-9 { TAU } else { turn }, ..self }
    }

    pub fn normal(&self) -> DVec3 {
        self.x.cross(self.y).normalize_or(DVec3::Z)
    }

    pub fn frame(&self) -> Frame {
        let (x, z) = (self.x.normalize_or(DVec3::X), self.normal());
        Frame { origin: self.centre, x, y: z.cross(x), z }
    }

    /// The longer of its two half axes.
    pub fn radius(&self) -> f64 {
        self.x.length().max(self.y.length())
    }

    pub fn is_circle(&self) -> bool {
        let [x, y] = [self.x, self.y].map(DVec3::length_squared);
        (x - y).abs().max(self.x.dot(self.y).abs()) < 1e-9 * x
    }

    pub fn at(&self, t: f64) -> DVec3 {
        let (sin, cos) = (self.from + self.sweep * t).sin_cos();
        self.centre + self.x * cos + self.y * sin
    }

    pub fn tangent(&self, t: f64) -> DVec3 {
        let (sin, cos) = (self.from + self.sweep * t).sin_cos();
        ((self.y * cos - self.x * sin) * self.sweep).normalize_or_zero()
    }

    /// The angle at which the ray from the centre to a point meets it.
    pub fn angle_of(&self, point: DVec3) -> f64 {
        let (offset, normal) = (point - self.centre, self.normal());
        self.x.cross(offset).dot(normal).atan2(offset.cross(self.y).dot(normal))
    }

    /// The parameter of that place, or of the nearer end if an arc does not get there.
    pub fn parameter(&self, point: DVec3) -> f64 {
        let span = self.sweep.abs();
        let turn = ((self.angle_of(point) - self.from) * self.sweep.signum()).rem_euclid(TAU);
        match turn {
            _ if turn <= span => turn / span,
            _ if turn - span < TAU - turn => 1.0,
            _ => 0.0,
        }
    }

    pub fn part(self, from: f64, to: f64) -> Self {
        Self { from: self.from + self.sweep * from, sweep: self.sweep * (to - from), ..self }
    }

    /// The circle with the same centre and ends, and another radius.
    pub fn with_radius(self, radius: f64) -> Result<Self> {
        Ok(Self { from: self.from, sweep: self.sweep, ..Self::circle(self.frame(), radius)? })
    }

    pub fn moved(self, by: DAffine3) -> Self {
        let [x, y] = [self.x, self.y].map(|axis| by.transform_vector3(axis));
        Self { centre: by.transform_point3(self.centre), x, y, ..self }
    }
}
