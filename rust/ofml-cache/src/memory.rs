//! A cache that threads share, bounded by the memory its values hold.

use std::hash::Hash;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use quick_cache::{OptionsBuilder, Weighter};

use crate::budget::Member;
use crate::{Budget, Cancel};

/// A value may take up at most one shard's share of a cache's own bound, so there are few shards.
const SHARDS: usize = 4;

/// What an entry costs beside its value's own bytes: its key, and the allocator's share.
const ENTRY_BYTES: usize = 2048;

/// Something that knows roughly how much memory it holds.
pub trait Weigh {
    /// That memory.
    fn bytes(&self) -> usize;

    /// Whether something else holds that memory too, so that to drop this would free none.
    fn is_shared(&self) -> bool {
        false
    }
}

impl<T: Weigh, E> Weigh for Result<T, E> {
    fn bytes(&self) -> usize {
        self.as_ref().map_or(0, T::bytes)
    }

    fn is_shared(&self) -> bool {
        self.as_ref().is_ok_and(T::is_shared)
    }
}

/// A value, which is charged to the budget for as long as the cache has it.
struct Charged<V> {
    value: Arc<V>,
    bytes: usize,
    last_use: AtomicU64,
    budget: Arc<Budget>,
}

impl<V: Weigh> Charged<V> {
    fn new(value: Arc<V>, budget: &Arc<Budget>) -> Arc<Self> {
        let bytes = ENTRY_BYTES + value.bytes();
        budget.charge(bytes);
        Arc::new(Self { value, bytes, last_use: budget.now().into(), budget: budget.clone() })
    }

    fn take_up(&self) -> Arc<V> {
        self.last_use.store(self.budget.now(), Relaxed);
        self.value.clone()
    }

    fn is_idle(&self) -> bool {
        Arc::strong_count(&self.value) == 1 && !self.value.is_shared()
    }
}

impl<V> Drop for Charged<V> {
    fn drop(&mut self) {
        self.budget.refund(self.bytes);
    }
}

#[derive(Clone)]
struct ByBytes;

impl<K, V> Weighter<K, Arc<Charged<V>>> for ByBytes {
    fn weight(&self, _: &K, charged: &Arc<Charged<V>>) -> u64 {
        charged.bytes as u64
    }
}

type Entries<K, V> = quick_cache::sync::Cache<K, Arc<Charged<V>>, ByBytes>;

impl<K, V> Member for Entries<K, V>
where
    K: Clone + Eq + Hash + Send + Sync,
    V: Weigh + Send + Sync,
{
    fn list_idle(&self, list: &mut Vec<(u64, usize)>) {
        let idle = self.iter().map(|(_, charged)| charged).filter(|charged| charged.is_idle());
        list.extend(idle.map(|charged| (charged.last_use.load(Relaxed), charged.bytes)));
    }

    fn forget_until(&self, time: u64) {
        self.retain(|_, charged| charged.last_use.load(Relaxed) > time || !charged.is_idle());
    }
}

/// Remembers the results of a pure function, as far as its [`Budget`] allows.
pub struct Cache<K, V> {
    entries: Arc<Entries<K, V>>,
    budget: Arc<Budget>,
    made: AtomicU64,
}

impl<K, V> Cache<K, V>
where
    K: Clone + Eq + Hash + Send + Sync + 'static,
    V: Weigh + Send + Sync + 'static,
{
    /// An empty cache that may fill the whole budget.
    pub fn new(budget: &Arc<Budget>) -> Self {
        Self::at_most(budget, u32::MAX.into())
    }

    /// One for values that are cheap and come without end, as from a dragged slider. It holds up to
    /// this many MiB, and no value above a quarter of that.
    pub fn at_most(budget: &Arc<Budget>, mebibytes: u64) -> Self {
        let options = (OptionsBuilder::new().shards(SHARDS))
            .estimated_items_capacity(1024)
            .weight_capacity(mebibytes << 20)
            .build()
            .expect("both capacities are set");
        let (hasher, lifecycle) = Default::default();
        let entries = Arc::new(Entries::with_options(options, ByBytes, hasher, lifecycle));
        budget.admit(Arc::<Entries<K, V>>::downgrade(&entries));
        Self { entries, budget: budget.clone(), made: AtomicU64::new(0) }
    }

    /// The value of `key`. While one thread makes it, others that want it wait. So `make` must
    /// not hand work to a thread pool: its thread could be given a job that waits for it.
    pub fn get(&self, key: &K, make: impl FnOnce() -> V) -> Arc<V> {
        let found = self.entries.get_or_insert_with(key, || self.charged(Arc::new(make())));
        let value = found.map_or_else(|unfinished| unfinished, |charged| charged.take_up());
        self.budget.trim_if_due();
        value
    }

    /// The same for a `make` that can fail, or may use a thread pool. Nobody waits, so threads
    /// that want a value at the same time each make it.
    pub fn get_racing<E>(&self, key: &K, make: impl FnOnce() -> Result<V, E>) -> Result<Arc<V>, E> {
        if let Some(charged) = self.entries.get(key) {
            return Ok(charged.take_up());
        }
        let value = Arc::new(make()?);
        if let Ok(charged) = self.charged(value.clone()) {
            self.entries.insert(key.clone(), charged);
            self.budget.trim_if_due();
        }
        Ok(value)
    }

    /// How many values have been made.
    pub fn made(&self) -> u64 {
        self.made.load(Relaxed)
    }

    /// Gives a new value back if its work has been called off, which may have cut it short.
    fn charged(&self, value: Arc<V>) -> Result<Arc<Charged<V>>, Arc<V>> {
        if Cancel::is_called_off() {
            return Err(value);
        }
        self.made.fetch_add(1, Relaxed);
        Ok(Charged::new(value, &self.budget))
    }
}
