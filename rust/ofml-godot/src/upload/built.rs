//! What an upload gives.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use std::sync::{Arc, OnceLock};

use godot::classes::{ArrayMesh, Material, Mesh};
use godot::prelude::*;
use ofml_catalog::{FloorPlan, Model};
use ofml_planning::Form;
use rustc_hash::FxHashMap;

use super::blank::{blank_like, copy_materials};
use super::{Child, Footprint};
use crate::recipe::Recipe;

/// One configuration in the engine. All the nodes that show it share its resources.
#[derive(Default)]
pub struct Built {
    pub recipe: Arc<Recipe>,
    /// Without its surfaces, which only the engine holds.
    pub model: Arc<Model>,
    /// The children that a node needs to show it.
    pub outline: Vec<Child>,
    /// Made when it is first drawn.
    pub plan: Arc<OnceLock<FloorPlan>>,
    pub is_plan_ordered: Cell<bool>,
    pub footprint: Footprint,
    /// Shared by all of a catalogue's configurations, so that it can tell when one has gone.
    _census: Rc<()>,
    slots: Vec<Slot>,
    /// By the mesh that each stands in for.
    blanks: RefCell<FxHashMap<Gd<Mesh>, Gd<Mesh>>>,
    form: OnceCell<Arc<Form>>,
}

/// A surface, and the material that the catalogue's data gives it.
pub(super) struct Slot {
    pub mesh: Gd<ArrayMesh>,
    pub surface: i32,
    pub name: String,
    pub material: Gd<Material>,
}

impl Built {
    pub(super) fn new(
        model: Model,
        outline: Vec<Child>,
        slots: Vec<Slot>,
        footprint: Footprint,
    ) -> Self {
        Self { model: Arc::new(model), outline, slots, footprint, ..Self::default() }
    }

    pub fn counted_in(self, census: &Rc<()>) -> Self {
        Self { _census: census.clone(), ..self }
    }

    /// Gives each surface the replacement for its material's name, or else its own.
    pub fn paint(&self, replacement: impl Fn(&str) -> Option<Gd<Material>>) {
        for Slot { mesh, surface, name, material } in &self.slots {
            mesh.clone()
                .surface_set_material(*surface, replacement(name).as_ref().unwrap_or(material));
        }
        self.blanks.borrow_mut().iter_mut().for_each(|(mesh, blank)| copy_materials(mesh, blank));
    }

    /// What stands in for one of its meshes while that is on a hidden layer.
    pub fn blank(&self, mesh: &Gd<Mesh>) -> Gd<Mesh> {
        self.blanks.borrow_mut().entry(mesh.clone()).or_insert_with(|| blank_like(mesh)).clone()
    }

    /// The configuration as its neighbours see it.
    pub fn form(&self) -> Arc<Form> {
        self.form.get_or_init(|| Arc::new(Form::new(self.model.clone()))).clone()
    }
}
