//! The folders that present a series: its catalogue tree, that tree's pictures, and the swatches
//! of its options (DSR sections 6.3 and 6.4). Each may be packed into a ZIP archive within it.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use encoding_rs::Encoding;
use ofml_scene::{Diagnostic, Diagnostics, Location};

use crate::File;
use crate::archive::{Archive, Totals};
use crate::limits::{Rationed, unreadable};
use crate::package::{is_hidden, normalise};
use crate::storage::{Storage, join, list_sorted, read_limited};
use crate::text::{fold, transcoded};

/// How many levels of sub-folders are searched.
const MAX_FOLDER_DEPTH: usize = 2;

/// What a folder of [`Resources`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ResourceKind {
    /// The tables of the catalogue tree.
    Tree,
    /// The pictures of that tree.
    Pictures,
    /// The pictures of option values.
    Swatches,
    /// The manufacturer's logos, in the registry.
    Logos,
}

impl ResourceKind {
    /// Its name below a sales region's version.
    pub(crate) fn folder(self) -> Option<&'static str> {
        match self {
            Self::Tree => Some("cat"),
            Self::Pictures => Some("image"),
            Self::Swatches => Some("mat"),
            Self::Logos => None,
        }
    }

    fn archive(self) -> Option<&'static str> {
        match self {
            Self::Tree => Some("xcf.zip"),
            Self::Pictures => Some("image.zip"),
            Self::Swatches => Some("mat.zip"),
            Self::Logos => None,
        }
    }
}

/// Where a series has resources of one kind for one sales region.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ResourceFolder {
    /// What it holds.
    pub kind: ResourceKind,
    /// The region, in upper case.
    pub region: String,
    pub(crate) path: String,
}

impl ResourceFolder {
    /// The way to it from the catalogue's root.
    pub fn path(&self) -> &str {
        &self.path
    }
}

/// The files of a [`ResourceFolder`] and of its archive, by name in any letter case.
pub struct Resources {
    storage: Arc<dyn Storage>,
    encoding: Option<&'static Encoding>,
    /// By their lower-case paths within the folder.
    files: BTreeMap<String, Resource>,
    archive_path: Option<String>,
    /// Listing a whole installation must not keep all its archives open, so this one is
    /// held only from the first time that a member is read.
    archive: OnceLock<Result<Archive, Diagnostic>>,
    diagnostics: Diagnostics,
}

struct Resource {
    /// From the catalogue's root. An archive counts as a folder.
    path: String,
    /// Its index in the archive, unless it is loose.
    member: Option<usize>,
}

impl Resources {
    pub(crate) fn open(
        storage: Arc<dyn Storage>,
        folder: &ResourceFolder,
        encoding: Option<&'static Encoding>,
    ) -> Self {
        let mut resources = Self {
            storage: storage.clone(),
            encoding,
            files: BTreeMap::new(),
            archive_path: None,
            archive: OnceLock::new(),
            diagnostics: Diagnostics::default(),
        };
        let rationed = Rationed::new(&*storage);
        resources.add_loose(&rationed, &folder.path, "", 0);
        resources.diagnostics.extend(rationed.fault(&folder.path));
        if let Some(archive) = folder.kind.archive().and_then(|name| resources.files.remove(name)) {
            resources.add_members(archive.path, folder.kind);
        }
        resources
    }

    fn add_loose(&mut self, storage: &dyn Storage, folder: &str, within: &str, depth: usize) {
        let entries = list_sorted(storage, folder)
            .map_err(|error| unreadable(&Location::file(folder), &error));
        for entry in self.diagnostics.take(entries).unwrap_or_default() {
            let path = join(folder, &entry.name);
            let name = join(within, &fold(&entry.name));
            if !entry.is_folder {
                self.files.entry(name).or_insert(Resource { path, member: None });
            } else if depth < MAX_FOLDER_DEPTH {
                self.add_loose(storage, &path, &name, depth + 1);
            }
        }
    }

    fn add_members(&mut self, archive_path: String, kind: ResourceKind) {
        let opened = self.open_archive(&archive_path);
        let Some(archive) = self.diagnostics.take(opened) else { return };
        // People pack the folder in place of its contents.
        let wrappers = [kind.folder(), kind.archive().and_then(|name| name.strip_suffix(".zip"))];
        for (index, member) in archive.names.iter().enumerate() {
            if member.ends_with('/') || is_hidden(member) {
                continue;
            }
            let name = fold(&normalise(member));
            let name = match name.split_once('/') {
                Some((first, rest)) if wrappers.contains(&Some(first)) => rest.to_owned(),
                _ => name,
            };
            let resource = Resource { path: join(&archive_path, member), member: Some(index) };
            self.files.entry(name).or_insert(resource);
        }
        self.archive_path = Some(archive_path);
    }

    fn open_archive(&self, path: &str) -> Result<Archive, Diagnostic> {
        Archive::open_in(&*self.storage, path, &mut Totals::default())
    }

    /// The problems of the folder and the archive.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The paths of all its files from the catalogue's root.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.files.values().map(|resource| &*resource.path)
    }

    /// Whether any file lies in this sub-folder, which is given in lower case.
    pub fn has_folder(&self, name: &str) -> bool {
        let start = format!("{name}/");
        self.files.range(start.clone()..).next().is_some_and(|(name, _)| name.starts_with(&start))
    }

    /// The path of a file from the catalogue's root. A loose file hides a member of the archive.
    pub fn find(&self, name: &str) -> Option<&str> {
        Some(&self.files.get(&fold(&normalise(name)))?.path)
    }

    /// Reads a table, in the encoding that the registry declares.
    pub fn read_text(&self, name: &str) -> Result<Option<File>, Diagnostic> {
        let Some(resource) = self.files.get(name) else { return Ok(None) };
        let file = self.read(resource)?;
        let converted = self.encoding.and_then(|encoding| transcoded(&file.bytes, encoding));
        Ok(Some(File { bytes: converted.unwrap_or(file.bytes), ..file }))
    }

    /// Reads the file at a path that [`find`](Self::find) gives.
    pub fn read_path(&self, path: &str) -> Result<Option<File>, Diagnostic> {
        let folded = fold(&normalise(path));
        let tails = folded.match_indices('/').map(|(at, _)| &folded[at + 1..]);
        let mut candidates = tails.filter_map(|name| self.files.get(name));
        candidates.find(|resource| resource.path == path).map(|found| self.read(found)).transpose()
    }

    fn read(&self, resource: &Resource) -> Result<File, Diagnostic> {
        let location = Location::file(&resource.path);
        let bytes = match resource.member.zip(self.archive_path.as_ref()) {
            None => read_limited(&*self.storage, &resource.path),
            Some((index, path)) => {
                let archive = self.archive.get_or_init(|| self.open_archive(path));
                let archive = archive.as_ref().map_err(Diagnostic::clone)?;
                match archive.names.get(index) {
                    Some(name) if join(path, name) == resource.path => archive.read(index),
                    _ => Err(std::io::Error::other("the archive has changed since it was listed")),
                }
            }
        };
        Ok(File { bytes: bytes.map_err(|error| unreadable(&location, &error))?, location })
    }
}
