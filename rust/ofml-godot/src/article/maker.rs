//! Makes a catalogue's articles, for as long as its data, language and terms stay the same.
//!
//! A node that only wants to be shown leaves that to a worker, and shares the state that comes
//! back with all nodes of equal settings. One that is asked something makes its article at once.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::{Rc, Weak};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use ofml_catalog::{Article, Terms};
use ofml_scene::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};

use super::factory::{Factory, Origin};
use super::state::State;
use crate::builds::Source;
use crate::view::{ViewerNode, Waitlist};
use crate::weak_map::WeakMap;
use crate::workers;

type Outcome = (Origin, Option<State>);

#[derive(Default)]
struct Book {
    shared: WeakMap<Origin, Weak<State>>,
    /// The states that no node has taken up yet.
    fresh: Vec<Rc<State>>,
    /// What workers are making, and the nodes that wait for it.
    awaited: FxHashMap<Origin, Waitlist>,
    unshareable: FxHashSet<Origin>,
}

pub struct Maker {
    factory: Arc<Factory>,
    book: RefCell<Book>,
    outcomes: (Sender<Outcome>, Receiver<Outcome>),
}

impl Maker {
    pub fn new(source: Arc<Source>, language: String, terms: Result<Terms, Diagnostic>) -> Self {
        let factory = Arc::new(Factory::new(source, language, terms));
        Self { factory, book: RefCell::default(), outcomes: channel() }
    }

    pub(super) fn make(&self, origin: &Origin) -> (Rc<State>, Option<Article>) {
        let (state, article) = self.factory.make(origin);
        (Rc::new(state), article)
    }

    pub(super) fn shared(&self, origin: &Origin) -> Option<Rc<State>> {
        self.book.borrow().shared.get(origin)
    }

    /// Has a worker make the state, if that can be shared. While it does, nodes must wait.
    pub(super) fn prepare(&self, origin: &Origin) -> Result<(), Waitlist> {
        let book = &mut *self.book.borrow_mut();
        if origin.name.is_empty()
            || book.shared.get(origin).is_some()
            || book.unshareable.contains(origin)
        {
            return Ok(());
        } else if let Some(waitlist) = book.awaited.get(origin) {
            return Err(waitlist.clone());
        }
        let waitlist = book.awaited.entry(origin.clone()).or_default().clone();
        let (factory, origin) = (Arc::downgrade(&self.factory), origin.clone());
        let outcomes = self.outcomes.0.clone();
        workers::get().spawn(move || {
            // The catalogue may have been freed or reloaded since, and its nodes wait otherwise.
            let make = || factory.upgrade()?.make_shared(&origin);
            let state = catch_unwind(AssertUnwindSafe(make)).ok().flatten();
            _ = outcomes.send((origin, state));
        });
        Err(waitlist)
    }

    /// How many states workers are making.
    pub fn awaited(&self) -> usize {
        self.book.borrow().awaited.len()
    }

    /// The nodes that have waited for the next state. With `wait` there is none only when no
    /// state is being made.
    pub fn ready(&self, wait: bool) -> Option<Vec<ViewerNode>> {
        let book = &mut *self.book.borrow_mut();
        let outcome = match wait && !book.awaited.is_empty() {
            true => self.outcomes.1.recv().ok(),
            false => self.outcomes.1.try_recv().ok(),
        };
        let (origin, state) = outcome?;
        let nodes = book.awaited.remove(&origin).unwrap_or_default();
        match state.map(Rc::new) {
            Some(state) => {
                book.shared.insert(origin, Rc::downgrade(&state));
                book.fresh.push(state);
            }
            None => _ = book.unshareable.insert(origin),
        }
        Some(nodes.take())
    }

    /// To be called when every node that waited has had its turn.
    pub fn release(&self) {
        self.book.borrow_mut().fresh.clear();
    }
}
