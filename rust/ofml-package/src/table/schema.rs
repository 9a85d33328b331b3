//! The columns that a reader expects of a table.

use ofml_scene::excerpt;

use super::{Row, Table};

/// A table as its standard defines it.
#[derive(Debug)]
pub struct Schema {
    /// The table's name, in lower case.
    pub name: &'static str,
    /// Its columns, in the standard's order.
    pub columns: &'static [Column],
    /// An earlier order of the columns, and how to tell a row that has it.
    pub older: Option<(&'static [&'static str], RowTest)>,
}

type RowTest = fn(&Row) -> bool;

/// A column of a [`Schema`].
#[derive(Debug)]
pub struct Column {
    /// Its name in the standard.
    pub name: &'static str,
    alias: Option<&'static str>,
    expression: bool,
    has_place: bool,
    keeps_padding: bool,
}

impl Column {
    /// A column of plain text.
    pub const fn text(name: &'static str) -> Self {
        Self { name, alias: None, expression: false, has_place: true, keeps_padding: false }
    }

    /// A column of expressions, in which quotes can be part of the value.
    pub const fn expression(name: &'static str) -> Self {
        Self { expression: true, ..Self::text(name) }
    }

    /// A column of text that is found only by its name, because the standard has no place for it.
    pub const fn extra(name: &'static str) -> Self {
        Self { has_place: false, ..Self::text(name) }
    }

    /// A column of text in which spaces at either end count, also without quotes.
    pub const fn padded(name: &'static str) -> Self {
        Self { keeps_padding: true, ..Self::text(name) }
    }

    /// Adds the name that the column has in compiled or older tables.
    pub const fn or(self, alias: &'static str) -> Self {
        Self { alias: Some(alias), ..self }
    }

    /// Only letters and digits count, in any case: `Article ID` is `ArticleID`.
    fn is_called(&self, name: &str) -> bool {
        fn letters(name: &str) -> impl Iterator<Item = char> {
            name.chars().filter(|own| !" \"_-".contains(*own)).map(|own| own.to_ascii_lowercase())
        }
        [Some(self.name), self.alias].iter().flatten().any(|own| letters(own).eq(letters(name)))
    }
}

impl Schema {
    /// A schema with one order of columns.
    pub const fn new(name: &'static str, columns: &'static [Column]) -> Self {
        Self { name, columns, older: None }
    }

    /// How many of its columns the standard has.
    pub fn standard_columns(&self) -> usize {
        self.columns.iter().filter(|column| column.has_place).count()
    }

    fn knows(&self, name: &str) -> bool {
        self.columns.iter().any(|column| column.is_called(name))
    }

    pub(super) fn holds_expression(&self, index: usize) -> bool {
        self.columns.get(index).is_some_and(|column| column.expression)
    }

    pub(super) fn has_expressions(&self) -> bool {
        self.columns.iter().any(|column| column.expression)
    }

    pub(super) fn keeps_padding(&self) -> bool {
        self.columns.iter().any(|column| column.keeps_padding)
    }

    pub(super) fn is_header(&self, row: &Row) -> bool {
        let known = row.fields.iter().filter(|field| self.knows(field)).count();
        known >= 2 && 2 * known >= row.fields.iter().filter(|field| !field.is_empty()).count()
    }

    /// Puts a table's columns into this schema's order: by name where they have one. It says
    /// what became of the unknown names that may have been meant for a column which is lacking.
    pub(super) fn arrange(&self, table: &mut Table) -> Vec<String> {
        if table.columns.is_empty()
            && let (Some((names, is_older)), Some(first)) = (self.older, table.rows.first())
            && is_older(first)
        {
            table.columns = names.iter().map(|name| name.to_string()).collect();
        }
        let names = &table.columns;
        let is_elsewhere = |(index, name): (usize, &String)| {
            self.knows(name) && !self.columns.get(index).is_some_and(|own| own.is_called(name))
        };
        let in_order = !names.iter().enumerate().any(is_elsewhere);
        let source = |(index, column): (usize, &Column)| {
            let named = names.iter().position(|name| column.is_called(name));
            // Where the others are in order, an unknown name is taken for the column in its place.
            let taken = names.get(index).is_some_and(|name| self.knows(name));
            named.or((column.has_place && in_order && !taken).then_some(index))
        };
        let sources: Vec<_> = self.columns.iter().enumerate().map(source).collect();
        let is_complete =
            self.columns.iter().zip(&sources).all(|(own, at)| !own.has_place || at.is_some());
        // Between two known names, the place leaves no doubt.
        let known = names.iter().rposition(|name| self.knows(name)).map_or(0, |last| last + 1);
        let doubt = |(index, name): (usize, &String)| {
            let fate = match sources.iter().position(|source| *source == Some(index)) {
                None if !is_complete => "not read".to_owned(),
                Some(column) if index >= known => {
                    format!("read as `{}`", self.columns[column].name)
                }
                _ => return None,
            };
            Some(format!("{} has no column {}; it is {fate}", self.name, excerpt(name)))
        };
        let named = names.iter().enumerate().filter(|(_, name)| !matches!(&***name, "" | "\"\""));
        let doubts = named.filter_map(doubt).collect();
        if sources.iter().enumerate().any(|(index, source)| *source != Some(index)) {
            for row in &mut table.rows {
                let field = |(source, column): (&Option<usize>, &Column)| match *source {
                    Some(index) if column.keeps_padding => row.verbatim(index).to_owned(),
                    Some(index) => row.field(index).to_owned(),
                    None => String::new(),
                };
                row.fields = sources.iter().zip(self.columns).map(field).collect();
            }
        }
        table.columns = self.columns.iter().map(|column| column.name.to_owned()).collect();
        doubts
    }
}
