//! A model file, split into its sections.

use std::io::Read;
use std::rc::Rc;

use flate2::read::MultiGzDecoder;
use ofml_package::{File, text};
use ofml_scene::{Code, Diagnostic, Diagnostics, Location, excerpt};
use rustc_hash::FxHashMap;

use crate::fault::Fault;
use crate::limits::{Budget, MAX_FILE_SECTIONS, MAX_LINES, MAX_SOURCE_BYTES, at_most, report};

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
    pub diagnostics: Diagnostics,
}

impl Document {
    /// A file that is refused has cost work too, which `budget` pays for.
    pub fn new(path: &str, file: &File, budget: &Budget) -> Result<Self, Diagnostic> {
        let bytes = unpacked(file, budget)?;
        let text = text::decode(&bytes);
        if text.lines().next().is_some_and(|first| first.contains('\0')) {
            return Err(file
                .location
                .error(Code::Unreadable, "this is no text, and so no gCAD3D model"));
        }
        let mut document = Self { path: path.to_owned(), ..Self::default() };
        let mut main = Body::new(file.location.clone());
        let mut open: Option<(u32, String, &str, Body)> = None;
        let mut sections = 0;
        for (count, (number, line)) in (1..).zip(text::content_lines(&text)) {
            let refuse = |fault: Fault| fault.at(&file.location.at_line(number));
            at_most(count, MAX_LINES, "lines; the file is not read")
                .and(budget.spend(2))
                .map_err(refuse)?;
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
                sections += 1;
                at_most(sections, MAX_FILE_SECTIONS, "sections; the file is not read")
                    .map_err(refuse)?;
            } else {
                open.as_mut().map_or(&mut main, |section| &mut section.3).push(number, line);
            }
        }
        document.add_unended(open);
        Ok(Self { main: main.into(), ..document })
    }

    fn complain(&mut self, location: &Location, message: &str) {
        report(&mut self.diagnostics, location.error(Code::BadStatement, message));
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
            return report(&mut self.diagnostics, location.warning(Code::Skipped, message));
        }
        // The name of a table is that of its model and its object, with a space or `_` between.
        let name = if kind == "MODEL" { name.to_owned() } else { name.replace(' ', "_") };
        let body = Rc::new(body);
        self.sections.entry((kind.to_lowercase(), name.to_lowercase())).or_insert(body.clone());
        if self.sections.insert((kind, name), body).is_some() {
            let message = "an earlier section has this name; the later one is used";
            report(&mut self.diagnostics, location.warning(Code::DuplicateName, message));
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
fn unpacked(File { bytes, location }: &File, budget: &Budget) -> Result<Vec<u8>, Diagnostic> {
    let reader: Box<dyn Read> = match bytes[..] {
        [0x1f, 0x8b, ..] => Box::new(MultiGzDecoder::new(&bytes[..])),
        _ => Box::new(&bytes[..]),
    };
    let mut plain = Vec::new();
    let damaged =
        |error| location.error(Code::BadArchive, format!("the packed model is damaged: {error}"));
    let outcome = reader.take(MAX_SOURCE_BYTES + 1).read_to_end(&mut plain);
    budget.spend(plain.len().max(bytes.len()) / 32).map_err(|fault| fault.at(location))?;
    outcome.map_err(damaged)?;
    if plain.len() as u64 > MAX_SOURCE_BYTES {
        let message = format!("the model is larger than {} MiB", MAX_SOURCE_BYTES >> 20);
        return Err(location.error(Code::Limit, message));
    }
    Ok(plain)
}
