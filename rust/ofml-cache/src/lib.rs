//! A cache that threads share, bounded by the memory its values hold, and a map of what others own.

mod disk;
mod weak_map;

use std::convert::Infallible;
use std::hash::Hash;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use quick_cache::{OptionsBuilder, Weighter};

pub use disk::{DiskCache, Key};
pub use weak_map::{WeakMap, WeakRef};

/// A value may take up at most one shard's share of the capacity, so there are few shards.
const SHARDS: usize = 4;

/// What an entry costs beside its value's own bytes: its key, and the allocator's share.
const ENTRY_BYTES: u64 = 2048;

/// Something that knows roughly how much memory it holds.
pub trait Weigh {
    /// That memory.
    fn bytes(&self) -> usize;
}

impl<T: Weigh, E> Weigh for Result<T, E> {
    fn bytes(&self) -> usize {
        self.as_ref().map_or(0, T::bytes)
    }
}

#[derive(Clone)]
struct ByBytes;

impl<K, V: Weigh> Weighter<K, Arc<V>> for ByBytes {
    fn weight(&self, _: &K, value: &Arc<V>) -> u64 {
        ENTRY_BYTES + value.bytes() as u64
    }
}

/// Remembers the results of a pure function, and forgets the least useful when it is full.
pub struct Cache<K, V> {
    entries: quick_cache::sync::Cache<K, Arc<V>, ByBytes>,
    made: AtomicU64,
}

impl<K: Clone + Eq + Hash, V: Weigh> Cache<K, V> {
    /// An empty cache that holds up to this many MiB, and no value above a quarter of that.
    pub fn new(mebibytes: u64) -> Self {
        Self::with_shards(mebibytes, SHARDS)
    }

    /// One in which a single value may take up nearly all the room. Threads share one lock.
    pub fn for_large_values(mebibytes: u64) -> Self {
        Self::with_shards(mebibytes, 1)
    }

    fn with_shards(mebibytes: u64, shards: usize) -> Self {
        let options = (OptionsBuilder::new().shards(shards))
            .estimated_items_capacity(1024)
            .weight_capacity(mebibytes << 20)
            .build()
            .expect("both capacities are set");
        let (hasher, lifecycle) = Default::default();
        let entries = quick_cache::sync::Cache::with_options(options, ByBytes, hasher, lifecycle);
        Self { entries, made: AtomicU64::new(0) }
    }

    /// The value of `key`. While one thread makes it, others that want it wait. So `make` must
    /// not hand work to a thread pool: its thread could be given a job that waits for it.
    pub fn get(&self, key: &K, make: impl FnOnce() -> V) -> Arc<V> {
        let Ok(value) = self.entries.get_or_insert_with(key, || {
            self.made.fetch_add(1, Ordering::Relaxed);
            Ok::<_, Infallible>(Arc::new(make()))
        });
        value
    }

    /// The same for a `make` that can fail, or may use a thread pool. Nobody waits, so threads
    /// that want a value at the same time each make it.
    pub fn get_racing<E>(&self, key: &K, make: impl FnOnce() -> Result<V, E>) -> Result<Arc<V>, E> {
        if let Some(value) = self.entries.get(key) {
            return Ok(value);
        }
        let value = Arc::new(make()?);
        self.made.fetch_add(1, Ordering::Relaxed);
        self.entries.insert(key.clone(), value.clone());
        Ok(value)
    }

    /// How many values have been made.
    pub fn made(&self) -> u64 {
        self.made.load(Ordering::Relaxed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Kibibytes(usize);

    impl Weigh for Kibibytes {
        fn bytes(&self) -> usize {
            self.0 << 10
        }
    }

    #[test]
    fn threads_make_a_value_once() {
        let cache = Cache::new(1);
        std::thread::scope(|scope| {
            for _ in 0..8 {
                scope.spawn(|| assert_eq!(cache.get(&"key", || Kibibytes(7)).0, 7));
            }
        });
        assert_eq!(cache.made(), 1);
    }

    #[test]
    fn a_large_value_is_kept() {
        let cache = Cache::for_large_values(1);
        (0..3).for_each(|_| drop(cache.get(&"key", || Kibibytes(700))));
        assert_eq!(cache.made(), 1);
    }

    #[test]
    fn a_full_cache_lets_values_go() {
        let cache = Cache::new(1);
        let values: Vec<_> =
            (0..1000).map(|key| Arc::downgrade(&cache.get(&key, || Kibibytes(16)))).collect();
        let held = values.iter().filter(|value| value.strong_count() > 0).count();
        assert!((1..=1024 / 16).contains(&held), "{held} values are held");
    }
}
