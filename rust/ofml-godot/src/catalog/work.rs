//! The catalogue's work on the main thread: ordering builds, and putting results into the scene.

use std::sync::Arc;
use std::time::Instant;

use godot::classes::{Engine, SceneTree};
use godot::prelude::*;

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
        let on_frame = self.base().callable("_on_frame");
        match tree {
            Some(mut tree) => {
                // The connection outlasts a reload of the extension.
                if !tree.is_connected("process_frame", &on_frame) {
                    tree.connect("process_frame", &on_frame);
                }
                self.session.is_awake = true;
            }
            // A main loop's `_init` runs before the engine has one.
            None if Engine::singleton().get_main_loop().is_none() => on_frame.call_deferred(&[]),
            None => {}
        }
    }

    /// Orders the build of the next node in the queue; `false` if there is none.
    fn order_next(&mut self) -> bool {
        let Some(id) = self.session.dequeue() else { return false };
        let Some(mut node) = self.session.node(id) else { return true };
        let (supply, mut viewer) = (self.supply(), node.dyn_bind_mut());
        let recipe = Arc::new(viewer.recipe(&supply));
        if let Some(serial) = viewer.view().serial_for(&recipe) {
            let interest = self.builds().submit(recipe.clone(), Order { node: id, serial });
            viewer.view().ordered(recipe, interest);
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
    if Engine::singleton().get_main_loop().is_some() {
        catalog.bind_mut().wake();
    }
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
