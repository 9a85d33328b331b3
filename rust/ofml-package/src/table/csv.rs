//! CSV tables (ODB section 1.2).
//!
//! Lines are split here and not by the `csv` crate, which would take the quotes out of a field
//! before it is known whether they belong to it.

use std::io;

use ofml_scene::{Code, Diagnostics, excerpt};

use super::quoting::{self, ExpressionTest};
use super::{Row, Schema, Table};
use crate::{File, text};

/// The standard's separator first; spreadsheets write the others.
const SEPARATORS: [char; 3] = [';', '\t', ','];

/// How far down a header row is looked for. What stands above it is a title.
const HEADER_REACH: usize = 5;

/// Over how many lines a spreadsheet's cell may run.
const MOST_CELL_LINES: usize = 100;

/// Reads a CSV file. Without a schema the columns stay as they are; with one they are put into
/// its order, by a header row or else by `described`, the names from a description file.
pub fn read_csv(
    file: &File,
    schema: Option<&Schema>,
    described: &[String],
    are_expressions: ExpressionTest<'_>,
    diagnostics: &mut Diagnostics,
) -> Table {
    let mut table =
        Table { location: file.location.clone(), columns: described.to_vec(), rows: Vec::new() };
    let text = text::decode(&file.bytes);
    if text.contains('\0') {
        let message = "this is a binary file; save the table as CSV";
        diagnostics.push(file.location.error(Code::BadTable, message));
        return table;
    }
    let mut lines: Vec<_> = text::lines(&text).collect();
    lines.retain(|(_, line)| text::has_content(line) && !line.starts_with("sep="));
    let separator = separator(&lines);
    table.rows = records(&lines, separator)
        .filter(|row| row.fields.iter().any(|field| !matches!(&**field, "" | "\"\"")))
        // A spreadsheet puts a comment in quotes if it holds a separator.
        .filter(|row| !row.field(0).starts_with("\"#"))
        .collect();

    if let Some(schema) = schema {
        let header = table.rows.iter().take(HEADER_REACH).position(|row| schema.is_header(row));
        let header_line = header.map(|index| table.rows[index].line);
        if let Some(header) = header.and_then(|index| table.rows.drain(..=index).next_back()) {
            table.columns = header.fields;
        }
        let header_line = header_line.map(|line| file.location.at_line(line));
        for (unused, location) in schema.arrange(&mut table).iter().zip(header_line.iter().cycle())
        {
            let message =
                format!("{} has no column {}; it is not read", schema.name, excerpt(unused));
            diagnostics.push(location.warning(Code::Unsupported, message));
        }
    }
    if text.contains('"') {
        quoting::unquote(&mut table, schema, are_expressions, diagnostics);
    }
    table
}

/// The separator that occurs in the most lines.
fn separator(lines: &[(u32, &str)]) -> char {
    let lines_with = |separator: &char| {
        lines.iter().take(50).filter(|(_, line)| split(line, *separator).len() > 1).count()
    };
    SEPARATORS.into_iter().rev().max_by_key(lines_with).unwrap_or(';')
}

/// One row for each line, or for the lines that a cell with line breaks spans.
fn records(mut lines: &[(u32, &str)], separator: char) -> impl Iterator<Item = Row> {
    std::iter::from_fn(move || {
        let (record, rest) = lines.split_at_checked(span(lines, separator))?;
        lines = rest;
        let text = record.iter().map(|(_, text)| *text).collect::<Vec<_>>().join(" ");
        Some(Row { line: record[0].0, fields: split(&text, separator) })
    })
}

/// How many lines the next record takes. A cell goes on only if no separator comes before its
/// closing quote, so a quote that was merely forgotten swallows no row.
fn span(lines: &[(u32, &str)], separator: char) -> usize {
    let is_open = |text: &str| !text.matches('"').count().is_multiple_of(2);
    let last_cell = lines.first().and_then(|(_, text)| text.rsplit(separator).next());
    if !lines.first().is_some_and(|(_, text)| is_open(text)) || !last_cell.is_some_and(is_open) {
        return 1;
    }
    let mut following = lines.iter().enumerate().take(MOST_CELL_LINES).skip(1);
    match following.find(|(_, (_, text))| is_open(text) || text.contains(separator)) {
        Some((at, (_, text))) if text.split(separator).next().is_some_and(is_open) => at + 1,
        _ => 1,
    }
}

/// Splits outside quotes, which is right in both quoting styles. A line with an unpaired quote is
/// split everywhere, so that the fault stays in its column and is reported there.
fn split(line: &str, separator: char) -> Vec<String> {
    let paired = line.matches('"').count().is_multiple_of(2);
    let mut quoted = false;
    let is_boundary = |character: char| {
        quoted ^= paired && character == '"';
        character == separator && !quoted
    };
    line.split(is_boundary).map(|field| field.trim().to_owned()).collect()
}

/// Writes records in the standard's quoting style, as UTF-8.
pub fn write_csv<'a>(
    records: impl IntoIterator<Item = &'a [String]>,
    output: impl io::Write,
) -> io::Result<()> {
    let mut builder = csv::WriterBuilder::new();
    let mut writer = builder.delimiter(b';').comment(Some(b'#')).flexible(true).from_writer(output);
    for record in records {
        writer.write_record(record)?;
    }
    writer.flush()
}
