//! A catalogue's rules for layers and materials.

use std::sync::Arc;

use godot::classes::{BaseMaterial3D, Material, base_material_3d::Feature};
use godot::prelude::*;
use ofml_catalog::{Body, Rules, Visibility};

#[derive(Default)]
pub struct Style {
    /// Tells it from the other styles of its catalogue.
    pub serial: u64,
    pub render_layers: Rules<u32>,
    pub visibility: Arc<Visibility>,
    pub hidden_mask: u32,
    pub materials: Rules<Gd<Material>>,
    /// Whether a replacement may read tangents where the catalogue's own material does not.
    pub needs_tangents: bool,
}

impl Style {
    pub fn is_visible(&self, layer: Option<&str>, by_default: bool) -> bool {
        self.visibility.shows(layer, by_default)
    }

    /// Whether a body is hidden, and no render layer is set aside for that.
    pub fn leaves_out(&self, body: &Body) -> bool {
        self.hidden_mask == 0 && !self.is_visible(body.layer.as_deref(), body.visible)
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
    standard
        .is_none_or(|standard| features.into_iter().any(|feature| standard.get_feature(feature)))
}
