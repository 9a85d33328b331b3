//! What an article is like between two changes.

use std::cell::OnceCell;
use std::hash::BuildHasher;
use std::sync::Arc;

use godot::prelude::*;
use ofml_catalog::{Article, Configuration, Price, Property};
use ofml_scene::{Code, Diagnostic, Location, Scene, Value, excerpt};
use rustc_hash::FxBuildHasher;

use super::fields;
use crate::convert::{self, Settings};

pub(super) const NO_VALUE: &str = "it is not a finite number, bool, String, StringName or Array";

/// Nodes with equal settings share one, and make an article of their own only when they are
/// changed. It holds nothing of the engine's, so a worker can make it.
#[derive(Default)]
pub(super) struct State {
    /// The qualified name, once the article is found.
    pub name: String,
    /// Why there is no article.
    pub failures: Vec<Diagnostic>,
    /// The properties before any value was set, and as they are now.
    initial: Arc<[Property]>,
    pub properties: Vec<Property>,
    hidden_options: Vec<(String, Value)>,
    pub product: Option<Configuration>,
    /// The keys of the saved values that are not accepted, and why. They stay in the scene for a
    /// catalogue that does accept them, until the user sets their properties.
    kept: Vec<(String, String)>,
    /// The scene with its hash.
    scene: OnceCell<(Arc<Scene>, u64)>,
}

impl State {
    /// Gives a new article its saved values. `None` stands for one that OFML has no type for.
    pub fn restore(
        name: String,
        initial: Arc<[Property]>,
        article: &mut Article,
        saved: &[(String, Option<Value>)],
    ) -> Self {
        let usable = saved.iter().filter_map(|(key, value)| Some((key.clone(), value.clone()?)));
        let refused = article.restore(&usable.collect::<Vec<_>>());
        let unusable = saved.iter().filter(|(_, value)| value.is_none());
        let kept = (unusable.map(|(key, _)| (key.clone(), NO_VALUE.to_owned())))
            .chain(refused.into_iter().map(|(key, why)| (key, why.to_string())));
        Self { name, initial, kept: kept.collect(), ..Self::default() }.next(article, |_| true)
    }

    pub fn failed(name: String, failures: Vec<Diagnostic>) -> Self {
        Self { name, failures, ..Self::default() }
    }

    /// The state that the article is in now, with the kept values whose key `stays`.
    pub fn next(&self, article: &mut Article, stays: impl Fn(&str) -> bool) -> Self {
        Self {
            name: self.name.clone(),
            initial: self.initial.clone(),
            properties: article.properties(),
            hidden_options: article.hidden_options(),
            product: article.product().cloned(),
            kept: self.kept.iter().filter(|(key, _)| stays(key)).cloned().collect(),
            ..Self::default()
        }
    }

    /// The scene to build, with its hash. It needs the article only the first time.
    pub fn scene(&self, article: Option<&mut Article>) -> (Arc<Scene>, u64) {
        let make = || {
            let diagnostics = self.failures.iter().cloned().collect();
            let scene = article.map_or(Scene { diagnostics, ..Scene::default() }, Article::scene);
            let hash = FxBuildHasher.hash_one(&scene);
            (Arc::new(scene), hash)
        };
        self.scene.get_or_init(make).clone()
    }

    /// Whether it has all its saved values. If not, it is another article than the one that was
    /// chosen, and its price is not that one's.
    pub fn is_as_saved(&self) -> bool {
        self.kept.is_empty()
    }

    pub fn price(&self) -> Option<Price> {
        let price = self.product.as_ref()?.price(1)?;
        Some(Price { total: price.total.filter(|_| self.is_as_saved()), ..price })
    }

    pub fn property(&self, key: &str) -> Option<&Property> {
        self.properties.iter().find(|property| property.key == key)
    }

    pub fn initial(&self, key: &str) -> Option<&Property> {
        self.initial.iter().find(|property| property.key == key)
    }

    /// What to save in place of `saved`. That is every value that a user can set, and not only
    /// those that were set, because the class may have derived others from an order of changes
    /// that is now forgotten.
    pub fn values(&self, saved: &Settings) -> Settings {
        let mut values = VarDictionary::new();
        let settable = self.properties.iter().filter(|own| !own.read_only && own.value.is_some());
        settable.for_each(|property| values.set(&*property.key, &fields::value(property)));
        for (key, value) in &self.hidden_options {
            values.set(&**key, &convert::variant(value));
        }
        self.kept.iter().for_each(|(key, _)| values.set(&**key, &saved.0.get_or_nil(&**key)));
        Settings(values)
    }

    pub fn diagnostics(&self, saved: &Settings) -> Vec<Diagnostic> {
        let warning = |(key, reason): &(String, String)| {
            let (value, key) = (excerpt(&saved.0.get_or_nil(&**key).to_string()), excerpt(key));
            let message =
                format!("the saved value {value} of {key} is kept but not used: {reason}");
            Location::default().warning(Code::BadParameter, message)
        };
        self.kept.iter().map(warning).collect()
    }
}
