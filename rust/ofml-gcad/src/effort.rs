//! Counts the effort of geometry as it is spent, and ends work that takes too much.
//!
//! What a search or a triangulation costs cannot be told from its input, and it runs in functions
//! that cannot fail, some of them in libraries. So they only count, and the stack is unwound from
//! wherever the allowance ends. A unit is about a nanosecond, but the count does not depend on
//! the machine.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

thread_local! {
    /// What the work on this thread may still spend; below 0 once it has tried to spend more.
    static LEFT: Cell<i64> = const { Cell::new(i64::MAX) };
}

/// Does not return if this is more than the enclosing [`within`] allows.
#[inline]
pub(crate) fn spend(units: usize) {
    LEFT.set(LEFT.get().saturating_sub_unsigned(units as u64));
    if LEFT.get() < 0 {
        // Unlike a panic, this prints nothing.
        resume_unwind(Box::new(()));
    }
}

/// The result of work that hands nothing to other threads, and what it has spent. `None` if it
/// needs more than is allowed.
pub(crate) fn within<T>(allowed: u64, work: impl FnOnce() -> T) -> Option<(T, u64)> {
    let outer = LEFT.replace(allowed.cast_signed());
    let result = catch_unwind(AssertUnwindSafe(work));
    let left = u64::try_from(LEFT.replace(outer)).ok()?;
    Some((result.unwrap_or_else(|panic| resume_unwind(panic)), allowed - left))
}
