//! How much a catalogue can make its reader take in; `docs/diagnostics.md` lists the figures.

use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};

use ofml_scene::{Code, Diagnostic, Location};

use crate::{Entry, Storage};

/// The largest file or archive member that is read.
pub const MAX_FILE_BYTES: u64 = 512 << 20;

/// Text takes many times its size once it is parsed.
pub(crate) const MAX_TEXT_BYTES: u64 = 128 << 20;
const TEXTS: [&str; 9] = ["csv", "egm", "egms", "geo", "ipc", "obj", "off", "ofmlplan", "vnm"];

const MAX_DEFINITION_BYTES: u64 = 8 << 20;
const DEFINITIONS: [&str; 6] = ["cfg", "cls", "inp_descr", "mat", "mtl", "sr"];

/// The names that one search through folders looks at. Links can make a few folders seem endless.
const MAX_LISTED: usize = 1_000_000;

/// The error for a file over [`MAX_FILE_BYTES`].
pub fn too_large() -> io::Error {
    larger_than(MAX_FILE_BYTES)
}

pub(crate) fn larger_than(bytes: u64) -> io::Error {
    passed(format!("it is larger than {} MiB", bytes >> 20))
}

/// An error that is reported as a limit.
pub(crate) fn passed(cause: String) -> io::Error {
    io::Error::new(io::ErrorKind::FileTooLarge, cause)
}

pub(crate) fn is_passed(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::FileTooLarge
}

/// Fails if a file of this name must not have so many bytes.
pub(crate) fn check_size(name: &str, bytes: u64) -> io::Result<()> {
    let ending = name.rsplit('.').next().unwrap_or_default();
    let is_among = |endings: &[&str]| endings.iter().any(|own| own.eq_ignore_ascii_case(ending));
    let kinds = [(&DEFINITIONS[..], MAX_DEFINITION_BYTES), (&TEXTS[..], MAX_TEXT_BYTES)];
    let most = kinds.iter().find(|kind| is_among(kind.0)).map_or(MAX_FILE_BYTES, |kind| kind.1);
    if bytes > most { Err(larger_than(most)) } else { Ok(()) }
}

/// Why a file or a folder cannot be read.
pub(crate) fn unreadable(location: &Location, error: &io::Error) -> Diagnostic {
    let code = if is_passed(error) { Code::Limit } else { Code::Unreadable };
    location.error(code, format!("cannot be read: {error}"))
}

/// A storage for one search, in which all folders are empty once too many names were listed.
pub(crate) struct Rationed<'a> {
    storage: &'a dyn Storage,
    listed: AtomicUsize,
}

impl<'a> Rationed<'a> {
    pub fn new(storage: &'a dyn Storage) -> Self {
        Self { storage, listed: AtomicUsize::new(0) }
    }

    /// The error for a search below `folder` that was cut short.
    pub fn fault(&self, folder: &str) -> Option<Diagnostic> {
        let message = format!(
            "the folders hold more than {MAX_LISTED} names, or links lead in circles; the rest is \
             not searched"
        );
        let location = Location::file(if folder.is_empty() { "." } else { folder });
        self.is_spent().then(|| location.error(Code::Limit, message))
    }

    fn is_spent(&self) -> bool {
        self.listed.load(Ordering::Relaxed) > MAX_LISTED
    }
}

impl Storage for Rationed<'_> {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        let entries = if self.is_spent() { Vec::new() } else { self.storage.list(folder)? };
        self.listed.fetch_add(entries.len(), Ordering::Relaxed);
        Ok(entries)
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        self.storage.read(path)
    }
}
