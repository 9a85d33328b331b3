//! Packs catalogues into an exported game. Godot would leave their files out, or convert them.

use std::collections::BTreeSet;
use std::path::Path;

use godot::classes::editor_export_platform::ExportMessageType;
use godot::classes::{
    DirAccess, EditorExportPlatform, EditorExportPlugin, FileAccess, IEditorExportPlugin,
    ProjectSettings,
};
use godot::prelude::*;

use super::{catalogs, tables};
use crate::source::PROJECT_FOLDER_FILE;

const INCLUDE_PRICES: &str = "ofml/include_prices";
const EXTRA_CATALOGS: &str = "ofml/extra_catalogs";

/// The editor's own records beside a file.
const RECORDS: [&str; 2] = [".import", ".uid"];

#[derive(GodotClass)]
#[class(tool, init, internal, base = EditorExportPlugin)]
pub struct OfmlExport {
    packed: BTreeSet<String>,
    base: Base<EditorExportPlugin>,
}

#[godot_api]
impl IEditorExportPlugin for OfmlExport {
    fn get_name(&self) -> GString {
        "OFML".into()
    }

    fn supports_platform(&self, _: Option<Gd<EditorExportPlatform>>) -> bool {
        true
    }

    fn get_export_options(&self, _: Option<Gd<EditorExportPlatform>>) -> Array<AnyDictionary> {
        let option = |name: &str, default: Variant| {
            let property = vdict! { "name" => name, "type" => default.get_type().ord() };
            vdict! { "option" => &property, "default_value" => &default }.upcast_any_dictionary()
        };
        let extra = PackedStringArray::new().to_variant();
        [option(INCLUDE_PRICES, true.to_variant()), option(EXTRA_CATALOGS, extra)]
            .into_iter()
            .collect()
    }

    fn export_begin(&mut self, _: PackedStringArray, _: bool, _: GString, _: u32) {
        let extra = self.base().get_option(EXTRA_CATALOGS).try_to::<PackedStringArray>();
        let extra = extra.unwrap_or_default().to_vec().into_iter().map(|path| path.to_string());
        let paths: BTreeSet<_> = catalogs::in_use().into_iter().chain(extra).collect();
        self.packed = paths.iter().flat_map(|path| self.files_of(path)).collect();
        self.add_project_folder();
        let include_prices = self.base().get_option(INCLUDE_PRICES).try_to().unwrap_or(true);
        let read = |path: &String| {
            let bytes = FileAccess::get_file_as_bytes(path);
            if include_prices { Ok(bytes) } else { without_prices(path, &bytes) }
        };
        // Such a description names a price table that its file's name does not give away.
        let descriptions =
            self.packed.iter().filter(|own| own.to_lowercase().ends_with(".inp_descr"));
        let folder = |path: &String| GString::from(path).get_base_dir();
        let doubtful: Vec<_> = descriptions.filter(|own| read(own).is_err()).map(folder).collect();
        for path in self.packed.clone() {
            match read(&path) {
                Ok(_) if doubtful.contains(&folder(&path)) => {
                    self.warn(&format!("{path} is left out, as it may be a renamed price table."));
                }
                Ok(bytes) => self.base_mut().add_file(&path, &bytes, false),
                Err(why) => self.warn(&format!("{path} is left out, as it may hold prices: {why}")),
            }
        }
    }

    /// A filter of the preset must not add a table a second time, with its prices.
    fn export_file(&mut self, path: GString, _: GString, _: PackedStringArray) {
        let is_imported = FileAccess::file_exists(&format!("{path}.import"));
        let is_table =
            ["csv", "ebase", "alb"].contains(&&*path.get_extension().to_lower().to_string());
        if self.packed.contains(&path.to_string()) && (is_table || !is_imported) {
            self.base_mut().skip();
        }
    }

    fn export_end(&mut self) {
        self.packed.clear();
    }

    fn customize_resource(&mut self, _: Gd<Resource>, _: GString) -> Option<Gd<Resource>> {
        None
    }

    fn customize_scene(&mut self, _: Gd<Node>, _: GString) -> Option<Gd<Node>> {
        None
    }

    fn get_customization_configuration_hash(&self) -> u64 {
        0
    }
}

impl OfmlExport {
    /// All that a catalogue may read. For a model file, that is the files beside it.
    fn files_of(&self, path: &str) -> Vec<String> {
        if !path.starts_with("res://") {
            if !(path.is_empty() || path.starts_with("user://")) {
                self.warn(&format!(
                    "The catalog {path} lies outside the project and is not packed."
                ));
            }
            return Vec::new();
        }
        let is_folder = DirAccess::dir_exists_absolute(path);
        let folder = if is_folder { path.into() } else { GString::from(path).get_base_dir() };
        let mut files = catalogs::files(&folder.to_string(), &|own| is_folder || folder == own);
        // Those are the project's own, and Godot exports them as it sees fit.
        let engine =
            [".gd", ".cs", ".tscn", ".scn", ".tres", ".res", ".godot", "export_presets.cfg"];
        files.retain(|file| !RECORDS.iter().chain(&engine).any(|ending| file.ends_with(ending)));
        if files.is_empty() {
            self.warn(&format!("The catalog {path} has no files."));
        }
        files
    }

    /// A package is named by the two folders above its version. Only as much of the project's own
    /// path is given away as that needs.
    fn add_project_folder(&mut self) {
        let lacking = |file: &String| {
            let steps: Vec<_> = file.trim_start_matches("res://").split('/').collect();
            match steps[..] {
                [version, _, ..] if tables::is_version(version) => 2,
                [_, version, _, ..] if tables::is_version(version) => 1,
                _ => usize::from(steps.len() == 1),
            }
        };
        let count = self.packed.iter().map(lacking).max().unwrap_or(0);
        let global = ProjectSettings::singleton().globalize_path("res://");
        let folder = Path::new(&global.to_string()).canonicalize().unwrap_or_default();
        let steps: Vec<_> = folder.iter().map(|step| step.to_string_lossy()).collect();
        if count > 0 {
            let last = steps[steps.len().saturating_sub(count)..].join("/");
            self.base_mut().add_file(PROJECT_FOLDER_FILE, &last.as_bytes().into(), false);
        }
    }

    fn warn(&self, message: &str) {
        if let Some(mut platform) = self.base().get_export_platform() {
            platform.add_message(ExportMessageType::WARNING, "OFML", message);
        }
    }
}

fn without_prices(path: &str, bytes: &PackedByteArray) -> Result<PackedByteArray, String> {
    let stripped = ofml_catalog::without_prices(path, bytes.as_slice());
    stripped.map(|own| own[..].into()).map_err(|fault| fault.to_string())
}
