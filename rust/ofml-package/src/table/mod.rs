//! Tables from CSV and EBase, as rows of text in one known order of columns.

mod csv;
mod description;
mod ebase;
mod quoting;
mod records;
mod room;
mod schema;
mod set;

use ofml_scene::Location;

pub use csv::{read_csv, write_csv};
pub use description::described_files;
pub use ebase::Ebase;
pub use quoting::ExpressionTest;
pub use records::split_line;
pub use schema::{Column, Schema};
pub use set::TableSet;

/// A table.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    /// Its file.
    pub location: Location,
    /// The names of its columns; empty where nothing names them.
    pub columns: Vec<String>,
    /// Its records.
    pub rows: Vec<Row>,
}

impl Table {
    /// Where one of its rows is.
    pub fn locate(&self, row: &Row) -> Location {
        self.location.at_line(row.line)
    }
}

/// A record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// Its line in a text file or its number in a binary one, from 1.
    pub line: u32,
    /// Its fields.
    pub fields: Vec<String>,
}

impl Row {
    /// A field without its padding. Those that a short row lacks are empty.
    pub fn field(&self, index: usize) -> &str {
        self.verbatim(index).trim()
    }

    /// A field with the spaces that its quotes or its [column](Column::padded) have kept.
    pub fn verbatim(&self, index: usize) -> &str {
        self.fields.get(index).map_or("", String::as_str)
    }
}
