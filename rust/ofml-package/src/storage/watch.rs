//! Remembers what has been read from a folder, to tell what of that has changed.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{fs, io};

use super::{Disk, Entry, Ranges, Stamp, Storage, digest};

/// The files and folders that have been used below a root, each in the state that it had then.
pub struct Watch {
    root: PathBuf,
    known: Mutex<HashMap<Arc<str>, Known>>,
}

#[derive(Clone, Copy)]
struct Known {
    /// A digest of its stamp, or of its absence.
    state: u64,
    /// A digest of a folder's names. Editors save by renaming a new file, which gives the folder
    /// another stamp and the same names.
    names: Option<u64>,
}

fn state(metadata: &io::Result<fs::Metadata>) -> u64 {
    digest(&metadata.as_ref().ok().map(|metadata| Stamp::of_metadata(metadata, 0)))
}

impl Watch {
    /// One that knows nothing yet. The root need not exist.
    pub fn new(root: &Path) -> Arc<Self> {
        Arc::new(Self { root: root.to_owned(), known: Mutex::default() })
    }

    /// The folder that it was made for.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The root as a storage whose use is noted, and its full path.
    pub fn storage(self: &Arc<Self>) -> io::Result<(impl Storage + use<>, String)> {
        let root = self.root.canonicalize()?;
        let storage = Watched { disk: Disk::new(&root)?, watch: self.clone() };
        Ok((storage, root.to_string_lossy().into_owned()))
    }

    /// To be called before the path is read, so that a change during the reading is seen.
    pub fn note(&self, path: &str) {
        if !self.known().contains_key(path) {
            self.note_state(path, state(&self.metadata(path)));
        }
    }

    /// The full paths of all that it knows.
    pub fn paths(&self) -> Vec<PathBuf> {
        self.known().keys().map(|path| self.root.join(&**path)).collect()
    }

    /// The paths from the root of what has changed since it was noted or last taken, sorted. A
    /// folder has changed if a name has come or gone. This asks the system about each path.
    pub fn take_changes(&self) -> Vec<String> {
        let copy = |(path, known): (&Arc<str>, &Known)| (path.clone(), *known);
        let all: Vec<_> = self.known().iter().map(copy).collect();
        let mut changed = Vec::new();
        for (path, before) in all {
            let state = state(&self.metadata(&path));
            if state != before.state {
                let names = before.names.and_then(|_| self.names(&path));
                if names.is_none() || names != before.names {
                    changed.push(path.to_string());
                }
                self.known().insert(path, Known { state, names });
            }
        }
        changed.sort();
        changed
    }

    fn known(&self) -> MutexGuard<'_, HashMap<Arc<str>, Known>> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn note_state(&self, path: &str, state: u64) {
        self.known().entry(path.into()).or_insert(Known { state, names: None });
    }

    fn metadata(&self, path: &str) -> io::Result<fs::Metadata> {
        self.root.join(path).metadata()
    }

    fn names(&self, folder: &str) -> Option<u64> {
        Some(Entry::digest(&Disk::new(&self.root).ok()?.list(folder).ok()?))
    }
}

struct Watched {
    disk: Disk,
    watch: Arc<Watch>,
}

impl Storage for Watched {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        self.watch.note(folder);
        let entries = self.disk.list(folder)?;
        let names = Entry::digest(&entries);
        if let Some(known) = self.watch.known().get_mut(folder) {
            known.names.get_or_insert(names);
        }
        Ok(entries)
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        self.watch.note(path);
        self.disk.read(path)
    }

    fn stamp(&self, path: &str) -> io::Result<Stamp> {
        let metadata = self.watch.metadata(path);
        self.watch.note_state(path, state(&metadata));
        Ok(self.disk.stamp_of(&metadata?))
    }

    fn open(&self, path: &str) -> io::Result<Arc<dyn Ranges>> {
        self.watch.note(path);
        self.disk.open(path)
    }
}
