//! An evaluated article: a tree of parts.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use glam::{DAffine3, Vec3};

use crate::value::number_key;
use crate::{
    Attachments, Diagnostics, Joint, Location, MaterialRef, QualifiedName, Shape, Symbol, Value,
};

/// The layer of the walls of a planning.
pub const WALL_LAYER: &str = "OFML_WALL";

/// One article in one configuration.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scene {
    /// Every object that exists, parents before their children.
    pub parts: Vec<Part>,
    /// Its attach points.
    pub attachments: Attachments,
    /// Its 2D symbols, dimensions and lettering.
    pub symbols: Vec<Symbol>,
    /// The sales region of an article, which chooses the versions of the files that it names.
    pub region: Option<Arc<str>>,
    /// What could not be made, and why.
    pub diagnostics: Diagnostics,
}

/// Every number in a scene is finite.
impl Eq for Scene {}

/// Hashes what commonly tells two configurations apart, and leaves the rest to equality.
impl Hash for Scene {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for part in &self.parts {
            (&part.path, &part.material, part.visible).hash(state);
            part.transform.to_cols_array().map(number_key).hash(state);
            if let Content::Shape(shape) = &part.content {
                shape.hash(state);
            }
        }
    }
}

/// One object of an article.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    /// Its name below the article, such as `o2.o1`.
    pub path: String,
    /// The index of its parent in [`Scene::parts`].
    pub parent: Option<usize>,
    /// The name of its constructor.
    pub kind: &'static str,
    /// From its own frame to the article's. Always rigid.
    pub transform: DAffine3,
    /// What it shows.
    pub content: Content,
    /// Its material.
    pub material: Option<MaterialRef>,
    /// Its layer.
    pub layer: Option<Arc<str>>,
    /// Whether its layer is shown unless the user says otherwise.
    pub visible: bool,
    /// How it behaves in a planning.
    pub attributes: Attributes,
    /// How it can move.
    pub joint: Option<Joint>,
    /// The row or line that made it.
    pub location: Location,
}

impl Part {
    /// A visible part at the article's origin, with no parent, material or layer.
    pub fn new(path: String, kind: &'static str, content: Content) -> Self {
        Self {
            path,
            parent: None,
            kind,
            transform: DAffine3::IDENTITY,
            content,
            material: None,
            layer: None,
            visible: true,
            attributes: Attributes::default(),
            joint: None,
            location: Location::default(),
        }
    }

    /// The last step of its path.
    pub fn name(&self) -> &str {
        self.path.rsplit('.').next().unwrap_or_default()
    }
}

/// What a part shows.
#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    /// Nothing: it only carries its children.
    Group,
    /// A shape.
    Shape(Arc<Shape>),
    /// A placeholder for something that the catalogue lacks.
    Missing,
    /// A light at its origin.
    Light(Light),
    /// An instance that is yet to be made. The object model replaces it with its parts.
    Class(Box<ClassRef>),
}

/// A light source (OFML 2.0 appendix F.2).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    /// Its colour.
    pub color: Vec3,
    /// Whether it shines.
    pub on: bool,
    /// The angle between -y and the rim of its cone, unless it shines in all directions.
    pub cone: Option<f64>,
}

/// What an ODB row asks of a class (ODB section 3.6.13).
#[derive(Clone, Debug, PartialEq)]
pub struct ClassRef {
    /// The class.
    pub name: QualifiedName,
    /// The arguments of `initialize` after the father and the name.
    pub arguments: Vec<Value>,
    /// The argument of `setMaterials`.
    pub materials: Vec<Value>,
}

/// The behaviour of a part in a planning (ODB section 3.9).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attributes {
    /// Whether a user can select it.
    pub selectable: bool,
    /// Whether it takes part in collision tests.
    pub collides: bool,
    /// -1: never deleted; 0: only with its parent; 1: deleted and copied; 2: deleted, not copied.
    pub cut: i8,
    /// The axes it may move along, if the data says: x is 1, y is 2 and z is 4.
    pub translation_axes: Option<u8>,
    /// The axes it may turn about, likewise.
    pub rotation_axes: Option<u8>,
    /// Property values to set on it, in order.
    pub properties: Vec<(Arc<str>, Value)>,
}

impl Default for Attributes {
    fn default() -> Self {
        Self {
            selectable: false,
            collides: true,
            cut: 1,
            translation_axes: None,
            rotation_axes: None,
            properties: Vec::new(),
        }
    }
}
