//! All that a node's generated children depend on.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use glam::{DAffine3, DVec3};
use godot::prelude::*;
use ofml_catalog::Request;
use ofml_scene::{Content, MaterialRef, PackageName, Part, Scene, Shape};
use rustc_hash::FxBuildHasher;

use crate::convert;

/// The placeholders' pink, to look through.
const STAND_IN_MATERIAL: &str = "$ dif 1 0.2 0.8; tra 0.5";

/// The shape that a part collides with.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Collision {
    #[default]
    None,
    Boxes,
    Convex,
    Exact,
}

impl Collision {
    pub fn from_constant(constant: i32) -> Self {
        match constant {
            1 => Self::Boxes,
            2 => Self::Convex,
            3 => Self::Exact,
            _ => Self::None,
        }
    }
}

/// Nodes with equal recipes share their resources.
#[derive(Clone, Default, PartialEq)]
pub struct Recipe {
    pub request: Request,
    /// Of what the request shows. A recipe is looked up several times, and a scene is large.
    pub hash: u64,
    pub collision: Collision,
    pub occluder: bool,
    pub generate_lods: bool,
    /// A finite box to show if the request gives nothing.
    pub stand_in: Option<Aabb>,
}

impl Eq for Recipe {}

impl Hash for Recipe {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.hash.hash(state);
    }
}

impl From<Request> for Recipe {
    fn from(request: Request) -> Self {
        Self { hash: FxBuildHasher.hash_one(&request), request, ..Self::default() }
    }
}

impl Recipe {
    pub(super) fn stand_in_request(&self) -> Option<Request> {
        let bounds = convert::bounds(self.stand_in?);
        let shape = Arc::new(Shape::Block(bounds.size().max(DVec3::splat(1e-6))));
        let (package, text) = (PackageName::new("ofml", "oi"), STAND_IN_MATERIAL.into());
        let part = Part {
            transform: DAffine3::from_translation(bounds.min),
            material: Some(MaterialRef { package, text }),
            ..Part::new("placeholder".into(), "block", Content::Shape(shape))
        };
        let scene = Scene { parts: vec![part], ..Scene::default() };
        Some(Request { scene: Some(Arc::new(scene)), ..self.request.clone() })
    }
}
