//! What is kept between runs: a folder with one file for each entry.
//!
//! A file gets its name only when it is whole, so processes need no lock. It ends with its key and
//! a checksum, so one that was cut, damaged or renamed reads as missing. Nothing here fails: a
//! cache that cannot be read or written only costs time.

use std::fs::{self, File};
use std::hash::{Hash, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, SystemTime};

use sha2::{Digest, Sha256};

const DEFAULT_CAPACITY: u64 = 4 << 30;

/// Only files with this ending are ever removed, because the user chooses the folder.
const ENDING: &str = ".ofmlcache";

/// The folder is looked through each time that this share of the capacity has been written.
const TRIMS_PER_CAPACITY: u64 = 16;

/// A file takes up at least a block.
const BLOCK_BYTES: u64 = 4096;

/// An entry's time of change serves as that of its last use, and is kept up this roughly.
const TOUCH_AFTER: Duration = Duration::from_secs(3600);

const KEY_BYTES: usize = 16;
const TRAILER_BYTES: usize = KEY_BYTES + size_of::<u32>();

/// A digest of all that an entry was made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key([u8; KEY_BYTES]);

impl Key {
    /// The key of an entry of some kind, such as `"mesh"`.
    pub fn new(kind: &str, inputs: &impl Hash) -> Self {
        let mut digester = Digester::default();
        (kind, inputs).hash(&mut digester);
        let digest = digester.0.finalize();
        Self(*digest.first_chunk().expect("a digest is longer than a key"))
    }
}

impl From<Key> for u128 {
    fn from(key: Key) -> Self {
        Self::from_be_bytes(key.0)
    }
}

#[derive(Default)]
struct Digester(Sha256);

impl Hasher for Digester {
    fn write(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn finish(&self) -> u64 {
        let digest = self.0.clone().finalize();
        u64::from_le_bytes(*digest.first_chunk().expect("a digest is longer than a number"))
    }
}

/// A bounded folder of entries, which threads and processes share.
#[derive(Debug)]
pub struct DiskCache {
    folder: PathBuf,
    version: String,
    capacity: u64,
    /// The bytes that may be written before the folder is looked through again.
    allowance: AtomicU64,
}

impl DiskCache {
    /// The cache in `folder`, which is made with the first entry. It sees only the entries that
    /// the same `version` of the program wrote.
    pub fn open(folder: &Path, version: &str) -> Self {
        Self {
            folder: folder.to_owned(),
            version: version.to_owned(),
            capacity: DEFAULT_CAPACITY,
            allowance: AtomicU64::new(0),
        }
    }

    /// The same with another bound, in bytes.
    pub fn with_capacity(self, capacity: u64) -> Self {
        Self { capacity, ..self }
    }

    /// The bytes that were put under `key`, if they are still there and sound.
    pub fn get(&self, key: &Key) -> Option<Vec<u8>> {
        let key = self.versioned(key);
        let path = self.path(&key);
        let metadata = path.metadata().ok()?;
        if !metadata.is_file() || metadata.len() > self.capacity {
            return None;
        }
        let mut bytes = fs::read(&path).ok()?;
        let (content, found) = bytes.split_last_chunk()?;
        if *found != trailer(&key, content) {
            return None;
        }
        if metadata.modified().ok()?.elapsed().is_ok_and(|age| age > TOUCH_AFTER) {
            let file = File::options().write(true).open(&path);
            _ = file.and_then(|file| file.set_modified(SystemTime::now()));
        }
        bytes.truncate(bytes.len() - TRAILER_BYTES);
        Some(bytes)
    }

    /// Keeps `bytes` under `key`, if it can. The entries that were used longest ago make room.
    pub fn put(&self, key: &Key, bytes: impl AsRef<[u8]>) {
        let bytes = bytes.as_ref();
        let size = ((bytes.len() + TRAILER_BYTES) as u64).max(BLOCK_BYTES);
        if size > self.capacity / 2 {
            return;
        }
        let spend = |allowance: u64| allowance.checked_sub(size);
        if self.allowance.fetch_update(Ordering::Relaxed, Ordering::Relaxed, spend).is_err() {
            let allowance = self.capacity / TRIMS_PER_CAPACITY;
            self.allowance.store(allowance, Ordering::Relaxed);
            self.trim_to(self.capacity - allowance - size);
        }
        _ = self.write(&self.versioned(key), bytes);
    }

    fn write(&self, key: &Key, bytes: &[u8]) -> io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        // With the ending, what a killed process leaves behind is removed in its turn.
        let mut file = tempfile::Builder::new().suffix(ENDING).tempfile_in(&self.folder)?;
        file.write_all(bytes)?;
        file.write_all(&trailer(key, bytes))?;
        file.persist(self.path(key))?;
        Ok(())
    }

    fn trim_to(&self, room: u64) {
        let describe = |entry: io::Result<fs::DirEntry>| {
            let entry = entry.ok().filter(|entry| is_ours(&entry.file_name().to_string_lossy()))?;
            let metadata = entry.metadata().ok()?;
            Some((metadata.modified().ok()?, metadata.len().max(BLOCK_BYTES), entry.path()))
        };
        let listing = fs::read_dir(&self.folder).into_iter().flatten();
        let mut files: Vec<_> = listing.filter_map(describe).collect();
        files.sort();
        let mut total = 0;
        for (_, size, path) in files.into_iter().rev() {
            total += size;
            if total > room {
                _ = fs::remove_file(path);
            }
        }
    }

    fn versioned(&self, key: &Key) -> Key {
        Key::new(&self.version, key)
    }

    fn path(&self, key: &Key) -> PathBuf {
        self.folder.join(format!("{:032x}{ENDING}", u128::from(*key)))
    }
}

fn is_ours(name: &str) -> bool {
    name.ends_with(ENDING)
}

fn trailer(key: &Key, content: &[u8]) -> [u8; TRAILER_BYTES] {
    let mut trailer = [0; TRAILER_BYTES];
    trailer[..KEY_BYTES].copy_from_slice(&key.0);
    trailer[KEY_BYTES..].copy_from_slice(&crc32fast::hash(content).to_le_bytes());
    trailer
}
