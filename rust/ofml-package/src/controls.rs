//! Control tables, in which a series sets options of the runtime (application note AN-2006-01).

use ofml_scene::{Diagnostics, Location};

use crate::Package;
use crate::table::{Column, Schema, Table, TableSet};

const COLUMNS: &[Column] = &[
    Column::text("type").or("option"),
    Column::text("args").or("argument"),
    Column::text("value"),
];

/// The tables that concern a series as a whole, and its product data. No option is in both.
const TABLES: [Schema; 2] =
    [Schema::new("proginfo", COLUMNS), Schema::new("epdfproductdb", COLUMNS)];

/// One row of a control table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Control {
    option: String,
    /// What limits the row to some articles; mostly empty.
    pub argument: String,
    /// Its value, with the spaces that quotes have kept.
    pub value: String,
    /// Where it is.
    pub location: Location,
}

/// The options of one series.
#[derive(Clone, Debug, Default)]
pub struct Controls {
    rows: Vec<Control>,
    /// The problems of the tables as such.
    pub diagnostics: Diagnostics,
}

impl Controls {
    /// Takes each table from the first of the folders that has it.
    pub(crate) fn read(folders: &[&Package]) -> Self {
        let mut controls = Self::default();
        let diagnostics = &mut controls.diagnostics;
        let sets: Vec<_> =
            folders.iter().map(|folder| TableSet::open(folder, "ofml", diagnostics)).collect();
        for schema in &TABLES {
            let mut tables = sets.iter().map(|set| set.read(schema, &|_, _| true, diagnostics));
            let table = tables.find(|table| !table.rows.is_empty()).unwrap_or_default();
            controls.rows.extend(rows(&table));
        }
        controls
    }

    /// The rows of an option, which is named without its `@`.
    pub fn all(&self, option: &str) -> impl Iterator<Item = &Control> {
        self.rows.iter().filter(move |row| row.option.eq_ignore_ascii_case(option))
    }

    /// The first row of an option.
    pub fn get(&self, option: &str) -> Option<&Control> {
        self.all(option).next()
    }
}

fn rows(table: &Table) -> impl Iterator<Item = Control> {
    table.rows.iter().map(|row| Control {
        option: row.field(0).trim_start_matches('@').to_owned(),
        argument: row.field(1).to_owned(),
        value: row.fields.get(2).cloned().unwrap_or_default(),
        location: table.locate(row),
    })
}
