//! What a node shows, and how far behind its settings that is.

mod children;
mod joints;
mod outline;
mod style;

use std::rc::Rc;
use std::sync::Arc;

use godot::classes::MeshInstance3D;
use godot::prelude::*;
use ofml_catalog::{Model, Request};
use ofml_scene::Bounds;

pub use joints::FIELDS as JOINT_FIELDS;
pub use style::{Rules, Style};

use crate::builds::{Interest, Source};
use crate::convert::Settings;
use crate::upload::Built;
use joints::Joints;
use outline::Kind;

/// A node that shows what a catalogue builds.
pub trait Viewer {
    fn view(&mut self) -> &mut View;

    /// What its settings ask for now. The catalogue is borrowed, so this must not call it.
    fn request(&mut self, supply: &Supply) -> Request;

    /// The catalogue that it gets its builds from.
    fn catalog_id(&self) -> Option<InstanceId>;

    /// The render layers of the parts that no rule applies to.
    fn default_layers(&self) -> u32;

    /// Where the user has put its joints.
    fn joint_values(&self) -> Settings;
}

/// What a node needs of its catalogue to make an article.
#[derive(Clone)]
pub struct Supply {
    pub source: Arc<Source>,
    pub language: String,
}

pub type ViewerNode = DynGd<Node3D, dyn Viewer>;

/// Each change of a node's settings has a serial. The node shows any result that is newer than
/// the one it has, so a dragged slider gets answers, and it is built when it shows the newest.
#[derive(Default)]
pub struct View {
    wanted: u64,
    shown: u64,
    /// The request of the newest order, and the hold on its job.
    ordered: Option<(Request, Option<Interest>)>,
    built: Rc<Built>,
    /// The mesh nodes, each with the index of its body.
    instances: Vec<(usize, Gd<MeshInstance3D>)>,
    joints: Joints,
    /// Around the bodies that are visible.
    bounds: Option<Bounds>,
    /// Whether its children are being changed, and the result that has arrived meanwhile.
    is_changing: bool,
    waiting: Option<(u64, Rc<Built>)>,
    is_emitting_built: bool,
}

impl View {
    pub fn model(&self) -> &Model {
        &self.built.model
    }

    pub fn bounds(&self) -> Option<Bounds> {
        self.bounds
    }

    pub fn joints(&self) -> &Joints {
        &self.joints
    }

    pub fn is_current(&self) -> bool {
        self.shown == self.wanted
    }

    /// Notes that the settings have changed.
    pub fn outdate(&mut self) {
        self.wanted += 1;
        self.ordered = None;
    }

    /// Notes that a setting was assigned. Within a handler of `built` that counts only if the
    /// request turns out to differ, or a handler that sets the same value would never end.
    pub fn touch(&mut self) {
        if !self.is_emitting_built {
            self.outdate();
        }
    }

    /// The same as [`Self::outdate`], and refuses all the results that are still on their way.
    pub fn disown(&mut self) {
        self.shown = self.wanted;
        self.outdate();
    }

    /// The serial for an order of `request`, unless exactly that has been ordered.
    pub fn serial_for(&mut self, request: &Request) -> Option<u64> {
        match &self.ordered {
            Some((ordered, _)) if ordered == request => return None,
            Some(_) => self.outdate(),
            None => {}
        }
        Some(self.wanted)
    }

    pub fn ordered(&mut self, request: Request, interest: Option<Interest>) {
        self.ordered = Some((request, interest));
    }

    /// Sets the render layers. This is all that showing or hiding a layer takes.
    pub fn restyle(&mut self, style: &Style, default_layers: u32) {
        let bodies = &self.built.model.bodies;
        for (body, instance) in
            self.instances.iter_mut().filter(|(_, node)| node.is_instance_valid())
        {
            instance.set_layer_mask(style.mask(&bodies[*body], default_layers));
        }
        let visible = bodies.iter().filter(|body| style.is_visible(body));
        self.bounds = visible.filter_map(|body| body.bounds).reduce(Bounds::union);
    }
}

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
    let outline = outline::outline(&built);
    let children = children::update(&mut root, &outline);
    if !root.is_instance_valid() {
        return;
    }
    let instances = outline.iter().zip(&children).filter_map(|(child, node)| match child.kind {
        Kind::Mesh(_, body) if node.is_instance_valid() => Some((body, node.clone().cast())),
        _ => None,
    });
    let (instances, joints) = (instances.collect(), Joints::new(&built.model, &children));
    let (is_current, waiting, has_other_joints) = {
        let mut viewer = node.dyn_bind_mut();
        joints.pose(&viewer.joint_values());
        let default_layers = viewer.default_layers();
        let view = viewer.view();
        let has_other_joints = !joints.has_fields_of(&view.joints);
        (view.shown, view.is_changing) = (view.shown.max(serial), false);
        (view.built, view.instances, view.joints) = (built, instances, joints);
        view.restyle(&style(), default_layers);
        (view.is_current(), view.waiting.take(), has_other_joints)
    };
    if has_other_joints {
        root.notify_property_list_changed();
    }
    root.update_configuration_warnings();
    if let Some((serial, built)) = waiting {
        show(node, serial, built, style);
    } else if is_current {
        node.dyn_bind_mut().view().is_emitting_built = true;
        root.emit_signal("built", &[]);
        if root.is_instance_valid() {
            node.dyn_bind_mut().view().is_emitting_built = false;
        }
    }
}

/// Makes a node that has no catalogue show nothing.
pub fn clear(mut node: ViewerNode) {
    let serial = node.dyn_bind_mut().view().wanted;
    show(node, serial, Rc::default(), Rc::default);
}
