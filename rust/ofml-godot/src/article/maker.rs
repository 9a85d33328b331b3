//! Makes a catalogue's articles, for as long as its data, language and terms stay the same.

use std::cell::RefCell;
use std::rc::{Rc, Weak};
use std::sync::Arc;

use ofml_catalog::{Article, Kind, Terms};
use ofml_scene::{Diagnostic, QualifiedName};

use super::instance::{Origin, State};
use crate::builds::Source;
use crate::weak_map::WeakMap;

pub struct Maker {
    source: Arc<Source>,
    language: String,
    terms: Result<Terms, Diagnostic>,
    states: RefCell<WeakMap<Origin, Weak<State>>>,
}

impl Maker {
    pub fn new(source: Arc<Source>, language: String, terms: Result<Terms, Diagnostic>) -> Self {
        Self { source, language, terms, states: RefCell::default() }
    }

    /// Makes an article by its number or class, and gives its qualified name with it.
    pub(super) fn create(&self, name: &str) -> Result<(QualifiedName, Article), Vec<Diagnostic>> {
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

    pub(super) fn known(&self, origin: &Origin) -> Option<Rc<State>> {
        self.states.borrow().get(origin)
    }

    pub(super) fn remember(&self, origin: Origin, state: &Rc<State>) {
        self.states.borrow_mut().insert(origin, Rc::downgrade(state));
    }
}
