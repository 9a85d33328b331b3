//! An ordinary article within a metatype.
//!
//! It never changes: a change gives another. So the states of a metatype share the articles in
//! which they do not differ, and a copy or a checkpoint costs almost nothing.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use glam::EulerRot;
use ofml_mesh::{Mesher, Resolution};
use ofml_model::{Article, Event, Property};
use ofml_product::Configuration;
use ofml_scene::{Bounds, Content, Diagnostic, Part, QualifiedName, Scene, Value};

use crate::Refusal;
use crate::value::{bare, is_same};

/// The parameter by which a part of one of GO's types is known to the tables.
const ANCHOR_PROPERTY: &str = "mAP";

#[derive(Clone)]
pub(crate) struct Native(Arc<Snapshot>);

pub(crate) struct Snapshot {
    pub number: QualifiedName,
    /// `None` without product data.
    article: Option<Article>,
    pub properties: Vec<Property>,
    pub hidden_options: Vec<(String, Value)>,
    pub scene: Scene,
    pub anchors: Arc<HashMap<String, [f64; 6]>>,
    pub has_timer: bool,
    pub has_scripts: bool,
    bounds: OnceLock<Option<Bounds>>,
}

impl std::ops::Deref for Native {
    type Target = Snapshot;

    fn deref(&self) -> &Snapshot {
        &self.0
    }
}

impl Native {
    pub fn new(number: QualifiedName, mut article: Article, events: &mut Vec<Event>) -> Self {
        let properties = article.properties();
        let scene = article.scene();
        events.extend(article.take_events());
        Self(Arc::new(Snapshot {
            properties,
            hidden_options: article.hidden_options(),
            has_timer: article.has_timer(),
            has_scripts: article.has_scripts(),
            article: Some(article),
            ..Snapshot::of_scene(number, scene)
        }))
    }

    /// One without product data.
    pub fn of_scene(number: QualifiedName, scene: Scene) -> Self {
        Self(Arc::new(Snapshot::of_scene(number, scene)))
    }

    /// A placeholder, with the reason.
    pub fn missing(number: QualifiedName, reason: Diagnostic) -> Self {
        let part = Part::new("o1".to_owned(), "clsref", Content::Missing);
        let parts = vec![Part { location: reason.location.clone(), ..part }];
        let diagnostics = [reason].into_iter().collect();
        Self::of_scene(number, Scene { parts, diagnostics, ..Scene::default() })
    }

    pub fn product(&self) -> Option<&Configuration> {
        self.article.as_ref()?.product()
    }

    pub fn duplicate(&self) -> Option<Article> {
        self.article.as_ref().map(Article::duplicate)
    }

    pub fn memory(&self) -> usize {
        self.article.as_ref().map_or(0, Article::memory) + size_of_val(&*self.scene.parts)
    }

    /// Its values that a user can set, or could before they were hidden.
    pub fn values(&self) -> Vec<(String, Value)> {
        let settable = self.properties.iter().filter(|property| !property.read_only);
        let shown = settable.filter_map(|shown| Some((shown.key.clone(), shown.value.clone()?)));
        shown.chain(self.hidden_options.iter().cloned()).collect()
    }

    pub fn value(&self, key: &str) -> Option<&Value> {
        let shown = self.properties.iter().find(|property| property.key == key);
        let hidden = || self.hidden_options.iter().find(|(hidden, _)| hidden == key);
        shown.and_then(|property| property.value.as_ref()).or_else(|| Some(&hidden()?.1))
    }

    pub fn has(&self, key: &str, value: &Value) -> bool {
        self.value(key).is_some_and(|current| is_same(current, value))
    }

    /// Lets a task work on a copy, and goes on as that.
    pub fn change<T>(
        &mut self,
        events: &mut Vec<Event>,
        task: impl FnOnce(&mut Article) -> T,
    ) -> Option<T> {
        let mut article = self.article.as_ref()?.duplicate();
        let outcome = task(&mut article);
        *self = Self::new(self.number.clone(), article, events);
        Some(outcome)
    }

    pub fn set(
        &mut self,
        key: &str,
        value: &Value,
        events: &mut Vec<Event>,
    ) -> Result<(), Refusal> {
        if self.has(key, value) {
            return Ok(());
        }
        let outcome = self.change(events, |article| article.set_property(key, value));
        Ok(outcome.ok_or_else(|| Refusal::Unknown(key.to_owned()))??)
    }

    pub fn set_code(&mut self, code: &str, events: &mut Vec<Event>) -> Result<(), Refusal> {
        let outcome = self.change(events, |article| article.set_variant_code(code));
        Ok(outcome.ok_or_else(|| Refusal::unfit("variant code", "it has no product data"))??)
    }

    /// Likewise, but a list of keys and values leaves alone the options that it does not name.
    pub fn add_code(&mut self, code: &str, events: &mut Vec<Event>) -> Result<(), Refusal> {
        let mut earlier = self.values();
        self.set_code(code, events)?;
        let keys = code.split(';').filter_map(|pair| pair.split_once('=')?.0.rsplit('.').next());
        let named: Vec<&str> = keys.map(str::trim).collect();
        if !named.is_empty() {
            let coded = self.clone();
            earlier.retain(|(key, _)| !named.contains(&&**key));
            self.restore(&earlier);
            if named.iter().any(|key| self.value(key) != coded.value(key)) {
                *self = coded;
            }
        }
        Ok(())
    }

    /// Takes as many of these values as it can, and returns why it lacks the others.
    pub fn restore(&mut self, values: &[(String, Value)]) -> Vec<(String, Refusal)> {
        if values.iter().all(|(key, value)| self.has(key, value)) {
            return Vec::new();
        }
        let missed = self.change(&mut Vec::new(), |article| article.restore(values));
        missed.into_iter().flatten().map(|(key, refusal)| (key, refusal.into())).collect()
    }

    /// Takes over those of another's values that it has properties for.
    pub fn inherit(&mut self, mut values: Vec<(String, Value)>) {
        let is_option =
            |key: &str| self.product().is_some_and(|product| product.is_configurable(key));
        values.retain(|(key, _)| is_option(key) || self.value(key).is_some());
        self.restore(&values);
    }

    /// Around its visible parts.
    pub fn bounds(&self, mesher: &Mesher) -> Option<Bounds> {
        let measure = || self.scene.parts.iter().filter_map(|part| bounds_of(part, mesher));
        *self.bounds.get_or_init(|| measure().reduce(Bounds::union))
    }
}

impl Snapshot {
    fn of_scene(number: QualifiedName, scene: Scene) -> Self {
        let anchor = |part: &Part| {
            let (x, y, z) = part.transform.matrix3.to_euler(EulerRot::XYZ);
            let [px, py, pz] = part.transform.translation.to_array();
            Some((anchor_key(part)?, [px, py, pz, x.to_degrees(), y.to_degrees(), z.to_degrees()]))
        };
        Self {
            number,
            article: None,
            properties: Vec::new(),
            hidden_options: Vec::new(),
            anchors: Arc::new(scene.parts.iter().filter_map(anchor).collect()),
            scene,
            has_timer: false,
            has_scripts: false,
            bounds: OnceLock::new(),
        }
    }
}

pub(crate) fn anchor_key(part: &Part) -> Option<String> {
    let mut properties = part.attributes.properties.iter();
    properties.find(|(key, _)| &**key == ANCHOR_PROPERTY).map(|(_, value)| bare(value))
}

pub(crate) fn bounds_of(part: &Part, mesher: &Mesher) -> Option<Bounds> {
    match &part.content {
        Content::Shape(shape) if part.visible => {
            mesher.mesh(shape, Resolution::default()).geometry.as_ref()?.bounds(part.transform)
        }
        _ => None,
    }
}
