//! The one trait through which input is read, and its plain implementations.

mod disk;
mod ranges;
mod stamp;
mod watch;

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::sync::Arc;

pub use self::disk::Disk;
pub(crate) use self::disk::read_file;
pub(crate) use self::ranges::RangeReader;
pub use self::ranges::Ranges;
pub use self::stamp::{Fingerprint, Stamp};
pub(crate) use self::stamp::{digest, settled_stamp};
pub use self::watch::Watch;
use crate::limits::check_size;
use crate::text::fold;

/// A name in a folder.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Entry {
    /// The name, as it is spelled there.
    pub name: String,
    /// Whether it is a folder.
    pub is_folder: bool,
}

impl Entry {
    /// A digest of a folder's contents, in any order. Hidden names do not count.
    pub fn digest(entries: &[Self]) -> u64 {
        let shown = entries.iter().filter(|entry| !entry.name.starts_with('.'));
        shown.map(digest).fold(0, u64::wrapping_add)
    }
}

/// A tree of files. Paths are relative to its root and separated by `/`; the root is `""`.
pub trait Storage: Send + Sync {
    /// The contents of a folder, in any order.
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>>;

    /// The bytes of a file.
    fn read(&self, path: &str) -> io::Result<Vec<u8>>;

    /// The state of a file. A storage that knows no times of change has to read it for that.
    fn stamp(&self, path: &str) -> io::Result<Stamp> {
        self.read(path).map(|bytes| Stamp::of_contents(&bytes))
    }

    /// A file of which only parts will be read. A storage that cannot do that reads it whole.
    fn open(&self, path: &str) -> io::Result<Arc<dyn Ranges>> {
        Ok(Arc::new(self.read(path)?))
    }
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
        let step = fold(step);
        let name = folders(storage, &folder).find(|name| fold(name) == step)?;
        Some(join(&folder, &name))
    })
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
        let entries: BTreeSet<Entry> = (self.0.range(prefix.clone()..))
            .map_while(|(path, _)| path.strip_prefix(&prefix))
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
