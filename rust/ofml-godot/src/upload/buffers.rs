//! The part of an upload that runs on a worker.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use glam::Vec2;
use godot::prelude::*;
use ofml_catalog::{Model, Surface};
use ofml_scene::Material;

use crate::convert;

/// The engine's limit for one mesh.
const MAX_SURFACES: usize = 256;

/// A surface in the engine's element types and winding.
pub(super) struct Buffers {
    pub material: Arc<Material>,
    pub positions: Vec<Vector3>,
    pub normals: Vec<Vector3>,
    pub tangents: Vec<f32>,
    pub colors: Vec<Color>,
    pub uvs: Vec<Vector2>,
    pub normal_uvs: Vec<Vector2>,
    pub indices: Vec<i32>,
    pub lod: Option<(f32, Vec<i32>)>,
}

/// A model that is ready to be uploaded.
pub struct Prepared {
    /// Without its triangles, which would otherwise stay in memory beside the engine's copy.
    pub(super) model: Model,
    pub(super) meshes: Vec<Vec<Buffers>>,
    /// The meshes of each body: one, unless it has too many materials.
    pub(super) meshes_of_body: Vec<Range<usize>>,
}

impl From<Model> for Prepared {
    fn from(mut model: Model) -> Self {
        let mut meshes: Vec<Vec<Buffers>> = Vec::new();
        let mut shared = HashMap::new();
        let meshes_of_body = model.bodies.iter().map(|body| {
            let range = shared.entry(Arc::as_ptr(&body.surfaces)).or_insert_with(|| {
                let start = meshes.len();
                let chunks = body.surfaces.chunks(MAX_SURFACES);
                meshes.extend(chunks.map(|chunk| chunk.iter().map(Buffers::from).collect()));
                start..meshes.len()
            });
            range.clone()
        });
        let meshes_of_body = meshes_of_body.collect();
        model.bodies.iter_mut().for_each(|body| body.surfaces = Arc::default());
        model.parts.iter_mut().for_each(|part| (part.geometry, part.material) = (None, None));
        Self { model, meshes, meshes_of_body }
    }
}

impl From<&Surface> for Buffers {
    fn from(surface: &Surface) -> Self {
        let uvs = |uvs: &[Vec2]| uvs.iter().map(|uv| Vector2::new(uv.x, uv.y)).collect();
        Self {
            material: surface.material.clone(),
            positions: surface.positions.iter().copied().map(convert::vector).collect(),
            normals: surface.normals.iter().copied().map(convert::vector).collect(),
            tangents: surface.tangents.iter().flat_map(|tangent| tangent.to_array()).collect(),
            colors: surface.colors.iter().copied().map(convert::color).collect(),
            uvs: uvs(&surface.uvs),
            normal_uvs: uvs(&surface.normal_uvs),
            indices: clockwise(&surface.triangles),
            lod: surface.lod.as_ref().map(|lod| (lod.error, clockwise(&lod.triangles))),
        }
    }
}

/// Godot's front faces run clockwise.
fn clockwise(triangles: &[[u32; 3]]) -> Vec<i32> {
    triangles.iter().flat_map(|&[a, b, c]| [a as i32, c as i32, b as i32]).collect()
}
