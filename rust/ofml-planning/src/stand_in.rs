//! The box that keeps the room of an article whose data is missing.

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use ofml_catalog::Model;
use ofml_scene::limits::MAX_MAGNITUDE;
use ofml_scene::{Bounds, Content, MaterialRef, PackageName, Part, Scene, Shape};

use crate::plan::{self, Corners};

/// The placeholders' pink, to look through.
const MATERIAL: &str = "$ dif 1 0.2 0.8; tra 0.5";

const PATH: &str = "placeholder";

/// A box of these bounds.
pub fn scene(bounds: Bounds) -> Scene {
    let [low, high] = [bounds.min, bounds.max].map(|corner| corner.clamp_length_max(MAX_MAGNITUDE));
    let shape = Arc::new(Shape::Block((high - low).max(DVec3::splat(1e-6))));
    let material = MaterialRef { package: PackageName::new("ofml", "oi"), text: MATERIAL.into() };
    let part = Part {
        transform: DAffine3::from_translation(low),
        material: Some(material),
        ..Part::new(PATH.into(), "block", Content::Shape(shape))
    };
    Scene { parts: vec![part], ..Scene::default() }
}

/// Whether a model has no size because its data is missing.
pub(crate) fn is_needed_for(model: &Model) -> bool {
    model.bounds.is_none()
        && (model.parts.is_empty() || model.parts.iter().any(|built| built.placeholder))
}

/// Updates the bounds to save for an element that shows a model, unless its data is missing.
pub fn remember(bounds: &mut Option<Corners>, model: &Model) {
    if !is_needed_for(model) && !is_one(model) {
        *bounds = model.bounds.map(plan::corners);
    }
}

/// Whether a model is such a box.
pub(crate) fn is_one(model: &Model) -> bool {
    let [built] = &model.parts[..] else { return false };
    let material = built.part.material.as_ref();
    built.part.path == PATH && material.is_some_and(|material| &*material.text == MATERIAL)
}
