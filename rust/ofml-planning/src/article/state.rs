//! What an article is like between two changes.

use std::hash::BuildHasher;
use std::sync::{Arc, OnceLock};

use ofml_catalog::{Article, Configuration, Likeness, Metatype, Price, Property};
use ofml_scene::{Code, Diagnostic, Location, Scene, Value};
use rustc_hash::FxBuildHasher;

use crate::plan::{Content, Setting, Settings};

/// Why a value that OFML has no type for is not accepted.
pub const NO_VALUE: &str = "it is not a finite number, bool, String, StringName or Array";

/// An article's name, and the values that it starts with.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Origin {
    /// A number, a class or a metatype, qualified as far as needed.
    pub name: String,
    /// By key. `None` stands for a value that OFML has no type for.
    pub values: Vec<(String, Option<Value>)>,
}

impl Origin {
    /// As a plan file has it.
    pub(crate) fn saved(name: &str, values: &Settings) -> Self {
        let values = values.iter().map(|(key, value)| (key.clone(), Some(value.into())));
        Self { name: name.to_owned(), values: values.collect() }
    }

    pub(crate) fn content(&self) -> Content {
        let values = self.usable().map(|(key, value)| (key.clone(), Setting::from(value)));
        Content::Article { name: self.name.clone(), values: values.collect() }
    }

    fn usable(&self) -> impl Iterator<Item = (&String, &Value)> {
        self.values.iter().filter_map(|(key, value)| Some((key, value.as_ref()?)))
    }
}

/// Articles of equal origin share one, for as long as they are only shown.
#[derive(Default)]
pub struct State {
    /// The qualified name, once the article is found.
    pub name: String,
    /// Why there is no article.
    pub failures: Vec<Diagnostic>,
    /// The properties as they are now.
    pub properties: Vec<Property>,
    /// The product data of an article with a number, or of a metatype's main article.
    pub product: Option<Configuration>,
    /// A metatype in this state.
    pub metatype: Option<Arc<Metatype>>,
    /// The keys of the saved values that are not accepted, and why. They stay saved for a
    /// catalogue that does accept them, until the user sets their properties.
    pub kept: Vec<(String, Diagnostic)>,
    /// The properties before any value was set.
    initial: Arc<[Property]>,
    hidden_options: Vec<(String, Value)>,
    // These are asked of the article when they are first needed.
    scene: OnceLock<(Arc<Scene>, u64)>,
    pub(super) likeness: OnceLock<Option<Arc<Likeness>>>,
    pub(super) has_scripts: OnceLock<bool>,
}

impl State {
    /// Gives a new article its saved values.
    pub(super) fn restore(
        name: String,
        initial: Arc<[Property]>,
        article: &mut Article,
        origin: &Origin,
    ) -> Self {
        let usable: Vec<_> =
            origin.usable().map(|(key, value)| (key.clone(), value.clone())).collect();
        let refused = article.restore(&usable).into_iter();
        let unusable = origin.values.iter().filter(|(_, value)| value.is_none());
        let no_value = || Location::default().error(Code::BadParameter, NO_VALUE);
        let kept = (unusable.map(|(key, _)| (key.clone(), no_value())))
            .chain(refused.map(|(key, refusal)| (key, refusal.to_diagnostic())));
        Self { name, initial, kept: kept.collect(), ..Self::default() }.next(article, |_| true)
    }

    pub(super) fn failed(name: String, failures: Vec<Diagnostic>) -> Self {
        Self { name, failures, ..Self::default() }
    }

    /// The state that the article is in now, with the kept values whose key `stays`.
    pub(super) fn next(&self, article: &mut Article, stays: impl Fn(&str) -> bool) -> Self {
        Self {
            name: self.name.clone(),
            initial: self.initial.clone(),
            properties: article.properties(),
            hidden_options: article.hidden_options(),
            product: article.product().cloned(),
            metatype: article.metatype().map(|metatype| Arc::new(metatype.without_events())),
            kept: self.kept.iter().filter(|(key, _)| stays(key)).cloned().collect(),
            ..Self::default()
        }
    }

    /// The scene to build, with its hash. It needs the article only the first time.
    pub(super) fn scene(&self, article: Option<&mut Article>) -> (Arc<Scene>, u64) {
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

    /// The price of one with its children, if the data has any.
    pub fn price(&self) -> Option<Price> {
        let price = match &self.metatype {
            Some(metatype) => metatype.price()?,
            None => self.product.as_ref()?.price(1)?,
        };
        Some(Price { total: price.total.filter(|_| self.is_as_saved()), ..price })
    }

    /// The code of its options, if it has a number or is a metatype.
    pub fn variant_code(&self) -> Option<String> {
        let of_metatype = self.metatype.as_ref().map(|metatype| metatype.variant_code());
        of_metatype.or_else(|| self.product.as_ref().map(Configuration::variant_code))
    }

    /// Its short text, or else its name without the package.
    pub fn title(&self) -> String {
        let plain_name = || self.name.rsplit("::").next().unwrap_or_default().to_owned();
        let of_metatype = || self.metatype.as_ref().map(|metatype| metatype.text());
        self.product
            .as_ref()
            .map(Configuration::text)
            .or_else(of_metatype)
            .unwrap_or_else(plain_name)
    }

    /// The base and the final number under which it is ordered.
    pub fn numbers(&self) -> Option<[String; 2]> {
        self.product
            .as_ref()
            .map(|product| [product.number().base.to_string(), product.final_number()])
    }

    /// A property as it is now.
    pub fn property(&self, key: &str) -> Option<&Property> {
        self.properties.iter().find(|property| property.key == key)
    }

    /// A property as it was before any value was set.
    pub fn initial(&self, key: &str) -> Option<&Property> {
        self.initial.iter().find(|property| property.key == key)
    }

    /// Every value that a user can set, and not only those that were set, because the class may
    /// have derived others from an order of changes that is now forgotten.
    pub(super) fn values(&self) -> impl Iterator<Item = (String, Value)> {
        let settable = self.properties.iter().filter(|property| !property.read_only);
        let shown = settable.filter_map(|it| Some((it.key.clone(), it.value.clone()?)));
        shown.chain(self.hidden_options.iter().cloned())
    }

    /// What to save in place of `saved`.
    pub(super) fn origin_after(&self, saved: &Origin) -> Origin {
        let mut values: indexmap::IndexMap<_, _> =
            self.values().map(|(key, value)| (key, Some(value))).collect();
        let is_kept = |key: &String| self.kept.iter().any(|(kept, _)| kept == key);
        values.extend(saved.values.iter().filter(|(key, _)| is_kept(key)).cloned());
        Origin { name: saved.name.clone(), values: values.into_iter().collect() }
    }
}
