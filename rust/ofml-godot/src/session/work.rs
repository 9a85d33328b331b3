//! The work on the main thread: ordering builds, and putting results into the scene.

use std::time::{Duration, Instant};

use godot::classes::Engine;
use godot::prelude::*;

use super::Session;
use crate::batches;
use crate::builds::{Builds, Order, Pace, Step, Submission};
use crate::view::{self, Supply, Viewer, ViewerNode};

/// After this many nodes in a row that are like earlier ones, the rest are taken to be copies too.
const MAX_REPEATS: u32 = 32;

impl Session {
    /// Lets the workers begin on a node that enters the tree, while a script adds further ones.
    /// Its order follows in its turn, with the settings that it has by then.
    pub fn begin(&self, viewer: &mut dyn Viewer) {
        if self.repeats.get() < MAX_REPEATS {
            let supply = Supply { is_early: true, ..self.supply() };
            let awaited = supply.states.awaited();
            let is_new = match viewer.recipe(&supply) {
                Ok(recipe) => self.builds().anticipate(recipe),
                Err(_) => supply.states.awaited() > awaited,
            };
            self.repeats.set(if is_new { 0 } else { self.repeats.get() + 1 });
        }
    }

    /// Counts the time that a class has run against this frame's budget.
    pub fn charge(&self, time: Duration) {
        self.charged.set(self.charged.get() + time);
    }

    /// One frame's work, for a budget in milliseconds.
    pub fn work_for(&self, budget: f64) {
        let unanswered = self.unanswered.take().into_iter();
        unanswered.filter(|node| self.has(node)).for_each(|node| self.outdate(node));
        self.work(Some(budget - self.charged.take().as_secs_f64() * 1e3));
    }

    /// Works until every node shows its settings.
    pub fn finish(&self) {
        self.work(None);
    }

    /// The share of the nodes that are built, of those that have waited since none did.
    pub fn progress(&self) -> f64 {
        match (self.served.get(), self.waiting()) {
            (_, 0) => 1.0,
            (served, waiting) => served as f64 / (served + waiting) as f64,
        }
    }

    fn waiting(&self) -> usize {
        let for_states = self.states.borrow().as_ref().map_or(0, |states| states.waiting());
        let for_builds = self.builds.borrow().as_ref().map_or(0, Builds::waiting);
        self.queue.borrow().len() + for_states + for_builds
    }

    fn work(&self, budget: Option<f64>) {
        self.take_steps(budget);
        self.builds.borrow_mut().iter_mut().for_each(Builds::fit_budget);
        if self.served.get() > 0 && self.waiting() == 0 {
            self.served.set(0);
        }
        batches::flush();
    }

    fn take_steps(&self, budget: Option<f64>) {
        let start = Instant::now();
        let within =
            |share: f64| budget.is_none_or(|all| start.elapsed().as_secs_f64() * 1e3 < all * share);
        if Engine::singleton().get_main_loop().is_some() {
            self.wake();
        }
        self.repeats.set(0);
        let pace = if budget.is_some() { Pace::Short } else { Pace::Any };
        // These can be long, and so come while the budget is whole.
        while pace == Pace::Short && self.make_one() {
            if !within(0.25) {
                return;
            }
        }
        loop {
            // Orders go first, to keep the workers busy, but leave time for what those have made.
            let has_worked = self.resume(false) | self.order(|| within(0.5)) | self.deliver(pace);
            let goes_on = match has_worked {
                false => budget.is_none() && (self.resume(true) || self.deliver(Pace::Waiting)),
                true => within(1.0),
            };
            if !goes_on {
                return;
            }
        }
    }

    fn make_one(&self) -> bool {
        let replacement = |name: &str| self.style.borrow().material(name);
        self.builds.borrow_mut().as_mut().is_some_and(|builds| builds.make_one(&replacement))
    }

    /// Queues the nodes that waited for an article which a worker has made, if there is one.
    fn resume(&self, wait: bool) -> bool {
        let ready = self.states.borrow().as_ref().and_then(|states| states.ready(wait));
        ready.map(|nodes| self.queue.borrow_mut().extend(nodes)).is_some()
    }

    /// Orders builds for the nodes in the queue while `has_time`, and says whether there were any.
    fn order(&self, has_time: impl Fn() -> bool) -> bool {
        let next = || self.queue.borrow_mut().pop_front();
        let has_any = !self.queue.borrow().is_empty();
        while let Some(node) = next() {
            if node.is_instance_valid() {
                self.order_for(node, &self.supply());
            }
            if !has_time() {
                break;
            }
        }
        if has_any && self.queue.borrow().is_empty() {
            self.states.borrow().iter().for_each(|states| states.release());
            self.builds().release();
        }
        has_any
    }

    /// A node whose configuration is built shows it at once.
    fn order_for(&self, mut node: ViewerNode, supply: &Supply) {
        let mut handle = node.clone();
        let mut viewer = handle.dyn_bind_mut();
        if viewer.catalog_id() != Some(self.catalog) {
            return;
        }
        viewer.view().is_queued.set(false);
        let recipe = match viewer.recipe(supply) {
            Ok(recipe) => recipe,
            Err(waitlist) => return waitlist.borrow_mut().push(node),
        };
        let view = viewer.view();
        let was_touched = std::mem::take(&mut view.is_touched);
        let Some(serial) = view.serial_for(&recipe) else {
            return self.unanswered.borrow_mut().extend(was_touched.then_some(node));
        };
        let order = || Order { node: node.clone(), serial };
        let (recipe, submission) = self.builds().submit(recipe, order);
        match submission {
            Submission::Running(interest) => view.ordered(recipe, Some(interest)),
            Submission::Done(built) => {
                view.ordered(recipe, None);
                self.served.update(|count| count + 1);
                let style = || self.style();
                let installed = view::install(&mut *viewer, &mut node, serial, built, &style);
                drop(viewer);
                if let Some(installed) = installed {
                    installed.finish(&mut node, &style);
                }
            }
        }
    }

    /// Takes one step with what the workers have made, and says whether there was any.
    fn deliver(&self, pace: Pace) -> bool {
        let replacement = |name: &str| self.style.borrow().material(name);
        let step =
            self.builds.borrow_mut().as_mut().and_then(|builds| builds.step(pace, &replacement));
        match step {
            Some(Step::Deliver(mut order, built)) if order.node.is_instance_valid() => {
                self.served.update(|count| count + 1);
                view::show(&mut order.node, order.serial, built, || self.style());
                true
            }
            other => other.is_some(),
        }
    }
}
