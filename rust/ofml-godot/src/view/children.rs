//! Brings a node's generated children into line with an outline.
//!
//! Generated nodes carry a key as metadata, and have no owner, so they are never saved. One whose
//! key is still wanted is kept, so references to it and whatever users put below it survive a
//! rebuild. Copies that `duplicate()` made are recognised the same way.

use std::collections::HashMap;

use godot::classes::{
    CollisionShape3D, Light3D, Marker3D, MeshInstance3D, OccluderInstance3D, OmniLight3D,
    SpotLight3D, StaticBody3D, light_3d,
};
use godot::prelude::*;
use ofml_scene::Light;

use crate::convert;
use crate::upload::{Child, Kind, META_KEY};

/// Generated nodes by their parent and key.
type Existing = HashMap<(InstanceId, GString), Gd<Node3D>>;

/// Gives the nodes, in the outline's order.
pub(super) fn update(root: &mut Gd<Node3D>, outline: &[Child]) -> Vec<Gd<Node3D>> {
    let (mut existing, mut stale) = (Existing::new(), Vec::new());
    if root.get_child_count() > 0 {
        collect(root, &mut existing, &mut stale);
    }

    let mut nodes: Vec<(Gd<Node3D>, bool)> = Vec::with_capacity(outline.len());
    for child in outline {
        let parent = child.parent.map_or(&*root, |parent| &nodes[parent].0).instance_id();
        let known = (!existing.is_empty()).then(|| existing.remove(&(parent, child.key.clone())));
        let known = known.flatten();
        let is_new = known.is_none();
        let mut node = known.unwrap_or_else(|| create(child));
        configure(&mut node, child, is_new);
        nodes.push((node, is_new));
    }

    // Before the new ones are added, so that their names are free.
    stale.extend(existing.into_values());
    stale.sort_by_key(Gd::instance_id);
    stale.iter().for_each(|node| rescue_children(node, root));
    stale.into_iter().for_each(remove);
    for (child, (node, _)) in outline.iter().zip(&nodes).filter(|(_, (_, is_new))| *is_new) {
        let mut parent = child.parent.map_or(&*root, |parent| &nodes[parent].0).clone();
        parent.add_child_ex(node).force_readable_name(true).done();
    }

    nodes.into_iter().map(|(node, _)| node).collect()
}

fn collect(parent: &Gd<Node3D>, existing: &mut Existing, twins: &mut Vec<Gd<Node3D>>) {
    let children = parent.get_children();
    let generated = children.iter_shared().filter(is_generated);
    for child in generated.filter_map(|child| child.try_cast::<Node3D>().ok()) {
        collect(&child, existing, twins);
        let key = (parent.instance_id(), child.get_meta(META_KEY).stringify());
        twins.extend(existing.insert(key, child));
    }
}

/// A generated node that has been given an owner is saved with the scene, and so is the user's.
pub fn is_generated(node: &Gd<Node>) -> bool {
    node.has_meta(META_KEY) && node.get_owner().is_none() && !node.is_queued_for_deletion()
}

fn create(child: &Child) -> Gd<Node3D> {
    let mut node = match child.kind {
        Kind::Group => Node3D::new_alloc(),
        Kind::Marker => Marker3D::new_alloc().upcast(),
        Kind::Light(Light { cone: None, .. }) => OmniLight3D::new_alloc().upcast(),
        Kind::Light(_) => SpotLight3D::new_alloc().upcast(),
        Kind::Mesh(..) => MeshInstance3D::new_alloc().upcast(),
        Kind::Body => StaticBody3D::new_alloc().upcast(),
        Kind::Shape(_) => CollisionShape3D::new_alloc().upcast(),
        Kind::Occluder(_) => OccluderInstance3D::new_alloc().upcast(),
    };
    node.set_name(&child.name);
    node
}

fn configure(node: &mut Gd<Node3D>, child: &Child, is_new: bool) {
    if !is_new || child.transform != Transform3D::IDENTITY {
        node.set_transform(child.transform);
    }
    // Nil removes an entry.
    for (name, value) in child.metadata.iter().filter(|(_, value)| !(is_new && value.is_nil())) {
        node.set_meta(name, value);
    }
    match &child.kind {
        Kind::Mesh(mesh, _) => node.clone().cast::<MeshInstance3D>().set_mesh(mesh),
        Kind::Shape(shape) => node.clone().cast::<CollisionShape3D>().set_shape(shape),
        Kind::Occluder(shape) => node.clone().cast::<OccluderInstance3D>().set_occluder(shape),
        Kind::Light(light) => {
            let mut node = node.clone().cast::<Light3D>();
            node.set_color(convert::color(light.color));
            node.set_visible(light.on);
            if let Some(cone) = light.cone {
                node.set_param(light_3d::Param::SPOT_ANGLE, cone.to_degrees() as f32);
            }
        }
        Kind::Group | Kind::Marker | Kind::Body => {}
    }
}

/// Moves the user's nodes from below one that is about to go to below the root.
fn rescue_children(node: &Gd<Node3D>, root: &Gd<Node3D>) {
    for mut child in node.get_children().iter_shared().filter(|child| !is_generated(child)) {
        child.reparent_ex(root).keep_global_transform(root.is_inside_tree()).done();
    }
}

fn remove(mut node: Gd<Node3D>) {
    if let Some(mut parent) = node.get_parent() {
        parent.remove_child(&node);
    }
    node.queue_free();
}
