//! Questions about the scene tree that hold whether or not a node is inside it.

use glam::DAffine3;
use godot::classes::{Engine, SceneTree, Viewport};
use godot::prelude::*;

use crate::catalog::OfmlCatalog;
use crate::convert;
use crate::view::{self, ViewerNode};

/// A node and those above it.
pub fn upwards(node: &Gd<Node>) -> impl Iterator<Item = Gd<Node>> + use<> {
    std::iter::successors(Some(node.clone()), |node| node.get_parent())
}

/// The nodes of an unbroken line of `Node3D`s from this one upwards.
fn spatial_line(node: &Gd<Node3D>) -> impl Iterator<Item = Gd<Node3D>> + use<> {
    upwards(&node.clone().upcast()).map_while(|node| node.try_cast().ok())
}

/// A node's global transform.
pub fn pose(node: &Gd<Node3D>) -> DAffine3 {
    if node.is_inside_tree() {
        return convert::affine(node.get_global_transform());
    }
    let steps = spatial_line(node).map(|own| convert::affine(own.get_transform()));
    steps.fold(DAffine3::IDENTITY, |below, own| own * below)
}

pub fn set_pose(node: &Gd<Node3D>, global: DAffine3) {
    let parent = spatial_line(node).nth(1).filter(|_| !node.is_set_as_top_level());
    let above = parent.map_or(DAffine3::IDENTITY, |parent| pose(&parent));
    node.clone().set_transform(convert::transform(above.inverse() * global));
}

pub fn is_shown(node: &Gd<Node3D>) -> bool {
    spatial_line(node).all(|own| own.is_visible())
}

/// The viewers from `root` down, parents first. Those in another viewport are in another world.
pub fn viewers(root: &Gd<Node>) -> Vec<ViewerNode> {
    find(root, view::of)
}

/// The nodes of another class, likewise.
pub fn of_class<T: Inherits<Node>>(root: &Gd<Node>) -> Vec<Gd<T>> {
    find(root, |node| node.clone().try_cast().ok())
}

fn find<T>(root: &Gd<Node>, wanted: impl Fn(&Gd<Node>) -> Option<T>) -> Vec<T> {
    let (mut found, mut pending) = (Vec::new(), vec![root.clone()]);
    while let Some(node) = pending.pop() {
        found.extend(wanted(&node));
        let children = (0..node.get_child_count()).rev().filter_map(|at| node.get_child(at));
        pending.extend(children.filter(|own| !own.is_queued_for_deletion() && !is_viewport(own)));
    }
    found
}

pub fn is_viewport(node: &Gd<Node>) -> bool {
    node.clone().try_cast::<Viewport>().is_ok()
}

/// The viewers from `root` down, once they all show their settings.
pub fn settled_viewers(root: &Gd<Node>) -> Vec<ViewerNode> {
    let found = viewers(root);
    // Handlers of `built` may have added or freed nodes.
    if settle(&found) && root.is_instance_valid() { viewers(root) } else { alive(found) }
}

fn alive(nodes: Vec<ViewerNode>) -> Vec<ViewerNode> {
    nodes.into_iter().filter(|node| node.is_instance_valid()).collect()
}

/// Waits until these show their settings, and says whether it had to.
pub fn settle(nodes: &[ViewerNode]) -> bool {
    let mut catalogs: Vec<Gd<OfmlCatalog>> = Vec::new();
    for mut node in nodes.iter().cloned() {
        let mut viewer = node.dyn_bind_mut();
        let is_behind = !viewer.view().is_current();
        let waiting = viewer.catalog().filter(|own| is_behind && !catalogs.contains(own)).cloned();
        catalogs.extend(waiting);
    }
    catalogs.iter().cloned().for_each(OfmlCatalog::wait_until_built);
    !catalogs.is_empty()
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

/// Moves a node below another, where it keeps its owner. Its transform is left to the caller.
pub fn adopt(parent: &Gd<Node>, node: &Gd<Node3D>) {
    let mut node = node.clone();
    match node.get_parent() {
        Some(own) if own == *parent => {}
        Some(_) => node.reparent_ex(parent).keep_global_transform(false).done(),
        None => parent.clone().add_child_ex(&node).force_readable_name(true).done(),
    }
}
