//! One configuration of an article, as its neighbours see it.

use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3};
use ofml_mesh::Geometry;
use ofml_scene::{AttachPoint, Bounds, Opposite, Part};

use crate::solid::{Core, SKIN};

/// An article's attach points and the room that it takes up, in its own frame.
#[derive(Default)]
pub struct Element {
    pub(crate) points: Vec<AttachPoint>,
    pub(crate) opposites: Vec<Opposite>,
    solids: Vec<Solid>,
    bounds: Option<Bounds>,
}

/// A part that collides.
struct Solid {
    geometry: Arc<Geometry>,
    transform: DAffine3,
    /// In the article's frame.
    bounds: Bounds,
    /// Made when the part first comes close to another.
    core: OnceLock<Option<Core>>,
}

impl Solid {
    fn core(&self) -> Option<&Core> {
        self.core.get_or_init(|| Core::new(&self.geometry)).as_ref()
    }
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
                let (geometry, transform) = (geometry.clone(), part.transform);
                element.solids.push(Solid { geometry, transform, bounds, core: OnceLock::new() });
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
        self.element.bounds.map(|bounds| moved(bounds, self.pose))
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
            let bounds = moved(theirs.bounds, to_own);
            let mut near = self.element.solids.iter().filter(|own| overlap(own.bounds, bounds));
            near.any(|own| {
                let between = own.transform.inverse() * to_own * theirs.transform;
                own.core().zip(theirs.core()).is_some_and(|(a, b)| a.overlaps(b, between))
            })
        };
        overlap(own_bounds, moved(other_bounds, to_own)) && other.element.solids.iter().any(meets)
    }
}

fn moved(bounds: Bounds, pose: DAffine3) -> Bounds {
    Bounds::around(bounds.corners().map(|corner| pose.transform_point3(corner))).unwrap_or(bounds)
}

fn overlap(a: Bounds, b: Bounds) -> bool {
    let skin = DVec3::splat(SKIN);
    (a.min + skin).cmplt(b.max).all() && (b.min + skin).cmplt(a.max).all()
}
