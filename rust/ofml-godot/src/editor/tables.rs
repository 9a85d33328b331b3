//! Keeps the editor from importing a catalogue's tables as translations.

use std::collections::BTreeSet;

use godot::classes::file_access::ModeFlags;
use godot::classes::{ConfigFile, DirAccess, FileAccess};
use godot::prelude::*;

use super::catalogs;

/// Whether a file's name shows it to be an OFML table.
fn is_table(path: &str) -> bool {
    let name = path.rsplit('/').next().unwrap_or_default().to_lowercase();
    name.strip_suffix(".csv").is_some_and(|stem| {
        ["odb3d", "odb2d"].contains(&stem) || stem.starts_with("ocd_") || stem.starts_with("oam_")
    })
}

/// The folders of those paths that are tables.
fn folders(paths: impl IntoIterator<Item = String>) -> BTreeSet<String> {
    let tables = paths.into_iter().filter(|path| is_table(path));
    let folders = tables.map(|path| GString::from(&path).get_base_dir().to_string());
    // Ignoring that would hide the whole project.
    folders.filter(|folder| folder != "res://").collect()
}

/// Has the editor ignore the folders of the tables among some paths, and removes what it has made
/// of them. Says whether there were any.
pub fn ignore(paths: impl IntoIterator<Item = String>) -> bool {
    let folders = folders(paths);
    for folder in &folders {
        FileAccess::open(&format!("{folder}/.gdignore"), ModeFlags::WRITE);
        let files = catalogs::files(folder, &|_| true);
        let records = files.iter().filter(|path| path.to_lowercase().ends_with(".csv.import"));
        records.for_each(|record| undo_import(record));
    }
    !folders.is_empty()
}

/// For files that the editor is about to import: it is too late to hide the tables among them, so
/// they are marked to be skipped.
pub fn skip(paths: &[String]) {
    let folders = folders(paths.iter().cloned());
    let is_beside_table =
        |path: &&String| folders.contains(&GString::from(*path).get_base_dir().to_string());
    for path in
        paths.iter().filter(is_beside_table).filter(|own| own.to_lowercase().ends_with(".csv"))
    {
        let mut settings = ConfigFile::new_gd();
        settings.set_value("remap", "importer", &"skip".to_variant());
        settings.save(&format!("{path}.import"));
    }
}

/// Removes what the translation importer has made of a table.
fn undo_import(record: &str) {
    let mut settings = ConfigFile::new_gd();
    settings.load(record);
    let value = |section: &str, key: &str| {
        settings.has_section_key(section, key).then(|| settings.get_value(section, key))
    };
    if value("remap", "importer")
        .is_some_and(|own| ["csv_translation", "skip"].contains(&&*own.to_string()))
    {
        let made = value("deps", "files").and_then(|own| own.try_to::<AnyArray>().ok());
        let made = made.iter().flat_map(AnyArray::iter_shared).map(|path| path.to_string());
        let stem = &record[..record.len() - "csv.import".len()];
        let is_own = |path: &String| path.starts_with(stem) && path.ends_with(".translation");
        for path in made.filter(is_own).chain([record.to_owned()]) {
            DirAccess::remove_absolute(&path);
        }
    }
}
