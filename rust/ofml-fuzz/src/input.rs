//! One input as several files: a line `==> NAME` starts the next.

use std::sync::Arc;

use memchr::memmem;
use ofml_material::Materials;
use ofml_mesh::{Mesher, UpAxis};
use ofml_package::{Library, Memory};
use ofml_scene::PackageName;

const MARKER: &[u8] = b"\n==> ";

/// The files of an input, by name. What stands before any marker is called `first`.
pub fn split<'a>(input: &'a [u8], first: &str) -> Vec<(String, &'a [u8])> {
    let (mut files, mut name, mut rest) = (Vec::new(), first.to_owned(), input);
    while let Some(end) = memmem::find(rest, MARKER) {
        files.push((name, &rest[..end]));
        let mut pieces = rest[end + MARKER.len()..].splitn(2, |byte| *byte == b'\n');
        name = String::from_utf8_lossy(pieces.next().unwrap_or_default()).into_owned();
        rest = pieces.next().unwrap_or_default();
    }
    files.push((name, rest));
    files
}

/// What adds a file to an input.
pub fn further(name: &str, contents: &[u8]) -> Vec<u8> {
    [MARKER, name.as_bytes(), b"\n", contents].concat()
}

/// The files of an input in a folder, which is empty or ends in `/`.
pub fn files(input: &[u8], folder: &str, first: &str) -> Memory {
    let add = |all: Memory, (name, bytes)| all.with(&format!("{folder}{name}"), bytes);
    split(input, first).into_iter().fold(Memory::default(), add)
}

/// The package that the files belong to.
pub fn package() -> PackageName {
    PackageName::new("demo", "office")
}

/// A library with these files as its one [`package`].
pub fn library(files: Memory) -> Arc<Library> {
    Arc::new(Library::single(Arc::new(files), "demo/office/1"))
}

pub fn mesher(library: &Arc<Library>) -> Mesher {
    Mesher::new(library.clone(), Arc::new(Materials::new(library.clone())), UpAxis::default())
}
