//! The part of a storage that a model file may read.

use std::collections::BTreeSet;
use std::io;
use std::sync::Arc;

use ofml_import::CATALOGUE_FOLDER;
use ofml_package::text::fold;
use ofml_package::{Entry, Ranges, Stamp, Storage};
use parking_lot::Mutex;

/// A folder of a storage.
#[derive(Clone)]
pub(super) struct Place {
    pub storage: Arc<dyn Storage>,
    /// Its path in that storage: empty, or ending in `/`.
    pub path: String,
    /// Its path from the catalogue's root, likewise.
    pub shown: String,
}

impl Place {
    /// Its entry of this name in any letter case. A name that no listing has leads nowhere.
    pub fn entry(&self, name: &str, is_folder: bool) -> Option<String> {
        let entries = self.storage.list(self.path.trim_end_matches('/')).ok()?;
        let lower = fold(name);
        let fits = |entry: &Entry| entry.is_folder == is_folder && fold(&entry.name) == lower;
        entries
            .into_iter()
            .filter(fits)
            .map(|entry| entry.name)
            .min_by_key(|own| (own != name, own.clone()))
    }

    pub fn folder(&self, name: &str) -> Option<Self> {
        let name = self.entry(name, true)?;
        let (path, shown) = (format!("{}{name}/", self.path), format!("{}{name}/", self.shown));
        Some(Self { storage: self.storage.clone(), path, shown })
    }
}

/// A model's folder, in which the folder of catalogue parts beside it appears as one within it.
pub(super) struct Mount {
    pub own: Place,
    beside: Option<Place>,
    read: Mutex<BTreeSet<String>>,
}

impl Mount {
    pub fn new(own: Place, beside: Option<Place>) -> Self {
        let beside = beside.filter(|_| own.entry(CATALOGUE_FOLDER, true).is_none());
        Self { own, beside, read: Mutex::default() }
    }

    /// The folder that has a path, and the rest of the path.
    fn locate<'a>(&self, path: &'a str) -> (&Place, &'a str) {
        match (&self.beside, path.split_once('/').unwrap_or((path, ""))) {
            (Some(beside), (CATALOGUE_FOLDER, rest)) => (beside, rest),
            _ => (&self.own, path),
        }
    }

    /// Notes that a file is used, and gives its storage and its path there.
    fn access(&self, path: &str) -> (&dyn Storage, String) {
        self.read.lock().insert(self.shown(path));
        let (place, rest) = self.locate(path);
        (&*place.storage, format!("{}{rest}", place.path))
    }

    /// From a path in the mount to that from the catalogue's root.
    pub fn shown(&self, path: &str) -> String {
        let (place, rest) = self.locate(path);
        format!("{}{rest}", place.shown)
    }

    /// The files that have been read, from the catalogue's root.
    pub fn files_read(&self) -> BTreeSet<String> {
        self.read.lock().clone()
    }
}

impl Storage for Mount {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        let (place, rest) = self.locate(folder);
        let mut entries =
            place.storage.list(format!("{}{rest}", place.path).trim_end_matches('/'))?;
        if folder.is_empty() && self.beside.is_some() {
            entries.push(Entry { name: CATALOGUE_FOLDER.into(), is_folder: true });
        }
        Ok(entries)
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        let (storage, path) = self.access(path);
        storage.read(&path)
    }

    fn stamp(&self, path: &str) -> io::Result<Stamp> {
        let (storage, path) = self.access(path);
        storage.stamp(&path)
    }

    fn open(&self, path: &str) -> io::Result<Arc<dyn Ranges>> {
        let (storage, path) = self.access(path);
        storage.open(&path)
    }
}
