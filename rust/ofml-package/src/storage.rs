//! The one trait through which input is read, and its plain implementations.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::limits::check_size;
use crate::text::fold;

/// A name in a folder.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    /// The name, as it is spelled there.
    pub name: String,
    /// Whether it is a folder.
    pub is_folder: bool,
}

/// A tree of files. Paths are relative to its root and separated by `/`; the root is `""`.
pub trait Storage: Send + Sync {
    /// The contents of a folder, in any order.
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>>;

    /// The bytes of a file.
    fn read(&self, path: &str) -> io::Result<Vec<u8>>;
}

pub(crate) fn join(folder: &str, name: &str) -> String {
    if folder.is_empty() { name.to_owned() } else { format!("{folder}/{name}") }
}

/// Reads a file that is no larger than one of its kind may be.
pub(crate) fn read_limited(storage: &dyn Storage, path: &str) -> io::Result<Vec<u8>> {
    let bytes = storage.read(path)?;
    check_size(path, bytes.len() as u64).map(|()| bytes)
}

/// Lists a folder in an order that does not depend on the file system.
pub(crate) fn list_sorted(storage: &dyn Storage, folder: &str) -> io::Result<Vec<Entry>> {
    let mut entries = storage.list(folder)?;
    entries.retain(|entry| !entry.name.starts_with('.'));
    entries.sort();
    Ok(entries)
}

/// The names of the folders in a folder, sorted.
pub(crate) fn folders(storage: &dyn Storage, folder: &str) -> impl Iterator<Item = String> + use<> {
    let entries = list_sorted(storage, folder).unwrap_or_default();
    entries.into_iter().filter(|entry| entry.is_folder).map(|entry| entry.name)
}

/// Follows a path in any letter case. It takes only names that a listing gave, so never `..`.
pub(crate) fn descend(storage: &dyn Storage, folder: &str, path: &str) -> Option<String> {
    let mut steps = path.split(['/', '\\']).filter(|step| !step.is_empty());
    steps.try_fold(folder.to_owned(), |folder, step| {
        let name = folders(storage, &folder).find(|name| fold(name) == fold(step))?;
        Some(join(&folder, &name))
    })
}

/// A folder of the file system.
#[derive(Debug)]
pub struct Disk {
    root: PathBuf,
}

impl Disk {
    /// Gives access to `root` and nothing outside it.
    pub fn new(root: &Path) -> io::Result<Self> {
        Ok(Self { root: root.canonicalize()? })
    }

    fn resolve(&self, path: &str) -> io::Result<PathBuf> {
        let resolved = self.root.join(path).canonicalize()?;
        match resolved.starts_with(&self.root) {
            true => Ok(resolved),
            false => Err(io::Error::other("it is a link that leads outside the catalogue")),
        }
    }
}

impl Storage for Disk {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        let describe = |entry: io::Result<fs::DirEntry>| {
            let entry = entry?;
            let kind = entry.file_type()?;
            let is_folder = kind.is_dir() || (kind.is_symlink() && entry.path().is_dir());
            Ok(Entry { name: entry.file_name().to_string_lossy().into_owned(), is_folder })
        };
        fs::read_dir(self.resolve(folder)?)?.map(describe).collect()
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        read_file(&self.resolve(path)?)
    }
}

pub(crate) fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        // Reading a pipe or a device might never end.
        return Err(io::Error::other("it is not a regular file"));
    }
    check_size(&path.to_string_lossy(), metadata.len())?;
    fs::read(path)
}

/// Files held in memory, for generated data and for tests.
#[derive(Clone, Debug, Default)]
pub struct Memory(BTreeMap<String, Vec<u8>>);

impl Memory {
    /// Adds a file.
    pub fn with(mut self, path: &str, contents: impl AsRef<[u8]>) -> Self {
        self.0.insert(path.to_owned(), contents.as_ref().to_vec());
        self
    }
}

impl Storage for Memory {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        let prefix = join(folder, "");
        let entries: BTreeSet<Entry> = (self.0.keys())
            .filter_map(|path| path.strip_prefix(&prefix))
            .map(|rest| match rest.split_once('/') {
                Some((name, _)) => Entry { name: name.to_owned(), is_folder: true },
                None => Entry { name: rest.to_owned(), is_folder: false },
            })
            .collect();
        Ok(entries.into_iter().collect())
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        self.0.get(path).cloned().ok_or_else(|| io::ErrorKind::NotFound.into())
    }
}
