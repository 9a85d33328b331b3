//! Bytes to lines of text, for every text format alike.

mod decode;
mod numbers;

pub(crate) use decode::{composed, transcoded};
pub use decode::{decode, decode_8bit, doubt_code_page, fold};
pub use numbers::{Notation, decode_numeric, number, numbers};

/// The trimmed lines of a decoded file that are neither empty nor a `#` comment, with their
/// numbers.
pub fn content_lines(text: &str) -> impl Iterator<Item = (u32, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| has_content(line))
}

pub(crate) fn has_content(line: &str) -> bool {
    let line = line.trim_start();
    !line.is_empty() && !line.starts_with('#')
}
