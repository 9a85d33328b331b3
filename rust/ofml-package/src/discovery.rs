//! Finds the packages below a catalogue's root and the versions of each.

use std::collections::BTreeMap;
use std::io;

use ofml_scene::{Code, Diagnostics, Location, PackageName};

use crate::ResourceKind;
use crate::limits::Rationed;
use crate::regions::{self, ANY_REGION};
use crate::registry::{Registration, Version};
use crate::storage::{Entry, Storage, join, list_sorted};
use crate::text::composed;

/// The manufacturer of a package whose path names none.
const LOCAL: &str = "local";

/// `<manufacturer>/<series>/<version>`
pub(crate) const VERSION_DEPTH: usize = 3;

/// The folder of each installed version of a package.
#[derive(Clone, Default, Hash)]
pub(crate) struct Versions(BTreeMap<Version, String>);

impl Versions {
    /// The folder of a registered version, if that is installed.
    pub fn folder(&self, registration: &Registration) -> Option<&str> {
        let found = self.0.iter().rfind(|(version, _)| version.holds(&registration.version));
        found.map(|(_, folder)| &**folder)
    }

    /// The folder of the most preferred registration that is installed, else of the highest version.
    pub fn choose(&self, registrations: &[Registration], diagnostics: &mut Diagnostics) -> String {
        let registered = registrations.iter().rev().find_map(|entry| self.folder(entry));
        if let (None, Some(entry)) = (registered, registrations.first()) {
            let name = &entry.package;
            let message =
                format!("this version of {name} is not installed; the highest one is used");
            diagnostics.push(entry.location.warning(Code::BadRegistry, message));
        }
        registered.or(self.0.values().next_back().map(String::as_str)).unwrap_or_default().into()
    }
}

/// The versions of each package. `root` is the root's own path, whose last steps name a package
/// that the root is, or is part of.
pub(crate) fn discover(
    storage: &dyn Storage,
    root: &str,
    diagnostics: &mut Diagnostics,
) -> io::Result<BTreeMap<PackageName, Versions>> {
    let entries = list_sorted(storage, "")?;
    let rationed = Rationed::new(storage);
    let mut search = Search { storage: &rationed, root, diagnostics, found: BTreeMap::new() };
    search.visit("", &entries, 0);
    search.diagnostics.extend(rationed.fault(""));
    if search.found.is_empty() && regions::within(storage, ANY_REGION, "").is_some() {
        search.add("", 0);
    }
    let packages = search.found.into_iter().map(|(name, mut versions)| {
        // A folder with nothing of OFML in it must not hide the version before it.
        let has_data = |folder: &str| {
            list_sorted(storage, folder).is_ok_and(|all| all.iter().any(is_package_file))
        };
        if versions.len() > 1 && versions.values().any(|folder| has_data(folder)) {
            versions.retain(|_, folder| has_data(folder));
        }
        (name, Versions(versions))
    });
    Ok(packages.collect())
}

/// The name that the last steps of a folder's path give to the package in it.
pub(crate) fn package_name(path: &str) -> PackageName {
    let path = &*composed(path.into());
    let steps = steps(path);
    match steps[..] {
        [.., manufacturer, series, _] if is_versioned(path) => {
            PackageName::new(manufacturer, series)
        }
        _ => PackageName::new(LOCAL, steps.last().unwrap_or(&"package")),
    }
}

/// Whether a path ends in a version.
pub(crate) fn is_versioned(path: &str) -> bool {
    steps(path).last().is_some_and(|last| Version::parse(last).is_some())
}

fn steps(path: &str) -> Vec<&str> {
    path.split(['/', '\\']).filter(|step| !step.is_empty() && !step.ends_with(':')).collect()
}

struct Search<'a> {
    storage: &'a dyn Storage,
    root: &'a str,
    diagnostics: &'a mut Diagnostics,
    found: BTreeMap<PackageName, BTreeMap<Version, String>>,
}

impl Search<'_> {
    fn visit(&mut self, folder: &str, entries: &[Entry], depth: usize) {
        let is_version = |entry: &Entry| entry.is_folder && Version::parse(&entry.name).is_some();
        let has_table = entries.iter().any(is_geometry_table);
        let has_versions = entries.iter().any(is_version);
        let mut folders: Vec<_> = entries.iter().filter(|entry| entry.is_folder).collect();
        if has_table || (entries.iter().any(is_package_file) && !has_versions) {
            self.add(folder, depth);
            let is_a_version = is_versioned(&format!("{}/{folder}", self.root));
            if !has_versions && (depth > 0 || has_table || is_a_version) {
                // The sub-folders are the package's own, unless its files are strays above others.
                let least = depth + if is_a_version { VERSION_DEPTH } else { 2 };
                folders.retain(|own| self.has_version(&join(folder, &own.name), depth + 1, least));
                if folders.is_empty() {
                    return;
                }
            }
        }
        // A series can have product data, metatypes, a tree or swatches, and no geometry of its own.
        let is_series = depth + 1 == VERSION_DEPTH && !has_versions;
        let has_regions = || {
            let has = |name| !regions::named_below(self.storage, folder, name, &[]).is_empty();
            !regions::below(self.storage, folder, &[]).is_empty()
                || has(regions::METATYPE_FOLDER)
                || [ResourceKind::Tree, ResourceKind::Swatches]
                    .iter()
                    .flat_map(|kind| kind.folder())
                    .any(has)
        };
        if is_series && has_regions() {
            self.add(folder, depth);
        }
        for entry in folders {
            let path = join(folder, &entry.name);
            if depth + 1 == VERSION_DEPTH {
                // An installation has thousands of these: each is listed only when it is used.
                if is_version(entry) {
                    self.add(&path, VERSION_DEPTH);
                }
                continue;
            }
            match list_sorted(self.storage, &path) {
                Ok(entries) => self.visit(&path, &entries, depth + 1),
                Err(error) => {
                    let message = format!("cannot be read: {error}");
                    self.diagnostics.push(Location::file(path).warning(Code::Unreadable, message));
                }
            }
        }
    }

    /// Whether a version with a package's files lies in or below `folder`, at least `least` deep.
    fn has_version(&self, folder: &str, depth: usize, least: usize) -> bool {
        if depth.max(least) > VERSION_DEPTH || (depth == VERSION_DEPTH && !is_versioned(folder)) {
            return false;
        }
        let entries = list_sorted(self.storage, folder).unwrap_or_default();
        let mut folders = entries.iter().filter(|entry| entry.is_folder);
        (depth >= least && is_versioned(folder) && entries.iter().any(is_package_file))
            || folders.any(|own| self.has_version(&join(folder, &own.name), depth + 1, least))
    }

    fn add(&mut self, folder: &str, depth: usize) {
        let path = format!("{}/{folder}", self.root);
        let version = steps(&path).last().and_then(|last| Version::parse(last));
        let name = match (folder.split_once('/'), &version) {
            (Some((manufacturer, series)), None) if depth == 2 => {
                PackageName::new(&composed(manufacturer.into()), &composed(series.into()))
            }
            _ => package_name(&path),
        };
        let versions = self.found.entry(name.clone()).or_default();
        let earlier = versions.insert(version.unwrap_or_default(), folder.to_owned());
        if let Some(earlier) = earlier.filter(|earlier| earlier != folder) {
            let message =
                format!("the same version of {name} is in {folder}, which hides this one");
            let location = Location::file(if earlier.is_empty() { "." } else { &earlier });
            self.diagnostics.push(location.warning(Code::DuplicateName, message));
        }
    }
}

fn is_package_file(entry: &Entry) -> bool {
    let name = entry.name.to_lowercase();
    let endings = [".alb", ".cls", ".mat", "go_types.csv", "mt.ebase"];
    is_geometry_table(entry) || (!entry.is_folder && endings.iter().any(|end| name.ends_with(end)))
}

fn is_geometry_table(entry: &Entry) -> bool {
    let names = ["odb3d.csv", "odb2d.csv", "odb.ebase", "odb.inp_descr"];
    !entry.is_folder && names.iter().any(|name| entry.name.eq_ignore_ascii_case(name))
}
