//! Tests of packages, archives and tables.

mod archives;
mod confinement;
mod csv;
mod ebase;
mod layout;
mod limits;
#[cfg(unix)]
mod registry;
mod replacing;
mod stamps;
mod watching;

use std::sync::Arc;

use ofml_package::{Library, Memory, Package};
use ofml_scene::PackageName;

fn open(files: Memory) -> Library {
    Library::open(Arc::new(files), "").unwrap()
}

fn desks(library: &Library) -> &Package {
    library.package(&PackageName::new("acme", "desks")).unwrap()
}

fn text(package: &Package, name: &str) -> Option<String> {
    package.read(name).unwrap().map(|file| String::from_utf8(file.bytes).unwrap())
}
