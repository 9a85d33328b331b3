//! The index of names: what each package holds, known without its tables being in memory.
//!
//! A package's part of the index has several [`sections`], each made when it is first needed. It is
//! read through a catalogue of its own that is dropped at once, and kept with a record of what that
//! has read. An entry of an earlier run is used only if all in its record is unchanged. No section
//! has prices.

mod sections;
pub(crate) mod stored;

use std::convert::Infallible;
use std::hash::Hash;
use std::sync::{Arc, OnceLock};

use ofml_cache::{Budget, Cache, Key, Weigh};
use ofml_package::Record;
use ofml_scene::{PackageName, QualifiedName};
use rayon::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

pub(crate) use self::sections::Classes;
pub use self::sections::{Articles, Block, Blocks};
use crate::{Catalog, Kind};

const ENTRIES_MEBIBYTES: u64 = 128;
const MATCHES_MEBIBYTES: u64 = 8;

/// How many packages are decoded at a time when all are gone through.
const BATCH: usize = 128;

pub(crate) struct Index {
    entries: Arc<Cache<Key, Entry>>,
    /// Those of the catalogue that this one has replaced.
    earlier: OnceLock<Arc<Cache<Key, Entry>>>,
    /// What each short name has been found to mean.
    pub matches: Cache<(Kind, String), Matches>,
}

pub(crate) struct Matches(pub Vec<QualifiedName>);

impl Weigh for Matches {
    fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}

/// A record and then a section, encoded. That takes a fraction of their size in memory.
#[derive(Clone)]
pub(crate) struct Entry {
    bytes: Vec<u8>,
    section_start: usize,
}

impl Weigh for Entry {
    fn bytes(&self) -> usize {
        self.bytes.len()
    }
}

impl Entry {
    fn new(record: &Record, section: &impl Serialize) -> Self {
        let bytes = postcard::to_stdvec(record).expect("a record can be encoded");
        let section_start = bytes.len();
        let mut bytes = postcard::to_extend(section, bytes).expect("a section can be encoded");
        bytes.shrink_to_fit();
        Self { bytes, section_start }
    }

    pub fn record(&self) -> Record {
        postcard::from_bytes(&self.bytes).expect("an entry is decoded before it is kept")
    }

    fn section<S: DeserializeOwned>(&self) -> Option<S> {
        let (section, rest) = postcard::take_from_bytes(&self.bytes[self.section_start..]).ok()?;
        rest.is_empty().then_some(section)
    }
}

impl Index {
    pub fn new(budget: &Arc<Budget>) -> Self {
        Self {
            entries: Arc::new(Cache::at_most(budget, ENTRIES_MEBIBYTES)),
            earlier: OnceLock::new(),
            matches: Cache::at_most(budget, MATCHES_MEBIBYTES),
        }
    }

    pub fn inherit(&self, earlier: &Self) {
        self.earlier.get_or_init(|| earlier.entries.clone());
    }
}

impl Catalog {
    /// A section of a package, and the entry that holds it. `name` tells it from the package's other
    /// sections. `read` makes it from a catalogue that is dropped afterwards, and adds to a record
    /// what it has used of other sections.
    pub(crate) fn section<S: Serialize + DeserializeOwned>(
        &self,
        package: &PackageName,
        name: impl Hash,
        read: impl FnOnce(&Self, &mut Record) -> S,
    ) -> (S, Arc<Entry>) {
        let key = Key::new("index", &(self.library.root(), package, name));
        let mut section = None;
        let Ok(entry) = self.index.entries.get_racing(&key, || {
            let (found, entry) = self.kept(&key).unwrap_or_else(|| self.read_anew(&key, read));
            section = Some(found);
            Ok::<_, Infallible>(entry)
        });
        let section = section.or_else(|| entry.section());
        (section.expect("an entry is decoded before it is kept"), entry)
    }

    /// What an earlier catalogue or run has left, if it is sound and still holds.
    fn kept<S: DeserializeOwned>(&self, key: &Key) -> Option<(S, Entry)> {
        let current = |bytes: Vec<u8>| {
            let (record, rest) = postcard::take_from_bytes::<Record>(&bytes).ok()?;
            let entry = Entry { section_start: bytes.len() - rest.len(), bytes };
            self.library.is_current(&record).then(|| Some((entry.section()?, entry)))?
        };
        let in_memory = || self.index.earlier.get()?.get_racing(key, || Err(())).ok();
        let on_disk = || self.library.disk_cache()?.get(key);
        in_memory().and_then(|entry| current(entry.bytes.clone())).or_else(|| current(on_disk()?))
    }

    fn read_anew<S: Serialize>(
        &self,
        key: &Key,
        read: impl FnOnce(&Self, &mut Record) -> S,
    ) -> (S, Entry) {
        let mut borrowed = Record::default();
        let (section, mut record) = self.apart(|catalog| read(catalog, &mut borrowed));
        record.include(&borrowed);
        let entry = Entry::new(&record, &section);
        if let Some(cache) = self.library.disk_cache().filter(|_| !record.is_doubtful()) {
            cache.put(key, &entry.bytes);
        }
        (section, entry)
    }

    /// Asks something of each package on the current pool, and gives the answers in their order.
    pub(crate) fn of_each_package<'a, T: Send + 'a>(
        &'a self,
        ask: impl Fn(&'a PackageName) -> T + Sync + 'a,
    ) -> impl Iterator<Item = T> + 'a {
        let batches: Vec<_> = self.packages().chunks(BATCH).map(<[_]>::to_vec).collect();
        batches
            .into_iter()
            .flat_map(move |batch| batch.into_par_iter().map(&ask).collect::<Vec<_>>())
    }
}
