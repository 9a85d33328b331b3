//! The part of an upload that runs on a worker.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use ofml_catalog::{Model, Surface};
use ofml_scene::Material;

use super::buffers::Buffers;
use super::physics::{self, Collider, Occluder};
use crate::recipe::Recipe;

/// The engine's limit for one mesh.
const MAX_SURFACES: usize = 256;

/// A model that is ready to be uploaded.
pub struct Prepared {
    /// Without its surfaces, which would otherwise stay in memory beside the engine's copy.
    pub(super) model: Model,
    pub(super) meshes: Vec<Vec<Buffers>>,
    /// The meshes of each body: one, unless it has too many materials.
    pub(super) meshes_of_body: Vec<Range<usize>>,
    pub(super) colliders: Vec<Collider>,
    pub(super) occluders: Vec<Occluder>,
}

impl Prepared {
    pub fn new(mut model: Model, recipe: &Recipe) -> Self {
        let mut meshes: Vec<Vec<Buffers>> = Vec::new();
        let mut shared = HashMap::new();
        let pack = |surface: &Surface| Buffers::new(surface, recipe.generate_lods);
        let meshes_of_body = model.bodies.iter().map(|body| {
            let range = shared.entry(Arc::as_ptr(&body.surfaces)).or_insert_with(|| {
                let start = meshes.len();
                let chunks = body.surfaces.chunks(MAX_SURFACES);
                meshes.extend(chunks.map(|chunk| chunk.iter().map(pack).collect()));
                start..meshes.len()
            });
            range.clone()
        });
        let meshes_of_body = meshes_of_body.collect();
        let colliders = physics::colliders(&model, recipe.collision);
        let occluders = if recipe.occluder { physics::occluders(&model) } else { Vec::new() };
        model.bodies.iter_mut().for_each(|body| body.surfaces = Arc::default());
        model.parts.iter_mut().for_each(|part| part.material = None);
        Self { model, meshes, meshes_of_body, colliders, occluders }
    }

    pub(super) fn materials(&self) -> impl Iterator<Item = &Material> {
        self.meshes.iter().flatten().map(|buffers| &*buffers.material)
    }
}
