//! Reads the tables of a series (chapter 2). A faulty row costs only what it describes.

mod articles;
mod review;
mod rules;
mod schema;
mod texts;
mod types;

use std::collections::HashMap;
use std::sync::Arc;

use indexmap::IndexMap;
use ofml_lang::Interpreter;
use ofml_package::table::{Schema, TableSet};
use ofml_package::{Package, text};
use ofml_scene::{Code, Diagnostic, Diagnostics, PackageName, QualifiedName, excerpt};

pub(crate) use self::review::syntax_faults;
use self::schema::{Record, Sheet};
pub(crate) use self::texts::Texts;
use crate::code::steps;
use crate::definition::{HEIGHT, Metatype, Series, Strategy};
use crate::expression::prepare;
use crate::value::parse_number;

const CONTEXT_FILE: &str = "go_context.ofml";

/// The obsolete tables that would change an article. The others only serve a vendor's editor.
const OBSOLETE: [Schema; 1] = [Schema::new("go_propindex", &[])];

struct Reader<'a> {
    package: &'a PackageName,
    tables: TableSet<'a>,
    metatypes: IndexMap<String, Metatype>,
    diagnostics: Diagnostics,
}

/// The series in a folder, if that has its tables. `home` is the package's own folder.
pub(crate) fn read(folder: &Package, home: &Package) -> Option<Series> {
    let (_, series_name) = steps(home.name());
    let is_compiled = |stem: &&str| folder.contains(&format!("{stem}.ebase"));
    let stem = ["mt", &series_name].into_iter().find(is_compiled).unwrap_or("mt");
    let mut diagnostics = Diagnostics::default();
    let tables = TableSet::open(folder, stem, &mut diagnostics);
    if diagnostics.is_empty() && !tables.names().contains(schema::TYPES.name) {
        return None;
    }
    let mut reader =
        Reader { package: home.name(), tables, metatypes: IndexMap::new(), diagnostics };
    let info = reader.sheet(&schema::INFO);
    let strategy = reader.strategy(&info);
    let (interpreter, definitions) = reader.interpreter(folder);
    reader.types();
    let maps_variants = info.records().all(|record| record.text("key") != "skipVC2MT");
    let child_values = reader.child_values();
    let plain_numbers = reader.articles(maps_variants, &child_values);
    reader.rules();
    let words = definitions.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    let mut series = Series {
        metatypes: IndexMap::new(),
        strategy,
        child_values,
        children: reader.children(),
        positions: reader.positions(),
        plain_numbers,
        texts: Texts::read(&reader.sheet(&schema::TEXTS), [home, folder].into_iter()),
        interpreter,
        defined: words.map(str::to_owned).collect(),
        uses_height: false,
        diagnostics: Diagnostics::default(),
    };
    reader.note_obsolete();
    reader.review(&series);
    let metatypes = reader.metatypes.into_iter();
    series.metatypes = metatypes.map(|(id, metatype)| (id, Arc::new(metatype))).collect();
    series.diagnostics = reader.diagnostics;
    series.uses_height = definitions.contains(HEIGHT)
        || review::expressions(&series).any(|expression| expression.text.contains(HEIGHT));
    Some(series)
}

impl Reader<'_> {
    fn sheet(&mut self, schema: &'static Schema) -> Sheet {
        Sheet { schema, table: self.tables.read(schema, &|_, _| true, &mut self.diagnostics) }
    }

    /// The metatype that a row is about.
    fn owner(&mut self, record: Record<'_>) -> Option<&mut Metatype> {
        let id = record.text("id");
        if !self.metatypes.contains_key(id) {
            self.diagnostics.push(unknown(record, "id", "go_types has no metatype", id));
        }
        self.metatypes.get_mut(id)
    }

    /// The metatypes that a row is about, where an empty id or `*` stands for all.
    fn owners(&mut self, record: Record<'_>) -> Vec<&mut Metatype> {
        if is_for_all(record) {
            self.metatypes.values_mut().collect()
        } else {
            Vec::from_iter(self.owner(record))
        }
    }

    fn number(&self, record: Record<'_>) -> Option<QualifiedName> {
        let (own_manufacturer, own_series) = steps(self.package);
        let cell = |column| Some(record.text(column)).filter(|text| !text.is_empty());
        let package = PackageName::new(
            cell("manufacturer").unwrap_or(&own_manufacturer),
            cell("program").unwrap_or(&own_series),
        );
        Some(QualifiedName { package, base: cell("article_nr")?.into() })
    }

    fn strategy(&mut self, info: &Sheet) -> Strategy {
        let Some(record) = info.records().find(|record| record.text("key") == "configuration")
        else {
            return Strategy::default();
        };
        match &*record.text("value").to_lowercase() {
            "consistent" => Strategy::Consistent,
            "inconsistent" => Strategy::Inconsistent,
            "serial" => Strategy::Serial,
            _ => {
                self.diagnostics.push(unfit(record, "value", "consistent, inconsistent or serial"));
                Strategy::default()
            }
        }
    }

    /// With the text of the series' definitions.
    fn interpreter(&mut self, folder: &Package) -> (Interpreter, String) {
        if let Some(file) = self.diagnostics.take(folder.read(CONTEXT_FILE)).flatten() {
            let definitions = text::decode(&file.bytes).into_owned();
            let prepared = prepare(&file.location.to_string(), &definitions);
            let prepared = prepared.map_err(|fault| fault.or_at(&file.location));
            if let Some(interpreter) = self.diagnostics.take(prepared) {
                return (interpreter, definitions);
            }
        }
        (prepare(CONTEXT_FILE, "").expect("an empty context is valid"), String::new())
    }

    fn positions(&mut self) -> HashMap<String, f64> {
        let sheet = self.sheet(&schema::VALUE_ORDER);
        let position = |record: Record<'_>| {
            let number = self.diagnostics.take(numeric(record, "number"))?;
            Some((record.text("value").trim_start_matches('@').to_owned(), number))
        };
        sheet.records().filter_map(position).collect()
    }

    fn note_obsolete(&mut self) {
        for schema in &OBSOLETE {
            let table = self.tables.read(schema, &|_, _| true, &mut Diagnostics::default());
            if !table.rows.is_empty() {
                let message = format!("{} is obsolete, and is not read", schema.name);
                self.diagnostics.push(table.location.warning(Code::Unsupported, message));
            }
        }
    }
}

fn is_for_all(record: Record<'_>) -> bool {
    matches!(record.text("id"), "" | "*")
}

fn numeric(record: Record<'_>, column: &'static str) -> Result<f64, Diagnostic> {
    parse_number(record.text(column)).ok_or_else(|| unfit(record, column, "a number"))
}

/// For a cell that names what is not there. `lack` reads like "go_types has no metatype".
fn unknown(record: Record<'_>, column: &'static str, lack: &str, name: &str) -> Diagnostic {
    record.at(column).warning(Code::UnknownName, format!("{lack} {}", excerpt(name)))
}

fn unfit(record: Record<'_>, column: &'static str, expected: &str) -> Diagnostic {
    let message = format!("expected {expected}, found {}", excerpt(record.text(column)));
    record.at(column).error(Code::BadRow, message)
}

/// The index of the property that a cell names.
fn property(metatype: &mut Metatype, record: Record<'_>, column: &'static str) -> Option<usize> {
    let key = record.text(column);
    let index = metatype.index(key);
    if index.is_none() && !metatype.constants.contains_key(key) {
        let lack = format!("{} has no property", excerpt(&metatype.name.base));
        metatype.diagnostics.push(unknown(record, column, &lack, key));
    }
    index
}
