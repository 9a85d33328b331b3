//! A map to things that others own, which sheds the entries of those that are gone.

use std::borrow::Borrow;
use std::hash::Hash;
use std::rc::{self, Rc};
use std::sync::{self, Arc};

use rustc_hash::FxHashMap;

/// A reference that does not keep its target alive.
pub trait WeakRef {
    /// One that does.
    type Strong;

    /// The target, unless it is gone.
    fn upgrade(&self) -> Option<Self::Strong>;

    /// Whether the target is still there.
    fn is_alive(&self) -> bool {
        self.upgrade().is_some()
    }
}

impl<T> WeakRef for rc::Weak<T> {
    type Strong = Rc<T>;

    fn upgrade(&self) -> Option<Rc<T>> {
        rc::Weak::upgrade(self)
    }
}

impl<T> WeakRef for sync::Weak<T> {
    type Strong = Arc<T>;

    fn upgrade(&self) -> Option<Arc<T>> {
        sync::Weak::upgrade(self)
    }
}

/// A map whose values are weak references. An entry whose target is gone counts as absent.
pub struct WeakMap<K, W> {
    entries: FxHashMap<K, W>,
    /// The size at which the dead are next cleared out. It doubles, so that costs O(1) an entry.
    sweep_at: usize,
}

impl<K, W> Default for WeakMap<K, W> {
    fn default() -> Self {
        Self { entries: FxHashMap::default(), sweep_at: 0 }
    }
}

impl<K: Eq + Hash, W: WeakRef> WeakMap<K, W> {
    /// The target of a key.
    pub fn get(&self, key: &K) -> Option<W::Strong> {
        self.entries.get(key)?.upgrade()
    }

    /// Whether a key has a target.
    pub fn contains(&self, key: &K) -> bool {
        self.entries.get(key).is_some_and(W::is_alive)
    }

    /// The target of a key, with the map's own copy of the key.
    pub fn get_with_key<Q: Eq + Hash>(&self, key: &Q) -> Option<(&K, W::Strong)>
    where
        K: Borrow<Q>,
    {
        let (key, value) = self.entries.get_key_value(key)?;
        Some((key, value.upgrade()?))
    }

    /// Adds an entry, or replaces that of an equal key.
    pub fn insert(&mut self, key: K, value: W) {
        if self.entries.len() >= self.sweep_at {
            self.entries.retain(|_, value| value.is_alive());
            self.sweep_at = 2 * self.entries.len() + 64;
        }
        self.entries.insert(key, value);
    }

    /// All targets, in no order.
    pub fn values(&self) -> impl Iterator<Item = W::Strong> {
        self.entries.values().filter_map(W::upgrade)
    }
}
