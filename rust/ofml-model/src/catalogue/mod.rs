//! What scripts can reach of their catalogue (appendix D): modules, text resources, ODB blocks,
//! mesh files and product data. They can reach nothing else.

mod classes;
mod modules;
pub(crate) mod resources;
pub(crate) mod vendor;

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use ofml_mesh::Mesher;
use ofml_odb::Database;
use ofml_package::Library;
use ofml_product::Products;
use ofml_scene::{PackageName, QualifiedName};

pub(crate) use self::classes::{Classes, Entry, find_class};
pub(crate) use self::modules::{Modules, read_module};
use self::resources::Resources;

/// One catalogue, shared by all its interpreters.
pub(crate) struct Catalogue {
    pub library: Arc<Library>,
    pub database: Arc<Database>,
    pub mesher: Arc<Mesher>,
    pub products: Products,
    contents: BTreeMap<PackageName, Contents>,
}

/// What is read from a package when it is first needed.
#[derive(Default)]
struct Contents {
    classes: OnceLock<Classes>,
    resources: OnceLock<Resources>,
}

impl Catalogue {
    pub fn new(library: Arc<Library>, database: Arc<Database>, mesher: Arc<Mesher>) -> Self {
        let contents = library.names().map(|name| (name.clone(), Contents::default())).collect();
        Self { products: Products::new(library.clone()), library, database, mesher, contents }
    }

    pub fn classes(&self, name: &PackageName) -> Option<&Classes> {
        let package = self.library.package(name)?;
        Some(self.contents.get(name)?.classes.get_or_init(|| Classes::read(package)))
    }

    fn resources(&self, name: &PackageName) -> Option<&Resources> {
        let package = self.library.package(name)?;
        Some(self.contents.get(name)?.resources.get_or_init(|| Resources::read(package)))
    }

    /// The package of a class, by its full name, unless it is predefined or from outside.
    pub fn package_of_class(&self, name: &str) -> Option<PackageName> {
        let name = Some(name).filter(|name| !modules::is_predefined(name))?;
        let package = QualifiedName::parse(name)?.package;
        self.contents.contains_key(&package).then_some(package)
    }
}
