//! The part of an upload that runs on a worker.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use ofml_cache::Key;
use ofml_catalog::{Body, Model, Surface};
use ofml_scene::Material;
use rayon::prelude::*;

use super::buffers::Buffers;
use super::physics::{self, Collider, Occluder};
use super::texture::Map;
use super::wares::{Item, Need, Needs, Ware};
use crate::recipe::Recipe;

/// The engine's limit for one mesh.
const MAX_SURFACES: usize = 256;

/// About what a triangle of a large mesh takes in the engine, with its half of a vertex.
const TRIANGLE_BYTES: usize = 32;

/// A model that is ready to be uploaded.
pub struct Prepared {
    /// Without its surfaces, which would otherwise stay in memory beside the engine's copy.
    pub(super) model: Model,
    pub(super) meshes: Vec<Mesh>,
    /// The meshes of each body: one, unless it has too many materials.
    pub(super) meshes_of_body: Vec<Range<usize>>,
    pub(super) colliders: Vec<Collider>,
    pub(super) occluders: Vec<Occluder>,
    pub(super) needs: Vec<Need>,
}

pub(super) struct Mesh {
    pub surfaces: Item<Vec<Buffers>>,
    /// One for each surface.
    pub materials: Vec<Arc<Material>>,
}

impl Prepared {
    pub fn new(mut model: Model, recipe: &Recipe, mut needs: Needs<'_>) -> Self {
        let (chunks, meshes_of_body) = chunks(&model, recipe);
        let meshes = meshes(&model, &chunks, recipe, &mut needs);
        add_textures(&meshes, &mut needs);
        let colliders = physics::colliders(&model, recipe.collision, &mut needs);
        let occluders = if recipe.occluder { physics::occluders(&model) } else { Vec::new() };
        model.bodies.iter_mut().for_each(|body| body.surfaces = Arc::default());
        model.parts.iter_mut().for_each(|part| part.material = None);
        Self { model, meshes, meshes_of_body, colliders, occluders, needs: needs.list }
    }

    pub(super) fn materials(&self) -> impl Iterator<Item = &Material> {
        self.meshes.iter().flat_map(|mesh| &mesh.materials).map(|material| &**material)
    }
}

impl Needs<'_> {
    /// Whether a large body need not be made.
    pub fn has_body(&self, body: &Key, recipe: &Recipe) -> bool {
        self.is_stocked(&key_of(body, recipe, 0))
    }

    /// Packs one that has been.
    pub fn take_body(&self, body: &Key, surfaces: &[Surface], recipe: &Recipe) -> bool {
        for (index, chunk) in surfaces.chunks(MAX_SURFACES).enumerate() {
            let buffers = pack(chunk, recipe);
            self.packed.lock().insert(key_of(body, recipe, index), buffers);
        }
        true
    }
}

fn key_of(body: &Key, recipe: &Recipe, index: usize) -> Key {
    Key::new("mesh", &(body, recipe.generate_lods, index))
}

/// The surfaces of one mesh.
struct Chunk<'a> {
    surfaces: &'a [Surface],
    key: Option<Key>,
}

/// The chunks of a model, and the range of each body among them.
fn chunks<'a>(model: &'a Model, recipe: &Recipe) -> (Vec<Chunk<'a>>, Vec<Range<usize>>) {
    let mut chunks = Vec::new();
    let mut shared = HashMap::new();
    let range = |body: &'a Body| {
        let add = || {
            let start = chunks.len();
            for (index, surfaces) in body.surfaces.chunks(MAX_SURFACES).enumerate() {
                chunks
                    .push(Chunk { surfaces, key: body.key.map(|key| key_of(&key, recipe, index)) });
            }
            start..chunks.len()
        };
        shared.entry(Arc::as_ptr(&body.surfaces)).or_insert_with(add).clone()
    };
    let ranges = model.bodies.iter().map(range).collect();
    (chunks, ranges)
}

fn meshes(
    model: &Model,
    chunks: &[Chunk<'_>],
    recipe: &Recipe,
    needs: &mut Needs<'_>,
) -> Vec<Mesh> {
    let large = chunks.iter().filter(|chunk| chunk.key.is_some()).count();
    let mesh = |chunk: &Chunk<'_>| {
        let materials = chunk.surfaces.iter().map(|surface| surface.material.clone()).collect();
        let Some(key) = chunk.key else {
            return Mesh { surfaces: Item::Single(pack(chunk.surfaces, recipe)), materials };
        };
        let average_bytes = model.drawn_triangles() * TRIANGLE_BYTES / large;
        let packed = needs.packed.get_mut().remove(&key);
        needs.add(key, average_bytes, || packed.map(Ware::Mesh));
        Mesh { surfaces: Item::Stocked(key), materials }
    };
    chunks.iter().map(mesh).collect()
}

fn pack(surfaces: &[Surface], recipe: &Recipe) -> Vec<Buffers> {
    surfaces.iter().map(|surface| Buffers::new(surface, recipe.generate_lods)).collect()
}

fn add_textures(meshes: &[Mesh], needs: &mut Needs<'_>) {
    let materials = meshes.iter().flat_map(|mesh| &mesh.materials);
    let maps: Vec<Map> = materials.flat_map(|material| Map::all_of(material)).flatten().collect();
    let stock = needs.stock;
    let ware =
        |map: &Map| Ware::Texture(map.clone(), stock.pixels(map.key(), || map.pixels(stock)));
    let mut lacking: Vec<&Map> = maps.iter().filter(|map| !needs.is_stocked(&map.key())).collect();
    lacking.sort_by_key(|map| map.texture.digest);
    lacking.dedup_by_key(|map| map.texture.digest);
    // While these are held, the stock gives their pixels at once.
    let _side_by_side: Vec<Ware> =
        if lacking.len() > 1 { lacking.into_par_iter().map(ware).collect() } else { Vec::new() };
    for map in &maps {
        needs.add(map.key(), map.bytes(), || Some(ware(map)));
    }
}
