//! Threads for the work that is no build: listing, searching and watching. It can take seconds, so
//! it must hold up neither the builds nor another kind of it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};

use ofml_catalog::Workers;
use parking_lot::Mutex;

use crate::workers;

/// Each lane has threads of its own, which are started on first use.
#[derive(Clone, Copy, PartialEq)]
pub enum Lane {
    /// Reads catalogue trees, on all cores.
    Listing,
    /// Searches and decodes pictures. A user waits for each job, and each is short.
    Answering,
    /// Looks for changed files, and frees what is large.
    Watching,
}

static LANES: Mutex<[Option<Workers>; 3]> = Mutex::new([None, None, None]);
static IS_STOPPING: AtomicBool = AtomicBool::new(false);

impl Lane {
    /// Queues a job. One that panics has said so, and ends without an answer.
    pub fn spawn(self, job: impl FnOnce() + Send + 'static) {
        let start = || {
            let threads = if self == Self::Listing { 0 } else { 1 };
            let pool = Workers::new(threads).expect("the system lets a process start threads");
            if self != Self::Answering {
                pool.spawn(|| rayon::spawn_broadcast(|_| workers::give_way()));
            }
            pool
        };
        let mut lanes = LANES.lock();
        let pool = lanes[self as usize].get_or_insert_with(start);
        pool.spawn(move || drop(catch_unwind(AssertUnwindSafe(job))));
    }
}

/// Frees a value off the main thread: the tree of a dealer's data takes several frames to free.
/// Until a lane has been used, nothing can be that large.
pub fn discard(value: impl Send + 'static) {
    if LANES.lock().iter().any(Option::is_some) {
        Lane::Watching.spawn(move || drop(value));
    }
}

/// Whether the engine is waiting for the jobs to end.
pub fn is_stopping() -> bool {
    IS_STOPPING.load(Ordering::Relaxed)
}

/// Drops the jobs that have not started, and waits for the rest.
pub fn stop() {
    IS_STOPPING.store(true, Ordering::Relaxed);
    let lanes = std::mem::take(&mut *LANES.lock());
    drop(lanes);
    IS_STOPPING.store(false, Ordering::Relaxed);
}
