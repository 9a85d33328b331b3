//! The plan file: a planning as versioned JSON. `docs/planning.md` describes the format.

mod entry;

use std::path::Path;

use glam::Affine3A;
use ofml_package::write_whole;
use ofml_scene::{Code, Diagnostic, Location};
use serde::{Deserialize, Serialize};

use self::entry::is_finite;
pub(crate) use self::entry::is_visible;
pub use self::entry::{Attachment, Content, Corners, Entry, Setting, Settings, bounds, corners};
use crate::{Reason, Refusal};

const FORMAT: &str = "ofml-plan";

/// The latest version. Every earlier one must stay readable. A plan is written in the earliest that
/// can hold it, so that older releases open as many as they can.
const VERSION: u32 = 2;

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
        let plan = Self { border, elements };
        plan.check(location)?;
        Ok(plan)
    }

    /// The text of the file, which is sure to be readable again.
    pub fn to_text(self) -> Result<String, Refusal> {
        let unsavable = |fault: Diagnostic| Reason::Unsavable.because(fault.message);
        self.check(&Location::default()).map_err(unsavable)?;
        let Self { border, elements } = self;
        let version = elements.iter().map(Entry::version).max().unwrap_or(1);
        let document = Document { format: FORMAT.into(), version, border, elements };
        let json = serde_json::to_string_pretty(&document);
        let json = json.map_err(|error| Reason::Unsavable.because(error.to_string()))?;
        let text = with_numbers_in_line(&json);
        Self::parse(&text, &Location::default()).map_err(unsavable)?;
        Ok(text)
    }

    /// Writes the file. What was there before stays until the new one is complete.
    pub fn save(self, path: &Path) -> Result<(), Refusal> {
        write_whole(path, self.to_text()?).map_err(|error| {
            Reason::File.because(format!("cannot write {}: {error}", path.display()))
        })
    }

    fn check(&self, location: &Location) -> Result<(), Diagnostic> {
        if count(&self.elements) > MAX_ELEMENTS {
            let message = format!("the plan has over {MAX_ELEMENTS} elements");
            return Err(location.error(Code::Limit, message));
        } else if !is_finite(&self.border) {
            return Err(location.error(Code::BadPlan, "the border is too large"));
        }
        let fault = self.elements.iter().find_map(|entry| entry.fault(Affine3A::IDENTITY));
        fault.map_or(Ok(()), |message| Err(location.error(Code::BadPlan, message)))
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
