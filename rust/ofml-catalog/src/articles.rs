//! The catalogue's OFML classes.

use std::io;
use std::path::Path;

use ofml_model::Event;
use ofml_package::{File, Library};
use ofml_scene::{Diagnostic, Diagnostics, QualifiedName};

use crate::{Article, Catalog, Options};

impl Catalog {
    /// The classes that can be articles, and the faults of the files that were read to find them.
    pub fn article_names(&self) -> (Vec<QualifiedName>, Diagnostics) {
        let mut names = Vec::new();
        let mut diagnostics = Diagnostics::default();
        for (package, (classes, _)) in self.of_each_package(|name| (name, self.classes_of(name))) {
            names.extend(classes.articles.iter().map(|name| package.qualify(name)));
            diagnostics.extend(classes.diagnostics);
        }
        (names, diagnostics)
    }

    /// Makes an instance of a class, with its texts in a language such as `en`. To see it, put
    /// its scene into a [`crate::Request`].
    pub fn create(&self, class: &QualifiedName, language: &str) -> Result<Article, Diagnostic> {
        self.runtime.create(class, language).map(Article::from)
    }
}

/// Runs a file of OFML code as a program. It can import from its own package, and from the others
/// of its data root if it lies in one.
pub fn run_program(
    path: &Path,
    on_event: impl FnMut(Event) + Send + 'static,
) -> io::Result<Diagnostics> {
    File::open(path)?;
    let path = path.canonicalize()?;
    let folder = path.parent().unwrap_or(&path);
    let file = path.file_name().unwrap_or_default().to_string_lossy();
    let (library, package) = Library::around(folder)?;
    let catalog = Catalog::new(library, Options::default());
    Ok(catalog.runtime.run(&package, &file, on_event))
}
