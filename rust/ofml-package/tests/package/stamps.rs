//! Fingerprints, records of what was read, and archives that are read in parts.

use std::fs;
use std::io::{self, Cursor, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use ofml_package::{Disk, Entry, Library, Memory, Ranges, Storage};
use ofml_scene::PackageName;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

fn desks() -> PackageName {
    PackageName::new("acme", "desks")
}

fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (name, bytes) in members {
        writer.start_file(*name, stored).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn write(root: &Path, name: &str, bytes: impl AsRef<[u8]>) {
    let folder = root.join("acme/desks/1");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join(name), bytes).unwrap();
}

fn open(root: &Path) -> Library {
    Library::open(Arc::new(Disk::new(root).unwrap()), "").unwrap()
}

#[test]
fn a_fingerprint_follows_its_file_alone() {
    let root = tempfile::tempdir().unwrap();
    let root = root.path();
    write(root, "oak.mat", "dif 1 0 0");
    write(root, "desks.alb", zip(&[("a.geo", b"1"), ("b.geo", b"2")]));
    let of = |name| open(root).package(&desks()).unwrap().fingerprint(name);
    let [oak, first, second] = ["OAK.mat", "a.geo", "b.geo"].map(|name| of(name).unwrap());
    assert_ne!(first, second);
    assert_eq!(of("gone.geo"), None);

    write(root, "oak.mat", "dif 0 1 0");
    assert_ne!(of("oak.mat").unwrap(), oak);
    assert_eq!(of("a.geo"), Some(first));
    write(root, "desks.alb", zip(&[("a.geo", b"3"), ("b.geo", b"2")]));
    assert_ne!(of("a.geo").unwrap(), first);
}

#[test]
fn a_record_holds_until_what_it_names_changes() {
    let root = tempfile::tempdir().unwrap();
    let root = root.path();
    write(root, "oak.mat", "dif 1 0 0");
    write(root, "ash.mat", "dif 1 1 0");
    let read = |library: Library| {
        assert!(library.package(&desks()).unwrap().read("oak.mat").unwrap().is_some());
        assert!(library.package(&PackageName::new("acme", "chairs")).is_none());
    };
    let outdates = |change: &dyn Fn()| {
        let ((), record) = open(root).record(read);
        assert!(open(root).is_current(&record));
        change();
        !open(root).is_current(&record)
    };
    assert!(!outdates(&|| write(root, "ash.mat", "dif 0 0 0")));
    assert!(outdates(&|| write(root, "oak.mat", "dif 0 1 0")));
    assert!(outdates(&|| write(root, "elm.mat", "")));
    assert!(outdates(&|| fs::create_dir_all(root.join("acme/chairs/1")).unwrap()));
}

/// Counts the bytes that are read in ranges, and refuses to read a file whole.
struct Metered(Memory, Arc<AtomicUsize>);
struct MeteredFile(Vec<u8>, Arc<AtomicUsize>);

impl Storage for Metered {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        self.0.list(folder)
    }

    fn read(&self, _: &str) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn open(&self, path: &str) -> io::Result<Arc<dyn Ranges>> {
        Ok(Arc::new(MeteredFile(self.0.read(path)?, self.1.clone())))
    }
}

impl Ranges for MeteredFile {
    fn size(&self) -> u64 {
        self.0.size()
    }

    fn read_at(&self, start: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.1.fetch_add(buffer.len(), Ordering::Relaxed);
        self.0.read_at(start, buffer)
    }
}

#[test]
fn only_the_wanted_member_of_an_archive_is_read() {
    let large: Vec<u8> = (0..3_000_000_u32).map(|index| (index % 251) as u8).collect();
    let archive = zip(&[("large.geo", &large), ("oak.mat", b"dif 1 0 0")]);
    let bytes_read = Arc::new(AtomicUsize::new(0));
    let files = Metered(Memory::default().with("desks.alb", archive), bytes_read.clone());
    let library = Library::single(Arc::new(files), "acme/desks/1");
    let read = |name| library.package(&desks()).unwrap().read(name).unwrap().unwrap().bytes;
    assert_eq!(read("oak.mat"), b"dif 1 0 0");
    assert!(bytes_read.load(Ordering::Relaxed) < large.len() / 20);
    assert!(read("large.geo") == large);
}
