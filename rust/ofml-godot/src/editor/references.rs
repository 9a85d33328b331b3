//! Remembers the files that an imported model refers to. Godot notices only a change of the model.

use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use godot::classes::{ConfigFile, EditorInterface, FileAccess};
use godot::prelude::*;

/// The editor keeps this beside its other knowledge of the project.
fn record() -> (Gd<ConfigFile>, GString) {
    let folder =
        EditorInterface::singleton().get_editor_paths().map(|own| own.get_project_settings_dir());
    let (mut record, path) =
        (ConfigFile::new_gd(), folder.unwrap_or_default().path_join("ofml_references.cfg"));
    record.load(&path);
    (record, path)
}

fn stamp(path: &Path) -> String {
    let metadata = path.metadata().ok();
    let time =
        metadata.as_ref().and_then(|own| own.modified().ok()?.duration_since(UNIX_EPOCH).ok());
    format!("{time:?} {:?}", metadata.map(|own| own.len()))
}

pub fn remember(model: &GString, files: &[PathBuf]) {
    let (mut record, path) = record();
    if record.has_section(model) {
        record.erase_section(model);
    }
    for file in files {
        record.set_value(model, &*file.to_string_lossy(), &stamp(file).to_variant());
    }
    record.save(&path);
}

/// The models that refer to a file that has changed. Importing one makes it known again.
pub fn outdated() -> PackedStringArray {
    let (record, _) = record();
    let has_changed = |model: &GString| {
        let is_other = |file: &GString| {
            record.get_value(model, file).to_string() != stamp(Path::new(&file.to_string()))
        };
        record.get_section_keys(model).as_slice().iter().any(is_other)
    };
    let outdated: Vec<_> = record.get_sections().to_vec().into_iter().filter(has_changed).collect();
    outdated.iter().for_each(|model| remember(model, &[]));
    outdated.into_iter().filter(|model| FileAccess::file_exists(model)).collect()
}
