//! The threads that build.

use std::collections::VecDeque;
use std::io;
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use parking_lot::Mutex;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Waiting workers pick up other jobs, so several builds can lie on one stack.
const STACK_BYTES: usize = 32 << 20;

/// A rayon pool whose threads have ended once it is dropped, so that a library that owns one can
/// be unloaded.
pub struct Workers {
    pool: ThreadPool,
    backlog: Arc<Mutex<Backlog>>,
    // Dropped after the pool, whose drop tells the threads to end.
    _threads: Threads,
}

type Job = Box<dyn FnOnce() + Send>;

/// The pool gets no more jobs at a time than it has threads. A thread that waits inside one job
/// takes up another, so with more they would pile up on its stack, and the first would end last.
#[derive(Default)]
struct Backlog {
    waiting: VecDeque<Job>,
    /// Started one at a time, and only when there is no other.
    spare: VecDeque<Job>,
    running: usize,
}

impl Backlog {
    fn next(&mut self) -> Option<Job> {
        // The thread that asks counts as running.
        self.waiting.pop_front().or_else(|| self.spare.pop_front_if(|_| self.running == 1))
    }
}

struct Threads(Vec<JoinHandle<()>>);

impl Workers {
    /// Starts this many threads; 0 means one for each core.
    pub fn new(threads: usize) -> io::Result<Self> {
        let mut handles = Vec::new();
        let builder = ThreadPoolBuilder::new().num_threads(threads).spawn_handler(|worker| {
            let builder = thread::Builder::new().name(format!("ofml-{}", worker.index()));
            handles.push(builder.stack_size(STACK_BYTES).spawn(|| worker.run())?);
            Ok(())
        });
        let pool = builder.build().map_err(io::Error::other)?;
        Ok(Self { pool, backlog: Arc::default(), _threads: Threads(handles) })
    }

    /// Runs `work` with these threads as its rayon pool, and waits for it.
    pub fn run<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        self.pool.install(work)
    }

    /// Queues `work` and returns at once. Work is started in the order it was queued.
    pub fn spawn(&self, work: impl FnOnce() + Send + 'static) {
        self.backlog.lock().waiting.push_back(Box::new(work));
        self.start_next();
    }

    /// The same for work that can wait until there is no other.
    pub fn spawn_spare(&self, work: impl FnOnce() + Send + 'static) {
        self.backlog.lock().spare.push_back(Box::new(work));
        self.start_next();
    }

    fn start_next(&self) {
        let mut state = self.backlog.lock();
        if state.running < self.pool.current_num_threads() {
            state.running += 1;
            match state.next() {
                Some(job) => {
                    let backlog = self.backlog.clone();
                    self.pool.spawn(move || run_and_continue(job, backlog));
                }
                None => state.running -= 1,
            }
        }
    }
}

fn run_and_continue(job: Job, backlog: Arc<Mutex<Backlog>>) {
    job();
    let mut state = backlog.lock();
    match state.next() {
        Some(next) => {
            drop(state);
            rayon::spawn(move || run_and_continue(next, backlog));
        }
        None => state.running -= 1,
    }
}

/// Work that has not started is dropped.
impl Drop for Workers {
    fn drop(&mut self) {
        let mut backlog = self.backlog.lock();
        backlog.waiting.clear();
        backlog.spare.clear();
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        // A thread that panicked has said so already.
        self.0.drain(..).for_each(|thread| drop(thread.join()));
    }
}
