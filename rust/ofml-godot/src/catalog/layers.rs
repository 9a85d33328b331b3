//! The members of `OfmlCatalog` that decide layers and materials.

use std::rc::Rc;
use std::sync::Arc;

use godot::prelude::*;
use ofml_catalog::{LayerChoice, Rules, Selector};
use ofml_scene::LayerKind;

use super::OfmlCatalog;
use crate::changed;
use crate::convert::Settings;
use crate::session::Session;
use crate::view::{Style, reads_tangents};

/// All of Godot's 20 render layers.
const RENDER_LAYERS: u32 = (1 << 20) - 1;

/// Tells whether the settings of a [`Style`] have changed. The default is that of no rules.
#[derive(Default, PartialEq)]
pub(super) struct Fingerprint {
    rules: [Option<u32>; 3],
    hidden_mask: u32,
    language: GString,
}

#[godot_api(secondary)]
impl OfmlCatalog {
    /// Shows or hides the layers that match a name, a pattern or a standard kind such as
    /// `@acoustics`, at once and without meshing.
    #[func]
    fn set_layer_visible(&mut self, name: GString, visible: bool) {
        let pattern = Selector::new(&name.to_string());
        let rules = &mut self.layer_visibility.0;
        for key in rules.keys_array().iter_shared().filter(|key| pattern.matches(&key.to_string()))
        {
            rules.remove(&key);
        }
        rules.set(&name, visible);
        self.restyle();
    }

    /// Whether a layer is shown.
    #[func]
    fn is_layer_visible(&mut self, name: GString) -> bool {
        let name = name.to_string();
        let by_data = self.source().query(|catalog| Some(catalog.shows_layer(&name)));
        self.style().is_visible(Some(&name), by_data.unwrap_or(true))
    }

    /// Gives each standard kind of layer that can hold 3D geometry a render layer of its own, as
    /// `assign_render_layer` does. Returns the masks by kind: `@d3`, `@d3front`, `@acoustics`,
    /// `@attach` and `@origin`. The last three stay hidden until `set_layer_visible` shows them.
    #[func]
    fn assign_standard_render_layers(
        &mut self,
        #[opt(default = 0)] reserved_mask: u32,
    ) -> VarDictionary {
        let mut masks = VarDictionary::new();
        for kind in LayerKind::SPATIAL {
            let key = GString::from(&format!("@{}", kind.as_str()));
            masks.set(&key, self.assign_render_layer(key.clone(), reserved_mask));
        }
        masks
    }

    /// Gives a layer name, pattern or kind a render layer of its own in `render_layers`, and returns its
    /// mask. One that has a rule keeps it. Render layer 1 and those in `reserved_mask` are never
    /// handed out. Returns 0 when none is left.
    #[func]
    fn assign_render_layer(
        &mut self,
        name: GString,
        #[opt(default = 0)] reserved_mask: u32,
    ) -> u32 {
        let is_same = |(key, _): &(String, Variant)| key.eq_ignore_ascii_case(&name.to_string());
        if let Some(assigned) =
            self.render_layers.entries().find(is_same).and_then(|(_, m)| mask(&m))
        {
            return assigned;
        }
        let taken = 1 | reserved_mask | self.hidden_layer_mask;
        let free =
            RENDER_LAYERS & !self.style().render_layers.values().fold(taken, |all, m| all | m);
        let lowest = free & free.wrapping_neg();
        if lowest != 0 {
            self.render_layers.0.set(&name, lowest);
            self.restyle();
        }
        lowest
    }
}

impl OfmlCatalog {
    fn style(&mut self) -> Rc<Style> {
        self.styled_session().style()
    }

    /// Scripts can change the dictionaries without calling a setter, so this runs in each frame.
    pub fn styled_session(&mut self) -> Rc<Session> {
        let rules = [&self.render_layers, &self.layer_visibility, &self.material_overrides];
        let hashes = rules.map(|rules| (!rules.0.is_empty()).then(|| rules.0.hash_u32()));
        let fingerprint = Fingerprint {
            rules: hashes,
            hidden_mask: self.hidden_layer_mask,
            language: self.language.clone(),
        };
        if fingerprint != self.fingerprint {
            self.fingerprint = fingerprint;
            self.session().restyle(self.compile_style());
        }
        self.session().clone()
    }

    fn compile_style(&self) -> Style {
        let materials = rules(&self.material_overrides, |value| value.try_to().ok());
        let needs_tangents = materials.values().any(reads_tangents);
        let shown = self.layer_visibility.entries().map(|(key, value)| (key, value.booleanize()));
        let choice = LayerChoice { language: self.language.to_string(), rules: shown.collect() };
        Style {
            render_layers: rules(&self.render_layers, mask),
            visibility: Arc::new((&choice).into()),
            hidden_mask: self.hidden_layer_mask,
            needs_tangents,
            materials,
            ..Style::default()
        }
    }

    pub(super) fn restyle(&mut self) {
        self.styled_session();
        changed::emit(&mut self.base_mut());
    }
}

/// Passes over the entries that `read` does not take, such as one just added in the inspector.
fn rules<T>(settings: &Settings, read: impl Fn(&Variant) -> Option<T>) -> Rules<T> {
    settings.entries().filter_map(|(key, value)| Some((key, read(&value)?))).collect()
}

/// Takes a whole float too, which is what JSON makes of a number.
fn mask(value: &Variant) -> Option<u32> {
    value.try_to_relaxed::<i64>().ok().map(|mask| mask as u32)
}
