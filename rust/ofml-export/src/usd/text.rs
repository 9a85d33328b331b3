//! The syntax of `.usda`.

use std::collections::HashSet;
use std::fmt::{Display, Write};

/// Nested blocks of lines.
#[derive(Default)]
pub(super) struct Text {
    written: String,
    depth: usize,
}

impl Text {
    pub fn line(&mut self, line: impl Display) {
        // Writing to a string cannot fail.
        _ = writeln!(self.written, "{:indent$}{line}", "", indent = self.depth);
    }

    pub fn open(&mut self, head: impl Display) {
        self.line(format_args!("{head} {{"));
        self.depth += 1;
    }

    pub fn close(&mut self) {
        self.depth -= 1;
        self.line("}");
    }

    pub fn finish(self) -> String {
        self.written
    }
}

fn joined(values: impl IntoIterator<Item = impl Display>) -> String {
    let mut text = String::new();
    for value in values {
        _ = write!(text, "{}{value}", if text.is_empty() { "" } else { ", " });
    }
    text
}

pub(super) fn tuple(values: impl IntoIterator<Item = impl Display>) -> String {
    format!("({})", joined(values))
}

pub(super) fn list(values: impl IntoIterator<Item = impl Display>) -> String {
    format!("[{}]", joined(values))
}

/// A string literal, in which any text stays text.
pub(super) fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|character| match character {
        '"' | '\\' => format!("\\{character}"),
        // The parser cannot hold it.
        '\0' => char::REPLACEMENT_CHARACTER.to_string(),
        control if control.is_ascii_control() => format!("\\{:03o}", u32::from(control)),
        plain => plain.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

/// A name for a prim that is like `wanted`, and not among those of its siblings.
pub(super) fn identifier(wanted: &str, taken: &mut HashSet<String>) -> String {
    let mut stem = wanted.replace(|character: char| !character.is_ascii_alphanumeric(), "_");
    if !stem.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_') {
        stem.insert(0, '_');
    }
    // Counting from the number of siblings finds a free one at once, however many are alike.
    let numbered = (taken.len()..).map(|number| format!("{stem}_{number}"));
    let mut candidates = std::iter::once(stem.clone()).chain(numbered);
    candidates.find(|name| taken.insert(name.clone())).unwrap_or_default()
}
