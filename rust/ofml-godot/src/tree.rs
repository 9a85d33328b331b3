//! Questions about the scene tree that hold whether or not a node is inside it.

use glam::DAffine3;
use godot::classes::{Engine, SceneTree, Viewport};
use godot::prelude::*;

use crate::convert;

/// A node and those above it.
pub fn upwards(node: &Gd<Node>) -> impl Iterator<Item = Gd<Node>> + use<> {
    std::iter::successors(Some(node.clone()), |node| node.get_parent())
}

/// The nodes of an unbroken line of `Node3D`s from this one upwards.
fn spatial_line(node: &Gd<Node3D>) -> impl Iterator<Item = Gd<Node3D>> + use<> {
    upwards(&node.clone().upcast()).map_while(|node| node.try_cast().ok())
}

/// The node whose transform this one's builds on.
fn carrier(node: &Gd<Node3D>) -> Option<Gd<Node3D>> {
    spatial_line(node).nth(1).filter(|_| !node.is_set_as_top_level())
}

/// A node's global transform.
pub fn pose(node: &Gd<Node3D>) -> DAffine3 {
    if node.is_inside_tree() {
        return convert::affine(node.get_global_transform());
    }
    let line = std::iter::successors(Some(node.clone()), carrier);
    line.fold(DAffine3::IDENTITY, |below, above| convert::affine(above.get_transform()) * below)
}

/// The frame that a node gives its children. Any but a `Node3D` leaves them in the global one.
pub fn frame(node: &Gd<Node>) -> DAffine3 {
    node.clone().try_cast().map_or(DAffine3::IDENTITY, |spatial| pose(&spatial))
}

pub fn set_pose(node: &Gd<Node3D>, global: DAffine3) {
    let above = carrier(node).map_or(DAffine3::IDENTITY, |parent| pose(&parent));
    node.clone().set_transform(convert::transform(above.inverse() * global));
}

pub fn is_shown(node: &Gd<Node3D>) -> bool {
    spatial_line(node).all(|above| above.is_visible())
}

/// The nodes of a class from `root` down, as [`find`] has them.
pub fn of_class<T: Inherits<Node>>(root: &Gd<Node>) -> Vec<Gd<T>> {
    find(root, |node| node.clone().try_cast().ok())
}

/// The wanted nodes from `root` down, parents first. Those in another viewport are in another world.
pub fn find<T>(root: &Gd<Node>, wanted: impl Fn(&Gd<Node>) -> Option<T>) -> Vec<T> {
    let mut found = Vec::new();
    let mut pending = vec![root.clone()];
    while let Some(node) = pending.pop() {
        found.extend(wanted(&node));
        let children = (0..node.get_child_count()).rev().filter_map(|index| node.get_child(index));
        pending.extend(children.filter(|it| !it.is_queued_for_deletion() && !is_viewport(it)));
    }
    found
}

pub fn is_viewport(node: &Gd<Node>) -> bool {
    node.clone().try_cast::<Viewport>().is_ok()
}

/// The nearest `OfmlPlanning` from a node upwards. It is known by its name, since it knows them all.
pub fn planning_around(node: &Gd<Node>) -> Option<Gd<Node>> {
    let class = GString::from("OfmlPlanning");
    upwards(node).take_while(|above| !is_viewport(above)).find(|above| above.is_class(&class))
}

/// Has the main loop call a function in each frame, and says whether it is one that can.
pub fn call_each_frame(function: &Callable) -> bool {
    let Some(Ok(mut tree)) = Engine::singleton().get_main_loop().map(Gd::try_cast::<SceneTree>)
    else {
        return false;
    };
    if !tree.is_connected("process_frame", function) {
        tree.connect("process_frame", function);
    }
    true
}

/// Takes a node from its parent, if it has one.
pub fn detach(node: &Gd<Node>) {
    if let Some(mut parent) = node.get_parent() {
        parent.remove_child(node);
    }
}
