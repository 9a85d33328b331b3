//! The ODB of one package. A block is compiled when it is first used.

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, Weak};

use indexmap::IndexMap;
use ofml_package::table::{Row, Schema, Table, TableSet, read_csv};
use ofml_package::{File, Library, Package};
use ofml_scene::{Code, Diagnostics, PackageName, excerpt};

use crate::Survey;
use crate::attach::{AttachRules, KeyedTable};
use crate::layers::Layers;
use crate::odb2d::Symbols;
use crate::odb3d::Objects;
use crate::rpn::{self, Functions, Names, Op};
use crate::schema::{self, ATTPT, FUNCS, LAYER, ODB3D, OPPATTPT, STDATTPT};

pub(crate) struct Tables {
    pub package: PackageName,
    pub functions: Functions,
    pub layers: Layers,
    /// The problems that concern the package and not one block.
    pub diagnostics: Diagnostics,
    pub symbols: OnceLock<Symbols>,
    geometry: Table,
    blocks: IndexMap<String, (Range<usize>, OnceLock<Block>)>,
    pub attach: [KeyedTable; 3],
}

/// All that the tables say about one ODB name.
pub(crate) struct Block {
    pub objects: Objects,
    pub attach: AttachRules,
    /// It also covers blocks of other packages, and so holds only in the library that it was made in.
    pub survey: Mutex<Option<(Weak<Library>, Arc<Survey>)>>,
}

impl Tables {
    pub fn read(package: &Package) -> Self {
        let mut diagnostics: Diagnostics = package.diagnostics().iter().cloned().collect();
        let set = TableSet::open(package, "odb", &mut diagnostics);
        let functions = set.read(&FUNCS, &call_each_other, &mut diagnostics);
        let functions = Functions::new(&functions, &mut diagnostics);

        let test = |texts: &[&str], _: &[Row]| all_compile(texts, &functions.names);
        let geometry = set.read(&ODB3D, &test, &mut diagnostics);
        let blocks = index_blocks(&geometry, &mut diagnostics);
        let attach = [&ATTPT, &OPPATTPT, &STDATTPT].map(|schema: &Schema| {
            KeyedTable::new(set.read(schema, &test, &mut diagnostics), &mut diagnostics)
        });
        let layers = set.read(&LAYER, &test, &mut diagnostics);
        let layers = Layers::read(&layers, &functions, &mut diagnostics);
        let package = package.name().clone();
        let symbols = OnceLock::new();
        Self { package, functions, layers, diagnostics, symbols, geometry, blocks, attach }
    }

    /// The ODB names, in table order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.blocks.keys().map(String::as_str)
    }

    pub fn contains(&self, name: &str) -> bool {
        self.blocks.contains_key(name)
    }

    pub fn block(&self, name: &str) -> Option<&Block> {
        let (rows, block) = self.blocks.get(name)?;
        let names = &self.functions.names;
        Some(block.get_or_init(|| Block {
            objects: Objects::compile(&self.geometry, rows.clone(), names),
            attach: AttachRules::compile(name, &self.attach, names),
            survey: Mutex::default(),
        }))
    }
}

/// Reads one CSV file on its own. The name of one of ODB's tables tells which columns it has.
pub fn read_table(file: &File, name: &str, diagnostics: &mut Diagnostics) -> Table {
    read_table_beside(None, file, name, diagnostics)
}

/// The same for a file that lies in a package, whose functions tell expressions from strings.
pub fn read_table_beside(
    package: Option<&Package>,
    file: &File,
    name: &str,
    diagnostics: &mut Diagnostics,
) -> Table {
    let schema = schema::ALL.into_iter().find(|schema| schema.name.eq_ignore_ascii_case(name));
    let mut table = match schema {
        Some(own) if own.name == FUNCS.name => {
            read_csv(file, schema, &[], &call_each_other, diagnostics)
        }
        Some(_) => {
            let names = package.map(function_names).unwrap_or_default();
            read_csv(file, schema, &[], &|texts, _| all_compile(texts, &names), diagnostics)
        }
        None => read_csv(file, None, &[], &|_, _| true, diagnostics),
    };
    let standard_columns = schema.map_or(usize::MAX, Schema::standard_columns);
    if table.rows.iter().all(|row| row.fields.iter().skip(standard_columns).all(String::is_empty)) {
        table.columns.truncate(standard_columns);
        table.rows.iter_mut().for_each(|row| row.fields.truncate(standard_columns));
    }
    table
}

/// The faults of the package's `funcs` table are not those of the file that is being read.
fn function_names(package: &Package) -> Names {
    let ignored = &mut Diagnostics::default();
    let table = TableSet::open(package, "odb", ignored).read(&FUNCS, &call_each_other, ignored);
    Functions::names_in(&table.rows)
}

/// Whether the texts are expressions, if `rows` are the functions.
fn call_each_other(texts: &[&str], rows: &[Row]) -> bool {
    all_compile(texts, &Functions::names_in(rows))
}

/// Whether the texts are expressions that call only what exists.
pub(crate) fn all_compile(texts: &[&str], functions: &Names) -> bool {
    let is_known = |op: &Op| !matches!(op, Op::Unknown(_));
    texts.iter().all(|text| rpn::compile(text, functions).is_ok_and(|ops| ops.iter().all(is_known)))
}

/// Sections 2.1 and 3.1. A name that is repeated on the next rows continues its block.
pub(crate) fn index_blocks<B>(
    table: &Table,
    diagnostics: &mut Diagnostics,
) -> IndexMap<String, (Range<usize>, OnceLock<B>)> {
    let mut spans: Vec<(&str, Range<usize>)> = Vec::new();
    for (index, row) in table.rows.iter().enumerate() {
        match (row.field(0), spans.last_mut()) {
            (name, Some((current, span))) if name.is_empty() || name == *current => span.end += 1,
            ("", _) => {
                let location = table.locate(row).in_column("odb_name");
                diagnostics
                    .push(location.error(Code::BadRow, "the row stands before any ODB name"));
            }
            (name, _) => spans.push((name, index..index + 1)),
        }
    }
    let mut blocks = IndexMap::new();
    for (name, span) in spans {
        let line = table.rows[span.start].line;
        if let Some((earlier, _)) = blocks.insert(name.to_owned(), (span, OnceLock::new())) {
            let location = table.locate(&table.rows[earlier.start]).in_column("odb_name");
            let message =
                format!("{} is defined again in line {line}, which is used", excerpt(name));
            diagnostics.push(location.warning(Code::DuplicateName, message));
        }
    }
    blocks
}
