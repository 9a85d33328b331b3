//! What the cache of shapes is asked for.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use ofml_scene::Shape;
use rustc_hash::FxBuildHasher;

use crate::Resolution;

/// It carries its hash, because a cache that grows would otherwise walk all its shapes again,
/// while other threads wait.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Key {
    hash: u64,
    resolution: Resolution,
    shape: Arc<Shape>,
}

impl Key {
    pub fn new(shape: &Arc<Shape>, resolution: Resolution) -> Self {
        Self { hash: FxBuildHasher.hash_one((shape, resolution)), resolution, shape: shape.clone() }
    }
}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.hash);
    }
}
