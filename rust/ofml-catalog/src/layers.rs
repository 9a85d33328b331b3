//! Which layers are shown: as the data says, in one language, and as the user chooses.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use ofml_scene::layer::{is_in_other_language, is_shown_by_default};
use ofml_scene::{LayerKind, Mark, PackageName, Part};
use rustc_hash::FxHashMap;
use wildmatch::WildMatch;

use crate::Catalog;

/// Values by name or pattern, where `*` is any text and `?` any one character. `@` and a
/// [`LayerKind`], as in `@acoustics`, stands for all layers of that kind.
///
/// The rule with the most other characters wins, and among equals the first in the alphabet. A
/// kind counts for more than `*` alone, and for less than any character. The order in which rules
/// are given cannot decide, because Godot sorts a dictionary when it saves it.
pub struct Rules<T>(Vec<(Selector, T)>);

/// The names that one rule applies to.
pub enum Selector {
    /// Those that match, in any letter case.
    Pattern(WildMatch),
    /// The layers of a standard kind.
    Kind(LayerKind),
}

impl Selector {
    /// Reads a rule's key.
    pub fn new(key: &str) -> Self {
        let kind = key.strip_prefix('@').and_then(LayerKind::named);
        kind.map_or_else(|| Self::Pattern(WildMatch::new_case_insensitive(key)), Self::Kind)
    }

    /// Whether it applies to a name.
    pub fn matches(&self, name: &str) -> bool {
        match self {
            Self::Pattern(pattern) => pattern.matches(name),
            Self::Kind(kind) => LayerKind::of(name) == Some(*kind),
        }
    }
}

impl<T> Default for Rules<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> FromIterator<(String, T)> for Rules<T> {
    fn from_iter<I: IntoIterator<Item = (String, T)>>(entries: I) -> Self {
        let mut entries: Vec<_> = entries.into_iter().collect();
        entries.sort_by_cached_key(|(key, _)| {
            let is_kind = matches!(Selector::new(key), Selector::Kind(_));
            let wildcards = key.matches(['*', '?']).count();
            let characters = if is_kind { 0 } else { key.chars().count() - wildcards };
            (Reverse(characters), wildcards, key.clone())
        });
        Self(entries.into_iter().map(|(key, value)| (Selector::new(&key), value)).collect())
    }
}

impl<T> Rules<T> {
    /// The value of the best rule that matches one of a thing's names.
    pub fn get(&self, names: &[&str]) -> Option<&T> {
        let applies =
            |(selector, _): &&(Selector, T)| names.iter().any(|name| selector.matches(name));
        self.0.iter().find(applies).map(|(_, value)| value)
    }

    /// The values of all rules.
    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.0.iter().map(|(_, value)| value)
    }
}

/// What a user asks for. The default leaves all layers as the data has them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct LayerChoice {
    /// The language whose texts are shown; all are if it is empty.
    pub language: String,
    /// Keys as [`Rules`] takes them, each with whether it shows or hides.
    pub rules: Vec<(String, bool)>,
}

/// A [`LayerChoice`], ready to be asked.
#[derive(Default)]
pub struct Visibility {
    language: String,
    rules: Rules<bool>,
}

impl From<&LayerChoice> for Visibility {
    fn from(choice: &LayerChoice) -> Self {
        Self { language: choice.language.clone(), rules: choice.rules.iter().cloned().collect() }
    }
}

impl Visibility {
    /// Whether something on a layer is shown, given whether the data shows it.
    pub fn shows(&self, layer: Option<&str>, by_data: bool) -> bool {
        let Some(layer) = layer else { return by_data };
        let by_rule = self.rules.get(&[layer]).copied();
        by_rule.unwrap_or_else(|| by_data && !is_in_other_language(layer, &self.language))
    }
}

/// Gives the names that differ only in letter case one spelling, the first (OLAYERS chapter 2).
#[derive(Default)]
struct Spellings(FxHashMap<String, Arc<str>>);

impl Spellings {
    fn unify(&mut self, layer: &mut Option<Arc<str>>) {
        if let Some(name) = layer {
            *name = self.0.entry(name.to_uppercase()).or_insert_with(|| name.clone()).clone();
        }
    }
}

impl LayerChoice {
    pub(crate) fn apply_to_parts(&self, parts: &mut [Part]) {
        self.apply(parts.iter_mut().map(|part| (&mut part.layer, &mut part.visible)));
    }

    pub(crate) fn apply_to_marks(&self, marks: &mut [Mark]) {
        self.apply(marks.iter_mut().map(|mark| (&mut mark.layer, &mut mark.visible)));
    }

    fn apply<'a>(&self, things: impl Iterator<Item = (&'a mut Option<Arc<str>>, &'a mut bool)>) {
        let visibility = Visibility::from(self);
        let mut spellings = Spellings::default();
        for (layer, is_visible) in things {
            spellings.unify(layer);
            *is_visible = visibility.shows(layer.as_deref(), *is_visible);
        }
    }
}

impl Catalog {
    /// The layers that the tables define or name outright, and whether the data shows each.
    pub fn layers(&self) -> BTreeMap<String, bool> {
        let mut named = BTreeMap::new();
        let mut defined = BTreeMap::new();
        for (_, blocks) in self.blocks() {
            for name in blocks.named_layers {
                let is_shown = is_shown_by_default(&name);
                named.insert(name.to_uppercase(), (name, is_shown));
            }
            let layers = blocks.defined_layers.into_iter();
            defined.extend(layers.map(|layer| (layer.0.to_uppercase(), layer)));
        }
        named.append(&mut defined);
        named.into_values().collect()
    }

    /// Whether the data shows the layer of this name, in any letter case.
    pub fn shows_layer(&self, layer: &str) -> bool {
        let wanted = layer.to_uppercase();
        let stated = self.of_each_package(|package| {
            let mut layers = self.block_names_of(package).layers.into_iter();
            layers.find(|(name, _)| name.to_uppercase() == wanted)?.1
        });
        stated.flatten().last().unwrap_or_else(|| is_shown_by_default(layer))
    }

    /// A class can bring parts from other packages, which know nothing of the article's layers.
    pub(crate) fn hide_layers_of(&self, package: &PackageName, parts: &mut [Part]) {
        for part in parts {
            let stated = part
                .layer
                .as_ref()
                .and_then(|layer| self.database.stated_visibility(package, layer));
            part.visible &= stated != Some(false);
        }
    }
}
