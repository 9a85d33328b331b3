//! `.alb` archives: `ar` by the standard (OFML 2.0 appendix D.6), ZIP in practice.

use std::io::{self, Read, Seek, SeekFrom};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use ofml_scene::{Code, Diagnostic, Location};
use zip::ZipArchive;

use crate::limits::{check_size, is_passed, passed, unreadable};
use crate::storage::RangeReader;
use crate::{Ranges, Storage, text};

const ASK_PUBLISHER: &str = "ask its publisher for an open copy";

/// What the archives of one package may have together.
const MAX_MEMBERS: usize = 100_000;
const MAX_PACKED_BYTES: u64 = 1 << 30;
const MAX_UNPACKED_BYTES: u64 = 2 << 30;

const MAX_NAME_BYTES: usize = 1024;

const AR_START: &[u8] = b"!<arch>\n";

/// What starts a member's entry in a ZIP archive's directory.
const ZIP_ENTRY: &[u8] = b"PK\x01\x02";

/// An open archive. Its members are known by index.
pub(crate) struct Archive {
    /// The members' paths; a folder's ends in `/`.
    pub names: Vec<String>,
    contents: Contents,
}

enum Contents {
    Ar(Vec<Vec<u8>>),
    /// Only its directory is in memory.
    Zip(ZipArchive<ZipReader>),
}

/// The `zip` crate reads the whole directory before it tells how long that is, so its entries are
/// counted as they pass.
#[derive(Clone)]
struct ZipReader {
    reader: RangeReader,
    /// How many more entries may pass. It is [`UNCOUNTED`] once the directory has been read.
    room: Arc<AtomicUsize>,
}

const UNCOUNTED: usize = usize::MAX;

impl Read for ZipReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let room = self.room.load(Ordering::Relaxed);
        if room == 0 {
            return Err(io::Error::other("too many members"));
        }
        let count = self.reader.read(buffer)?;
        if room != UNCOUNTED {
            let entries = buffer[..count].windows(ZIP_ENTRY.len()).filter(|at| *at == ZIP_ENTRY);
            self.room.store(room.saturating_sub(entries.count()), Ordering::Relaxed);
        }
        Ok(count)
    }
}

impl Seek for ZipReader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.reader.seek(to)
    }
}

/// What the open archives of a package hold.
#[derive(Clone, Copy, Default)]
pub(crate) struct Totals {
    members: usize,
    packed: u64,
    unpacked: u64,
}

impl Totals {
    /// Counts a member, and gives its name as text.
    fn add(&mut self, name: &[u8], size: u64) -> io::Result<String> {
        if name.len() > MAX_NAME_BYTES {
            return Err(passed(format!("a member's name is longer than {MAX_NAME_BYTES} bytes")));
        }
        (self.members, self.unpacked) = (self.members + 1, self.unpacked.saturating_add(size));
        self.check().map(|()| text::decode_8bit(name).replace('\\', "/"))
    }

    fn check(self) -> io::Result<()> {
        let excess = if self.members > MAX_MEMBERS {
            format!("have more than {MAX_MEMBERS} members")
        } else if self.packed > MAX_PACKED_BYTES {
            format!("are larger than {} GiB", MAX_PACKED_BYTES >> 30)
        } else if self.unpacked > MAX_UNPACKED_BYTES {
            format!("unpack to more than {} GiB", MAX_UNPACKED_BYTES >> 30)
        } else {
            return Ok(());
        };
        Err(passed(format!("with it, the package's archives {excess}")))
    }
}

impl Archive {
    /// Opens the archive at a path. It adds to `totals` if it succeeds.
    pub fn open_in(
        storage: &dyn Storage,
        path: &str,
        totals: &mut Totals,
    ) -> Result<Self, Diagnostic> {
        let location = Location::file(path);
        let file = storage.open(path).and_then(|file| check_size(path, file.size()).map(|()| file));
        Self::open(file.map_err(|error| unreadable(&location, &error))?, &location, totals)
    }

    pub fn open(
        file: Arc<dyn Ranges>,
        location: &Location,
        totals: &mut Totals,
    ) -> Result<Self, Diagnostic> {
        let mut with_it = Totals { packed: totals.packed + file.size(), ..*totals };
        let first = |count: u64| {
            let mut bytes = vec![0; count.min(file.size()) as usize];
            file.read_at(0, &mut bytes).map_err(|error| unreadable(location, &error))?;
            Ok(bytes)
        };
        let start = first(AR_START.len() as u64)?;
        let opened = if start == AR_START {
            Self::open_ar(&first(file.size())?, &mut with_it)
        } else if start.starts_with(b"PK") {
            Self::open_zip(file, &mut with_it)
        } else if start.is_empty() {
            Err(io::Error::other("the file is empty"))
        } else {
            let message = format!("neither ar nor ZIP, so probably encrypted; {ASK_PUBLISHER}");
            return Err(location.warning(Code::EncryptedArchive, message));
        };
        match opened {
            Ok(Some(archive)) => {
                *totals = with_it;
                Ok(archive)
            }
            Ok(None) => {
                let message = format!("the archive is encrypted; {ASK_PUBLISHER}");
                Err(location.warning(Code::EncryptedArchive, message))
            }
            Err(error) if is_passed(&error) => Err(unreadable(location, &error)),
            Err(error) => {
                Err(location.error(Code::BadArchive, format!("the archive is damaged: {error}")))
            }
        }
    }

    /// Gives `None` for an encrypted archive.
    fn open_ar(bytes: &[u8], totals: &mut Totals) -> io::Result<Option<Self>> {
        check_ar_sizes(bytes)?;
        let mut archive = ar::Archive::new(bytes);
        let (mut names, mut members) = (Vec::new(), Vec::new());
        while let Some(entry) = archive.next_entry() {
            let mut entry = entry?;
            let size = entry.header().size();
            let name = totals.add(entry.header().identifier(), size)?;
            let member = unpack(&mut entry, size)?;
            let has_password = |(_, line): (u32, &str)| line.starts_with("pwdcheck");
            if name == "__attrib" && text::content_lines(&text::decode(&member)).any(has_password) {
                return Ok(None);
            }
            names.push(name);
            members.push(member);
        }
        Ok(Some(Self { names, contents: Contents::Ar(members) }))
    }

    /// Gives `None` for an encrypted archive.
    fn open_zip(file: Arc<dyn Ranges>, totals: &mut Totals) -> io::Result<Option<Self>> {
        totals.check()?;
        // The search for the directory's end passes over some entries too.
        const SLACK: usize = 2048;
        let room = Arc::new(AtomicUsize::new(MAX_MEMBERS + SLACK));
        let archive =
            ZipArchive::new(ZipReader { reader: RangeReader::new(file), room: room.clone() });
        if room.swap(UNCOUNTED, Ordering::Relaxed) == 0 {
            Totals { members: MAX_MEMBERS + 1, ..*totals }.check()?;
        }
        let archive = archive?;
        let mut names = Vec::new();
        for index in 0..archive.len() {
            let member = archive.by_index_data(index)?;
            if member.encrypted() {
                return Ok(None);
            }
            names.push(totals.add(member.name_raw(), member.size())?);
        }
        // A clone has no window of bytes.
        Ok(Some(Self { names, contents: Contents::Zip(archive.clone()) }))
    }

    pub fn read(&self, index: usize) -> io::Result<Vec<u8>> {
        let name = &self.names[index];
        match &self.contents {
            Contents::Ar(members) => {
                check_size(name, members[index].len() as u64).map(|()| members[index].clone())
            }
            Contents::Zip(archive) => {
                // A clone shares the directory, so threads need no lock.
                let mut archive = archive.clone();
                let member = archive.by_index(index)?;
                let size = member.size();
                check_size(name, size).and_then(|()| unpack(member, size))
            }
        }
    }
}

/// The limits go by the size that a member claims, so it is held to that.
fn unpack(member: impl Read, size: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    member.take(size + 1).read_to_end(&mut bytes)?;
    match bytes.len() as u64 > size {
        true => Err(io::Error::other(format!("it unpacks to more than its {size} bytes"))),
        false => Ok(bytes),
    }
}

/// The `ar` crate trusts the sizes and name offsets in headers: it would allocate or index by
/// them, and read a cut-off member as a short one.
fn check_ar_sizes(bytes: &[u8]) -> io::Result<()> {
    let decimal = |field: &[u8]| std::str::from_utf8(field).ok()?.trim().parse::<usize>().ok();
    let (mut rest, mut long_names) = (&bytes[8..], 0);
    while let Some((header, after)) = rest.split_at_checked(60) {
        let size = decimal(&header[48..58]).filter(|size| *size <= after.len());
        let size = size.ok_or_else(|| io::Error::other("a member is cut off"))?;
        if header.starts_with(b"// ") {
            long_names = size;
        } else if header[0] == b'/' && decimal(&header[1..16]).is_some_and(|at| at >= long_names) {
            return Err(io::Error::other("a member's name is missing"));
        }
        rest = after.get(size.next_multiple_of(2)..).unwrap_or_default();
    }
    Ok(())
}
