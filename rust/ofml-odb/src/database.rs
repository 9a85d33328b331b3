//! The ODBs of all the packages of a catalogue.

use std::sync::{Arc, PoisonError, Weak};

use ofml_cache::Cache;
use ofml_package::{Library, PerPackage};
use ofml_scene::{
    Code, Diagnostic, Location, PackageName, Parameters, QualifiedName, Scene, Symbol,
    SymbolSource, excerpt,
};
use rustc_hash::FxHashSet;

use crate::attach::KeyedTable;
use crate::cell::Evaluator;
use crate::rpn::{Machine, Scope};
use crate::symbols::SymbolFile;
use crate::tables::{Block, Tables};
use crate::{Survey, odb3d, survey};

const SYMBOL_MEBIBYTES: u64 = 64;

/// Each suggestion is a search through all names.
const MAX_SUGGESTIONS: usize = 50;

/// A catalogue's ODB tables. A package's tables are read when they are first used.
pub struct Database {
    pub(crate) library: Arc<Library>,
    pub(crate) symbol_files: Cache<QualifiedName, SymbolFile>,
    tables: PerPackage<Option<Tables>>,
}

impl Database {
    /// Reads nothing yet.
    pub fn new(library: Arc<Library>) -> Self {
        let tables = PerPackage::new(&library);
        Self { symbol_files: Cache::at_most(library.budget(), SYMBOL_MEBIBYTES), library, tables }
    }

    /// Takes over the tables of the packages that have not changed since `earlier` read them.
    pub fn inherit(&self, earlier: &Self, is_unchanged: &dyn Fn(&PackageName) -> bool) {
        self.tables.inherit(&earlier.tables, is_unchanged);
    }

    pub(crate) fn tables(&self, package: &PackageName) -> Option<&Tables> {
        let read = || self.library.package(package).map(Tables::read);
        self.tables.get(package, read)?.as_ref()
    }

    pub(crate) fn block(&self, name: &QualifiedName) -> Option<(&Tables, &Block)> {
        let tables = self.tables(&name.package)?;
        Some((tables, tables.block(&name.base)?))
    }

    /// A package's ODB names, in table order.
    pub fn names(&self, package: &PackageName) -> impl Iterator<Item = QualifiedName> {
        self.tables(package).into_iter().flat_map(|tables| {
            let package = &tables.package;
            tables.names().map(|base| QualifiedName { package: package.clone(), base: base.into() })
        })
    }

    /// Whether there is a block of this name.
    pub fn contains(&self, name: &QualifiedName) -> bool {
        self.tables(&name.package).is_some_and(|tables| tables.contains(&name.base))
    }

    /// The layers of a package's layer table, and whether each is visible.
    pub fn layers(&self, package: &PackageName) -> impl Iterator<Item = (&str, bool)> {
        self.tables(package).into_iter().flat_map(|tables| tables.layers.iter())
    }

    /// Whether a layer is visible, if a package's layer table says.
    pub fn stated_visibility(&self, package: &PackageName, layer: &str) -> Option<bool> {
        self.tables(package)?.layers.stated(layer)
    }

    /// A warning for each name in a package's tables of attach points that no block has.
    pub fn stray_attach_rows(&self, package: &PackageName) -> Vec<Diagnostic> {
        let Some(tables) = self.tables(package) else { return Vec::new() };
        let rows = tables.attach.iter().flat_map(KeyedTable::names);
        let mut strays: Vec<_> = rows.filter(|(name, _)| !tables.contains(name)).collect();
        if !strays.is_empty() {
            let flat: FxHashSet<_> = self.symbol_names(package).map(|name| name.base).collect();
            strays.retain(|(name, _)| !flat.contains(*name));
        }
        let warning = |(index, (name, location)): (usize, (&str, Location))| {
            let mut message = format!(
                "there is no ODB block {}, so its attach points are never used",
                excerpt(name)
            );
            if let Some(nearest) =
                (index < MAX_SUGGESTIONS).then(|| nearest(name, tables.names())).flatten()
            {
                message += &format!("; the nearest is {}", excerpt(nearest));
            }
            location.warning(Code::BadRow, message)
        };
        strays.into_iter().enumerate().map(warning).collect()
    }

    /// The problems of a package's files and tables that belong to no one block.
    pub fn diagnostics(&self, package: &PackageName) -> &[Diagnostic] {
        self.tables(package).map_or(&[], |tables| &tables.diagnostics)
    }

    /// The functions of a package that cannot be compiled, also those that nothing calls.
    pub fn function_faults(&self, package: &PackageName) -> impl Iterator<Item = Diagnostic> {
        self.tables(package).into_iter().flat_map(|tables| tables.functions.faults())
    }

    /// What can be said about a block without evaluating it.
    pub fn survey(&self, name: &QualifiedName) -> Option<Arc<Survey>> {
        let (tables, block) = self.block(name)?;
        let mut known = block.survey.lock().unwrap_or_else(PoisonError::into_inner);
        let library = Arc::downgrade(&self.library);
        known.take_if(|(surveyed_in, _)| !Weak::ptr_eq(surveyed_in, &library));
        let make = || (library, Arc::new(survey::survey(self, tables, block)));
        Some(known.get_or_insert_with(make).1.clone())
    }

    /// Evaluates a block for one configuration.
    pub fn evaluate(&self, name: &QualifiedName, parameters: &Parameters) -> Option<Scene> {
        let (tables, block) = self.block(name)?;
        let mut scene = odb3d::expand(self, tables, &block.objects, parameters);
        let scope = Scope { functions: &tables.functions, parameters, passed: None };
        let mut evaluator = Evaluator { machine: &mut Machine::default(), scope };
        scene.attachments = block.attach.evaluate(&mut evaluator, &mut scene.diagnostics);
        let source = SymbolSource::Block(name.clone(), Arc::new(parameters.clone()));
        scene.symbols.push(Symbol::of_article(source));
        Some(scene)
    }
}

/// The name that takes the fewest changes, letter case apart.
fn nearest<'a>(wanted: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let comparable =
        |name: &str| name.chars().take(64).flat_map(char::to_lowercase).collect::<String>();
    let wanted = comparable(wanted);
    names.min_by_key(|name| strsim::levenshtein(&wanted, &comparable(name)))
}
