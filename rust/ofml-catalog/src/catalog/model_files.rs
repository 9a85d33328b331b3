//! Model files, which are known by their paths and belong to no package.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use glam::DVec3;
use ofml_cache::Cancel;
use ofml_import::{CATALOGUE_FOLDER, Format, ModelFormat, ModelOptions, Variable};
use ofml_material::Materials;
use ofml_mesh::{Mesher, Resolution};
use ofml_odb::{Parameter, ParameterKind, Survey};
use ofml_package::{Disk, Library, Package, Storage};
use ofml_scene::{Content, Diagnostic, Diagnostics, ImportedBy, Location, Part, Scene, Shape};
use parking_lot::Mutex;

use super::mount::{Mount, Place};
use crate::build::Tools;
use crate::{Catalog, Options, Request};

/// The folders of a catalogue's model files, each opened when it is first used.
pub(crate) struct ModelFiles {
    root: Place,
    /// The folder of catalogue parts beside the root, if the catalogue is one model file.
    beside_root: Option<Place>,
    options: Options,
    open: Mutex<HashMap<String, Arc<Folder>>>,
}

/// A folder as a package of its own.
struct Folder {
    mount: Arc<Mount>,
    library: Arc<Library>,
    materials: Arc<Materials>,
    mesher: Mesher,
}

pub(crate) struct ModelFile {
    folder: Arc<Folder>,
    name: String,
}

impl ModelFiles {
    pub fn new(storage: Arc<dyn Storage>, options: Options) -> Self {
        let root = Place { storage, path: String::new(), shown: String::new() };
        Self { root, beside_root: None, options, open: Mutex::default() }
    }

    /// Lets models in the root, which is this folder, reach the catalogue parts beside it.
    pub fn with_parts_beside(self, folder: &Path) -> Self {
        let parts = folder.with_file_name(CATALOGUE_FOLDER);
        // A link could lead anywhere.
        let is_folder = parts.symlink_metadata().is_ok_and(|found| found.is_dir());
        let beside_root = Disk::new(&parts).ok().filter(|_| is_folder).map(|disk| Place {
            storage: Arc::new(disk),
            path: String::new(),
            shown: format!("../{CATALOGUE_FOLDER}/"),
        });
        Self { beside_root, ..self }
    }

    /// The folder of a file and the catalogue parts beside that, and the file's own name.
    fn locate(&self, path: &str) -> Option<(Mount, String)> {
        let mut steps = path.split('/').filter(|step| !matches!(*step, "" | "."));
        let name = steps.next_back()?;
        let (mut own, mut beside) = (self.root.clone(), self.beside_root.clone());
        for step in steps {
            (own, beside) = (own.folder(step)?, own.folder(CATALOGUE_FOLDER));
        }
        let name = own.entry(name, false)?;
        Some((Mount::new(own, beside), name))
    }

    fn find(&self, path: &str) -> Option<ModelFile> {
        let (mount, name) = self.locate(path)?;
        let mut folders = self.open.lock();
        let entry = folders.entry(mount.own.shown.clone());
        let folder = entry.or_insert_with(|| Folder::new(mount, &self.options).into()).clone();
        Some(ModelFile { folder, name })
    }

    pub fn shapes_meshed(&self) -> u64 {
        self.open.lock().values().map(|folder| folder.mesher.shapes_meshed()).sum()
    }
}

impl Folder {
    fn new(mount: Mount, options: &Options) -> Self {
        let mount = Arc::new(mount);
        let library = Library::single(mount.clone(), "model").with_budget(options.budget.clone());
        let library = Arc::new(library.with_disk_cache(options.disk_cache.clone()));
        let materials = Arc::new(Materials::with_scope(library.clone(), &mount.own.shown));
        let mesher = Mesher::new(library.clone(), materials.clone(), options.three_ds_up);
        Self { mount, library, materials, mesher }
    }

    fn package(&self) -> &Package {
        let package = self.library.names().find_map(|name| self.library.package(name));
        package.expect("a single library has one package")
    }
}

impl ModelFile {
    /// From the catalogue's root.
    pub fn path(&self) -> String {
        self.folder.mount.shown(&self.name)
    }

    pub fn tools(&self) -> Tools<'_> {
        Tools { mesher: &self.folder.mesher, materials: &self.folder.materials }
    }

    /// A mesh file is shown as `imp` would show it.
    pub fn scene(&self, request: &Request) -> Scene {
        let package = self.folder.package();
        if let Some(format) = self.model_format() {
            let variables = &request.parameters;
            let options =
                ModelOptions { variables, resolution: request.resolution.get(), parallel: true };
            return (format.scene)(package, &self.name, &options);
        }
        let name = package.name().qualify(&self.name);
        let shape = Shape::Import { name, scale: DVec3::ONE, by: ImportedBy::Table };
        let part = Part::new("o1".into(), "imp", Content::Shape(Arc::new(shape)));
        Scene { parts: vec![part], ..Scene::default() }
    }

    /// Makes a location start at the catalogue's root, and not at the model's folder. A statement
    /// has no columns.
    pub fn relocate(&self, location: &mut Location) {
        if let Some(file) = &location.file {
            let line = location.line;
            *location = Location { line, ..Location::file(self.folder.mount.shown(&file.path)) };
        }
    }

    pub fn relocated(&self, diagnostics: &Diagnostics) -> Diagnostics {
        let relocated = |mut found: Diagnostic| {
            self.relocate(&mut found.location);
            found
        };
        diagnostics.iter().cloned().map(relocated).collect()
    }

    fn variables(&self) -> (Vec<Variable>, Diagnostics) {
        let read = |format: ModelFormat| (format.variables)(self.folder.package(), &self.name);
        self.model_format().map(read).unwrap_or_default()
    }

    fn model_format(&self) -> Option<ModelFormat> {
        Format::of(&self.name)?.model()
    }
}

impl Catalog {
    /// Whether a name ends like that of a model file: a gCAD3D model or a mesh file.
    pub fn is_model_name(name: &str) -> bool {
        Format::of(name).is_some()
    }

    /// The path of the model file that a request's name stands for.
    fn model_path<'a>(&'a self, name: &'a str) -> Option<&'a str> {
        self.model_file.as_deref().or(Self::is_model_name(name).then_some(name))
    }

    pub(crate) fn find_file(&self, name: &str) -> Option<ModelFile> {
        self.files.as_ref()?.find(self.model_path(name)?)
    }

    /// The variables of a model file as a block's parameters, in the order of their definitions,
    /// and the faults of its statements. `None` if there is no such file.
    pub fn survey_file(&self, name: &str) -> Option<Arc<Survey>> {
        let file = self.find_file(name)?;
        let (variables, diagnostics) = file.variables();
        let parameter = |Variable { name, default, .. }| Parameter {
            name,
            kind: ParameterKind::Number,
            default: Some(default.into()),
            suggestions: vec![default.into()],
        };
        let parameters = variables.into_iter().map(parameter).collect();
        Some(
            Survey { parameters, diagnostics: file.relocated(&diagnostics), ..Survey::default() }
                .into(),
        )
    }

    /// The other files that the model file of a request is made from, sorted, by their paths from
    /// the catalogue's root. This reads them all anew.
    pub fn referenced_files(&self, request: &Request) -> Vec<String> {
        let located = self.files.as_ref().zip(self.model_path(&request.name));
        let Some((files, (mount, name))) =
            located.and_then(|(files, path)| Some((files, files.locate(path)?)))
        else {
            return Vec::new();
        };
        let uncached = files.options.clone().with_cache(None);
        let file = ModelFile { folder: Folder::new(mount, &uncached).into(), name };
        // Opening a package reads its archives, whether or not the model needs them.
        file.folder.package();
        let before = file.folder.mount.files_read();
        let coarse = Request { resolution: Resolution::new(0.0), ..request.clone() };
        file.tools().build(file.path(), file.scene(&coarse), &coarse, &Cancel::default());
        let read = file.folder.mount.files_read();
        read.into_iter().filter(|path| !before.contains(path) && *path != file.path()).collect()
    }
}
