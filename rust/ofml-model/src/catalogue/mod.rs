//! What scripts can reach of their catalogue (appendix D): modules, text resources, ODB blocks,
//! mesh files and product data. They can reach nothing else.

mod classes;
mod modules;
pub(crate) mod resources;
pub(crate) mod vendor;

use std::sync::Arc;

use ofml_mesh::Mesher;
use ofml_odb::Database;
use ofml_package::{Library, PerPackage};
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
    classes: PerPackage<Classes>,
    resources: PerPackage<Resources>,
}

impl Catalogue {
    pub fn new(library: Arc<Library>, database: Arc<Database>, mesher: Arc<Mesher>) -> Self {
        Self {
            products: Products::new(library.clone()),
            classes: PerPackage::new(&library),
            resources: PerPackage::new(&library),
            library,
            database,
            mesher,
        }
    }

    pub fn inherit(&self, earlier: &Self, is_unchanged: &dyn Fn(&PackageName) -> bool) {
        self.products.inherit(&earlier.products, is_unchanged);
        self.classes.inherit(&earlier.classes, is_unchanged);
        self.resources.inherit(&earlier.resources, is_unchanged);
    }

    pub fn classes(&self, name: &PackageName) -> Option<&Classes> {
        let package = self.library.package(name)?;
        self.classes.get(name, || Classes::read(package))
    }

    fn resources(&self, name: &PackageName) -> Option<&Resources> {
        let package = self.library.package(name)?;
        self.resources.get(name, || Resources::read(package))
    }

    /// The package of a class, by its full name, unless it is predefined or from outside.
    pub fn package_of_class(&self, name: &str) -> Option<PackageName> {
        let name = Some(name).filter(|name| !modules::is_predefined(name))?;
        let package = QualifiedName::parse(name)?.package;
        self.library.contains(&package).then_some(package)
    }
}
