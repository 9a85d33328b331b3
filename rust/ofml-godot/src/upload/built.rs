//! What an upload gives.

use std::cell::OnceCell;
use std::sync::Arc;

use godot::classes::{ArrayMesh, Material};
use godot::prelude::*;
use ofml_catalog::{FloorPlan, Model};
use ofml_planning::Form;

use super::Child;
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
    pub plan: OnceCell<FloorPlan>,
    slots: Vec<Slot>,
    form: OnceCell<Arc<Form>>,
}

/// A surface, and the material that the catalogue's data gives it.
pub(super) struct Slot {
    pub mesh: Gd<ArrayMesh>,
    pub surface: i32,
    pub name: String,
    pub own: Gd<Material>,
}

impl Built {
    pub(super) fn new(model: Model, outline: Vec<Child>, slots: Vec<Slot>) -> Self {
        Self { model: Arc::new(model), outline, slots, ..Self::default() }
    }

    /// Gives each surface the replacement for its material's name, or else its own.
    pub fn paint(&self, replacement: impl Fn(&str) -> Option<Gd<Material>>) {
        for Slot { mesh, surface, name, own } in &self.slots {
            mesh.clone().surface_set_material(*surface, replacement(name).as_ref().unwrap_or(own));
        }
    }

    /// The configuration as its neighbours see it.
    pub fn form(&self) -> Arc<Form> {
        self.form.get_or_init(|| Arc::new(Form::new(self.model.clone()))).clone()
    }
}
