//! Finds the catalogues that a project uses.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;

use godot::classes::{DirAccess, FileAccess, ProjectSettings, ResourceLoader};
use godot::prelude::*;
use ofml_catalog::{Catalog, Options};

use crate::catalog::OfmlCatalog;

const CLASS: &str = "OfmlCatalog";

/// What a compressed resource starts with. Its contents cannot be searched without loading it.
const COMPRESSED: &[u8] = b"RSCC";

/// The files below a folder, without hidden ones. `enter` says which folders count.
pub fn files(folder: &str, enter: &dyn Fn(&str) -> bool) -> Vec<String> {
    let Some(access) = DirAccess::open(folder).filter(|_| enter(folder)) else {
        return Vec::new();
    };
    let path = |name: &GString| GString::from(folder).path_join(name).to_string();
    // A link may lead out of the folder, or round in a circle.
    let listed = |names: PackedStringArray| -> Vec<String> {
        let is_plain = |name: &&GString| !name.begins_with(".") && !access.is_link(*name);
        names.as_slice().iter().filter(is_plain).map(path).collect()
    };
    let (mut found, folders) =
        (listed(DirAccess::get_files_at(folder)), listed(DirAccess::get_directories_at(folder)));
    found.extend(folders.iter().flat_map(|below| files(below, enter)));
    found
}

/// The files that the editor sees.
pub fn project_files() -> Vec<String> {
    files("res://", &|folder| {
        !FileAccess::file_exists(&GString::from(folder).path_join(".gdignore"))
    })
}

/// The paths of the catalogues in the project's scenes and resources, and those that its scripts
/// spell out beside the name of the class.
pub fn in_use() -> BTreeSet<String> {
    let mut search = Search::default();
    for path in project_files() {
        let extension = path.rsplit('.').next().unwrap_or_default();
        let is_script = ["gd", "cs"].contains(&extension);
        if !(is_script || ["tscn", "tres", "scn", "res"].contains(&extension)) {
            continue;
        }
        let bytes = FileAccess::get_file_as_bytes(&path);
        let text = String::from_utf8_lossy(bytes.as_slice());
        if text.contains(CLASS) {
            // Also in a scene, which can have scripts built in.
            search.paths.extend(literals(&text).filter(|own| holds_data(own)).map(str::to_owned));
        }
        if !is_script && (text.contains(CLASS) || bytes.as_slice().starts_with(COMPRESSED)) {
            search.visit(&ResourceLoader::singleton().load(&path).to_variant());
        }
    }
    search.paths
}

fn literals(text: &str) -> impl Iterator<Item = &str> {
    let starts = text.match_indices("res://").map(|(at, _)| &text[at..]);
    starts.filter_map(|rest| Some(rest.split_once(['"', '\'', '\\', '\n'])?.0))
}

/// Whether a path is a model file, or a folder below the project's own with a package in it.
fn holds_data(path: &str) -> bool {
    let global = ProjectSettings::singleton().globalize_path(path).to_string();
    let is_package =
        || Catalog::open(Path::new(&global), Options::default()).is_ok_and(|own| !own.is_empty());
    match Path::new(&global).is_dir() {
        true => path != "res://" && is_package(),
        false => Catalog::is_model_name(path) && Path::new(&global).is_file(),
    }
}

#[derive(Default)]
struct Search {
    paths: BTreeSet<String>,
    seen: HashSet<InstanceId>,
    /// What was seen stays loaded, so that it is not loaded again under another id.
    held: Vec<Gd<Resource>>,
}

impl Search {
    fn visit(&mut self, value: &Variant) {
        if let Ok(entries) = value.try_to::<AnyArray>() {
            entries.iter_shared().for_each(|entry| self.visit(&entry));
        } else if let Ok(entries) = value.try_to::<AnyDictionary>() {
            entries.iter_shared().for_each(|(_, entry)| self.visit(&entry));
        } else if let Ok(catalog) = value.try_to::<Gd<OfmlCatalog>>() {
            self.paths.insert(catalog.bind().full_path());
        } else if let Ok(resource) = value.try_to::<Gd<Resource>>()
            && !resource.is_class("Mesh")
            && !resource.is_class("Texture")
            && self.seen.insert(resource.instance_id())
        {
            // A scene keeps its nodes' values in one of its properties.
            for property in resource.get_property_list().iter_shared() {
                self.visit(&resource.get(&property.at("name").to_string()));
            }
            self.held.push(resource);
        }
    }
}
