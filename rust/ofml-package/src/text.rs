//! Bytes to lines of text, for every text format alike.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes a file: as its byte-order mark says, else as UTF-16 if it starts like that, else as
/// [`decode_8bit`] does.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let (encoding, start) = match (Encoding::for_bom(bytes), bytes) {
        (Some(marked), _) => marked,
        (None, [1..=255, 0, 1..=255, 0, ..]) => (UTF_16LE, 0),
        (None, [0, 1..=255, 0, 1..=255, ..]) => (UTF_16BE, 0),
        (None, _) => return decode_8bit(bytes),
    };
    encoding.decode_without_bom_handling(&bytes[start..]).0
}

/// Decodes UTF-8 if most of what is not ASCII is valid as such, else Windows-1252, which includes
/// Latin-1. So one line from another editor does not garble a file.
pub fn decode_8bit(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = std::str::from_utf8(bytes) {
        return Cow::Borrowed(text);
    }
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let valid =
        bytes.utf8_chunks().flat_map(|chunk| chunk.valid().matches(|c: char| !c.is_ascii()));
    if valid.count() <= bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum() {
        return legacy(bytes);
    }
    bytes
        .utf8_chunks()
        .flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())])
        .collect::<String>()
        .into()
}

/// The trimmed lines that are neither empty nor a `#` comment, with their numbers.
pub fn content_lines(text: &str) -> impl Iterator<Item = (u32, &str)> {
    lines(text).map(|(number, line)| (number, line.trim())).filter(|(_, line)| has_content(line))
}

/// All lines with their numbers, whether they end in LF, CR LF or CR.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (u32, &str)> {
    // DOS editors end a file with Ctrl-Z.
    (1..).zip(text.trim_end_matches('\u{1a}').lines().flat_map(|line| line.split('\r')))
}

pub(crate) fn has_content(line: &str) -> bool {
    let line = line.trim_start();
    !line.is_empty() && !line.starts_with('#')
}

/// Reads a finite number. The message names a decimal comma, the commonest cause of failure.
pub fn number(word: &str) -> Result<f64, String> {
    let parse = |word: &str| word.parse::<f64>().ok().filter(|number| number.is_finite());
    parse(word).ok_or_else(|| {
        let shown = ofml_scene::excerpt(word);
        match parse(&word.replace(',', ".")) {
            Some(_) => format!("{shown} has a decimal comma; write a point"),
            None => format!("{shown} is not a number"),
        }
    })
}

/// Reads exactly `N` numbers.
pub fn numbers<const N: usize>(words: &[&str]) -> Result<[f64; N], String> {
    let numbers = words.iter().map(|word| number(word)).collect::<Result<Vec<_>, _>>()?;
    let plural = if N == 1 { "" } else { "s" };
    numbers.try_into().map_err(|_| format!("expected {N} number{plural}, found {}", words.len()))
}
