//! `ofml table`

use std::path::Path;
use std::sync::Arc;

use ofml_package::table::{self, Ebase, write_csv};
use ofml_package::{Disk, File, Library};
use ofml_scene::{Diagnostics, excerpt};

use crate::arguments::Table;
use crate::failure::Failure;
use crate::report::{Report, printable};

pub fn run(arguments: &Table) -> Result<Report, Failure> {
    let path = &arguments.file;
    let file = File::open(path).map_err(|error| Failure::cannot_open(path, &error))?;
    let mut diagnostics = Diagnostics::default();
    let has_extension = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("ebase"));
    if !has_extension && !Ebase::is_ebase(&file.bytes) {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let name = arguments.table.as_deref().unwrap_or(&stem);
        let library = folder_of(path);
        let package = library.as_ref().and_then(|own| own.package(own.names().next()?));
        let table = ofml_catalog::read_table_beside(package, &file, name, &mut diagnostics);
        return Ok(Report::text(csv(&table, arguments.header)?, diagnostics));
    }

    let Some(ebase) = diagnostics.take(Ebase::open(file)) else {
        return Ok(Report::text(String::new(), diagnostics));
    };
    let names: Vec<_> = ebase.table_names().map(printable).collect();
    let text = match arguments.table.as_deref().map(|name| (name, ebase.table(name))) {
        None => names.iter().map(|name| format!("{name}\n")).collect(),
        Some((name, Ok(None))) => {
            let (name, names) = (excerpt(name), names.join(", "));
            return Err(Failure::Usage(format!("there is no table {name}; the file has {names}")));
        }
        Some((_, table)) => {
            csv(&diagnostics.take(table).flatten().unwrap_or_default(), arguments.header)?
        }
    };
    Ok(Report::text(text, diagnostics))
}

/// The folder that a file lies in, as one package.
fn folder_of(path: &Path) -> Option<Library> {
    let disk = Disk::new(std::path::absolute(path).ok()?.parent()?).ok()?;
    Some(Library::single(Arc::new(disk), ""))
}

fn csv(table: &table::Table, header: bool) -> Result<String, Failure> {
    let header = Some(&table.columns[..]).filter(|names| header && !names.is_empty());
    let mut bytes = Vec::new();
    write_csv(header.into_iter().chain(table.rows.iter().map(|row| &row.fields[..])), &mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
