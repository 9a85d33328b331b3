//! A catalogue's rules for layers and materials.

use godot::classes::{BaseMaterial3D, Material, base_material_3d::Feature};
use godot::prelude::*;
use ofml_catalog::Body;
use wildmatch::WildMatch;

use crate::convert::Settings;

/// Values by name or pattern, where `*` is any text and `?` any one character.
///
/// The rule with the most other characters wins, and among equals the first in the alphabet. The
/// order of the dictionary cannot decide, because Godot sorts it when it saves it.
pub struct Rules<T>(Vec<(WildMatch, T)>);

impl<T> Default for Rules<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Rules<T> {
    /// Passes over the entries that `read` does not take, such as one just added in the inspector.
    pub fn new(settings: &Settings, read: impl Fn(&Variant) -> Option<T>) -> Self {
        let entries = settings.entries().filter_map(|(key, value)| Some((key, read(&value)?)));
        let mut entries: Vec<_> = entries.collect();
        entries.sort_by_cached_key(|(key, _)| {
            let wildcards = key.matches(['*', '?']).count();
            (std::cmp::Reverse(key.chars().count() - wildcards), wildcards, key.clone())
        });
        Self(entries.into_iter().map(|(key, value)| (Self::pattern(&key), value)).collect())
    }

    pub fn pattern(text: &str) -> WildMatch {
        WildMatch::new_case_insensitive(text)
    }

    /// The value of the best rule that matches one of a thing's names.
    pub fn get(&self, names: &[&str]) -> Option<&T> {
        let rule =
            self.0.iter().find(|(pattern, _)| names.iter().any(|name| pattern.matches(name)));
        rule.map(|(_, value)| value)
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.0.iter().map(|(_, value)| value)
    }
}

#[derive(Default)]
pub struct Style {
    pub render_layers: Rules<u32>,
    pub visibility: Rules<bool>,
    pub hidden_mask: u32,
    pub materials: Rules<Gd<Material>>,
    /// Whether a replacement may read tangents where the catalogue's own material does not.
    pub needs_tangents: bool,
}

impl Style {
    pub fn is_visible(&self, layer: Option<&str>, by_default: bool) -> bool {
        layer.and_then(|layer| self.visibility.get(&[layer])).copied().unwrap_or(by_default)
    }

    pub fn mask(&self, body: &Body, default_layers: u32) -> u32 {
        let layer = body.layer.as_deref();
        if !self.is_visible(layer, body.visible) {
            return self.hidden_mask;
        }
        layer.and_then(|layer| self.render_layers.get(&[layer])).copied().unwrap_or(default_layers)
    }

    /// The replacement for a material, by its qualified name or the last part of it.
    pub fn material(&self, name: &str) -> Option<Gd<Material>> {
        self.materials.get(&[name, name.rsplit("::").next().unwrap_or(name)]).cloned()
    }
}

/// A shader of the user's own may.
pub fn reads_tangents(material: &Gd<Material>) -> bool {
    let features = [Feature::NORMAL_MAPPING, Feature::ANISOTROPY, Feature::HEIGHT_MAPPING];
    let standard = material.clone().try_cast::<BaseMaterial3D>().ok();
    standard.is_none_or(|own| features.into_iter().any(|feature| own.get_feature(feature)))
}
