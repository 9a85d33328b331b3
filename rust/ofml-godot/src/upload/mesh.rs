//! The part of an upload that runs on the main thread.

use std::ops::Range;

use godot::classes::mesh::{ArrayType, PrimitiveType};
use godot::classes::{ArrayMesh, Material};
use godot::meta::PackedElement;
use godot::obj::IndexEnum;
use godot::prelude::*;
use ofml_catalog::Model;

use super::buffers::Buffers;
use super::{MaterialStore, Prepared};

/// One configuration in the engine. All the nodes that show it share its meshes.
#[derive(Default)]
pub struct Built {
    pub model: Model,
    meshes: Vec<Gd<ArrayMesh>>,
    meshes_of_body: Vec<Range<usize>>,
    slots: Vec<Slot>,
}

/// A surface, and the material that the catalogue's data gives it.
struct Slot {
    mesh: Gd<ArrayMesh>,
    surface: i32,
    name: String,
    own: Gd<Material>,
}

impl Built {
    pub fn upload(prepared: Prepared, materials: &mut MaterialStore) -> Self {
        let Prepared { model, meshes, meshes_of_body } = prepared;
        let mut built = Self { model, meshes_of_body, ..Self::default() };
        for surfaces in meshes {
            let mut mesh = ArrayMesh::new_gd();
            for (surface, buffers) in (0..).zip(&surfaces) {
                add_surface(&mut mesh, buffers);
                let (name, own) = (buffers.material.name.clone(), materials.get(&buffers.material));
                mesh.surface_set_name(surface, &name);
                built.slots.push(Slot { mesh: mesh.clone(), surface, name, own });
            }
            built.meshes.push(mesh);
        }
        built
    }

    /// The meshes of the model's body of this index.
    pub fn meshes(&self, body: usize) -> &[Gd<ArrayMesh>] {
        &self.meshes[self.meshes_of_body[body].clone()]
    }

    /// Gives each surface the replacement for its material's name, or else its own.
    pub fn paint(&self, replacement: impl Fn(&str) -> Option<Gd<Material>>) {
        for Slot { mesh, surface, name, own } in &self.slots {
            mesh.clone().surface_set_material(*surface, replacement(name).as_ref().unwrap_or(own));
        }
    }
}

fn add_surface(mesh: &mut Gd<ArrayMesh>, buffers: &Buffers) {
    fn set<T: PackedElement>(arrays: &mut VarArray, kind: ArrayType, values: &[T]) {
        if !values.is_empty() {
            arrays.set(kind.to_index(), &PackedArray::from(values).to_variant());
        }
    }
    let mut arrays = VarArray::new();
    arrays.resize(ArrayType::ENUMERATOR_COUNT, &Variant::nil());
    set(&mut arrays, ArrayType::VERTEX, &buffers.positions);
    set(&mut arrays, ArrayType::NORMAL, &buffers.normals);
    set(&mut arrays, ArrayType::TANGENT, &buffers.tangents);
    set(&mut arrays, ArrayType::COLOR, &buffers.colors);
    set(&mut arrays, ArrayType::TEX_UV, &buffers.uvs);
    set(&mut arrays, ArrayType::TEX_UV2, &buffers.normal_uvs);
    set(&mut arrays, ArrayType::INDEX, &buffers.indices);

    let mut lods = VarDictionary::new();
    // The engine takes only a level that is smaller than the full one.
    let is_useful =
        |(_, indices): &&(f32, Vec<i32>)| (1..buffers.indices.len()).contains(&indices.len());
    if let Some((error, indices)) = buffers.lod.as_ref().filter(is_useful) {
        lods.set(*error, &PackedInt32Array::from(&indices[..]));
    }
    mesh.add_surface_from_arrays_ex(PrimitiveType::TRIANGLES, &arrays).lods(&lods).done();
}
