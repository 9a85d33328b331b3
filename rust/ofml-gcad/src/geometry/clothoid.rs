//! Clothoids: curves whose curvature changes evenly along their length.

use glam::{DAffine3, DVec2, DVec3};

use super::Frame;
use crate::effort;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Clothoid {
    /// It starts at the origin along x.
    place: DAffine3,
    /// To the left, at the origin.
    curvature: f64,
    /// The change of curvature over a unit of length.
    rate: f64,
    /// The distances from the origin between which it runs.
    range: [f64; 2],
}

impl Clothoid {
    /// Turns left by `angle` while its curvature goes from one size to the other.
    pub fn new(frame: Frame, angle: f64, [first, last]: [f64; 2]) -> Self {
        let (length, side) = (2.0 * angle.abs() / (first + last), angle.signum());
        let (curvature, rate) = (side * first, side * (last - first) / length);
        Self { place: frame.place(), curvature, rate, range: [0.0, length] }
    }

    fn distance(&self, t: f64) -> f64 {
        self.range[0] + (self.range[1] - self.range[0]) * t.clamp(0.0, 1.0)
    }

    fn heading(&self, distance: f64) -> f64 {
        (self.curvature + self.rate * distance / 2.0) * distance
    }

    /// The angle between its first and last direction.
    pub fn turn(&self) -> f64 {
        (self.heading(self.range[1]) - self.heading(self.range[0])).abs()
    }

    /// Integrates the direction by Gauss's three-point rule.
    pub fn at(&self, t: f64) -> DVec3 {
        let (distance, node) = (self.distance(t), 0.15f64.sqrt());
        let steps = 4.0 + (4.0 * self.heading(distance).abs()).ceil();
        effort::spend(80 * steps as usize);
        let mut sum = DVec2::ZERO;
        for step in 0..steps as usize {
            for (offset, weight) in [(0.5 - node, 5.0), (0.5, 8.0), (0.5 + node, 5.0)] {
                let heading = self.heading(distance * (step as f64 + offset) / steps);
                sum += DVec2::from_angle(heading) * weight / 18.0;
            }
        }
        self.place.transform_point3((sum * distance / steps).extend(0.0))
    }

    pub fn tangent(&self, t: f64) -> DVec3 {
        let own =
            DVec2::from_angle(self.heading(self.distance(t))) * (self.range[1] - self.range[0]);
        self.place.transform_vector3(own.extend(0.0)).normalize_or_zero()
    }

    pub fn part(self, from: f64, to: f64) -> Self {
        Self { range: [self.distance(from), self.distance(to)], ..self }
    }

    pub fn moved(self, by: DAffine3) -> Self {
        Self { place: by * self.place, ..self }
    }
}
