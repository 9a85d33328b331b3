//! The one pool of threads that all catalogues build on.

use std::sync::Arc;

use ofml_catalog::Workers;
use parking_lot::Mutex;

static WORKERS: Mutex<Option<Arc<Workers>>> = Mutex::new(None);

/// Starts a thread for each core, or `RAYON_NUM_THREADS` of them.
pub fn start() -> Workers {
    Workers::new(0).expect("the system lets a process start threads")
}

/// The shared pool, which is started on first use.
pub fn get() -> Arc<Workers> {
    WORKERS.lock().get_or_insert_with(|| Arc::new(start())).clone()
}

/// Drops the work that has not started, and waits for the rest.
pub fn stop() {
    let workers = WORKERS.lock().take();
    drop(workers);
}
