//! Which node plays which element.

use godot::prelude::*;
use ofml_planning::Id;
use rustc_hash::FxHashMap;

use crate::tree;

/// A node keeps its id while it is away, so that links to it hold again when it is back.
#[derive(Default)]
pub(super) struct Cast {
    ids: FxHashMap<InstanceId, Id>,
    nodes: FxHashMap<Id, Gd<Node>>,
    /// The size at which freed nodes are next cleared out. It doubles, so that costs O(1) a node.
    sweep_at: usize,
}

impl Cast {
    pub fn id(&self, node: InstanceId) -> Option<Id> {
        self.ids.get(&node).copied()
    }

    /// The node of an id, unless it has been freed.
    pub fn node(&self, id: Id) -> Option<Gd<Node>> {
        self.nodes.get(&id).filter(|node| node.is_instance_valid()).cloned()
    }

    /// The instance that has or had an id.
    pub fn instance(&self, id: Id) -> Option<InstanceId> {
        self.nodes.get(&id).map(Gd::instance_id_unchecked)
    }

    /// The id of a node, which gets one if it has none.
    pub fn enter(&mut self, node: &Gd<Node>) -> Id {
        self.id(node.instance_id()).unwrap_or_else(|| {
            let id = Id::unique();
            self.assign(id, node.clone());
            id
        })
    }

    pub fn assign(&mut self, id: Id, node: Gd<Node>) {
        self.dismiss(id);
        self.ids.insert(node.instance_id(), id);
        self.nodes.insert(id, node);
    }

    pub fn dismiss(&mut self, id: Id) {
        if let Some(node) = self.nodes.remove(&id) {
            self.ids.remove(&node.instance_id_unchecked());
        }
    }

    /// Forgets the freed nodes from time to time. Their elements must have been reported as gone.
    pub fn sweep(&mut self) {
        if self.nodes.len() >= self.sweep_at {
            self.nodes.retain(|_, node| node.is_instance_valid());
            self.ids.retain(|_, id| self.nodes.contains_key(id));
            self.sweep_at = 2 * self.nodes.len() + 64;
        }
    }

    /// The nodes on which `queue_free()` has been called.
    pub fn queued(&self) -> impl Iterator<Item = InstanceId> {
        let alive = self.nodes.values().filter(|node| node.is_instance_valid());
        alive.filter(|node| node.is_queued_for_deletion()).map(Gd::instance_id)
    }

    /// Whether `queue_free()` has been called on an element's node, or on one between that and the
    /// root. Nothing announces that.
    pub fn is_leaving(&self, id: Id, root: Option<InstanceId>) -> bool {
        self.node(id).is_some_and(|node| {
            let mut line =
                tree::upwards(&node).take_while(|above| Some(above.instance_id()) != root);
            line.any(|above| above.is_queued_for_deletion())
        })
    }
}
