//! Makes a catalogue's articles, for as long as its data, language and terms stay the same.
//!
//! A node that only wants to be shown leaves that to a worker, and shares the state that comes
//! back with all nodes of equal settings. One that is asked something makes its article at once.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::{Rc, Weak};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use godot::prelude::*;
use ofml_catalog::{Article, Kind, Terms};
use ofml_scene::{Diagnostic, QualifiedName, Value};

use super::state::State;
use crate::builds::Source;
use crate::convert::{self, Settings};
use crate::weak_map::{WeakMap, WeakRef};
use crate::workers;

/// An article's name, and the values that it starts with.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Origin {
    pub name: String,
    values: Vec<(String, Option<Value>)>,
}

impl Origin {
    pub fn new(name: &GString, saved: &Settings) -> Self {
        let values = saved.entries().map(|(key, value)| (key, convert::value(&value)));
        Self { name: name.to_string(), values: values.collect() }
    }
}

/// The part that workers use.
struct Factory {
    source: Arc<Source>,
    language: String,
    terms: Result<Terms, Diagnostic>,
}

impl Factory {
    fn create(&self, name: &str) -> Result<(QualifiedName, Article), Vec<Diagnostic>> {
        let catalog = self.source.catalog().map_err(|fault| vec![fault])?;
        let found = catalog.find(name, &[Kind::Number, Kind::Class]);
        let (kind, name) = found.map_err(|error| catalog.not_found(error).diagnostics.to_vec())?;
        let article = match (kind, &self.terms) {
            (Kind::Number, Ok(terms)) => catalog.order(&name, &self.language, terms),
            (Kind::Number, Err(fault)) => Err(fault.clone()),
            _ => catalog.create(&name, &self.language),
        };
        Ok((name, article.map_err(|fault| vec![fault])?))
    }

    fn make(&self, origin: &Origin) -> (State, Option<Article>) {
        match self.create(&origin.name) {
            Ok((name, mut article)) => {
                (State::restore(name.to_string(), &mut article, &origin.values), Some(article))
            }
            Err(failures) => (State::failed(origin.name.clone(), failures), None),
        }
    }

    /// `None` for an article that says or does something by itself: it must do so in each node.
    fn make_shared(&self, origin: &Origin) -> Option<State> {
        let (state, mut article) = self.make(origin);
        state.scene(article.as_mut());
        let is_active = article.is_some_and(|mut own| own.has_timer() || own.has_events());
        (!is_active).then_some(state)
    }
}

struct Shared(Rc<Origin>, Weak<State>);

impl WeakRef for Shared {
    type Strong = (Rc<Origin>, Rc<State>);

    fn upgrade(&self) -> Option<Self::Strong> {
        Some((self.0.clone(), self.1.upgrade()?))
    }
}

type Outcome = (Origin, Option<State>);

#[derive(Default)]
struct Book {
    shared: WeakMap<Origin, Shared>,
    /// The states that no node has taken up yet.
    fresh: Vec<Rc<State>>,
    /// What workers are making, and the nodes that wait for it.
    awaited: HashMap<Origin, Vec<InstanceId>>,
    unshareable: HashSet<Origin>,
}

pub struct Maker {
    factory: Arc<Factory>,
    book: RefCell<Book>,
    outcomes: (Sender<Outcome>, Receiver<Outcome>),
}

impl Maker {
    pub fn new(source: Arc<Source>, language: String, terms: Result<Terms, Diagnostic>) -> Self {
        let factory = Arc::new(Factory { source, language, terms });
        Self { factory, book: RefCell::default(), outcomes: channel() }
    }

    pub(super) fn make(&self, origin: Origin) -> (Rc<State>, Option<Article>) {
        let (state, article) = self.factory.make(&origin);
        (Rc::new(state), article)
    }

    pub(super) fn shared(&self, origin: &Origin) -> Option<(Rc<Origin>, Rc<State>)> {
        self.book.borrow().shared.get(origin)
    }

    /// Whether a node must wait for a worker. It is then among those that [`Self::ready`] gives.
    pub(super) fn defers(&self, origin: &Origin, node: InstanceId) -> bool {
        let book = &mut *self.book.borrow_mut();
        if origin.name.is_empty()
            || book.shared.get(origin).is_some()
            || book.unshareable.contains(origin)
        {
            return false;
        } else if let Some(nodes) = book.awaited.get_mut(origin) {
            nodes.push(node);
            return true;
        }
        book.awaited.insert(origin.clone(), vec![node]);
        let (factory, origin) = (Arc::downgrade(&self.factory), origin.clone());
        let outcomes = self.outcomes.0.clone();
        workers::get().spawn(move || {
            // The catalogue may have been freed or reloaded since, and its nodes wait otherwise.
            let make = || factory.upgrade()?.make_shared(&origin);
            let state = catch_unwind(AssertUnwindSafe(make)).ok().flatten();
            _ = outcomes.send((origin, state));
        });
        true
    }

    /// The nodes that need wait no longer. With `wait` there are none only when none waits.
    pub fn ready(&self, wait: bool) -> Vec<InstanceId> {
        let book = &mut *self.book.borrow_mut();
        let outcome = match wait && !book.awaited.is_empty() {
            true => self.outcomes.1.recv().ok(),
            false => self.outcomes.1.try_recv().ok(),
        };
        let Some((origin, state)) = outcome else { return Vec::new() };
        let nodes = book.awaited.remove(&origin).unwrap_or_default();
        match state.map(Rc::new) {
            Some(state) => {
                book.shared.insert(origin.clone(), Shared(Rc::new(origin), Rc::downgrade(&state)));
                book.fresh.push(state);
            }
            None => _ = book.unshareable.insert(origin),
        }
        nodes
    }

    /// To be called when every node that waited has had its turn.
    pub fn release(&self) {
        self.book.borrow_mut().fresh.clear();
    }
}
