//! One bound on the memory of many caches.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

/// A trim leaves this share of the room free, so that the next is some time away.
const SLACK_DIVISOR: usize = 8;

/// Letting go of a model leaves its meshes idle, and letting go of those their materials.
const PASSES: usize = 3;

/// A cache, as its budget sees it. A value is *idle* while nothing else holds it.
pub(crate) trait Member: Send + Sync {
    /// Adds the time of its last use and the size of each idle value.
    fn list_idle(&self, list: &mut Vec<(u64, usize)>);

    /// Forgets the idle values that have not been used after `time`.
    fn forget_until(&self, time: u64);
}

/// The memory that caches may hold together. When it is spent, the values that were used longest
/// ago go, whichever cache they are in. Values that are in use stay, and do not count.
#[derive(Debug)]
pub struct Budget {
    capacity: AtomicUsize,
    reserved: AtomicUsize,
    held: AtomicUsize,
    /// What may be held before the next trim. That is more than the room while much is in use.
    trim_at: AtomicUsize,
    clock: AtomicU64,
    members: Mutex<Vec<Weak<dyn Member>>>,
}

impl Default for Budget {
    fn default() -> Self {
        let capacity = Self::DEFAULT_MEBIBYTES << 20;
        Self {
            capacity: capacity.into(),
            reserved: 0.into(),
            held: 0.into(),
            trim_at: capacity.into(),
            clock: 0.into(),
            members: Mutex::default(),
        }
    }
}

impl Budget {
    /// The capacity unless the user chooses another.
    pub const DEFAULT_MEBIBYTES: usize = 512;

    /// A budget of this many MiB.
    pub fn new(mebibytes: usize) -> Arc<Self> {
        let budget = Self::default();
        budget.resize(mebibytes);
        Arc::new(budget)
    }

    /// Its size in bytes.
    pub fn capacity(&self) -> usize {
        self.capacity.load(Relaxed)
    }

    /// Gives it another size, which holds from the next trim.
    pub fn resize(&self, mebibytes: usize) {
        self.capacity.store(mebibytes.saturating_mul(1 << 20), Relaxed);
        self.trim_at.store(self.room(), Relaxed);
    }

    /// Sets bytes aside for a cache that is kept elsewhere, such as on a GPU.
    pub fn reserve(&self, bytes: usize) {
        if self.reserved.swap(bytes, Relaxed) < bytes {
            self.trim_at.store(self.room(), Relaxed);
        }
    }

    /// The bytes that are set aside.
    pub fn reserved(&self) -> usize {
        self.reserved.load(Relaxed)
    }

    /// The bytes of all values in its caches, with those that are in use.
    pub fn held(&self) -> usize {
        self.held.load(Relaxed)
    }

    /// Whether a [`trim`](Self::trim) might find something to do.
    pub fn is_tight(&self) -> bool {
        self.held() > self.room()
    }

    /// Forgets values until the idle ones fit. Caches do this as they grow; call it when values
    /// have fallen out of use.
    pub fn trim(&self) {
        let members = self.members.lock();
        let members: Vec<_> = members.iter().filter_map(Weak::upgrade).collect();
        let room = self.room();
        let target = room - room / SLACK_DIVISOR;
        let mut kept = 0;
        for _ in 0..PASSES {
            let mut idle = Vec::new();
            members.iter().for_each(|member| member.list_idle(&mut idle));
            idle.sort_unstable();
            kept = 0;
            while let Some((_, bytes)) = idle.pop_if(|(_, bytes)| kept + *bytes <= target) {
                kept += bytes;
            }
            let Some(&(time, _)) = idle.last() else { break };
            members.iter().for_each(|member| member.forget_until(time));
        }
        self.trim_at.store(self.held().saturating_add(room - kept), Relaxed);
    }

    fn room(&self) -> usize {
        self.capacity().saturating_sub(self.reserved())
    }

    pub(crate) fn admit(&self, member: Weak<dyn Member>) {
        let mut members = self.members.lock();
        members.retain(|known| known.strong_count() > 0);
        members.push(member);
    }

    pub(crate) fn now(&self) -> u64 {
        self.clock.fetch_add(1, Relaxed)
    }

    pub(crate) fn charge(&self, bytes: usize) {
        self.held.fetch_add(bytes, Relaxed);
    }

    pub(crate) fn refund(&self, bytes: usize) {
        self.held.fetch_sub(bytes, Relaxed);
    }

    pub(crate) fn trim_if_due(&self) {
        if self.held() > self.trim_at.load(Relaxed) {
            self.trim();
        }
    }
}
