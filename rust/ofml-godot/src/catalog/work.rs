//! The catalogue's work on the main thread: ordering builds, and putting results into the scene.

use std::time::Instant;

use godot::classes::Engine;
use godot::prelude::*;

use super::OfmlCatalog;
use crate::builds::{Delivery, Order};
use crate::tree;
use crate::view::{self, Supply, ViewerNode};

impl OfmlCatalog {
    /// Has a node's settings looked at in the next frame.
    pub fn enqueue(&mut self, node: ViewerNode) {
        if self.session.id.is_none() {
            self.session.id = Some(self.base().instance_id());
        }
        self.session.enqueue(node);
        self.wake();
    }

    /// Sees to it that the catalogue works in each frame, once it has nodes and there is a tree.
    pub(super) fn wake(&mut self) {
        if self.session.id.is_none() || self.session.is_awake {
            return;
        }
        let on_frame = self.base().callable("_on_frame");
        self.session.is_awake = tree::call_each_frame(&on_frame);
        // A main loop's `_init` runs before the engine has one.
        if Engine::singleton().get_main_loop().is_none() {
            on_frame.call_deferred(&[]);
        }
    }

    /// Orders builds for the nodes in the queue while `has_time`, and says whether there were any.
    fn order(&mut self, has_time: impl Fn() -> bool) -> bool {
        if self.session.queue.is_empty() {
            return false;
        }
        let supply = self.supply();
        while let Some(node) = self.session.queue.pop_front() {
            if node.is_instance_valid() {
                self.order_for(node, &supply);
            }
            if !has_time() {
                break;
            }
        }
        if self.session.queue.is_empty() {
            supply.maker.release();
        }
        true
    }

    fn order_for(&mut self, mut node: ViewerNode, supply: &Supply) {
        let handle = node.clone();
        let mut viewer = node.dyn_bind_mut();
        if viewer.catalog().map(Gd::instance_id) != self.session.id {
            return;
        }
        viewer.view().is_queued.set(false);
        let Some(recipe) = viewer.recipe(supply) else { return };
        let was_touched = std::mem::take(&mut viewer.view().is_touched);
        if let Some(serial) = viewer.view().serial_for(&recipe) {
            let (recipe, interest) = self.builds().submit(recipe, Order { node: handle, serial });
            viewer.view().ordered(recipe, interest);
        } else if was_touched {
            self.session.unanswered.push(handle.instance_id());
        }
    }

    /// Queues the nodes whose article a worker has made, and says whether there were any.
    fn resume(&mut self, wait: bool) -> bool {
        let ready = self.session.maker.as_ref().map(|own| own.ready(wait)).unwrap_or_default();
        for &id in &ready {
            self.session.node(id).into_iter().for_each(|node| self.session.requeue(node));
        }
        !ready.is_empty()
    }

    /// Does all that needs no users' code, up to the next result. `Err` says whether there was any.
    fn advance(&mut self, wait: bool, has_time: impl Fn() -> bool) -> Result<Delivery, bool> {
        // Orders go first, to keep the workers busy, but leave time for what those have made.
        let has_resumed = self.resume(false);
        let has_ordered = self.order(has_time);
        self.next_delivery(false).ok_or(()).or_else(|()| match has_resumed || has_ordered {
            false if wait && self.resume(true) => Err(true),
            false if wait => self.next_delivery(true).ok_or(false),
            has_worked => Err(has_worked),
        })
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
    let style = catalog.bind().session.latest_style.clone();
    if Engine::singleton().get_main_loop().is_some() {
        catalog.bind_mut().wake();
    }
    loop {
        let next = catalog.bind_mut().advance(budget.is_none(), || within(0.5));
        match next {
            Ok(Delivery { order, built }) if order.node.is_instance_valid() => {
                view::show(order.node, order.serial, built, || style.borrow().clone());
            }
            Ok(_) | Err(true) => {}
            Err(false) => return,
        }
        if !within(1.0) {
            return;
        }
    }
}
