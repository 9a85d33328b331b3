//! From bytes to characters.

use std::borrow::Cow;
use std::collections::BTreeSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use ofml_scene::{Code, Diagnostic};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::File;

/// How many bytes of a file's lines beyond ASCII are enough to tell its code page.
const SAMPLE_BYTES: usize = 16 << 10;

/// With fewer letters that differ between two code pages, a French word can pass for a Baltic one.
const TELLING_LETTERS: usize = 4;

/// Decodes a file: as its byte-order mark says, else as UTF-16 if it starts like that, else as
/// [`decode_8bit`] does. Lines then end in LF or CR LF, and accents are composed.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let mut text = match marked(bytes) {
        Some((encoding, start)) => encoding.decode_without_bom_handling(&bytes[start..]).0,
        None => unmarked(bytes),
    };
    // Files that were joined keep their marks, and DOS editors end a file with Ctrl-Z.
    if text.contains('\u{feff}') || text.ends_with('\u{1a}') {
        text = text.trim_end_matches('\u{1a}').replace('\u{feff}', "").into();
    }
    let is_lone = |at: usize| text.as_bytes().get(at + 1) != Some(&b'\n');
    if memchr::memchr_iter(b'\r', text.as_bytes()).any(is_lone) {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    composed(text)
}

/// Decodes UTF-8 if most of what is not ASCII is valid as such, else Windows-1252, which includes
/// Latin-1. So one line from another editor does not garble a file.
pub fn decode_8bit(bytes: &[u8]) -> Cow<'_, str> {
    composed(unmarked(bytes))
}

/// A file in a declared code page as UTF-8. `None` if [`decode`] reads it rightly as it is.
pub(crate) fn transcoded(bytes: &[u8], declared: &'static Encoding) -> Option<Vec<u8>> {
    let is_unicode = marked(bytes).is_some() || std::str::from_utf8(bytes).is_ok();
    let is_code_page = declared.output_encoding() != UTF_8;
    (is_code_page && !is_unicode)
        .then(|| declared.decode_without_bom_handling(bytes).0.into_owned().into_bytes())
}

/// What a file's name is compared by. Letter case does not count, and neither does whether an
/// accent is a character of its own, as macOS stores it.
pub fn fold(name: &str) -> String {
    composed(name.into()).to_lowercase()
}

pub(crate) fn composed(text: Cow<'_, str>) -> Cow<'_, str> {
    match text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        true => text,
        false => text.nfc().collect::<String>().into(),
    }
}

/// A warning if the file is read as Windows-1252, but its letters make more sense in another code
/// page. That is only a guess, so it does not change the reading.
pub fn doubt_code_page(File { bytes, location }: &File) -> Option<Diagnostic> {
    if marked(bytes).is_some() || std::str::from_utf8(bytes).is_ok() || is_mostly_utf8(bytes) {
        return None;
    }
    let lines = || (1..).zip(bytes.split(|byte| *byte == b'\n')).filter(|own| !own.1.is_ascii());
    let sample = lines().flat_map(|(_, line)| line.iter().chain(b"\n")).take(SAMPLE_BYTES);
    let sample: Vec<u8> = sample.copied().collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, false);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let guessed = |bytes| guess.decode_without_bom_handling(bytes).0;
    let [theirs, ours] =
        [guessed(&sample), legacy(&sample)].map(|own| BTreeSet::from_iter(own.chars()));
    theirs.difference(&ours).nth(TELLING_LETTERS - 1)?;
    let (number, _) = lines().find(|(_, line)| guessed(line) != legacy(line))?;
    let message = format!(
        "the file looks like {}, but is read as Windows-1252; save it as UTF-8",
        guess.name()
    );
    Some(location.at_line(number).warning(Code::Unsupported, message))
}

/// The encoding that the first bytes show, and the length of its mark.
fn marked(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or(match bytes {
        [1..=255, 0, 1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, 0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => None,
    })
}

fn unmarked(bytes: &[u8]) -> Cow<'_, str> {
    match std::str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) if is_mostly_utf8(bytes) => {
            let parts =
                bytes.utf8_chunks().flat_map(|own| [own.valid().into(), legacy(own.invalid())]);
            parts.collect::<String>().into()
        }
        Err(_) => legacy(bytes),
    }
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let valid = bytes.utf8_chunks().flat_map(|own| own.valid().matches(|c: char| !c.is_ascii()));
    valid.count() > bytes.utf8_chunks().map(|own| own.invalid().len()).sum()
}

fn legacy(bytes: &[u8]) -> Cow<'_, str> {
    WINDOWS_1252.decode_without_bom_handling(bytes).0
}
