//! Levels of detail, from the engine's own simplifier. It needs no main thread.

use godot::classes::mesh::{ArrayType, PrimitiveType};
use godot::classes::{ArrayMesh, ImporterMesh};
use godot::obj::IndexEnum;
use godot::prelude::*;
use ofml_catalog::Surface;

use crate::convert;

/// The angles, in degrees, that Godot's scene importer uses.
const MERGE_ANGLE: f32 = 60.0;
const SPLIT_ANGLE: f32 = 25.0;

/// Fewer triangles are not worth a level.
const FEWEST_TRIANGLES: usize = 64;

/// Coarser triangles over a surface's vertices, each list with its error.
pub(super) fn of_surface(surface: &Surface) -> Vec<(f32, Vec<[u32; 3]>)> {
    if surface.triangles.len() < FEWEST_TRIANGLES {
        return Vec::new();
    }
    let vectors = |all: &[glam::Vec3]| -> PackedVector3Array {
        all.iter().copied().map(convert::vector).collect()
    };
    let uvs: PackedVector2Array = surface.uvs.iter().map(|uv| Vector2::new(uv.x, uv.y)).collect();
    let indices: PackedInt32Array =
        surface.triangles.iter().flat_map(|&[a, b, c]| [a, c, b].map(|at| at as i32)).collect();
    let mut arrays = VarArray::new();
    arrays.resize(ArrayType::ENUMERATOR_COUNT, &Variant::nil());
    arrays.set(ArrayType::VERTEX.to_index(), &vectors(&surface.positions).to_variant());
    arrays.set(ArrayType::NORMAL.to_index(), &vectors(&surface.normals).to_variant());
    arrays.set(ArrayType::TEX_UV.to_index(), &uvs.to_variant());
    arrays.set(ArrayType::INDEX.to_index(), &indices.to_variant());

    let mut importer = ImporterMesh::new_gd();
    importer.add_surface(PrimitiveType::TRIANGLES, &arrays);
    importer.generate_lods(MERGE_ANGLE, SPLIT_ANGLE, &VarArray::new());
    let level = |level| {
        let indices = importer.get_surface_lod_indices(0, level);
        let (triangles, _) = indices.as_slice().as_chunks();
        let triangles = triangles.iter().map(|&[a, b, c]| [a, c, b].map(|at| at as u32));
        (importer.get_surface_lod_size(0, level), triangles.collect::<Vec<_>>())
    };
    // An engine that adds vertices for a level has made one that does not fit the surface.
    let fits = |(_, triangles): &(f32, Vec<[u32; 3]>)| {
        triangles.as_flattened().iter().all(|&at| (at as usize) < surface.positions.len())
    };
    (0..importer.get_surface_lod_count(0)).map(level).filter(fits).collect()
}

/// A copy of a mesh without its levels, in the form that the engine's importers and exporters use.
pub fn for_import(mesh: &Gd<ArrayMesh>) -> Gd<ImporterMesh> {
    let mut importer = ImporterMesh::new_gd();
    for surface in 0..mesh.get_surface_count() {
        (importer.add_surface_ex(PrimitiveType::TRIANGLES, &mesh.surface_get_arrays(surface)))
            .material(mesh.surface_get_material(surface).as_ref())
            .name(&mesh.surface_get_name(surface))
            .done();
    }
    importer
}

/// A copy of a mesh, with new levels.
pub fn with_lods(mesh: &Gd<ArrayMesh>) -> Option<Gd<ArrayMesh>> {
    let mut importer = for_import(mesh);
    importer.generate_lods(MERGE_ANGLE, SPLIT_ANGLE, &VarArray::new());
    importer.set_lightmap_size_hint(mesh.get_lightmap_size_hint());
    importer.get_mesh()
}
