//! Collision shapes and occluders: found on a worker, and made on the main thread.

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use godot::classes::{
    ArrayOccluder3D, BoxShape3D, ConcavePolygonShape3D, ConvexPolygonShape3D, Occluder3D, Shape3D,
};
use godot::prelude::*;
use indexmap::IndexMap;
use ofml_catalog::{BuiltPart, Geometry, Model};

use crate::convert;
use crate::recipe::Collision;

/// A flat part's box gets this thickness.
const THINNEST_BOX: f64 = 0.001;

/// A part hides enough to be an occluder if it measures this much in two directions.
const SMALLEST_OCCLUDER: f64 = 0.25;

/// The shape of one part.
pub(super) struct Collider {
    pub part: usize,
    /// The part of the joint that moves it.
    pub joint: Option<usize>,
    /// From the shape's frame to the joint's, or the article's.
    pub transform: DAffine3,
    form: Form,
}

enum Form {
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

pub(super) fn colliders(model: &Model, collision: Collision) -> Vec<Collider> {
    let collider = |(index, built): (usize, &BuiltPart)| {
        let geometry = built.geometry.as_ref().filter(|_| built.part.attributes.collides)?;
        let (form, centre) = match collision {
            Collision::None => return None,
            Collision::Boxes => {
                let bounds = geometry.bounds(DAffine3::IDENTITY)?;
                let size = bounds.size().max(DVec3::splat(THINNEST_BOX));
                (Form::Box(convert::point(size)), (bounds.min + bounds.max) / 2.0)
            }
            Collision::Convex => {
                let corners = ofml_planning::convex_hull(geometry).into_iter();
                (Form::Hull(corners.map(convert::point).collect()), DVec3::ZERO)
            }
            Collision::Exact => {
                (Form::Faces(faces(geometry, DAffine3::IDENTITY).collect()), DVec3::ZERO)
            }
        };
        let joint = joint_above(model, index);
        let into_joint =
            joint.map_or(DAffine3::IDENTITY, |at| model.parts[at].part.transform.inverse());
        let transform = into_joint * built.part.transform * DAffine3::from_translation(centre);
        built.bounds.map(|_| Collider { part: index, joint, transform, form })
    };
    model.parts.iter().enumerate().filter_map(collider).collect()
}

pub(super) fn occluders(model: &Model) -> Vec<Occluder> {
    let mut layers: IndexMap<_, Vec<Vector3>> = IndexMap::new();
    for (index, BuiltPart { part, geometry, material, .. }) in model.parts.iter().enumerate() {
        let Some(geometry) = geometry else { continue };
        let size = geometry.bounds(DAffine3::IDENTITY).map_or(DVec3::ZERO, |own| own.size());
        let is_large =
            size.to_array().iter().filter(|side| **side >= SMALLEST_OCCLUDER).count() > 1;
        let mut materials =
            geometry.pieces.iter().filter_map(|own| material.as_ref().or(own.material.as_ref()));
        let is_opaque = !materials.any(|material| material.is_transparent());
        if is_large && is_opaque && joint_above(model, index).is_none() {
            let layer = layers.entry((part.layer.clone(), part.visible)).or_default();
            layer.extend(faces(geometry, part.transform));
        }
    }
    layers.into_iter().map(|((layer, visible), faces)| Occluder { layer, visible, faces }).collect()
}

impl Collider {
    pub fn shape(&self) -> Gd<Shape3D> {
        match &self.form {
            Form::Box(size) => {
                let mut shape = BoxShape3D::new_gd();
                shape.set_size(*size);
                shape.upcast()
            }
            Form::Hull(corners) => {
                let mut shape = ConvexPolygonShape3D::new_gd();
                shape.set_points(&corners[..].into());
                shape.upcast()
            }
            Form::Faces(corners) => {
                let mut shape = ConcavePolygonShape3D::new_gd();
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
