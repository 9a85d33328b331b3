//! One configuration of an article, as its neighbours see it.

use std::sync::Arc;

use glam::DAffine3;
use ofml_collision::{Solid, boxes_overlap, moved_box};
use ofml_mesh::Geometry;
use ofml_scene::{AttachPoint, Bounds, Opposite, Part};

/// An article's attach points and the room that it takes up, in its own frame.
#[derive(Default)]
pub struct Element {
    pub(crate) points: Vec<AttachPoint>,
    pub(crate) opposites: Vec<Opposite>,
    solids: Vec<Solid>,
    bounds: Option<Bounds>,
}

impl Element {
    /// Parts on a hidden layer take up no room, and those with `0 cd` collide with nothing.
    pub fn new<'a>(
        parts: impl IntoIterator<Item = (&'a Part, &'a Arc<Geometry>)>,
        points: &[AttachPoint],
        opposites: &[Opposite],
    ) -> Self {
        let mut element =
            Self { points: points.to_vec(), opposites: opposites.to_vec(), ..Self::default() };
        for (part, geometry) in parts.into_iter().filter(|(part, _)| part.visible) {
            let Some(bounds) = geometry.bounds(part.transform) else { continue };
            element.bounds = Some(element.bounds.map_or(bounds, |all| all.union(bounds)));
            if part.attributes.collides {
                element.solids.extend(Solid::new(geometry.clone(), part.transform));
            }
        }
        element
    }

    /// Around its visible parts.
    pub fn bounds(&self) -> Option<Bounds> {
        self.bounds
    }

    /// The element in a place.
    pub fn at(&self, pose: DAffine3) -> Placed<'_> {
        Placed { element: self, pose }
    }
}

/// An element in a frame that it shares with others.
#[derive(Clone, Copy)]
pub struct Placed<'a> {
    /// The element.
    pub element: &'a Element,
    /// From its own frame to the shared one.
    pub pose: DAffine3,
}

impl Placed<'_> {
    /// A box around it in the shared frame; the smallest unless it is turned askew.
    pub fn bounds(&self) -> Option<Bounds> {
        self.element.bounds.map(|bounds| moved_box(bounds, self.pose))
    }

    /// Whether the two reach into each other. Touching does not count.
    pub fn collides(&self, other: &Placed<'_>) -> bool {
        let to_own = self.pose.inverse() * other.pose;
        let (Some(own_bounds), Some(other_bounds), true) =
            (self.element.bounds, other.element.bounds, to_own.is_finite())
        else {
            return false;
        };
        let meets = |theirs: &Solid| {
            let bounds = moved_box(theirs.bounds(), to_own);
            let solids = self.element.solids.iter();
            let mut near = solids.filter(|solid| boxes_overlap(solid.bounds(), bounds));
            near.any(|solid| solid.overlaps(theirs, to_own))
        };
        boxes_overlap(own_bounds, moved_box(other_bounds, to_own))
            && other.element.solids.iter().any(meets)
    }
}
