//! Several finishes of one model, as `KHR_materials_variants`.
//!
//! A variant can exchange only materials, but in OFML a material also says where its images lie. So
//! a mesh gets a set of texture coordinates for each way in which its variants need them.

use std::collections::HashMap;
use std::io;
use std::sync::Arc;

use glam::{Vec2, Vec3};
use ofml_catalog::{Assembly, Model, Surface};
use serde_json::json;

use super::document::Document;
use super::materials::add_material;
use super::meshes::{primitive, uv_sets};
use super::nodes::add_nodes;
use crate::outline;

const EXTENSION: &str = "KHR_materials_variants";

/// One finish.
pub struct Variant {
    /// What a viewer calls it.
    pub name: String,
    /// The model in this finish, with a body for each part.
    pub model: Arc<Model>,
}

/// The GLB of an assembly of one model, which has a body for each part, with other finishes of that
/// model. The error is of the kind `InvalidInput` if a variant differs in more than its materials.
pub fn glb_with_variants(assembly: &Assembly, variants: &[Variant]) -> io::Result<Vec<u8>> {
    let models = assembly.members.iter().filter_map(|member| member.model.as_ref());
    for (model, variant) in models.flat_map(|model| variants.iter().map(move |it| (model, it))) {
        if !has_shape_of(&variant.model, model) {
            let message = format!("{} changes more than materials", variant.name);
            return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
        }
    }
    let mut document = Document::default();
    let names: Vec<_> = variants.iter().map(|variant| json!({"name": variant.name})).collect();
    document.extend_whole(EXTENSION, json!({"variants": names}));
    let mut meshes = HashMap::new();
    add_nodes(&mut document, &outline::items(assembly), |document, surfaces, body| {
        let finishes: Vec<_> = variants.iter().map(|it| &it.model.bodies[body].surfaces).collect();
        let key: Vec<_> = finishes.iter().chain([&surfaces]).map(|it| Arc::as_ptr(it)).collect();
        if let Some(known) = meshes.get(&key) {
            return Ok(*known);
        }
        let primitives = surfaces.iter().enumerate().map(|(index, surface)| {
            let others: Vec<_> = finishes.iter().map(|surfaces| &surfaces[index]).collect();
            varied_primitive(document, surface, &others)
        });
        let mesh = json!({"primitives": primitives.collect::<io::Result<Vec<_>>>()?});
        let mesh = document.add("meshes", mesh);
        meshes.insert(key, mesh);
        Ok(mesh)
    })?;
    document.into_glb(0)
}

fn has_shape_of(variant: &Model, model: &Model) -> bool {
    let corners = |surface: &Surface| by_corner(surface, &surface.positions);
    let mut bodies = variant.bodies.iter().zip(&model.bodies);
    variant.nodes == model.nodes
        && bodies.all(|(one, other)| {
            one.visible == other.visible
                && one.surfaces.iter().map(corners).eq(other.surfaces.iter().map(corners))
        })
}

/// The value at each corner of each triangle; empty if there are no values.
fn by_corner<T: Copy>(surface: &Surface, values: &[T]) -> Vec<T> {
    let corners = surface.triangles.as_flattened().iter();
    corners.filter_map(|vertex| values.get(*vertex as usize).copied()).collect()
}

/// A primitive for a surface and its other finishes, which have the same triangles.
fn varied_primitive(
    document: &mut Document,
    surface: &Surface,
    finishes: &[&Surface],
) -> io::Result<serde_json::Value> {
    let all = || [surface].into_iter().chain(finishes.iter().copied());
    // Projections split vertices in their own ways, and then each corner gets a vertex of its own.
    let shares_vertices = all().all(|finish| finish.triangles == surface.triangles);
    let spread = |finish: &Surface| if shares_vertices { finish.clone() } else { unshared(finish) };
    let spread: Vec<_> = all().map(spread).collect();

    let mut sets: Vec<&[Vec2]> = Vec::new();
    let mut materials = Vec::new();
    for finish in &spread {
        let own = uv_sets(finish);
        let has_images = finish.material.maps.textures().next().is_some();
        let known = (0..sets.len()).find(|first| sets[*first..].starts_with(&own));
        let first_set = known.or((!has_images).then_some(0)).unwrap_or_else(|| {
            sets.extend(&own);
            sets.len() - own.len()
        });
        materials.push(add_material(document, &finish.material, first_set)?);
    }
    let tangents = spread.iter().map(|finish| &finish.tangents).find(|it| !it.is_empty());
    let base = Surface { tangents: tangents.cloned().unwrap_or_default(), ..spread[0].clone() };
    let mut entry = primitive(document, &base, &sets, materials[0]);

    let mut by_material = std::collections::BTreeMap::<usize, Vec<usize>>::new();
    for (variant, material) in materials[1..].iter().enumerate() {
        by_material.entry(*material).or_default().push(variant);
    }
    let mapping = |(material, variants)| json!({"material": material, "variants": variants});
    let mappings: Vec<_> = by_material.into_iter().map(mapping).collect();
    document.extend(&mut entry, EXTENSION, json!({"mappings": mappings}));
    Ok(entry)
}

fn unshared(surface: &Surface) -> Surface {
    let positions: Vec<Vec3> = by_corner(surface, &surface.positions);
    let triangles = (0..positions.len() as u32 / 3).map(|index| [0, 1, 2].map(|it| 3 * index + it));
    Surface {
        material: surface.material.clone(),
        normals: by_corner(surface, &surface.normals),
        uvs: by_corner(surface, &surface.uvs),
        normal_uvs: by_corner(surface, &surface.normal_uvs),
        clearcoat_uvs: by_corner(surface, &surface.clearcoat_uvs),
        tangents: by_corner(surface, &surface.tangents),
        colors: by_corner(surface, &surface.colors),
        triangles: triangles.collect(),
        positions,
        lod: None,
    }
}
