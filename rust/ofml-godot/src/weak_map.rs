//! A map to things that others own, which sheds the entries of those that are gone.

use std::borrow::Borrow;
use std::hash::Hash;
use std::rc::{Rc, Weak};

use godot::prelude::*;
use rustc_hash::FxHashMap;

/// A reference that does not keep its target alive.
pub trait WeakRef {
    type Strong;

    fn upgrade(&self) -> Option<Self::Strong>;

    fn is_alive(&self) -> bool {
        self.upgrade().is_some()
    }
}

impl<T> WeakRef for Weak<T> {
    type Strong = Rc<T>;

    fn upgrade(&self) -> Option<Rc<T>> {
        Weak::upgrade(self)
    }
}

impl WeakRef for InstanceId {
    type Strong = Gd<Object>;

    fn upgrade(&self) -> Option<Gd<Object>> {
        Gd::try_from_instance_id(*self).ok()
    }

    fn is_alive(&self) -> bool {
        self.lookup_validity()
    }
}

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
    pub fn get(&self, key: &K) -> Option<W::Strong> {
        self.entries.get(key)?.upgrade()
    }

    pub fn contains(&self, key: &K) -> bool {
        self.entries.get(key).is_some_and(W::is_alive)
    }

    pub fn get_with_key<Q: Eq + Hash>(&self, key: &Q) -> Option<(&K, W::Strong)>
    where
        K: Borrow<Q>,
    {
        let (key, value) = self.entries.get_key_value(key)?;
        Some((key, value.upgrade()?))
    }

    pub fn insert(&mut self, key: K, value: W) {
        if self.entries.len() >= self.sweep_at {
            self.entries.retain(|_, value| value.is_alive());
            self.sweep_at = 2 * self.entries.len() + 64;
        }
        self.entries.insert(key, value);
    }

    pub fn values(&self) -> impl Iterator<Item = W::Strong> {
        self.entries.values().filter_map(W::upgrade)
    }
}
