//! The tables of one standard in one package, wherever each is kept.

use std::collections::BTreeSet;

use ofml_scene::Diagnostics;

use super::csv::read_within;
use super::description::{self, Description};
use super::room::Room;
use super::{Ebase, ExpressionTest, Schema, Table};
use crate::Package;

/// The tables that share a compiled file, such as `odb.ebase`.
pub struct TableSet<'a> {
    package: &'a Package,
    compiled: Option<Ebase>,
    descriptions: Vec<Description>,
    room: Room,
}

impl<'a> TableSet<'a> {
    /// Opens `<stem>.ebase` and `<stem>.inp_descr`, where the package has them.
    pub fn open(package: &'a Package, stem: &str, diagnostics: &mut Diagnostics) -> Self {
        let mut read = |ending| diagnostics.take(package.read(&format!("{stem}.{ending}")))?;
        let (described, compiled) = (read("inp_descr"), read("ebase"));
        let descriptions = described.and_then(|file| diagnostics.take(description::parse(&file)));
        let compiled = compiled.and_then(|file| diagnostics.take(Ebase::open(file)));
        Self {
            package,
            compiled,
            descriptions: descriptions.unwrap_or_default(),
            room: Room::default(),
        }
    }

    /// Reads a table in its schema's order; an absent one is empty. A CSV file with rows hides
    /// the compiled table, because it is the one that people edit.
    pub fn read(
        &self,
        schema: &Schema,
        are_expressions: ExpressionTest<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Table {
        self.read_as(schema.name, schema, are_expressions, diagnostics)
    }

    /// The lower-case names of all its tables, whether or not a standard knows them.
    pub fn names(&self) -> BTreeSet<String> {
        let files = self.package.file_names("csv").filter_map(|file| file.strip_suffix(".csv"));
        let described = self.descriptions.iter().map(|entry| &*entry.table);
        let compiled = self.compiled.iter().flat_map(Ebase::table_names);
        files.chain(described).chain(compiled).map(str::to_lowercase).collect()
    }

    /// Like [`read`](Self::read), for one of several tables that share a schema.
    pub fn read_as(
        &self,
        name: &str,
        schema: &Schema,
        are_expressions: ExpressionTest<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Table {
        let described = self.descriptions.iter().find(|entry| entry.table == name);
        let named = described.map(|entry| entry.file.clone()).filter(|f| self.package.contains(f));
        let file = self.package.read(&named.unwrap_or_else(|| format!("{name}.csv")));
        if let Some(Some(file)) = diagnostics.take(file) {
            let columns = described.map_or(&[][..], |entry| &entry.columns);
            let table =
                read_within(&self.room, &file, Some(schema), columns, are_expressions, diagnostics);
            if !table.rows.is_empty() {
                return table;
            }
        }
        let compiled = self
            .compiled
            .as_ref()
            .map(|file| file.table_within(name, schema.columns.len(), &self.room));
        let mut table = compiled.and_then(|table| diagnostics.take(table)?).unwrap_or_default();
        schema.arrange(&mut table);
        table
    }
}
