//! Keeps the editor's importers from a catalogue's packages. They would make translations of its
//! tables, scenes of its meshes and textures of its images, and an export would have all that twice.

use std::collections::BTreeSet;

use godot::classes::file_access::ModeFlags;
use godot::classes::{ConfigFile, DirAccess, FileAccess};
use godot::prelude::*;

use super::catalogs;

/// The files of a catalogue tree. Their names are common, so they count only in `VERSION/cat`.
const TREE_FILES: [&str; 6] =
    ["article.csv", "resource.csv", "structure.csv", "text.csv", "variant.csv", "xcf.zip"];

/// Only packages have files of these kinds.
const PACKAGE_ENDINGS: [&str; 3] = [".ebase", ".alb", ".inp_descr"];

/// Others use these endings too, so they count only in a folder that is named as a version.
const COMMON_ENDINGS: [&str; 3] = [".cls", ".mat", ".egms"];

pub fn is_version(folder: &str) -> bool {
    folder.rsplit('/').next().unwrap_or_default().split('.').all(|step| step.parse::<u64>().is_ok())
}

/// Whether a folder has scenes, resources or scripts, which hiding it would take from the project.
fn has_project_files(folder: &str) -> bool {
    let endings = [".tscn", ".scn", ".tres", ".res", ".gd", ".cs"];
    let files = catalogs::files(folder, &|_| true);
    files.iter().any(|file| endings.iter().any(|ending| file.ends_with(ending)))
}

/// The folder to hide for a file that is no table, if it shows that to be a package.
fn package_of(path: &str) -> Option<&str> {
    let (folder, name) = path.rsplit_once('/')?;
    let ends_in = |endings: &[&str]| endings.iter().any(|end| name.to_lowercase().ends_with(end));
    let is_of_package =
        ends_in(&PACKAGE_ENDINGS) || (ends_in(&COMMON_ENDINGS) && is_version(folder));
    (is_of_package && folder != "res:/").then_some(folder)
}

/// The folder to hide for a file whose path shows it to be an OFML table. For a tree that is the one
/// above, which also has its pictures and swatches.
fn folder_of(path: &str) -> Option<&str> {
    let (folder, name) = path.rsplit_once('/')?;
    let name = name.to_lowercase();
    if TREE_FILES.contains(&&*name) {
        let (above, last) = folder.rsplit_once('/')?;
        return (is_version(above) && last.eq_ignore_ascii_case("cat")).then_some(above);
    }
    let stem = name.strip_suffix(".csv")?;
    let is_table = ["odb3d", "odb2d", "go_types", "go_articles", "proginfo"].contains(&stem)
        || stem.starts_with("ocd_")
        || stem.starts_with("oam_");
    // Ignoring the project's own folder would hide all of it.
    (is_table && folder != "res:/").then_some(folder)
}

/// The folders of packages among those that some files lie in. The editor reports only files that it
/// can import, so the others beside them are looked at too.
fn folders(paths: impl IntoIterator<Item = String>) -> BTreeSet<String> {
    let parent = |path: String| Some(format!("{}/", path.rsplit_once('/')?.0));
    let parents: BTreeSet<String> = paths.into_iter().filter_map(parent).collect();
    let files: Vec<_> = parents.iter().flat_map(|it| catalogs::files(it, &|at| at == it)).collect();
    let packages: BTreeSet<&str> = files.iter().filter_map(|path| package_of(path)).collect();
    let packages = packages.into_iter().filter(|folder| !has_project_files(folder));
    files.iter().filter_map(|path| folder_of(path)).chain(packages).map(str::to_owned).collect()
}

/// Has the editor ignore the packages that some paths lie in, and removes what it has made of
/// their tables. Says whether there were any.
pub fn ignore(paths: impl IntoIterator<Item = String>) -> bool {
    let folders = folders(paths);
    for folder in &folders {
        FileAccess::open(&format!("{folder}/.gdignore"), ModeFlags::WRITE);
        let files = catalogs::files(folder, &|_| true);
        let records = files.iter().filter(|path| path.to_lowercase().ends_with(".import"));
        records.for_each(|record| undo_import(record));
    }
    !folders.is_empty()
}

/// For files that the editor is about to import: it is too late to hide those of packages, so they
/// are marked to be skipped.
pub fn skip(paths: &[String]) {
    let folders = folders(paths.iter().cloned());
    let is_hidden =
        |path: &&String| path.match_indices('/').any(|(end, _)| folders.contains(&path[..end]));
    // What has been imported before may be in use.
    let is_new = |path: &&String| !FileAccess::file_exists(&format!("{path}.import"));
    let is_table = |path: &&String| path.to_lowercase().ends_with(".csv");
    for path in paths.iter().filter(is_hidden).filter(|path| is_table(path) || is_new(path)) {
        let mut settings = ConfigFile::new_gd();
        settings.set_value("remap", "importer", &"skip".to_variant());
        settings.save(&format!("{path}.import"));
    }
}

/// Removes the record of a skipped file, or what the translation importer has made of a table.
fn undo_import(record: &str) {
    let mut settings = ConfigFile::new_gd();
    settings.load(record);
    let value = |section: &str, key: &str| {
        settings.has_section_key(section, key).then(|| settings.get_value(section, key))
    };
    if value("remap", "importer")
        .is_some_and(|importer| ["csv_translation", "skip"].contains(&&*importer.to_string()))
    {
        let made = value("deps", "files").and_then(|files| files.try_to::<AnyArray>().ok());
        let made = made.iter().flat_map(AnyArray::iter_shared).map(|path| path.to_string());
        let stem = record.trim_end_matches(".import").trim_end_matches(|it| it != '.');
        let is_translation =
            |path: &String| path.starts_with(stem) && path.ends_with(".translation");
        for path in made.filter(is_translation).chain([record.to_owned()]) {
            DirAccess::remove_absolute(&path);
        }
    }
}
