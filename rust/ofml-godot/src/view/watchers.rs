//! Those who keep track of a node.

use std::rc::Rc;

use godot::init::is_main_thread;
use godot::prelude::*;

/// Keeps track of nodes. It lives as long as any of them does.
pub trait Watcher {
    /// Something about a node has changed. This only takes note, so the node may be borrowed.
    fn note(&self, node: InstanceId);

    /// Looks at the nodes that have changed. It may move some, so users' code can run.
    fn catch_up(&self);

    /// The same, for a node that a user has just given other content.
    fn take_edit(&self, node: InstanceId);
}

struct Watch {
    watcher: Rc<dyn Watcher>,
    node: InstanceId,
    /// Whether it is the nearest, which alone acts on the node's changes.
    is_home: bool,
}

/// A node's watchers. They belong to the main thread, and hear nothing from any other.
#[derive(Default)]
pub struct Watchers(Vec<Watch>);

impl Watchers {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add(&mut self, watcher: Rc<dyn Watcher>, node: InstanceId, is_home: bool) {
        match self.0.iter_mut().find(|watch| Rc::ptr_eq(&watch.watcher, &watcher)) {
            Some(known) => known.is_home = is_home,
            None => self.0.push(Watch { watcher, node, is_home }),
        }
    }

    pub fn remove(&mut self, watcher: &dyn Watcher) {
        self.0.retain(|watch| !std::ptr::addr_eq(Rc::as_ptr(&watch.watcher), watcher));
    }

    /// Tells each that the node has changed.
    pub fn note(&self) {
        if !self.is_empty() && is_main_thread() {
            self.0.iter().for_each(|watch| watch.watcher.note(watch.node));
        }
    }

    /// The one that acts on the node's changes. Of several, the later is that of its present place.
    pub fn home(&self) -> Option<Rc<dyn Watcher>> {
        let home = self.0.iter().rfind(|watch| watch.is_home).filter(|_| is_main_thread());
        home.map(|watch| watch.watcher.clone())
    }
}
