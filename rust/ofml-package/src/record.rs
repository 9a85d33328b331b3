//! A record of what some work has read, which tells in a later run whether its result still holds.

use std::collections::{BTreeMap, HashMap};
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ofml_scene::PackageName;
use serde::{Deserialize, Serialize};

use crate::layout::Layout;
use crate::storage::{digest, settled_stamp};
use crate::{Entry, Ranges, Stamp, Storage};

/// The files, folders and packages that were read, each with a digest of its state at the time.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Record {
    inputs: BTreeMap<Input, u64>,
    /// Whether a read has failed, or something was being changed just then.
    is_doubtful: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Input {
    Package { manufacturer: String, series: String },
    Folder(String),
    File(String),
}

impl Record {
    /// Adds what other work has read, whose result this work has used.
    pub fn include(&mut self, other: &Self) {
        self.is_doubtful |= other.is_doubtful;
        for (input, state) in &other.inputs {
            self.add(input.clone(), Some(*state));
        }
    }

    /// Whether it can never be shown to hold, so that there is no use in keeping it.
    pub fn is_doubtful(&self) -> bool {
        self.is_doubtful
    }

    /// Notes that the result has depended on something that no record can hold, such as the time.
    pub fn doubt(&mut self) {
        self.is_doubtful = true;
    }

    fn add(&mut self, input: Input, state: Option<u64>) {
        self.is_doubtful |=
            state.is_none_or(|state| *self.inputs.entry(input).or_insert(state) != state);
    }

    pub(crate) fn add_package(&mut self, name: &PackageName, layout: &Layout) {
        let identifier = name.to_string();
        let (manufacturer, series) = identifier[2..].split_once("::").unwrap_or_default();
        let input = Input::Package { manufacturer: manufacturer.into(), series: series.into() };
        self.add(input, Some(layout.digest(name)));
    }

    pub(crate) fn holds(&self, storage: &dyn Storage, layout: &Layout) -> bool {
        let state = |input: &Input| match input {
            Input::Package { manufacturer, series } => {
                Some(layout.digest(&PackageName::new(manufacturer, series)))
            }
            Input::Folder(path) => storage.list(path).ok().as_deref().map(Entry::digest),
            Input::File(path) => storage.stamp(path).ok().as_ref().map(digest),
        };
        !self.is_doubtful && self.inputs.iter().all(|(input, known)| state(input) == Some(*known))
    }
}

/// A storage that keeps a record. It lists each folder once.
pub(crate) struct Recorder {
    storage: Arc<dyn Storage>,
    notes: Mutex<Notes>,
}

#[derive(Default)]
struct Notes {
    record: Record,
    listings: HashMap<String, Vec<Entry>>,
}

impl Recorder {
    pub fn new(storage: Arc<dyn Storage>) -> Self {
        Self { storage, notes: Mutex::default() }
    }

    pub fn take(&self) -> Record {
        std::mem::take(&mut self.notes().record)
    }

    fn notes(&self) -> MutexGuard<'_, Notes> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The stamp is taken first, so that a change during the reading is seen.
    fn note_file<T>(&self, path: &str, read: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
        let stamp = settled_stamp(&*self.storage, path);
        let result = read();
        let state = stamp.filter(|_| result.is_ok()).as_ref().map(digest);
        self.notes().record.add(Input::File(path.to_owned()), state);
        result
    }
}

impl Storage for Recorder {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        let mut notes = self.notes();
        if let Some(entries) = notes.listings.get(folder) {
            return Ok(entries.clone());
        }
        let listed = self.storage.list(folder);
        let state = listed.as_deref().ok().map(Entry::digest);
        notes.record.add(Input::Folder(folder.to_owned()), state);
        listed.inspect(|entries| drop(notes.listings.insert(folder.to_owned(), entries.clone())))
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        self.note_file(path, || self.storage.read(path))
    }

    fn stamp(&self, path: &str) -> io::Result<Stamp> {
        self.note_file(path, || self.storage.stamp(path))
    }

    fn open(&self, path: &str) -> io::Result<Arc<dyn Ranges>> {
        self.note_file(path, || self.storage.open(path))
    }
}
