//! Telling one state of a file from another without reading it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::{Duration, SystemTime, UNIX_EPOCH};
use std::{fs, thread};

use super::Storage;

/// How often the clock of a file system ticks: of most, and of those that keep whole seconds.
const TICK: Duration = Duration::from_millis(16);
const SLOW_TICK: Duration = Duration::from_secs(2);

/// The state of a file. It differs once the file has been changed or replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stamp {
    /// The file's length in bytes.
    pub size: u64,
    changed: Option<SystemTime>,
    /// A digest of whatever else tells files apart.
    mark: u64,
}

impl Stamp {
    /// For a file that has no time of change, such as one in memory or in a game's pack.
    pub fn of_contents(bytes: &[u8]) -> Self {
        Self { size: bytes.len() as u64, changed: None, mark: digest(&bytes) }
    }

    pub(super) fn of_metadata(metadata: &fs::Metadata, place: u64) -> Self {
        // Installers set the time of change as they like, but cannot set these.
        #[cfg(unix)]
        let identity = {
            use std::os::unix::fs::MetadataExt;
            (metadata.ctime(), metadata.ctime_nsec())
        };
        #[cfg(not(unix))]
        let identity = metadata.created().ok();
        let mark = digest(&(place, identity));
        Self { size: metadata.len(), changed: metadata.modified().ok(), mark }
    }

    /// Leaves out what a backup or a change of permissions alters too.
    pub(super) fn has_contents_of(&self, other: &Self) -> bool {
        self.size == other.size && self.changed == other.changed
    }

    /// How much longer the file could be changed and still get the same time.
    fn unsettled_for(&self) -> Option<Duration> {
        let changed = self.changed?;
        let is_slow = changed.duration_since(UNIX_EPOCH).ok()?.subsec_nanos() % 10_000_000 == 0;
        let tick = if is_slow { SLOW_TICK } else { TICK };
        let age = changed.elapsed().unwrap_or_else(|ahead| ahead.duration());
        tick.checked_sub(age)
    }
}

/// A file's stamp, if any later change is sure to give it another. A file that was written just
/// now is waited for, unless its clock is slow.
pub(crate) fn settled_stamp(storage: &dyn Storage, path: &str) -> Option<Stamp> {
    let stamp = storage.stamp(path).ok()?;
    match stamp.unsettled_for() {
        None => Some(stamp),
        Some(rest) if rest <= TICK => {
            thread::sleep(rest);
            storage.stamp(path).ok().filter(|later| *later == stamp)
        }
        Some(_) => None,
    }
}

/// Stands for what reading a package's file would give, in this run and in later ones. It is meant
/// to go into the key of a cache.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint {
    pub(crate) stamp: Stamp,
    /// A digest of the file's path, its place in an archive, and the encoding that it is read in.
    pub(crate) reading: u64,
}

/// The same in each run of one version of the program.
pub(crate) fn digest(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
