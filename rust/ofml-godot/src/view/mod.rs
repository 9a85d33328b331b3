//! What a node shows, and how far behind its settings that is.

mod children;
mod outline;
mod style;

use std::rc::Rc;

use godot::classes::MeshInstance3D;
use godot::prelude::*;
use ofml_catalog::{Model, Request};
use ofml_scene::Bounds;

pub use style::{Rules, Style};

use crate::builds::Interest;
use crate::upload::Built;

/// A node that shows what a catalogue builds.
pub trait Viewer {
    fn view(&mut self) -> &mut View;

    /// What its settings ask for now.
    fn request(&self) -> Request;

    /// The catalogue that it gets its builds from.
    fn catalog_id(&self) -> Option<InstanceId>;

    /// The render layers of the parts that no rule applies to.
    fn default_layers(&self) -> u32;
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
    /// Around the bodies that are visible.
    bounds: Option<Bounds>,
}

impl View {
    pub fn model(&self) -> &Model {
        &self.built.model
    }

    pub fn bounds(&self) -> Option<Bounds> {
        self.bounds
    }

    pub fn is_current(&self) -> bool {
        self.shown == self.wanted
    }

    /// Notes that the settings have changed.
    pub fn outdate(&mut self) {
        self.wanted += 1;
        self.ordered = None;
    }

    /// The same, and refuses all the results that are still on their way.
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
    if serial <= node.dyn_bind_mut().view().shown {
        return;
    }
    let mut root: Gd<Node3D> = (*node).clone();
    let instances = children::update(&mut root, &outline::outline(&built));
    if !root.is_instance_valid() {
        return;
    }
    let is_current = {
        let mut viewer = node.dyn_bind_mut();
        let default_layers = viewer.default_layers();
        let view = viewer.view();
        (view.shown, view.built, view.instances) = (serial, built, instances);
        view.restyle(&style(), default_layers);
        view.is_current()
    };
    root.update_configuration_warnings();
    if is_current {
        root.emit_signal("built", &[]);
    }
}

/// Makes a node that has no catalogue show nothing.
pub fn clear(mut node: ViewerNode) {
    let serial = node.dyn_bind_mut().view().wanted;
    show(node, serial, Rc::default(), Rc::default);
}
