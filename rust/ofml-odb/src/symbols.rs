//! The 2D symbols of a catalogue: blocks of `odb2d`, and EGM files.

use std::sync::Arc;

use ofml_cache::Weigh;
use ofml_scene::layer::is_shown_by_default;
use ofml_scene::{
    Code, Diagnostic, Diagnostics, Figure, Location, Mark, PackageName, QualifiedName, Symbol,
    SymbolSource,
};

use crate::odb2d::{self, Symbols};
use crate::tables::Tables;
use crate::{Database, egm};

/// The endings that a symbol's file is looked for with.
const ENDINGS: [&str; 3] = [".egms", ".egm", ""];

/// An EGM file that has been read.
pub(crate) struct SymbolFile {
    marks: Arc<[Mark]>,
    diagnostics: Diagnostics,
}

impl Weigh for SymbolFile {
    fn bytes(&self) -> usize {
        let points = self.marks.iter().map(|mark| match &mark.figure {
            Figure::Line(points) | Figure::Area(points, _) => size_of_val(&**points),
            _ => 0,
        });
        size_of_val(&*self.marks) + points.sum::<usize>()
    }
}

impl Database {
    fn symbols(&self, package: &PackageName) -> Option<(&Tables, &Symbols)> {
        let (tables, files) = (self.tables(package)?, self.library.package(package)?);
        Some((tables, tables.symbols.get_or_init(|| Symbols::read(files, &tables.functions.names))))
    }

    /// The names in a package's `odb2d`, in table order.
    pub fn symbol_names(&self, package: &PackageName) -> impl Iterator<Item = QualifiedName> {
        self.symbols(package).into_iter().flat_map(|(tables, symbols)| {
            let package = &tables.package;
            symbols
                .names()
                .map(|base| QualifiedName { package: package.clone(), base: base.into() })
        })
    }

    /// The faults of a package's `odb2d` that need no evaluation to show.
    pub fn symbol_faults(&self, package: &PackageName) -> Vec<Diagnostic> {
        let Some((tables, symbols)) = self.symbols(package) else { return Vec::new() };
        let blocks =
            symbols.names().filter_map(|name| symbols.block(name, &tables.functions.names));
        symbols.diagnostics.iter().cloned().chain(blocks.flat_map(odb2d::Block::faults)).collect()
    }

    /// Whether there is an EGM file of this name.
    pub fn has_symbol_file(&self, name: &QualifiedName) -> bool {
        let Some(package) = self.library.package(&name.package) else { return false };
        ENDINGS.iter().any(|ending| package.contains(&format!("{}{ending}", name.base)))
    }

    /// The marks of a symbol in its own frame. A block that `odb2d` lacks has none.
    pub fn marks(&self, symbol: &Symbol, diagnostics: &mut Diagnostics) -> Vec<Mark> {
        let (mut marks, package) = match &symbol.source {
            SymbolSource::Drawn(marks) | SymbolSource::Note(marks) => (marks.clone(), None),
            SymbolSource::File(name) => (
                self.symbol_file(name, &symbol.location, diagnostics).to_vec(),
                Some(&name.package),
            ),
            SymbolSource::Block(name, parameters) => {
                let Some((tables, symbols)) = self.symbols(&name.package) else { return vec![] };
                diagnostics.include(&symbols.diagnostics);
                let block = symbols.block(&name.base, &tables.functions.names);
                let expand = |block| odb2d::expand(self, tables, block, parameters, diagnostics);
                (block.map(expand).unwrap_or_default(), Some(&name.package))
            }
        };
        for mark in &mut marks {
            if let Some(layer) = &mark.layer {
                let stated = package.and_then(|package| self.stated_visibility(package, layer));
                mark.visible &= stated.unwrap_or_else(|| is_shown_by_default(layer));
            }
        }
        marks
    }

    /// The marks of the EGM file that is asked for at `location`.
    pub(crate) fn symbol_file(
        &self,
        name: &QualifiedName,
        location: &Location,
        diagnostics: &mut Diagnostics,
    ) -> Arc<[Mark]> {
        let file = self.symbol_files.get(name, || self.read_symbol_file(name));
        diagnostics.extend(file.diagnostics.iter().map(|own| own.clone().or_at(location)));
        file.marks.clone()
    }

    fn read_symbol_file(&self, name: &QualifiedName) -> SymbolFile {
        let files = ENDINGS.map(|ending| format!("{}{ending}", name.base));
        let package = self.library.package(&name.package);
        let found = files.iter().find_map(|file| package?.read(file).transpose());
        let found = found.unwrap_or_else(|| {
            let reason = self.library.explain_absence(&name.package, &files[0]);
            Err(Location::default()
                .warning(Code::MissingSymbol, reason.to_string())
                .for_lack_of(reason))
        });
        let mut diagnostics = Diagnostics::default();
        let marks = diagnostics.take(found).map(|file| egm::read(&file, &mut diagnostics));
        SymbolFile { marks: marks.unwrap_or_default().into(), diagnostics }
    }
}
