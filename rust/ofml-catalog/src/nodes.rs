//! The tree of nodes that shows a model, in an engine and in a file alike.

use std::f64::consts::FRAC_PI_2;

use glam::DAffine3;
use ofml_scene::{Content, Light};

use crate::{BuiltPart, Model, Structure};

/// A node of the tree.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    /// The index of an earlier node; `None` directly below the article.
    pub parent: Option<usize>,
    /// Its name, which need not be unique.
    pub name: String,
    /// Its place in its parent's frame.
    pub transform: DAffine3,
    /// The index of the part that it stands for.
    pub part: Option<usize>,
    /// What it holds.
    pub holds: Holds,
}

/// What a [`Node`] holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Holds {
    /// Only its children.
    Nothing,
    /// The body of this index.
    Body(usize),
    /// A light that shines along -z, as Godot's and glTF's do.
    Light(Light),
    /// The attach point of this index.
    AttachPoint(usize),
}

/// For each part, the nearest one that has a node: itself or one above it. Merged parts have a
/// node only where they can move.
pub(crate) fn anchors(parts: &[BuiltPart], structure: Structure) -> Vec<Option<usize>> {
    let mut anchors: Vec<Option<usize>> = Vec::with_capacity(parts.len());
    for (index, BuiltPart { part, .. }) in parts.iter().enumerate() {
        let has_node = structure == Structure::Parts || part.joint.is_some();
        anchors.push(if has_node { Some(index) } else { part.parent.and_then(|at| anchors[at]) });
    }
    anchors
}

/// From the frame of a part to that of an anchor, or of the article.
pub(crate) fn within(parts: &[BuiltPart], anchor: Option<usize>, part: usize) -> DAffine3 {
    let transform = parts[part].part.transform;
    anchor.map_or(transform, |anchor| parts[anchor].part.transform.inverse() * transform)
}

pub(crate) fn nodes(model: &Model, structure: Structure) -> Vec<Node> {
    let anchors = anchors(&model.parts, structure);
    let mut nodes: Vec<Node> = Vec::new();
    let mut node_of = vec![0; model.parts.len()];
    let plain = |parent, name: &str, transform, holds| Node {
        parent,
        name: name.to_owned(),
        transform,
        part: None,
        holds,
    };
    for (index, BuiltPart { part, .. }) in model.parts.iter().enumerate() {
        if anchors[index] == Some(index) {
            let above = part.parent.and_then(|parent| anchors[parent]);
            let name = if structure == Structure::Parts { part.name() } else { &part.path };
            let (parent, transform) =
                (above.map(|at| node_of[at]), within(&model.parts, above, index));
            node_of[index] = nodes.len();
            let node = plain(parent, &name.replace('.', "_"), transform, Holds::Nothing);
            nodes.push(Node { part: Some(index), ..node });
        }
        if let Content::Light(light) = part.content {
            let place =
                within(&model.parts, anchors[index], index) * DAffine3::from_rotation_x(-FRAC_PI_2);
            let light = Holds::Light(Light { on: light.on && part.visible, ..light });
            nodes.push(plain(anchors[index].map(|at| node_of[at]), part.name(), place, light));
        }
    }
    for (index, body) in model.bodies.iter().enumerate() {
        let anchor = body.part.map(|at| node_of[at]);
        if let (Structure::Parts, Some(own)) = (structure, anchor) {
            nodes[own].holds = Holds::Body(index);
        } else {
            let name = if body.placeholder {
                "Placeholder"
            } else {
                body.layer.as_deref().unwrap_or("Mesh")
            };
            nodes.push(plain(anchor, name, DAffine3::IDENTITY, Holds::Body(index)));
        }
    }
    let own_points = model.attach_points.iter().enumerate().filter(|(_, point)| !point.standard);
    nodes.extend(own_points.map(|(index, point)| {
        let place =
            DAffine3::from_translation(point.position) * DAffine3::from_rotation_y(point.rotation);
        plain(None, &point.name, place, Holds::AttachPoint(index))
    }));
    nodes
}
