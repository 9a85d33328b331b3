//! What to build.

use std::sync::Arc;

use ofml_drawing::{Explosion, Section};
use ofml_mesh::Resolution;
use ofml_scene::{Parameters, Scene, Value};

use crate::LayerChoice;

/// How a model's parts are gathered into bodies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Structure {
    /// One body for each layer of what moves together.
    #[default]
    Merged,
    /// One body for each part.
    Parts,
}

/// Everything that a model depends on: equal requests give equal models.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Request {
    /// An ODB name, qualified as far as needed, or a model file's path. A catalogue that is one
    /// model file ignores it.
    pub name: String,
    /// The configuration.
    pub parameters: Parameters,
    /// An article's scene, to build in place of a block. The name is then only its title.
    pub scene: Option<Arc<Scene>>,
    /// How finely curves are divided.
    pub resolution: Resolution,
    /// The layers to show or hide, against what the data says.
    pub layers: LayerChoice,
    /// How parts are gathered.
    pub structure: Structure,
    /// Whether to include the coarse variants of mesh files.
    pub lods: bool,
    /// Whether every surface gets tangents, and not only those with a normal map.
    pub all_tangents: bool,
    /// Whether each large part of a heavy model gets a body of its own, which other models can
    /// share. Then a change to one part leaves the meshes of the others as they are.
    pub large_parts_apart: bool,
    /// The longest side that a texture may have.
    pub max_texture_side: Option<u32>,
    /// A plane, in the article's frame, that cuts the parts. Solids get caps.
    pub section: Option<Section>,
    /// How far the parts are pulled apart, after any cut.
    pub explosion: Explosion,
}

impl Request {
    /// A request for the default configuration.
    pub fn new(name: impl ToString) -> Self {
        Self { name: name.to_string(), ..Self::default() }
    }

    /// Sets a parameter.
    pub fn with(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.parameters.insert(key.to_owned(), value.into());
        self
    }
}
