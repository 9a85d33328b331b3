//! Surfaces as meshes and accessors.

use std::io;
use std::sync::Arc;

use glam::{Vec2, Vec3};
use ofml_catalog::Surface;
use ofml_scene::color::linear;
use serde_json::{Value, json};

use super::document::Document;
use super::materials::add_material;

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTEX_BUFFER: u32 = 34962;
const INDEX_BUFFER: u32 = 34963;

/// Parts that share their surfaces share the mesh.
pub(crate) fn add_mesh(document: &mut Document, surfaces: &Arc<[Surface]>) -> io::Result<usize> {
    document.add_once("meshes", format!("{:p}", Arc::as_ptr(surfaces)), |document| {
        let primitives = surfaces.iter().map(|surface| {
            let material = add_material(document, &surface.material, 0)?;
            Ok(primitive(document, surface, &uv_sets(surface), material))
        });
        Ok(json!({"primitives": primitives.collect::<io::Result<Vec<_>>>()?}))
    })
}

/// The texture coordinates that a surface has.
pub(super) fn uv_sets(surface: &Surface) -> Vec<&[Vec2]> {
    let all = [&surface.uvs, &surface.normal_uvs, &surface.clearcoat_uvs];
    all.into_iter().filter(|uvs| !uvs.is_empty()).map(Vec::as_slice).collect()
}

pub(super) fn primitive(
    document: &mut Document,
    surface: &Surface,
    uv_sets: &[&[Vec2]],
    material: usize,
) -> Value {
    let mut positions = accessor(document, &surface.positions);
    positions["min"] = json!(surface.positions.iter().fold(Vec3::MAX, |a, b| a.min(*b)).to_array());
    positions["max"] = json!(surface.positions.iter().fold(Vec3::MIN, |a, b| a.max(*b)).to_array());
    let mut attributes = vec![("POSITION".to_owned(), positions)];
    attributes.push(("NORMAL".into(), accessor(document, &surface.normals)));
    if !surface.tangents.is_empty() {
        attributes.push(("TANGENT".into(), accessor(document, &surface.tangents)));
    }
    if !surface.colors.is_empty() {
        let colors: Vec<_> = surface.colors.iter().copied().map(linear).collect();
        attributes.push(("COLOR_0".into(), accessor(document, &colors)));
    }
    for (set, uvs) in uv_sets.iter().enumerate() {
        attributes.push((format!("TEXCOORD_{set}"), accessor(document, uvs)));
    }
    let attributes: serde_json::Map<_, _> = (attributes.into_iter())
        .map(|(name, accessor)| (name, document.add("accessors", accessor).into()))
        .collect();

    let indices = surface.triangles.as_flattened();
    let view = document.add_view(indices.iter().flat_map(|i| i.to_le_bytes()), Some(INDEX_BUFFER));
    let indices = json!({
        "bufferView": view, "componentType": UNSIGNED_INT, "count": indices.len(), "type": "SCALAR",
    });
    json!({
        "attributes": attributes,
        "indices": document.add("accessors", indices),
        "material": material,
    })
}

fn accessor<const N: usize>(document: &mut Document, vectors: &[impl AsRef<[f32; N]>]) -> Value {
    let bytes = vectors.iter().flat_map(AsRef::as_ref).flat_map(|number| number.to_le_bytes());
    json!({
        "bufferView": document.add_view(bytes, Some(VERTEX_BUFFER)),
        "componentType": FLOAT,
        "count": vectors.len(),
        "type": format!("VEC{N}"),
    })
}
