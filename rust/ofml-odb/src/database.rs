//! The ODBs of all the packages of a catalogue.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use ofml_cache::Cache;
use ofml_package::Library;
use ofml_scene::{Diagnostic, PackageName, Parameters, QualifiedName, Scene, Symbol, SymbolSource};

use crate::cell::Evaluator;
use crate::rpn::{Machine, Scope};
use crate::symbols::SymbolFile;
use crate::tables::{Block, Tables};
use crate::{Survey, odb3d, survey};

const SYMBOL_MEBIBYTES: u64 = 64;

/// A catalogue's ODB tables. A package's tables are read when they are first used.
pub struct Database {
    pub(crate) library: Arc<Library>,
    pub(crate) symbol_files: Cache<QualifiedName, SymbolFile>,
    tables: BTreeMap<PackageName, OnceLock<Option<Tables>>>,
}

impl Database {
    /// Reads nothing yet.
    pub fn new(library: Arc<Library>) -> Self {
        let tables = library.names().map(|name| (name.clone(), OnceLock::new())).collect();
        Self { library, symbol_files: Cache::new(SYMBOL_MEBIBYTES), tables }
    }

    pub(crate) fn tables(&self, package: &PackageName) -> Option<&Tables> {
        let read = || self.library.package(package).map(Tables::read);
        self.tables.get(package)?.get_or_init(read).as_ref()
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
        let layers = self.tables(package).into_iter().flat_map(|tables| &tables.layers);
        layers.map(|(name, visible)| (name.as_str(), *visible))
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
        Some(block.survey.get_or_init(|| Arc::new(survey::survey(self, tables, block))).clone())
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
