//! Keeps the editor from importing a catalogue's tables as translations.

use std::collections::BTreeSet;

use godot::classes::file_access::ModeFlags;
use godot::classes::{ConfigFile, DirAccess, FileAccess};
use godot::prelude::*;

use super::catalogs;

/// The files of a catalogue tree. Their names are common, so they count only in `VERSION/cat`.
const TREE_FILES: [&str; 6] =
    ["article.csv", "resource.csv", "structure.csv", "text.csv", "variant.csv", "xcf.zip"];

/// The folder to hide for a file whose path shows it to be an OFML table. For a tree that is the one
/// above, which also has its pictures and swatches.
fn folder_of(path: &str) -> Option<&str> {
    let (folder, name) = path.rsplit_once('/')?;
    let name = name.to_lowercase();
    if TREE_FILES.contains(&&*name) {
        let (above, last) = folder.rsplit_once('/')?;
        let version = above.rsplit('/').next()?;
        let is_version = version.split('.').all(|step| step.parse::<u64>().is_ok());
        return (is_version && last.eq_ignore_ascii_case("cat")).then_some(above);
    }
    let stem = name.strip_suffix(".csv")?;
    let is_table = ["odb3d", "odb2d", "go_types", "go_articles", "proginfo"].contains(&stem)
        || stem.starts_with("ocd_")
        || stem.starts_with("oam_");
    // Ignoring the project's own folder would hide all of it.
    (is_table && folder != "res:/").then_some(folder)
}

/// The folders of those paths that are tables.
fn folders(paths: impl IntoIterator<Item = String>) -> BTreeSet<String> {
    paths.into_iter().filter_map(|path| folder_of(&path).map(str::to_owned)).collect()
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
    let is_hidden =
        |path: &&String| path.match_indices('/').any(|(end, _)| folders.contains(&path[..end]));
    for path in paths.iter().filter(is_hidden).filter(|path| path.to_lowercase().ends_with(".csv"))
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
