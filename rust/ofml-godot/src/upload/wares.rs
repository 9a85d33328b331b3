//! The resources of a model that go into the stock, each in a step of its own.

use std::sync::Arc;

use ofml_cache::Key;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::Stock;
use super::buffers::Buffers;
use super::physics::Form;
use super::texture::{Map, Pixels};

/// What such a resource is made from.
pub(super) enum Ware {
    Texture(Map, Arc<Pixels>),
    Mesh(Vec<Buffers>),
    Shape(Form),
}

/// A resource that a model has to itself, or the key of one in the stock.
pub(super) enum Item<T> {
    Single(T),
    Stocked(Key),
}

/// Something that a model needs from the stock.
pub(super) struct Need {
    pub key: Key,
    /// About how much memory it takes in the engine.
    pub bytes: usize,
    /// `None` if a worker has found it in the stock.
    pub ware: Option<Ware>,
}

/// Lists a model's needs on a worker.
pub struct Needs<'a> {
    pub(super) stock: &'a Stock,
    /// Whether to count on what is in the stock now.
    trusts_stock: bool,
    pub(super) list: Vec<Need>,
    /// The meshes of large bodies, until they are listed.
    pub(super) packed: Mutex<FxHashMap<Key, Vec<Buffers>>>,
}

impl<'a> Needs<'a> {
    pub fn new(stock: &'a Stock, trusts_stock: bool) -> Self {
        Self { stock, trusts_stock, list: Vec::new(), packed: Mutex::default() }
    }

    pub(super) fn is_stocked(&self, key: &Key) -> bool {
        self.trusts_stock && self.stock.has(key)
    }

    pub(super) fn add(&mut self, key: Key, bytes: usize, make: impl FnOnce() -> Option<Ware>) {
        if self.list.iter().all(|need| need.key != key) {
            let ware = if self.is_stocked(&key) { None } else { make() };
            self.list.push(Need { key, bytes, ware });
        }
    }
}
