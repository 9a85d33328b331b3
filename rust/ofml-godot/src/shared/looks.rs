//! The settings that say how a node is shown, whatever it shows.

use godot::prelude::*;
use ofml_catalog::{Explosion, Request, Resolution, Structure};
use ofml_planning::plan::{Setting, Settings};

use crate::convert;
use crate::recipe::{Collision, Recipe};
use crate::view::{Masks, Supply, View};

/// The constant `STRUCTURE_PARTS`.
pub const BY_PART: i32 = 1;

/// The constant `STRUCTURE_DIRECT`.
pub const DIRECT: i32 = 2;

pub struct Looks {
    pub resolution: f64,
    pub structure: i32,
    pub masks: Masks,
    pub occluder: bool,
    pub collision: i32,
    pub section: Plane,
    pub explosion: f64,
}

impl Looks {
    /// Completes the recipe for what a node shows.
    pub fn apply(&self, recipe: Recipe, supply: &Supply, view: &View) -> Recipe {
        let request = Request {
            resolution: Resolution::new(self.resolution),
            structure: if self.structure == BY_PART { Structure::Parts } else { Structure::Merged },
            section: convert::section(self.section),
            explosion: Explosion::new(self.explosion),
            lods: true,
            large_parts_apart: true,
            max_texture_side: supply.max_texture_side,
            all_tangents: supply.all_tangents,
            ..recipe.request
        };
        Recipe {
            request,
            collision: Collision::from_constant(self.collision),
            occluder: self.occluder,
            generate_lods: supply.generate_lods,
            stand_in: view.stand_in,
            ..recipe
        }
    }

    /// Those that a plan file holds.
    pub fn display(&self) -> Settings {
        let numbers = [
            ("resolution", self.resolution),
            ("structure", self.structure.into()),
            ("default_layers", self.masks.render.into()),
            ("collision", self.collision.into()),
            ("collision_layer", self.masks.physics.into()),
            ("occluder", self.occluder.into()),
            ("explosion", self.explosion),
        ];
        let finite = numbers.into_iter().filter(|(_, number)| number.is_finite());
        finite.map(|(name, number)| (name.to_owned(), Setting::Number(number))).collect()
    }
}
