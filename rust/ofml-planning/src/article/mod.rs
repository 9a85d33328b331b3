//! An article that can be changed, with the values that are saved of it.
//!
//! One that is only shown shares its [`State`] with all of equal [`Origin`]. It gets an interpreter
//! of its own when it is first asked something or changed.

mod factory;
mod state;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use ofml_catalog::{Article, Event, Likeness, Metatype, Request, Surroundings};
use ofml_scene::{Scene, Value};

pub use self::factory::{Factory, Source, SwatchTable};
pub use self::state::{NO_VALUE, Origin, State};
use crate::{Reason, Refusal};

/// A handle to an article. A planning and whatever shows the article each hold one.
#[derive(Clone, Default)]
pub struct LiveArticle(Rc<RefCell<Instance>>);

#[derive(Default)]
struct Instance {
    factory: Option<Arc<Factory>>,
    origin: Arc<Origin>,
    /// `None` until it is first needed.
    state: Option<Arc<State>>,
    /// `None` also while the state is a shared one.
    article: Option<Box<Article>>,
}

/// What a [`LiveArticle`] can go back to.
pub(crate) struct Checkpoint {
    origin: Arc<Origin>,
    state: Arc<State>,
    article: Option<ofml_catalog::Checkpoint>,
}

impl Instance {
    fn state(&mut self) -> Arc<State> {
        if self.state.is_none() {
            let factory = self.factory.as_ref().filter(|_| !self.origin.name.is_empty());
            self.state = match factory.map(|factory| (factory, factory.shared(&self.origin))) {
                Some((_, Some(shared))) => Some(shared),
                Some((factory, None)) => {
                    let (state, article) = factory.make(&self.origin);
                    self.article = article.map(Box::new);
                    Some(Arc::new(state))
                }
                None => None,
            };
        }
        self.state.get_or_insert_default().clone()
    }

    fn article(&mut self) -> Option<&mut Article> {
        let state = self.state();
        if self.article.is_none() && state.failures.is_empty() && !state.name.is_empty() {
            self.article = self.factory.as_ref()?.make(&self.origin).1.map(Box::new);
        }
        self.article.as_deref_mut()
    }

    /// Takes note of what the article is like now. The kept values whose key `stays` remain.
    fn renew(&mut self, stays: impl Fn(&str) -> bool) {
        let before = self.state();
        if let Some(article) = &mut self.article {
            self.state = Some(Arc::new(before.next(article, stays)));
        }
    }

    fn save_values(&mut self) {
        self.origin = Arc::new(self.state().origin_after(&self.origin));
    }

    /// Follows what rules have done to the article.
    fn follow_rules(&mut self) {
        let before = self.state();
        self.renew(|_| true);
        if self.state().properties != before.properties {
            self.save_values();
        }
    }

    fn absence(&mut self) -> Refusal {
        let failure = self.state().failures.last().map(ToString::to_string);
        Reason::Unknown.because(failure.unwrap_or_else(|| "there is no article".into()))
    }

    /// `key` is the property that the change sets; `None` if it sets all.
    fn change(
        &mut self,
        key: Option<&str>,
        change: impl FnOnce(&mut Article) -> Result<(), ofml_catalog::Refusal>,
    ) -> Result<(), Refusal> {
        self.article().map(change).ok_or_else(|| self.absence())??;
        self.renew(|kept| key.is_some_and(|key| kept != key));
        self.save_values();
        Ok(())
    }
}

impl LiveArticle {
    /// Nothing is made until it is needed.
    pub fn new(factory: Option<Arc<Factory>>, origin: Origin) -> Self {
        let instance = Instance { factory, origin: Arc::new(origin), ..Instance::default() };
        Self(Rc::new(RefCell::new(instance)))
    }

    /// Whether two handles lead to the same article.
    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub(crate) fn factory(&self) -> Option<Arc<Factory>> {
        self.0.borrow().factory.clone()
    }

    /// Has it made anew from its saved values if the factory is another, and says whether it is.
    pub fn use_factory(&self, factory: Option<&Arc<Factory>>) -> bool {
        let instance = &mut *self.0.borrow_mut();
        let is_other = instance.factory.as_ref().map(Arc::as_ptr) != factory.map(Arc::as_ptr);
        if is_other {
            let origin = instance.origin.clone();
            *instance = Instance { factory: factory.cloned(), origin, ..Instance::default() };
        }
        is_other
    }

    /// Makes it another article, or the same with other values.
    pub fn start_anew(&self, origin: Origin) {
        let instance = &mut *self.0.borrow_mut();
        let factory = instance.factory.take();
        *instance = Instance { factory, origin: Arc::new(origin), ..Instance::default() };
    }

    /// Its name and the values to save. These are empty until something is changed.
    pub fn origin(&self) -> Arc<Origin> {
        self.0.borrow().origin.clone()
    }

    /// What a plan file says of it.
    pub fn content(&self) -> crate::plan::Content {
        self.0.borrow().origin.content()
    }

    /// Whether its state is there, so that asking for it runs no class.
    pub fn is_made(&self) -> bool {
        self.0.borrow().state.is_some()
    }

    /// Whether it has an interpreter of its own. If not, it has nothing to say.
    pub fn is_running(&self) -> bool {
        self.0.borrow().article.is_some()
    }

    /// What it is like now.
    pub fn state(&self) -> Arc<State> {
        self.0.borrow_mut().state()
    }

    /// The scene to build, with its hash.
    pub fn scene(&self) -> (Arc<Scene>, u64) {
        let instance = &mut *self.0.borrow_mut();
        instance.state().scene(instance.article.as_deref_mut())
    }

    /// The request that builds it.
    pub fn request(&self) -> Request {
        Request { scene: Some(self.scene().0), ..Request::new(&self.state().name) }
    }

    /// Sets a property as a user would.
    pub fn set_property(&self, key: &str, value: &Value) -> Result<(), Refusal> {
        self.0.borrow_mut().change(Some(key), |article| article.set_property(key, value))
    }

    /// Sets all options from a variant code or a final article number.
    pub fn set_variant_code(&self, code: &str) -> Result<(), Refusal> {
        self.0.borrow_mut().change(None, |article| article.set_variant_code(code))
    }

    /// Makes it another article, which keeps the values that it accepts too. A number that nobody
    /// has changed is not passed on: it is the old article's size rather than a choice.
    pub fn replace(&self, name: &str) -> Result<(), Refusal> {
        let instance = &mut *self.0.borrow_mut();
        let old = instance.state();
        let origin = Arc::new(Origin { name: name.to_owned(), values: Vec::new() });
        let mut next =
            Instance { factory: instance.factory.clone(), origin, ..Instance::default() };
        let is_choice = |(key, value): &(String, Value)| {
            let initial = old.initial(key).and_then(|property| property.value.as_ref());
            !matches!(value, Value::Number(_)) || initial != Some(value)
        };
        let choices: Vec<_> = old.values().filter(is_choice).collect();
        let defaults = next.state();
        next.article().map(|article| article.restore(&choices)).ok_or_else(|| next.absence())?;
        next.renew(|_| false);
        if !next.state().values().eq(defaults.values()) {
            next.save_values();
        }
        *instance = next;
        Ok(())
    }

    /// Whether any of its objects has `TIMER` rules.
    pub fn has_timer(&self) -> bool {
        self.0.borrow_mut().article.as_mut().is_some_and(|article| article.has_timer())
    }

    /// Runs the timers that are due, and says whether there were any.
    pub fn advance(&self, seconds: f64) -> bool {
        let instance = &mut *self.0.borrow_mut();
        let has_run = instance.article.as_mut().is_some_and(|article| article.advance(seconds));
        if has_run {
            instance.follow_rules();
        }
        has_run
    }

    /// What its scripts have said since the last call, oldest first.
    pub fn take_events(&self) -> Vec<Event> {
        let article = &mut self.0.borrow_mut().article;
        article.as_mut().map(|article| article.take_events()).unwrap_or_default()
    }

    /// Whether it has a class of its own, which may have rules and look at its neighbours.
    pub(crate) fn has_scripts(&self) -> bool {
        let instance = &mut *self.0.borrow_mut();
        let state = instance.state();
        *state.has_scripts.get_or_init(|| instance.article().is_some_and(Article::has_scripts))
    }

    /// What its neighbours' classes make it from.
    pub(crate) fn likeness(&self) -> Option<Arc<Likeness>> {
        let instance = &mut *self.0.borrow_mut();
        let state = instance.state();
        state
            .likeness
            .get_or_init(|| instance.article().map(Article::likeness).map(Arc::new))
            .clone()
    }

    /// Shows its class where it stands and among whom, and says whether rules have run. What they
    /// do is not saved, since they do it again wherever the plan is opened.
    pub(crate) fn meet(&self, surroundings: &Surroundings) -> bool {
        let instance = &mut *self.0.borrow_mut();
        let has_run = instance.article().is_some_and(|article| article.meet(surroundings));
        if has_run {
            instance.renew(|_| true);
        }
        has_run
    }

    /// Asks a question that changes nothing. There is no answer if the article is missing.
    pub(crate) fn consult<T>(&self, question: impl FnOnce(&mut Article) -> T) -> Option<T> {
        self.0.borrow_mut().article().map(question)
    }

    /// Asks a question whose rules may change the article.
    pub(crate) fn ask<T>(&self, question: impl FnOnce(&mut Article) -> T) -> Option<T> {
        let answer = self.consult(question)?;
        self.0.borrow_mut().follow_rules();
        Some(answer)
    }

    /// Takes on a later state of the metatype that it is.
    pub(crate) fn become_metatype(&self, metatype: Metatype) {
        let instance = &mut *self.0.borrow_mut();
        if let Some(present) = instance.article().and_then(Article::metatype_mut) {
            present.go_on_as(metatype);
            instance.renew(|_| true);
            instance.save_values();
        }
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        let instance = &mut *self.0.borrow_mut();
        let article = instance.article().map(|article| article.checkpoint());
        Checkpoint { origin: instance.origin.clone(), state: instance.state(), article }
    }

    /// Takes back all since a checkpoint. What the class has said meanwhile stays said.
    pub(crate) fn return_to(&self, checkpoint: Checkpoint) {
        let instance = &mut *self.0.borrow_mut();
        let is_same_article = instance.origin.name == checkpoint.origin.name;
        instance.origin = checkpoint.origin;
        match (&mut instance.article, checkpoint.article) {
            (Some(article), Some(earlier)) if is_same_article => {
                article.return_to(earlier);
                instance.state = Some(checkpoint.state);
            }
            _ => {
                instance.article = None;
                instance.state = None;
            }
        }
    }
}
