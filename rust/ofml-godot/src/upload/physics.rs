//! Collision shapes and occluders: found on a worker, and made on the main thread.

use std::cell::LazyCell;
use std::sync::Arc;

use glam::{DAffine3, DVec3};
use godot::classes::{
    ArrayOccluder3D, BoxShape3D, CollisionShape3D, ConcavePolygonShape3D, ConvexPolygonShape3D,
    Occluder3D, Shape3D,
};
use godot::prelude::*;
use indexmap::IndexMap;
use ofml_cache::Key;
use ofml_catalog::{BuiltPart, Geometry, Model};
use ofml_planning::convex_hull;

use super::Stock;
use super::wares::{Item, Needs, Ware};
use crate::convert;
use crate::recipe::Collision;

/// A flat part's box gets this thickness.
const THINNEST_BOX: f64 = 0.001;

/// A part hides enough to be an occluder if it measures this much in two directions.
const SMALLEST_OCCLUDER: f64 = 0.25;

/// The shape of a part with this many triangles takes the engine long enough for a step of its own.
const STOCKED_FROM: usize = 1024;

/// A part with more triangles has a shape for each run of them, which the engine takes in a frame.
const MOST_FACES: usize = 20_000;
const RUN_OF_FACES: usize = 10_000;

/// About what the engine keeps for a triangle of a shape.
const FACE_BYTES: usize = 150;

/// The shape of a part, or one of them.
pub(super) struct Collider {
    pub part: usize,
    /// The part of the joint that moves it.
    pub joint: Option<usize>,
    /// From the shape's frame to the joint's, or the article's.
    pub transform: DAffine3,
    form: Item<Form>,
}

pub(super) enum Form {
    Box(Vector3),
    Hull(Vec<Vector3>),
    Faces(Vec<Vector3>),
}

/// The large parts of one layer.
pub(super) struct Occluder {
    pub layer: Option<Arc<str>>,
    pub visible: bool,
    faces: Vec<Vector3>,
}

fn joint_above(model: &Model, part: usize) -> Option<usize> {
    let mut upwards = std::iter::successors(Some(part), |&at| model.parts[at].part.parent);
    upwards.find(|&at| model.parts[at].part.joint.is_some())
}

/// Three corners for each triangle, clockwise.
fn faces(geometry: &Geometry, transform: DAffine3) -> impl Iterator<Item = Vector3> {
    let meshes = geometry.pieces.iter().map(|piece| &piece.mesh);
    let corners = meshes
        .flat_map(|mesh| mesh.triangles.iter().flat_map(|&[a, b, c]| mesh.corners([a, c, b])));
    corners.map(move |corner| convert::point(transform.transform_point3(corner)))
}

/// The shapes of a geometry, and where they are in its frame.
fn forms(
    geometry: &Geometry,
    collision: Collision,
    needs: &mut Needs<'_>,
) -> Vec<(Item<Form>, DVec3)> {
    let triangles = geometry.triangles();
    let hull = || Form::Hull(convex_hull(geometry).into_iter().map(convert::point).collect());
    let corners = || faces(geometry, DAffine3::IDENTITY);
    let mut stocked = |index: usize, bytes: usize, make: &dyn Fn() -> Form| {
        let key = Key::new("shape", &(geometry.serial(), collision, index));
        needs.add(key, bytes, || Some(Ware::Shape(make())));
        (Item::Stocked(key), DVec3::ZERO)
    };
    let (form, centre) = match collision {
        Collision::None => return Vec::new(),
        Collision::Boxes => {
            let Some(bounds) = geometry.bounds(DAffine3::IDENTITY) else { return Vec::new() };
            let size = bounds.size().max(DVec3::splat(THINNEST_BOX));
            (Form::Box(convert::point(size)), (bounds.min + bounds.max) / 2.0)
        }
        Collision::Convex if triangles >= STOCKED_FROM => return vec![stocked(0, 0, &hull)],
        Collision::Convex => (hull(), DVec3::ZERO),
        Collision::Exact if triangles >= STOCKED_FROM => {
            let count = if triangles > MOST_FACES { triangles.div_ceil(RUN_OF_FACES) } else { 1 };
            let length = triangles.div_ceil(count);
            let all = LazyCell::new(|| corners().collect::<Vec<_>>());
            let run = |index| {
                let run = || all.chunks(3 * length).nth(index).unwrap_or_default();
                stocked(index, length * FACE_BYTES, &|| Form::Faces(run().to_vec()))
            };
            return (0..count).map(run).collect();
        }
        Collision::Exact => (Form::Faces(corners().collect()), DVec3::ZERO),
    };
    vec![(Item::Single(form), centre)]
}

pub(super) fn colliders(
    model: &Model,
    collision: Collision,
    needs: &mut Needs<'_>,
) -> Vec<Collider> {
    let mut colliders = Vec::new();
    for (index, BuiltPart { part, geometry, bounds, .. }) in model.parts.iter().enumerate() {
        let collides = collision != Collision::None && part.attributes.collides && bounds.is_some();
        let Some(geometry) = geometry.as_ref().filter(|_| collides) else { continue };
        let joint = joint_above(model, index);
        let into_joint =
            joint.map_or(DAffine3::IDENTITY, |at| model.parts[at].part.transform.inverse());
        for (form, centre) in forms(geometry, collision, needs) {
            let transform = into_joint * part.transform * DAffine3::from_translation(centre);
            colliders.push(Collider { part: index, joint, transform, form });
        }
    }
    colliders
}

pub(super) fn occluders(model: &Model) -> Vec<Occluder> {
    let mut layers: IndexMap<_, Vec<Vector3>> = IndexMap::new();
    for (index, BuiltPart { part, geometry, material, .. }) in model.parts.iter().enumerate() {
        let Some(geometry) = geometry else { continue };
        let size = geometry.bounds(DAffine3::IDENTITY).map_or(DVec3::ZERO, |bounds| bounds.size());
        let is_large =
            size.to_array().iter().filter(|side| **side >= SMALLEST_OCCLUDER).count() > 1;
        let mut materials = geometry
            .pieces
            .iter()
            .filter_map(|piece| material.as_ref().or(piece.material.as_ref()));
        let is_opaque = !materials.any(|material| material.is_transparent());
        if is_large && is_opaque && joint_above(model, index).is_none() {
            let layer = layers.entry((part.layer.clone(), part.visible)).or_default();
            layer.extend(faces(geometry, part.transform));
        }
    }
    layers.into_iter().map(|((layer, visible), faces)| Occluder { layer, visible, faces }).collect()
}

impl Collider {
    pub fn shape(&self, stock: &Stock) -> Option<Gd<Shape3D>> {
        match &self.form {
            Item::Single(form) => Some(form.shape()),
            Item::Stocked(key) => stock.get(key),
        }
    }
}

/// A debug engine gives a shape its colour when it first gets into a node, and with that works
/// through all its points again. This has that done now, and not for all shapes in one frame.
fn prime(shape: Gd<Shape3D>) {
    let mut node = CollisionShape3D::new_alloc();
    node.set_shape(&shape);
    node.free();
}

impl Form {
    pub fn shape(&self) -> Gd<Shape3D> {
        match self {
            Form::Box(size) => {
                let mut shape = BoxShape3D::new_gd();
                shape.set_size(*size);
                shape.upcast()
            }
            Form::Hull(corners) => {
                let mut shape = ConvexPolygonShape3D::new_gd();
                shape.set_points(&corners[..].into());
                prime(shape.clone().upcast());
                shape.upcast()
            }
            Form::Faces(corners) => {
                let mut shape = ConcavePolygonShape3D::new_gd();
                prime(shape.clone().upcast());
                shape.set_faces(&corners[..].into());
                shape.upcast()
            }
        }
    }
}

impl Occluder {
    pub fn shape(&self) -> Gd<Occluder3D> {
        let mut shape = ArrayOccluder3D::new_gd();
        shape.set_arrays(&self.faces[..].into(), &(0..self.faces.len() as i32).collect());
        shape.upcast()
    }
}
