//! The plan file: a planning as versioned JSON. `docs/planning.md` describes the format.

mod entry;

use std::io;
use std::path::Path;

use glam::Affine3A;
use ofml_package::write_whole;
use ofml_scene::{Code, Diagnostic, Location};
use serde::{Deserialize, Serialize};

use self::entry::is_finite;
pub use self::entry::{Attachment, Content, Corners, Entry, Setting, Settings};

const FORMAT: &str = "ofml-plan";

/// The version that is written. Every earlier one must stay readable.
const VERSION: u32 = 1;

/// The most elements of a plan, at all its levels.
const MAX_ELEMENTS: usize = 100_000;

/// A planning.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    /// The border's least and greatest corner.
    pub border: Option<Corners>,
    /// What stands in it.
    pub elements: Vec<Entry>,
}

/// What every version starts with.
#[derive(Deserialize)]
struct Header {
    format: String,
    version: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    format: String,
    version: u32,
    #[serde(default)]
    border: Option<Corners>,
    elements: Vec<Entry>,
}

impl Plan {
    /// Reads the text of the file that `location` names.
    pub fn parse(text: &str, location: &Location) -> Result<Self, Diagnostic> {
        let fault = |error: serde_json::Error| {
            location.at_line(error.line().max(1) as u32).error(Code::BadPlan, error.to_string())
        };
        let Header { format, version } = serde_json::from_str(text).map_err(fault)?;
        if format != FORMAT {
            return Err(location.error(Code::BadPlan, format!("the format is not `{FORMAT}`")));
        } else if !(1..=VERSION).contains(&version) {
            let message = format!("it has version {version}; this release reads up to {VERSION}");
            return Err(location.error(Code::BadPlan, message));
        }
        let Document { border, elements, .. } = serde_json::from_str(text).map_err(fault)?;
        if count(&elements) > MAX_ELEMENTS {
            let message = format!("the plan has over {MAX_ELEMENTS} elements");
            return Err(location.error(Code::Limit, message));
        }
        let of_border = (!is_finite(&border)).then(|| "the border is too large".to_owned());
        match of_border.or_else(|| elements.iter().find_map(|own| own.fault(Affine3A::IDENTITY))) {
            Some(message) => Err(location.error(Code::BadPlan, message)),
            None => Ok(Self { border, elements }),
        }
    }

    /// Writes the file. What was there before stays until the new one is complete and readable.
    pub fn save(self, path: &Path) -> io::Result<()> {
        let Self { border, elements } = self;
        let document = Document { format: FORMAT.into(), version: VERSION, border, elements };
        let text = with_numbers_in_line(&serde_json::to_string_pretty(&document)?);
        Self::parse(&text, &Location::default())
            .map_err(|fault| io::Error::other(fault.message))?;
        write_whole(path, &text)
    }
}

fn count(entries: &[Entry]) -> usize {
    entries.iter().map(|entry| 1 + count(&entry.children)).sum()
}

/// Indented JSON has a line for each entry of a list, which hides a vector among its numbers.
fn with_numbers_in_line(json: &str) -> String {
    let mut text = String::new();
    let mut follows_number = false;
    for line in json.lines() {
        let entry = line.trim_start();
        let is_number = entry.starts_with(|first: char| first == '-' || first.is_ascii_digit());
        match (is_number, follows_number) {
            (true, true) => text.extend([" ", entry]),
            (true, false) => text += entry,
            (false, true) if entry.starts_with(']') => text += entry,
            _ => text.extend(["\n", line]),
        }
        follows_number = is_number;
    }
    text.trim_start().to_owned() + "\n"
}
