//! Remembers what a catalogue has read, to tell when that has changed.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use ofml_package::{Disk, Entry, Ranges, Storage};
use parking_lot::Mutex;

/// `None` for what is not there. A folder's time changes when a file comes or goes.
type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

#[derive(Clone, Default)]
pub struct Watch(Arc<Mutex<HashMap<PathBuf, Stamp>>>);

impl Watch {
    /// To be called before the path is read, so that a change during the reading is seen.
    pub fn note(&self, path: &Path) {
        let stamp = stamp(path);
        self.0.lock().entry(path.to_owned()).or_insert(stamp);
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.0.lock().keys().cloned().collect()
    }

    pub fn has_changed(&self) -> bool {
        self.0.lock().iter().any(|(path, known)| stamp(path) != *known)
    }

    /// A folder whose use is noted, and its full path.
    pub fn folder(&self, root: &Path) -> io::Result<(Watched, String)> {
        let root = root.canonicalize()?;
        let name = root.to_string_lossy().into_owned();
        Ok((Watched { disk: Disk::new(&root)?, root, watch: self.clone() }, name))
    }
}

pub struct Watched {
    disk: Disk,
    root: PathBuf,
    watch: Watch,
}

impl Storage for Watched {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        self.watch.note(&self.root.join(folder));
        self.disk.list(folder)
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        self.watch.note(&self.root.join(path));
        self.disk.read(path)
    }

    fn stamp(&self, path: &str) -> io::Result<ofml_package::Stamp> {
        self.watch.note(&self.root.join(path));
        self.disk.stamp(path)
    }

    fn open(&self, path: &str) -> io::Result<Arc<dyn Ranges>> {
        self.watch.note(&self.root.join(path));
        self.disk.open(path)
    }
}
