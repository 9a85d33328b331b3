//! The part of an upload that runs on the main thread.

use godot::classes::{ArrayMesh, Material};
use godot::prelude::*;

use super::buffers::Buffers;
use super::built::Slot;
use super::material::MaterialStore;
use super::names::Names;
use super::outline::outline;
use super::{Built, Prepared};

/// The user's material for a name, if there is one.
pub type Replacement<'a> = &'a dyn Fn(&str) -> Option<Gd<Material>>;

#[derive(Default)]
pub struct Uploader {
    materials: MaterialStore,
    /// Those that were made ahead of the next upload.
    early: Vec<Gd<Material>>,
    names: Names,
}

impl Uploader {
    pub fn has_materials(&self, prepared: &Prepared) -> bool {
        prepared.materials().all(|source| self.materials.has(source))
    }

    /// Makes one material that an upload would lack, with its shader. Says whether there was one.
    pub fn make_material(&mut self, prepared: &Prepared, replacement: Replacement<'_>) -> bool {
        let Some(source) = prepared.materials().find(|source| !self.materials.has(source)) else {
            return false;
        };
        let material = self.early.push_mut(self.materials.get(source));
        // The engine makes the shader when it is first asked for this.
        replacement(&source.name).as_ref().unwrap_or(material).get_rid();
        true
    }

    pub fn upload(&mut self, prepared: Prepared, replacement: Replacement<'_>) -> Built {
        let mut slots = Vec::new();
        let upload = |surfaces: &Vec<Buffers>| {
            let mut mesh = ArrayMesh::new_gd();
            let entries = surfaces.iter().map(|own| own.entry(&self.names).to_variant());
            mesh.set(&self.names.surfaces, &entries.collect::<VarArray>().to_variant());
            for (surface, Buffers { material, .. }) in (0..).zip(surfaces) {
                let (name, own) = (material.name.clone(), self.materials.get(material));
                slots.push(Slot { mesh: mesh.clone(), surface, name, own });
            }
            mesh
        };
        let meshes: Vec<_> = prepared.meshes.iter().map(upload).collect();
        self.early.clear();
        let outline = outline(&prepared, &meshes, &self.names);
        let built = Built::new(prepared.model, outline, slots);
        built.paint(replacement);
        built
    }
}
