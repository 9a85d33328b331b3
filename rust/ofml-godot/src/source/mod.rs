//! A catalogue's data, opened by whichever thread first needs it.

mod storage;
mod successor;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use godot::classes::{Os, ProjectSettings};
use godot::prelude::*;
use ofml_cache::Budget;
use ofml_catalog::{Catalog, Control, LookupError, Model, Options, Request, Survey};
use ofml_package::{Memory, Watch};
use ofml_scene::{Code, Diagnostic, Location, excerpt};

pub use self::storage::PROJECT_FOLDER_FILE;
use self::storage::{Packed, naming_path};
pub use self::successor::Version;
use self::successor::watch_for;
use crate::recipe::Recipe;
use crate::workers;

/// One of a catalogue's ways to build.
type Method<'a> = &'a dyn Fn(&Catalog, &Request) -> Result<Model, LookupError>;

pub struct Source {
    /// As the user wrote it.
    path: String,
    /// Where that is in the file system; `None` inside a packed game.
    on_disk: Option<PathBuf>,
    options: Options,
    /// The sales region whose versions of the packages are used.
    region: Option<String>,
    watch: Arc<Watch>,
    version: Version,
    is_in_editor: bool,
    catalog: OnceLock<Result<Catalog, Diagnostic>>,
}

impl Source {
    pub fn new(path: String, options: Options, region: Option<String>) -> Self {
        let global = PathBuf::from(ProjectSettings::singleton().globalize_path(&path).to_string());
        let is_exported = Os::singleton().has_feature("template");
        let is_packed = path.starts_with("res://") && (is_exported || !global.exists());
        let on_disk = (!is_packed).then_some(global);
        Self {
            watch: watch_for(on_disk.as_deref()),
            version: Version::default(),
            is_in_editor: godot::init::is_editor_hint(),
            catalog: OnceLock::new(),
            path,
            on_disk,
            options,
            region,
        }
    }

    /// As the user wrote it.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// The data, if it has any package.
    pub fn catalog(&self) -> Result<&Catalog, Diagnostic> {
        match self.opened()? {
            _ if self.path.is_empty() => Err(unreadable("the catalogue has no path".into())),
            catalog if catalog.is_empty() => {
                Err(unreadable(format!("{} holds no OFML package", excerpt(&self.path))))
            }
            catalog => Ok(catalog),
        }
    }

    /// The data, also if that is only model files or nothing.
    pub fn opened(&self) -> Result<&Catalog, Diagnostic> {
        self.catalog.get_or_init(|| self.open()).as_ref().map_err(Diagnostic::clone)
    }

    /// The model file that a node's name stands for, which needs no package.
    fn model_name<'a>(&'a self, name: &'a str) -> Option<&'a str> {
        let own = self.path.rsplit(['/', '\\']).next().unwrap_or_default();
        [own, name].into_iter().find(|name| Catalog::is_model_name(name))
    }

    /// The parameters of a block, or the variables of a model file.
    pub fn survey(&self, name: &str) -> Option<Arc<Survey>> {
        let catalog = self.opened().ok()?;
        match self.model_name(name) {
            Some(file) => catalog.survey_file(file),
            None => catalog.survey(&catalog.resolve(name)?),
        }
    }

    fn open(&self) -> Result<Catalog, Diagnostic> {
        let options = self.options.clone();
        let opened = match &self.on_disk {
            _ if self.path.is_empty() => Catalog::from_storage(Memory::default(), "", options),
            Some(path) if path == self.watch.root() => {
                self.watch.note("");
                let opened = self.watch.storage();
                opened.and_then(|(folder, root)| Catalog::from_storage(folder, &root, options))
            }
            Some(path) => {
                self.watch.note(&path.file_name().unwrap_or_default().to_string_lossy());
                Catalog::open(path, options)
            }
            None => {
                let file = self.model_name("").unwrap_or_default();
                let folder = &self.path[..self.path.len() - file.len()];
                Catalog::from_storage(Packed::new(folder), &naming_path(folder), options)
            }
        };
        let opened = opened.map(|catalog| catalog.in_region(self.region.as_deref()));
        opened.map_err(|error| unreadable(format!("cannot open {}: {error}", excerpt(&self.path))))
    }

    /// Asks the catalogue, and waits. One that cannot be opened has nothing.
    pub fn query<T: Default + Send>(&self, question: impl FnOnce(&Catalog) -> T + Send) -> T {
        workers::urgent().run(|| self.catalog().map(question).unwrap_or_default())
    }

    /// The files beside those of the catalogue's own path that have been read.
    pub fn files_read(&self) -> Vec<PathBuf> {
        self.watch.paths().into_iter().filter(|path| Some(path) != self.on_disk.as_ref()).collect()
    }

    pub fn budget(&self) -> &Arc<Budget> {
        &self.options.budget
    }

    /// Gives a model whatever happens, because nodes wait for it.
    pub fn build(&self, recipe: &Recipe, control: &Control<'_>) -> Model {
        let method = |catalog: &Catalog, request: &Request| catalog.build_with(request, control);
        let model = self.build_request(&recipe.request, &method);
        match recipe.stand_in_request().filter(|_| model.parts.is_empty()) {
            Some(request) => {
                Model { diagnostics: model.diagnostics, ..self.build_request(&request, &method) }
            }
            None => model,
        }
    }

    fn build_request(&self, request: &Request, method: Method<'_>) -> Model {
        let build_in = |catalog: &Catalog, request: &Request| {
            let build =
                || method(catalog, request).unwrap_or_else(|error| catalog.not_found(error));
            catalog.reading(request, build)
        };
        let failed = |reasons: Vec<Diagnostic>| Model::failed(&request.name, reasons);
        let build = || {
            let built = match self.model_name(&request.name) {
                Some(name) if request.scene.is_none() => {
                    let request = Request { name: name.to_owned(), ..request.clone() };
                    self.opened().map(|catalog| {
                        self.watch_references(catalog, &request);
                        build_in(catalog, &request)
                    })
                }
                _ if request.name.is_empty() && request.scene.is_none() => {
                    self.opened().map(|_| Model::default())
                }
                _ if request.scene.is_some() => {
                    self.opened().map(|catalog| build_in(catalog, request))
                }
                _ => self.catalog().map(|catalog| build_in(catalog, request)),
            };
            built.unwrap_or_else(|diagnostic| failed(vec![diagnostic]))
        };
        catch_unwind(AssertUnwindSafe(build)).unwrap_or_else(|_| {
            failed(vec![Location::default().error(Code::Internal, "building this article failed")])
        })
    }

    fn watch_references(&self, catalog: &Catalog, request: &Request) {
        // What a lone file refers to is read past the watch, and finding it out takes a build.
        if self.is_in_editor && self.on_disk.as_deref().is_some_and(|path| path.is_file()) {
            catalog.referenced_files(request).iter().for_each(|file| self.watch.note(file));
        }
    }
}

impl ofml_planning::Source for Source {
    fn catalog(&self) -> Result<&Catalog, Diagnostic> {
        self.catalog()
    }

    fn build_parts(&self, request: &Request) -> Model {
        self.build_request(request, &Catalog::build_parts)
    }

    fn budget(&self) -> &Arc<Budget> {
        self.budget()
    }

    fn run(&self, work: &mut (dyn FnMut() + Send)) {
        workers::get().run(work);
    }
}

fn unreadable(message: String) -> Diagnostic {
    Location::default().error(Code::Unreadable, message)
}
