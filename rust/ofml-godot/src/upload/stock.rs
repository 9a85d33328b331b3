//! The large resources that are in the engine, as workers see them.

use std::sync::{self, Arc};

use godot::prelude::*;
use ofml_cache::{DiskCache, Key, WeakMap};
use ofml_material::Family;
use parking_lot::Mutex;

use super::texture::Pixels;
use crate::weak_object::WeakObject;

/// Textures, and the meshes and collision shapes of large parts, by what they were made from. A
/// worker does not prepare what is here, so configurations share all that they have in common.
#[derive(Default)]
pub struct Stock {
    resources: Mutex<WeakMap<Key, WeakObject>>,
    /// Those that are on their way into the engine.
    pixels: Mutex<WeakMap<Key, sync::Weak<Pixels>>>,
    /// The block formats for textures, unless they stay as they are.
    pub family: Option<Family>,
    pub disk: Option<Arc<DiskCache>>,
}

impl Stock {
    pub fn new(family: Option<Family>, disk: Option<Arc<DiskCache>>) -> Self {
        Self { family, disk, ..Self::default() }
    }

    /// The answer can be out of date by the time that the main thread asks for the resource.
    pub fn has(&self, key: &Key) -> bool {
        self.resources.lock().contains(key)
    }

    /// For the main thread.
    pub(super) fn get<T: Inherits<Object>>(&self, key: &Key) -> Option<Gd<T>> {
        self.resources.lock().get(key).map(Gd::cast)
    }

    pub(super) fn insert(&self, key: Key, resource: InstanceId) {
        self.resources.lock().insert(key, WeakObject(resource));
    }

    /// The pixels that an earlier result holds, or else new ones.
    pub(super) fn pixels(&self, key: Key, make: impl FnOnce() -> Pixels) -> Arc<Pixels> {
        if let Some(known) = self.pixels.lock().get(&key) {
            return known;
        }
        let made = Arc::new(make());
        self.pixels.lock().insert(key, Arc::downgrade(&made));
        made
    }
}
