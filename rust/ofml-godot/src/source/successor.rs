//! The data after files have changed: opened anew, with all that the changes have spared.

use std::sync::{Arc, OnceLock};

use ofml_catalog::Changes;
use ofml_package::Watch;

use super::Source;

/// Tells a source from those that it has succeeded.
#[derive(Clone, Default)]
pub struct Version {
    /// Shared by the sources that differ only by the changes.
    line: Arc<()>,
    changes: Vec<Arc<Changes>>,
}

impl Version {
    pub fn changes_since(&self, earlier: &Self) -> Changes {
        if !Arc::ptr_eq(&self.line, &earlier.line) {
            return Changes::general();
        }
        let mut all = Changes::default();
        for changes in self.changes.iter().skip(earlier.changes.len()) {
            all.include(Changes::clone(changes));
        }
        all
    }
}

impl Source {
    pub fn version(&self) -> &Version {
        &self.version
    }

    /// The source to go on with, if a file or folder that was read has changed. Each change is
    /// found once. This takes a while with many files, and may run on any thread.
    pub fn successor(&self) -> Option<Self> {
        let paths = self.watch.take_changes();
        if paths.is_empty() {
            return None;
        }
        let earlier = self.opened().ok();
        let is_folder = self.on_disk.as_ref().is_some_and(|path| path == self.watch.root());
        let sorted = earlier.filter(|_| is_folder).map(|catalog| catalog.changes(&paths));
        let changes = sorted.unwrap_or_else(Changes::general);
        let mut next = Self {
            path: self.path.clone(),
            on_disk: self.on_disk.clone(),
            options: self.options.clone(),
            region: self.region.clone(),
            // What is taken over has been read under this watch, and goes on reading under it.
            watch: self.watch.clone(),
            version: self.version.clone(),
            is_in_editor: self.is_in_editor,
            catalog: OnceLock::new(),
        };
        if changes.is_general() {
            next.watch = watch_for(self.on_disk.as_deref());
            next.version = Version::default();
        }
        let mut opened = next.open();
        if let (Ok(catalog), Some(earlier)) = (&mut opened, earlier) {
            catalog.inherit(earlier, &changes);
        }
        next.catalog = opened.into();
        next.version.changes.push(Arc::new(changes));
        Some(next)
    }
}

/// The watch over a folder, or over the folder of anything else.
pub(super) fn watch_for(path: Option<&std::path::Path>) -> Arc<Watch> {
    let root = path.and_then(|path| if path.is_dir() { Some(path) } else { path.parent() });
    Watch::new(root.unwrap_or("".as_ref()))
}
