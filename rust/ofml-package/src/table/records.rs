//! Splits CSV text into records and fields, which keep their quotes.
//!
//! The `csv` crate would take the quotes out of a field before it is known whether they belong
//! to it.

use super::Row;
use crate::text;

/// The standard's separator first; spreadsheets write the others.
pub(super) const SEPARATORS: [char; 3] = [';', '\t', ','];

/// How many lines decide on the separator.
const SAMPLE_LINES: usize = 50;

/// Over how many lines a spreadsheet's cell may run.
const MOST_CELL_LINES: usize = 100;

/// How a file is split.
#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub separator: char,
    /// Whether quotes within a field enclose a string. In plain text they may stand for inches.
    has_strings: bool,
}

impl Dialect {
    /// The separator is the one that Excel's first line names, else the one that most lines have.
    pub fn of(text: &str, has_strings: bool) -> Self {
        let dialect = |separator| Self { separator, has_strings };
        let lines: Vec<_> = text.lines().filter(|own| is_record(own)).take(SAMPLE_LINES).collect();
        let lines_with = |own: &Self| lines.iter().filter(|line| own.end(line).is_some()).count();
        let commonest = || SEPARATORS.map(dialect).into_iter().rev().max_by_key(lines_with);
        let named = text.lines().next().and_then(named_separator).map(dialect);
        named.or_else(commonest).unwrap_or(dialect(SEPARATORS[0]))
    }

    /// The lines that have anything in them.
    pub fn is_filled(self, line: &str) -> bool {
        is_record(line) && line.contains(|own: char| own != self.separator && !own.is_whitespace())
    }

    /// One row for each line, or for the lines that a cell with line breaks spans. Where
    /// padding is kept, it is still not part of a field that is blank or in quotes.
    pub fn rows(self, text: &str, keeps_padding: bool) -> impl Iterator<Item = Row> {
        let mut lines = (1..).zip(text.lines());
        std::iter::from_fn(move || {
            let (line, first) = lines.find(|(_, line)| self.is_filled(line))?;
            let mut fields = self.split(first);
            while let Some(open) = fields.iter().rposition(|field| is_open(field))
                && let Some(count) = self.lines_to_close(lines.clone().map(|(_, line)| line))
            {
                // The separators after the quote were within the cell.
                let mut rest = fields.split_off(open).join(&self.separator.to_string());
                let more = lines.by_ref().take(count).filter(|(_, line)| !line.trim().is_empty());
                more.for_each(|(_, line)| rest.extend([" ", line]));
                fields.extend(self.split(&rest));
            }
            for field in &mut fields {
                let bare = field.trim();
                let is_kept = keeps_padding && !bare.is_empty() && !bare.starts_with('"');
                if bare.len() != field.len() && !is_kept {
                    *field = bare.into();
                }
            }
            Some(Row { line, fields })
        })
    }

    /// How many more lines an open cell takes. It goes on only if the next single quote ends a
    /// field, so a quote that was merely forgotten swallows no row.
    fn lines_to_close<'a>(self, lines: impl Iterator<Item = &'a str>) -> Option<usize> {
        let mut lines = (1..).zip(lines.take(MOST_CELL_LINES));
        let (count, after) = lines.find_map(|(count, line)| Some((count, after_quote(line)?)))?;
        self.padding(after).map(|_| count)
    }

    /// The fields of a line, with their padding.
    pub fn split(self, mut line: &str) -> Vec<String> {
        // With an unpaired quote, the fault stays in its column and is reported there.
        let has_strings = self.has_strings && line.matches('"').count().is_multiple_of(2);
        let mut fields = Vec::new();
        while let Some(end) = (Self { has_strings, ..self }).end(line) {
            fields.push(line[..end].to_owned());
            line = &line[end + 1..];
        }
        fields.push(line.to_owned());
        fields
    }

    /// Where the separator after the first field is.
    fn end(self, line: &str) -> Option<usize> {
        let start = line.trim_start_matches(' ');
        let after = start.strip_prefix('"').and_then(after_quote);
        if let Some(rest) = after.and_then(|after| self.padding(after)) {
            return (!rest.is_empty()).then(|| line.len() - rest.len());
        }
        let mut is_quoted = false;
        line.find(|character: char| {
            is_quoted ^= self.has_strings && character == '"';
            character == self.separator && !is_quoted
        })
    }

    /// What follows the padding, if that is the end of a field.
    fn padding(self, text: &str) -> Option<&str> {
        let rest =
            text.trim_start_matches(|own: char| own.is_whitespace() && own != self.separator);
        (rest.is_empty() || rest.starts_with(self.separator)).then_some(rest)
    }
}

/// The fields of a single line in any of the separators, without a spreadsheet's quotes.
pub fn split_line(line: &str) -> Vec<String> {
    let plain = |field: &String| match field.trim().strip_prefix('"') {
        Some(rest) if after_quote(rest) == Some("") => rest[..rest.len() - 1].replace("\"\"", "\""),
        _ => field.trim().to_owned(),
    };
    Dialect::of(line, true).split(line).iter().map(plain).collect()
}

fn is_record(line: &str) -> bool {
    text::has_content(line) && named_separator(line).is_none()
}

/// Reads `sep=;`.
fn named_separator(line: &str) -> Option<char> {
    let named = line.trim_start_matches('"').strip_prefix("sep=")?.chars().next();
    named.filter(|own| own.is_ascii() && !own.is_alphanumeric() && *own != '"')
}

fn is_open(field: &str) -> bool {
    field.trim_start().strip_prefix('"').is_some_and(|rest| after_quote(rest).is_none())
}

/// What follows the first quote that is not doubled.
fn after_quote(mut text: &str) -> Option<&str> {
    loop {
        let (_, after) = text.split_once('"')?;
        match after.strip_prefix('"') {
            Some(rest) => text = rest,
            None => return Some(after),
        }
    }
}
