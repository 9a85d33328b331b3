//! `.inp_descr` files, which name the file and the columns of each table beside them.

use ofml_scene::{Code, Diagnostic};

use super::room::MAX_TABLES;
use crate::{File, text};

/// What a description says about one table.
pub(super) struct Description {
    pub table: String,
    pub file: String,
    pub columns: Vec<String>,
}

/// The columns of one table, and of all together.
const MAX_COLUMNS: usize = 1024;
const MAX_ALL_COLUMNS: usize = 100_000;

/// The files that a description names for a table, whose name is in lower case.
pub fn described_files(description: &File, table: &str) -> Result<Vec<String>, Diagnostic> {
    let all = parse(description)?.into_iter();
    Ok(all.filter(|own| own.table == table).map(|own| own.file).collect())
}

/// Reads the `table NAME FILE` and `field NUMBER NAME` lines. The others steer a compiler.
pub(super) fn parse(file: &File) -> Result<Vec<Description>, Diagnostic> {
    let (mut tables, mut all_columns) = (Vec::<Description>::new(), 0);
    for (line, content) in text::content_lines(&text::decode(&file.bytes)) {
        let admit = |count: usize, most: usize, what: &str| match count <= most {
            true => Ok(()),
            false => {
                let message = format!("it describes more than {most} {what}, and is not used");
                Err(file.location.at_line(line).error(Code::Limit, message))
            }
        };
        let words = content.split_whitespace().take(3).map(|word| word.trim_matches('"'));
        match (&words.collect::<Vec<_>>()[..], tables.last_mut()) {
            ([key, table, name], _) if key.eq_ignore_ascii_case("table") => {
                let (table, file) = (table.to_lowercase(), name.to_string());
                tables.push(Description { table, file, columns: Vec::new() });
                admit(tables.len(), MAX_TABLES, "tables")?;
            }
            ([key, number, name], Some(Description { columns, .. }))
                if key.eq_ignore_ascii_case("field") =>
            {
                let Ok(number @ 1..) = number.parse::<usize>() else { continue };
                admit(number, MAX_COLUMNS, "columns of one table")?;
                all_columns += number.saturating_sub(columns.len());
                admit(all_columns, MAX_ALL_COLUMNS, "columns")?;
                columns.resize(columns.len().max(number), String::new());
                columns[number - 1] = name.to_string();
            }
            _ => {}
        }
    }
    Ok(tables)
}
