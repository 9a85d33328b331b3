//! A package's own functions (section 5.2).

use std::sync::OnceLock;

use ofml_package::table::{Row, Table};
use ofml_scene::{Code, Diagnostic, Diagnostics, Location, excerpt};

use super::{Error, Names, Op, Result, compile};

pub(crate) struct Functions {
    pub names: Names,
    list: Vec<Function>,
}

struct Function {
    name: Box<str>,
    text: Box<str>,
    location: Location,
    body: OnceLock<Result<Box<[Op]>>>,
}

impl Functions {
    pub fn new(table: &Table, diagnostics: &mut Diagnostics) -> Self {
        let names = Self::names_in(&table.rows);
        let mut list = Vec::new();
        for (index, row) in table.rows.iter().enumerate() {
            let (name, location) = (row.field(0), table.locate(row));
            if name.is_empty() {
                let location = location.in_column("name");
                diagnostics.push(location.error(Code::BadRow, "a function needs a name"));
            } else if names[name] != index {
                let (name, line) = (excerpt(name), table.rows[names[name]].line);
                let message = format!("{name} is defined again in line {line}, which is used");
                diagnostics.push(location.in_column("name").warning(Code::DuplicateName, message));
            }
            let (name, text) = (name.into(), row.field(1).into());
            list.push(Function { name, text, location, body: OnceLock::new() });
        }
        Self { names, list }
    }

    pub fn names_in(rows: &[Row]) -> Names {
        rows.iter().enumerate().map(|(index, row)| (row.field(0).into(), index)).collect()
    }

    /// Compiles a function when it is first used: a faulty one that nothing calls costs nothing.
    pub fn body(&self, index: usize) -> Result<&[Op]> {
        let function = &self.list[index];
        let body = function.body.get_or_init(|| compile(&function.text, &self.names));
        body.as_deref().map_err(|error| self.trace(index, error.clone()))
    }

    /// The functions that cannot be compiled, used or not.
    pub fn faults(&self) -> impl Iterator<Item = Diagnostic> {
        self.list.iter().filter_map(|function| {
            let error = compile(&function.text, &self.names).err()?;
            Some(error.at(&function.location.in_column("body")))
        })
    }

    /// Adds the function's name and line to an error that arose in it.
    pub fn trace(&self, index: usize, error: Error) -> Error {
        error.in_function(&self.list[index].name, &self.list[index].location)
    }
}
