//! CSV tables (ODB section 1.2), as the standard and as spreadsheets write them.

use std::borrow::Cow;
use std::io;

use ofml_scene::{Code, Diagnostic, Diagnostics};

use super::quoting::{self, ExpressionTest};
use super::records::{Dialect, SEPARATORS};
use super::room::Room;
use super::{Row, Schema, Table};
use crate::limits::{MAX_TEXT_BYTES, larger_than, unreadable};
use crate::text::Notation;
use crate::{File, text};

/// How far down a header row is looked for. What stands above it is a title.
const HEADER_REACH: usize = 10;

/// Reads a CSV file. Without a schema the columns stay as they are; with one they are put into
/// its order, by a header row or else by `described`, the names from a description file.
pub fn read_csv(
    file: &File,
    schema: Option<&Schema>,
    described: &[String],
    are_expressions: ExpressionTest<'_>,
    diagnostics: &mut Diagnostics,
) -> Table {
    read_within(&Room::default(), file, schema, described, are_expressions, diagnostics)
}

pub(super) fn read_within(
    room: &Room,
    file: &File,
    schema: Option<&Schema>,
    described: &[String],
    are_expressions: ExpressionTest<'_>,
    diagnostics: &mut Diagnostics,
) -> Table {
    let rows = diagnostics.take(rows(file, schema, room)).unwrap_or_default();
    let mut table = Table { location: file.location.clone(), columns: described.to_vec(), rows };
    if !table.rows.is_empty() {
        diagnostics.extend(text::doubt_code_page(file));
    }
    if let Some(schema) = schema {
        let header = take_header(&mut table, schema, diagnostics);
        let doubts = schema.arrange(&mut table);
        if let Some(location) = header.map(|line| file.location.at_line(line)) {
            diagnostics.extend(doubts.iter().map(|own| location.warning(Code::Unsupported, own)));
        }
    }
    if file.bytes.contains(&b'"') {
        // A decimal comma is why a spreadsheet puts a number in quotes, if commas part the fields.
        let with_points = |texts: &[&str], rows: &[Row]| {
            let (notation, mut texts) = (
                Notation::ASSUMING_COMMAS,
                Vec::from_iter(texts.iter().map(|own| Cow::from(*own))),
            );
            texts.iter_mut().for_each(|text| notation.with_points(text));
            are_expressions(&Vec::from_iter(texts.iter().map(|own| &**own)), rows)
        };
        quoting::unquote(&mut table, schema, &with_points, diagnostics);
    }
    if let Some(schema) = schema.filter(|own| own.has_expressions() && file.bytes.contains(&b',')) {
        replace_decimal_commas(&mut table, schema);
    }
    table
}

fn rows(file: &File, schema: Option<&Schema>, room: &Room) -> Result<Vec<Row>, Diagnostic> {
    if file.bytes.len() as u64 > MAX_TEXT_BYTES {
        return Err(unreadable(&file.location, &larger_than(MAX_TEXT_BYTES)));
    }
    room.take([0, 0, file.bytes.len()], &file.location)?;
    let text = text::decode(&file.bytes);
    if let Some((before, _)) = text.split_once('\0') {
        let location = file.location.at_line(1 + before.matches('\n').count() as u32);
        let message = "a NUL character shows that this is a binary file; save the table as CSV";
        return Err(location.error(Code::BadTable, message));
    }
    let dialect = Dialect::of(&text, schema.is_none_or(Schema::has_expressions));
    // Counted first, because a field takes thirty times the room of its separator.
    let width = schema.map_or(0, |schema| schema.columns.len());
    for line in text.lines().filter(|line| dialect.is_filled(line)) {
        let separators = line.bytes().filter(|byte| char::from(*byte) == dialect.separator);
        room.take([1, width.max(1 + separators.count()), 0], &file.location)?;
    }
    let rows = (dialect.rows(&text, schema.is_some_and(Schema::keeps_padding)))
        .filter(|row| filled(row) > 0)
        // A spreadsheet puts a comment in quotes if it holds a separator.
        .filter(|row| !row.field(0).starts_with("\"#"));
    Ok(rows.collect())
}

fn filled(row: &Row) -> usize {
    row.fields.iter().filter(|field| !matches!(&***field, "" | "\"\"")).count()
}

/// Takes out the title and the header row, which gives the columns their names and this its line.
fn take_header(table: &mut Table, schema: &Schema, diagnostics: &mut Diagnostics) -> Option<u32> {
    let first = &table.rows[..table.rows.len().min(HEADER_REACH)];
    let Some(index) = first.iter().position(|row| schema.is_header(row)) else {
        // No key has spaces and nothing beside it.
        let is_title = |row: &&Row| {
            let text = row.field(0);
            filled(row) == 1
                && text.contains(' ')
                && (text.starts_with('"') || !text.contains(SEPARATORS))
        };
        let titles = first.iter().take_while(is_title).count();
        if first.get(titles).is_some_and(|row| filled(row) > 1) {
            table.rows.drain(..titles);
        }
        return None;
    };
    let mut above: Vec<_> = table.rows.drain(..=index).collect();
    let header = above.pop()?;
    // Sorting a sheet moves its header in among the records.
    let typical = table.rows.iter().take(HEADER_REACH).map(filled).min().unwrap_or(0).max(3);
    for row in above.iter().filter(|row| filled(row) >= typical) {
        let message =
            format!("the row stands above the header in line {}; it is not read", header.line);
        diagnostics.push(table.locate(row).warning(Code::BadRow, message));
    }
    // Files that were joined repeat it.
    table.rows.retain(|row| row.fields != header.fields);
    table.columns = header.fields;
    Some(header.line)
}

/// In expressions a comma has no other meaning. Plain fields are numbers only to their readers.
fn replace_decimal_commas(table: &mut Table, schema: &Schema) {
    let expressions = || {
        let fields = table.rows.iter().flat_map(|row| row.fields.iter().enumerate());
        fields.filter(|(at, _)| schema.holds_expression(*at)).map(|(_, field)| &**field)
    };
    let notation = Notation::within(expressions());
    for (at, field) in table.rows.iter_mut().flat_map(|row| row.fields.iter_mut().enumerate()) {
        if schema.holds_expression(at) && field.contains(',') {
            let mut text = Cow::from(std::mem::take(field));
            notation.with_points(&mut text);
            *field = text.into_owned();
        }
    }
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
