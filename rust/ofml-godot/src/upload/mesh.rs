//! The part of an upload that runs on the main thread.

use std::cell::OnceCell;

use godot::classes::{ArrayMesh, Material};
use godot::prelude::*;
use ofml_catalog::{FloorPlan, Model};
use ofml_planning::Element;

use super::buffers::Buffers;
use super::outline::outline;
use super::{Child, MaterialStore, Prepared};

/// One configuration in the engine. All the nodes that show it share its resources.
#[derive(Default)]
pub struct Built {
    pub model: Model,
    /// The children that a node needs to show it.
    pub outline: Vec<Child>,
    /// Made when it is first drawn.
    pub plan: OnceCell<FloorPlan>,
    slots: Vec<Slot>,
    element: OnceCell<Element>,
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
        let mut slots = Vec::new();
        let upload = |surfaces: &Vec<Buffers>| {
            let mut mesh = ArrayMesh::new_gd();
            let entries: VarArray = surfaces.iter().map(|own| own.entry().to_variant()).collect();
            mesh.set("_surfaces", &entries.to_variant());
            for (surface, Buffers { material, .. }) in (0..).zip(surfaces) {
                let (name, own) = (material.name.clone(), materials.get(material));
                slots.push(Slot { mesh: mesh.clone(), surface, name, own });
            }
            mesh
        };
        let meshes: Vec<_> = prepared.meshes.iter().map(upload).collect();
        let outline = outline(&prepared, &meshes);
        Self { model: prepared.model, outline, slots, ..Self::default() }
    }

    /// Gives each surface the replacement for its material's name, or else its own.
    pub fn paint(&self, replacement: impl Fn(&str) -> Option<Gd<Material>>) {
        for Slot { mesh, surface, name, own } in &self.slots {
            mesh.clone().surface_set_material(*surface, replacement(name).as_ref().unwrap_or(own));
        }
    }

    /// The configuration as its neighbours see it.
    pub fn element(&self) -> &Element {
        self.element.get_or_init(|| {
            let Model { parts, attach_points, opposites, .. } = &self.model;
            let solid = parts.iter().filter_map(|own| Some((&own.part, own.geometry.as_ref()?)));
            Element::new(solid, attach_points, opposites)
        })
    }
}
