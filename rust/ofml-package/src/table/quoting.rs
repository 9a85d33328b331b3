//! Tells the two quoting styles of CSV tables apart.
//!
//! The standard's style wraps a field in quotes and doubles those inside: `"""a"" 1 1 1 imp"`.
//! In the raw style every quote belongs to the expression: `"a" 1 1 1 imp`. A field such as
//! `"oak"` is valid in both, so the rest of its file decides.

use ofml_scene::{Code, Diagnostics, excerpt};

use super::{Row, Schema, Table};

/// Says whether all these texts make sense as expressions of the table with these rows. It is
/// asked only about a file whose quotes alone do not decide.
pub type ExpressionTest<'a> = &'a dyn Fn(&[&str], &[Row]) -> bool;

/// What the quotes of one field prove.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Standard,
    Raw,
    Either,
    /// Wrapped text that is no expression, which raw files seldom have.
    WrappedText,
}

struct Quoted {
    row: usize,
    column: usize,
    style: Style,
}

/// Takes out the quotes that are not part of the values.
pub(super) fn unquote(
    table: &mut Table,
    schema: Option<&Schema>,
    are_expressions: ExpressionTest<'_>,
    diagnostics: &mut Diagnostics,
) {
    let mut quoted = Vec::new();
    for (row, record) in table.rows.iter().enumerate() {
        for (column, field) in record.fields.iter().enumerate() {
            let expression = schema.is_none_or(|schema| schema.holds_expression(column));
            quoted.extend(style(field, expression).map(|style| Quoted { row, column, style }));
        }
    }
    let standard = is_standard(table, &quoted, are_expressions, diagnostics);
    for Quoted { row, column, style } in quoted {
        if style != Style::Raw && (standard || style != Style::Either) {
            let field = &mut table.rows[row].fields[column];
            *field = inside(field).replace("\"\"", "\"");
        }
    }
}

fn inside(field: &str) -> &str {
    &field[1..field.len() - 1]
}

fn style(field: &str, expression: bool) -> Option<Style> {
    if !field.starts_with('"') || !field.matches('"').count().is_multiple_of(2) {
        return None;
    }
    let wrapped = field.ends_with('"') && !inside(field).replace("\"\"", "").contains('"');
    Some(match wrapped {
        false => Style::Raw,
        true if inside(field).contains('"') => Style::Standard,
        true if expression => Style::Either,
        true => Style::WrappedText,
    })
}

/// Decides how the fields that are valid in both styles are read.
fn is_standard(
    table: &Table,
    quoted: &[Quoted],
    are_expressions: ExpressionTest<'_>,
    diagnostics: &mut Diagnostics,
) -> bool {
    let of = |style: Style| quoted.iter().filter(move |field| field.style == style);
    let line = |field: &Quoted| table.rows[field.row].line;
    let text = |field: &Quoted| inside(&table.rows[field.row].fields[field.column]);
    match (of(Style::Standard).next(), of(Style::Raw).next()) {
        (Some(standard), Some(raw)) => {
            let message = format!(
                "quotes belong to the expression here, but line {} doubles them as the standard \
                 does; use one style in the whole file",
                line(standard)
            );
            let location = table.location.at_line(line(raw));
            diagnostics.push(location.warning(Code::AmbiguousQuoting, message));
            of(Style::Standard).count() >= of(Style::Raw).count()
        }
        (Some(_), None) => true,
        (None, Some(_)) => false,
        (None, None) if of(Style::WrappedText).next().is_some() => true,
        (None, None) => {
            let texts: Vec<&str> = of(Style::Either).map(text).collect();
            if texts.is_empty() || !are_expressions(&texts, &table.rows) {
                return false;
            }
            // The standard has no need to quote these, but people do quote what has spaces.
            if texts.iter().any(|text| text.contains(' ')) {
                return true;
            }
            let message = format!(
                "nothing in this file shows whether the quotes of {} belong to the expression; it \
                 is read as a string. Leave them out, or write {} for the string",
                excerpt(&format!("\"{}\"", texts[0])),
                excerpt(&format!("\"\"\"{}\"\"\"", texts[0])),
            );
            let first = of(Style::Either).next().map_or(1, line);
            diagnostics
                .push(table.location.at_line(first).warning(Code::AmbiguousQuoting, message));
            false
        }
    }
}
