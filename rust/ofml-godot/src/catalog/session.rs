//! What a catalogue holds beside its settings: its nodes, its builds and its compiled rules.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::time::{Duration, Instant};

use godot::prelude::*;

use crate::article::Maker;
use crate::builds::Builds;
use crate::upload::Built;
use crate::view::{self, Style, ViewerNode};
use crate::weak_map::WeakMap;

/// Tells whether the settings of a [`Style`] have changed.
type Fingerprint = ([u32; 3], u32);

/// How often the editor looks for changed files.
const WATCH_INTERVAL: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Session {
    pub builds: Option<Builds>,
    pub maker: Option<Rc<Maker>>,
    pub style: Rc<Style>,
    /// The same, for who must not borrow the catalogue while users' code may change it.
    pub latest_style: Rc<RefCell<Rc<Style>>>,
    fingerprint: Option<Fingerprint>,
    /// The id of the catalogue itself, once a node has joined it.
    pub id: Option<InstanceId>,
    /// Whether the tree calls the catalogue in each frame.
    pub is_awake: bool,
    pub frame_ms: f64,
    last_look: Option<Instant>,
    /// The nodes that use the catalogue or once did.
    nodes: WeakMap<InstanceId, InstanceId>,
    /// The nodes whose settings must be looked at. Each knows that it is here, and comes once.
    pub queue: VecDeque<ViewerNode>,
    /// The nodes that owe a `built` in the next frame, for an assignment that changed nothing.
    pub unanswered: Vec<InstanceId>,
}

impl Session {
    /// Forgets all that was read and built. The nodes keep their looks until they are rebuilt.
    pub fn close(&mut self) {
        (self.builds, self.maker) = (None, None);
        self.outdate_all();
    }

    pub fn is_time_to_look(&mut self) -> bool {
        let is_due = self.last_look.is_none_or(|last| last.elapsed() >= WATCH_INTERVAL);
        if is_due {
            self.last_look = Some(Instant::now());
        }
        is_due
    }

    pub fn all_built(&self) -> impl Iterator<Item = Rc<Built>> {
        self.builds.iter().flat_map(Builds::all_built)
    }

    pub fn enqueue(&mut self, node: ViewerNode) {
        self.nodes.insert(node.instance_id(), node.instance_id());
        self.queue.push_back(node);
    }

    /// Puts a node of this catalogue into the queue, unless it is there.
    pub fn requeue(&mut self, mut node: ViewerNode) {
        if !node.dyn_bind_mut().view().is_queued.replace(true) {
            self.queue.push_back(node);
        }
    }

    /// The node of this id, if it is alive and still uses this catalogue.
    pub fn node(&self, id: InstanceId) -> Option<ViewerNode> {
        let node = view::by_id(id)?;
        let is_ours = node.dyn_bind().catalog().map(Gd::instance_id) == self.id;
        is_ours.then_some(node)
    }

    fn nodes(&self) -> Vec<ViewerNode> {
        self.nodes.values().filter_map(|node| self.node(node.instance_id())).collect()
    }

    pub fn answer(&mut self) {
        for id in std::mem::take(&mut self.unanswered) {
            self.node(id).into_iter().for_each(|node| self.outdate(node));
        }
    }

    fn outdate(&mut self, mut node: ViewerNode) {
        node.dyn_bind_mut().view().outdate();
        self.requeue(node);
    }

    pub fn outdate_all(&mut self) {
        self.nodes().into_iter().for_each(|node| self.outdate(node));
    }

    /// Compiles the rules and applies them to all that is shown, if they have changed.
    pub fn restyle(&mut self, fingerprint: Fingerprint, compile: impl FnOnce() -> Style) {
        if self.fingerprint.replace(fingerprint) == Some(fingerprint) {
            return;
        }
        let before = std::mem::replace(&mut self.style, Rc::new(compile()));
        self.latest_style.replace(self.style.clone());
        self.all_built().for_each(|built| built.paint(|name| self.style.material(name)));
        for mut node in self.nodes() {
            let mut viewer = node.dyn_bind_mut();
            let masks = viewer.masks();
            viewer.view().restyle(&self.style, masks);
        }
        if self.style.needs_tangents && !before.needs_tangents {
            self.outdate_all();
        }
    }
}
