//! A model file, split into its sections.

use std::io::Read;
use std::rc::Rc;

use flate2::read::MultiGzDecoder;
use ofml_package::{File, text};
use ofml_scene::{Code, Diagnostic, Location, excerpt};
use rustc_hash::FxHashMap;

use crate::limits::MAX_SOURCE_BYTES;

/// Statements, with the numbers of their lines.
#[derive(Debug, Default)]
pub(crate) struct Body {
    pub file: Location,
    pub lines: Vec<(u32, Box<str>)>,
    /// The index of the line of each `:label`.
    pub labels: FxHashMap<Box<str>, usize>,
}

impl Body {
    pub fn new(file: Location) -> Self {
        Self { file, ..Self::default() }
    }

    pub fn push(&mut self, number: u32, line: &str) {
        if let Some(label) = line.strip_prefix(':') {
            let label = label.split([' ', '\t', '#']).next().unwrap_or_default();
            self.labels.entry(label.into()).or_insert(self.lines.len());
        }
        self.lines.push((number, line.into()));
    }
}

#[derive(Debug, Default)]
pub(crate) struct Document {
    /// Within the package.
    pub path: String,
    pub main: Rc<Body>,
    /// By their kind in upper case and their name: as it is written, and in lower case.
    sections: FxHashMap<(String, String), Rc<Body>>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Document {
    pub fn new(path: &str, file: &File) -> Result<Self, Diagnostic> {
        let bytes = unpacked(file)?;
        let text = text::decode(&bytes);
        if text.lines().next().is_some_and(|first| first.contains('\0')) {
            return Err(file
                .location
                .error(Code::Unreadable, "this is no text, and so no gCAD3D model"));
        }
        let mut document = Self { path: path.to_owned(), ..Self::default() };
        let mut main = Body::new(file.location.clone());
        let mut open: Option<(u32, String, &str, Body)> = None;
        for (number, line) in text::content_lines(&text) {
            let (first, rest) = split_word(line);
            let is = |word: &str| first.eq_ignore_ascii_case(word);
            if is("SECTIONEND") || (is("MODEL") && rest.eq_ignore_ascii_case("END")) {
                match open.take() {
                    Some(section) => document.add(section),
                    None => document.complain(&file.location.at_line(number), "no section is open"),
                }
            } else if is("SECTION") || is("MODEL") {
                let (kind, name) = if is("MODEL") { (first, rest) } else { split_word(rest) };
                let section = (number, kind.to_uppercase(), name, Body::new(file.location.clone()));
                document.add_unended(open.replace(section));
            } else {
                open.as_mut().map_or(&mut main, |section| &mut section.3).push(number, line);
            }
        }
        document.add_unended(open);
        Ok(Self { main: main.into(), ..document })
    }

    fn complain(&mut self, location: &Location, message: &str) {
        self.diagnostics.push(location.error(Code::BadStatement, message));
    }

    fn add_unended(&mut self, section: Option<(u32, String, &str, Body)>) {
        if let Some(section) = section {
            self.complain(&section.3.file.at_line(section.0), "the section lacks its SECTIONEND");
            self.add(section);
        }
    }

    fn add(&mut self, (number, kind, name, body): (u32, String, &str, Body)) {
        let location = body.file.at_line(number);
        if !["MODEL", "PTAB", "MESH"].contains(&&*kind) {
            let message = format!(
                "the section {} is not geometry, and is skipped",
                excerpt(&format!("{kind} {name}"))
            );
            return self.diagnostics.push(location.warning(Code::Skipped, message));
        }
        // The name of a table is that of its model and its object, with a space or `_` between.
        let name = if kind == "MODEL" { name.to_owned() } else { name.replace(' ', "_") };
        let body = Rc::new(body);
        self.sections.entry((kind.to_lowercase(), name.to_lowercase())).or_insert(body.clone());
        if self.sections.insert((kind, name), body).is_some() {
            let message = "an earlier section has this name; the later one is used";
            self.diagnostics.push(location.warning(Code::DuplicateName, message));
        }
    }

    /// The section of this name, or else of this name in other letter case.
    pub fn section(&self, kind: &str, name: &str) -> Option<Rc<Body>> {
        let keys = [(kind.to_owned(), name.to_owned()), (kind.to_lowercase(), name.to_lowercase())];
        keys.iter().find_map(|key| self.sections.get(key)).cloned()
    }
}

fn split_word(line: &str) -> (&str, &str) {
    line.split_once(char::is_whitespace).map_or((line, ""), |(first, rest)| (first, rest.trim()))
}

/// A `.gcaz` file is a `.gcad` file packed with gzip.
fn unpacked(File { bytes, location }: &File) -> Result<Vec<u8>, Diagnostic> {
    let reader: Box<dyn Read> = match bytes[..] {
        [0x1f, 0x8b, ..] => Box::new(MultiGzDecoder::new(&bytes[..])),
        _ => Box::new(&bytes[..]),
    };
    let mut plain = Vec::new();
    let damaged =
        |error| location.error(Code::BadArchive, format!("the packed model is damaged: {error}"));
    reader.take(MAX_SOURCE_BYTES + 1).read_to_end(&mut plain).map_err(damaged)?;
    if plain.len() as u64 > MAX_SOURCE_BYTES {
        let message = format!("the model is larger than {} MiB", MAX_SOURCE_BYTES >> 20);
        return Err(location.error(Code::Limit, message));
    }
    Ok(plain)
}
