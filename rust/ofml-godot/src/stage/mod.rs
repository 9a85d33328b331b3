//! Keeps a [`Planning`] and the nodes that show it in step.
//!
//! The planning decides, and the stage only carries news: what scripts have done to nodes goes to
//! the planning as reports ([`reading`]), and its notices go to the nodes ([`showing`]). Nodes say
//! when they change, so a call looks only at those that have.
//!
//! Users' code runs whenever a node is touched, and may call back. So the planning is never borrowed
//! then, and all notices are shown before any node is read.

mod cast;
mod reading;
mod scope;
mod showing;

use std::cell::{Cell, Ref, RefCell};
use std::rc::{Rc, Weak};

use glam::DAffine3;
use godot::prelude::*;
use indexmap::IndexSet;
use ofml_planning::{Id, Planning, Reason, Refusal};
use rustc_hash::FxHashMap;

use self::cast::Cast;
use self::reading::Poll;
use self::scope::Scope;
pub use self::scope::{enlist, exist, forget_all};
use self::showing::Spare;
use crate::catalog::OfmlCatalog;
use crate::member::{self, Builder};
use crate::view::Watcher;
use crate::{convert, tree};

/// Handlers may answer each change with another. A call does not wait for them to tire.
const MAX_ROUNDS: usize = 4;

/// With more news than this that nobody has asked for, it is cheaper to read all nodes anew.
const MAX_NOTES: usize = 500_000;

pub struct Stage {
    this: Weak<Self>,
    scope: Scope,
    planning: RefCell<Planning>,
    cast: Rc<RefCell<Cast>>,
    /// Whether all nodes have been read once.
    is_scanned: Cell<bool>,
    /// The nodes that have changed since they were read.
    noted: RefCell<IndexSet<InstanceId>>,
    /// The nodes whose moves nothing announces.
    polls: RefCell<FxHashMap<Id, Poll>>,
    /// The nodes that did not show their settings when they were read.
    behind: RefCell<IndexSet<InstanceId>>,
    /// The nodes of the removed elements that undo or redo can bring back.
    spares: RefCell<FxHashMap<Id, Spare>>,
    /// Grows whenever nodes have changed.
    revision: Cell<u64>,
}

impl Stage {
    fn new(scope: Scope) -> Rc<Self> {
        let cast = Rc::new(RefCell::new(Cast::default()));
        let mut planning =
            if scope.planning().is_some() { Planning::new() } else { Planning::informal() };
        let known = cast.clone();
        let root = scope.root().map(|root| root.instance_id());
        planning.ignore_those(move |id| known.borrow().is_leaving(id, root));
        Self::count(1);
        Rc::new_cyclic(|this| Self {
            this: this.clone(),
            scope,
            planning: RefCell::new(planning),
            cast,
            is_scanned: Cell::default(),
            noted: RefCell::default(),
            polls: RefCell::default(),
            behind: RefCell::default(),
            spares: RefCell::default(),
            revision: Cell::default(),
        })
    }

    /// From the planning's frame to the global one.
    pub fn frame(&self) -> DAffine3 {
        self.scope.planning().map_or(DAffine3::IDENTITY, |planning| tree::frame(&planning))
    }

    /// The planning as it was when the nodes were last read. No users' code may run meanwhile.
    pub fn planning(&self) -> Ref<'_, Planning> {
        self.planning.borrow()
    }

    /// The node of an element.
    pub fn node(&self, id: Id) -> Option<Gd<Node3D>> {
        self.cast.borrow().node(id)?.try_cast().ok()
    }

    /// The element of a node, or [`Id::ROOT`] for the node that stands for the planning.
    pub fn id_of(&self, node: &Gd<Node>) -> Option<Id> {
        if self.scope.root().as_ref() == Some(node) { Some(Id::ROOT) } else { self.id_within(node) }
    }

    /// Whether a node is one of the planning's elements, and not only about to be read.
    pub fn knows(&self, node: InstanceId) -> bool {
        self.cast.borrow().id(node).is_some_and(|id| self.planning().element(id).is_some())
    }

    /// The nodes of some elements.
    pub fn nodes(&self, ids: impl IntoIterator<Item = Id>) -> Array<Gd<Node3D>> {
        ids.into_iter().filter_map(|id| self.node(id)).collect()
    }

    /// A number that is another whenever any node has changed.
    pub fn revision(&self) -> u64 {
        self.refresh();
        self.revision.get()
    }

    /// Gives the planning a command that needs no builds, and shows what comes of it.
    pub fn run<T>(&self, command: impl FnOnce(&mut Planning) -> T) -> T {
        self.refresh();
        self.carry_out(command)
    }

    /// Gives it a command about one of its nodes, which does not wait for builds. `None` if the node
    /// is not in it.
    pub fn configure<T>(
        &self,
        node: &Gd<Node>,
        command: impl FnOnce(&mut Planning, Id) -> T,
    ) -> Option<T> {
        let instance = node.instance_id();
        self.note(instance);
        self.poll();
        self.catch_up();
        let id =
            self.cast.borrow().id(instance).filter(|id| self.planning().element(*id).is_some())?;
        Some(self.carry_out(|planning| command(planning, id)))
    }

    /// Waits for all builds, and gives it a command about some nodes. Those that are not in it are
    /// its guests meanwhile. Any that is no member gets an id which the planning refuses.
    pub fn command<T>(
        &self,
        nodes: &[Option<Gd<Node3D>>],
        command: impl FnOnce(&mut Planning, &[Id]) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let nodes = || nodes.iter().map(|node| node.as_ref().filter(|it| it.is_instance_valid()));
        self.refresh();
        for node in nodes().flatten().map(|node| node.clone().upcast()) {
            if self.id_within(&node).is_none() {
                member::settle_below(&node);
            }
        }
        self.settle();
        self.require_root()?;

        let mut guests = Vec::new();
        let identify = |node: Option<&Gd<Node3D>>| {
            let node: Gd<Node> = node?.clone().upcast();
            member::of(&node)?;
            self.id_within(&node)
                .or_else(|| self.invite(&node).inspect(|guest| guests.push(*guest)))
        };
        let ids: Vec<_> = nodes().map(identify).map(|id| id.unwrap_or_else(Id::unique)).collect();
        self.carry_out(|planning| {
            let outcome = command(planning, &ids);
            for guest in guests {
                if planning.element(guest).is_some_and(|element| element.parent == Id::OUTSIDE) {
                    planning.report_gone(guest);
                }
            }
            outcome
        })
    }

    /// Waits for all builds and reads every node anew, as is needed for a file. Nothing announces
    /// that a script has changed the order of nodes.
    pub fn take_stock(&self) -> Result<(), Refusal> {
        self.is_scanned.set(false);
        self.settle();
        self.read_order();
        self.require_root()
    }

    /// In an action, reads what has changed, also the nodes that are queued for deletion. Nothing
    /// announces those, so this looks at all.
    pub fn refresh_action(&self) {
        if self.planning().is_in_action() {
            self.cast.borrow().queued().for_each(|node| self.note(node));
            self.refresh();
        }
    }

    /// Reads what has changed.
    pub fn refresh(&self) {
        if !self.scope.is_inside_tree() {
            // Outside the tree the engine tells nodes too little.
            self.is_scanned.set(false);
        }
        self.poll();
        self.catch_up();
    }

    fn settle(&self) {
        self.refresh();
        let behind = self.behind.borrow().iter().copied().collect::<Vec<_>>();
        let nodes =
            behind.into_iter().filter_map(|id| member::of(&Gd::try_from_instance_id(id).ok()?));
        if member::settle(nodes) {
            self.refresh();
        }
    }

    fn require_root(&self) -> Result<(), Refusal> {
        if self.scope.is_alive() {
            Ok(())
        } else {
            Err(Reason::Argument.because("a node was freed while it was built"))
        }
    }

    fn id_within(&self, node: &Gd<Node>) -> Option<Id> {
        let id = self.cast.borrow().id(node.instance_id())?;
        self.planning().element(id).map(|_| id)
    }

    fn carry_out<T>(&self, command: impl FnOnce(&mut Planning) -> T) -> T {
        if let Some(node) = self.scope.planning() {
            let border = Some(node.get("border").to::<Aabb>());
            let border = border.filter(|border| border.is_finite() && border.abs().has_volume());
            let allows_collisions = !node.get("avoid_collisions").booleanize();
            let factory =
                self.catalog().map(|it| Builder::new(it).session.states().factory.clone());
            let mut planning = self.planning.borrow_mut();
            planning.border = border.map(convert::bounds);
            planning.allows_collisions = allows_collisions;
            planning.set_factory(factory);
        }
        let outcome = command(&mut self.planning.borrow_mut());
        self.show_step();
        outcome
    }

    /// Shows what a command has done. What handlers do in answer is undone with it.
    fn show_step(&self) {
        let has_sequel = self.planning.borrow_mut().begin_sequel();
        self.catch_up();
        if has_sequel {
            self.planning.borrow_mut().end_sequel();
        }
    }

    /// The `OfmlPlanning`'s catalogue, if this thread may use it.
    fn catalog(&self) -> Option<Gd<OfmlCatalog>> {
        let node = self.scope.planning().filter(|_| godot::init::is_main_thread())?;
        node.get("catalog").try_to().ok()
    }
}

impl Watcher for Stage {
    fn note(&self, node: InstanceId) {
        let mut noted = self.noted.borrow_mut();
        if noted.len() == MAX_NOTES {
            noted.clear();
            self.is_scanned.set(false);
        }
        noted.insert(node);
    }

    fn catch_up(&self) {
        self.show();
        for _ in 0..MAX_ROUNDS {
            if !self.read_noted() {
                break;
            }
            self.show();
        }
    }

    fn take_edit(&self, node: InstanceId) {
        self.show();
        if !self.knows(node) {
            return;
        }
        self.noted.borrow_mut().swap_remove(&node);
        self.poll();
        self.catch_up();
        self.read_edited(node);
        self.show_step();
    }
}
