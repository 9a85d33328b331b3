//! Puts a finished build into a node.

use std::rc::Rc;

use godot::init::is_editor_hint;
use godot::prelude::*;
use ofml_planning::stand_in;

use super::{Direct, Joints, Style, Viewer, ViewerNode, Watcher, children};
use crate::upload::Built;

/// What is left to do for a node that shows something new, once it is no longer borrowed.
#[must_use]
pub struct Installed {
    /// Who moves the nodes that follow it.
    watcher: Option<Rc<dyn Watcher>>,
    has_other_joints: bool,
    /// The result that has arrived while its children were being changed.
    waiting: Option<(u64, Rc<Built>)>,
    is_current: bool,
}

/// Makes a node show a result, unless it shows a newer one, and emits `built` if that is what its
/// settings ask for.
pub fn show(node: &mut ViewerNode, serial: u64, built: Rc<Built>, style: impl Fn() -> Rc<Style>) {
    let mut root = (**node).clone();
    let installed = install(&mut *node.dyn_bind_mut(), &mut root, serial, built, &style);
    if let Some(installed) = installed {
        installed.finish(node, &style);
    }
}

/// The first half of [`show`], for who has borrowed the node already.
pub fn install(
    viewer: &mut dyn Viewer,
    root: &mut Gd<Node3D>,
    serial: u64,
    built: Rc<Built>,
    style: &dyn Fn() -> Rc<Style>,
) -> Option<Installed> {
    let view = viewer.view();
    if serial <= view.waiting.as_ref().map_or(view.shown, |(next, _)| view.shown.max(*next)) {
        return None;
    } else if std::mem::replace(&mut view.is_changing, true) {
        view.waiting = Some((serial, built));
        return None;
    }
    let (mut children, mut are_new) = Default::default();
    let is_direct = viewer.is_direct();
    viewer.unborrowed(&mut || {
        (children, are_new) = children::update(root, &built.outline, is_direct);
    });
    let joints = Joints::new(&built.model, &children);
    joints.pose(viewer.joint_values());
    let masks = viewer.masks();
    let is_posed = is_direct && !viewer.joint_values().0.is_empty();
    let style = style();
    let view = viewer.view();
    let has_other_joints = !joints.has_fields_of(&view.joints);
    view.shown = view.shown.max(serial);
    view.is_changing = false;
    view.children = children;
    view.joints = joints;
    stand_in::remember(&mut view.last_bounds, &built.model);
    view.built = Some(built);
    view.awaited.retain(|(awaited, _)| *awaited > serial);
    view.apply_style(&style, masks, are_new);
    if is_direct && !view.is_direct() {
        root.set_notify_transform(true);
    }
    let seat = view.direct.take().and_then(|direct| direct.seat);
    view.direct = is_direct.then(|| Direct { node: root.clone(), style, masks, is_posed, seat });
    view.redraw(true);
    view.watchers.note();
    Some(Installed {
        watcher: view.watchers.home(),
        has_other_joints,
        waiting: view.waiting.take(),
        is_current: view.is_current(),
    })
}

impl Installed {
    /// Each step can run users' code, which may free the node.
    pub fn finish(mut self, node: &mut ViewerNode, style: &dyn Fn() -> Rc<Style>) {
        if let Some(watcher) = &self.watcher {
            watcher.catch_up();
        }
        if self.has_other_joints && node.is_instance_valid() {
            node.notify_property_list_changed();
        }
        if !node.is_instance_valid() {
            return;
        } else if self.watcher.is_some() {
            self.is_current = node.dyn_bind_mut().view().is_current();
        }
        if is_editor_hint() {
            node.update_configuration_warnings();
            node.update_gizmos();
        }
        if let Some((serial, built)) = self.waiting {
            show(node, serial, built, style);
        } else if self.is_current && node.has_connections("built") {
            emit_built(node);
        }
    }
}

/// A handler can have the node show something else at once, as by taking its catalogue away. It is
/// not called again from within itself: the node answers in the next frame, if it has a catalogue.
fn emit_built(node: &mut ViewerNode) {
    if std::mem::replace(&mut node.dyn_bind_mut().view().is_emitting_built, true) {
        node.call_deferred("_outdate", &[]);
        return;
    }
    node.emit_signal("built", &[]);
    if node.is_instance_valid() {
        node.dyn_bind_mut().view().is_emitting_built = false;
    }
}

/// Makes a node that has no catalogue show nothing.
pub fn clear(mut node: ViewerNode) {
    let serial = node.dyn_bind_mut().view().wanted;
    show(&mut node, serial, Rc::default(), Rc::default);
}
