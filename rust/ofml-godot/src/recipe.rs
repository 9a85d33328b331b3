//! All that a node's generated children depend on.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use ofml_catalog::Request;
use ofml_planning::plan::{self, Corners};
use ofml_planning::stand_in;
use rustc_hash::FxBuildHasher;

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
    pub stand_in: Option<Corners>,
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
    pub fn stand_in_request(&self) -> Option<Request> {
        let scene = stand_in::scene(plan::bounds(self.stand_in?));
        Some(Request { scene: Some(Arc::new(scene)), ..self.request.clone() })
    }
}
