//! The child nodes that a model needs.

use glam::DAffine3;
use godot::classes::ArrayMesh;
use godot::prelude::*;

use crate::convert;
use crate::upload::Built;

pub(super) enum Kind {
    Group,
    Marker,
    /// A mesh, and the index of its body.
    Mesh(Gd<ArrayMesh>, usize),
}

pub(super) struct Child<'a> {
    /// The index of an earlier child; `None` directly below the node.
    pub parent: Option<usize>,
    pub name: &'a str,
    pub kind: Kind,
    pub transform: Transform3D,
    pub layer: Option<&'a str>,
    /// The path of its part.
    pub path: Option<&'a str>,
}

pub(super) fn outline(built: &Built) -> Vec<Child<'_>> {
    let model = &built.model;
    let plain = |name, kind| Child {
        parent: None,
        name,
        kind,
        transform: Transform3D::IDENTITY,
        layer: None,
        path: None,
    };
    // Parts come first, so that a part's index is its child's.
    let by_part = model.bodies.iter().any(|body| body.part.is_some());
    let parts = model.parts.iter().filter(|_| by_part).map(|built| &built.part).map(|part| Child {
        parent: part.parent,
        transform: convert::transform(model.local_transform(part)),
        layer: part.layer.as_deref(),
        path: Some(&part.path),
        ..plain(part.name(), Kind::Group)
    });
    let mut children: Vec<_> = parts.collect();

    for (index, body) in model.bodies.iter().enumerate() {
        let mut meshes = built.meshes(index).iter().map(|mesh| Kind::Mesh(mesh.clone(), index));
        if let Some(part) = body.part {
            children[part].kind = meshes.next().unwrap_or(Kind::Group);
        }
        let layer = body.layer.as_deref();
        let name = if body.placeholder { "Placeholder" } else { layer.unwrap_or("Mesh") };
        children.extend(meshes.map(|kind| Child { parent: body.part, layer, ..plain(name, kind) }));
    }

    children.extend(model.attach_points.iter().filter(|point| !point.standard).map(|point| {
        let place =
            DAffine3::from_translation(point.position) * DAffine3::from_rotation_y(point.rotation);
        Child { transform: convert::transform(place), ..plain(&point.name, Kind::Marker) }
    }));
    children
}
