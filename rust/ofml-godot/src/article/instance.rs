//! A node's live article, and the saved values that it could not take.

use std::cell::OnceCell;
use std::hash::BuildHasher;
use std::rc::Rc;
use std::sync::Arc;

use godot::prelude::*;
use ofml_catalog::{Article, Configuration, Event, Property, Refusal};
use ofml_scene::{Code, Diagnostic, Location, Scene, Value, excerpt};
use rustc_hash::FxBuildHasher;

use super::{Maker, fields};
use crate::convert::{self, Settings};

const NO_VALUE: &str = "it is not a finite number, bool, String, StringName or Array";

/// An article's name, and the values that it starts with.
pub(super) type Origin = (String, Vec<(String, Option<Value>)>);

/// What an article is like between two changes. Nodes with equal settings share one, and make an
/// article of their own only when they are changed.
#[derive(Default)]
pub(super) struct State {
    /// The qualified name, once the article is found.
    pub name: String,
    /// Why there is no article.
    failures: Vec<Diagnostic>,
    /// The properties before any value was set, and as they are now.
    initial: Rc<[Property]>,
    pub properties: Vec<Property>,
    pub product: Option<Configuration>,
    kept: Vec<Kept>,
    /// The scene with its hash.
    scene: OnceCell<(Arc<Scene>, u64)>,
}

/// A saved value that is not accepted. It stays in the scene for a catalogue that does accept it,
/// until the user sets its property.
#[derive(Clone)]
struct Kept {
    key: String,
    value: Variant,
    reason: String,
}

#[derive(Default)]
pub(super) struct Instance {
    maker: Option<Rc<Maker>>,
    state: Rc<State>,
    article: Option<Article>,
    /// What to make the article from, while the state is only borrowed from another node.
    deferred: Option<(String, Settings)>,
}

impl Instance {
    pub fn new(maker: &Rc<Maker>, name: &str, saved: &Settings) -> Self {
        let mut instance = Self { maker: Some(maker.clone()), ..Self::default() };
        if name.is_empty() {
            return instance;
        }
        let values = saved.entries().map(|(key, value)| (key, convert::value(&value)));
        let origin = (name.to_owned(), values.collect());
        if let Some(state) = maker.known(&origin) {
            return Self { state, deferred: Some((name.into(), saved.clone())), ..instance };
        }
        let (state, article) = create(maker, name, saved);
        (instance.state, instance.article) = (Rc::new(state), article);
        // What an article says or does by itself, it must do in each node.
        if !instance.has_timer() && !instance.article.as_ref().is_some_and(Article::has_events) {
            instance.scene();
            maker.remember(origin, &instance.state);
        }
        instance
    }

    pub fn is_from(&self, maker: &Rc<Maker>) -> bool {
        self.maker.as_ref().is_some_and(|own| Rc::ptr_eq(own, maker))
    }

    pub fn state(&self) -> Rc<State> {
        self.state.clone()
    }

    /// Asks the article, which may change as it answers.
    pub fn ask<T>(&mut self, question: impl FnOnce(&mut Article) -> T) -> Option<T> {
        if let (Some((name, saved)), Some(maker)) = (self.deferred.take(), &self.maker) {
            self.article = create(maker, &name, &saved).1;
        }
        let answer = question(self.article.as_mut()?);
        self.renew(|_| true);
        Some(answer)
    }

    /// Takes up the article's state, with the kept values that `stays`.
    fn renew(&mut self, stays: impl Fn(&Kept) -> bool) {
        let Some(article) = &mut self.article else { return };
        self.state = Rc::new(State {
            name: self.state.name.clone(),
            initial: self.state.initial.clone(),
            properties: article.properties(),
            product: article.product().cloned(),
            kept: self.state.kept.iter().filter(|own| stays(own)).cloned().collect(),
            ..State::default()
        });
    }

    /// `key` is the property that the change sets; `None` if it sets all.
    fn change(
        &mut self,
        key: Option<&str>,
        change: impl FnOnce(&mut Article) -> Result<(), Refusal>,
    ) -> Result<(), String> {
        let Some(outcome) = self.ask(change) else {
            let failure = self.state.failures.last();
            return Err(failure.map_or("there is no article".into(), ToString::to_string));
        };
        outcome.map_err(|refusal| refusal.to_string())?;
        if !self.state.kept.is_empty() {
            self.renew(|kept| key.is_some_and(|key| kept.key != key));
        }
        Ok(())
    }

    pub fn set(&mut self, key: &str, value: &Variant) -> Result<(), String> {
        let value = convert::value(value).ok_or(NO_VALUE)?;
        self.change(Some(key), |article| article.set_property(key, &value))
    }

    pub fn set_variant_code(&mut self, code: &str) -> Result<(), String> {
        self.change(None, |article| article.set_variant_code(code))
    }

    /// The scene to build, with its hash.
    pub fn scene(&mut self) -> (Arc<Scene>, u64) {
        let make = || {
            let diagnostics = self.state.failures.iter().cloned().collect();
            let failed = || Scene { diagnostics, ..Scene::default() };
            let scene = self.article.as_mut().map_or_else(failed, Article::scene);
            let hash = FxBuildHasher.hash_one(&scene);
            (Arc::new(scene), hash)
        };
        self.state.scene.get_or_init(make).clone()
    }

    pub fn has_timer(&mut self) -> bool {
        self.article.as_mut().is_some_and(Article::has_timer)
    }

    /// Runs the timers that are due, and says whether there were any.
    pub fn advance(&mut self, seconds: f64) -> bool {
        let has_run = self.article.as_mut().is_some_and(|article| article.advance(seconds));
        if has_run {
            self.renew(|_| true);
        }
        has_run
    }

    pub fn take_events(&mut self) -> Vec<Event> {
        self.article.as_mut().map(Article::take_events).unwrap_or_default()
    }
}

impl State {
    pub fn property(&self, key: &str) -> Option<&Property> {
        self.properties.iter().find(|property| property.key == key)
    }

    pub fn initial(&self, key: &str) -> Option<&Property> {
        self.initial.iter().find(|property| property.key == key)
    }

    /// What to save. That is every value that a user can set, and not only those that were set,
    /// because the class may have derived others from an order of changes that is now forgotten.
    pub fn values(&self) -> Settings {
        let mut values = VarDictionary::new();
        let settable = self.properties.iter().filter(|own| !own.read_only && own.value.is_some());
        settable.for_each(|property| values.set(&*property.key, &fields::value(property)));
        self.kept.iter().for_each(|kept| values.set(&*kept.key, &kept.value));
        Settings(values)
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let warning = |Kept { key, value, reason }: &Kept| {
            let (key, value) = (excerpt(key), excerpt(&value.to_string()));
            let message =
                format!("the saved value {value} of {key} is kept but not used: {reason}");
            Location::default().warning(Code::BadParameter, message)
        };
        self.kept.iter().map(warning).collect()
    }
}

fn create(maker: &Maker, name: &str, saved: &Settings) -> (State, Option<Article>) {
    match maker.create(name) {
        Ok((name, mut article)) => {
            let (initial, kept) = (article.properties().into(), restore(&mut article, saved));
            let (properties, product) = (article.properties(), article.product().cloned());
            let name = name.to_string();
            (State { name, initial, properties, product, kept, ..State::default() }, Some(article))
        }
        Err(failures) => (State { name: name.into(), failures, ..State::default() }, None),
    }
}

fn restore(article: &mut Article, saved: &Settings) -> Vec<Kept> {
    let (mut values, mut refused) = (Vec::new(), Vec::new());
    for (key, value) in saved.entries() {
        match convert::value(&value) {
            Some(value) => values.push((key, value)),
            None => refused.push((key, NO_VALUE.to_owned())),
        }
    }
    refused.extend(article.restore(&values).into_iter().map(|(key, why)| (key, why.to_string())));
    let keep =
        |(key, reason): (String, String)| Some(Kept { value: saved.0.get(&*key)?, key, reason });
    refused.into_iter().filter_map(keep).collect()
}
