//! Catalogues in memory, and ways to look at what they make.

use std::sync::Arc;

use glam::DVec3;
use ofml_material::Materials;
use ofml_mesh::{Mesher, UpAxis};
use ofml_model::{Article, Limits, Runtime};
use ofml_odb::Database;
use ofml_package::{Library, Memory};
use ofml_scene::{PackageName, Part, QualifiedName, Scene, Value};

/// What every module of the package starts with. It takes no line of its own.
pub const HEADER: &str = "package ::acme::office; import ::ofml::oi::*; import ::ofml::go::*; ";

pub struct Fixture {
    pub runtime: Runtime,
    pub database: Arc<Database>,
    pub mesher: Arc<Mesher>,
}

pub fn package() -> PackageName {
    PackageName::new("acme", "office")
}

pub fn name(base: &str) -> QualifiedName {
    package().qualify(base)
}

impl Fixture {
    /// A catalogue with these files. Those without a folder lie in `::acme::office`.
    pub fn new(files: &[(&str, &str)]) -> Self {
        let storage = files.iter().fold(Memory::default(), |storage, &(file, text)| {
            if file.contains('/') {
                return storage.with(file, text);
            }
            let header = if file.ends_with(".cls") { HEADER } else { "" };
            storage.with(&format!("acme/office/1/{file}"), format!("{header}{text}"))
        });
        let library = Arc::new(Library::open(Arc::new(storage), "data").unwrap());
        let database = Arc::new(Database::new(library.clone()));
        let materials = Arc::new(Materials::new(library.clone()));
        let mesher = Arc::new(Mesher::new(library.clone(), materials, UpAxis::default()));
        // Only steps end a script here, so that no test depends on the clock.
        let limits =
            Limits { steps: 20_000_000, time: std::time::Duration::MAX, ..Limits::default() };
        let runtime = Runtime::new(library, database.clone(), mesher.clone()).with_limits(limits);
        Self { runtime, database, mesher }
    }

    pub fn article(&self, class: &str) -> Article {
        self.runtime.create(&name(class), "en").unwrap_or_else(|error| panic!("{error}"))
    }
}

/// A class `Thing` with these statements in its `initialize`, and these further members.
pub fn thing(statements: &str, members: &str) -> String {
    format!(
        "public class Thing : OiPart {{
            public func initialize(pFa, pNa) {{ OiPart::initialize(pFa, pNa); {statements} }}
            {members}
        }}"
    )
}

pub fn part<'a>(scene: &'a Scene, path: &str) -> &'a Part {
    let found = scene.parts.iter().find(|part| part.path == path);
    found.unwrap_or_else(|| panic!("no part {path} in {:?}", paths(scene)))
}

pub fn paths(scene: &Scene) -> Vec<&str> {
    scene.parts.iter().map(|part| part.path.as_str()).collect()
}

pub fn codes(scene: &Scene) -> Vec<&str> {
    scene.diagnostics.iter().map(|diagnostic| diagnostic.code.as_str()).collect()
}

pub fn symbol(name: &str) -> Value {
    Value::Symbol(name.into())
}

#[track_caller]
pub fn assert_near(found: DVec3, expected: [f64; 3]) {
    assert!(found.abs_diff_eq(expected.into(), 1e-9), "expected {expected:?}, found {found}");
}
