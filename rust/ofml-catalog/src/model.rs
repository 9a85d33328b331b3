//! What a build gives.

use std::sync::Arc;

use ofml_cache::Key;
use ofml_mesh::{Geometry, Measures, Surface};
use ofml_scene::{AttachPoint, Bounds, Diagnostic, Diagnostics, Material, Opposite, Part, Symbol};

use crate::{Holds, LayerChoice, Node, Reads};

/// One configuration of an article, meshed. Everything is in the article's frame unless it says
/// otherwise.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    /// The qualified name, or the name of the model file.
    pub name: String,
    /// Every object that exists, in table order.
    pub parts: Vec<BuiltPart>,
    /// What to draw.
    pub bodies: Vec<Body>,
    /// The tree that holds the bodies, joints, lights and attach points.
    pub nodes: Vec<Node>,
    /// Around the visible parts, without placeholders.
    pub bounds: Option<Bounds>,
    /// Own and standard attach points, in the order they are tried.
    pub attach_points: Vec<AttachPoint>,
    /// The attach points of other articles that it fits.
    pub opposites: Vec<Opposite>,
    /// Its 2D symbols, which [`Catalog::plan`](crate::Catalog::plan) evaluates.
    pub symbols: Vec<Symbol>,
    /// The layers that were asked for. Its parts already follow them, and its plan will.
    pub layers: LayerChoice,
    /// The sales region of an article, which chooses the version of its symbols.
    pub region: Option<Arc<str>>,
    /// The longest side that the textures of its bodies have, if they are limited.
    pub max_texture_side: Option<u32>,
    /// What could not be made, and why.
    pub diagnostics: Diagnostics,
    /// What its build has read, if that was made through [`Catalog::reading`](crate::Catalog::reading).
    pub reads: Reads,
}

impl Model {
    /// The number of triangles that show its parts, the hidden ones too.
    pub fn drawn_triangles(&self) -> usize {
        let geometries = self.parts.iter().filter_map(|built| built.geometry.as_deref());
        geometries.map(Geometry::drawn_triangles).sum()
    }

    /// A model of nothing, and the reasons.
    pub fn failed(name: &str, reasons: impl IntoIterator<Item = Diagnostic>) -> Self {
        Self {
            name: name.to_owned(),
            diagnostics: reasons.into_iter().collect(),
            ..Self::default()
        }
    }

    /// The layer of a node's body or part.
    pub fn layer_of(&self, node: &Node) -> Option<&str> {
        match node.holds {
            Holds::Body(body) => self.bodies[body].layer.as_deref(),
            _ => self.parts[node.part?].part.layer.as_deref(),
        }
    }

    /// The sum over the visible parts.
    pub fn measure(&self) -> Measures {
        self.parts.iter().filter(|built| built.part.visible).map(BuiltPart::measure).sum()
    }
}

/// A part with its triangles.
#[derive(Clone, Debug, PartialEq)]
pub struct BuiltPart {
    /// What the table says.
    pub part: Part,
    /// Its triangles in its own frame; `None` for a group or a placeholder.
    pub geometry: Option<Arc<Geometry>>,
    /// The material that its row names.
    pub material: Option<Arc<Material>>,
    /// Whether a placeholder stands in for it.
    pub placeholder: bool,
    /// Around its geometry.
    pub bounds: Option<Bounds>,
}

impl BuiltPart {
    /// Its triangles, volume and area.
    pub fn measure(&self) -> Measures {
        self.geometry.as_ref().map(|geometry| geometry.measure()).unwrap_or_default()
    }
}

/// Surfaces that are shown or hidden together: one mesh in an engine.
#[derive(Clone, Debug, PartialEq)]
pub struct Body {
    /// The index of the part whose frame the surfaces are in: its own, or for merged parts the
    /// joint that moves them. `None` for the article's.
    pub part: Option<usize>,
    /// Its layer.
    pub layer: Option<Arc<str>>,
    /// Whether the layer is shown unless the user says otherwise.
    pub visible: bool,
    /// Whether it consists of placeholders.
    pub placeholder: bool,
    /// Around its parts; `None` for placeholders.
    pub bounds: Option<Bounds>,
    /// One for each material. Equal parts of a model share them.
    pub surfaces: Arc<[Surface]>,
    /// For a large part that stands apart: bodies with equal keys have equal surfaces. It holds
    /// only within the process.
    pub key: Option<Key>,
}
