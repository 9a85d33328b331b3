//! gCAD3D's `.gcad` and `.gcaz` models, read into a [`Scene`]. `docs/gcad3d.md` says what is read.
//!
//! ```
//! use std::sync::Arc;
//!
//! use ofml_gcad::Options;
//! use ofml_package::{Library, Memory};
//!
//! let files = Memory::default().with("ball.gcad", "V1=20 # radius\nB1=SPH P(0 0 V1) V1");
//! let library = Library::single(Arc::new(files), "models");
//! let package = library.names().find_map(|name| library.package(name)).unwrap();
//!
//! let larger = [("V1".to_owned(), 50.0.into())].into();
//! let is_mesh_file = |_: &str| false;
//! let options = Options { variables: &larger, resolution: 0.5, parallel: true, is_mesh_file };
//! assert_eq!(ofml_gcad::read(package, "ball.gcad", &options).parts[0].kind, "sphere");
//! assert_eq!(ofml_gcad::variables(package, "ball.gcad", is_mesh_file).0[0].comment, "radius");
//! ```
//!
//! The steps are modules: `source` gives lines and tokens, `language` reads them in order,
//! `construct` makes the exact objects of `geometry`, `tessellate` divides those, and `scene`
//! gathers the result.

mod construct;
mod drawing;
mod effort;
mod fault;
mod geometry;
mod language;
mod limits;
mod scene;
mod shape;
mod source;
mod tessellate;
mod value;

use ofml_package::Package;
use ofml_scene::{Diagnostics, Parameters, Scene};

use crate::language::Reader;

/// The endings of gCAD3D's models: plain, and packed.
pub const EXTENSIONS: [&str; 2] = ["gcad", "gcaz"];

/// The folder that `CATALOG/` stands for: within the model's folder, or beside it.
pub const CATALOGUE_FOLDER: &str = "ctlg";

/// How to read a model.
#[derive(Clone, Copy, Debug)]
pub struct Options<'a> {
    /// Numbers in place of those that the model gives its variables, by names such as `V20`.
    pub variables: &'a Parameters,
    /// From 0 to 1. At 0.5, chords keep to the model's own tolerance.
    pub resolution: f64,
    /// Whether to tessellate on the current rayon pool. The result is the same.
    pub parallel: bool,
    /// Whether a name is that of a mesh file that can be a sub-model. Its part only names it.
    pub is_mesh_file: fn(&str) -> bool,
}

/// A variable that the main model sets to a constant.
#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    /// Such as `V20`.
    pub name: String,
    /// The constant, in the model's own units.
    pub default: f64,
    /// The comment after its definition.
    pub comment: String,
}

/// Reads the model at `path` in a package, with what it refers to. A statement that fails costs
/// only its own object and those made from it.
pub fn read(package: &Package, path: &str, options: &Options<'_>) -> Scene {
    let mut reader = Reader::new(package, path, options.is_mesh_file);
    let drawing = reader.main(path, options.variables);
    let made = scene::scene(&drawing, package.name(), options);
    reader.diagnostics.include(&made.diagnostics);
    Scene { diagnostics: reader.diagnostics, ..made }
}

/// A model's variables in the order of their definitions, and the faults of its statements.
/// Nothing is tessellated.
pub fn variables(
    package: &Package,
    path: &str,
    is_mesh_file: fn(&str) -> bool,
) -> (Vec<Variable>, Diagnostics) {
    let mut reader = Reader::new(package, path, is_mesh_file);
    reader.main(path, &Parameters::new());
    (reader.variables, reader.diagnostics)
}
