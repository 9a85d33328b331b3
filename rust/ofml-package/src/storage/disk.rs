//! A folder of the file system.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Entry, Ranges, Stamp, Storage, digest};
use crate::limits::check_size;

/// A folder of the file system.
#[derive(Clone, Debug)]
pub struct Disk {
    root: PathBuf,
    /// Goes into each stamp, so that files of two catalogues are never taken for each other.
    place: u64,
}

impl Disk {
    /// Gives access to `root` and nothing outside it.
    pub fn new(root: &Path) -> io::Result<Self> {
        let root = root.canonicalize()?;
        Ok(Self { place: digest(&root), root })
    }

    pub(super) fn stamp_of(&self, metadata: &fs::Metadata) -> Stamp {
        Stamp::of_metadata(metadata, self.place)
    }

    fn resolve(&self, path: &str) -> io::Result<PathBuf> {
        let resolved = self.root.join(path).canonicalize()?;
        if resolved.starts_with(&self.root) {
            Ok(resolved)
        } else {
            Err(io::Error::other("it is a link that leads outside the catalogue"))
        }
    }

    fn open_file(&self, path: &str) -> io::Result<(File, fs::Metadata)> {
        #[cfg(target_os = "linux")]
        if let Some(file) = direct::open(&self.root, path) {
            let metadata = regular(file.metadata()?)?;
            return Ok((file, metadata));
        }
        open_regular(&self.resolve(path)?)
    }
}

impl Storage for Disk {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        #[cfg(target_os = "linux")]
        if let Some(entries) = direct::list(&self.root, folder) {
            return Ok(entries);
        }
        let describe = |entry: io::Result<fs::DirEntry>| {
            let entry = entry?;
            let kind = entry.file_type()?;
            let is_folder = kind.is_dir() || (kind.is_symlink() && entry.path().is_dir());
            Ok(Entry { name: entry.file_name().to_string_lossy().into_owned(), is_folder })
        };
        fs::read_dir(self.resolve(folder)?)?.map(describe).collect()
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        let (file, metadata) = self.open_file(path)?;
        read_whole(file, path, metadata.len())
    }

    fn stamp(&self, path: &str) -> io::Result<Stamp> {
        Ok(self.stamp_of(&self.root.join(path).metadata()?))
    }

    fn open(&self, path: &str) -> io::Result<Arc<dyn Ranges>> {
        let stamp = self.stamp_of(&self.open_file(path)?.1);
        Ok(Arc::new(DiskFile { disk: self.clone(), path: path.to_owned(), stamp }))
    }
}

/// It is opened anew for each range, because a process may hold only so many files.
struct DiskFile {
    disk: Disk,
    path: String,
    stamp: Stamp,
}

impl Ranges for DiskFile {
    fn size(&self) -> u64 {
        self.stamp.size
    }

    fn read_at(&self, start: u64, buffer: &mut [u8]) -> io::Result<()> {
        let (mut file, metadata) = self.disk.open_file(&self.path)?;
        if !self.disk.stamp_of(&metadata).has_contents_of(&self.stamp) {
            return Err(io::Error::other("the file has changed since it was opened"));
        }
        file.seek(SeekFrom::Start(start))?;
        file.read_exact(buffer)
    }
}

pub(crate) fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let (file, metadata) = open_regular(path)?;
    read_whole(file, &path.to_string_lossy(), metadata.len())
}

fn open_regular(path: &Path) -> io::Result<(File, fs::Metadata)> {
    let metadata = regular(path.metadata()?)?;
    Ok((File::open(path)?, metadata))
}

/// Reading a pipe or a device might never end.
fn regular(metadata: fs::Metadata) -> io::Result<fs::Metadata> {
    if metadata.is_file() {
        Ok(metadata)
    } else {
        Err(io::Error::other("it is not a regular file"))
    }
}

fn read_whole(file: File, name: &str, size: u64) -> io::Result<Vec<u8>> {
    check_size(name, size)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize)?;
    file.take(size).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Resolving a path takes a system call for each of its steps. Linux can open one that has no link
/// in it with a single call. All else, and every failure, is left to the usual way.
#[cfg(target_os = "linux")]
mod direct {
    use std::fs::File;
    use std::mem::MaybeUninit;
    use std::os::fd::OwnedFd;
    use std::path::{Component, Path};

    use rustix::fs::{CWD, FileType, Mode, OFlags, RawDir, ResolveFlags, openat2};

    use crate::Entry;

    fn open_as(root: &Path, path: &str, flags: OFlags) -> Option<OwnedFd> {
        if !Path::new(path).components().all(|step| matches!(step, Component::Normal(_))) {
            return None;
        }
        let flags = flags | OFlags::RDONLY | OFlags::CLOEXEC;
        openat2(CWD, root.join(path), flags, Mode::empty(), ResolveFlags::NO_SYMLINKS).ok()
    }

    pub fn open(root: &Path, path: &str) -> Option<File> {
        open_as(root, path, OFlags::NONBLOCK | OFlags::NOCTTY).map(File::from)
    }

    pub fn list(root: &Path, folder: &str) -> Option<Vec<Entry>> {
        let mut buffer = [MaybeUninit::uninit(); 16 << 10];
        let mut listing = RawDir::new(open_as(root, folder, OFlags::DIRECTORY)?, &mut buffer);
        let mut entries = Vec::new();
        while let Some(entry) = listing.next() {
            let entry = entry.ok()?;
            let is_folder = match entry.file_type() {
                FileType::Symlink | FileType::Unknown => return None,
                kind => kind == FileType::Directory,
            };
            let name = entry.file_name().to_string_lossy();
            if !matches!(&*name, "." | "..") {
                entries.push(Entry { name: name.into_owned(), is_folder });
            }
        }
        Some(entries)
    }
}
