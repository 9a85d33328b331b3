//! Tests of the readers of mesh files, on small files with known contents.

mod flaws;
mod mtl;
mod three_ds;

use std::sync::Arc;

use ofml_import::Faces;
use ofml_material::Materials;
use ofml_package::{Library, Memory};
use ofml_scene::{Diagnostics, Severity};

/// A TGA file of one pixel.
fn pixel([red, green, blue]: [u8; 3]) -> Vec<u8> {
    [b"\0\0\x02\0\0\0\0\0\0\0\0\0\x01\0\x01\0\x18\0", &[blue, green, red][..]].concat()
}

/// Reads the first of the files.
fn try_read(files: &[(&str, &[u8])]) -> (Option<Faces>, Diagnostics) {
    let storage = files.iter().fold(Memory::default(), |all, (name, bytes)| all.with(name, bytes));
    let library = Arc::new(Library::single(Arc::new(storage), "acme/desks/1"));
    let package = library.names().find_map(|name| library.package(name)).unwrap();
    let found = ofml_import::find(package, files[0].0).unwrap();
    let mut diagnostics = Diagnostics::default();
    let faces = found.faces(&Materials::new(library.clone()), &mut diagnostics);
    (diagnostics.take(faces).map(|(faces, _)| faces), diagnostics)
}

/// The faces of a file that has no error, and its warnings.
#[track_caller]
fn read(files: &[(&str, &[u8])]) -> (Faces, Vec<String>) {
    let (faces, diagnostics) = try_read(files);
    assert!(diagnostics.iter().all(|found| found.severity == Severity::Warning), "{diagnostics:?}");
    (faces.unwrap(), diagnostics.iter().map(ToString::to_string).collect())
}

#[track_caller]
fn assert_warns(warnings: &[String], words: &[&str]) {
    let [only] = warnings else { panic!("expected one warning, found {warnings:?}") };
    assert!(words.iter().all(|word| only.contains(word)), "{only} lacks one of {words:?}");
}
