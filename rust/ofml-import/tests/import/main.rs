//! Tests of the readers of mesh files, on small files with known contents.

mod flaws;
mod mtl;
mod three_ds;

use std::sync::Arc;

use ofml_material::Materials;
use ofml_package::{Library, Memory};
use ofml_scene::{Diagnostics, Material, Severity};

/// The faces of a file, with its materials made.
struct Faces {
    faces: ofml_import::Faces,
    materials: Vec<Arc<Material>>,
}

impl std::ops::Deref for Faces {
    type Target = ofml_import::Faces;

    fn deref(&self) -> &Self::Target {
        &self.faces
    }
}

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
    let faces = found.faces(&mut diagnostics).and_then(|(faces, _)| {
        let all = Materials::new(library.clone());
        let materials =
            faces.looks.materials(&faces.location, package.name(), &all, &mut diagnostics)?;
        Ok(Faces { faces, materials })
    });
    (diagnostics.take(faces), diagnostics)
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
