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

    /// Its corners. Bits 0, 1 and 2 of an index say whether x, y and z are the greater ones.
    pub fn corners(self) -> [DVec3; 8] {
        let is_high = |index: usize| [1, 2, 4].map(|bit| index & bit != 0).into();
        std::array::from_fn(|index| DVec3::select(is_high(index), self.max, self.min))
    }

    /// Width, height and depth.
    pub fn size(self) -> DVec3 {
        self.max - self.min
    }
}
