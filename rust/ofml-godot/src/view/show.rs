//! Puts a finished build into a node.

use std::rc::Rc;

use godot::init::is_editor_hint;
use godot::prelude::*;

use super::{Joints, Style, ViewerNode, children};
use crate::placing;
use crate::upload::Built;

/// Makes a node show a result, unless it shows a newer one, and emits `built` if that is what its
/// settings ask for. The node must not be borrowed: adding children runs users' code.
pub fn show(mut node: ViewerNode, serial: u64, built: Rc<Built>, style: impl Fn() -> Rc<Style>) {
    {
        let mut viewer = node.dyn_bind_mut();
        let view = viewer.view();
        if serial
            <= view.waiting.as_ref().map_or(view.shown, |(waiting, _)| view.shown.max(*waiting))
        {
            return;
        } else if std::mem::replace(&mut view.is_changing, true) {
            view.waiting = Some((serial, built));
            return;
        }
    }
    let mut root: Gd<Node3D> = (*node).clone();
    if root.get_script().is_some() {
        follow_entries(&mut root);
    }
    let children = children::update(&mut root, &built.outline);
    if !root.is_instance_valid() {
        return;
    }
    let joints = Joints::new(&built.model, &children);
    let (before, waiting, has_other_joints, has_links, mut is_current) = {
        let mut viewer = node.dyn_bind_mut();
        joints.pose(&viewer.joint_values());
        let masks = viewer.masks();
        let view = viewer.view();
        let has_other_joints = !joints.has_fields_of(&view.joints);
        (view.shown, view.is_changing) = (view.shown.max(serial), false);
        (view.children, view.joints) = (children, joints);
        let before = view.built.replace(built);
        view.restyle(&style(), masks);
        let has_links = view.link.is_some() || !view.followers.is_empty();
        (before, view.waiting.take(), has_other_joints, has_links, view.is_current())
    };
    if has_links {
        placing::follow(&node, &before.unwrap_or_default());
        is_current = node.dyn_bind_mut().view().is_current();
    }
    if has_other_joints {
        root.notify_property_list_changed();
    }
    if is_editor_hint() {
        root.update_configuration_warnings();
        root.update_gizmos();
    }
    if let Some((serial, built)) = waiting {
        show(node, serial, built, style);
    } else if is_current && root.has_connections("built") {
        node.dyn_bind_mut().view().is_emitting_built = true;
        root.emit_signal("built", &[]);
        if root.is_instance_valid() {
            node.dyn_bind_mut().view().is_emitting_built = false;
        }
    }
}

/// Has a node ask for a build whenever it enters the tree, also if its script's `_enter_tree`
/// replaces ours. A notification would do that, but each of the many kinds costs a borrow.
pub fn follow_entries(node: &mut Gd<Node3D>) {
    let entered = node.callable("_outdate");
    if !node.is_connected("tree_entered", &entered) {
        node.connect("tree_entered", &entered);
    }
}

/// Makes a node that has no catalogue show nothing.
pub fn clear(mut node: ViewerNode) {
    let serial = node.dyn_bind_mut().view().wanted;
    show(node, serial, Rc::default(), Rc::default);
}
