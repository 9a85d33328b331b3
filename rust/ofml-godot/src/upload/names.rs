//! The engine's strings that every upload needs, made once.

use godot::prelude::*;

pub(super) struct Names {
    pub surfaces: StringName,
    /// The keys of an entry of that property, in the order that `Buffers::entry` fills them.
    pub entry: [Variant; 10],
    pub metadata: [StringName; 2],
}

impl Default for Names {
    fn default() -> Self {
        let entry = [
            "name",
            "format",
            "primitive",
            "aabb",
            "vertex_count",
            "vertex_data",
            "attribute_data",
            "index_count",
            "index_data",
            "lods",
        ];
        Self {
            surfaces: "_surfaces".into(),
            entry: entry.map(|key| key.to_variant()),
            metadata: ["ofml_layer", "ofml_path"].map(StringName::from),
        }
    }
}
