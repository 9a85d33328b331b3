//! Opening a catalogue, and what it holds.

mod editions;
mod model_files;
mod mount;

use std::io;
use std::path::Path;
use std::sync::Arc;

use ofml_cache::{Budget, DiskCache};
use ofml_material::Materials;
use ofml_mesh::{Mesher, UpAxis};
use ofml_metatype::Metatypes;
use ofml_model::Runtime;
use ofml_odb::{Database, Survey};
use ofml_package::{Disk, Library, Record, Storage};
use ofml_scene::{Diagnostic, Diagnostics, PackageName, QualifiedName};

use self::editions::Editions;
use self::model_files::ModelFiles;
use crate::index::Index;
use crate::pictures::Shelves;
use crate::{Blocks, Kind};

/// Files that stand for the package they lie in. Any other file is a model.
const PACKAGE_EXTENSIONS: [&str; 4] = ["alb", "cls", "csv", "ebase"];

/// Of this very build of the program, whose disk cache holds what no other has made.
const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), "+", env!("OFML_SOURCES"));

/// How a catalogue is read.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The axis that points up in 3DS files.
    pub three_ds_up: UpAxis,
    /// Where indexes and meshes are kept between runs.
    pub disk_cache: Option<Arc<DiskCache>>,
    /// The memory that its caches may hold.
    pub budget: Arc<Budget>,
}

impl Options {
    /// The same with its disk cache in a folder, or with none.
    pub fn with_cache(self, folder: Option<&Path>) -> Self {
        let open = |folder| Arc::new(DiskCache::open(folder, VERSION));
        Self { disk_cache: folder.map(open), ..self }
    }
}

/// OFML data with all its caches. Any number of threads can use it at once.
///
/// Files are read when they are first needed and not again: to see changes, open it anew. Only a
/// gCAD3D model file is read for each request.
pub struct Catalog {
    pub(crate) library: Arc<Library>,
    pub(crate) database: Arc<Database>,
    pub(crate) materials: Arc<Materials>,
    pub(crate) mesher: Arc<Mesher>,
    pub(crate) runtime: Arc<Runtime>,
    pub(crate) metatypes: Arc<Metatypes>,
    pub(crate) shelves: Shelves,
    pub(crate) index: Arc<Index>,
    /// The file, if the catalogue is one model file.
    pub(crate) model_file: Option<String>,
    files: Option<ModelFiles>,
    editions: Editions,
}

impl Catalog {
    /// Opens a data root, a package's folder or a model file.
    pub fn open(path: &Path, options: Options) -> io::Result<Self> {
        let path = path.canonicalize()?;
        let (Some(folder), Some(name), false) = (path.parent(), path.file_name(), path.is_dir())
        else {
            return Self::from_storage(Disk::new(&path)?, &path.to_string_lossy(), options);
        };
        let storage = Arc::new(Disk::new(folder)?);
        let library = Library::single(storage.clone(), &folder.to_string_lossy());
        let extension = path.extension().unwrap_or_default();
        let is_model =
            !PACKAGE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known));
        let model_file = is_model.then(|| name.to_string_lossy().into_owned());
        let files = ModelFiles::new(storage, options.clone());
        let files = Some(if is_model { files.with_parts_beside(folder) } else { files });
        Ok(Self { model_file, files, ..Self::new(library, options) })
    }

    /// Opens the data root or package in `storage`. The last steps of `root`, the path that the
    /// storage is known by, name a single package.
    pub fn from_storage(
        storage: impl Storage + 'static,
        root: &str,
        options: Options,
    ) -> io::Result<Self> {
        let storage = Arc::new(storage);
        let files = Some(ModelFiles::new(storage.clone(), options.clone()));
        Ok(Self { files, ..Self::new(Library::open(storage, root)?, options) })
    }

    pub(crate) fn new(library: Library, options: Options) -> Self {
        let editions = Editions::new(&library, options.clone());
        let library =
            Arc::new(library.with_disk_cache(options.disk_cache).with_budget(options.budget));
        let materials = Arc::new(Materials::new(library.clone()));
        let mesher = Arc::new(Mesher::new(library.clone(), materials.clone(), options.three_ds_up));
        let database = Arc::new(Database::new(library.clone()));
        let runtime = Arc::new(Runtime::new(library.clone(), database.clone(), mesher.clone()));
        let metatypes =
            Metatypes::new(library.clone(), runtime.clone(), database.clone(), mesher.clone());
        Self {
            shelves: Shelves::new(library.clone()),
            index: Arc::new(Index::new(library.budget())),
            library,
            database,
            materials,
            mesher,
            runtime,
            metatypes: Arc::new(metatypes),
            model_file: None,
            files: None,
            editions,
        }
    }

    /// Gives `work` a catalogue of the same data that has read nothing and is dropped afterwards,
    /// and records what it reads. It is for reading tables on this thread, and not for building.
    pub(crate) fn apart<T>(&self, work: impl FnOnce(&Self) -> T) -> (T, Record) {
        self.library.record(|library| {
            let library = Arc::new(library);
            let mesher = self.mesher.clone();
            let database = Arc::new(Database::new(library.clone()));
            let runtime = Arc::new(self.runtime.beside(library.clone(), database.clone()));
            let metatypes =
                Metatypes::new(library.clone(), runtime.clone(), database.clone(), mesher.clone());
            work(&Self {
                shelves: self.shelves.beside(library.clone()),
                index: self.index.clone(),
                materials: self.materials.clone(),
                library,
                database,
                mesher,
                runtime,
                metatypes: Arc::new(metatypes),
                model_file: None,
                files: None,
                editions: Editions::default(),
            })
        })
    }

    /// The packages whose contents count. The folder around a model file is none.
    pub(crate) fn packages(&self) -> Vec<&PackageName> {
        self.library.names().filter(|_| self.model_file.is_none()).collect()
    }

    /// The memory that its caches may hold.
    pub fn budget(&self) -> &Arc<Budget> {
        self.library.budget()
    }

    /// The name of the model file, if that is what was opened.
    pub fn model_file(&self) -> Option<&str> {
        self.model_file.as_deref()
    }

    /// Whether no package was found.
    pub fn is_empty(&self) -> bool {
        self.library.names().next().is_none()
    }

    /// All ODB names: by package, then in table order.
    pub fn odb_names(&self) -> Vec<QualifiedName> {
        self.of_each_package(|package| self.names_in(package, Kind::Block)).flatten().collect()
    }

    /// The blocks of each package, with their parameters.
    pub fn blocks(&self) -> impl Iterator<Item = (&PackageName, Blocks)> {
        self.of_each_package(|package| (package, self.blocks_of(package).0))
    }

    /// The problems of the folders' layout and of the registry.
    pub fn layout_diagnostics(&self) -> &[Diagnostic] {
        self.library.diagnostics()
    }

    /// A block's parameters and layers.
    pub fn survey(&self, name: &QualifiedName) -> Option<Arc<Survey>> {
        self.database.survey(name)
    }

    /// The problems of the layout, the archives and the tables as such.
    pub fn diagnostics(&self) -> Diagnostics {
        let of_packages = self.of_each_package(|package| self.block_names_of(package).diagnostics);
        self.library.diagnostics().iter().cloned().chain(of_packages.flatten()).collect()
    }

    /// How many shapes have been meshed, as opposed to found in the cache.
    pub fn shapes_meshed(&self) -> u64 {
        self.mesher.shapes_meshed() + self.files.as_ref().map_or(0, ModelFiles::shapes_meshed)
    }
}
