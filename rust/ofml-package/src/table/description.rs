//! `.inp_descr` files, which name the file and the columns of each table beside them.

use crate::text;

/// What a description says about one table.
pub(super) struct Description {
    pub table: String,
    pub file: String,
    pub columns: Vec<String>,
}

/// More columns than any table has.
const MAX_COLUMNS: usize = 1024;

/// Reads the `table NAME FILE` and `field NUMBER NAME` lines. The others steer a compiler.
pub(super) fn parse(text: &str) -> Vec<Description> {
    let mut tables: Vec<Description> = Vec::new();
    for (_, line) in text::content_lines(text) {
        let words: Vec<_> = line.split_whitespace().map(|word| word.trim_matches('"')).collect();
        match (&words[..], tables.last_mut()) {
            (["table", table, file, ..], _) => tables.push(Description {
                table: table.to_lowercase(),
                file: file.to_string(),
                columns: Vec::new(),
            }),
            (["field", number, name, ..], Some(table)) => {
                if let Ok(number @ 1..=MAX_COLUMNS) = number.parse() {
                    table.columns.resize(table.columns.len().max(number), String::new());
                    table.columns[number - 1] = name.to_string();
                }
            }
            _ => {}
        }
    }
    tables
}
