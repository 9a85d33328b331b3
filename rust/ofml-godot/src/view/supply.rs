//! What a node needs of its catalogue to say what it wants built.
//!
//! A node that only wants to be shown leaves it to a worker to run its class, and shares the state
//! that comes back with all nodes of equal settings.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use ofml_planning::{Factory, Origin, State};
use rustc_hash::{FxHashMap, FxHashSet};

use super::ViewerNode;
use crate::workers;

/// The nodes to look at again once a worker has made their state.
pub type Waitlist = Rc<RefCell<Vec<ViewerNode>>>;

pub struct Supply {
    pub states: Rc<StateQueue>,
    pub all_tangents: bool,
    pub generate_lods: bool,
    pub max_texture_side: Option<u32>,
    /// Whether the node is asked ahead of its turn, when it must not take long.
    pub is_early: bool,
}

/// An origin, and its state unless that cannot be shared.
type Outcome = (Arc<Origin>, Option<Arc<State>>);

/// The states that workers are making with one factory.
pub struct StateQueue {
    pub factory: Arc<Factory>,
    awaited: RefCell<FxHashMap<Arc<Origin>, Waitlist>>,
    /// The states that no node has taken up yet.
    fresh: RefCell<Vec<Arc<State>>>,
    unshareable: RefCell<FxHashSet<Arc<Origin>>>,
    sender: Sender<Outcome>,
    outcomes: Receiver<Outcome>,
}

impl StateQueue {
    pub fn new(factory: Factory) -> Self {
        let (sender, outcomes) = channel();
        Self {
            factory: Arc::new(factory),
            awaited: RefCell::default(),
            fresh: RefCell::default(),
            unshareable: RefCell::default(),
            sender,
            outcomes,
        }
    }

    /// Has a worker make a state, if that can be shared. While it does, nodes must wait.
    pub fn prepare(&self, origin: Arc<Origin>) -> Result<(), Waitlist> {
        if let Some(waitlist) = self.awaited.borrow().get(&origin) {
            return Err(waitlist.clone());
        } else if origin.name.is_empty()
            || self.factory.shared(&origin).is_some()
            || self.unshareable.borrow().contains(&origin)
        {
            return Ok(());
        }
        let waitlist = self.awaited.borrow_mut().entry(origin.clone()).or_default().clone();
        let factory = Arc::downgrade(&self.factory);
        let sender = self.sender.clone();
        workers::get().spawn(move || {
            // The catalogue may have been freed or reloaded since, and its nodes wait otherwise.
            let make = || factory.upgrade()?.share(&origin);
            let state = catch_unwind(AssertUnwindSafe(make)).ok().flatten();
            _ = sender.send((origin, state));
        });
        Err(waitlist)
    }

    /// How many states workers are making.
    pub fn awaited(&self) -> usize {
        self.awaited.borrow().len()
    }

    /// How many nodes wait for them.
    pub fn waiting(&self) -> usize {
        self.awaited.borrow().values().map(|waitlist| waitlist.borrow().len()).sum()
    }

    /// The nodes that have waited for the next state. With `wait` there is none only when no
    /// state is being made.
    pub fn ready(&self, wait: bool) -> Option<Vec<ViewerNode>> {
        let (origin, state) = if wait && self.awaited() > 0 {
            self.outcomes.recv().ok()?
        } else {
            self.outcomes.try_recv().ok()?
        };
        let nodes = self.awaited.borrow_mut().remove(&origin).unwrap_or_default();
        match state {
            Some(state) => self.fresh.borrow_mut().push(state),
            None => _ = self.unshareable.borrow_mut().insert(origin),
        }
        Some(nodes.take())
    }

    /// To be called when every node that waited has had its turn.
    pub fn release(&self) {
        self.fresh.borrow_mut().clear();
    }
}
