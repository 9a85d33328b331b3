//! Value combination tables (OCD section 2.21).

use std::sync::OnceLock;

use ofml_package::table::TableSet;
use ofml_package::text::Notation;
use ofml_scene::{Absence, Code, Diagnostic, Diagnostics, Location};
use rustc_hash::FxHashMap;

use super::schema::combination::{PROPERTY, SCHEMA, VALUE};
use super::{Key, Record, Sheet};
use crate::value::{Value, upper};

/// One table, with a column for each property.
#[derive(Default)]
pub(crate) struct Combination {
    columns: Vec<String>,
    /// A cell can hold several values, and a row can end early.
    rows: Vec<Vec<Vec<Value>>>,
    /// For each column, why it cannot be compared with numbers.
    ambiguities: Vec<Option<Diagnostic>>,
}

impl Combination {
    fn new(sheet: &Sheet) -> Result<Self, Diagnostic> {
        let (mut table, mut records) = (Self::default(), Vec::new());
        for line in sheet.keys() {
            let mut cells: Vec<Vec<Value>> = Vec::new();
            for record in sheet.rows(line) {
                let name = upper(record.required(PROPERTY)?);
                let column = table.column(&name).unwrap_or_else(|| {
                    table.columns.push(name);
                    records.push(Vec::new());
                    table.columns.len() - 1
                });
                cells.resize(cells.len().max(column + 1), Vec::new());
                cells[column].push(Value::text(record.text(VALUE)));
                records[column].push(record);
            }
            table.rows.push(cells);
        }
        table.ambiguities = records.iter().map(|column| ambiguity(column)).collect();
        Ok(table)
    }

    /// Fails if a cell of this column could be two different numbers.
    pub fn check_numbers(&self, column: usize) -> Result<(), Diagnostic> {
        self.ambiguities[column].clone().map_or(Ok(()), Err)
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|own| own == name)
    }

    pub fn size(&self) -> usize {
        self.rows.len()
    }

    /// The rows that have each key's value in its column, as functions from a column to its cell.
    pub fn matching<'a, 'k>(
        &'a self,
        keys: &'k [(usize, Value)],
    ) -> impl Iterator<Item = impl Fn(usize) -> &'a [Value] + use<'a>> + use<'a, 'k> {
        let cells = |row: &'a Vec<Vec<Value>>| move |at: usize| row.get(at).map_or(&[][..], |c| c);
        self.rows.iter().map(cells).filter(move |cell| {
            keys.iter().all(|(column, key)| cell(*column).iter().any(|own| own.matches(key)))
        })
    }
}

/// Cells stay texts, which are read as numbers one by one. So each must be clear on its own, and
/// also beside the others.
fn ambiguity(column: &[Record<'_>]) -> Option<Diagnostic> {
    let notations = [Notation::default(), Notation::of(column.iter().map(|own| own.text(VALUE)))];
    column.iter().find_map(|record| {
        let cause = notations.iter().find_map(|own| own.standard(record.text(VALUE)).err())?;
        Some(record.fault(VALUE, cause))
    })
}

type Lazy = (Sheet, OnceLock<Result<Combination, Diagnostic>>);

/// All such tables of a database, by the name that relations use.
pub(crate) struct Combinations(FxHashMap<String, Lazy>);

impl Combinations {
    pub fn read(tables: &TableSet<'_>, diagnostics: &mut Diagnostics) -> Self {
        let read = |file: String| {
            let name = upper(file.strip_suffix("_tbl")?);
            let sheet = Sheet::read(tables, (&file, SCHEMA), Key::Identifier, diagnostics);
            (!sheet.is_empty()).then(|| (name, (sheet, OnceLock::new())))
        };
        Self(tables.names().into_iter().filter_map(read).collect())
    }

    /// A table. That it is missing is a diagnostic without a place.
    pub fn get(&self, name: &str) -> Result<&Combination, Diagnostic> {
        let Some((sheet, table)) = self.0.get(name) else {
            let absence = Absence::Table(format!("{}_tbl", name.to_lowercase()));
            let warning = Location::default().warning(Code::MissingTable, absence.to_string());
            return Err(warning.for_lack_of(absence));
        };
        table.get_or_init(|| Combination::new(sheet)).as_ref().map_err(Clone::clone)
    }
}
