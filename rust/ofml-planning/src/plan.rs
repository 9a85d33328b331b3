//! The plan file: a planning as versioned JSON. `docs/planning.md` describes the format.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use glam::Affine3A;
use ofml_scene::{Code, Diagnostic, Location, Value, excerpt};
use serde::{Deserialize, Serialize};

const FORMAT: &str = "ofml-plan";

/// The version that is written. Every earlier one must stay readable.
const VERSION: u32 = 1;

/// A planning.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    /// The border's least and greatest corner.
    pub border: Option<Corners>,
    /// What stands in it.
    pub elements: Vec<Entry>,
}

/// A box's least and greatest corner.
pub type Corners = [[f32; 3]; 2];

/// Values by name.
pub type Settings = BTreeMap<String, Setting>;

/// One element, with those that move with it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    /// Its name among its siblings.
    pub name: String,
    /// What it is.
    pub content: Content,
    /// Its x, y and z axes and its origin, in its parent's frame.
    pub transform: [[f32; 3]; 4],
    /// The room that it takes up, for a placeholder to keep.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bounds: Option<Corners>,
    /// Where its joints have been moved to.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub joints: Settings,
    /// How the application shows it.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub display: Settings,
    /// What it is attached to.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub attachment: Option<Attachment>,
    /// The elements that move with it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub children: Vec<Entry>,
}

/// The kinds of element.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Content {
    /// An article, by number or class.
    Article {
        /// The number or class.
        name: String,
        /// Its property values.
        #[serde(default)]
        values: Settings,
    },
    /// A block of an ODB table.
    Block {
        /// The ODB name.
        name: String,
        /// Its parameters.
        #[serde(default)]
        values: Settings,
    },
    /// A wall.
    Wall {
        /// Its width, height and thickness.
        size: [f64; 3],
        /// The x, y, width and height of each.
        #[serde(default)]
        openings: Vec<[f32; 4]>,
        /// Of the front and the back.
        #[serde(default)]
        materials: [String; 2],
    },
    /// A storey.
    Level {
        /// The height of its first wall.
        default_height: f64,
    },
    /// Only its children.
    Group {},
}

/// A link between two attach points.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Attachment {
    /// The way to the host, such as `../Desk`.
    pub to: String,
    /// The host's point.
    pub point: String,
    /// The element's own.
    pub own_point: String,
}

/// A value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(
    untagged,
    expecting = r#"a value must be a number, a string, {"symbol": "NAME"} or a list"#
)]
pub enum Setting {
    /// A number; a truth value is 0 or 1.
    Number(f64),
    /// A string.
    Text(String),
    /// A vector.
    Vector(Vec<Setting>),
    /// A symbol.
    Symbol {
        /// Its name.
        symbol: String,
    },
}

impl From<&Value> for Setting {
    fn from(value: &Value) -> Self {
        match value {
            Value::Number(number) => Self::Number(*number),
            Value::Text(text) => Self::Text(text.to_string()),
            Value::Symbol(name) => Self::Symbol { symbol: name.to_string() },
            Value::Vector(values) => Self::Vector(values.iter().map(Self::from).collect()),
        }
    }
}

impl From<&Setting> for Value {
    fn from(setting: &Setting) -> Self {
        match setting {
            Setting::Number(number) => Self::Number(*number),
            Setting::Text(text) => Self::Text(text.as_str().into()),
            Setting::Symbol { symbol } => Self::Symbol(symbol.as_str().into()),
            Setting::Vector(values) => Self::Vector(values.iter().map(Self::from).collect()),
        }
    }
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

/// Replaces a file only once the new one is complete.
pub fn write_whole(path: &Path, text: &str) -> io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let mut builder = tempfile::Builder::new();
    // Those of any new file, and not the private ones of a temporary one.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder.tempfile_in(folder.unwrap_or(Path::new(".")))?;
    file.write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    Ok(file.persist(path).map(drop)?)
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

/// A number beyond the range of 32 bits has been read as infinite.
fn is_finite(corners: &Option<Corners>) -> bool {
    corners.iter().flatten().flatten().all(|own| own.is_finite())
}

impl Entry {
    /// What is wrong with the place of this entry or of one below it. Transforms that are each
    /// sound can still multiply to one that is not.
    fn fault(&self, parent: Affine3A) -> Option<String> {
        let (own, name) = (Affine3A::from_cols_array_2d(&self.transform), excerpt(&self.name));
        let is_invertible = |own: Affine3A| {
            own.is_finite() && own.matrix3.determinant().is_normal() && own.inverse().is_finite()
        };
        if !is_invertible(own) || !is_invertible(parent * own) {
            Some(format!("the transform of {name} is flat or too large"))
        } else if !is_finite(&self.bounds) {
            Some(format!("the bounds of {name} are too large"))
        } else {
            self.children.iter().find_map(|child| child.fault(parent * own))
        }
    }
}
