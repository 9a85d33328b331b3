//! A node's live article, and the saved values that it could not take.

use std::sync::Arc;

use godot::prelude::*;
use ofml_catalog::{Article, Event, Property};
use ofml_scene::{Code, Diagnostic, Location, Scene, excerpt};

use super::fields;
use crate::convert::{self, Settings};
use crate::view::Supply;

const NO_VALUE: &str = "it is not a finite number, bool, String, StringName or Array";

#[derive(Default)]
pub(super) struct Instance {
    supply: Option<Supply>,
    /// The qualified name, once the class is found.
    name: String,
    article: Option<Article>,
    /// Why there is no article.
    failures: Vec<Diagnostic>,
    /// The properties before any value was set, and as they are now.
    initial: Vec<Property>,
    properties: Vec<Property>,
    kept: Vec<Kept>,
}

/// A saved value that the class does not accept. It stays in the scene for a catalogue that does,
/// until the user sets its property.
struct Kept {
    key: String,
    value: Variant,
    reason: String,
}

impl Instance {
    pub fn new(supply: &Supply, name: &str, saved: &Settings) -> Self {
        let mut instance =
            Self { supply: Some(supply.clone()), name: name.into(), ..Self::default() };
        if name.is_empty() {
            return instance;
        }
        match supply.source.create(name, &supply.language) {
            Ok((name, mut article)) => {
                (instance.name, instance.initial) = (name.to_string(), article.properties());
                instance.kept = restore(&mut article, saved);
                (instance.properties, instance.article) = (article.properties(), Some(article));
            }
            Err(failures) => instance.failures = failures,
        }
        instance
    }

    pub fn is_from(&self, supply: &Supply) -> bool {
        self.supply.as_ref().is_some_and(|own| {
            Arc::ptr_eq(&own.source, &supply.source) && own.language == supply.language
        })
    }

    pub fn properties(&self) -> &[Property] {
        &self.properties
    }

    pub fn property(&self, key: &str) -> Option<&Property> {
        self.properties.iter().find(|property| property.key == key)
    }

    pub fn initial(&self, key: &str) -> Option<&Property> {
        self.initial.iter().find(|property| property.key == key)
    }

    pub fn set(&mut self, key: &str, value: &Variant) -> Result<(), String> {
        let Some(article) = &mut self.article else {
            return Err(self
                .failures
                .last()
                .map_or("there is no article".into(), ToString::to_string));
        };
        let value = convert::value(value).ok_or(NO_VALUE)?;
        article.set_property(key, &value).map_err(|refusal| refusal.to_string())?;
        self.properties = article.properties();
        self.kept.retain(|kept| kept.key != key);
        Ok(())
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

    /// The name and the scene to build.
    pub fn scene(&mut self) -> (String, Option<Arc<Scene>>) {
        let failed =
            || Scene { diagnostics: self.failures.iter().cloned().collect(), ..Scene::default() };
        (
            self.name.clone(),
            Some(Arc::new(self.article.as_mut().map_or_else(failed, Article::scene))),
        )
    }

    pub fn has_timer(&mut self) -> bool {
        self.article.as_mut().is_some_and(Article::has_timer)
    }

    /// Runs the timers that are due, and says whether there were any.
    pub fn advance(&mut self, seconds: f64) -> bool {
        let Some(article) = &mut self.article else { return false };
        let has_run = article.advance(seconds);
        if has_run {
            self.properties = article.properties();
        }
        has_run
    }

    pub fn take_events(&mut self) -> Vec<Event> {
        self.article.as_mut().map(Article::take_events).unwrap_or_default()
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
