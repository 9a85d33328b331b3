//! The child nodes that a model needs.

use godot::classes::ArrayMesh;
use godot::prelude::*;
use ofml_catalog::Holds;
use ofml_scene::Light;

use crate::convert;
use crate::upload::Built;

pub(super) enum Kind {
    Group,
    Marker,
    Light(Light),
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

/// One child for each of the model's nodes, in their order. After those come the further meshes
/// of bodies that have more materials than one mesh takes.
pub(super) fn outline(built: &Built) -> Vec<Child<'_>> {
    let model = &built.model;
    let (mut children, mut further) = (Vec::new(), Vec::new());
    for (index, node) in model.nodes.iter().enumerate() {
        let child = |parent, kind, transform| Child {
            parent,
            name: &node.name,
            kind,
            transform,
            layer: model.layer_of(node),
            path: node.part.map(|part| &*model.parts[part].part.path),
        };
        let kind = match node.holds {
            Holds::Nothing => Kind::Group,
            Holds::AttachPoint(_) => Kind::Marker,
            Holds::Light(light) => Kind::Light(light),
            Holds::Body(body) => {
                let mut meshes =
                    built.meshes(body).iter().map(|mesh| Kind::Mesh(mesh.clone(), body));
                let first = meshes.next().unwrap_or(Kind::Group);
                further.extend(meshes.map(|kind| child(Some(index), kind, Transform3D::IDENTITY)));
                first
            }
        };
        children.push(child(node.parent, kind, convert::transform(node.transform)));
    }
    children.extend(further);
    children
}
