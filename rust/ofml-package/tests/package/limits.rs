//! Files, archives, tables and folders that are too large.

use std::io;
use std::sync::Arc;

use ofml_package::table::TableSet;
use ofml_package::{Disk, Entry, Library, Memory, Storage};
use ofml_scene::{Code, Diagnostic, Diagnostics, PackageName};

use crate::archives::{with_archive, zip};
use crate::csv::read_from;
use crate::{desks, open, text};

#[track_caller]
fn assert_limit(found: &Diagnostic, file: &str, words: &str) {
    assert_eq!((found.code, found.location.file.as_ref().unwrap().name()), (Code::Limit, file));
    assert!(found.message.contains(words), "{found}");
}

/// A ZIP archive whose directory says that each member unpacks to `size`.
fn claiming(size: u32, names: &[&str]) -> Vec<u8> {
    let mut bytes = zip(&names.iter().map(|name| (*name, "contents")).collect::<Vec<_>>());
    for entry in memchr::memmem::find_iter(&bytes.clone(), b"PK\x01\x02") {
        bytes[entry + 24..][..4].copy_from_slice(&size.to_le_bytes());
    }
    bytes
}

#[test]
fn each_kind_of_file_has_its_size() {
    let folder = tempfile::tempdir().unwrap();
    let package = folder.path().join("acme/desks/1");
    std::fs::create_dir_all(&package).unwrap();
    let kinds =
        [("oak.MAT", 8), ("a.cls", 8), ("odb3d.csv", 128), ("leg.obj", 128), ("oak.png", 512)];
    for (name, mebibytes) in kinds {
        std::fs::File::create(package.join(name)).unwrap().set_len((mebibytes << 20) + 1).unwrap();
    }
    let library = Library::open(Arc::new(Disk::new(folder.path()).unwrap()), "").unwrap();
    for (name, mebibytes) in kinds {
        assert_limit(&desks(&library).read(name).err().unwrap(), name, &format!("{mebibytes} MiB"));
    }

    let files = Memory::default().with("acme/desks/1/a.mat", vec![b' '; 8 << 20]);
    let library = open(files.with("acme/desks/1/b.mat", vec![b' '; (8 << 20) + 1]));
    assert!(desks(&library).read("a.mat").is_ok());
    assert_limit(&desks(&library).read("b.mat").err().unwrap(), "b.mat", "8 MiB");
}

#[test]
fn a_member_is_refused_by_its_size_and_held_to_it() {
    let library = with_archive(&claiming(600 << 20, &["big.3ds"]));
    assert_limit(&desks(&library).read("big.3ds").err().unwrap(), "big.3ds", "512 MiB");
    let library = with_archive(&claiming(3, &["small.3ds"]));
    assert_eq!(desks(&library).read("small.3ds").err().unwrap().code, Code::Unreadable);
}

#[test]
fn the_archives_of_a_package_count_together() {
    let files = ["a", "b"].into_iter().fold(Memory::default(), |files, own| {
        let names = [1, 2, 3].map(|number| format!("{own}{number}.3ds"));
        let bytes = claiming(400 << 20, &names.each_ref().map(|name| &**name));
        files.with(&format!("acme/desks/1/{own}.alb"), bytes)
    });
    let library = open(files);
    assert_limit(&desks(&library).diagnostics()[0], "b.alb", "unpack to more than 2 GiB");
    assert_eq!(["a1.3ds", "b1.3ds"].map(|name| desks(&library).contains(name)), [true, false]);
}

/// A ZIP64 archive whose directory has this many entries for one empty member.
fn zip_of_entries(count: u64) -> Vec<u8> {
    let one = zip(&[("000000", "")]);
    let find = |start: &[u8]| one.windows(4).position(|bytes| bytes == start).unwrap();
    let directory = find(b"PK\x01\x02");
    let mut entry = one[directory..find(b"PK\x05\x06")].to_vec();
    let mut bytes = one[..directory].to_vec();
    for index in 0..count {
        entry[46..52].copy_from_slice(format!("{index:06}").as_bytes());
        bytes.extend(&entry);
    }
    let end = bytes.len() as u64;
    bytes.extend(b"PK\x06\x06\x2c\0\0\0\0\0\0\0\x2d\0\x2d\0\0\0\0\0\0\0\0\0");
    let directory = directory as u64;
    bytes.extend([count, count, end - directory, directory].into_iter().flat_map(u64::to_le_bytes));
    bytes.extend([&b"PK\x06\x07\0\0\0\0"[..], &end.to_le_bytes(), &[1, 0, 0, 0]].concat());
    bytes.extend([&b"PK\x05\x06\0\0\0\0"[..], &[0xff; 12], &[0, 0]].concat());
    bytes
}

#[test]
fn members_are_limited_in_number_and_name() {
    let header = format!("{:16}{:<12}{:<6}{:<6}{:<8}{:<10}`\n", "a.mat", 0, 0, 0, 644, 0);
    for (bytes, words) in [
        (format!("!<arch>\n{}", header.repeat(100_001)).into_bytes(), "100000 members"),
        (zip_of_entries(100_001), "100000 members"),
        (zip_of_entries(200_000), "100000 members"),
        (zip(&[(&"a".repeat(1025), "")]), "1024 bytes"),
    ] {
        let library = with_archive(&bytes);
        assert_limit(&desks(&library).diagnostics()[0], "desks.alb", words);
        assert_eq!(text(desks(&library), "oak.mat").unwrap(), "loose");
    }
}

#[test]
fn a_table_is_refused_before_it_is_split() {
    let (table, diagnostics) =
        read_from(Memory::default().with("acme/desks/1/parts.csv", "a\n".repeat(2_000_001)));
    assert_limit(&diagnostics[0], "parts.csv", "2000000 rows");
    assert_eq!(table.rows, []);
}

#[test]
fn a_description_is_limited_in_tables_and_columns() {
    for (text, line, words) in [
        ("table a a.csv\n".repeat(4097), 4097, "4096 tables"),
        ("table a a.csv\nfield 1025 x".into(), 2, "1024 columns"),
        ("table a a.csv\nfield 1000 x\n".repeat(101), 202, "100000 columns"),
    ] {
        let library = open(Memory::default().with("acme/desks/1/odb.inp_descr", text));
        let mut diagnostics = Diagnostics::default();
        TableSet::open(desks(&library), "odb", &mut diagnostics);
        assert_limit(&diagnostics[0], "odb.inp_descr", words);
        assert_eq!(diagnostics[0].location.line, Some(line));
    }
}

/// Folders that each hold a thousand links to themselves, from some depth on.
struct Endless(Memory, usize);

impl Storage for Endless {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        let depth = folder.split_terminator('/').count();
        let link = |number| {
            let name = if depth == 3 { format!("{number:04}") } else { format!("a{number:04}") };
            Entry { name, is_folder: true }
        };
        let links = (0..1000).filter(|_| depth >= self.1).map(link);
        Ok(self.0.list(folder)?.into_iter().chain(links).collect())
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        self.0.read(path)
    }
}

#[test]
fn a_search_through_endless_folders_ends() {
    let files = Memory::default().with("acme/desks/1/odb3d.csv", "");
    let library = Library::open(Arc::new(Endless(files.clone(), 0)), "").unwrap();
    assert_limit(&library.diagnostics()[0], ".", "1000000 names");

    let library = Library::open(Arc::new(Endless(files, 2)), "").unwrap();
    let name = PackageName::new("acme", "desks");
    let [products, _] = library.open_region(&name, &library.regions(&name)[0]);
    assert_limit(&products.diagnostics()[0], "desks", "1000000 names");
}
