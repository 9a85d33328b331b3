//! Brings a node's generated children into line with an outline.
//!
//! Generated nodes carry a key in their description, which costs far less than metadata, and have
//! no owner, so they are never saved. One whose key is still wanted is kept, so references to it
//! and whatever users put below it survive a rebuild. Copies that `duplicate()` made are recognised
//! the same way.

use std::collections::HashMap;

use godot::classes::{
    CollisionShape3D, Light3D, Marker3D, MeshInstance3D, OccluderInstance3D, OmniLight3D,
    SpotLight3D, StaticBody3D, light_3d,
};
use godot::obj::NewAlloc;
use godot::prelude::*;
use ofml_scene::Light;

use crate::convert;
use crate::upload::{Child, Kind, MARK};

/// Generated nodes by their parent and key.
type Existing = HashMap<(InstanceId, GString), Gd<Node>>;

/// Gives the nodes in the outline's order, and whether all are new. If it `is_direct`, meshes get none.
pub(super) fn update(
    root: &mut Gd<Node3D>,
    outline: &[Child],
    is_direct: bool,
) -> (Vec<Option<Gd<Node>>>, bool) {
    let mut existing = Existing::new();
    let mut stale = Vec::new();
    if root.get_child_count() > 0 {
        collect(&root.clone().upcast(), &mut existing, &mut stale);
    }

    let mut nodes: Vec<Option<Gd<Node>>> = Vec::with_capacity(outline.len());
    let mut new = Vec::new();
    for (index, child) in outline.iter().enumerate() {
        if is_direct && matches!(child.kind, Kind::Mesh(..)) {
            nodes.push(None);
            continue;
        }
        let parent = child.parent.and_then(|at| nodes[at].as_ref());
        let parent = || parent.map_or(root.instance_id(), Gd::instance_id);
        let known = (!existing.is_empty()).then(|| existing.remove(&(parent(), child.key.clone())));
        let known = known.flatten();
        new.extend(known.is_none().then_some(index));
        nodes.push(Some(configure(known, child)));
    }

    // Before the new ones are added, so that their names are free.
    stale.extend(existing.into_values());
    stale.sort_by_key(Gd::instance_id);
    stale.iter().for_each(|node| rescue_children(node, root));
    stale.into_iter().for_each(remove);
    for &index in &new {
        let (earlier, [Some(node), ..]) = nodes.split_at_mut(index) else { continue };
        let parent: &mut Node = match outline[index].parent.and_then(|at| earlier[at].as_mut()) {
            Some(parent) => parent,
            None => root.upcast_mut(),
        };
        parent.add_child_ex(&*node).force_readable_name(true).done();
    }
    let are_new = new.len() == nodes.iter().flatten().count();
    (nodes, are_new)
}

fn collect(parent: &Gd<Node>, existing: &mut Existing, twins: &mut Vec<Gd<Node>>) {
    for child in parent.get_children().iter_shared().filter(is_generated) {
        collect(&child, existing, twins);
        let key = (parent.instance_id(), child.get_editor_description());
        twins.extend(existing.insert(key, child));
    }
}

/// A generated node that has been given an owner is saved with the scene, and so is the user's.
pub fn is_generated(node: &Gd<Node>) -> bool {
    is_marked(node) && node.get_owner().is_none() && !node.is_queued_for_deletion()
}

fn is_marked(node: &Node) -> bool {
    node.get_editor_description().begins_with(MARK)
}

/// Marks a node that is generated, but from no outline.
pub fn mark(node: &mut Node) {
    node.set_editor_description(MARK);
}

/// Says whether the node had the mark.
pub fn unmark(node: &mut Node) -> bool {
    let was_marked = is_marked(node);
    if was_marked {
        node.set_editor_description("");
    }
    was_marked
}

/// Makes the known node, or a new one, what the outline says.
fn configure(known: Option<Gd<Node>>, child: &Child) -> Gd<Node> {
    match &child.kind {
        Kind::Group => place::<Node3D>(known, child, |_| {}),
        Kind::Marker => place::<Marker3D>(known, child, |_| {}),
        Kind::Body => place::<StaticBody3D>(known, child, |_| {}),
        Kind::Mesh(mesh, _) => place::<MeshInstance3D>(known, child, |node| node.set_mesh(mesh)),
        Kind::Shape(shape) => place::<CollisionShape3D>(known, child, |node| node.set_shape(shape)),
        Kind::Occluder(shape) => {
            place::<OccluderInstance3D>(known, child, |node| node.set_occluder(shape))
        }
        Kind::Light(light) => match light.cone {
            None => place::<OmniLight3D>(known, child, |node| shine(node, light)),
            Some(_) => place::<SpotLight3D>(known, child, |node| shine(node, light)),
        },
    }
}

/// The node keeps its own class throughout, because each cast asks the engine.
fn place<T>(known: Option<Gd<Node>>, child: &Child, fill: impl FnOnce(&mut Gd<T>)) -> Gd<Node>
where
    T: NewAlloc + Inherits<Node3D> + Inherits<Node>,
{
    let is_new = known.is_none();
    let mut node = known.map_or_else(T::new_alloc, Gd::cast);
    let spatial = node.upcast_mut::<Node3D>();
    if is_new {
        spatial.set_name(&child.name);
        spatial.set_editor_description(&child.key);
    }
    if !is_new || child.transform != Transform3D::IDENTITY {
        spatial.set_transform(child.transform);
    }
    // Nil removes an entry.
    for (name, value) in child.metadata.iter().filter(|(_, value)| !(is_new && value.is_nil())) {
        spatial.set_meta(name, value);
    }
    fill(&mut node);
    node.upcast()
}

fn shine(node: &mut Light3D, light: &Light) {
    node.set_color(convert::color(light.color));
    node.set_visible(light.on);
    if let Some(cone) = light.cone {
        node.set_param(light_3d::Param::SPOT_ANGLE, cone.to_degrees() as f32);
    }
}

/// Moves the user's nodes from below one that is about to go to below the root.
fn rescue_children(node: &Gd<Node>, root: &Gd<Node3D>) {
    for mut child in node.get_children().iter_shared().filter(|child| !is_generated(child)) {
        child.reparent_ex(root).keep_global_transform(root.is_inside_tree()).done();
    }
}

fn remove(mut node: Gd<Node>) {
    if let Some(mut parent) = node.get_parent() {
        parent.remove_child(&node);
    }
    node.queue_free();
}
