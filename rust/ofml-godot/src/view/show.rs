//! Puts a finished build into a node.

use std::rc::Rc;

use godot::init::is_editor_hint;
use godot::prelude::*;

use super::{Joints, Style, Viewer, ViewerNode, children};
use crate::placing;
use crate::upload::Built;

/// What is left to do for a node that shows something new, once it is no longer borrowed.
#[must_use]
pub struct Aftermath {
    /// What it showed before, if others are attached to it or it to them.
    linked: Option<Rc<Built>>,
    has_other_joints: bool,
    /// The result that has arrived while its children were being changed.
    waiting: Option<(u64, Rc<Built>)>,
    is_current: bool,
}

/// Makes a node show a result, unless it shows a newer one, and emits `built` if that is what its
/// settings ask for.
pub fn show(node: &mut ViewerNode, serial: u64, built: Rc<Built>, style: impl Fn() -> Rc<Style>) {
    let mut root = (**node).clone();
    let aftermath = install(&mut *node.dyn_bind_mut(), &mut root, serial, built, &style);
    aftermath.into_iter().for_each(|own| own.finish(node, &style));
}

/// The first half of [`show`], for who has borrowed the node already.
pub fn install(
    viewer: &mut dyn Viewer,
    root: &mut Gd<Node3D>,
    serial: u64,
    built: Rc<Built>,
    style: &dyn Fn() -> Rc<Style>,
) -> Option<Aftermath> {
    let view = viewer.view();
    if serial <= view.waiting.as_ref().map_or(view.shown, |(own, _)| view.shown.max(*own)) {
        return None;
    } else if std::mem::replace(&mut view.is_changing, true) {
        view.waiting = Some((serial, built));
        return None;
    }
    if root.get_script().is_some() {
        follow_entries(root);
    }
    let (mut children, mut are_new) = Default::default();
    viewer.unborrowed(&mut || (children, are_new) = children::update(root, &built.outline));
    let joints = Joints::new(&built.model, &children);
    joints.pose(viewer.joint_values());
    let masks = viewer.masks();
    let view = viewer.view();
    let has_other_joints = !joints.has_fields_of(&view.joints);
    (view.shown, view.is_changing) = (view.shown.max(serial), false);
    (view.children, view.joints) = (children, joints);
    let before = view.built.replace(built);
    view.apply_style(&style(), masks, are_new);
    let has_links = view.link.is_some() || !view.followers.is_empty();
    Some(Aftermath {
        linked: has_links.then(|| before.unwrap_or_default()),
        has_other_joints,
        waiting: view.waiting.take(),
        is_current: view.is_current(),
    })
}

impl Aftermath {
    pub fn finish(mut self, node: &mut ViewerNode, style: &dyn Fn() -> Rc<Style>) {
        if let Some(before) = self.linked {
            placing::follow(node, &before);
            self.is_current = node.dyn_bind_mut().view().is_current();
        }
        if self.has_other_joints {
            node.notify_property_list_changed();
        }
        if is_editor_hint() {
            node.update_configuration_warnings();
            node.update_gizmos();
        }
        if let Some((serial, built)) = self.waiting {
            show(node, serial, built, style);
        } else if self.is_current && node.has_connections("built") {
            node.dyn_bind_mut().view().is_emitting_built = true;
            node.emit_signal("built", &[]);
            if node.is_instance_valid() {
                node.dyn_bind_mut().view().is_emitting_built = false;
            }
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
    show(&mut node, serial, Rc::default(), Rc::default);
}
