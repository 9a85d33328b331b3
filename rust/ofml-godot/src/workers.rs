//! The threads that all catalogues work on.

use std::cell::Cell;
use std::sync::Arc;

use ofml_catalog::Workers;
use parking_lot::Mutex;

static WORKERS: Mutex<Option<Arc<Workers>>> = Mutex::new(None);
static URGENT: Mutex<Option<Arc<Workers>>> = Mutex::new(None);

/// Starts a thread for each core, or `RAYON_NUM_THREADS` of them.
fn start() -> Workers {
    Workers::new(0).expect("the system lets a process start threads")
}

/// The shared pool, which is started on first use.
pub fn get() -> Arc<Workers> {
    let start_shared = || {
        let workers = start();
        workers.run(|| rayon::spawn_broadcast(|_| give_way()));
        Arc::new(workers)
    };
    WORKERS.lock().get_or_insert_with(start_shared).clone()
}

/// The pool for what the main thread waits for, so that this does not queue behind builds.
pub fn urgent() -> Arc<Workers> {
    URGENT.lock().get_or_insert_with(|| Arc::new(start())).clone()
}

/// With a worker on each core, the main thread would have to take turns with one, and lose frames.
pub fn give_way() {
    #[cfg(any(target_os = "linux", target_os = "android"))]
    {
        // On these systems it concerns the calling thread alone. Without it, all still works.
        _ = rustix::process::nice(10);
    }
}

/// To be called before each build. The GNU allocator extends a thread's heap by a system call for
/// each buffer that is kept, and the other threads wait for those. A large block that is freed
/// untouched extends it in one go, and takes no memory.
pub fn make_room() {
    const BUILDS: u32 = 32;
    const BYTES: usize = 4 << 20;
    thread_local!(static COUNT: Cell<u32> = const { Cell::new(0) });
    // The first such block only teaches the allocator to take the next from the heap.
    let count = COUNT.replace(COUNT.get().wrapping_add(1));
    if cfg!(all(target_os = "linux", target_env = "gnu")) && (count == 0 || count % BUILDS == 1) {
        std::hint::black_box(Vec::<u8>::with_capacity(BYTES));
    }
}

/// Drops the work that has not started, and waits for the rest.
pub fn stop() {
    let pools = [&WORKERS, &URGENT].map(|pool| pool.lock().take());
    drop(pools);
}
