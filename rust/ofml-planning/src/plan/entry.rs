//! The elements of a plan, as its file has them.

use std::collections::BTreeMap;

use glam::{Affine3A, Vec3};
use ofml_scene::{Bounds, Value, excerpt};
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
        /// Whether doors have leaves and windows have panes. From version 2.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        fills_openings: bool,
    },
    /// A storey.
    Level {
        /// The height of its first wall.
        default_height: f64,
        /// Of its rooms' floors; empty for none. From version 2.
        #[serde(default, skip_serializing_if = "String::is_empty")]
        floor_material: String,
        /// Of their ceilings, likewise.
        #[serde(default, skip_serializing_if = "String::is_empty")]
        ceiling_material: String,
    },
    /// Only its children.
    Group {},
    /// Something that the application builds. It is in others' way, and is saved as a group.
    #[serde(skip)]
    Foreign,
}

impl Content {
    /// Whether it takes up room itself, as opposed to only holding others.
    pub fn has_form(&self) -> bool {
        !matches!(self, Self::Level { .. } | Self::Group {})
    }

    /// Whether a plan describes it. Anything else belongs to the application.
    pub fn is_planned(&self) -> bool {
        !matches!(self, Self::Group {} | Self::Foreign)
    }

    /// The earliest version of the format that can hold it.
    fn version(&self) -> u32 {
        match self {
            Self::Wall { fills_openings: true, .. } => 2,
            Self::Level { floor_material, .. } if !floor_material.is_empty() => 2,
            Self::Level { ceiling_material, .. } if !ceiling_material.is_empty() => 2,
            _ => 1,
        }
    }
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
    corners.iter().flatten().flatten().all(|coordinate| coordinate.is_finite())
}

/// A box as a file holds it.
pub fn corners(bounds: Bounds) -> Corners {
    [bounds.min, bounds.max].map(|corner| corner.as_vec3().to_array())
}

/// The box between two corners.
pub fn bounds(corners: Corners) -> Bounds {
    let [one, other] = corners.map(|corner| Vec3::from(corner).as_dvec3());
    Bounds { min: one.min(other), max: one.max(other) }
}

/// Whether display settings leave an element shown, with all below it.
pub(crate) fn is_visible(display: &Settings) -> bool {
    display.get("visible") != Some(&Setting::Number(0.0))
}

impl Entry {
    /// The earliest version of the format that can hold it, with all below it.
    pub(super) fn version(&self) -> u32 {
        self.children.iter().map(Self::version).fold(self.content.version(), u32::max)
    }

    /// What is wrong with the numbers of this entry or of one below it. Transforms that are each
    /// sound can still multiply to one that is not.
    pub(super) fn fault(&self, parent: Affine3A) -> Option<String> {
        let transform = Affine3A::from_cols_array_2d(&self.transform);
        let name = excerpt(&self.name);
        let is_invertible = |transform: Affine3A| {
            transform.is_finite()
                && transform.matrix3.determinant().is_normal()
                && transform.inverse().is_finite()
        };
        if transform.is_nan() {
            Some(format!("the transform of {name} holds a value that is not a number"))
        } else if !is_invertible(transform) || !is_invertible(parent * transform) {
            Some(format!("the transform of {name} is flat or too large"))
        } else if !is_finite(&self.bounds) {
            Some(format!("the bounds of {name} are too large"))
        } else if !self.has_finite_measures() {
            Some(format!("a measure of {name} is not a finite number"))
        } else {
            self.children.iter().find_map(|child| child.fault(parent * transform))
        }
    }

    fn has_finite_measures(&self) -> bool {
        match &self.content {
            Content::Wall { size, openings, .. } => {
                let of_openings = openings.iter().flatten().copied().map(f64::from);
                of_openings.chain(*size).all(f64::is_finite)
            }
            Content::Level { default_height, .. } => default_height.is_finite(),
            _ => true,
        }
    }
}
