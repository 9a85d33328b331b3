//! One configuration of an article, as its neighbours see it.

use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3};
use ofml_cache::Weigh;
use ofml_catalog::{BuiltPart, Model, Resolution};
use ofml_collision::{Hit, SKIN, Solid, boxes_overlap, cast_ray, moved_box};
use ofml_mesh::Scaled;
use ofml_scene::{Bounds, Content, Part, Shape};

/// The room that a model takes up, and its attach points, in its own frame.
#[derive(Default)]
pub struct Form {
    model: Arc<Model>,
    /// Made when it first comes close to another.
    solids: OnceLock<Vec<Solid>>,
}

impl Form {
    /// The form of a model, which needs no bodies.
    pub fn new(model: Arc<Model>) -> Self {
        Self { model, solids: OnceLock::new() }
    }

    /// One that consists of these boxes. Those without a volume are left out.
    pub(crate) fn of_boxes(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let part = |bounds: Bounds| {
            let scaled = Scaled::of(&Shape::Block(bounds.size()), Resolution::DEFAULT)?;
            let part = Part::new(String::new(), "block", Content::Missing);
            Some(BuiltPart {
                part: Part { transform: DAffine3::from_translation(bounds.min), ..part },
                geometry: Some(Arc::new(scaled.into())),
                material: None,
                placeholder: false,
                bounds: Some(bounds),
            })
        };
        let parts: Vec<_> = boxes.into_iter().filter_map(part).collect();
        let bounds = parts.iter().filter_map(|built| built.bounds).reduce(Bounds::union);
        Self::new(Arc::new(Model { parts, bounds, ..Model::default() }))
    }

    /// What it is the form of.
    pub fn model(&self) -> &Arc<Model> {
        &self.model
    }

    /// Around its visible parts.
    pub fn bounds(&self) -> Option<Bounds> {
        self.model.bounds
    }

    /// The form in a place.
    pub fn at(&self, pose: DAffine3) -> Placed<'_> {
        Placed { form: self, pose }
    }

    /// Around its attach points and all its parts, hidden ones too: both where the data has them
    /// and, if they are given, at the `frames` that joints have moved them to.
    pub(crate) fn envelope(&self, frames: Option<&[DAffine3]>) -> Option<Bounds> {
        let Model { parts, attach_points, .. } = &*self.model;
        let at_rest = parts.iter().filter_map(|built| built.bounds);
        let posed = parts.iter().zip(frames.unwrap_or_default());
        let posed = posed.filter_map(|(built, frame)| posed_bounds(built, *frame));
        let points = Bounds::around(attach_points.iter().map(|point| point.position));
        at_rest.chain(posed).chain(points).reduce(Bounds::union)
    }

    /// The first of some parts that a ray meets. Each is given by its index and by the transform
    /// from its frame to the ray's.
    pub fn first_hit(
        &self,
        parts: impl IntoIterator<Item = (usize, DAffine3)>,
        ray: [DVec3; 2],
    ) -> Option<(usize, Hit)> {
        let hit = |(index, frame): (usize, DAffine3)| {
            let built = self.model.parts.get(index)?;
            entry_distance(posed_bounds(built, frame)?, ray)?;
            Some((index, cast_ray(built.geometry.as_ref()?, frame, ray)?))
        };
        parts.into_iter().filter_map(hit).min_by(|(_, a), (_, b)| a.distance.total_cmp(&b.distance))
    }

    /// Parts on a hidden layer take up no room, and those with `0 cd` collide with nothing.
    fn solids(&self) -> &[Solid] {
        self.solids.get_or_init(|| {
            let parts = self.model.parts.iter();
            let hard = parts.filter(|built| built.part.visible && built.part.attributes.collides);
            hard.filter_map(|built| Solid::new(built.geometry.clone()?, built.part.transform))
                .collect()
        })
    }
}

impl Weigh for Form {
    fn bytes(&self) -> usize {
        const TRIANGLE_BYTES: usize = 200;
        let geometries = self.model.parts.iter().filter_map(|built| built.geometry.as_ref());
        let triangles: usize = geometries.map(|geometry| geometry.triangles()).sum();
        size_of_val(&self.model.parts[..]) + triangles * TRIANGLE_BYTES
    }
}

/// A box around a part whose frame is `frame`.
pub(crate) fn posed_bounds(built: &BuiltPart, frame: DAffine3) -> Option<Bounds> {
    Some(moved_box(built.bounds?, frame * built.part.transform.inverse()))
}

/// How far along a ray it enters a box, if it does. From inside that is 0.
pub(crate) fn entry_distance(bounds: Bounds, [origin, along]: [DVec3; 2]) -> Option<f64> {
    let mut entry = 0.0_f64;
    let mut exit = f64::INFINITY;
    for axis in 0..3 {
        let low = bounds.min[axis] - SKIN - origin[axis];
        let high = bounds.max[axis] + SKIN - origin[axis];
        if along[axis] != 0.0 {
            let [one, other] = [low, high].map(|side| side / along[axis]);
            entry = entry.max(one.min(other));
            exit = exit.min(one.max(other));
        } else if low > 0.0 || high < 0.0 {
            return None;
        }
    }
    (entry <= exit).then_some(entry)
}

/// A form in a frame that it shares with others.
#[derive(Clone, Copy)]
pub struct Placed<'a> {
    /// The form.
    pub form: &'a Form,
    /// From its own frame to the shared one.
    pub pose: DAffine3,
}

impl Placed<'_> {
    /// A box around it in the shared frame; the smallest unless it is turned askew.
    pub fn bounds(&self) -> Option<Bounds> {
        self.form.bounds().map(|bounds| moved_box(bounds, self.pose))
    }

    /// How far off its place may be, along each axis, since plan files and engines keep it in 32
    /// bits. At 20 km from the origin that is 5 mm.
    pub(crate) fn uncertainty(&self) -> DVec3 {
        self.pose.translation.abs() * f64::from(2.0 * f32::EPSILON)
    }

    /// Whether the two reach into each other. Touching does not count.
    pub fn collides(&self, other: &Placed<'_>) -> bool {
        self.contact(other).is_some()
    }

    /// The bounds, in the other's own frame, of a part of it that this one reaches into.
    pub(crate) fn contact(&self, other: &Placed<'_>) -> Option<Bounds> {
        let into_own = self.surely_taken()?.inverse() * other.pose;
        let is_near = into_own.is_finite()
            && boxes_overlap(self.form.bounds()?, moved_box(other.form.bounds()?, into_own));
        if !is_near {
            return None;
        }
        let is_reached = |theirs: &&Solid| {
            let bounds = moved_box(theirs.bounds(), into_own);
            let solids = self.form.solids().iter();
            let mut near = solids.filter(|solid| boxes_overlap(solid.bounds(), bounds));
            near.any(|solid| solid.overlaps(theirs, into_own))
        };
        other.form.solids().iter().find(is_reached).map(Solid::bounds)
    }

    /// Its pose, shrunk by as much of its uncertainty as the collision test does not allow for.
    fn surely_taken(&self) -> Option<DAffine3> {
        let excess = self.uncertainty().max_element() - SKIN;
        if excess <= 0.0 {
            return Some(self.pose);
        }
        let bounds = self.form.bounds()?;
        let middle = (bounds.min + bounds.max) / 2.0;
        let scale = (1.0 - 2.0 * excess / bounds.size()).max(DVec3::splat(0.5));
        let shrinking = DAffine3::from_translation(middle)
            * DAffine3::from_scale(scale)
            * DAffine3::from_translation(-middle);
        Some(self.pose * shrinking)
    }
}
