//! A catalogue's data, opened by whichever thread first needs it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::OnceLock;

use godot::classes::{Os, ProjectSettings};
use godot::prelude::*;
use ofml_catalog::{Article, Catalog, Kind, Model, Options, Request};
use ofml_scene::{Code, Diagnostic, Location, QualifiedName, excerpt};

use super::storage::Packed;
use crate::workers;

pub struct Source {
    /// As the user wrote it.
    path: String,
    /// Where that is in the file system; `None` inside a packed game.
    on_disk: Option<PathBuf>,
    options: Options,
    catalog: OnceLock<Result<Catalog, Diagnostic>>,
}

impl Source {
    pub fn new(path: &str, options: Options) -> Self {
        let path = if path.is_empty() || path.contains(':') || path.starts_with(['/', '\\']) {
            path.to_owned()
        } else {
            format!("res://{path}")
        };
        let global = PathBuf::from(ProjectSettings::singleton().globalize_path(&path).to_string());
        let is_exported = Os::singleton().has_feature("template");
        let is_packed = path.starts_with("res://") && (is_exported || !global.exists());
        Self { path, on_disk: (!is_packed).then_some(global), options, catalog: OnceLock::new() }
    }

    pub fn catalog(&self) -> Result<&Catalog, Diagnostic> {
        self.catalog.get_or_init(|| self.open()).as_ref().map_err(Diagnostic::clone)
    }

    fn open(&self) -> Result<Catalog, Diagnostic> {
        let fault = |message: String| Location::default().error(Code::Unreadable, message);
        if self.path.is_empty() {
            return Err(fault("the catalogue has no path".into()));
        }
        let opened = match &self.on_disk {
            Some(path) => Catalog::open(path, self.options),
            None => Catalog::from_storage(Packed::new(&self.path), &self.path, self.options),
        };
        match opened {
            Ok(catalog) if catalog.is_empty() => {
                Err(fault(format!("{} holds no OFML package", excerpt(&self.path))))
            }
            Ok(catalog) => Ok(catalog),
            Err(error) => Err(fault(format!("cannot open {}: {error}", excerpt(&self.path)))),
        }
    }

    /// Asks the catalogue, and waits. One that cannot be opened has nothing. The question gets
    /// threads of its own, so that it does not queue behind builds.
    pub fn query<T: Default + Send>(&self, question: impl FnOnce(&Catalog) -> T + Send) -> T {
        workers::start().run(|| self.catalog().map(question).unwrap_or_default())
    }

    /// Cuts short the builds that are running.
    pub fn abandon(&self) {
        if let Some(Ok(catalog)) = self.catalog.get() {
            catalog.abandon();
        }
    }

    /// Makes an instance of a class, and gives its qualified name with it.
    pub fn create(
        &self,
        name: &str,
        language: &str,
    ) -> Result<(QualifiedName, Article), Vec<Diagnostic>> {
        let catalog = self.catalog().map_err(|fault| vec![fault])?;
        let found = catalog.find(name, &[Kind::Class]);
        let (_, class) = found.map_err(|error| catalog.not_found(error).diagnostics.to_vec())?;
        let article = catalog.create(&class, language).map_err(|fault| vec![fault])?;
        Ok((class, article))
    }

    /// Gives a model whatever happens, because nodes wait for it.
    pub fn build(&self, request: &Request) -> Model {
        let failed = |reasons: Vec<Diagnostic>| Model::failed(&request.name, reasons);
        let build = || match self.catalog() {
            Ok(catalog) if request.name.is_empty() && catalog.model_file().is_none() => {
                Model::default()
            }
            Ok(catalog) => catalog.build(request).unwrap_or_else(|error| catalog.not_found(error)),
            Err(diagnostic) => failed(vec![diagnostic]),
        };
        catch_unwind(AssertUnwindSafe(build)).unwrap_or_else(|_| {
            failed(vec![Location::default().error(Code::Internal, "building this article failed")])
        })
    }
}
