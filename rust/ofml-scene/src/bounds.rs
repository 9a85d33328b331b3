//! Boxes along the axes.

use glam::DVec3;

/// The smallest box along the axes around some points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The left, lower, back corner.
    pub min: DVec3,
    /// The right, upper, front corner.
    pub max: DVec3,
}

impl Bounds {
    /// The box around `points`, if there are any.
    pub fn around(points: impl IntoIterator<Item = DVec3>) -> Option<Self> {
        points.into_iter().map(|point| Self { min: point, max: point }).reduce(Self::union)
    }

    /// The box around both.
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// Width, height and depth.
    pub fn size(self) -> DVec3 {
        self.max - self.min
    }
}
