//! Makes articles and their first states, on any thread.

use std::sync::Arc;

use godot::prelude::*;
use ofml_cache::{Cache, Weigh};
use ofml_catalog::{Article, Kind, Property, Terms};
use ofml_scene::{Diagnostic, Value};

use super::state::State;
use crate::builds::Source;
use crate::convert::{self, Settings};

const PROTOTYPE_MEBIBYTES: u64 = 32;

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

/// An article before any value is set. To copy it is far quicker than to run its class again.
struct Prototype {
    name: String,
    article: Article,
    properties: Arc<[Property]>,
}

impl Weigh for Prototype {
    fn bytes(&self) -> usize {
        self.article.memory()
    }
}

pub(super) struct Factory {
    source: Arc<Source>,
    language: String,
    terms: Result<Terms, Diagnostic>,
    prototypes: Cache<String, Prototype>,
}

impl Factory {
    pub fn new(source: Arc<Source>, language: String, terms: Result<Terms, Diagnostic>) -> Self {
        Self { source, language, terms, prototypes: Cache::new(PROTOTYPE_MEBIBYTES) }
    }

    fn create(&self, name: &str) -> Result<Prototype, Vec<Diagnostic>> {
        let catalog = self.source.catalog().map_err(|fault| vec![fault])?;
        let found = catalog.find(name, &[Kind::Number, Kind::Class]);
        let (kind, name) = found.map_err(|error| catalog.not_found(error).diagnostics.to_vec())?;
        let article = match (kind, &self.terms) {
            (Kind::Number, Ok(terms)) => catalog.order(&name, &self.language, terms),
            (Kind::Number, Err(fault)) => Err(fault.clone()),
            _ => catalog.create(&name, &self.language),
        };
        let mut article = article.map_err(|fault| vec![fault])?;
        Ok(Prototype { name: name.to_string(), properties: article.properties().into(), article })
    }

    pub fn make(&self, origin: &Origin) -> (State, Option<Article>) {
        match self.prototypes.get_racing(&origin.name, || self.create(&origin.name)).as_deref() {
            Ok(Prototype { name, article, properties }) => {
                let (name, initial) = (name.clone(), properties.clone());
                let mut article = article.duplicate();
                (State::restore(name, initial, &mut article, &origin.values), Some(article))
            }
            Err(failures) => (State::failed(origin.name.clone(), failures.clone()), None),
        }
    }

    /// `None` for an article that says or does something by itself: it must do so in each node.
    pub fn make_shared(&self, origin: &Origin) -> Option<State> {
        let (state, mut article) = self.make(origin);
        state.scene(article.as_mut());
        let is_active = article.is_some_and(|mut own| own.has_timer() || own.has_events());
        (!is_active).then_some(state)
    }
}
