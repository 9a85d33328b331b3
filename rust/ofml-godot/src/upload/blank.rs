//! What the node of a hidden layer has in the place of its mesh.
//!
//! Light bakes, navigation meshes and the editor's selection box ignore render layers, and some
//! ignore visibility too. So the triangles themselves must go.

use godot::classes::mesh::{ArrayType, PrimitiveType};
use godot::classes::{ArrayMesh, Mesh, MeshInstance3D, MultiMeshInstance3D};
use godot::obj::IndexEnum;
use godot::prelude::*;

const BLANK_NAME: &str = "Hidden OFML layer";

/// A mesh with the surfaces of another, each of them one triangle without area. Scripts that look
/// at every mesh's materials still find them.
pub(super) fn blank_like(mesh: &Gd<Mesh>) -> Gd<Mesh> {
    let mut arrays = VarArray::new();
    arrays.resize(ArrayType::ENUMERATOR_COUNT, &Variant::nil());
    let mut set = |kind: ArrayType, values: Variant| arrays.set(kind.to_index(), &values);
    set(ArrayType::VERTEX, PackedVector3Array::from([Vector3::ZERO; 3]).to_variant());
    set(ArrayType::NORMAL, PackedVector3Array::from([Vector3::UP; 3]).to_variant());
    set(ArrayType::TEX_UV, PackedVector2Array::from([Vector2::ZERO; 3]).to_variant());
    set(ArrayType::INDEX, PackedInt32Array::from([0, 1, 2]).to_variant());
    let mut blank = ArrayMesh::new_gd();
    blank.set_name(BLANK_NAME);
    let original = mesh.clone().cast::<ArrayMesh>();
    for surface in 0..mesh.get_surface_count() {
        blank.add_surface_from_arrays(PrimitiveType::TRIANGLES, &arrays);
        blank.surface_set_name(surface, &original.surface_get_name(surface));
    }
    let mut blank = blank.upcast();
    copy_materials(mesh, &mut blank);
    blank
}

pub(super) fn copy_materials(mesh: &Gd<Mesh>, blank: &mut Gd<Mesh>) {
    for surface in 0..mesh.get_surface_count() {
        blank.surface_set_material(surface, mesh.surface_get_material(surface).as_ref());
    }
}

/// Whether a node has a blank, as its mesh or as that of its copies.
pub fn has_blank(node: Gd<Node>) -> bool {
    let mesh = match_class! { node,
        node @ MeshInstance3D => node.get_mesh(),
        node @ MultiMeshInstance3D => node.get_multimesh().and_then(|copies| copies.get_mesh()),
        _ => None,
    };
    is_blank(mesh)
}

pub fn is_blank(mesh: Option<Gd<Mesh>>) -> bool {
    mesh.is_some_and(|mesh| mesh.get_name() == BLANK_NAME)
}
