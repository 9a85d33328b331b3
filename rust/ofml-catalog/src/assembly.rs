//! Models and their places: what a file of a whole scene holds.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::DAffine3;

use crate::{Body, Model, Visibility};

/// A tree of named places, of which some show a model. Equal models are shared.
#[derive(Clone)]
pub struct Assembly {
    /// Parents come before their children, and the first is the root.
    pub members: Vec<Member>,
}

/// One place of an [`Assembly`].
#[derive(Clone, Default)]
pub struct Member {
    /// Its name, which need not be unique.
    pub name: String,
    /// The index of an earlier member; `None` for the root.
    pub parent: Option<usize>,
    /// Its place in its parent's frame.
    pub pose: DAffine3,
    /// What it shows, with its bodies.
    pub model: Option<Arc<Model>>,
    /// The base and the final number under which it is ordered.
    pub numbers: Option<[String; 2]>,
    /// Where its joints have been moved to, by name.
    pub joints: BTreeMap<String, f64>,
    /// Which layers it shows, if that is not simply as its model has them.
    pub layers: Option<Arc<Visibility>>,
}

impl Assembly {
    /// One that consists of a single model.
    pub fn of_one(model: Arc<Model>, numbers: Option<[String; 2]>) -> Self {
        let name = model.name.rsplit("::").next().unwrap_or_default().to_owned();
        Self { members: vec![Member { name, model: Some(model), numbers, ..Member::default() }] }
    }

    /// Whether it has any triangle to show.
    pub fn has_geometry(&self) -> bool {
        self.members.iter().any(|member| {
            let mut bodies = member.model.iter().flat_map(|model| &model.bodies);
            bodies.any(|body| member.shows(body))
        })
    }
}

impl Member {
    /// Whether something on a layer is shown, given whether its model shows it.
    pub fn shows_layer(&self, layer: Option<&str>, by_model: bool) -> bool {
        self.layers.as_ref().map_or(by_model, |layers| layers.shows(layer, by_model))
    }

    /// Whether a body of its model belongs into a file. Placeholders do not.
    pub fn shows(&self, body: &Body) -> bool {
        !body.placeholder
            && !body.surfaces.is_empty()
            && self.shows_layer(body.layer.as_deref(), body.visible)
    }
}
