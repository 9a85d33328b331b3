//! The catalogue's work on the main thread: ordering builds, and putting results into the scene.

use std::time::Instant;

use godot::classes::{Engine, SceneTree};
use godot::prelude::*;
use ofml_catalog::Request;

use super::OfmlCatalog;
use crate::builds::{Delivery, Order};
use crate::view;

impl OfmlCatalog {
    /// Has a node's settings looked at in the next frame.
    pub fn enqueue(&mut self, node: InstanceId) {
        self.session.id = Some(self.base().instance_id());
        self.session.enqueue(node);
        self.wake();
    }

    /// Sees to it that the catalogue works in each frame, once it has nodes and there is a tree.
    pub(super) fn wake(&mut self) {
        if self.session.id.is_none() || self.session.is_awake {
            return;
        }
        let tree =
            Engine::singleton().get_main_loop().and_then(|main| main.try_cast::<SceneTree>().ok());
        if let Some(mut tree) = tree {
            tree.connect("process_frame", &self.base().callable("_on_frame"));
            self.session.is_awake = true;
        }
    }

    /// Orders the build of the next node in the queue; `false` if there is none.
    fn order_next(&mut self) -> bool {
        let Some(id) = self.session.dequeue() else { return false };
        let Some(mut node) = self.session.node(id) else { return true };
        let mut viewer = node.dyn_bind_mut();
        let all_tangents = self.session.style.needs_tangents();
        let request = Request { lods: true, all_tangents, ..viewer.request() };
        if let Some(serial) = viewer.view().serial_for(&request) {
            let interest = self.builds().submit(request.clone(), Order { node: id, serial });
            viewer.view().ordered(request, interest);
        }
        true
    }

    fn next_delivery(&mut self, wait: bool) -> Option<Delivery> {
        let style = &self.session.style;
        self.session.builds.as_mut()?.next(wait, |built| built.paint(|name| style.material(name)))
    }
}

/// Works for a budget in milliseconds, or without one until nothing is left.
pub(super) fn run(mut catalog: Gd<OfmlCatalog>, budget: Option<f64>) {
    let start = Instant::now();
    let within =
        |share: f64| budget.is_none_or(|all| start.elapsed().as_secs_f64() * 1e3 < all * share);
    catalog.bind_mut().apply_style();
    loop {
        // Orders go first, to keep the workers busy, but leave time for what those have made.
        let has_ordered = catalog.bind_mut().order_next();
        if has_ordered && within(0.5) {
            continue;
        }
        let has_delivered = deliver_next(&mut catalog, budget.is_none());
        if !(has_ordered || has_delivered) || !within(1.0) {
            return;
        }
    }
}

fn deliver_next(catalog: &mut Gd<OfmlCatalog>, wait: bool) -> bool {
    let Some(Delivery { order, built }) = catalog.bind_mut().next_delivery(wait) else {
        return false;
    };
    let node = catalog.bind().session.node(order.node);
    if let Some(node) = node {
        view::show(node, order.serial, built, || catalog.bind().session.style.clone());
    }
    true
}
