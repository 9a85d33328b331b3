//! How deep two turned boxes are in each other, and the ways out, as seen from above.

use glam::{DAffine3, DVec3};
use ofml_scene::Bounds;

/// A box in a frame of its own.
#[derive(Clone, Copy)]
pub(crate) struct TurnedBox {
    pub bounds: Bounds,
    pub pose: DAffine3,
}

impl TurnedBox {
    pub fn corners(self) -> [DVec3; 8] {
        self.bounds.corners().map(|corner| self.pose.transform_point3(corner))
    }

    pub fn middle(self) -> DVec3 {
        self.pose.transform_point3((self.bounds.min + self.bounds.max) / 2.0)
    }

    /// The least distance by which it must move along the floor to be clear of another box. It is
    /// negative if it is clear already.
    pub fn depth_in(self, other: Self) -> f64 {
        self.ways_out_of(other).map(|(_, distance)| distance).fold(f64::INFINITY, f64::min)
    }

    /// For each direction in which a side of either box faces: how far this one must go that way
    /// to be clear of the other.
    pub fn ways_out_of(self, other: Self) -> impl Iterator<Item = (DVec3, f64)> {
        let axes = [self.pose, other.pose].map(|pose| [pose.x_axis, pose.z_axis]);
        let level = axes.into_iter().flatten().filter_map(|axis| axis.with_y(0.0).try_normalize());
        let (ours, theirs) = (self.corners(), other.corners());
        level.flat_map(|axis| [axis, -axis]).map(move |direction| {
            let along = |corner: DVec3| corner.dot(direction);
            let our_rear = ours.map(along).into_iter().fold(f64::INFINITY, f64::min);
            let their_front = theirs.map(along).into_iter().fold(f64::NEG_INFINITY, f64::max);
            (direction, their_front - our_rear)
        })
    }
}

/// The shortest step that brings a box within a border, or as much within as it can be.
pub(crate) fn way_into(border: Bounds, bounds: Bounds) -> DVec3 {
    (border.min - bounds.min).max(DVec3::ZERO) + (border.max - bounds.max).min(DVec3::ZERO)
}

/// How far a box reaches beyond a border, along each axis.
pub(crate) fn excess(border: Bounds, bounds: Bounds) -> DVec3 {
    (border.min - bounds.min).max(DVec3::ZERO) + (bounds.max - border.max).max(DVec3::ZERO)
}

/// A box that reaches farther by a margin on each side.
pub(crate) fn widened(bounds: Bounds, margin: DVec3) -> Bounds {
    Bounds { min: bounds.min - margin, max: bounds.max + margin }
}
