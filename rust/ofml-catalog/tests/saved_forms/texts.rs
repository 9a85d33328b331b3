//! The forms of all text files, and of their names.

use unicode_normalization::UnicodeNormalization;

use crate::{Files, forms, rewrite};

const TEXTS: &str = "cfg cls csv ctlg egms gcad geo mat mtl obj off sr txt";

/// All but the tables of fixed width.
const FREE: &str = "cfg cls csv ctlg egms gcad geo mat mtl obj off sr";

forms! {
    utf_8_with_a_mark: |files| rewrite(files, TEXTS, |text| format!("\u{feff}{text}")),
    utf_16_little_endian: |files| rewrite(files, TEXTS, |text| utf_16(&format!("\u{feff}{text}"), u16::to_le_bytes)),
    utf_16_big_endian: |files| rewrite(files, TEXTS, |text| utf_16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
    utf_16_without_a_mark: |files| rewrite(files, TEXTS, |text| utf_16(text, u16::to_le_bytes)),
    windows_code_page: |files| rewrite(files, TEXTS, windows_1252),
    decomposed_accents: |files| rewrite(files, TEXTS, decomposed),
    dos_line_ends: |files| rewrite(files, TEXTS, |text| text.replace('\n', "\r\n") + "\u{1a}"),
    old_mac_line_ends: |files| rewrite(files, TEXTS, |text| text.replace('\n', "\r")),
    no_last_line_end: |files| rewrite(files, TEXTS, |text| text.trim_end().to_owned()),
    blank_lines: |files| rewrite(files, TEXTS, |text| {
        text.split("\\\n").map(|run| run.replace('\n', "\n \t\n\n")).collect::<Vec<_>>().join("\\\n")
    }),
    padded_lines: |files| rewrite(files, FREE, |text| text.replace('\n', " \t\n  ")),
    decimal_commas: |files| rewrite(files, "egms geo mat mtl obj off", with_commas),
    names_in_capitals: |files| rename(files, |path| path.split('ß').map(str::to_uppercase).collect::<Vec<_>>().join("ß")),
    names_as_macos_stores_them: |files| rename(files, decomposed),
}

fn utf_16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    let (bytes, _, is_lossy) = encoding_rs::WINDOWS_1252.encode(text);
    assert!(!is_lossy);
    bytes.into()
}

fn decomposed(text: &str) -> String {
    text.nfd().collect()
}

/// Puts a comma for each point between two digits.
pub fn with_commas(text: &str) -> String {
    let mut bytes = text.as_bytes().to_vec();
    for at in 2..bytes.len() {
        if let [b'0'..=b'9', point @ b'.', b'0'..=b'9'] = &mut bytes[at - 2..=at] {
            *point = b',';
        }
    }
    String::from_utf8(bytes).unwrap()
}

/// A model file is known by its path, so only what it refers to changes.
fn rename(files: &mut Files, change: fn(&str) -> String) {
    let name = |path: String| {
        if crate::samples::MODELS.contains(&&*path) {
            path
        } else {
            match path.strip_prefix("cad/") {
                Some(rest) => format!("cad/{}", change(rest)),
                None => change(&path),
            }
        }
    };
    *files = std::mem::take(files).into_iter().map(|(path, bytes)| (name(path), bytes)).collect();
}
