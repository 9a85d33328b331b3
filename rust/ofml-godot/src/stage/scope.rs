//! Which nodes a stage has, and which stage a node is on.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::rc::{Rc, Weak};

use godot::init::is_main_thread;
use godot::prelude::*;
use ofml_cache::WeakMap;
use ofml_planning::Refusal;

use super::Stage;
use crate::refusal::require_main_thread;
use crate::tree;
use crate::view::Watcher;

thread_local! {
    /// By root. A destructor would keep the library from being unloaded.
    static STAGES: ManuallyDrop<RefCell<WeakMap<InstanceId, Weak<Stage>>>> = ManuallyDrop::default();
    /// How many there are. In a scene without any, a node that enters need not look for one.
    static COUNT: Cell<usize> = const { Cell::new(0) };
}

pub(super) enum Scope {
    /// All below an `OfmlPlanning`.
    Planning(Gd<Node>),
    /// All in a viewport.
    World(Gd<Node>),
    /// Nodes without a parent, with all below them. There are several once one has been attached
    /// to another.
    Loose(RefCell<Vec<Gd<Node>>>),
}

impl Scope {
    /// The node that stands for the planning itself.
    pub fn root(&self) -> Option<Gd<Node>> {
        match self {
            Self::Planning(root) | Self::World(root) => {
                root.is_instance_valid().then(|| root.clone())
            }
            Self::Loose(_) => None,
        }
    }

    pub fn planning(&self) -> Option<Gd<Node>> {
        self.root().filter(|_| matches!(self, Self::Planning(_)))
    }

    pub fn is_alive(&self) -> bool {
        matches!(self, Self::Loose(_)) || self.root().is_some()
    }

    pub fn is_inside_tree(&self) -> bool {
        self.root().is_some_and(|root| root.is_inside_tree())
    }

    /// The nodes from which all others are reached.
    pub fn tops(&self) -> Vec<Gd<Node>> {
        let Self::Loose(tops) = self else { return Vec::from_iter(self.root()) };
        tops.borrow_mut().retain(|top| top.is_instance_valid() && top.get_parent().is_none());
        tops.borrow().clone()
    }

    pub fn has_loose_top(&self, node: &Gd<Node>) -> bool {
        let is_it = |top: &Gd<Node>| top.instance_id_unchecked() == node.instance_id();
        matches!(self, Self::Loose(tops) if tops.borrow().iter().any(is_it))
    }
}

impl Stage {
    /// The stage of the nearest planning from a node upwards, or else of the whole world that the
    /// node is in. It is made if there is none, and reads nothing until it is asked something.
    pub fn around(node: &Gd<Node>) -> Result<Rc<Self>, Refusal> {
        require_main_thread()?;
        let (root, scope) = scope_around(node);
        Ok(find(root).unwrap_or_else(|| {
            let stage = Self::new(scope);
            stage.register(root);
            stage
        }))
    }

    /// The same, except that a scene without a planning gets no stage if it has none.
    pub fn over(node: &Gd<Node>) -> Option<Rc<Self>> {
        require_main_thread().ok()?;
        match scope_around(node) {
            (_, Scope::Planning(_)) => Self::around(node).ok(),
            (root, _) => find(root),
        }
    }

    /// The stage of an `OfmlPlanning`. Outside the tree another thread can load and save it, and
    /// gets a stage for that one call.
    pub fn for_files(planning: &Gd<Node>) -> Result<Rc<Self>, Refusal> {
        if is_main_thread() || planning.is_inside_tree() {
            Self::around(planning)
        } else {
            Ok(Self::new(Scope::Planning(planning.clone())))
        }
    }

    /// Whether it is that of an `OfmlPlanning`.
    pub fn is_planned(&self) -> bool {
        matches!(self.scope, Scope::Planning(_))
    }

    /// Takes in the tree of a node that has become the sibling of a node without a parent.
    pub(super) fn adopt_loose(&self, node: &Gd<Node>) {
        let top = tree::upwards(node).last().unwrap_or_else(|| node.clone());
        if let Scope::Loose(tops) = &self.scope
            && !self.scope.has_loose_top(&top)
            && !tree::is_viewport(&top)
        {
            self.register(top.instance_id());
            tops.borrow_mut().push(top);
        }
    }

    fn register(&self, root: InstanceId) {
        STAGES.with(|stages| stages.borrow_mut().insert(root, self.this.clone()));
    }

    pub(super) fn count(change: isize) {
        COUNT.set(COUNT.get().saturating_add_signed(change));
    }
}

fn find(root: InstanceId) -> Option<Rc<Stage>> {
    STAGES.with(|stages| stages.borrow().get(&root))
}

fn scope_around(node: &Gd<Node>) -> (InstanceId, Scope) {
    if let Some(planning) = tree::planning_around(node) {
        return (planning.instance_id(), Scope::Planning(planning));
    } else if let Some(viewport) = tree::upwards(node).find(tree::is_viewport) {
        return (viewport.instance_id(), Scope::World(viewport));
    }
    let top = tree::upwards(node).last().unwrap_or_else(|| node.clone());
    (top.instance_id(), Scope::Loose(RefCell::new(vec![top])))
}

/// Whether this thread has any stage.
pub fn exist() -> bool {
    COUNT.get() > 0
}

/// Tells the stages above a node that it has come. Gives that of its planning, if it is in one.
pub fn enlist(node: &Gd<Node3D>) -> Option<Rc<Stage>> {
    let above =
        tree::upwards(&node.clone().upcast()).skip(1).take_while(|it| !tree::is_viewport(it));
    let viewport = node.get_viewport().map(Gd::upcast);
    let stages: Vec<_> = above.chain(viewport).filter_map(|it| find(it.instance_id())).collect();
    stages.iter().for_each(|stage| stage.note(node.instance_id()));
    stages.into_iter().find(|stage| stage.is_planned())
}

/// To be called before the library is unloaded.
pub fn forget_all() {
    STAGES.with(|stages| drop(stages.take()));
}
