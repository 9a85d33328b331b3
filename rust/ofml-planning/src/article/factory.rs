//! Makes a catalogue's articles, states and forms, on any thread.

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use ofml_cache::{Budget, Cache, WeakMap, Weigh};
use ofml_catalog::{Article, Catalog, Kind, Model, Property, Request, Swatch, Terms, Tree};
use ofml_scene::{Bounds, Diagnostic, QualifiedName, Value};
use parking_lot::Mutex;

use super::{Origin, State};
use crate::{Form, stand_in};

const PROTOTYPE_MEBIBYTES: u64 = 32;
const FORM_MEBIBYTES: u64 = 16;

/// The swatches of an article, by the key of a property and then by the choice.
pub type SwatchTable = HashMap<String, HashMap<Value, Swatch>>;

/// A catalogue as an application holds it.
pub trait Source: Send + Sync {
    /// The data, or why there is none.
    fn catalog(&self) -> Result<&Catalog, Diagnostic>;

    /// A model that needs no bodies. If there is none, its diagnostics say why.
    fn build_parts(&self, request: &Request) -> Model;

    /// The memory that caches may hold.
    fn budget(&self) -> &Arc<Budget>;

    /// Runs work that uses rayon on the pool that is meant for it, and waits.
    fn run(&self, work: &mut (dyn FnMut() + Send)) {
        work();
    }
}

impl Source for Catalog {
    fn catalog(&self) -> Result<&Catalog, Diagnostic> {
        Ok(self)
    }

    fn build_parts(&self, request: &Request) -> Model {
        Catalog::build_parts(self, request).unwrap_or_else(|error| self.not_found(error))
    }

    fn budget(&self) -> &Arc<Budget> {
        Catalog::budget(self)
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

/// Makes articles in one language and on one set of terms, for as long as the data stays the same.
pub struct Factory {
    source: Arc<dyn Source>,
    language: String,
    terms: Result<Terms, Diagnostic>,
    prototypes: Cache<String, Prototype>,
    states: Mutex<WeakMap<Origin, Weak<State>>>,
    forms: Cache<Request, Form>,
}

impl Factory {
    /// Faulty `terms` are the failure of each article that has a number.
    pub fn new(source: Arc<dyn Source>, language: &str, terms: Result<Terms, Diagnostic>) -> Self {
        Self {
            language: language.to_owned(),
            terms,
            prototypes: Cache::at_most(source.budget(), PROTOTYPE_MEBIBYTES),
            states: Mutex::default(),
            forms: Cache::at_most(source.budget(), FORM_MEBIBYTES),
            source,
        }
    }

    /// The state that articles of this origin share, if anybody holds it.
    pub fn shared(&self, origin: &Origin) -> Option<Arc<State>> {
        self.states.lock().get(origin)
    }

    /// Makes the state for articles of this origin to share, unless there is one. An article that
    /// says or does something by itself has none: it must do so wherever it is shown.
    pub fn share(&self, origin: &Origin) -> Option<Arc<State>> {
        if let Some(known) = self.shared(origin) {
            return Some(known);
        }
        let (state, mut article) = self.make(origin);
        state.scene(article.as_mut());
        if article.is_some_and(|mut article| article.has_timer() || article.has_events()) {
            return None;
        }
        let state = Arc::new(state);
        self.states.lock().insert(origin.clone(), Arc::downgrade(&state));
        Some(state)
    }

    /// The swatches of an article's choices, for the properties whose keys are `wanted`. They are
    /// from `looks`, whose materials and images may be newer than those of the factory's own data.
    pub fn swatches(
        &self,
        origin: &Origin,
        looks: &dyn Source,
        wanted: impl Fn(&str) -> bool,
    ) -> SwatchTable {
        let (state, article) = self.make(origin);
        let name = QualifiedName::parse(&state.name);
        let (Ok(catalog), Some(name), Some(article)) = (looks.catalog(), name, article) else {
            return SwatchTable::new();
        };
        let mut swatches = catalog.swatches(&name, &article);
        let of_property = |property: &Property| {
            let choices = property.choices.iter().chain(&property.disabled_choices);
            let pairs = choices.zip(swatches.of(property));
            let found = pairs.filter_map(|((value, _), swatch)| Some((value.clone(), swatch?)));
            (property.key.clone(), found.collect())
        };
        state.properties.iter().filter(|property| wanted(&property.key)).map(of_property).collect()
    }

    pub(super) fn make(&self, origin: &Origin) -> (State, Option<Article>) {
        match self.prototypes.get_racing(&origin.name, || self.create(&origin.name)).as_deref() {
            Ok(Prototype { name, article, properties }) => {
                let mut article = article.duplicate();
                let state = State::restore(name.clone(), properties.clone(), &mut article, origin);
                (state, Some(article))
            }
            Err(failures) => (State::failed(origin.name.clone(), failures.clone()), None),
        }
    }

    /// The form of what a request gives. If its data is missing, a box of `saved` bounds stands in.
    pub(crate) fn form(&self, request: &Request, saved: Option<Bounds>) -> Arc<Form> {
        let build = || Ok::<_, std::convert::Infallible>(self.source.build_parts(request));
        let Ok(form) = self.forms.get_racing(request, || build().map(Arc::new).map(Form::new));
        let Some(bounds) = saved.filter(|_| stand_in::is_needed_for(form.model())) else {
            return form;
        };
        let scene = Some(Arc::new(stand_in::scene(bounds)));
        let model = self.source.build_parts(&Request { scene, ..Request::new("placeholder") });
        let diagnostics = form.model().diagnostics.clone();
        Arc::new(Form::new(Arc::new(Model { diagnostics, ..model })))
    }

    pub(crate) fn catalog(&self) -> Option<&Catalog> {
        self.source.catalog().ok()
    }

    /// The catalogue tree for its language and region.
    pub(crate) fn tree(&self) -> Tree {
        let region = self.terms.as_ref().ok().and_then(|terms| terms.region.as_deref());
        self.catalog().map(|catalog| catalog.tree(&self.language, region)).unwrap_or_default()
    }

    /// Runs work that uses rayon, and waits.
    pub(crate) fn run<T: Default + Send>(&self, work: impl Fn() -> T + Sync) -> T {
        let mut outcome = T::default();
        self.source.run(&mut || outcome = work());
        outcome
    }

    fn create(&self, name: &str) -> Result<Prototype, Vec<Diagnostic>> {
        let catalog = self.source.catalog().map_err(|fault| vec![fault])?;
        let found = catalog.find(name, &Kind::ARTICLES);
        let (kind, name) = found.map_err(|error| catalog.not_found(error).diagnostics.to_vec())?;
        let article = match (kind, &self.terms) {
            (Kind::Class, _) => catalog.create(&name, &self.language),
            (_, Ok(terms)) => catalog.make(kind, &name, &self.language, terms),
            (_, Err(fault)) => Err(fault.clone()),
        };
        let mut article = article.map_err(|fault| vec![fault])?;
        Ok(Prototype { name: name.to_string(), properties: article.properties().into(), article })
    }
}
