//! The bound on finding where bodies meet, which grows with the square of those that overlap.

use std::sync::atomic::{AtomicU64, Ordering};

/// What each body may take on its own, so that a large room fares no worse than a small one.
/// The sample articles take up to 80.
const STEPS_PER_TRIANGLE: u64 = 300;

/// What all bodies together may take beyond that.
const SHARED_STEPS: u64 = 100_000_000;

/// Kinds of work, in steps by their time.
#[derive(Clone, Copy)]
pub(super) enum Work {
    /// A look at a triangle's box.
    Scan = 1,
    /// A pair of boxes or of triangles.
    Compare = 4,
    /// A triangle that goes into an index.
    Index = 20,
    /// A segment that is found, and later drawn.
    Draw = 50,
}

/// Whether it runs out depends only on the sums of the steps, and so not on the threads.
pub(super) struct Budget {
    /// What each body may take, and has taken.
    own: Vec<(u64, AtomicU64)>,
    shared: AtomicU64,
}

impl Budget {
    /// For bodies with these numbers of triangles.
    pub fn new(triangles: impl Iterator<Item = usize>) -> Self {
        let own = triangles.map(|count| (count as u64 * STEPS_PER_TRIANGLE, AtomicU64::new(0)));
        Self { own: own.collect(), shared: AtomicU64::new(0) }
    }

    /// Charges a body. `None` if that is too much.
    pub fn spend(&self, body: usize, count: usize, work: Work) -> Option<()> {
        let ((allowed, taken), steps) = (&self.own[body], count as u64 * work as u64);
        let taken = taken.fetch_add(steps, Ordering::Relaxed) + steps;
        let beyond = taken.saturating_sub(*allowed).min(steps);
        (beyond == 0 || self.shared.fetch_add(beyond, Ordering::Relaxed) + beyond <= SHARED_STEPS)
            .then_some(())
    }
}
