//! The elements of a plan, as its file has them.

use std::collections::BTreeMap;

use glam::Affine3A;
use ofml_scene::{Value, excerpt};
use serde::{Deserialize, Serialize};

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

/// A number beyond the range of 32 bits has been read as infinite.
pub(super) fn is_finite(corners: &Option<Corners>) -> bool {
    corners.iter().flatten().flatten().all(|own| own.is_finite())
}

impl Entry {
    /// Whether it is shown, with all below it.
    pub fn is_visible(&self) -> bool {
        self.display.get("visible") != Some(&Setting::Number(0.0))
    }

    /// What is wrong with the place of this entry or of one below it. Transforms that are each
    /// sound can still multiply to one that is not.
    pub(super) fn fault(&self, parent: Affine3A) -> Option<String> {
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
