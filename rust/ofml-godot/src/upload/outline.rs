//! The child nodes that a model needs, in the engine's types, so that each copy only makes them.

use std::collections::HashMap;
use std::sync::Arc;

use godot::classes::{ArrayMesh, Mesh, Occluder3D, Shape3D};
use godot::prelude::*;
use ofml_catalog::{Holds, Model};
use ofml_scene::{Light, Part};

use super::names::Names;
use super::{Prepared, Stock};
use crate::convert;

/// How the description of a generated node begins.
pub const MARK: &str = "Generated from OFML data";

pub enum Kind {
    Group,
    Marker,
    Light(Light),
    /// A mesh, and the index of its body.
    Mesh(Gd<Mesh>, usize),
    Body,
    Shape(Gd<Shape3D>),
    Occluder(Gd<Occluder3D>),
}

impl Kind {
    fn as_str(&self) -> &'static str {
        match self {
            Self::Group => "group",
            Self::Marker => "marker",
            Self::Light(Light { cone: None, .. }) => "light",
            Self::Light(_) => "spot",
            Self::Mesh(..) => "mesh",
            Self::Body => "body",
            Self::Shape(_) => "shape",
            Self::Occluder(_) => "occluder",
        }
    }
}

pub struct Child {
    /// The index of an earlier child; `None` directly below the node.
    pub parent: Option<usize>,
    pub name: GString,
    /// Tells it from its siblings, and stays the same from one configuration to the next.
    pub key: GString,
    pub kind: Kind,
    pub transform: Transform3D,
    pub layer: Option<Arc<str>>,
    /// Whether its layer is shown unless the user says otherwise.
    pub visible: bool,
    pub metadata: [(StringName, Variant); 2],
}

struct Outline<'a> {
    names: &'a Names,
    children: Vec<Child>,
    occurrences: HashMap<(Option<usize>, String), u32>,
}

impl Outline<'_> {
    /// Adds a child that stands for no part and is on no layer.
    fn add(&mut self, parent: Option<usize>, name: &str, kind: Kind) -> &mut Child {
        let occurrence = self.occurrences.entry((parent, name.to_owned())).or_default();
        *occurrence += 1;
        let key = GString::from(&format!("{MARK}: {} {occurrence} {name}", kind.as_str()));
        self.children.push_mut(Child {
            parent,
            name: name.into(),
            key,
            kind,
            transform: Transform3D::IDENTITY,
            layer: None,
            visible: true,
            metadata: self.names.metadata.clone().map(|name| (name, Variant::nil())),
        })
    }
}

impl Child {
    fn on_layer(&mut self, layer: Option<&str>, visible: bool) -> &mut Self {
        (self.layer, self.visible) = (layer.map(Arc::from), visible);
        self.metadata[0].1 = layer.map(|layer| layer.to_variant()).unwrap_or_default();
        self
    }

    fn of_part(&mut self, part: Option<&Part>) -> &mut Self {
        self.metadata[1].1 = part.map(|part| part.path.to_variant()).unwrap_or_default();
        self
    }
}

/// One child for each of the model's nodes, in their order, and then all the others.
pub(super) fn outline(
    prepared: &Prepared,
    meshes: &[Gd<ArrayMesh>],
    stock: &Stock,
    names: &Names,
) -> Option<Vec<Child>> {
    let model = &prepared.model;
    let mut outline = Outline { names, children: Vec::new(), occurrences: HashMap::new() };
    let meshes_of = |body: usize| {
        let meshes = meshes[prepared.meshes_of_body[body].clone()].iter();
        meshes.map(move |mesh| Kind::Mesh(mesh.clone().upcast(), body))
    };
    for node in &model.nodes {
        let kind = match node.holds {
            Holds::Nothing => Kind::Group,
            Holds::AttachPoint(_) => Kind::Marker,
            Holds::Light(light) => Kind::Light(light),
            Holds::Body(body) => meshes_of(body).next().unwrap_or(Kind::Group),
        };
        let child = outline.add(node.parent, &node.name, kind);
        child.transform = convert::transform(node.transform);
        child
            .on_layer(model.layer_of(node), true)
            .of_part(node.part.map(|at| &model.parts[at].part));
    }
    for (index, node) in model.nodes.iter().enumerate() {
        // A body with more materials than one mesh takes has several.
        let Holds::Body(body) = node.holds else { continue };
        for kind in meshes_of(body).skip(1) {
            outline.add(Some(index), &node.name, kind).on_layer(model.layer_of(node), true);
        }
    }
    add_colliders(&mut outline, prepared, stock)?;
    for occluder in &prepared.occluders {
        let child = outline.add(None, "Occluder", Kind::Occluder(occluder.shape()));
        child.on_layer(occluder.layer.as_deref(), occluder.visible);
    }
    Some(outline.children)
}

/// One body for what stands still, and one below each joint.
fn add_colliders(outline: &mut Outline<'_>, prepared: &Prepared, stock: &Stock) -> Option<()> {
    let Model { parts, nodes, .. } = &prepared.model;
    let mut bodies = HashMap::new();
    for collider in &prepared.colliders {
        let body = *bodies.entry(collider.joint).or_insert_with(|| {
            let joint = |part| nodes.iter().position(|node| node.part == Some(part));
            outline.add(collider.joint.and_then(joint), "Collision", Kind::Body);
            outline.children.len() - 1
        });
        let part = &parts[collider.part].part;
        let name = part.path.replace('.', "_");
        let child = outline.add(Some(body), &name, Kind::Shape(collider.shape(stock)?));
        child.transform = convert::transform(collider.transform);
        child.on_layer(part.layer.as_deref(), part.visible).of_part(Some(part));
    }
    Some(())
}
