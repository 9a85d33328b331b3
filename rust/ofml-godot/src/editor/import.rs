//! Imports mesh files and gCAD3D models as plain scenes.

use godot::classes::resource_saver::SaverFlags;
use godot::classes::{IEditorImportPlugin, ResourceSaver};
use godot::global::Error;
use godot::prelude::*;
use godot::register::info::PropertyHint;
use ofml_catalog::Format;
use ofml_catalog::Resolution;

use super::references;
use crate::catalog::OfmlCatalog;
use crate::odb_node::OdbNode;
use crate::{bake, convert, member};

/// Godot has an importer of its own for OBJ.
const LEFT_TO_GODOT: &str = "obj";

/// The options that are properties of the catalogue. The others are those of the node.
const OF_CATALOG: [&str; 3] = ["generate_lods", "lightmap_texel_size", "three_ds_up"];

#[derive(GodotClass)]
#[class(tool, init, internal, base = EditorImportPlugin)]
pub struct OfmlImport;

#[godot_api]
impl IEditorImportPlugin for OfmlImport {
    fn get_importer_name(&self) -> GString {
        "ofml.model".into()
    }

    fn get_visible_name(&self) -> GString {
        "OFML Model".into()
    }

    fn get_recognized_extensions(&self) -> PackedStringArray {
        convert::strings(Format::all_endings().filter(|ending| *ending != LEFT_TO_GODOT))
    }

    fn get_save_extension(&self) -> GString {
        "scn".into()
    }

    fn get_resource_type(&self) -> GString {
        "PackedScene".into()
    }

    fn get_preset_count(&self) -> i32 {
        0
    }

    fn get_priority(&self) -> f32 {
        1.0
    }

    fn get_import_order(&self) -> i32 {
        0
    }

    fn can_import_threaded(&self) -> bool {
        false
    }

    fn get_option_visibility(&self, path: GString, option: StringName, _: VarDictionary) -> bool {
        let has_up_axis = Format::of(&path.to_string()).is_some_and(Format::has_own_up_axis);
        option != "three_ds_up" || path.is_empty() || has_up_axis
    }

    fn get_import_options(&self, _: GString, _: i32) -> Array<AnyDictionary> {
        let (list, range, plain) = (PropertyHint::ENUM, PropertyHint::RANGE, PropertyHint::NONE);
        let options = [
            ("parameters", VarDictionary::new().to_variant(), plain, ""),
            ("resolution", Resolution::DEFAULT.get().to_variant(), range, "0,1,0.01"),
            ("structure", 0.to_variant(), list, "Merged,Parts"),
            ("collision", 0.to_variant(), list, "None,Boxes,Convex,Exact"),
            ("occluder", false.to_variant(), plain, ""),
            ("generate_lods", true.to_variant(), plain, ""),
            ("lightmap_texel_size", 0.0.to_variant(), range, "0,1,0.01,suffix:m"),
            ("three_ds_up", 0.to_variant(), list, "Z,Y"),
        ];
        let describe = |(name, default, hint, text): (&str, Variant, PropertyHint, &str)| {
            vdict! { "name" => name, "default_value" => &default, "property_hint" => hint.ord(), "hint_string" => text }
        };
        options.into_iter().map(|option| describe(option).upcast_any_dictionary()).collect()
    }

    fn import(
        &mut self,
        source: GString,
        save_path: GString,
        options: VarDictionary,
        _: Array<GString>,
        _: Array<GString>,
    ) -> Error {
        let (mut catalog, mut node) = (OfmlCatalog::new_gd(), OdbNode::new_alloc());
        catalog.set("path", &source.to_variant());
        for (name, value) in convert::Settings(options).entries() {
            match OF_CATALOG.contains(&&*name) {
                true => catalog.set(&name, &value),
                false => node.set(&name, &value),
            }
        }
        node.set_name(&source.get_file().get_basename().validate_node_name());
        node.set("catalog", &catalog.to_variant());
        let scene = bake::scene(&node.clone().upcast());
        let built =
            member::of(&node.clone().upcast()).map(|mut node| node.dyn_bind_mut().view().built());
        node.free();
        references::remember(&source, &catalog.bind().source().files_read());

        let Some(model) = built.as_ref().map(|built| &built.model) else { return Error::ERR_BUG };
        for diagnostic in model.diagnostics.iter() {
            godot_warn!("{}: {diagnostic}", source.get_base_dir());
        }
        if model.bounds.is_none() && !model.diagnostics.is_empty() {
            return Error::ERR_PARSE_ERROR;
        }
        let path = format!("{save_path}.scn");
        ResourceSaver::singleton().save_ex(&scene).path(&path).flags(SaverFlags::COMPRESS).done()
    }
}
